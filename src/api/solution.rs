//! Solutions as formulas, and the exact values of numbers.

use super::error::expected;
use super::rings::{distinct, number_of};
use super::{Number, Region, Result, Set};
use crate::algebra::{Field, Polynomial, Rational, Ring};
use crate::control::Budget;
use crate::picture::latex;
use crate::surd::{self, Forms, Notation, numbered_roots};
use std::fmt;

/// One solution, or a family of them, as a person would write it. A formula has fractions and square roots where those
/// suffice. Otherwise it is `root(f, k)`, as [`Polynomial::root`] numbers them, and other formulas may use that unknown.
///
/// ```
/// use chordalnet::{Budget, System};
///
/// let budget = Budget::new();
/// let set = System::parse("x^2 = x + a", &Default::default(), &budget)?.set(&budget)?;
/// let [a, x] = ["a", "x"].map(|name| set.ring().variable(name).unwrap());
/// let solutions = set.solve(Some(&[x]), &budget)?;
/// assert_eq!(solutions[1].to_string(), "x = (1 + sqrt(4*a + 1))/2");
/// let one = chordalnet::Number::from_rational(&"1".parse()?)?;
/// assert_eq!(solutions[1].point(&[(a, one)], &budget)?[1].decimal(5)?, "1.61803");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solution(pub(crate) surd::Solution);

impl Solution {
    /// The ring of its unknowns and parameters.
    pub fn ring(&self) -> &Ring {
        self.0.ring()
    }

    /// Each unknown that has a formula, with the text of that. A formula uses only the unknowns before it in this list, and
    /// those that are free.
    pub fn formulas(&self) -> Vec<(Polynomial, String)> {
        let text = |(variable, formula): &(u32, surd::Expression)| {
            (Polynomial::variable(self.ring(), *variable), formula.text(self.ring(), Notation::Plain))
        };
        self.0.values.iter().map(text).collect()
    }

    /// The unknowns that may have any values that the conditions allow.
    pub fn free_unknowns(&self) -> Vec<Polynomial> {
        self.0.free.iter().map(|&variable| Polynomial::variable(self.ring(), variable)).collect()
    }

    /// Where the formulas give solutions. For a complex one these are inequations, which hold for complex values too.
    pub fn conditions(&self) -> Region {
        Region(self.0.conditions.clone())
    }

    /// The point of its ring that the formulas give, when each other variable has a value.
    pub fn point(&self, values: &[(Polynomial, Number)], budget: &Budget) -> Result<Vec<Number>> {
        let mut point = vec![None; self.ring().variable_count()];
        for (variable, _) in &self.0.values {
            point[*variable as usize] = Some(Rational::ZERO.into());
        }
        for (variable, value) in values {
            if point[number_of(variable, self.ring())? as usize].replace(value.0.clone()).is_some() {
                return Err(expected(
                    "one value for each variable without a formula",
                    format!("another for {variable}"),
                ));
            }
        }
        if let Some(missing) = point.iter().position(Option::is_none) {
            return Err(expected(
                "a value for each variable without a formula",
                format!("none for {}", self.ring().name(missing as u32)),
            ));
        }
        let mut point: Vec<_> = point.into_iter().flatten().collect();
        self.0.complete(&mut point, budget)?;
        Ok(Number::all(point))
    }

    /// The same in another ring with as many variables and the same field, matched by their positions.
    pub fn renamed(&self, ring: &Ring) -> Result<Solution> {
        let conditions = self.conditions().renamed(ring)?;
        Ok(Solution(self.0.renamed(conditions.ring(), &|variable| variable)))
    }

    /// Its text in LaTeX.
    pub fn to_latex(&self) -> String {
        self.0.text(Notation::Latex(latex))
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text(Notation::Plain))
    }
}

fn numbers_of(unknowns: Option<&[Polynomial]>, ring: &Ring) -> Result<Vec<u32>> {
    match unknowns {
        Some([]) => Err(expected("some unknowns", "none")),
        Some(unknowns) => distinct(unknowns, ring),
        None => Ok((0..ring.variable_count() as u32).collect()),
    }
}

impl Set {
    /// Its points as formulas, in characteristic 0. With `unknowns`, the other variables are parameters, and the formulas give
    /// all solutions for almost every value of those.
    pub fn solve(&self, unknowns: Option<&[Polynomial]>, budget: &Budget) -> Result<Vec<Solution>> {
        Ok(self.0.solve(&numbers_of(unknowns, self.ring())?, budget)?.into_iter().map(Solution).collect())
    }
}

impl Region {
    /// Its points as formulas, each with the conditions under which it gives one. `unknowns` is as in [`Set::solve`].
    pub fn solve(&self, unknowns: Option<&[Polynomial]>, budget: &Budget) -> Result<Vec<Solution>> {
        let (region, moved) = self.beside(unknowns.unwrap_or_default())?;
        let unknowns = numbers_of(unknowns.map(|_| &moved[..]), region.ring())?;
        Ok(region.inner().solve(&unknowns, budget)?.into_iter().map(Solution).collect())
    }
}

/// The number of a variable of a ring over a field of characteristic 0.
fn rational_variable(variable: &Polynomial) -> Result<u32> {
    if variable.ring().field().is_finite() {
        return Err(expected(
            "a variable of a ring over QQ",
            format!("one over {}", variable.ring().field()),
        ));
    }
    number_of(variable, variable.ring())
}

impl Number {
    /// Its monic minimal polynomial over QQ, in a variable. A number knows that if it is a coordinate, an optimum, an end of a
    /// range or a root, or comes from those by a little arithmetic.
    pub fn minimal_polynomial(&self, variable: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        let place = rational_variable(variable)?;
        Ok(Polynomial::globalize(variable.ring(), &self.0.minimal_polynomial(budget)?, |_| place).monic())
    }

    /// Its exact value as a text of the language: with fractions and square roots if those suffice, and otherwise as a
    /// numbered root of a polynomial in `x`.
    pub fn formula(&self, budget: &Budget) -> Result<String> {
        let ring = Ring::new(Field::QQ, ["x"])?;
        Ok(Forms::default().of(&self.0, &ring, 0, budget)?.text(&ring, Notation::Plain))
    }
}

impl Polynomial {
    /// A root of a polynomial over QQ in one variable. Roots are numbered from 1, with their multiplicities: the real ones
    /// ascending, and then the others by their real and then their imaginary parts.
    pub fn root(&self, number: usize, budget: &Budget) -> Result<Number> {
        if self.variables().len() != 1 || self.ring().field().is_finite() || self.has_generator() {
            return Err(expected("a polynomial over QQ in one variable", self));
        }
        let roots = numbered_roots(&self.localize(|_| 0).map(&Field::QQ.base(), Clone::clone), budget)?;
        let root = number.checked_sub(1).and_then(|place| roots.get(place));
        Ok(Number(root.ok_or_else(|| expected("a number from 1 to the degree", number))?.clone()))
    }
}
