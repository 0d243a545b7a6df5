use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::sync::Arc;

use layer_potentials::Quadrature;
use ndarray::Array1;
use point_kernels::{Laplace, Stokes};

use super::{Boundary, Equation, Forcing, Incident, Load, Method, Observer, Options, Packed, Progress, Spec};
use crate::pipeline::{self, Session};
use crate::{Error, Preview, Solution, System};

/// The right-hand sides that a [`Solver`] expects at least.
const MANY: usize = 20;

/// A boundary value problem. The unknown is the induced field; total = incident + induced meets the conditions.
/// See the crate's front page for an example.
///
/// Outside, the induced field radiates (Helmholtz) or is bounded. Where only a constant is left free (interior
/// Neumann problems, and the pressure of interior flows), the total has zero mean on the outer curve.
#[derive(Debug, Clone)]
pub struct Problem<E> {
    equation: E,
    spec: Spec,
}

impl<E: Equation> Problem<E> {
    fn new(equation: E, is_interior: bool) -> Self {
        Self {
            equation,
            spec: Spec {
                is_interior,
                outlines: Vec::new(),
                load: Load::default(),
                options: Options::default(),
            },
        }
    }

    /// The field outside a curve, which has the index 0.
    pub fn exterior(equation: E, boundary: impl Into<Boundary<E>>) -> Self {
        Self::new(equation, false).boundary(boundary)
    }

    /// The field inside a curve, which has the index 0. With more curves, it is inside the outermost, and the
    /// others are holes.
    pub fn interior(equation: E, boundary: impl Into<Boundary<E>>) -> Self {
        Self::new(equation, true).boundary(boundary)
    }

    /// Adds a curve, with the next index. There may be up to 100000.
    pub fn boundary(mut self, boundary: impl Into<Boundary<E>>) -> Self {
        self.spec.outlines.push(boundary.into().outline);
        self
    }

    /// Adds several curves.
    pub fn boundaries(self, boundaries: impl IntoIterator<Item = impl Into<Boundary<E>>>) -> Self {
        boundaries.into_iter().fold(self, Self::boundary)
    }

    /// Adds an incident field.
    pub fn incident(mut self, incident: Incident<E>) -> Self {
        self.spec.load = self.spec.load.plus(&Forcing::from(incident).load);
        self
    }

    /// The largest error anywhere in the domain, over the induced field's largest size on the boundary (where a
    /// curve transmits, the total field's if that is larger).
    ///
    /// The default is 1e-10, unless a curve has its [`nodes`](Boundary::nodes) given: then the error is
    /// estimated but is never a reason to fail.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.spec.options.tolerance = Some(tolerance);
        self
    }

    /// Where the tolerance is missed, returns the best solution with a
    /// [warning](crate::Warning::ToleranceMissed) in place of the error.
    pub fn best_effort(mut self) -> Self {
        self.spec.options.is_best_effort = true;
        self
    }

    /// The rule. The default is the zeta rule, of an order that follows from the tolerance and the nodes.
    pub fn quadrature(mut self, quadrature: Quadrature) -> Self {
        self.spec.options.quadrature = Some(quadrature);
        self
    }

    /// The linear solver.
    pub fn method(mut self, method: Method) -> Self {
        self.spec.options.method = method;
        self
    }

    /// The relative residual at which GMRES stops. By default it follows from the tolerance.
    pub fn residual(mut self, residual: f64) -> Self {
        self.spec.options.residual = Some(residual);
        self
    }

    /// The bytes past which nodes, a matrix, a plan or a factorization are refused. The default is three
    /// quarters of the machine's memory.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.spec.options.memory_limit = Some(bytes);
        self
    }

    /// Puts the matrix's condition number into the [`Report`](crate::Report), for at most 6000 unknowns.
    pub fn with_condition_number(mut self) -> Self {
        self.spec.options.wants_condition_number = true;
        self
    }

    /// Called at each stage and iteration. A break ends the solve with [`Error::Cancelled`].
    pub fn progress(
        mut self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.spec.options.observer = Observer(Some(Arc::new(callback)));
        self
    }

    /// Solves, and refines until the estimated error meets the tolerance. Refinement stops at 4·10⁶ nodes.
    pub fn solve(&self) -> Result<Solution<E>, Error> {
        self.solver_for(1)?.solve(Forcing::new())
    }

    /// One solution for each right-hand side, from one set-up.
    ///
    /// ```
    /// use bie_solve::{Helmholtz, Incident, Problem, curves::Kite};
    ///
    /// let angles = [0.3, 2.0];
    /// let waves = Problem::exterior(Helmholtz::new(3.0)?, Kite).solve_many(angles.map(Incident::plane_wave))?;
    /// // Reciprocity: source and receiver may change places.
    /// let back = |from: usize, to: usize| waves[from].far_field(&[angles[to] + std::f64::consts::PI]);
    /// assert!((back(0, 1)?[0] - back(1, 0)?[0]).norm() < 1e-10);
    /// # Ok::<(), bie_solve::Error>(())
    /// ```
    pub fn solve_many(
        &self,
        forcings: impl IntoIterator<Item = impl Into<Forcing<E>>>,
    ) -> Result<Vec<Solution<E>>, Error> {
        self.solver_for(1)?.solve_many(forcings)
    }

    /// A solver that keeps its set-up, for right-hand sides that come one by one.
    pub fn solver(&self) -> Result<Solver<E>, Error> {
        self.solver_for(MANY)
    }

    fn solver_for(&self, expected: usize) -> Result<Solver<E>, Error> {
        Ok(Solver {
            session: pipeline::open(self.equation.erased(), &self.spec, expected)?,
            equation: PhantomData,
        })
    }

    /// Checks the problem, and gives the size that a solve would start from.
    pub fn preview(&self) -> Result<Preview, Error> {
        self.solver_for(1)?.session.preview()
    }

    /// The linear system that a solve would start from, and its right-hand side, for studying matrices and solvers.
    #[allow(clippy::type_complexity)]
    pub fn system(&self) -> Result<(System<E::Scalar>, Array1<E::Scalar>), Error> {
        Ok(*self.solver_for(1)?.session.system()?.downcast().expect("the scalar type of the equation"))
    }
}

impl Problem<Laplace> {
    /// For exterior problems: the sum over the curves of ∮ ∂u/∂n of the induced field, which then grows like
    /// `flux` · log r / 2π. The default is 0, unless Neumann data fix it.
    pub fn net_flux(mut self, flux: f64) -> Self {
        self.spec.load.net = Some(flux.pack());
        self
    }
}

impl Problem<Stokes> {
    /// For exterior problems: the total force that the induced flow puts on the bodies. The default is zero.
    pub fn net_force(mut self, force: [f64; 2]) -> Self {
        self.spec.load.net = Some(force.pack());
        self
    }
}

/// A problem's set-up, kept between right-hand sides. It refines its nodes if one of them needs that.
///
/// ```
/// use bie_solve::curves::{Circle, Curve};
/// use bie_solve::{Forcing, Laplace, Problem};
///
/// // The capacitance matrix of two wires in a shield is symmetric.
/// let wires = [Circle::new(0.2)?.translated([-0.4, 0.0]), Circle::new(0.1)?.translated([0.5, 0.2])];
/// let solver = Problem::interior(Laplace::new(), Circle::new(1.0)?).boundaries(wires).solver()?;
/// let [first, second] = [1, 2].map(|wire| solver.solve(Forcing::new().value(wire, 1.0)));
/// assert!((first?.flux(2)? - second?.flux(1)?).abs() < 1e-10);
/// # Ok::<(), bie_solve::Error>(())
/// ```
pub struct Solver<E> {
    session: Box<dyn Session>,
    equation: PhantomData<E>,
}

impl<E> std::fmt::Debug for Solver<E> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solver").finish_non_exhaustive()
    }
}

impl<E: Equation> Solver<E> {
    /// The solution for one right-hand side.
    pub fn solve(&self, forcing: impl Into<Forcing<E>>) -> Result<Solution<E>, Error> {
        Ok(self.solve_many([forcing])?.remove(0))
    }

    /// The solution for each right-hand side.
    pub fn solve_many(
        &self,
        forcings: impl IntoIterator<Item = impl Into<Forcing<E>>>,
    ) -> Result<Vec<Solution<E>>, Error> {
        let loads: Vec<_> = forcings.into_iter().map(|forcing| forcing.into().load).collect();
        Ok(self.session.solve(&loads)?.into_iter().map(Solution::new).collect())
    }
}
