//! The field of a vector of unknowns, anywhere in the domain.

use std::sync::Arc;

use curves::Nodes;
use layer_potentials::coupled::Density;
use layer_potentials::{Boundary, Potential, Side, site_row};
use num_complex::Complex64;
use point_kernels::Output;
use point_kernels::backend::{add_multiple, zeros};

use super::formulation::{Closure, Formulation};
use super::{Domain, Excitation};
use crate::Error;
use crate::model::Number;

/// A place, as a row of `Points`, and its region.
pub(crate) type Target = ([f64; 6], usize);

/// What all fields on one set of nodes share.
#[derive(Debug)]
pub(crate) struct Frame<T> {
    pub domain: Arc<Domain<T>>,
    pub formulation: Formulation<T>,
    /// For each medium, its curves and their spatial index.
    media: Vec<(Vec<usize>, Arc<Boundary>)>,
}

impl<T: Number> Frame<T> {
    pub fn new(domain: Arc<Domain<T>>, formulation: Formulation<T>) -> Self {
        let index = |densities: &[Density<T>]| {
            let curves: Vec<_> =
                densities.chunk_by(|a, b| a.curve == b.curve).map(|own| own[0].curve).collect();
            let boundary =
                Boundary::new(curves.iter().map(|&curve| formulation.nodes[curve].clone()).collect());
            (curves, Arc::new(boundary))
        };
        let media =
            formulation.media[..domain.kernels.len()].iter().map(|medium| index(&medium.densities)).collect();
        Self { domain, formulation, media }
    }

    pub fn nodes(&self, curve: usize) -> &Nodes {
        &self.formulation.nodes[curve]
    }

    /// A curve's nodes, seen from the domain.
    pub fn targets_on(&self, curve: usize) -> impl Iterator<Item = Target> {
        (0..self.nodes(curve).len())
            .map(move |j| (site_row(self.nodes(curve), j), self.domain.shapes[curve].region()))
    }
}

#[derive(Debug)]
pub(crate) struct Field<T> {
    pub frame: Arc<Frame<T>>,
    pub unknowns: Vec<T>,
    pub potentials: Vec<Potential<T>>,
    /// The multiple of the [`constant_mode`], by component.
    pub constant: [T; 2],
    /// That of the FMM.
    pub tolerance: f64,
}

impl<T: Number> Field<T> {
    pub fn new(frame: &Arc<Frame<T>>, unknowns: Vec<T>, tolerance: f64) -> Self {
        let (formulation, c) = (&frame.formulation, frame.domain.components);
        let potential =
            |(medium, (_, boundary)): (&layer_potentials::coupled::Medium<T>, &(_, Arc<Boundary>))| {
                let sheet = |coefficient: fn(&Density<T>) -> T| {
                    let mut sheet = Vec::new();
                    let is_used = medium.densities.iter().any(|density| coefficient(density) != T::zero());
                    for own in medium.densities.chunk_by(|a, b| a.curve == b.curve).filter(|_| is_used) {
                        let (first, length) = (sheet.len(), c * frame.nodes(own[0].curve).len());
                        sheet.resize(first + length, T::zero());
                        own.iter().for_each(|d| {
                            add_multiple(&mut sheet[first..], coefficient(d), &unknowns[d.offset..][..length])
                        });
                    }
                    sheet
                };
                Potential::from_densities(
                    medium.kernel.clone(),
                    boundary.clone(),
                    [sheet(|d| d.single), sheet(|d| d.double)],
                )
            };
        let potentials = formulation.media.iter().zip(&frame.media).map(potential).collect();
        let mut field =
            Self { frame: frame.clone(), unknowns, potentials, constant: [T::zero(); 2], tolerance };
        if formulation.closure == Closure::Constant {
            (0..c).for_each(|part| field.constant[part] = field.extra_unknown(part));
        }
        field
    }

    /// An unknown after the densities, without its scaling.
    pub fn extra_unknown(&self, index: usize) -> T {
        self.unknowns[self.frame.formulation.size + index] / self.frame.formulation.border_lengths[index][0]
    }

    /// The sum of a Laplace or Stokes curve's single layer, packed, and its moment about the curve's first node.
    pub fn charge(&self, curve: usize) -> (Complex64, f64) {
        let (density, nodes) = (&self.frame.formulation.media[0].densities[curve], self.frame.nodes(curve));
        let (c, mut sum) = (self.frame.domain.components, (Complex64::ZERO, 0.0));
        for (j, weight) in nodes.weights().iter().enumerate() {
            let charge = super::join(&self.unknowns[density.offset + c * j..], c)
                * density.single.to_complex()
                * weight;
            let [x, y] = nodes.difference(j, 0);
            sum = (sum.0 + charge, sum.1 + x * charge.im - y * charge.re);
        }
        sum
    }

    /// The records of the induced field and of the total one. Without an excitation they are the same.
    pub fn records(
        &self,
        excitation: Option<&Excitation>,
        targets: &[Target],
        output: Output,
    ) -> Result<[Vec<T>; 2], Error> {
        let domain = &*self.frame.domain;
        let (width, medium_of) =
            (output.width(domain.components), |index: &usize| domain.regions[targets[*index].1].medium);
        let mut order: Vec<_> = (0..targets.len()).collect();
        order.sort_by_key(medium_of);
        let [mut induced, mut total] = [(); 2].map(|()| zeros(width * targets.len()));
        for chosen in order.chunk_by(|a, b| medium_of(a) == medium_of(b)) {
            let (medium, rows): (_, Vec<_>) =
                (medium_of(&chosen[0]), chosen.iter().map(|&index| targets[index].0).collect());
            let mut own = self.layers(medium, &rows, |k| targets[chosen[k]].1, output)?;
            let mut sum = own.clone();
            if let Some(excitation) = excitation {
                add_multiple(&mut sum, T::one(), &excitation.incident(domain, medium, &rows, output)?);
                // Behind a transmitting curve, the layers stand for the outer incident field as well.
                if medium > 0 {
                    add_multiple(&mut own, -T::one(), &excitation.incident(domain, 0, &rows, output)?);
                }
            }
            if chosen.len() == targets.len() {
                return Ok([own, sum]);
            }
            for (k, &index) in chosen.iter().enumerate() {
                induced[index * width..][..width].copy_from_slice(&own[k * width..][..width]);
                total[index * width..][..width].copy_from_slice(&sum[k * width..][..width]);
            }
        }
        Ok([induced, total])
    }

    fn layers(
        &self,
        medium: usize,
        rows: &[[f64; 6]],
        region_of: impl Fn(usize) -> usize + Sync,
        output: Output,
    ) -> Result<Vec<T>, Error> {
        let (domain, c) = (&*self.frame.domain, self.frame.domain.components);
        // This close, the true curve knows the side better than its nodes do.
        let known_side = |target: usize, curve: usize, distance: f64| {
            let (curve, [x, y, ..]) = (self.frame.media[medium].0[curve], rows[target]);
            let side = if domain.regions[region_of(target)].enclosing == Some(curve) {
                Side::Inside
            } else {
                Side::Outside
            };
            (distance < 1e-7 * domain.shapes[curve].radius + 64.0 * f64::EPSILON * (x.abs() + y.abs()))
                .then_some(side)
        };
        let mut records = self.potentials[medium].records(rows, output, self.tolerance, known_side)?;
        if self.constant != [T::zero(); 2] {
            for (record, row) in records.chunks_exact_mut(output.width(c)).zip(rows) {
                let terms = constant_mode(domain, [row[0], row[1]])
                    .map(|term| self.constant.map(|factor| factor * term));
                record
                    .iter_mut()
                    .zip(terms.iter().flat_map(|term| &term[..c]))
                    .for_each(|(sum, &term)| *sum += term);
            }
        }
        Ok(records)
    }

    /// Sets the constant that the equations leave free, or nearly so.
    ///
    /// For Laplace the total field gets zero mean on the outer curve. For a low wavenumber, Green's identity with
    /// J₀ gives ∮ u ∂J₀/∂ν = `moment`, where ν points out of the domain. Returns the constant's sensitivity to that.
    pub fn fix_constant(&mut self, excitation: Option<&Excitation>, moment: T) -> Result<f64, Error> {
        let (frame, mut weights, mut targets) = (self.frame.clone(), Vec::new(), Vec::new());
        let (domain, closure) = (&*frame.domain, frame.formulation.closure);
        let curves: Vec<_> = match closure {
            Closure::NearlyConstant => (0..domain.shapes.len()).collect(),
            Closure::Slack if domain.components == 1 => domain.outer.into_iter().collect(),
            _ => return Ok(0.0),
        };
        for curve in curves {
            for (target, &weight) in frame.targets_on(curve).zip(frame.nodes(curve).weights()) {
                let ([x, y, _, _, nx, ny], side) = (target.0, domain.shapes[curve].side());
                let [mode, dx, dy] = constant_mode(domain, [x, y]);
                let weight = if closure == Closure::Slack {
                    weight.into()
                } else {
                    (dx * nx + dy * ny) * (-side * weight)
                };
                weights.push((weight, mode));
                targets.push(target);
            }
        }
        let [_, total] = self.records(excitation, &targets, Output::Value)?;
        let unit: T = weights.iter().map(|&(weight, mode)| weight * mode).sum();
        let scale = unit.modulus();
        self.constant[0] +=
            (moment - weights.iter().zip(total).map(|(pair, u)| pair.0 * u).sum()) / scale / (unit / scale);
        Ok(1.0 / scale)
    }
}

/// J₀(κr) about the domain's centre, with its gradient, for small κr. It is 1 for Laplace and Stokes.
pub(super) fn constant_mode<T: Number>(domain: &Domain<T>, position: [f64; 2]) -> [T; 3] {
    let (less_one, [dx, dy]) = constant_mode_less_one(domain, position);
    [less_one + T::one(), dx, dy]
}

pub(super) fn constant_mode_less_one<T: Number>(domain: &Domain<T>, position: [f64; 2]) -> (T, [T; 2]) {
    if !T::IS_COMPLEX {
        return (T::zero(), [T::zero(); 2]);
    }
    let (offset, rate) =
        ([0, 1].map(|k| position[k] - domain.bounds.centre()[k]), -0.25 * domain.wavenumber(0).powu(2));
    let square = offset[0] * offset[0] + offset[1] * offset[1];
    // J₀ = Σ qᵏ/k!² with q = −κ²r²/4; `term` is the kth term over r².
    let (mut term, mut value, mut slope) = (rate, Complex64::ZERO, Complex64::ZERO);
    for k in (1..8).map(f64::from) {
        (value, slope) = (value + term * square, slope + term * (2.0 * k));
        term *= rate * square / ((k + 1.0) * (k + 1.0));
    }
    (T::from_complex(value), offset.map(|x| T::from_complex(slope * x)))
}
