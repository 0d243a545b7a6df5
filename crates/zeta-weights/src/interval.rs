//! Singular integrals over an interval.
//!
//! In units of h, with the singularity at 0 and an end at m, the punctured sum of x^(k−z) misses
//! −ζ(z−k) at the singularity and m^(k+1−z)/(k+1−z) + ζ(z−k, m+1) at the end. Each is matched by weights on
//! the points nearby. The end's weights know s exactly, so the singularity may be next to it. The
//! logarithm is the derivative in z at 0, and Gregory's rule for ψ is z = 0.

use std::ops::RangeInclusive;

use crate::error::{Error, half_width, require};
use crate::generator::BigReal;
use crate::generator::hurwitz::{Part, real_hurwitz};
use crate::generator::linear::solve_vandermonde;

/// One-sided weights grow like 2^order, and past this order they cost more digits than they give.
const MAX_ORDER: usize = 20;
const MAX_POINTS: usize = 100_000_000;

/// The singular factor s of an integrand.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Singularity {
    /// s(x) = −log|x|.
    Log,
    /// s(x) = |x|⁻ᶻ, for −20 ≤ z < 1.
    Power(f64),
}

/// A rule for ∫ φ(x) s(x − x₀) + ψ(x) dx on equispaced points, with φ and ψ smooth.
///
/// It is exact where φ and ψ are polynomials of degree below its order. See the crate's front page
/// for an example.
#[derive(Debug, Clone)]
pub struct IntervalRule {
    nodes: Vec<f64>,
    singular_weights: Vec<f64>,
    smooth_weights: Vec<f64>,
}

impl IntervalRule {
    /// A rule on `points` points that include both ends, with x₀ at point number `singular_point`
    /// (from 0; an end is allowed). `order` is even and at most 20, and `points` exceeds it.
    pub fn new(
        singularity: Singularity,
        interval: RangeInclusive<f64>,
        points: usize,
        singular_point: usize,
        order: usize,
    ) -> Result<Self, Error> {
        let (start, end) = interval.into_inner();
        let length = end - start;
        half_width(order, MAX_ORDER)?;
        if points <= order {
            return Err(Error::TooFewPoints { points, order, least: order + 1 });
        }
        require(points <= MAX_POINTS, "the number of points", points as f64, "at most 10⁸")?;
        require(
            length > 0.0 && length.is_finite(),
            "the interval's length",
            length,
            "finite ends in rising order",
        )?;
        require(
            singular_point < points,
            "the singular point",
            singular_point as f64,
            "an index into the points",
        )?;

        let h = length / (points - 1) as f64;
        let unit = |z, part| unit_weights(z, part, points, singular_point, order);
        let smooth = unit(0.0, Part::Value)?;
        let singular_weights: Vec<f64> = match singularity {
            Singularity::Log => unit(0.0, Part::Derivative)?
                .iter()
                .zip(&smooth)
                .map(|(w, plain)| h * (w - h.ln() * plain))
                .collect(),
            Singularity::Power(z) => {
                require((-20.0..1.0).contains(&z), "the power", z, "an integrable power, −20 ≤ z < 1")?;
                unit(z, Part::Value)?.iter().map(|w| w * h.powf(1.0 - z)).collect()
            }
        };
        let finite = singular_weights.iter().all(|w| w.is_finite());
        require(finite, "the interval's length", length, "a unit in which the integral fits an f64")?;
        let nodes = (0..points).map(|j| if j + 1 == points { end } else { start + j as f64 * h }).collect();
        Ok(Self { nodes, singular_weights, smooth_weights: smooth.iter().map(|w| w * h).collect() })
    }

    /// The points at which φ and ψ are sampled.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The weights of φ. They include s.
    pub fn singular_weights(&self) -> &[f64] {
        &self.singular_weights
    }

    /// The weights of ψ.
    pub fn smooth_weights(&self) -> &[f64] {
        &self.smooth_weights
    }

    /// The integral, from the two smooth functions.
    pub fn integrate(&self, phi: impl Fn(f64) -> f64, psi: impl Fn(f64) -> f64) -> Result<f64, Error> {
        let (phi, psi): (Vec<_>, Vec<_>) = self.nodes.iter().map(|&x| (phi(x), psi(x))).unzip();
        self.integrate_samples(&phi, &psi)
    }

    /// The integral, from the values of φ and ψ at the [`nodes`](Self::nodes).
    pub fn integrate_samples(&self, phi: &[f64], psi: &[f64]) -> Result<f64, Error> {
        Ok(weighted_sum("φ", &self.singular_weights, phi)? + weighted_sum("ψ", &self.smooth_weights, psi)?)
    }
}

fn weighted_sum(what: &'static str, weights: &[f64], samples: &[f64]) -> Result<f64, Error> {
    if samples.len() != weights.len() {
        return Err(Error::Length { what, expected: weights.len(), found: samples.len() });
    }
    if let Some(index) = samples.iter().position(|x| !x.is_finite()) {
        return Err(Error::NotFinite { what, index });
    }
    // Summing by blocks keeps the rounding of long grids small.
    let blocks = weights.chunks(1024).zip(samples.chunks(1024));
    Ok(blocks.map(|(w, f)| w.iter().zip(f).map(|(w, f)| w * f).sum::<f64>()).sum())
}

/// The weights of |x − centre|⁻ᶻ, or of its derivative in z, on the points 0, 1, …
fn unit_weights(z: f64, part: Part, points: usize, centre: usize, order: usize) -> Result<Vec<f64>, Error> {
    let singular = |distance: f64| if part == Part::Value { distance.powf(-z) } else { -distance.ln() };
    let mut weights: Vec<f64> =
        (0..points).map(|j| if j == centre { 0.0 } else { singular(j.abs_diff(centre) as f64) }).collect();
    // An end's moments are about a far point, and the weights depend on their small differences.
    let end_bits = 64 + order * (points.ilog2() as usize + 1);
    let bits = end_bits + 64 + (1.0 - z) as usize * (points.ilog2() as usize + 1);
    let argument = |k: usize| BigReal::new(z, bits) - k as f64;
    let mut fit = |first: usize, moments: Vec<BigReal>| {
        let nodes: Vec<f64> = (first..first + moments.len()).map(|j| j as f64 - centre as f64).collect();
        for (weight, correction) in weights[first..].iter_mut().zip(solve_vandermonde(&nodes, moments)) {
            *weight += correction.to_f64();
        }
    };

    let sides = [(-1.0f64, centre, 0), (1.0, points - 1 - centre, points - order)];
    let sides = || sides.into_iter().filter(|&(_, reach, _)| reach > 0);
    let at_singularity = (0..=order).map(|k| {
        let parity: f64 = sides().map(|(sign, ..)| sign.powi(k as i32)).sum();
        Ok(real_hurwitz(&argument(k), 1, 128, part)?.with_bits(bits) * -parity)
    });
    fit(
        centre.saturating_sub(order / 2).min(points - order - 1),
        at_singularity.collect::<Result<_, Error>>()?,
    );
    for (sign, reach, first) in sides() {
        let log = BigReal::new(reach as f64, bits).ln();
        let at_end = (0..order).map(|k| {
            let exponent = -argument(k + 1);
            let mut integral = (&log * &exponent).exp() / &exponent;
            if part == Part::Derivative {
                integral = integral * (exponent.powi(-1) - &log);
            }
            Ok((integral + real_hurwitz(&argument(k), reach + 1, end_bits, part)?) * sign.powi(k as i32))
        });
        fit(first, at_end.collect::<Result<_, Error>>()?);
    }
    Ok(weights)
}
