//! One discretization, with its solver and the finer one that checks it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use layer_potentials::{Quadrature, site_row};
use point_kernels::Scalar;

use super::Domain;
use super::field::{Frame, Target};
use super::formulation::Formulation;
use super::resolution::{Resolution, zeta_rule};
use super::right_side::Entries;
use crate::linear::{Engine, Product, Workload, noise};
use crate::model::{Condition, Number};
use crate::{Error, Progress, Stage, System};

/// The check's first node, in its spacings. It is irrational, so that no wave aliases alike on both grids.
const CHECK_SHIFT: f64 = 0.381_966_011_250_105;
/// With this surplus of nodes, the check needs no more of them.
const AMPLE: f64 = 8.0;
/// The most points on one curve at which fields are sampled.
const SAMPLES: usize = 96;

#[derive(Debug)]
pub(super) struct Level<T: Scalar> {
    pub frame: Arc<Frame<T>>,
    pub resolution: Resolution,
    pub rules: Vec<Quadrature>,
    pub engine: Engine<T>,
    pub check: Formulation<T>,
    pub check_product: Product<T>,
    /// Nodes of the curves on which no condition gives the field.
    pub open_nodes: Vec<Target>,
    /// Points off the curves, where an error may be larger than on them.
    pub probes: Vec<Target>,
    pub fmm_tolerance: f64,
    pub setup: Duration,
}

impl<T: Number> Level<T> {
    pub fn new(domain: &Arc<Domain<T>>, resolution: Resolution, solves: usize) -> Result<Self, Error> {
        let (start, options, accuracy) = (Instant::now(), &domain.spec.options, resolution.accuracy);
        let count = resolution.curves.iter().map(|own| own.count).fold(0, usize::saturating_add);
        options.observer.report(Progress::new(Stage::Assembling, count.saturating_mul(domain.components)))?;
        let (formulation, system) = resolution.discretize(domain)?;
        if options.wants_condition_number {
            system.check_svd_size()?;
        }
        let workload = workload(domain, &formulation, &system, accuracy, solves);
        let fmm_tolerance = (0.01
            * accuracy.min(options.residual.unwrap_or(1.0) * 30.0)
            * cancellation(domain, &formulation))
        .clamp(1e-14, 1e-5);
        let tolerances = [fmm_tolerance, (0.01 * accuracy).clamp(1e-14, 1e-5)];
        let setup = start.elapsed();
        let engine =
            Engine::new(Arc::new(system), &workload, options.method, tolerances, options.observer.clone())?;

        let start = Instant::now();
        let (mut nodes, mut rules) = (Vec::new(), Vec::new());
        for (own, placement) in formulation.nodes.iter().zip(&resolution.curves) {
            let count = if placement.surplus > AMPLE && own.len() > 2000 {
                own.len()
            } else {
                (2 * own.len()).max(64)
            };
            nodes.push(own.resampled(count, CHECK_SHIFT)?);
            rules.push(zeta_rule(
                count,
                placement.surplus * count as f64 / own.len() as f64,
                0.01 * accuracy,
            ));
        }
        let (check, check_system) = Formulation::new(domain, nodes, &rules)?;
        let check_product = Workload { solves: solves as f64, ..workload }
            .product(&check_system, (0.3 * fmm_tolerance).max(1e-14))?;
        let frame = Arc::new(Frame::new(domain.clone(), formulation));
        Ok(Self {
            rules: resolution.rules(domain),
            resolution,
            check,
            check_product,
            open_nodes: open_nodes(&frame),
            probes: probes(&frame)?,
            frame,
            fmm_tolerance,
            setup: setup + engine.setup + start.elapsed(),
            engine,
        })
    }

    /// How many of the open nodes are on a curve that has some.
    pub fn samples_on(&self, curve: usize) -> usize {
        self.frame.nodes(curve).len().min(SAMPLES)
    }

    /// From our nodes to the check's.
    pub fn prolong(&self, vector: &[T], entries: Entries) -> Vec<T> {
        self.frame.formulation.transfer(vector, entries, &self.check, |_| CHECK_SHIFT)
    }

    /// The modes of a remainder on the check's nodes that ours can hold.
    pub fn restrict(&self, remainder: &[T]) -> Vec<T> {
        let own = &self.frame.formulation;
        let shift = |curve: usize| {
            -CHECK_SHIFT * own.nodes[curve].len() as f64 / self.check.nodes[curve].len() as f64
        };
        self.check.transfer(remainder, Entries::Equations, own, shift)
    }
}

pub(super) fn workload<T: Number>(
    domain: &Domain<T>,
    formulation: &Formulation<T>,
    system: &System<T>,
    accuracy: f64,
    solves: usize,
) -> Workload {
    let kappa = (0..domain.regions.len()).map(|region| domain.wavenumber(region));
    // Waves that die within the domain cost nothing.
    let waves = kappa
        .map(|kappa| kappa.re.abs() / (1.0 + 0.1 * kappa.im * domain.bounds.diagonal()))
        .fold(0.0, f64::max);
    let is_trapping = domain.outer.is_some() || domain.regions.len() > 1;
    let narrowest = domain
        .geometry
        .gaps()
        .iter()
        .map(|gap| gap.width / domain.shapes[gap.curves[0]].radius)
        .fold(1.0, f64::min);
    let curves = domain.shapes.len() as f64;
    Workload {
        unknowns: system.size() as f64,
        is_complex: T::IS_COMPLEX,
        components: (formulation.size / formulation.nodes.iter().map(|nodes| nodes.len()).sum::<usize>())
            as f64,
        curves,
        waves: [domain.bounds.diagonal(), domain.shapes.iter().map(|shape| shape.perimeter).sum()]
            .map(|length| waves * length),
        digits: 1.5 - accuracy.log10(),
        solves: 1.25 * solves as f64
            + if formulation.suspect.is_some() || domain.may_trap_waves() { 0.7 } else { 0.0 },
        hardness: (1.0 + 0.3 * curves.ln()) * domain.components as f64 * narrowest.powf(-0.25)
            + if is_trapping { 0.15 * waves * domain.bounds.diagonal() } else { 0.0 },
        memory_limit: system.memory_limit.saturating_sub(system.overhead) as f64,
    }
}

/// An FMM's error is relative to each hypersingular sum, of size 1/h, although their difference is bounded.
fn cancellation<T: Number>(domain: &Domain<T>, formulation: &Formulation<T>) -> f64 {
    let spacing =
        |curve: usize| formulation.nodes[curve].weights().iter().copied().fold(f64::INFINITY, f64::min);
    let differentiated = formulation.slots.iter().filter(|slot| slot.is_derivative);
    differentiated.map(|slot| 30.0 * spacing(slot.curve) / domain.length(slot.curve)).fold(1.0, f64::min)
}

/// Up to `most` indices of nodes, spread by the golden ratio so that they meet no wave in step.
fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    (0..count.min(most)).map(move |k| {
        if count <= most { k } else { ((k as f64 * CHECK_SHIFT).fract() * count as f64) as usize }
    })
}

fn open_nodes<T: Number>(frame: &Frame<T>) -> Vec<Target> {
    let domain = &*frame.domain;
    let open = (0..domain.shapes.len())
        .filter(|&curve| !matches!(domain.spec.outlines[curve].condition, Condition::Dirichlet));
    let on_curve = |curve: usize| {
        let nodes = frame.nodes(curve);
        spread(nodes.len(), SAMPLES).map(move |j| (site_row(nodes, j), domain.shapes[curve].region()))
    };
    open.flat_map(on_curve).collect()
}

/// Harmonic functions are largest on the boundary, so Laplace needs none.
fn probes<T: Number>(frame: &Frame<T>) -> Result<Vec<Target>, Error> {
    let (domain, mut probes) = (&*frame.domain, Vec::new());
    let each = (SAMPLES / domain.shapes.len()).clamp(8, SAMPLES / 2);
    for curve in (0..domain.shapes.len()).filter(|_| T::IS_COMPLEX || domain.components == 2) {
        let (nodes, shape) = (frame.nodes(curve), &domain.shapes[curve]);
        for (k, (j, random)) in spread(nodes.len(), each).zip(noise::<f64>(each)).enumerate() {
            let side = if shape.inside.is_some() && k % 2 == 1 { -1.0 } else { shape.side() };
            let distance =
                side * (0.6 + random) * if k % 4 < 2 { domain.length(curve) } else { shape.radius };
            let [x, y] = [0, 1].map(|axis| nodes.points()[j][axis] + distance * nodes.normals()[j][axis]);
            probes.extend(domain.region_of([x, y])?.map(|region| ([x, y, 0.0, 0.0, 0.0, 0.0], region)));
        }
    }
    Ok(probes)
}
