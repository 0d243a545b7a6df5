//! The cost of a target near the curve, as the curve gets more nodes. Arguments choose sizes: `-- 1e6`.

use benches::{Table, best_of, on_threads, scientific, sizes_or, standard, time, timed};
use layer_potentials::curves::Nodes;
use layer_potentials::ndarray::Array1;
use layer_potentials::point_kernels::{self, Points};
use layer_potentials::{Complex64, Helmholtz, Layers, Output, Potential};

/// Enough that the FMM's cost for the sources does not hide that for the targets.
const TARGETS: usize = 100_000;

/// Points outside, from 1e-6 to 1 node spacing away, in order along the curve.
fn near_targets(nodes: &Nodes, count: usize) -> Vec<[f64; 2]> {
    let (feet, mut random) = (nodes.resampled(count, 0.37).unwrap(), fastrand::Rng::with_seed(3));
    let lift = |j: usize| {
        let spacing = feet.weights()[j] * count as f64 / nodes.len() as f64;
        let distance = spacing * 1e-6f64.powf(random.f64());
        [0, 1].map(|k| feet.points()[j][k] + distance * feet.normals()[j][k])
    };
    (0..count).map(lift).collect()
}

/// Green's representation u = D u − S ∂u/∂n of the standard field, which needs no solve.
fn representation(kernel: &Helmholtz, nodes: &Nodes) -> Potential<Complex64> {
    let points = Points::new(nodes.points()).unwrap().with_normals(nodes.normals()).unwrap();
    let sources = Points::new(&standard::SOURCES.map(|source| source.0)).unwrap();
    let charges = Array1::from_iter(standard::SOURCES.map(|source| Complex64::from(source.1)));
    let trace = |layers| point_kernels::matrix(kernel, layers, &points, &sources).unwrap().dot(&charges);
    Potential::new(kernel.clone(), Layers::double(), nodes, &trace(Layers::single()))
        .and_then(|double| double.plus(-Layers::single(), nodes, &trace(Layers::adjoint())))
        .unwrap()
}

fn row(count: usize) -> [String; 6] {
    let (kernel, nodes) = (Helmholtz::new(12.5).unwrap(), standard::nodes(count));
    let potential = representation(&kernel, &nodes);
    let [half, all] = [TARGETS / 2, TARGETS].map(|count| near_targets(&nodes, count));
    let evaluate = |targets: &[[f64; 2]]| potential.evaluate(targets, Output::Value).unwrap().into_records();
    let (first, values) = timed(|| evaluate(&all));
    let [for_half, for_all] = [&half, &all].map(|targets| best_of(2, || evaluate(targets)));
    [
        count.to_string(),
        time(first),
        time(for_all),
        time(for_all / TARGETS as f64),
        time((for_all - for_half) / (TARGETS / 2) as f64),
        scientific(standard::relative_error(&values, &standard::exact_field(&kernel, &all))),
    ]
}

fn main() {
    let mut table = Table::new(
        &format!("{TARGETS} targets within a node spacing of the star, at κ = 12.5, on 2 threads"),
        &["N", "First call", "Later calls", "For each target", "For each further target", "Error"],
    );
    for count in sizes_or(&[1000, 10_000, 100_000]) {
        table.row(on_threads(2, || row(count)));
    }
    table.print();
}
