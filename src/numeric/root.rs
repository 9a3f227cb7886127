//! A simple root of a square system: proved in doubles, and refined to any number of bits.
//!
//! The proof is Krawczyk's (*Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken*, 1969). Let X be
//! a product of discs with centre c and radii r, R any matrix, and J a matrix of discs that holds the Jacobian on X.
//! If |R| |f(c)| + |I - R J| r < r, then x - R f(x) maps X into itself and contracts, so X holds just one root.
//! R is an approximate inverse, which is made a row at a time from sparse factors and never stored.

use super::disc::{Disc, above};
use super::equations::{Equations, SparseRow};
use super::precise;
use super::sparse::Factors;
use crate::algebra::Ball;
use crate::control::{Budget, Stop, Work};
use num_complex::Complex64;

const NEWTON_STEPS: usize = 12;
/// How often the radii grow before a proof is given up.
const INFLATIONS: usize = 4;
/// The least precision of a refined coordinate, which is that of all others.
const LEAST_PRECISION: u64 = 256;

#[derive(Clone)]
pub(crate) struct Root {
    /// They hold this root. Their centres are all real if it is, and otherwise some disc misses the real axis.
    discs: Vec<Disc>,
    proof: Proof,
}

#[derive(Clone)]
enum Proof {
    /// The discs hold no other root. The test succeeded with these positive bounds on the equations' values at the centres.
    Doubles { residuals: Vec<f64> },
    /// These balls hold the root and no other.
    Balls(Vec<Ball>),
}

/// Finds and proves a root from a guess.
type Prover = fn(&Equations, Vec<Complex64>, &Budget) -> Work<Option<Root>>;

fn largest(point: &[Complex64]) -> f64 {
    point.iter().map(|z| z.l1_norm()).fold(0.0, f64::max)
}

/// Runs Newton's method until its steps stop shrinking, and gives the factors of the last Jacobian.
fn polish(equations: &Equations, point: &mut [Complex64], budget: &Budget) -> Work<Option<Factors>> {
    let mut last_step = f64::INFINITY;
    for _ in 0..NEWTON_STEPS {
        budget.spend(4 * equations.products())?;
        let Some(factors) = Factors::new(equations.jacobian(point), &equations.order, budget)? else { break };
        let step = factors.solve(equations.values(point));
        if !step.iter().all(|z| z.is_finite()) {
            break;
        }
        let is_negligible = point.iter().zip(&step).all(|(z, step)| step.l1_norm() <= 1e-14 * z.l1_norm());
        if is_negligible || largest(&step) > last_step / 2.0 && last_step < 1e-9 * largest(point) {
            return Ok(Some(factors));
        }
        last_step = largest(&step);
        for (z, step) in point.iter_mut().zip(step) {
            *z -= step;
        }
    }
    Ok(None)
}

/// An upper bound on the sum of the products of some numbers that are not negative.
fn dot(a: impl Iterator<Item = f64>, b: &[f64]) -> f64 {
    a.zip(b).fold(0.0, |sum, (a, b)| above(sum + a * b))
}

/// An upper bound on one entry of |I - R J| r, given that row of R.
fn spread(variable: usize, inverse_row: &[Complex64], jacobian: &[SparseRow<Disc>], radii: &[f64]) -> f64 {
    let mut row = vec![Disc::default(); radii.len()];
    row[variable] = Complex64::ONE.into();
    for (&weight, gradient) in
        inverse_row.iter().zip(jacobian).filter(|(weight, _)| **weight != Complex64::ZERO)
    {
        for &(column, entry) in gradient {
            row[column as usize] = row[column as usize].minus(entry.times(weight.into()));
        }
    }
    dot(row.into_iter().map(Disc::magnitude), radii)
}

impl Root {
    /// The root to which Newton's method leads from a guess, if it can be proved to be there, and real or not.
    pub fn near(equations: &Equations, guess: &[Complex64], budget: &Budget) -> Work<Option<Root>> {
        Root::found_by(Root::polished, equations, guess, budget)
    }

    /// The same in long arithmetic. That is a thousand times slower, and serves where the root is ill-conditioned.
    pub fn near_in_balls(equations: &Equations, guess: &[Complex64], budget: &Budget) -> Work<Option<Root>> {
        Root::found_by(Root::in_balls, equations, guess, budget)
    }

    fn in_balls(equations: &Equations, guess: Vec<Complex64>, budget: &Budget) -> Work<Option<Root>> {
        let Some(balls) = precise::proved(equations, &guess, budget)? else { return Ok(None) };
        // A disc is as wide as a last bit of its centre, like those of a proof in doubles.
        let widened =
            |disc: Disc| Disc { radius: above(disc.radius + f64::EPSILON * disc.centre.l1_norm()), ..disc };
        let discs: Vec<Disc> = balls.iter().map(Disc::from).map(widened).collect();
        let are_finite = discs.iter().all(|disc| disc.magnitude().is_finite());
        Ok(are_finite.then_some(Root { discs, proof: Proof::Balls(balls) }))
    }

    fn found_by(
        prover: Prover,
        equations: &Equations,
        guess: &[Complex64],
        budget: &Budget,
    ) -> Work<Option<Root>> {
        let scale = largest(guess);
        if guess.iter().all(|z| z.im.abs() <= 1e-6 * (z.re.abs() + 1e-3 * scale.max(1e-6))) {
            let real = guess.iter().map(|z| z.re.into()).collect();
            if let Some(root) = prover(equations, real, budget)? {
                return Ok(Some(root));
            }
        }
        let root = prover(equations, guess.to_vec(), budget)?;
        Ok(root.filter(|root| root.discs.iter().any(|disc| disc.centre.im.abs() > disc.radius)))
    }

    fn polished(equations: &Equations, mut centre: Vec<Complex64>, budget: &Budget) -> Work<Option<Root>> {
        // Newton's steps towards the origin never become small beside the point.
        if largest(&centre) < 1e-8
            && equations.polynomials().iter().all(|f| f.terms().iter().all(|term| !term.monomial.is_one()))
        {
            centre.fill(Complex64::ZERO);
        }
        let Some(factors) = polish(equations, &mut centre, budget)? else { return Ok(None) };
        // A coordinate near zero needs room for the rounding of the others, unless the system is badly scaled.
        let scale = Some(largest(&centre)).filter(|&scale| scale > 0.0).unwrap_or(1.0);
        for floor in [1e-3 * scale, 1e-30 * scale, 0.0] {
            if let Some(root) = Root::proved(equations, &centre, &factors, floor, budget)? {
                return Ok(Some(root));
            }
        }
        Ok(None)
    }

    /// Krawczyk's test, with residuals that allow for a last bit of each coordinate, taken to be at least `floor`.
    fn proved(
        equations: &Equations,
        centre: &[Complex64],
        factors: &Factors,
        floor: f64,
        budget: &Budget,
    ) -> Work<Option<Root>> {
        let mut discs: Vec<Disc> = centre.iter().map(|&z| z.into()).collect();
        let jacobian = equations.jacobian(centre);
        let last_bits = |gradient: &SparseRow<Complex64>| -> f64 {
            gradient
                .iter()
                .map(|&(at, entry)| entry.l1_norm() * (centre[at as usize].l1_norm() + floor) * f64::EPSILON)
                .sum()
        };
        let values = equations.values(&discs);
        let residuals: Vec<f64> =
            values.iter().zip(&jacobian).map(|(value, row)| value.magnitude() + last_bits(row)).collect();
        let steps_of_row = factors.products() + 2 * jacobian.iter().map(Vec::len).sum::<usize>();
        let mut shifts = Vec::new();
        for variable in 0..centre.len() {
            budget.spend(factors.products())?;
            shifts.push(dot(factors.inverse_row(variable).iter().map(|z| z.l1_norm()), &residuals));
        }
        let mut radii: Vec<f64> = shifts.iter().map(|shift| 4.0 * shift).collect();
        for _ in 0..INFLATIONS {
            for (disc, &radius) in discs.iter_mut().zip(&radii) {
                disc.radius = radius;
            }
            let jacobian = equations.jacobian(&discs);
            let mut images = Vec::new();
            for (variable, shift) in shifts.iter().enumerate() {
                budget.spend(steps_of_row)?;
                images
                    .push(above(shift + spread(variable, &factors.inverse_row(variable), &jacobian, &radii)));
            }
            if images.iter().zip(&radii).all(|(image, radius)| image < radius && radius.is_finite()) {
                return Ok(Some(Root { discs, proof: Proof::Doubles { residuals } }));
            }
            radii = images.iter().map(|image| 4.0 * image).collect();
        }
        Ok(None)
    }

    pub fn discs(&self) -> &[Disc] {
        &self.discs
    }

    pub fn centre(&self) -> Vec<Complex64> {
        self.discs.iter().map(|disc| disc.centre).collect()
    }

    /// Discs or balls with real centres hold the conjugate of their root too, which is a root as well and so is the same.
    pub fn is_real(&self) -> bool {
        self.discs.iter().all(|disc| disc.centre.im == 0.0)
    }

    pub fn conjugate(&self) -> Root {
        let discs = self.discs.iter().map(|disc| Disc { centre: disc.centre.conj(), ..*disc }).collect();
        let proof = match &self.proof {
            Proof::Balls(balls) => Proof::Balls(balls.iter().map(Ball::conj).collect()),
            doubles => doubles.clone(),
        };
        Root { discs, proof }
    }

    /// Whether a root of the same system that lies in some balls is proved to be this one.
    pub fn is_at(&self, balls: &[Ball]) -> bool {
        if let Proof::Balls(proved) = &self.proof {
            return proved.iter().zip(balls).all(|(outer, inner)| outer.surrounds(inner));
        }
        // A ball of doubles is a little wider than their disc.
        let is_inside = |(disc, ball): (&Disc, &Ball)| {
            Ball::of_floats(disc.centre, 0.99 * disc.radius, 128).surrounds(ball)
        };
        self.discs.iter().zip(balls).all(is_inside)
    }

    /// Balls around the root that are at most `2^-bits` as wide as its discs.
    pub fn refined(&self, equations: &Equations, bits: u64, budget: &Budget) -> Work<Vec<Ball>> {
        match &self.proof {
            Proof::Doubles { residuals } => self.refined_by_doubles(residuals, equations, bits, budget),
            Proof::Balls(balls) => {
                let scale = |disc: &Disc| i64::from(libm::ilogb(disc.radius)) - bits as i64;
                precise::refined(equations, balls, &Vec::from_iter(self.discs.iter().map(scale)), budget)
            }
        }
    }

    /// Each round works out the equations' values in long arithmetic, and a Newton step from them in doubles. If the
    /// values at a point x of X are at most t times the residuals, then the root is within t r of x: apply the proof's
    /// inequality to x - root = R f(x) + (I - R J)(x - root), in the coordinate where that is largest beside r.
    fn refined_by_doubles(
        &self,
        residuals: &[f64],
        equations: &Equations,
        bits: u64,
        budget: &Budget,
    ) -> Work<Vec<Ball>> {
        let precision = (bits + 96).max(LEAST_PRECISION);
        let centre = self.centre();
        let factors = Factors::new(equations.jacobian(&centre), &equations.order, budget)?;
        let factors = factors.expect("the proof began with these factors");
        let mut point: Vec<Ball> =
            centre.iter().map(|&z| Ball::of_floats(z, 0.0, precision).midpoint()).collect();
        // The values are about 2^-gained times the residuals.
        let mut gained = 0;
        for _ in 0..bits + 64 {
            budget.spend(equations.products() * Ball::product_steps(precision))?;
            let scaled = |value: Ball| Disc::from(&value.times_power_of_two(gained));
            let values: Vec<Disc> = equations.values(&point).into_iter().map(scaled).collect();
            let step = factors.solve(values.iter().map(|value| value.centre).collect());
            if !step.iter().all(|z| z.is_finite())
                || !values.iter().all(|value| value.magnitude().is_finite())
            {
                break;
            }
            let inexact = values
                .iter()
                .zip(residuals)
                .filter(|(value, _)| value.centre != Complex64::ZERO || value.radius > 0.0);
            let share =
                above(inexact.map(|(value, residual)| value.magnitude() / residual).fold(0.0, f64::max));
            let spare_bits = -i64::from(libm::ilogb(share)) - 1;
            if gained + spare_bits >= bits as i64 && self.is_at(&point) {
                let radius = |disc: &Disc| {
                    Ball::of_floats(Complex64::ZERO, disc.radius, 64).times_power_of_two(-(bits as i64))
                };
                return Ok(point.iter().zip(&self.discs).map(|(z, disc)| z.add(&radius(disc))).collect());
            }
            for (z, step) in point.iter_mut().zip(step) {
                *z = z.sub(&Ball::of_floats(step, 0.0, 64).times_power_of_two(-gained)).midpoint();
            }
            gained += spare_bits.clamp(0, 200);
        }
        Err(Stop::Limit { what: "the number of Newton steps for one point", limit: bits + 64 })
    }
}
