//! A predicate as the text of the language.

use super::{Atom, Predicate, Relation};
use crate::algebra::{Polynomial, Term};
use std::fmt;

/// A condition as people write it, with few minus signs.
pub(crate) struct Comparison {
    pub left: Polynomial,
    pub relation: Relation,
    pub right: Polynomial,
}

impl Atom {
    pub fn comparison(&self) -> Comparison {
        let Atom { mut polynomial, mut relation } = self.normalized();
        let ring = polynomial.ring().clone();
        let is_variable_term = |term: &Term| term.monomial.degree() > 0;
        if let [only] = &Vec::from_iter(polynomial.terms().iter().filter(|term| is_variable_term(term)))[..]
            && only.monomial.degree() == 1
        {
            polynomial = polynomial.scale(&only.coefficient.inv().expect("a coefficient is not zero"));
        }
        let has_two_sides =
            polynomial.terms().iter().any(|term| is_variable_term(term) && term.coefficient.is_negative());
        let stays =
            |term: &Term| !term.coefficient.is_negative() && (has_two_sides || is_variable_term(term));
        let (left, right): (Vec<Term>, Vec<Term>) = polynomial.terms().iter().cloned().partition(stays);
        let mut sides = [Polynomial::from_terms(&ring, left), Polynomial::from_terms(&ring, right).neg()];
        // The side with the highest power comes first, as in `b^2 >= 4*a*c`.
        let height = |side: &Polynomial| {
            side.terms().iter().flat_map(|term| term.monomial.in_variables()).map(|power| power.1).max()
        };
        if height(&sides[1]) > height(&sides[0]) {
            sides.reverse();
            relation = relation.mirrored();
        }
        let [left, right] = sides;
        Comparison { left, relation, right }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.left, self.relation, self.right)
    }
}

/// Two bounds on one polynomial as a chain, such as `0 <= x < 1`.
fn chained(first: &Predicate, second: &Predicate) -> Option<String> {
    let mut bounds = [first.as_atom()?.comparison(), second.as_atom()?.comparison()];
    bounds.sort_by_key(|bound| std::cmp::Reverse(bound.relation));
    let [lower, upper] = bounds;
    let are_opposite = lower.relation.meet(Relation::UNEQUAL) == Relation::GREATER
        && upper.relation.meet(Relation::UNEQUAL) == Relation::LESS;
    (are_opposite && lower.left == upper.left)
        .then(|| format!("{} {} {upper}", lower.right, lower.relation.mirrored()))
}

impl Predicate {
    /// The texts of its conjuncts.
    fn conjunct_texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        let mut rest = self.conjuncts();
        while let [first, later @ ..] = rest {
            let chain = later.first().and_then(|second| chained(first, second));
            rest = &later[usize::from(chain.is_some())..];
            texts.push(chain.unwrap_or_else(|| match first {
                Predicate::Atom(atom) => atom.comparison().to_string(),
                alternatives => format!("({alternatives})"),
            }));
        }
        texts
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(truth) = self.as_constant() {
            return truth.fmt(f);
        }
        let alternatives = self.alternatives();
        for (at, alternative) in alternatives.iter().enumerate() {
            f.write_str(if at == 0 { "" } else { " or " })?;
            let texts = alternative.conjunct_texts();
            let [open, close] = if texts.len() > 1 && alternatives.len() > 1 { ["(", ")"] } else { ["", ""] };
            write!(f, "{open}{}{close}", texts.join(" and "))?;
        }
        Ok(())
    }
}
