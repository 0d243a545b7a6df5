//! One right-hand side: checked, and with each source placed in its region.

use curves::Nodes;
use num_complex::Complex64;
use point_kernels::backend::zeros;
use point_kernels::{Output, Points, Strengths};

use super::demand::Demand;
use super::domain::{Domain, node_point, period};
use super::split;
use crate::Error;
use crate::error::require;
use crate::model::{Function, Load, Number, Wave};
use crate::parallel;

/// Points in one task.
const STRIP: usize = 1024;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Source {
    pub at: [f64; 2],
    pub strength: Complex64,
    /// The innermost curve round it.
    pub inside: Option<usize>,
    pub is_in_domain: bool,
    medium: usize,
}

#[derive(Debug)]
pub(crate) struct Excitation {
    /// Plane waves and linear fields.
    waves: Vec<Wave>,
    pub sources: Vec<Source>,
    /// The terms of the boundary values, sorted by curve.
    values: Vec<(usize, Function)>,
    pub net: Option<Complex64>,
    pub demands: Vec<Demand>,
}

impl Excitation {
    /// The problem's own data plus `extra`.
    pub fn new<T: Number>(domain: &Domain<T>, extra: &Load) -> Result<Self, Error> {
        let Load { waves, mut values, net } = domain.spec.load.clone().plus(extra);
        values.extend(domain.spec.outlines.iter().map(|outline| outline.value.clone()).enumerate());
        values.iter().try_for_each(|value| domain.check_curve(value.0))?;
        values.retain(|value| !value.1.is_zero());
        values.sort_by_key(|value| value.0);
        if let Some(&(curve, _)) = values.iter().find(|value| domain.spec.outlines[value.0].transmits()) {
            return Err(Error::ValueOnInterface.in_curve(curve));
        }
        if let Some(net) = net {
            require_finite("the net flux or force", &[net])?;
            if domain.outer.is_some() {
                return Err(Error::NotApplicable { what: "a net flux or force", needs: "exterior problems" });
            }
        }
        let demands = parallel::try_map(&values, |(curve, value)| {
            Demand::of_data(domain, *curve, "the boundary value", value)
        })?;
        let mut excitation = Self { waves: Vec::new(), sources: Vec::new(), values, net, demands };
        for (incident, wave) in waves.into_iter().enumerate() {
            excitation
                .add(domain, wave)
                .map_err(|cause| Error::InIncident { incident, cause: Box::new(cause) })?;
        }
        Ok(excitation)
    }

    fn add<T: Number>(&mut self, domain: &Domain<T>, wave: Wave) -> Result<(), Error> {
        match wave {
            Wave::Plane { angle, amplitude } => {
                require_finite("the angle or amplitude", &[angle.into(), amplitude])?
            }
            Wave::Linear { constant, gradient: [dx, dy] } => {
                require_finite("the constant or gradient", &[constant, dx, dy])?;
                let divergence = if domain.components == 2 { dx.re + dy.im } else { 0.0 };
                let is_free = divergence.abs() <= 8.0 * f64::EPSILON * (dx.l1_norm() + dy.l1_norm());
                require(is_free, "the divergence (the gradient's trace)", divergence, "a flow with none")?;
            }
            Wave::Source { at, strength } => {
                require_finite("the place or strength", &[Complex64::new(at[0], at[1]), strength])?;
                let location = domain.geometry.locate(at)?;
                if let Some(curve) = location.on {
                    return Err(Error::SourceOnCurve { curve });
                }
                let shape = location.inside.map(|curve| &domain.shapes[curve]);
                let medium =
                    domain.regions[shape.map_or(0, |shape| shape.inside.unwrap_or(shape.region()))].medium;
                self.demands.extend(Demand::of_singularity(domain, at, None)?);
                let is_in_domain = domain.region_of(at)?.is_some();
                self.sources.push(Source { at, strength, inside: location.inside, is_in_domain, medium });
                return Ok(());
            }
        }
        self.waves.push(wave);
        Ok(())
    }

    fn terms(&self, curve: usize) -> impl Iterator<Item = &Function> {
        let first = self.values.partition_point(|value| value.0 < curve);
        self.values[first..].iter().take_while(move |value| value.0 == curve).map(|value| &value.1)
    }

    /// The boundary value at each node.
    pub fn values<T>(
        &self,
        domain: &Domain<T>,
        curve: usize,
        nodes: &Nodes,
    ) -> Result<Vec<Complex64>, Error> {
        let mut sum = vec![Complex64::ZERO; nodes.len()];
        for term in self.terms(curve) {
            let values = sample("the boundary value", term, period(domain, curve), nodes)
                .map_err(|e| e.in_curve(curve))?;
            sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        Ok(sum)
    }

    /// The records of the incident field of a medium, at rows of [`Points`].
    pub fn incident<T: Number>(
        &self,
        domain: &Domain<T>,
        medium: usize,
        targets: &[[f64; 6]],
        output: Output,
    ) -> Result<Vec<T>, Error> {
        let (c, width) = (domain.components, output.width(domain.components));
        let own = || self.sources.iter().filter(|source| source.medium == medium);
        let mut records = if own().next().is_none() {
            zeros(width * targets.len())
        } else {
            let sources = Points::new(&own().map(|source| source.at).collect::<Vec<_>>())?;
            let strengths: Vec<T> =
                own().flat_map(|source| split(source.strength).into_iter().take(c)).collect();
            let targets = Points::from_rows(targets.iter().copied(), false);
            point_kernels::sum(
                &*domain.kernels[medium],
                &targets,
                &sources,
                Strengths::single(&strengths),
                output,
            )?
            .into_records()
        };
        // Offsets from one point keep the phases of neighbours consistent, however far from the origin.
        let (origin, rate) = (domain.bounds.centre(), Complex64::I * domain.wavenumber(0));
        for wave in self.waves.iter().filter(|_| medium == 0) {
            let jet = jet_of(*wave, origin, rate);
            parallel::map(
                records.chunks_mut(STRIP * width).zip(targets.chunks(STRIP)),
                |(records, targets)| {
                    for (record, target) in records.chunks_exact_mut(width).zip(targets) {
                        let jet = jet([0, 1].map(|k| target[k] - origin[k] + target[k + 2]));
                        let terms = jet.into_iter().flat_map(|packed| split::<T>(packed).into_iter().take(c));
                        record.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                    }
                },
            );
        }
        Ok(records)
    }
}

/// A wave's value and its two derivatives, from the offset from `origin`.
fn jet_of(wave: Wave, origin: [f64; 2], rate: Complex64) -> Box<dyn Fn([f64; 2]) -> [Complex64; 3] + Sync> {
    match wave {
        Wave::Plane { angle, amplitude } => {
            let (sin, cos) = angle.sin_cos();
            let factor = amplitude * exact_wave(rate, cos, origin[0]) * exact_wave(rate, sin, origin[1]);
            Box::new(move |[x, y]| {
                let value = factor * (rate * (cos * x + sin * y)).exp();
                [value, value * rate * cos, value * rate * sin]
            })
        }
        Wave::Linear { constant, gradient: [dx, dy] } => {
            let constant = constant + dx * origin[0] + dy * origin[1];
            Box::new(move |[x, y]| [constant + (dx * x + dy * y), dx, dy])
        }
        Wave::Source { .. } => unreachable!("sources are summed by their kernel"),
    }
}

/// exp(`rate`·`direction`·`x`), without the rounding of a large phase.
fn exact_wave(rate: Complex64, direction: f64, x: f64) -> Complex64 {
    let distance = direction * x;
    let lost = rate.im.mul_add(distance, -(rate.im * distance)) + rate.im * direction.mul_add(x, -distance);
    (rate * distance).exp() * Complex64::cis(lost)
}

pub(super) fn sample(
    what: &'static str,
    function: &Function,
    period: f64,
    nodes: &Nodes,
) -> Result<Vec<Complex64>, Error> {
    let strip = |first: usize| {
        (first..nodes.len().min(first + STRIP))
            .map(|j| function.at(what, node_point(nodes, j), period))
            .collect::<Result<Vec<_>, _>>()
    };
    Ok(parallel::try_map((0..nodes.len()).step_by(STRIP), strip)?.concat())
}

fn require_finite(what: &'static str, values: &[Complex64]) -> Result<(), Error> {
    let parts = values.iter().flat_map(|value| [value.re, value.im]);
    parts
        .into_iter()
        .try_for_each(|part| require(part.abs() <= 1e50, what, part, "finite numbers up to 1e50"))
}
