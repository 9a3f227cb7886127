//! Polynomials with intervals for coefficients, and their enclosures on a box.

use crate::algebra::{Integer, Rational, Term as ExactTerm};
use crate::numeric::interval::{Interval, product_up, sum_up};
use smallvec::SmallVec;

/// A variable to a positive exponent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Factor {
    pub variable: usize,
    pub exponent: u32,
}

/// A term that is not constant.
#[derive(Clone)]
pub(crate) struct Term {
    pub coefficient: Interval,
    pub factors: SmallVec<[Factor; 2]>,
}

impl Term {
    /// Its variable, if it has degree one.
    #[inline]
    pub fn as_linear(&self) -> Option<usize> {
        if let [Factor { variable, exponent: 1 }] = self.factors[..] { Some(variable) } else { None }
    }

    #[inline]
    pub fn range(&self, ranges: &[Interval]) -> Interval {
        self.factors.iter().fold(self.coefficient, |product, f| product * ranges[f.variable].pow(f.exponent))
    }

    /// The range of the product of its coefficient and all factors but the one at a position.
    #[inline]
    pub fn cofactor(&self, position: usize, ranges: &[Interval]) -> Interval {
        let mut product = self.coefficient;
        for (at, factor) in self.factors.iter().enumerate() {
            if at != position {
                product = product * ranges[factor.variable].pow(factor.exponent);
            }
        }
        product
    }

    /// The range of its derivative by the variable of the factor at a position.
    pub fn derivative(&self, position: usize, ranges: &[Interval]) -> Interval {
        let cofactor = self.cofactor(position, ranges);
        match self.factors[position] {
            Factor { exponent: 1, .. } => cofactor,
            Factor { variable, exponent } => {
                cofactor * ranges[variable].pow(exponent - 1).scaled(exponent.into())
            }
        }
    }
}

/// An interval, with the point about which functions on it are expanded.
#[derive(Clone, Copy)]
pub(crate) struct Centred {
    pub centre: f64,
    /// No member is further from the centre.
    pub radius: f64,
    pub range: Interval,
}

impl From<Interval> for Centred {
    #[inline]
    fn from(range: Interval) -> Centred {
        let centre = range.midpoint();
        Centred { centre, radius: range.radius_about(centre), range }
    }
}

/// A function on a box as value + (slopes)·(x - centre) + remainder. The slopes are kept apart.
struct Expansion {
    value: Interval,
    remainder: Interval,
}

impl Centred {
    /// The expansion of a power, and its slope.
    ///
    /// With x = c + t, if x^k = c^k + k·c^(k-1)·t + q·t², then the next power has q·x + k·c^(k-1) in the place of q.
    #[inline]
    fn power(&self, exponent: u32) -> (Expansion, Interval) {
        let mut value = Interval::point(self.centre);
        if exponent == 1 {
            return (Expansion { value, remainder: Interval::ZERO }, Interval::ONE);
        }
        let mut slope = value + value;
        let mut curvature = Interval::ONE;
        value = value.scaled(self.centre);
        for degree in 3..=exponent {
            curvature = curvature * self.range + slope;
            slope = value.scaled(degree.into());
            value = value.scaled(self.centre);
        }
        let remainder = curvature * Interval::new(0.0, product_up(self.radius, self.radius));
        (Expansion { value, remainder }, slope)
    }
}

/// A term of a sum on some box.
pub(crate) struct Part {
    pub range: Interval,
    /// The sum of the constant and the terms before it.
    earlier: Interval,
}

/// Whether a range has shrunk enough for its neighbours to gain. Moving away from zero counts, since products feel it.
#[inline]
pub(crate) fn is_notable(old: Interval, new: Interval) -> bool {
    new.width() < 0.9 * old.width()
        || (new.mignitude() > 1.25 * old.mignitude())
        || old.low().is_finite() != new.low().is_finite()
        || old.high().is_finite() != new.high().is_finite()
}

/// The statement that the sum of the terms and of some member of `constant` is zero. An inequality has a half line there.
pub(crate) struct Equation {
    pub constant: Interval,
    pub terms: Vec<Term>,
    /// Ascending.
    pub variables: Vec<usize>,
    /// The steps that one evaluation takes.
    pub cost: usize,
}

impl Equation {
    /// Says that a sum of terms is zero. They are scaled by a power of two, so that the largest coefficient is near one.
    pub fn new(exact: &[ExactTerm]) -> Equation {
        let size = |value: &Rational| value.numerator().bits() as i64 - value.denominator().bits() as i64;
        let variable_terms = exact.iter().filter(|term| !term.monomial.is_one());
        let largest = variable_terms.map(|term| size(&term.coefficient)).max().unwrap_or(0);
        let power = Rational::from(Integer::from(2).pow(largest.unsigned_abs() as u32));
        Equation::scaled(
            exact,
            &if largest > 0 { power.inv().expect("a power of two is not zero") } else { power },
        )
    }

    /// A multiple of a sum of terms.
    pub fn scaled(exact: &[ExactTerm], scale: &Rational) -> Equation {
        let mut constant = Interval::ZERO;
        let mut terms = Vec::new();
        for term in exact {
            let coefficient = Interval::enclosing(&(&term.coefficient * scale));
            if term.monomial.is_one() {
                constant = coefficient;
                continue;
            }
            let powers = term.monomial.powers().iter();
            let factors: SmallVec<[Factor; 2]> = powers
                .map(|&(variable, exponent)| Factor { variable: variable as usize, exponent })
                .collect();
            terms.push(Term { coefficient, factors });
        }
        Equation::of_terms(constant, terms)
    }

    pub fn of_terms(constant: Interval, terms: Vec<Term>) -> Equation {
        let mut variables = Vec::new();
        let mut cost = 2;
        for term in &terms {
            for factor in &term.factors {
                variables.push(factor.variable);
                cost += factor.exponent as usize + term.factors.len();
            }
        }
        variables.sort_unstable();
        variables.dedup();
        Equation { constant, terms, variables, cost }
    }

    /// The polynomial that a variable equals, if it occurs only as a term of its own.
    pub fn solved_for(&self, variable: usize) -> Option<Equation> {
        let has_it = |term: &Term| term.factors.iter().any(|factor| factor.variable == variable);
        let (lead, mut others): (Vec<Term>, Vec<Term>) = self.terms.iter().cloned().partition(has_it);
        let [lead] = &lead[..] else { return None };
        lead.as_linear()?;
        let divided = |value: Interval| Interval::ENTIRE.as_factor(-value, lead.coefficient);
        for term in &mut others {
            term.coefficient = divided(term.coefficient)?;
        }
        Some(Equation::of_terms(divided(self.constant)?, others))
    }

    /// Says that a sum of terms is not negative.
    pub fn nonnegative(exact: &[ExactTerm]) -> Equation {
        let mut equation = Equation::new(exact);
        equation.constant = Interval::new(f64::NEG_INFINITY, equation.constant.high());
        equation
    }

    pub fn nonlinear_terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| term.as_linear().is_none())
    }

    pub fn range(&self, ranges: &[Interval]) -> Interval {
        self.terms.iter().fold(self.constant, |sum, term| sum + term.range(ranges))
    }

    /// Its range, and for each term its own range and that of the sum before it.
    #[inline]
    pub fn range_in_parts(&self, ranges: &[Interval], parts: &mut Vec<Part>) -> Interval {
        parts.clear();
        let mut total = self.constant;
        for term in &self.terms {
            let range = term.range(ranges);
            parts.push(Part { range, earlier: total });
            total += range;
        }
        total
    }

    /// Narrows a box to where the sum can lie in `target`, since each term must balance the others (Benhamou, Goualard,
    /// Granvilliers and Puget, *Revising hull and box consistency*, 1999). It reports each variable with its old and its new
    /// range, and gives `None` if no point is left.
    #[inline]
    pub fn narrow(
        &self,
        target: Interval,
        parts: &[Part],
        ranges: &mut [Interval],
        mut report: impl FnMut(usize, Interval, Interval),
    ) -> Option<()> {
        let mut later = -target;
        for (term, part) in self.terms.iter().zip(parts).rev() {
            let allowed = -(part.earlier + later);
            later += part.range;
            if part.range.is_within(allowed) {
                continue;
            }
            for (position, factor) in term.factors.iter().enumerate() {
                let old = ranges[factor.variable];
                let power = old.pow(factor.exponent).as_factor(allowed, term.cofactor(position, ranges))?;
                let new = old.as_root(power, factor.exponent)?;
                ranges[factor.variable] = new;
                report(factor.variable, old, new);
            }
        }
        Some(())
    }

    /// Encloses it on a box by a linear function. At each point x of the box its value is a member of the result, plus
    /// slope·(x - centre) for a member of each slope that `add_slope` is given with a variable.
    #[inline]
    pub fn linearize(&self, sides: &[Centred], mut add_slope: impl FnMut(usize, Interval)) -> Interval {
        let mut rest = self.constant;
        let mut slopes = SmallVec::<[Interval; 4]>::new();
        for term in &self.terms {
            if let Some(variable) = term.as_linear() {
                rest += term.coefficient.scaled(sides[variable].centre);
                add_slope(variable, term.coefficient);
                continue;
            }
            if let [Factor { variable: first, exponent: 1 }, Factor { variable: second, exponent: 1 }] =
                term.factors[..]
            {
                let (x, y) = (&sides[first], &sides[second]);
                let by_x = term.coefficient.scaled(y.centre);
                let reach = product_up(term.coefficient.magnitude(), product_up(x.radius, y.radius));
                rest += by_x.scaled(x.centre) + Interval::new(-reach, reach);
                add_slope(first, by_x);
                add_slope(second, term.coefficient.scaled(x.centre));
                continue;
            }
            slopes.clear();
            let mut product = Expansion { value: term.coefficient, remainder: Interval::ZERO };
            // Bounds the linear part of the product so far.
            let mut variation = 0.0;
            for factor in &term.factors {
                let side = &sides[factor.variable];
                let (power, slope) = side.power(factor.exponent);
                let power_variation = product_up(slope.magnitude(), side.radius);
                if slopes.is_empty() {
                    product.remainder = product.value * power.remainder;
                } else {
                    product.remainder = product.remainder * side.range.pow(factor.exponent)
                        + (product.value + Interval::around(0.0, variation)) * power.remainder
                        + Interval::around(0.0, product_up(variation, power_variation));
                }
                variation = sum_up(
                    product_up(variation, power.value.magnitude()),
                    product_up(product.value.magnitude(), power_variation),
                );
                for earlier in &mut slopes {
                    *earlier = *earlier * power.value;
                }
                slopes.push(product.value * slope);
                product.value = product.value * power.value;
            }
            rest += product.value + product.remainder;
            for (factor, &slope) in term.factors.iter().zip(&slopes) {
                add_slope(factor.variable, slope);
            }
        }
        rest
    }
}

/// For each variable, the equations that have it.
pub(crate) fn uses(equations: &[Equation], variable_count: usize) -> Vec<Vec<usize>> {
    let mut uses = vec![Vec::new(); variable_count];
    for (at, equation) in equations.iter().enumerate() {
        for &variable in &equation.variables {
            uses[variable].push(at);
        }
    }
    uses
}

/// For each variable, the number of terms that have it and are not linear.
pub(crate) fn product_counts(equations: &[Equation], variable_count: usize) -> Vec<usize> {
    let mut counts = vec![0; variable_count];
    for factor in equations.iter().flat_map(Equation::nonlinear_terms).flat_map(|term| &term.factors) {
        counts[factor.variable] += 1;
    }
    counts
}
