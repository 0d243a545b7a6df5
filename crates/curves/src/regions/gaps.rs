//! Contacts and close approaches between arcs.

use rayon::prelude::*;

use super::Regions;
use crate::box_tree::Rect;
use crate::plane::{Point, cross, dot, length, pair, project_on_segment};
use crate::{Error, Feature};

/// A local minimum of the distance between two curves, or between two stretches of one.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    /// The indices of the two curves.
    pub curves: [usize; 2],
    /// The middle of the gap.
    pub at: [f64; 2],
    /// The distance across it.
    pub width: f64,
    /// The stretch of each curve over which the gap doubles.
    pub features: [Feature; 2],
}

pub(super) fn find(regions: &Regions) -> Result<Vec<Gap>, Error> {
    let pieces = &regions.pieces;
    let mut travelled = vec![0.0];
    pieces.iter().for_each(|(_, piece)| travelled.push(travelled[travelled.len() - 1] + piece.length()));
    let from_piece = |first: usize| {
        let (curve, piece) = &pieces[first];
        let member = &regions.members[*curve];
        let perimeter = travelled[member.pieces.end] - travelled[member.pieces.start];
        let (reach, mut others) = (piece.length(), Vec::new());
        let around = Rect::around(piece.ends.map(|end| pair(member.origin + end))).grown(reach + piece.bulge);
        regions.piece_index.meeting(around, |second| {
            // The shorter piece of a pair looks for the longer.
            let (other_curve, other) = &pieces[second];
            if (other.length(), second) <= (reach, first) {
                return;
            }
            let shift = regions.members[*other_curve].origin - member.origin;
            let apart = segment_distance(piece.ends, other.ends.map(|end| end + shift));
            let (low, high) = (first.min(second), first.max(second));
            let along = (travelled[high] - travelled[low + 1])
                .min(perimeter - (travelled[high + 1] - travelled[low]));
            let is_neighbour = other_curve == curve && (along < 1e-12 * perimeter || apart > 0.5 * along);
            if !is_neighbour && apart < reach + other.bulge {
                others.push(second);
            }
        });
        others.into_iter().map(move |second| approach(regions, first, second))
    };
    let found: Vec<_> =
        (0..pieces.len()).into_par_iter().with_min_len(256).flat_map_iter(from_piece).collect();
    found.into_iter().filter_map(Result::transpose).collect()
}

fn segment_distance(a: [Point; 2], b: [Point; 2]) -> f64 {
    let straddles = |a: [Point; 2], b: [Point; 2]| {
        cross(a[1] - a[0], b[0] - a[0]) * cross(a[1] - a[0], b[1] - a[0]).signum() < 0.0
    };
    let ends =
        [(a[0], b), (a[1], b), (b[0], a), (b[1], a)].map(|(x, segment)| project_on_segment(x, segment).1);
    let boxes_meet = Rect::around(a.map(pair)).meets(&Rect::around(b.map(pair)));
    if boxes_meet && straddles(a, b) && straddles(b, a) {
        0.0
    } else {
        ends.into_iter().fold(f64::INFINITY, f64::min)
    }
}

/// Minimizes the distance by golden section, which also finds the kink where arcs cross.
fn approach(regions: &Regions, first: usize, second: usize) -> Result<Option<Gap>, Error> {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let [(curve_a, piece_a), (curve_b, piece_b)] = [first, second].map(|index| &regions.pieces[index]);
    let members = [*curve_a, *curve_b].map(|curve| &regions.members[curve]);
    let shift = members[0].origin - members[1].origin;
    let probe = |t: f64| {
        let (other, away) = piece_b.nearest(&*members[1].curve, members[0].curve.jet(t).points()[0] + shift);
        (length(away), [t, other], away)
    };
    let [mut low, mut high] = piece_a.span;
    let speed = piece_a.length() / (high - low);
    let mut best = probe(low + GOLDEN * (high - low));
    for _ in 0..90 {
        let t = best.1[0];
        if (high - low) * speed < 0.02 * best.0 {
            break;
        }
        let trial = probe(if t - low > high - t { t - GOLDEN * (t - low) } else { t + GOLDEN * (high - t) });
        let loser = if trial.0 < best.0 { std::mem::replace(&mut best, trial) } else { trial };
        *if loser.1[0] < best.1[0] { &mut low } else { &mut high } = loser.1[0];
    }

    let (width, parameters, away) = best;
    let at = pair(members[0].origin + members[0].curve.jet(parameters[0]).points()[0] - away * 0.5);
    let curves = [*curve_a, *curve_b];
    if width <= 4.0 * (members[0].rounding + members[1].rounding) + 8.0 * f64::EPSILON * speed * high.abs() {
        let curves = [curves[0].min(curves[1]), curves[0].max(curves[1])];
        return Err(if curve_a == curve_b {
            Error::SelfContact { curve: *curve_a, at }
        } else {
            Error::Contact { curves, at }
        });
    }
    let frames = [0, 1].map(|k| members[k].curve.jet(parameters[k]).frame(members[k].orientation));
    let opening =
        frames[1].2 * dot(frames[1].1, away).signum() - frames[0].2 * dot(frames[0].1, away).signum();
    let half_length = (2.0 * width / opening).sqrt();
    // Arcs that lean apart have their true minimum elsewhere.
    let leaning = frames.iter().map(|frame| cross(frame.1, away).abs() / width).fold(0.0, f64::max);
    let feature = |k: usize| {
        let period = members[k].curve.period();
        Feature::new(parameters[k] / period, (half_length / (frames[k].0 * period)).clamp(1e-13, 1.0))
    };
    let is_minimum = opening > 0.0
        && leaning <= 0.2 * opening * half_length + (members[0].rounding + members[1].rounding) / width;
    Ok(is_minimum.then(|| Gap { curves, at, width, features: [feature(0), feature(1)] }))
}
