//! Quadratic forms written as polynomials.

use super::algebra::write_sum;
use super::expression::{Algebra, evaluate};
use super::source::{Source, quoted};
use super::{Format, Parsed};
use crate::Matrix;
use crate::arith::prelude::*;
use crate::error::Result;
use crate::types::limits;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Coefficients by monomial, which is the sorted list of its variables' numbers.
type Polynomial = BTreeMap<Vec<usize>, Rational>;

/// Numbers the variables as they appear.
#[derive(Default)]
struct Polynomials(RefCell<BTreeMap<String, usize>>);

impl Algebra for Polynomials {
    type Value = Polynomial;

    fn constant(&self, value: Rational) -> Polynomial {
        [(Vec::new(), value)].into()
    }

    fn as_constant(&self, value: &Polynomial) -> Option<Rational> {
        value.keys().all(Vec::is_empty).then(|| value.values().sum())
    }

    fn symbol(&self, name: &str) -> std::result::Result<Polynomial, String> {
        let mut numbers = self.0.borrow_mut();
        let next = numbers.len();
        Ok([(vec![*numbers.entry(name.into()).or_insert(next)], Rational::ONE)].into())
    }

    fn add(&self, sum: &mut Polynomial, term: Polynomial) {
        term.into_iter().for_each(|(monomial, coefficient)| *sum.entry(monomial).or_default() += coefficient);
    }

    fn product(&self, left: &Polynomial, right: &Polynomial) -> std::result::Result<Polynomial, String> {
        let mut product = Polynomial::new();
        for ((first, x), (second, y)) in
            left.iter().flat_map(|term| right.iter().map(move |other| (term, other)))
        {
            let mut monomial = [&first[..], second].concat();
            if monomial.len() > 2 {
                return Err("this term has a degree above 2".into());
            }
            monomial.sort_unstable();
            *product.entry(monomial).or_default() += x * y;
        }
        Ok(product)
    }

    fn has_symbols(&self) -> bool {
        true
    }

    fn size(&self, value: &Polynomial) -> (u64, u64) {
        (value.len() as u64, value.values().map(|c| c.significant_bits()).max().unwrap_or(0))
    }
}

/// Where the polynomial starts, after any title, if the text looks like one.
pub(super) fn start(source: &Source) -> Option<usize> {
    // A variable beside a power or a product. The exponent of a number like 1e5*2 is no variable.
    let has_term = |line: &str| {
        let chars: Vec<char> = line.chars().filter(|c| *c != ' ').collect();
        let is_variable = |i: usize| {
            chars[i].is_alphabetic() && !(i > 0 && "eE".contains(chars[i]) && chars[i - 1].is_ascii_digit())
        };
        (0..chars.len()).any(is_variable) && (line.contains(['^', '*', '²']) || line.contains(")("))
    };
    let (mut offset, mut first) = (0, None);
    for line in source.text.split_inclusive('\n').filter(|_| source.ring.is_none()) {
        // Only words can be a title; anything with a sign or a leading digit is part of the input.
        let is_title = !line.contains(['+', '(', '='])
            && !line.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if has_term(line) {
            return Some(first.unwrap_or(offset));
        }
        first = first.or((!is_title).then_some(offset));
        offset += line.len();
    }
    None
}

/// By name, with numbers in numerical order; but w and t come after z when they stand beside x, y and z.
fn sort_variables(variables: &mut [String]) {
    let conventional =
        |name: &String| ["x", "y", "z", "w", "t"].iter().position(|known| known.eq_ignore_ascii_case(name));
    if variables.iter().all(|name| conventional(name).is_some()) {
        return variables.sort_by_key(conventional);
    }
    variables.sort_by_cached_key(|name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem.to_string(), name.len(), name.clone())
    });
}

pub(super) fn read(source: &Source, mut start: usize) -> Result<Parsed> {
    let (text, algebra) = (source.text.trim_end().trim_end_matches(';'), Polynomials::default());
    let mut equals = text[start..].find('=').map(|at| start + at);
    // `Q = …` and `f(x, y) := …` only name the form.
    let is_name = |left: &str| {
        left.trim_start().starts_with(char::is_alphabetic) && !left.contains(['^', '*', '+', '-', '²'])
    };
    if let Some(at) = equals.filter(|&at| is_name(&text[start..at])) {
        start = at + 1;
        equals = text[start..].find('=').map(|at| start + at);
    }
    let mut polynomial = evaluate(source, start..equals.unwrap_or(text.len()), &algebra)?;
    if let Some(at) = equals {
        let right =
            evaluate(source, at + 1 + usize::from(text[at + 1..].starts_with('='))..text.len(), &algebra)?;
        algebra.add(
            &mut polynomial,
            right.into_iter().map(|(monomial, coefficient)| (monomial, -coefficient)).collect(),
        );
    }
    let numbers = algebra.0.into_inner();
    let (n, mut variables): (usize, Vec<String>) = (numbers.len(), numbers.keys().cloned().collect());
    limits::check_shape(n, n)?;
    if n == 0 {
        return Err(source.error(start, "the polynomial has no variable"));
    }
    sort_variables(&mut variables);
    let mut row_of = vec![0; n];
    variables.iter().enumerate().for_each(|(row, name)| row_of[numbers[name]] = row);
    let mut entries = vec![Rational::ZERO; n * n];
    for (monomial, coefficient) in polynomial.iter().filter(|(_, coefficient)| **coefficient != 0u32) {
        match monomial.iter().map(|&number| row_of[number]).collect::<Vec<_>>()[..] {
            [i, j] => [i * n + j, j * n + i].into_iter().for_each(|place| entries[place] += coefficient >> 1u32),
            [i] => {
                let message = format!("the term in {} has degree 1, but a form is homogeneous of degree 2; write products with *", quoted(&variables[i]));
                return Err(source.error(start + text[start..].rfind(&variables[i]).unwrap_or(0), message));
            }
            _ => return Err(source.error(start, "the polynomial has a constant term, but a form is homogeneous; give the constant as the value to solve for")),
        }
    }
    Ok(Parsed {
        is_gram: true,
        variables,
        ..Parsed::new(Matrix::from_rationals(n, n, entries)?, Format::Polynomial)
    })
}

/// A variable that does not occur keeps a zero term, so that the dimension survives.
pub(super) fn write(gram: &Matrix, variables: &[String]) -> String {
    let (n, entries) = (gram.rows(), gram.to_rows());
    let term = |(i, j): (usize, usize)| match i == j {
        true => (entries[i][i].0.clone(), format!("{}^2", variables[i])),
        false => (&entries[i][j].0 << 1u32, format!("{}*{}", variables[i], variables[j])),
    };
    let unused = (0..n)
        .filter(|&i| gram.numerators.rows_are_zero(i..i + 1))
        .map(|i| format!(" + 0*{}^2", variables[i]));
    write_sum((0..n).flat_map(|i| (i..n).map(move |j| (i, j))).map(term), "*", " ")
        + &unused.collect::<String>()
}
