//! What goes wrong, with its exit status.

use std::fmt::Display;
use std::path::Path;

#[derive(Debug)]
pub struct Failure {
    pub status: u8,
    pub message: String,
}

impl Failure {
    pub fn input(message: String) -> Self {
        Self { status: 2, message }
    }

    pub fn other(message: String) -> Self {
        Self { status: 1, message }
    }

    /// Bad input in a file, and on a line if one is known.
    pub fn in_file(path: &Path, line: Option<usize>, message: impl Display) -> Self {
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        Self::input(format!("{}{line}: {message}", path.display()))
    }
}

/// The start of some text, in backquotes and without control characters.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The closest of some names if one is close, and else all of them.
pub fn suggestion<'a>(found: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let (found, names): (String, Vec<_>) =
        (found.chars().take(60).flat_map(char::to_lowercase).collect(), names.into_iter().collect());
    let distance = |name: &str| strsim::damerau_levenshtein(&found, name);
    match names.iter().min_by_key(|name| distance(name)) {
        Some(name) if distance(name) <= name.len() / 3 || (found.len() > 2 && name.starts_with(&found)) => {
            format!("did you mean `{name}`?")
        }
        _ => format!("use one of {}", names.join(", ")),
    }
}
