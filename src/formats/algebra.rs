//! Entries: rational numbers, and elements of a ring as people write them.

use super::expression::Algebra;
use super::source::quoted;
use crate::Ring;
use crate::arith::order::Order;
use crate::arith::prelude::*;

/// Values are rational coordinates on the ring's Z-basis, or a single number.
pub(super) struct Elements(pub Option<Ring>);

impl Algebra for Elements {
    type Value = Vec<Rational>;

    fn constant(&self, value: Rational) -> Vec<Rational> {
        let mut coordinates = vec![Rational::ZERO; self.0.map_or(1, Ring::degree)];
        coordinates[0] = value;
        coordinates
    }

    fn as_constant(&self, value: &Vec<Rational>) -> Option<Rational> {
        value[1..].iter().all(|c| *c == 0u32).then(|| value[0].clone())
    }

    fn symbol(&self, name: &str) -> Result<Vec<Rational>, String> {
        let Some(ring) = self.0 else {
            let hint = if ["i", "I", "j", "k", "w"].contains(&name) {
                "; for entries in a ring, name the ring"
            } else {
                ""
            };
            return Err(format!("{} is not a number{hint}", quoted(name)));
        };
        let order = ring.order();
        let letter = |letter: char| match (letter, ring) {
            ('w' | 'ω', _) if ring != Ring::Gaussian => {
                order.symbols.iter().position(|&s| s == "w").map(|s| order.doubled[s])
            }
            // Python writes the imaginary unit as j, and GP as I.
            ('i' | 'I' | 'j', Ring::Gaussian) => Some([0, 2, 0, 0]),
            ('i'..='k', _) if order.degree == 4 => {
                Some(std::array::from_fn(|axis| 2 * i64::from(axis == 1 + letter as usize - 'i' as usize)))
            }
            _ => None,
        };
        let unknown = || {
            format!(
                "{} is not an element of the {} ring, which is written with {}",
                quoted(name),
                ring.name(),
                order.symbols[1..].join(", ")
            )
        };
        name.chars().try_fold(self.constant(Rational::ONE), |product, c| {
            self.product(&product, &on_basis(order, letter(c).ok_or_else(unknown)?))
        })
    }

    fn add(&self, sum: &mut Vec<Rational>, term: Vec<Rational>) {
        sum.iter_mut().zip(term).for_each(|(x, y)| *x += y);
    }

    fn product(&self, left: &Vec<Rational>, right: &Vec<Rational>) -> Result<Vec<Rational>, String> {
        let Some(order) = self.0.map(Ring::order) else { return Ok(vec![&left[0] * &right[0]]) };
        let mut product = self.constant(Rational::ZERO);
        for (x, rules) in left.iter().zip(&order.table).filter(|(x, _)| **x != 0u32) {
            for (y, rule) in right.iter().zip(rules).filter(|(y, _)| **y != 0u32) {
                product
                    .iter_mut()
                    .zip(rule)
                    .filter(|(_, w)| **w != 0)
                    .for_each(|(sum, &weight)| *sum += x * y * Rational::from(weight));
            }
        }
        Ok(product)
    }

    fn has_symbols(&self) -> bool {
        self.0.is_some()
    }

    fn size(&self, value: &Vec<Rational>) -> (u64, u64) {
        (1, value.iter().map(|c| c.significant_bits()).max().unwrap_or(0))
    }
}

/// From twice the coordinates on 1, i, j, k.
fn on_basis(order: &Order, doubled: [i64; 4]) -> Vec<Rational> {
    let (mut rest, mut coordinates) = (doubled, vec![Rational::ZERO; order.degree]);
    for (s, element) in order.doubled.iter().enumerate().rev() {
        let factor = rest[s] / element[s];
        (0..4).for_each(|axis| rest[axis] -= factor * element[axis]);
        coordinates[s] = factor.into();
    }
    coordinates
}

/// Such as `3-2i`, `1+w` or `(1+i+j+k)/2`.
pub(super) fn write_element(ring: Ring, coordinates: &[Integer], star: &str) -> String {
    let order = ring.order();
    if ring != Ring::Hurwitz {
        let symbols = order
            .symbols
            .iter()
            .map(|&symbol| if symbol == "iw" { format!("i{star}w") } else { symbol.into() });
        return write_sum(coordinates.iter().map(Rational::from).zip(symbols), star, "");
    }
    let is_half = coordinates[3].odd();
    let axis = |axis: usize| {
        coordinates
            .iter()
            .zip(&order.doubled)
            .map(|(c, element)| c * Integer::from(element[axis]))
            .sum::<Integer>()
    };
    let terms = (0..4)
        .map(|t| Rational::from(axis(t) >> u32::from(!is_half)))
        .zip(["", "i", "j", "k"].map(String::from));
    let sum = write_sum(terms, star, "");
    if is_half { format!("({sum})/2") } else { sum }
}

/// Coefficients times symbols, with `star` between the two and `space` around the signs.
pub(super) fn write_sum(terms: impl Iterator<Item = (Rational, String)>, star: &str, space: &str) -> String {
    let mut text = String::new();
    for (coefficient, symbol) in terms.filter(|(coefficient, _)| *coefficient != 0u32) {
        let sign = if coefficient < 0u32 { "-" } else { "+" };
        text += &if text.is_empty() { sign.replace('+', "") } else { format!("{space}{sign}{space}") };
        text += &match coefficient.abs() {
            size if symbol.is_empty() => size.to_string(),
            size if size == 1u32 => symbol,
            size => format!("{size}{star}{symbol}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}
