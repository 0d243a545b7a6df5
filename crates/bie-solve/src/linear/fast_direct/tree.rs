//! A binary tree of the unknowns, by their places.

use std::ops::Range;

use curves::box_tree::Rect;
use layer_potentials::coupled::Coupled;
use point_kernels::Scalar;

/// A box with more unknowns is split.
const LEAF: usize = 48;

#[derive(Debug)]
pub(super) struct Cell {
    pub rect: Rect,
    /// Its part of the tree's order.
    pub range: Range<usize>,
    /// The first of two.
    pub children: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Tree {
    /// Level by level, from the root.
    pub cells: Vec<Cell>,
    pub levels: Vec<Range<usize>>,
    /// The unknowns, ascending within each leaf.
    pub order: Vec<usize>,
}

impl Tree {
    /// Boxes are halved by size, not by count, so that those of one level have few neighbours.
    pub fn new<T: Scalar>(coupled: &Coupled<T>) -> Self {
        let mut items: Vec<_> = (0..coupled.size()).map(|index| (coupled.position(index), index)).collect();
        let cell = |items: &[([f64; 2], usize)], range: Range<usize>| Cell {
            rect: Rect::around(items[range.clone()].iter().map(|item| item.0)),
            range,
            children: None,
        };
        let (mut cells, mut levels, mut first) = (vec![cell(&items, 0..items.len())], Vec::new(), 0);
        while first < cells.len() {
            let level = first..cells.len();
            for index in level.clone() {
                let (rect, range) = (cells[index].rect, cells[index].range.clone());
                let (axis, mut middle) = (rect.longer_axis(), range.start);
                if range.len() > LEAF {
                    for at in range.clone() {
                        if items[at].0[axis] < rect.centre()[axis] {
                            items.swap(at, middle);
                            middle += 1;
                        }
                    }
                }
                if middle == range.start {
                    items[range].sort_unstable_by_key(|item| item.1);
                } else {
                    cells[index].children = Some(cells.len());
                    cells.extend([cell(&items, range.start..middle), cell(&items, middle..range.end)]);
                }
            }
            first = level.end;
            levels.push(level);
        }
        Self { cells, levels, order: items.into_iter().map(|item| item.1).collect() }
    }

    /// Visits the boxes near a point that are leaves or have an index from `first` on.
    pub fn frontier(&self, first: usize, centre: [f64; 2], radius: f64, mut visit: impl FnMut(usize)) {
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            let cell = &self.cells[index];
            if cell.rect.distance_squared(centre) <= radius * radius {
                match cell.children.filter(|_| index < first) {
                    Some(child) => pending.extend([child, child + 1]),
                    None => visit(index),
                }
            }
        }
    }
}
