//! Rouillier's rational univariate representation over QQ, where the last variable separates simple solutions.
//!
//! It is found modulo primes and then proved: its points satisfy the equations, and they are as many as the
//! exact Gröbner basis allows.

use super::basis::Basis;
use super::echelon::Row;
use super::fglm;
use crate::algebra::chinese::Chinese;
use crate::algebra::dense::Dense;
use crate::algebra::{Field, Galois, Integer, Poly, gcd, modular};
use crate::control::{Budget, Work};
use rayon::prelude::*;

/// Modulo `p`, each variable but the last times `m'`, and then `m`, the last variable's polynomial.
fn image(basis: &Basis, degree: usize, p: u64, budget: &Budget) -> Work<Option<Vec<Poly<Galois>>>> {
    let good = basis.rows.iter().all(|row| row.values[0].residue(p) != 0);
    let Some(base) = Field::prime(p).ok().filter(|_| good).map(Field::base) else { return Ok(None) };
    let rows = basis
        .rows
        .iter()
        .map(|row| Row::normalized(base, row.entries().map(|(id, c)| (id, base.reduce(c)))))
        .collect();
    let mut reduced =
        Basis { base, rows, monomials: basis.monomials.clone(), minimal: basis.minimal.clone() };
    let (mut lex, last, field) =
        (fglm::lex(&mut reduced, budget)?, basis.monomials.size - 1, Galois::prime(p));
    let dense = Dense::new(&field, budget);
    let Some(minimal) = lex.pop().filter(|m| m.degree(last) as usize == degree) else { return Ok(None) };
    let m = field.image(&minimal).to_dense(last)?;
    if !dense.is_squarefree(&m)? {
        return Ok(None);
    }
    let derivative = dense.derivative(&m);
    let numerator = |(variable, f): (usize, &Poly)| {
        dense.mul_mod(&field.image(&f.tail(variable).neg()).to_dense(last)?, &derivative, &m)
    };
    let all = lex.iter().enumerate().map(numerator).chain([Ok(m.clone())]);
    all.map(|f| Ok(Poly::from_dense(&field, last, f?))).collect::<Work<_>>().map(Some)
}

/// Whether `f` vanishes at the roots of `m`, where variable `v` is `numerators[v]` over `denominator`.
fn satisfies(f: &Poly, numerators: &[Poly], denominator: &Poly, m: &Poly, budget: &Budget) -> Work<bool> {
    let (base, last) = (f.domain(), numerators.len());
    let mut terms: Vec<(u32, _, _)> =
        f.terms().map(|(exponents, c)| (exponents.iter().take(last).sum(), exponents, c)).collect();
    terms.sort_by_key(|term| term.0);
    let (mut sum, mut degree) = (Poly::zero(base), 0);
    for (own, exponents, c) in terms {
        sum = sum.mul(&denominator.pow(own - degree, budget)?, budget)?;
        degree = own;
        let start = Poly::power(base, last, exponents.get(last).copied().unwrap_or(0)).scale(c);
        sum = sum.add(
            &numerators
                .iter()
                .zip(exponents)
                .try_fold(start, |product, (g, e)| product.mul(&g.pow(e, budget)?, budget))?,
        );
    }
    Ok(sum.div_exact(m, budget)?.is_some())
}

/// The equations of a [`Finite::Shape`](super::Finite), if the system that `basis` completes has one.
pub(super) fn solve(
    system: &[Poly],
    basis: &Basis,
    degree: usize,
    budget: &Budget,
) -> Work<Option<Vec<Poly>>> {
    let last = basis.monomials.size - 1;
    let (mut known, mut used) = (Chinese::new(), 0);
    loop {
        let primes: Vec<u64> = (used..used + 1 + used / 3).map(modular::working_prime).collect();
        used += primes.len();
        let images = primes.par_iter().map(|&p| image(basis, degree, p, budget)).collect::<Work<Vec<_>>>()?;
        for (&p, image) in primes.iter().zip(images) {
            match image {
                Some(image) => known.extend(&Galois::prime(p), &image, budget)?,
                None if used == 1 => return Ok(None),
                None => {}
            }
        }
        let Some((_, mut numerators)) = known.fractions(budget)? else { continue };
        let Some(m) = numerators.pop().filter(|m| m.degree(last) as usize == degree) else { continue };
        let (denominator, m) = (m.derivative(last), m.normalized());
        let verdicts = system
            .par_iter()
            .map(|f| satisfies(f, &numerators, &denominator, &m, budget))
            .collect::<Work<Vec<bool>>>()?;
        if !verdicts.contains(&false) && gcd(&m, &denominator, budget)?.is_one() {
            let linear = |(variable, g): (usize, &Poly)| {
                Poly::assemble(
                    &basis.base,
                    variable,
                    [(1, denominator.clone()), (0, g.scale(&Integer::from(-1)))],
                )
            };
            return Ok(Some(numerators.iter().enumerate().map(linear).chain([m]).collect()));
        }
    }
}
