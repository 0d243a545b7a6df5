//! Results as text and as files.

mod arrays;
mod files;
mod json;
mod summary;

pub use arrays::Arrays;
pub use files::{Format, Outputs, stop_cleanly_on_interrupt};
pub use json::{json, preview_json};
pub use summary::{preview_summary, summary};

use crate::problem::METHODS;

/// The version of the JSON object and of saved files.
const FORMAT: u32 = 1;

fn method_name(method: bie_solve::Method) -> &'static str {
    METHODS.iter().find(|choice| choice.1 == method).map_or("other", |choice| choice.0)
}

/// To some significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

pub fn short(value: f64) -> String {
    rounded(value, 8)
}
