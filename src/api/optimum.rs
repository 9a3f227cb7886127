//! Global optima of polynomials on regions.

use super::error::expected;
use super::{Number, Region, Result};
use crate::algebra::{Polynomial, Rational, Ring};
use crate::control::Budget;
use crate::region::{Problem, Sense};
use num_rational::BigRational;
use num_traits::Signed;

/// The best value of a polynomial on a region, and a point of the region that has it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The value at the point.
    pub value: Number,
    /// The point, with a coordinate for each variable of the ring.
    pub point: Vec<Number>,
    /// The ring that has the variables of both the polynomial and the region.
    pub ring: Ring,
}

impl Region {
    /// The global minimum of a polynomial. It is an error if the region is empty, if the values have no lower bound, or if no
    /// point attains their infimum.
    ///
    /// With a `gap` g, the point is proved to lie in the region, and it is proved that no point has a value below
    /// v - g max(1, |v|), where v is the value at that point. That reaches much larger problems.
    ///
    /// ```
    /// use chordalnet::{Budget, Region};
    ///
    /// let budget = Budget::new();
    /// let text = "minimize x + y\nx^2 + y^2 <= 2";
    /// let (objective, disc) = Region::parse_problem(text, &Default::default(), &budget)?;
    /// assert_eq!(disc.minimize(&objective, None, &budget)?.value.to_string(), "-2");
    /// # Ok::<(), chordalnet::Error>(())
    /// ```
    pub fn minimize(
        &self,
        objective: &Polynomial,
        gap: Option<&BigRational>,
        budget: &Budget,
    ) -> Result<Optimum> {
        self.optimize(objective, Sense::Minimize, gap, budget)
    }

    /// The global maximum, as [`minimize`](Self::minimize) gives the minimum.
    pub fn maximize(
        &self,
        objective: &Polynomial,
        gap: Option<&BigRational>,
        budget: &Budget,
    ) -> Result<Optimum> {
        self.optimize(objective, Sense::Maximize, gap, budget)
    }

    fn optimize(
        &self,
        objective: &Polynomial,
        sense: Sense,
        gap: Option<&BigRational>,
        budget: &Budget,
    ) -> Result<Optimum> {
        if let Some(gap) = gap.filter(|gap| !gap.is_positive()) {
            return Err(expected("a positive gap", gap));
        }
        let (region, mut objectives) = self.beside(std::slice::from_ref(objective))?;
        let problem = Problem { objective: objectives.remove(0), sense, region: region.inner().clone() };
        let (value, point) = problem.optimum(gap.map(Rational::of_big).transpose()?.as_ref(), budget)?;
        Ok(Optimum { value: Number(value), point: Number::all(point), ring: region.ring().clone() })
    }
}
