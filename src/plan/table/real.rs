//! The real points of a set that meet some sign conditions.

use super::counted_points::{CountedPoints, Wanted, of_tower};
use super::few_values::Found;
use super::real_chains::suffices;
use crate::algebra::{Check, Field, Number};
use crate::control::{Budget, Work};
use crate::methods::boxes::{self, Bounds};
use crate::methods::independent::{Factor, Product, parts};
use crate::methods::numbered::Numbered;
use crate::methods::{NoPoints, Points, bounded};
use crate::network::{Answer, NetworkError, settled};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::plan::set::Set;
use crate::system::{Constraint, SignCondition};
use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// An infinite set may have finitely many real points within bounds. A search gets this many steps to show that: a second.
const LAST_LOOK_STEPS: u64 = 1 << 27;

/// So many complex points are all found within seconds, while a search of boxes may not end.
const FEW_POINTS: u64 = 1 << 11;

type Outcome = Answer<Arc<dyn Points>>;

pub(in crate::plan) struct RealPointsOf<'a> {
    set: &'a Set,
    conditions: &'a [SignCondition],
    check: Check,
    /// Whether it is a system that neither the first sweep nor tables will solve.
    is_hard: bool,
    is_rigid: bool,
    /// Those that the conditions and the equations put on every variable of a hard system.
    bounds: Option<Bounds>,
}

impl<'a> RealPointsOf<'a> {
    pub fn new(set: &'a Set, conditions: &'a [SignCondition], check: Check, budget: &Budget) -> Work<Self> {
        let is_hard = set.model().is_some() && set.first_try(budget)?.needs_algebra();
        let is_rigid = is_hard && set.rigid_tower(budget)?.is_some();
        let bounds = match is_hard {
            true => {
                boxes::bounds(&set.simplified(budget)?.expect("a system has equations"), conditions, budget)?
            }
            false => None,
        };
        Ok(RealPointsOf { set, conditions, check, is_hard, is_rigid, bounds })
    }

    fn wanted(&self) -> Wanted<'_> {
        Wanted::Real { conditions: self.conditions, check: self.check }
    }

    /// The answer for the set or, if that is infinite, for its part where no strict condition is zero.
    fn for_finite_set(&self, method: impl Fn(&Set) -> Outcome, budget: &Budget) -> Outcome {
        match self.set.count(budget) {
            Err(infinite @ NetworkError::Infinite(_)) => {
                let rest = self.set.without_zeros(self.conditions, budget)?.ok_or(infinite)?;
                rest.count(budget).and_then(|_| method(&rest))
            }
            count => count.and_then(|_| method(self.set)),
        }
    }

    fn by_chains(&self, budget: &Budget) -> Work<Option<Outcome>> {
        settled(self.for_finite_set(|set| set.real_by_chains(self.conditions, self.check, budget), budget))
            .map(Some)
    }

    fn by_counting(&self, budget: &Budget) -> Work<Option<Outcome>> {
        let counted = |set: &Set| Ok(ask(&CountedPoints::new(set, self.wanted(), budget)?, budget)?);
        let outcome = settled(self.for_finite_set(counted, budget))?;
        if let Err(NetworkError::Infinite(_)) = outcome
            && let Some(isolated) = budget.attempt(LAST_LOOK_STEPS, |budget| self.by_boxes(budget))?.flatten()
        {
            return Ok(Some(isolated));
        }
        Ok(Some(outcome))
    }

    /// A part without real points settles the question, even if another is infinite.
    fn by_parts(&self, budget: &Budget) -> Work<Option<Outcome>> {
        let Some(system) = self.set.simplified(budget)? else { return Ok(None) };
        let Some(mut parts) = parts(&system, self.conditions, budget)? else { return Ok(None) };
        parts.sort_by_key(|part| part.variables.len());
        let mut factors = Vec::new();
        for part in parts {
            let points = settled(Set::from(part.source).real_points(&part.conditions, self.check, budget))?;
            if let Ok(points) = &points
                && settled(points.count(budget))? == Ok(BigUint::ZERO)
            {
                return Ok(Some(Ok(Arc::new(NoPoints(NetworkError::NoRealPoints)))));
            }
            factors.push(points.map(|points| Factor { variables: part.variables, points }));
        }
        let product = factors
            .into_iter()
            .collect::<Answer<Vec<Factor>>>()
            .map(|factors| Arc::new(Product(factors)) as _);
        settled(self.set.of_whole(product, budget)).map(Some)
    }

    fn by_boxes(&self, budget: &Budget) -> Work<Option<Outcome>> {
        let Some((system, bounds)) = self.set.simplified(budget)?.zip(self.bounds.as_ref()) else {
            return Ok(None);
        };
        Ok(bounded::real_points(&system, self.conditions, bounds, budget)?
            .map(|points| Ok(Arc::new(points) as _)))
    }

    fn by_rigid_tower(&self, budget: &Budget) -> Work<Option<Outcome>> {
        let Some(full) = self.set.rigid_tower(budget)? else { return Ok(None) };
        Ok(of_tower(full, self.wanted(), budget)?.map(Ok))
    }
}

impl Question for RealPointsOf<'_> {
    type Answer = Outcome;
    const NAME: &'static str = "the real points";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "unfolding the network",
                wins_when: "that is easy, or every variable has an equation of its own",
                applies: |q| !q.is_hard,
                turn: |_| Turn::Alone,
                run: Self::by_chains,
            },
            Row {
                method: "independent parts",
                wins_when: "the system and the conditions fall apart",
                applies: |q| q.is_hard,
                turn: |_| Turn::Alone,
                run: Self::by_parts,
            },
            Row {
                method: "the proved roots",
                wins_when: "an earlier question has found them",
                applies: |q| q.is_hard,
                turn: |_| Turn::Alone,
                run: |q, budget| Ok(q.set.by_known_roots(q.wanted(), budget)?.map(Ok)),
            },
            Row {
                method: "paths to Bézout's bound",
                wins_when: "the system has that many points, so that it need not be counted",
                applies: |q| q.is_hard && q.set.may_reach_bezout_bound(),
                turn: |_| Turn::Share(8),
                run: |q, budget| Ok(q.set.by_bezout_bound(q.wanted(), budget)?.map(Ok)),
            },
            Row {
                method: "a descent through rigid blocks",
                wins_when: "the real fibres are constant, or the conditions cut off many branches",
                applies: |q| q.is_rigid,
                turn: |_| Turn::Share(32),
                run: Self::by_rigid_tower,
            },
            Row {
                method: "a search of boxes",
                wins_when: "the variables have bounds, and the real points are few beside the complex ones",
                applies: |q| q.bounds.is_some(),
                turn: |q| Turn::Share(if q.set.bezout_bound() <= Some(FEW_POINTS) { 1 } else { 12 }),
                run: Self::by_boxes,
            },
            Row {
                method: "counting first",
                wins_when: "the complex points are few enough to be found",
                applies: |q| q.is_hard,
                turn: |_| Turn::Share(4),
                run: Self::by_counting,
            },
        ]
    }
}

/// The real points for the last conditions that were asked about.
struct KnownReal {
    conditions: Vec<SignCondition>,
    check: Check,
    points: Arc<dyn Points>,
}

impl Set {
    pub(in crate::plan) fn require_rationals(&self) -> Answer<()> {
        match self.ring().field() {
            Field::QQ => Ok(()),
            field => Err(NetworkError::NotReal(field)),
        }
    }

    /// The points at which no strict condition is zero, if there is such a condition.
    pub(in crate::plan) fn without_zeros(
        &self,
        conditions: &[SignCondition],
        budget: &Budget,
    ) -> Answer<Option<Set>> {
        let strict = conditions.iter().filter(|condition| condition.is_strict());
        let holes: Vec<_> =
            strict.map(|condition| Constraint::inequation(condition.polynomial.clone())).collect();
        (!holes.is_empty()).then(|| self.restricted(holes, budget)).transpose()
    }

    pub(super) fn real_points(&self, conditions: &[SignCondition], check: Check, budget: &Budget) -> Outcome {
        self.require_rationals()?;
        let check = if budget.certifies() { Check::Exact } else { check };
        let is_wanted =
            |known: &Arc<KnownReal>| known.conditions == conditions && suffices(known.check, check);
        if let Some(known) = self.known().known(budget).filter(is_wanted) {
            return Ok(known.points.clone());
        }
        let points = ask(&RealPointsOf::new(self, conditions, check, budget)?, budget)??;
        let check = if points.is_checked() { Check::Exact } else { check };
        self.known()
            .remember(KnownReal { conditions: conditions.to_vec(), check, points: points.clone() }, budget);
        Ok(points)
    }

    pub fn real_count(&self, conditions: &[SignCondition], budget: &Budget) -> Answer<BigUint> {
        self.require_rationals()?;
        match &*self.few_values::<Numbered>(budget)? {
            Some(Found::Compiled(points)) if conditions.is_empty() => Ok(points.total()),
            _ => self.real_points(conditions, Check::Skipped, budget)?.count(budget),
        }
    }

    pub fn real_solutions(
        &self,
        conditions: &[SignCondition],
        limit: Option<usize>,
        budget: &Budget,
    ) -> Answer<Vec<Vec<Number>>> {
        self.real_points(conditions, Check::Exact, budget)?.list(limit, budget)
    }

    pub fn real_sample(
        &self,
        conditions: &[SignCondition],
        rng: &mut ChaCha8Rng,
        budget: &Budget,
    ) -> Answer<Vec<Number>> {
        self.real_points(conditions, Check::Exact, budget)?.sample(rng, budget)
    }
}
