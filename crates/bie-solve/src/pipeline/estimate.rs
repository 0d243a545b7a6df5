//! Solves on one level, and estimates the error from evidence.
//!
//! The interpolated density is put into finer equations, on other nodes and with a better rule. What remains is
//! the misfit of the very field that users evaluate, so the error solves the same problem with that misfit as its
//! data. Its low modes are solved for, which shows any amplification; its high modes stay by the boundary.

use std::f64::consts::PI;

use curves::spectral;
use layer_potentials::{near_error, pack};
use num_complex::Complex64;
use point_kernels::Output;

use super::field::{constant_mode, constant_mode_less_one};
use super::formulation::{Closure, Slot};
use super::level::Level;
use super::right_side::Entries;
use super::{Excitation, Field, join};
use crate::linear::{Outcome, largest};
use crate::model::{Condition, Number};
use crate::parallel;
use crate::{Error, Method, Progress, Stage, Warning};

/// The residual of the solve for the error.
const LOOSE_RESIDUAL: f64 = 3e-3;
/// Samples miss the very largest error by up to this factor.
const SAFETY: f64 = 1.5;

/// A solution with its errors, which are relative in the sense of the tolerance.
#[derive(Debug)]
pub(super) struct Candidate<T> {
    pub field: Field<T>,
    pub estimate: f64,
    /// What rounding alone would leave.
    pub floor: f64,
    /// For each curve, the largest misfit over the right-hand side's size, and where it is.
    pub misfits: Vec<(f64, [f64; 2])>,
    pub residual: f64,
    pub iterations: Option<usize>,
    pub is_converged: bool,
    pub method: Method,
    pub warnings: Vec<Warning>,
}

impl<T: Number> Level<T> {
    /// `amplification` is an estimate of ‖A⁻¹‖.
    pub fn solve(
        &self,
        excitations: &[&Excitation],
        residual: f64,
        amplification: f64,
    ) -> Result<Vec<Candidate<T>>, Error> {
        let domain = &*self.frame.domain;
        let rights_on = |formulation: &super::formulation::Formulation<T>| {
            parallel::try_map(excitations, |excitation| formulation.right_side(domain, excitation))
        };
        let outcomes = self.engine.solve(&rights_on(&self.frame.formulation)?, residual, true)?;
        domain.spec.options.observer.report(Progress::new(Stage::Estimating, self.engine.system.size()))?;
        let rights = rights_on(&self.check)?;
        let moved: Vec<_> =
            parallel::map(&outcomes, |outcome| self.prolong(&outcome.solution, Entries::Unknowns));
        let remainders = self.check_product.remainders(&rights, &moved)?;
        drop(moved);
        let lows: Vec<_> = parallel::map(&remainders, |remainder| self.restrict(remainder));
        let needs_errors = !self.open_nodes.is_empty() || !self.probes.is_empty();
        // What the solve leaves of the misfit must not matter, however it is amplified.
        let loose = LOOSE_RESIDUAL.min(0.1 / amplification);
        let errors =
            if needs_errors { self.engine.solve(&lows, loose, amplification > 1e3)? } else { Vec::new() };
        let assess = |(k, outcome): (usize, Outcome<T>)| {
            self.assess(excitations[k], outcome, [&rights[k], &remainders[k], &lows[k]], errors.get(k))
        };
        parallel::try_map(outcomes.into_iter().enumerate(), assess)
    }

    fn assess(
        &self,
        excitation: &Excitation,
        outcome: Outcome<T>,
        [right, remainder, low]: [&[T]; 3],
        error: Option<&Outcome<T>>,
    ) -> Result<Candidate<T>, Error> {
        let (domain, mut warnings) = (&*self.frame.domain, Vec::new());
        let mut field = Field::new(&self.frame, outcome.solution, (0.1 * self.fmm_tolerance).max(1e-14));
        let (moment, doubt) = self.green_moment(excitation, &mut warnings)?;
        let sensitivity = field.fix_constant(Some(excitation), moment)?;
        let (mut scale, size) = (self.scale(&field, excitation, right)?, largest(right));

        let (mut misfits, mut absolute) = self.misfits(remainder, low, size);
        if let Some(error) = error {
            let mut error_field = Field::new(&self.frame, error.solution.clone(), 1e-5);
            error_field.fix_constant(None, T::zero())?;
            let targets = [&self.open_nodes[..], &self.probes].concat();
            let size = self.largest_value(&error_field.records(None, &targets, Output::Value)?[0]);
            // A solve that failed says only that the error is large.
            absolute =
                if error.residual > 0.5 { scale.max(size) } else { absolute.max(size + absolute.min(size)) };
        } else if self.frame.formulation.closure == Closure::Constant {
            absolute += largest(&remainder[self.check.size..]) * self.check.border_lengths[0][1];
        }
        for slot in &self.frame.formulation.slots {
            let error = self.evaluation_error(slot, &field.unknowns);
            misfits[slot.curve].0 = misfits[slot.curve].0.max(error / size.max(f64::MIN_POSITIVE));
            absolute = absolute.max(error);
        }
        // A standing wave may vanish on the whole boundary. Then its size inside is the measure.
        if scale < 30.0 * absolute {
            scale = scale
                .max(self.largest_value(&field.records(Some(excitation), &self.probes, Output::Value)?[0]));
        }
        let allowed = 1e-5 * absolute / largest(&field.unknowns).max(f64::MIN_POSITIVE);
        field.potentials.iter_mut().for_each(|potential| potential.allow_error(allowed));
        let waves = (0..domain.shapes.len()).map(|curve| domain.top_wavenumber(curve)).fold(0.0, f64::max)
            * domain.bounds.diagonal();
        let floor = f64::EPSILON * (4.0 + 0.5 * waves) * scale + doubt * sensitivity;
        absolute = (SAFETY * absolute).max(floor);
        absolute = absolute.max(self.check_compatibility(&field, excitation, absolute, scale)?);
        let relative = |error: f64| if error == 0.0 { 0.0 } else { (error / scale).min(1e3) };
        let Outcome { residual, iterations, is_converged, method, .. } = outcome;
        Ok(Candidate {
            field,
            estimate: relative(absolute),
            floor: relative(floor),
            misfits,
            residual,
            iterations,
            is_converged,
            method,
            warnings,
        })
    }

    /// What evaluation near the curve loses of a density's shortest waves.
    fn evaluation_error(&self, slot: &Slot, unknowns: &[T]) -> f64 {
        let modes =
            spectral::modes(pack(self.frame.formulation.part(slot, unknowns), self.frame.domain.components));
        let frequencies = spectral::frequencies(&modes)
            .map(|(k, mode)| (k.unsigned_abs() as f64 / modes.len() as f64, mode));
        frequencies
            .filter(|pair| pair.0 > 0.2)
            .map(|(frequency, mode)| near_error(frequency) * mode.norm_sqr().sqrt())
            .sum()
    }

    fn largest_value(&self, records: &[T]) -> f64 {
        let c = self.frame.domain.components;
        largest(&records.chunks_exact(c).map(|record| join(record, c)).collect::<Vec<_>>())
    }

    /// The size that the tolerance is relative to. Sampling can only make it too small, which is safe.
    fn scale(&self, field: &Field<T>, excitation: &Excitation, right: &[T]) -> Result<f64, Error> {
        let (domain, c) = (&*self.frame.domain, self.frame.domain.components);
        let is_given = |curve: usize| matches!(domain.spec.outlines[curve].condition, Condition::Dirichlet);
        let given = self.check.slots.iter().filter(|slot| is_given(slot.curve));
        let given = given.filter(|slot| domain.regions[domain.shapes[slot.curve].region()].medium == 0);
        let mut scale =
            given.map(|slot| self.largest_value(self.check.part(slot, right))).fold(0.0, f64::max);
        let [induced, total] = field.records(Some(excitation), &self.open_nodes, Output::Value)?;
        scale = scale.max(self.largest_value(&induced));
        let mut first = 0;
        for curve in (0..domain.shapes.len()).filter(|&curve| !is_given(curve)) {
            let count = self.samples_on(curve);
            if domain.spec.outlines[curve].transmits() {
                scale = scale.max(self.largest_value(&total[c * first..][..c * count]));
            }
            first += count;
        }
        // A net flux or force from bodies at rest gives a field that is zero on the boundary.
        let net = excitation.net.unwrap_or_default().norm() / (4.0 * PI * self.viscosity());
        Ok(if scale > 1e-3 * net { scale } else { net })
    }

    fn viscosity(&self) -> f64 {
        match self.frame.domain.kernels[0].pde() {
            point_kernels::backend::Pde::Stokes { viscosity } => viscosity,
            _ => 0.5,
        }
    }

    /// Each curve's largest misfit, and the error that the misfits cause on the boundary without amplification.
    fn misfits(&self, remainder: &[T], low: &[T], size: f64) -> (Vec<(f64, [f64; 2])>, f64) {
        let (domain, c) = (&*self.frame.domain, self.frame.domain.components);
        let (smooth, mut error) = (self.prolong(low, Entries::Equations), 0.0_f64);
        let mut misfits = vec![(0.0, [0.0; 2]); domain.shapes.len()];
        for slot in &self.check.slots {
            let (nodes, own) = (&self.check.nodes[slot.curve], self.frame.nodes(slot.curve));
            let stretch = nodes.len() as f64 / (own.len() as f64 * domain.length(slot.curve));
            let medium = &self.check.media[domain.regions[domain.shapes[slot.curve].region()].medium];
            let own_traces =
                medium.traces[medium.traces.partition_point(|trace| trace.offset < slot.offset)..].iter();
            let robin = own_traces
                .take_while(|trace| trace.offset == slot.offset)
                .find_map(|trace| trace.profile.as_deref());
            let pairs = self
                .check
                .part(slot, remainder)
                .chunks_exact(c)
                .zip(self.check.part(slot, &smooth).chunks_exact(c));
            for (j, (all, smooth)) in pairs.enumerate() {
                let (all, smooth) = (join(all, c), join(smooth, c));
                // A normal derivative with wavelength 2h comes from a field h/π times its size.
                let effect = if slot.is_derivative {
                    let spacing = stretch * nodes.weights()[j];
                    let stiffness = robin
                        .map_or(0.0, |alpha| 0.1 * alpha[j].modulus() * spacing * domain.length(slot.curve));
                    (all - smooth) * (spacing.min(1.0) / stiffness.max(1.0))
                } else {
                    all
                };
                error = error.max(effect.norm_sqr());
                if all.norm_sqr() > misfits[slot.curve].0 {
                    misfits[slot.curve] = (all.norm_sqr(), nodes.points()[j]);
                }
            }
        }
        misfits.iter_mut().for_each(|misfit| misfit.0 = misfit.0.sqrt() / size.max(f64::MIN_POSITIVE));
        (misfits, error.sqrt())
    }

    /// For [`Field::fix_constant`]: ∮ J₀ ∂u/∂ν plus the sources times J₀, and its rounding error.
    fn green_moment(&self, excitation: &Excitation, warnings: &mut Vec<Warning>) -> Result<(T, f64), Error> {
        if self.check.closure != Closure::NearlyConstant {
            return Ok((T::zero(), 0.0));
        }
        let domain = &*self.frame.domain;
        let sources = excitation.sources.iter().filter(|source| source.is_in_domain);
        let mut terms: Vec<_> = sources.map(|source| (source.at, source.strength)).collect();
        for (curve, nodes) in self.check.nodes.iter().enumerate() {
            let flux = excitation.values(domain, curve, nodes)?.into_iter().zip(nodes.weights());
            let flux = flux.map(|(value, weight)| value * (-domain.shapes[curve].side() * weight));
            terms.extend(nodes.points().iter().copied().zip(flux));
        }
        let rounding = 2.0 * f64::EPSILON * terms.iter().map(|term| term.1.norm()).sum::<f64>();
        let flux: Complex64 =
            terms.chunks(32).map(|part| part.iter().map(|term| term.1).sum::<Complex64>()).sum();
        if rounding == 0.0 || flux.norm() > 2.0 * rounding {
            return Ok((
                terms.iter().map(|&(at, flux)| constant_mode(domain, at)[0] * T::from_complex(flux)).sum(),
                rounding,
            ));
        }
        warnings.push(Warning::FluxTakenAsZero);
        Ok((
            terms
                .iter()
                .map(|&(at, flux)| constant_mode_less_one(domain, at).0 * T::from_complex(flux))
                .sum(),
            0.0,
        ))
    }

    /// Refuses data that allow no solution. Returns the size of a mismatch that may be the nodes' fault.
    fn check_compatibility(
        &self,
        field: &Field<T>,
        excitation: &Excitation,
        error: f64,
        scale: f64,
    ) -> Result<f64, Error> {
        let domain = &*self.frame.domain;
        let is_real =
            |mismatch: f64| mismatch.abs() > (30.0 * error).max(domain.tolerance().unwrap_or(1e-10) * scale);
        match (self.check.closure, domain.outer, excitation.net) {
            (Closure::Slack, Some(curve), _) => {
                let slack = field.extra_unknown(0).to_complex().re;
                let total = slack * self.frame.nodes(curve).perimeter();
                match domain.components {
                    _ if !is_real(slack) => Ok(slack.abs()),
                    1 => Err(Error::NetFlux { curve, flux: total / domain.length(curve) }),
                    _ => Err(Error::NetInflow { curve, inflow: total }),
                }
            }
            (Closure::None, None, Some(given)) => {
                let fixed = -(0..domain.shapes.len()).map(|curve| field.charge(curve).0.re).sum::<f64>();
                if is_real((fixed - given.re) / (2.0 * PI)) {
                    Err(Error::NetFluxIsFixed { fixed, given: given.re })
                } else {
                    Ok(0.0)
                }
            }
            _ => Ok(0.0),
        }
    }
}
