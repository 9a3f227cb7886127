//! Fields, rings and polynomials.

use super::convert::{Exact, ListOf};
use crate::algebra::{Field, Integer, Polynomial, Ring};
use crate::api::{Number, Region, Set, System};
use crate::control::Budget;
use crate::format::FormatError;
use crate::lang::error::{Run, RunError};
use crate::lang::value::check_length;
use crate::query::Chain;
use crate::syntax::data::parse_polynomial;
use num_bigint::BigUint;

fn variables(ring: &Ring, budget: &Budget) -> Run<Vec<Polynomial>> {
    check_length(ring.variable_count() as u64, budget)?;
    Ok(ring.variables().collect())
}

fn matrix(rows: Vec<Vec<Exact>>) -> Run<Vec<Vec<Polynomial>>> {
    rows.into_iter().map(|row| row.into_iter().map(|entry| entry.0.into_polynomial()).collect()).collect()
}

builtins! {
    /// The field with p elements, for a prime below 2^1024 or a power of one below 2^63. Unless p is a prime, the field
    /// has a generator `alpha`, which for p up to 2^24 is a root of the Conway polynomial. The rational numbers are `QQ`.
    /// > ring R = GF(7)[x]
    /// > (x + 1)^7 + 1/2
    /// x^7 - 2
    fn GF(_, p: Integer) -> Field {
        if p.is_negative() {
            return Err(RunError::Expected("a prime or a power of one", p.to_string()));
        }
        Field::of_order(&p)?
    }

    /// QQ or GF(p) with a root of an irreducible polynomial, named as its variable is. In points over a number
    /// field, that is the complex root with the greatest real part, and then the greatest imaginary part.
    /// > ring R = extension(QQ, "i^2 + 1")[x]
    /// > factor(x^2 + 4)
    /// [(x - 2*i, 1), (x + 2*i, 1)]
    fn extension(cx, field: Field, modulus: String) -> Field { field.extended(&modulus, cx.budget())? }

    /// The root that a ring's field was extended by, as a constant of the ring.
    /// > ring R = GF(4)[x]
    /// > (x + field_generator(R))^2
    /// x^2 + alpha + 1
    fn field_generator(_, R: Ring) -> Polynomial { R.field_generator()? }

    /// 0 for QQ and number fields, and p for a field with a power of p elements.
    /// > characteristic(GF(5))
    /// 5
    fn characteristic(_, field: Field) -> BigUint { field.big_characteristic() }

    /// The variables of a ring, or of the ring of an ideal, a network or a region, largest first.
    /// > vars(edge_ideal(path(3)))
    /// [x[0], x[1], x[2]]
    fn vars(cx, R: Ring) -> Vec<Polynomial> { variables(&R, cx.budget())? }
    fn vars(cx, I: System) -> Vec<Polynomial> { variables(I.ring(), cx.budget())? }
    fn vars(cx, N: Set) -> Vec<Polynomial> { variables(N.ring(), cx.budget())? }
    fn vars(cx, S: Region) -> Vec<Polynomial> { variables(S.ring(), cx.budget())? }

    /// The variable with this name, in a ring or in the ring of an ideal or a network.
    /// > variable(edge_ideal(path(3)), "x[1]")^2
    /// x[1]^2
    fn variable(_, R: Ring, name: String) -> Polynomial { R.variable(&name)? }
    fn variable(_, I: System, name: String) -> Polynomial { I.ring().variable(&name)? }
    fn variable(_, N: Set, name: String) -> Polynomial { N.ring().variable(&name)? }

    /// The ring that an ideal, a network, a region or a polynomial belongs to.
    /// > ring_of(adjacent_minors(2, 3))
    /// QQ[x[0..6]]
    fn ring_of(_, I: System) -> Ring { I.ring().clone() }
    fn ring_of(_, N: Set) -> Ring { N.ring().clone() }
    fn ring_of(_, S: Region) -> Ring { S.ring().clone() }
    fn ring_of(_, f: Polynomial) -> Ring { f.ring().clone() }

    /// The ground field of a ring.
    /// > field_of(ring_of(edge_ideal(path(3))))
    /// QQ
    fn field_of(_, R: Ring) -> Field { R.field() }

    /// The polynomial of a ring that a text spells. This reaches the variables of a ring read from a file.
    /// > poly(ring_of(birth_death(1, 1)), "U[0,0]*R[0,1] - 1/2")
    /// U[0,0]*R[0,1] - 1/2
    fn poly(cx, R: Ring, text: String) -> Polynomial {
        parse_polynomial(&R, &text, cx.budget()).map_err(|error| FormatError::in_text(error, &text))?
    }

    /// The total degree, or the degree in one variable; -1 for zero. For a chain, the number of its points
    /// over each value of its free variables. For an ideal, the degree of its top-dimensional part, with multiplicity.
    /// > ring R = QQ[x, y]
    /// > (degree(x^2*y + y), degree(x^2*y + y, y))
    /// (3, 1)
    fn degree(_, f: Polynomial) -> i64 { f.total_degree().map_or(-1, |degree| degree as i64) }
    fn degree(_, f: Polynomial, x: Polynomial) -> i64 { f.degree_of(&x)?.map_or(-1, i64::from) }
    fn degree(_, chain: Chain) -> BigUint { chain.degree() }
    fn degree(cx, I: System) -> BigUint { I.degree(cx.budget())? }

    /// The largest variable that occurs.
    /// > ring R = QQ[x, y, z]
    /// > main_var(z^3 + y)
    /// y
    fn main_var(_, f: Polynomial) -> Polynomial {
        f.leading_variable().ok_or_else(|| RunError::Expected("a polynomial with a variable", f.to_string()))?
    }

    /// The coefficient of the highest power of the main variable.
    /// > ring R = QQ[x, y]
    /// > initial(x^2*y + x^2 + x)
    /// y + 1
    fn initial(_, f: Polynomial) -> Polynomial { f.initial() }

    /// The terms, largest first.
    /// > ring R = QQ[x, y]
    /// > terms((x - y)^2)
    /// [x^2, -2*x*y, y^2]
    fn terms(_, f: Polynomial) -> Vec<Polynomial> {
        f.by_monomials().map(|alike| Polynomial::from_terms(f.ring(), alike.to_vec())).collect()
    }

    /// The partial derivative.
    /// > ring R = QQ[x, y]
    /// > diff(x^3*y, x)
    /// 3*x^2*y
    fn diff(_, f: Polynomial, x: Polynomial) -> Polynomial { f.diff(&x)? }

    /// f with g in place of the variable x. With a list of such pairs, all are put in at once, into a polynomial or
    /// into each generator of an ideal. The ring stays the same; to fix a parameter, use `restrict(I, zero=[k - 1])`.
    /// > ring R = QQ[x, y]
    /// > subs(x^2 + y, x, y - 1)
    /// y^2 - y + 1
    fn subs(cx, f: Polynomial, x: Polynomial, g: Polynomial) -> Polynomial { f.subs(&[(x, g)], cx.budget())? }
    fn subs(cx, f: Polynomial, values: Vec<(Polynomial, Polynomial)>) -> Polynomial { f.subs(&values, cx.budget())? }
    fn subs(cx, I: System, values: Vec<(Polynomial, Polynomial)>) -> System { I.subs(&values, cx.budget())? }

    /// The coefficient of each power of the variable x, constant term first. The zero polynomial has none.
    /// > ring R = QQ[x, y]
    /// > coefficients(y*x^2 + 3, x)
    /// [3, 0, y]
    fn coefficients(cx, f: Polynomial, x: Polynomial) -> Vec<Polynomial> { f.coefficients(&x, cx.budget())? }

    /// The exact quotient. It is an error if g is not a factor of f.
    /// > ring R = QQ[x, y]
    /// > divide(x^2 - y^2, x - y)
    /// x + y
    fn divide(cx, f: Polynomial, g: Polynomial) -> Polynomial { f.divide(&g, cx.budget())? }

    /// The value at a point, which has a coordinate for each variable of the ring.
    /// > ring R = QQ[x, y]
    /// > evaluate(x^2 + y, [1/2, 3])
    /// 13/4
    fn evaluate(cx, f: Polynomial, point: ListOf<Number>) -> Number {
        let coordinate = |variable: u32| point.0.get(variable.into()).to_number().expect("the checker allows only numbers");
        f.value_where(point.0.len() as usize, coordinate, cx.budget())?
    }

    /// The pseudo-remainder by g in its main variable, or by each equation of a chain in turn. It is 0 for
    /// a chain exactly when f vanishes on it; in characteristic p, that needs separable equations.
    /// > ring R = QQ[x, y]
    /// > prem(x^2 + 1, x*y - 1)
    /// y^2 + 1
    fn prem(cx, f: Polynomial, g: Polynomial) -> Polynomial { f.pseudo_remainder(&g, cx.budget())? }
    fn prem(cx, f: Polynomial, chain: Chain) -> Polynomial { chain.pseudo_remainder(&f, cx.budget())? }

    /// The resultant in one variable: the determinant of the Sylvester matrix.
    /// > ring R = QQ[t, x, y]
    /// > resultant(t^2 - x, t^3 - y, t)
    /// -x^3 + y^2
    fn resultant(cx, f: Polynomial, g: Polynomial, x: Polynomial) -> Polynomial { f.resultant_with(&g, &x, cx.budget())? }

    /// The greatest common divisor. One of polynomials over QQ has coprime whole coefficients, and the first is
    /// positive. Over other fields it is monic.
    /// > ring R = QQ[x, y]
    /// > (gcd(12, 18), gcd(x^2 - y^2, 2*x + 2*y))
    /// (6, x + y)
    fn gcd(_, f: Integer, g: Integer) -> Integer { f.gcd(&g) }
    fn gcd(cx, f: Polynomial, g: Polynomial) -> Polynomial { f.gcd_with(&g, cx.budget())? }

    /// The irreducible factors over the ground field with their multiplicities, by rising degree and scaled
    /// as by `gcd`. A constant other than 1 comes first.
    /// > ring R = QQ[x, y]
    /// > factor(2*x^3 - 2*x*y^2)
    /// [(2, 1), (x, 1), (x - y, 1), (x + y, 1)]
    fn factor(cx, f: Polynomial) -> Vec<(Polynomial, u32)> { f.factors(cx.budget())? }

    /// The determinant of a square matrix, given by rows.
    /// > ring R = QQ[a, b, c, d]
    /// > det([[a, b], [c, d]])
    /// a*d - b*c
    fn det(cx, rows: Vec<Vec<Exact>>) -> Exact { Exact(Polynomial::determinant(&matrix(rows)?, cx.budget())?.into()) }

    /// The permanent of a square matrix, given by rows.
    /// > permanent([[1, 2], [3, 4]])
    /// 10
    fn permanent(cx, rows: Vec<Vec<Exact>>) -> Exact { Exact(Polynomial::permanent(&matrix(rows)?, cx.budget())?.into()) }
}
