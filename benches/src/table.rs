//! Tables in Markdown, and the formats of their cells.

use layer_potentials::point_kernels::SimdLevel;

/// Rows of text under a title.
pub struct Table {
    title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with these column heads.
    pub fn new(title: &str, heads: &[&str]) -> Self {
        Self { title: title.into(), rows: vec![heads.iter().map(|&head| head.into()).collect()] }
    }

    /// Appends one cell for each column.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        let cells = Vec::from_iter(cells);
        assert_eq!(cells.len(), self.rows[0].len(), "cells in a row of {}", self.title);
        self.rows.push(cells);
    }

    /// Prints the title with the instruction set, and the rows, unless there are none.
    pub fn print(&self) {
        if self.rows.len() == 1 {
            return;
        }
        let width = |k: usize| self.rows.iter().map(|row| row[k].chars().count()).fold(0, usize::max);
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        println!("\n{} ({})\n", self.title, SimdLevel::default().name());
        for (index, row) in self.rows.iter().enumerate() {
            let cells: Vec<_> =
                row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
            println!("| {} |", cells.join(" | "));
            if index == 0 {
                let rules: Vec<_> = widths.iter().map(|&width| "-".repeat(width + 2)).collect();
                println!("|{}|", rules.join("|"));
            }
        }
    }
}

fn three_digits(value: f64) -> String {
    let decimals = usize::from(value.abs() < 99.95) + usize::from(value.abs() < 9.995);
    format!("{value:.decimals$}")
}

/// Seconds, in a unit that suits them.
pub fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|unit| seconds.abs() >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {name}", three_digits(seconds / unit))
}

/// A factor, such as `12.5×`.
pub fn ratio(factor: f64) -> String {
    format!("{}×", three_digits(factor))
}

/// An error, to two digits.
pub fn scientific(value: f64) -> String {
    format!("{value:.1e}")
}

/// Bytes, in millions.
pub fn megabytes(bytes: usize) -> String {
    format!("{} MB", three_digits(bytes as f64 / 1e6))
}
