#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod box_tree;
mod curve;
mod error;
mod fit;
mod fourier;
mod grading;
mod nodes;
mod plane;
mod regions;
mod shapes;
mod space;
#[doc(hidden)]
pub mod spectral;
mod trace;

pub use curve::{ClosureCurve, Curve, Jet, Placed};
pub use error::Error;
pub use fit::{Fit, fit_outline};
pub use fourier::FourierCurve;
pub use grading::{Feature, Grading};
pub use nodes::{MAX_NODES, Nodes};
pub use num_complex::{self, Complex64};
pub use regions::{Gap, Location, Nearest, Regions};
pub use shapes::{Circle, Ellipse, Kite, Star};
pub use space::SpaceNodes;
