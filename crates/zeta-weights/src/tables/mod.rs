//! Rules that need no big-float work.

#[rustfmt::skip]
mod generated;

use crate::error::{Error, half_width, order_index};

/// The highest order of [`log_weights`] and [`finite_part_weights`].
pub const MAX_TABLE_ORDER: usize = 100;
/// The orders of [`kapur_rokhlin_weights`].
pub const KAPUR_ROKHLIN_ORDERS: &[usize] = &[2, 6, 10];
/// The orders of [`alpert_rule`].
pub const ALPERT_ORDERS: &[usize] = &[6, 10, 16];

/// The correctly rounded weights w₀ … w_K, K = `order`/2 − 1, of
///
/// ∫ −log|x| τ(x) dx = h Σ_{n≠0} −log|nh| τ(nh) − τ(0) h log h + h Σⱼ wⱼ (τ(jh) + τ(−jh)) + O(h^(order+1)).
///
/// The centre weight counts twice.
///
/// ```
/// let w = zeta_weights::log_weights(2)?;
/// assert!((w[0] - 0.5 * std::f64::consts::TAU.ln()).abs() < 2e-16);
/// # Ok::<(), zeta_weights::Error>(())
/// ```
pub fn log_weights(order: usize) -> Result<&'static [f64], Error> {
    Ok(generated::LOG[half_width(order, MAX_TABLE_ORDER)?])
}

/// The weights w₀ … w_K, K = `order`/2 − 1, of the Hadamard finite part
///
/// ⨎ τ(x)/x² dx = h Σ_{n≠0} τ(nh)/(nh)² + h⁻¹ Σⱼ wⱼ (τ(jh) + τ(−jh)) + O(h^(order−1)).
///
/// The correction is −π² τ(0)/(3h) + h τ″(0)/2, with τ″ by central differences.
pub fn finite_part_weights(order: usize) -> Result<Vec<f64>, Error> {
    let k = half_width(order, MAX_TABLE_ORDER)?;
    let mut weights = vec![0.0; k + 1];
    let mut ratio = -1.0; // (−1)^(j+1) K!² / ((K−j)! (K+j)!)
    for j in 1..=k {
        ratio *= -((k + 1 - j) as f64) / (k + j) as f64;
        weights[j] = ratio / (j * j) as f64;
    }
    weights[0] = -std::f64::consts::PI.powi(2) / 6.0 - weights.iter().rev().sum::<f64>();
    Ok(weights)
}

/// γ₁ … γₘ of Kapur and Rokhlin's rule of order m for φ(x) log|x| + ψ(x): drop the singular point
/// and multiply the terms at distance j by 1 + γⱼ.
pub fn kapur_rokhlin_weights(order: usize) -> Result<&'static [f64], Error> {
    Ok(generated::KAPUR_ROKHLIN[order_index("Kapur–Rokhlin", KAPUR_ROKHLIN_ORDERS, order)?])
}

/// One side of Alpert's hybrid Gauss–trapezoidal rule for φ(x) log|x| + ψ(x), in units of h.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct AlpertRule {
    /// The first grid point that keeps its weight. The nodes replace those nearer.
    pub first_regular: usize,
    /// Distances from the singularity.
    pub nodes: &'static [f64],
    /// The weight of each node.
    pub weights: &'static [f64],
}

/// The number of nodes and the first regular point, for each of [`ALPERT_ORDERS`].
pub(crate) const ALPERT_SHAPES: [(usize, usize); 3] = [(5, 3), (10, 6), (15, 10)];

/// Alpert's rule of the given order.
pub fn alpert_rule(order: usize) -> Result<AlpertRule, Error> {
    let index = order_index("Alpert", ALPERT_ORDERS, order)?;
    Ok(AlpertRule {
        first_regular: ALPERT_SHAPES[index].1,
        nodes: generated::ALPERT_NODES[index],
        weights: generated::ALPERT_WEIGHTS[index],
    })
}
