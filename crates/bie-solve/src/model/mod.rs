//! A problem as its user states it. The typed builders fill one untyped [`Spec`], in which every value is a
//! complex number: a Stokes velocity is u₁ + iu₂.

mod boundary;
mod data;
mod equation;
mod forcing;
mod options;
mod problem;

pub use boundary::Boundary;
pub(crate) use boundary::{Condition, Outline};
pub(crate) use data::Function;
pub use data::{BoundaryPoint, Data};
pub use equation::{Equation, ScalarEquation, Value};
pub(crate) use equation::{Erased, Number, Packed};
pub use forcing::{Forcing, Incident};
pub(crate) use forcing::{Load, Wave};
pub use options::{Method, Progress, Stage};
pub(crate) use options::{Observer, Options};
pub use problem::{Problem, Solver};

#[derive(Debug, Clone)]
pub(crate) struct Spec {
    pub is_interior: bool,
    pub outlines: Vec<Outline>,
    pub load: Load,
    pub options: Options,
}
