//! Alpert's nodes vᵢ and weights uᵢ from Σ uᵢ vᵢᵇ = −ζ(−b, a) and Σ uᵢ vᵢᵇ log vᵢ = ζ′(−b, a).

use super::BigReal;
use super::hurwitz::{Part, real_hurwitz};
use super::linear::solve_augmented;
use crate::ALPERT_ORDERS;
use crate::error::{Error, order_index};
use crate::tables::ALPERT_SHAPES;

const BITS: usize = 256;

/// The nodes and the weights of [`crate::alpert_rule`], to 30 digits.
///
/// Newton's method in (log v, log u) follows the line from the moments of a first guess to the true ones.
pub fn alpert_nodes_and_weights(order: usize) -> Result<(Vec<BigReal>, Vec<BigReal>), Error> {
    let (n, a) = ALPERT_SHAPES[order_index("Alpert", ALPERT_ORDERS, order)?];
    let mut goal = Vec::new();
    for b in 0..n {
        let s = BigReal::new(-(b as f64), BITS);
        goal.push(-real_hurwitz(&s, a, BITS, Part::Value)?);
        goal.push(real_hurwitz(&s, a, BITS, Part::Derivative)?);
    }
    let guess = |numerator: usize| (BigReal::new(((a - 1) * numerator) as f64, BITS) / (n * n) as f64).ln();
    let mut logs: Vec<_> = (1..=n).map(|i| guess(i * i)).chain((1..=n).map(|i| guess(2 * i))).collect();
    let start: Vec<_> = linearize(&logs).into_iter().map(|row| row[2 * n].clone()).collect();

    let failure = Error::NoConvergence { what: "the continuation to Alpert's rule" };
    let (mut reached, mut step) = (0.0f64, 1e-12);
    while reached < 1.0 {
        let next = (reached + step).min(1.0);
        let moments: Vec<_> = start.iter().zip(&goal).map(|(from, to)| from + (to - from) * next).collect();
        match newton(&logs, &moments, 1e-4) {
            Some(solution) => (logs, reached, step) = (solution, next, 2.0 * step),
            None if step > 1e-30 => step /= 4.0,
            None => return Err(failure),
        }
    }
    let mut nodes: Vec<_> = newton(&logs, &goal, 1e-32).ok_or(failure)?.iter().map(BigReal::exp).collect();
    let weights = nodes.split_off(n);
    let mut pairs: Vec<_> = nodes.into_iter().zip(weights).collect();
    pairs.sort_by(|a, b| a.0.to_f64().total_cmp(&b.0.to_f64()));
    Ok(pairs.into_iter().unzip())
}

/// For each moment: its derivatives by log v and log u, then its value.
fn linearize(logs: &[BigReal]) -> Vec<Vec<BigReal>> {
    let (log_nodes, log_weights) = logs.split_at(logs.len() / 2);
    let nodes: Vec<_> = log_nodes.iter().map(BigReal::exp).collect();
    let mut plain: Vec<_> = log_weights.iter().map(BigReal::exp).collect();
    let sum = |terms: &[BigReal]| terms.iter().fold(BigReal::new(0.0, BITS), |sum, term| sum + term);
    let mut rows = Vec::new();
    for b in (0..nodes.len()).map(|b| b as f64) {
        let logged: Vec<_> = plain.iter().zip(log_nodes).map(|(term, log)| term * log).collect();
        rows.push(plain.iter().map(|term| term * b).chain(plain.clone()).chain([sum(&plain)]).collect());
        let by_node = logged.iter().zip(&plain).map(|(logged, plain)| logged * b + plain);
        rows.push(by_node.chain(logged.clone()).chain([sum(&logged)]).collect());
        plain = plain.iter().zip(&nodes).map(|(term, node)| term * node).collect();
    }
    rows
}

fn newton(start: &[BigReal], moments: &[BigReal], tolerance: f64) -> Option<Vec<BigReal>> {
    let mut logs = start.to_vec();
    for _ in 0..10 {
        let mut rows = linearize(&logs);
        for (row, moment) in rows.iter_mut().zip(moments) {
            row[start.len()] = moment - &row[start.len()];
        }
        let change = solve_augmented(rows);
        let within = |bound: f64| change.iter().all(|x| x.to_f64().abs() < bound);
        if !within(2.0) {
            return None;
        }
        logs = logs.iter().zip(&change).map(|(x, dx)| x + dx).collect();
        if within(tolerance) {
            return Some(logs);
        }
    }
    None
}
