//! TOML tables and values, with their lines, read as the types that the format wants.

use std::cell::RefCell;
use std::path::Path;

use bie_solve::Complex64;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::failure::{Failure, quoted, suggestion};
use crate::formula::Formula;

pub struct Source<'a> {
    pub path: &'a Path,
    text: &'a str,
    line_ends: Vec<usize>,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, text: &'a str) -> Self {
        Self { path, text, line_ends: text.match_indices('\n').map(|found| found.0).collect() }
    }

    fn line(&self, offset: usize) -> usize {
        1 + self.line_ends.partition_point(|&end| end < offset)
    }

    pub fn parse(&self) -> Result<DeTable<'a>, Failure> {
        DeTable::parse(self.text).map(Spanned::into_inner).map_err(|error| {
            let line = error.span().map(|span| self.line(span.start));
            let text = line.and_then(|line| self.text.lines().nth(line - 1)).unwrap_or_default().trim();
            let value =
                text.split_once('=').map_or("", |pair| pair.1.split('#').next().unwrap_or_default().trim());
            let remedy = match () {
                _ if error.message().contains("duplicate") => {
                    "give each key once, and start each curve with `[[curve]]`"
                }
                _ if text.contains(['“', '”', '‘', '’', '„']) => "use straight quotes (\")",
                _ if text.contains(['\u{a0}', '\u{2212}', '\u{2013}', '\u{200b}']) => {
                    "retype its special spaces or minus signs"
                }
                _ if text.contains('\\') => "write paths with `/`, or between single quotes",
                _ if value.contains(',') && !value.contains(['[', '{', '"']) => {
                    "use a decimal point, and brackets round a list"
                }
                _ if value.starts_with('.') || value.ends_with('.') => {
                    "put a digit on each side of a decimal point"
                }
                _ if !value.is_empty() && !value.contains(['[', '{', '"']) => {
                    "put names, formulas and complex numbers between quotes"
                }
                _ => "write it as `key = value`, in TOML",
            };
            Failure::in_file(
                self.path,
                line,
                format!("{} in {}: {remedy}", error.message().trim(), quoted(text)),
            )
        })
    }
}

/// A value, with the key that it belongs to.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub source: &'a Source<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

pub struct Section<'a> {
    source: &'a Source<'a>,
    table: &'a DeTable<'a>,
    pub line: Option<usize>,
    used: RefCell<Vec<&'static str>>,
}

impl<'a> Section<'a> {
    pub fn unchecked(source: &'a Source<'a>, table: &'a DeTable<'a>, line: Option<usize>) -> Self {
        Self { source, table, line, used: RefCell::default() }
    }

    /// Refuses keys that are not `known`.
    pub fn new(
        source: &'a Source<'a>,
        table: &'a DeTable<'a>,
        line: Option<usize>,
        known: &[&str],
    ) -> Result<Self, Failure> {
        let section = Self::unchecked(source, table, line);
        let Some((key, line)) = section.first_key(|key| !known.contains(&key)) else { return Ok(section) };
        let remedy = match super::SECTIONS.iter().find(|(_, keys)| keys.contains(&key)) {
            Some((place, _)) => format!("move it {place}"),
            None => suggestion(key, known.iter().copied()),
        };
        Err(Failure::in_file(source.path, Some(line), format!("unknown key {}: {remedy}", quoted(key))))
    }

    fn first_key(&self, wanted: impl Fn(&str) -> bool) -> Option<(&'a str, usize)> {
        let key = self.table.keys().filter(|key| wanted(key.get_ref())).min_by_key(|key| key.span().start)?;
        Some((key.get_ref(), self.source.line(key.span().start)))
    }

    pub fn get(&self, key: &'static str) -> Option<Entry<'a>> {
        self.used.borrow_mut().push(key);
        self.table.iter().find(|entry| entry.0.get_ref() == key).map(|(_, value)| Entry {
            source: self.source,
            key,
            value,
        })
    }

    pub fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Entry<'a>) -> Result<T, Failure>,
    ) -> Result<Option<T>, Failure> {
        self.get(key).map(read).transpose()
    }

    pub fn need(&self, key: &'static str, example: &str) -> Result<Entry<'a>, Failure> {
        self.get(key)
            .ok_or_else(|| self.fail(format!("`{key}` is missing: add a line such as `{key} = {example}`")))
    }

    pub fn fail(&self, message: impl std::fmt::Display) -> Failure {
        Failure::in_file(self.source.path, self.line, message)
    }

    /// Refuses keys that nothing asked for, since they do not apply to `what`.
    pub fn finish(self, what: &str) -> Result<(), Failure> {
        let Some((key, line)) = self.first_key(|key| !self.used.borrow().contains(&key)) else {
            return Ok(());
        };
        Err(Failure::in_file(
            self.source.path,
            Some(line),
            format!("`{key}` does not apply to {what}: remove it"),
        ))
    }
}

impl<'a> Entry<'a> {
    pub fn line(self) -> usize {
        self.source.line(self.value.span().start)
    }

    pub fn fail(self, message: impl std::fmt::Display) -> Failure {
        Failure::in_file(self.source.path, Some(self.line()), format!("`{}`: {message}", self.key))
    }

    pub fn expected(self, what: &str) -> Failure {
        self.fail(format!(
            "use {what} in place of {}",
            quoted(self.source.text.get(self.value.span()).unwrap_or_default())
        ))
    }

    pub fn text(self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    pub fn list(self) -> Option<Vec<Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(|value| Self { value, ..self }).collect())
    }

    pub fn section(self, known: &[&str]) -> Result<Section<'a>, Failure> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        Section::new(self.source, table, Some(self.line()), known)
    }

    pub fn flag(self) -> Result<bool, Failure> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("`true` or `false`"))
    }

    /// One of some names, in any letter case and with any or no separator between words.
    pub fn choice<T: Copy>(self, choices: &[(&'static str, T)]) -> Result<(&'static str, T), Failure> {
        let text =
            self.text().ok_or_else(|| self.expected(&format!("a name such as \"{}\"", choices[0].0)))?;
        let letters = |name: &str| name.to_lowercase().replace(['-', '_', ' ', '–'], "");
        let found = choices.iter().find(|choice| letters(choice.0) == letters(text)).copied();
        found.ok_or_else(|| {
            self.fail(format!(
                "unknown choice {}: {}",
                quoted(text),
                suggestion(text, choices.iter().map(|choice| choice.0))
            ))
        })
    }

    /// A number, or a string that holds a formula.
    pub fn formula(self, variables: &[&str], is_complex: bool) -> Result<Formula, Failure> {
        match self.text() {
            Some(text) => Formula::parse(text, variables, is_complex).map_err(|cause| self.fail(cause)),
            None => Ok(Formula::constant(self.real()?.into())),
        }
    }

    pub fn real(self) -> Result<f64, Failure> {
        let value = match self.value.get_ref() {
            DeValue::Integer(integer) => {
                i128::from_str_radix(integer.as_str(), integer.radix()).ok().map(|value| value as f64)
            }
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::String(_) => Some(self.formula(&[], false)?.evaluate(&[])),
            _ => return Err(self.expected("a number")),
        };
        value.filter(|value| value.abs() <= 1e50).ok_or_else(|| self.expected("a finite number up to 1e50"))
    }

    pub fn positive(self) -> Result<f64, Failure> {
        Some(self.real()?).filter(|&value| value > 0.0).ok_or_else(|| self.expected("a positive number"))
    }

    pub fn complex(self) -> Result<Complex64, Failure> {
        let value: Complex64 = self.formula(&[], true)?.evaluate(&[]);
        Some(value)
            .filter(|value| value.l1_norm() <= 1e50)
            .ok_or_else(|| self.expected("a finite number up to 1e50"))
    }

    pub fn count(self, range: std::ops::RangeInclusive<usize>) -> Result<usize, Failure> {
        let value = self.real()?;
        let is_allowed = value.fract() == 0.0 && value >= 0.0 && range.contains(&(value as usize));
        is_allowed.then_some(value as usize).ok_or_else(|| {
            self.expected(&format!("a whole number from {} to {}", range.start(), range.end()))
        })
    }

    pub fn pair_of<T>(self, read: impl Fn(Self) -> Result<T, Failure>) -> Result<[T; 2], Failure> {
        match self.list().as_deref() {
            Some(&[first, second]) => Ok([read(first)?, read(second)?]),
            _ => Err(self.expected("a pair `[a, b]`")),
        }
    }

    pub fn pair(self) -> Result<[f64; 2], Failure> {
        self.pair_of(Self::real)
    }
}
