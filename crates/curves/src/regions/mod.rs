//! Queries against a set of true curves.

mod gaps;

use std::fmt;
use std::sync::Arc;

pub use gaps::Gap;

use crate::box_tree::{BoxTree, Rect};
use crate::error::require_finite;
use crate::plane::{Point, dot, length, pair, point, project_on_segment};
use crate::trace::{Piece, trace};
use crate::{Curve, Error, Feature};

/// Curves that neither cross nor touch, with a spatial index.
pub struct Regions {
    members: Vec<Member>,
    /// Each piece with its curve, in order along the curves.
    pieces: Vec<(usize, Piece)>,
    piece_index: BoxTree,
    curve_index: BoxTree,
    gaps: Vec<Gap>,
}

impl fmt::Debug for Regions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Regions").field("curves", &self.members.len()).finish_non_exhaustive()
    }
}

struct Member {
    curve: Arc<dyn Curve>,
    origin: Point,
    orientation: f64,
    bounds: Rect,
    /// The rounding error of a point on the curve.
    rounding: f64,
    pieces: std::ops::Range<usize>,
    parent: Option<usize>,
    depth: usize,
}

/// Where a point is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The innermost curve that encloses the point. A curve that the point is on does not count.
    pub inside: Option<usize>,
    /// The curve that the point is on, to within rounding.
    pub on: Option<usize>,
}

/// The nearest boundary point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The index of its curve.
    pub curve: usize,
    /// The curve's parameter there.
    pub parameter: f64,
    /// The point.
    pub point: [f64; 2],
    /// The outward normal there.
    pub normal: [f64; 2],
    /// The distance to it.
    pub distance: f64,
    /// Whether the query point is outside that curve.
    pub is_outside: bool,
}

impl Regions {
    /// Checks each curve, and that none crosses or touches itself or another.
    pub fn new(curves: impl IntoIterator<Item = Arc<dyn Curve>>) -> Result<Self, Error> {
        let (mut members, mut pieces, mut rects) = (Vec::new(), Vec::new(), Vec::new());
        for (index, curve) in curves.into_iter().enumerate() {
            let traced =
                trace(&*curve).map_err(|cause| Error::InCurve { curve: index, cause: Box::new(cause) })?;
            let (origin, first) = (point(curve.origin()), pieces.len());
            let rounding = f64::EPSILON * (16.0 * traced.reach + length(origin));
            for piece in traced.pieces {
                rects.push(
                    Rect::around(piece.ends.map(|end| pair(origin + end)))
                        .grown(piece.bulge + 2.0 * rounding),
                );
                pieces.push((index, piece));
            }
            let bounds = rects[first..].iter().fold(Rect::EMPTY, |all, rect| all.union(*rect));
            let (orientation, pieces) = (traced.orientation, first..pieces.len());
            members.push(Member {
                curve,
                origin,
                orientation,
                bounds,
                rounding,
                pieces,
                parent: None,
                depth: 0,
            });
        }
        crate::error::require(!members.is_empty(), "the number of curves", 0.0, "at least one")?;
        let curve_index = BoxTree::new(members.iter().map(|member| member.bounds));
        let mut regions =
            Self { members, pieces, piece_index: BoxTree::new(rects), curve_index, gaps: Vec::new() };
        regions.gaps = gaps::find(&regions)?;
        regions.nest();
        Ok(regions)
    }

    fn nest(&mut self) {
        let enclosing = |(index, member): (usize, &Member)| {
            let (x, mut found) = (member.curve.point(0.0), Vec::new());
            self.curve_index.meeting(Rect::around([x]), |other| {
                found.extend((other != index && self.encloses(other, x) == Some(true)).then_some(other));
            });
            found
        };
        let enclosing: Vec<Vec<usize>> = self.members.iter().enumerate().map(enclosing).collect();
        for (member, around) in self.members.iter_mut().zip(&enclosing) {
            member.depth = around.len();
            member.parent = around.iter().copied().max_by_key(|&other| enclosing[other].len());
        }
    }

    /// The innermost curve that encloses curve `curve`; `None` too if there is no such curve.
    pub fn parent(&self, curve: usize) -> Option<usize> {
        self.members.get(curve)?.parent
    }

    /// The lower left and upper right corners of a rectangle round all the curves.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let all = self.members.iter().fold(Rect::EMPTY, |all, member| all.union(member.bounds));
        [all.low, all.high]
    }

    /// The places where a curve comes close to another, or to itself.
    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    /// The sharp bends of curve `curve`, for a [`Grading`](crate::Grading). None if there is no such curve.
    pub fn bends(&self, curve: usize) -> Vec<Feature> {
        let Some(member) = self.members.get(curve) else { return Vec::new() };
        let period = member.curve.period();
        // The velocity vanishes at about the complex parameter t − z′/z″.
        let estimate = |(_, piece): &(usize, Piece)| {
            let [_, velocity, acceleration] = member.curve.jet(piece.span[0]).points();
            (piece.span[0], velocity / acceleration)
        };
        let estimates: Vec<_> = self.pieces[member.pieces.clone()].iter().map(estimate).collect();
        let (n, size) = (estimates.len(), |j: usize| length(estimates[j % estimates.len()].1));
        let sharpest =
            (n..2 * n).filter(|&j| size(j) < size(j - 1) && size(j) <= size(j + 1) && size(j) < period / 8.0);
        sharpest
            .map(|j| Feature::new((estimates[j - n].0 - estimates[j - n].1.re) / period, size(j) / period))
            .collect()
    }

    /// Which region a point is in.
    pub fn locate(&self, point: [f64; 2]) -> Result<Location, Error> {
        require_finite(&[point])?;
        let (mut inside, mut on) = (None::<usize>, None);
        self.curve_index.meeting(Rect::around([point]), |curve| match self.encloses(curve, point) {
            None => on = Some(curve),
            Some(true)
                if inside.is_none_or(|other| self.members[other].depth < self.members[curve].depth) =>
            {
                inside = Some(curve)
            }
            Some(_) => {}
        });
        Ok(Location { inside, on })
    }

    /// The nearest point on any curve.
    pub fn nearest(&self, point: [f64; 2]) -> Result<Nearest, Error> {
        require_finite(&[point])?;
        Ok(self.nearest_among(point, |_| true))
    }

    /// The nearest point on curve `curve`.
    pub fn nearest_on(&self, curve: usize, point: [f64; 2]) -> Result<Nearest, Error> {
        require_finite(&[point])?;
        crate::error::require(
            curve < self.members.len(),
            "the curve",
            curve as f64,
            "an index into the curves",
        )?;
        Ok(self.nearest_among(point, |other| other == curve))
    }

    fn nearest_among(&self, x: [f64; 2], wanted: impl Fn(usize) -> bool) -> Nearest {
        let mut best = (f64::INFINITY, 0, 0.0, Point::ZERO);
        self.piece_index.nearest(x, |index| {
            let (curve, piece) = &self.pieces[index];
            let local = point(x) - self.members[*curve].origin;
            if wanted(*curve) && project_on_segment(local, piece.ends).1 - piece.bulge < best.0 {
                let (t, away) = piece.nearest(&*self.members[*curve].curve, local);
                if length(away) < best.0 {
                    best = (length(away), *curve, t, away);
                }
            }
            best.0
        });
        let (distance, curve, parameter, away) = best;
        let member = &self.members[curve];
        let jet = member.curve.jet(parameter);
        let (normal, point) = (jet.frame(member.orientation).1, pair(member.origin + point(jet.position)));
        Nearest {
            curve,
            parameter,
            point,
            normal: pair(normal),
            distance,
            is_outside: dot(away, normal) > 0.0,
        }
    }

    /// `None` on the curve. Counts the chords that a ray crosses, unless the point is within an arc's bulge.
    fn encloses(&self, curve: usize, x: [f64; 2]) -> Option<bool> {
        let member = &self.members[curve];
        let local = point(x) - member.origin;
        let (mut is_inside, mut is_close) = (false, false);
        self.piece_index.meeting(Rect { low: x, high: [member.bounds.high[0], x[1]] }, |index| {
            if !member.pieces.contains(&index) {
                return;
            }
            // The last chord ends exactly where the first starts, so that no ray slips between them.
            let (piece, next) = (
                &self.pieces[index].1,
                if index + 1 == member.pieces.end { member.pieces.start } else { index + 1 },
            );
            let (a, b) = (piece.ends[0] - local, self.pieces[next].1.ends[0] - local);
            is_inside ^= (a.im > 0.0) != (b.im > 0.0) && (crate::plane::cross(a, b) > 0.0) == (b.im > a.im);
            is_close |= project_on_segment(local, piece.ends).1 <= piece.bulge + 2.0 * member.rounding;
        });
        if !is_close {
            return Some(is_inside);
        }
        let nearest = self.nearest_among(x, |other| other == curve);
        let off_curve =
            dot(local - point(member.curve.jet(nearest.parameter).position), point(nearest.normal));
        (off_curve.abs() > member.rounding).then_some(!nearest.is_outside)
    }
}
