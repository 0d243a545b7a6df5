//! An adaptive quadtree in which only cells of one size interact.
//!
//! Two neighbours with much work between them are both split; any other two are summed directly. Sizes are
//! powers of two and centres are dyadic, so that the shifts between centres are exact.

use std::ops::Range;

use point_kernels::Points;
use rayon::prelude::*;

const MAX_DEPTH: usize = 100;
/// Splitting two neighbours pays when their sum costs this many translations. Times are flat from 7 to 28.
const SPLIT_COST: f64 = 14.0;
/// A cell with an expansion and more points is split, to share its work between threads.
const MAX_LEAF: usize = 4096;

/// What a cell's size means to the kernel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Costs {
    /// One translation, in pairs of points. Zero if cells that are apart have no effect on each other.
    pub translation: f64,
    /// Whether points can be expanded directly.
    pub may_be_leaf: bool,
    pub may_split: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Cell {
    pub centre: [f64; 2],
    pub sources: Range<usize>,
    pub targets: Range<usize>,
    /// Its runs in [`Level::near`].
    pub near: Range<usize>,
    pub children: Range<usize>,
    /// Whether it has a multipole expansion.
    pub sends: bool,
    /// Whether it has a local expansion.
    pub receives: bool,
    parent: usize,
}

/// A translation between cells. The offset is the new centre minus the old, in sides of the cells, or in
/// half sides of the child.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    pub to: u32,
    pub from: u32,
    pub offset: [i8; 2],
}

/// The links that end at this level are sorted by that end.
#[derive(Debug, Default)]
pub(crate) struct Level {
    pub size: f64,
    pub cells: Vec<Cell>,
    /// Runs of sources to sum directly.
    pub near: Vec<Range<usize>>,
    pub from_children: Vec<Link>,
    pub across: Vec<Link>,
    pub from_parent: Vec<Link>,
}

#[derive(Debug)]
pub(crate) struct Tree {
    pub levels: Vec<Level>,
    /// The caller's index of each sorted source.
    pub source_order: Vec<u32>,
    /// The same for targets, unless they are the sources.
    pub target_order: Option<Vec<u32>>,
}

type Item = ([f64; 2], u32);

/// The middle and the longer side of a rectangle round all the points.
pub(crate) fn extent(sets: [&Points; 2]) -> ([f64; 2], f64) {
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for row in sets.into_iter().flat_map(|points| (0..points.len()).map(|j| points.row(j))) {
        (low, high) = ([0, 1].map(|k| low[k].min(row[k])), [0, 1].map(|k| high[k].max(row[k])));
    }
    ([0, 1].map(|k| 0.5 * (low[k] + high[k])), (high[0] - low[0]).max(high[1] - low[1]).max(0.0))
}

/// Disjoint mutable parts of `values`, for ascending ranges.
pub(crate) fn parts<T>(mut values: &mut [T], ranges: impl Iterator<Item = Range<usize>>) -> Vec<&mut [T]> {
    let mut done = 0;
    let cut = |range: Range<usize>| {
        let (part, rest) = std::mem::take(&mut values)[range.start - done..].split_at_mut(range.len());
        (values, done) = (rest, range.end);
        part
    };
    ranges.map(cut).collect()
}

impl Tree {
    pub fn new(sources: &Points, targets: Option<&Points>, mut costs: impl FnMut(f64) -> Costs) -> Self {
        let items =
            |points: &Points| (0..points.len()).map(|j| (points.site(j).position, j as u32)).collect();
        let (mut source_items, mut target_items): (Vec<Item>, Option<Vec<Item>>) =
            (items(sources), targets.map(items));
        let targets = targets.unwrap_or(sources);
        let (middle, side) = extent([sources, targets]);
        let size = (1.07 * side).max(1e-90).log2().ceil().exp2();
        let root = Cell {
            centre: middle.map(|x| (x * 16.0 / size).round() * size / 16.0),
            sources: 0..sources.len(),
            targets: 0..targets.len(),
            near: 0..0,
            children: 0..0,
            sends: false,
            receives: false,
            parent: 0,
        };
        let mut levels = vec![Level { size, cells: vec![root], ..Level::default() }];
        // For each cell, the source cells that its parent left to it.
        let (mut left_over, mut here) = (vec![vec![0..1]], costs(size));
        loop {
            let depth = levels.len() - 1;
            let level = &mut levels[depth];
            let mut below = costs(0.5 * level.size);
            below.may_split &= depth < MAX_DEPTH;
            let coincide = |cell: &Cell| {
                let (from, to) =
                    (&source_items[cell.sources.clone()], target_items.as_ref().unwrap_or(&source_items));
                let first = sources.row(from[0].1 as usize);
                let all = |items: &[Item], points: &Points| {
                    items.iter().all(|item| points.row(item.1 as usize)[..4] == first[..4])
                };
                all(from, sources) && all(&to[cell.targets.clone()], targets)
            };
            let (heavy, split) = level.classify(&left_over, [here, below], coincide);
            let next = level.subdivide(&split, &mut source_items, target_items.as_deref_mut());
            if next.cells.is_empty() {
                break;
            }
            let children = |others: &Vec<usize>| {
                others.iter().map(|&other| level.cells[other].children.clone()).collect()
            };
            left_over = heavy.iter().map(children).collect();
            levels.push(next);
            here = below;
        }
        let order = |items: Vec<Item>| items.iter().map(|item| item.1).collect();
        Self { levels, source_order: order(source_items), target_order: target_items.map(order) }
    }
}

impl Level {
    /// Settles each pair of cells, or leaves it to their children. Returns those pairs, and the cells to split.
    fn classify(
        &mut self,
        left_over: &[Vec<Range<usize>>],
        [here, below]: [Costs; 2],
        coincide: impl Fn(&Cell) -> bool,
    ) -> (Vec<Vec<usize>>, Vec<bool>) {
        let (mut heavy, mut split) = (vec![Vec::new(); self.cells.len()], vec![false; self.cells.len()]);
        let (size, per_size) = (self.size, 1.0 / self.size);
        let is_divisible = |cell: &Cell| {
            below.may_split && size > 64.0 * f64::EPSILON * cell.centre[0].abs().max(cell.centre[1].abs())
        };
        for to in 0..self.cells.len() {
            let first_run = self.near.len();
            for from in left_over[self.cells[to].parent].iter().cloned().flatten() {
                let (target, source) = (&self.cells[to], &self.cells[from]);
                let pairs = target.targets.len() as f64 * source.sources.len() as f64;
                let offset = [0, 1].map(|k| ((target.centre[k] - source.centre[k]) * per_size) as i8);
                let is_apart = offset[0].abs().max(offset[1].abs()) > 1;
                let is_heavy = pairs > SPLIT_COST * below.translation.max(40.0);
                if pairs == 0.0
                    || (is_apart && here.translation == 0.0)
                    || (to == from && is_heavy && coincide(target))
                {
                    continue;
                } else if is_apart && pairs > here.translation {
                    self.across.push(Link { to: to as u32, from: from as u32, offset });
                    (self.cells[to].receives, self.cells[from].sends) = (true, true);
                } else if !is_apart && is_heavy && is_divisible(target) && is_divisible(source) {
                    heavy[to].push(from);
                    (split[to], split[from]) = (true, true);
                } else if let Some(run) =
                    self.near[first_run..].last_mut().filter(|run| run.end == source.sources.start)
                {
                    run.end = source.sources.end;
                } else {
                    self.near.push(source.sources.clone());
                }
            }
            self.cells[to].near = first_run..self.near.len();
        }
        for (cell, split) in self.cells.iter().zip(&mut split) {
            let is_crowded = cell.sources.len().max(cell.targets.len()) > MAX_LEAF && is_divisible(cell);
            *split |= (cell.sends || cell.receives) && (is_crowded || !here.may_be_leaf);
        }
        (heavy, split)
    }

    fn subdivide(&mut self, split: &[bool], sources: &mut [Item], targets: Option<&mut [Item]>) -> Level {
        let parents: Vec<usize> = (0..split.len()).filter(|&index| split[index]).collect();
        let sort = |items: &mut [Item], range: fn(&Cell) -> Range<usize>| -> Vec<[usize; 5]> {
            let parts = parts(items, parents.iter().map(|&index| range(&self.cells[index])));
            let cuts = |(items, &index): (&mut [Item], &usize)| {
                let cell = &self.cells[index];
                quadrants(items, cell.centre).map(|cut| cut + range(cell).start)
            };
            parts.into_par_iter().zip(&parents).map(cuts).collect()
        };
        let source_cuts = sort(sources, |cell| cell.sources.clone());
        let target_cuts =
            targets.map_or_else(|| source_cuts.clone(), |items| sort(items, |cell| cell.targets.clone()));
        let mut next = Level { size: 0.5 * self.size, ..Level::default() };
        for ((&parent, sources), targets) in parents.iter().zip(source_cuts).zip(target_cuts) {
            let (cell, first) = (&mut self.cells[parent], next.cells.len());
            for (k, offset) in [[-1, -1], [-1, 1], [1, -1], [1, 1i8]].into_iter().enumerate() {
                let (sources, targets) = (sources[k]..sources[k + 1], targets[k]..targets[k + 1]);
                let (sends, receives) =
                    (cell.sends && !sources.is_empty(), cell.receives && !targets.is_empty());
                let (child, above) = (next.cells.len() as u32, parent as u32);
                self.from_children.extend(sends.then_some(Link {
                    to: above,
                    from: child,
                    offset: offset.map(|x| -x),
                }));
                next.from_parent.extend(receives.then_some(Link { to: child, from: above, offset }));
                if !(sources.is_empty() && targets.is_empty()) {
                    let centre = [0, 1].map(|k| cell.centre[k] + 0.5 * next.size * f64::from(offset[k]));
                    next.cells.push(Cell {
                        centre,
                        sources,
                        targets,
                        near: 0..0,
                        children: 0..0,
                        sends,
                        receives,
                        parent,
                    });
                }
            }
            cell.children = first..next.cells.len();
        }
        next
    }
}

/// Sorts into the four quadrants, and returns their bounds.
fn quadrants(items: &mut [Item], centre: [f64; 2]) -> [usize; 5] {
    let partition = |items: &mut [Item], axis: usize| {
        // Points along a curve come in long runs, which often are in place already.
        let is_below = |item: &Item| item.0[axis] < centre[axis];
        let first = items.iter().take_while(|item| is_below(item)).count();
        let mut below = first;
        for j in first..items.iter().rposition(is_below).map_or(0, |last| last + 1) {
            let is_below = is_below(&items[j]);
            items.swap(below, j);
            below += usize::from(is_below);
        }
        below
    };
    let middle = partition(items, 0);
    [0, partition(&mut items[..middle], 1), middle, middle + partition(&mut items[middle..], 1), items.len()]
}
