//! Arithmetic expressions: sums, products, quotients and powers of numbers and symbols.

use super::source::{CONTINUATION, Source, quoted};
use crate::arith::prelude::*;
use crate::error::{Error, Result};
use crate::types::limits::{self, DEEPEST_NESTING, LARGEST_EXPONENT, MOST_DIGITS, MOST_EXPANDED_BITS};
use std::ops::Range;

/// Calls that only wrap a number, or divide two.
const WRAPPERS: [&str; 12] = [
    "Fraction",
    "Rational",
    "Integer",
    "mpz",
    "mpq",
    "fmpz",
    "fmpq",
    "ZZ",
    "QQ",
    "np.int64",
    "np.int32",
    "np.float64",
];

/// Where an expression takes its value. `Err` is the cause of a refusal.
pub(super) trait Algebra {
    type Value: Clone;
    fn constant(&self, value: Rational) -> Self::Value;
    fn as_constant(&self, value: &Self::Value) -> Option<Rational>;
    fn symbol(&self, name: &str) -> std::result::Result<Self::Value, String>;
    fn add(&self, sum: &mut Self::Value, term: Self::Value);
    fn product(&self, left: &Self::Value, right: &Self::Value) -> std::result::Result<Self::Value, String>;
    /// Whether a bracket may follow a factor without a star. After a number it could be a repeating decimal.
    fn has_symbols(&self) -> bool;
    /// The number of terms, and the bits of the longest.
    fn size(&self, value: &Self::Value) -> (u64, u64);
}

/// From decimal digits alone.
pub(super) fn integer(digits: &str) -> Result<Integer> {
    limits::within(digits.len(), MOST_DIGITS, "too many digits in a number")?;
    Ok(digits.parse::<u64>().map_or_else(|_| digits.parse().unwrap_or_default(), Integer::from))
}

pub(super) fn evaluate<A: Algebra>(source: &Source, span: Range<usize>, algebra: &A) -> Result<A::Value> {
    let mut parser = Parser { source, algebra, at: span.start, span, depth: 0 };
    let value = parser.sum()?;
    if parser.peek().is_some() { Err(parser.unexpected()) } else { Ok(value) }
}

struct Parser<'a, A> {
    source: &'a Source<'a>,
    algebra: &'a A,
    span: Range<usize>,
    at: usize,
    depth: usize,
}

impl<'a, A: Algebra> Parser<'a, A> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..self.span.end]
    }

    fn peek(&mut self) -> Option<char> {
        self.at = self.span.end - self.rest().trim_ascii_start().len();
        self.rest().chars().next()
    }

    fn take(&mut self, token: &str) -> bool {
        let is_there = self.peek().is_some() && self.rest().starts_with(token);
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let taken = &self.rest()[..self.rest().find(|c| !accepts(c)).unwrap_or(self.rest().len())];
        self.at += taken.len();
        taken
    }

    fn unexpected(&self) -> Error {
        let entry = &self.source.text[self.span.clone()];
        let message = match self.rest() {
            _ if entry.contains("...") || entry.contains('…') => {
                "`...` stands for entries or digits that were left out; print the matrix in full".into()
            }
            _ if entry.is_empty() => "an entry is missing".into(),
            "" => format!("{} is unfinished", quoted(entry)),
            rest => format!(
                "unexpected {} in {}",
                quoted(rest.split_whitespace().next().unwrap_or(rest)),
                quoted(entry)
            ),
        };
        self.source.error(self.at, message)
    }

    fn spend(&self, bits: u64) -> Result<()> {
        self.source.expanded.set(self.source.expanded.get().saturating_add(bits));
        limits::within(
            self.source.expanded.get(),
            MOST_EXPANDED_BITS,
            "too many bits from powers and products",
        )
    }

    fn times(&self, left: &A::Value, right: &A::Value) -> Result<A::Value> {
        let ((left_terms, left_bits), (right_terms, right_bits)) =
            (self.algebra.size(left), self.algebra.size(right));
        let size = left_terms.saturating_mul(right_terms).saturating_mul(left_bits + right_bits + 64);
        // Small products cost no more than their text.
        self.spend(if size > 4096 { size } else { 0 })?;
        self.algebra.product(left, right).map_err(|cause| self.source.error(self.at, cause))
    }

    fn divided(&self, left: &A::Value, right: &A::Value) -> Result<A::Value> {
        match self.algebra.as_constant(right) {
            Some(divisor) if divisor != 0u32 => {
                self.times(left, &self.algebra.constant(divisor.reciprocal()))
            }
            Some(_) => Err(self.source.error(self.at.saturating_sub(1), "division by zero")),
            None => {
                Err(self.source.error(self.at.saturating_sub(1), "only division by a number is possible"))
            }
        }
    }

    fn sum(&mut self) -> Result<A::Value> {
        let mut sum = self.term()?;
        while matches!(self.peek(), Some('+' | '-')) {
            self.algebra.add(&mut sum, self.term()?);
        }
        Ok(sum)
    }

    fn term(&mut self) -> Result<A::Value> {
        let mut product = self.signed_power()?;
        loop {
            // A symbol or a bracket may follow without a star, as in 2i or 3x y.
            if self.take("*")
                || self.peek().is_some_and(|c| c.is_alphabetic() || c == '(' && self.algebra.has_symbols())
            {
                let factor = self.signed_power()?;
                product = self.times(&product, &factor)?;
            } else if self.take("/") {
                let divisor = self.signed_power()?;
                product = self.divided(&product, &divisor)?;
            } else {
                return Ok(product);
            }
        }
    }

    fn signed_power(&mut self) -> Result<A::Value> {
        self.depth += 1;
        limits::within(self.depth, DEEPEST_NESTING, "brackets, signs or powers are nested too deeply")?;
        let value = if self.take("-") {
            let positive = self.signed_power()?;
            self.times(&positive, &self.algebra.constant(Rational::NEGATIVE_ONE))
        } else if self.take("+") {
            self.signed_power()
        } else {
            self.power()
        };
        self.depth -= 1;
        value
    }

    fn power(&mut self) -> Result<A::Value> {
        let (base, start) = (self.atom()?, self.at);
        let exponent = if self.take("²") {
            Some(Rational::TWO)
        } else if self.take("^") || self.take("**") {
            let exponent = self.signed_power()?;
            self.algebra.as_constant(&exponent)
        } else {
            return Ok(base);
        };
        let Some(exponent) = exponent.filter(|exponent| *exponent.denominator_ref() == 1u32) else {
            return Err(self.source.error(start, "an exponent must be an integer"));
        };
        let size = u64::try_from(exponent.numerator_ref()).unwrap_or(u64::MAX);
        limits::within(size, LARGEST_EXPONENT, "an exponent is too large")?;
        let (one, mut power) = (self.algebra.constant(Rational::ONE), self.algebra.constant(Rational::ONE));
        for bit in (0..size.significant_bits()).rev() {
            power = self.times(&power, &power)?;
            if size >> bit & 1 == 1 {
                power = self.times(&power, &base)?;
            }
        }
        if exponent < 0u32 { self.divided(&one, &power) } else { Ok(power) }
    }

    fn atom(&mut self) -> Result<A::Value> {
        let (first, start) = (self.peek(), self.at);
        let is_wrapped = WRAPPERS.iter().any(|name| {
            self.rest().strip_prefix(name).is_some_and(|rest| rest.starts_with('(')) && self.take(name)
        });
        if self.take("(") {
            let mut value = self.sum()?;
            if is_wrapped && self.take(",") {
                let divisor = self.sum()?;
                value = self.divided(&value, &divisor)?;
            }
            return if self.take(")") { Ok(value) } else { Err(self.unexpected()) };
        }
        if first.is_some_and(char::is_alphabetic) {
            let name = self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
            return self.algebra.symbol(name).map_err(|cause| self.source.error(start, cause));
        }
        self.decimal().map(|value| self.algebra.constant(value))
    }

    fn digits(&mut self) -> String {
        let mut digits = self.take_while(|c| c.is_ascii_digit()).to_string();
        while !digits.is_empty()
            && self.rest().starts_with(CONTINUATION)
            && self.take(CONTINUATION)
            && self.peek().is_some()
        {
            digits += self.take_while(|c| c.is_ascii_digit());
        }
        digits
    }

    fn decimal(&mut self) -> Result<Rational> {
        let (start, whole) = (self.at, self.digits());
        let fraction =
            if self.rest().starts_with('.') && self.take(".") { self.digits() } else { String::new() };
        if whole.is_empty() && fraction.is_empty() {
            self.at = start;
            return Err(self.unexpected());
        }
        let mut exponent = 0;
        let marked = ["e", "E", "*^"].into_iter().find_map(|mark| self.rest().strip_prefix(mark));
        if let Some(signed) = marked.filter(|rest| {
            rest.strip_prefix(['+', '-']).unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit())
        }) {
            self.at = self.span.end - signed.strip_prefix(['+', '-']).unwrap_or(signed).len();
            let size = self.take_while(|c| c.is_ascii_digit()).parse().unwrap_or(u64::MAX);
            limits::within(size, LARGEST_EXPONENT, "an exponent is too large")?;
            self.spend(if size > 100 { 10 * size / 3 } else { 0 })?;
            exponent = if signed.starts_with('-') { -(size as i64) } else { size as i64 };
        }
        let mantissa = Rational::from(integer(&(whole + &fraction))?);
        Ok(mantissa * Rational::from(10u32).pow(exponent - fraction.len() as i64))
    }
}
