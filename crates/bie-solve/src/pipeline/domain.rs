//! The regions between the curves, and the sizes that everything else is scaled by.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use curves::box_tree::{BoxTree, Rect};
use curves::{Curve, Nodes, Regions};
use num_complex::Complex64;
use point_kernels::Kernel;
use point_kernels::backend::Pde;

use crate::Error;
use crate::error::require;
use crate::model::{BoundaryPoint, Condition, Number, Outline, Spec};
use crate::parallel;

const MAX_CURVES: usize = 100_000;
const DEFAULT_TOLERANCE: f64 = 1e-10;
/// A prime, so that no symmetry of a curve hides from it.
const SURVEY_NODES: usize = 257;

/// A connected part of the domain. Region 0 is the one that the problem's side names.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Region {
    pub enclosing: Option<usize>,
    /// Helmholtz regions each have their own Green's function; for the other equations all share the first.
    pub medium: usize,
}

#[derive(Debug)]
pub(crate) struct Shape {
    pub outside: Option<usize>,
    pub inside: Option<usize>,
    pub bounds: Rect,
    /// That of the disc with the same area.
    pub radius: f64,
    pub perimeter: f64,
    /// The largest, for a period of 2π.
    pub speed: f64,
    /// Whether every ray from its centre leaves it once. Such a body traps no waves (Morawetz 1962).
    pub is_star_shaped: bool,
    orientation: f64,
}

impl Shape {
    /// The region whose limit a point on the curve gets.
    pub fn region(&self) -> usize {
        self.outside.or(self.inside).unwrap_or(0)
    }

    /// 1 if that region is outside the curve, and −1 if it is inside.
    pub fn side(&self) -> f64 {
        if self.outside.is_some() { 1.0 } else { -1.0 }
    }
}

#[derive(Debug)]
pub(crate) struct Domain<T> {
    pub spec: Spec,
    pub geometry: Regions,
    pub shapes: Vec<Shape>,
    pub regions: Vec<Region>,
    pub kernels: Vec<Arc<dyn Kernel<T>>>,
    pub outer: Option<usize>,
    pub bounds: Rect,
    pub components: usize,
    /// Round each curve, where a singularity would ask for more nodes.
    pub neighbourhoods: BoxTree,
}

impl<T: Number> Domain<T> {
    pub fn new(kernel: Arc<dyn Kernel<T>>, spec: &Spec) -> Result<Self, Error> {
        let count = spec.outlines.len();
        require(count <= MAX_CURVES, "the number of curves", count as f64, "at most 100000")?;
        spec.options.check()?;
        let geometry = Regions::new(spec.outlines.iter().map(|outline| outline.curve.clone()))?;
        let shapes = parallel::try_map(&spec.outlines, survey)?;
        let [low, high] = geometry.bounds();
        let mut domain = Self {
            neighbourhoods: BoxTree::new(shapes.iter().map(|shape| shape.bounds.grown(2.0 * shape.speed))),
            spec: spec.clone(),
            geometry,
            shapes,
            regions: vec![Region { enclosing: None, medium: 0 }],
            components: kernel.components(),
            kernels: vec![kernel],
            outer: None,
            bounds: Rect { low, high },
        };
        domain.find_regions()?;
        Ok(domain)
    }

    fn find_regions(&mut self) -> Result<(), Error> {
        let mut order: Vec<_> = (0..self.shapes.len()).collect();
        order.sort_by_cached_key(|&curve| self.lineage(curve).count());
        for curve in order {
            let outline = self.spec.outlines[curve].clone();
            let outside = match (self.geometry.parent(curve), self.outer) {
                (Some(body), _) => self.shapes[body].inside.ok_or(Error::InsideBody { curve, body })?,
                (None, Some(outer)) => return Err(Error::NoOuterCurve { curves: [outer, curve] }),
                (None, None) if !self.spec.is_interior => 0,
                (None, None) if outline.transmits() => return Err(Error::OuterTransmits.in_curve(curve)),
                (None, None) => {
                    (self.outer, self.regions[0].enclosing, self.shapes[curve].inside) =
                        (Some(curve), Some(curve), Some(0));
                    continue;
                }
            };
            self.shapes[curve].outside = Some(outside);
            if let Condition::Transmission { flux_ratio, wavenumber } = outline.condition {
                let medium =
                    self.inner_medium(outside, flux_ratio, wavenumber).map_err(|e| e.in_curve(curve))?;
                self.shapes[curve].inside = Some(self.regions.len());
                self.regions.push(Region { enclosing: Some(curve), medium });
            }
        }
        Ok(())
    }

    fn inner_medium(
        &mut self,
        outside: usize,
        ratio: Complex64,
        wavenumber: Option<Complex64>,
    ) -> Result<usize, Error> {
        let is_allowed = (1e-50..=1e50).contains(&ratio.norm()) && (ratio + 1.0).norm() > 1e-12;
        require(is_allowed, "the flux ratio", ratio.re, "a finite number other than 0 and −1")?;
        if !T::IS_COMPLEX {
            return Ok(0);
        }
        let around = self.kernels[self.regions[outside].medium].clone();
        self.kernels.push(wavenumber.map_or(Ok(around), T::helmholtz)?);
        Ok(self.kernels.len() - 1)
    }

    /// The curve, and each that encloses it.
    pub fn lineage(&self, curve: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(curve), |&curve| self.geometry.parent(curve))
    }

    /// Zero for Laplace and Stokes.
    pub fn wavenumber(&self, region: usize) -> Complex64 {
        match self.kernels[self.regions[region].medium].pde() {
            Pde::Helmholtz { wavenumber } => wavenumber,
            _ => Complex64::ZERO,
        }
    }

    /// The larger |κ| of a curve's two sides.
    pub fn top_wavenumber(&self, curve: usize) -> f64 {
        let sides = [self.shapes[curve].outside, self.shapes[curve].inside];
        sides.into_iter().flatten().map(|region| self.wavenumber(region).norm()).fold(0.0, f64::max)
    }

    /// The length over which a field changes near a curve.
    pub fn length(&self, curve: usize) -> f64 {
        1.0 / (1.0 / self.shapes[curve].radius + self.top_wavenumber(curve))
    }

    /// The region of a point, if it is in the domain.
    pub fn region_of(&self, point: [f64; 2]) -> Result<Option<usize>, Error> {
        let location = self.geometry.locate(point)?;
        Ok(match (location.on, location.inside) {
            (Some(curve), _) => Some(self.shapes[curve].region()),
            (None, Some(curve)) => self.shapes[curve].inside,
            (None, None) => self.outer.is_none().then_some(0),
        })
    }

    pub fn boundary_point(&self, curve: usize, parameter: f64) -> BoundaryPoint {
        let shape = &self.spec.outlines[curve].curve;
        let ([dx, dy], position) = (shape.jet(parameter).velocity, shape.point(parameter));
        let factor = self.shapes[curve].orientation / dx.hypot(dy);
        BoundaryPoint { position, normal: [dy * factor, -dx * factor], parameter }
    }

    /// Whether an exterior problem may have a sharp resonance.
    pub fn may_trap_waves(&self) -> bool {
        let is_simple = matches!(&self.shapes[..], [only] if only.is_star_shaped && only.inside.is_none());
        T::IS_COMPLEX && !is_simple
    }

    /// Whether the tolerance chooses this curve's nodes.
    pub fn is_free(&self, curve: usize) -> bool {
        self.spec.outlines[curve].nodes.is_none()
    }

    /// The tolerance that must hold, if any.
    pub fn tolerance(&self) -> Option<f64> {
        let is_fixed = self.spec.outlines.iter().all(|outline| outline.nodes.is_some());
        self.spec.options.tolerance.or((!is_fixed).then_some(DEFAULT_TOLERANCE))
    }

    /// The error to plan for.
    pub fn accuracy(&self) -> f64 {
        self.tolerance().unwrap_or(1e-13).clamp(1e-14, 1e-2)
    }

    pub fn check_curve(&self, curve: usize) -> Result<(), Error> {
        require(
            curve < self.shapes.len(),
            "the curve's index",
            curve as f64,
            "one below the number of curves",
        )
    }
}

fn survey(outline: &Outline) -> Result<Shape, Error> {
    let nodes = Nodes::new(outline.curve.clone(), SURVEY_NODES)?;
    let bounds = Rect::around(nodes.points().iter().copied());
    let longest = nodes.weights().iter().copied().fold(0.0, f64::max);
    let faces_away = |(point, normal): (&[f64; 2], &[f64; 2])| {
        (0..2).map(|k| (point[k] - bounds.centre()[k]) * normal[k]).sum::<f64>() > 0.0
    };
    Ok(Shape {
        outside: None,
        inside: None,
        bounds,
        radius: (nodes.area().abs() / PI).sqrt().clamp(1e-4 * bounds.diagonal(), bounds.diagonal()),
        perimeter: nodes.perimeter(),
        is_star_shaped: nodes.points().iter().zip(nodes.normals()).all(faces_away),
        speed: longest * SURVEY_NODES as f64 / TAU,
        orientation: if nodes.is_counter_clockwise() { 1.0 } else { -1.0 },
    })
}

/// A node, as boundary data see it.
pub(crate) fn node_point(nodes: &Nodes, j: usize) -> BoundaryPoint {
    BoundaryPoint {
        position: nodes.points()[j],
        normal: nodes.normals()[j],
        parameter: nodes.parameters()[j],
    }
}

/// The period of a curve of the problem.
pub(crate) fn period<T>(domain: &Domain<T>, curve: usize) -> f64 {
    domain.spec.outlines[curve].curve.period()
}
