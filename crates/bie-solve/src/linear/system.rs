use layer_potentials::FastOperator;
use layer_potentials::coupled::Coupled;
use ndarray::{Array1, Array2, ArrayRef1, ArrayView1, s};
use planar_fmm::Planner;
use point_kernels::Scalar;
use point_kernels::backend::{add_multiple, check_finite, check_length};

use super::dense::check_svd_size;
use super::operator::times_columns;
use super::{LinearOperator, condition_number, norm};
use crate::Error;

/// One more unknown and one more equation, each scaled to unit length.
#[derive(Debug, Clone)]
pub(crate) struct Border<T> {
    pub column: Vec<T>,
    pub row: Vec<T>,
    /// The lengths of the column and the row before scaling.
    pub lengths: [f64; 2],
}

impl<T: Scalar> Border<T> {
    pub fn new(column: Vec<T>, row: Vec<T>) -> Self {
        let lengths = [norm(&column), norm(&row)];
        let scaled = |values: Vec<T>, length: f64| values.into_iter().map(|value| value / length).collect();
        Self { column: scaled(column, lengths[0]), row: scaled(row, lengths[1]), lengths }
    }
}

/// A problem's Nyström matrix, from [`Problem::system`](crate::Problem::system): the densities of each curve in
/// turn, then up to two constants with their constraint rows. Only its sparse part is stored.
#[derive(Debug)]
pub struct System<T> {
    pub(crate) coupled: Coupled<T>,
    pub(crate) borders: Vec<Border<T>>,
    pub(crate) memory_limit: usize,
    /// A bound on the bytes that a solve holds beside its matrix, factors or Krylov basis.
    pub(crate) overhead: usize,
}

impl<T: Scalar> System<T> {
    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.coupled.size() + self.borders.len()
    }

    /// The dense matrix. It is refused if it passes the problem's memory limit.
    pub fn matrix(&self) -> Result<Array2<T>, Error> {
        let (mut matrix, n) =
            (self.coupled.matrix(self.borders.len(), self.memory_limit)?, self.coupled.size());
        for (index, border) in (n..).zip(&self.borders) {
            matrix.slice_mut(s![..n, index]).assign(&ArrayView1::from(&border.column));
            matrix.slice_mut(s![index, ..n]).assign(&ArrayView1::from(&border.row));
        }
        Ok(matrix)
    }

    /// The 2-norm condition number, for at most 6000 unknowns.
    pub fn condition_number(&self) -> Result<f64, Error> {
        self.check_svd_size()?;
        condition_number(&self.matrix()?)
    }

    pub(crate) fn check_svd_size(&self) -> Result<(), Error> {
        check_svd_size(self.size())
    }

    /// The matrix as an operator with products by the FMM.
    pub fn with_fmm(&self, planner: Planner) -> Result<FastSystem<T>, Error> {
        Ok(FastSystem { operator: self.coupled.with_fmm(planner)?, borders: self.borders.clone() })
    }

    pub(crate) fn fast_product(&self, tolerance: f64) -> Result<Product<T>, Error> {
        Ok(Product::Fast(self.with_fmm(Planner::new().tolerance(tolerance).memory_limit(self.memory_limit))?))
    }

    /// Whether the rule is a plain sum plus a sparse correction.
    pub(crate) fn is_local(&self) -> bool {
        self.coupled.correction().is_ok()
    }
}

/// A [`System`] whose products take linear time. Use it as a [`LinearOperator`].
#[derive(Debug)]
pub struct FastSystem<T: Scalar> {
    operator: FastOperator<T>,
    borders: Vec<Border<T>>,
}

impl<T: Scalar> LinearOperator<T> for FastSystem<T> {
    fn apply(&self, vector: &ArrayRef1<T>) -> Result<Array1<T>, Error> {
        let n = self.operator.shape().0;
        check_length("values in the vector", n + self.borders.len(), vector.len())?;
        let (vector, mut result) = (vector.as_standard_layout(), vec![T::zero(); vector.len()]);
        let vector = vector.as_slice().expect("a standard layout");
        check_finite("vector entry", vector, 1)?;
        self.operator.add_product(&vector[..n], &mut result[..n])?;
        for (index, border) in (n..).zip(&self.borders) {
            add_multiple(&mut result[..n], vector[index], &border.column);
            // Sums of sums keep the rounding of a million terms small.
            let part = |(row, values): (&[T], &[T])| row.iter().zip(values).map(|(&a, &b)| a * b).sum::<T>();
            result[index] = border.row.chunks(512).zip(vector.chunks(512)).map(part).sum();
        }
        Ok(result.into())
    }
}

/// A system, ready for products.
#[derive(Debug)]
pub(crate) enum Product<T: Scalar> {
    Dense(Array2<T>),
    Fast(FastSystem<T>),
}

impl<T: Scalar> Product<T> {
    /// Each right-hand side minus the product with its solution.
    pub fn remainders(&self, rights: &[Vec<T>], solutions: &[Vec<T>]) -> Result<Vec<Vec<T>>, Error> {
        let subtract =
            |right: &Vec<T>, product: &[T]| right.iter().zip(product).map(|(&b, &ax)| b - ax).collect();
        match self {
            Self::Dense(matrix) => {
                let entries = matrix.as_slice().expect("a standard layout");
                let products = times_columns(entries, matrix.ncols(), &solutions.concat());
                Ok(rights
                    .iter()
                    .zip(products.chunks_exact(matrix.nrows()))
                    .map(|(b, ax)| subtract(b, ax))
                    .collect())
            }
            Self::Fast(fast) => rights
                .iter()
                .zip(solutions)
                .map(|(right, x)| Ok(subtract(right, &fast.apply(&ArrayView1::from(x))?.to_vec())))
                .collect(),
        }
    }

    pub fn operator(&self) -> &dyn LinearOperator<T> {
        match self {
            Self::Dense(matrix) => matrix,
            Self::Fast(fast) => fast,
        }
    }
}
