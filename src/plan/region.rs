//! The questions about a region over any real field. Each is lowered to QQ, and asked of the table.

use super::set::Set;
use super::table::image::{Image, Onto};
use super::table::region_points::{Extent, FinitePoints};
use crate::algebra::{Number, Polynomial};
use crate::control::Budget;
use crate::methods::cylinder::Outline;
use crate::methods::real::Witness;
use crate::methods::real::signs::Signs;
use crate::network::{Answer, NetworkError};
use crate::region::{Predicate, Region, RegionError, real_generator};
use crate::system::{Constraint, SignCondition, Source};
use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;

/// Once a point is known, telling whether a draw must be uniform gets this many steps: about a second.
const UNIFORM_STEPS: u64 = 1 << 28;

/// The points of a finite region.
pub(crate) struct Finite {
    points: FinitePoints,
    /// The number of coordinates, without the generator of a number field.
    variables: usize,
}

impl Finite {
    fn finished(&self, point: Vec<Number>) -> Vec<Number> {
        let mut point = self.points.located(point);
        point.truncate(self.variables);
        point
    }

    pub fn count(&self, budget: &Budget) -> Answer<BigUint> {
        self.points.points.count(budget)
    }

    pub fn list(&self, limit: Option<usize>, budget: &Budget) -> Answer<Vec<Vec<Number>>> {
        Ok(self.points.points.list(limit, budget)?.into_iter().map(|point| self.finished(point)).collect())
    }
}

impl Region {
    pub fn is_empty(&self, budget: &Budget) -> Result<bool, RegionError> {
        Ok(!self.lowered(budget)?.has_point(budget)?)
    }

    /// Whether it has a point, whose coordinates may be any numbers.
    pub fn contains(&self, point: &[Number], budget: &Budget) -> Result<bool, RegionError> {
        let mut point = point.to_vec();
        for coordinate in &point {
            if !coordinate.is_exactly_real(budget)? {
                return Ok(false);
            }
        }
        point.extend(
            real_generator(self.ring.field(), budget)?
                .map(|generator| generator.number(budget))
                .transpose()?,
        );
        let lowered = self.lowered(budget)?;
        Ok(Signs::of_point(&lowered.ring, &point, budget)?.truth(&lowered.predicate)?)
    }

    pub fn finite(&self, budget: &Budget) -> Result<Finite, RegionError> {
        match self.lowered(budget)?.extent(budget)? {
            Extent::Finite(points) => Ok(Finite { points, variables: self.variable_count() }),
            Extent::Infinite(_) => Err(RegionError::Infinite),
        }
    }

    /// The coordinates of a point of the lowered region.
    pub(super) fn coordinates_of(&self, witness: Witness, lowered: &Region) -> Vec<Number> {
        let mut point = witness.into_numbers(&lowered.ring);
        point.truncate(self.variable_count());
        point
    }

    /// Any point, unless it is empty.
    pub fn point(&self, budget: &Budget) -> Result<Option<Vec<Number>>, RegionError> {
        let lowered = self.lowered(budget)?;
        Ok(lowered.witness(budget)?.map(|witness| self.coordinates_of(witness, &lowered)))
    }

    /// A point, which is uniform if they are finitely many.
    pub fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Result<Vec<Number>, RegionError> {
        let lowered = self.lowered(budget)?;
        let mut any = None;
        let mut extent = budget.attempt(UNIFORM_STEPS / 8, |budget| lowered.extent(budget))?;
        if extent.is_none() {
            any = Some(lowered.witness(budget)?.ok_or(RegionError::Empty)?);
            extent = budget.attempt(UNIFORM_STEPS, |budget| lowered.extent(budget))?;
        }
        let witness = match extent {
            Some(Extent::Finite(points)) => {
                let finite = Finite { points, variables: self.variable_count() };
                return match finite.points.points.sample(rng, budget) {
                    Ok(point) => Ok(finite.finished(point)),
                    Err(NetworkError::NoRealPoints) => Err(RegionError::Empty),
                    Err(error) => Err(crate::network::stop_of(error).into()),
                };
            }
            Some(Extent::Infinite(witness)) => witness.or(any),
            None => {
                budget.warn(
                    "it is hard to tell whether this region is finite, so its point is not a uniform draw"
                        .into(),
                );
                any
            }
        };
        let witness = witness.map_or_else(|| lowered.witness(budget), |witness| Ok(Some(witness)))?;
        Ok(self.coordinates_of(witness.expect("an infinite region has a point"), &lowered))
    }

    /// Its image in some variables, ascending. A formula is in the ring of those.
    pub fn projected(&self, kept: &[u32], budget: &Budget) -> Result<Image, RegionError> {
        let generator = real_generator(self.ring.field(), budget)?;
        let lowered = self.lowered(budget)?;
        let image =
            lowered.image(Onto { kept, generator: generator.as_ref(), outline: Outline::Unknown }, budget)?;
        let Image::Formula(predicate) = image else { return Ok(image) };
        let raised = |polynomial: &Polynomial| {
            if generator.is_some() { polynomial.raised(&self.ring) } else { polynomial.clone() }
        };
        let predicate = predicate
            .try_map(&mut |atom| Predicate::real_sign(raised(&atom.polynomial), atom.relation, budget))?;
        Ok(Image::Formula(self.with(predicate).within(kept).predicate))
    }
}

impl Set {
    /// Its real points that meet some conditions.
    pub fn region(&self, conditions: &[SignCondition], budget: &Budget) -> Answer<Region> {
        if let Some(source) = self.source(budget)? {
            return Ok(Region::of_system(&source, conditions));
        }
        let mut alternatives = Vec::new();
        for chain in self.network(budget)?.chains(None, None, budget)? {
            let equations = chain.equations().into_iter().map(Constraint::equation);
            let source = Source::new(
                self.ring(),
                equations.chain(chain.inequations().into_iter().map(Constraint::inequation)),
            );
            alternatives.push(Region::of_system(&source, &[]).predicate);
        }
        Ok(Region::of_system(&Source::space(self.ring()), conditions).and(Predicate::any(alternatives)))
    }
}
