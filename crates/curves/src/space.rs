use num_complex::Complex64;

use crate::error::{Error, in_range, require, require_open};
use crate::spectral;

/// A closed curve in ℝᴰ, sampled evenly in its parameter.
///
/// ```
/// let knot = curves::SpaceNodes::from_fn(std::f64::consts::TAU, 128, |t| {
///     [t.sin() + 2.0 * (2.0 * t).sin(), t.cos() - 2.0 * (2.0 * t).cos(), -(3.0 * t).sin()]
/// })?;
/// assert!((knot.weights().iter().sum::<f64>() - 28.826).abs() < 1e-3);
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SpaceNodes<const D: usize> {
    points: Vec<[f64; D]>,
    weights: Vec<f64>,
}

impl<const D: usize> SpaceNodes<D> {
    /// Samples a periodic closure at `count` points.
    pub fn from_fn(period: f64, count: usize, position: impl Fn(f64) -> [f64; D]) -> Result<Self, Error> {
        crate::error::require_positive("the period", period)?;
        require(count <= crate::MAX_NODES, "the number of nodes", count as f64, "3 to 50000000")?;
        let nodes =
            Self::from_samples((0..count).map(|j| position(period * j as f64 / count as f64)).collect())?;
        let gap =
            position(period).iter().zip(nodes.points[0]).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
        let size = nodes.weights.iter().sum::<f64>() + nodes.points[0].iter().map(|x| x.abs()).sum::<f64>();
        if gap <= 1e-12 * size { Ok(nodes) } else { Err(Error::NotClosed { gap }) }
    }

    /// From even samples, the first not repeated. Speeds come by FFT.
    pub fn from_samples(points: Vec<[f64; D]>) -> Result<Self, Error> {
        let n = points.len();
        if n < 3 {
            return Err(Error::TooFewPoints { found: n, least: 3 });
        }
        if let Some(index) = points.iter().position(|p| !in_range(p)) {
            return Err(Error::PointNotFinite { index });
        }
        require_open(&points)?;
        let spacing = std::f64::consts::TAU / n as f64;
        let mut weights = vec![0.0f64; n];
        for axis in 0..D {
            let modes = spectral::modes(points.iter().map(|p| (p[axis] - points[0][axis]).into()).collect());
            let mut slopes = vec![Complex64::ZERO; n];
            for (k, mode) in spectral::frequencies(&modes) {
                slopes[k.rem_euclid(n as isize) as usize] += mode * Complex64::new(0.0, k as f64 * spacing);
            }
            weights
                .iter_mut()
                .zip(spectral::samples(slopes))
                .for_each(|(weight, slope)| *weight = weight.hypot(slope.re));
        }
        let largest = weights.iter().copied().fold(0.0, f64::max);
        match weights.iter().position(|&weight| weight <= 1e-8 * largest) {
            Some(j) => Err(Error::SpeedVanishes { parameter: j as f64 * spacing }),
            None => Ok(Self { points, weights }),
        }
    }

    /// The positions.
    pub fn points(&self) -> &[[f64; D]] {
        &self.points
    }

    /// The weights of ∮ f ds.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }
}
