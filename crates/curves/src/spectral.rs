//! Periodic samples and their Fourier modes. Shared with the other Zetabie crates; not a stable API.
#![allow(missing_docs)]

use std::cell::RefCell;
use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::{FftDirection, FftPlanner};

#[inline(never)]
fn transform(values: &mut [Complex64], direction: FftDirection) {
    thread_local!(static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new()));
    // The planner keeps its plans for good, so only small ones go into it.
    let plan = match values.len() {
        0..=4096 => PLANNER.with_borrow_mut(|planner| planner.plan_fft(values.len(), direction)),
        length => FftPlanner::new().plan_fft(length, direction),
    };
    plan.process(values);
}

/// The cₖ of Σ cₖ exp(ikt), in the order 0, 1, …, −1.
pub fn modes(mut samples: Vec<Complex64>) -> Vec<Complex64> {
    transform(&mut samples, FftDirection::Forward);
    let scale = 1.0 / samples.len() as f64;
    samples.iter_mut().for_each(|mode| *mode *= scale);
    samples
}

/// The inverse of [`modes`].
pub fn samples(mut modes: Vec<Complex64>) -> Vec<Complex64> {
    transform(&mut modes, FftDirection::Inverse);
    modes
}

/// Each frequency with its mode. The highest mode of an even count is shared between ±n/2.
pub fn frequencies(modes: &[Complex64]) -> impl Iterator<Item = (isize, Complex64)> + Clone {
    let n = modes.len() as isize;
    (-(n / 2)..=n / 2)
        .map(move |k| (k, modes[k.rem_euclid(n) as usize] * if 2 * k.abs() == n { 0.5 } else { 1.0 }))
}

/// The trigonometric interpolant at t = 2π(j + `phase`)/`count`. A smaller count drops the high modes.
pub fn resample(values: Vec<Complex64>, count: usize, phase: f64) -> Vec<Complex64> {
    let mut result = vec![Complex64::ZERO; count];
    for (k, mode) in frequencies(&modes(values)).filter(|(k, _)| 2 * k.unsigned_abs() <= count) {
        let turn =
            if phase == 0.0 { Complex64::ONE } else { Complex64::cis(TAU * phase * k as f64 / count as f64) };
        result[k.rem_euclid(count as isize) as usize] += mode * turn;
    }
    samples(result)
}

/// The barycentric weights of `count` equispaced points, up to a factor.
pub fn equispaced_weights(count: usize) -> Vec<f64> {
    let step = |weight: &mut f64, j: usize| {
        Some(std::mem::replace(weight, *weight * -((count - 1 - j) as f64) / (j + 1) as f64))
    };
    (0..count).scan(1.0, step).collect()
}

/// The Lagrange basis of the points 0, 1, … at `x`, from their [`equispaced_weights`].
pub fn lagrange_basis(weights: &[f64], x: f64, basis: &mut [f64]) {
    if x.fract() == 0.0 {
        basis.iter_mut().enumerate().for_each(|(j, value)| *value = f64::from(j as f64 == x));
        return;
    }
    basis
        .iter_mut()
        .zip(weights)
        .enumerate()
        .for_each(|(j, (value, weight))| *value = weight / (x - j as f64));
    let scale = 1.0 / basis.iter().sum::<f64>();
    basis.iter_mut().for_each(|value| *value *= scale);
}

/// The Gauss–Legendre nodes and weights on [0, 1].
pub fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let n = count as f64;
    let rule = |i: usize| {
        let (mut x, mut slope) = ((std::f64::consts::PI * (i as f64 + 0.75) / (n + 0.5)).cos(), 1.0);
        for _ in 0..6 {
            let step =
                |(before, p): (f64, f64), k: f64| (p, ((2.0 * k + 1.0) * x * p - k * before) / (k + 1.0));
            let (before, p) = (1..count).map(|k| k as f64).fold((1.0, x), step);
            slope = n * (x * p - before) / (x * x - 1.0);
            x -= p / slope;
        }
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..count).map(rule).collect()
}
