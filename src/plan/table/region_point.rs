//! A point of a region over QQ, or a proof that it has none.

use crate::algebra::Check;
use crate::control::{Budget, Work};
use crate::methods::cylinder::{self, Order};
use crate::methods::real::branch::by_branching;
use crate::methods::real::descent::{Scale, by_descent};
use crate::methods::real::jumps::by_jumps;
use crate::methods::real::narrow::{Narrower, Ranges};
use crate::methods::real::relaxation::{by_relaxation, is_polyhedron};
use crate::methods::real::signs::Signs;
use crate::methods::real::simplify::Reduction;
use crate::methods::real::sketch::Sketch;
use crate::methods::real::{Verdict, Witness};
use crate::methods::{Listed, Points};
use crate::network::{NetworkError, settled};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::plan::locus::if_feasible;
use crate::plan::set::Set;
use crate::region::{Atom, Predicate, Region, Relation};
use crate::system::{Constraint, Effort, SignCondition, Source};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::cmp::Ordering;
use std::sync::Arc;

/// In so few variables, cylindrical cells are mostly cheap.
const FEW_VARIABLES: usize = 4;
/// In one variable and up to this degree, the roots are found at once.
const LOW_DEGREE: u64 = 64;
/// Each of several independent parts first gets this many steps, so that a hard one does not hide an empty one.
const GLANCE_STEPS: u64 = 1 << 22;

/// A simplified region that does not fall apart, and in which each variable occurs.
pub(in crate::plan) struct PointOf {
    sketch: Sketch,
    narrower: Narrower,
    ranges: Ranges,
}

/// The real solutions of a region's equations that meet its other conditions.
pub(in crate::plan) struct Solutions {
    pub set: Set,
    pub points: Arc<dyn Points>,
}

impl Region {
    /// Its points, if its equations have finitely many solutions within its bounds.
    pub(super) fn by_equations(&self, budget: &Budget) -> Work<Option<Solutions>> {
        let mut constraints = Vec::new();
        let mut conditions = Vec::new();
        for atom in self.predicate.required() {
            let least = if atom.relation.is_strict() { Ordering::Greater } else { Ordering::Equal };
            match atom.excess() {
                Some(polynomial) => conditions.push(SignCondition { polynomial, least }),
                None => constraints.push(Constraint {
                    poly: atom.polynomial.clone(),
                    vanishes: atom.relation == Relation::EQUAL,
                }),
            }
        }
        let set = Set::from(Source::new(&self.ring, constraints));
        let Ok(points) = settled(set.real_points(&conditions, Check::Exact, budget))? else {
            return Ok(None);
        };
        if self.predicate.is_conjunction() {
            return Ok(Some(Solutions { set, points }));
        }
        let Ok(all) = settled(points.list(None, budget))? else { return Ok(None) };
        let rest = Predicate::all(
            self.predicate.conjuncts().iter().filter(|conjunct| conjunct.as_atom().is_none()).cloned(),
        );
        let mut kept = Vec::new();
        for point in all {
            let located = set.located(point.clone(), true);
            let holds = if_feasible(u64::MAX / 2, budget, |budget| {
                Signs::of_point(&self.ring, &located, budget)?.truth(&rest)
            })?;
            let Some(holds) = holds else { return Ok(None) };
            kept.extend(holds.then_some(point));
        }
        Ok(Some(Solutions { set, points: Arc::new(Listed::new(kept, budget)?) }))
    }

    /// The regions in which each alternative of its shortest `or` takes that conjunct's place.
    pub(in crate::plan) fn cases(&self) -> Option<Vec<Region>> {
        let conjuncts = self.predicate.conjuncts();
        let choices = (0..conjuncts.len()).filter(|&at| conjuncts[at].alternatives().len() > 1);
        let chosen = choices.min_by_key(|&at| conjuncts[at].alternatives().len())?;
        let case = |alternative| {
            self.with(Predicate::all(
                [&conjuncts[..chosen], std::slice::from_ref(alternative), &conjuncts[chosen + 1..]].concat(),
            ))
        };
        Some(conjuncts[chosen].alternatives().iter().map(case).collect())
    }
}

impl PointOf {
    /// `None` if narrowing alone shows that the region is empty.
    pub fn new(region: &Region, budget: &Budget) -> Work<Option<PointOf>> {
        let narrower = Narrower::new(region, budget)?;
        let Some(ranges) = narrower.bounds(budget)? else { return Ok(None) };
        Ok(Some(PointOf { sketch: Sketch::new(region, budget)?, narrower, ranges }))
    }

    fn region(&self) -> &Region {
        &self.sketch.region
    }

    fn is_small(&self) -> bool {
        self.region().variable_count() <= FEW_VARIABLES
    }

    fn has_known_signs(&self) -> bool {
        self.ranges[..self.region().variable_count()]
            .iter()
            .all(|range| range.low() >= 0.0 || range.high() <= 0.0)
    }

    fn by_cells(&self, place: usize, budget: &Budget) -> Work<Option<Verdict>> {
        let reduction = Reduction::new(self.region(), Effort::Thorough, &[], budget)?;
        let rest = &reduction.rest;
        if rest.predicate.as_constant() == Some(false) {
            return Ok(Some(Verdict::Empty));
        }
        let orders = Order::candidates(rest, &[], None, budget)?;
        let Some(order) = orders.get(place) else { return Ok(None) };
        let Some(point) = cylinder::point(rest, order, budget)? else { return Ok(Some(Verdict::Empty)) };
        Ok(Some(Verdict::Point(
            reduction.lifted(Witness::of_algebraic(&rest.ring, &point, budget)?, budget)?,
        )))
    }

    fn by_equations(&self, budget: &Budget) -> Work<Option<Verdict>> {
        // Where other variables remain, the equations can still show that there is no point.
        let region = self.region();
        let equations = region.predicate.required().filter(|atom| atom.relation == Relation::EQUAL);
        let variables = Predicate::all(equations.cloned().map(Predicate::Atom)).variables();
        let is_within = |conjunct: &&Predicate| {
            conjunct.variables().iter().all(|variable| variables.binary_search(variable).is_ok())
        };
        let part = region
            .with(Predicate::all(region.predicate.conjuncts().iter().filter(is_within).cloned()))
            .within(&variables);
        let Some(solutions) = part.by_equations(budget)? else { return Ok(None) };
        Ok(match settled(solutions.points.sample(&mut ChaCha8Rng::seed_from_u64(0), budget))? {
            Err(NetworkError::NoRealPoints) => Some(Verdict::Empty),
            Ok(coordinates) if variables.len() == region.variable_count() => {
                Some(Verdict::Point(Witness { coordinates, zeros: region.equations().cloned().collect() }))
            }
            _ => None,
        })
    }

    fn by_cases(&self, budget: &Budget) -> Work<Option<Verdict>> {
        for case in self.region().cases().expect("there is an alternative") {
            if let Some(witness) = case.witness(budget)? {
                return Ok(Some(Verdict::Point(witness)));
            }
        }
        Ok(Some(Verdict::Empty))
    }
}

impl Question for PointOf {
    type Answer = Verdict;
    const NAME: &'static str = "a real point";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "a cylindrical covering",
                wins_when: "the cliques are small, and their degrees low",
                applies: |_| true,
                turn: |q| {
                    let is_low = |atom: &&Atom| atom.polynomial.degree() <= Some(LOW_DEGREE);
                    if q.region().variable_count() == 1 && q.region().predicate.atoms().iter().all(is_low) {
                        Turn::Alone
                    } else {
                        Turn::Share(if q.is_small() { 12 } else { 2 })
                    }
                },
                run: |q, budget| q.by_cells(0, budget),
            },
            Row {
                method: "branching and pruning",
                wins_when: "bounds carry along the conditions, or these are missed by a margin",
                applies: |_| true,
                turn: |_| Turn::Share(4),
                run: |q, budget| by_branching(&q.sketch, &q.narrower, &q.ranges, budget),
            },
            Row {
                method: "jumps of one variable",
                wins_when: "a point has simple coordinates",
                applies: |_| true,
                turn: |q| Turn::Share(if q.is_small() { 1 } else { 4 }),
                run: |q, budget| Ok(by_jumps(&q.sketch, &q.ranges, budget)?.map(Verdict::Point)),
            },
            Row {
                method: "a numerical descent",
                wins_when: "the region has a regular point",
                applies: |_| true,
                turn: |q| Turn::Share(if q.is_small() { 1 } else { 4 }),
                run: |q, budget| {
                    Ok(by_descent(&q.sketch, &q.ranges, Scale::Plain, budget)?.map(Verdict::Point))
                },
            },
            Row {
                method: "a descent in logarithms",
                wins_when: "the coordinates have known signs, and very different sizes",
                applies: |_| true,
                turn: |q| Turn::Share(if q.has_known_signs() && !q.is_small() { 4 } else { 1 }),
                run: |q, budget| {
                    Ok(by_descent(&q.sketch, &q.ranges, Scale::Logarithmic, budget)?.map(Verdict::Point))
                },
            },
            Row {
                method: "a linear relaxation",
                wins_when: "a combination of the conditions is plainly false",
                applies: |_| true,
                turn: |q| Turn::Share(if is_polyhedron(q.region()) { 16 } else { 2 }),
                run: |q, budget| by_relaxation(&q.sketch, &q.narrower, &q.ranges, budget),
            },
            Row {
                method: "the solutions of the equations",
                wins_when: "those are finitely many",
                applies: |q| q.region().equations().next().is_some(),
                turn: |q| {
                    Turn::Share(if q.region().equations().count() >= q.region().variable_count() {
                        8
                    } else {
                        1
                    })
                },
                run: Self::by_equations,
            },
            Row {
                method: "each alternative in turn",
                wins_when: "each is easy",
                applies: |q| !q.region().predicate.is_conjunction(),
                turn: |_| Turn::Share(2),
                run: Self::by_cases,
            },
            Row {
                method: "a covering in a second order",
                wins_when: "its resultants are smaller",
                applies: |_| true,
                turn: |q| Turn::Share(if q.is_small() { 4 } else { 1 }),
                run: |q, budget| q.by_cells(1, budget),
            },
            Row {
                method: "a covering in a third order",
                wins_when: "its resultants are the smallest",
                applies: |_| true,
                turn: |q| Turn::Share(if q.is_small() { 2 } else { 1 }),
                run: |q, budget| q.by_cells(2, budget),
            },
        ]
    }
}

fn point_of_block(region: &Region, budget: &Budget) -> Work<Verdict> {
    PointOf::new(region, budget)?.map_or(Ok(Verdict::Empty), |question| ask(&question, budget))
}

impl Region {
    /// A point of a simplified region over QQ, unless it is empty.
    pub(in crate::plan) fn witness_of_simplified(&self, budget: &Budget) -> Work<Option<Witness>> {
        if self.predicate.as_constant() == Some(false) {
            return Ok(None);
        }
        let mut witness = Witness::origin(&self.ring);
        let mut open = self.blocks();
        let mut steps = GLANCE_STEPS;
        while !open.is_empty() {
            let is_last = open.len() == 1;
            for block in std::mem::take(&mut open) {
                let verdict = match is_last {
                    true => Some(point_of_block(&block.region, budget)?),
                    false => budget.attempt(steps, |budget| point_of_block(&block.region, budget))?,
                };
                match verdict {
                    Some(Verdict::Empty) => return Ok(None),
                    Some(Verdict::Point(part)) => witness.adopt(&self.ring, &block.variables, part),
                    None => open.push(block),
                }
            }
            steps = steps.saturating_mul(8).min(u64::MAX / 2);
        }
        Ok(Some(witness))
    }

    /// A point of a region over QQ, unless it is empty.
    pub(in crate::plan) fn witness(&self, budget: &Budget) -> Work<Option<Witness>> {
        let reduction = Reduction::new(self, Effort::Glance, &[], budget)?;
        reduction
            .rest
            .witness_of_simplified(budget)?
            .map(|witness| reduction.lifted(witness, budget))
            .transpose()
    }

    /// Whether a region over QQ has a point.
    pub(in crate::plan) fn has_point(&self, budget: &Budget) -> Work<bool> {
        Ok(Reduction::new(self, Effort::Glance, &[], budget)?.rest.witness_of_simplified(budget)?.is_some())
    }
}
