//! How many nodes boundary data need, and where.

use std::f64::consts::PI;

use curves::{Feature, spectral};
use layer_potentials::near_error;
use num_complex::Complex64;

use crate::Error;

const SAMPLES: usize = 1021;
const FIRST_INTERVALS: usize = 64;
const DEGREE: usize = 16;
const MAX_INTERVALS: usize = 4096;
const NARROWEST: f64 = 1e-9;

/// Adds the places where a function of the fraction of the period varies quickly. If it has none, returns the
/// number of even nodes that resolve it.
pub(super) fn scan(
    function: impl Fn(f64) -> Result<Complex64, Error>,
    accuracy: f64,
    features: &mut Vec<Feature>,
) -> Result<f64, Error> {
    let samples = (0..SAMPLES).map(|j| function(j as f64 / SAMPLES as f64)).collect::<Result<Vec<_>, _>>()?;
    let mut size = samples.iter().map(|value| value.norm()).fold(0.0, f64::max);
    let modes = spectral::modes(samples);
    let allowed = (0.05 * accuracy).max(1e-15) * size;
    let significant = spectral::frequencies(&modes)
        .map(|(k, mode)| (k.unsigned_abs() as f64, mode.norm()))
        .filter(|mode| mode.1 > allowed);
    if significant.clone().all(|mode| mode.0 < (SAMPLES / 4) as f64) {
        // A strong wave needs more than two nodes, or values near the curve lose digits.
        let per_wave = |strength: f64| {
            (21..50)
                .map(|tenths| 0.1 * f64::from(tenths))
                .find(|nodes| near_error(1.0 / nodes) * strength < allowed)
        };
        return Ok(significant
            .map(|(k, strength)| k * per_wave(strength).unwrap_or(5.0) + 4.0)
            .fold(0.0, f64::max));
    }

    // Chebyshev coefficients fall by ρ a degree if the nearest singularity is (ρ − 1/ρ)/4 lengths away.
    let threshold = (0.01 * accuracy).clamp(1e-8, 1e-6);
    let rho = threshold.powf(-1.0 / DEGREE as f64);
    let step = 1.0 / FIRST_INTERVALS as f64;
    let mut intervals: Vec<_> = (0..FIRST_INTERVALS).map(|k| ((k as f64 + 0.5) * step, step)).collect();
    let mut next = 0;
    while let Some(&(centre, length)) = intervals.get(next) {
        let mut tail = [Complex64::ZERO; 2];
        for angle in (0..=DEGREE).map(|j| PI * (j as f64 + 0.5) / (DEGREE + 1) as f64) {
            let value = function(centre + 0.5 * length * angle.cos())?;
            size = size.max(value.norm());
            (0..2).for_each(|k| tail[k] += value * ((DEGREE - k) as f64 * angle).cos());
        }
        let is_resolved = 2.0 * (tail[0].norm() + tail[1].norm() / rho) <= threshold * size * DEGREE as f64;
        if !is_resolved && length > NARROWEST && intervals.len() < MAX_INTERVALS {
            intervals.extend([-0.25, 0.25].map(|side| (centre + side * length, 0.5 * length)));
        } else if length < step {
            features.push(Feature::new(centre, 0.3 * length * (rho - 1.0 / rho)));
        }
        next += 1;
    }
    Ok((SAMPLES / 2) as f64)
}
