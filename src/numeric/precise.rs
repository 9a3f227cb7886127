//! Simple roots that are too ill-conditioned for a proof in doubles, and get one in balls.

use super::equations::Equations;
use super::krawczyk::Fibre;
use crate::algebra::Ball;
use crate::control::{Budget, Stop, Work};
use num_complex::Complex64;

/// The bits of the proof.
const PRECISION: u64 = 256;
/// The matrices are dense, and beyond this size one step takes a tenth of a second.
const MAX_VARIABLES: usize = 40;
/// Newton's method gets so many steps to come near the root, and must then gain [`LEAST_GAIN_BITS`] in each.
const FREE_STEPS: usize = 3;
/// Towards a multiple root it gains one bit at most.
const LEAST_GAIN_BITS: i64 = 3;
/// Each of the rounds of a refinement doubles the sure bits, until the precision holds it back.
const ROUNDS: u64 = 64;

/// About the binary logarithm of the largest number in some balls.
fn scale(balls: impl Iterator<Item = Ball>) -> Option<i64> {
    balls.filter(|ball| !ball.is_zero()).map(|ball| ball.scale()).max()
}

/// Balls that hold just one root, if Newton's method converges fast from a guess. They are real if that is.
pub(super) fn proved(equations: &Equations, guess: &[Complex64], budget: &Budget) -> Work<Option<Vec<Ball>>> {
    if guess.len() > MAX_VARIABLES || !guess.iter().all(|z| z.is_finite()) {
        return Ok(None);
    }
    let fibre = Fibre { equations, parameters: &[], precision: PRECISION };
    let mut point: Vec<Ball> = guess.iter().map(|&z| Ball::of_floats(z, 0.0, PRECISION).midpoint()).collect();
    let settled = scale(point.iter().cloned()).unwrap_or(0) - PRECISION as i64 / 3;
    let mut last_step = i64::MAX;
    for count in 0.. {
        let Some(image) = fibre.image(&point, PRECISION / 2, budget)? else { return Ok(None) };
        let next: Vec<Ball> = image.iter().map(Ball::midpoint).collect();
        let step = scale(next.iter().zip(&point).map(|(new, old)| new.sub(old)));
        point = next;
        match step {
            Some(step) if step > settled && count >= FREE_STEPS && step > last_step - LEAST_GAIN_BITS => {
                return Ok(None);
            }
            Some(step) if step > settled => last_step = step,
            _ => break,
        }
    }
    fibre.root_near(&point, budget)
}

/// Narrows the balls of such a root until each radius is below 2 to a given power. Krawczyk's operator keeps the root.
pub(super) fn refined(
    equations: &Equations,
    balls: &[Ball],
    scales: &[i64],
    budget: &Budget,
) -> Work<Vec<Ball>> {
    let largest = scale(balls.iter().cloned()).unwrap_or(0);
    let span = scales.iter().map(|&least| (largest - least).max(0) as u64).fold(0, u64::max);
    let mut balls = balls.to_vec();
    for round in 0..ROUNDS {
        if balls.iter().zip(scales).all(|(ball, &scale)| ball.error().is_below(scale)) {
            return Ok(balls);
        }
        let precision = span + PRECISION + 16 * round;
        let wider: Vec<Ball> = balls.iter().map(|ball| ball.with_precision(precision)).collect();
        let fibre = Fibre { equations, parameters: &[], precision };
        let Some(image) = fibre.image(&wider, precision, budget)? else { break };
        balls = image;
    }
    Err(Stop::Limit { what: "the number of Newton steps for one point", limit: ROUNDS })
}
