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

/// Subtracts from each packed column its component along `unit`, which fills whole vectors at every level.
pub fn project_out<T: Scalar>(unit: &[T], columns: &mut [T], components: &mut [T]) {
    let unit: &[f64] = bytemuck::cast_slice(unit);
    assert!(unit.len().is_multiple_of(super::LANES));
    let (fours, ones) = components.as_chunks_mut::<4>();
    let (first, last) = bytemuck::cast_slice_mut(columns).split_at_mut(4 * fours.len() * unit.len());
    dispatch!(SimdLevel::default(), simd => {
        for (components, columns) in fours.iter_mut().zip(first.chunks_exact_mut(4 * unit.len())) {
            *components = project(simd, unit, columns);
        }
        for (component, column) in ones.iter_mut().zip(last.chunks_exact_mut(unit.len())) {
            [*component] = project(simd, unit, column);
        }
    });
}

/// `K` columns share each load of `unit`.
#[inline(always)]
fn project<S: Simd, T: Scalar, const K: usize>(simd: S, unit: &[f64], columns: &mut [f64]) -> [T; K] {
    let (lanes, mut columns) = (V::<S>::LEN, columns.chunks_exact_mut(unit.len()));
    let columns: [&mut [f64]; K] =
        std::array::from_fn(|_| &mut columns.next().expect("K columns")[..unit.len()]);
    let mut sums = [[splat(simd, 0.0); 2]; K];
    for step in 0..unit.len() / lanes {
        let u = load(simd, unit, step * lanes);
        for k in 0..K {
            let y = load(simd, columns[k], step * lanes);
            sums[k][0] = u.mul_add(y, sums[k][0]);
            if T::IS_COMPLEX {
                sums[k][1] = swap_parts(simd, u).mul_add(y, sums[k][1]);
            }
        }
    }
    let mut components = [T::zero(); K];
    for k in 0..K {
        let im = if T::IS_COMPLEX { (sums[k][1] * alternating(simd, 1.0)).reduce_sum() } else { 0.0 };
        let component = Complex64::new(sums[k][0].reduce_sum(), im);
        components[k] = T::from_complex(component);
        sums[k] = [splat(simd, -component.re), alternating(simd, -component.im)];
    }
    for step in 0..unit.len() / lanes {
        let u = load(simd, unit, step * lanes);
        for k in 0..K {
            let y = u.mul_add(sums[k][0], load(simd, columns[k], step * lanes));
            let y = if T::IS_COMPLEX { swap_parts(simd, u).mul_add(sums[k][1], y) } else { y };
            store(simd, y, columns[k], step * lanes);
        }
    }
    components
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
