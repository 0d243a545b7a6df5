//! With g₁ = −G′/r and g₂ = 2g₁ − κ²G, source normal n and target normal m:
//! D = g₁ r·n, D* = −g₁ r·m, T = g₁ n·m − g₂ (r·n)(r·m)/r².

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::geometry::{Pair, add_sums, fill_tiles};
use super::laplace::polar_fields;
use crate::backend::{Block, Entries, Fields, NearSource, Part, Pde, Sum, Tile};
use crate::simd::{V, Z, dispatch, splat_z};
use crate::special::{Radial, RadialPlan};
use crate::{Error, HelmholtzDifference, Kernel, Layers, OperatorKernel, Output, SimdLevel, Site};

pub(super) type Tiles<'a> = (&'a mut Tile<Complex64>, Option<&'a mut Tile<Complex64>>);

/// The Helmholtz equation Δu + κ²u = 0, with the outgoing G = (i/4) H₀⁽¹⁾(κr).
#[derive(Debug, Clone)]
pub struct Helmholtz {
    pub(super) plan: Arc<RadialPlan>,
    pub(super) level: SimdLevel,
}

impl Helmholtz {
    /// The kernel for a real or complex wavenumber with Im κ ≥ 0 and 1e-50 ≤ |κ| ≤ 1e50.
    pub fn new(wavenumber: impl Into<Complex64>) -> Result<Self, Error> {
        Ok(Self { plan: Arc::new(RadialPlan::new(wavenumber.into())?), level: SimdLevel::default() })
    }

    /// κ.
    pub fn wavenumber(&self) -> Complex64 {
        self.plan.wavenumber
    }

    /// Uses this instruction set.
    pub fn with_simd(self, level: SimdLevel) -> Self {
        Self { level, ..self }
    }
}

/// G, g₁ and g₂, or their coefficients of −log r.
#[inline(always)]
pub(super) fn radial<S: Simd, const REGULAR: bool>(
    simd: S,
    plan: &RadialPlan,
    part: Part,
    pair: Pair<S>,
) -> [Z<V<S>>; 3] {
    let Radial { g0, g1 } = match part {
        Part::Kernel => {
            let Radial { g0, g1 } = plan.hankel::<S, REGULAR>(simd, pair.r2, pair.inverse_r2);
            Radial { g0: g0.scale(pair.apart), g1: g1.scale(pair.apart) }
        }
        Part::LogCoefficient => plan.log_coefficients(simd, pair.r2),
    };
    [g0, g1, g1 * 2.0 - g0.times(plan.square)]
}

#[inline(always)]
pub(super) fn fill<S: Simd>(
    simd: S,
    block: Block<'_, Complex64>,
    tiles: Tiles<'_>,
    radial: impl Fn(Pair<S>) -> [Z<V<S>>; 3],
) {
    let Layers { single, double, adjoint, hypersingular } = block.layers;
    let uses_target_normal = adjoint != Complex64::ZERO || hypersingular != Complex64::ZERO;
    fill_tiles(
        simd,
        block,
        tiles,
        radial,
        #[inline(always)]
        |pair, [g0, g1, g2]| {
            let rn = pair.r.dot(pair.source_normal);
            let mut entry = g0.times(single) + g1.times(double).scale(rn);
            if uses_target_normal {
                let rm = pair.r.dot(pair.target_normal);
                let twice = g1.scale(pair.source_normal.dot(pair.target_normal))
                    - g2.scale(rn * rm * pair.inverse_r2);
                entry = entry + twice.times(hypersingular) - g1.times(adjoint).scale(rm);
            }
            [entry.re, entry.im]
        },
    );
}

/// The value, and for `N` = 6 the gradient.
#[inline(always)]
fn add_sum<S: Simd, const N: usize>(
    simd: S,
    plan: &RadialPlan,
    sum: Sum<'_, Complex64>,
    records: &mut [Complex64],
) {
    add_sums(
        simd,
        sum,
        2,
        records,
        #[inline(always)]
        |pair, charge, dipole| {
            let [g0, g1, g2] = radial::<S, false>(simd, plan, Part::Kernel, pair);
            let (rn, along_normal) = (pair.r.dot(pair.source_normal), g1.times(dipole));
            let value = g0.times(charge) + along_normal.scale(rn);
            let against_r = g1.times(charge) + g2.times(dipole).scale(rn * pair.inverse_r2);
            let x = along_normal.scale(pair.source_normal.re) - against_r.scale(pair.r.re);
            let y = along_normal.scale(pair.source_normal.im) - against_r.scale(pair.r.im);
            let mut record = [value.re; N];
            record.copy_from_slice(&[value.re, value.im, x.re, x.im, y.re, y.im][..N]);
            record
        },
    );
}

#[inline(always)]
fn singular_fields<S: Simd>(
    simd: S,
    plan: &RadialPlan,
    sources: &[NearSource],
    records: &mut Vec<Complex64>,
) {
    for sources in sources.chunks(V::<S>::LEN) {
        let mut r2 = splat_z(simd, Complex64::ZERO).re;
        sources.iter().enumerate().for_each(|(lane, source)| r2[lane] = source.offset.norm_sqr());
        let Radial { g0, g1 } = plan.log_coefficients(simd, r2);
        for (lane, source) in sources.iter().enumerate() {
            let (r, n, polar) = (source.offset, source.normal, polar_fields(source));
            let [g0, g1] = [g0, g1].map(|g| Complex64::new(g.re[lane], g.im[lane]) * source.log);
            let rn = r.re * n.re + r.im * n.im;
            let against_r = (2.0 * g1 - plan.square * g0) * (rn / r2[lane].max(f64::MIN_POSITIVE));
            // The entire part of g₂ is κ²/4π at r = 0, which leaves a bounded pole (r·n) r/r².
            let bounded = plan.square * (rn / (4.0 * PI));
            records.extend([
                g0,
                polar[1] - g1 * r.re,
                polar[2] - g1 * r.im,
                polar[3] + g1 * rn,
                polar[4] + g1 * n.re - against_r * r.re - bounded * source.poles[0].re,
                polar[5] + g1 * n.im - against_r * r.im + bounded * source.poles[0].im,
            ]);
        }
    }
}

impl Entries<Complex64> for Helmholtz {
    fn fill(
        &self,
        block: Block<'_, Complex64>,
        forward: &mut Tile<Complex64>,
        backward: Option<&mut Tile<Complex64>>,
    ) {
        let plan = &*self.plan;
        dispatch!(self.level, simd => fill(
            simd,
            block,
            (forward, backward),
            #[inline(always)]
            |pair| radial::<_, false>(simd, plan, block.part, pair),
        ));
    }

    fn diagonal(&self, layers: &Layers<Complex64>, _: Site, curvature: f64) -> [Complex64; 4] {
        let constant = self.plan.constant();
        let rest = layers.hypersingular * self.plan.square * (constant + 0.5)
            - (layers.double + layers.adjoint) * curvature;
        [layers.single * constant / TAU + rest / (4.0 * PI); 4]
    }

    fn summands(&self) -> Vec<(f64, Arc<dyn Kernel<Complex64>>)> {
        vec![(1.0, Arc::new(self.clone()))]
    }

    fn finite_part(&self, layers: &Layers<Complex64>) -> Complex64 {
        layers.hypersingular
    }

    fn growth_rate(&self) -> f64 {
        self.wavenumber().im
    }
}

impl Fields<Complex64> for Helmholtz {
    fn pde(&self) -> Pde {
        Pde::Helmholtz { wavenumber: self.wavenumber() }
    }

    fn add_sum(&self, sum: Sum<'_, Complex64>, records: &mut [Complex64]) {
        let plan = &*self.plan;
        match sum.output {
            Output::Value => dispatch!(self.level, simd => add_sum::<_, 2>(simd, plan, sum, records)),
            Output::Gradient => dispatch!(self.level, simd => add_sum::<_, 6>(simd, plan, sum, records)),
        }
    }

    fn minus(&self, other: &dyn Fields<Complex64>) -> Option<Arc<dyn OperatorKernel<Complex64>>> {
        let other: &Self = (other as &dyn std::any::Any).downcast_ref()?;
        Some(Arc::new(HelmholtzDifference::new(self.clone(), other.clone())))
    }

    fn singular_fields(&self, sources: &[NearSource], records: &mut Vec<Complex64>) {
        dispatch!(self.level, simd => singular_fields(simd, &self.plan, sources, records));
    }
}
