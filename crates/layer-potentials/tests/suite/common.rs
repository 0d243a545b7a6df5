//! Fields of point sources, which solve each equation exactly.

use layer_potentials::curves::{Nodes, Star};
use layer_potentials::ndarray::{Array1, ArrayRef, Dimension};
use layer_potentials::point_kernels::{self, Points, Strengths};
use layer_potentials::{Field, Kernel, Layers, Output, Scalar};

pub const OUTER_SOURCE: [f64; 2] = [1.6, 1.1];

pub fn star() -> Star {
    Star::new(1.0, 0.3, 5).unwrap()
}

pub fn largest<T: Scalar, D: Dimension>(values: &ArrayRef<T, D>) -> f64 {
    values.iter().map(|x| x.modulus()).fold(0.0, |most, x| if x > most || x.is_nan() { x } else { most })
}

#[allow(dead_code, reason = "not every test file uses it")]
pub fn source_field<T: Scalar>(kernel: &impl Kernel<T>, targets: &[[f64; 2]], at: [f64; 2]) -> Field<T> {
    let (targets, source) = (Points::new(targets).unwrap(), Points::new(&[at]).unwrap());
    point_kernels::sum(
        kernel,
        &targets,
        &source,
        Strengths::single(&[T::one(); 2][..kernel.components()]),
        Output::Gradient,
    )
    .unwrap()
}

/// The source's values on a curve, and its normal derivative or traction.
pub fn cauchy_data<T: Scalar>(
    kernel: &impl Kernel<T>,
    nodes: &Nodes,
    at: [f64; 2],
) -> (Array1<T>, Array1<T>) {
    let targets = Points::new(nodes.points())
        .unwrap()
        .with_normals(nodes.normals())
        .unwrap()
        .with_low_parts(nodes.low_parts())
        .unwrap();
    let matrix =
        |layers| point_kernels::matrix(kernel, layers, &targets, &Points::new(&[at]).unwrap()).unwrap();
    [Layers::single(), Layers::adjoint()]
        .map(|layers| matrix(layers).sum_axis(layer_potentials::ndarray::Axis(1)))
        .into()
}
