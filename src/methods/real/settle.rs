//! From a point in doubles that seems to lie in a region, to one nearby that is proved to.
//!
//! Coordinates are rounded to fractions, as coarsely as will do. Equations take one variable each, which is solved for
//! exactly where that is linear algebra, and otherwise proved by Krawczyk's test. Then every condition is checked.

use super::Witness;
use super::signs::Signs;
use super::sketch::{Literal, Sketch};
use crate::algebra::{Echelon, Integer, Monomial, Polynomial, PolynomialRow, Rational};
use crate::control::{Budget, Work};
use crate::methods::Points;
use crate::methods::roots::Roots;
use crate::methods::zeros::with_fractions;
use crate::network::stop_of;
use crate::numeric::interval::Interval;
use crate::numeric::pivots::{IntervalRow, pivots};
use crate::numeric::smooth::Smooth;
use crate::numeric::{Equations, Root};
use crate::region::Relation;
use num_complex::Complex64;
use std::sync::Arc;

/// Along a chain of equations, exact values may double in length at each step. Beyond this many bits, balls take over.
const MAX_EXACT_BITS: u64 = 1 << 11;
/// A point is taken to lie on the boundary of a condition within this distance, relative to its size.
const ACTIVE_DISTANCE: f64 = 1e-7;

/// How far rounding may move a coordinate.
#[derive(Clone, Copy)]
struct Grain {
    absolute: f64,
    relative: f64,
}

/// From coarse to fine. An absolute grain takes noise to zero, and a relative one keeps a tiny coordinate.
const GRAINS: [Grain; 8] = [
    Grain { absolute: 0.5, relative: 0.05 },
    Grain { absolute: 0.05, relative: 0.0 },
    Grain { absolute: 2e-3, relative: 1e-4 },
    Grain { absolute: 0.0, relative: 1e-2 },
    Grain { absolute: 1e-6, relative: 1e-7 },
    Grain { absolute: 0.0, relative: 1e-6 },
    Grain { absolute: 1e-11, relative: 1e-11 },
    Grain { absolute: 0.0, relative: 1e-14 },
];

impl Grain {
    /// A simple fraction near a number, or else a decimal. Decimals keep the common denominator of many coordinates small.
    fn round(self, value: f64) -> Rational {
        let radius = self.absolute + self.relative * value.abs();
        if radius < 1e-290 {
            return Rational::of_float(value);
        }
        let [low, high] = [value - radius, value + radius].map(Rational::of_float);
        let simplest = Rational::smallest_between(&low, &high);
        let denominator = Interval::enclosing(&simplest.denominator().into()).high();
        if denominator <= 100.0 || denominator * denominator * radius < 1e-3 {
            return simplest;
        }
        let scale = Rational::from(Integer::from(10).pow((-libm::log10(radius)).ceil().max(0.0) as u32));
        let scaled = Rational::smallest_between(&(&low * &scale), &(&high * &scale));
        &scaled * &scale.inv().expect("a power of ten is not zero")
    }
}

/// Values for some variables, and the equations that the others must meet.
#[derive(Clone)]
struct Partial {
    values: Vec<Option<Rational>>,
    equations: Vec<Polynomial>,
}

impl Partial {
    fn specialized(&self, equation: &Polynomial, budget: &Budget) -> Work<Polynomial> {
        budget.spend(150 * equation.terms().len())?;
        with_fractions(equation, |variable| self.values[variable as usize].as_ref(), budget)
    }

    /// Puts in the values, and solves each equation that becomes linear in one variable. `false` if one fails.
    fn propagate(&mut self, budget: &Budget) -> Work<bool> {
        let mut uses = vec![Vec::new(); self.values.len()];
        for (at, equation) in self.equations.iter().enumerate() {
            for variable in equation.variables() {
                uses[variable as usize].push(at);
            }
        }
        let mut open: indexmap::IndexSet<usize> = (0..self.equations.len()).rev().collect();
        while let Some(at) = open.pop() {
            let rest = self.specialized(&self.equations[at], budget)?;
            if let (Some(1), &[variable]) = (rest.degree(), &rest.variables()[..]) {
                let value = crate::system::Solved { variable, equation: rest.clone() }.value().as_constant();
                if let Some(value) = value.filter(|value| value.bits() <= MAX_EXACT_BITS) {
                    self.values[variable as usize] = Some(value);
                    open.extend(&uses[variable as usize]);
                }
            }
            self.equations[at] = rest;
        }
        self.equations.retain(|equation| !equation.is_zero());
        Ok(!self.equations.iter().any(Polynomial::is_constant))
    }

    /// Keeps independent equations, and gives the variables that they are to be solved for.
    fn choose_unknowns(&mut self, guess: &[f64], budget: &Budget) -> Work<Vec<u32>> {
        // An equation that is linear in its unknown keeps the point rational.
        let mut appeal = vec![1.0; guess.len()];
        for term in self.equations.iter().flat_map(Polynomial::terms) {
            for &(variable, exponent) in term.monomial.powers() {
                let penalty: f64 = if exponent > 1 {
                    1e-2
                } else if term.monomial.degree() > 1 {
                    0.3
                } else {
                    1.0
                };
                appeal[variable as usize] = penalty.min(appeal[variable as usize]);
            }
        }
        // Coordinates of very different sizes count by their relative changes.
        let largest = guess.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let unit = |variable: u32| {
            if guess.contains(&0.0) { 1.0 } else { guess[variable as usize].abs().max(1e-30 * largest) }
        };
        let is_spread = guess.iter().any(|value| value.abs() < 1e-4 * largest) && !guess.contains(&0.0);
        let gradient = |equation: &Polynomial| -> IntervalRow {
            let smooth = Smooth::new(equation);
            let entries = smooth.variables.iter().zip(smooth.gradient(guess));
            entries
                .map(|(&variable, entry)| {
                    (variable, Interval::around(if is_spread { entry * unit(variable) } else { entry }, 0.0))
                })
                .collect()
        };
        self.equations.sort_by_key(|equation| equation.degree());
        let chosen = pivots(
            self.equations.iter().map(gradient).collect(),
            |variable| appeal[variable as usize],
            budget,
        )?;
        let mut is_kept = chosen.iter().map(Option::is_some);
        self.equations.retain(|_| is_kept.next() == Some(true));
        let mut unknowns: Vec<u32> = chosen.into_iter().flatten().collect();
        unknowns.sort_unstable();
        Ok(unknowns)
    }

    /// Brings linear equations into triangular form, if all are linear.
    fn eliminate(&mut self, unknowns: &[u32], budget: &Budget) -> Work<()> {
        if self.equations.iter().all(|equation| equation.degree() == Some(1)) {
            let mut echelon = Echelon::new();
            for equation in std::mem::take(&mut self.equations) {
                echelon.insert(PolynomialRow::from(equation), budget)?;
            }
            let rows =
                unknowns.iter().rev().filter_map(|&variable| echelon.pivot(&Monomial::variable(variable)));
            self.equations = rows.map(|row| row.polynomial.clone()).collect();
        }
        Ok(())
    }

    /// The solution near a guess, once as many equations as unknowns are left.
    fn solution(mut self, unknowns: &[u32], guess: &[f64], budget: &Budget) -> Work<Option<Witness>> {
        if !self.propagate(budget)? {
            return Ok(None);
        }
        self.eliminate(unknowns, budget)?;
        let is_consistent = self.propagate(budget)?;
        let left: Vec<u32> =
            unknowns.iter().copied().filter(|&variable| self.values[variable as usize].is_none()).collect();
        if !is_consistent || left.len() != self.equations.len() {
            return Ok(None);
        }
        let mut witness =
            Witness::of_fractions(self.values.into_iter().map(|value| value.unwrap_or(Rational::ZERO)));
        let Some(ring) = self.equations.first().map(Polynomial::ring) else { return Ok(Some(witness)) };
        let subring = ring.subring(&left);
        let place = |variable: u32| left.binary_search(&variable).ok().map(|place| place as u32);
        let zeros: Vec<Polynomial> = self
            .equations
            .iter()
            .map(|equation| equation.renamed(&subring, place).expect("only unknowns are left"))
            .collect();
        let equations = Equations::new(zeros.clone(), left.len(), budget)?;
        let start: Vec<Complex64> = left.iter().map(|&variable| guess[variable as usize].into()).collect();
        let Some(root) = Root::near(&equations, &start, budget)?.filter(Root::is_real) else {
            return Ok(None);
        };
        let roots = Arc::new(Roots::new(Arc::new(equations), vec![root], None));
        let coordinates = roots.all().list(None, budget).map_err(stop_of)?.remove(0);
        witness.adopt(ring, &left, Witness { coordinates, zeros });
        Ok(Some(witness))
    }
}

/// A further test that a point must pass, in doubles.
pub(crate) type Wish<'a> = &'a dyn Fn(&[f64]) -> bool;

struct Settler<'a> {
    sketch: &'a Sketch,
    guess: &'a [f64],
    wish: Wish<'a>,
    budget: &'a Budget,
}

impl Settler<'_> {
    fn checked(&self, witness: Witness) -> Work<Option<Witness>> {
        if !(self.wish)(&witness.approximately()) {
            return Ok(None);
        }
        let mut signs = Signs::new(&witness.coordinates, &witness.zeros, self.budget)?;
        Ok((signs.quick_truth(&self.sketch.region.predicate)? == Some(true)).then_some(witness))
    }

    fn by_rounding(&self) -> Work<Option<Witness>> {
        for grain in GRAINS {
            self.budget.spend(2 * self.sketch.steps() + 600 * self.guess.len())?;
            let witness = Witness::of_fractions(self.guess.iter().map(|&value| grain.round(value)));
            if self.sketch.seems_true(&witness.approximately())
                && let Some(witness) = self.checked(witness)?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    fn by_solving(&self, equations: Vec<Polynomial>) -> Work<Option<Witness>> {
        let mut partial = Partial { values: vec![None; self.guess.len()], equations };
        if partial.equations.is_empty() || !partial.propagate(self.budget)? {
            return Ok(None);
        }
        let unknowns = partial.choose_unknowns(self.guess, self.budget)?;
        let mut earlier = Vec::new();
        for grain in GRAINS {
            self.budget.spend(600 * self.guess.len())?;
            let mut attempt = partial.clone();
            for (variable, value) in attempt.values.iter_mut().enumerate() {
                if value.is_none() && unknowns.binary_search(&(variable as u32)).is_err() {
                    *value = Some(grain.round(self.guess[variable]));
                }
            }
            if std::mem::replace(&mut earlier, attempt.values.clone()) != attempt.values
                && let Some(witness) = attempt.solution(&unknowns, self.guess, self.budget)?
                && let Some(witness) = self.checked(witness)?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }
}

/// A point of a region near a guess that passes a test, if one can be proved to lie there.
pub(crate) fn settle(sketch: &Sketch, guess: &[f64], wish: Wish, budget: &Budget) -> Work<Option<Witness>> {
    if !guess.iter().all(|value| value.abs() < 1e300) {
        return Ok(None);
    }
    let settler = Settler { sketch, guess, wish, budget };
    if let Some(witness) = settler.by_rounding()? {
        return Ok(Some(witness));
    }
    let case = sketch.nearest_case(guess);
    let polynomial = |literal: &&Literal| literal.atom.polynomial.clone();
    let equations: Vec<Polynomial> =
        case.iter().filter(|literal| literal.relation() == Relation::EQUAL).map(polynomial).collect();
    if let Some(witness) = settler.by_solving(equations.clone())? {
        return Ok(Some(witness));
    }
    // The point may lie on boundaries, or where a product vanishes because a factor does.
    let size = |literal: &Literal| {
        literal
            .smooth
            .variables
            .iter()
            .fold(1.0, |size: f64, &variable| size.max(guess[variable as usize].abs()))
    };
    let is_active = |literal: &&&Literal| {
        [Relation::AT_LEAST, Relation::AT_MOST].contains(&literal.relation())
            && literal.distance(guess) <= ACTIVE_DISTANCE * size(literal)
    };
    let vanishing =
        (0..guess.len() as u32).filter(|&variable| guess[variable as usize].abs() <= ACTIVE_DISTANCE / 100.0);
    let mut more: Vec<Polynomial> =
        vanishing.map(|variable| Polynomial::variable(&sketch.region.ring, variable)).collect();
    more.extend(case.iter().filter(is_active).map(polynomial));
    if more.is_empty() { Ok(None) } else { settler.by_solving([more, equations].concat()) }
}
