//! ζ(s, a) = Σ (a + n)⁻ˢ and its derivative in s, by Euler–Maclaurin summation.

use std::cell::RefCell;
use std::rc::Rc;

use super::{BigComplex, BigReal, check_bits};
use crate::error::{Error, require};

/// ζ(s) for real s ≠ 1, |s| ≤ 2000, with an error below 2^−`bits` · max(1, |ζ(s)|).
pub fn zeta(s: &BigReal, bits: usize) -> Result<BigReal, Error> {
    Ok(zeta_complex(&s.clone().into(), bits)?.re)
}

/// ζ′(s) for real s, with the range and accuracy of [`zeta`].
pub fn zeta_derivative(s: &BigReal, bits: usize) -> Result<BigReal, Error> {
    Ok(zeta_derivative_complex(&s.clone().into(), bits)?.re)
}

/// ζ(s) for complex s, with the range and accuracy of [`zeta`].
pub fn zeta_complex(s: &BigComplex, bits: usize) -> Result<BigComplex, Error> {
    check_bits(bits)?;
    hurwitz(s, 1, bits, Part::Value)
}

/// ζ′(s) for complex s, with the range and accuracy of [`zeta`].
pub fn zeta_derivative_complex(s: &BigComplex, bits: usize) -> Result<BigComplex, Error> {
    check_bits(bits)?;
    hurwitz(s, 1, bits, Part::Derivative)
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Value,
    Derivative,
}

pub(crate) fn real_hurwitz(s: &BigReal, a: usize, bits: usize, part: Part) -> Result<BigReal, Error> {
    Ok(hurwitz(&s.clone().into(), a, bits, part)?.re)
}

fn hurwitz(s: &BigComplex, a: usize, bits: usize, part: Part) -> Result<BigComplex, Error> {
    let (re, size) = (s.re.to_f64(), s.re.to_f64().hypot(s.im.to_f64()));
    require(size <= 2000.0, "the size of ζ's argument", size, "a finite argument of size up to 2000")?;
    let integer = (s.im.is_zero() && s.re == BigReal::new(re.round(), 64)).then_some(re as i32);
    match integer {
        Some(1) => return Err(Error::Pole { argument: 1.0 }),
        Some(n) if n < 0 && n % 2 == 0 && a == 1 && part == Part::Value => {
            return Ok(BigComplex::new(0.0, 0.0, bits));
        }
        _ => {}
    }
    // The tail starts where its terms fall fast. Left of Re s = 1 the sums cancel.
    let tail = a.max(bits / 2 + size as usize + 16);
    let work = bits + 64 + ((1.0 - re).max(0.0) * (tail as f64).log2()) as usize;
    let s = BigComplex { re: s.re.with_bits(work.max(s.re.bits())), im: s.im.with_bits(work) };
    let needs_log = integer.is_none() || part == Part::Derivative;
    let power_and_log = |n: usize| {
        let n = BigReal::new(n as f64, work);
        let minus_log = if needs_log { -n.ln() } else { BigReal::new(0.0, work) };
        (integer.map_or_else(|| s.scale(&minus_log).exp(), |k| n.powi(-k).into()), minus_log)
    };

    let mut head = BigComplex::new(0.0, 0.0, work);
    for n in a..tail {
        let (power, minus_log) = power_and_log(n);
        head = &head + &if part == Part::Value { power } else { power.scale(&minus_log) };
    }

    // tail = x⁻ˢ · F(s), F = x/(s−1) + ½ + Σ B₂ₖ/(2k)! · s(s+1)…(s+2k−2) · x^(1−2k).
    let x = BigReal::new(tail as f64, work);
    let (power, minus_log) = power_and_log(tail);
    let pole = s.shift(-1.0).recip();
    let mut factor = pole.scale(&x).shift(0.5);
    let mut slope = (&pole * &pole).scale(&-&x);
    let inverse_square = x.powi(-2);
    let (mut rising, mut rising_slope) = (s.scale(&x.powi(-1)), BigComplex::from(x.powi(-1)));
    for (k, bernoulli) in (1..).zip(bernoulli_over_factorial(work / 5 + 8, work).iter()) {
        let bernoulli = bernoulli.with_bits(work);
        let (term, term_slope) = (rising.scale(&bernoulli), rising_slope.scale(&bernoulli));
        (factor, slope) = (&factor + &term, &slope + &term_slope);
        if term.magnitude().max(term_slope.magnitude()) + power.magnitude().max(0) < -(bits as i64) - 32 {
            let rest = if part == Part::Value { factor } else { &factor.scale(&minus_log) + &slope };
            return Ok(&head + &(&power * &rest));
        }
        let (first, second) = (s.shift(f64::from(2 * k - 1)), s.shift(f64::from(2 * k)));
        let pair = &first * &second;
        rising_slope = (&(&rising_slope * &pair) + &(&rising * &(&first + &second))).scale(&inverse_square);
        rising = (&rising * &pair).scale(&inverse_square);
    }
    Err(Error::NoConvergence { what: "the Euler–Maclaurin sum" })
}

/// At least `count` of B₂ₖ/(2k)!, k = 1, 2, …, remembered for the thread.
fn bernoulli_over_factorial(count: usize, bits: usize) -> Rc<Vec<BigReal>> {
    thread_local!(static KNOWN: RefCell<Rc<Vec<BigReal>>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if known.len() < count || known[0].bits() < bits {
            let (count, bits) = (count + count / 4, bits + bits / 4);
            // From the Riccati equation of coth: (2k + 1) bₖ = −Σ bⱼ bₖ₋ⱼ. All terms have one sign.
            let mut b = vec![BigReal::new(1.0, bits) / 12.0];
            for k in 2..=count {
                let sum = (1..k).fold(BigReal::new(0.0, bits), |sum, j| sum + &b[j - 1] * &b[k - j - 1]);
                b.push(-sum / (2 * k + 1) as f64);
            }
            *known = Rc::new(b);
        }
        known.clone()
    })
}
