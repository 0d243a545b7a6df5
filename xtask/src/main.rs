//! `cargo xtask`: generators and long checks.

mod kernel_tables;
mod weight_tables;

use std::path::{Path, PathBuf};

use clap::Parser;

/// Generators and long checks of the Zetabie workspace.
#[derive(Parser)]
enum Task {
    /// Rewrite the generated tables, or print one rule.
    GenWeights(weight_tables::Options),
}

fn workspace_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(relative)
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::GenWeights(options) => weight_tables::run(&options),
    }
}
