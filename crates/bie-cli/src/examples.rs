//! The built-in problems. They are copies of `docs/examples`, since a package cannot reach outside itself; a test
//! keeps them equal.

use crate::failure::{Failure, quoted, suggestion};

macro_rules! problems {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../problems/", $name, ".toml")))),+] };
}

pub const EXAMPLES: [(&str, &str); 8] =
    problems!("starfish", "sound-hard", "lens", "cluster", "capacitor", "wing", "shear", "porous");
const OUTLINE: (&str, &str) = ("wing.csv", include_str!("../problems/wing.csv"));

/// One example, or the list of them.
pub fn text(name: Option<&str>) -> Result<String, Failure> {
    let all = || EXAMPLES.into_iter().chain([OUTLINE]);
    let Some(name) = name else {
        let line = |(name, text): (&str, &str)| {
            format!("{name:<12}{}\n", text.lines().next().unwrap_or_default().trim_start_matches("# "))
        };
        return Ok(all().map(line).collect());
    };
    let found = all().find(|example| example.0.eq_ignore_ascii_case(name.trim_end_matches(".toml")));
    let unknown = || {
        Failure::input(format!(
            "there is no example {}: {}",
            quoted(name),
            suggestion(name, all().map(|example| example.0))
        ))
    };
    found.map(|example| example.1.to_string()).ok_or_else(unknown)
}
