//! log, exp and exp(ix), to about one unit in the last place.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, LOG2_E};

use fearless_simd::prelude::*;

use super::generated::{COS, EXP, HALF_PI, LN_2, LOG, SIN};
use crate::simd::{V, Z, splat};

/// Adding 1.5·2⁵² rounds to an integer, which the low bits then hold.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, coefficients: &[f64; N], x: V<S>) -> V<S> {
    let mut sum = splat(simd, coefficients[N - 1]);
    for k in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[k]);
    }
    sum
}

/// The logarithm of a positive normal number 2ᵏ m, √½ ≤ m < √2.
#[inline(always)]
pub(crate) fn log<S: Simd>(_: S, x: V<S>) -> V<S> {
    const TWO_52: f64 = (1u64 << 52) as f64;
    let shifted = x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = V::<S>::from_bits((shifted >> 52u32) | TWO_52.to_bits()) - (TWO_52 + 1023.0);
    let m = V::<S>::from_bits((shifted & ((1u64 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let s = (m - 1.0) / (m + 1.0);
    // Estrin's scheme halves the chain of dependent operations.
    let ([c0, c1, c2, c3, c4, c5, c6, c7], t) = (LOG, s * s);
    let (low, high, t2) = (t.mul_add(c2, c1), t.mul_add(c6, c5), t * t);
    let tail = t2.mul_add(c7, high).mul_add(t2 * t2, t.mul_add(c4, c3).mul_add(t2, low));
    (s * t).mul_add(tail, s.mul_add(c0, k * std::f64::consts::LN_2))
}

/// The exponential, for x ≤ 709. Below −708 it is zero.
#[inline(always)]
pub(crate) fn exp<S: Simd>(simd: S, x: V<S>) -> V<S> {
    let rounded = x.mul_add(LOG2_E, ROUNDER + 1023.0);
    let k = rounded - (ROUNDER + 1023.0);
    let reduced = k.mul_add(-LN_2[1], k.mul_add(-LN_2[0], x));
    let value = polynomial(simd, &EXP, reduced) * V::<S>::from_bits(rounded.to_bits() << 52u32);
    x.simd_lt(-708.0).select(splat(simd, 0.0), value)
}

/// cos x + i sin x. Past |x| = 10⁶ the error is that of rounding x; past 10¹⁵ only the size is right.
#[inline(always)]
pub(crate) fn cis<S: Simd>(simd: S, x: V<S>) -> Z<V<S>> {
    let rounded = x.mul_add(FRAC_2_PI, ROUNDER);
    let (k, quadrant) = (rounded - ROUNDER, rounded.to_bits());
    let reduced =
        k.mul_add(-HALF_PI[2], k.mul_add(-HALF_PI[1], k.mul_add(-HALF_PI[0], x))).max(-1.0).min(1.0);
    let square = reduced * reduced;
    let sin = (reduced * polynomial(simd, &SIN, square)).to_bits();
    let cos = polynomial(simd, &COS, square).to_bits();
    // Odd quadrants swap the two; bit 1 of the quadrant gives the signs.
    let swap = (sin ^ cos) & !((quadrant & 1u64) - 1u64);
    Z {
        re: V::<S>::from_bits(cos ^ swap ^ (((quadrant + 1u64) & 2u64) << 62u32)),
        im: V::<S>::from_bits(sin ^ swap ^ ((quadrant & 2u64) << 62u32)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SimdLevel;
    use crate::simd::dispatch;

    #[test]
    fn every_level_agrees_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(2);
        for level in SimdLevel::available() {
            for _ in 0..20_000 {
                let x = (2.0 * random.f64() - 1.0) * 10f64.powf(6.0 * random.f64() - 3.2);
                let (logarithm, exponential, [cos, sin]) = dispatch!(level, simd => {
                    let turn = cis(simd, splat(simd, 1e3 * x));
                    (log(simd, splat(simd, x.exp()))[0], exp(simd, splat(simd, x))[0], [turn.re[0], turn.im[0]])
                });
                assert!((logarithm / x.exp().ln() - 1.0).abs() < 5e-16, "log at {x}");
                assert!((exponential / x.exp() - 1.0).abs() < 4e-16, "exp at {x}");
                assert!(
                    (cos - (1e3 * x).cos()).abs().max((sin - (1e3 * x).sin()).abs()) < 3e-16,
                    "cis at {x}"
                );
            }
        }
    }
}
