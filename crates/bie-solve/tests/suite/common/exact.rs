//! Fields in closed form, from formulas and `complex-bessel` alone. Values are packed as complex numbers, so a
//! Stokes velocity is u₁ + iu₂.

use std::f64::consts::{PI, TAU};

use bie_solve::{Complex64, Equation, Helmholtz, Laplace, Stokes};

pub type Point = [f64; 2];
const I: Complex64 = Complex64::I;

pub fn bessel_j(n: i32, z: Complex64) -> Complex64 {
    complex_bessel::besselj(f64::from(n), z).unwrap()
}

pub fn hankel(n: i32, z: Complex64) -> Complex64 {
    complex_bessel::hankel1(f64::from(n), z).unwrap()
}

/// The derivative of a cylinder function.
pub fn slope(function: fn(i32, Complex64) -> Complex64, n: i32, z: Complex64) -> Complex64 {
    0.5 * (function(n - 1, z) - function(n + 1, z))
}

pub trait Exact: Equation {
    fn packed(value: Self::Value) -> Complex64;
    fn unpacked(packed: Complex64) -> Self::Value;
    /// A source's value, its x and y derivatives and its pressure, at the offset r.
    fn source(&self, r: Complex64, strength: Complex64) -> [Complex64; 4];
}

impl Exact for Laplace {
    fn packed(value: f64) -> Complex64 {
        value.into()
    }
    fn unpacked(packed: Complex64) -> f64 {
        packed.re
    }
    fn source(&self, r: Complex64, strength: Complex64) -> [Complex64; 4] {
        [r.norm().ln(), r.re / r.norm_sqr(), r.im / r.norm_sqr(), 0.0]
            .map(|term| (-term * strength.re / TAU).into())
    }
}

impl Exact for Helmholtz {
    fn packed(value: Complex64) -> Complex64 {
        value
    }
    fn unpacked(packed: Complex64) -> Complex64 {
        packed
    }
    fn source(&self, r: Complex64, strength: Complex64) -> [Complex64; 4] {
        let (kappa, distance) = (self.wavenumber(), r.norm());
        let radial = -kappa * hankel(1, kappa * distance) / distance;
        [hankel(0, kappa * distance), radial * r.re, radial * r.im, Complex64::ZERO]
            .map(|term| term * strength * I / 4.0)
    }
}

impl Exact for Stokes {
    fn packed([x, y]: [f64; 2]) -> Complex64 {
        Complex64::new(x, y)
    }
    fn unpacked(packed: Complex64) -> [f64; 2] {
        [packed.re, packed.im]
    }
    fn source(&self, r: Complex64, force: Complex64) -> [Complex64; 4] {
        let (square, along, factor) = (r.norm_sqr(), (r * force.conj()).re, 0.25 / (PI * self.viscosity()));
        let derivative = |e: Complex64| {
            let (re, fe) = ((r * e.conj()).re, (force * e.conj()).re);
            (-force * re + e * along + r * fe - r * (2.0 * along * re / square)) * (factor / square)
        };
        let value = (r * (along / square) - force * r.norm().ln()) * factor;
        [value, derivative(Complex64::ONE), derivative(I), (along / (TAU * square)).into()]
    }
}

/// Point sources, each a place and a strength.
#[derive(Debug, Clone)]
pub struct Sources<E>(pub E, pub Vec<(Point, Complex64)>);

impl<E: Exact> Sources<E> {
    pub fn at(&self, [x, y]: Point) -> [Complex64; 4] {
        let terms = self
            .1
            .iter()
            .map(|&(at, strength)| self.0.source(Complex64::new(x - at[0], y - at[1]), strength));
        terms.fold([Complex64::ZERO; 4], |sum, term| [0, 1, 2, 3].map(|k| sum[k] + term[k]))
    }

    /// `derivative`·∂u/∂n + `value`·u, as boundary data.
    pub fn data(&self, derivative: f64, value: Complex64) -> bie_solve::Data<E::Value> {
        let sources = self.clone();
        bie_solve::Data::from_fn(move |p| {
            let [u, dx, dy, _] = sources.at(p.position);
            E::unpacked((dx * p.normal[0] + dy * p.normal[1]) * derivative + value * u)
        })
    }

    pub fn values(&self) -> bie_solve::Data<E::Value> {
        self.data(0.0, Complex64::ONE)
    }

    pub fn net(&self) -> Complex64 {
        self.1.iter().map(|source| source.1).sum()
    }
}

/// What a unit disc at the origin does to the wave exp(iκx).
#[derive(Debug, Clone, Copy)]
pub enum Disc {
    /// a·∂u/∂n + b·u = 0.
    Wall(f64, Complex64),
    /// The inner wavenumber and the flux ratio.
    Lens(Complex64, Complex64),
}

impl Disc {
    /// The induced field, as a function of the place.
    pub fn induced(self, kappa: Complex64) -> impl Fn(Point) -> Complex64 + Send + Sync {
        let inner = if let Self::Lens(inner, _) = self { inner } else { kappa };
        let size = kappa.norm().max(inner.norm());
        let terms = if size < 1e-3 { 5 } else { (size + 12.0 * size.cbrt()) as i32 + 12 };
        let mode = |n: i32| {
            let (a, b) = match self {
                Self::Wall(a, b) => (a.into(), b),
                Self::Lens(_, ratio) => (bessel_j(n, inner), -ratio * inner * slope(bessel_j, n, inner)),
            };
            let trace = |f: fn(i32, Complex64) -> Complex64| a * kappa * slope(f, n, kappa) + b * f(n, kappa);
            let scale = trace(hankel).norm();
            let outside = -(trace(bessel_j) / scale) / (trace(hankel) / scale);
            // The Wronskian gives the inner coefficient without dividing by Jₙ.
            let inside = 2.0 * I / PI / scale / (trace(hankel) / scale);
            [outside, inside].map(|factor| factor * I.powi(n) * if n == 0 { 1.0 } else { 2.0 })
        };
        let modes: Vec<_> = (0..terms).map(mode).collect();
        move |[x, y]| {
            let (r, angle) = (x.hypot(y), y.atan2(x));
            let is_inside = r < 1.0 && matches!(self, Self::Lens(..));
            let radial = |n, [outside, inside]: [Complex64; 2]| {
                if is_inside { inside * bessel_j(n, inner * r) } else { outside * hankel(n, kappa * r) }
            };
            let sum: Complex64 =
                (0..).zip(&modes).map(|(n, &mode)| radial(n, mode) * (f64::from(n) * angle).cos()).sum();
            if is_inside { sum - (I * kappa * x).exp() } else { sum }
        }
    }
}
