//! Ideals.

use super::convert::Rest;
use crate::algebra::{Ideal, MonomialOrder, Polynomial, Ring};
use crate::lang::error::{Run, RunError};
use crate::lang::value::{adopt, scalars, shared_ring};
use crate::query::Chain;

fn generated(mut generators: Vec<Polynomial>) -> Run<Ideal> {
    let ring =
        Some(shared_ring(&mut generators)?).filter(|ring| ring != scalars()).ok_or(RunError::NoRing)?;
    Ok(Ideal::of(&ring, generators))
}

builtins! {
    /// The ideal with these generators, in their ring or in the one given. `I + J` and `I * J` are the sum
    /// and product of ideals; `f in I` and `I == J` are decided by Gröbner bases.
    /// > ring R = QQ[x, y]
    /// > ideal(x*y, y^2) + ideal(R, [x - 1])
    /// ideal(x*y, y^2, x - 1)
    fn ideal(_, R: Ring, generators: Vec<Polynomial>) -> Ideal {
        Ideal::of(&R, generators.into_iter().map(|f| adopt(f, &R)).collect::<Result<_, _>>()?)
    }
    fn ideal(_, generators: Vec<Polynomial>) -> Ideal { generated(generators)? }
    fn ideal(_, generators: Rest<Polynomial>) -> Ideal { generated(generators.0)? }

    /// The generators, as they were given.
    /// > generators(edge_ideal(path(3)))
    /// [x[0]*x[1], x[1]*x[2]]
    fn generators(_, I: Ideal) -> Vec<Polynomial> { I.generators().to_vec() }

    /// The reduced Gröbner basis, monic and largest first. The order is "grevlex" unless it is "lex".
    /// > ring R = QQ[x, y]
    /// > groebner(ideal(x^2 + y^2 - 1, x - y), order="lex")
    /// [x - y, y^2 - 1/2]
    fn groebner(cx, I: Ideal, order: Option<String>) -> Vec<Polynomial> {
        let order = match order.as_deref() {
            None | Some("grevlex") => MonomialOrder::Grevlex,
            Some("lex") => MonomialOrder::Lex,
            Some(other) => return Err(RunError::Expected(r#"the order "grevlex" or "lex""#, format!("{other:?}"))),
        };
        I.groebner(order, cx.budget())?
    }

    /// The polynomials that some power of f multiplies into I. For a chain, the radical ideal of its closure.
    /// > ring R = QQ[x, y, z]
    /// > saturate(ideal(x*y, x^2*z), x)
    /// ideal(y, z)
    fn saturate(cx, I: Ideal, f: Polynomial) -> Ideal { I.saturate(&adopt(f, I.ring())?, cx.budget())? }
    fn saturate(cx, chain: Chain) -> Ideal { chain.saturate(cx.budget())? }

    /// The ideal of the solutions with every coordinate in GF(p): I, and x^p - x for each variable.
    /// > ring R = GF(7)[x, y]
    /// > count(field_points(ideal(x^2 + y^2 - 1)))
    /// 8
    fn field_points(_, I: Ideal) -> Ideal { I.field_points()? }
}
