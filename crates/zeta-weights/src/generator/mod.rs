//! ζ, ζ′ and correction weights at any precision.
//!
//! ```
//! use zeta_weights::generator::{BigReal, power_weights, zeta};
//!
//! let apery = zeta(&BigReal::new(3.0, 128), 128)?;
//! assert_eq!(apery.to_decimal(25), "1.202056903159594285399738e0");
//! let weights = power_weights(0.5, 4, 64)?; // |x|^(−1/2), order 4
//! assert_eq!(weights[0].to_f64(), 1.434869306919753776939956);
//! # Ok::<(), zeta_weights::Error>(())
//! ```

mod alpert;
mod complex;
pub(crate) mod hurwitz;
pub(crate) mod linear;
mod real;
mod weights;

pub use alpert::alpert_nodes_and_weights;
pub use complex::BigComplex;
pub use hurwitz::{zeta, zeta_complex, zeta_derivative, zeta_derivative_complex};
pub use real::BigReal;
pub use weights::{kapur_rokhlin_weights, log_weights, power_weights};

/// The highest precision, in bits, that can be asked for.
pub const MAX_BITS: usize = 16384;
/// The highest order of a generated zeta rule.
pub const MAX_ORDER: usize = 1000;

fn check_bits(bits: usize) -> Result<(), crate::Error> {
    crate::error::require((1..=MAX_BITS).contains(&bits), "the precision", bits as f64, "1 to 16384 bits")
}
