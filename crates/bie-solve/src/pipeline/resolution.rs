//! The first choice of nodes and orders, from geometry, wavelength and data.

use curves::{Grading, Nodes};
use layer_potentials::Quadrature;
use point_kernels::backend::check_memory;

use super::demand::Demand;
use super::domain::period;
use super::formulation::Formulation;
use super::{Domain, Excitation};
use crate::model::{Condition, Number};
use crate::parallel;
use crate::{Error, System};

/// The most nodes, on all curves, that are chosen unasked.
pub(super) const MAX_CHOSEN_NODES: usize = 4_000_000;
/// Past this many, a Robin coefficient is surely meant as a Dirichlet condition.
const MAX_SURFACE_WAVES: f64 = 1000.0;

#[derive(Debug, Clone)]
pub(super) struct Placement {
    pub count: usize,
    grading: Grading,
    /// The count, over that which seems to be needed.
    pub surplus: f64,
}

impl Placement {
    /// Gives way to a placement for other data, unless it is the same with fewer nodes.
    pub fn merge(&mut self, other: Self) {
        if other.count > self.count || other.grading != self.grading {
            *self = other;
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Resolution {
    pub curves: Vec<Placement>,
    /// The error that the orders and the linear solvers aim at.
    pub accuracy: f64,
}

impl Resolution {
    pub fn new<T: Number>(
        domain: &Domain<T>,
        excitations: &[&Excitation],
        accuracy: f64,
    ) -> Result<Self, Error> {
        let mut demands: Vec<_> =
            (0..domain.shapes.len()).map(|curve| Demand { curve, ..Demand::default() }).collect();
        let of_body =
            |body: usize| Demand::of_singularity(domain, domain.shapes[body].bounds.centre(), Some(body));
        let bodies = parallel::try_map(0..demands.len(), of_body)?;
        for demand in
            bodies.iter().flatten().chain(excitations.iter().flat_map(|excitation| &excitation.demands))
        {
            let own = &mut demands[demand.curve];
            own.even_nodes = own.even_nodes.max(demand.even_nodes);
            own.features.extend(&demand.features);
        }
        for gap in domain.geometry.gaps() {
            (0..2).for_each(|side| demands[gap.curves[side]].features.push(gap.features[side]));
        }
        let curves = parallel::try_map(demands, |demand| place(domain, demand, accuracy))?;
        let resolution = Self { curves, accuracy };
        match resolution.chosen_nodes(domain) {
            0..=MAX_CHOSEN_NODES => Ok(resolution),
            needed => Err(Error::TooManyNodes { needed: needed as f64, limit: MAX_CHOSEN_NODES }),
        }
    }

    pub fn chosen_nodes<T>(&self, domain: &Domain<T>) -> usize {
        let chosen = self.curves.iter().zip(&domain.spec.outlines).filter(|pair| pair.1.nodes.is_none());
        chosen.map(|pair| pair.0.count).sum()
    }

    pub fn rules<T>(&self, domain: &Domain<T>) -> Vec<Quadrature> {
        let rule = |own: &Placement| zeta_rule(own.count, own.surplus, self.accuracy);
        self.curves.iter().map(|own| domain.spec.options.quadrature.unwrap_or_else(|| rule(own))).collect()
    }

    pub fn discretize<T: Number>(&self, domain: &Domain<T>) -> Result<(Formulation<T>, System<T>), Error> {
        let (rules, mut bytes) = (self.rules(domain), 0.0);
        for (curve, (own, rule)) in self.curves.iter().zip(&rules).enumerate() {
            let (least, nodes) = (rule.bandwidth()?.unwrap_or(1), own.count);
            if nodes < least {
                return Err(Error::from(layer_potentials::Error::TooFewNodes {
                    nodes,
                    least,
                    quadrature: *rule,
                })
                .in_curve(curve));
            }
            // Nodes, plans and bands, here and on the nodes that check the result.
            bytes +=
                nodes as f64 * (1000 + 6 * least * domain.components.pow(2) * (size_of::<T>() + 4)) as f64;
        }
        check_memory("a problem with so many nodes", bytes, domain.spec.options.memory_limit())?;
        let sample = |(curve, own): (usize, &Placement)| {
            let shape = domain.spec.outlines[curve].curve.clone();
            Nodes::graded(shape, own.count, own.grading.clone())
                .map_err(|error| Error::from(error).in_curve(curve))
        };
        let nodes = parallel::try_map(self.curves.iter().enumerate(), sample)?;
        let (formulation, system) = Formulation::new(domain, nodes, &rules)?;
        Ok((formulation, System { overhead: bytes as usize, ..system }))
    }
}

/// High orders cost little beside a dense matrix. Where nodes are in surplus, a short band does as well.
pub(super) fn zeta_rule(count: usize, surplus: f64, accuracy: f64) -> Quadrature {
    let digits = -accuracy.log10();
    let order = (4.0 * digits + 4.0).min((digits + 4.0) / surplus.max(1.0).log10()).max(6.0) as usize;
    Quadrature::Zeta { order: order.next_multiple_of(2).min(count / 2 * 2).max(2) }
}

fn place<T: Number>(domain: &Domain<T>, demand: Demand, accuracy: f64) -> Result<Placement, Error> {
    let Demand { curve, mut even_nodes, mut features } = demand;
    let (outline, shape, digits) = (&domain.spec.outlines[curve], &domain.shapes[curve], -accuracy.log10());
    let mut waves = domain.top_wavenumber(curve) * shape.speed;
    if let Condition::Robin(coefficient) = &outline.condition {
        let own = Demand::of_data(domain, curve, "the Robin coefficient", coefficient)?;
        even_nodes = even_nodes.max(own.even_nodes);
        features.extend(own.features);
        // With this sign, the curve carries surface waves whose wavenumber is the coefficient.
        let period = period(domain, curve);
        let samples = (0..64).filter_map(|k| {
            coefficient.at("", domain.boundary_point(curve, f64::from(k) * period / 64.0), period).ok()
        });
        let guided =
            samples.filter(|alpha| shape.side() * alpha.re > 3.0 * alpha.im.abs()).map(|alpha| alpha.norm());
        waves = waves.hypot((guided.fold(0.0, f64::max) * shape.speed).min(MAX_SURFACE_WAVES));
    }
    // Kernel times density holds twice the waves of either, and a correction needs some room beyond that.
    even_nodes = even_nodes.max(waves * (3.5 + 0.33 * digits) + 4.0 * digits + 12.0);
    if outline.nodes.is_none() && even_nodes > MAX_CHOSEN_NODES as f64 {
        return Err(Error::TooManyNodes { needed: even_nodes, limit: MAX_CHOSEN_NODES });
    }
    features.extend(domain.geometry.bends(curve));
    features.iter_mut().for_each(|feature| feature.width = feature.width.max(1e-13));
    // A singularity at a distance w leaves exp(−πwN) in the interpolant, with w as a fraction of the period.
    let per_width = (0.28 * -accuracy.ln()).max(1.5);
    if let Some(count) = outline.nodes {
        let needed = features.iter().map(|feature| per_width / feature.width).fold(even_nodes, f64::max);
        return Ok(Placement { count, grading: Grading::default(), surplus: count as f64 / needed });
    }
    let least = domain.spec.options.quadrature.map_or(Ok(None), Quadrature::bandwidth)?.unwrap_or(0);
    let (grading, count) = Grading::resolving(&features, per_width, even_nodes)?;
    Ok(Placement { count: count.max(least).min(1 << 40).next_multiple_of(2), grading, surplus: 1.0 })
}
