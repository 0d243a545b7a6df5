#![cfg_attr(feature = "generator", doc = include_str!("../README.md"))]
#![cfg_attr(not(feature = "generator"), doc = "Tables of corrected trapezoidal rules.")]

mod error;
#[cfg(feature = "generator")]
pub mod generator;
#[cfg(feature = "generator")]
mod interval;
mod tables;

pub use error::Error;
#[cfg(feature = "generator")]
pub use interval::{IntervalRule, Singularity};
pub use tables::{
    ALPERT_ORDERS, AlpertRule, KAPUR_ROKHLIN_ORDERS, MAX_TABLE_ORDER, alpert_rule, finite_part_weights,
    kapur_rokhlin_weights, log_weights,
};
