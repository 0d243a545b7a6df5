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
        for j in run {
            self.at_points.push(strengths.single.map_or(T::zero(), |charges| charges[j]));
            if let Some(dipoles) = strengths.double {
                self.at_points.extend(points.site(j).normal.map(|n| dipoles[j] * (n / self.size)));
            }
        }
    }

    pub(super) fn scalar_moments(&self, width: usize, moments: &mut [T]) {
        let sums = |n: usize, k: usize| [0, 1].map(|half| self.at_functions[(2 * n + half) * width + k]);
        for n in 0..self.orders {
            let [mut c, mut s] = sums(n, 0);
            if width > 1 {
                let (down, up) = self.couplings(n);
                let [x, y] = [1, 2].map(|k| [sums(n.saturating_sub(1), k), sums(n + 1, k)]);
                c += (x[0][0] - y[0][1]) * down - (x[1][0] + y[1][1]) * up;
                s += (x[0][1] + y[0][0]) * down - (x[1][1] - y[1][0]) * up;
            }
            moments[n] += c * self.scales[n];
            if n > 0 {
                moments[self.orders + n] += s * self.scales[n];
            }
        }
    }

    /// The coefficients of the value, and of its derivatives. Returns how many those are.
    pub(super) fn scalar_coefficients(&mut self, local: &[T], output: Output) -> usize {
        let width = output.width(1);
        self.at_functions.clear();
        self.at_functions.resize(width * 2 * (self.orders + 1), T::zero());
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
            if width > 1 {
                add(n.saturating_sub(1), 1, [c * down, s * down]);
                add(n.saturating_sub(1), 2, [s * down, -c * down]);
                add(n + 1, 1, [-c * up, -s * up]);
                add(n + 1, 2, [s * up, -c * up]);
            }
        }
        width
    }
}
