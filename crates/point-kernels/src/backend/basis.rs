//! Regular solutions about a centre, at a batch of points: the bases of multipole and local expansions.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::{Batch, LANES};
use crate::SimdLevel;
use crate::kernels::geometry::load_site;
use crate::simd::{V, Z, dispatch, splat, splat_z, store};

/// With w = (point − centre)/size: Re(wⁿ) fₙ and Im(wⁿ) fₙ for n < orders, where
/// fₙ = n! Jₙ(z)/(z/2)ⁿ at z = κ·size·|w|. For κ = 0, fₙ = 1.
#[derive(Debug, Default)]
pub struct Basis {
    /// A column of `stride` points for each function: 2n and 2n + 1, then their imaginary parts if κ² is complex.
    pub values: Vec<f64>,
    pub stride: usize,
    pub functions: usize,
}

impl Basis {
    /// `square` is (κ·size)², and `orders` is at least κ·size/2.
    pub fn evaluate(
        &mut self,
        points: Batch<'_>,
        centre: [f64; 2],
        size: f64,
        square: Complex64,
        orders: usize,
    ) {
        self.stride = points.len.next_multiple_of(LANES);
        self.functions = if square.im == 0.0 { 2 * orders } else { 4 * orders };
        self.values.resize(self.values.len().max(self.stride * self.functions), 0.0);
        dispatch!(SimdLevel::default(), simd => self.fill(simd, points, centre, size, square, orders));
    }

    #[inline(always)]
    fn fill<S: Simd>(
        &mut self,
        simd: S,
        points: Batch<'_>,
        centre: [f64; 2],
        size: f64,
        square: Complex64,
        orders: usize,
    ) {
        let (stride, values) = (self.stride, &mut self.values[..]);
        let imaginary = 2 * orders * stride;
        // Terms of the series for fₙ at n = orders; in a box, |w|² ≤ ½.
        let (mut terms, mut bound) = (0, 1.0);
        while bound > 1e-17 && square != Complex64::ZERO {
            terms += 1;
            bound *= square.l1_norm() / (8 * terms * (orders + terms)) as f64;
        }
        for at in (0..points.len).step_by(V::<S>::LEN) {
            let site = load_site(simd, points, at);
            let w =
                (site.high - splat_z(simd, Complex64::new(centre[0], centre[1])) + site.low) * (1.0 / size);
            let one = splat_z(simd, Complex64::ONE);
            let mut power = one;
            for n in 0..orders {
                store(simd, power.re, values, 2 * n * stride + at);
                store(simd, power.im, values, (2 * n + 1) * stride + at);
                power = power * w;
            }
            if terms == 0 {
                continue;
            }
            let x = splat_z(simd, -square / 4.0).scale(w.dot(w));
            let (mut f, mut above) = (one, one);
            for m in (1..=terms).rev() {
                f = one + x * (1.0 / (m * (orders + m)) as f64) * f;
                above = one + x * (1.0 / (m * (orders + m + 1)) as f64) * above;
            }
            // fₙ = fₙ₊₁ − z² fₙ₊₂ / 4(n+1)(n+2) is stable downwards.
            for n in (0..orders).rev() {
                let factor = 1.0 / ((n + 1) * (n + 2)) as f64;
                let next = if square.im == 0.0 {
                    Z { re: (x.re * factor).mul_add(above.re, f.re), im: splat(simd, 0.0) }
                } else {
                    f + x * factor * above
                };
                (above, f) = (f, next);
                for slot in [2 * n * stride + at, (2 * n + 1) * stride + at] {
                    let power = crate::simd::load(simd, values, slot);
                    store(simd, power * f.re, values, slot);
                    if square.im != 0.0 {
                        store(simd, power * f.im, values, imaginary + slot);
                    }
                }
            }
        }
    }
}
