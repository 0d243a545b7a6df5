//! The text for a person.

use std::path::Path;

use bie_solve::{Method, Preview};

use super::{rounded, short};
use crate::problem::{Kind, Request};
use crate::results::{Pair, Results};

/// Longer lists are left to `--json` and `--save`.
const SHOWN: usize = 12;

fn method_words(method: Method) -> &'static str {
    match method {
        Method::Lu => "dense LU",
        Method::Gmres => "GMRES on the dense matrix",
        Method::Fmm => "GMRES on the FMM",
        _ => "the fast direct solver",
    }
}

/// Aligned columns under a header.
fn table(rows: impl ExactSizeIterator<Item = Vec<String>>, header: &[&str]) -> String {
    let count = rows.len();
    let rows: Vec<Vec<String>> =
        [header.iter().map(|name| name.to_string()).collect()].into_iter().chain(rows.take(SHOWN)).collect();
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let line = |row: &Vec<String>| {
        let cells: String =
            row.iter().enumerate().map(|(column, cell)| format!("{cell:<0$}   ", width(column))).collect();
        format!("{}\n", cells.trim_end())
    };
    match count {
        0 => String::new(),
        1..=SHOWN => format!("\n{}", rows.iter().map(line).collect::<String>()),
        _ => format!(
            "\n{}… and {} more: see --json\n",
            rows.iter().map(line).collect::<String>(),
            count - SHOWN
        ),
    }
}

fn curves(request: &Request, nodes: &[usize], names: &[&str], more: impl Fn(usize) -> Vec<String>) -> String {
    let row = |curve: usize| {
        let notes = &request.curves[curve];
        let shape = notes
            .fit
            .as_ref()
            .map_or(notes.shape.into(), |fit| format!("points, fitted within {:.1e}", fit.1));
        [vec![curve.to_string(), shape, notes.condition.into(), nodes[curve].to_string()], more(curve)]
            .concat()
    };
    table((0..nodes.len()).map(row), &[&["curve", "shape", "condition", "nodes"], names].concat())
}

pub fn summary(results: &Results<'_>, written: &[&Path]) -> String {
    let (request, report, kind, integrals) =
        (results.request, results.solved.report(), results.solved.kind(), &results.integrals);
    let digits = (-report.estimated_error.log10()).clamp(3.0, 14.0).ceil() as usize;
    let number = |value: f64| rounded(value, digits);
    let value = |[a, b]: Pair| match kind {
        Kind::Laplace => number(a),
        Kind::Helmholtz => format!("{} {} {}i", number(a), if b < 0.0 { '-' } else { '+' }, number(b.abs())),
        Kind::Stokes => format!("({}, {})", number(a), number(b)),
    };
    let steps = report
        .iterations
        .map(|count| format!(" ({count} iteration{})", if count == 1 { "" } else { "s" }))
        .unwrap_or_default();
    let mut text = format!(
        "{}\nSolved {} unknowns with {} and {}{steps} in {} s\nEstimated error {:.1e}{}\n",
        request.title,
        report.unknowns,
        report.quadratures[0],
        method_words(report.method),
        rounded(results.seconds().iter().sum(), 2),
        report.estimated_error,
        if report.missed_tolerance() { ", which misses the tolerance" } else { "" },
    );
    let extras = [
        ("Condition number", report.condition_number.map(|number| rounded(number, 4))),
        ("Induced field at infinity", integrals.at_infinity.map(value)),
        ("Scattering cross-section", integrals.cross_section.map(number)),
    ];
    text.extend(extras.into_iter().filter_map(|(label, value)| Some(format!("{label} {}\n", value?))));
    text += &match kind {
        Kind::Laplace => {
            curves(request, &report.nodes, &["flux"], |curve| vec![number(integrals.fluxes[curve])])
        }
        Kind::Helmholtz => curves(request, &report.nodes, &[], |_| Vec::new()),
        Kind::Stokes => curves(request, &report.nodes, &["force", "torque"], |curve| {
            vec![value(integrals.loads[curve].0), number(integrals.loads[curve].1)]
        }),
    };
    let columns = [
        ("total", true),
        ("induced", true),
        ("d/dx", request.wants_gradient),
        ("d/dy", request.wants_gradient),
        ("pressure", kind == Kind::Stokes),
    ];
    let rows = request.points.iter().zip(&results.points).map(|(&[x, y], cell)| {
        let all = cell.map(|cell| {
            [
                value(cell.total),
                value(cell.induced),
                value(cell.gradient[0]),
                value(cell.gradient[1]),
                number(cell.pressure),
            ]
        });
        let cells = all.map_or(vec!["outside the domain".into()], |all| {
            all.into_iter().zip(columns).filter(|pair| pair.1.1).map(|pair| pair.0).collect()
        });
        [vec![short(x), short(y)], cells].concat()
    });
    text += &table(
        rows,
        &["x", "y"]
            .into_iter()
            .chain(columns.iter().filter(|column| column.1).map(|column| column.0))
            .collect::<Vec<_>>(),
    );
    let rows = results
        .angles()
        .iter()
        .zip(&results.far_field)
        .map(|(&angle, u)| vec![short(angle), value([u.re, u.im]), number(u.norm())]);
    text += &table(rows, &["angle", "far field", "modulus"]);
    if !written.is_empty() {
        text += &format!(
            "\nWrote {}\n",
            written.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", ")
        );
    }
    text
}

pub fn preview_summary(request: &Request, preview: &Preview) -> String {
    let (title, method) = (&request.title, method_words(preview.method));
    let curves = curves(request, &preview.nodes, &[], |_| Vec::new());
    format!(
        "{title}\nThe problem is valid. A solve starts from {} unknowns, with {method}\n{curves}",
        preview.unknowns
    )
}
