use super::MonomialOrder::{Eliminate, Grevlex, Lex};
use super::*;
use crate::algebra::{Exponents, Field, Integer};
use rand::prelude::*;

/// Schoolbook division in the lexicographic order.
fn remainder(mut f: Poly, basis: &[Poly]) -> Poly {
    let (base, budget) = (*f.domain(), Budget::new());
    let step = |f: &Poly, g: &Poly| {
        let (lead, a) = g.terms().next()?;
        let (own, b) =
            f.terms().find(|(own, _)| lead.iter().enumerate().all(|(v, e)| own.get(v).unwrap_or(&0) >= e))?;
        let shift: Exponents = own.iter().enumerate().map(|(v, e)| e - lead.get(v).unwrap_or(&0)).collect();
        Some(f.scale(a).sub(&g.mul(&Poly::term(&base, &shift, b.clone()), &budget).unwrap()).normalized())
    };
    while let Some(next) = basis.iter().find_map(|g| step(&f, g)) {
        f = next;
    }
    f
}

fn s_polynomial(f: &Poly, g: &Poly) -> Poly {
    let half = |f: &Poly, g: &Poly| {
        let ((own, _), (other, c)) = (f.terms().next().unwrap(), g.terms().next().unwrap());
        let shift: Exponents =
            other.iter().enumerate().map(|(v, e)| e.saturating_sub(*own.get(v).unwrap_or(&0))).collect();
        f.mul(&Poly::term(f.domain(), &shift, c.clone()), &Budget::new()).unwrap()
    };
    half(f, g).sub(&half(g, f))
}

#[test]
fn bases_pass_buchbergers_test_and_agree_across_orders() {
    let (mut rng, budget) = (StdRng::seed_from_u64(1), Budget::new());
    for p in [0, 2, 32003, (1 << 61) - 1].repeat(40) {
        let base = Field::prime(p).unwrap_or(Field::QQ).base();
        let system: Vec<Poly> = (0..rng.random_range(1..4))
            .map(|at| Poly::random(&mut rng, base, 3, 1 + u32::from(at == 0), 3))
            .collect();
        let lex = groebner(&system, Lex, &budget).unwrap();
        assert!(system.iter().all(|f| remainder(f.clone(), &lex).is_zero()));
        assert!(lex.iter().all(|f| lex.iter().all(|g| remainder(s_polynomial(f, g), &lex).is_zero())));
        let grevlex = groebner(&system, Grevlex, &budget).unwrap();
        assert_eq!(groebner(&lex, Grevlex, &budget).unwrap(), grevlex);
        assert_eq!(groebner(&groebner(&system, Eliminate(1), &budget).unwrap(), Lex, &budget).unwrap(), lex);
    }
}

#[test]
fn a_lifted_basis_is_the_exact_one() {
    let (mut rng, budget, base) = (StdRng::seed_from_u64(3), Budget::new(), Field::QQ.base());
    // Only even powers of the first variable occur, so the last cannot separate the points.
    let equation =
        |v| Poly::power(&base, v, 4).add(&Poly::random(&mut rng, base, 2, 1, 4)).inflate(0, 2).unwrap();
    let system: Vec<Poly> = (0..2).map(equation).collect();
    let Finite::Lex(lifted) = Quotient::new(&system, &budget).unwrap().unwrap().solve(&budget).unwrap()
    else {
        panic!("there is no shape")
    };
    assert_eq!(lifted, groebner(&system, Lex, &budget).unwrap());
}

#[test]
fn a_shape_has_the_points_of_the_lexicographic_basis() {
    let (mut rng, budget, base) = (StdRng::seed_from_u64(2), Budget::new(), Field::QQ.base());
    let equation = |v| {
        Poly::power(&base, v, 5)
            .add(&Poly::random(&mut rng, base, 2, 2, 8))
            .add(&Poly::constant(&base, Integer::from(20)))
    };
    let system: Vec<Poly> = (0..2).map(equation).collect();
    let Finite::Shape(shape) = Quotient::new(&system, &budget).unwrap().unwrap().solve(&budget).unwrap()
    else {
        panic!("the system is generic")
    };
    let lex = groebner(&system, Lex, &budget).unwrap();
    assert_eq!(shape[1], lex[1]);
    assert!(remainder(shape[0].clone(), &lex).is_zero());
}
