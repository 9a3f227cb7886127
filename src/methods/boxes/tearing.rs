//! Finds a few variables, the *tears*, from which all others follow by solving small linear systems.
//!
//! Nothing here needs a proof: a poor tearing makes the search slow, but not wrong.

use super::layout::{CROWD, Layout, ranks};
use crate::control::{Budget, Work};
use crate::numeric::enclosure::product_counts;
use std::cmp::Reverse;

/// The most unknowns that one step solves for.
pub(super) const MAX_BLOCK: usize = 6;
/// Tears are chosen among so many variables near the far end of what is unknown.
const CANDIDATES: usize = 10;

#[derive(Clone)]
pub(super) enum Step {
    /// Takes a variable as given.
    Tear(usize),
    /// Solves as many equations as unknowns. They are linear in those.
    Solve { equations: Vec<usize>, unknowns: Vec<usize> },
    /// An equation that is left over, whose variables are all known.
    Check(usize),
}

impl Step {
    /// The equations that it uses, and the variables that it makes known.
    pub fn parts(&self) -> (&[usize], &[usize]) {
        match self {
            Step::Tear(variable) => (&[], std::slice::from_ref(variable)),
            Step::Solve { equations, unknowns } => (equations, unknowns),
            Step::Check(equation) => (std::slice::from_ref(equation), &[]),
        }
    }
}

/// The steps so far, which can be taken back.
struct Deduction<'a> {
    layout: &'a Layout<'a>,
    steps: Vec<Step>,
    is_known: Vec<bool>,
    known_count: usize,
    is_used: Vec<bool>,
    /// For each equation, how many of its variables are unknown.
    open: Vec<usize>,
    /// Equations that have lost an unknown and have at most one left.
    ready: Vec<usize>,
    /// Equations that have lost an unknown and may belong to a block, or give their last unknown by a division.
    waiting: Vec<usize>,
    work: usize,
}

impl Deduction<'_> {
    fn unknowns(&self, equation: usize) -> impl Iterator<Item = usize> {
        self.layout.equations[equation].variables.iter().copied().filter(|&variable| !self.is_known[variable])
    }

    /// The highest degree in the unknowns of the terms that are not linear outright.
    fn degree(&self, equation: usize) -> u32 {
        let degrees = self.layout.equations[equation].nonlinear_terms().map(|term| {
            term.factors
                .iter()
                .filter(|factor| !self.is_known[factor.variable])
                .map(|factor| factor.exponent)
                .sum()
        });
        degrees.max().unwrap_or(0)
    }

    fn learn(&mut self, variable: usize) {
        self.is_known[variable] = true;
        self.known_count += 1;
        self.work += 4 + self.layout.uses[variable].len();
        for &equation in &self.layout.uses[variable] {
            self.open[equation] -= 1;
            match self.open[equation] {
                0 | 1 => self.ready.push(equation),
                2..=MAX_BLOCK => self.waiting.push(equation),
                _ => {}
            }
        }
    }

    fn solve(&mut self, equations: Vec<usize>, unknowns: Vec<usize>) {
        for &equation in &equations {
            self.is_used[equation] = true;
        }
        for &unknown in &unknowns {
            self.learn(unknown);
        }
        self.steps.push(Step::Solve { equations, unknowns });
    }

    /// Grows a square block from an equation, by adding each time the one that brings the fewest new unknowns.
    fn solve_block_at(&mut self, start: usize) {
        let is_fit = |at: usize| !self.is_used[at] && self.open[at] <= MAX_BLOCK && self.degree(at) <= 1;
        if !is_fit(start) {
            return;
        }
        let mut equations = vec![start];
        let mut unknowns: Vec<usize> = self.unknowns(start).collect();
        while equations.len() < unknowns.len() && unknowns.len() <= MAX_BLOCK {
            let adjacent = unknowns.iter().flat_map(|&unknown| self.layout.uses[unknown].iter().take(CROWD));
            let fresh = |at: usize| self.unknowns(at).filter(|unknown| !unknowns.contains(unknown));
            let candidates = adjacent.copied().filter(|at| !equations.contains(at) && is_fit(*at));
            let Some(next) = candidates.min_by_key(|&at| fresh(at).count()) else { break };
            let added: Vec<usize> = fresh(next).collect();
            unknowns.extend(added);
            equations.push(next);
        }
        self.work += 60 * equations.len();
        if equations.len() == unknowns.len() {
            self.solve(equations, unknowns);
        }
    }

    /// Takes every step that needs no tear. Those that divide by nothing but a constant come first.
    fn close(&mut self) {
        loop {
            if let Some(equation) = self.ready.pop() {
                if self.is_used[equation] {
                    continue;
                }
                self.work += self.layout.equations[equation].cost;
                if self.open[equation] == 0 {
                    self.is_used[equation] = true;
                    self.steps.push(Step::Check(equation));
                } else if self.degree(equation) == 0 {
                    self.solve_block_at(equation);
                } else {
                    self.waiting.push(equation);
                }
            } else if let Some(equation) = self.waiting.pop() {
                self.solve_block_at(equation);
            } else {
                return;
            }
        }
    }

    fn tear(&mut self, tears: &[usize]) {
        for &tear in tears {
            self.steps.push(Step::Tear(tear));
            self.learn(tear);
        }
        self.close();
    }

    /// How many variables would become known with these tears.
    fn gain(&mut self, tears: &[usize]) -> usize {
        let length = self.steps.len();
        let known_before = self.known_count;
        self.tear(tears);
        let gain = self.known_count - known_before;
        for step in self.steps.split_off(length) {
            let (equations, variables) = step.parts();
            for &equation in equations {
                self.is_used[equation] = false;
            }
            for &variable in variables {
                self.is_known[variable] = false;
                for &equation in &self.layout.uses[variable] {
                    self.open[equation] += 1;
                }
            }
        }
        self.known_count = known_before;
        gain
    }

    /// Some unknown variables around one.
    fn candidates_near(&self, start: usize) -> Vec<usize> {
        let mut near = vec![start];
        let mut next = 0;
        while next < near.len() && near.len() < CANDIDATES {
            for neighbour in self.layout.neighbours(near[next]) {
                if !self.is_known[neighbour] && !near.contains(&neighbour) {
                    near.push(neighbour);
                }
            }
            next += 1;
        }
        near.truncate(CROWD);
        near
    }

    /// The one to three candidates that give the most variables for each of them. Ties go to earlier candidates.
    fn best_tears(&mut self, candidates: &[usize], budget: &Budget) -> Work<Vec<usize>> {
        let unknown_count = self.is_known.len() - self.known_count;
        let mut best = vec![candidates[0]];
        let mut best_gain = 1;
        for size in 1..=3 {
            for subset in (1u32..1 << candidates.len()).filter(|subset| subset.count_ones() as usize == size)
            {
                if unknown_count * best.len() <= best_gain * size {
                    return Ok(best);
                }
                let tears: Vec<usize> = (0..candidates.len())
                    .filter(|at| subset >> at & 1 == 1)
                    .map(|at| candidates[at])
                    .collect();
                let gain = self.gain(&tears);
                budget.spend(20 + std::mem::take(&mut self.work))?;
                if gain * best.len() > best_gain * size {
                    best = tears;
                    best_gain = gain;
                }
            }
        }
        Ok(best)
    }
}

/// Steps that reach every variable and use every equation. They start from the far ends and work towards a root.
pub(super) fn tear_towards(layout: &Layout, root: usize, budget: &Budget) -> Work<Vec<Step>> {
    let order = layout.order_towards(root);
    let rank = ranks(&order);
    let products = product_counts(layout.equations, order.len());
    let mut deduction = Deduction {
        layout,
        steps: Vec::new(),
        is_known: vec![false; order.len()],
        known_count: 0,
        is_used: vec![false; layout.equations.len()],
        open: layout.equations.iter().map(|equation| equation.variables.len()).collect(),
        ready: (0..layout.equations.len()).filter(|&at| layout.equations[at].variables.len() <= 1).collect(),
        waiting: Vec::new(),
        work: 0,
    };
    deduction.close();
    for &farthest in &order {
        while !deduction.is_known[farthest] {
            let mut candidates = deduction.candidates_near(farthest);
            // Bisecting a variable helps most if it occurs in products.
            candidates.sort_by_key(|&variable| (Reverse(products[variable]), rank[variable]));
            let tears = deduction.best_tears(&candidates, budget)?;
            deduction.tear(&tears);
        }
    }
    Ok(deduction.steps)
}
