//! One `[[curve]]` table.

use std::f64::consts::TAU;
use std::path::PathBuf;
use std::sync::Arc;

use bie_solve::Boundary;
use bie_solve::curves::{self, Circle, ClosureCurve, Curve, Ellipse, Jet, Kite, Star};

use super::entries::{Entry, Section};
use super::{CurveNotes, Physics, Request};
use crate::failure::Failure;
use crate::formula::Taylor;

pub fn boundary<E: Physics>(section: Section<'_>, request: &mut Request) -> Result<Boundary<E>, Failure> {
    let shapes = ["circle", "ellipse", "star", "kite", "formula", "points"].map(|name| (name, ()));
    let (shape, mut fit) = (section.need("shape", "\"circle\"")?.choice(&shapes)?.0, None);
    let radius = || Ok::<_, Failure>(section.optional("radius", Entry::positive)?.unwrap_or(1.0));
    let curve = match shape {
        "circle" => Circle::new(radius()?).map(Curve::shared),
        "ellipse" => section
            .need("semi_axes", "[2, 1]")?
            .pair_of(Entry::positive)
            .map(|[a, b]| Ellipse::new(a, b))?
            .map(Curve::shared),
        "star" => {
            let (amplitude, arms) =
                (section.need("amplitude", "0.3")?.real()?, section.need("arms", "5")?.count(0..=10_000)?);
            Star::new(radius()?, amplitude, arms as u32).map(Curve::shared)
        }
        "kite" => Ok(Kite.shared()),
        "formula" => Ok(from_formulas(&section)?),
        _ => Ok(from_points(&section, request, &mut fit)?),
    };
    let center = section.optional("center", Entry::pair)?.unwrap_or([0.0; 2]);
    let curve = curve
        .map_err(|cause| section.fail(cause))?
        .scaled(section.optional("scale", Entry::positive)?.unwrap_or(1.0));
    let mut boundary = Boundary::new(
        curve.rotated(section.optional("rotation", Entry::real)?.unwrap_or(0.0)).translated(center),
    );
    if let Some(count) = section.optional("nodes", |entry| entry.count(3..=curves::MAX_NODES))? {
        boundary = boundary.nodes(count);
    }
    let conditions = ["dirichlet", "neumann", "robin", "transmission"].map(|name| (name, ()));
    let condition = section
        .optional("condition", |entry| entry.choice(&conditions))?
        .map_or("dirichlet", |choice| choice.0);
    let boundary = E::condition(&section, condition, boundary)?;
    request.curves.push(CurveNotes { line: section.line, shape, condition, center, fit });
    section.finish(&format!("a {shape} curve with a {condition} condition for this equation"))?;
    Ok(boundary)
}

fn from_formulas(section: &Section<'_>) -> Result<Arc<dyn Curve>, Failure> {
    let formulas = [
        section.need("x", "\"cos(t)\"")?.formula(&["t"], false)?,
        section.need("y", "\"sin(t)\"")?.formula(&["t"], false)?,
    ];
    let jet = move |t: f64| {
        let [x, y] = formulas.each_ref().map(|formula| formula.evaluate(&[Taylor([t, 1.0, 0.0])]).0);
        Jet::new([x[0], y[0]], [x[1], y[1]], [x[2], y[2]])
    };
    Ok(ClosureCurve::new(TAU, jet).shared())
}

fn from_points(
    section: &Section<'_>,
    request: &mut Request,
    notes: &mut Option<(PathBuf, f64)>,
) -> Result<Arc<dyn Curve>, Failure> {
    let smoothing = section.optional("smoothing", Entry::real)?;
    let (path, points) = request.read_points(section.need("file", "\"outline.csv\"")?)?;
    let fit = curves::fit_outline(&points, smoothing)
        .map_err(|cause| section.fail(format!("{}: {cause}", path.display())))?;
    if !fit.rounded_corners.is_empty() {
        let count = fit.rounded_corners.len();
        request.warnings.push(format!(
            "{}: {count} corner(s) were rounded, within {:.1e} of the points",
            path.display(),
            fit.deviation
        ));
    }
    *notes = Some((path, fit.deviation));
    Ok(fit.curve.shared())
}
