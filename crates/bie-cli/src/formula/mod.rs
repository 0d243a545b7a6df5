//! Formulas, with the precedence of mathematics: −x^2 is −(x^2), and 2^3^2 is 2^(3^2).

mod functions;
mod numbers;

use bie_solve::Complex64;
use functions::{BINARY, Binary, UNARY};
pub use numbers::{Number, Taylor};

use crate::failure::{quoted, suggestion};

const MAX_LENGTH: usize = 100_000;
const MAX_NESTING: usize = 100;

/// Steps in postfix order, so that a long sum needs no recursion.
#[derive(Debug, Clone)]
pub struct Formula(Vec<Step>);

#[derive(Debug, Clone, Copy)]
enum Step {
    Constant(Complex64),
    Variable(usize),
    /// An index into [`UNARY`].
    Unary(usize),
    Binary(Binary),
}

impl Formula {
    /// `i` is known only if `is_complex`.
    pub fn parse(text: &str, variables: &[&str], is_complex: bool) -> Result<Self, String> {
        if text.len() > MAX_LENGTH {
            return Err(format!(
                "the formula is longer than the limit of {MAX_LENGTH} characters: shorten it"
            ));
        }
        let spellings = [
            ("−", "-"),
            ("–", "-"),
            ("π", "pi"),
            ("×", "*"),
            ("·", "*"),
            ("**", "^"),
            (".^", "^"),
            (".*", "*"),
            ("./", "/"),
        ];
        let text = spellings.iter().fold(text.to_string(), |text, (other, ours)| text.replace(other, ours));
        let mut parser = Parser { rest: &text, variables, is_complex, steps: Vec::new() };
        parser.sum(0)?;
        if parser.rest.trim().is_empty() {
            Ok(Self(parser.steps))
        } else {
            Err(parser.expected("an operator such as `*`"))
        }
    }

    pub fn constant(value: Complex64) -> Self {
        Self(vec![Step::Constant(value)])
    }

    pub fn is_constant(&self) -> bool {
        !self.0.iter().any(|step| matches!(step, Step::Variable(_)))
    }

    pub fn evaluate<N: Number>(&self, variables: &[N]) -> N {
        let mut stack: Vec<N> = Vec::with_capacity(8);
        for &step in &self.0 {
            let mut pop = || stack.pop().expect("the parser pushed each operand");
            let value = match step {
                Step::Constant(value) => N::constant(value),
                Step::Variable(index) => variables[index],
                Step::Unary(index) => pop().unary(&UNARY[index]),
                Step::Binary(operation) => {
                    let right = pop();
                    pop().binary(operation, right)
                }
            };
            stack.push(value);
        }
        stack[0]
    }
}

struct Parser<'a> {
    rest: &'a str,
    variables: &'a [&'a str],
    is_complex: bool,
    steps: Vec<Step>,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> String {
        match self.rest.trim() {
            "" => format!("the formula ends too early: add {what}"),
            rest => format!("the formula needs {what} at {}", quoted(rest)),
        }
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn chain(
        &mut self,
        operators: [(char, Binary); 2],
        operand: impl Fn(&mut Self) -> Result<(), String>,
    ) -> Result<(), String> {
        operand(self)?;
        while let Some((_, operation)) = operators.into_iter().find(|operator| self.eat(operator.0)) {
            operand(self)?;
            self.steps.push(Step::Binary(operation));
        }
        Ok(())
    }

    fn sum(&mut self, depth: usize) -> Result<(), String> {
        let product = |parser: &mut Self| {
            parser
                .chain([('*', Binary::Multiply), ('/', Binary::Divide)], |parser| parser.signed_power(depth))
        };
        self.chain([('+', Binary::Add), ('-', Binary::Subtract)], product)
    }

    fn signed_power(&mut self, depth: usize) -> Result<(), String> {
        if depth > MAX_NESTING {
            return Err(format!("the formula is nested deeper than the limit of {MAX_NESTING}: flatten it"));
        }
        if self.eat('-') {
            self.steps.push(Step::Constant(Complex64::ZERO));
            self.signed_power(depth + 1)?;
            self.steps.push(Step::Binary(Binary::Subtract));
        } else if self.eat('+') {
            self.signed_power(depth + 1)?;
        } else {
            self.atom(depth + 1)?;
            if self.eat('^') {
                self.signed_power(depth + 1)?;
                self.steps.push(Step::Binary(Binary::Power));
            }
        }
        Ok(())
    }

    /// Arguments up to the closing bracket.
    fn arguments(&mut self, count: usize, depth: usize) -> Result<(), String> {
        for index in 1..=count {
            self.sum(depth)?;
            if !self.eat(if index == count { ')' } else { ',' }) {
                return Err(self.expected(if index == count {
                    "an operator or `)`"
                } else {
                    "`,` and a second argument"
                }));
            }
        }
        Ok(())
    }

    fn atom(&mut self, depth: usize) -> Result<(), String> {
        if self.eat('(') {
            return self.arguments(1, depth);
        }
        self.rest = self.rest.trim_start();
        let step = match self.rest.chars().next() {
            Some('0'..='9' | '.') => self.number()?,
            Some(letter) if letter.is_alphabetic() => self.name(depth)?,
            _ => return Err(self.expected("a number, a name or `(`")),
        };
        self.steps.push(step);
        Ok(())
    }

    fn word_length(&self) -> usize {
        self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len())
    }

    fn number(&mut self) -> Result<Step, String> {
        let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
        let mut length = digits(self.rest);
        if let Some(exponent) = self.rest[length..].strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            length = if digits(unsigned) > 0 {
                self.rest.len() - unsigned.len() + digits(unsigned)
            } else {
                length
            };
        }
        let text = self.take(length);
        let value: f64 = text.parse().map_err(|_| format!("{} is not a number: correct it", quoted(text)))?;
        let spaces = self.rest.len() - self.rest.trim_start().len();
        self.take(spaces);
        if self.word_length() == 1 && self.rest.starts_with(['i', 'j', 'I', 'J']) {
            self.take(1);
            return self.imaginary(value);
        }
        Ok(Step::Constant(value.into()))
    }

    fn imaginary(&self, value: f64) -> Result<Step, String> {
        let step = self.is_complex.then_some(Step::Constant(Complex64::new(0.0, value)));
        step.ok_or_else(|| "this must be real: the imaginary unit is only for Helmholtz values".into())
    }

    fn name(&mut self, depth: usize) -> Result<Step, String> {
        let written = self.take(self.word_length());
        let name = written.to_lowercase();
        let unary = UNARY
            .iter()
            .position(|function| function.names.contains(&&*name))
            .map(|index| (Step::Unary(index), 1));
        let binary =
            BINARY.iter().find(|function| function.0 == name).map(|function| (Step::Binary(function.1), 2));
        if let Some((step, count)) = unary.or(binary) {
            return if self.eat('(') {
                self.arguments(count, depth).map(|()| step)
            } else {
                Err(self.expected(&format!("`(` after `{name}`")))
            };
        }
        match (self.variables.iter().position(|variable| *variable == name), &*name) {
            (Some(index), _) => Ok(Step::Variable(index)),
            (_, "pi") => Ok(Step::Constant(std::f64::consts::PI.into())),
            (_, "e") => Ok(Step::Constant(std::f64::consts::E.into())),
            (_, "i" | "j") => self.imaginary(1.0),
            _ if self.eat('(') => {
                let names =
                    UNARY.iter().map(|function| function.names[0]).chain(BINARY.map(|function| function.0));
                Err(format!("unknown function {}: {}", quoted(written), suggestion(written, names)))
            }
            _ => {
                let names =
                    self.variables.iter().copied().chain(["pi", "e"]).chain(self.is_complex.then_some("i"));
                Err(format!("unknown variable {}: {}", quoted(written), suggestion(written, names)))
            }
        }
    }
}

#[cfg(test)]
mod tests;
