//! Results from a solved field, with values packed as complex numbers.

use std::any::Any;
use std::f64::consts::TAU;
use std::fmt::Debug;
use std::sync::{Arc, OnceLock};

use curves::Nodes;
use layer_potentials::{Potential, once};
use num_complex::Complex64;
use point_kernels::Output;
use point_kernels::backend::check_finite;

use super::{BoundaryValues, Sample};
use crate::Error;
use crate::model::Number;
use crate::parallel;
use crate::pipeline::{Domain, Excitation, Field, join};

/// Past this many pairs of angles and nodes, the cross-section comes from the flux through a circle.
const MAX_PATTERN_PAIRS: usize = 20_000_000;

/// The charges or Stokeslets that a curve encloses, as seen from the domain.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Enclosed {
    pub charge: Complex64,
    pub moment: f64,
    /// 1 if the domain is outside the curve, and −1 if it is inside.
    pub side: f64,
}

/// A solution, whatever its scalar type.
pub(crate) trait Answer: Debug + Send + Sync {
    /// Calls `found` with the index and the field of each point in the domain.
    fn evaluate(
        &self,
        points: &[[f64; 2]],
        output: Output,
        found: &mut dyn FnMut(usize, Sample<Complex64>),
    ) -> Result<(), Error>;
    fn nodes(&self, curve: usize) -> Result<&Nodes, Error>;
    fn boundary_values(&self, curve: usize) -> Result<BoundaryValues<Complex64>, Error>;
    fn at_infinity(&self) -> Option<Complex64>;
    fn enclosed(&self, curve: usize, about: [f64; 2]) -> Result<Enclosed, Error>;
    fn far_field(&self, angles: &[f64]) -> Result<Vec<Complex64>, Error>;
    fn cross_section(&self) -> Result<f64, Error>;
}

#[derive(Debug)]
pub(crate) struct Solved<T> {
    field: Field<T>,
    excitation: Arc<Excitation>,
    /// With moments about each curve's first node.
    enclosed: OnceLock<Vec<Enclosed>>,
    mean_pressure: OnceLock<Result<f64, Error>>,
    /// The total field's gradient records at each curve's nodes.
    traces: OnceLock<Result<Vec<Vec<T>>, Error>>,
}

impl<T: Number> Solved<T> {
    pub fn new(field: Field<T>, excitation: Arc<Excitation>) -> Self {
        Self {
            field,
            excitation,
            enclosed: OnceLock::new(),
            mean_pressure: OnceLock::new(),
            traces: OnceLock::new(),
        }
    }

    fn domain(&self) -> &Domain<T> {
        &self.field.frame.domain
    }

    fn records_on(&self, curves: impl Iterator<Item = usize>) -> Result<Vec<T>, Error> {
        let targets: Vec<_> = curves.flat_map(|curve| self.field.frame.targets_on(curve)).collect();
        let [_, total] = self.field.records(Some(&self.excitation), &targets, Output::Gradient)?;
        Ok(total)
    }

    /// That of an interior flow on its outer curve, before it is subtracted.
    fn mean_pressure(&self) -> Result<f64, Error> {
        let Some(outer) = self.domain().outer.filter(|_| self.domain().components == 2) else {
            return Ok(0.0);
        };
        let mean = || {
            let (nodes, records) = (self.field.frame.nodes(outer), self.records_on([outer].into_iter())?);
            let pressures = records.chunks_exact(7).map(|record| record[6].to_complex().re);
            Ok(pressures.zip(nodes.weights()).map(|(p, weight)| p * weight).sum::<f64>() / nodes.perimeter())
        };
        once(&self.mean_pressure, mean).clone()
    }

    fn radiating_potential(&self, what: &'static str) -> Result<&Potential<Complex64>, Error> {
        let potential =
            (&self.field.potentials[0] as &dyn Any).downcast_ref().filter(|_| self.domain().outer.is_none());
        potential.ok_or(Error::NotApplicable { what, needs: "exterior Helmholtz problems" })
    }
}

impl<T: Number> Answer for Solved<T> {
    fn evaluate(
        &self,
        points: &[[f64; 2]],
        output: Output,
        found: &mut dyn FnMut(usize, Sample<Complex64>),
    ) -> Result<(), Error> {
        let (domain, c) = (self.domain(), self.domain().components);
        let place = |(index, &[x, y]): (usize, &[f64; 2])| {
            let is_source = self.excitation.sources.iter().any(|source| source.at == [x, y]);
            let region = domain.region_of([x, y]).ok().flatten().filter(|_| !is_source)?;
            Some((index, ([x, y, 0.0, 0.0, 0.0, 0.0], region)))
        };
        let strip =
            |(first, strip): (usize, &[[f64; 2]])| (first..).zip(strip).filter_map(place).collect::<Vec<_>>();
        let (indices, targets): (Vec<_>, Vec<_>) =
            parallel::map((0..).step_by(1024).zip(points.chunks(1024)), strip).into_iter().flatten().unzip();
        let ([induced, total], width) =
            (self.field.records(Some(&self.excitation), &targets, output)?, output.width(c));
        let mean_pressure = if width == 7 && !targets.is_empty() { self.mean_pressure()? } else { 0.0 };
        for ((index, induced), total) in
            indices.into_iter().zip(induced.chunks_exact(width)).zip(total.chunks_exact(width))
        {
            if !total.iter().chain(&induced[..c]).all(|value| value.to_complex().is_finite()) {
                return Err(Error::NotFinite { what: "the field", at: points[index] });
            }
            let gradient = (width > c).then(|| [join(&total[c..], c), join(&total[2 * c..], c)]);
            let pressure = total.get(6).map(|pressure| pressure.to_complex().re - mean_pressure);
            found(index, Sample { total: join(total, c), induced: join(induced, c), gradient, pressure });
        }
        Ok(())
    }

    fn nodes(&self, curve: usize) -> Result<&Nodes, Error> {
        self.domain().check_curve(curve)?;
        Ok(self.field.frame.nodes(curve))
    }

    fn boundary_values(&self, curve: usize) -> Result<BoundaryValues<Complex64>, Error> {
        let (domain, nodes, c) = (self.domain(), self.nodes(curve)?, self.domain().components);
        let (width, curves) = (Output::Gradient.width(c), 0..domain.shapes.len());
        // One sum serves all curves, so asking for each in turn stays linear.
        let all = || {
            let mut rest = &self.records_on(curves.clone())?[..];
            let own = |curve| {
                rest.split_off(..width * self.field.frame.nodes(curve).len()).unwrap_or_default().to_vec()
            };
            Ok(curves.clone().map(own).collect())
        };
        let records = once(&self.traces, all).as_ref().map_err(Error::clone)?[curve].chunks_exact(width);
        let (medium, mean_pressure) =
            (domain.regions[domain.shapes[curve].region()].medium, self.mean_pressure()?);
        let conormal = |(record, &[nx, ny]): (&[T], &[f64; 2])| {
            join(&domain.kernels[medium].conormal(record, [nx, ny]), c)
                + Complex64::new(nx, ny) * mean_pressure
        };
        let mut densities = [(); 2].map(|()| vec![Complex64::ZERO; nodes.len()]);
        for density in self.field.frame.formulation.media[medium]
            .densities
            .iter()
            .filter(|density| density.curve == curve)
        {
            for (sheet, factor) in densities.iter_mut().zip([density.single, density.double]) {
                let values = self.field.unknowns[density.offset..].chunks_exact(c);
                sheet
                    .iter_mut()
                    .zip(values)
                    .for_each(|(sum, value)| *sum += join(value, c) * factor.to_complex());
            }
        }
        let [single_density, double_density] = densities;
        Ok(BoundaryValues {
            nodes: nodes.clone(),
            values: records.clone().map(|record| join(record, c)).collect(),
            normal_derivatives: records.zip(nodes.normals()).map(conormal).collect(),
            single_density,
            double_density,
        })
    }

    fn at_infinity(&self) -> Option<Complex64> {
        self.domain().outer.is_none().then(|| join(&self.field.constant, self.domain().components))
    }

    /// Double layers carry no flux, force or torque, and nor do linear fields.
    fn enclosed(&self, curve: usize, about: [f64; 2]) -> Result<Enclosed, Error> {
        let (domain, anchor) = (self.domain(), |curve: usize| self.field.frame.nodes(curve).points()[0]);
        domain.check_curve(curve)?;
        check_finite("the torque's centre, coordinate", &about, 1)?;
        let moment = |charge: Complex64, at: [f64; 2], about: [f64; 2]| {
            (at[0] - about[0]) * charge.im - (at[1] - about[1]) * charge.re
        };
        let all = || {
            let mut sums = vec![Enclosed::default(); domain.shapes.len()];
            let layers = (0..sums.len()).filter(|&curve| Some(curve) != domain.outer);
            let layers = layers.map(|curve| (Some(curve), anchor(curve), self.field.charge(curve)));
            let sources = self
                .excitation
                .sources
                .iter()
                .map(|source| (source.inside, source.at, (source.strength, 0.0)));
            for (inside, at, (charge, own_moment)) in layers.chain(sources) {
                for curve in inside.into_iter().flat_map(|curve| domain.lineage(curve)) {
                    sums[curve].charge += charge;
                    sums[curve].moment += own_moment + moment(charge, at, anchor(curve));
                }
            }
            sums
        };
        let own = once(&self.enclosed, all)[curve];
        Ok(Enclosed {
            moment: own.moment + moment(own.charge, anchor(curve), about),
            side: domain.shapes[curve].side(),
            ..own
        })
    }

    fn far_field(&self, angles: &[f64]) -> Result<Vec<Complex64>, Error> {
        Ok(self.radiating_potential("a far field")?.far_field(angles)?)
    }

    fn cross_section(&self) -> Result<f64, Error> {
        let (potential, domain) = (self.radiating_potential("a cross-section")?, self.domain());
        let (kappa, diameter) = (domain.wavenumber(0), domain.bounds.diagonal());
        if kappa.im != 0.0 {
            return Err(Error::NotApplicable { what: "a cross-section", needs: "real wavenumbers" });
        }
        // |u∞|² has modes up to about κ·diameter.
        let waves = kappa.re.abs() * diameter;
        let count = (2.0 * waves + 30.0 * waves.cbrt()) as usize + 64;
        let angles: Vec<_> = (0..count).map(|j| TAU * j as f64 / count as f64).collect();
        if waves < 10.0 || count * self.field.unknowns.len() < MAX_PATTERN_PAIRS {
            return Ok(potential.far_field(&angles)?.iter().map(Complex64::norm_sqr).sum::<f64>() * TAU
                / count as f64);
        }
        let ([x, y], turns) = (domain.bounds.centre(), angles.iter().map(|angle| angle.sin_cos()));
        let circle: Vec<_> =
            turns.clone().map(|(sin, cos)| [x + diameter * cos, y + diameter * sin]).collect();
        let records = potential.evaluate(&circle, Output::Gradient)?.into_records();
        let outflow = records
            .chunks_exact(3)
            .zip(turns)
            .map(|(u, (sin, cos))| (u[0].conj() * (u[1] * cos + u[2] * sin)).im);
        Ok(outflow.sum::<f64>() * TAU * diameter / (count as f64 * kappa.re))
    }
}
