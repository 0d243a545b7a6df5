//! Laplace and Helmholtz. With Rₙ = wⁿfₙ and αₙ = (κ·size)²/4(n+1):
//! ∂ₓRₙ = n Rₙ₋₁ − αₙRₙ₊₁ and ∂ᵧRₙ = i (n Rₙ₋₁ + αₙRₙ₊₁), where the term in α counts twice for n = 0.

use std::ops::Range;

use point_kernels::{Output, Points, Scalar, Strengths};

use super::Leaves;

impl<T: Scalar> Leaves<T> {
    /// The factors of orders n − 1 and n + 1 in a derivative of order n.
    fn couplings(&self, n: usize) -> (f64, T) {
        (n as f64, T::from_complex(self.square) * if n == 0 { 0.5 } else { 0.25 / (n + 1) as f64 })
    }

    /// The charge, then the dipole's two components.
    pub(super) fn scalar_weights(&mut self, points: &Points, run: Range<usize>, strengths: Strengths<'_, T>) {
        let (per_size, charge) =
            (1.0 / self.size, |j: usize| strengths.single.map_or(T::zero(), |all| all[j]));
        let Some(dipoles) = strengths.double else { return self.at_points.extend(run.map(charge)) };
        self.at_points.resize(3 * run.len(), T::zero());
        for (weights, j) in self.at_points.as_chunks_mut().0.iter_mut().zip(run) {
            let [nx, ny] = points.site(j).normal;
            *weights = [charge(j), dipoles[j] * (nx * per_size), dipoles[j] * (ny * per_size)];
        }
    }

    pub(super) fn scalar_moments(&self, width: usize, moments: &mut [T]) {
        let (cosines, sines) = moments.split_at_mut(self.orders);
        let mut add = |n: usize, c: T, s: T| {
            cosines[n] += c * self.scales[n];
            if n > 0 {
                sines[n] += s * self.scales[n];
            }
        };
        if width == 1 {
            let sums = &self.at_functions.as_chunks().0[..self.orders];
            return sums.iter().enumerate().for_each(|(n, &[c, s])| add(n, c, s));
        }
        // For each order: the cosine's sums with the charge and the dipole's x and y, then the sine's.
        let sums: &[[T; 6]] = &self.at_functions.as_chunks().0[..=self.orders];
        for n in 0..self.orders {
            let (below, here, above) = (sums[n.saturating_sub(1)], sums[n], sums[n + 1]);
            let (down, up) = self.couplings(n);
            add(
                n,
                here[0] + (below[1] - below[5]) * down - (above[1] + above[5]) * up,
                here[3] + (below[4] + below[2]) * down - (above[4] - above[2]) * up,
            );
        }
    }

    /// The coefficients of the value, and of its derivatives. Returns how many those are.
    pub(super) fn scalar_coefficients(&mut self, local: &[T], output: Output) -> usize {
        let width = output.width(1);
        self.at_functions.clear();
        self.at_functions.resize(width * 2 * (self.orders + 1), T::zero());
        if width == 1 {
            let terms = local.iter().zip(&local[self.orders..]).zip(&self.scales);
            for (pair, ((&c, &s), &scale)) in self.at_functions.as_chunks_mut().0.iter_mut().zip(terms) {
                *pair = [c * scale, s * scale];
            }
            self.at_functions[1] = T::zero();
            return width;
        }
        for n in 0..self.orders {
            let (c, s) = (
                local[n] * self.scales[n],
                if n == 0 { T::zero() } else { local[self.orders + n] * self.scales[n] },
            );
            let (down, up) = self.couplings(n);
            let (down, up) = (down / self.size, up / self.size);
            let mut add = |n: usize, k: usize, pair: [T; 2]| {
                self.at_functions[2 * n * width + k] += pair[0];
                self.at_functions[(2 * n + 1) * width + k] += pair[1];
            };
            add(n, 0, [c, s]);
            add(n.saturating_sub(1), 1, [c * down, s * down]);
            add(n.saturating_sub(1), 2, [s * down, -c * down]);
            add(n + 1, 1, [-c * up, -s * up]);
            add(n + 1, 2, [s * up, -c * up]);
        }
        width
    }
}
