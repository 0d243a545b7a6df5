//! From a stated problem to a checked solution: `domain` → `resolution` → `formulation` → `level` → `estimate`,
//! with `refine` going round until the tolerance holds.

mod demand;
mod domain;
mod draft;
mod estimate;
mod excitation;
mod field;
mod formulation;
mod level;
mod proven;
mod refine;
mod resolution;
mod right_side;
mod roughness;
mod uniqueness;

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

pub(crate) use domain::Domain;
pub(crate) use excitation::Excitation;
pub(crate) use field::Field;
use num_complex::Complex64;
use point_kernels::Scalar;

use crate::model::{Erased, Load, Spec};
use crate::solution::Answer;
use crate::{Error, Preview, Report};

pub(crate) type Reported = (Arc<dyn Answer>, Report);

/// A problem's set-up, whatever its scalar type.
pub(crate) trait Session: Debug + Send + Sync {
    fn solve(&self, loads: &[Load]) -> Result<Vec<Reported>, Error>;
    /// The first system and its right-hand side.
    fn system(&self) -> Result<Box<dyn Any>, Error>;
    fn preview(&self) -> Result<Preview, Error>;
}

/// `expected` is the least number of right-hand sides to plan for.
#[inline(never)]
pub(crate) fn open(kernel: Erased, spec: &Spec, expected: usize) -> Result<Box<dyn Session>, Error> {
    Ok(match kernel {
        Erased::Real(kernel) => Box::new(refine::Refiner::new(kernel, spec, expected)?),
        Erased::Complex(kernel) => Box::new(refine::Refiner::new(kernel, spec, expected)?),
    })
}

/// The components of a packed value. A scalar's second is unused.
pub(crate) fn split<T: Scalar>(packed: Complex64) -> [T; 2] {
    [T::from_complex(packed), packed.im.into()]
}

/// The packed value at the start of a record.
pub(crate) fn join<T: Scalar>(record: &[T], components: usize) -> Complex64 {
    record[0].to_complex()
        + if components == 2 { Complex64::I * record[1].to_complex() } else { Complex64::ZERO }
}
