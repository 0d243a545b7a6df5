//! The pair H₀, H₁ on one thread, beside `complex-bessel` and `scilib`.

use benches::{Table, best_within, scientific, standard, time, timed};
use complex_bessel::{Scaling, hankel1_seq_into};
use layer_potentials::Complex64;
use layer_potentials::point_kernels::Bessel;
use scilib::math::bessel::h1_nu;

const COUNT: usize = 2000;
/// `scilib` is too slow for all the arguments.
const SCILIB_COUNT: usize = 8;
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
            let ours = || bessel.hankel(&radii).unwrap();
            let exact = || radii.iter().map(|r| amos(direction * r)).collect::<Pairs>();
            let few = || radii.iter().step_by(COUNT / SCILIB_COUNT).map(|r| direction * r);
            let (slow, scilib) = timed(|| few().map(|z| [0.0, 1.0].map(|order| h1_nu(order, z))).collect());
            let [fast, plain] = [best_within(BUDGET, ours), best_within(BUDGET, exact)];
            let times = [fast / COUNT as f64, plain / COUNT as f64, slow / SCILIB_COUNT as f64].map(time);
            let errors =
                [largest_error(&ours(), &exact()), largest_error(&scilib, &few().map(amos).collect())]
                    .map(scientific);
            table.row(
                [format!("{degrees}°"), format!("{low} to {high}")].into_iter().chain(times).chain(errors),
            );
        }
    }
    table.print();
}
