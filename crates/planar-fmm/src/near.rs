//! The direct sums between neighbours, recomputed or stored.

use point_kernels::backend::{Block, Part, Sum, Tile, add_multiple};
use point_kernels::{Layers, Output, Scalar, Strengths};
use rayon::prelude::*;

use crate::Plan;
use crate::tree::{Cell, Level, parts};

/// A cell's entries for values, by source: the single layer, then the double.
pub(crate) type Stored<T> = [Vec<T>; 2];

impl Level {
    pub fn near_pairs(&self, cell: &Cell) -> usize {
        cell.targets.len() * self.near[cell.near.clone()].iter().map(|run| run.len()).sum::<usize>()
    }
}

impl<T: Scalar> Plan<T> {
    /// The blocks of each level's first cells, while the budget lasts.
    pub(crate) fn store_near_field(&self, mut budget: usize) -> Vec<Vec<Stored<T>>> {
        let per_pair = 2 * self.kernel.components().pow(2) * size_of::<T>();
        let of_level = |level: &Level| {
            let fits = |cell: &&Cell| {
                let bytes = level.near_pairs(cell) * per_pair + size_of::<Stored<T>>();
                budget.checked_sub(bytes).map(|rest| budget = rest).is_some()
            };
            let count = level.cells.iter().take_while(fits).count();
            let block = |tile: &mut Tile<T>, cell: &Cell| {
                [Layers::single(), Layers::double()].map(|layers| {
                    let mut entries =
                        Vec::with_capacity(level.near_pairs(cell) * self.kernel.components().pow(2));
                    for run in &level.near[cell.near.clone()] {
                        let (targets, sources) =
                            (self.targets.batch(cell.targets.clone()), self.sources.batch(run.clone()));
                        self.kernel.fill(Block { part: Part::Kernel, layers, targets, sources }, tile, None);
                        entries.extend(tile.view().t());
                    }
                    entries
                })
            };
            level.cells[..count].par_iter().map_init(Tile::default, block).collect()
        };
        self.tree.levels.iter().map(of_level).collect()
    }

    pub(crate) fn add_near_field(&self, strengths: Strengths<'_, T>, output: Output, records: &mut [T]) {
        let (c, width) = (self.kernel.components(), output.width(self.kernel.components()));
        for (level, stored) in
            self.tree.levels.iter().zip(&self.stored).filter(|pair| !pair.0.near.is_empty())
        {
            let parts = parts(
                records,
                level.cells.iter().map(|cell| cell.targets.start * width..cell.targets.end * width),
            );
            parts.into_par_iter().zip(&level.cells).enumerate().for_each(|(index, (records, cell))| {
                let runs = &level.near[cell.near.clone()];
                if runs.is_empty() {
                    return;
                }
                let Some(blocks) = stored.get(index).filter(|_| output == Output::Value) else {
                    let targets = self.targets.batch(cell.targets.clone());
                    return self
                        .kernel
                        .add_sum(Sum { targets, sources: &self.sources, runs, strengths, output }, records);
                };
                for (block, values) in blocks.iter().zip([strengths.single, strengths.double]) {
                    let values = values
                        .into_iter()
                        .flat_map(|values| runs.iter().flat_map(|run| &values[c * run.start..c * run.end]));
                    block
                        .chunks_exact(records.len())
                        .zip(values)
                        .for_each(|(column, &value)| add_multiple(records, value, column));
                }
            });
        }
    }
}
