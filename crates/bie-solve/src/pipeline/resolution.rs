//! The first choice of nodes and orders, from geometry, wavelength and data.

use std::f64::consts::TAU;

use curves::box_tree::{BoxTree, Rect};
use curves::{Curve, Feature, Grading, Nodes};
use layer_potentials::Quadrature;
use point_kernels::backend::check_memory;

use super::domain::period;
use super::formulation::Formulation;
use super::{Domain, Excitation, roughness};
use crate::model::{Condition, Number};
use crate::parallel;
use crate::{Error, System};

/// The most nodes, on all curves, that are chosen unasked.
pub(super) const MAX_CHOSEN_NODES: usize = 4_000_000;

#[derive(Debug, Clone)]
pub(super) struct Placement {
    pub count: usize,
    grading: Grading,
    /// The count, over that which seems to be needed.
    pub surplus: f64,
}

impl Placement {
    /// Takes over a placement for other data if either is graded, and else the larger count.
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
        let mut features = nearby_singularities(domain, excitations)?;
        for gap in domain.geometry.gaps() {
            (0..2).for_each(|side| features[gap.curves[side]].push(gap.features[side]));
        }
        let place = |(curve, features)| place(domain, excitations, curve, features, accuracy);
        let curves = parallel::try_map(features.into_iter().enumerate(), place)?;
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
        Formulation::new(domain, parallel::try_map(self.curves.iter().enumerate(), sample)?, &rules)
    }
}

/// High orders cost little beside a dense matrix. Where nodes are in surplus, a short band does as well.
pub(super) fn zeta_rule(count: usize, surplus: f64, accuracy: f64) -> Quadrature {
    let digits = -accuracy.log10();
    let order = (4.0 * digits + 4.0).min((digits + 4.0) / surplus.max(1.0).log10()).max(6.0) as usize;
    Quadrature::Zeta { order: order.next_multiple_of(2).min(count / 2 * 2).max(2) }
}

fn place<T: Number>(
    domain: &Domain<T>,
    excitations: &[&Excitation],
    curve: usize,
    mut features: Vec<Feature>,
    accuracy: f64,
) -> Result<Placement, Error> {
    let (outline, digits, period) = (&domain.spec.outlines[curve], -accuracy.log10(), period(domain, curve));
    let waves = domain.top_wavenumber(curve) * domain.shapes[curve].speed;
    // Kernel times density holds twice the waves of either, and a correction needs some room beyond that.
    let mut even_nodes = waves * (3.5 + 0.33 * digits) + 4.0 * digits + 12.0;
    if outline.nodes.is_none() && even_nodes > MAX_CHOSEN_NODES as f64 {
        return Err(Error::TooManyNodes { needed: even_nodes, limit: MAX_CHOSEN_NODES });
    }
    let coefficient = if let Condition::Robin(alpha) = &outline.condition {
        Some(("the Robin coefficient", alpha))
    } else {
        None
    };
    let values = excitations
        .iter()
        .flat_map(|excitation| excitation.terms(curve))
        .map(|term| ("the boundary value", term));
    for (what, term) in
        values.chain(coefficient).filter(|term| !matches!(term.1, crate::model::Function::Constant(_)))
    {
        let value = |fraction: f64| term.at(what, domain.boundary_point(curve, fraction * period), period);
        even_nodes = even_nodes
            .max(roughness::scan(value, accuracy, &mut features).map_err(|error| error.in_curve(curve))?);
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

/// For each curve, the feet of the point sources and of the smaller bodies that are close to it.
fn nearby_singularities<T: Number>(
    domain: &Domain<T>,
    excitations: &[&Excitation],
) -> Result<Vec<Vec<Feature>>, Error> {
    let index = BoxTree::new(domain.shapes.iter().map(|shape| shape.bounds.grown(2.0 * shape.speed)));
    let sources =
        excitations.iter().flat_map(|excitation| &excitation.sources).map(|source| (source.at, 0.0, None));
    let bodies = domain
        .shapes
        .iter()
        .enumerate()
        .map(|(body, shape)| (shape.bounds.centre(), shape.radius, Some(body)));
    let feet = |(at, radius, body): ([f64; 2], f64, Option<usize>)| {
        let mut near = Vec::new();
        index.meeting(Rect::around([at]), |curve| near.push(curve));
        near.retain(|&curve| Some(curve) != body && radius < 2.0 * domain.shapes[curve].radius);
        let foot = |curve: usize| {
            let (nearest, shape) =
                (domain.geometry.nearest_on(curve, at)?, &domain.spec.outlines[curve].curve);
            // A disc's images end at this distance from a wall. Closer bodies are found as gaps.
            let distance = (nearest.distance.powi(2) - radius * radius).max(0.05 * radius * radius).sqrt();
            let jet = shape.jet(nearest.parameter);
            let speed = jet.velocity[0].hypot(jet.velocity[1]);
            let inward = -(jet.acceleration[0] * nearest.normal[0] + jet.acceleration[1] * nearest.normal[1])
                / (speed * speed);
            // Outside a circle of curvature k, the parameter's singularity is log(1 + kd)/k away.
            let bend = (if nearest.is_outside { inward } else { -inward } * distance).max(1e-9);
            let width = distance * bend.ln_1p() / bend / (speed * shape.period());
            Ok((width < 2.0 / TAU)
                .then_some((curve, Feature::new(nearest.parameter / shape.period(), width))))
        };
        near.into_iter().filter_map(|curve| foot(curve).transpose()).collect::<Result<Vec<_>, Error>>()
    };
    let found = parallel::try_map(sources.chain(bodies), feet)?;
    let mut features = vec![Vec::new(); domain.shapes.len()];
    found.into_iter().flatten().for_each(|(curve, feature)| features[curve].push(feature));
    Ok(features)
}
