//! The search for a point, down the elimination tree.
//!
//! Each rank tries values until its conjuncts hold and each of its subtrees has a point. A failure rules out a whole cell.
//! When those cover the line, their projection is the reason why the parent's value fails. Subtrees share no conjunct, so
//! each is searched on its own, and no projection leaves a clique.

use super::cover::{Cell, Cover, Gap, Reason, project};
use super::order::Order;
use super::space::{Prime, Primes, Space};
use crate::algebra::Algebraic;
use crate::control::{Budget, Stop, Work};
use crate::region::{Atom, Local, Predicate, Region, Relation};
use std::cmp::Ordering;
use std::rc::Rc;

/// The search recurses once for each rank on a path.
const MAX_DEPTH: usize = 20_000;

/// A condition on the sign of a product.
#[derive(Clone)]
struct Literal {
    factors: Rc<[(Prime, u32)]>,
    relation: Relation,
    /// The rank at which all its variables have values.
    rank: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Point,
    /// A point, and the reason why it persists when the free variables move.
    PointWithReason,
    AllPoints,
}

pub(super) enum Outcome {
    Holds(Reason),
    /// Or else it has only points that have been recorded.
    Fails(Reason),
    Infinite,
}

pub(super) struct Search<'a> {
    pub space: Space<'a>,
    pub order: &'a Order,
    goal: Goal,
    conjuncts: Vec<Predicate<Literal>>,
    /// For each rank, the conjuncts with a literal of that rank.
    checks: Vec<Vec<usize>>,
    /// For each conjunct, the rank at which all its variables have values.
    completions: Vec<u32>,
    points: Vec<Vec<Algebraic>>,
    depth: usize,
}

impl Literal {
    fn new(atom: &Atom, order: &Order, space: &mut Space) -> Work<Literal> {
        let local = Local::of(&atom.polynomial, |variable| order.shape.rank_of(variable));
        // Each factor has a positive first coefficient.
        let is_mirrored = local.poly.lead().is_some_and(|lead| lead.is_negative());
        Ok(Literal {
            factors: space.factors(&local)?.into(),
            relation: if is_mirrored { atom.relation.mirrored() } else { atom.relation },
            rank: local.variables[0],
        })
    }

    /// Whether it holds, and the factors that make it so.
    fn evaluate(&self, space: &mut Space) -> Work<(bool, Vec<Prime>)> {
        let mut sign = Ordering::Greater;
        let mut vanishing = Vec::new();
        for &(prime, times) in self.factors.iter() {
            match space.sign(prime)? {
                Ordering::Equal => vanishing.push(prime),
                Ordering::Less if times % 2 == 1 => sign = sign.reverse(),
                _ => {}
            }
        }
        Ok(
            match vanishing
                .into_iter()
                .min_by_key(|&prime| (std::cmp::Reverse(space.rank(prime)), space.cost(prime)))
            {
                Some(prime) => (self.relation.allows(Ordering::Equal), vec![prime]),
                None => (self.relation.allows(sign), self.factors.iter().map(|&(prime, _)| prime).collect()),
            },
        )
    }
}

impl<'a> Search<'a> {
    /// The region must be over QQ, and not plainly empty.
    pub fn new(region: &Region, order: &'a Order, goal: Goal, budget: &'a Budget) -> Work<Search<'a>> {
        let mut space = Space::new(region.variable_count(), budget);
        let mut conjuncts = Vec::new();
        let mut checks = vec![Vec::new(); region.variable_count()];
        let mut completions = Vec::new();
        for (at, conjunct) in region.predicate.conjuncts().iter().enumerate() {
            let conjunct =
                conjunct.try_map(&mut |atom| Literal::new(atom, order, &mut space).map(Predicate::Atom))?;
            let ranks: std::collections::BTreeSet<u32> =
                conjunct.atoms().iter().map(|literal| literal.rank).collect();
            for &rank in &ranks {
                checks[rank as usize].push(at);
            }
            completions.push(*ranks.first().expect("a conjunct is not constant"));
            conjuncts.push(conjunct);
        }
        Ok(Search { space, order, goal, conjuncts, checks, completions, points: Vec::new(), depth: 0 })
    }

    /// The factors of the literals that have only free variables.
    pub fn free_primes(&self) -> Primes {
        let literals = self.conjuncts.iter().flat_map(Predicate::atoms);
        let free = literals.filter(|literal| literal.rank as usize >= self.order.bound());
        free.flat_map(|literal| literal.factors.iter().map(|&(prime, _)| prime)).collect()
    }

    /// Why a conjunct has the value `wanted` once the ranks from `rank` on have values, if it does, with a guess at the
    /// cost of that reason.
    fn explain(&mut self, conjunct: usize, wanted: bool, rank: u32) -> Work<Option<(Reason, f64)>> {
        let space = &mut self.space;
        let mut cost = |literal: &Literal| {
            if literal.rank < rank {
                return Work::Ok(None);
            }
            let (holds, primes) = literal.evaluate(space)?;
            let own = primes.into_iter().filter(|&prime| space.rank(prime) == rank);
            Ok((holds == wanted).then(|| own.map(|prime| space.cost(prime) as f64).sum()))
        };
        let Some(implicant) = self.conjuncts[conjunct].implicant(wanted, &mut cost)? else { return Ok(None) };
        let mut reason = Reason { is_strict: !wanted, ..Reason::default() };
        for literal in implicant.atoms {
            reason.primes.extend(literal.evaluate(space)?.1);
            reason.is_strict &= literal.relation.is_strict();
        }
        Ok(Some((reason, implicant.cost)))
    }

    /// The cheapest reason why the value at a rank fails at once, if it does.
    pub fn conflict(&mut self, rank: u32) -> Work<Option<Reason>> {
        let mut reasons = Vec::new();
        for conjunct in self.checks[rank as usize].clone() {
            reasons.extend(self.explain(conjunct, false, rank)?);
        }
        Ok(reasons.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(reason, _)| reason))
    }

    /// Adds to a reason why some conjuncts hold.
    fn explain_truth(&mut self, conjuncts: Vec<usize>, rank: u32, reason: &mut Reason) -> Work<()> {
        for conjunct in conjuncts {
            let (more, _) =
                self.explain(conjunct, true, rank)?.expect("a complete conjunct that does not fail holds");
            reason.primes.extend(more.primes);
        }
        reason.has_points = true;
        Ok(())
    }

    /// The outcome for some subtrees together.
    pub fn subtrees(&mut self, tops: &[u32]) -> Work<Outcome> {
        let mut all = Reason { has_points: true, ..Reason::default() };
        for &top in tops {
            match self.solve(top)? {
                Outcome::Holds(reason) => all.primes.extend(reason.primes),
                other => return Ok(other),
            }
        }
        Ok(Outcome::Holds(all))
    }

    fn coordinates(&self) -> Vec<Algebraic> {
        let shape = &self.order.shape;
        (0..shape.len() as u32).map(|variable| self.space.value(shape.rank_of(variable)).clone()).collect()
    }

    /// The outcome for the value that a rank has, given the subtrees that depend on it.
    pub fn try_value(&mut self, rank: u32, subtrees: &[u32]) -> Work<Outcome> {
        if let Some(reason) = self.conflict(rank)? {
            return Ok(Outcome::Fails(reason));
        }
        let mut reason = match self.subtrees(subtrees)? {
            Outcome::Holds(reason) => reason,
            other => return Ok(other),
        };
        match self.goal {
            Goal::Point => {}
            Goal::PointWithReason => {
                let mut complete = self.checks[rank as usize].clone();
                complete.retain(|&conjunct| self.completions[conjunct] == rank);
                self.explain_truth(complete, rank, &mut reason)?;
            }
            Goal::AllPoints => {
                self.explain_truth((0..self.conjuncts.len()).collect(), rank, &mut reason)?;
                self.points.push(self.coordinates());
                return Ok(Outcome::Fails(reason));
            }
        }
        Ok(Outcome::Holds(reason))
    }

    /// Searches the subtree of a rank, whose ancestors have values.
    fn solve(&mut self, rank: u32) -> Work<Outcome> {
        if self.depth == MAX_DEPTH {
            return Err(Stop::Limit { what: "the depth of the elimination tree", limit: MAX_DEPTH as u64 });
        }
        self.depth += 1;
        let outcome = self.cover(rank);
        self.depth -= 1;
        outcome
    }

    fn cover(&mut self, rank: u32) -> Work<Outcome> {
        let budget = self.space.budget;
        // All points are listed along one path, since subtrees would multiply them.
        let children = match self.goal {
            Goal::AllPoints => Vec::from_iter(rank.checked_sub(1)),
            _ => self.order.shape.children(rank as usize).to_vec(),
        };
        let mut cover = Cover::default();
        while let Some(Gap { value, root_of, is_pinned }) = cover.gap(budget)? {
            budget.spend(400)?;
            self.space.set(rank, value.clone(), root_of)?;
            let reason = match self.try_value(rank, &children)? {
                Outcome::Fails(reason) => reason,
                Outcome::Holds(reason) if self.goal == Goal::PointWithReason => {
                    let cell = Cell::around(rank, reason, &mut self.space)?;
                    return project(&[cell], rank, &mut self.space).map(Outcome::Holds);
                }
                other => return Ok(other),
            };
            let cell = match root_of {
                // On the root of an equation, the other polynomials need only be compared with that equation.
                Some(prime)
                    if is_pinned && !reason.has_points && !Cell::ignores(&reason, rank, &self.space) =>
                {
                    Cell::section(value, prime, reason)
                }
                _ => Cell::around(rank, reason, &mut self.space)?,
            };
            if cell.reason.has_points && !cell.is_section() {
                return Ok(Outcome::Infinite);
            }
            cover.insert(cell, budget)?;
        }
        project(&cover.thinned(budget)?, rank, &mut self.space).map(Outcome::Fails)
    }
}

/// A point of a region over QQ, unless it is empty.
pub(crate) fn point(region: &Region, order: &Order, budget: &Budget) -> Work<Option<Vec<Algebraic>>> {
    let mut search = Search::new(region, order, Goal::Point, budget)?;
    Ok(matches!(search.subtrees(&order.tops())?, Outcome::Holds(_)).then(|| search.coordinates()))
}

/// All points of a region over QQ with some variables, unless they are infinitely many. They are exactly if one of them lies
/// in a cell that is an interval at some rank, since the whole of that cell has points over it.
pub(crate) fn all_points(
    region: &Region,
    order: &Order,
    budget: &Budget,
) -> Work<Option<Vec<Vec<Algebraic>>>> {
    let mut search = Search::new(region, order, Goal::AllPoints, budget)?;
    let outcome = search.solve(region.variable_count() as u32 - 1)?;
    Ok(matches!(outcome, Outcome::Fails(_)).then_some(search.points))
}
