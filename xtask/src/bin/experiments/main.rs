//! The experiments behind `cargo xtask reproduce` and `cargo xtask sweep`.

mod chart;
#[allow(dead_code)]
#[path = "../../../../crates/bie-solve/tests/suite/common/exact.rs"]
mod exact;
mod paper;
#[path = "../../../../crates/bie-solve/tests/suite/common/sweep.rs"]
mod sweep;
#[path = "../../../../crates/bie-solve/tests/suite/common/table.rs"]
mod table;

use std::path::PathBuf;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};

#[derive(Parser)]
enum Experiment {
    Reproduce { out: PathBuf },
    Sweep { first: u64, count: u64 },
}

fn progress_bar(steps: u64) -> anyhow::Result<ProgressBar> {
    Ok(ProgressBar::new(steps)
        .with_style(ProgressStyle::with_template("{elapsed:>4} {bar:40} {pos}/{len} {msg}")?))
}

fn run_sweep(first: u64, count: u64) -> anyhow::Result<()> {
    let (bar, mut trials) = (progress_bar(count)?, Vec::new());
    println!("seed,problem,tolerance,error,estimate,nodes,rounds,half_would_do");
    for seed in bar.wrap_iter(first..first + count) {
        let trial = sweep::trial(seed);
        let outcome = match &trial.outcome {
            Ok(m) => format!("{:.1e},{:.1e},{},{},{}", m.error, m.estimate, m.nodes, m.rounds, m.is_wasteful),
            Err(error) => format!("\"{error}\",,,,"),
        };
        bar.suspend(|| println!("{seed},\"{}\",{:.0e},{outcome}", trial.description, trial.tolerance));
        trials.push(trial);
    }
    bar.finish_and_clear();
    let (text, faults) = sweep::summary(&trials);
    eprintln!("{text}");
    anyhow::ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

fn main() -> anyhow::Result<()> {
    match Experiment::parse() {
        Experiment::Reproduce { out } => paper::reproduce(&out),
        Experiment::Sweep { first, count } => run_sweep(first, count),
    }
}
