//! Whether a steady state of differential equations is stable, by the criterion of Routh and Hurwitz.
//!
//! The Jacobian maps every change to one that keeps the conserved totals. So its characteristic polynomial is that within
//! those totals, times a factor t for each of them. Balls decide most points, and exact signs the others.

use crate::algebra::{Ball, Field, Ideal, Number, NumberError, Polynomial, Sign, determinant};
use crate::control::{Budget, Work};
use crate::methods::real::signs::Signs;
use crate::methods::zeros::with_fractions;
use crate::region::representatives;
use crate::system::{Model, Rate};
use std::cmp::Ordering;
use thiserror::Error;

const PRECISION: u64 = 512;

#[derive(Clone, Debug, Error, PartialEq)]
pub(crate) enum StabilityError {
    #[error(
        "stability needs an ideal over QQ that was read from differential equations, such as `x' = 1 - x^2`"
    )]
    NoRates,
    #[error(
        "{0} has no differential equation, and yet an equation ties it to variables that have one; give it a rate or a value"
    )]
    Tied(String),
    #[error("the point is not a real steady state of these equations")]
    NotSteady,
    #[error(transparent)]
    Number(#[from] NumberError),
}

/// Differential equations, linearized.
pub(super) struct Flow {
    /// The derivatives of the numerators by the variables that move. At a steady state, each row is over its denominator.
    slopes: Vec<Vec<Polynomial>>,
    denominators: Vec<Polynomial>,
    model: Model,
}

/// What a matrix may hold.
trait Entry: Clone {
    fn less_product(&self, first: &Self, second: &Self, budget: &Budget) -> Work<Self>;
}

impl Entry for Ball {
    fn less_product(&self, first: &Ball, second: &Ball, budget: &Budget) -> Work<Ball> {
        if first.is_zero() || second.is_zero() {
            return Ok(self.clone());
        }
        budget.spend(Ball::product_steps(PRECISION))?;
        Ok(self.sub(&first.mul(second)))
    }
}

impl Entry for Polynomial {
    fn less_product(&self, first: &Polynomial, second: &Polynomial, budget: &Budget) -> Work<Polynomial> {
        Ok(self.sub(&first.mul(second, budget)?))
    }
}

/// The coefficients of det(t - A), highest first, without divisions (Berkowitz, 1984).
fn characteristic<T: Entry>(matrix: &[Vec<T>], [zero, one]: [T; 2], budget: &Budget) -> Work<Vec<T>> {
    let negated = |value: &T| zero.less_product(value, &one, budget);
    let dot = |row: &[T], column: &[T]| {
        negated(&row.iter().zip(column).try_fold(zero.clone(), |sum, (a, b)| sum.less_product(a, b, budget))?)
    };
    let mut coefficients = vec![one.clone()];
    for (size, row) in matrix.iter().enumerate() {
        // The weights of the closed walks from the new index that stay among the earlier ones, by their lengths.
        let mut walks = vec![row[size].clone()];
        let mut column: Vec<T> = matrix[..size].iter().map(|earlier| earlier[size].clone()).collect();
        for _ in 0..size {
            walks.push(dot(row, &column)?);
            column = matrix[..size].iter().map(|earlier| dot(earlier, &column)).collect::<Work<_>>()?;
        }
        let next = |degree: usize| {
            let own = coefficients.get(degree).unwrap_or(&zero).clone();
            walks
                .iter()
                .zip(coefficients[..degree].iter().rev())
                .try_fold(own, |sum, (walk, earlier)| sum.less_product(walk, earlier, budget))
        };
        coefficients = (0..=size + 1).map(next).collect::<Work<_>>()?;
    }
    Ok(coefficients)
}

/// Whether all roots of a monic polynomial lie to the left, if Routh's table shows that in balls.
fn by_routh(coefficients: &[Ball]) -> Option<bool> {
    if coefficients
        .iter()
        .any(|coefficient| coefficient.is_zero() || coefficient.real_sign() == Some(Sign::Negative))
    {
        return Some(false);
    }
    let mut rest = coefficients.to_vec();
    while let [first, second, ..] = &rest[..] {
        if second.real_sign()? == Sign::Negative {
            return Some(false);
        }
        let ratio = first.mul(&second.inv()?);
        let reduced = |at: usize| {
            rest.get(at + 1)
                .filter(|_| at.is_multiple_of(2))
                .map_or_else(|| rest[at].clone(), |next| rest[at].sub(&ratio.mul(next)))
        };
        rest = (1..rest.len()).map(reduced).collect();
    }
    Some(true)
}

impl Flow {
    pub fn new(model: &Model, budget: &Budget) -> Work<Result<Flow, StabilityError>> {
        if model.rates.is_empty() || model.ring().field() != Field::QQ {
            return Ok(Err(StabilityError::NoRates));
        }
        let equations = model.polynomials.equations();
        let moves = |variable: &u32| model.rates.iter().any(|rate| rate.variable == *variable);
        let is_felt = |variable: &u32| {
            model.rates.iter().any(|rate| equations[rate.position].degree_in(*variable) > Some(0))
        };
        // Other equations carry the motion to every variable that they link to one that moves.
        let others = (0..equations.len()).filter(|&at| model.rates.iter().all(|rate| rate.position != at));
        let scopes: Vec<Vec<u32>> = others.map(|at| equations[at].variables()).collect();
        let groups = representatives(model.ring().variable_count(), scopes.iter().map(Vec::as_slice));
        let is_tied = |variable: &u32| {
            model.rates.iter().any(|rate| groups[rate.variable as usize] == groups[*variable as usize])
        };
        if let Some(&variable) = scopes
            .iter()
            .flatten()
            .find(|variable| !moves(variable) && is_felt(variable) && is_tied(variable))
        {
            return Ok(Err(StabilityError::Tied(model.ring().name(variable).to_string())));
        }
        budget.spend(100 * model.rates.len().pow(2))?;
        let row = |position: usize| {
            model.rates.iter().map(|rate| equations[position].derivative(rate.variable)).collect()
        };
        Ok(Ok(Flow {
            slopes: model.rates.iter().map(|rate| row(rate.position)).collect(),
            denominators: model.rates.iter().map(|rate| rate.denominator.clone()).collect(),
            model: model.clone(),
        }))
    }

    /// The number of directions that keep the conserved totals, whose weights may hold the parameters' values at a point.
    fn freedom(&self, point: &[Number], budget: &Budget) -> Work<usize> {
        let Model { polynomials, rules, rates } = &self.model;
        let value = |variable: u32| {
            point[variable as usize]
                .as_fraction()
                .filter(|_| rates.iter().all(|rate| rate.variable != variable))
        };
        let sides = polynomials
            .equations()
            .iter()
            .map(|side| with_fractions(side, value, budget))
            .collect::<Work<_>>()?;
        let fixed = |rate: &Rate| {
            Ok(Rate { denominator: with_fractions(&rate.denominator, value, budget)?, ..rate.clone() })
        };
        let rates = rates.iter().map(fixed).collect::<Work<_>>()?;
        let model =
            Model { polynomials: Ideal::of(self.model.ring(), sides).into(), rules: rules.clone(), rates };
        Ok(model.rates.len() - model.conservation_laws(budget)?.len())
    }

    fn in_balls(&self, point: &[Number], freedom: usize, budget: &Budget) -> Work<Option<bool>> {
        let value = |polynomial: &Polynomial| {
            Work::Ok(polynomial.value_over_rationals(point, budget)?.ball(PRECISION).real_part())
        };
        let mut matrix = Vec::new();
        for (row, denominator) in self.slopes.iter().zip(&self.denominators) {
            let Some(scale) = value(denominator)?.inv() else { return Ok(None) };
            matrix.push(row.iter().map(|slope| Ok(value(slope)?.mul(&scale))).collect::<Work<_>>()?);
        }
        let units = [0, 1].map(|unit| Ball::of(&unit.into(), PRECISION));
        Ok(by_routh(&characteristic(&matrix, units, budget)?[..=freedom]))
    }

    /// All leading minors of Hurwitz's matrix must be positive. A positive multiple of the Jacobian has no denominators.
    fn exactly(&self, point: &[Number], freedom: usize, budget: &Budget) -> Result<bool, NumberError> {
        let ring = self.denominators[0].ring();
        let mut signs = Signs::of_point(ring, point, budget)?;
        let known = |polynomial: &Polynomial| {
            with_fractions(polynomial, |variable| point[variable as usize].as_fraction(), budget)
        };
        let mut matrix = self
            .slopes
            .iter()
            .map(|row| row.iter().map(known).collect())
            .collect::<Work<Vec<Vec<Polynomial>>>>()?;
        for (at, denominator) in self.denominators.iter().enumerate() {
            let sign =
                Polynomial::constant(ring, &if signs.exact(denominator)?.is_lt() { -1 } else { 1 }.into())?;
            let size = known(denominator)?.mul(&sign, budget)?;
            for (other, entry) in matrix
                .iter_mut()
                .enumerate()
                .flat_map(|(other, row)| row.iter_mut().map(move |entry| (other, entry)))
            {
                *entry = entry.mul(if other == at { &sign } else { &size }, budget)?;
            }
        }
        let zero = Polynomial::zero(ring);
        let coefficients =
            &characteristic(&matrix, [zero.clone(), Polynomial::one(ring)], budget)?[..=freedom];
        // At a fold the last coefficient vanishes, and it is far shorter than the minors.
        if signs.exact(&coefficients[freedom])? != Ordering::Greater {
            return Ok(false);
        }
        let entry = |row: usize, column: usize| {
            (2 * column + 1).checked_sub(row).and_then(|at| coefficients.get(at)).unwrap_or(&zero).clone()
        };
        for size in 1..freedom {
            let minor: Vec<Vec<Polynomial>> =
                (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect();
            if signs.exact(&determinant(ring, &minor, budget)?)? != Ordering::Greater {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a steady state is stable.
    pub fn is_stable(&self, point: &[Number], budget: &Budget) -> Result<bool, NumberError> {
        let freedom = self.freedom(point, budget)?;
        self.in_balls(point, freedom, budget)?.map_or_else(|| self.exactly(point, freedom, budget), Ok)
    }
}

impl Model {
    fn is_steady(&self, point: &[Number], budget: &Budget) -> Result<bool, NumberError> {
        for coordinate in point {
            if coordinate.exact_field().is_some_and(|field| field.is_finite())
                || !coordinate.is_exactly_real(budget)?
            {
                return Ok(false);
            }
        }
        let mut signs = Signs::of_point(self.ring(), point, budget)?;
        for rate in self.rates.iter() {
            if signs.exact(&self.polynomials.equations()[rate.position])?.is_ne()
                || signs.exact(&rate.denominator)?.is_eq()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether every eigenvalue at a steady state has a negative real part, within the conserved totals.
    pub fn is_stable(&self, point: &[Number], budget: &Budget) -> Result<bool, StabilityError> {
        let flow = Flow::new(self, budget).map_err(NumberError::from)??;
        if self.is_steady(point, budget)? {
            Ok(flow.is_stable(point, budget)?)
        } else {
            Err(StabilityError::NotSteady)
        }
    }
}
