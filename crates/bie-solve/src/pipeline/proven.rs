//! A level that has been checked for resonance, and the errors that no residual shows.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use layer_potentials::once;
use point_kernels::Scalar;

use super::domain::period;
use super::estimate::Candidate;
use super::level::Level;
use super::resolution::Resolution;
use super::uniqueness::Verdict;
use super::{Domain, Excitation};
use crate::Error;
use crate::model::Number;

#[derive(Debug)]
pub(super) struct Proven<T: Scalar> {
    pub level: Level<T>,
    /// Whether the nodes were seen to resolve the weakest mode.
    is_verified: bool,
    /// An estimate of ‖A⁻¹‖, or 1 where the problem cannot resonate.
    amplification: f64,
    /// The relative error that a nearby eigenvalue makes of rounding, or of too few nodes.
    floor: f64,
    condition_number: OnceLock<Result<f64, Error>>,
}

impl<T: Number> Proven<T> {
    /// Builds a level. Near an eigenvalue it refines until it can tell how near. `coarser` is the level
    /// that this one refines.
    pub fn new(
        domain: &Arc<Domain<T>>,
        batch: &[&Excitation],
        mut resolution: Resolution,
        coarser: Option<&Self>,
        solves: usize,
        setup: &mut Duration,
    ) -> Result<Arc<Self>, Error> {
        let mut attempts = 0;
        loop {
            let level = match (Level::new(domain, resolution.clone(), solves), domain.outer) {
                (Err(Error::Singular), Some(curve)) if T::IS_COMPLEX => {
                    return Err(Error::Resonance { curve });
                }
                (level, _) => level?,
            };
            *setup += level.setup;
            let proven = |level, is_verified, amplification, floor| {
                Ok(Arc::new(Self {
                    level,
                    is_verified,
                    amplification,
                    floor,
                    condition_number: OnceLock::new(),
                }))
            };
            let suspect = level.frame.formulation.suspect;
            if suspect.is_none() && !domain.may_trap_waves() {
                return proven(level, false, 1.0, 0.0);
            }
            let free = || (0..domain.shapes.len()).filter(|&curve| domain.is_free(curve));
            let can_improve = if free().next().is_some() {
                attempts < 3
            } else {
                attempts == 0 && domain.tolerance().is_some()
            };
            // With no eigenvalue to hit, more nodes do not change what resolved ones found.
            if let Some(known) = coarser.filter(|coarser| coarser.is_verified && suspect.is_none()) {
                return proven(level, true, known.amplification, known.floor);
            }
            let verdict = level
                .uniqueness()
                .or_else(|error| if error == Error::Singular { Ok(Verdict::Singular) } else { Err(error) })?;
            match (verdict, suspect) {
                (Verdict::Unique(amplification), _) => {
                    return proven(level, true, amplification, 0.1 * f64::EPSILON * amplification);
                }
                (Verdict::Unresolved(_), _) if can_improve => {}
                (Verdict::Unresolved(amplification), _) if amplification < 100.0 => {
                    return proven(level, false, amplification, 0.0);
                }
                (_, Some(curve)) => return Err(Error::Resonance { curve }),
                // The problem has one solution, but nothing is known of its resonant mode.
                (_, None) => return proven(level, false, 1.0, 1.0),
            }
            let mut finer = Resolution::new(domain, batch, 1e-14)?;
            free().for_each(|curve| {
                finer.curves[curve].count =
                    finer.curves[curve].count.max(resolution.curves[curve].count / 4 * 6)
            });
            (resolution, attempts) = (finer, attempts + 1);
        }
    }

    /// For each feature of the data that falls between the nodes: its curve, the error to assume, and its place.
    pub fn blind_spots<'a>(
        &'a self,
        excitation: &'a Excitation,
    ) -> impl Iterator<Item = (usize, f64, [f64; 2])> + 'a {
        excitation.demands.iter().filter_map(|demand| {
            let (frame, curve) = (&self.level.frame, demand.curve);
            demand
                .blind_spot(frame.nodes(curve), period(&frame.domain, curve))
                .map(|(error, at)| (curve, error, at))
        })
    }

    pub fn solve(&self, batch: &[&Excitation], residual: f64) -> Result<Vec<Candidate<T>>, Error> {
        let mut candidates = self.level.solve(batch, residual, self.amplification)?;
        for (candidate, excitation) in candidates.iter_mut().zip(batch) {
            if candidate.estimate > 0.0 {
                (candidate.estimate, candidate.floor) =
                    (candidate.estimate.max(self.floor), candidate.floor.max(self.floor));
            }
            for (curve, error, at) in self.blind_spots(excitation) {
                candidate.estimate = candidate.estimate.max(error);
                if error > candidate.misfits[curve].0 {
                    candidate.misfits[curve] = (error, at);
                }
            }
        }
        Ok(candidates)
    }

    pub fn condition_number(&self) -> Result<f64, Error> {
        once(&self.condition_number, || self.level.engine.system.condition_number()).clone()
    }
}
