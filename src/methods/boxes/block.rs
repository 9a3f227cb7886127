//! Small square systems that are linear in their unknowns y, with coefficients that depend on known variables x.
//!
//! Let F(x, y) = 0 have the matrix A(x). For any point y₀ and any matrix C, the offset d = y - y₀ satisfies
//! d = -C·F(x, y₀) + (I - C·A(x))·d. The first part is an affine form in x, up to a remainder, and the second is
//! small if C is nearly the inverse of every A(x).

use super::tearing::MAX_BLOCK;
use crate::numeric::enclosure::{Centred, Equation};
use crate::numeric::interval::{Interval, product_up, sum_up};

pub(super) type Vector = [f64; MAX_BLOCK];
type Matrix = [Vector; MAX_BLOCK];

/// The approximate inverse of the leading rows and columns, by Gauss and Jordan. `None` if it is not finite.
fn inverse(mut matrix: Matrix, size: usize) -> Option<Matrix> {
    let mut inverse = Matrix::default();
    for (at, row) in inverse[..size].iter_mut().enumerate() {
        row[at] = 1.0;
    }
    for column in 0..size {
        let pivot =
            (column..size).max_by(|&a, &b| matrix[a][column].abs().total_cmp(&matrix[b][column].abs()))?;
        matrix.swap(column, pivot);
        inverse.swap(column, pivot);
        let scale = 1.0 / matrix[column][column];
        if !scale.is_finite() {
            return None;
        }
        matrix[column] = matrix[column].map(|entry| entry * scale);
        inverse[column] = inverse[column].map(|entry| entry * scale);
        for row in (0..size).filter(|&row| row != column) {
            let multiple = matrix[row][column];
            for at in 0..size {
                matrix[row][at] -= multiple * matrix[column][at];
                inverse[row][at] -= multiple * inverse[column][at];
            }
        }
        if !matrix[..size].iter().chain(&inverse[..size]).all(|row| row[..size].iter().all(|x| x.is_finite()))
        {
            return None;
        }
    }
    Some(inverse)
}

/// The matrix C of a block on a box, and how far it is from inverting.
pub(super) struct Preconditioner {
    size: usize,
    pub inverse: Matrix,
    /// Bounds the absolute values of I - C·A(x).
    defect: Matrix,
}

impl Preconditioner {
    /// `None` if the matrix at the centre of the box is singular.
    pub fn new(equations: &[&Equation], unknowns: &[usize], ranges: &[Interval]) -> Option<Preconditioner> {
        let size = unknowns.len();
        let mut matrix = [[Interval::ZERO; MAX_BLOCK]; MAX_BLOCK];
        let mut middle = Matrix::default();
        for (row, equation) in equations.iter().enumerate() {
            for term in &equation.terms {
                for (position, factor) in term.factors.iter().enumerate() {
                    if let Some(column) = unknowns.iter().position(|&unknown| unknown == factor.variable) {
                        matrix[row][column] += term.cofactor(position, ranges);
                        middle[row][column] = matrix[row][column].midpoint();
                    }
                }
            }
        }
        let inverse = inverse(middle, size)?;
        let mut defect = Matrix::default();
        for row in 0..size {
            for column in 0..size {
                let identity = if row == column { Interval::ONE } else { Interval::ZERO };
                let products = (0..size).map(|at| matrix[at][column].scaled(inverse[row][at]));
                defect[row][column] = products.fold(identity, |rest, product| rest - product).magnitude();
            }
        }
        Some(Preconditioner { size, inverse, defect })
    }

    /// Roughly the solution at the centres of the known variables. The centres of the unknowns must be zero.
    pub fn central_solution(&self, equations: &[&Equation], sides: &[Centred]) -> Vector {
        let mut solution = Vector::default();
        for (column, equation) in equations.iter().enumerate() {
            let mut value = equation.constant.midpoint();
            for term in &equation.terms {
                let powers =
                    term.factors.iter().flat_map(|f| (0..f.exponent).map(|_| sides[f.variable].centre));
                value += powers.fold(term.coefficient.midpoint(), |product, factor| product * factor);
            }
            for (entry, row) in solution.iter_mut().zip(&self.inverse[..self.size]) {
                *entry -= row[column] * value;
            }
        }
        solution.map(|entry| if entry.is_finite() { entry } else { 0.0 })
    }

    /// An upper bound for the defect times a vector that is not negative.
    fn times(&self, vector: &Vector) -> Vector {
        let mut product = Vector::default();
        for (entry, row) in product.iter_mut().zip(&self.defect[..self.size]) {
            *entry = (0..self.size).fold(0.0, |sum, at| sum_up(sum, product_up(row[at], vector[at])));
        }
        product
    }

    /// Bounds the second part of the offset, given bounds on its first part and on the whole of it.
    ///
    /// With B for the defect, |d| ≤ first + B·|d|. If a positive v has first + B·v < v, then |d| ≤ v: for if the
    /// largest ratio t = |d|/v were more than one, then |d| ≤ t·(first + B·v) < t·v everywhere.
    pub fn second_part(&self, first: &Vector, mut whole: Vector) -> Vector {
        let size = self.size;
        let mut complement = Matrix::default();
        for (at, row) in complement[..size].iter_mut().enumerate() {
            *row = self.defect[at].map(|entry| -entry);
            row[at] += 1.0;
        }
        if let Some(inverse) = inverse(complement, size) {
            let largest = first[..size].iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            let mut guess = Vector::default();
            for (entry, row) in guess.iter_mut().zip(&inverse[..size]) {
                *entry = (0..size).map(|at| row[at] * (first[at] + 1e-6 * largest)).sum();
            }
            let image = self.times(&guess);
            if (0..size).all(|at| guess[at] > 0.0 && sum_up(first[at], image[at]) < guess[at]) {
                whole = std::array::from_fn(|at| whole[at].min(guess[at]));
            }
        }
        self.times(&whole)
    }
}
