//! Random problems with known solutions. The tests run a slice, and `cargo xtask sweep` all of them.

use std::f64::consts::TAU;
use std::sync::Arc;

use bie_solve::curves::{Circle, Curve, Ellipse, FourierCurve, Kite, Nodes, Regions, Star};
use bie_solve::{
    Boundary, Complex64, Error, Helmholtz, Incident, Laplace, Output, Problem, ScalarEquation, Stokes,
};
use fastrand::Rng;

use super::exact::{Disc, Exact, Point, Sources};

#[derive(Debug)]
pub struct Trial {
    pub description: String,
    pub tolerance: f64,
    pub outcome: Result<Measured, Error>,
}

#[derive(Debug)]
pub struct Measured {
    pub error: f64,
    pub estimate: f64,
    pub nodes: usize,
    pub rounds: usize,
    /// Whether half as many nodes would have met the tolerance.
    pub is_wasteful: bool,
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn complex(rng: &mut Rng) -> Complex64 {
    Complex64::from_polar(between(rng, 0.3, 1.0), TAU * rng.f64())
}

/// A curve within 1 of the origin, and round it.
fn shape(rng: &mut Rng) -> Arc<dyn Curve> {
    let amplitude = between(rng, 0.05, 0.35);
    let curve = match rng.u8(..5) {
        0 => Circle::new(1.0).unwrap().shared(),
        1 => Ellipse::new(1.0, between(rng, 0.12, 0.9)).unwrap().shared(),
        2 => Star::new(1.0 / (1.0 + amplitude), amplitude, rng.u32(2..8)).unwrap().shared(),
        3 => Kite.translated([0.3, 0.0]).scaled(0.52).shared(),
        _ => {
            let direction = if rng.bool() { 1 } else { -1 };
            let ripples =
                [-3, -2, -1, 2, 3, 5].map(|k: isize| (k * direction, complex(rng) * 0.1 / k.abs() as f64));
            FourierCurve::from_coefficients(ripples.into_iter().chain([(direction, 0.7.into())]))
                .unwrap()
                .shared()
        }
    };
    curve.rotated(TAU * rng.f64()).shared()
}

struct Scene {
    curves: Vec<Arc<dyn Curve>>,
    is_interior: bool,
    size: f64,
    /// One place outside the domain behind each curve.
    places: Vec<Point>,
}

/// The point at a signed distance outside a curve.
fn off_curve(nodes: &Nodes, rng: &mut Rng, distance: f64) -> Point {
    let j = rng.usize(..nodes.len());
    [0, 1].map(|k| nodes.points()[j][k] + distance * nodes.normals()[j][k])
}

fn scene(rng: &mut Rng) -> Scene {
    let (is_interior, size, turn) = (rng.bool(), 10f64.powf(between(rng, -2.0, 2.0)), TAU * rng.f64());
    let (mut curves, mut edge) = (Vec::new(), 0.0);
    for _ in 0..rng.usize(usize::from(!is_interior)..4) {
        let radius = between(rng, 0.3, 1.0);
        curves.push(shape(rng).scaled(radius).translated([edge + radius, 0.0]).shared());
        edge += 2.0 * radius + 10f64.powf(between(rng, -2.5, 0.0));
    }
    if is_interior {
        let outer = if curves.is_empty() {
            shape(rng)
        } else {
            Star::new(0.62 * edge + 0.1, 0.12, rng.u32(..5)).unwrap().shared()
        };
        curves.insert(0, outer.translated([0.5 * edge, 0.0]).shared());
    }
    let centre = [rng.f64() * size, rng.f64() * size];
    let curves: Vec<_> = curves
        .into_iter()
        .map(|curve| curve.scaled(size).rotated(turn).translated(centre).shared())
        .collect();
    let regions = Regions::new(curves.iter().cloned()).unwrap();
    let behind = |(index, curve): (usize, &Arc<dyn Curve>)| {
        let (nodes, is_outer) = (Nodes::new(curve.clone(), 997).unwrap(), is_interior && index == 0);
        loop {
            let distance = size * 10f64.powf(between(rng, -2.0, 0.0));
            let place = off_curve(&nodes, rng, if is_outer { distance } else { -distance });
            let is_clear = regions.nearest(place).unwrap().distance > 0.5 * distance;
            if is_clear && regions.locate(place).unwrap().inside == (!is_outer).then_some(index) {
                return place;
            }
        }
    };
    Scene { places: curves.iter().enumerate().map(behind).collect(), curves, is_interior, size }
}

impl Scene {
    fn problem<E: Exact>(
        &self,
        equation: &E,
        boundaries: &[Boundary<E>],
        nodes: Option<&[usize]>,
    ) -> Problem<E> {
        let boundary =
            |k: usize| nodes.map_or(boundaries[k].clone(), |nodes| boundaries[k].clone().nodes(nodes[k]));
        let first = if self.is_interior {
            Problem::interior(equation.clone(), boundary(0))
        } else {
            Problem::exterior(equation.clone(), boundary(0))
        };
        first.boundaries((1..boundaries.len()).map(boundary))
    }

    /// Compares with the exact induced field, on the curves and at distances from 1e-15 to 3 off them.
    fn measure<E: Exact>(
        &self,
        rng: &mut Rng,
        tolerance: f64,
        least_scale: f64,
        problem: impl Fn(Option<&[usize]>) -> Problem<E>,
        exact: impl Fn(Point) -> Complex64,
    ) -> Result<Measured, Error> {
        let (mut targets, mut scale) = (Vec::new(), least_scale);
        for curve in &self.curves {
            let nodes = Nodes::new(curve.clone(), 1999)?;
            scale = nodes.points().iter().map(|&point| exact(point).norm()).fold(scale, f64::max);
            targets.extend(nodes.points().iter().step_by(3));
            for k in 0..400 {
                let distance =
                    self.size * 10f64.powf(between(rng, if k % 4 < 2 { -15.0 } else { -2.0 }, 0.5));
                targets.push(off_curve(&nodes, rng, if k % 2 == 0 { distance } else { -distance }));
            }
        }
        let error_of = |solution: &bie_solve::Solution<E>| {
            let samples = solution.evaluate(&targets, Output::Value)?;
            assert!(samples.iter().flatten().count() > targets.len() * 2 / 3);
            let errors = samples
                .iter()
                .zip(&targets)
                .filter_map(|(sample, &at)| Some((E::packed(sample.as_ref()?.induced) - exact(at)).norm()));
            Ok::<_, Error>(
                errors.fold(0.0, |a, b| if b.is_nan() { f64::INFINITY } else { f64::max(a, b) }) / scale,
            )
        };
        let solution = problem(None).tolerance(tolerance).solve()?;
        let (report, halved): (_, Vec<_>) =
            (solution.report(), solution.report().nodes.iter().map(|count| count / 2).collect());
        let is_wasteful = problem(Some(&halved))
            .solve()
            .and_then(|coarse| error_of(&coarse))
            .is_ok_and(|error| error <= tolerance);
        let (estimate, nodes, rounds) = (report.estimated_error, report.nodes.iter().sum(), report.rounds);
        Ok(Measured { error: error_of(&solution)?, estimate, nodes, rounds, is_wasteful })
    }
}

/// Each curve's condition, with its letter. `robin` is a coefficient that absorbs on a body.
fn conditions<E: Exact + ScalarEquation>(
    rng: &mut Rng,
    scene: &Scene,
    sources: &Sources<E>,
    robin: Complex64,
) -> (Vec<Boundary<E>>, String) {
    let condition = |(index, curve): (usize, &Arc<dyn Curve>)| {
        let alpha = robin * between(rng, 0.2, 3.0) * if scene.is_interior && index == 0 { -1.0 } else { 1.0 };
        let boundary = Boundary::<E>::new(curve.clone());
        match rng.u8(..3) {
            0 => (boundary.dirichlet(sources.values()), 'D'),
            1 => (boundary.neumann(sources.data(1.0, Complex64::ZERO)), 'N'),
            _ => (boundary.robin(E::unpacked(alpha), sources.data(1.0, alpha)), 'R'),
        }
    };
    scene.curves.iter().enumerate().map(condition).unzip()
}

pub fn trial(seed: u64) -> Trial {
    let rng = &mut Rng::with_seed(seed);
    let (scene, tolerance) = (scene(rng), 10f64.powi(-rng.i32(4..=12)));
    let places: Vec<_> = scene.places.iter().map(|&place| (place, complex(rng))).collect();
    let damping = if rng.u8(..4) == 0 { between(rng, 0.0, 3.0) } else { 0.0 };
    let waves = if rng.u8(..5) == 0 { 10f64.powf(between(rng, -6.0, 0.0)) } else { between(rng, 1.0, 15.0) };
    let mut description =
        format!("{} of {}, ", if scene.is_interior { "interior" } else { "exterior" }, scene.curves.len());
    let outcome = match rng.u8(..10) {
        0..3 => {
            let sources = Sources(Laplace::new(), places);
            let (boundaries, letters) = conditions(rng, &scene, &sources, (-1.0 / scene.size).into());
            description += &format!("Laplace {letters}");
            let mut mean = Complex64::ZERO;
            if scene.is_interior && letters.chars().all(|letter| letter == 'N') {
                let nodes = Nodes::new(scene.curves[0].clone(), 40_000).unwrap();
                let terms = nodes
                    .points()
                    .iter()
                    .zip(nodes.weights())
                    .map(|(&at, weight)| sources.at(at)[0] * weight);
                mean = terms.sum::<Complex64>() / nodes.perimeter();
            }
            let problem = |nodes: Option<&[usize]>| {
                let problem = scene.problem(&sources.0, &boundaries, nodes);
                if scene.is_interior { problem } else { problem.net_flux(-sources.net().re) }
            };
            scene.measure(rng, tolerance, 0.0, problem, |at| sources.at(at)[0] - mean)
        }
        3..7 => {
            let kappa = Complex64::new(waves, damping) / scene.size;
            let sources = Sources(Helmholtz::new(kappa).unwrap(), places);
            let (boundaries, letters) =
                conditions(rng, &scene, &sources, Complex64::I * (waves + 1.0) / scene.size);
            description += &format!("Helmholtz {letters}, κ·size = {waves:.2e} + {damping:.1}i");
            scene.measure(
                rng,
                tolerance,
                0.0,
                |nodes| scene.problem(&sources.0, &boundaries, nodes),
                |at| sources.at(at)[0],
            )
        }
        7..9 => {
            let sources = Sources(Stokes::new(between(rng, 0.1, 10.0)).unwrap(), places);
            let boundaries: Vec<_> = scene
                .curves
                .iter()
                .map(|curve| Boundary::new(curve.clone()).dirichlet(sources.values()))
                .collect();
            description += "Stokes";
            let problem = |nodes: Option<&[usize]>| {
                let problem = scene.problem(&sources.0, &boundaries, nodes);
                if scene.is_interior { problem } else { problem.net_force(Stokes::unpacked(-sources.net())) }
            };
            scene.measure(rng, tolerance, 0.0, problem, |at| sources.at(at)[0])
        }
        _ => {
            let (kappa, ratio) = (Complex64::from(waves), between(rng, 0.2, 5.0));
            let (inner, disc) =
                (Complex64::new(waves * between(rng, 0.4, 2.0), damping), Circle::new(1.0).unwrap());
            description = format!("a lens, κ = {waves:.2e} and {inner:.2}, flux ratio {ratio:.2}");
            let scene =
                Scene { curves: vec![disc.shared()], is_interior: false, size: 1.0, places: Vec::new() };
            let lens = [Boundary::new(disc).inner_wavenumber(inner).transmission(ratio)];
            let problem = |nodes: Option<&[usize]>| {
                scene
                    .problem(&Helmholtz::new(kappa).unwrap(), &lens, nodes)
                    .incident(Incident::plane_wave(0.0))
            };
            let exact = Disc::Lens(inner, ratio.into()).induced(kappa);
            let rim = (0..200).map(|j| (f64::from(j) * TAU / 400.0).sin_cos());
            let total = rim
                .map(|(y, x)| (exact([x, y]) + (Complex64::I * kappa * x).exp()).norm())
                .fold(0.0, f64::max);
            scene.measure(rng, tolerance, total, problem, exact)
        }
    };
    Trial { description, tolerance, outcome }
}

/// The shares that the project promises, and the broken promises.
pub fn summary(trials: &[Trial]) -> (String, Vec<String>) {
    let solved: Vec<_> =
        trials.iter().filter_map(|trial| Some((trial, trial.outcome.as_ref().ok()?))).collect();
    let above_rounding: Vec<_> = solved.iter().map(|pair| pair.1).filter(|m| m.error > 1e-14).collect();
    let share = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    let succeeded = share(solved.len(), trials.len());
    let sharp = share(
        above_rounding.iter().filter(|m| (0.01..=100.0).contains(&(m.estimate / m.error))).count(),
        above_rounding.len(),
    );
    let frugal = share(solved.iter().filter(|pair| !pair.1.is_wasteful).count(), solved.len());
    let wrong = solved.iter().filter(|(trial, measured)| measured.error > trial.tolerance);
    let mut faults: Vec<_> =
        wrong.map(|pair| format!("the error is above the tolerance: {:?}", pair.0)).collect();
    let text = format!(
        "{} problems: {succeeded:.1} % succeed, {} of them wrongly; the estimate is within 100 times the error in {sharp:.1} %; \
         half the nodes are too few in {frugal:.1} %",
        trials.len(),
        faults.len()
    );
    faults.extend((succeeded < 95.0 || sharp < 90.0 || frugal < 70.0).then(|| text.clone()));
    (text, faults)
}
