//! Smooth curves through outlines.

mod corners;
mod spline;

use crate::box_tree::Rect;
use crate::error::{Error, require, require_finite, require_positive};
use crate::fourier::MAX_MODE;
use crate::plane::{Point, cross, length, pair, point};
use crate::{FourierCurve, spectral};

const MIN_POINTS: usize = 8;
const MAX_POINTS: usize = 2_000_000;

/// A curve fitted to an outline.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fit {
    /// The curve: counter-clockwise, with t = 0 at or near the rightmost point.
    pub curve: FourierCurve,
    /// A bound on the distance from any point of the outline to the curve.
    pub deviation: f64,
    /// The distance that was allowed.
    pub smoothing: f64,
    /// The corners that were rounded.
    pub rounded_corners: Vec<[f64; 2]>,
}

/// A smooth curve that passes within `smoothing` of each of 8 to 2·10⁶ points, given in order round it.
///
/// The direction, the starting point and repeated points make no difference. Without `smoothing`, the
/// unit of the data's last digit is used, and corners are an error; with it, they are rounded. Even
/// samples of a smooth curve are interpolated spectrally.
///
/// ```
/// let round = |x: f64| (x * 1e6).round() / 1e6;
/// let uneven = (0..200).map(|j| (f64::from(j) + 0.3 * f64::from(j * j).sin()) * std::f64::consts::TAU / 200.0);
/// let outline: Vec<_> = uneven.map(|t| [round(2.0 * t.cos()), round(t.sin())]).collect();
/// assert!(curves::fit_outline(&outline, None)?.deviation <= 1e-6);
/// # Ok::<(), curves::Error>(())
/// ```
pub fn fit_outline(points: &[[f64; 2]], smoothing: Option<f64>) -> Result<Fit, Error> {
    require(points.len() <= MAX_POINTS, "the number of points", points.len() as f64, "at most 2000000")?;
    require_finite(points)?;
    require(
        smoothing.is_none_or(|s| s >= 0.0 && s.is_finite()),
        "`smoothing`",
        smoothing.unwrap_or(0.0),
        "a distance ≥ 0",
    )?;
    let bounds = Rect::around(points.iter().copied());
    let (centre, size) = (point(bounds.centre()), bounds.diagonal());
    let rounding = 32.0 * f64::EPSILON * (size + length(centre));
    let outline = canonical(points.iter().map(|&p| point(p) - centre).collect(), rounding);
    let too_few = Error::TooFewPoints { found: outline.len(), least: MIN_POINTS };
    // A polygon's vertices alone will do, if their corners may be rounded.
    if outline.len() < if smoothing.is_some() { 3 } else { MIN_POINTS } {
        return Err(too_few);
    }
    require_positive("the outline's size", size)?;
    let precision = last_digit(points).min(0.01 * size).max(rounding);
    let allowed = smoothing.unwrap_or(precision).max(rounding);

    let mut rounded_corners = Vec::new();
    let (mut modes, highest, deviation) = if let Some(even) = even_fit(&outline, allowed, precision) {
        even
    } else {
        let corners = corners::find(&outline, precision.max(allowed.min(corners::scatter(&outline))));
        rounded_corners.extend(corners.into_iter().map(|corner| pair(corner + centre)));
        match (rounded_corners.is_empty(), smoothing) {
            (false, None) => return Err(Error::Corners { at: rounded_corners }),
            (false, Some(_)) => corners::round(&outline, allowed)?,
            (true, _) if outline.len() < MIN_POINTS => return Err(too_few),
            (true, _) => {
                spline::fit(&outline, if smoothing.is_some() { allowed } else { allowed.max(1e-10 * size) })?
            }
        }
    };
    modes[0] += centre;
    let curve = FourierCurve::truncated(&modes, highest)?;
    Ok(Fit { curve, deviation, smoothing: allowed.max(deviation), rounded_corners })
}

/// Fourier modes, the highest frequency to keep, and the deviation that leaves.
type Modes = (Vec<Point>, usize, f64);

/// Without repeats, counter-clockwise, from the rightmost point.
fn canonical(mut outline: Vec<Point>, rounding: f64) -> Vec<Point> {
    outline.dedup_by(|a, b| length(*a - *b) <= rounding);
    while outline.len() > 1 && length(outline[0] - outline[outline.len() - 1]) <= rounding {
        outline.pop();
    }
    let n = outline.len();
    if (0..n).map(|j| cross(outline[j], outline[(j + 1) % n])).sum::<f64>() < 0.0 {
        outline.reverse();
    }
    let start = (0..n).max_by(|&i, &j| {
        outline[i].re.total_cmp(&outline[j].re).then(outline[i].im.total_cmp(&outline[j].im))
    });
    outline.rotate_left(start.unwrap_or(0));
    outline
}

/// The unit of the last digit, for data rounded to decimal places, significant digits or `f32`.
fn last_digit(points: &[[f64; 2]]) -> f64 {
    let values = || points.iter().step_by(points.len() / 5000 + 1).flatten().filter(|&&x| x != 0.0);
    let (mut finest, mut largest, mut most_digits) = (i32::MAX, i32::MIN, 0);
    for text in values().map(|x| format!("{:e}", x.abs())) {
        let (mantissa, exponent) = text.split_once('e').expect("scientific notation");
        let (digits, exponent) =
            (mantissa.replace('.', "").len() as i32, exponent.parse::<i32>().expect("an exponent"));
        (finest, largest, most_digits) =
            (finest.min(exponent - digits + 1), largest.max(exponent), most_digits.max(digits));
    }
    let single = values().all(|&x| f64::from(x as f32) == x);
    let ulp =
        if single { values().fold(0.0, |m: f64, x| m.max(x.abs())) * f64::from(f32::EPSILON) } else { 0.0 };
    10f64.powi(finest.max(largest - most_digits + 1)).max(ulp)
}

/// The largest change in the samples when frequencies above `highest` are dropped.
fn truncation_error(modes: &[Point], highest: usize) -> f64 {
    let n = modes.len();
    let dropped = (0..n).map(|k| if k.min(n - k) > highest { modes[k] } else { Point::ZERO });
    spectral::samples(dropped.collect()).into_iter().map(length).fold(0.0, f64::max)
}

/// A low frequency at which truncation stays within `allowed`.
fn least_frequency(modes: &[Point], allowed: f64) -> usize {
    let (mut low, mut high) = (0, modes.len() / 2);
    while high - low > 1 + low / 16 {
        let middle = ((low.max(1) * high) as f64).sqrt().round().max(low as f64 + 1.0) as usize;
        *if truncation_error(modes, middle) <= allowed { &mut high } else { &mut low } = middle;
    }
    high
}

/// Takes the points for even samples if their modes fall geometrically, which corners and jitter prevent.
fn even_fit(outline: &[Point], allowed: f64, precision: f64) -> Option<Modes> {
    let n = outline.len();
    let modes = spectral::modes(outline.to_vec());
    let error = |highest| truncation_error(&modes, highest);
    let resolved = least_frequency(&modes, precision);
    let ends_early = 5 * resolved < 2 * n && error(resolved / 2) > 20.0 * precision;
    let falls_fast = || error(n / 4) < 0.02 * error(n / 8) && error(3 * n / 8) < 0.04 * error(n / 4);
    if n < MIN_POINTS || !(ends_early || falls_fast()) {
        return None;
    }
    let highest = least_frequency(&modes, allowed);
    let deviation = error(highest);
    (highest <= MAX_MODE).then_some((modes, highest, deviation))
}

/// The distance along the closed polygon to each vertex, and then the whole length.
fn distances_along(outline: &[Point]) -> Vec<f64> {
    let mut distances = vec![0.0];
    for j in 0..outline.len() {
        distances.push(distances[j] + length(outline[(j + 1) % outline.len()] - outline[j]));
    }
    distances
}
