use std::ops::{Add, Mul, Neg, Sub};

use crate::Scalar;

/// A linear combination of layers, which is evaluated in one pass.
///
/// ```
/// use point_kernels::{Complex64, Layers};
///
/// let combined_field = Layers::double() - Layers::single() * Complex64::new(0.0, 12.5);
/// assert_eq!(combined_field.single.im, -12.5);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Layers<T> {
    /// The coefficient of S, the Green's function.
    pub single: T,
    /// The coefficient of D, the derivative along the source's normal.
    pub double: T,
    /// The coefficient of D*, the derivative of S along the target's normal. For Stokes, the traction of S.
    pub adjoint: T,
    /// The coefficient of T, the derivative of D along the target's normal.
    pub hypersingular: T,
}

impl<T: Scalar> Layers<T> {
    /// S alone.
    pub fn single() -> Self {
        Self { single: T::one(), ..Self::default() }
    }

    /// D alone.
    pub fn double() -> Self {
        Self { double: T::one(), ..Self::default() }
    }

    /// D* alone.
    pub fn adjoint() -> Self {
        Self { adjoint: T::one(), ..Self::default() }
    }

    /// T alone.
    pub fn hypersingular() -> Self {
        Self { hypersingular: T::one(), ..Self::default() }
    }

    pub(crate) fn to_array(self) -> [T; 4] {
        [self.single, self.double, self.adjoint, self.hypersingular]
    }

    fn from_fn(coefficient: impl FnMut(usize) -> T) -> Self {
        let [single, double, adjoint, hypersingular] = std::array::from_fn(coefficient);
        Self { single, double, adjoint, hypersingular }
    }
}

impl<T: Scalar> Add for Layers<T> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::from_fn(|i| self.to_array()[i] + other.to_array()[i])
    }
}

impl<T: Scalar> Neg for Layers<T> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -T::one()
    }
}

impl<T: Scalar> Sub for Layers<T> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Scalar> Mul<T> for Layers<T> {
    type Output = Self;
    fn mul(self, factor: T) -> Self {
        Self::from_fn(|i| self.to_array()[i] * factor)
    }
}
