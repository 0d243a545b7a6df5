//! Lists of points, from files as people save them.

mod cells;
mod columns;
mod npy;

use std::path::Path;

use cells::{Row, Separator};

use crate::failure::{Failure, quoted};
use crate::text;

const MAX_MEGABYTES: u64 = 256;
pub const MAX_POINTS: usize = 2_000_000;

/// A line, if one is to blame, and the cause.
type Fault = (Option<usize>, String);

#[derive(Debug, Default, PartialEq)]
pub struct Table {
    pub points: Vec<[f64; 2]>,
    /// What was assumed about the file.
    pub notes: Vec<String>,
}

pub fn read(path: &Path) -> Result<Table, Failure> {
    let table =
        text::read(path, MAX_MEGABYTES).map_err(|cause| (None, cause)).and_then(|bytes| parse(&bytes));
    let mut table = table.map_err(|(line, cause)| Failure::in_file(path, line, cause))?;
    table.notes.iter_mut().for_each(|note| *note = format!("{}: {note}", path.display()));
    Ok(table)
}

fn too_many() -> String {
    format!("there are more points than the limit of {MAX_POINTS}: use fewer")
}

fn parse(bytes: &[u8]) -> Result<Table, Fault> {
    if bytes.starts_with(npy::MAGIC) {
        return Ok(Table { points: npy::parse(bytes).map_err(|cause| (None, cause))?, notes: Vec::new() });
    }
    let text = text::decode(bytes).map_err(|cause| (None, cause))?;
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line));
    let content = lines.clone().filter(|(_, line)| cells::comment(line).is_none());
    if content.clone().nth(MAX_POINTS + 1000).is_some() {
        return Err((None, too_many()));
    }
    let separator = Separator::detect(content.clone().map(|(_, line)| line));
    let rows = content.map(|(line, text)| Row::new(line, text, separator)).collect::<Result<Vec<_>, _>>()?;
    let mut table = Table::default();
    let first_data = rows.iter().position(Row::is_numbers).unwrap_or(rows.len());
    let named = rows[..first_data].iter().rposition(|row| columns::names_both(&row.cells));
    let (above, mut rows) = rows.split_at(named.map_or(first_data, |header| header + 1));

    // NumPy writes its header as a comment.
    let comments = lines.take_while(|(line, _)| rows.first().is_some_and(|row| *line < row.line));
    let mut commented = comments.filter_map(|(line, text)| {
        let splits = [separator, Separator::Comma, Separator::Spaces]
            .map(|separator| Row::new(line, cells::comment(text)?, separator).ok());
        splits.into_iter().flatten().find(|row| {
            (columns::names_both(&row.cells) || columns::are_not_cartesian(&row.cells))
                && row.cells.len() == rows[0].cells.len()
        })
    });
    let commented = commented.next().into_iter().chain(commented).last();
    let header = named
        .map(|index| &above[index])
        .or(commented.as_ref())
        .or_else(|| columns::other_header(above, rows));
    for row in
        above.iter().filter(|row| named.is_none() && header.is_none_or(|header| header.line != row.line))
    {
        table.notes.extend(check_title(row, rows)?);
    }
    if header.is_some() && rows.first().is_some_and(columns::is_units) {
        rows = &rows[1..];
    }
    if header.is_none()
        && rows.len() > 1
        && rows[0].cells == ["0", "1"]
        && rows[1..].iter().all(|row| row.text.contains('.'))
    {
        table
            .notes
            .push(format!("line {} was read as the point (0, 1): remove it if it is a header", rows[0].line));
    }
    if rows.is_empty() && named.is_none() && !above.is_empty() {
        return Err((
            Some(above[0].line),
            "no row holds just numbers: give x and y in two columns, or name them `x` and `y` in a header"
                .into(),
        ));
    }
    table.points = columns::points(header, rows, &mut table.notes)?;
    if table.points.len() > MAX_POINTS { Err((None, too_many())) } else { Ok(table) }
}

/// A line above the numbers must not be a damaged row of them.
fn check_title(row: &Row<'_>, rows: &[Row<'_>]) -> Result<Option<String>, Fault> {
    let numbers: Vec<_> = row.cells.iter().filter(|cell| cells::looks_numeric(cell)).collect();
    let is_count = row.cells.len() == 1 && row.cells[0].parse() == Ok(rows.len());
    if numbers.is_empty() || rows.is_empty() || is_count {
        return Ok(None);
    }
    let starts_as_point = row.cells.iter().take(2).all(|cell| cells::looks_numeric(cell));
    let has_shape = row.cells.len() == rows[0].cells.len() || starts_as_point;
    if has_shape
        && (cells::looks_numeric(&row.cells[0]) || numbers.iter().any(|cell| cell.contains(['.', ','])))
    {
        let text = quoted(row.text);
        return Err((
            Some(row.line),
            format!(
                "{text} is neither a row of numbers nor clearly a title: correct it, or start it with `#`"
            ),
        ));
    }
    Ok(has_shape.then(|| format!("line {} was read as a title: {}", row.line, quoted(row.text))))
}

#[cfg(test)]
mod tests;
