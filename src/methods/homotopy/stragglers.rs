//! The last few points, which paths in doubles cannot reach, as when they lie very near a multiple point.
//!
//! A rational univariate representation gives all points from the roots of one polynomial. Finding all of those in long
//! arithmetic is slow, but with most of them known, the others come quickly. This too only proposes.

use super::harvest::Harvest;
use crate::algebra::{Ball, Field, Integer, Quotient, Univariate, remaining_roots};
use crate::control::{Budget, Work};
use num_complex::Complex64;

/// The most roots that are looked for.
const MAX_MISSING: usize = 64;
/// The steps for all of it: some seconds.
const STEPS: u64 = 1 << 30;
/// The bits of each attempt.
const PRECISIONS: [u64; 3] = [320, 1280, 5120];

fn balls(coefficients: &[Integer], precision: u64) -> Vec<Ball> {
    coefficients.iter().map(|c| Ball::of(&c.clone().into(), precision)).collect()
}

/// The representation of the core's points. The inverses of the inequations come first, and are left out.
fn representation(harvest: &Harvest, budget: &Budget) -> Work<Option<Univariate>> {
    let core = harvest.target.square.given_core();
    let size = core.ring().variable_count();
    let inverses = core.nonzero.len();
    let polys = core.with_inverses(|variable| inverses + variable as usize);
    let Some(quotient) = Quotient::new(Field::QQ.base(), &polys, inverses + size, budget)? else {
        return Ok(None);
    };
    quotient.univariate(inverses, harvest.len() + MAX_MISSING, budget)
}

fn search(harvest: &mut Harvest, budget: &Budget) -> Work<()> {
    let Some(Univariate { form, eliminant, numerators }) = representation(harvest, budget)? else {
        return Ok(());
    };
    for precision in PRECISIONS {
        let value_of_form = |point: Vec<Complex64>| -> Complex64 {
            point.iter().zip(&form).map(|(z, &weight)| z * f64::from(weight)).sum()
        };
        let known: Vec<Complex64> = harvest.core_points().map(value_of_form).collect();
        let eliminant = balls(&eliminant, precision);
        let derivative = Ball::derivative(&eliminant);
        let numerators: Vec<Vec<Ball>> =
            numerators.iter().map(|numerator| balls(numerator, precision)).collect();
        for root in remaining_roots(&eliminant, &known, precision, budget)? {
            budget.spend((1 + numerators.len()) * eliminant.len() * Ball::product_steps(precision))?;
            let Some(inverse) = Ball::horner(&derivative, &root).inv() else { continue };
            let coordinate =
                |numerator: &Vec<Ball>| Ball::horner(numerator, &root).mul(&inverse).to_floats().0;
            harvest.add_guess(&Vec::from_iter(numerators.iter().map(coordinate)), budget)?;
        }
        harvest.drop_repeats();
        if harvest.is_complete() {
            break;
        }
    }
    Ok(())
}

/// Adds what it can to a harvest that lacks only a few points.
pub(super) fn add_stragglers(harvest: &mut Harvest, budget: &Budget) -> Work<()> {
    harvest.drop_repeats();
    if !harvest.target.is_bound && harvest.len() + MAX_MISSING >= harvest.target.count {
        budget.attempt(STEPS, |budget| search(harvest, budget))?;
        harvest.drop_repeats();
    }
    Ok(())
}
