//! Interval rules against closed forms.
#![cfg(feature = "generator")]

use zeta_weights::{Error, IntervalRule, Singularity};

/// ∫₀¹ s(x − x₀) e^(cx) + cos 3x dx, from the Taylor series about x₀.
fn exact(singularity: Singularity, x0: f64, c: f64) -> f64 {
    let side = |length: f64, rate: f64| {
        let (mut sum, mut coefficient) = (0.0, 1.0);
        for k in (1..90).map(f64::from).take_while(|_| length > 0.0) {
            sum += coefficient
                * match singularity {
                    Singularity::Power(z) => length.powf(k - z) / (k - z),
                    _ => length.powf(k) / k * (1.0 / k - length.ln()),
                };
            coefficient *= rate / k;
        }
        sum
    };
    (c * x0).exp() * (side(x0, -c) + side(1.0 - x0, c)) + 3f64.sin() / 3.0
}

fn error(singularity: Singularity, steps: usize, at: usize, order: usize, c: f64) -> f64 {
    let rule = IntervalRule::new(singularity, 0.0..=1.0, steps + 1, at, order).unwrap();
    let found = rule.integrate(|x| (c * x).exp(), |x| (3.0 * x).cos()).unwrap();
    (found / exact(singularity, at as f64 / steps as f64, c) - 1.0).abs()
}

/// The error for φ = (x − x₀)ᵖ and ψ = xᵖ with p the order, which shows the rate well above rounding.
fn monomial_error(singularity: Singularity, steps: usize, at: usize, order: usize) -> f64 {
    let (x0, k) = (at as f64 / steps as f64, order as f64 + 1.0);
    let side = |length: f64| match singularity {
        _ if length == 0.0 => 0.0,
        Singularity::Power(z) => length.powf(k - z) / (k - z),
        _ => length.powf(k) / k * (1.0 / k - length.ln()),
    };
    let rule = IntervalRule::new(singularity, 0.0..=1.0, steps + 1, at, order).unwrap();
    let found = rule.integrate(|x| (x - x0).powf(k - 1.0), |x| x.powf(k - 1.0)).unwrap();
    (found - side(x0) - side(1.0 - x0) - 1.0 / k).abs()
}

const SINGULARITIES: [Singularity; 3] = [Singularity::Log, Singularity::Power(0.5), Singularity::Power(-0.3)];

#[test]
fn thirteen_digits_wherever_the_singularity_is() {
    for singularity in SINGULARITIES {
        for at in [0, 1, 2, 5, 30, 59, 60] {
            assert!(error(singularity, 60, at, 12, 2.0) < 1e-13, "{singularity:?} at {at}");
        }
    }
    assert!(error(Singularity::Log, 100_000, 31_234, 12, 2.0) < 1e-13);
    assert!(error(Singularity::Log, 40, 1, 16, 2.0) < 1e-13);
}

#[test]
fn each_order_is_reached() {
    for singularity in SINGULARITIES {
        for order in [2, 4, 8, 12] {
            for place in [|_| 0, |_| 1, |steps: usize| steps / 2] {
                let [coarse, fine] =
                    [24, 48].map(|steps| monomial_error(singularity, steps, place(steps), order));
                let rate = (coarse / fine).log2();
                assert!(rate > order as f64 - 0.6, "{singularity:?}, order {order}: {rate}");
            }
        }
    }
}

#[test]
fn bad_input_is_named() {
    let rule = |singularity, end, points, at| IntervalRule::new(singularity, 0.0..=end, points, at, 12);
    let short = rule(Singularity::Log, 1.0, 12, 0).unwrap_err();
    assert_eq!(short, Error::TooFewPoints { points: 12, order: 12, least: 13 });
    assert!(rule(Singularity::Log, f64::NAN, 13, 0).is_err());
    assert!(rule(Singularity::Log, 1.0, 13, 13).is_err());
    assert!(rule(Singularity::Power(1.0), 1.0, 13, 0).is_err());
    let rule = rule(Singularity::Log, 1.0, 13, 0).unwrap();
    assert_eq!(rule.integrate(f64::ln, |_| 0.0), Err(Error::NotFinite { what: "φ", index: 0 }));
    assert!(matches!(rule.integrate_samples(&[0.0; 13], &[0.0]), Err(Error::Length { .. })));
}
