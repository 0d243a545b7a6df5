//! Least squares with a periodic spline, whose knots multiply until it fits. Its Fourier series is the result.
//!
//! Misfit along the curve costs little, so the points slide to a parametrization that needs few knots.

use std::f64::consts::PI;

use super::{Modes, distances_along, least_frequency, truncation_error};
use crate::fourier::MAX_MODE;
use crate::plane::{Point, dot, length};
use crate::{Error, spectral};

/// Control points under each point of the curve: the degree is 9.
const SUPPORT: usize = 10;
const BAND: usize = 2 * SUPPORT;
/// The weight of misfit along the curve, against 1 across it.
const SLIDING: f64 = 1e-3;
/// Fifth differences of the control points are penalized, which settles those that no point holds.
const PENALTY: [f64; 6] = [1.0, -5.0, 10.0, -10.0, 5.0, -1.0];

/// A point, its parameter in [0, 1), and the curve's unit tangent there (zero if not yet known).
#[derive(Clone, Copy)]
struct Datum {
    point: Point,
    parameter: f64,
    tangent: Point,
}

pub(super) fn fit(outline: &[Point], allowed: f64) -> Result<Modes, Error> {
    let (n, distances) = (outline.len(), distances_along(outline));
    let (mut best, mut subset) = (f64::INFINITY, Vec::new());
    let mut knots = SUPPORT + 2;
    while knots <= (8 * n).min(MAX_MODE / 2) {
        let stiffness = (allowed / distances[n]).clamp(1e-9, 1e-3) * 1e-2;
        let start = |j: usize| Datum {
            point: outline[j],
            parameter: distances[j] / distances[n],
            tangent: Point::ZERO,
        };
        // A subset of a long outline shows cheaply whether these knots can do.
        let stride = (n / (16 * knots).max(2000)).max(1);
        if subset.len() != n.div_ceil(stride) {
            subset = (0..n).step_by(stride).map(start).collect();
        }
        let (mut control, mut deviation) = refine(&mut subset, knots, stiffness, 6);
        if stride > 1 && deviation <= allowed {
            let slid = |j: usize| {
                let slide = |k: usize| {
                    subset[k % subset.len()].parameter - start(k % subset.len() * stride).parameter
                };
                let (k, fraction) = (j / stride, (j % stride) as f64 / stride as f64);
                Datum {
                    parameter: start(j).parameter + slide(k) * (1.0 - fraction) + slide(k + 1) * fraction,
                    ..start(j)
                }
            };
            let mut all: Vec<_> = (0..n).map(slid).collect();
            deviation = project(&control, &mut all);
            if deviation > 0.95 * allowed && deviation < 2.0 * allowed {
                (control, deviation) = refine(&mut all, knots, stiffness, 1);
            }
        }
        if deviation <= 0.95 * allowed {
            let modes = fourier_modes(control);
            let highest = least_frequency(&modes, 0.5 * (allowed - deviation)).min(MAX_MODE);
            let deviation = deviation + truncation_error(&modes, highest);
            if deviation <= allowed {
                return Ok((modes, highest, deviation));
            }
        }
        // Parameters carry over only from a curve that followed the outline.
        if deviation > 1e-3 * distances[n] {
            subset.clear();
        }
        best = best.min(deviation);
        knots += knots / 4;
    }
    Err(Error::NoFit { smoothing: allowed, deviation: best })
}

/// Alternates least squares and projection. Returns the control points and the largest distance.
fn refine(data: &mut [Datum], knots: usize, stiffness: f64, passes: usize) -> (Vec<Point>, f64) {
    let mut result = (Vec::new(), f64::INFINITY);
    for _ in 0..passes {
        let control = least_squares(data, knots, stiffness);
        let deviation = project(&control, data);
        result = (control, deviation);
    }
    // Points that have changed places mean a curve that doubles back.
    let step =
        |j: usize| data[(j + 1) % data.len()].parameter + f64::from(j + 1 == data.len()) - data[j].parameter;
    if !(0..data.len()).all(|j| step(j) > -0.5 / knots as f64) {
        result.1 = f64::INFINITY;
    }
    result
}

/// The first control point under a parameter, the B-splines there, and their slopes.
fn basis(parameter: f64, knots: usize) -> (usize, [f64; SUPPORT], [f64; SUPPORT]) {
    let place = parameter.rem_euclid(1.0) * knots as f64;
    let (u, mut values, mut slopes) = (place.fract(), [0.0; SUPPORT], [0.0; SUPPORT]);
    values[0] = 1.0;
    for degree in 1..SUPPORT {
        let (mut before, inverse) = (0.0, 1.0 / degree as f64);
        for j in 0..=degree {
            let here = values[j];
            slopes[j] = (before - here) * knots as f64;
            values[j] = ((u + (degree - j) as f64) * before + ((j + 1) as f64 - u) * here) * inverse;
            before = here;
        }
    }
    (place as usize + knots - (SUPPORT / 2 - 1), values, slopes)
}

/// Moves each parameter toward the foot of its point, and returns the largest distance left.
fn project(control: &[Point], data: &mut [Datum]) -> f64 {
    use rayon::prelude::*;
    let knots = control.len();
    let settle = |datum: &mut Datum| {
        let mut distance = 0.0;
        for pass in 0..3 {
            let (first, values, slopes) = basis(datum.parameter, knots);
            let combine = |weights: [f64; SUPPORT]| {
                (0..SUPPORT).map(|j| control[(first + j) % knots] * weights[j]).sum::<Point>()
            };
            let (miss, velocity) = (datum.point - combine(values), combine(slopes));
            (distance, datum.tangent) = (length(miss), velocity / length(velocity));
            if pass < 2 {
                datum.parameter += (dot(miss, velocity) / velocity.norm_sqr())
                    .clamp(-0.5 / knots as f64, 0.5 / knots as f64);
            }
        }
        if distance.is_finite() { distance } else { f64::INFINITY }
    };
    data.par_iter_mut().with_min_len(512).map(settle).reduce(|| 0.0, f64::max)
}

fn least_squares(data: &[Datum], knots: usize, stiffness: f64) -> Vec<Point> {
    let size = 2 * knots;
    // The band, before wrapping round: entry (i, i + d) of the normal equations.
    let (mut band, mut right) = (vec![[0.0; BAND]; size + BAND], vec![0.0; size + BAND]);
    for datum in data {
        let (first, values, _) = basis(datum.parameter, knots);
        let (first, t) =
            (2 * (first % knots), if datum.tangent.is_finite() { datum.tangent } else { Point::ZERO });
        let metric = [[1.0, 0.0], [0.0, 1.0]];
        let metric: [[f64; 2]; 2] = [0, 1]
            .map(|a| [0, 1].map(|b| metric[a][b] - (1.0 - SLIDING) * [t.re, t.im][a] * [t.re, t.im][b]));
        let rows: [[f64; BAND]; 2] =
            metric.map(|metric| std::array::from_fn(|j| values[j / 2] * metric[j % 2]));
        for i in 0..BAND {
            band[first + i]
                .iter_mut()
                .zip(&rows[i % 2][i..])
                .for_each(|(entry, row)| *entry += values[i / 2] * row);
            right[first + i] += rows[0][i] * datum.point.re + rows[1][i] * datum.point.im;
        }
    }
    let weight = stiffness * (data.len() as f64 / knots as f64).min(1.0);
    for row in &mut band[..size] {
        (0..PENALTY.len()).for_each(|d| {
            row[2 * d] += weight * PENALTY.iter().zip(&PENALTY[d..]).map(|(a, b)| a * b).sum::<f64>()
        });
    }
    for i in 0..BAND {
        right[i] += right[size + i];
    }
    right.truncate(size);
    solve_cyclic(&band, &mut right);
    right.chunks(2).map(|xy| Point::new(xy[0], xy[1])).collect()
}

/// Cholesky on the skyline of a cyclic band: only the last rows are full.
fn solve_cyclic(band: &[[f64; BAND]], x: &mut [f64]) {
    let size = x.len();
    let start = |i: usize| if i + BAND >= size { 0 } else { i.saturating_sub(BAND) };
    let mut rows: Vec<Vec<f64>> = (0..size).map(|i| vec![0.0; i + 1 - start(i)]).collect();
    for (i, entries) in band.iter().enumerate() {
        for (d, entry) in entries.iter().enumerate() {
            let (a, b) = (i % size, (i + d) % size);
            rows[a.max(b)][a.min(b) - start(a.max(b))] += entry;
        }
    }
    for i in 0..size {
        for j in start(i)..=i {
            let from = start(i).max(start(j));
            let known: f64 = rows[i][from - start(i)..j - start(i)]
                .iter()
                .zip(&rows[j][from - start(j)..])
                .map(|(a, b)| a * b)
                .sum();
            let rest = rows[i][j - start(i)] - known;
            rows[i][j - start(i)] = if i == j { rest.sqrt() } else { rest / rows[j][j - start(j)] };
        }
        x[i] =
            (x[i] - (start(i)..i).map(|j| rows[i][j - start(i)] * x[j]).sum::<f64>()) / rows[i][i - start(i)];
    }
    for i in (0..size).rev() {
        x[i] /= rows[i][i - start(i)];
        for j in start(i)..i {
            x[j] -= rows[i][j - start(i)] * x[i];
        }
    }
}

/// A B-spline's transform is a power of sinc.
fn fourier_modes(control: Vec<Point>) -> Vec<Point> {
    let (knots, discrete) = (control.len(), spectral::modes(control));
    let count = 16 * knots;
    let mode = |k: usize| {
        let x = PI * k.min(count - k) as f64 / knots as f64;
        discrete[k % knots] * if k == 0 { 1.0 } else { (x.sin() / x).powi(SUPPORT as i32) }
    };
    (0..count).map(mode).collect()
}
