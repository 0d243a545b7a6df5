//! The system that a solve would start from, and what it shows without solving.

use super::formulation::{Closure, Formulation};
use super::level::workload;
use super::resolution::Resolution;
use super::{Domain, Excitation, join};
use crate::model::{Load, Number};
use crate::{Error, Method, Preview, System};

pub(super) struct Draft<T> {
    resolution: Resolution,
    formulation: Formulation<T>,
    pub system: System<T>,
    pub right: Vec<T>,
}

impl<T: Number> Draft<T> {
    pub fn new(domain: &Domain<T>) -> Result<Self, Error> {
        let excitation = Excitation::new(domain, &Load::default())?;
        let resolution = Resolution::new(domain, &[&excitation], domain.accuracy())?;
        let (formulation, system) = resolution.discretize(domain)?;
        let right = formulation.right_side(domain, &excitation)?;
        Ok(Self { resolution, formulation, system, right })
    }

    pub fn preview(self, domain: &Domain<T>) -> Result<Preview, Error> {
        let (Self { resolution, formulation, system, right }, c) = (self, domain.components);
        // A gross net flux shows in the data alone.
        if let Some(curve) =
            domain.outer.filter(|_| formulation.closure == Closure::Slack && domain.regions.len() == 1)
        {
            let (mut net, mut size) = (0.0, 0.0);
            for (slot, nodes) in formulation.slots.iter().zip(&formulation.nodes) {
                for (j, value) in
                    formulation.part(slot, &right).chunks_exact(c).map(|part| join(part, c)).enumerate()
                {
                    let ([nx, ny], weight) = (
                        if c == 2 { nodes.normals()[j] } else { [1.0, 0.0] },
                        nodes.weights()[j] / slot.factor.abs(),
                    );
                    (net, size) =
                        (net + (value.re * nx + value.im * ny) * weight, size + value.norm() * weight);
                }
            }
            if net.abs() > 1e-3 * size && resolution.curves.iter().all(|own| own.surplus >= 1.0) {
                return Err(if c == 1 {
                    Error::NetFlux { curve, flux: net }
                } else {
                    Error::NetInflow { curve, inflow: net }
                });
            }
        }
        if domain.spec.options.wants_condition_number {
            system.check_svd_size()?;
        }
        let method = match domain.spec.options.method {
            Method::Auto => {
                workload(domain, &formulation, &system, resolution.accuracy, 1).best_method(system.is_local())
            }
            method => method,
        };
        if matches!(method, Method::Lu | Method::Gmres) {
            let bytes = (system.size() as f64).powi(2) * size_of::<T>() as f64;
            point_kernels::backend::check_memory("the dense matrix", bytes, system.memory_limit)?;
        }
        Ok(Preview {
            unknowns: system.size(),
            nodes: resolution.curves.iter().map(|own| own.count).collect(),
            method,
        })
    }
}
