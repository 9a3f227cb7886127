//! The optimum of a problem over any real field. It is lowered to a minimum over QQ, and asked of the table.

use super::table::near_optimum::{NeedsBounds, nearly_least};
use super::table::optimum::{Least, least};
use crate::algebra::{Number, Rational};
use crate::control::Budget;
use crate::methods::optimum::Task;
use crate::methods::real::simplify::merged;
use crate::region::{Problem, Proved, RegionError};

/// An error names at most so many variables.
const MAX_NAMES: usize = 8;

impl Problem {
    fn needs_bounds(&self, variables: &[u32]) -> RegionError {
        let mut names: Vec<String> = variables
            .iter()
            .take(MAX_NAMES)
            .map(|&variable| self.region.ring.name(variable).to_string())
            .collect();
        names.extend(
            (variables.len() > MAX_NAMES).then(|| format!("and {} more", variables.len() - MAX_NAMES)),
        );
        RegionError::NeedsBounds(names.join(", "))
    }

    /// The best value and a point that has it: exactly, or within a gap.
    pub fn optimum(
        &self,
        gap: Option<&Rational>,
        budget: &Budget,
    ) -> Result<(Number, Vec<Number>), RegionError> {
        let region = self.region.lowered(budget)?;
        let objective =
            if region.ring == self.region.ring { self.objective.clone() } else { self.objective.lowered() };
        let task = Task {
            objective: self.sense.choose(objective.clone(), objective.neg()),
            region: region.with(merged(&region.predicate)),
        };
        let proved = Proved::new(self.sense);
        let outcome = match gap {
            Some(gap) => nearly_least(&task, gap, &proved, budget),
            None => least(&task, budget).map(Ok),
        };
        budget.remark(None);
        let signed = |value: Number| self.sense.choose(value.clone(), value.neg());
        match outcome {
            Ok(Ok(Least::Attained { value, mut point })) => {
                point.truncate(self.region.variable_count());
                Ok((signed(value), point))
            }
            Ok(Ok(Least::Empty)) => Err(RegionError::Empty),
            Ok(Ok(Least::Unbounded)) => Err(RegionError::Unbounded(self.sense)),
            Ok(Ok(Least::Approached(infimum))) => {
                Err(RegionError::NotAttained(self.sense, signed(infimum).to_string()))
            }
            Ok(Err(NeedsBounds(variables))) if variables.is_empty() => {
                Err(RegionError::OutOfReach(proved.bracket()))
            }
            Ok(Err(NeedsBounds(variables))) => Err(self.needs_bounds(&variables)),
            Err(stop) => Err(proved
                .bracket()
                .map_or(stop.clone().into(), |bracket| RegionError::CutShort(stop, bracket))),
        }
    }
}
