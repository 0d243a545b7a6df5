use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use astro_float::{BigFloat, Consts, RoundingMode, WORD_BIT_SIZE};

/// A rounding mode can make `astro-float` loop on exact results, so we truncate and carry guard bits.
const TRUNCATE: RoundingMode = RoundingMode::None;

thread_local! {
    static CONSTANTS: RefCell<Consts> = RefCell::new(Consts::new().expect("a small allocation"));
}

/// A real number of any precision. An operation keeps the larger precision of its operands.
#[derive(Debug, Clone)]
pub struct BigReal {
    value: BigFloat,
    bits: usize,
}

impl BigReal {
    /// Exactly `value`, carried with at least `bits` bits.
    pub fn new(value: f64, bits: usize) -> Self {
        let bits = bits.max(64).next_multiple_of(WORD_BIT_SIZE);
        // `from_f64` halves subnormal numbers, so scale them into the normal range and back.
        if value.is_subnormal() {
            return Self::new(value * 2f64.powi(64), bits) * 2f64.powi(-64);
        }
        Self { value: BigFloat::from_f64(value, bits), bits }
    }

    /// π.
    pub fn pi(bits: usize) -> Self {
        Self::new(0.0, bits).apply(|_, bits, constants| constants.pi(bits, TRUNCATE))
    }

    /// The working precision.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The same number, for further work at another precision.
    pub fn with_bits(&self, bits: usize) -> Self {
        Self { value: self.value.clone(), ..Self::new(0.0, bits) }
    }

    fn apply(&self, function: impl FnOnce(&BigFloat, usize, &mut Consts) -> BigFloat) -> Self {
        let value = CONSTANTS.with_borrow_mut(|constants| function(&self.value, self.bits, constants));
        Self { value, bits: self.bits }
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Self {
        self.apply(|x, bits, constants| x.ln(bits, TRUNCATE, constants))
    }

    /// The exponential.
    pub fn exp(&self) -> Self {
        self.apply(|x, bits, constants| x.exp(bits, TRUNCATE, constants))
    }

    /// The sine.
    pub fn sin(&self) -> Self {
        self.apply(|x, bits, constants| x.sin(bits, TRUNCATE, constants))
    }

    /// The cosine.
    pub fn cos(&self) -> Self {
        self.apply(|x, bits, constants| x.cos(bits, TRUNCATE, constants))
    }

    /// The square root.
    pub fn sqrt(&self) -> Self {
        self.apply(|x, bits, _| x.sqrt(bits, TRUNCATE))
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self { value: self.value.abs(), bits: self.bits }
    }

    /// An integer power; 0⁰ is 1.
    pub fn powi(&self, exponent: i32) -> Self {
        let one = Self::new(1.0, self.bits);
        let (mut power, mut square, mut rest) = (one.clone(), self.clone(), exponent.unsigned_abs());
        while rest > 0 {
            if rest & 1 == 1 {
                power = power * &square;
            }
            rest >>= 1;
            if rest > 0 {
                square = &square * &square;
            }
        }
        if exponent < 0 { one / power } else { power }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    /// e with 2^(e−1) ≤ |x| < 2^e; very negative for zero and very positive if not finite.
    pub(crate) fn magnitude(&self) -> i64 {
        if self.is_zero() {
            i64::from(i32::MIN)
        } else {
            i64::from(self.value.exponent().unwrap_or(i32::MAX))
        }
    }

    /// The nearest `f64`, with ties to even.
    pub fn to_f64(&self) -> f64 {
        let sign = if self.value.is_negative() { -1.0 } else { 1.0 };
        let Some(words) = self.value.mantissa_digits() else {
            return if self.value.is_nan() { f64::NAN } else { sign * f64::INFINITY };
        };
        let exponent = self.magnitude();
        if exponent < -1074 {
            return sign * 0.0;
        }
        if exponent > 1024 {
            return sign * f64::INFINITY;
        }
        let bit = |i: usize| {
            i / WORD_BIT_SIZE < words.len()
                && words[words.len() - 1 - i / WORD_BIT_SIZE] >> (WORD_BIT_SIZE - 1 - i % WORD_BIT_SIZE) & 1
                    == 1
        };
        let kept = (exponent + 1074).min(53) as usize;
        let truncated = (0..kept).fold(0u64, |sum, i| 2 * sum + u64::from(bit(i)));
        let up = bit(kept) && (truncated & 1 == 1 || (kept + 1..words.len() * WORD_BIT_SIZE).any(bit));
        let shift = exponent as i32 - kept as i32;
        // Two factors, since 2^shift alone may be subnormal.
        sign * (truncated + u64::from(up)) as f64 * 2f64.powi(shift / 2) * 2f64.powi(shift - shift / 2)
    }

    /// Scientific notation, rounded to `digits` significant digits (at least one).
    pub fn to_decimal(&self, digits: usize) -> String {
        if self.is_zero() || self.value.mantissa_digits().is_none() {
            return self.to_f64().to_string();
        }
        let digits = digits.max(1);
        let bits = self.bits + 4 * digits + 64;
        let ten = Self::new(10.0, bits);
        let mut exponent = (self.magnitude() as f64 * std::f64::consts::LOG10_2).floor() as i32;
        let half_unit = ten.powi(1 - digits as i32) * 0.5;
        // The estimate of the exponent is at most one too high.
        let mut rest = self.abs() / ten.powi(exponent);
        if &rest * 10.0 + &half_unit < ten {
            (rest, exponent) = (rest * 10.0, exponent - 1);
        }
        rest = rest + &half_unit;
        if rest >= ten {
            (rest, exponent) = (rest / 10.0, exponent + 1);
        }
        let mut text = String::from(if self.value.is_negative() { "-" } else { "" });
        for place in 0..digits {
            let digit = Self { value: rest.value.int(), bits };
            text += &format!("{}{}", if place == 1 { "." } else { "" }, digit.to_f64());
            rest = (rest - digit) * 10.0;
        }
        format!("{text}e{exponent}")
    }
}

impl PartialEq for BigReal {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for BigReal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.cmp(&other.value).map(|sign| sign.cmp(&0))
    }
}

impl Neg for &BigReal {
    type Output = BigReal;
    fn neg(self) -> BigReal {
        BigReal { value: BigFloat::neg(&self.value), bits: self.bits }
    }
}

impl Neg for BigReal {
    type Output = BigReal;
    fn neg(self) -> BigReal {
        -&self
    }
}

macro_rules! arithmetic {
    ($($operation:ident $method:ident),*) => {$(
        impl $operation<&BigReal> for &BigReal {
            type Output = BigReal;
            fn $method(self, other: &BigReal) -> BigReal {
                let bits = self.bits.max(other.bits);
                let mut value = BigFloat::$method(&self.value, &other.value, bits, TRUNCATE);
                // Without a rounding mode, results keep their extra words and would grow without end.
                if value.mantissa_max_bit_len().is_some_and(|length| length > bits) {
                    value.set_precision(bits, RoundingMode::ToEven).expect("shrinking allocates nothing");
                }
                BigReal { value, bits }
            }
        }
        impl $operation<BigReal> for &BigReal {
            type Output = BigReal;
            fn $method(self, other: BigReal) -> BigReal {
                self.$method(&other)
            }
        }
        impl $operation<f64> for &BigReal {
            type Output = BigReal;
            fn $method(self, other: f64) -> BigReal {
                self.$method(&BigReal::new(other, 64))
            }
        }
        impl<T> $operation<T> for BigReal
        where
            for<'a> &'a BigReal: $operation<T, Output = BigReal>,
        {
            type Output = BigReal;
            fn $method(self, other: T) -> BigReal {
                (&self).$method(other)
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul, Div div);
