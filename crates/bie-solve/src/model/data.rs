use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use curves::spectral;
use num_complex::Complex64;

use super::Value;
use crate::Error;
use crate::error::require;

/// Samples are interpolated from a table this much finer, with this many points, which is exact to rounding.
const OVERSAMPLING: usize = 4;
const STENCIL: usize = 36;

/// A point of a curve, as boundary data see it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct BoundaryPoint {
    /// Where it is.
    pub position: [f64; 2],
    /// The unit normal, out of the region that the curve encloses.
    pub normal: [f64; 2],
    /// The curve's parameter, from 0 to its period.
    pub parameter: f64,
}

/// A function on a curve. Constants convert into it.
///
/// ```
/// use bie_solve::{Boundary, Data, Laplace, Problem, curves::Circle};
///
/// let rim = Boundary::new(Circle::new(1.0)?).dirichlet(Data::from_fn(|p| (2.0 * p.parameter).cos()));
/// let disc = Problem::interior(Laplace::new(), rim).solve()?;
/// assert!((disc.total_at([0.5, 0.0])? - 0.25).abs() < 1e-10);
/// # Ok::<(), bie_solve::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Data<V> {
    pub(crate) function: Function,
    value: PhantomData<V>,
}

#[derive(Clone)]
pub(crate) enum Function {
    Constant(Complex64),
    Closure(Arc<dyn Fn(&BoundaryPoint) -> Complex64 + Send + Sync>),
    Table { values: Arc<[Complex64]>, weights: Arc<[f64]> },
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "Constant({value})"),
            Self::Closure(_) => write!(f, "Closure"),
            Self::Table { values, .. } => write!(f, "Samples({})", values.len() / OVERSAMPLING),
        }
    }
}

impl<V: Value> Data<V> {
    fn new(function: Function) -> Self {
        Self { function, value: PhantomData }
    }

    /// From a closure, which is called wherever nodes turn out to be needed.
    pub fn from_fn(value: impl Fn(&BoundaryPoint) -> V + Send + Sync + 'static) -> Self {
        Self::new(Function::Closure(Arc::new(move |point| value(point).pack())))
    }

    /// The trigonometric interpolant of values at the parameters j·period/n. Their number is not tied to that
    /// of the nodes.
    pub fn from_samples(samples: impl IntoIterator<Item = V>) -> Result<Self, Error> {
        Ok(Self::new(Function::table(samples.into_iter().map(V::pack).collect())?))
    }
}

impl<V: Value> From<V> for Data<V> {
    fn from(value: V) -> Self {
        Self::new(Function::Constant(value.pack()))
    }
}

impl From<f64> for Data<Complex64> {
    fn from(value: f64) -> Self {
        Complex64::from(value).into()
    }
}

impl From<Data<f64>> for Data<Complex64> {
    fn from(data: Data<f64>) -> Self {
        Self::new(data.function)
    }
}

impl Function {
    pub const ZERO: Self = Self::Constant(Complex64::ZERO);

    fn table(samples: Vec<Complex64>) -> Result<Self, Error> {
        let count = samples.len();
        require(
            (1..=curves::MAX_NODES).contains(&count),
            "the number of samples",
            count as f64,
            "1 to 50000000",
        )?;
        point_kernels::backend::check_finite("sample", &samples, 1)?;
        let values = spectral::resample(samples, OVERSAMPLING * count, 0.0).into();
        Ok(Self::Table { values, weights: spectral::equispaced_weights(STENCIL).into() })
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Constant(Complex64::ZERO))
    }

    /// A value that is not finite is an error that calls it `what`.
    pub fn at(&self, what: &'static str, point: BoundaryPoint, period: f64) -> Result<Complex64, Error> {
        let parameter = point.parameter.rem_euclid(period);
        let value = match self {
            Self::Constant(value) => *value,
            Self::Closure(value) => value(&BoundaryPoint { parameter, ..point }),
            Self::Table { values, weights } => {
                let place = parameter / period * values.len() as f64;
                let (first, mut basis) = (place.floor() - (STENCIL / 2 - 1) as f64, [0.0; STENCIL]);
                spectral::lagrange_basis(weights, place - first, &mut basis);
                let first = first.rem_euclid(values.len() as f64) as usize;
                basis.iter().enumerate().map(|(j, weight)| values[(first + j) % values.len()] * weight).sum()
            }
        };
        if value.l1_norm() <= 1e100 { Ok(value) } else { Err(Error::NotFinite { what, at: point.position }) }
    }
}
