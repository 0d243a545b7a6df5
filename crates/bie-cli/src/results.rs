//! Results of any equation in one form, for the writers.

use std::time::Duration;

use bie_solve::curves::Nodes;
use bie_solve::{Complex64, Error, Output, Report, Solution};

use crate::problem::{Kind, Physics, Request};

/// A value: [u, 0], [re, im] or [u₁, u₂].
pub type Pair = [f64; 2];

#[derive(Debug, Clone, Copy, Default)]
pub struct Cell {
    pub total: Pair,
    pub induced: Pair,
    pub gradient: [Pair; 2],
    pub pressure: f64,
}

#[derive(Debug, Default)]
pub struct Integrals {
    pub fluxes: Vec<f64>,
    /// Force and torque.
    pub loads: Vec<(Pair, f64)>,
    pub at_infinity: Option<Pair>,
    pub cross_section: Option<f64>,
}

/// At each node of a curve: u, ∂u/∂n and the two densities.
pub type Traces = [Vec<Pair>; 4];

/// A solution, whatever its equation.
pub trait Solved: Sync {
    fn kind(&self) -> Kind;
    fn report(&self) -> &Report;
    fn cells(&self, points: &[[f64; 2]], output: Output) -> Result<Vec<Option<Cell>>, Error>;
    fn nodes(&self, curve: usize) -> Result<&Nodes, Error>;
    fn traces(&self, curve: usize) -> Result<Traces, Error>;
    fn integrals(&self, request: &Request) -> Result<Integrals, Error>;
    fn pattern(&self, angles: &[f64]) -> Result<Vec<Complex64>, Error>;
}

impl<E: Physics> Solved for Solution<E> {
    fn kind(&self) -> Kind {
        E::KIND
    }

    fn report(&self) -> &Report {
        self.report()
    }

    fn cells(&self, points: &[[f64; 2]], output: Output) -> Result<Vec<Option<Cell>>, Error> {
        let cell = |sample: bie_solve::Sample<E::Value>| Cell {
            total: E::pair(sample.total),
            induced: E::pair(sample.induced),
            gradient: sample.gradient.map(|gradient| gradient.map(E::pair)).unwrap_or_default(),
            pressure: sample.pressure.unwrap_or_default(),
        };
        Ok(self.evaluate(points, output)?.into_iter().map(|sample| sample.map(cell)).collect())
    }

    fn nodes(&self, curve: usize) -> Result<&Nodes, Error> {
        self.nodes(curve)
    }

    fn traces(&self, curve: usize) -> Result<Traces, Error> {
        let found = self.boundary_values(curve)?;

        Ok([found.values, found.normal_derivatives, found.single_density, found.double_density]
            .map(|values| values.into_iter().map(E::pair).collect()))
    }

    fn integrals(&self, request: &Request) -> Result<Integrals, Error> {
        E::integrals(self, request)
    }

    fn pattern(&self, angles: &[f64]) -> Result<Vec<Complex64>, Error> {
        E::far_field(self, angles)
    }
}

/// What the problem file asked for.
pub struct Results<'a> {
    pub request: &'a Request,
    pub solved: &'a dyn Solved,
    pub points: Vec<Option<Cell>>,
    pub far_field: Vec<Complex64>,
    pub integrals: Integrals,
    pub warnings: Vec<String>,
    /// The time to read the files, and to evaluate.
    pub times: [Duration; 2],
}

impl<'a> Results<'a> {
    pub fn new(request: &'a Request, solved: &'a dyn Solved) -> Result<Self, Error> {
        let warnings =
            request.warnings.iter().cloned().chain(solved.report().warnings.iter().map(ToString::to_string));
        let mut results = Self {
            request,
            solved,
            points: Vec::new(),
            far_field: request.far_field.as_ref().map_or(Ok(Vec::new()), |angles| solved.pattern(angles))?,
            integrals: solved.integrals(request)?,
            warnings: warnings.collect(),
            times: Default::default(),
        };
        results.points = results.cells(&request.points)?;
        Ok(results)
    }

    /// With gradients or pressure, where those are reported.
    pub fn cells(&self, points: &[[f64; 2]]) -> Result<Vec<Option<Cell>>, Error> {
        let needs_more = self.request.wants_gradient || self.solved.kind() == Kind::Stokes;
        self.solved.cells(points, if needs_more { Output::Gradient } else { Output::Value })
    }

    /// Set-up, solve and evaluation.
    pub fn seconds(&self) -> [f64; 3] {
        let report = self.solved.report();
        [report.setup_time + self.times[0], report.solve_time, self.times[1]].map(|time| time.as_secs_f64())
    }

    pub fn angles(&self) -> &[f64] {
        self.request.far_field.as_deref().unwrap_or_default()
    }
}
