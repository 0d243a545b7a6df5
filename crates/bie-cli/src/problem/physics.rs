//! What differs between the equations, in the file and in the results.

use bie_solve::{
    Boundary, BoundaryPoint, Complex64, Data, Equation, Error, Helmholtz, Incident, Laplace, Problem,
    ScalarEquation, Solution, Stokes,
};

use super::Request;
use super::entries::{Entry, Section};
use crate::failure::Failure;
use crate::formula::{Formula, Number};
use crate::results::{Integrals, Pair};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Laplace,
    Helmholtz,
    Stokes,
}

pub trait Physics: Equation {
    const KIND: Kind;
    /// The kind of incident field that is not a point source.
    const WAVE: &str;

    /// The equation, and a few words about it.
    fn read(top: &Section<'_>) -> Result<(Self, String), Failure>;
    fn read_net(top: &Section<'_>, problem: Problem<Self>) -> Result<Problem<Self>, Failure>;
    fn condition(
        curve: &Section<'_>,
        name: &str,
        boundary: Boundary<Self>,
    ) -> Result<Boundary<Self>, Failure>;
    fn strength(incident: &Section<'_>) -> Result<Self::Value, Failure>;
    fn wave(incident: &Section<'_>) -> Result<Incident<Self>, Failure>;
    fn pair(value: Self::Value) -> Pair;
    fn integrals(solution: &Solution<Self>, request: &Request) -> Result<Integrals, Error>;

    fn has_cross_section(&self) -> bool {
        false
    }

    fn far_field(_: &Solution<Self>, _angles: &[f64]) -> Result<Vec<Complex64>, Error> {
        Ok(Vec::new())
    }
}

fn boundary_formula(entry: Entry<'_>, is_complex: bool) -> Result<Formula, Failure> {
    entry.formula(&["x", "y", "nx", "ny", "t"], is_complex)
}

fn evaluate<N: Number>(formula: &Formula, point: &BoundaryPoint) -> N {
    let ([x, y], [nx, ny]) = (point.position, point.normal);
    formula.evaluate(&[x, y, nx, ny, point.parameter].map(|value| N::constant(value.into())))
}

fn scalar_data<V: bie_solve::Value + bie_solve::Scalar + Number>(
    entry: Entry<'_>,
) -> Result<Data<V>, Failure> {
    let formula = boundary_formula(entry, V::IS_COMPLEX)?;
    Ok(if formula.is_constant() {
        Data::from(formula.evaluate::<V>(&[]))
    } else {
        Data::from_fn(move |point| evaluate(&formula, point))
    })
}

fn scalar_condition<E>(curve: &Section<'_>, name: &str, boundary: Boundary<E>) -> Result<Boundary<E>, Failure>
where
    E: ScalarEquation<Value: bie_solve::Scalar + Number>,
{
    use bie_solve::Scalar;
    let value =
        || Ok::<_, Failure>(curve.optional("value", scalar_data)?.unwrap_or(Data::from(E::Value::default())));
    Ok(match name {
        "dirichlet" => boundary.dirichlet(value()?),
        "neumann" => boundary.neumann(value()?),
        "robin" => boundary.robin(scalar_data(curve.need("robin", "1")?)?, value()?),
        _ => {
            let ratio = curve.optional("flux_ratio", |entry| {
                if E::Value::IS_COMPLEX { entry.complex() } else { entry.real().map(Complex64::from) }
            })?;
            boundary.transmission(E::Value::from_complex(ratio.unwrap_or(Complex64::ONE)))
        }
    })
}

impl Physics for Laplace {
    const KIND: Kind = Kind::Laplace;
    const WAVE: &str = "linear";

    fn read(_: &Section<'_>) -> Result<(Self, String), Failure> {
        Ok((Self::new(), "Laplace".into()))
    }

    fn read_net(top: &Section<'_>, problem: Problem<Self>) -> Result<Problem<Self>, Failure> {
        Ok(top.optional("net_flux", Entry::real)?.into_iter().fold(problem, Problem::net_flux))
    }

    fn condition(
        curve: &Section<'_>,
        name: &str,
        boundary: Boundary<Self>,
    ) -> Result<Boundary<Self>, Failure> {
        scalar_condition(curve, name, boundary)
    }

    fn strength(incident: &Section<'_>) -> Result<f64, Failure> {
        Ok(incident.optional("strength", Entry::real)?.unwrap_or(1.0))
    }

    fn wave(incident: &Section<'_>) -> Result<Incident<Self>, Failure> {
        let constant = incident.optional("constant", Entry::real)?;
        let gradient = linear_gradient(incident, constant.is_some(), "[1, 0]", Entry::pair)?;
        Ok(Incident::linear(constant.unwrap_or(0.0), gradient))
    }

    fn pair(value: f64) -> Pair {
        [value, 0.0]
    }

    fn integrals(solution: &Solution<Self>, request: &Request) -> Result<Integrals, Error> {
        let fluxes = (0..request.curves.len()).map(|curve| solution.flux(curve)).collect::<Result<_, _>>()?;
        Ok(Integrals { fluxes, at_infinity: solution.at_infinity().map(Self::pair), ..Integrals::default() })
    }
}

/// A uniform field needs no gradient.
fn linear_gradient<'a, T: Default>(
    incident: &Section<'a>,
    has_constant: bool,
    example: &str,
    read: impl FnOnce(Entry<'a>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    if has_constant {
        Ok(incident.optional("gradient", read)?.unwrap_or_default())
    } else {
        read(incident.need("gradient", example)?)
    }
}

impl Physics for Helmholtz {
    const KIND: Kind = Kind::Helmholtz;
    const WAVE: &str = "plane-wave";

    fn read(top: &Section<'_>) -> Result<(Self, String), Failure> {
        let entry = top.need("wavenumber", "12.5")?;
        let kappa = entry.complex()?;
        let [re, im] = [kappa.re, kappa.im].map(crate::output::short);
        let title = if kappa.im == 0.0 {
            format!("Helmholtz, κ = {re}")
        } else {
            format!("Helmholtz, κ = {re} + {im}i")
        };
        Ok((Self::new(kappa).map_err(|cause| entry.fail(cause))?, title))
    }

    fn read_net(_: &Section<'_>, problem: Problem<Self>) -> Result<Problem<Self>, Failure> {
        Ok(problem)
    }

    fn condition(
        curve: &Section<'_>,
        name: &str,
        boundary: Boundary<Self>,
    ) -> Result<Boundary<Self>, Failure> {
        let inner =
            if name == "transmission" { curve.optional("inner_wavenumber", Entry::complex)? } else { None };
        if name == "transmission" && curve.get("flux_ratio").is_none() {
            curve.need("inner_wavenumber", "20")?;
        }
        scalar_condition(curve, name, inner.into_iter().fold(boundary, Boundary::inner_wavenumber))
    }

    fn strength(incident: &Section<'_>) -> Result<Complex64, Failure> {
        Ok(incident.optional("strength", Entry::complex)?.unwrap_or(Complex64::ONE))
    }

    fn wave(incident: &Section<'_>) -> Result<Incident<Self>, Failure> {
        let amplitude = incident.optional("amplitude", Entry::complex)?.unwrap_or(Complex64::ONE);
        Ok(Incident::plane_wave_with_amplitude(incident.need("angle", "0")?.real()?, amplitude))
    }

    fn pair(value: Complex64) -> Pair {
        [value.re, value.im]
    }

    fn integrals(solution: &Solution<Self>, request: &Request) -> Result<Integrals, Error> {
        let is_wanted = request.has_cross_section && request.far_field.is_some();
        Ok(Integrals {
            cross_section: is_wanted.then(|| solution.cross_section()).transpose()?,
            ..Integrals::default()
        })
    }

    fn has_cross_section(&self) -> bool {
        self.wavenumber().im == 0.0
    }

    fn far_field(solution: &Solution<Self>, angles: &[f64]) -> Result<Vec<Complex64>, Error> {
        solution.far_field(angles)
    }
}

impl Physics for Stokes {
    const KIND: Kind = Kind::Stokes;
    const WAVE: &str = "linear";

    fn read(top: &Section<'_>) -> Result<(Self, String), Failure> {
        let viscosity = top.optional("viscosity", Entry::positive)?.unwrap_or(1.0);
        Ok((
            Self::new(viscosity).map_err(|cause| top.fail(cause))?,
            format!("Stokes, viscosity {}", crate::output::short(viscosity)),
        ))
    }

    fn read_net(top: &Section<'_>, problem: Problem<Self>) -> Result<Problem<Self>, Failure> {
        Ok(top.optional("net_force", Entry::pair)?.into_iter().fold(problem, Problem::net_force))
    }

    fn condition(
        curve: &Section<'_>,
        name: &str,
        boundary: Boundary<Self>,
    ) -> Result<Boundary<Self>, Failure> {
        if name != "dirichlet" {
            return Err(curve.need("condition", "")?.fail(format!(
                "Stokes has no {name} condition: use dirichlet, with the velocity as `value`"
            )));
        }
        let Some(entry) = curve.get("value").filter(|entry| entry.real().ok() != Some(0.0)) else {
            return Ok(boundary);
        };
        let formulas = entry.pair_of(|entry| boundary_formula(entry, false))?;
        Ok(boundary.dirichlet(match formulas.iter().all(Formula::is_constant) {
            true => formulas.map(|formula| formula.evaluate::<f64>(&[])).into(),
            false => Data::from_fn(move |point| formulas.each_ref().map(|formula| evaluate(formula, point))),
        }))
    }

    fn strength(incident: &Section<'_>) -> Result<[f64; 2], Failure> {
        incident.need("strength", "[1, 0]")?.pair()
    }

    fn wave(incident: &Section<'_>) -> Result<Incident<Self>, Failure> {
        let constant = incident.optional("constant", Entry::pair)?;
        let rows = linear_gradient(incident, constant.is_some(), "[[0, 1], [0, 0]]", |entry| {
            entry.pair_of(Entry::pair)
        })?;
        Ok(Incident::linear(constant.unwrap_or_default(), [0, 1].map(|column| rows.map(|row| row[column]))))
    }

    fn pair(value: [f64; 2]) -> Pair {
        value
    }

    fn integrals(solution: &Solution<Self>, request: &Request) -> Result<Integrals, Error> {
        let load = |curve: usize| {
            Ok((solution.force(curve)?, solution.torque(curve, request.curves[curve].center)?))
        };
        let loads = (0..request.curves.len()).map(load).collect::<Result<_, Error>>()?;
        Ok(Integrals { loads, at_infinity: solution.at_infinity(), ..Integrals::default() })
    }
}
