//! The complex number that the generator of a number field stands for.

use super::{Ball, Sign, isolate};
use crate::algebra::{Extension, Field, Integer, Poly, Rational, resultant, squarefree};
use crate::control::{Budget, Work};

/// The bits of the first attempt, of which three quarters must come out certain.
const PRECISION: u64 = 256;

/// The roots that may be the greatest, by real and then imaginary part.
fn contenders(mut roots: Vec<Ball>) -> Vec<Ball> {
    // The conjugate of a root below the axis is greater.
    roots.retain(|root| root.imaginary_sign() != Some(Sign::Negative));
    let is_beaten =
        |root: &Ball| roots.iter().any(|other| other.sub(root).real_sign() == Some(Sign::Positive));
    roots.iter().filter(|root| !is_beaten(root)).cloned().collect()
}

/// Whether some roots are proved to have one real part, given a squarefree polynomial of which twice each real part is
/// a root. By Rolle's theorem, that has at most one root in an interval where its derivative has none.
fn have_one_real_part(roots: &[Ball], sums: &Poly, precision: u64) -> bool {
    let doubled = |root: &Ball| root.real_part().add(&root.real_part());
    let first = doubled(&roots[0]);
    let hull =
        roots[1..].iter().fold(first.clone(), |hull, root| hull.add(&doubled(root).sub(&first).bound()));
    Ball::evaluate(&sums.derivative(0), precision, &|_| hull.clone()).real_sign().is_some()
}

/// The ball whose imaginary part is proved to be above those of all others.
fn highest(roots: &[Ball]) -> Option<&Ball> {
    let number_below = |root: &Ball| {
        roots.iter().filter(|other| root.sub(other).imaginary_sign() == Some(Sign::Positive)).count()
    };
    roots.iter().find(|root| number_below(root) + 1 == roots.len())
}

impl Extension {
    /// The root of the modulus with the greatest real part, and among those with the greatest imaginary part. It is
    /// known to so many more bits than a coordinate.
    pub fn complex_root(&self, extra_bits: u64, budget: &Budget) -> Work<Ball> {
        let is_sharp = |root: &Ball| root.accuracy() >= PRECISION * 3 / 4 + extra_bits;
        let mut sums = None;
        let mut precision = PRECISION + extra_bits;
        loop {
            let coefficients: Vec<Ball> = self.modulus.iter().map(|c| Ball::of(c, precision)).collect();
            if let Some(roots) = isolate(&coefficients, budget)?.filter(|roots| roots.iter().all(is_sharp)) {
                let roots = contenders(roots);
                if let [root] = &roots[..] {
                    return Ok(root.clone());
                }
                // No precision can show that real parts are equal. That takes algebra.
                let sums = match &sums {
                    Some(known) => known,
                    None => sums.insert(self.sums_of_two_roots(budget)?),
                };
                if let Some(root) = highest(&roots).filter(|_| have_one_real_part(&roots, sums, precision)) {
                    return Ok(root.clone());
                }
            }
            precision *= 2;
        }
    }

    /// The modulus of a number field in variable 0, with whole coefficients.
    pub fn whole_modulus(&self) -> Poly {
        let common =
            Rational::from(self.modulus.iter().fold(Integer::ONE, |all, c| all.lcm(&c.denominator())));
        Poly::from_dense(&Field::QQ.base(), 0, self.modulus.iter().map(|c| (c * &common).numerator()))
    }

    /// The squarefree polynomial, in variable 0, whose roots are the sums of two roots of the modulus.
    fn sums_of_two_roots(&self, budget: &Budget) -> Work<Poly> {
        let base = Field::QQ.base();
        let whole = self.whole_modulus().to_dense(0)?;
        let difference = Poly::variable(&base, 0).sub(&Poly::variable(&base, 1));
        let mut at_difference = Poly::zero(&base);
        for coefficient in whole.iter().rev() {
            at_difference =
                at_difference.mul(&difference, budget)?.add(&Poly::constant(&base, coefficient.clone()));
        }
        let sums = resultant(&Poly::from_dense(&base, 1, whole), &at_difference, 1, budget)?;
        squarefree(&sums.normalized(), budget)
    }
}
