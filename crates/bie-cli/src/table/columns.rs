//! Which columns are x and y.

use std::borrow::Cow;

use super::Fault;
use super::cells::{Row, Separator, looks_numeric, number};
use crate::failure::quoted;

const UNITS: [&str; 14] = ["m", "mm", "cm", "km", "um", "µm", "μm", "nm", "in", "inch", "ft", "px", "c", "-"];
const FILLERS: [&str; 9] =
    ["coord", "coords", "coordinate", "pos", "position", "point", "value", "values", "axis"];
const POLAR: [&str; 8] = ["r", "radius", "rho", "theta", "phi", "angle", "t", "s"];
const NORTH: [&str; 4] = ["lat", "latitude", "north", "northing"];

fn words(name: &str) -> Vec<String> {
    let bare = name.split(['(', '[']).next().unwrap_or(name).to_lowercase();
    bare.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Whether a name such as `X`, `x (mm)` or `pos_x` means this axis.
fn names(name: &str, axis: &str) -> bool {
    let mut words = words(name);
    words.retain(|word| !UNITS.contains(&&**word) && !FILLERS.contains(&&**word));
    matches!(&words[..], [word] if word == axis || [word.strip_prefix(axis), word.strip_suffix(axis)].iter().flatten().any(|rest| FILLERS.contains(rest)))
}

pub fn names_both(cells: &[Cow<'_, str>]) -> bool {
    ["x", "y"].iter().all(|axis| cells.iter().any(|cell| !looks_numeric(cell) && names(cell, axis)))
}

/// Polar coordinates, a parameter, or north before east.
pub fn are_not_cartesian(names: &[impl AsRef<str>]) -> bool {
    let has = |name: &str, list: &[&str]| words(name).first().is_some_and(|word| list.contains(&&**word));
    names.iter().any(|name| has(name.as_ref(), &POLAR))
        || names.first().is_some_and(|name| has(name.as_ref(), &NORTH))
}

pub fn is_units(row: &Row<'_>) -> bool {
    row.cells.iter().all(|cell| cell.is_empty() || UNITS.contains(&cell.trim_matches(['(', ')', '[', ']'])))
}

/// A line of names above the numbers, one for each column, that does not name both axes.
pub fn other_header<'r, 'a>(above: &'r [Row<'a>], rows: &[Row<'_>]) -> Option<&'r Row<'a>> {
    let is_names =
        |row: &&Row<'_>| !row.cells.iter().any(|cell| looks_numeric(cell)) || row.cells == ["", "0", "1"];
    above
        .last()
        .filter(|row| rows.first().is_some_and(|first| first.cells.len() == row.cells.len()))
        .filter(is_names)
}

/// Whether a column counts the rows.
fn is_index(rows: &[Vec<&str>], column: usize) -> bool {
    let index = |row: &Vec<&str>| row.get(column).and_then(|cell| cell.parse::<usize>().ok());
    index(&rows[0]).is_some_and(|first| {
        first <= 1 && (first..).zip(rows).all(|(expected, row)| index(row) == Some(expected))
    })
}

pub fn points(
    header: Option<&Row<'_>>,
    rows: &[Row<'_>],
    notes: &mut Vec<String>,
) -> Result<Vec<[f64; 2]>, Fault> {
    let Some(first) = rows.first() else { return Ok(Vec::new()) };
    // Without names, tabs that only align columns count as one.
    let is_aligned = header.is_none() && first.separator == Separator::Tab;
    let cells: Vec<Vec<&str>> = rows
        .iter()
        .map(|row| {
            row.cells.iter().map(|cell| &**cell).filter(|cell| !is_aligned || !cell.is_empty()).collect()
        })
        .collect();
    let (columns, width) = match header.filter(|header| names_both(&header.cells)) {
        Some(header) => by_name(header, &cells)?,
        None => (by_place(header, first, &cells, notes)?, cells[0].len()),
    };
    let mut marks = [None; 2];
    let point = |(row, cells): (&Row<'_>, &Vec<&str>)| {
        let fault = |cause: String| (Some(row.line), cause);
        // A short row only lacks its last cells, unless spaces hide which are missing.
        if cells.len() > width
            || (cells.len() < width && (header.is_none() || row.separator == Separator::Spaces))
        {
            let hint = if row.separator == Separator::Comma && cells.len() > width {
                " (decimal commas need quotes, or semicolons between columns)"
            } else {
                ""
            };
            return Err(fault(format!(
                "{} has {} cells where {width} are expected{hint}: correct the row",
                quoted(row.text),
                cells.len()
            )));
        }
        let mut coordinate = |column: usize, axis: &str| {
            let cell = cells
                .get(column)
                .filter(|cell| !cell.is_empty())
                .ok_or_else(|| fault(format!("{axis} is missing: fill it in, or remove the row")))?;
            let value = number(cell).ok_or_else(|| {
                fault(format!("{axis} is {}, which is not a finite number: correct it", quoted(cell)))
            })?;
            marks = [0, 1].map(|k| marks[k].or(cell.contains(['.', ','][k]).then_some(row.line)));
            match marks {
                [Some(point), Some(comma)] => Err(fault(format!(
                    "line {point} has a decimal point and line {comma} a comma in a number: use one decimal mark, and none for thousands"
                ))),
                _ => Ok(value),
            }
        };
        Ok([coordinate(columns[0], "x")?, coordinate(columns[1], "y")?])
    };
    let points = rows.iter().zip(&cells).map(point).collect::<Result<_, _>>()?;
    let numbers = || cells.iter().flat_map(|row| columns.map(|column| row[column]));
    let is_grouped = |cell: &str| {
        cell.split_once(',')
            .is_none_or(|(whole, rest)| rest.len() == 3 && !whole.trim_start_matches('-').starts_with('0'))
    };
    if let (Some(line), true) = (marks[1], numbers().all(is_grouped)) {
        notes.push(format!("commas, as on line {line}, were read as decimal marks and not as thousands"));
    }
    Ok(points)
}

fn by_name(header: &Row<'_>, rows: &[Vec<&str>]) -> Result<([usize; 2], usize), Fault> {
    // R and printed data frames leave out the name of their index.
    let shift = usize::from(rows.iter().all(|row| row.len() == header.cells.len() + 1) && is_index(rows, 0));
    let column = |axis: &str| {
        let matching = |exact: bool| -> Vec<_> {
            let is_match =
                |name: &str| if exact { name.eq_ignore_ascii_case(axis) } else { names(name, axis) };
            (0..header.cells.len()).filter(|&k| is_match(&header.cells[k])).collect()
        };
        match (&matching(true)[..], &matching(false)[..]) {
            (&[column], _) | (_, &[column]) => Ok(column + shift),
            _ => Err((
                Some(header.line),
                format!("several columns could be {axis}: name just one of them `{axis}`"),
            )),
        }
    };
    Ok(([column("x")?, column("y")?], header.cells.len() + shift))
}

fn by_place(
    header: Option<&Row<'_>>,
    first: &Row<'_>,
    rows: &[Vec<&str>],
    notes: &mut Vec<String>,
) -> Result<[usize; 2], Fault> {
    let filled: Vec<_> = (0..rows[0].len())
        .filter(|&k| rows.iter().any(|row| row.get(k).is_some_and(|cell| !cell.is_empty())))
        .collect();
    let is_zero =
        |column: usize| rows.iter().all(|row| row.get(column).and_then(|cell| number(cell)) == Some(0.0));
    // Whole numbers alone, between commas, may be the halves of decimal numbers.
    let may_be_halves = header.is_none()
        && first.separator == Separator::Comma
        && rows.iter().flatten().all(|cell| !cell.contains('.'));
    let is_unnamed = |column: usize| header.is_some_and(|header| header.cells[column].is_empty());
    let mut columns = match filled[..] {
        [x, y] if !is_unnamed(x) => [x, y],
        [index, x, y]
            if is_unnamed(index)
                || (is_index(rows, index) && !is_zero(y) && !(may_be_halves && rows.len() < 3)) =>
        {
            [x, y]
        }
        [x, y, z] if is_zero(z) && !is_index(rows, x) && !may_be_halves => [x, y],
        _ => {
            let hint = if may_be_halves {
                " (decimal commas need quotes, or semicolons between columns)"
            } else {
                ""
            };
            return Err((
                Some(first.line),
                format!(
                    "it is ambiguous which of {} columns are x and y{hint}: give one point a row, under a header that names `x` and `y`",
                    filled.len()
                ),
            ));
        }
    };
    // An index beside two more columns is common, but so is x = 0, 1, 2, … in a short list.
    if header.is_none() && columns[0] > filled[0] && rows.len() < 8 {
        notes.push("the first column was read as an index, and the next two as x and y".into());
    }
    let Some(header) = header.filter(|header| header.cells != ["", "0", "1"]) else { return Ok(columns) };
    let [left, right] = columns.map(|column| &*header.cells[column]);
    if are_not_cartesian(&[left, right]) {
        return Err((
            Some(header.line),
            format!(
                "the columns {} and {} do not look like x and y: convert them, and name them `x` and `y`",
                quoted(left),
                quoted(right)
            ),
        ));
    }
    let starts = |name: &str, letter: char| words(name).first().is_some_and(|word| word.starts_with(letter));
    if (names(right, "x") || starts(right, 'x')) && !starts(left, 'x') {
        columns.reverse();
    }
    // Two words between spaces are as likely a title.
    if header.separator != Separator::Spaces || columns[0] > columns[1] {
        let [x, y] = columns.map(|column| quoted(&header.cells[column]));
        notes.push(format!("the columns {x} and {y} were read as x and y"));
    }
    Ok(columns)
}
