//! Solves on finer and finer levels until the estimate meets the tolerance or stops falling.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use layer_potentials::Quadrature;
use ndarray::Array1;
use point_kernels::{Kernel, Scalar};

use super::draft::Draft;
use super::estimate::Candidate;
use super::proven::Proven;
use super::resolution::{MAX_CHOSEN_NODES, Resolution};
use super::{Domain, Excitation, Session};
use crate::model::{Load, Number, Spec};
use crate::solution::{Answer, Solved};
use crate::{Error, Preview, Report, Shortfall, Warning};

/// The right-hand sides that are solved together hold at most about this many numbers.
const BATCH_ENTRIES: usize = 4_000_000;
const MAX_ROUNDS: usize = 14;

#[derive(Debug)]
pub(super) struct Refiner<T: Scalar> {
    domain: Arc<Domain<T>>,
    expected: usize,
    geometry_time: Duration,
    kept: Mutex<Option<Arc<Proven<T>>>>,
}

/// The solutions for one batch on one level.
struct Round<T: Scalar> {
    proven: Arc<Proven<T>>,
    candidates: Vec<Candidate<T>>,
    residual: f64,
}

impl<T: Scalar> Round<T> {
    fn worst(&self) -> &Candidate<T> {
        self.candidates.iter().max_by(|a, b| a.estimate.total_cmp(&b.estimate)).expect("a batch is not empty")
    }
}

impl<T: Number> Session for Refiner<T> {
    fn solve(&self, loads: &[Load]) -> Result<Vec<(Arc<dyn Answer>, Report)>, Error> {
        let excitations = loads.iter().map(|load| Excitation::new(&self.domain, load).map(Arc::new));
        let (excitations, mut results) = (excitations.collect::<Result<Vec<_>, _>>()?, Vec::new());
        let all: Vec<&Excitation> = excitations.iter().map(|excitation| &**excitation).collect();
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner).clone();
        while results.len() < all.len() {
            let (start, rest, mut setup) = (Instant::now(), &all[results.len()..], Duration::ZERO);
            let is_blind = |proven: &mut Arc<Proven<T>>| {
                rest.iter().any(|own| proven.blind_spots(own).any(|spot| self.domain.is_free(spot.0)))
            };
            kept.take_if(is_blind);
            let (solves, is_fresh) = (rest.len().max(self.expected), kept.is_none());
            let first = match kept {
                Some(proven) => proven,
                None => Proven::new(
                    &self.domain,
                    rest,
                    Resolution::new(&self.domain, rest, self.domain.accuracy())?,
                    None,
                    solves,
                    &mut setup,
                )?,
            };
            let batch = &rest[..(BATCH_ENTRIES / first.level.engine.system.size()).clamp(1, rest.len())];
            let (round, rounds) = self.refine(first, batch, is_fresh, solves, &mut setup)?;
            let times = [
                setup + if is_fresh { self.geometry_time } else { Duration::ZERO },
                start.elapsed().saturating_sub(setup),
            ];
            for candidate in round.candidates {
                let report = self.report(&round.proven, &candidate, round.residual, rounds, times)?;
                let answer: Arc<dyn Answer> =
                    Arc::new(Solved::new(candidate.field, excitations[results.len()].clone()));
                results.push((answer, report));
            }
            kept = Some(round.proven);
            self.kept.lock().unwrap_or_else(PoisonError::into_inner).clone_from(&kept);
        }
        Ok(results)
    }

    fn system(&self) -> Result<Box<dyn Any>, Error> {
        let Draft { system, right, .. } = Draft::new(&self.domain)?;
        Ok(Box::new((system, Array1::from(right))))
    }

    fn preview(&self) -> Result<Preview, Error> {
        Draft::new(&self.domain)?.preview(&self.domain)
    }
}

impl<T: Number> Refiner<T> {
    pub fn new(kernel: Arc<dyn Kernel<T>>, spec: &Spec, expected: usize) -> Result<Self, Error> {
        let start = Instant::now();
        let domain = Arc::new(Domain::new(kernel, spec)?);
        Ok(Self { domain, expected, geometry_time: start.elapsed(), kept: Mutex::new(None) })
    }

    fn run(&self, proven: Arc<Proven<T>>, batch: &[&Excitation]) -> Result<Round<T>, Error> {
        let least = if self.domain.tolerance().is_some() { 1e-15 } else { 1e-14 };
        let residual =
            self.domain.spec.options.residual.unwrap_or((0.03 * proven.level.resolution.accuracy).max(least));
        Ok(Round { candidates: proven.solve(batch, residual)?, proven, residual })
    }

    /// The best round, and the number of rounds.
    fn refine(
        &self,
        first: Arc<Proven<T>>,
        batch: &[&Excitation],
        is_fresh: bool,
        solves: usize,
        setup: &mut Duration,
    ) -> Result<(Round<T>, usize), Error> {
        let mut best = self.run(first, batch)?;
        let Some(tolerance) = self.domain.tolerance() else { return Ok((best, 1)) };
        let mut next = self.next_resolution(&best, tolerance);
        // Kept nodes were placed for other data, which had their features elsewhere.
        if let Some(next) = next.as_mut().filter(|_| !is_fresh) {
            let own = Resolution::new(&self.domain, batch, self.domain.accuracy())?;
            next.curves.iter_mut().zip(own.curves).for_each(|(kept, own)| kept.merge(own));
        }
        let (mut rounds, mut stalls) = (1, 0);
        while let Some(resolution) =
            next.filter(|next| next.chosen_nodes(&self.domain) <= MAX_CHOSEN_NODES && rounds < MAX_ROUNDS)
        {
            let round = match Proven::new(&self.domain, batch, resolution, Some(&best.proven), solves, setup)
                .and_then(|proven| self.run(proven, batch))
            {
                Err(Error::Memory { .. }) => break,
                round => round?,
            };
            let (estimate, before) = (round.worst().estimate, best.worst().estimate);
            (rounds, stalls) = (rounds + 1, if estimate < 0.6 * before { 0 } else { stalls + 1 });
            next = self.next_resolution(&round, tolerance).filter(|_| stalls < self.patience(&round));
            if estimate < before {
                best = round;
            }
        }
        Ok((best, rounds))
    }

    /// The rounds without progress to allow. A large error may need several before the nodes begin to resolve
    /// anything, but not if rounding in a gap or the linear solver explains it.
    fn patience(&self, round: &Round<T>) -> usize {
        let (worst, size) = (round.worst(), round.proven.level.engine.system.size());
        match self.shortfall(worst) {
            Shortfall::Gap { width, .. }
                if worst.estimate * width < 1e4 * f64::EPSILON * self.domain.bounds.diagonal() =>
            {
                1
            }
            Shortfall::Residual { .. } if !worst.is_converged => 1,
            _ if worst.estimate > 1e-4 && size < 10_000 => 4,
            _ => 2,
        }
    }

    /// `None` if the round is good enough, or nothing is left to try.
    fn next_resolution(&self, round: &Round<T>, tolerance: f64) -> Option<Resolution> {
        let (mut next, worst) = (round.proven.level.resolution.clone(), round.worst());
        if worst.estimate <= tolerance.max(2.0 * worst.floor) {
            return None;
        }
        let (goal, accuracy) = (tolerance.max(worst.floor) / 4.0, next.accuracy);
        next.accuracy = (accuracy * (goal / worst.estimate).clamp(1e-3, 0.3)).max(1e-14);
        let mut has_changed = next.accuracy < accuracy;
        for curve in (0..next.curves.len()).filter(|&curve| self.domain.is_free(curve)) {
            // A curve's share of the error, unless the linear solver's residual explains its misfit.
            let share = |candidate: &Candidate<T>| {
                let (own, most) = (
                    candidate.misfits[curve].0,
                    candidate.misfits.iter().map(|m| m.0).fold(1e-300, f64::max),
                );
                let is_algebraic =
                    candidate.iterations.is_some() && own < 3.0 * candidate.residual && has_changed;
                if is_algebraic || candidate.estimate <= tolerance {
                    (0.0, 0.0)
                } else {
                    (candidate.estimate * own / most, own)
                }
            };
            let (error, misfit) =
                round.candidates.iter().map(share).fold((0.0, 0.0), |a, b| if b.0 > a.0 { b } else { a });
            if error > goal {
                let spectral = (1.0 + (goal / error).ln() / misfit.clamp(1e-13, 0.3).ln()).clamp(1.15, 2.5);
                let factor = match self.domain.spec.options.quadrature {
                    Some(
                        Quadrature::Zeta { order }
                        | Quadrature::Alpert { order }
                        | Quadrature::KapurRokhlin { order },
                    ) => (error / goal).powf(1.0 / (order + 1) as f64).clamp(spectral, 4.0),
                    _ => spectral,
                };
                next.curves[curve].count =
                    ((next.curves[curve].count as f64 * factor) as usize).next_multiple_of(2);
            }
        }
        has_changed |=
            next.chosen_nodes(&self.domain) > round.proven.level.resolution.chosen_nodes(&self.domain);
        has_changed.then_some(next)
    }

    fn shortfall(&self, candidate: &Candidate<T>) -> Shortfall {
        let worst = candidate.misfits.iter().enumerate().max_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let (curve, &(misfit, at)) = worst.expect("at least one curve");
        let gaps = self.domain.geometry.gaps().iter().filter(|gap| gap.curves.contains(&curve));
        let narrowest = gaps.min_by(|a, b| a.width.total_cmp(&b.width));
        match narrowest.filter(|gap| gap.width < 1e-3 * self.domain.shapes[curve].radius) {
            _ if candidate.estimate < 4.0 * candidate.floor => Shortfall::Rounding,
            Some(gap) if self.domain.is_free(curve) => Shortfall::Gap {
                curves: [gap.curves[0].min(gap.curves[1]), gap.curves[0].max(gap.curves[1])],
                at: gap.at,
                width: gap.width,
            },
            _ if misfit < 2e-13 => Shortfall::Rounding,
            _ if candidate.iterations.is_some() && misfit < 10.0 * candidate.residual => {
                Shortfall::Residual { residual: candidate.residual }
            }
            _ if self.domain.is_free(curve) => Shortfall::Unresolved { curve, at },
            _ => Shortfall::FixedNodes { curve },
        }
    }

    fn report(
        &self,
        proven: &Proven<T>,
        candidate: &Candidate<T>,
        asked: f64,
        rounds: usize,
        times: [Duration; 2],
    ) -> Result<Report, Error> {
        let (level, options, estimate, residual) =
            (&proven.level, &self.domain.spec.options, candidate.estimate, candidate.residual);
        let (system, mut warnings) = (&level.engine.system, candidate.warnings.clone());
        warnings.extend(system.coupled.warnings.iter().copied().map(Warning::Operator));
        if !candidate.is_converged && (options.residual.is_some() || residual > 1e3 * asked) {
            warnings.push(Warning::ResidualMissed { residual, asked });
        }
        // Whoever gives nodes and no tolerance has not asked for one.
        let is_binding =
            options.tolerance.is_some() || (0..level.rules.len()).all(|curve| self.domain.is_free(curve));
        if let Some(tolerance) =
            self.domain.tolerance().filter(|&tolerance| is_binding && estimate > tolerance)
        {
            let cause = self.shortfall(candidate);
            if !options.is_best_effort {
                return Err(Error::ToleranceMissed { estimate, tolerance, cause });
            }
            warnings.push(Warning::ToleranceMissed { estimate, tolerance, cause });
        }

        Ok(Report {
            estimated_error: estimate,
            unknowns: system.size(),
            nodes: level.resolution.curves.iter().map(|own| own.count).collect(),
            quadratures: level.rules.clone(),
            method: candidate.method,
            iterations: candidate.iterations,
            residual,
            rounds,
            condition_number: options
                .wants_condition_number
                .then(|| proven.condition_number())
                .transpose()?,
            compression: level.engine.compression(),
            setup_time: times[0],
            solve_time: times[1],
            warnings,
        })
    }
}
