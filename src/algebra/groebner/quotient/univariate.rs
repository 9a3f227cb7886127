//! The solutions over QQ as functions of a linear form, for numerical work. Nothing here is checked exactly.

use super::Quotient;
use super::separator::Separator;
use super::shape::residues;
use crate::algebra::{Domain, Integer, Poly};
use crate::control::{Budget, Work};
use rand::prelude::*;

/// The largest coefficient of each form that is tried. Small ones keep the eliminant short.
const REACHES: [i32; 5] = [0, 4, 16, 128, 2048];

/// At each solution the form is a root of the eliminant, and a variable is its numerator over the eliminant's derivative.
pub(crate) struct Univariate {
    /// The coefficient of each variable.
    pub form: Vec<i32>,
    /// Constant first, like the numerators.
    pub eliminant: Vec<Integer>,
    pub numerators: Vec<Vec<Integer>>,
}

impl Quotient {
    /// The representation of the variables from `first` on, which must determine the others. `None` if there are more
    /// than `most` solutions, or if no form is seen to separate them.
    pub fn univariate(&self, first: usize, most: usize, budget: &Budget) -> Work<Option<Univariate>> {
        let Some(count) = self.count(budget)?.filter(|count| (1..=most).contains(count)) else {
            return Ok(None);
        };
        let base = self.basis.base;
        let mut rng = self.basis.seed.with(&count).rng();
        for reach in REACHES {
            let mut form: Vec<i32> =
                (first + 1..self.size()).map(|_| rng.random_range(-reach..=reach)).collect();
            form.push(1);
            let mut poly = Poly::zero(&base);
            for (&weight, variable) in form.iter().zip(first..) {
                poly = poly.add(&self.variable(variable).scale(&base.integer(weight.into())));
            }
            let Some(separator) = Separator::new(self, &poly, count, budget)? else { continue };
            let image = |place| {
                let points = separator.points(self, place, budget)?;
                points.map(|points| residues(points, first..self.size(), budget)).transpose()
            };
            let lifted = self.basis.lifted(&image, budget)?;
            let rising = |falling: &[Integer]| falling.iter().rev().cloned().collect();
            let mut numerators: Vec<Vec<Integer>> = lifted.vectors[0].chunks(count + 1).map(rising).collect();
            let eliminant = numerators.remove(0);
            return Ok(Some(Univariate { form, eliminant, numerators }));
        }
        Ok(None)
    }
}
