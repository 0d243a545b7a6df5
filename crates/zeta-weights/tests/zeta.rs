//! ζ, ζ′ and big floats against closed forms and published values.
#![cfg(feature = "generator")]

use zeta_weights::generator::{
    BigComplex, BigReal, zeta, zeta_complex, zeta_derivative, zeta_derivative_complex,
};

#[test]
fn closed_forms_hold_to_the_precision_asked() {
    for bits in [64, 300, 1200] {
        let big = |x| BigReal::new(x, bits + 64);
        let pi = BigReal::pi(bits + 64);
        let close =
            |found: BigReal, exact: BigReal| assert!((found - exact).abs() < big(0.5).powi(bits as i32));
        close(zeta(&big(2.0), bits).unwrap(), pi.powi(2) / 6.0);
        close(zeta(&big(-11.0), bits).unwrap(), big(691.0) / 32760.0);
        close(zeta_derivative(&big(0.0), bits).unwrap(), (&pi * 2.0).ln() * -0.5);
        // The functional equation at s = −½.
        close(zeta(&big(-0.5), bits).unwrap(), -zeta(&big(1.5), bits).unwrap() / pi / 4.0);
    }
}

#[test]
fn complex_arguments_match_published_values() {
    let first_zero = BigComplex::new(0.5, 14.134_725_141_734_695, 128);
    let (value, slope) =
        (zeta_complex(&first_zero, 128).unwrap(), zeta_derivative_complex(&first_zero, 128).unwrap());
    assert!(value.re.to_f64().hypot(value.im.to_f64()) < 1e-15);
    assert!((slope.re.to_f64() - 0.783_296_511_867_031).abs() < 1e-14);
    assert!((slope.im.to_f64() - 0.124_699_829_748_171).abs() < 1e-14);
}

#[test]
fn the_complex_step_gives_the_derivative() {
    for s in [0.0, -2.0, -7.5, -40.0, 0.5, 3.0] {
        let step = zeta_complex(&BigComplex::new(s, 1e-30, 320), 320).unwrap().im / 1e-30;
        let slope = zeta_derivative(&BigReal::new(s, 320), 320).unwrap();
        assert!((step / slope - 1.0).to_f64().abs() < 1e-57, "s = {s}");
    }
}

#[test]
fn the_pole_and_huge_arguments_are_errors() {
    for s in [1.0, f64::NAN, f64::INFINITY, -1e9] {
        assert!(zeta(&BigReal::new(s, 64), 64).is_err());
    }
}

/// IEEE arithmetic rounds correctly, so it is the truth for sums, products and quotients.
#[test]
fn rounding_agrees_with_the_hardware() {
    let mut random = fastrand::Rng::with_seed(1);
    let big = |x| BigReal::new(x, 256);
    for _ in 0..5000 {
        let [a, b] = [(); 2].map(|()| f64::from_bits(random.u64(..)));
        if a.is_finite() && b.is_finite() {
            assert_eq!((big(a) * b).to_f64(), a * b, "{a:e} {b:e}");
            assert_eq!((big(a) / b).to_f64(), a / b, "{a:e} {b:e}");
            assert_eq!(big(a).to_decimal(17).parse(), Ok(a));
        }
    }
    for (a, b) in [(1.0, f64::EPSILON / 2.0), (1.0 + f64::EPSILON, f64::EPSILON / 2.0), (5e-324, 1e-310)] {
        assert_eq!((big(a) + b).to_f64(), a + b);
    }
    assert_eq!(
        [9.996, 0.9996, 1.0, 0.9994].map(|x| big(x).to_decimal(3)),
        ["1.00e1", "1.00e0", "1.00e0", "9.99e-1"]
    );
}
