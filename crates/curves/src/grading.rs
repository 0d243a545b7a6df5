use std::f64::consts::{PI, TAU};

use crate::error::{Error, require};

/// Each bump is this much wider than the last.
const WIDENING: f64 = 4.0;
const MAX_BUMPS: usize = 400;

/// A place on a curve where functions vary quickly, as if singular at `centre` ± i·`width`.
/// Both are fractions of the period.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// Where it is.
    pub centre: f64,
    /// How wide it is.
    pub width: f64,
}

impl Feature {
    /// From its centre and width.
    pub fn new(centre: f64, width: f64) -> Self {
        Self { centre, width }
    }
}

/// A smooth re-parametrization that crowds nodes round [`Feature`]s. The default leaves them even.
///
/// The density of nodes is a constant plus Poisson kernels of geometrically growing widths, so a feature
/// of width δ costs O(log 1/δ) nodes.
///
/// ```
/// use curves::{Circle, Feature, Grading, Nodes};
///
/// let (grading, count) = Grading::resolving(&[Feature::new(0.25, 1e-5)], 10.0, 50.0)?;
/// let nodes = Nodes::graded(Circle::new(1.0)?, count, grading)?;
/// assert!(count < 400 && nodes.weights().iter().any(|&weight| weight < 1e-5));
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Grading {
    bumps: Vec<Bump>,
}

/// A Poisson kernel in the angle θ = 2πt/period.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Bump {
    centre: f64,
    /// tanh(width/2).
    sharpness: f64,
    /// Its share of the nodes.
    share: f64,
}

impl Bump {
    /// The kernel, of mean 1, and its derivative.
    fn kernel(&self, sin: f64, cos: f64) -> (f64, f64) {
        let square = self.sharpness * self.sharpness;
        let inverse = 1.0 / (sin * sin + square * cos * cos);
        let value = self.sharpness * inverse;
        (value, -value * inverse * (1.0 - square) * sin * cos)
    }

    fn half_angle(&self, angle: f64) -> (f64, f64) {
        (0.5 * (angle - self.centre)).sin_cos()
    }
}

impl Grading {
    /// A grading, and a count of nodes, that put about `nodes_per_width` nodes in each feature's width and
    /// are nowhere sparser than `even_nodes` even ones. It is even unless grading saves a third of the nodes.
    pub fn resolving(
        features: &[Feature],
        nodes_per_width: f64,
        even_nodes: f64,
    ) -> Result<(Self, usize), Error> {
        require((1.0..=1e3).contains(&nodes_per_width), "nodes per width", nodes_per_width, "1 to 1000")?;
        require((1.0..=1e9).contains(&even_nodes), "the number of even nodes", even_nodes, "1 to 1e9")?;
        for Feature { centre, width } in features.iter().copied() {
            require(centre.is_finite(), "a feature's centre", centre, "a finite number")?;
            require(width >= 1e-13, "a feature's width", width, "at least 1e-13")?;
        }
        let mut features = features.to_vec();
        features.sort_by(|a, b| a.width.total_cmp(&b.width));
        let uniform =
            features.first().map_or(0.0, |narrowest| nodes_per_width / narrowest.width).max(even_nodes);
        let mut best = (Self::default(), uniform);
        let mut background = even_nodes;
        while background < best.1 {
            if let Some(bumps) = cover(&features, nodes_per_width, background) {
                let count = background + bumps.iter().map(|bump| bump.share).sum::<f64>();
                if count < best.1.min(uniform / 1.5) {
                    let bumps =
                        bumps.into_iter().map(|bump| Bump { share: bump.share / count, ..bump }).collect();
                    best = (Self { bumps }, count);
                }
            }
            background *= 1.5;
        }
        Ok((best.0, best.1.ceil() as usize))
    }

    /// Whether the nodes are even.
    pub fn is_even(&self) -> bool {
        self.bumps.is_empty()
    }

    /// The grid angle s(θ), up to a constant, and its first two derivatives.
    fn forward(&self, angle: f64) -> [f64; 3] {
        self.bumps.iter().fold([angle, 1.0, 0.0], |[s, slope, bend], bump| {
            let (sin, cos) = bump.half_angle(angle);
            let (value, derivative) = bump.kernel(sin, cos);
            let lead = ((1.0 - bump.sharpness) * sin * cos / (sin * sin + bump.sharpness * cos * cos)).atan();
            [s + 2.0 * bump.share * lead, slope + bump.share * (value - 1.0), bend + bump.share * derivative]
        })
    }

    /// The angle θ(s), with θ(0) = 0, and its first two derivatives. `guess` speeds the search.
    pub(crate) fn angle(&self, s: f64, guess: f64) -> [f64; 3] {
        if self.is_even() {
            return [s, 1.0, 0.0];
        }
        let goal = s + self.forward(0.0)[0];
        let (mut low, mut high) = (goal - PI, goal + PI);
        let (mut angle, mut last_step) = (guess.clamp(low, high), TAU);
        loop {
            let [value, slope, bend] = self.forward(angle);
            *if value > goal { &mut high } else { &mut low } = angle;
            let step = (goal - value) / slope;
            if step.abs().min(high - low) <= 4.0 * f64::EPSILON * (angle.abs() + 1.0 / slope) {
                return [angle + step, 1.0 / (slope + step * bend), -bend / slope.powi(3)];
            }
            let is_safe = low < angle + step && angle + step < high && step.abs() < 0.5 * last_step;
            let next = if is_safe { angle + step } else { 0.5 * (low + high) };
            (angle, last_step) = (next, (next - angle).abs());
        }
    }
}

/// Bumps, with counts of nodes for shares, that raise the density to each feature's need at every scale.
fn cover(features: &[Feature], nodes_per_width: f64, background: f64) -> Option<Vec<Bump>> {
    let mut bumps: Vec<Bump> = Vec::new();
    for feature in features {
        let (centre, mut width) = (TAU * feature.centre.rem_euclid(1.0), TAU * feature.width);
        while TAU * nodes_per_width / width > background && width < 4.0 {
            let density = |angle: f64| {
                let kernel = |bump: &Bump| {
                    let (sin, cos) = bump.half_angle(angle);
                    bump.kernel(sin, cos).0
                };
                0.45 * background + bumps.iter().map(|bump| bump.share * kernel(bump)).sum::<f64>()
            };
            // Half of the need at the flanks, since a whole bump gives half its peak there. The
            // background must meet all of it, or the map itself has a singularity too near the axis.
            if density(centre - width).min(density(centre + width)) < 0.45 * TAU * nodes_per_width / width {
                bumps.push(Bump {
                    centre,
                    sharpness: (0.5 * width).tanh(),
                    share: 0.8 * PI * nodes_per_width,
                });
            }
            if bumps.len() > MAX_BUMPS {
                return None;
            }
            width *= WIDENING;
        }
    }
    Some(bumps)
}
