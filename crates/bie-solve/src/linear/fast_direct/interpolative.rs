//! The interpolative decomposition, by Gram–Schmidt with column pivoting.

use crate::parallel;
use layer_potentials::coupled::Columns;
use point_kernels::Scalar;
use point_kernels::backend::{add_multiple, conjugate_dot};

/// Threads share a step that updates this many entries.
const THREADED_ENTRIES: usize = 1 << 17;

/// Columns `order[rank..]` are columns `order[..rank]` times `weights`.
pub(super) struct Interpolation<T> {
    pub order: Vec<usize>,
    pub rank: usize,
    /// By columns.
    pub weights: Vec<T>,
}

struct Candidate<'a, T> {
    index: usize,
    /// What is left of the column.
    values: &'a mut [T],
    /// Its column of R.
    components: &'a mut [T],
    square: f64,
    /// `square` when it was last computed in full.
    exact_square: f64,
}

pub(super) fn square_norm<T: Scalar>(values: &[T]) -> f64 {
    conjugate_dot(values, values).to_complex().re
}

/// Stops when no column has more left than `tolerance` times the longest.
pub(super) fn decompose<T: Scalar>(mut matrix: Columns<T>, tolerance: f64) -> Interpolation<T> {
    let (rows, count) = (matrix.rows, matrix.columns());
    let mut triangle = vec![T::zero(); count * count.min(rows)];
    let columns = matrix.values.chunks_exact_mut(rows).zip(triangle.chunks_exact_mut(count.min(rows)));
    let mut candidates: Vec<_> = columns
        .enumerate()
        .map(|(index, (values, components))| {
            let square = square_norm(values);
            Candidate { index, values, components, square, exact_square: square }
        })
        .collect();
    let threshold = tolerance * tolerance * candidates.iter().map(|c| c.square).fold(0.0, f64::max);
    let mut rank = 0;
    while rank < count.min(rows) {
        let best = (rank..count).max_by(|&a, &b| candidates[a].square.total_cmp(&candidates[b].square));
        candidates.swap(rank, best.unwrap_or(rank));
        let (pivot, rest) = candidates[rank..].split_first_mut().expect("rank < count");
        let square = square_norm(pivot.values);
        if square <= threshold {
            break;
        }
        let (length, inverse) = (square.sqrt(), square.sqrt().recip());
        pivot.components[rank] = length.into();
        pivot.values.iter_mut().for_each(|value| *value = *value * inverse);
        let unit = &*pivot.values;
        let update = |other: &mut Candidate<'_, T>| {
            // A column below the threshold needs no more of the skeleton.
            if other.square > 1e-4 * threshold {
                let component = conjugate_dot(unit, other.values);
                add_multiple(other.values, -component, unit);
                other.components[rank] = component;
                other.square -= component.modulus_squared();
                if other.square < 1e-8 * other.exact_square {
                    other.square = square_norm(other.values);
                    other.exact_square = other.square;
                }
            }
        };
        if rest.len() * rows < THREADED_ENTRIES {
            rest.iter_mut().for_each(update);
        } else {
            parallel::map(rest.chunks_mut(16), |some| some.iter_mut().for_each(update));
        }
        rank += 1;
    }

    let (skeleton, rest) = candidates.split_at(rank);
    let mut weights = Vec::with_capacity(rank * rest.len());
    for candidate in rest {
        let first = weights.len();
        weights.extend_from_slice(&candidate.components[..rank]);
        let column = &mut weights[first..];
        for (k, pivot) in skeleton.iter().enumerate().rev() {
            let weight = column[k] / pivot.components[k].to_complex().re;
            column[k] = weight;
            add_multiple(&mut column[..k], -weight, &pivot.components[..k]);
        }
    }
    Interpolation { order: candidates.iter().map(|candidate| candidate.index).collect(), rank, weights }
}
