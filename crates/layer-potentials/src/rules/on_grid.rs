//! Corrections that use only the nodes.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;
use point_kernels::backend::{Block, Part, Tile};
use point_kernels::{Layers, Points, Scalar};

use super::{OnCurve, site_row};
use crate::SparseMatrix;

/// A run of rows, with the nodes that their stencils reach, unwrapped.
pub(super) struct Window {
    points: Points,
    indices: Vec<usize>,
    /// The weight of each node, once for each component.
    weights: Vec<f64>,
    first: usize,
    half_width: usize,
}

impl Window {
    pub fn stencil(&self, node: usize) -> &[usize] {
        &self.indices[node - self.first..][..2 * self.half_width + 1]
    }

    /// A node's rows of `tile`, times the `factors` and the weights of the sources.
    fn write_rows<T: Scalar>(&self, node: usize, tile: &Tile<T>, factors: &[f64], rows: &mut [T]) {
        let weights = &self.weights[(node - self.first) * (rows.len() / factors.len())..];
        for (row, entries) in rows.chunks_exact_mut(factors.len()).enumerate() {
            for ((entry, &value), (factor, weight)) in
                entries.iter_mut().zip(tile.row(row)).zip(factors.iter().zip(weights))
            {
                *entry = value * (factor * weight);
            }
        }
    }

    pub fn block<T>(&self, node: usize, part: Part, layers: Layers<T>) -> Block<'_, T> {
        let (at, half) = (node - self.first, self.half_width);
        Block {
            part,
            layers,
            targets: self.points.batch(at + half..at + half + 1),
            sources: self.points.batch(at..at + 2 * half + 1),
        }
    }
}

impl<T: Scalar> OnCurve<'_, T> {
    pub(super) fn window(&self, rows: &Range<usize>, half_width: usize) -> Window {
        let n = self.nodes.len();
        let indices: Vec<_> =
            (rows.start..rows.end + 2 * half_width).map(|j| (j + half_width * (n - 1)) % n).collect();
        let points = Points::from_rows(indices.iter().map(|&j| site_row(self.nodes, j)), true);
        let weight = |&j: &usize| std::iter::repeat_n(self.nodes.weights()[j], self.kernel.components());
        Window {
            points,
            weights: indices.iter().flat_map(weight).collect(),
            indices,
            first: rows.start,
            half_width,
        }
    }

    /// For K = −φ log r + ψ + (a multiple of Laplace's T): the log weights times φ, and ψ − φ log w on the
    /// diagonal, where w is the node's weight.
    ///
    /// At d nodes from the target, 2πw·T ds = 1/d² + (a smooth part, whose limit is a sixth of the Schwarzian
    /// derivative of z). So the finite-part weights act on the density alone, which is smoother than T·d².
    pub(super) fn split_kernel_band(
        &self,
        log_weights: &[f64],
        finite_part_weights: &[f64],
    ) -> SparseMatrix<T> {
        let (c, half, weights) = (self.kernel.components(), log_weights.len() - 1, self.nodes.weights());
        let multiple = self.kernel.finite_part(&self.layers);
        let (factors, length) = (mirrored(log_weights, c), c * (2 * half + 1));
        SparseMatrix::from_band(weights.len(), c, half, |nodes, values| {
            let (window, mut phi) = (self.window(&nodes, half), Tile::default());
            for (i, rows) in nodes.zip(values.chunks_exact_mut(c * length)) {
                let block = window.block(i, Part::LogCoefficient, self.layers);
                self.kernel.fill(block, &mut phi, None);
                window.write_rows(i, &phi, &factors, rows);
                let site = window.points.site(block.targets.start);
                let psi = self.kernel.diagonal(&self.layers, site, self.nodes.curvatures()[i]);
                let (weight, log) = (weights[i], weights[i].ln());
                for (row, entries) in rows.chunks_exact_mut(length).enumerate() {
                    for (part, k) in (c * half..c * (half + 1)).enumerate() {
                        entries[k] += (psi[2 * row + part] - phi.row(row)[k] * log) * weight;
                    }
                }
                // Only scalar kernels have a finite part.
                if !finite_part_weights.is_empty() {
                    let bounded = self.schwarzian(window.stencil(i), finite_part_weights) / 6.0;
                    for (k, entry) in rows.iter_mut().enumerate() {
                        let factor = finite_part_weights.get(k.abs_diff(half)).unwrap_or(&0.0);
                        *entry +=
                            multiple * ((factor + if k == half { bounded } else { 0.0 }) / (TAU * weight));
                    }
                }
            }
        })
    }

    /// Re (z‴/z′ − 3z″²/2z′²) at the stencil's centre, by central differences of z′ ∝ w·n.
    fn schwarzian(&self, stencil: &[usize], second_differences: &[f64]) -> f64 {
        let (half, normals) = (stencil.len() / 2, self.nodes.normals());
        let velocity = |k: usize| {
            Complex64::new(normals[stencil[k]][0], normals[stencil[k]][1]) * self.nodes.weights()[stencil[k]]
        };
        let (centre, mut second, mut third) = (velocity(half), Complex64::ZERO, Complex64::ZERO);
        for d in 1..=half {
            let (ahead, behind) = (velocity(half + d) - centre, velocity(half - d) - centre);
            second += (ahead - behind) * (second_differences[d] * d as f64);
            third += (ahead + behind) * (2.0 * second_differences[d]);
        }
        (third / centre - 1.5 * (second / centre).powu(2)).re
    }

    pub(super) fn kapur_rokhlin_band(&self, gammas: &[f64]) -> SparseMatrix<T> {
        let (c, half) = (self.kernel.components(), gammas.len());
        let factors = mirrored(&[&[0.0], gammas].concat(), c);
        SparseMatrix::from_band(self.nodes.len(), c, half, |nodes, values| {
            let (window, mut tile) = (self.window(&nodes, half), Tile::default());
            for (i, rows) in nodes.zip(values.chunks_exact_mut(c * factors.len())) {
                self.kernel.fill(window.block(i, Part::Kernel, self.layers), &mut tile, None);
                window.write_rows(i, &tile, &factors, rows);
            }
        })
    }
}

/// A factor for each entry of a row, from those at 0, 1, … nodes from the diagonal.
fn mirrored(factors: &[f64], components: usize) -> Vec<f64> {
    let by_node = factors[1..].iter().rev().chain(factors);
    by_node.flat_map(|&factor| std::iter::repeat_n(factor, components)).collect()
}
