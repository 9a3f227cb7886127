//! One solution, or a family of them, as formulas.

use super::{Expression, Notation, Shown};
use crate::algebra::{Number, NumberError, Ring};
use crate::control::Budget;
use crate::region::{Atom, Relation};

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// A formula may use the unknowns that come before it here.
    pub values: Vec<(u32, Expression)>,
    /// The unknowns that have no formula, ascending.
    pub free: Vec<u32>,
    /// Where the formulas give solutions.
    pub conditions: Shown,
}

impl Solution {
    pub fn ring(&self) -> &Ring {
        &self.conditions.region.ring
    }

    /// The same in another ring, where variable `v` is `image(v)`.
    pub fn renamed(&self, ring: &Ring, image: &dyn Fn(u32) -> u32) -> Solution {
        let values =
            self.values.iter().map(|(unknown, formula)| (image(*unknown), formula.renamed(ring, image)));
        let mut free = Vec::from_iter(self.free.iter().map(|&unknown| image(unknown)));
        free.sort_unstable();
        Solution { values: values.collect(), free, conditions: self.conditions.renamed_by(ring, image) }
    }

    pub fn has_square_roots(&self) -> bool {
        self.values.iter().any(|(_, formula)| formula.has(|part| matches!(part, Expression::SquareRoot(_))))
    }

    /// Whether it has a square root or a numbered one, or leaves an equation unsolved.
    pub fn has_roots(&self) -> bool {
        self.has_square_roots()
            || self.values.iter().any(|(_, formula)| matches!(formula, Expression::Root { .. }))
            || self.conditions.region.equations().next().is_some()
    }

    /// How long it reads. An equation among its conditions counts as much as several formulas would.
    pub fn length(&self) -> usize {
        let formulas: usize = self.values.iter().map(|(_, formula)| 1 + formula.length()).sum();
        let condition = |atom: &Atom| {
            atom.polynomial.terms().len() * if atom.relation == Relation::EQUAL { 10 } else { 1 }
        };
        formulas + self.conditions.region.predicate.atoms().into_iter().map(condition).sum::<usize>()
    }

    /// Fills in the coordinates of a point that have formulas.
    pub fn complete(&self, point: &mut [Number], budget: &Budget) -> Result<(), NumberError> {
        for (variable, formula) in &self.values {
            point[*variable as usize] = formula.evaluate(point, budget)?;
        }
        Ok(())
    }

    pub fn text(&self, notation: Notation) -> String {
        let [comma, free, condition] = match notation {
            Notation::Plain => [", ", " free", " where "],
            Notation::Latex(_) => [",\\quad ", " \\text{ free}", " \\quad\\text{where } "],
        };
        let name = |variable: u32| Expression::Variable(variable).text(self.ring(), notation);
        let mut values: Vec<&(u32, Expression)> = self.values.iter().collect();
        values.sort_by_key(|(variable, _)| *variable);
        let conditions = Some(self.conditions.text(notation))
            .filter(|_| self.conditions.region.predicate.as_constant() != Some(true));
        if let (Some(conditions), []) = (&conditions, &values[..]) {
            return conditions.clone();
        }
        let formulas = values.iter().map(|(variable, formula)| {
            format!("{} = {}", name(*variable), formula.text(self.ring(), notation))
        });
        let parts: Vec<String> =
            formulas.chain(self.free.iter().map(|&variable| name(variable) + free)).collect();
        parts.join(comma)
            + &conditions.map_or_else(String::new, |conditions| format!("{condition}{conditions}"))
    }
}
