//! The exact form of a number, and the numbering of a polynomial's roots.

use super::{Expression, Reach, Tower};
use crate::algebra::real::{FIRST_PRECISION, complex_roots};
use crate::algebra::{Algebraic, Field, Number, NumberError, Poly, Polynomial, Ring, factor};
use crate::control::{Budget, Work, try_sorted};
use rustc_hash::FxHashMap;

/// The sure bits of a root that is not real.
const ACCURACY: u64 = 192;
/// The search for a formula in square roots gets this many steps: about a second.
const FORMULA_STEPS: u64 = 1 << 28;

/// The roots of a polynomial in variable 0, as often as they occur. The real ones come first, ascending, and then the others,
/// by their real and then their imaginary parts.
pub(crate) fn numbered_roots(poly: &Poly, budget: &Budget) -> Work<Vec<Number>> {
    let mut real = Vec::new();
    let mut complex = Vec::new();
    for (minimal, times) in factor(poly, budget)? {
        let own = Algebraic::conjugates(minimal.clone(), budget)?;
        let mut others = Vec::new();
        let mut bits = ACCURACY;
        while own.len() + others.len() < minimal.degree(0) as usize {
            others = complex_roots(&minimal, bits, budget)?;
            others.retain(|root| !root.is_real());
            bits *= 2;
        }
        for _ in 0..times {
            real.extend(own.iter().cloned());
            complex.extend(others.iter().map(|root| Number::root_in(root.clone(), minimal.clone())));
        }
    }
    let real = try_sorted(real, &mut |a, b| a.compare(b, budget))?;
    let complex = try_sorted(complex, &mut |a, b| budget.check().map(|()| a.complex_order(b)))?;
    real.iter().map(|root| root.number(budget)).chain(complex.into_iter().map(Ok)).collect()
}

/// The position of the one among some numbers that a number is known to be one of.
pub(crate) fn position_among(number: &Number, candidates: &[Number]) -> Result<usize, NumberError> {
    let ball = number.ball(FIRST_PRECISION);
    let near: Vec<usize> =
        (0..candidates.len()).filter(|&at| candidates[at].ball(ball.precision()).overlaps(&ball)).collect();
    if let [only] = near[..] { Ok(only) } else { Err(NumberError::Imprecise) }
}

/// The roots of one minimal polynomial.
struct Conjugates {
    values: Vec<Number>,
    /// Unless square roots do not suffice. The values are then in their numbering.
    formulas: Option<Vec<Expression>>,
}

/// What has been worked out about the numbers that have been met.
#[derive(Default)]
pub(crate) struct Forms(FxHashMap<Poly, Conjugates>);

fn conjugates(minimal: &Poly, budget: &Budget) -> Result<Conjugates, NumberError> {
    let ring = Ring::new(Field::QQ, ["x"]).expect("one variable makes a ring");
    let by_square_roots = |budget: &Budget| {
        let mut tower = Tower::new(&ring, Reach::Complex, budget);
        let roots = tower.roots(&Polynomial::globalize(&ring, minimal, |_| 0), 0)?;
        roots
            .map(|roots| roots.iter().map(|root| tower.expression(root)).collect::<Work<Vec<_>>>())
            .transpose()
    };
    let formulas = budget.attempt(FORMULA_STEPS, by_square_roots)?.flatten();
    let values = match &formulas {
        Some(formulas) => {
            formulas.iter().map(|formula| formula.evaluate(&[], budget)).collect::<Result<_, _>>()?
        }
        None => numbered_roots(minimal, budget)?,
    };
    Ok(Conjugates { values, formulas })
}

impl Forms {
    /// The exact form of a number. A numbered root is one of a polynomial in the given variable of a ring.
    pub fn of(
        &mut self,
        number: &Number,
        ring: &Ring,
        variable: u32,
        budget: &Budget,
    ) -> Result<Expression, NumberError> {
        if let Some(value) = number.as_fraction() {
            return Ok(value.into());
        }
        let minimal = number.minimal_polynomial(budget)?;
        if !self.0.contains_key(&minimal) {
            self.0.insert(minimal.clone(), conjugates(&minimal, budget)?);
        }
        let Conjugates { values, formulas } = &self.0[&minimal];
        let place = match number.as_algebraic().filter(|_| formulas.is_none()) {
            Some(real) => real.place(),
            None => position_among(number, values)?,
        };
        Ok(match formulas {
            Some(formulas) => formulas[place].clone(),
            None => Expression::Root {
                polynomial: Polynomial::globalize(ring, &minimal, |_| variable),
                variable,
                number: place + 1,
            },
        })
    }
}
