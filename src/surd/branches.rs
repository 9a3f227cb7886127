//! Solving a triangular system from its last equation up.

use super::{Expression, Reach, Shown, Solution, Surd, Tower, position_among};
use crate::algebra::{Algebraic, Field, NumberError, Polynomial, Ring, VarName};
use crate::control::{Budget, Stop, Work};
use crate::network::stop_of;
use crate::region::{Predicate, Region, RegionError, Relation};
use std::collections::BTreeSet;

/// More formulas than this would be of no use to a reader.
pub(crate) const MAX_SOLUTIONS: usize = 10_000;

pub(crate) fn check_count(formulas: usize) -> Work<()> {
    if formulas > MAX_SOLUTIONS {
        return Err(Stop::Limit { what: "the number of formulas", limit: MAX_SOLUTIONS as u64 });
    }
    Ok(())
}

/// An equation of a triangular system, and the unknown that it gives.
pub(crate) struct Step {
    pub equation: Polynomial,
    pub unknown: u32,
}

/// An unknown for which square roots do not suffice. It stands for itself in the other values.
#[derive(Clone)]
struct Numbered {
    unknown: u32,
    formula: Expression,
    /// Its value, if only real points are wanted.
    real: Option<Algebraic>,
}

/// One choice of a root for each of the last few equations.
#[derive(Clone, Default)]
pub(crate) struct Branch {
    values: Vec<(u32, Surd)>,
    numbered: Vec<Numbered>,
    /// The unknowns of both kinds, in the order in which they were found.
    solved: Vec<u32>,
    /// The equations of real unknowns that have no formula, since the number of their roots varies.
    unsolved: Vec<Polynomial>,
    /// What the formulas divide by.
    divisors: Vec<Polynomial>,
}

impl Branch {
    pub fn has_formula_for(&self, variable: u32) -> bool {
        self.solved.contains(&variable)
    }
}

/// It works in the ring over QQ whose last variable is the generator of a number field, if there is one.
pub(crate) struct Solver<'a> {
    ring: &'a Ring,
    tower: Tower<'a>,
    budget: &'a Budget,
}

fn irreducible_factors(polynomial: &Polynomial, budget: &Budget) -> Work<Vec<Polynomial>> {
    let factors = polynomial.factor(budget).map_err(stop_of)?.into_iter();
    Ok(factors.map(|(factor, _)| factor).filter(|factor| !factor.is_constant()).collect())
}

/// The coefficient of the highest power of a variable.
pub(crate) fn initial_in(polynomial: &Polynomial, variable: u32) -> Polynomial {
    let highest = polynomial.collect(variable).pop_last();
    Polynomial::from_terms(polynomial.ring(), highest.unwrap_or_default().1)
}

impl<'a> Solver<'a> {
    pub fn new(ring: &'a Ring, reach: Reach, budget: &'a Budget) -> Solver<'a> {
        let lowered = if ring.field().extension().is_some() { ring.lowered() } else { ring };
        Solver { ring, tower: Tower::new(lowered, reach, budget), budget }
    }

    fn is_extended(&self) -> bool {
        self.ring.field().extension().is_some()
    }

    fn raised(&self, polynomial: &Polynomial) -> Polynomial {
        if self.is_extended() { polynomial.raised(self.ring) } else { polynomial.clone() }
    }

    fn lowered(&self, polynomial: &Polynomial) -> Polynomial {
        if self.is_extended() { polynomial.lowered() } else { polynomial.clone() }
    }

    /// The branch that knows only the generator of the field, unless square roots do not suffice for that.
    pub fn start(&mut self) -> Result<Option<Branch>, NumberError> {
        let Some(extension) = self.ring.field().extension() else { return Ok(Some(Branch::default())) };
        let variable = self.ring.variable_count() as u32;
        let Some(mut roots) = self.tower.roots(&self.ring.modulus(), variable)? else { return Ok(None) };
        let mut values = Vec::new();
        for root in &roots {
            values.push(self.tower.expression(root)?.evaluate(&[], self.budget)?);
        }
        let place = position_among(&extension.complex_root(0, self.budget)?.into(), &values)?;
        Ok(Some(Branch { values: vec![(variable, roots.swap_remove(place))], ..Branch::default() }))
    }

    /// The branches in which an unknown is a numbered root of an irreducible polynomial without square roots.
    fn numbered(&self, branch: &Branch, polynomial: &Polynomial, unknown: u32) -> Work<Vec<Branch>> {
        let mut branch = branch.clone();
        branch.divisors.push(initial_in(polynomial, unknown));
        let values = if self.tower.reach != Reach::Real {
            vec![None; polynomial.degree_in(unknown).unwrap_or(0) as usize]
        } else if polynomial.variables() == [unknown] {
            let minimal = polynomial.localize(|_| 0).map(&Field::QQ.base(), Clone::clone).normalized();
            Algebraic::conjugates(minimal, self.budget)?.into_iter().map(Some).collect()
        } else {
            branch.unsolved.push(polynomial.clone());
            return Ok(vec![branch]);
        };
        branch.solved.push(unknown);
        let with_root = |(real, number)| {
            let formula = Expression::Root { polynomial: self.raised(polynomial), variable: unknown, number };
            let mut next = branch.clone();
            next.numbered.push(Numbered { unknown, formula, real });
            next
        };
        Ok(values.into_iter().zip(1..).map(with_root).collect())
    }

    /// The branches in which an unknown is a root of an irreducible polynomial.
    fn extended(&mut self, branch: &Branch, factor: &Polynomial, unknown: u32) -> Work<Vec<Branch>> {
        let specialized = self.tower.cleared(factor, &branch.values)?;
        let mut branches = Vec::new();
        for part in irreducible_factors(&specialized, self.budget)? {
            if part.degree_in(unknown) == Some(0) {
                continue;
            } else if let Some(roots) = self.tower.roots(&part, unknown)? {
                for root in roots {
                    let mut next = branch.clone();
                    next.divisors.push(root.bottom.clone());
                    next.values.push((unknown, root));
                    next.solved.push(unknown);
                    branches.push(next);
                }
            } else if self.tower.last_root(&part).is_none() {
                branches.extend(self.numbered(branch, &part, unknown)?);
            } else {
                // A polynomial is printed without square roots, so it is named by the unknowns that bring them.
                return self.numbered(branch, factor, unknown);
            }
        }
        Ok(branches)
    }

    /// Every way to go on from the start through a triangular system, which is given by rank.
    pub fn branches(&mut self, start: Branch, steps: &[Step]) -> Work<Vec<Branch>> {
        let mut branches = vec![start];
        for Step { equation, unknown } in steps.iter().rev() {
            let mut factors = irreducible_factors(&self.lowered(equation), self.budget)?;
            factors.retain(|factor| factor.degree_in(*unknown) > Some(0));
            let mut next = Vec::new();
            for branch in &branches {
                for factor in &factors {
                    next.extend(self.extended(branch, factor, *unknown)?);
                    check_count(next.len())?;
                }
            }
            branches = next;
        }
        Ok(branches)
    }

    /// The factors of what a branch divides by. One with square roots is the system's initial, which is not zero on it.
    pub fn divisors(&self, branch: &Branch) -> Work<Vec<Polynomial>> {
        let mut all = Vec::new();
        for divisor in &branch.divisors {
            for factor in irreducible_factors(divisor, self.budget)? {
                if self.tower.last_root(&factor).is_none() && !all.contains(&self.raised(&factor)) {
                    all.push(self.raised(&factor));
                }
            }
        }
        all.retain(|factor| !factor.is_constant());
        Ok(all)
    }

    /// Polynomials that are not zero where a given one is not, which must be so on most of a branch. They are in the variables
    /// without formulas, unless that would take square roots.
    pub fn keeping_nonzero(&self, branch: &Branch, polynomial: &Polynomial) -> Work<Vec<Polynomial>> {
        let value = self.tower.cleared(&self.lowered(polynomial), &branch.values)?;
        let mut factors = irreducible_factors(&value, self.budget)?;
        factors.retain(|factor| !self.tower.is_number(factor));
        Ok(match factors.iter().any(|factor| self.tower.last_root(factor).is_some()) {
            true => vec![polynomial.clone()],
            false => factors.iter().map(|factor| self.raised(factor)).collect(),
        })
    }

    pub fn solution(&self, branch: &Branch, unknowns: &[u32], conditions: Shown) -> Work<Solution> {
        let mut values = Vec::new();
        for (unknown, value) in branch.values.iter().skip(usize::from(self.is_extended())) {
            values.push((*unknown, self.tower.expression(value)?));
        }
        values.extend(branch.numbered.iter().map(|root| (root.unknown, root.formula.clone())));
        values.sort_by_key(|(unknown, _)| branch.solved.iter().position(|solved| solved == unknown));
        let free = unknowns.iter().copied().filter(|&unknown| !branch.has_formula_for(unknown)).collect();
        Ok(Solution { values, free, conditions })
    }

    /// The points of a region that a branch gives, with one more coordinate for each of its square roots.
    pub fn graph(&self, branch: &Branch, region: &Region) -> Result<Region, RegionError> {
        let lowered = region.lowered(self.budget)?;
        let variable = |number: u32| Polynomial::variable(self.tower.ring(), number);
        let mut conjuncts = vec![lowered.predicate];
        let mut open = Vec::new();
        for (unknown, Surd { top, bottom }) in &branch.values {
            let cleared = variable(*unknown).mul(bottom, self.budget)?.sub(top);
            conjuncts.push(Predicate::sign(cleared, Relation::EQUAL));
            conjuncts.push(Predicate::sign(bottom.clone(), Relation::UNEQUAL));
            open.extend(top.variables().into_iter().chain(bottom.variables()));
        }
        for Numbered { unknown, real, .. } in &branch.numbered {
            let value = real.as_ref().expect("the solver is for real points");
            conjuncts.push(Predicate::compared(&variable(*unknown), Relation::EQUAL, value, self.budget)?);
        }
        for equation in &branch.unsolved {
            conjuncts.push(Predicate::sign(equation.clone(), Relation::EQUAL));
        }
        let mut roots = BTreeSet::new();
        while let Some(number) = open.pop() {
            if let Some(square) = self.tower.square_of(number).filter(|_| roots.insert(number)) {
                let root = variable(number);
                conjuncts.push(Predicate::sign(root.mul(&root, self.budget)?.sub(square), Relation::EQUAL));
                conjuncts.push(Predicate::sign(root, Relation::AT_LEAST));
                open.extend(square.variables());
            }
        }
        let count =
            roots.last().map_or(0, |&last| i64::from(last) + 1 - lowered.ring.variable_count() as i64);
        let name = |index| VarName { name: "a square root".into(), indices: [index].into_iter().collect() };
        let blocks = lowered.ring.blocks().iter().cloned().chain((0..count).map(|index| name(index).into()));
        let ring = Ring::from_blocks(lowered.ring.field(), blocks.collect()).map_err(stop_of)?;
        Ok(Region { ring: lowered.ring, predicate: Predicate::all(conjuncts) }.renamed(&ring, |same| same))
    }
}
