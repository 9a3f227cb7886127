//! Solving an equation by square roots.
//!
//! The roots of an irreducible polynomial can be so written exactly if its Galois group is a 2-group. They then fall into
//! pairs that the group respects, and the sums of the pairs satisfy an equation of lower degree.

use super::tower::{Reach, Surd, Tower};
use crate::algebra::{Field, Frame, Poly, Polynomial, Rational, factor, subresultants};
use crate::control::Work;
use crate::network::stop_of;

/// The sums of pairs are looked for up to this degree. Beyond it, a formula would be of no use to a reader.
const MAX_PAIRED_DEGREE: u32 = 16;
/// With parameters, only a quartic is worth that search.
const MAX_PAIRED_DEGREE_WITH_PARAMETERS: u32 = 4;
const TEST_PRIMES: [u64; 6] = [10007, 10009, 10037, 10039, 10061, 10067];

impl Tower<'_> {
    fn coefficient(&self, polynomial: &Polynomial, variable: u32, exponent: u32) -> Polynomial {
        Polynomial::from_terms(
            self.ring(),
            polynomial.collect(variable).remove(&exponent).unwrap_or_default(),
        )
    }

    /// Whether the factors of a polynomial in one variable have powers of two for degrees modulo some primes, as they must
    /// if its Galois group is a 2-group (Dedekind).
    fn may_have_a_two_group(&self, polynomial: &Polynomial) -> Work<bool> {
        let poly = polynomial.localize(|_| 0);
        for prime in TEST_PRIMES {
            let base = Field::prime(prime).expect("it is a prime").base();
            let image: Poly = poly.map(&base, |whole| whole.residue(prime).into());
            if !image.is_zero()
                && factor(&image, self.budget)?.iter().any(|(factor, _)| !factor.degree(0).is_power_of_two())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The roots of a polynomial that are symmetric about their mean, from the squares of their distances to it.
    fn symmetric_roots(
        &mut self,
        polynomial: &Polynomial,
        variable: u32,
        degree: u32,
    ) -> Work<Option<Vec<Surd>>> {
        let lead = self.coefficient(polynomial, variable, degree).scale(&Rational::from(degree));
        let mean = self.quotient(&self.coefficient(polynomial, variable, degree - 1).neg(), &lead)?;
        let shifted = self.add(&mean, &self.of(&Polynomial::variable(self.ring(), variable))?)?;
        let centred = self.cleared(polynomial, &[(variable, shifted)])?;
        let mut halved = Vec::new();
        for term in centred.terms() {
            let exponent = term.monomial.exponent(variable);
            if exponent % 2 == 1 {
                return Ok(None);
            }
            halved.push(crate::algebra::Term {
                monomial: term.monomial.with_exponent(variable, exponent / 2),
                ..term.clone()
            });
        }
        let Some(squares) = self.roots(&Polynomial::from_terms(self.ring(), halved), variable)? else {
            return Ok(None);
        };
        let mut roots = Vec::new();
        for square in squares {
            let mut distance = self.square_root(&square)?;
            if distance.top.terms().first().is_some_and(|term| term.coefficient.is_negative()) {
                distance = distance.neg();
            }
            roots.extend([self.add(&mean, &distance.neg())?, self.add(&mean, &distance)?]);
        }
        Ok(Some(roots))
    }

    /// The roots of an irreducible polynomial f without roots in its coefficients. For each sum u of a pair, those whose pair
    /// has that sum are the roots of the gcd of f(x) and f(u - x), which is the first subresultant that survives.
    fn paired_roots(
        &mut self,
        polynomial: &Polynomial,
        variable: u32,
        degree: u32,
    ) -> Work<Option<Vec<Surd>>> {
        // The sum needs a variable while there are no roots among the coefficients, so it borrows one from far beyond.
        const SUM: u32 = u32::MAX - 1;
        let sum = Polynomial::variable(self.ring(), SUM);
        let unknown = Polynomial::variable(self.ring(), variable);
        let mirrored = polynomial.substitute(variable, &sum.sub(&unknown), self.budget)?;
        let frame = Frame::around(self.ring(), [&mirrored]);
        let [first, second] = [polynomial, &mirrored].map(|part| frame.pack(part));
        let place = frame.position(variable).expect("the variable occurs");
        let sequence =
            subresultants(&first, &second, place, self.budget)?.map(|member| Ok(frame.unpack(&member?)));
        let sequence: Vec<Polynomial> = sequence.collect::<Work<_>>()?;
        let mut factors = sequence[0].factor(self.budget).map_err(stop_of)?;
        factors.sort_by_key(|(factor, _)| std::cmp::Reverse(factor.degree_in(SUM)));
        for (sums, _) in factors {
            let count = sums.degree_in(SUM).unwrap_or(0);
            let mut common = None;
            for member in
                sequence[1..].iter().filter(|_| (2..degree).contains(&count) && degree.is_multiple_of(count))
            {
                let own_degree = member.degree_in(variable).unwrap_or(0);
                if self.coefficient(member, variable, own_degree).divided(&sums, self.budget)?.is_none() {
                    common = Some(member).filter(|_| own_degree * count == degree);
                    break;
                }
            }
            let Some(common) = common else { continue };
            let mut trial = self.clone();
            let Some(values) = trial.roots(&sums.substitute(SUM, &unknown, self.budget)?, variable)? else {
                continue;
            };
            let mut roots = Vec::new();
            for value in values {
                let part = trial.cleared(common, &[(SUM, value)])?;
                roots.extend(trial.roots(&part, variable)?.unwrap_or_default());
            }
            if roots.len() == degree as usize {
                *self = trial;
                return Ok(Some(roots));
            }
        }
        Ok(None)
    }

    /// All roots of a squarefree polynomial in one of its variables, if square roots suffice for them.
    pub fn roots(&mut self, polynomial: &Polynomial, variable: u32) -> Work<Option<Vec<Surd>>> {
        let degree = polynomial.degree_in(variable).unwrap_or(0);
        if degree == 1 {
            let [constant, slope] = [0, 1].map(|exponent| self.coefficient(polynomial, variable, exponent));
            return Ok(Some(vec![self.quotient(&constant.neg(), &slope)?]));
        } else if !degree.is_power_of_two() {
            return Ok(None);
        }
        let mut trial = self.clone();
        if let Some(roots) = trial.symmetric_roots(polynomial, variable, degree)? {
            *self = trial;
            return Ok(Some(roots));
        }
        let is_numerical = polynomial.variables() == [variable];
        let is_worthwhile = match is_numerical {
            true => degree <= MAX_PAIRED_DEGREE && self.may_have_a_two_group(polynomial)?,
            false => degree <= MAX_PAIRED_DEGREE_WITH_PARAMETERS && self.last_root(polynomial).is_none(),
        };
        if is_worthwhile && self.reach != Reach::Real {
            self.paired_roots(polynomial, variable, degree)
        } else {
            Ok(None)
        }
    }
}
