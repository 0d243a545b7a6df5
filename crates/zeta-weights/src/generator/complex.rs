use std::ops::{Add, Mul, Sub};

use super::BigReal;

/// A complex number of any precision.
#[derive(Debug, Clone, PartialEq)]
pub struct BigComplex {
    /// The real part.
    pub re: BigReal,
    /// The imaginary part.
    pub im: BigReal,
}

impl BigComplex {
    /// Exactly `re + i·im`, carried with at least `bits` bits.
    pub fn new(re: f64, im: f64, bits: usize) -> Self {
        Self { re: BigReal::new(re, bits), im: BigReal::new(im, bits) }
    }

    pub(crate) fn scale(&self, factor: &BigReal) -> Self {
        Self { re: &self.re * factor, im: &self.im * factor }
    }

    pub(crate) fn shift(&self, by: f64) -> Self {
        Self { re: &self.re + by, im: self.im.clone() }
    }

    pub(crate) fn recip(&self) -> Self {
        let norm = &self.re * &self.re + &self.im * &self.im;
        Self { re: &self.re / &norm, im: -(&self.im / &norm) }
    }

    pub(crate) fn exp(&self) -> Self {
        let modulus = self.re.exp();
        if self.im.is_zero() {
            return modulus.into();
        }
        Self { re: &modulus * self.im.cos(), im: modulus * self.im.sin() }
    }

    pub(crate) fn magnitude(&self) -> i64 {
        self.re.magnitude().max(self.im.magnitude())
    }
}

impl From<BigReal> for BigComplex {
    fn from(re: BigReal) -> Self {
        Self { im: BigReal::new(0.0, re.bits()), re }
    }
}

impl Add for &BigComplex {
    type Output = BigComplex;
    fn add(self, other: Self) -> BigComplex {
        BigComplex { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Sub for &BigComplex {
    type Output = BigComplex;
    fn sub(self, other: Self) -> BigComplex {
        BigComplex { re: &self.re - &other.re, im: &self.im - &other.im }
    }
}

impl Mul for &BigComplex {
    type Output = BigComplex;
    fn mul(self, other: Self) -> BigComplex {
        BigComplex {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }
}
