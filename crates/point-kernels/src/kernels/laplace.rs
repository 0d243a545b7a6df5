use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use fearless_simd::prelude::*;

use super::geometry::{Pair, add_sums, fill_tiles};
use crate::backend::{Block, Entries, Fields, NearSource, Part, Pde, Sum, Tile};
use crate::simd::{V, dispatch, splat};
use crate::special::elementary::log;
use crate::{Kernel, Layers, Output, SimdLevel, Site};

/// Laplace's equation Δu = 0, with G = −log r / 2π.
#[derive(Debug, Clone, Copy, Default)]
pub struct Laplace {
    level: SimdLevel,
}

impl Laplace {
    /// The kernel.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this instruction set.
    pub fn with_simd(self, level: SimdLevel) -> Self {
        Self { level }
    }
}

/// log r², or zero where the points coincide or it is not needed.
#[inline(always)]
pub(super) fn log_r2<S: Simd>(simd: S, pair: Pair<S>, needed: bool) -> V<S> {
    if needed { log(simd, pair.r2) * pair.apart } else { splat(simd, 0.0) }
}

#[inline(always)]
fn fill<S: Simd>(simd: S, block: Block<'_, f64>, tiles: (&mut Tile<f64>, Option<&mut Tile<f64>>)) {
    let Layers { single, double, adjoint, hypersingular } = block.layers * (1.0 / TAU);
    fill_tiles(
        simd,
        block,
        tiles,
        #[inline(always)]
        |pair| log_r2(simd, pair, single != 0.0 && block.part == Part::Kernel),
        #[inline(always)]
        |pair, log_r2| {
            if block.part == Part::LogCoefficient {
                return [splat(simd, single)];
            }
            let (rn, rm) = (pair.r.dot(pair.source_normal), pair.r.dot(pair.target_normal));
            let mut polar = rn * double - rm * adjoint;
            if hypersingular != 0.0 {
                polar += (pair.source_normal.dot(pair.target_normal) - rn * rm * pair.inverse_r2 * 2.0)
                    * hypersingular;
            }
            [polar.mul_add(pair.inverse_r2, log_r2 * (-0.5 * single))]
        },
    );
}

/// The value, and for `N` = 3 the gradient.
#[inline(always)]
fn add_sum<S: Simd, const N: usize>(simd: S, sum: Sum<'_, f64>, records: &mut [f64]) {
    add_sums(
        simd,
        sum,
        1,
        records,
        #[inline(always)]
        |pair, charge, dipole| {
            let (charge, dipole) = (charge.re * (1.0 / TAU), pair.inverse_r2 * (dipole.re * (1.0 / TAU)));
            let double = pair.r.dot(pair.source_normal) * dipole;
            let mut record =
                [log_r2(simd, pair, sum.strengths.single.is_some()).mul_add(-0.5 * charge, double); N];
            if let [_, x, y] = &mut record[..] {
                let gradient = pair.source_normal.scale(dipole)
                    - pair.r.scale(double.mul_add(2.0, charge) * pair.inverse_r2);
                (*x, *y) = (gradient.re, gradient.im);
            }
            record
        },
    );
}

/// The terms with poles in the value and gradient of a unit charge, then of a unit dipole.
pub(super) fn polar_fields(source: &NearSource) -> [f64; 6] {
    let [first, second, _] = source.poles;
    let (dipole, slope) = (source.normal * first, source.normal * second);
    [0.0, -first.re, first.im, dipole.re, -slope.re, slope.im].map(|term| term * (1.0 / TAU))
}

impl Entries<f64> for Laplace {
    fn fill(&self, block: Block<'_, f64>, forward: &mut Tile<f64>, backward: Option<&mut Tile<f64>>) {
        dispatch!(self.level, simd => fill(simd, block, (forward, backward)));
    }

    fn diagonal(&self, layers: &Layers<f64>, _: Site, curvature: f64) -> [f64; 4] {
        [-(layers.double + layers.adjoint) * curvature / (4.0 * PI); 4]
    }

    fn summands(&self) -> Vec<(f64, Arc<dyn Kernel<f64>>)> {
        vec![(1.0, Arc::new(*self))]
    }

    fn finite_part(&self, layers: &Layers<f64>) -> f64 {
        layers.hypersingular
    }
}

impl Fields<f64> for Laplace {
    fn pde(&self) -> Pde {
        Pde::Laplace
    }

    fn add_sum(&self, sum: Sum<'_, f64>, records: &mut [f64]) {
        match sum.output {
            Output::Value => dispatch!(self.level, simd => add_sum::<_, 1>(simd, sum, records)),
            Output::Gradient => dispatch!(self.level, simd => add_sum::<_, 3>(simd, sum, records)),
        }
    }

    fn singular_fields(&self, sources: &[NearSource], records: &mut Vec<f64>) {
        for source in sources {
            let mut fields = polar_fields(source);
            fields[0] = source.log * (1.0 / TAU);
            records.extend(fields);
        }
    }
}
