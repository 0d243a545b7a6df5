use std::fmt::{Debug, Display};
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use num_complex::Complex64;

pub trait Sealed {}
impl Sealed for f64 {}
impl Sealed for Complex64 {}

/// `f64` for Laplace and Stokes, [`Complex64`] for Helmholtz. Sealed. Its supertraits make `bytemuck`
/// a public dependency.
pub trait Scalar:
    Sealed
    + bytemuck::Pod
    + ndarray::LinalgScalar
    + ndarray::ScalarOperand
    + Default
    + Debug
    + Display
    + PartialEq
    + Send
    + Sync
    + From<f64>
    + Into<Complex64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + Sum
{
    /// Whether the type has an imaginary part.
    const IS_COMPLEX: bool;

    /// `value`, or its real part if the type is real.
    fn from_complex(value: Complex64) -> Self;

    /// The same number as a complex one.
    fn to_complex(self) -> Complex64 {
        self.into()
    }

    /// The complex conjugate.
    fn conjugate(self) -> Self {
        Self::from_complex(self.to_complex().conj())
    }

    /// |x|².
    fn modulus_squared(self) -> f64;

    /// |x|.
    fn modulus(self) -> f64;
}

impl Scalar for f64 {
    const IS_COMPLEX: bool = false;
    #[inline]
    fn from_complex(value: Complex64) -> Self {
        value.re
    }
    #[inline]
    fn modulus_squared(self) -> f64 {
        self * self
    }
    #[inline]
    fn modulus(self) -> f64 {
        self.abs()
    }
}

impl Scalar for Complex64 {
    const IS_COMPLEX: bool = true;
    #[inline]
    fn from_complex(value: Complex64) -> Self {
        value
    }
    #[inline]
    fn modulus_squared(self) -> f64 {
        self.norm_sqr()
    }
    #[inline]
    fn modulus(self) -> f64 {
        let square = self.norm_sqr();
        if square.is_normal() { square.sqrt() } else { self.norm() }
    }
}
