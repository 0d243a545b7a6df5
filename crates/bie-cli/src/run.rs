//! The `solve` and `check` commands.

use std::path::Path;
use std::time::Instant;

use bie_solve::{Error, Problem, curves};

use crate::failure::Failure;
use crate::output::{self, Format, Outputs};
use crate::problem::{self, AnyProblem, Physics, Request};
use crate::progress::Display;
use crate::results::{Results, Solved};
use crate::{SolveOptions, plot, print, tell};

/// Returns the exit status.
pub fn solve(options: &SolveOptions, quiet: bool) -> Result<u8, Failure> {
    let (start, display) = (Instant::now(), Display::new(quiet));
    output::stop_cleanly_on_interrupt();
    let (problem, request) = problem::read(&options.problem)?;
    let mut outputs = Outputs::new(options.plot.as_deref(), &options.save, &request.inputs)?;
    let (reading, explain) = (start.elapsed(), |error| explain(error, &request));
    fn run<E: Physics>(problem: Problem<E>, display: &Display) -> Result<Box<dyn Solved>, Error> {
        Ok(Box::new(problem.progress(display.callback()).solve()?))
    }
    let solved = match problem {
        AnyProblem::Laplace(problem) => run(problem, &display),
        AnyProblem::Helmholtz(problem) => run(problem, &display),
        AnyProblem::Stokes(problem) => run(problem, &display),
    };
    let (solved, start) = (solved.map_err(explain)?, Instant::now());
    display.show("evaluating");
    let mut results = Results::new(&request, &*solved).map_err(explain)?;
    let arrays =
        (!options.save.is_empty()).then(|| output::Arrays::new(&results)).transpose().map_err(explain)?;
    let figure = options.plot.is_some().then(|| plot::Figure::new(&results)).transpose().map_err(explain)?;
    results.times = [reading, start.elapsed()];
    display.show("writing");
    outputs.write(|format, file| match (format, &arrays, &figure) {
        (Format::Csv, Some(arrays), _) => arrays.write_csv(file),
        (Format::Npz, Some(arrays), _) => arrays.write_npz(file),
        (_, _, figure) => figure.iter().try_for_each(|figure| figure.write_png(file)),
    })?;
    drop(display);
    if options.json {
        print(&output::json(&results))?;
    } else if !quiet {
        print(&output::summary(&results, &outputs.paths()))?;
    }
    results
        .warnings
        .iter()
        .for_each(|warning| tell("warning", &format!("{}: {warning}", request.path.display())));
    Ok(if solved.report().missed_tolerance() { 3 } else { 0 })
}

pub fn check(path: &Path, json: bool, quiet: bool) -> Result<(), Failure> {
    let (problem, request) = problem::read(path)?;
    let preview = match problem {
        AnyProblem::Laplace(problem) => problem.preview(),
        AnyProblem::Helmholtz(problem) => problem.preview(),
        AnyProblem::Stokes(problem) => problem.preview(),
    };
    let preview = preview.map_err(|error| explain(error, &request))?;
    request.warnings.iter().for_each(|warning| tell("warning", warning));
    match (json, quiet) {
        (true, _) => print(&output::preview_json(&request, &preview)),
        (_, false) => print(&output::preview_summary(&request, &preview)),
        _ => Ok(()),
    }
}

/// A library error, with the lines of the curves that it names by index.
fn explain(error: Error, request: &Request) -> Failure {
    let curves = match &error {
        Error::InCurve { curve, .. }
        | Error::NetFlux { curve, .. }
        | Error::NetInflow { curve, .. }
        | Error::Resonance { curve }
        | Error::Curve(curves::Error::InCurve { curve, .. } | curves::Error::SelfContact { curve, .. }) => {
            vec![*curve]
        }
        Error::InsideBody { curve, body } => vec![*curve, *body],
        Error::NoOuterCurve { curves } | Error::Curve(curves::Error::Contact { curves, .. }) => {
            curves.to_vec()
        }
        _ => Vec::new(),
    };
    let line = match &error {
        Error::InIncident { incident, .. } => request.incident_lines[*incident],
        _ => curves.first().and_then(|&curve| request.curves[curve].line),
    };
    let note = |&curve: &usize| {
        let notes = &request.curves[curve];
        let file = notes.fit.as_ref().map(|fit| format!(", from {}", fit.0.display())).unwrap_or_default();
        format!("\n  curve {curve} (counting from 0) is on line {}{file}", notes.line.unwrap_or(1))
    };
    let needs_notes = request.curves.len() > 1 || request.curves[0].fit.is_some();
    let notes: String = curves.iter().filter(|_| needs_notes).map(note).collect();
    let status = if matches!(error, Error::Cancelled | Error::NoConvergence { .. }) { 1 } else { 2 };
    Failure { status, ..Failure::in_file(&request.path, line, format!("{error}{notes}")) }
}
