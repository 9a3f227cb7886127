//! The roots of a squarefree complex polynomial, by Aberth's iteration, each in a ball that provably holds just it.
//!
//! See Aberth, *Iteration methods for finding all zeros of a polynomial simultaneously* (1973), and for the starting
//! points Bini, *Numerical computation of polynomial zeros by means of Aberth's method* (1996).

use super::Ball;
use crate::control::{Budget, Work};
use num_complex::Complex64;

/// A corner of the Newton polygon.
#[derive(Clone, Copy)]
struct Corner {
    power: usize,
    /// The binary logarithm of the coefficient.
    height: f64,
}

/// The upper convex hull of the coefficients' sizes.
fn newton_polygon(coefficients: &[Ball]) -> Vec<Corner> {
    let least = coefficients
        .iter()
        .filter(|coefficient| !coefficient.holds_zero())
        .map(Ball::scale)
        .min()
        .expect("the leading coefficient is not zero");
    let mut hull: Vec<Corner> = Vec::new();
    for (power, coefficient) in coefficients.iter().enumerate() {
        let height = match coefficient.holds_zero() {
            false => coefficient.scale() as f64,
            true if power == 0 => (least - 20) as f64,
            true => continue,
        };
        while let [.., a, b] = hull[..]
            && (b.height - a.height) * (power - a.power) as f64
                <= (height - a.height) * (b.power - a.power) as f64
        {
            hull.pop();
        }
        hull.push(Corner { power, height });
    }
    hull
}

/// For each edge of the Newton polygon, as many points as it is long, on the circle that its slope suggests.
fn starting_points(coefficients: &[Ball]) -> Vec<Ball> {
    let mut points = Vec::new();
    for edge in newton_polygon(coefficients).windows(2) {
        let count = edge[1].power - edge[0].power;
        let log_radius = (edge[0].height - edge[1].height) / count as f64;
        let exponent = log_radius.floor();
        for at in 0..count {
            // The offset keeps the points off the real axis, and those of different circles apart.
            let angle = std::f64::consts::TAU * at as f64 / count as f64 + 0.7 + edge[0].power as f64;
            let point =
                Complex64::new(libm::cos(angle), libm::sin(angle)) * libm::exp2(log_radius - exponent);
            points.push(Ball::point(point, exponent as i64, 64));
        }
    }
    points
}

/// What turns Newton's step at one of the points into Aberth's, as a share of the step. Since that is small near a
/// root, working it out in machine precision does not limit convergence.
fn repulsion(newton: &Ball, z: &Ball, at: usize, points: &[Ball], precision: u64) -> Ball {
    let (step, step_exponent) = newton.leading();
    let ratio = |other: &Ball| {
        let (gap, gap_exponent) = z.sub(other).leading();
        step / gap * libm::ldexp(1.0, (step_exponent - gap_exponent).clamp(-900, 400) as i32)
    };
    let others = points[..at].iter().chain(&points[at + 1..]);
    let sum: Complex64 = others.map(ratio).filter(|ratio| ratio.is_finite()).sum();
    let change = sum / (1.0 - sum);
    let size = change.l1_norm();
    if !size.is_normal() {
        return Ball::default();
    }
    let exponent = libm::ilogb(size);
    Ball::point(change * libm::ldexp(1.0, -exponent), exponent.into(), precision)
}

/// Moves the points after the first `fixed` until the polynomial cannot be told from zero at any of them.
fn iterate(
    coefficients: &[Ball],
    points: &mut [Ball],
    fixed: usize,
    precision: u64,
    budget: &Budget,
) -> Work<()> {
    let coefficients: Vec<Ball> = coefficients.iter().map(|c| c.centre(precision)).collect();
    let derivative = Ball::derivative(&coefficients);
    let mut moving: Vec<usize> = (fixed..points.len()).collect();
    for _ in 0..precision + 40 {
        for at in std::mem::take(&mut moving) {
            budget.spend(3 * points.len() * Ball::product_steps(precision))?;
            let z = points[at].centre(precision);
            let value = Ball::horner(&coefficients, &z);
            if value.accuracy() <= 2 {
                continue;
            }
            let Some(inverse) = Ball::horner(&derivative, &z).centre(precision).inv() else { continue };
            let newton = value.mul(&inverse).centre(precision);
            let step = newton.add(&newton.mul(&repulsion(&newton, &z, at, points, precision)));
            points[at] = z.sub(&step).centre(precision);
            if newton.scale() + precision as i64 > z.scale() + 4 {
                moving.push(at);
            }
        }
    }
    Ok(())
}

/// A ball around each point that holds one root, if such balls are disjoint.
///
/// The roots are the eigenvalues of a matrix whose rows hold the points and Weierstrass's corrections. So by
/// Gershgorin's theorem, the discs of the degree times those corrections hold one root each if they do not meet.
fn enclose(
    coefficients: &[Ball],
    lead_inverse: &Ball,
    points: &[Ball],
    budget: &Budget,
) -> Work<Option<Vec<Ball>>> {
    let precision = lead_inverse.precision();
    let factor = lead_inverse.mul(&Ball::of(&points.len().into(), precision));
    let mut balls: Vec<Ball> = Vec::new();
    for (at, z) in points.iter().enumerate() {
        budget.spend(3 * points.len() * Ball::product_steps(precision))?;
        let others = points[..at].iter().chain(&points[at + 1..]);
        let gaps = others.fold(Ball::of(&1.into(), precision), |product, other| product.mul(&z.sub(other)));
        let Some(inverse) = gaps.inv() else { return Ok(None) };
        let ball = z.add(&Ball::horner(coefficients, z).mul(&inverse).mul(&factor).bound());
        if balls.iter().any(|other| other.overlaps(&ball)) {
            return Ok(None);
        }
        balls.push(ball);
    }
    Ok(Some(balls))
}

/// The roots of `a*x^2 + b*x + c` by the usual formula, if their balls are disjoint.
fn quadratic_roots([c, b, a]: [&Ball; 3], a_inverse: &Ball) -> Option<Vec<Ball>> {
    let root = b.mul(b).sub(&a.mul(c).times_power_of_two(2)).square_root()?;
    let roots = [root.neg(), root].map(|root| root.sub(b).mul(a_inverse).times_power_of_two(-1));
    (!roots[0].overlaps(&roots[1])).then(|| roots.into())
}

/// Guesses at the roots of a polynomial other than some that are roughly known. Its leading coefficient is not zero.
pub(crate) fn remaining_roots(
    coefficients: &[Ball],
    known: &[Complex64],
    precision: u64,
    budget: &Budget,
) -> Work<Vec<Ball>> {
    let mut points: Vec<Ball> =
        known.iter().filter(|z| z.is_finite()).map(|&z| Ball::of_floats(z, 0.0, 64).midpoint()).collect();
    let given = points.len();
    // Steps towards zero never become small beside the point, so that root is not looked for.
    if coefficients[0].is_zero() && !points.iter().any(|point| point.is_below(-(precision as i64))) {
        points.push(Ball::default());
    }
    // Each known root takes the place of a starting point of about its size.
    let mut starts = starting_points(coefficients);
    for point in &points {
        budget.spend(starts.len())?;
        let scale = if point.is_zero() { i64::MIN } else { point.scale() };
        let nearest = (0..starts.len()).min_by_key(|&at| starts[at].scale().abs_diff(scale));
        let Some(nearest) = nearest else { break };
        starts.swap_remove(nearest);
    }
    let fixed = points.len();
    points.extend(starts);
    iterate(coefficients, &mut points, fixed, precision, budget)?;
    Ok(points[given..].iter().map(|z| z.centre(precision)).collect())
}

/// Disjoint balls around the roots, unless the coefficients, constant first, are too rough for that.
pub(crate) fn isolate(coefficients: &[Ball], budget: &Budget) -> Work<Option<Vec<Ball>>> {
    let Some(lead_inverse) = coefficients.last().and_then(Ball::inv) else { return Ok(None) };
    if let [constant, _] = coefficients {
        return Ok(Some(vec![constant.neg().mul(&lead_inverse)]));
    }
    if let [c, b, a] = coefficients {
        return Ok(quadratic_roots([c, b, a], &lead_inverse));
    }
    let precision = lead_inverse.precision();
    let mut points = starting_points(coefficients);
    for halvings in (0..=(precision / 64).max(1).ilog2()).rev() {
        iterate(coefficients, &mut points, 0, precision >> halvings, budget)?;
    }
    let points: Vec<Ball> = points.iter().map(|z| z.centre(precision)).collect();
    assert_eq!(points.len(), coefficients.len() - 1, "the Newton polygon spans the degree");
    enclose(coefficients, &lead_inverse, &points, budget)
}
