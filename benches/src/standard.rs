//! The standard Helmholtz problem: outside the star, with the field of three point sources inside it.

use std::f64::consts::TAU;

use bie_solve::{Boundary, Incident, Problem, Solution};
use layer_potentials::curves::{Nodes, Star};
use layer_potentials::point_kernels::{self, Points, Strengths};
use layer_potentials::{Complex64, Helmholtz, Layers, Output, Scalar};

/// The place and the strength of each source.
pub const SOURCES: [([f64; 2], f64); 3] = [([0.2, 0.1], 1.0), ([-0.3, 0.25], -0.7), ([0.05, -0.4], 0.4)];

/// The paper's three wavenumbers.
pub const WAVENUMBERS: [Complex64; 3] =
    [Complex64::new(12.5, 0.0), Complex64::new(125.0, 0.0), Complex64::new(12.5, 10.0)];

/// The curve r = 1 + 0.3 cos 5t.
pub fn star() -> Star {
    Star::new(1.0, 0.3, 5).expect("a valid star")
}

/// The star's nodes.
pub fn nodes(count: usize) -> Nodes {
    Nodes::new(star(), count).expect("a valid count")
}

/// Eight points at radius 2.
pub fn targets() -> Vec<[f64; 2]> {
    (0..8).map(|j| 0.1 + TAU * f64::from(j) / 8.0).map(|t| [2.0 * t.cos(), 2.0 * t.sin()]).collect()
}

/// D − i(Re κ)S.
pub fn combined_field(wavenumber: Complex64) -> Layers<Complex64> {
    Layers::double() - Layers::single() * Complex64::new(0.0, wavenumber.re)
}

/// The field of the [`SOURCES`].
pub fn exact_field(kernel: &Helmholtz, targets: &[[f64; 2]]) -> Vec<Complex64> {
    let [targets, sources] =
        [targets, &SOURCES.map(|source| source.0)].map(|points| Points::new(points).expect("finite points"));
    let charges = SOURCES.map(|source| Complex64::from(source.1));
    let field = point_kernels::sum(kernel, &targets, &sources, Strengths::single(&charges), Output::Value);
    field.expect("one charge for each source").into_records()
}

/// The largest error over the largest exact value. NaN if any error is.
pub fn relative_error<T: Scalar>(found: &[T], exact: &[T]) -> f64 {
    assert_eq!(found.len(), exact.len());
    let larger = |most: f64, x: f64| if x > most || x.is_nan() { x } else { most };
    let error = found.iter().zip(exact).map(|(&a, &b)| (a - b).modulus()).fold(0.0, larger);
    error / exact.iter().map(|x| x.modulus()).fold(0.0, larger)
}

/// κ, without an imaginary part that is zero.
pub fn label(wavenumber: Complex64) -> String {
    if wavenumber.im == 0.0 { wavenumber.re.to_string() } else { wavenumber.to_string() }
}

/// The problem itself, with nodes that are given or follow from the tolerance.
pub fn problem(kernel: &Helmholtz, nodes: Option<usize>) -> Problem<Helmholtz> {
    let problem =
        Problem::exterior(kernel.clone(), nodes.into_iter().fold(Boundary::new(star()), Boundary::nodes));
    SOURCES
        .map(|(at, strength)| Incident::point_source(at, -strength))
        .into_iter()
        .fold(problem, Problem::incident)
}

/// The relative error of its solution, at the [`targets`] and on the star.
pub fn solution_error(kernel: &Helmholtz, solution: &Solution<Helmholtz>) -> f64 {
    let targets = [&targets(), nodes(101).points()].concat();
    let samples = solution.evaluate(&targets, Output::Value).expect("finite targets");
    let found: Vec<_> = samples.iter().flatten().map(|sample| sample.induced).collect();
    relative_error(&found, &exact_field(kernel, &targets))
}
