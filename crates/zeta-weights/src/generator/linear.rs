//! Small linear systems in big floats.

use super::BigReal;

/// The weights with Σⱼ wⱼ xⱼᵏ = `moments[k]`, by the Björck–Pereyra algorithm. The nodes are distinct integers.
pub(crate) fn solve_vandermonde(nodes: &[f64], mut moments: Vec<BigReal>) -> Vec<BigReal> {
    let n = nodes.len();
    for k in 0..n - 1 {
        for i in (k + 1..n).rev() {
            moments[i] = &moments[i] - &moments[i - 1] * nodes[k];
        }
    }
    for k in (0..n - 1).rev() {
        for i in k + 1..n {
            moments[i] = &moments[i] / (nodes[i] - nodes[i - k - 1]);
        }
        for i in k..n - 1 {
            moments[i] = &moments[i] - &moments[i + 1];
        }
    }
    moments
}

/// Gaussian elimination with partial pivoting. The last entry of each row is its right-hand side.
pub(crate) fn solve_augmented(mut rows: Vec<Vec<BigReal>>) -> Vec<BigReal> {
    let n = rows.len();
    for k in 0..n {
        let pivot = (k..n).max_by_key(|&i| rows[i][k].magnitude()).unwrap_or(k);
        rows.swap(k, pivot);
        for i in k + 1..n {
            let factor = &rows[i][k] / &rows[k][k];
            for j in k + 1..=n {
                rows[i][j] = &rows[i][j] - &factor * &rows[k][j];
            }
        }
    }
    for k in (0..n).rev() {
        let rest = (k + 1..n).fold(rows[k][n].clone(), |rest, j| rest - &rows[k][j] * &rows[j][n]);
        rows[k][n] = rest / &rows[k][k];
    }
    rows.iter().map(|row| row[n].clone()).collect()
}
