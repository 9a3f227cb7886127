//! The image of a region in several variables, from a cylindrical decomposition of their space (Collins, *Quantifier
//! elimination for real closed fields by cylindrical algebraic decomposition*, 1975).
//!
//! The decomposition has only the polynomials that it turns out to need. A pass visits each cell, searches for a point over
//! it, and adds the polynomials of the reason, and those that keep neighbouring roots in order. A pass that adds none has
//! proved that each cell lies within the image or outside it.

use super::describe::{Signs, describe};
use super::order::Order;
use super::search::{Goal, Outcome, Search};
use super::space::{Prime, Primes};
use crate::algebra::Algebraic;
use crate::control::{Budget, Progress, Work, try_sorted};
use crate::region::{Local, Predicate, Region, Relation};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A root of some polynomials of one rank, the cheapest first.
struct Cut {
    value: Algebraic,
    primes: Vec<Prime>,
}

/// One cell of a stack.
#[derive(Clone)]
struct Step {
    /// Even for an interval, and odd for a cut.
    place: usize,
    /// For each cut of the stack, the polynomials that have it, with Lazard's residue in place of one that vanishes.
    cuts: Rc<[Vec<Local>]>,
}

struct Leaf {
    /// From the last rank down. It is short if a conjunct has failed early.
    path: Vec<Step>,
    signs: Signs,
    is_inside: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Cells of full dimension are cheap, and bring in most polynomials.
    OpenCells,
    AllCells,
}

struct Stacks<'a> {
    search: Search<'a>,
    tops: Vec<u32>,
    /// The polynomials of this pass.
    columns: Vec<Prime>,
    needed: Primes,
    pass: Pass,
    path: Vec<Step>,
    signs: Signs,
    leaves: Vec<Leaf>,
}

impl Stacks<'_> {
    /// The roots of some polynomials of one rank, ascending. What keeps them in that order becomes needed.
    fn cuts(&mut self, primes: &Primes) -> Work<Vec<Cut>> {
        let space = &mut self.search.space;
        let mut by_cost = Vec::from_iter(primes.iter().copied());
        by_cost.sort_by_key(|&prime| space.cost(prime));
        let mut roots = Vec::new();
        for prime in by_cost {
            roots.extend(
                space.fibre(prime)?.roots.iter().map(|root| Cut { value: root.clone(), primes: vec![prime] }),
            );
        }
        let mut cuts: Vec<Cut> = Vec::new();
        for root in try_sorted(roots, &mut |a, b| a.value.compare(&b.value, space.budget))? {
            if let Some(last) = cuts.last() {
                space.keep_apart(last.primes[0], root.primes[0], &mut self.needed)?;
            }
            match cuts.last_mut() {
                Some(last) if last.value == root.value => last.primes.extend(root.primes),
                _ => cuts.push(root),
            }
        }
        space.keep_continuous(primes, &mut self.needed)?;
        Ok(cuts)
    }

    fn witnesses(&mut self, cut: &Cut) -> Work<Vec<Local>> {
        let space = &mut self.search.space;
        let witness = |&prime: &Prime| {
            Ok(space.fibre(prime)?.residue.clone().unwrap_or_else(|| space.local(prime).clone()))
        };
        cut.primes.iter().map(witness).collect()
    }

    fn add_leaf(&mut self, is_inside: bool) {
        self.leaves.push(Leaf { path: self.path.clone(), signs: self.signs.clone(), is_inside });
    }

    /// Goes on from a cell of a rank, whose sample has been set.
    fn enter(&mut self, rank: u32) -> Work<()> {
        if self.search.conflict(rank)?.is_some() {
            self.add_leaf(false);
        } else if rank as usize > self.search.order.bound() {
            self.visit(rank - 1)?;
        } else {
            let (Outcome::Holds(reason) | Outcome::Fails(reason)) = self.search.subtrees(&self.tops)? else {
                unreachable!("points are not being listed")
            };
            self.add_leaf(reason.has_points);
            self.needed.extend(reason.primes);
        }
        Ok(())
    }

    /// Visits the stack of a rank over the current sample.
    fn visit(&mut self, rank: u32) -> Work<()> {
        let budget = self.search.space.budget;
        let own: Vec<usize> =
            (0..self.columns.len()).filter(|&at| self.search.space.rank(self.columns[at]) == rank).collect();
        let cuts = self.cuts(&own.iter().map(|&at| self.columns[at]).collect())?;
        let witnesses = cuts.iter().map(|cut| self.witnesses(cut)).collect::<Work<Rc<[_]>>>()?;
        for place in (0..=2 * cuts.len()).step_by(if self.pass == Pass::OpenCells { 2 } else { 1 }) {
            budget.spend(400 + 4 * self.signs.len())?;
            if self.path.is_empty() {
                budget.report(Some(Progress {
                    unit: "cell",
                    done: place as u64,
                    total: 2 * cuts.len() as u64 + 1,
                    width: 0,
                }));
            }
            let cut = |at: Option<usize>| cuts.get(at?).map(|cut| &cut.value);
            match cuts.get(place / 2).filter(|_| place % 2 == 1) {
                Some(cut) => self.search.space.set(rank, cut.value.clone(), Some(cut.primes[0]))?,
                None => {
                    let value =
                        Algebraic::between(cut((place / 2).checked_sub(1)), cut(Some(place / 2)), budget)?;
                    self.search.space.set(rank, value.into(), None)?;
                }
            }
            for &at in &own {
                self.signs[at] = self.search.space.sign(self.columns[at])?.into();
            }
            self.path.push(Step { place, cuts: witnesses.clone() });
            self.enter(rank)?;
            self.path.pop();
        }
        for at in own {
            self.signs[at] = Relation::ALWAYS;
        }
        Ok(())
    }

    /// Makes passes from a rank down until one adds no polynomial.
    fn settle(&mut self, rank: u32, pass: Pass) -> Work<()> {
        loop {
            self.pass = pass;
            self.columns = self.needed.iter().copied().collect();
            self.signs = vec![Relation::ALWAYS; self.columns.len()];
            self.leaves.clear();
            self.visit(rank)?;
            if self.needed.len() == self.columns.len() {
                return Ok(());
            }
        }
    }

    /// Where a cell inside has the signs of one outside, adds the derivatives of the polynomials with roots between them.
    /// By Thom's lemma, a polynomial and all its derivatives tell its roots and the intervals between them apart.
    fn separate(&mut self) -> Work<bool> {
        let mut first_with = FxHashMap::<&Signs, &Leaf>::default();
        let mut culprits = indexmap::IndexSet::new();
        for leaf in &self.leaves {
            let other = *first_with.entry(&leaf.signs).or_insert(leaf);
            if other.is_inside != leaf.is_inside {
                let parting = other.path.iter().zip(&leaf.path).find(|(a, b)| a.place != b.place);
                let (low, high) = parting.expect("two cells part in some stack");
                culprits.extend(low.cuts[low.place / 2..high.place.div_ceil(2)].iter().flatten());
            }
        }
        let before = self.needed.len();
        for local in &culprits {
            // A residue must join the polynomials itself.
            for poly in [local.poly.clone(), local.poly.derivative(0)] {
                let factors = self.search.space.factors(&local.with(poly))?;
                self.needed.extend(factors.into_iter().map(|(prime, _)| prime));
            }
        }
        assert!(culprits.is_empty() || self.needed.len() > before, "derivatives tell any two cells apart");
        Ok(culprits.is_empty())
    }
}

/// A predicate in the free variables that holds exactly on the image of a region over QQ. If the last free variable has a
/// value `given`, the predicate is right only at that value.
pub(crate) fn image(
    region: &Region,
    order: &Order,
    given: Option<&Algebraic>,
    budget: &Budget,
) -> Work<Predicate> {
    let mut search = Search::new(region, order, Goal::PointWithReason, budget)?;
    let mut top = region.variable_count() as u32 - 1;
    if let Some(value) = given {
        search.space.set(top, value.clone(), None)?;
        if search.conflict(top)?.is_some() {
            return Ok(Predicate::constant(false));
        }
        top -= 1;
    }
    let mut stacks = Stacks {
        needed: search.free_primes(),
        search,
        tops: order.tops(),
        columns: Vec::new(),
        pass: Pass::OpenCells,
        path: Vec::new(),
        signs: Vec::new(),
        leaves: Vec::new(),
    };
    stacks.settle(top, Pass::OpenCells)?;
    stacks.settle(top, Pass::AllCells)?;
    while !stacks.separate()? {
        stacks.settle(top, Pass::AllCells)?;
    }
    budget.report(None);
    budget.explain(|| format!("{} cells of {} polynomials", stacks.leaves.len(), stacks.columns.len()));
    let in_ring = |&prime: &Prime| {
        stacks.search.space.local(prime).in_ring(&region.ring, |rank| order.shape.order()[rank as usize])
    };
    let columns = Vec::from_iter(stacks.columns.iter().map(in_ring));
    let (inside, outside): (Vec<Leaf>, Vec<Leaf>) =
        stacks.leaves.into_iter().partition(|leaf| leaf.is_inside);
    describe(
        &columns,
        [inside, outside].map(|leaves| leaves.into_iter().map(|leaf| leaf.signs).collect()),
        budget,
    )
}
