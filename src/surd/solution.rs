//! One solution, or a family of them, as formulas.

use super::{Expression, Notation, Shown};
use crate::algebra::{Number, NumberError, Ring};
use crate::control::Budget;

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// A formula may use the unknowns that come after it here.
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

    /// Fills in the coordinates of a point that have formulas.
    pub fn complete(&self, point: &mut [Number], budget: &Budget) -> Result<(), NumberError> {
        for (variable, formula) in self.values.iter().rev() {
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
