#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod coupled;
mod dense;
mod error;
mod fast;
mod medium;
mod near;
mod operator;
mod potential;
mod rules;
mod space;
mod sparse;

pub use error::{Error, Warning};
pub use fast::FastOperator;
#[doc(hidden)]
pub use near::{Boundary, once};
pub use operator::Operator;
pub use planar_fmm::Planner;
pub use point_kernels::{
    Complex64, Field, Helmholtz, HelmholtzDifference, Kernel, Laplace, Layers, LogKernel, OperatorKernel,
    Output, Scalar, Site, Stokes,
};
pub use potential::{Potential, Side};
pub use rules::Quadrature;
pub use space::SpaceOperator;
pub use sparse::SparseMatrix;
pub use {curves, ndarray, num_complex, planar_fmm, point_kernels, zeta_weights};
#[doc(hidden)]
pub use {
    potential::{near_error, pack, resample},
    rules::site_row,
};
