//! A point over QQ under construction, from the last rank down.
//!
//! A coordinate is a fraction, or a ball that holds one root of its equation and no other. When a new root
//! comes out too rough, the precision doubles and the earlier balls shrink around the same roots.

use crate::algebra::{Ball, Field, Number, Poly, Rational, factor, isolate};
use crate::control::{Budget, Work};
use crate::network::Network;
use crate::triangular::{Content, SimplePoly, Solver, System};
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// The bits of the first attempt. They exceed `ACCURACY` by what a few ranks of rounding lose.
const FIRST_PRECISION: u64 = 256;
/// The bits of each coordinate that are certain. They are three times those printed, so that a script can compute
/// with a point and still print right digits.
const ACCURACY: u64 = 160;
/// Free variables take whole values up to this size. That is enough to miss special values nearly always, and keeps
/// coordinates short.
const REACH: i64 = 999;

/// What points of one network share.
struct Shared {
    /// For ranks that have one, a squarefree equation in that variable alone, as variable 0.
    bounds: FxHashMap<usize, Poly>,
    /// The roots of polynomials in one variable, at a precision.
    roots: Mutex<FxHashMap<(Poly, u64), Vec<Number>>>,
}

impl Shared {
    fn new(network: &Network, budget: &Budget) -> Work<Shared> {
        let bounds = network.origin().bounds(budget)?.into_iter().zip(0..);
        let bounds = bounds.filter_map(|(bound, variable)| {
            Some((network.shape().rank_of(variable) as usize, (*bound?).clone()))
        });
        Ok(Shared { bounds: bounds.collect(), roots: Mutex::default() })
    }
}

pub(super) struct Cursor<'a> {
    network: &'a Network,
    shared: Arc<Shared>,
    /// Over a number field, the value of the last rank, which is its generator.
    generator: Option<Ball>,
    precision: u64,
    budget: &'a Budget,
    /// By rank; only those after the rank in hand have a meaning.
    pub nodes: Vec<u32>,
    pub values: Vec<Number>,
}

impl<'a> Cursor<'a> {
    /// Over a number field, the network must be the lowered one.
    pub fn new(network: &'a Network, field: Field, budget: &'a Budget) -> Work<Self> {
        let ranks = network.shape().len();
        let shared = network.cached(|| Shared::new(network, budget))?;
        Ok(Cursor {
            network,
            shared,
            generator: field.extension().map(|extension| extension.complex_root(0, budget)).transpose()?,
            precision: FIRST_PRECISION,
            budget,
            nodes: vec![0; ranks],
            values: vec![Rational::ZERO.into(); ranks],
        })
    }

    pub fn set(&mut self, rank: usize, node: u32, value: Number) {
        self.nodes[rank] = node;
        self.values[rank] = value;
    }

    /// A polynomial of a rank's clique with the fractions among the later coordinates put in.
    fn specialized(&self, rank: usize, poly: &Poly) -> Poly {
        poly.vars().into_iter().filter(|&local| local > 0).fold(poly.clone(), |poly, local| {
            match self.values[self.network.clique_rank(rank, local)].as_fraction() {
                Some(value) => poly.at_fraction(local, value),
                None => poly,
            }
        })
    }

    fn ball(&self, poly: &Poly, value: impl Fn(usize) -> Ball) -> Ball {
        Ball::evaluate(poly, self.precision, &value)
    }

    /// The coefficients in a rank's own variable, constant first.
    fn coefficients(&self, rank: usize, poly: &Poly) -> Work<Vec<Ball>> {
        let value = |local| self.values[self.network.clique_rank(rank, local)].ball(self.precision);
        Ball::coefficients(poly, self.precision, &value)
    }

    /// The roots of a squarefree polynomial, which are fractions where one of its factors shows that.
    fn factored_roots(&self, rank: usize, poly: Poly) -> Work<Option<Vec<Number>>> {
        let known = || self.shared.roots.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (poly.normalized(), self.precision);
        if let Some(roots) = known().get(&key) {
            return Ok(Some(roots.clone()));
        }
        let mut roots: Vec<Number> = Vec::new();
        for (prime, _) in factor(&key.0, self.budget)?.iter().filter(|(prime, _)| prime.degree(0) > 0) {
            if prime.span() == 1 && prime.degree(0) == 1 {
                let dense = prime.to_dense(0)?;
                roots.extend(Rational::new(&-&dense[0], &dense[1]).map(Number::from));
                continue;
            }
            let Some(balls) = isolate(&self.coefficients(rank, prime)?, self.budget)? else {
                return Ok(None);
            };
            roots.extend(balls.into_iter().map(Number::from));
        }
        if key.0.span() == 1 && key.0.degree(0) > 1 {
            known().insert(key, roots.clone());
        }
        Ok(Some(roots))
    }

    /// The roots of a node's equation, unless the precision is too low to tell them apart.
    fn rough_roots(&self, rank: usize, equation: &SimplePoly) -> Work<Option<Vec<Number>>> {
        self.budget.check()?;
        let poly = self.specialized(rank, &equation.poly);
        // Picking among the roots of the variable's own equation is quick, and lets no error build up.
        let Some(bound) = self.shared.bounds.get(&rank).filter(|_| poly.span() > 1) else {
            return self.factored_roots(rank, poly);
        };
        let Some(mut roots) = self.factored_roots(rank, bound.clone())? else { return Ok(None) };
        let coefficients = self.coefficients(rank, &poly)?;
        roots.retain(|root| Ball::horner(&coefficients, &root.ball(self.precision)).holds_zero());
        Ok((roots.len() == equation.roots() as usize).then_some(roots))
    }

    fn equation(&self, rank: usize, node: u32) -> Option<&'a SimplePoly> {
        self.network.layer(rank).content(node as usize).equation()
    }

    /// Shrinks the balls of the ranks after this one: at twice the precision, unless some have yet to reach the present one.
    fn refine(&mut self, after: usize) -> Work<()> {
        let is_stale = |value: &Number| value.ball(self.precision).precision() < self.precision;
        let mut stale = self.values[after + 1..].iter().any(is_stale);
        'again: loop {
            self.precision *= if std::mem::take(&mut stale) { 1 } else { 2 };
            for rank in (after + 1..self.values.len()).rev() {
                let (Number::Approximate(old, _), Some(equation)) =
                    (&self.values[rank], self.equation(rank, self.nodes[rank]))
                else {
                    continue;
                };
                let Some(mut roots) = self.rough_roots(rank, equation)? else { continue 'again };
                roots.retain(|root| root.ball(self.precision).overlaps(old));
                let [root] = &roots[..] else { continue 'again };
                if root.ball(self.precision).accuracy() < old.accuracy() {
                    continue 'again;
                }
                self.values[rank] = root.clone();
            }
            return Ok(());
        }
    }

    /// Whether a fraction is a root of an equation, if the precision is enough to tell. The equations of the
    /// balls that it involves are split by it exactly, and the balls then show which part the point lies in.
    fn has_root(&self, rank: usize, equation: &SimplePoly, candidate: &Rational) -> Work<Option<bool>> {
        let by_rank = |rank: usize, poly: &Poly| {
            self.specialized(rank, poly).rename(|local| self.network.clique_rank(rank, local))
        };
        let test = by_rank(rank, &equation.poly.at_fraction(0, candidate));
        let mut open = test.vars();
        let mut tower = BTreeMap::new();
        while let Some(rank) = open.pop() {
            if let Some(equation) =
                self.equation(rank, self.nodes[rank]).filter(|_| !tower.contains_key(&rank))
            {
                let poly = by_rank(rank, self.shared.bounds.get(&rank).unwrap_or(&equation.poly));
                open.extend(poly.vars());
                tower.insert(rank, poly);
            }
        }
        let ranks: Vec<usize> = tower.keys().copied().collect();
        let compact = |poly: &Poly| poly.rename(|rank| ranks.partition_point(|&other| other < rank));
        let mut solver = Solver::new(self.budget);
        let systems = tower.values().rev().try_fold(vec![System::free(ranks.len())], |systems, poly| {
            solver.restrict(&compact(poly), true, systems)
        })?;
        let possible = |system: &System| {
            system
                .equations()
                .all(|f| self.ball(f, |v| self.values[ranks[v]].ball(self.precision)).holds_zero())
        };
        let mut cases = Vec::new();
        for vanishes in [true, false] {
            cases.extend(
                solver
                    .restrict(&compact(&test), vanishes, systems.clone())?
                    .iter()
                    .any(possible)
                    .then_some(vanishes),
            );
        }
        Ok(cases.first().copied().filter(|_| cases.len() == 1))
    }

    /// The roots of a node's equation, unless the precision is too low.
    fn settled_roots(&self, rank: usize, equation: &SimplePoly) -> Work<Option<Vec<Number>>> {
        let Some(mut roots) = self.rough_roots(rank, equation)? else { return Ok(None) };
        let balls: Vec<Ball> = roots.iter().map(|root| root.ball(self.precision)).collect();
        let inexact = |local: usize| {
            local > 0 && matches!(self.values[self.network.clique_rank(rank, local)], Number::Approximate(..))
        };
        let doubtful =
            !self.shared.bounds.contains_key(&rank) && equation.poly.vars().into_iter().any(inexact);
        for (at, ball) in balls.iter().enumerate() {
            if matches!(roots[at], Number::Fraction(_)) {
                continue;
            }
            if balls.iter().enumerate().any(|(other, near)| other != at && near.overlaps(ball)) {
                return Ok(None);
            }
            let candidate = doubtful.then(|| ball.simple_fraction()).flatten();
            match candidate
                .as_ref()
                .map_or(Ok(Some(false)), |candidate| self.has_root(rank, equation, candidate))?
            {
                Some(true) => roots[at] = candidate.expect("only a candidate can be a root").into(),
                Some(false) if candidate.is_none() && ball.accuracy() >= ACCURACY => {}
                _ => return Ok(None),
            }
        }
        // Insertion, since comparing within errors need not be a total order.
        let mut sorted: Vec<Number> = Vec::new();
        for root in roots {
            let ball = root.ball(self.precision);
            let before = |other: &Number| other.ball(self.precision).listing_order(&ball).is_lt();
            sorted.insert(sorted.partition_point(before), root);
        }
        Ok(Some(sorted))
    }

    /// The roots of a node's equation, by real and then imaginary part.
    pub fn roots(&mut self, rank: usize, node: u32) -> Work<Vec<Number>> {
        let Some(equation) = self.equation(rank, node) else { return Ok(Vec::new()) };
        loop {
            match self.settled_roots(rank, equation)? {
                Some(mut roots) => {
                    if let Some(generator) = self.generator.as_ref().filter(|_| rank + 1 == self.values.len())
                    {
                        roots.retain(|root| root.ball(self.precision).overlaps(generator));
                        if roots.len() > 1 {
                            self.refine(rank)?;
                            continue;
                        }
                    }
                    return Ok(roots);
                }
                None => self.refine(rank)?,
            }
        }
    }

    /// A uniformly random root of a node's equation, or a random integer that its inequations allow.
    pub fn random_value(&mut self, rank: usize, node: u32, rng: &mut ChaCha8Rng) -> Work<Number> {
        let content: &Content = self.network.layer(rank).content(node as usize);
        if let Some(root) = self.roots(rank, node)?.choose(rng) {
            return Ok(root.clone());
        }
        let mut tries = 0;
        loop {
            tries += 1;
            let value = Rational::from(rng.random_range(-REACH * tries..=REACH * tries));
            let allows = |hole: &SimplePoly| {
                Ok(!self.coefficients(rank, &self.specialized(rank, &hole.poly.at_fraction(0, &value)))?[0]
                    .holds_zero())
            };
            if content
                .inequations()
                .iter()
                .map(allows)
                .collect::<Work<Vec<bool>>>()?
                .iter()
                .all(|&allowed| allowed)
            {
                return Ok(value.into());
            }
            if tries % 8 == 0 {
                self.refine(rank)?;
            }
        }
    }
}
