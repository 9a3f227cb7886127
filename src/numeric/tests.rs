//! Discs, proofs and refinement against exact arithmetic.

use super::{Disc, Equations, Fibre, Root};
use crate::algebra::real::tests::{Exact, holds, seeded};
use crate::algebra::{Ball, Field, Rational, Ring};
use crate::control::Budget;
use num_complex::Complex64;
use num_rational::BigRational;
use proptest::prelude::*;

fn exact(z: Complex64) -> Exact {
    Exact::new(BigRational::from_float(z.re).unwrap(), BigRational::from_float(z.im).unwrap())
}

fn encloses(disc: Disc, value: &Exact) -> bool {
    let Some(radius) = BigRational::from_float(disc.radius) else { return true };
    (exact(disc.centre) - value).norm_sqr() <= &radius * &radius
}

/// Doubles of all sizes, down to those whose products underflow.
fn double() -> impl Strategy<Value = f64> {
    (-1.0..1.0, prop_oneof![Just(0), -60..60, -1070..500]).prop_map(|(x, exponent)| libm::ldexp(x, exponent))
}

/// A disc, with a number on its edge.
fn disc_and_member() -> impl Strategy<Value = (Disc, Exact)> {
    let direction = prop::sample::select(vec![Complex64::ONE, -Complex64::ONE, Complex64::I, -Complex64::I]);
    (double(), double(), prop_oneof![Just(0.0), double()], direction).prop_map(
        |(re, im, radius, direction)| {
            let disc = Disc { centre: Complex64::new(re, im), radius: radius.abs() };
            (disc, exact(disc.centre) + exact(direction * disc.radius))
        },
    )
}

fn equations(names: &[&str], texts: &[String]) -> Equations {
    let ring = Ring::new(Field::QQ, names).unwrap();
    Equations::new(texts.iter().map(|text| ring.parse(text).unwrap()).collect(), names.len(), &Budget::new())
        .unwrap()
}

fn fraction(top: i64, bottom: i64) -> BigRational {
    BigRational::new(top.into(), bottom.into())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn discs_hold_every_exact_result((a, x) in disc_and_member(), (b, y) in disc_and_member()) {
        prop_assert!(encloses(a.plus(b), &(&x + &y)) && encloses(a.minus(b), &(&x - &y)) && encloses(a.times(b), &(&x * &y)));
        let bound = Disc { centre: Complex64::ZERO, radius: a.magnitude() };
        prop_assert!(encloses(bound, &x));
        prop_assert!(!a.excludes_zero() || !encloses(a, &exact(Complex64::ZERO)));
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    /// The roots are x = p and x = p + 10^-gap, with y = x^2 / 10^scale. Close ones may be refused, but never confused.
    #[test]
    fn a_proved_root_is_one_root(top in -40i64..40, gap in 0u32..20, scale in 0u32..40, offset in -1.0..2.0f64) {
        let budget = Budget::new();
        let system = equations(&["x", "y"], &[
            format!("(x - ({top})/7)*(x - ({top})/7 - 1/10^{gap}) + 10^{scale}*y - x^2"),
            format!("10^{scale}*y - x^2"),
        ]);
        let ten = |exponent: u32| fraction(10, 1).pow(exponent as i32);
        let roots = [fraction(top, 7), fraction(top, 7) + ten(gap).recip()].map(|x| [x.clone(), &x * &x / ten(scale)].map(Exact::from));
        let x = top as f64 / 7.0 + offset * 0.1f64.powi(gap as i32);
        let found = Root::near(&system, &[x.into(), (x * x * 0.1f64.powi(scale as i32)).into()], &budget).unwrap();
        prop_assert!(found.is_some() || gap > 3 || (offset - 0.5).abs() < 0.2);
        if let Some(found) = found {
            let inside: Vec<_> = roots.iter().filter(|root| found.discs().iter().zip(*root).all(|(disc, z)| encloses(*disc, z))).collect();
            prop_assert_eq!(inside.len(), 1);
            prop_assert!(found.is_real());
            for bits in [1, 40, 700] {
                let balls = found.refined(&system, bits, &budget).unwrap();
                prop_assert!(balls.iter().zip(inside[0]).all(|(ball, z)| holds(ball, z) && ball.error().is_below(-(bits as i64))));
            }
        }
    }

    /// The roots of x^2 = k^2, x*y = 1 are (k, 1/k) and its negative.
    #[test]
    fn krawczyk_holds_the_root_for_each_parameter(top in 1i64..500, precision in 4u64..90, guess in 0.7..1.4f64) {
        let budget = Budget::new();
        let system = equations(&["x", "y", "k"], &["x^2 - k^2".into(), "x*y - 1".into()]);
        let k = [Ball::of(&Rational::new(&top.into(), &7.into()).unwrap(), 64).with_precision(precision)];
        let fibre = Fibre { equations: &system, parameters: &k, precision };
        let x = guess * top as f64 / 7.0;
        let found = fibre.root_near(&[x, 1.0 / x].map(|z| Ball::of_floats(z.into(), 0.0, 64)), &budget).unwrap();
        prop_assert!(found.is_some() || precision < 40);
        if let Some(balls) = found {
            let tighter = fibre.image(&balls, 8, &budget).unwrap();
            for balls in tighter.iter().chain([&balls]) {
                prop_assert!(holds(&balls[0], &fraction(top, 7).into()) && holds(&balls[1], &fraction(7, top).into()));
            }
        }
    }
}

/// The roots are x = 1/3 and x = 1/3 + 10^-12, with y = x^2.
#[test]
fn balls_prove_a_root_that_doubles_cannot() {
    let budget = Budget::new();
    let system =
        equations(&["x", "y"], &["(x - 1/3)*(x - 1/3 - 1/10^12) + y - x^2".into(), "y - x^2".into()]);
    let guess = [1.0 / 3.0 - 1e-14, 1.0 / 9.0].map(Complex64::from);
    assert!(Root::near(&system, &guess, &budget).unwrap().is_none());
    let root = Root::near_in_balls(&system, &guess, &budget).unwrap().unwrap();
    assert!(root.is_real());
    for bits in [1, 900] {
        let balls = root.refined(&system, bits, &budget).unwrap();
        assert!(holds(&balls[0], &fraction(1, 3).into()) && holds(&balls[1], &fraction(1, 9).into()));
        assert!(balls.iter().all(|ball| ball.error().is_below(-(bits as i64))));
    }
    let double = equations(&["x"], &["(x - 1/3)^2".into()]);
    assert!(Root::near_in_balls(&double, &guess[..1], &budget).unwrap().is_none());
}

#[test]
fn roots_just_off_the_axis_are_never_called_real() {
    for digits in [2, 8, 12, 16, 30, 80] {
        let system = equations(&["x"], &[format!("(x - 1)^2 + 1/10^{digits}")]);
        let root =
            Root::near(&system, &[Complex64::new(1.0, 0.1f64.powi(digits / 2))], &Budget::new()).unwrap();
        assert!(root.as_ref().is_none_or(|root| !root.is_real()));
        assert!(root.is_some() || digits > 8);
    }
}
