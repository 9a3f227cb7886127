//! The points of a set: one at random, or a list.

use super::counted_points::{CountedPoints, MaybePoints, Wanted, of_tower};
use super::few_values;
use crate::algebra::{Field, Number};
use crate::control::{Budget, Work};
use crate::methods::independent::{Factor, Product, parts};
use crate::methods::numbered::Numbered;
use crate::methods::{NoPoints, Points};
use crate::network::{Answer, NetworkError};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::plan::set::Set;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

pub(in crate::plan) struct PointsOf<'a> {
    pub set: &'a Set,
}

impl PointsOf<'_> {
    fn is_rational_system(&self) -> bool {
        self.set.model().is_some() && self.set.ring().field() == Field::QQ
    }

    fn by_few_values(&self, budget: &Budget) -> Work<MaybePoints> {
        Ok(match &*self.set.few_values::<Numbered>(budget)? {
            Some(few_values::Found::Compiled(points)) => Some(points.clone()),
            Some(few_values::Found::Network(network)) => Some(Arc::new(network.clone())),
            None => None,
        })
    }

    fn by_parts(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some(system) = self.set.simplified(budget)? else { return Ok(None) };
        let Some(parts) = parts(&system, &[], budget)? else { return Ok(None) };
        let mut factors = Vec::new();
        for part in parts {
            let points = Set::from(part.source).points(budget)?;
            match points.count(budget) {
                Ok(count) if count == 0u32.into() => {
                    return Ok(Some(Arc::new(NoPoints(NetworkError::Empty))));
                }
                Err(NetworkError::Stopped(stop)) => return Err(stop),
                _ => factors.push(Factor { variables: part.variables, points }),
            }
        }
        Ok(Some(Arc::new(Product(factors))))
    }
}

impl Question for PointsOf<'_> {
    type Answer = Arc<dyn Points>;
    const NAME: &'static str = "the points";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "the first sweep",
                wins_when: "every clique is easy",
                applies: |_| true,
                turn: |_| Turn::Alone,
                run: |q, budget| {
                    Ok(q.set.first_try(budget)?.network().map(|network| Arc::new(network.clone()) as _))
                },
            },
            Row {
                method: "the points in the field",
                wins_when: "the variables have few values",
                applies: |q| q.set.model().is_some(),
                turn: |_| Turn::Alone,
                run: Self::by_few_values,
            },
            Row {
                method: "independent parts",
                wins_when: "the system falls apart",
                applies: Self::is_rational_system,
                turn: |_| Turn::Alone,
                run: Self::by_parts,
            },
            Row {
                method: "a descent through rigid blocks",
                wins_when: "each block alone shows that its fibres are full",
                applies: Self::is_rational_system,
                turn: |_| Turn::Alone,
                run: |q, budget| {
                    q.set
                        .rigid_tower(budget)?
                        .map_or(Ok(None), |full| of_tower(full, Wanted::Complex, budget))
                },
            },
            Row {
                method: "the proved roots",
                wins_when: "a real question has found them",
                applies: Self::is_rational_system,
                turn: |_| Turn::Alone,
                run: |q, budget| q.set.by_known_roots(Wanted::Complex, budget),
            },
            Row {
                method: "paths to Bézout's bound",
                wins_when: "the system has that many points, so that it need not be counted",
                applies: |q| q.is_rational_system() && q.set.may_reach_bezout_bound(),
                turn: |_| Turn::Share(8),
                run: |q, budget| q.set.by_bezout_bound(Wanted::Complex, budget),
            },
            Row {
                method: "counting first",
                wins_when: "the field is QQ, where numerical methods serve",
                applies: Self::is_rational_system,
                turn: |_| Turn::Share(2),
                run: |q, budget| ask(&CountedPoints::new(q.set, Wanted::Complex, budget)?, budget).map(Some),
            },
            Row {
                method: "the network",
                wins_when: "no other method applies",
                applies: |q| !q.is_rational_system(),
                turn: |_| Turn::Alone,
                run: |q, budget| Ok(Some(Arc::new(q.set.network(budget)?))),
            },
        ]
    }
}

impl Set {
    pub(super) fn points(&self, budget: &Budget) -> Work<Arc<dyn Points>> {
        let points = self.known().get(budget, || ask(&PointsOf { set: self }, budget))?;
        Ok(Arc::clone(&*points))
    }

    /// An answer in which any complaint that a part is infinite gives the dimension of the whole.
    pub(super) fn of_whole<T>(&self, answer: Answer<T>, budget: &Budget) -> Answer<T> {
        match answer {
            Err(infinite @ NetworkError::Infinite(_)) => Err(self.count(budget).err().unwrap_or(infinite)),
            answer => answer,
        }
    }

    /// A random point, which is uniform on a finite set.
    pub fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>> {
        self.points(budget)?.sample(rng, budget)
    }

    /// The first `limit` points of a finite set.
    pub fn solutions(&self, limit: Option<usize>, budget: &Budget) -> Answer<Vec<Vec<Number>>> {
        self.of_whole(self.points(budget)?.list(limit, budget), budget)
    }
}
