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
    first: usize,
    half_width: usize,
}

impl Window {
    pub fn stencil(&self, node: usize) -> &[usize] {
        &self.indices[node - self.first..][..2 * self.half_width + 1]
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
        Window { points, indices, first: rows.start, half_width }
    }

    /// Pushes a node's rows, from the entry at each row, place in the stencil and component.
    #[inline]
    pub(super) fn push_rows(
        &self,
        strip: &mut SparseMatrix<T>,
        entries: &mut Vec<(usize, T)>,
        stencil: &[usize],
        entry: impl Fn(usize, usize, usize) -> T,
    ) {
        let c = self.kernel.components();
        for row in 0..c {
            for (k, &j) in stencil.iter().enumerate() {
                entries.extend((0..c).map(|part| (c * j + part, entry(row, k, part))));
            }
            strip.push_row(entries);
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
        SparseMatrix::from_strips(weights.len(), c * weights.len(), |rows, strip| {
            let (window, mut phi, mut entries) = (self.window(&rows, half), Tile::default(), Vec::new());
            for i in rows {
                let (block, stencil) =
                    (window.block(i, Part::LogCoefficient, self.layers), window.stencil(i));
                self.kernel.fill(block, &mut phi, None);

                let psi = self.kernel.diagonal(
                    &self.layers,
                    window.points.site(block.targets.start),
                    self.nodes.curvatures()[i],
                );
                self.push_rows(strip, &mut entries, stencil, |row, k, part| {
                    let (d, weight, phi) =
                        (k.abs_diff(half), weights[stencil[k]], phi.row(row)[c * k + part]);
                    let mut entry = phi * log_weights[d];
                    if d == 0 {
                        entry += psi[2 * row + part] - phi * weight.ln();
                    }
                    let Some(factor) = finite_part_weights.get(d) else { return entry * weight };
                    let bounded =
                        if d == 0 { self.schwarzian(stencil, finite_part_weights) / 6.0 } else { 0.0 };
                    entry * weight + multiple * ((factor + bounded) / (TAU * weights[i]))
                });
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
        let (c, half, weights) = (self.kernel.components(), gammas.len(), self.nodes.weights());
        SparseMatrix::from_strips(weights.len(), c * weights.len(), |rows, strip| {
            let (window, mut tile, mut entries) = (self.window(&rows, half), Tile::default(), Vec::new());
            for i in rows {
                self.kernel.fill(window.block(i, Part::Kernel, self.layers), &mut tile, None);
                let stencil = window.stencil(i);
                self.push_rows(strip, &mut entries, stencil, |row, k, part| match k.abs_diff(half) {
                    0 => T::zero(),
                    d => tile.row(row)[c * k + part] * (gammas[d - 1] * weights[stencil[k]]),
                });
            }
        })
    }
}
