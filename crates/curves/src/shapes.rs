//! Named shapes about (0, 0), counter-clockwise with period 2π.

use crate::error::{Error, require, require_positive};
use crate::plane::Point;
use crate::{Curve, Jet};

/// A circle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Circle(Ellipse);

impl Circle {
    /// The circle of this radius.
    pub fn new(radius: f64) -> Result<Self, Error> {
        require_positive("the radius", radius)?;
        Ok(Self(Ellipse { a: radius, b: radius }))
    }
}

impl Curve for Circle {
    fn jet(&self, t: f64) -> Jet {
        self.0.jet(t)
    }
}

/// The ellipse (a cos t, b sin t).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ellipse {
    a: f64,
    b: f64,
}

impl Ellipse {
    /// From its semi-axes along x and y.
    pub fn new(a: f64, b: f64) -> Result<Self, Error> {
        require_positive("the first semi-axis", a)?;
        require_positive("the second semi-axis", b)?;
        Ok(Self { a, b })
    }
}

impl Curve for Ellipse {
    fn jet(&self, t: f64) -> Jet {
        let ((sin, cos), Self { a, b }) = (t.sin_cos(), *self);
        Jet::new([a * cos, b * sin], [-a * sin, b * cos], [-a * cos, -b * sin])
    }
}

/// The star r = radius · (1 + amplitude · cos(arms · t)).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Star {
    radius: f64,
    amplitude: f64,
    arms: u32,
}

impl Star {
    /// The paper's star is `Star::new(1.0, 0.3, 5)`.
    pub fn new(radius: f64, amplitude: f64, arms: u32) -> Result<Self, Error> {
        require_positive("the radius", radius)?;
        require(amplitude.abs() < 1.0, "the amplitude", amplitude, "a number strictly between −1 and 1")?;
        require(arms <= 10_000, "the number of arms", arms.into(), "at most 10000")?;
        Ok(Self { radius, amplitude, arms })
    }
}

impl Curve for Star {
    fn jet(&self, t: f64) -> Jet {
        let (arms, turn) = (f64::from(self.arms), Point::from_polar(self.radius, t));
        let wave = Point::from_polar(self.amplitude, arms * t);
        let (r, slope, bend) = (1.0 + wave.re, -arms * wave.im, -arms * arms * wave.re);
        Jet::from_points([turn * r, turn * Point::new(slope, r), turn * Point::new(bend - r, 2.0 * slope)])
    }
}

/// Colton and Kress's kite (cos t + 0.65 cos 2t − 0.65, 1.5 sin t).
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Kite;

impl Curve for Kite {
    fn jet(&self, t: f64) -> Jet {
        let ((sin, cos), (sin2, cos2)) = (t.sin_cos(), (2.0 * t).sin_cos());
        Jet::new(
            [cos + 0.65 * cos2 - 0.65, 1.5 * sin],
            [-sin - 1.3 * sin2, 1.5 * cos],
            [-cos - 2.6 * cos2, -1.5 * sin],
        )
    }
}
