//! How many terms an expansion needs.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use num_complex::Complex64;

use super::bessel::{Sequences, Wide};
use super::{CLASSES, DISTANCES_SQUARED};
use crate::tree::Costs;

/// Points are expanded by a power series, which loses digits past this |κ|·size.
const LARGEST_LEAF: f64 = 24.0;
/// The most derivatives that a source and a target put on the series together.
pub(crate) const MAX_DERIVATIVES: usize = 3;

/// The expansions of cells of one size.
#[derive(Debug, Clone)]
pub(crate) struct Orders {
    pub size: f64,
    /// κ·size, or zero.
    pub k: Complex64,
    /// By derivatives and class of distance. All zero if damping leaves nothing.
    pub terms: [[usize; CLASSES]; MAX_DERIVATIVES + 1],
    /// Whether translations are convolutions, which are stable only at high frequency.
    pub by_fft: bool,
}

impl Orders {
    pub fn new(size: f64, waves: Option<&Sequences>, tolerance: f64) -> Self {
        let k = waves.map_or(Complex64::ZERO, |waves| waves.wavenumber * size);
        let mut orders = Self { size, k, terms: Default::default(), by_fft: false };
        if tolerance.is_infinite() || k.im > 5.0 - tolerance.ln() {
            return orders;
        }
        let (modulus, waves) = (k.norm(), waves.filter(|_| k.norm() > 1e-3));
        let last = (modulus + 12.0 * modulus.cbrt()) as usize + 80;
        let inner = waves.map(|waves| (waves, waves.j(FRAC_1_SQRT_2 * size, last)));
        for class in 0..CLASSES {
            // Term n for a source in a corner. For the nearest class, the two series together fall as 2⁻ⁿ.
            let reach =
                f64::from(DISTANCES_SQUARED[class]).sqrt() - if class == 0 { 0.586 } else { FRAC_1_SQRT_2 };
            let sizes: Vec<f64> = match &inner {
                Some((waves, j)) => {
                    let relative =
                        |(&j, h): (&Wide, Wide)| (j * h).narrow().norm() * (PI * (1.0 + modulus).sqrt());
                    j.iter().zip(waves.hankel(reach * size, last)).map(relative).collect()
                }
                None => {
                    (0..=last).map(|n| (FRAC_1_SQRT_2 / reach).powi(n as i32) / n.max(1) as f64).collect()
                }
            };
            for (derivatives, terms) in orders.terms.iter_mut().enumerate() {
                let growth = |n: usize| (n as f64 / modulus.max(1.0)).max(1.0).powi(derivatives as i32);
                // The terms of a stresslet or of a gradient partly cancel in the field, but not in its error.
                let margin = if derivatives < 2 { 12.0 } else { 48.0 };
                terms[class] = (0..=last)
                    .rev()
                    .find(|&n| margin * sizes[n] * growth(n) > tolerance)
                    .map_or(4, |n| n.max(3) + 1);
            }
        }
        for terms in &mut orders.terms {
            terms[0] = terms.iter().copied().fold(0, usize::max);
        }
        let most = orders.most();
        if let Some(waves) = waves.filter(|_| most > 64 && most as f64 <= modulus) {
            let largest = waves.hankel(2.0 * size, 2 * most)[2 * most].narrow().norm();
            let amplification = largest * (2.0 * FRAC_1_SQRT_2 * k.im).exp() * modulus.sqrt();
            orders.by_fft = most > 500 || amplification < (1e14 * tolerance).max(10.0);
        }
        orders
    }

    pub fn most(&self) -> usize {
        self.terms[MAX_DERIVATIVES][0]
    }

    /// Expansions are in Jₙ/gₙ, with gₙ = Π min(1, |k|/m) over m ≤ n.
    pub fn scales(&self) -> Vec<Wide> {
        let step = |scale: &mut Wide, m: usize| {
            let factor = Wide::new((self.k.norm() / m as f64).min(1.0).into());
            Some(std::mem::replace(scale, (*scale * factor).normalized()))
        };
        (1..=self.most()).scan(Wide::new(Complex64::ONE), step).collect()
    }

    /// The relative time of a pair in cells twice this size. Where Hankel functions switch from series to
    /// amplitudes, a vector needs both.
    fn pair_cost(&self) -> f64 {
        if (0.3..4.0).contains(&self.k.norm()) { 1.6 } else { 1.0 }
    }

    pub fn costs(&self) -> Costs {
        let (terms, is_wave) = (self.terms[1][0] as f64, self.k != Complex64::ZERO);
        let translation = match (self.by_fft, is_wave) {
            _ if terms == 0.0 => 0.0,
            (true, _) => 25.0 * terms,
            (false, true) => 30.0 + 0.09 * terms * terms,
            (false, false) => 40.0 + 0.05 * terms * terms,
        };
        Costs {
            translation: translation / self.pair_cost(),
            may_be_leaf: self.k.norm() <= LARGEST_LEAF,
            may_split: !is_wave || self.k.norm() > 1e-45,
        }
    }
}
