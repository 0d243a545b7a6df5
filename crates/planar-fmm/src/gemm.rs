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
    let conjugations = [left, right].map(|factor| factor.conjugation);
    if T::IS_COMPLEX {
        let result = MatMut::from_column_major_slice_mut(bytemuck::cast_slice_mut(result), rows, columns);
        complex_product(result, mode, sign, [left.view(), right.view()], conjugations, threads);
    } else {
        let result = MatMut::from_column_major_slice_mut(bytemuck::cast_slice_mut(result), rows, columns);
        real_product(result, mode, sign, [left.view(), right.view()], conjugations, threads);
    }
}

/// Functions that are not generic, so that crates which use ours do not compile `faer` again.
macro_rules! product {
    ($name:ident, $scalar:ty) => {
        #[inline(never)]
        fn $name(
            result: MatMut<'_, $scalar>,
            mode: Accum,
            sign: f64,
            [left, right]: [MatRef<'_, $scalar>; 2],
            conjugations: [Conj; 2],
            threads: Par,
        ) {
            matmul_with_conj(
                result,
                mode,
                left,
                conjugations[0],
                right,
                conjugations[1],
                sign.into(),
                threads,
            );
        }
    };
}
product!(real_product, f64);
product!(complex_product, Complex64);
