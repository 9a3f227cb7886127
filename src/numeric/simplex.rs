//! Linear programs, by the dual simplex method on the active constraints, in doubles or exactly.
//!
//! Each step has multipliers that bound the optimum from below. In doubles they only propose, and whoever uses them checks
//! that bound in intervals. The crates for linear programs give no such multipliers, and cannot be interrupted.

use crate::algebra::{Integer, Rational};
use crate::control::{Budget, Work};

/// The numbers that a linear program is solved in.
pub(crate) trait Arithmetic: Clone + PartialOrd {
    const ZERO: Self;
    const ONE: Self;
    /// The steps of a budget that a product takes, in eighths.
    const EIGHTHS: usize;

    /// A bound for a variable that has none.
    fn huge() -> Self;
    /// A shortfall or a pivot up to this size counts as zero.
    fn tolerance() -> Self;
    fn less_product(&self, first: &Self, second: &Self) -> Self;
    fn over(&self, divisor: &Self) -> Self;

    fn negated(&self) -> Self {
        Self::ZERO.less_product(self, &Self::ONE)
    }
}

impl Arithmetic for f64 {
    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;
    const EIGHTHS: usize = 1;

    fn huge() -> f64 {
        1e7
    }

    fn tolerance() -> f64 {
        1e-10
    }

    #[inline]
    fn less_product(&self, first: &f64, second: &f64) -> f64 {
        self - first * second
    }

    fn over(&self, divisor: &f64) -> f64 {
        self / divisor
    }
}

impl Arithmetic for Rational {
    const ZERO: Rational = Rational::ZERO;
    const ONE: Rational = Rational::ONE;
    const EIGHTHS: usize = 100;

    fn huge() -> Rational {
        Integer::from(2).pow(128).into()
    }

    fn tolerance() -> Rational {
        Rational::ZERO
    }

    fn less_product(&self, first: &Rational, second: &Rational) -> Rational {
        if first.is_zero() || second.is_zero() { self.clone() } else { self - &(first * second) }
    }

    fn over(&self, divisor: &Rational) -> Rational {
        self * &divisor.inv().expect("a pivot is not zero")
    }
}

/// The demand that a linear form is at least some number.
#[derive(Clone)]
pub(crate) struct Demand<T> {
    pub terms: Vec<(usize, T)>,
    pub least: T,
}

impl<T: Arithmetic> Demand<T> {
    /// The form at a point, taken from `start`.
    #[inline]
    fn taken_from(&self, start: T, point: &[T]) -> T {
        self.terms
            .iter()
            .fold(start, |rest, (column, coefficient)| rest.less_product(coefficient, &point[*column]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Optimal,
    /// The multipliers combine the demands into a false one.
    Infeasible,
    /// Doubles have made no end of it. The multipliers still give a bound.
    Stalled,
}

#[derive(Clone)]
pub(crate) struct Simplex<T> {
    /// A lower and an upper bound for each column come first.
    demands: Vec<Demand<T>>,
    /// Whether each of those is only a stand-in for a missing bound.
    is_artificial: Vec<bool>,
    /// The demands that hold with equality at the point, one for each column.
    active: Vec<usize>,
    /// For each of those, the direction that raises its form by one and keeps the others.
    directions: Vec<Vec<T>>,
    /// The weight of each active demand in the cost. None is negative.
    weights: Vec<T>,
    pub point: Vec<T>,
    /// If it is infeasible, the weight of each demand in the proof.
    refutation: Option<Vec<(usize, T)>>,
}

impl<T: Arithmetic> Simplex<T> {
    /// The program of minimizing a cost within bounds, before any further demand.
    pub fn new(cost: &[T], bounds: impl Iterator<Item = [Option<T>; 2]>) -> Simplex<T> {
        let mut simplex = Simplex {
            demands: Vec::new(),
            is_artificial: Vec::new(),
            active: Vec::new(),
            directions: Vec::new(),
            weights: Vec::new(),
            point: Vec::new(),
            refutation: None,
        };
        for (column, [low, high]) in bounds.enumerate() {
            let starts_high =
                cost[column] < T::ZERO || cost[column] == T::ZERO && low.is_none() && high.is_some();
            for (sign, least) in [(T::ONE, low), (T::ONE.negated(), high.map(|high| high.negated()))] {
                simplex.is_artificial.push(least.is_none());
                simplex.demands.push(Demand {
                    terms: vec![(column, sign)],
                    least: least.unwrap_or_else(|| T::huge().negated()),
                });
            }
            let mut direction = vec![T::ZERO; cost.len()];
            direction[column] = if starts_high { T::ONE.negated() } else { T::ONE };
            simplex.weights.push(cost[column].over(&direction[column]));
            simplex.active.push(2 * column + usize::from(starts_high));
            simplex.directions.push(direction);
        }
        simplex.locate();
        simplex
    }

    /// The program within tighter bounds, with only those of the added demands that are active, whose numbers it gives too.
    pub fn restricted(&self, bounds: impl Iterator<Item = [Option<T>; 2]>) -> (Simplex<T>, Vec<usize>) {
        let first = self.is_artificial.len();
        let mut simplex = Simplex {
            demands: self.demands[..first].to_vec(),
            is_artificial: self.is_artificial.clone(),
            active: self.active.clone(),
            directions: self.directions.clone(),
            weights: self.weights.clone(),
            point: Vec::new(),
            refutation: None,
        };
        for (at, least) in bounds.flat_map(|[low, high]| [low, high.map(|high| high.negated())]).enumerate() {
            if let Some(least) = least {
                (simplex.demands[at].least, simplex.is_artificial[at]) = (least, false);
            }
        }
        let mut kept = Vec::new();
        for at in simplex.active.iter_mut().filter(|at| **at >= first) {
            kept.push(*at - first);
            simplex.demands.push(self.demands[*at].clone());
            *at = simplex.demands.len() - 1;
        }
        simplex.locate();
        (simplex, kept)
    }

    pub fn require(&mut self, demand: Demand<T>) {
        self.demands.push(demand);
    }

    /// Works out the point afresh, without the errors that the steps have gathered.
    fn locate(&mut self) {
        self.point = vec![T::ZERO; self.active.len()];
        for (&at, direction) in self.active.iter().zip(&self.directions) {
            subtract_multiple(&mut self.point, &self.demands[at].least.negated(), direction);
        }
    }

    /// A demand that the point misses, with its shortfall: the worst, or else the first, which rules out cycles (Bland, 1977).
    fn missed(&self, takes_first: bool) -> Option<(usize, T)> {
        let shortfalls = self
            .demands
            .iter()
            .map(|demand| demand.taken_from(demand.least.clone(), &self.point))
            .enumerate();
        let mut missed =
            shortfalls.filter(|(at, shortfall)| *shortfall > T::tolerance() && !self.active.contains(at));
        if takes_first {
            missed.next()
        } else {
            missed.reduce(|worst, next| if next.1 > worst.1 { next } else { worst })
        }
    }

    /// The active demand whose weight runs out first as a new one gains. Among near ties, the largest slope is the safest
    /// pivot (Harris, 1973).
    fn leaving(&self, slopes: &[T], takes_first: bool) -> Option<usize> {
        let candidates = || (0..slopes.len()).filter(|&place| slopes[place] > T::tolerance());
        let with_slack = |place: usize| {
            self.weights[place].less_product(&T::tolerance().negated(), &T::ONE).over(&slopes[place])
        };
        let limit =
            candidates().map(with_slack).reduce(|least, next| if next < least { next } else { least })?;
        let ties = candidates().filter(|&place| self.weights[place].over(&slopes[place]) <= limit);
        match takes_first {
            true => ties.min_by_key(|&place| self.active[place]),
            false => ties.reduce(|best, next| if slopes[next] > slopes[best] { next } else { best }),
        }
    }

    fn exchange(&mut self, place: usize, entering: usize, shortfall: &T, slopes: &[T]) {
        let direction: Vec<T> =
            self.directions[place].iter().map(|entry| entry.over(&slopes[place])).collect();
        let weight = self.weights[place].over(&slopes[place]);
        subtract_multiple(&mut self.point, &shortfall.negated(), &direction);
        for (other, slope) in slopes.iter().enumerate() {
            subtract_multiple(&mut self.directions[other], slope, &direction);
            let rest = self.weights[other].less_product(slope, &weight);
            self.weights[other] = if rest > T::ZERO { rest } else { T::ZERO };
        }
        self.directions[place] = direction;
        self.weights[place] = weight;
        self.active[place] = entering;
    }

    /// Goes on until the point meets all demands. More may be added afterwards.
    pub fn solve(&mut self, budget: &Budget) -> Work<Status> {
        let size = self.active.len();
        let entries: usize = self.demands.iter().map(|demand| demand.terms.len()).sum();
        let patience = 4 * (size + self.demands.len());
        let mut is_located = false;
        for step in 0.. {
            let takes_first = step > patience;
            if takes_first && T::tolerance() > T::ZERO {
                break;
            }
            let Some((entering, shortfall)) = self.missed(takes_first) else {
                if std::mem::replace(&mut is_located, true) {
                    return Ok(Status::Optimal);
                }
                self.locate();
                continue;
            };
            let demand = &self.demands[entering];
            let slopes: Vec<T> = self
                .directions
                .iter()
                .map(|direction| demand.taken_from(T::ZERO, direction).negated())
                .collect();
            let changed = slopes.iter().filter(|slope| **slope != T::ZERO).count();
            budget.spend((4 * entries + size * (2 * demand.terms.len() + changed + 16)) * T::EIGHTHS / 8)?;
            let Some(place) = self.leaving(&slopes, takes_first) else {
                let weights = self.active.iter().copied().zip(slopes.iter().map(T::negated));
                self.refutation = Some(weights.chain([(entering, T::ONE)]).collect());
                return Ok(Status::Infeasible);
            };
            self.exchange(place, entering, &shortfall, &slopes);
        }
        Ok(Status::Stalled)
    }

    fn all_multipliers(&self) -> Vec<(usize, T)> {
        let weights = || self.active.iter().copied().zip(self.weights.iter().cloned()).collect();
        let mut multipliers = self.refutation.clone().unwrap_or_else(weights);
        multipliers.retain(|(_, weight)| *weight > T::ZERO);
        multipliers
    }

    /// The positive multipliers of the demands that were added, which are numbered from 0.
    pub fn multipliers(&self) -> Vec<(usize, T)> {
        let added = |(at, weight): (usize, T)| Some((at.checked_sub(self.is_artificial.len())?, weight));
        self.all_multipliers().into_iter().filter_map(added).collect()
    }

    /// Whether the outcome rests on a stand-in for a missing bound, and so says nothing.
    pub fn rests_on_a_stand_in(&self) -> bool {
        self.all_multipliers().iter().any(|(at, _)| self.is_artificial.get(*at) == Some(&true))
    }
}

#[inline]
fn subtract_multiple<T: Arithmetic>(target: &mut [T], factor: &T, vector: &[T]) {
    if *factor != T::ZERO {
        for (entry, other) in target.iter_mut().zip(vector) {
            *entry = entry.less_product(factor, other);
        }
    }
}
