//! LU factors and singular values, from LAPACK. The same interface as `factors`.

use bytemuck::{cast_slice_mut, cast_vec};
use ndarray::{Array2, ArrayViewMut1, OwnedRepr, ShapeBuilder};
use ndarray_linalg::{FactorizeInto, LUFactorized, Lapack, SVDInto, Solve};
use num_complex::Complex64;
use point_kernels::Scalar;

// SAFETY: the block declares nothing. It links the library directly, which spares users a build script.
#[allow(unsafe_code)]
#[link(name = "openblas")]
unsafe extern "C" {}

#[derive(Clone)]
enum Kind {
    Real(LUFactorized<OwnedRepr<f64>>),
    Complex(LUFactorized<OwnedRepr<Complex64>>),
    Singular,
}

#[derive(Clone)]
pub(super) struct Factors<T> {
    kind: Kind,
    size: usize,
    scalar: std::marker::PhantomData<T>,
}

/// OpenBLAS's threaded LU puts half a megabyte on the stack at each level of its recursion. That overruns a Rust
/// thread's 2 MB, and jumps its guard page.
fn with_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(32 << 20).spawn_scoped(scope, work);
        thread
            .expect("the system starts a thread")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn square<T: Scalar, U: Scalar>(entries: Vec<T>, size: usize) -> Array2<U> {
    Array2::from_shape_vec((size, size).f(), cast_vec(entries)).expect("a square matrix")
}

impl<T: Scalar> Factors<T> {
    pub fn new(entries: Vec<T>, size: usize) -> Self {
        let kind = with_large_stack(|| {
            if T::IS_COMPLEX {
                square::<T, Complex64>(entries, size).factorize_into().map(Kind::Complex)
            } else {
                square::<T, f64>(entries, size).factorize_into().map(Kind::Real)
            }
        });
        Self { kind: kind.unwrap_or(Kind::Singular), size, scalar: std::marker::PhantomData }
    }

    pub fn solve(&self, columns: &mut [T], transposed: bool) {
        fn run<U: Lapack>(factors: &LUFactorized<OwnedRepr<U>>, column: &mut [U], transposed: bool) -> bool {
            let column = &mut ArrayViewMut1::from(column);
            if transposed {
                factors.solve_t_inplace(column).is_ok()
            } else {
                factors.solve_inplace(column).is_ok()
            }
        }
        for column in columns.chunks_exact_mut(self.size) {
            let is_solved = match &self.kind {
                Kind::Real(factors) => run(factors, cast_slice_mut(column), transposed),
                Kind::Complex(factors) => run(factors, cast_slice_mut(column), transposed),
                Kind::Singular => false,
            };
            if !is_solved {
                column.fill(f64::NAN.into());
            }
        }
    }
}

pub(super) fn singular_values<T: Scalar>(entries: Vec<T>, size: usize) -> Option<Vec<f64>> {
    with_large_stack(|| {
        let values = if T::IS_COMPLEX {
            square::<T, Complex64>(entries, size).svd_into(false, false).ok()?.1
        } else {
            square::<T, f64>(entries, size).svd_into(false, false).ok()?.1
        };
        Some(values.to_vec())
    })
}
