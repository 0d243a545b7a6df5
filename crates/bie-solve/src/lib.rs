#![doc = include_str!("../README.md")]

mod error;
mod linear;
mod model;
mod parallel;
mod pipeline;
mod solution;

pub use error::{Error, Shortfall, Warning};
pub use layer_potentials::Quadrature;
pub use linear::{
    Compression, DenseLu, FastDirect, FastSystem, Gmres, GmresResult, LinearOperator, Stop, System,
    condition_number,
};
pub use model::{
    Boundary, BoundaryPoint, Data, Equation, Forcing, Incident, Method, Problem, Progress, ScalarEquation,
    Solver, Stage, Value,
};
pub use planar_fmm::Planner;
pub use point_kernels::{Complex64, Helmholtz, Laplace, Output, Scalar, Stokes};
pub use solution::{BoundaryValues, Preview, Report, Sample, Solution};
pub use {curves, layer_potentials, ndarray, num_complex};
