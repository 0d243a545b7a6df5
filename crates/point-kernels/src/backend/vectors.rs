//! Operations on long vectors.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use crate::simd::{V, dispatch, load, splat, store};
use crate::{Scalar, SimdLevel};

/// Σ conj(aᵢ) bᵢ.
pub fn conjugate_dot<T: Scalar>(a: &[T], b: &[T]) -> T {
    let whole = dispatch!(SimdLevel::default(), simd => dot::<_, T>(simd, bytemuck::cast_slice(a), bytemuck::cast_slice(b)));
    a[whole.1..]
        .iter()
        .zip(&b[whole.1..])
        .fold(T::from_complex(whole.0), |sum, (&a, &b)| sum + a.conjugate() * b)
}

/// y += factor · x.
pub fn add_multiple<T: Scalar>(y: &mut [T], factor: T, x: &[T]) {
    let done = dispatch!(SimdLevel::default(), simd => {
        axpy(simd, bytemuck::cast_slice_mut(y), factor, bytemuck::cast_slice(x))
    });
    y[done..].iter_mut().zip(&x[done..]).for_each(|(y, &x)| *y += factor * x);
}

#[inline(always)]
fn swap_parts<S: Simd>(_: S, value: V<S>) -> V<S> {
    value.slide_within_blocks::<1>(value)
}

#[inline(always)]
fn alternating<S: Simd>(simd: S, value: f64) -> V<S> {
    splat(simd, -value).zip_low(splat(simd, value))
}

/// The sum over whole pairs of vectors, and the number of scalars in it.
#[inline(always)]
fn dot<S: Simd, T: Scalar>(simd: S, a: &[f64], b: &[f64]) -> (Complex64, usize) {
    let step = 2 * V::<S>::LEN;
    let (mut straight, mut crossed) = ([splat(simd, 0.0); 2], [splat(simd, 0.0); 2]);
    for (a, b) in a.chunks_exact(step).zip(b.chunks_exact(step)) {
        for half in 0..2 {
            let (a, b) = (load(simd, a, half * V::<S>::LEN), load(simd, b, half * V::<S>::LEN));
            straight[half] = a.mul_add(b, straight[half]);
            if T::IS_COMPLEX {
                crossed[half] = swap_parts(simd, a).mul_add(b, crossed[half]);
            }
        }
    }
    let im =
        if T::IS_COMPLEX { ((crossed[0] + crossed[1]) * alternating(simd, 1.0)).reduce_sum() } else { 0.0 };
    (Complex64::new((straight[0] + straight[1]).reduce_sum(), im), a.len() / step * step * 8 / size_of::<T>())
}

#[inline(always)]
fn axpy<S: Simd, T: Scalar>(simd: S, y: &mut [f64], factor: T, x: &[f64]) -> usize {
    let (step, factor) = (V::<S>::LEN, factor.to_complex());
    let imaginary = alternating(simd, factor.im);
    for (y, x) in y.chunks_exact_mut(step).zip(x.chunks_exact(step)) {
        let x = load(simd, x, 0);
        let sum = x.mul_add(factor.re, load(simd, y, 0));
        store(simd, if T::IS_COMPLEX { swap_parts(simd, x).mul_add(imaginary, sum) } else { sum }, y, 0);
    }
    y.len() / step * step * 8 / size_of::<T>()
}

/// Runs an `#[inline(always)]` closure with the best instruction set, for loops that the compiler vectorizes.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    dispatch!(SimdLevel::default(), _simd => work())
}
