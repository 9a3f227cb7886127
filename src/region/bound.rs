//! Comparing a polynomial with an irrational number, by conditions over QQ.

use super::{Predicate, Relation};
use crate::algebra::{Algebraic, Polynomial, Rational};
use crate::control::{Budget, Work};

impl Predicate {
    /// The condition that a polynomial, less a number, has one of some signs.
    ///
    /// Between two fractions that hold no other root of the number's minimal polynomial, the sign of that polynomial tells
    /// the sides of the number apart. Beyond them, the fractions do.
    pub fn compared(
        polynomial: &Polynomial,
        relation: Relation,
        value: &Algebraic,
        budget: &Budget,
    ) -> Work<Predicate> {
        let constant = |value: &Rational| {
            Polynomial::constant(polynomial.ring(), value).expect("the characteristic is zero")
        };
        let beside = |value: &Rational, relation| Predicate::sign(polynomial.sub(&constant(value)), relation);
        if let Some(value) = value.as_fraction() {
            return Ok(beside(value, relation));
        }
        if relation.allows(std::cmp::Ordering::Less) && relation.allows(std::cmp::Ordering::Greater) {
            return Ok(Predicate::compared(polynomial, relation.complement(), value, budget)?.negated());
        }
        let minimal = value.minimal();
        let mut composed = Polynomial::zero(polynomial.ring());
        for coefficient in minimal.to_dense(0)?.into_iter().rev() {
            composed = composed.mul(polynomial, budget)?.add(&constant(&coefficient.into()));
        }
        let roots = Algebraic::conjugates((*minimal).clone(), budget)?;
        let place = value.place();
        // The minimal polynomial is positive beyond its last root, and changes its sign at each.
        let is_rising = (roots.len() - place) % 2 == 1;
        let near = Predicate::sign(composed, if is_rising { relation } else { relation.mirrored() });
        let mut inside = vec![near];
        let mut outside = Vec::new();
        let neighbours = [(place.checked_sub(1), Relation::LESS), (Some(place + 1), Relation::GREATER)];
        for (neighbour, side) in neighbours {
            let Some(neighbour) = neighbour.and_then(|place| roots.get(place)) else { continue };
            let [low, high] = if side == Relation::LESS { [neighbour, value] } else { [value, neighbour] };
            let cut = Algebraic::between(Some(low), Some(high), budget)?;
            if relation.overlaps(side) {
                outside.push(beside(&cut, side));
            } else {
                inside.push(beside(&cut, side.mirrored()));
            }
        }
        outside.push(Predicate::all(inside));
        Ok(Predicate::any(outside))
    }
}
