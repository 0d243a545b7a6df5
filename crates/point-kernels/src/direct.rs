//! Checked, threaded matrices and sums.

use ndarray::{Array2, Axis};
use rayon::prelude::*;

use crate::backend::{self, Block, Part, Sum, Tile};
use crate::{Error, Field, Kernel, Layers, OperatorKernel, Output, Points, Scalar, Strengths};

/// The matrix of a combination of layers, with a row for each target and a column for each source
/// (two in a row for Stokes).
///
/// ```
/// use point_kernels::{Laplace, Layers, Points};
///
/// let points = Points::new(&[[0.0, 0.0], [2.0, 0.0]])?;
/// let matrix = point_kernels::matrix(&Laplace::new(), Layers::single(), &points, &points)?;
/// assert!((matrix[[0, 1]] + 2f64.ln() / std::f64::consts::TAU).abs() < 1e-16);
/// # Ok::<(), point_kernels::Error>(())
/// ```
pub fn matrix<T: Scalar>(
    kernel: &impl OperatorKernel<T>,
    layers: Layers<T>,
    targets: &Points,
    sources: &Points,
) -> Result<Array2<T>, Error> {
    const ROWS: usize = 8;
    backend::check_layers(kernel, &layers)?;
    for (side, points, layer) in [("sources", sources, layers.double), ("targets", targets, layers.adjoint)] {
        if !points.has_normals && (layer != T::zero() || layers.hypersingular != T::zero()) {
            return Err(Error::MissingNormals { side });
        }
    }
    let c = kernel.components();
    let shape = (targets.len() * c, sources.len() * c);
    let bytes = shape.0 as f64 * shape.1 as f64 * size_of::<T>() as f64;
    backend::check_memory("the matrix", bytes, backend::default_memory_limit())?;
    let mut matrix =
        Array2::from_shape_vec(shape, backend::zeros(shape.0 * shape.1)).expect("the right length");
    let strips: Vec<_> = matrix.axis_chunks_iter_mut(Axis(0), ROWS * c).collect();
    strips.into_par_iter().enumerate().for_each_init(Tile::default, |tile, (index, mut strip)| {
        let targets = targets.batch(index * ROWS..index * ROWS + strip.nrows() / c);
        kernel.fill(Block { part: Part::Kernel, layers, targets, sources: sources.all() }, tile, None);
        strip.assign(&tile.view());
    });
    // Only a kernel of the user's own can give such entries.
    if kernel.summands().is_empty() {
        backend::check_finite("the kernel at target", matrix.as_slice().unwrap_or_default(), shape.1)?;
    }
    Ok(matrix)
}

/// The field of all sources at each target, summed directly. See the crate's front page for an example.
pub fn sum<T: Scalar>(
    kernel: &(impl Kernel<T> + ?Sized),
    targets: &Points,
    sources: &Points,
    strengths: Strengths<'_, T>,
    output: Output,
) -> Result<Field<T>, Error> {
    const TARGETS: usize = 32;
    const SOURCES: usize = 2048;
    backend::check_strengths(strengths, sources, kernel.components())?;
    let width = output.width(kernel.components());
    let mut records = backend::zeros(targets.len() * width);
    records.par_chunks_mut(TARGETS * width).enumerate().for_each(|(index, records)| {
        let targets = targets.batch(index * TARGETS..index * TARGETS + records.len() / width);
        // Runs of sources stay in cache, and summing by runs limits rounding.
        for first in (0..sources.len()).step_by(SOURCES) {
            let run = first..sources.len().min(first + SOURCES);
            kernel.add_sum(Sum { targets, sources, runs: &[run], strengths, output }, records);
        }
    });
    Ok(Field::from_records(records, kernel.components(), output))
}
