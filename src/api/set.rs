//! The questions about a set of points.

use super::error::{Cause, expected};
use super::rings::{adopt, adopt_all, distinct, number_of};
use super::{Number, Region, Result, Signs, System};
use crate::algebra::{Integer, Polynomial, Rational, Ring};
use crate::control::Budget;
use crate::network::{self, Combination, Network, NetworkError};
use crate::picture::Canvas;
use crate::plan::{self, Along};
use crate::region::{RegionError, real_generator};
use crate::system::SignCondition;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::path::Path;

/// A constructible set of points over the algebraic closure, which the language calls a `Network`. Each question is
/// answered by the method that finishes first, and most do not wait for the whole [`Network`]. Cloning is cheap.
///
/// Where chance is involved, a method takes a `seed`, and gives the same answer for the same one.
///
/// ```
/// use chordalnet::{Budget, Field, Signs, System, families};
///
/// let budget = Budget::new();
/// let colourings = |graph| families::colorings(&graph, 3, Field::QQ, &budget);
/// let path = colourings(families::path(50, &budget)?)?.set(&budget)?;
/// let cycle = colourings(families::cycle(50, &budget)?)?.set(&budget)?;
/// assert!(cycle.is_subset(&path, &budget)?);
/// assert_eq!(path.difference(&cycle, &budget)?.count(&budget)?, ((1u64 << 49) - 2).into());
///
/// let curves = System::parse("x*(x^2 + y^2 - 4), y^2 - 1", &Default::default(), &budget)?.set(&budget)?;
/// let mut signs = Signs::default();
/// signs.positive.push(curves.ring().variable("x")?);
/// assert_eq!(curves.real_count(&signs, &budget)?, 2u32.into());
/// assert_eq!(curves.minimal_primes(None, &budget)?.len(), 4);
/// assert!(curves.in_radical(&curves.ring().parse("x^3 - 3*x")?, 0, &budget)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Set(pub(crate) plan::Set);

/// How many points lie over one value of some parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fibre {
    /// This many, which may be none.
    Finite(BigUint),
    /// Infinitely many.
    Infinite,
}

impl From<Network> for Set {
    fn from(network: Network) -> Set {
        Set(network.into())
    }
}

impl Set {
    /// The ring whose variables are its coordinates.
    pub fn ring(&self) -> &Ring {
        self.0.ring()
    }

    /// Its network, which is built now if it has not been.
    pub fn network(&self, budget: &Budget) -> Result<Network> {
        Ok(self.0.network(budget)?)
    }

    /// Whether it has no point over the algebraic closure.
    pub fn is_empty(&self, budget: &Budget) -> Result<bool> {
        Ok(self.dim(budget)?.is_none())
    }

    /// The dimension, or `None` if it is empty.
    pub fn dim(&self, budget: &Budget) -> Result<Option<usize>> {
        Ok(self.0.dim(budget)?)
    }

    /// The number of distinct points. An infinite set is an error.
    pub fn count(&self, budget: &Budget) -> Result<BigUint> {
        Ok(self.0.count(budget)?)
    }

    /// The sum of the degrees of its components of the highest dimension.
    pub fn degree(&self, budget: &Budget) -> Result<BigUint> {
        Ok(self.0.degree(budget)?)
    }

    /// The topological Euler characteristic of its complex points, in characteristic 0.
    pub fn euler_characteristic(&self, budget: &Budget) -> Result<BigInt> {
        Ok(self.0.euler_characteristic(budget)?)
    }

    /// A random point, which is uniform on a finite set. Over a finite field, its coordinates are in that field.
    pub fn sample(&self, seed: u64, budget: &Budget) -> Result<Vec<Number>> {
        self.sample_by(&mut ChaCha8Rng::seed_from_u64(seed), budget)
    }

    pub(crate) fn sample_by(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Result<Vec<Number>> {
        Ok(Number::all(self.0.located(self.0.sample(rng, budget)?, false)))
    }

    /// The points of a finite set, or the first `limit`. Over a finite field, those with coordinates in that field.
    pub fn solutions(&self, limit: Option<usize>, budget: &Budget) -> Result<Vec<Vec<Number>>> {
        Ok(self
            .0
            .solutions(limit, budget)?
            .into_iter()
            .map(|point| Number::all(self.0.located(point, false)))
            .collect())
    }

    /// For each variable, each value that it takes, ascending, with its number of points. All must lie in the field.
    pub fn marginals(&self, budget: &Budget) -> Result<Vec<Vec<(Number, BigUint)>>> {
        let of_variable =
            |counts: Vec<_>| counts.into_iter().map(|(value, count)| (Number(value), count)).collect();
        Ok(self.0.marginals(budget)?.into_iter().map(of_variable).collect())
    }

    /// Each value of the weighted sum of the coordinates, which must be integers, ascending, with its number of points.
    pub fn weight_counts(&self, weights: &[BigInt], budget: &Budget) -> Result<Vec<(BigInt, BigUint)>> {
        let weights: Vec<Integer> = weights.iter().cloned().map(Into::into).collect();
        let counts = self.0.weight_counts(&weights, budget)?;
        Ok(counts.into_iter().map(|(weight, count)| (weight.big().into_owned(), count)).collect())
    }

    /// The least weighted sum of the coordinates, the number of points that reach it, and one of them.
    pub fn cheapest(
        &self,
        weights: &[BigRational],
        budget: &Budget,
    ) -> Result<(BigRational, BigUint, Vec<Number>)> {
        let weights = weights.iter().map(Rational::of_big).collect::<Result<Vec<_>>>()?;
        let (cost, ways, point) = self.0.cheapest(&weights, budget)?;
        Ok((cost.to_big(), ways, Number::all(point)))
    }

    /// Whether a polynomial vanishes on all of it. For a random seed, `true` is wrong with probability below 2^-40.
    pub fn in_radical(&self, polynomial: &Polynomial, seed: u64, budget: &Budget) -> Result<bool> {
        self.in_radical_by(polynomial, &mut ChaCha8Rng::seed_from_u64(seed), budget)
    }

    pub(crate) fn in_radical_by(
        &self,
        polynomial: &Polynomial,
        rng: &mut ChaCha8Rng,
        budget: &Budget,
    ) -> Result<bool> {
        Ok(self.0.in_radical(&adopt(polynomial.clone(), self.ring())?, rng, budget)?)
    }

    /// The minimal primes over the field, by falling dimension. With `top`, only in that many highest dimensions.
    pub fn minimal_primes(&self, top: Option<usize>, budget: &Budget) -> Result<Vec<System>> {
        Ok(self.0.minimal_primes(top, budget)?.into_iter().map(System::from).collect())
    }

    /// Each dimension that has such a prime, with their number, highest first.
    pub fn prime_counts(&self, top: Option<usize>, budget: &Budget) -> Result<Vec<(usize, BigUint)>> {
        Ok(self.0.prime_counts(top, budget)?)
    }

    /// The radical ideal of its Zariski closure.
    pub fn closure(&self, budget: &Budget) -> Result<System> {
        Ok(self.0.closure(budget)?.into())
    }

    /// The points of either of two sets in one ring.
    pub fn union(&self, other: &Set, budget: &Budget) -> Result<Set> {
        Ok(Set(self.0.combined(&other.0, Combination::Union, budget)?))
    }

    /// The points of both.
    pub fn intersection(&self, other: &Set, budget: &Budget) -> Result<Set> {
        Ok(Set(self.0.combined(&other.0, Combination::Intersection, budget)?))
    }

    /// Its points that the other lacks.
    pub fn difference(&self, other: &Set, budget: &Budget) -> Result<Set> {
        Ok(Set(self.0.combined(&other.0, Combination::Difference, budget)?))
    }

    /// Whether the other has all its points.
    pub fn is_subset(&self, other: &Set, budget: &Budget) -> Result<bool> {
        Ok(self.0.is_subset(&other.0, budget)?)
    }

    /// Whether both have the same points.
    pub fn same_set(&self, other: &Set, budget: &Budget) -> Result<bool> {
        Ok(self.is_subset(other, budget)? && other.is_subset(self, budget)?)
    }

    /// Its points at which each of some polynomials vanishes, and none of some others does.
    pub fn restrict(&self, zero: &[Polynomial], nonzero: &[Polynomial], budget: &Budget) -> Result<Set> {
        self.intersection(&System::new(self.ring(), zero, nonzero)?.set(budget)?, budget)
    }

    /// Its exact image in some variables, in the ring of those.
    pub fn project(&self, variables: &[Polynomial], budget: &Budget) -> Result<Set> {
        Ok(Set(self.0.projected(&distinct(variables, self.ring())?, budget)?.tried(budget)?))
    }

    fn conditions(&self, signs: &Signs) -> Result<Vec<SignCondition>> {
        let mut conditions = Vec::new();
        for (polynomials, least) in
            [(&signs.positive, Ordering::Greater), (&signs.nonnegative, Ordering::Equal)]
        {
            for polynomial in adopt_all(polynomials, self.ring())? {
                conditions.push(SignCondition { polynomial, least });
            }
        }
        Ok(conditions)
    }

    /// The answer for finitely many complex points over QQ, or else what the region of its real points says.
    fn of_real_points<T>(
        &self,
        signs: &Signs,
        of_finite_set: impl FnOnce(&[SignCondition]) -> network::Answer<T>,
        of_region: impl FnOnce(Region) -> Result<T>,
        budget: &Budget,
    ) -> Result<T> {
        let conditions = self.conditions(signs)?;
        match of_finite_set(&conditions) {
            Err(obstacle @ (NetworkError::Infinite(_) | NetworkError::NotReal(_))) => {
                real_generator(self.ring().field(), budget)?;
                of_region(self.0.region(&conditions, budget)?.into()).map_err(|error| {
                    match (&*error.0, obstacle) {
                        (Cause::Region(RegionError::Infinite), NetworkError::Infinite(dimension)) => {
                            RegionError::InfiniteSet(dimension).into()
                        }
                        _ => error,
                    }
                })
            }
            answer => Ok(answer?),
        }
    }

    /// The number of its real points that have some signs. It is an error if that is infinite.
    pub fn real_count(&self, signs: &Signs, budget: &Budget) -> Result<BigUint> {
        self.of_real_points(
            signs,
            |conditions| self.0.real_count(conditions, budget),
            |region| region.real_count(budget),
            budget,
        )
    }

    /// Those points, or `limit` of them, in ascending lexicographic order.
    pub fn real_solutions(
        &self,
        signs: &Signs,
        limit: Option<usize>,
        budget: &Budget,
    ) -> Result<Vec<Vec<Number>>> {
        let list = |conditions: &[SignCondition]| {
            let points = self.0.real_solutions(conditions, limit, budget)?;
            Ok(points.into_iter().map(|point| Number::all(self.0.located(point, true))).collect())
        };
        self.of_real_points(signs, list, |region| region.real_solutions(limit, budget), budget)
    }

    /// One of them, uniformly. Of infinitely many, one as [`Region::real_sample`] gives it.
    pub fn real_sample(&self, signs: &Signs, seed: u64, budget: &Budget) -> Result<Vec<Number>> {
        self.real_sample_by(signs, &mut ChaCha8Rng::seed_from_u64(seed), budget)
    }

    pub(crate) fn real_sample_by(
        &self,
        signs: &Signs,
        rng: &mut ChaCha8Rng,
        budget: &Budget,
    ) -> Result<Vec<Number>> {
        let mut spare = rng.clone();
        let draw = |conditions: &[SignCondition]| {
            Ok(Number::all(self.0.located(self.0.real_sample(conditions, rng, budget)?, true)))
        };
        self.of_real_points(signs, draw, |region| region.real_sample_by(&mut spare, budget), budget)
    }

    /// The number of points over almost every value of some variables. It is an error if that is infinite.
    pub fn generic_count(&self, parameters: &[Polynomial], budget: &Budget) -> Result<BigUint> {
        Ok(self.0.generic_count(&distinct(parameters, self.ring())?, budget)?)
    }

    /// Those points as formulas. The parameters come last, and their inequations say where the formulas hold.
    pub fn generic(&self, parameters: &[Polynomial], budget: &Budget) -> Result<Network> {
        Ok(self.0.generic(&distinct(parameters, self.ring())?, budget)?)
    }

    /// Each size of fibre that occurs, infinite first and then ascending, with the values of the parameters that give it.
    pub fn classify(&self, parameters: &[Polynomial], budget: &Budget) -> Result<Vec<(Fibre, Network)>> {
        if parameters.is_empty() {
            return Err(expected("some parameters", "none"));
        }
        let classes = self.0.classify(&distinct(parameters, self.ring())?, budget)?;
        let fibre = |size| match size {
            None => Fibre::Finite(BigUint::ZERO),
            Some(network::Fibre::Finite(count)) => Fibre::Finite(count),
            Some(network::Fibre::Infinite) => Fibre::Infinite,
        };
        Ok(classes.into_iter().map(|(size, values)| (fibre(size), values)).collect())
    }

    fn along<'a>(
        &self,
        parameter: &Polynomial,
        range: &RangeInclusive<BigRational>,
        conditions: &'a [SignCondition],
    ) -> Result<Along<'a>> {
        Ok(Along {
            parameter: number_of(parameter, self.ring())?,
            range: [Rational::of_big(range.start())?, Rational::of_big(range.end())?],
            conditions,
        })
    }

    /// A range of one variable, cut exactly where the number of real points changes: the ends and the number of each piece.
    pub fn real_count_ranges(
        &self,
        parameter: &Polynomial,
        range: &RangeInclusive<BigRational>,
        signs: &Signs,
        budget: &Budget,
    ) -> Result<Vec<(Number, Number, BigUint)>> {
        let conditions = self.conditions(signs)?;
        let pieces = self.0.real_count_ranges(&self.along(parameter, range, &conditions)?, budget)?;
        Ok(pieces.into_iter().map(|(low, high, count)| (Number(low), Number(high), count)).collect())
    }

    /// Writes the bifurcation diagram of a polynomial against one variable as `.svg` or `.tex`. For differential equations, the
    /// branches that are not stable are dashed.
    pub fn draw_branches(
        &self,
        parameter: &Polynomial,
        height: &Polynomial,
        range: &RangeInclusive<BigRational>,
        signs: &Signs,
        path: impl AsRef<Path>,
        budget: &Budget,
    ) -> Result<()> {
        let height = adopt(height.clone(), self.ring())?;
        let conditions = self.conditions(signs)?;
        let canvas = Canvas::at(path.as_ref())?;
        let branches = self.0.branches(&self.along(parameter, range, &conditions)?, &height, budget)?;
        Ok(canvas.draw_branches(&branches, [parameter, &height])?)
    }
}
