//! The solutions of a set or a region as formulas.
//!
//! Finitely many points get the exact forms of their coordinates. Otherwise each chain of the highest dimension is solved from
//! its last equation up. Its formulas hold wherever their denominators are not zero, and what they miss is solved in turn.

use super::set::Set;
use super::table::image::Image;
use crate::algebra::{Number, NumberError, Polynomial, Ring, VarName};
use crate::control::{Budget, Stop, Work};
use crate::network::{Combination, NetworkError, stop_of};
use crate::query::Chain;
use crate::region::{Predicate, Region, RegionError, Relation};
use crate::surd::{Expression, Forms, Reach, Shown, Solution, Surd, Tower};
use crate::system::{Constraint, Source};
use thiserror::Error;

/// More formulas than this would be of no use to a reader.
const MAX_SOLUTIONS: usize = 10_000;
/// The steps for turning the conditions of a real formula into some on its free variables alone.
const CONDITION_STEPS: u64 = 1 << 26;

#[derive(Debug, Error)]
pub(crate) enum SolveError {
    #[error("formulas need a field of characteristic 0; `solutions` lists the points over a finite field")]
    FiniteField,
    #[error(
        "the generator of this number field has no formula in square roots; use a variable with an equation for it"
    )]
    Generator,
    #[error(transparent)]
    Network(#[from] NetworkError),
    #[error(transparent)]
    Region(#[from] RegionError),
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

type Solutions = Result<Vec<Solution>, SolveError>;

/// The values of a chain's last few unknowns.
#[derive(Clone, Default)]
struct Branch {
    values: Vec<(u32, Surd)>,
    /// Unknowns for which square roots do not suffice. They stand for themselves in the other values.
    numbered: Vec<(u32, Expression)>,
    /// What the formulas divide by.
    divisors: Vec<Polynomial>,
}

/// The branches of one chain, in the ring over QQ whose last variable is the generator of a number field, if there is one.
struct Solver<'a> {
    ring: &'a Ring,
    tower: Tower<'a>,
    reach: Reach,
    budget: &'a Budget,
}

fn of_points(ring: &Ring, points: Vec<Vec<Number>>, budget: &Budget) -> Solutions {
    let mut forms = Forms::default();
    let conditions = Shown::from(Region { ring: ring.clone(), predicate: Predicate::constant(true) });
    let mut solutions = Vec::new();
    for point in points {
        let formula = |(coordinate, variable)| Ok((variable, forms.of(coordinate, ring, variable, budget)?));
        let values = point.iter().zip(0..).map(formula).collect::<Result<_, NumberError>>()?;
        solutions.push(Solution { values, free: Vec::new(), conditions: conditions.clone() });
    }
    Ok(solutions)
}

fn too_many() -> Stop {
    Stop::Limit { what: "the number of formulas", limit: MAX_SOLUTIONS as u64 }
}

fn irreducible_factors(polynomial: &Polynomial, budget: &Budget) -> Work<Vec<Polynomial>> {
    let factors = polynomial.factor(budget).map_err(stop_of)?.into_iter();
    Ok(factors.map(|(factor, _)| factor).filter(|factor| !factor.is_constant()).collect())
}

impl<'a> Solver<'a> {
    fn new(ring: &'a Ring, reach: Reach, budget: &'a Budget) -> Solver<'a> {
        let lowered = if ring.field().extension().is_some() { ring.lowered() } else { ring };
        Solver { ring, tower: Tower::new(lowered, reach, budget), reach, budget }
    }

    fn is_extended(&self) -> bool {
        self.ring.field().extension().is_some()
    }

    /// The branch that knows only the generator.
    fn start(&mut self) -> Result<Branch, SolveError> {
        let Some(extension) = self.ring.field().extension() else { return Ok(Branch::default()) };
        let variable = self.ring.variable_count() as u32;
        let mut roots = self.tower.roots(&self.ring.modulus(), variable)?.ok_or(SolveError::Generator)?;
        let values = roots
            .iter()
            .map(|root| self.tower.expression(root).evaluate(&[], self.budget))
            .collect::<Result<Vec<_>, _>>()?;
        let place = crate::surd::position_among(&extension.complex_root(0, self.budget)?.into(), &values)?;
        Ok(Branch { values: vec![(variable, roots.swap_remove(place))], ..Branch::default() })
    }

    /// The branches in which an unknown is a root of an irreducible polynomial.
    fn extended(&mut self, branch: &Branch, factor: &Polynomial, variable: u32) -> Work<Vec<Branch>> {
        let [specialized, _] = self.tower.cleared(factor, &branch.values)?;
        let mut branches = Vec::new();
        let mut parts = irreducible_factors(&specialized, self.budget)?;
        parts.retain(|part| part.degree_in(variable) > Some(0));
        for part in parts {
            if let Some(roots) = self.tower.roots(&part, variable)? {
                for root in roots {
                    let mut next = branch.clone();
                    next.divisors.push(root.bottom.clone());
                    next.values.push((variable, root));
                    branches.push(next);
                }
                continue;
            }
            // A polynomial is printed without square roots, so one that has some is named by the unknowns that bring them.
            let has_roots = part.variables().iter().any(|&other| self.tower.square_of(other).is_some());
            let named = if has_roots { factor } else { &part };
            let degree = named.degree_in(variable).unwrap_or(0);
            let numbers = if self.reach == Reach::Real { 0..=0 } else { 1..=degree as usize };
            branches.truncate(if has_roots { 0 } else { usize::MAX });
            for number in numbers {
                let mut next = branch.clone();
                next.divisors.push(Polynomial::from_terms(
                    named.ring(),
                    named.collect(variable).remove(&degree).unwrap_or_default(),
                ));
                next.numbered
                    .push((variable, Expression::Root { polynomial: self.raised(named), variable, number }));
                branches.push(next);
            }
            if has_roots {
                break;
            }
        }
        Ok(branches)
    }

    fn raised(&self, polynomial: &Polynomial) -> Polynomial {
        if self.is_extended() { polynomial.raised(self.ring) } else { polynomial.clone() }
    }

    fn branches(&mut self, chain: &Chain) -> Result<Vec<Branch>, SolveError> {
        let mut branches = vec![self.start()?];
        for (equation, variable) in equations_of(chain).into_iter().rev() {
            let equation = if self.is_extended() { equation.lowered() } else { equation };
            let mut next = Vec::new();
            for factor in irreducible_factors(&equation, self.budget)?
                .iter()
                .filter(|factor| factor.degree_in(variable) > Some(0))
            {
                for branch in &branches {
                    next.extend(self.extended(branch, factor, variable)?);
                    if next.len() > MAX_SOLUTIONS {
                        return Err(too_many().into());
                    }
                }
            }
            branches = next;
        }
        Ok(branches)
    }

    /// The factors of what a branch divides by. One with square roots is a chain's initial, which is not zero on it.
    fn divisors(&self, branch: &Branch) -> Work<Vec<Polynomial>> {
        let mut all = Vec::new();
        for divisor in &branch.divisors {
            for factor in irreducible_factors(divisor, self.budget)? {
                if factor.variables().iter().all(|&variable| self.tower.square_of(variable).is_none())
                    && !all.contains(&self.raised(&factor))
                {
                    all.push(self.raised(&factor));
                }
            }
        }
        all.retain(|factor| !factor.is_constant());
        Ok(all)
    }

    fn solution(&self, branch: &Branch, unknowns: &[u32], conditions: Shown) -> Solution {
        let own = branch.values.iter().skip(usize::from(self.is_extended()));
        let mut values: Vec<(u32, Expression)> =
            own.map(|(variable, value)| (*variable, self.tower.expression(value))).collect();
        if self.reach == Reach::Complex {
            values.extend(branch.numbered.iter().rev().cloned());
        }
        let free = unknowns
            .iter()
            .copied()
            .filter(|unknown| values.iter().all(|(variable, _)| variable != unknown))
            .collect();
        Solution { values, free, conditions }
    }

    /// The points of a region that a branch gives, with one more coordinate for each of its square roots.
    fn graph(&self, branch: &Branch, region: &Region) -> Result<Region, SolveError> {
        let mut roots = std::collections::BTreeSet::new();
        let mut open: Vec<u32> = branch
            .values
            .iter()
            .flat_map(|(_, value)| [value.top.variables(), value.bottom.variables()].concat())
            .collect();
        let lowered = region.lowered(self.budget)?;
        let mut conjuncts = vec![lowered.predicate];
        while let Some(variable) = open.pop() {
            if let Some(square) = self.tower.square_of(variable).filter(|_| roots.insert(variable)) {
                let root = Polynomial::variable(square.ring(), variable);
                conjuncts.push(Predicate::sign(root.mul(&root, self.budget)?.sub(square), Relation::EQUAL));
                conjuncts.push(Predicate::sign(root, Relation::AT_LEAST));
                open.extend(square.variables());
            }
        }
        for (variable, Surd { top, bottom }) in &branch.values {
            let unknown = Polynomial::variable(top.ring(), *variable);
            conjuncts.push(Predicate::sign(unknown.mul(bottom, self.budget)?.sub(top), Relation::EQUAL));
            conjuncts.push(Predicate::sign(bottom.clone(), Relation::UNEQUAL));
        }
        let count =
            roots.last().map_or(0, |last| i64::from(*last) + 1 - lowered.ring.variable_count() as i64);
        let names = (0..count).map(|index| {
            VarName { name: "a square root".into(), indices: [index].into_iter().collect() }.into()
        });
        let ring = Ring::from_blocks(
            lowered.ring.field(),
            lowered.ring.blocks().iter().cloned().chain(names).collect(),
        )
        .map_err(NetworkError::from)?;
        Ok(Region { ring: lowered.ring, predicate: Predicate::all(conjuncts) }
            .renamed(&ring, |variable| variable))
    }

    /// Where a branch gives points of a region, in the variables that it leaves free if that is quick to find.
    fn real_conditions(&self, branch: &Branch, region: &Region) -> Result<Shown, SolveError> {
        let graph = self.graph(branch, region)?;
        let is_free = |variable: &u32| branch.values.iter().all(|(solved, _)| solved != variable);
        let free: Vec<u32> = (0..self.ring.variable_count() as u32).filter(is_free).collect();
        let in_free = |budget: &Budget| match graph.projected(&free, budget) {
            Err(RegionError::Stopped(stop)) => Err(stop),
            image => Ok(image.expect("the graph is over QQ")),
        };
        Ok(match self.budget.attempt(CONDITION_STEPS, in_free)? {
            Some(Image::Intervals(stretches)) => {
                Shown::of_intervals(self.ring, free[0], &stretches, self.budget)?
            }
            Some(Image::Formula(predicate)) => {
                region.with(predicate).renamed(self.ring, |place| free[place as usize]).into()
            }
            None => region.and(avoiding(self.divisors(branch)?)).into(),
        })
    }
}

fn avoiding(polynomials: impl IntoIterator<Item = Polynomial>) -> Predicate {
    let predicate = Predicate::all(
        polynomials.into_iter().map(|polynomial| Predicate::sign(polynomial, Relation::UNEQUAL)),
    );
    crate::methods::real::simplify::merged(&predicate)
}

/// The equations of a chain by rank, each with the variable that it gives.
fn equations_of(chain: &Chain) -> Vec<(Polynomial, u32)> {
    let with_variable = |equation: Polynomial| {
        let variable = *chain
            .order()
            .iter()
            .find(|&&variable| equation.degree_in(variable) > Some(0))
            .expect("an equation is not constant");
        (equation, variable)
    };
    chain.equations().into_iter().map(with_variable).collect()
}

/// The points that the formulas of a chain give: where its equations hold, and neither their initials nor the divisors vanish.
fn reached(chain: &Chain, divisors: Vec<Polynomial>) -> Set {
    let equations = equations_of(chain);
    let initial = |(equation, variable): &(Polynomial, u32)| {
        Polynomial::from_terms(
            equation.ring(),
            equation.collect(*variable).pop_last().expect("it is not zero").1,
        )
    };
    let nonzero = equations.iter().map(initial).chain(divisors).map(Constraint::inequation);
    Source::new(chain.ring(), chain.equations().into_iter().map(Constraint::equation).chain(nonzero)).into()
}

impl Set {
    /// The formulas for some unknowns, ascending, over almost every value of the other variables. With a region that lies in
    /// the set, only those for its points.
    fn formulas(&self, unknowns: &[u32], region: Option<&Region>, budget: &Budget) -> Solutions {
        let ring = self.ring();
        let parameters: Vec<u32> = (0..ring.variable_count() as u32)
            .filter(|variable| unknowns.binary_search(variable).is_err())
            .collect();
        let source = self.source(budget)?;
        let mut solutions = Vec::new();
        let mut rest = self.clone();
        loop {
            if parameters.is_empty() && rest.dim(budget)? <= Some(0) {
                let mut points = Vec::new();
                for point in rest
                    .solutions(Some(MAX_SOLUTIONS + 1), budget)?
                    .into_iter()
                    .map(|point| rest.located(point, false))
                {
                    if region.map_or(Ok(true), |region| region.contains(&point, budget))? {
                        points.push(point);
                    }
                }
                if points.len() > MAX_SOLUTIONS {
                    return Err(too_many().into());
                }
                solutions.extend(of_points(ring, points, budget)?);
                return Ok(solutions);
            }
            let network = if parameters.is_empty() {
                rest.network(budget)?
            } else {
                rest.generic(&parameters, budget)?
            };
            let Some(dim) = network.dim(budget)? else { return Ok(solutions) };
            for chain in network.chains(Some(dim), None, budget)? {
                let mut solver =
                    Solver::new(ring, if region.is_some() { Reach::Real } else { Reach::Complex }, budget);
                let mut divisors = Vec::new();
                for branch in solver.branches(&chain)? {
                    let own = solver.divisors(&branch)?;
                    // Without equations for the set, nothing shows that the closure of a chain lies in it.
                    let holes =
                        source.as_ref().map_or_else(|| chain.inequations(), |source| source.nonzero.clone());
                    let conditions = match region {
                        Some(region) if branch.numbered.is_empty() => {
                            solver.real_conditions(&branch, region)?
                        }
                        Some(region) => solver.real_conditions(
                            &branch,
                            &region.and(
                                Region::of_system(
                                    &Source::new(
                                        ring,
                                        chain.equations().into_iter().map(Constraint::equation),
                                    ),
                                    &[],
                                )
                                .predicate,
                            ),
                        )?,
                        None => Region {
                            ring: ring.clone(),
                            predicate: avoiding(own.iter().cloned().chain(holes.iter().cloned())),
                        }
                        .into(),
                    };
                    if conditions.region.predicate.as_constant() != Some(false) {
                        solutions.push(solver.solution(&branch, unknowns, conditions));
                    }
                    divisors.extend(own.into_iter().chain(holes));
                }
                if solutions.len() > MAX_SOLUTIONS {
                    return Err(too_many().into());
                } else if dim > parameters.len() {
                    rest = rest.combined(&reached(&chain, divisors), Combination::Difference, budget)?;
                }
            }
            if dim == parameters.len() {
                return Ok(solutions);
            }
        }
    }

    /// The formulas for some unknowns, ascending, over almost every value of the other variables.
    pub fn solve(&self, unknowns: &[u32], budget: &Budget) -> Solutions {
        if self.ring().field().is_finite() {
            Err(SolveError::FiniteField)
        } else {
            self.formulas(unknowns, None, budget)
        }
    }
}

impl Region {
    /// The same for its real points.
    pub fn solve(&self, unknowns: &[u32], budget: &Budget) -> Solutions {
        if unknowns.len() == self.variable_count() {
            match self.finite(budget) {
                Ok(finite) if finite.count(budget)? > MAX_SOLUTIONS.into() => return Err(too_many().into()),
                Ok(finite) => return of_points(&self.ring, finite.list(None, budget)?, budget),
                Err(RegionError::Infinite) => {}
                Err(error) => return Err(error.into()),
            }
        }
        self.solve_infinite(unknowns, budget)
    }

    fn solve_infinite(&self, unknowns: &[u32], budget: &Budget) -> Solutions {
        let has_hidden_equation = || {
            self.predicate.atoms().iter().filter(|atom| atom.relation == Relation::EQUAL).count()
                > self.equations().count()
        };
        if let Some(cases) = self.cases().filter(|_| self.variable_count() > 1 && has_hidden_equation()) {
            return Ok(cases
                .iter()
                .map(|case| case.solve(unknowns, budget))
                .collect::<Result<Vec<_>, _>>()?
                .concat());
        }
        // An equation in the parameters alone is a condition on them.
        let equations = self
            .equations()
            .filter(|equation| equation.variables().iter().any(|variable| unknowns.contains(variable)));
        Set::from(Source::new(&self.ring, equations.cloned().map(Constraint::equation))).formulas(
            unknowns,
            Some(self),
            budget,
        )
    }
}
