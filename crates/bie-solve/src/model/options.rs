use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use layer_potentials::Quadrature;

use crate::Error;
use crate::error::require;

/// How the linear system is solved.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Method {
    /// The cheapest of the others for the size, frequency and number of right-hand sides. If GMRES crawls,
    /// it goes on with a factorization.
    #[default]
    Auto,
    /// Dense LU.
    Lu,
    /// GMRES on the dense matrix.
    Gmres,
    /// GMRES on the fast multipole method.
    Fmm,
    /// Recursive skeletonization, refined against the FMM where needed.
    FastDirect,
}

/// What a solve is doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Placing nodes, and assembling or planning.
    Assembling,
    /// Factoring the matrix.
    Factoring,
    /// Running GMRES.
    Iterating,
    /// Estimating the error.
    Estimating,
}

/// What a [`Problem::progress`](crate::Problem::progress) callback is told.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The current stage. Stages repeat when the nodes are refined.
    pub stage: Stage,
    /// The current size of the system.
    pub unknowns: usize,
    /// GMRES's iteration, or 0.
    pub iteration: usize,
    /// GMRES's relative residual.
    pub residual: Option<f64>,
}

impl Progress {
    pub(crate) fn new(stage: Stage, unknowns: usize) -> Self {
        Self { stage, unknowns, iteration: 0, residual: None }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Observer(pub Option<Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>>);

impl Observer {
    pub fn report(&self, progress: Progress) -> Result<(), Error> {
        if self.0.as_ref().is_some_and(|callback| callback(progress).is_break()) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Observer").field(&self.0.is_some()).finish()
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub tolerance: Option<f64>,
    pub quadrature: Option<Quadrature>,
    pub method: Method,
    pub residual: Option<f64>,
    pub memory_limit: Option<usize>,
    pub is_best_effort: bool,
    pub wants_condition_number: bool,
    pub observer: Observer,
}

impl Options {
    pub fn check(&self) -> Result<(), Error> {
        for (what, value) in [("the tolerance", self.tolerance), ("the residual", self.residual)] {
            let value = value.unwrap_or(0.5);
            require(value > 0.0 && value < 1.0, what, value, "a number between 0 and 1, such as 1e-10")?;
        }
        self.quadrature.map(Quadrature::bandwidth).transpose()?;
        if self.quadrature == Some(Quadrature::Kress)
            && matches!(self.method, Method::Fmm | Method::FastDirect)
        {
            return Err(layer_potentials::Error::NotLocal.into());
        }
        Ok(())
    }

    pub fn memory_limit(&self) -> usize {
        self.memory_limit.unwrap_or_else(point_kernels::backend::default_memory_limit)
    }
}
