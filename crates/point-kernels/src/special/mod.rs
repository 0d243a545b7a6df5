//! Vectorized special functions.

pub(crate) mod bessel_j;
pub(crate) mod elementary;
#[rustfmt::skip]
mod generated;
mod hankel;
mod plan;

pub(crate) use plan::{Radial, RadialPlan};
