//! The dense combined-field matrix at order 42, beside a plain loop. Arguments choose sizes: `-- 4000`.

use benches::standard::{self, WAVENUMBERS};
use benches::{Table, best_of, best_within, on_threads, ratio, scientific, sizes_or, time};
use complex_bessel::{Scaling, hankel1_seq_into};
use layer_potentials::curves::Nodes;
use layer_potentials::{Complex64, Helmholtz, Operator, Quadrature};

/// Seconds for each of our timings.
const BUDGET: f64 = 0.4;

/// The punctured sum of D − i(Re κ)S, on one thread, with one call for H₀ and H₁ at each entry.
fn baseline(wavenumber: Complex64, nodes: &Nodes) -> Vec<Complex64> {
    let (n, points, normals, weights) = (nodes.len(), nodes.points(), nodes.normals(), nodes.weights());
    let (mut matrix, mut hankel) = (vec![Complex64::ZERO; n * n], [Complex64::ZERO; 2]);
    for i in 0..n {
        for j in (0..n).filter(|&j| j != i) {
            let [x, y] = [points[i][0] - points[j][0], points[i][1] - points[j][1]];
            let r = (x * x + y * y).sqrt();
            hankel1_seq_into(0.0, wavenumber * r, Scaling::Unscaled, &mut hankel).unwrap();
            let double =
                Complex64::I * wavenumber * hankel[1] * ((x * normals[j][0] + y * normals[j][1]) / r);
            matrix[i * n + j] = (double + hankel[0] * wavenumber.re) * (0.25 * weights[j]);
        }
    }
    matrix
}

fn row(wavenumber: Complex64, nodes: &Nodes) -> [String; 9] {
    let correct = || {
        let (kernel, layers) = (Helmholtz::new(wavenumber).unwrap(), standard::combined_field(wavenumber));
        Operator::new(kernel, layers, nodes, Quadrature::Zeta { order: 42 }).unwrap()
    };
    let mut plain = Vec::new();
    let slow = best_of(2, || plain = baseline(wavenumber, nodes));
    let [one, two] =
        [1, 2].map(|threads| on_threads(threads, || best_within(BUDGET, || correct().matrix().unwrap())));
    let (operator, correction) = (correct(), on_threads(2, || best_within(0.1, correct)));
    let mut matrix = operator.matrix().unwrap();
    let reused = on_threads(2, || best_within(BUDGET, || correct().matrix_into(&mut matrix)));
    operator.correction().unwrap().triplets().for_each(|(i, j, value)| plain[i * nodes.len() + j] += value);
    [
        nodes.len().to_string(),
        standard::label(wavenumber),
        time(slow),
        time(one),
        time(two),
        ratio(slow / two),
        format!("{:.1} %", 100.0 * correction / two),
        time(reused),
        scientific(standard::relative_error(matrix.as_slice().unwrap(), &plain)),
    ]
}

fn main() {
    let mut table = Table::new(
        "From κ and nodes to a newly allocated matrix",
        &[
            "N",
            "κ",
            "Baseline",
            "1 thread",
            "2 threads",
            "Gain",
            "Correction",
            "In used memory",
            "Difference",
        ],
    );
    for nodes in sizes_or(&[300, 600, 2000]).into_iter().map(standard::nodes) {
        WAVENUMBERS.into_iter().for_each(|wavenumber| table.row(row(wavenumber, &nodes)));
    }
    table.print();
}
