//! Correction weights from their moment equations.

use super::hurwitz::{Part, real_hurwitz};
use super::linear::{solve_augmented, solve_vandermonde};
use super::{BigReal, MAX_BITS, MAX_ORDER, check_bits};
use crate::KAPUR_ROKHLIN_ORDERS;
use crate::error::{Error, half_width, order_index, require};

/// The weights of [`crate::log_weights`] for any even order up to [`MAX_ORDER`]: Σ wⱼ j²ᵏ = −ζ′(−2k).
///
/// Each is good to `bits` bits, and [`BigReal::to_f64`] gives its correctly rounded value.
pub fn log_weights(order: usize, bits: usize) -> Result<Vec<BigReal>, Error> {
    even_moment_weights(half_width(order, MAX_ORDER)?, bits, |k, work| Ok(-zeta_slope_at_even(k, work)?))
}

/// The weights w₀ … w_K, K = `order`/2 − 1, with Σ wⱼ j²ᵏ = −ζ(z − 2k), of
///
/// ∫ |x|⁻ᶻ τ(x) dx = h Σ_{n≠0} |nh|⁻ᶻ τ(nh) + h^(1−z) Σⱼ wⱼ (τ(jh) + τ(−jh)) + O(h^(order+1−z)).
///
/// For z > 1 the integral is a finite part. The odd integers z = 1, 3, …, 2K + 1 are poles.
/// The accuracy is that of [`log_weights`].
pub fn power_weights(z: f64, order: usize, bits: usize) -> Result<Vec<BigReal>, Error> {
    let k = half_width(order, MAX_ORDER)?;
    require(z.abs() <= 1000.0, "the power", z, "a finite power of size up to 1000")?;
    if z >= 1.0 && z < order as f64 && z % 2.0 == 1.0 {
        return Err(Error::Pole { argument: z });
    }
    // A tiny z must survive the shift by 2k, since ζ vanishes at −2k.
    let tiny = if z == 0.0 { 0 } else { -z.abs().log2().min(0.0) as usize };
    even_moment_weights(k, bits, |k, work| {
        let work = work + tiny;
        Ok(-real_hurwitz(&(BigReal::new(z, work) - (2 * k) as f64), 1, work, Part::Value)?)
    })
}

/// The weights of [`crate::kapur_rokhlin_weights`]: Σ γⱼ j²ᵏ = −ζ(−2k) and Σ γⱼ j²ᵏ log j = ζ′(−2k).
pub fn kapur_rokhlin_weights(order: usize, bits: usize) -> Result<Vec<BigReal>, Error> {
    order_index("Kapur–Rokhlin", KAPUR_ROKHLIN_ORDERS, order)?;
    until_stable(bits, 64, |work| {
        let mut rows = Vec::new();
        for k in 0..order / 2 {
            let nodes = || (1..=order).map(|j| BigReal::new(j as f64, work));
            let minus_zeta = BigReal::new(if k == 0 { 0.5 } else { 0.0 }, work);
            rows.push(nodes().map(|j| j.powi(2 * k as i32)).chain([minus_zeta]).collect());
            rows.push(
                nodes()
                    .map(|j| j.powi(2 * k as i32) * j.ln())
                    .chain([zeta_slope_at_even(k, work)?])
                    .collect(),
            );
        }
        Ok(solve_augmented(rows))
    })
}

/// ζ′(−2k) = (−1)ᵏ (2k)! ζ(2k+1) / (2 (2π)²ᵏ), and ζ′(0) = −½ log 2π.
fn zeta_slope_at_even(k: usize, bits: usize) -> Result<BigReal, Error> {
    let two_pi = BigReal::pi(bits) * 2.0;
    if k == 0 {
        return Ok(two_pi.ln() * -0.5);
    }
    let odd = real_hurwitz(&BigReal::new((2 * k + 1) as f64, bits), 1, bits, Part::Value)?;
    let half = if k % 2 == 1 { -0.5 } else { 0.5 };
    Ok((1..=2 * k).fold(odd, |product, j| product * j as f64) / two_pi.powi(2 * k as i32) * half)
}

fn even_moment_weights(
    half_width: usize,
    bits: usize,
    moment: impl Fn(usize, usize) -> Result<BigReal, Error>,
) -> Result<Vec<BigReal>, Error> {
    let nodes: Vec<f64> = (0..=half_width).map(|j| (j * j) as f64).collect();
    until_stable(bits, 2 * half_width, |work| {
        let moments =
            (0..=half_width).map(|k| Ok(moment(k, work)?.with_bits(work))).collect::<Result<_, _>>()?;
        Ok(solve_vandermonde(&nodes, moments))
    })
}

/// Raises the working precision until two results agree to `bits` bits and round to the same `f64`.
fn until_stable(
    bits: usize,
    expected_loss: usize,
    compute: impl Fn(usize) -> Result<Vec<BigReal>, Error>,
) -> Result<Vec<BigReal>, Error> {
    check_bits(bits)?;
    let (mut work, mut step) = (bits.max(64) + expected_loss + 32, 64);
    let mut previous = compute(work)?;
    while work < 2 * MAX_BITS {
        (work, step) = (work + step, 2 * step);
        let next = compute(work)?;
        let agree = |(a, b): (&BigReal, &BigReal)| {
            a == b || ((a - b).magnitude() < b.magnitude() - bits as i64 && a.to_f64() == b.to_f64())
        };
        if previous.iter().zip(&next).all(agree) {
            return Ok(next);
        }
        previous = next;
    }
    Err(Error::NoConvergence { what: "the moment system" })
}
