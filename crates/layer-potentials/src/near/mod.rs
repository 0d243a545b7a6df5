//! Sparse corrections for targets close to a curve.

mod grid;
mod stencil;

use std::sync::OnceLock;

use curves::Nodes;
pub(crate) use grid::{Grid, REACH, Root};
use point_kernels::backend::NearSource;
use point_kernels::{Kernel, Output, Scalar};
use stencil::{NARROW, Stencil, WIDE};

use crate::Error;

/// The first node of each finer grid, in its spacings. A target is served by one that has no node close to it.
pub(crate) const SHIFTS: [f64; 3] = [0.5, 1.0 / 6.0, 5.0 / 6.0];

/// Curves with the finer grids that close targets need, which many densities can share.
#[derive(Debug)]
pub struct Boundary {
    pub(crate) coarse: Grid,
    fine: [OnceLock<Result<Grid, Error>>; SHIFTS.len()],
}

impl Boundary {
    /// No finer grid is made before its first use.
    pub fn new(curves: Vec<Nodes>) -> Self {
        Self { coarse: Grid::new(curves), fine: Default::default() }
    }

    pub(crate) fn fine(&self, index: usize) -> Result<&Grid, Error> {
        let refine =
            |nodes: &Nodes| nodes.resampled((2 * nodes.len()).clamp(96, curves::MAX_NODES), SHIFTS[index]);
        once(&self.fine[index], || {
            Ok(Grid::new(self.coarse.curves.iter().map(refine).collect::<Result<_, _>>()?))
        })
        .as_ref()
        .map_err(Error::clone)
    }
}

/// Like `get_or_init`, but holds no lock while it works: a waiting thread could steal a task that needs the cell.
#[doc(hidden)]
pub fn once<V>(cell: &OnceLock<V>, make: impl FnOnce() -> V) -> &V {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

/// One thread's storage.
pub(crate) struct Corrector<T> {
    stencil: &'static Stencil,
    sources: Vec<NearSource>,
    records: Vec<T>,
    pub roots: Vec<Root>,
}

impl<T: Scalar> Corrector<T> {
    pub fn new(is_refined: bool) -> Self {
        Self {
            stencil: if is_refined { &NARROW } else { &WIDE },
            sources: Vec::new(),
            records: Vec::new(),
            roots: Vec::new(),
        }
    }

    pub fn find_roots(&mut self, grid: &Grid, target: &[f64; 6], own: Option<[usize; 2]>) {
        grid.roots(target, own, self.stencil, &mut self.sources, &mut self.roots);
    }

    /// For each node of the stencil, what a unit strength there adds to the plain sum: a gradient record for
    /// each component of the single layer, and then of the double layer.
    pub fn corrections(
        &mut self,
        kernel: &dyn Kernel<T>,
        grid: &Grid,
        target: &[f64; 6],
        root: Root,
        is_left: bool,
    ) -> impl Iterator<Item = (usize, &[T])> {
        grid.load_stencil(&root, self.stencil, target, &mut self.sources);
        self.stencil.set_weights(&mut self.sources, root.t, is_left);
        self.records.clear();
        kernel.singular_fields(&self.sources, &mut self.records);
        let c = kernel.components();
        grid.stencil_nodes(&root, self.stencil.half)
            .zip(self.records.chunks_exact(2 * c * Output::Gradient.width(c)))
    }
}
