use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;

use crate::error::{Error, in_range, require, require_finite, require_open, require_positive};
use crate::plane::{Point, length, pair, point};
use crate::{Curve, Jet, spectral};

/// The highest frequency allowed.
pub(crate) const MAX_MODE: usize = 1 << 17;
/// Above this frequency, interpolating a table is cheaper than the sum.
const MAX_SUMMED_MODE: usize = 48;
/// With 16 table points to the shortest wave, this many interpolate to rounding.
const STENCIL: usize = 24;

/// The curve x + iy = Σ cₖ exp(2πi kt/period). Evaluation costs the same for any number of modes.
///
/// ```
/// use curves::{FourierCurve, Nodes};
///
/// let egg = FourierCurve::from_fn(1.0, |t| {
///     let (s, c) = (std::f64::consts::TAU * t).sin_cos();
///     [c, s * (0.2 * c).exp()]
/// })?;
/// assert!(Nodes::new(egg, 64)?.curvatures().iter().all(|&curvature| curvature > 0.0));
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FourierCurve {
    mean: Point,
    period: f64,
    form: Arc<Form>,
}

#[derive(Debug)]
enum Form {
    /// (cₖ, c₋ₖ) for k = 1, 2, …
    Modes(Vec<[Point; 2]>),
    Table {
        jets: Vec<[Point; 3]>,
        weights: Vec<f64>,
    },
}

impl FourierCurve {
    /// From pairs (k, cₖ) with |k| ≤ 131072. The period is 2π.
    pub fn from_coefficients(
        coefficients: impl IntoIterator<Item = (isize, Complex64)>,
    ) -> Result<Self, Error> {
        let (mut mean, mut modes) = (Point::ZERO, Vec::new());
        for (k, c) in coefficients {
            let size = k.unsigned_abs();
            require(size <= MAX_MODE, "a frequency", k as f64, "frequencies up to 131072")?;
            require(in_range(&pair(c)), "a coefficient's size", c.norm(), "finite coefficients up to 1e50")?;
            modes.resize(modes.len().max(size), [Point::ZERO; 2]);
            *if k == 0 { &mut mean } else { &mut modes[size - 1][usize::from(k < 0)] } += c;
        }
        let form = if modes.len() <= MAX_SUMMED_MODE { Form::Modes(modes) } else { tabulate(&modes) };
        Ok(Self { mean, period: TAU, form: Arc::new(form) })
    }

    /// The trigonometric interpolant of points at t = 2πj/n; the first point is not repeated.
    /// Modes at the level of rounding are dropped, since derivatives would amplify them.
    pub fn from_samples(points: &[[f64; 2]]) -> Result<Self, Error> {
        if points.len() < 3 {
            return Err(Error::TooFewPoints { found: points.len(), least: 3 });
        }
        require(
            points.len() <= 2 * MAX_MODE,
            "the number of samples",
            points.len() as f64,
            "at most 262144",
        )?;
        require_finite(points)?;
        require_open(points)?;
        let (modes, highest) = significant_modes(points);
        Self::truncated(&modes, highest)
    }

    /// From positions alone: the closure is sampled until its Fourier series has converged to rounding.
    pub fn from_fn(period: f64, position: impl Fn(f64) -> [f64; 2]) -> Result<Self, Error> {
        require_positive("the period", period)?;
        let checked =
            |t: f64| Some(position(t)).filter(|p| in_range(p)).ok_or(Error::NotFinite { parameter: t });
        let mut count = 64;
        loop {
            let points = (0..count)
                .map(|j| checked(period * j as f64 / count as f64))
                .collect::<Result<Vec<_>, _>>()?;
            let size = points.iter().map(|&p| length(point(p) - point(points[0]))).fold(0.0, f64::max);
            let allowed = 1e-11 * size + 1e-14 * length(point(points[0]));
            let gap = length(point(checked(period)?) - point(points[0]));
            if gap > allowed {
                return Err(Error::NotClosed { gap });
            }
            let (mut modes, highest) = significant_modes(&points);
            if highest <= 3 * count / 8 {
                let curve = Self { period, ..Self::truncated(&modes, highest)? };
                // Points off the grid expose a wave that the grid took for a longer one.
                let agrees = |t: f64| length(point(curve.point(t)) - point(position(t))) <= allowed;
                if [0.137, 0.382, 0.707, 0.911].into_iter().all(|fraction| agrees(fraction * period)) {
                    return Ok(curve);
                }
            }
            if count >= MAX_MODE {
                modes[..count / 4].fill(Point::ZERO);
                modes[3 * count / 4..].fill(Point::ZERO);
                let rough = spectral::samples(modes);
                let worst = (0..count).max_by(|&i, &j| rough[i].norm_sqr().total_cmp(&rough[j].norm_sqr()));
                return Err(Error::NotSmooth {
                    parameter: period * worst.unwrap_or(0) as f64 / count as f64,
                });
            }
            count *= 2;
        }
    }

    pub(crate) fn truncated(modes: &[Point], highest: usize) -> Result<Self, Error> {
        Self::from_coefficients(spectral::frequencies(modes).filter(|(k, _)| k.unsigned_abs() <= highest))
    }
}

/// The modes, and the highest frequency that stands above rounding.
fn significant_modes(points: &[[f64; 2]]) -> (Vec<Point>, usize) {
    let first = point(points[0]);
    let mut modes = spectral::modes(points.iter().map(|&p| point(p) - first).collect());
    modes[0] += first;
    // The rounding of the parameter moves a sample by ε times the speed.
    let reach: f64 = spectral::frequencies(&modes)
        .map(|(k, c)| length(c) * (k.unsigned_abs() as f64 + 1.0).min(64.0))
        .sum();
    let noise = 4.0 * f64::EPSILON * reach / (points.len() as f64).sqrt().min(16.0);
    let highest = spectral::frequencies(&modes)
        .filter(|(_, c)| length(*c) > noise)
        .map(|(k, _)| k.unsigned_abs())
        .max();
    (modes, highest.unwrap_or(0))
}

fn tabulate(modes: &[[Point; 2]]) -> Form {
    let count = (16 * modes.len()).next_power_of_two();
    let mut jets = vec![[Point::ZERO; 3]; count];
    for derivative in 0..3 {
        let mut padded = vec![Point::ZERO; count];
        for (k, [up, down]) in (1..).zip(modes) {
            let factor = Point::new(0.0, k as f64).powu(derivative as u32);
            (padded[k], padded[count - k]) = (up * factor, down * factor.conj());
        }
        jets.iter_mut().zip(spectral::samples(padded)).for_each(|(jet, value)| jet[derivative] = value);
    }
    Form::Table { jets, weights: spectral::equispaced_weights(STENCIL) }
}

impl Curve for FourierCurve {
    fn jet(&self, t: f64) -> Jet {
        let rate = TAU / self.period;
        let mut sum = [Point::ZERO; 3];
        match &*self.form {
            Form::Modes(modes) => {
                let (step, mut wave) = (Point::cis(rate * t), Point::ONE);
                for (k, [up, down]) in (1..).map(f64::from).zip(modes) {
                    wave *= step;
                    let (up, down) = (up * wave, down * wave.conj());
                    sum = [
                        sum[0] + up + down,
                        sum[1] + (up - down) * Point::new(0.0, k),
                        sum[2] - (up + down) * (k * k),
                    ];
                }
            }
            Form::Table { jets, weights } => {
                let place = t / self.period * jets.len() as f64;
                let (first, mut basis) = (place.floor() - (STENCIL / 2 - 1) as f64, [0.0; STENCIL]);
                spectral::lagrange_basis(weights, place - first, &mut basis);
                for (j, weight) in basis.into_iter().enumerate() {
                    let jet = jets[(first as isize as usize).wrapping_add(j) & (jets.len() - 1)];
                    sum = [0, 1, 2].map(|k| sum[k] + jet[k] * weight);
                }
            }
        }
        Jet::from_points([sum[0], sum[1] * rate, sum[2] * (rate * rate)])
    }

    fn period(&self) -> f64 {
        self.period
    }

    fn origin(&self) -> [f64; 2] {
        pair(self.mean)
    }
}
