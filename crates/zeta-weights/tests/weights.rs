//! Weights against independent tables, and the rates that they give.
#![cfg(feature = "generator")]

use zeta_weights::{Error, generator};

fn rows(table: &str) -> Vec<Vec<f64>> {
    let parse = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    table.lines().skip(1).map(parse).collect()
}

fn rounded(weights: Result<Vec<generator::BigReal>, Error>) -> Vec<f64> {
    weights.unwrap().iter().map(|w| w.to_f64()).collect()
}

#[test]
fn log_weights_match_to_the_last_bit() {
    for rule in rows(include_str!("data/log-weights.csv")).chunk_by(|a, b| a[0] == b[0]) {
        let expected: Vec<f64> = rule.iter().map(|row| row[2]).collect();
        assert_eq!(zeta_weights::log_weights(2 * rule.len()).unwrap(), expected);
        assert_eq!(rounded(generator::log_weights(2 * rule.len(), 53)), expected);
    }
}

#[test]
fn power_weights_match_to_the_last_bit() {
    for rule in rows(include_str!("data/power-weights.csv")).chunk_by(|a, b| a[..2] == b[..2]) {
        let (z, order) = (rule[0][0], 2 * rule.len());
        let expected: Vec<f64> = rule.iter().map(|row| row[3]).collect();
        assert_eq!(rounded(generator::power_weights(z, order, 53)), expected);
        if z == 2.0 {
            for (found, expected) in zeta_weights::finite_part_weights(order).unwrap().iter().zip(expected) {
                assert!((found / expected - 1.0).abs() < 1e-15);
            }
        }
    }
    assert_eq!(rounded(generator::power_weights(0.0, 6, 53)), [0.5, 0.0, 0.0]);
    // |x|⁻ᶻ → 1 − z log|x|, so away from the centre the weights tend to z times the log weights.
    let tiny = rounded(generator::power_weights(1e-200, 6, 53));
    assert!((tiny[2] / 1e-200 / zeta_weights::log_weights(6).unwrap()[2] - 1.0).abs() < 1e-15);
}

#[test]
fn rival_rules_match_the_published_ones() {
    for rule in rows(include_str!("data/kapur-rokhlin-weights.csv")).chunk_by(|a, b| a[0] == b[0]) {
        let expected: Vec<f64> = rule.iter().map(|row| row[2]).collect();
        assert_eq!(zeta_weights::kapur_rokhlin_weights(rule.len()).unwrap(), expected);
    }
    for published in rows(include_str!("data/alpert-rules.csv")).chunk_by(|a, b| a[0] == b[0]) {
        let rule = zeta_weights::alpert_rule(published[0][0] as usize).unwrap();
        assert_eq!((rule.first_regular as f64, rule.nodes.len()), (published[0][1], published.len()));
        for (i, row) in published.iter().enumerate() {
            assert!((rule.nodes[i] / row[2] - 1.0).abs() < 7e-16, "{row:?}");
            assert!((rule.weights[i] / row[3] - 1.0).abs() < 7e-16, "{row:?}");
        }
    }
}

/// In big floats, since high orders reach `f64` rounding before their rate shows.
#[test]
fn rules_converge_at_their_rates() {
    use generator::BigReal;
    let big = |x: f64| BigReal::new(x, 192);
    for z in [None, Some(0.5), Some(-0.5), Some(2.0)] {
        for order in (2..=16).step_by(2) {
            let weights = z.map_or_else(
                || generator::log_weights(order, 128),
                |z| generator::power_weights(z, order, 128),
            );
            let weights = weights.unwrap();
            // Half of ∫ s(x) exp(−x²) dx.
            let sum = |h: f64| {
                let gauss = |j: usize| (-big(j as f64 * h).powi(2)).exp();
                let singular = |x: BigReal| z.map_or_else(|| -x.ln(), |z| (x.ln() * -z).exp());
                let punctured =
                    (1..(9.0 / h) as usize).fold(big(0.0), |s, j| s + singular(big(j as f64 * h)) * gauss(j));
                let local = weights.iter().enumerate().fold(big(0.0), |s, (j, w)| s + w * gauss(j));
                (punctured
                    + if z.is_some() { local * singular(big(h)) } else { local + singular(big(h)) * 0.5 })
                    * h
            };
            let [coarse, middle, fine] = [0.0625, 0.03125, 0.015625].map(sum);
            let rate = ((&coarse - &middle) / (&middle - &fine)).to_f64().log2();
            assert!((rate - (order as f64 + 1.0 - z.unwrap_or(0.0))).abs() < 0.15, "{z:?} {order}: {rate}");
            // √π (γ + 2 log 2)/4 and Γ((1 − z)/2)/2.
            let exact = match z {
                None => 0.870_057_726_728_315_5,
                Some(0.5) => 1.812_804_954_110_954,
                Some(-0.5) => 0.612_708_351_232_588_8,
                _ => -std::f64::consts::PI.sqrt(),
            };
            assert!((fine.to_f64() - exact).abs() < 1.1 * (middle - &fine).to_f64().abs() + 1e-15);
        }
    }
}

#[test]
fn bad_orders_and_poles_are_named() {
    for order in [0, 7, 102] {
        assert_eq!(zeta_weights::log_weights(order), Err(Error::ZetaOrder { order, max: 100 }));
    }
    assert!(zeta_weights::alpert_rule(8).unwrap_err().to_string().contains("[6, 10, 16]"));
    assert!(zeta_weights::kapur_rokhlin_weights(4).unwrap_err().to_string().contains("[2, 6, 10]"));
    assert_eq!(generator::power_weights(3.0, 4, 53), Err(Error::Pole { argument: 3.0 }));
    assert!(generator::power_weights(5.0, 4, 53).is_ok());
    assert!(generator::power_weights(f64::NAN, 4, 53).is_err());
    assert!(generator::log_weights(4, usize::MAX).is_err());
}
