use curves::SpaceNodes;
use ndarray::{Array1, Array2, ArrayRef1};
use point_kernels::backend::{check_finite, default_memory_limit};
use rayon::prelude::*;

use crate::dense::zero_matrix;
use crate::operator::check_indices;
use crate::{Error, Quadrature, SparseMatrix};

/// The log potential ∮ −log|x − y| σ(y) ds on a closed curve in ℝᴰ, by the zeta rule. It has no factor 1/2π.
///
/// ```
/// use layer_potentials::{SpaceOperator, curves::SpaceNodes, ndarray::Array1};
///
/// let tilted = SpaceNodes::from_fn(std::f64::consts::TAU, 40, |t| [t.cos(), 0.6 * t.sin(), 0.8 * t.sin()])?;
/// assert!(SpaceOperator::new(&tilted, 16)?.apply(&Array1::ones(40))?[0].abs() < 1e-13);
/// # Ok::<(), layer_potentials::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SpaceOperator<const D: usize> {
    nodes: SpaceNodes<D>,
    correction: SparseMatrix<f64>,
}

impl<const D: usize> SpaceOperator<D> {
    /// With the zeta rule of this order.
    pub fn new(nodes: &SpaceNodes<D>, order: usize) -> Result<Self, Error> {
        let (weights, n) = (nodes.weights(), nodes.weights().len());
        Quadrature::Zeta { order }.check(n)?;
        let rule = zeta_weights::log_weights(order)?;
        let correction = SparseMatrix::from_rows((n, n), |i, entries| {
            entries.push((i, -weights[i] * weights[i].ln()));
            entries.extend(
                rule.iter()
                    .enumerate()
                    .flat_map(|(d, w)| [(i + d) % n, (i + n - d) % n].map(|j| (j, w * weights[j]))),
            );
        });
        Ok(Self { nodes: nodes.clone(), correction })
    }

    fn plain(&self, i: usize, j: usize) -> f64 {
        let (x, y) = (self.nodes.points()[i], self.nodes.points()[j]);
        let square: f64 = (0..D).map(|k| (x[k] - y[k]).powi(2)).sum();
        if i == j { 0.0 } else { -0.5 * square.ln() * self.nodes.weights()[j] }
    }

    /// The dense matrix.
    pub fn matrix(&self) -> Result<Array2<f64>, Error> {
        let all = Vec::from_iter(0..self.correction.shape().0);
        self.block(&all, &all)
    }

    /// The entries in the listed rows and columns.
    pub fn block(&self, rows: &[usize], columns: &[usize]) -> Result<Array2<f64>, Error> {
        check_indices([rows, columns], self.correction.shape())?;
        let mut block = zero_matrix((rows.len(), columns.len()), default_memory_limit())?;
        Vec::from_iter(block.rows_mut()).into_par_iter().zip(rows).try_for_each(|(mut entries, &i)| {
            for (entry, &j) in entries.iter_mut().zip(columns) {
                *entry = self.plain(i, j)
                    + self.correction.row(i).find(|entry| entry.0 == j).map_or(0.0, |entry| entry.1);
            }
            finite(i, entries.sum()).map(drop)
        })?;
        Ok(block)
    }

    /// The product with a density, without storing the matrix.
    pub fn apply(&self, density: &ArrayRef1<f64>) -> Result<Array1<f64>, Error> {
        let corrections = self.correction.apply(density)?;
        check_finite("density value", &density.to_vec(), 1)?;
        let row = |i: usize| {
            finite(
                i,
                corrections[i]
                    + density.iter().enumerate().map(|(j, value)| self.plain(i, j) * value).sum::<f64>(),
            )
        };
        (0..density.len()).into_par_iter().map(row).collect::<Result<Vec<_>, _>>().map(Array1::from)
    }

    /// The operator minus its plain sum.
    pub fn correction(&self) -> &SparseMatrix<f64> {
        &self.correction
    }
}

/// A curve that meets itself at two nodes has an infinite entry.
fn finite(node: usize, sum: f64) -> Result<f64, Error> {
    if sum.is_finite() {
        Ok(sum)
    } else {
        Err(curves::Error::OutOfRange {
            what: "a node that the curve passes twice",
            value: node as f64,
            allowed: "a simple curve",
        }
        .into())
    }
}
