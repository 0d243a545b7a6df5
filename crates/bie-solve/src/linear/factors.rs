//! LU factors and singular values, from `faer`.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::{factor, solve};
use faer::linalg::svd::{ComputeSvdVectors, svd, svd_scratch};
use faer::perm::PermRef;
use faer::traits::ComplexField;
use faer::{MatMut, MatRef, Par};
use num_complex::Complex64;
use point_kernels::Scalar;

/// Threads pay for themselves from this many rows.
const THREADED_SIZE: usize = 200;

fn threads(size: usize) -> Par {
    if size < THREADED_SIZE { Par::Seq } else { Par::rayon(0) }
}

/// The factors of a matrix that is stored by columns, in its own storage.
#[derive(Debug, Clone)]
pub(super) struct Factors<T> {
    entries: Vec<T>,
    /// The row permutation and its inverse.
    order: [Vec<usize>; 2],
}

impl<T: Scalar> Factors<T> {
    /// A zero pivot goes unnoticed here, and shows as solutions that are not finite.
    pub fn new(mut entries: Vec<T>, size: usize) -> Self {
        fn run<U: Scalar + ComplexField>(entries: &mut [U], [forward, inverse]: &mut [Vec<usize>; 2]) {
            let (n, options) = (forward.len(), Default::default());
            let mut scratch =
                MemBuffer::new(factor::lu_in_place_scratch::<usize, U>(n, n, threads(n), options));
            let matrix = MatMut::from_column_major_slice_mut(entries, n, n);
            factor::lu_in_place(matrix, forward, inverse, threads(n), MemStack::new(&mut scratch), options);
        }
        let mut order = [vec![0; size], vec![0; size]];
        if T::IS_COMPLEX {
            run::<Complex64>(bytemuck::cast_slice_mut(&mut entries), &mut order);
        } else {
            run::<f64>(bytemuck::cast_slice_mut(&mut entries), &mut order);
        }
        Self { entries, order }
    }

    /// Overwrites packed columns with the solutions, of the transposed system if asked.
    pub fn solve(&self, columns: &mut [T], transposed: bool) {
        fn run<U: Scalar + ComplexField>(
            entries: &[U],
            order: &[Vec<usize>; 2],
            columns: &mut [U],
            transposed: bool,
        ) {
            let (n, count) = (order[0].len(), columns.len() / order[0].len().max(1));
            let (lu, par) = (MatRef::from_column_major_slice(entries, n, n), threads(n.min(count * 32)));
            let order = PermRef::new_checked(&order[0], &order[1], n);
            let mut scratch = MemBuffer::new(solve::solve_in_place_scratch::<usize, U>(n, count, par));
            let (columns, stack) =
                (MatMut::from_column_major_slice_mut(columns, n, count), MemStack::new(&mut scratch));
            if transposed {
                solve::solve_transpose_in_place(lu, lu, order, columns, par, stack);
            } else {
                solve::solve_in_place(lu, lu, order, columns, par, stack);
            }
        }
        use bytemuck::{cast_slice, cast_slice_mut};
        if T::IS_COMPLEX {
            run::<Complex64>(cast_slice(&self.entries), &self.order, cast_slice_mut(columns), transposed);
        } else {
            run::<f64>(cast_slice(&self.entries), &self.order, cast_slice_mut(columns), transposed);
        }
    }
}

/// The inverse of a small matrix.
pub(super) fn inverse<T: Scalar>(entries: Vec<T>, size: usize) -> Vec<T> {
    let mut columns = vec![T::zero(); size * size];
    columns.iter_mut().step_by(size + 1).for_each(|entry| *entry = T::one());
    Factors::new(entries, size).solve(&mut columns, false);
    columns
}

/// In any order. `None` if their iteration fails.
#[cfg_attr(feature = "lapack", allow(dead_code))]
pub(super) fn singular_values<T: Scalar>(entries: Vec<T>, size: usize) -> Option<Vec<f64>> {
    fn run<U: Scalar + ComplexField>(entries: &[U], n: usize) -> Option<Vec<f64>> {
        let (mut values, none, par) = (faer::diag::Diag::<U>::zeros(n), ComputeSvdVectors::No, threads(n));
        let mut scratch = MemBuffer::new(svd_scratch::<U>(n, n, none, none, par, Default::default()));
        let (matrix, stack) = (MatRef::from_column_major_slice(entries, n, n), MemStack::new(&mut scratch));
        svd(matrix, values.as_mut(), None, None, par, stack, Default::default()).ok()?;
        Some(values.column_vector().iter().map(|value| value.modulus()).collect())
    }
    if T::IS_COMPLEX {
        run::<Complex64>(bytemuck::cast_slice(&entries), size)
    } else {
        run::<f64>(bytemuck::cast_slice(&entries), size)
    }
}
