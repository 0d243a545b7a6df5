use std::fmt::Debug;
use std::sync::Arc;

use num_complex::Complex64;
use point_kernels::{Helmholtz, Kernel, Laplace, Scalar, Stokes};

use crate::Error;

/// [`Laplace`], [`Helmholtz`] or [`Stokes`]. Sealed.
pub trait Equation: Clone + Debug + Send + Sync + 'static + sealed::Erase {
    /// The type of the entries of its matrices.
    type Scalar: Scalar;
    /// The type of its field at a point.
    type Value: Value;
}

/// [`Laplace`] or [`Helmholtz`].
pub trait ScalarEquation: Equation {}

/// `f64` for Laplace, [`Complex64`] for Helmholtz, `[f64; 2]` for Stokes. Sealed.
pub trait Value: Copy + Debug + PartialEq + Send + Sync + 'static + sealed::Packed {}

mod sealed {
    use super::*;

    pub enum Erased {
        Real(Arc<dyn Kernel<f64>>),
        Complex(Arc<dyn Kernel<Complex64>>),
    }

    pub trait Erase {
        fn erased(&self) -> Erased;
    }

    pub trait Packed {
        fn pack(self) -> Complex64;
        fn unpack(packed: Complex64) -> Self;
    }
}
pub(crate) use sealed::{Erased, Packed};

pub(crate) trait Number: Scalar {
    fn helmholtz(wavenumber: Complex64) -> Result<Arc<dyn Kernel<Self>>, Error>;
}

macro_rules! equation {
    ($name:ty, $scalar:ty, $value:ty, $variant:ident) => {
        impl Equation for $name {
            type Scalar = $scalar;
            type Value = $value;
        }
        impl sealed::Erase for $name {
            fn erased(&self) -> Erased {
                Erased::$variant(Arc::new(Clone::clone(self)))
            }
        }
        impl Value for $value {}
    };
}
equation!(Laplace, f64, f64, Real);
equation!(Helmholtz, Complex64, Complex64, Complex);
equation!(Stokes, f64, [f64; 2], Real);

impl ScalarEquation for Laplace {}
impl ScalarEquation for Helmholtz {}

impl Packed for f64 {
    fn pack(self) -> Complex64 {
        self.into()
    }
    fn unpack(packed: Complex64) -> Self {
        packed.re
    }
}

impl Packed for Complex64 {
    fn pack(self) -> Complex64 {
        self
    }
    fn unpack(packed: Complex64) -> Self {
        packed
    }
}

impl Number for f64 {
    fn helmholtz(_: Complex64) -> Result<Arc<dyn Kernel<f64>>, Error> {
        Err(Error::NotApplicable { what: "a wavenumber", needs: "Helmholtz problems" })
    }
}

impl Number for Complex64 {
    fn helmholtz(wavenumber: Complex64) -> Result<Arc<dyn Kernel<Complex64>>, Error> {
        Ok(Arc::new(Helmholtz::new(wavenumber)?))
    }
}

impl Packed for [f64; 2] {
    fn pack(self) -> Complex64 {
        Complex64::new(self[0], self[1])
    }
    fn unpack(packed: Complex64) -> Self {
        [packed.re, packed.im]
    }
}
