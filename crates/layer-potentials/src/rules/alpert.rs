//! Alpert's rule, whose nodes lie between ours.

use curves::spectral::{equispaced_weights, lagrange_basis};
use point_kernels::backend::{Block, Part, Tile, vectorized};
use point_kernels::{Points, Scalar};
use zeta_weights::AlpertRule;

use super::{OnCurve, site_row};
use crate::SparseMatrix;

/// The geometry is interpolated from this many nodes to either side, far beyond the rule's order.
/// Interpolating differences keeps their digits at the nodes that are nearest to the target.
const GEOMETRY_REACH: usize = 16;

/// The density comes from the nearest `order` + 3 nodes.
fn density_reach(order: usize) -> usize {
    order / 2 + 1
}

pub(super) fn half_width(rule: AlpertRule, order: usize) -> usize {
    rule.nodes.last().map_or(0, |farthest| farthest.round() as usize) + density_reach(order)
}

/// The first node, counted from −`half`, and the weights that interpolate at `offset`.
fn interpolation(offset: f64, reach: usize, half: usize) -> (usize, Vec<f64>) {
    let (mut basis, centre) = (vec![0.0; 2 * reach + 1], offset.round());
    let weights = equispaced_weights(basis.len());
    lagrange_basis(&weights, offset - centre + reach as f64, &mut basis);
    // Adding `reach` rounded a small offset, which the weights off the centre are proportional to.
    let exact = offset - centre;
    let rounded = (exact + reach as f64) - reach as f64;
    if rounded != 0.0 {
        basis
            .iter_mut()
            .enumerate()
            .filter(|(k, _)| *k != reach)
            .for_each(|(_, weight)| *weight *= exact / rounded);
    }
    ((centre + (half - reach) as f64) as usize, basis)
}

impl<T: Scalar> OnCurve<'_, T> {
    pub(super) fn alpert_band(&self, rule: AlpertRule, order: usize) -> SparseMatrix<T> {
        let (c, n, weights) = (self.kernel.components(), self.nodes.len(), self.nodes.weights());
        let half = half_width(rule, order);
        let wide = half - density_reach(order) + GEOMETRY_REACH;
        let offsets = || rule.nodes.iter().flat_map(|&v| [-v, v]);
        let geometry: Vec<_> = offsets().map(|v| interpolation(v, GEOMETRY_REACH, wide)).collect();
        let density: Vec<_> = offsets().map(|v| interpolation(v, density_reach(order), half)).collect();
        SparseMatrix::from_band(n, c, half, |rows, values| {
            let (window, wide_window) = (self.window(&rows, half), self.window(&rows, wide));
            let (mut sites, mut speeds, mut samples) = (Vec::new(), Vec::new(), Vec::new());
            for i in rows.clone() {
                let [x, y, low_x, low_y, ..] = site_row(self.nodes, i);
                samples.clear();
                samples.extend(wide_window.stencil(i).iter().map(|&j| {
                    let ([dx, dy], [nx, ny]) = (self.nodes.difference(j, i), self.nodes.normals()[j]);
                    [dx, dy, nx * weights[j], ny * weights[j]]
                }));
                vectorized(
                    #[inline(always)]
                    || {
                        for (first, basis) in &geometry {
                            let add = |sum: [f64; 4], (sample, weight): (&[f64; 4], &f64)| {
                                [0, 1, 2, 3].map(|k| sum[k] + sample[k] * weight)
                            };
                            let [dx, dy, nx, ny] = samples[*first..].iter().zip(basis).fold([0.0; 4], add);
                            let (speed, high) = ((nx * nx + ny * ny).sqrt(), [x + dx, y + dy]);
                            sites.push([
                                high[0],
                                high[1],
                                x - high[0] + dx + low_x,
                                y - high[1] + dy + low_y,
                                nx / speed,
                                ny / speed,
                            ]);
                            speeds.push(speed);
                        }
                    },
                );
            }
            let (sites, count) = (Points::from_rows(sites, true), geometry.len());
            let (mut on_grid, mut off_grid) = (Tile::default(), Tile::default());
            let (width, mut sums) = (2 * half + 1, vec![T::zero(); c * c * (2 * half + 1)]);
            for (place, i) in rows.enumerate() {
                let (block, stencil) = (window.block(i, Part::Kernel, self.layers), window.stencil(i));
                let replaced = half + 1 - rule.first_regular..half + rule.first_regular;
                let near = block
                    .sources
                    .points
                    .batch(block.sources.start + replaced.start..block.sources.start + replaced.end);
                self.kernel.fill(Block { sources: near, ..block }, &mut on_grid, None);
                self.kernel.fill(
                    Block { sources: sites.batch(place * count..(place + 1) * count), ..block },
                    &mut off_grid,
                    None,
                );
                sums.fill(T::zero());
                for (index, sums) in sums.chunks_exact_mut(width).enumerate() {
                    let (row, part) = (index / c, index % c);
                    for (at, k) in replaced.clone().enumerate() {
                        sums[k] = on_grid.row(row)[c * at + part] * -weights[stencil[k]];
                    }
                    for (q, (first, basis)) in density.iter().enumerate() {
                        let entry = off_grid.row(row)[c * q + part]
                            * (rule.weights[q / 2] * speeds[place * count + q]);
                        sums[*first..]
                            .iter_mut()
                            .zip(basis)
                            .for_each(|(sum, &weight)| *sum += entry * weight);
                    }
                }
                let rows = values[place * sums.len()..].chunks_exact_mut(c * width);
                for (entries, sums) in rows.zip(sums.chunks_exact(c * width)) {
                    for (part, sums) in sums.chunks_exact(width).enumerate() {
                        entries[part..]
                            .iter_mut()
                            .step_by(c)
                            .zip(sums)
                            .for_each(|(entry, &sum)| *entry = sum);
                    }
                }
            }
        })
    }
}
