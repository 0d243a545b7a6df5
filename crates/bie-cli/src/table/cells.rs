//! Lines as cells, and cells as numbers.

use std::borrow::Cow;

use super::Fault;

const MAX_CELLS: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Separator {
    Tab,
    Semicolon,
    Spaces,
    Comma,
}

impl Separator {
    /// The one under which most lines hold two numbers. The comma comes last, since it may be a decimal mark.
    pub fn detect<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let sample: Vec<_> = lines.take(400).collect();
        let score = |separator: Self| {
            let is_good = |row: Row<'_>| {
                let is_cut = |cell: &Cow<'_, str>| {
                    separator == Self::Spaces && (cell.starts_with([',', ';']) || cell.ends_with([',', ';']))
                };
                (row.cells.iter().filter(|cell| number(cell).is_some()).count() >= 2
                    || super::columns::names_both(&row.cells))
                    && !row.cells.iter().any(is_cut)
            };
            sample.iter().filter(|line| Row::new(0, line, separator).is_ok_and(is_good)).count()
        };
        [Self::Comma, Self::Spaces, Self::Semicolon, Self::Tab]
            .into_iter()
            .max_by_key(|&separator| score(separator))
            .unwrap_or(Self::Comma)
    }

    fn matches(self, c: char) -> bool {
        match self {
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Spaces => c.is_whitespace(),
            Self::Comma => c == ',',
        }
    }
}

#[derive(Debug)]
pub struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
    /// Trimmed and unquoted, without empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
    pub separator: Separator,
}

impl<'a> Row<'a> {
    pub fn new(line: usize, text: &'a str, separator: Separator) -> Result<Self, Fault> {
        let (mut cells, mut start, mut quote): (Vec<Cow<'a, str>>, _, _) = (Vec::new(), 0, None);
        let mut push = |cell: &'a str| {
            let cell = cell.trim();
            let bare = ['"', '\'']
                .iter()
                .find_map(|&mark| cell.strip_prefix(mark)?.strip_suffix(mark))
                .unwrap_or(cell)
                .trim();
            match cells.last_mut() {
                // `x (mm)` is one name.
                Some(last) if separator == Separator::Spaces && cell.starts_with(['(', '[']) => {
                    *last = format!("{last} {cell}").into()
                }
                _ if separator == Separator::Spaces && cell.is_empty() => {}
                _ => cells.push(bare.into()),
            }
            cells.len() <= MAX_CELLS
        };
        let mut end = text.len();
        for (at, c) in text.char_indices() {
            if c == '"'
                && (quote.is_some()
                    || text[start..at].trim_start().chars().next().is_none_or(|first| first == '"'))
            {
                quote = if quote.is_some() { None } else { Some(at) };
            } else if quote.is_none()
                && "#%!".contains(c)
                && text[..at].ends_with([' ', '\t'])
                && text[..at].trim_end().ends_with(|c: char| c.is_ascii_digit())
            {
                end = at;
                break;
            } else if quote.is_none() && separator.matches(c) {
                if !push(&text[start..at]) {
                    return Err((
                        Some(line),
                        format!("the row has more than {MAX_CELLS} cells: give one point a row"),
                    ));
                }
                start = at + c.len_utf8();
            }
        }
        push(&text[start..end]);
        while cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        Ok(Self { line, text, cells, separator })
    }

    /// Whether it is two or more numbers and nothing else. The header `,0,1` that pandas writes is not.
    pub fn is_numbers(&self) -> bool {
        let filled = || self.cells.iter().filter(|cell| !cell.is_empty());
        filled().count() >= 2
            && filled().all(|cell| looks_numeric(cell) && number(cell).is_some())
            && self.cells != ["", "0", "1"]
    }
}

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start().trim_start_matches('"');
    let text = ["#", "%", "//", "!", "sep="].iter().find_map(|mark| line.strip_prefix(mark))?;
    // A spreadsheet's `#N/A` is a bad cell, and `#,x,y` a header.
    let (word, rest) = text.split_once([',', ';', '\t']).unwrap_or_default();
    let is_shout = word.len() > 1 && word.chars().all(|c| c.is_uppercase() || "/!?0¡¿#".contains(c));
    let is_cell = line.starts_with('#') && is_shout && (looks_numeric(rest) || rest.starts_with('#'));
    let is_header = line.starts_with('#') && text.starts_with([',', ';']);
    (!is_cell && !is_header).then_some(text)
}

/// A finite number, with a decimal point or comma and an `E` or `D` exponent.
pub fn number(cell: &str) -> Option<f64> {
    let spelled = |c| match c {
        ',' => '.',
        'd' | 'D' => 'e',
        '−' => '-',
        other => other,
    };
    let value = cell.parse().ok().or_else(|| {
        cell.chars().map(spelled).collect::<String>().parse().ok().filter(|_| !cell.ends_with(','))
    });
    value.filter(|value: &f64| value.is_finite())
}

/// Whether it was probably meant as a number.
pub fn looks_numeric(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '−', '.', ',']);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
        || ["nan", "inf", "#n/a"].iter().any(|word| unsigned.eq_ignore_ascii_case(word))
}
