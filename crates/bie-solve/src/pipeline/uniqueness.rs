//! Tells whether a problem is singular, whatever its data.

use layer_potentials::resample;

use super::level::Level;
use super::right_side::Entries;
use crate::Error;
use crate::linear::{noise, norm};
use crate::model::Number;

/// Small enough that GMRES cannot ignore one mode of the noise.
const RESIDUAL: f64 = 1e-4;
/// Past this ‖A⁻¹‖, the rounding of the wavenumber alone could put it on an eigenvalue.
const SINGULAR: f64 = 1e12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// With an estimate of ‖A⁻¹‖.
    Unique(f64),
    /// The discretization's error is as large as the least eigenvalue, which is the inverse of this.
    Unresolved(f64),
    Singular,
}

impl<T: Number> Level<T> {
    /// Two steps of inverse iteration find the mode that the matrix shrinks most. The finer equations then say
    /// whether its eigenvalue is real or an artefact.
    pub fn uniqueness(&self) -> Result<Verdict, Error> {
        let (formulation, c) = (&self.frame.formulation, self.frame.domain.components);
        let (mut mode, random) = (Vec::new(), noise::<T>(self.engine.system.size()));
        for slot in &formulation.slots {
            let (count, surplus) =
                (formulation.nodes[slot.curve].len(), self.resolution.curves[slot.curve].surplus);
            let smooth = ((0.4 * count as f64 / surplus.max(1.0)) as usize).max(1);
            mode.extend(resample(&random[slot.offset..][..c * smooth], c, count, 0.0));
        }
        mode.resize(random.len(), T::one());
        for _ in 0..2 {
            let outcome = self.engine.solve(&[mode], RESIDUAL, true)?.remove(0);
            let length = norm(&outcome.solution);
            if !outcome.is_converged || !length.is_normal() {
                return Ok(Verdict::Singular);
            }
            mode = outcome.solution.into_iter().map(|value| value / length).collect();
        }
        let moved = self.prolong(&mode, Entries::Unknowns);
        let image = self.engine.product().remainders(&[vec![T::zero(); mode.len()]], &[mode])?.remove(0);
        let finer =
            self.restrict(&self.check_product.remainders(&[vec![T::zero(); moved.len()]], &[moved])?[0]);
        let defect: Vec<_> = image.iter().zip(finer).map(|(&own, finer)| own - finer).collect();
        Ok(match 1.0 / norm(&image) {
            amplification if amplification > SINGULAR => Verdict::Singular,
            amplification if amplification * norm(&defect) > 0.1 => Verdict::Unresolved(amplification),
            amplification => Verdict::Unique(amplification),
        })
    }
}
