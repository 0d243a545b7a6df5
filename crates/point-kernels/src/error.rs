use num_complex::Complex64;

/// Why a kernel could not be made or applied.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("the wavenumber {wavenumber} {fault}")]
    Wavenumber { wavenumber: Complex64, fault: &'static str },
    #[error("the viscosity is {viscosity}: use a number from 1e-50 to 1e50")]
    Viscosity { viscosity: f64 },
    #[error("{what} {index} is not finite, or is larger than 1e100: correct it")]
    NotFinite { what: &'static str, index: usize },
    #[error("got {found} {what}: give {expected}")]
    Length { what: &'static str, expected: usize, found: usize },
    #[error("this layer needs normals at the {side}: add them with `Points::with_normals`")]
    MissingNormals { side: &'static str },
    #[error("{kernel} has no {layer} operator: leave that layer out")]
    MissingLayer { kernel: &'static str, layer: &'static str },
    #[error(
        "argument {index} of a Bessel function is out of range: use r > 0, 1e-50 ≤ |z| ≤ 1e15, and Im z ≤ 700 for J"
    )]
    BesselArgument { index: usize },
    #[error(
        "{what} needs at least {:.3} GB and the limit is {:.3} GB: use fewer points, a fast method or a higher limit",
        *.needed as f64 / 1e9, *.limit as f64 / 1e9
    )]
    Memory { what: &'static str, needed: usize, limit: usize },
}
