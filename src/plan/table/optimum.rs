//! The least value of a polynomial on a region over QQ, exactly.

use super::image::{Image, Onto};
use super::region_points::Extent;
use crate::algebra::{Algebraic, Number, Polynomial, Rational, Sign};
use crate::control::{Budget, Work};
use crate::methods::cylinder::Outline;
use crate::methods::optimum::Task;
use crate::methods::optimum::branch::Relaxer;
use crate::methods::optimum::model::Model;
use crate::methods::optimum::record::{Record, Setting};
use crate::methods::optimum::strata::{is_closed, strata};
use crate::methods::real::Witness;
use crate::methods::real::relaxation::{demands, is_polyhedron};
use crate::network::stop_of;
use crate::numeric::simplex::{Simplex, Status};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::plan::locus::if_feasible;
use crate::region::{End, Predicate, Region, Relation, Stretch};

/// The steps for finding a good point, and as many for using it, before the strata are listed.
const SCOUTING_STEPS: u64 = 1 << 24;

pub(in crate::plan) enum Least {
    Empty,
    Unbounded,
    /// The values come as close as one likes to this one, which none has.
    Approached(Number),
    Attained {
        value: Number,
        point: Vec<Number>,
    },
}

pub(in crate::plan) struct LeastOf<'a> {
    pub task: &'a Task,
}

/// The point of a task's region with the value for a last coordinate, as an answer.
fn attained(mut point: Vec<Number>) -> Least {
    Least::Attained { value: point.pop().expect("the value is a coordinate"), point }
}

/// The point whose last coordinate is least, unless that is known too poorly.
fn lowest(mut points: Vec<Vec<Number>>, budget: &Budget) -> Work<Option<Vec<Number>>> {
    let value = |point: &Vec<Number>| point.last().expect("the value is a coordinate").clone();
    let balls: Vec<_> = points.iter().map(|point| value(point).ball(192)).collect();
    budget.spend(100 * balls.len().pow(2))?;
    let mut is_beaten = balls
        .iter()
        .map(|ball| balls.iter().any(|other| ball.sub(other).real_sign() == Some(Sign::Positive)));
    points.retain(|_| is_beaten.next() == Some(false));
    if_feasible(u64::MAX / 2, budget, |budget| {
        let mut best = points.pop().expect("some value is least");
        for point in points {
            if value(&point)
                .to_algebraic(budget)?
                .compare(&value(&best).to_algebraic(budget)?, budget)?
                .is_lt()
            {
                best = point;
            }
        }
        Ok(best)
    })
}

impl LeastOf<'_> {
    fn by_simplex(&self, budget: &Budget) -> Work<Option<Least>> {
        let graph = self.task.with_value(Relation::AT_MOST)?;
        let mut cost = vec![Rational::ZERO; graph.variable_count()];
        cost[self.task.region.variable_count()] = Rational::ONE;
        budget.spend(cost.len().pow(2))?;
        budget.reserve(24 * cost.len().pow(2) as u64)?;
        let mut simplex = Simplex::new(&cost, cost.iter().map(|_| [None, None]));
        for atom in graph.predicate.required() {
            demands(atom.polynomial.terms(), atom.relation, |monomial| monomial.powers()[0].0 as usize)
                .into_iter()
                .for_each(|demand| simplex.require(demand));
        }
        let status = simplex.solve(budget)?;
        Ok(match status {
            _ if simplex.rests_on_a_stand_in() => self.has_falling_ray(budget)?.then_some(Least::Unbounded),
            Status::Optimal => Some(self.at_level(
                &Algebraic::Fraction(simplex.point.pop().expect("the value is a column")),
                Some(simplex.point),
                budget,
            )?),
            _ => Some(Least::Empty),
        })
    }

    /// Whether a polyhedron has a point, and a direction in which it goes on for ever while a linear objective falls.
    fn has_falling_ray(&self, budget: &Budget) -> Work<bool> {
        let region = &self.task.region;
        let slope = |polynomial: &Polynomial| {
            Polynomial::from_terms(
                &region.ring,
                polynomial.terms().iter().filter(|term| !term.monomial.is_one()).cloned().collect(),
            )
        };
        let cone =
            region.with(region.predicate.map(|atom| Predicate::sign(slope(&atom.polynomial), atom.relation)));
        Ok(cone.and(Predicate::sign(slope(&self.task.objective), Relation::LESS)).has_point(budget)?
            && region.has_point(budget)?)
    }

    /// A point with a value that is known to be attained. One that is given is taken if its coordinates are short.
    fn at_level(&self, value: &Algebraic, known: Option<Vec<Rational>>, budget: &Budget) -> Work<Least> {
        let Task { objective, region } = self.task;
        let witness = match known.filter(|point| point.iter().all(|coordinate| coordinate.bits() < 100)) {
            Some(point) => Some(Witness::of_fractions(point)),
            None if value.degree() == 1 => {
                region.and(Predicate::compared(objective, Relation::EQUAL, value, budget)?).witness(budget)?
            }
            None => {
                let graph = self.task.with_value(Relation::EQUAL)?;
                let last = Polynomial::variable(&graph.ring, region.variable_count() as u32);
                let level = graph.and(Predicate::compared(&last, Relation::EQUAL, value, budget)?);
                let mut point = level
                    .witness_of_simplified(budget)?
                    .expect("the value is attained")
                    .into_numbers(&graph.ring);
                point.pop();
                return Ok(Least::Attained { value: value.number(budget)?, point });
            }
        };
        Ok(Least::Attained {
            value: value.number(budget)?,
            point: witness.expect("the value is attained").into_numbers(&region.ring),
        })
    }

    fn by_image(&self, budget: &Budget) -> Work<Option<Least>> {
        let kept = [self.task.region.variable_count() as u32];
        let onto = Onto { kept: &kept, generator: None, outline: Outline::Ray };
        let Image::Intervals(values) = self.task.with_value(Relation::AT_MOST)?.image(onto, budget)? else {
            unreachable!("one variable stays")
        };
        Ok(Some(match values.into_iter().next() {
            None => Least::Empty,
            Some(Stretch { low: None, .. }) => Least::Unbounded,
            Some(Stretch { low: Some(End { value, is_included: false }), .. }) => {
                Least::Approached(value.number(budget)?)
            }
            Some(Stretch { low: Some(End { value, .. }), .. }) => self.at_level(&value, None, budget)?,
        }))
    }

    /// A bound for the least value, from some good point. `None` if the region is empty.
    fn ceiling(&self, model: &Model, budget: &Budget) -> Work<Option<f64>> {
        let Some(ranges) = model.bounds(f64::INFINITY, budget)? else { return Ok(None) };
        let setting = Setting::new(self.task, &ranges, &Rational::reciprocal_of(1_000_000), None, budget)?;
        let mut record = Record::new(&setting);
        budget.attempt(SCOUTING_STEPS, |budget| record.explore(8, budget))?;
        if record.best().is_none() {
            let Some(witness) = self.task.region.witness(budget)? else { return Ok(None) };
            record.enter(witness, budget)?;
        }
        Ok(Some(record.ceiling))
    }

    /// The points of one stratum with their values, unless they are infinitely many.
    fn points_of(&self, stratum: Predicate, ceiling: f64, budget: &Budget) -> Work<Option<Vec<Vec<Number>>>> {
        let Task { objective, region } = self.task;
        let graph: Region =
            Task { objective: objective.clone(), region: region.and(stratum) }.with_value(Relation::EQUAL)?;
        let last = Polynomial::variable(&graph.ring, region.variable_count() as u32);
        let bound = Algebraic::Fraction(Rational::simple_inside(
            &Rational::of_float(ceiling),
            &Rational::of_float(ceiling + 0.01 * (1.0 + ceiling.abs())),
        ));
        let Extent::Finite(finite) =
            graph.and(Predicate::compared(&last, Relation::LESS, &bound, budget)?).extent(budget)?
        else {
            return Ok(None);
        };
        Ok(Some(
            finite
                .points
                .list(None, budget)
                .map_err(stop_of)?
                .into_iter()
                .map(|point| finite.located(point))
                .collect(),
        ))
    }

    /// Where the points below some value are bounded, a least one exists, and lies in a stratum.
    fn by_strata(&self, budget: &Budget) -> Work<Option<Least>> {
        let model = Model::new(self.task, budget)?;
        let Some(ceiling) = self.ceiling(&model, budget)? else { return Ok(Some(Least::Empty)) };
        let mut ranges = model.bounds(ceiling, budget)?.expect("some point has that value");
        if let Some(relaxer) = Relaxer::new(&model, budget)? {
            let mut tighter = ranges.clone();
            if budget
                .attempt(SCOUTING_STEPS, |budget| relaxer.tighten(ceiling, &mut tighter, budget))?
                .is_some()
            {
                ranges = tighter;
            }
        }
        if ceiling.abs() > 1e300 || !ranges[..model.value].iter().all(|range| range.is_bounded()) {
            return Ok(None);
        }
        let mut candidates = Vec::new();
        for stratum in strata(self.task, &model, &ranges, budget)? {
            let Some(points) = self.points_of(stratum, ceiling, budget)? else { return Ok(None) };
            candidates.extend(points);
        }
        Ok(lowest(candidates, budget)?.map(attained))
    }
}

impl Question for LeastOf<'_> {
    type Answer = Least;
    const NAME: &'static str = "the exact optimum";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "the simplex method",
                wins_when: "everything is linear",
                applies: |q| {
                    is_closed(q.task) && is_polyhedron(&q.task.region) && q.task.objective.degree() <= Some(1)
                },
                turn: |_| Turn::Alone,
                run: Self::by_simplex,
            },
            Row {
                method: "the critical points of each stratum",
                wins_when: "the good points are bounded, and the critical ones finitely many",
                applies: |q| is_closed(q.task),
                turn: |_| Turn::Share(3),
                run: Self::by_strata,
            },
            Row {
                method: "the image of the objective",
                wins_when: "the variables are few, or the optimum is degenerate or missing",
                applies: |_| true,
                turn: |_| Turn::Share(2),
                run: Self::by_image,
            },
        ]
    }
}

/// The least value of a task whose variables are all linked.
fn least_of_block(task: &Task, budget: &Budget) -> Work<Least> {
    ask(&LeastOf { task }, budget)
}

/// The least value of a task. Parts that share no variable add up.
pub(in crate::plan) fn least(task: &Task, budget: &Budget) -> Work<Least> {
    if task.region.predicate.as_constant() == Some(false) {
        return Ok(Least::Empty);
    }
    let mut point = vec![Number::from(Rational::ZERO); task.region.variable_count()];
    let constant = task.objective.terms().iter().find(|term| term.monomial.is_one());
    let mut values = vec![Number::from(constant.map_or(Rational::ZERO, |term| term.coefficient.clone()))];
    let (mut is_unbounded, mut is_attained) = (false, true);
    for (variables, part) in task.parts() {
        match least_of_block(&part, budget)? {
            Least::Empty => return Ok(Least::Empty),
            Least::Unbounded => is_unbounded = true,
            Least::Approached(value) => {
                is_attained = false;
                values.push(value);
            }
            Least::Attained { value, point: coordinates } => {
                values.push(value);
                variables
                    .into_iter()
                    .zip(coordinates)
                    .for_each(|(variable, coordinate)| point[variable as usize] = coordinate);
            }
        }
    }
    values.retain(|value| value.as_fraction().is_none_or(|fraction| !fraction.is_zero()));
    let sum = values.into_iter().reduce(|sum, value| sum.add(&value).expect("real numbers add up"));
    let value = sum.unwrap_or(Rational::ZERO.into());
    Ok(match (is_unbounded, is_attained) {
        (true, _) => Least::Unbounded,
        (false, true) => Least::Attained { value, point },
        (false, false) => Least::Approached(value),
    })
}
