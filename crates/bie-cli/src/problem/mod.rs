//! The problem file, read into a [`Problem`] of the library and a list of what to report.

mod entries;
mod physics;
mod shapes;

use std::path::{Path, PathBuf};

use bie_solve::{Helmholtz, Incident, Laplace, Method, Problem, Quadrature, Stokes};
use entries::{Entry, Section, Source};
pub use physics::{Kind, Physics};

use crate::failure::Failure;
use crate::{table, text};

const MAX_MEGABYTES: u64 = 32;
const MAX_CURVES: usize = 100_000;
const MAX_GRID: usize = 16_000_000;

const TOP: &[&str] = &[
    "format",
    "equation",
    "wavenumber",
    "viscosity",
    "side",
    "net_flux",
    "net_force",
    "curve",
    "incident",
    "solver",
    "output",
];
const CURVE: &[&str] = &[
    "shape",
    "radius",
    "semi_axes",
    "amplitude",
    "arms",
    "x",
    "y",
    "file",
    "smoothing",
    "scale",
    "rotation",
    "center",
    "nodes",
    "condition",
    "value",
    "robin",
    "flux_ratio",
    "inner_wavenumber",
];
const INCIDENT: &[&str] = &["kind", "angle", "amplitude", "at", "strength", "constant", "gradient"];
const SOLVER: &[&str] = &["tolerance", "quadrature", "order", "method", "residual"];
const OUTPUT: &[&str] = &["points", "gradient", "far_field", "condition_number", "grid"];
const SECTIONS: [(&str, &[&str]); 5] = [
    ("to the top, above every `[section]`", TOP),
    ("under `[[curve]]`", CURVE),
    ("under `[[incident]]`", INCIDENT),
    ("under `[solver]`", SOLVER),
    ("under `[output]`", OUTPUT),
];
pub const METHODS: [(&str, Method); 5] = [
    ("auto", Method::Auto),
    ("lu", Method::Lu),
    ("gmres", Method::Gmres),
    ("fmm", Method::Fmm),
    ("fast-direct", Method::FastDirect),
];

pub enum AnyProblem {
    Laplace(Problem<Laplace>),
    Helmholtz(Problem<Helmholtz>),
    Stokes(Problem<Stokes>),
}

#[derive(Debug, Clone, Copy)]
pub struct Grid {
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub size: [usize; 2],
}

impl Grid {
    /// The coordinates along each axis, with both ends.
    pub fn axes(&self) -> [Vec<f64>; 2] {
        [(self.x, self.size[0]), (self.y, self.size[1])].map(|([low, high], count)| {
            let at = |fraction: f64| low * (1.0 - fraction) + high * fraction;
            (0..count).map(|k| at(k as f64 / (count - 1).max(1) as f64)).collect()
        })
    }

    /// Row by row, with x running fastest.
    pub fn points(&self) -> Vec<[f64; 2]> {
        let [xs, ys] = self.axes();
        ys.iter().flat_map(|&y| xs.iter().map(move |&x| [x, y])).collect()
    }
}

pub struct CurveNotes {
    pub line: Option<usize>,
    pub shape: &'static str,
    pub condition: &'static str,
    pub center: [f64; 2],
    /// The outline file, and how far the curve lies from its points.
    pub fit: Option<(PathBuf, f64)>,
}

/// All of a problem file but the problem itself.
#[derive(Default)]
pub struct Request {
    pub path: PathBuf,
    /// The equation and its side, in words.
    pub title: String,
    pub is_interior: bool,
    pub curves: Vec<CurveNotes>,
    pub incident_lines: Vec<Option<usize>>,
    pub sources: Vec<[f64; 2]>,
    pub points: Vec<[f64; 2]>,
    pub wants_gradient: bool,
    pub far_field: Option<Vec<f64>>,
    pub has_cross_section: bool,
    pub grid: Option<Grid>,
    /// Every file that was read.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Request {
    /// The points of a file that an entry names, relative to the problem file.
    fn read_points(&mut self, entry: Entry<'_>) -> Result<(PathBuf, Vec<[f64; 2]>), Failure> {
        let name = entry.text().ok_or_else(|| entry.expected("a file name between quotes"))?;
        let [written, portable] =
            [name.to_string(), name.replace('\\', "/")].map(|name| self.path.with_file_name("").join(name));
        let path = if !written.exists() && portable.exists() { portable } else { written };
        if !path.exists() {
            return Err(entry.fail(format!(
                "there is no file {}: paths are relative to the problem file",
                path.display()
            )));
        }
        let table = table::read(&path)?;
        self.warnings.extend(table.notes);
        self.warnings.extend(table.points.is_empty().then(|| format!("{} holds no points", path.display())));
        self.inputs.push(path.clone());
        Ok((path, table.points))
    }
}

pub fn read(path: &Path) -> Result<(AnyProblem, Request), Failure> {
    let text = text::read(path, MAX_MEGABYTES).and_then(|bytes| text::decode(&bytes));
    parse(path, &text.map_err(|cause| Failure::in_file(path, None, cause))?)
}

fn parse(path: &Path, text: &str) -> Result<(AnyProblem, Request), Failure> {
    let source = Source::new(path, text);
    let table = source.parse()?;
    if let Some(format) = Section::unchecked(&source, &table, None)
        .get("format")
        .filter(|format| format.real().ok() != Some(1.0))
    {
        return Err(format.fail("this version of bie reads format 1: use that, or a newer bie"));
    }
    let top = Section::new(&source, &table, None, TOP)?;
    top.get("format");
    let mut request = Request { path: path.into(), inputs: vec![path.into()], ..Request::default() };
    let kinds = [("laplace", Kind::Laplace), ("helmholtz", Kind::Helmholtz), ("stokes", Kind::Stokes)];
    let (name, kind) = top.need("equation", "\"laplace\"")?.choice(&kinds)?;
    let problem = match kind {
        Kind::Laplace => AnyProblem::Laplace(build(&top, &mut request)?),
        Kind::Helmholtz => AnyProblem::Helmholtz(build(&top, &mut request)?),
        Kind::Stokes => AnyProblem::Stokes(build(&top, &mut request)?),
    };
    top.finish(&format!("an {} {name} problem", if request.is_interior { "interior" } else { "exterior" }))?;
    Ok((problem, request))
}

/// The tables of `[[key]]`, or the one of `[key]`.
fn sections<'a>(top: &Section<'a>, key: &'static str, known: &[&str]) -> Result<Vec<Section<'a>>, Failure> {
    let entries = top.get(key).map_or(Vec::new(), |entry| entry.list().unwrap_or(vec![entry]));
    if entries.len() > MAX_CURVES {
        return Err(
            entries[MAX_CURVES].fail(format!("there are more than the limit of {MAX_CURVES}: use fewer"))
        );
    }
    entries.into_iter().map(|entry| entry.section(known)).collect()
}

fn build<E: Physics>(top: &Section<'_>, request: &mut Request) -> Result<Problem<E>, Failure> {
    let side = top.optional("side", |side| side.choice(&[("exterior", false), ("interior", true)]))?;
    let ((side, is_interior), (equation, title)) = (side.unwrap_or(("exterior", false)), E::read(top)?);
    (request.title, request.is_interior) = (format!("{title}, {side}"), is_interior);
    request.has_cross_section = !is_interior && equation.has_cross_section();
    let boundaries =
        sections(top, "curve", CURVE)?.into_iter().map(|section| shapes::boundary::<E>(section, request));
    let mut boundaries = boundaries.collect::<Result<Vec<_>, _>>()?.into_iter();
    let first =
        boundaries.next().ok_or_else(|| top.fail("there is no curve: add `[[curve]]` with a `shape`"))?;
    let mut problem = if is_interior {
        Problem::interior(equation, first)
    } else {
        E::read_net(top, Problem::exterior(equation, first))?
    };
    problem = problem.boundaries(boundaries).best_effort();
    for section in sections(top, "incident", INCIDENT)? {
        request.incident_lines.push(section.line);
        let entry = section.need("kind", "\"point-source\"")?;
        let (name, is_source) =
            entry.choice(&[("plane-wave", false), ("point-source", true), ("linear", false)])?;
        problem = problem.incident(match is_source {
            true => {
                let (at, strength) = (section.need("at", "[2, 0]")?.pair()?, E::strength(&section)?);
                request.sources.push(at);
                Incident::point_source(at, strength)
            }
            false if name == E::WAVE => E::wave(&section)?,
            false => {
                return Err(entry
                    .fail(format!("{name} does not solve this equation: use {} or point-source", E::WAVE)));
            }
        });
        section.finish(&format!("a {name} field"))?;
    }
    if let Some(solver) = top.optional("solver", |entry| entry.section(SOLVER))? {
        problem = read_solver(&solver, problem)?;
    }
    if let Some(output) = top.optional("output", |entry| entry.section(OUTPUT))? {
        if output.optional("condition_number", Entry::flag)? == Some(true) {
            problem = problem.with_condition_number();
        }
        read_output(output, E::KIND, request)?;
    }
    Ok(problem)
}

fn read_solver<E: Physics>(solver: &Section<'_>, mut problem: Problem<E>) -> Result<Problem<E>, Failure> {
    let fraction = |entry: Entry<'_>| {
        Some(entry.real()?)
            .filter(|&value| value > 0.0 && value < 1.0)
            .ok_or_else(|| entry.expected("a number between 0 and 1"))
    };
    if let Some(tolerance) = solver.optional("tolerance", fraction)? {
        problem = problem.tolerance(tolerance);
    }
    if let Some(residual) = solver.optional("residual", fraction)? {
        problem = problem.residual(residual);
    }
    let method =
        solver.optional("method", |entry| entry.choice(&METHODS))?.map_or(Method::Auto, |choice| choice.1);
    let names = ["zeta", "kress", "kapur-rokhlin", "alpert"].map(|name| (name, ()));
    let (name, order) = (
        solver.optional("quadrature", |entry| entry.choice(&names))?,
        solver.optional("order", |entry| entry.count(0..=1_000_000))?,
    );
    let rule = match (name.map_or("zeta", |choice| choice.0), order) {
        ("zeta", None) => return Ok(problem.method(method)),
        ("zeta", Some(order)) => Quadrature::Zeta { order },
        ("kapur-rokhlin", _) => Quadrature::KapurRokhlin { order: order.unwrap_or(10) },
        ("alpert", _) => Quadrature::Alpert { order: order.unwrap_or(16) },
        (_, None) => Quadrature::Kress,
        (_, Some(_)) => {
            return Err(solver
                .need("order", "")?
                .fail("the Kress rule is spectral and has no order: remove it"));
        }
    };
    if let (Err(cause), Some(entry)) = (rule.bandwidth(), solver.get("order")) {
        return Err(entry.fail(cause));
    }
    Ok(problem.method(method).quadrature(rule))
}

fn read_output(output: Section<'_>, kind: Kind, request: &mut Request) -> Result<(), Failure> {
    if let Some(entry) = output.get("points") {
        request.points = match entry.list() {
            Some(list) => list.into_iter().map(Entry::pair).collect::<Result<_, _>>()?,
            None if entry.text().is_some() => request.read_points(entry)?.1,
            None => return Err(entry.expected("a list such as `[[2, 0], [0, 2]]`, or a file name")),
        };
    }
    request.wants_gradient = output.optional("gradient", Entry::flag)?.unwrap_or(false);
    if kind == Kind::Helmholtz && !request.is_interior {
        request.far_field = output.optional("far_field", |entry| {
            entry.list().unwrap_or(vec![entry]).into_iter().map(Entry::real).collect()
        })?;
    }
    if let Some(grid) = output.optional("grid", |entry| entry.section(&["x", "y", "size"]))? {
        let range = |key| {
            let entry = grid.need(key, "[-2, 2]")?;
            Some(entry.pair()?)
                .filter(|[low, high]| low <= high)
                .ok_or_else(|| entry.expected("a range `[low, high]`"))
        };
        let entry = grid.need("size", "[200, 200]")?;
        let size = entry.pair_of(|entry| entry.count(1..=MAX_GRID))?;
        if size[0] as f64 * size[1] as f64 > MAX_GRID as f64 {
            return Err(entry
                .fail(format!("the grid has more points than the limit of {MAX_GRID}: use a coarser one")));
        }
        request.grid = Some(Grid { x: range("x")?, y: range("y")?, size });
    }
    output.finish("this problem, which is not an exterior Helmholtz one")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mangled_problems_never_panic_and_name_their_file() {
        let (mut rng, mut accepted) = (fastrand::Rng::with_seed(3), 0);
        let pieces =
            ["", "-", "e400", "0", "\"", "[", "]", "\n", ",", "é", "nan", "=", "[[curve]]\n", "{", "^"];
        for _ in 0..20_000 {
            let mut text = crate::examples::EXAMPLES[rng.usize(..8)].1.to_string();
            for _ in 0..rng.usize(1..4) {
                let start = rng.usize(..text.len());
                let range = start..text.len().min(start + rng.usize(..4));
                if text.get(range.clone()).is_some() {
                    text.replace_range(range, pieces[rng.usize(..pieces.len())]);
                }
            }
            match parse(Path::new("mangled.toml"), &text) {
                Ok(_) => accepted += 1,
                Err(failure) => {
                    assert!(failure.status == 2 && failure.message.starts_with("mangled.toml"), "{failure:?}")
                }
            }
        }
        assert!((1000..19_000).contains(&accepted), "{accepted}");
    }
}
