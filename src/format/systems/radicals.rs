//! The number field that the square roots in a text need.

use crate::algebra::{
    AlgebraError, Field, Ideal, Integer, Monomial, MonomialOrder, Polynomial, Rational, Ring, Term,
};
use crate::control::Budget;
use crate::syntax::data::Radical;

/// With so many independent square roots, the field has degree 16.
pub(super) const MAX_RADICALS: usize = 4;

/// The field of the roots of some positive integers, of which no product is a square, and the root of each product in it.
///
/// Its generator is the sum of the roots, which is the greatest of its conjugates. It gets a name that the text lacks.
pub(super) fn field_of(
    squares: &[Integer],
    text: &str,
    budget: &Budget,
) -> Result<(Field, Vec<Radical>), AlgebraError> {
    let mut name =
        format!("sqrt{}", Vec::from_iter(squares.iter().map(Integer::to_string)).join("_plus_sqrt"));
    while text.contains(&name) {
        name.push('_');
    }
    let last = squares.len() as u32;
    let ring = Ring::new(Field::QQ, (0..last).map(|at| format!("root {at}")).chain([name]))?;
    let mut sum = Polynomial::variable(&ring, last).neg();
    let mut equations = Vec::new();
    for (square, at) in squares.iter().zip(0..) {
        let root = Polynomial::variable(&ring, at);
        equations.push(root.mul(&root, budget)?.sub(&Polynomial::constant(&ring, &square.clone().into())?));
        sum = sum.add(&root);
    }
    equations.push(sum);
    // The basis gives each root in the generator, and then the generator's minimal polynomial.
    let basis = Ideal::of(&ring, equations).groebner(MonomialOrder::Lex, budget)?;
    let modulus = basis[last as usize].moved_to(&ring.subring(&[last]))?;
    let field = Field::adjoining(&modulus, budget)?;
    let constants = Ring::new(field, [""; 0])?;
    let mut products = vec![(Rational::ONE, Polynomial::one(&constants))];
    for (square, equation) in squares.iter().zip(&basis) {
        let in_generator = |term: &Term| Term {
            monomial: Monomial::distinct([(crate::algebra::GENERATOR, term.monomial.exponent(last))]),
            coefficient: -&term.coefficient,
        };
        let root =
            Polynomial::from_terms(&constants, equation.terms()[1..].iter().map(in_generator).collect());
        for (earlier, value) in products.clone() {
            products.push((&earlier * &square.clone().into(), value.mul(&root, budget)?));
        }
    }
    Ok((
        field,
        products.into_iter().map(|(square, root)| Radical { square, root: root.terms().to_vec() }).collect(),
    ))
}
