//! A region over a number field as one over QQ, whose last variable is the generator.

use super::{Local, Predicate, Region, RegionError, Relation, Sample};
use crate::algebra::{Algebraic, Field, Polynomial};
use crate::control::Budget;

/// The value of a number field's generator, which must be real. QQ has none.
pub(crate) fn real_generator(field: Field, budget: &Budget) -> Result<Option<Algebraic>, RegionError> {
    if field.is_finite() {
        return Err(RegionError::NotReal(field));
    }
    let Some(extension) = field.extension() else { return Ok(None) };
    // The generator is the root with the greatest real part. Its ball holds no other root.
    let ball = extension.complex_root(0, budget)?;
    let greatest = Algebraic::conjugates(extension.whole_modulus(), budget)?.pop();
    match greatest {
        Some(root) if ball.is_real() && root.sharp_ball(2 * ball.precision(), budget)?.overlaps(&ball) => {
            Ok(Some(root))
        }
        _ => Err(RegionError::NotReal(field)),
    }
}

impl Predicate {
    /// The condition that a polynomial over a real field has one of some signs. For a constant it is settled.
    pub fn real_sign(
        polynomial: Polynomial,
        relation: Relation,
        budget: &Budget,
    ) -> Result<Predicate, RegionError> {
        if !polynomial.is_constant() || !polynomial.has_generator() {
            return Ok(Predicate::sign(polynomial, relation));
        }
        let mut sample = Sample::new(1);
        sample.set(
            0,
            real_generator(polynomial.ring().field(), budget)?.expect("there is a generator"),
            None,
        );
        Ok(Predicate::constant(
            relation.allows(sample.sign(&Local::of(&polynomial.lowered(), |_| 0), budget)?),
        ))
    }
}

impl Region {
    /// The region over QQ with the same points, each followed by the generator if there is one.
    pub fn lowered(&self, budget: &Budget) -> Result<Region, RegionError> {
        let Some(generator) = real_generator(self.ring.field(), budget)? else { return Ok(self.clone()) };
        let ring = self.ring.lowered();
        let last = Polynomial::variable(ring, self.variable_count() as u32);
        let conditions = self.predicate.map(|atom| Predicate::sign(atom.polynomial.lowered(), atom.relation));
        let value = Predicate::compared(&last, Relation::EQUAL, &generator, budget)?;
        Ok(Region { ring: ring.clone(), predicate: Predicate::all([value, conditions]) })
    }
}
