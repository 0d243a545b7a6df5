//! What data, sources and neighbours ask of a curve's nodes.

use std::f64::consts::TAU;

use curves::box_tree::Rect;
use curves::{Curve, Feature, Nodes};

use super::domain::period;
use super::{Domain, roughness};
use crate::Error;
use crate::model::{Function, Number};

#[derive(Debug, Clone, Default)]
pub(crate) struct Demand {
    pub curve: usize,
    pub even_nodes: f64,
    pub features: Vec<Feature>,
}

impl Demand {
    /// That of a function on a curve, which errors call `what`.
    pub fn of_data<T: Number>(
        domain: &Domain<T>,
        curve: usize,
        what: &'static str,
        data: &Function,
    ) -> Result<Self, Error> {
        let (mut demand, period) = (Self { curve, ..Self::default() }, period(domain, curve));
        if !matches!(data, Function::Constant(_)) {
            let value =
                |fraction: f64| data.at(what, domain.boundary_point(curve, fraction * period), period);
            demand.even_nodes = roughness::scan(value, domain.accuracy(), &mut demand.features)
                .map_err(|error| error.in_curve(curve))?;
        }
        Ok(demand)
    }

    /// Those of a point source, or of a body, on the curves that are close to it and not much smaller.
    pub fn of_singularity<T: Number>(
        domain: &Domain<T>,
        at: [f64; 2],
        body: Option<usize>,
    ) -> Result<Vec<Self>, Error> {
        let (mut near, radius) = (Vec::new(), body.map_or(0.0, |body| domain.shapes[body].radius));
        domain.neighbourhoods.meeting(Rect::around([at]), |curve| near.push(curve));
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
            Ok((width < 2.0 / TAU).then(|| Self {
                curve,
                even_nodes: 0.0,
                features: vec![Feature::new(nearest.parameter / shape.period(), width)],
            }))
        };
        near.into_iter().filter_map(|curve| foot(curve).transpose()).collect()
    }

    /// A feature narrower than the nodes' spacing may show on no node at all, and so in no residual. Returns the
    /// error to assume for the worst such feature, and its place.
    pub fn blind_spot(&self, nodes: &Nodes, period: f64) -> Option<(f64, [f64; 2])> {
        let (parameters, count) = (nodes.parameters(), nodes.len());
        let unseen = |feature: &Feature| {
            let after = parameters.partition_point(|&t| t <= feature.centre.rem_euclid(1.0) * period).max(1);
            let spacing = (parameters[after % count] - parameters[after - 1]).rem_euclid(period) / period;
            (spacing > feature.width)
                .then(|| ((-0.5 * TAU * feature.width / spacing).exp(), nodes.points()[after - 1]))
        };
        self.features.iter().filter_map(unseen).max_by(|a, b| a.0.total_cmp(&b.0))
    }
}
