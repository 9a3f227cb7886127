//! Points of an infinite set, from the finite slices where some variables have random values.

use crate::algebra::{Number, Rational};
use crate::control::{Budget, Stop, Work};
use crate::methods::sweep::by_degree;
use crate::methods::{FREE_DRAWS, Points, free_value};
use crate::network::{Answer, NetworkError, stop_of};
use crate::plan::set::Set;
use crate::system::Source;
use num_bigint::BigUint;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

/// Values up to this size put a slice through a given smaller component once in 10^12 draws, times its degree.
const LARGE_VALUES: i64 = 1 << 40;

/// How the values of the free variables are drawn.
#[derive(Clone, Copy)]
enum Values {
    /// Every component has the highest dimension, so any point will do.
    Small,
    /// There may be smaller components, which a slice should miss.
    Large,
}

impl Values {
    fn draw(self, attempt: i64, rng: &mut ChaCha8Rng) -> Rational {
        match self {
            Values::Small => free_value(attempt, rng),
            Values::Large => rng.random_range(-LARGE_VALUES..=LARGE_VALUES).into(),
        }
    }
}

pub(super) struct Slices {
    source: Source,
    /// As many as the dimension. Fixing each in turn has lowered that by one.
    free: Vec<u32>,
    values: Values,
}

impl Slices {
    /// `None` if the values that were tried happened to be special, or if chance may not be relied on.
    pub fn new(source: Source, dim: usize, budget: &Budget) -> Work<Option<Slices>> {
        // By Krull's theorem, no component has a codimension above the number of equations.
        let is_unmixed = source.equations().len() + dim == source.ring().variable_count();
        if !is_unmixed && budget.certifies() {
            return Ok(None);
        }
        let values = if is_unmixed { Values::Small } else { Values::Large };
        let mut rng = source.seed().rng();
        let mut slice = Set::from(source.clone());
        let mut free = Vec::new();
        // Fixing a variable of high degree leaves the simplest slice.
        for variable in by_degree(&source).into_iter().rev() {
            let smaller = slice.at(&[(variable, values.draw(1, &mut rng))], budget).map_err(stop_of)?;
            if smaller.dim(budget).map_err(stop_of)? == Some(dim - free.len() - 1) {
                free.push(variable);
                slice = smaller;
            }
            if free.len() == dim {
                return Ok(Some(Slices { source, free, values }));
            }
        }
        Ok(None)
    }
}

impl Points for Slices {
    fn count(&self, _: &Budget) -> Answer<BigUint> {
        Err(NetworkError::Infinite(self.free.len()))
    }

    fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>> {
        for attempt in 1..=FREE_DRAWS {
            let values: Vec<(u32, Rational)> =
                self.free.iter().map(|&variable| (variable, self.values.draw(attempt, rng))).collect();
            match Set::from(self.source.clone()).at(&values, budget)?.sample(rng, budget) {
                Err(NetworkError::Empty) => {}
                point => return point,
            }
        }
        Err(Stop::Limit { what: "the number of draws for the free variables", limit: FREE_DRAWS as u64 }
            .into())
    }

    fn list(&self, _: Option<usize>, _: &Budget) -> Answer<Vec<Vec<Number>>> {
        Err(NetworkError::Infinite(self.free.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::tests::shared::written;

    /// The size of the free coordinate of some samples, which must lie on the line y = 0.
    fn bits_drawn(equations: &[&str], budget: &Budget) -> Option<Vec<u64>> {
        let slices = Slices::new(written(0, "x y", equations, &[]), 1, budget).unwrap()?;
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut draw = || {
            let point = slices.sample(&mut rng, budget).unwrap();
            assert!(point[1].as_fraction().unwrap().is_zero());
            point[0].as_fraction().unwrap().numerator().bits()
        };
        Some((0..20).map(|_| draw()).collect())
    }

    #[test]
    fn values_are_large_just_where_there_may_be_smaller_components() {
        let line = ["y"];
        let line_and_points = ["y*(y - 1)", "y*(x^3 - x)"];
        let budget = Budget::new();
        assert!(bits_drawn(&line, &budget).unwrap().iter().all(|&bits| bits <= 10));
        assert!(bits_drawn(&line_and_points, &budget).unwrap().iter().all(|&bits| bits > 25));
        budget.set_certify(true);
        assert!(bits_drawn(&line, &budget).is_some());
        assert_eq!(bits_drawn(&line_and_points, &budget), None);
    }
}
