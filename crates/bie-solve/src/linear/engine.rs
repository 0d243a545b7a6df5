//! Runs one method on one system, for any number of right-hand sides.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use ndarray::ArrayView1;
use point_kernels::Scalar;

use super::{Compression, DenseLu, FastDirect, Gmres, Product, Stop, System, Workload, norm};
use crate::model::Observer;
use crate::{Error, Method, Progress, Stage};

/// The tolerance of a factorization that only preconditions.
const LOOSE: f64 = 1e-6;

#[derive(Debug)]
enum Inverse<T: Scalar> {
    Lu(DenseLu<T>),
    Skeletons(FastDirect<T>),
}

#[derive(Debug)]
pub(crate) struct Engine<T: Scalar> {
    pub system: Arc<System<T>>,
    /// The time of assembly and planning.
    pub setup: Duration,
    product: Product<T>,
    /// `None` once it is known not to fit in memory.
    inverse: OnceLock<Option<Inverse<T>>>,
    /// The iterations that cost as much as a factorization, and which one. Only for `Method::Auto`.
    fallback: Option<(usize, Method)>,
    observer: Observer,
}

#[derive(Debug, Clone)]
pub(crate) struct Outcome<T> {
    pub solution: Vec<T>,
    pub residual: f64,
    pub iterations: Option<usize>,
    pub is_converged: bool,
    pub method: Method,
}

impl<T: Scalar> Engine<T> {
    /// The tolerances are those of the FMM and of the fast direct solver.
    pub fn new(
        system: Arc<System<T>>,
        workload: &Workload,
        asked: Method,
        [fmm_tolerance, direct_tolerance]: [f64; 2],
        observer: Observer,
    ) -> Result<Self, Error> {
        let (start, is_local) = (Instant::now(), system.is_local());
        let method = if asked == Method::Auto { workload.best_method(is_local) } else { asked };
        let product = match method {
            Method::Gmres => Product::Dense(system.matrix()?),
            Method::Lu => workload.product(&system, 1e-14)?,
            _ => system.fast_product(fmm_tolerance)?,
        };
        let (factorization, cost) = workload.best_factorization(is_local);
        let step = if method == Method::Gmres { workload.dense_product() } else { workload.fast_product() };
        let patience = ((cost / step / workload.solves) as usize).clamp(60, 1000);
        let fallback = (asked == Method::Auto).then_some((patience, factorization));
        let matrix = if method == Method::Lu { Some(matrix_of(&system, &product)?) } else { None };
        let engine =
            Self { system, setup: start.elapsed(), product, inverse: OnceLock::new(), fallback, observer };
        if let Some(matrix) = matrix {
            engine.observer.report(Progress::new(Stage::Factoring, engine.system.size()))?;
            engine.inverse.set(Some(Inverse::Lu(DenseLu::new(matrix)?))).ok();
        } else if method == Method::FastDirect {
            engine.factor(method, direct_tolerance)?;
        }
        Ok(engine)
    }

    /// `Method::Auto` goes on without a factorization that does not fit.
    fn factor(&self, method: Method, tolerance: f64) -> Result<(), Error> {
        self.observer.report(Progress::new(Stage::Factoring, self.system.size()))?;
        let inverse = match method {
            Method::Lu => matrix_of(&self.system, &self.product).and_then(DenseLu::new).map(Inverse::Lu),
            _ => FastDirect::unchecked(&self.system, tolerance).map(Inverse::Skeletons),
        };
        let inverse = match inverse {
            Err(Error::Memory { .. }) if self.fallback.is_some() => None,
            other => Some(other?),
        };
        self.inverse.set(inverse).ok();
        Ok(())
    }

    fn inverse(&self) -> Option<&Inverse<T>> {
        self.inverse.get().and_then(Option::as_ref)
    }

    /// What runs now.
    fn method(&self) -> Method {
        match (self.inverse(), &self.product) {
            (Some(Inverse::Lu(_)), _) => Method::Lu,
            (Some(Inverse::Skeletons(_)), _) => Method::FastDirect,
            (None, Product::Dense(_)) => Method::Gmres,
            (None, Product::Fast(_)) => Method::Fmm,
        }
    }

    pub fn compression(&self) -> Option<Compression> {
        match self.inverse()? {
            Inverse::Skeletons(factors) => Some(factors.compression().clone()),
            Inverse::Lu(_) => None,
        }
    }

    pub fn product(&self) -> &Product<T> {
        &self.product
    }

    /// Solves to a residual, measured with the true operator. If it need not be `checked`, what a
    /// factorization gives is taken as it is.
    pub fn solve(&self, rights: &[Vec<T>], residual: f64, checked: bool) -> Result<Vec<Outcome<T>>, Error> {
        let mut outcomes = Vec::new();
        while let Some(right) = rights.get(outcomes.len()) {
            if let Some(inverse) = self.inverse() {
                outcomes.extend(self.solve_directly(
                    inverse,
                    &rights[outcomes.len()..],
                    residual,
                    checked,
                )?);
                break;
            }
            let fallback = self.fallback.filter(|_| self.inverse.get().is_none());
            let gmres = fallback.map_or(Gmres::new(), |(patience, _)| Gmres::new().max_iterations(patience));
            match (self.iterate(gmres, right, residual)?, fallback) {
                ((_, Stop::IterationLimit), Some((_, method))) => self.factor(method, LOOSE)?,
                ((outcome, _), _) => outcomes.push(outcome),
            }
        }
        Ok(outcomes)
    }

    fn solve_directly(
        &self,
        inverse: &Inverse<T>,
        rights: &[Vec<T>],
        target: f64,
        checked: bool,
    ) -> Result<Vec<Outcome<T>>, Error> {
        let mut packed = rights.concat();
        match inverse {
            Inverse::Lu(factors) => factors.solve_packed(&mut packed),
            Inverse::Skeletons(factors) => factors.solve_packed(&mut packed),
        }
        let solutions: Vec<_> = packed.chunks_exact(self.system.size()).map(<[T]>::to_vec).collect();
        let mut residuals = vec![0.0; rights.len()];
        if checked {
            let relative =
                |(remainder, right): (&Vec<T>, &Vec<T>)| norm(remainder) / norm(right).max(f64::MIN_POSITIVE);
            residuals =
                self.product.remainders(rights, &solutions)?.iter().zip(rights).map(relative).collect();
        }
        let refine = |((solution, residual), right): ((Vec<T>, f64), &Vec<T>)| match inverse {
            Inverse::Skeletons(factors) if residual > target => {
                let guess = ArrayView1::from(&solution);
                let preconditioner = &factors.inverse();
                let gmres = Gmres::new().guess(&guess).preconditioner(preconditioner).max_iterations(300);
                Ok(self.iterate(gmres, right, target)?.0)
            }
            _ => Ok(Outcome {
                solution,
                residual,
                iterations: None,
                is_converged: true,
                method: self.method(),
            }),
        };
        solutions.into_iter().zip(residuals).zip(rights).map(refine).collect()
    }

    fn iterate<'a>(
        &'a self,
        gmres: Gmres<'a, T>,
        right: &[T],
        target: f64,
    ) -> Result<(Outcome<T>, Stop), Error> {
        let report = |iteration, residual| {
            let progress = Progress::new(Stage::Iterating, self.system.size());
            match self.observer.report(Progress { iteration, residual: Some(residual), ..progress }) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        };
        let basis = (self.system.memory_limit - self.system.overhead / 2) / 2;
        let gmres = gmres.tolerance(target).memory_limit(basis).progress(report);
        let result = gmres.attempt(self.product.operator(), &ArrayView1::from(right))?;
        let outcome = Outcome {
            solution: result.solution.into_raw_vec_and_offset().0,
            residual: result.residual,
            iterations: Some(result.iterations),
            is_converged: result.stop == Stop::Converged,
            method: self.method(),
        };
        Ok((outcome, result.stop))
    }
}

fn matrix_of<T: Scalar>(system: &System<T>, product: &Product<T>) -> Result<ndarray::Array2<T>, Error> {
    match product {
        Product::Dense(matrix) => Ok(matrix.clone()),
        Product::Fast(_) => system.matrix(),
    }
}
