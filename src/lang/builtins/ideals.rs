//! Ideals.

use super::convert::{Equation, Rest};
use crate::algebra::{Ideal, Polynomial, Ring};
use crate::api::{System, scalars, shared_ring};
use crate::lang::Value;
use crate::lang::error::{Run, RunError};
use crate::query::Chain;

fn generated(mut generators: Vec<Polynomial>) -> Run<System> {
    let ring =
        Some(shared_ring(&mut generators)?).filter(|ring| ring != scalars()).ok_or(RunError::NoRing)?;
    Ok(Ideal::of(&ring, generators).into())
}

fn listed(equations: Vec<Equation>) -> Value {
    Value::List(equations.into_iter().map(|equation| equation.0).collect())
}

builtins! {
    /// The ideal with these generators, in their ring or in the one given. An equation may be written `f == g`, and `f != g`
    /// leaves out the points where that fails. `I + J`, `I * J` and `I ^ n` are the
    /// sum, product and power of ideals; `f in I` and `I == J` are decided by Gröbner bases. An ideal that was read with
    /// denominators stands for its saturation by them. Only `+`, `subs` and `field_points` keep them as conditions.
    /// > ring R = QQ[x, y]
    /// > ideal(x*y, y^2) + ideal(R, [x - 1])
    /// ideal(x*y, y^2, x - 1)
    fn ideal(_, R: Ring, generators: Vec<Polynomial>) -> System { System::new(&R, &generators, &[])? }
    fn ideal(_, generators: Vec<Polynomial>) -> System { generated(generators)? }
    fn ideal(_, generators: Rest<Polynomial>) -> System { generated(generators.0)? }
    fn ideal(cx, R: Ring, equations: Vec<Equation>) -> System {
        let (zero, nonzero): (Vec<_>, Vec<_>) = listed(equations).to_constraints(cx.budget())?.into_iter().partition(|constraint| constraint.vanishes);
        let [zero, nonzero] = [zero, nonzero].map(|constraints| Vec::from_iter(constraints.into_iter().map(|constraint| constraint.poly)));
        System::new(&R, &zero, &nonzero)?
    }
    fn ideal(cx, equations: Vec<Equation>) -> System { listed(equations).to_system(cx.budget())? }
    fn ideal(cx, equations: Rest<Equation>) -> System { listed(equations.0).to_system(cx.budget())? }

    /// The generators, as they were given. Of equations with denominators, the numerators.
    /// > generators(edge_ideal(path(3)))
    /// [x[0]*x[1], x[1]*x[2]]
    fn generators(cx, I: System) -> Vec<Polynomial> { I.generators(cx.budget())? }

    /// The reduced Gröbner basis, monic and largest first. The order is "grevlex" unless it is "lex".
    /// > ring R = QQ[x, y]
    /// > groebner(ideal(x^2 + y^2 - 1, x - y), order="lex")
    /// [x - y, y^2 - 1/2]
    fn groebner(cx, I: System, order: Option<String>) -> Vec<Polynomial> {
        match order.as_deref() {
            None | Some("grevlex") => I.groebner(cx.budget())?,
            Some("lex") => I.groebner_lex(cx.budget())?,
            Some(other) => return Err(RunError::Expected(r#"the order "grevlex" or "lex""#, format!("{other:?}")))}
    }

    /// The polynomials that some power of f, or of J, multiplies into I.
    /// For a chain, the radical ideal of its closure.
    /// > ring R = QQ[x, y, z]
    /// > saturate(ideal(x*y, x^2*z), x)
    /// ideal(y, z)
    fn saturate(cx, I: System, f: Polynomial) -> System { I.saturate(&System::new(I.ring(), &[f], &[])?, cx.budget())? }
    fn saturate(cx, chain: Chain) -> System { chain.saturate(cx.budget())?.into() }
    fn saturate(cx, I: System, J: System) -> System { I.saturate(&J, cx.budget())? }

    /// The polynomials that are in both ideals.
    /// > ring R = QQ[x, y]
    /// > intersect(ideal(x^2, y), ideal(x))
    /// ideal(x^2, x*y)
    fn intersect(cx, I: System, J: System) -> System { I.intersect(&J, cx.budget())? }

    /// The polynomials that multiply all of J into I.
    /// > ring R = QQ[x, y]
    /// > quotient(ideal(x^2, x*y), ideal(x))
    /// ideal(x, y)
    fn quotient(cx, I: System, J: System) -> System { I.quotient(&J, cx.budget())? }

    /// The polynomials of which some power is in I.
    /// > ring R = QQ[x, y]
    /// > radical(ideal(x^2, x*y))
    /// ideal(x)
    fn radical(cx, I: System) -> System { I.radical(cx.budget())? }

    /// The members of I in the variables `keep` alone, as an ideal of the same ring.
    /// > ring R = QQ[t, x, y]
    /// > elimination_ideal(ideal(x - t^2, y - t^3), [x, y])
    /// ideal(x^3 - y^2)
    fn elimination_ideal(cx, I: System, keep: Vec<Polynomial>) -> System { I.elimination_ideal(&keep, cx.budget())? }

    /// The remainder of f by the grevlex basis of I.
    /// > ring R = QQ[x, y]
    /// > normal_form(x^3, ideal(x^2 - y))
    /// x*y
    fn normal_form(cx, f: Polynomial, I: System) -> Polynomial { I.normal_form(&f, cx.budget())? }

    /// The linear forms that stay constant under the ODEs that an ideal was read from, in reduced echelon form.
    /// > conservation_laws(parse_system("a' = c - a*b, b' = c - a*b, c' = a*b - c"))
    /// [a + c, b + c]
    fn conservation_laws(cx, I: System) -> Vec<Polynomial> { I.conservation_laws(cx.budget())? }

    /// The ideal of the solutions with every coordinate in GF(q): I, and x^q - x for each variable.
    /// > ring R = GF(7)[x, y]
    /// > count(field_points(ideal(x^2 + y^2 - 1)))
    /// 8
    fn field_points(cx, I: System) -> System { I.field_points(cx.budget())? }
}
