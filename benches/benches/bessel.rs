//! The pair H₀, H₁ on one thread, beside `complex-bessel` and `scilib`.

use benches::{Table, best_within, scientific, standard, time};
use complex_bessel::{Scaling, hankel1_seq_into};
use layer_potentials::Complex64;
use layer_potentials::point_kernels::Bessel;
use scilib::math::bessel::h1_nu;

const COUNT: usize = 2000;
/// Seconds for each timing.
const BUDGET: f64 = 0.1;

type Pairs = Vec<[Complex64; 2]>;

fn amos(z: Complex64) -> [Complex64; 2] {
    let mut pair = [Complex64::ZERO; 2];
    hankel1_seq_into(0.0, z, Scaling::Unscaled, &mut pair).unwrap();
    pair
}

/// Hankel functions have no zeros here, so each value is its own scale.
fn largest_error(found: &Pairs, exact: &Pairs) -> f64 {
    let ratios: Vec<_> = found.as_flattened().iter().zip(exact.as_flattened()).map(|(a, b)| a / b).collect();
    standard::relative_error(&ratios, &vec![Complex64::ONE; ratios.len()])
}

fn main() {
    let mut table = Table::new(
        "Time for a pair H₀(z), H₁(z), and the largest relative difference from complex-bessel",
        &["arg z", "Modulus", "Ours", "complex-bessel", "scilib", "Our error", "scilib's error"],
    );
    for degrees in [0.0f64, 40.0, 90.0] {
        let direction = Complex64::cis(degrees.to_radians());
        let bessel = Bessel::new(direction).unwrap();
        for (low, high) in [(1e-3, 2.0f64), (2.0, 8.0), (8.0, 32.0), (32.0, 300.0)] {
            let radii: Vec<_> =
                (0..COUNT).map(|j| low * (high / low).powf(j as f64 / COUNT as f64)).collect();
            let methods: [&dyn Fn() -> Pairs; 3] = [
                &|| bessel.hankel(&radii).unwrap(),
                &|| radii.iter().map(|r| amos(direction * r)).collect(),
                &|| radii.iter().map(|r| [0.0, 1.0].map(|order| h1_nu(order, direction * r))).collect(),
            ];
            let times = methods.map(|method| time(best_within(BUDGET, method) / COUNT as f64));
            let [ours, exact, scilib] = methods.map(|method| method());
            let errors = [ours, scilib].map(|found| scientific(largest_error(&found, &exact)));
            table.row(
                [format!("{degrees}°"), format!("{low} to {high}")].into_iter().chain(times).chain(errors),
            );
        }
    }
    table.print();
}
