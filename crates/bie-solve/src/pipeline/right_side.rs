//! Right-hand sides, and vectors moved from one set of nodes to another.

use layer_potentials::{resample, site_row};
use point_kernels::Output;

use super::formulation::{Closure, Formulation, Slot};
use super::{Domain, Excitation, split};
use crate::Error;
use crate::linear::largest;
use crate::model::Number;
use crate::parallel;

/// What a vector holds: the constants' entries are scaled differently.
#[derive(Clone, Copy)]
pub(crate) enum Entries {
    Unknowns,
    Equations,
}

impl<T: Number> Formulation<T> {
    /// The boundary values minus the traces of the incident field.
    pub fn right_side(&self, domain: &Domain<T>, excitation: &Excitation) -> Result<Vec<T>, Error> {
        let (c, mut right) = (domain.components, vec![T::zero(); self.size]);
        for slot in self.slots.iter().filter(|slot| slot.factor != 0.0) {
            let values = excitation.values(domain, slot.curve, &self.nodes[slot.curve])?;
            let parts =
                values.into_iter().flat_map(|value| split::<T>(value * slot.factor).into_iter().take(c));
            right[slot.offset..].iter_mut().zip(parts).for_each(|(entry, part)| *entry = part);
        }
        let mut largest_term = largest(&right);
        for (index, medium) in self.media.iter().enumerate().take(domain.kernels.len()) {
            for trace in &medium.traces {
                let nodes = &self.nodes[trace.curve];
                let targets: Vec<_> = (0..nodes.len()).map(|j| site_row(nodes, j)).collect();
                let output = if trace.derivative == T::zero() { Output::Value } else { Output::Gradient };
                let records = excitation.incident(domain, index, &targets, output)?;
                for (j, record) in records.chunks_exact(output.width(c)).enumerate() {
                    let terms = &trace.of(&*medium.kernel, record, nodes, j)[..c];
                    largest_term = largest_term.max(largest(terms));
                    if largest_term > 1e100 {
                        return Err(Error::NotFinite { what: "the incident field", at: nodes.points()[j] }
                            .in_curve(trace.curve));
                    }
                    right[trace.offset + c * j..]
                        .iter_mut()
                        .zip(terms)
                        .for_each(|(entry, &term)| *entry -= term);
                }
            }
        }
        // An incident field that meets the conditions by itself induces nothing.
        if largest(&right) <= 16.0 * f64::EPSILON * largest_term {
            right.fill(T::zero());
        }
        let net =
            split::<T>(excitation.net.filter(|_| self.closure == Closure::Constant).unwrap_or_default());
        right.extend(self.border_lengths.iter().zip(net).map(|(lengths, net)| -net / lengths[1]));
        Ok(right)
    }

    /// A slot's part of a vector.
    pub fn part<'a>(&self, slot: &Slot, vector: &'a [T]) -> &'a [T] {
        &vector[slot.offset..][..self.media[0].kernel.components() * self.nodes[slot.curve].len()]
    }

    /// The trigonometric interpolant on the nodes of `other`, which start `shift(curve)` of their spacings later.
    pub fn transfer(
        &self,
        vector: &[T],
        entries: Entries,
        other: &Self,
        shift: impl Fn(usize) -> f64 + Sync,
    ) -> Vec<T> {
        let c = self.media[0].kernel.components();
        let moved = |slot: &Slot| {
            resample(self.part(slot, vector), c, other.nodes[slot.curve].len(), shift(slot.curve))
        };
        let mut result = parallel::map(&self.slots, moved).concat();
        for ((&value, own), other) in
            vector[self.size..].iter().zip(&self.border_lengths).zip(&other.border_lengths)
        {
            result.push(match entries {
                Entries::Unknowns => value * (other[0] / own[0]),
                Entries::Equations => value * (own[1] / other[1]),
            });
        }
        result
    }
}
