//! Matrix products for either scalar type. Shared with the other Zetabie crates; not a stable API.
#![allow(missing_docs)]

use faer::linalg::matmul::matmul_with_conj;
use faer::{Accum, Conj, MatMut, MatRef, Par};
use num_complex::Complex64;
use point_kernels::Scalar;

/// A matrix stored by columns, `stride` apart, or the transpose of one.
#[derive(Clone, Copy)]
pub struct Factor<'a, T> {
    values: &'a [T],
    shape: [usize; 2],
    stride: usize,
    is_transposed: bool,
    conjugation: Conj,
}

impl<'a, T: Scalar> Factor<'a, T> {
    pub fn new(values: &'a [T], shape: [usize; 2], stride: usize) -> Self {
        Self { values, shape, stride, is_transposed: false, conjugation: Conj::No }
    }

    pub fn transposed(self) -> Self {
        Self { is_transposed: !self.is_transposed, ..self }
    }

    pub fn adjoint(self) -> Self {
        Self { conjugation: Conj::Yes, ..self.transposed() }
    }

    fn view<U: Scalar>(self) -> MatRef<'a, U> {
        let [rows, columns] = self.shape;
        let view = MatRef::from_column_major_slice_with_stride(
            bytemuck::cast_slice(self.values),
            rows,
            columns,
            self.stride,
        );
        if self.is_transposed { view.transpose() } else { view }
    }
}

/// `result` = `left` · `right`, with packed columns, on this thread.
pub fn multiply<T: Scalar>(result: &mut [T], left: Factor<'_, T>, right: Factor<'_, T>) {
    product(result, Accum::Replace, 1.0, left, right, Par::Seq);
}

/// `result` += `sign` · `left` · `right`, likewise.
pub fn add_product<T: Scalar>(result: &mut [T], sign: f64, left: Factor<'_, T>, right: Factor<'_, T>) {
    product(result, Accum::Add, sign, left, right, Par::Seq);
}

/// `result` = `left` · `right`, on all threads.
pub fn multiply_threaded<T: Scalar>(result: &mut [T], left: Factor<'_, T>, right: Factor<'_, T>) {
    product(result, Accum::Replace, 1.0, left, right, Par::rayon(0));
}

fn product<T: Scalar>(
    result: &mut [T],
    mode: Accum,
    sign: f64,
    left: Factor<'_, T>,
    right: Factor<'_, T>,
    threads: Par,
) {
    let (rows, columns) =
        (left.shape[usize::from(left.is_transposed)], right.shape[usize::from(!right.is_transposed)]);
    let result = &mut result[..rows * columns];
    if result.is_empty() || left.shape.contains(&0) {
        return result.iter_mut().filter(|_| mode == Accum::Replace).for_each(|entry| *entry = T::zero());
    }
    if T::IS_COMPLEX {
        let result =
            MatMut::<Complex64>::from_column_major_slice_mut(bytemuck::cast_slice_mut(result), rows, columns);
        matmul_with_conj(
            result,
            mode,
            left.view::<Complex64>(),
            left.conjugation,
            right.view::<Complex64>(),
            right.conjugation,
            sign.into(),
            threads,
        );
    } else {
        let result =
            MatMut::<f64>::from_column_major_slice_mut(bytemuck::cast_slice_mut(result), rows, columns);
        matmul_with_conj(
            result,
            mode,
            left.view::<f64>(),
            Conj::No,
            right.view::<f64>(),
            Conj::No,
            sign,
            threads,
        );
    }
}
