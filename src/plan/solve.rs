//! The solutions of a set or a region as formulas.
//!
//! Finitely many points get the exact forms of their coordinates. Otherwise each chain of the highest dimension is solved from
//! its last equation up. Its formulas hold wherever their denominators are not zero, and what they miss is solved in turn.
//! The formulas depend on the order of the unknowns, so a small problem is solved in several, and the shortest answer is kept.

use super::set::Set;
use super::table::image::Image;
use crate::algebra::{Number, NumberError, Polynomial, Ring};
use crate::control::{Budget, Stop, Work, try_sorted};
use crate::methods::real::simplify::merged;
use crate::network::{Combination, Network, NetworkError};
use crate::query::Chain;
use crate::region::{Predicate, Region, RegionError, Relation};
use crate::surd::{
    Branch, Forms, MAX_SOLUTIONS, Notation, Reach, Shown, Solution, Solver, Step, check_count, initial_in,
};
use crate::system::{Constraint, Source};
use std::collections::BTreeSet;
use std::ops::Range;
use thiserror::Error;

/// The steps for turning the conditions of a real formula into some on its free variables alone.
const CONDITION_STEPS: u64 = 1 << 26;
/// The steps for each further try at an answer that is already known, in the hope of a shorter one.
const RETRY_STEPS: u64 = 1 << 25;
/// Other orders are tried for up to this many unknowns.
const MAX_REORDERED: usize = 4;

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

/// The real points come first, and each kind is in ascending lexicographic order.
fn of_points(ring: &Ring, points: Vec<Vec<Number>>, budget: &Budget) -> Solutions {
    check_count(points.len())?;
    let is_complex = |point: &[Number]| point.iter().any(|coordinate| coordinate.is_real() == Ok(false));
    let points = try_sorted(points, &mut |first, second| {
        let coordinates = first.iter().zip(second).map(|(first, second)| first.complex_order(second));
        let kinds = is_complex(first).cmp(&is_complex(second));
        budget.check().map(|()| coordinates.fold(kinds, std::cmp::Ordering::then))
    })?;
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

fn avoiding(polynomials: impl IntoIterator<Item = Polynomial>) -> Predicate {
    let inequation = |polynomial| Predicate::sign(polynomial, Relation::UNEQUAL);
    merged(&Predicate::all(polynomials.into_iter().map(inequation)))
}

fn steps_of(chain: &Chain) -> Vec<Step> {
    let step = |equation: Polynomial| {
        let unknown = chain.order().iter().find(|&&variable| equation.degree_in(variable) > Some(0));
        Step { unknown: *unknown.expect("an equation is not constant"), equation }
    };
    chain.equations().into_iter().map(step).collect()
}

/// What is asked of a set.
#[derive(Clone, Copy)]
struct Request<'a> {
    /// Ascending. The other variables are parameters.
    unknowns: &'a [u32],
    /// If only the points of a region are wanted. It lies in the set.
    region: Option<&'a Region>,
    reach: Reach,
}

/// The formulas of a chain.
struct Solved {
    solutions: Vec<Solution>,
    /// They give the points of the chain's equations at which none of these is zero.
    divisors: Vec<Polynomial>,
}

/// Where a branch gives points of a region, in the variables that it leaves free if that is quick to find.
fn real_conditions(
    solver: &Solver,
    branch: &Branch,
    region: &Region,
    budget: &Budget,
) -> Result<Shown, SolveError> {
    let ring = &region.ring;
    let graph = solver.graph(branch, region)?;
    let free = Vec::from_iter(
        (0..ring.variable_count() as u32).filter(|&variable| !branch.has_formula_for(variable)),
    );
    let in_free = |budget: &Budget| match graph.projected(&free, budget) {
        Err(RegionError::Stopped(stop)) => Err(stop),
        image => Ok(image),
    };
    Ok(match budget.attempt(CONDITION_STEPS, in_free)?.transpose()? {
        Some(Image::Intervals(stretches)) => Shown::of_intervals(ring, free[0], &stretches, budget)?,
        Some(Image::Formula(predicate)) => {
            region.with(predicate).renamed(ring, |place| free[place as usize]).into()
        }
        None => region.and(avoiding(solver.divisors(branch)?)).into(),
    })
}

impl Request<'_> {
    /// The set has the points of the chain's closure at which none of the `holes` is zero.
    fn of_chain(self, chain: &Chain, holes: &[Polynomial], budget: &Budget) -> Result<Solved, SolveError> {
        let steps = steps_of(chain);
        let mut solver = Solver::new(chain.ring(), self.reach, budget);
        let start = solver.start()?.ok_or(SolveError::Generator)?;
        let mut solutions = Vec::new();
        let mut divisors = Vec::from_iter(steps.iter().map(|step| initial_in(&step.equation, step.unknown)));
        for branch in solver.branches(start, &steps)? {
            let mut nonzero = solver.divisors(&branch)?;
            for divisor in &nonzero {
                if !divisors.contains(divisor) {
                    divisors.push(divisor.clone());
                }
            }
            let conditions = match self.region {
                Some(region) => real_conditions(&solver, &branch, region, budget)?,
                None => {
                    for hole in holes {
                        nonzero.extend(solver.keeping_nonzero(&branch, hole)?);
                    }
                    Region { ring: chain.ring().clone(), predicate: avoiding(nonzero) }.into()
                }
            };
            if conditions.region.predicate.as_constant() != Some(false) {
                solutions.push(solver.solution(&branch, self.unknowns, conditions)?);
            }
        }
        Ok(Solved { solutions, divisors })
    }

    fn of_finite(self, set: &Set, budget: &Budget) -> Solutions {
        let listed = set.solutions(Some(MAX_SOLUTIONS + 1), budget)?;
        check_count(listed.len())?;
        let mut points = Vec::new();
        for point in listed {
            let point = set.located(point, false);
            if self.region.map_or(Ok(true), |region| region.contains(&point, budget))? {
                points.push(point);
            }
        }
        of_points(set.ring(), points, budget)
    }

    /// The formulas over almost every value of the parameters.
    fn of_set(self, set: &Set, budget: &Budget) -> Solutions {
        let ring = set.ring();
        let is_unknown = |variable: &u32| self.unknowns.binary_search(variable).is_ok();
        let parameters =
            Vec::from_iter((0..ring.variable_count() as u32).filter(|variable| !is_unknown(variable)));
        let source = set.source(budget)?;
        let mut solutions = Vec::new();
        let mut rest = set.clone();
        loop {
            if parameters.is_empty() && rest.dim(budget)? <= Some(0) {
                solutions.extend(self.of_finite(&rest, budget)?);
                return Ok(solutions);
            }
            let network = if parameters.is_empty() {
                rest.network(budget)?
            } else {
                rest.generic(&parameters, budget)?
            };
            let Some(dim) = network.dim(budget)? else { return Ok(solutions) };
            let chains = network.chains(Some(dim), None, budget)?;
            let mut solved_chains = Vec::new();
            for chain in chains {
                let holes = match &source {
                    Some(source) => source.nonzero.clone(),
                    // Without equations for the set, nothing shows that the closure of a chain lies in it.
                    None => inequations_of(&chain, budget)?,
                };
                let Solved { solutions: found, mut divisors } = self.of_chain(&chain, &holes, budget)?;
                solutions.extend(found);
                check_count(solutions.len())?;
                divisors.retain(|divisor| divisor.variables().iter().any(is_unknown));
                solved_chains.push(Reached {
                    chain,
                    divisors,
                    holes: if source.is_some() { Vec::new() } else { holes },
                });
            }
            match missed(&network, parameters.len()..dim, &solved_chains, budget)? {
                Some(points) => rest = points,
                None => return Ok(solutions),
            }
        }
    }
}

fn inequations_of(chain: &Chain, budget: &Budget) -> Work<Vec<Polynomial>> {
    chain.network().expanded(budget)?;
    Ok(chain.inequations())
}

/// The points that the formulas of a chain give: those of its equations at which no divisor and no hole is zero.
struct Reached {
    chain: Chain,
    divisors: Vec<Polynomial>,
    holes: Vec<Polynomial>,
}

/// The points of a network that the formulas of its highest chains do not give, if it can have such in some lower dimensions.
/// They lie on its lower chains, or where a divisor is zero. Starting from those keeps the difference small.
fn missed(
    network: &Network,
    lower: Range<usize>,
    reached: &[Reached],
    budget: &Budget,
) -> Result<Option<Set>, SolveError> {
    if lower.is_empty() {
        return Ok(None);
    }
    let system = |zero: Vec<Polynomial>, nonzero: Vec<Polynomial>| {
        let equations = zero.into_iter().map(Constraint::equation);
        Set::from(Source::new(
            network.ring(),
            equations.chain(nonzero.into_iter().map(Constraint::inequation)),
        ))
    };
    let mut candidates = Vec::new();
    if network.outline().chain_count(budget)? > reached.len().into() {
        for dim in lower {
            candidates.push(Set::from(network.dim_part(dim, budget)?));
        }
    }
    for Reached { chain, divisors, .. } in reached {
        for divisor in divisors {
            let zero = [chain.equations(), vec![divisor.clone()]].concat();
            candidates.push(system(zero, inequations_of(chain, budget)?));
        }
    }
    let mut all: Option<Set> = None;
    for mut rest in candidates {
        for Reached { chain, divisors, holes } in reached {
            if rest.dim(budget)?.is_some() {
                let given = system(chain.equations(), [&divisors[..], holes].concat());
                rest = rest.combined(&given, Combination::Difference, budget)?;
            }
        }
        if rest.dim(budget)?.is_some() {
            all = Some(match all {
                Some(earlier) => earlier.combined(&rest, Combination::Union, budget)?,
                None => rest,
            });
        }
    }
    Ok(all)
}

/// Some unknowns and then the parameters that occur, as the variables of a ring of their own.
struct Arrangement {
    variables: Vec<u32>,
    unknown_count: usize,
}

impl Arrangement {
    fn new<'a>(unknowns: &[u32], polynomials: impl Iterator<Item = &'a Polynomial>) -> Arrangement {
        let occurring: BTreeSet<u32> = polynomials.flat_map(Polynomial::variables).collect();
        let parameters = occurring.into_iter().filter(|variable| unknowns.binary_search(variable).is_err());
        Arrangement {
            variables: unknowns.iter().copied().chain(parameters).collect(),
            unknown_count: unknowns.len(),
        }
    }

    fn unknowns(&self) -> Vec<u32> {
        (0..self.unknown_count as u32).collect()
    }

    /// The same with one unknown after the others. Where the order is open, that is the first to be solved for, or left free.
    fn ending_with(&self, place: usize) -> Arrangement {
        let mut variables = self.variables.clone();
        variables[place..self.unknown_count].rotate_left(1);
        Arrangement { variables, unknown_count: self.unknown_count }
    }

    /// The new number of each variable of the whole ring that is here.
    fn places(&self, whole: &Ring) -> Vec<Option<u32>> {
        let mut places = vec![None; whole.variable_count()];
        for (&variable, place) in self.variables.iter().zip(0..) {
            places[variable as usize] = Some(place);
        }
        places
    }

    fn source(&self, source: &Source) -> Source {
        let ring = source.ring().subring(&self.variables);
        let places = self.places(source.ring());
        let moved = |constraint: Constraint<&Polynomial>| {
            let polynomial = constraint.poly.renamed(&ring, |variable| places[variable as usize]);
            constraint.with(polynomial.expect("what occurs is kept"))
        };
        Source::new(&ring, source.constraints().map(moved))
    }

    fn region(&self, region: &Region) -> Region {
        let places = self.places(&region.ring);
        let place = |variable: u32| places[variable as usize].expect("what occurs is kept");
        region.renamed(&region.ring.subring(&self.variables), place)
    }

    fn restored(&self, solutions: &[Solution], whole: &Ring) -> Vec<Solution> {
        let image = |variable: u32| self.variables[variable as usize];
        solutions.iter().map(|solution| solution.renamed(whole, &image)).collect()
    }

    /// The shortest answer that `solve` gives in this order or another, with one of some ways to treat square roots.
    fn shortest(
        &self,
        whole: &Ring,
        reaches: &[Reach],
        solve: impl Fn(&Arrangement, Reach, &Budget) -> Solutions,
        budget: &Budget,
    ) -> Solutions {
        let mut best = self.restored(&solve(self, reaches[0], budget)?, whole);
        let are_points = self.variables.len() == self.unknown_count
            && best.iter().all(|solution| solution.free.is_empty());
        if are_points || !best.iter().any(Solution::has_roots) {
            return Ok(best);
        }
        let length = |solutions: &[Solution]| solutions.iter().map(Solution::length).sum::<usize>();
        let orders = if self.unknown_count <= MAX_REORDERED { self.unknown_count } else { 1 };
        for place in (self.unknown_count - orders..self.unknown_count).rev() {
            let other = self.ending_with(place);
            let is_first_order = other.variables == self.variables;
            for &reach in &reaches[usize::from(is_first_order)..] {
                // A try that fails leaves the answer that is known. Only a stop of the whole call counts.
                let tried = solve(&other, reach, &budget.limited(RETRY_STEPS));
                budget.spend(0)?;
                let Ok(solutions) = tried else { break };
                if length(&solutions) < length(&best) {
                    best = other.restored(&solutions, whole);
                }
                if !solutions.iter().any(Solution::has_square_roots) {
                    break;
                }
            }
        }
        Ok(best)
    }
}

/// An equation in the parameters alone fails for almost all their values, which is seldom what its author meant.
fn warn_of_special_values(equations: &[Polynomial], unknowns: &[u32], budget: &Budget) {
    let lacks_unknowns = |equation: &&Polynomial| {
        !equation.is_constant() && equation.variables().iter().all(|variable| !unknowns.contains(variable))
    };
    if let Some(equation) = equations.iter().find(lacks_unknowns) {
        budget.warn(format!(
            "the equation {equation} = 0 has no unknown, so for almost every value of its variables there is no solution; \
             make one of them an unknown"
        ));
    }
}

impl Set {
    /// The formulas for some unknowns, ascending, over almost every value of the other variables.
    pub fn solve(&self, unknowns: &[u32], budget: &Budget) -> Solutions {
        if self.ring().field().is_finite() {
            return Err(SolveError::FiniteField);
        }
        let is_finite = unknowns.len() == self.ring().variable_count() && self.dim(budget)? <= Some(0);
        let Some(source) = self.source(budget)?.filter(|_| !is_finite) else {
            return Request { unknowns, region: None, reach: Reach::Complex }.of_set(self, budget);
        };
        let solve = |arrangement: &Arrangement, reach, budget: &Budget| {
            let request = Request { unknowns: &arrangement.unknowns(), region: None, reach };
            request.of_set(&arrangement.source(&source).into(), budget)
        };
        warn_of_special_values(source.equations(), unknowns, budget);
        let reaches = [Reach::Complex, Reach::Quotients, Reach::Factors];
        Arrangement::new(unknowns, source.polynomials()).shortest(self.ring(), &reaches, solve, budget)
    }
}

impl Region {
    /// The same for its real points.
    pub fn solve(&self, unknowns: &[u32], budget: &Budget) -> Solutions {
        let solve = |arrangement: &Arrangement, _, budget: &Budget| {
            arrangement.region(self).formulas(&arrangement.unknowns(), budget)
        };
        let polynomials = self.predicate.atoms().into_iter().map(|atom| &atom.polynomial);
        Arrangement::new(unknowns, polynomials).shortest(&self.ring, &[Reach::Real], solve, budget)
    }

    fn formulas(&self, unknowns: &[u32], budget: &Budget) -> Solutions {
        if unknowns.len() == self.variable_count() {
            match self.finite(budget) {
                Ok(finite) => {
                    return of_points(&self.ring, finite.list(Some(MAX_SOLUTIONS + 1), budget)?, budget);
                }
                Err(RegionError::Infinite) => {}
                Err(error) => return Err(error.into()),
            }
        }
        let equation_count =
            self.predicate.atoms().iter().filter(|atom| atom.relation == Relation::EQUAL).count();
        let has_hidden_equation = equation_count > self.equations().count();
        if let Some(cases) = self.cases().filter(|_| self.variable_count() > 1 && has_hidden_equation) {
            let mut texts = BTreeSet::new();
            let mut solutions = Vec::new();
            for case in cases {
                let found = case.formulas(unknowns, budget)?.into_iter();
                solutions.extend(found.filter(|solution| texts.insert(solution.text(Notation::Plain))));
                check_count(solutions.len())?;
            }
            return Ok(solutions);
        }
        // An equation in the parameters alone is a condition on them.
        let has_unknown =
            |equation: &&Polynomial| equation.variables().iter().any(|variable| unknowns.contains(variable));
        let equations = self.equations().filter(has_unknown).cloned().map(Constraint::equation);
        let request = Request { unknowns, region: Some(self), reach: Reach::Real };
        request.of_set(&Source::new(&self.ring, equations).into(), budget)
    }
}
