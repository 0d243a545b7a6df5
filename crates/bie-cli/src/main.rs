#![doc = include_str!("../README.md")]

mod examples;
mod failure;
mod formula;
mod output;
mod plot;
mod problem;
mod progress;
mod results;
mod run;
mod table;
mod text;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};
use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  bie example                              list the built-in problems
  bie example starfish > starfish.toml     start from one
  bie check starfish.toml                  validate it, and see its size
  bie solve starfish.toml --plot wave.png  solve it, and draw the field
  bie solve starfish.toml --json --save wave.npz

Exit status: 0 solved; 2 bad input or an ill-posed problem; 3 tolerance not reached; 1 anything else.";

/// Solves Laplace, Helmholtz and Stokes problems on smooth curves in the plane.
#[derive(Parser)]
#[command(name = "bie", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print no progress and no summary; JSON, warnings and errors remain
    #[arg(short, long, global = true)]
    quiet: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a problem
    #[command(after_help = EXAMPLES)]
    Solve(SolveOptions),
    /// Validate a problem and give its expected size, without solving
    Check {
        /// The problem file (TOML)
        problem: PathBuf,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// List the built-in problems, or print one
    Example {
        /// The one to print
        name: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
struct SolveOptions {
    /// The problem file (TOML)
    problem: PathBuf,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    /// Draw the field
    #[arg(long, value_name = "FILE.png")]
    plot: Option<PathBuf>,
    /// Write the points, the grid and the boundary values; may be given twice
    #[arg(long, value_name = "FILE.csv|FILE.npz")]
    save: Vec<PathBuf>,
}

/// Writes to standard output. A reader that has gone is no failure.
fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, if that is still open.
fn tell(label: &str, message: &str) {
    writeln!(std::io::stderr(), "{label}: {message}").ok();
}

fn execute(arguments: Arguments) -> Result<u8, Failure> {
    if let Some(threads) = arguments.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global()
            .map_err(|error| Failure::other(format!("cannot start {threads} threads: {error}")))?;
    }
    match arguments.command {
        Command::Solve(options) => return run::solve(&options, arguments.quiet),
        Command::Check { problem, json } => run::check(&problem, json, arguments.quiet)?,
        Command::Example { name } => print(&examples::text(name.as_deref())?)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "bie", &mut script);
            print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(0)
}

fn main() -> ExitCode {
    ExitCode::from(execute(Arguments::parse()).unwrap_or_else(|failure| {
        tell("error", &failure.message);
        failure.status
    }))
}
