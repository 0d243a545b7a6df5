//! `gen-weights`: the quadrature tables, and the writing or checking of all generated files.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use zeta_weights::generator::{self, BigReal};
use zeta_weights::{ALPERT_ORDERS, KAPUR_ROKHLIN_ORDERS, MAX_TABLE_ORDER};

pub const HEADER: &str = "//! Written by `cargo xtask gen-weights`. Do not edit.\n\
                          #![allow(clippy::approx_constant)]\n";

#[derive(clap::Args)]
pub struct Options {
    /// Write nothing, and fail if a table is stale.
    #[arg(long, conflicts_with = "order")]
    check: bool,
    /// Print the zeta rule of this even order.
    #[arg(long, value_name = "P")]
    order: Option<usize>,
    /// Print the rule for |x|^-Z in place of -log|x|.
    #[arg(long, value_name = "Z", requires = "order", allow_negative_numbers = true)]
    power: Option<f64>,
    /// Significant digits [default: the shortest form of the nearest f64].
    #[arg(long, value_name = "D", requires = "order", value_parser = clap::value_parser!(u16).range(1..=4000))]
    digits: Option<u16>,
}

pub fn run(options: &Options) -> Result<()> {
    if let Some(order) = options.order {
        return print_rule(order, options.power, options.digits.map(usize::from));
    }
    let (weights, kernels) = rayon::join(source, crate::kernel_tables::source);
    let files = [
        ("crates/zeta-weights/src/tables/generated.rs", weights?),
        ("crates/point-kernels/src/special/generated.rs", kernels?),
    ];
    for (name, text) in files {
        let path = crate::workspace_path(name);
        if std::fs::read_to_string(&path).is_ok_and(|old| old.replace("\r\n", "\n") == text) {
            println!("{name} is up to date");
            continue;
        }
        ensure!(!options.check, "{name} is stale: run `cargo xtask gen-weights`");
        let draft = path.with_extension("draft");
        std::fs::write(&draft, text).and_then(|()| std::fs::rename(&draft, &path)).context(name)?;
        println!("wrote {name}");
    }
    Ok(())
}

fn print_rule(order: usize, power: Option<f64>, digits: Option<usize>) -> Result<()> {
    let bits = digits.map_or(53, |digits| digits * 10 / 3 + 32);
    let weights = match power {
        Some(z) => generator::power_weights(z, order, bits)?,
        None => generator::log_weights(order, bits)?,
    };
    let mut out = std::io::stdout().lock();
    writeln!(out, "j,w")?;
    for (j, w) in weights.iter().enumerate() {
        writeln!(out, "{j},{}", digits.map_or_else(|| format!("{:e}", w.to_f64()), |d| w.to_decimal(d)))?;
    }
    Ok(())
}

/// Rust source for a table of rows.
pub fn table(name: &str, doc: &str, rows: &[Vec<BigReal>]) -> String {
    let mut text = format!("\n/// {doc}\npub(super) static {name}: &[&[f64]] = &[\n");
    for row in rows {
        let numbers: Vec<_> = row.iter().map(|x| format!("{:e}", x.to_f64())).collect();
        let lines: Vec<_> = numbers.chunks(4).map(|line| line.join(", ")).collect();
        text += &format!("    &[{}],\n", lines.join(",\n      "));
    }
    text + "];\n"
}

fn source() -> Result<String> {
    let (alpert, log) = rayon::join(
        || {
            ALPERT_ORDERS
                .par_iter()
                .map(|&p| generator::alpert_nodes_and_weights(p))
                .collect::<Result<Vec<_>, _>>()
        },
        || {
            (1..=MAX_TABLE_ORDER / 2)
                .into_par_iter()
                .map(|k| generator::log_weights(2 * k, 53))
                .collect::<Result<Vec<_>, _>>()
        },
    );
    let (nodes, weights): (Vec<_>, Vec<_>) = alpert?.into_iter().unzip();
    let kapur_rokhlin: Result<Vec<_>, _> =
        KAPUR_ROKHLIN_ORDERS.iter().map(|&p| generator::kapur_rokhlin_weights(p, 53)).collect();
    Ok([
        HEADER.to_owned(),
        table("LOG", "Row K holds the log weights of order 2K + 2.", &log?),
        table("KAPUR_ROKHLIN", "One row for each order.", &kapur_rokhlin?),
        table("ALPERT_NODES", "One row for each order.", &nodes),
        table("ALPERT_WEIGHTS", "One row for each order.", &weights),
    ]
    .concat())
}
