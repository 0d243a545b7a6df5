use std::ops::Range;

use ndarray::{Array1, ArrayRef1};
use point_kernels::Scalar;
use point_kernels::backend::check_length;
use rayon::prelude::*;

use crate::Error;

/// Rows that one thread builds or applies at a time.
const STRIP: usize = 256;

/// A matrix in compressed rows.
#[derive(Debug, Clone, PartialEq)]
pub struct SparseMatrix<T> {
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<T>,
    width: usize,
}

impl<T: Scalar> SparseMatrix<T> {
    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.starts.len() - 1, self.width)
    }

    /// The number of stored entries.
    pub fn nonzeros(&self) -> usize {
        self.values.len()
    }

    /// The columns, ascending, and the values of a row. Empty past the last row.
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, T)> + '_ {
        let range = if row < self.shape().0 { self.starts[row]..self.starts[row + 1] } else { 0..0 };
        self.columns[range.clone()]
            .iter()
            .zip(&self.values[range])
            .map(|(&column, &value)| (column as usize, value))
    }

    /// Each entry as (row, column, value).
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, T)> + '_ {
        (0..self.shape().0).flat_map(|row| self.row(row).map(move |(column, value)| (row, column, value)))
    }

    /// The product with a vector.
    pub fn apply(&self, vector: &ArrayRef1<T>) -> Result<Array1<T>, Error> {
        check_length("values in the density", self.width, vector.len())?;
        let mut result = vec![T::zero(); self.shape().0];
        self.add_product(&vector.to_vec(), &mut result);
        Ok(result.into())
    }

    #[doc(hidden)]
    pub fn add_product(&self, vector: &[T], result: &mut [T]) {
        result.par_iter_mut().enumerate().with_min_len(8 * STRIP).for_each(|(row, sum)| {
            *sum += self.row(row).map(|(column, value)| value * vector[column]).sum();
        });
    }

    pub(crate) fn empty(width: usize) -> Self {
        Self { starts: vec![0], columns: Vec::new(), values: Vec::new(), width }
    }

    /// Appends a row and clears `entries`. Repeated columns add up.
    pub(crate) fn push_row(&mut self, entries: &mut Vec<(usize, T)>) {
        if !entries.is_sorted_by_key(|entry| entry.0) {
            entries.sort_by_key(|entry| entry.0);
        }
        for equal in entries.chunk_by(|a, b| a.0 == b.0) {
            self.columns.push(equal[0].0 as u32);
            self.values.push(equal[1..].iter().fold(equal[0].1, |sum, entry| sum + entry.1));
        }
        self.starts.push(self.values.len());
        entries.clear();
    }

    /// On threads. `fill` pushes the rows of a range of items.
    pub(crate) fn from_strips(
        items: usize,
        width: usize,
        fill: impl Fn(Range<usize>, &mut Self) + Sync,
    ) -> Self {
        let strip = |first: usize| {
            let mut strip = Self::empty(width);
            fill(first..items.min(first + STRIP), &mut strip);
            strip
        };
        let strips: Vec<_> = (0..items).into_par_iter().step_by(STRIP).map(strip).collect();
        let (mut all, count) = (Self::empty(width), strips.iter().map(Self::nonzeros).sum());
        all.columns.reserve_exact(count);
        all.values.reserve_exact(count);
        for strip in strips {
            all.starts.extend(strip.starts[1..].iter().map(|start| start + all.values.len()));
            all.columns.extend(strip.columns);
            all.values.extend(strip.values);
        }
        all
    }

    /// From a function that lists a row's entries, in any order.
    pub(crate) fn from_rows(
        shape: (usize, usize),
        entries_of: impl Fn(usize, &mut Vec<(usize, T)>) + Sync,
    ) -> Self {
        Self::from_strips(shape.0, shape.1, |rows, strip| {
            let mut entries = Vec::new();
            for row in rows {
                entries_of(row, &mut entries);
                strip.push_row(&mut entries);
            }
        })
    }

    /// From entries in any order.
    pub(crate) fn from_triplets(shape: (usize, usize), mut triplets: Vec<(usize, usize, T)>) -> Self {
        triplets.par_sort_by_key(|triplet| triplet.0);
        Self::from_rows(shape, |row, entries| {
            let own = triplets[triplets.partition_point(|triplet| triplet.0 < row)..].iter();
            entries.extend(own.take_while(|triplet| triplet.0 == row).map(|triplet| (triplet.1, triplet.2)));
        })
    }

    pub(crate) fn check_finite(&self) -> Result<(), Error> {
        let bad = self.values.iter().position(|value| !value.modulus_squared().is_finite());
        bad.map_or(Ok(()), |at| {
            Err(Error::NotFinite { row: self.starts.partition_point(|&start| start <= at) - 1 })
        })
    }
}
