//! Proving that a polynomial is zero at a point that is known by balls.
//!
//! Take any of the equations that the point satisfies, and decompose the set where they hold and the polynomial does not
//! vanish. If the balls show that the point lies on none of its chains, the polynomial is zero there. A few equations
//! near the polynomial's variables are often enough, however large the system is.

use crate::algebra::{Ball, Frame, Number, Polynomial, Rational};
use crate::control::{Budget, Work};
use crate::numeric::Formula;
use crate::system::Constraint;
use crate::triangular::{Solver, System};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The steps for one proof: a twentieth of a second.
const STEPS: u64 = 1 << 23;
/// The most variables of the equations that are decomposed.
const MAX_VARIABLES: usize = 12;

/// The precision in which a point is known.
fn precision_of(point: &[Number]) -> u64 {
    point.iter().map(|z| z.ball(64).precision()).fold(64, u64::max)
}

/// A polynomial with the values put in that are given for its variables.
pub(crate) fn with_fractions<'a>(
    polynomial: &Polynomial,
    fraction: impl Fn(u32) -> Option<&'a Rational>,
    budget: &Budget,
) -> Work<Polynomial> {
    let constant = |value| Polynomial::constant(polynomial.ring(), value).expect("the field is QQ");
    let values: FxHashMap<u32, Polynomial> =
        polynomial.variables().into_iter().filter_map(|v| Some((v, constant(fraction(v)?)))).collect();
    if values.is_empty() { Ok(polynomial.clone()) } else { polynomial.substitute_all(&values, budget) }
}

/// The polynomial that is zero where a variable has a value.
pub(super) fn difference(like: &Polynomial, variable: u32, value: &Rational) -> Polynomial {
    let ring = like.ring();
    Polynomial::variable(ring, variable).sub(&Polynomial::constant(ring, value).expect("the field is QQ"))
}

/// The sign of a polynomial at a real point, if the fractions or the balls show it.
pub(super) fn plain_sign(
    polynomial: &Polynomial,
    point: &[Number],
    budget: &Budget,
) -> Work<Option<Ordering>> {
    let rest = with_fractions(polynomial, |v| point[v as usize].as_fraction(), budget)?;
    if let Some(value) = rest.as_constant() {
        return Ok(Some(value.cmp(&Rational::ZERO)));
    }
    let precision = precision_of(point);
    let balls: Vec<Ball> = point.iter().map(|z| z.ball(precision)).collect();
    Ok(Formula::new(&rest).at(&balls).real_sign().map(Ordering::from))
}

fn is_off_the_rest(
    equations: &[Polynomial],
    polynomial: &Polynomial,
    point: &[Number],
    budget: &Budget,
) -> Work<bool> {
    let frame = Frame::around(polynomial.ring(), equations.iter().chain([polynomial]));
    let packed = |f| frame.pack(f).normalized();
    let mut constraints: Vec<Constraint> = equations.iter().map(packed).map(Constraint::equation).collect();
    constraints.push(Constraint::inequation(packed(polynomial)));
    let chains = Solver::new(budget).impose(&constraints, &System::free(frame.variables().len()))?;
    let coordinates: Vec<Number> = frame.variables().iter().map(|&v| point[v as usize].clone()).collect();
    let precision = precision_of(&coordinates);
    let fails =
        |equation| !Ball::evaluate(equation, precision, &|v| coordinates[v].ball(precision)).holds_zero();
    Ok(chains.iter().all(|chain| chain.equations().any(fails)))
}

/// Whether a polynomial is proved to vanish at a point of some equations. `false` says nothing.
pub(super) fn vanishes(
    equations: &[Polynomial],
    polynomial: &Polynomial,
    point: &[Number],
    budget: &Budget,
) -> Work<bool> {
    let fraction = |v: u32| point[v as usize].as_fraction();
    let polynomial = with_fractions(polynomial, fraction, budget)?;
    if let Some(value) = polynomial.as_constant() {
        return Ok(value.is_zero());
    }
    budget.spend(64 * equations.len())?;
    let inexact =
        |f: &Polynomial| Vec::from_iter(f.variables().into_iter().filter(|&v| fraction(v).is_none()));
    let scopes: Vec<Vec<u32>> = equations.iter().map(inexact).collect();
    let proof = budget.attempt(STEPS, |budget| {
        let mut variables = BTreeSet::from_iter(polynomial.variables());
        while variables.len() <= MAX_VARIABLES {
            let mut near = Vec::new();
            for (equation, scope) in equations.iter().zip(&scopes) {
                if !scope.is_empty() && scope.iter().all(|v| variables.contains(v)) {
                    near.push(with_fractions(equation, fraction, budget)?);
                }
            }
            near.retain(|equation| !equation.is_zero());
            if !near.is_empty() && is_off_the_rest(&near, &polynomial, point, budget)? {
                return Ok(true);
            }
            let touching = scopes.iter().filter(|scope| scope.iter().any(|v| variables.contains(v)));
            let wider: BTreeSet<u32> = touching.flatten().chain(&variables).copied().collect();
            if wider == std::mem::replace(&mut variables, wider.clone()) {
                break;
            }
        }
        Ok(false)
    })?;
    Ok(proof == Some(true))
}
