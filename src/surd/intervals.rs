//! A region as it is printed. One that is known as intervals of a variable prints as those, with exact ends.

use super::{Expression, Forms, Notation};
use crate::algebra::{Field, NumberError, Polynomial, Ring};
use crate::control::Budget;
use crate::region::{Predicate, Region, Relation, Stretch};
use itertools::Itertools;
use std::sync::Arc;

/// How a variable compares with each finite end of an interval, the lower first.
type Bounds = Vec<(Relation, Expression)>;

#[derive(Debug)]
pub(crate) struct Intervals {
    pub variable: u32,
    pub bounds: Vec<Bounds>,
}

#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub region: Region,
    pub intervals: Option<Arc<Intervals>>,
}

impl From<Region> for Shown {
    fn from(region: Region) -> Shown {
        Shown { region, intervals: None }
    }
}

fn operator(relation: Relation, notation: Notation) -> String {
    match (notation, relation) {
        (Notation::Latex(_), Relation::AT_MOST) => "\\leq".into(),
        (Notation::Latex(_), Relation::AT_LEAST) => "\\geq".into(),
        (Notation::Latex(_), Relation::UNEQUAL) => "\\neq".into(),
        (Notation::Latex(_), Relation::EQUAL) => "=".into(),
        _ => relation.to_string(),
    }
}

fn joined(parts: impl Iterator<Item = String>, word: &str, notation: Notation) -> String {
    let joint =
        if let Notation::Latex(_) = notation { format!(" \\text{{ {word} }} ") } else { format!(" {word} ") };
    Vec::from_iter(parts).join(&joint)
}

fn typeset(predicate: &Predicate, notation: Notation) -> String {
    let part = |part: &Predicate| {
        if part.as_atom().is_some() {
            typeset(part, notation)
        } else {
            format!("({})", typeset(part, notation))
        }
    };
    match predicate {
        Predicate::Atom(atom) => {
            let sides = atom.comparison();
            format!(
                "{} {} {}",
                notation.polynomial(&sides.left),
                operator(sides.relation, notation),
                notation.polynomial(&sides.right)
            )
        }
        _ if predicate.as_constant().is_some() => format!("\\text{{{predicate}}}"),
        Predicate::All(parts) => joined(parts.iter().map(part), "and", notation),
        Predicate::Any(parts) => joined(parts.iter().map(part), "or", notation),
    }
}

/// The same formula with a generator such as `sqrt2_plus_sqrt3`, which a reader of text has named so, written as the sum that it
/// is. Its name would be read back as a variable.
fn with_square_roots(formula: String, field: Field) -> String {
    let Some(name) = field.extension().map(|extension| &extension.name[..]) else { return formula };
    let is_number = |digits: &&str| digits.bytes().all(|byte| byte.is_ascii_digit());
    let squares =
        name.trim_end_matches('_').split("_plus_").map(|part| part.strip_prefix("sqrt").filter(is_number));
    let sum = match squares.collect::<Option<Vec<&str>>>().as_deref() {
        Some([only]) if field.to_string().contains(&format!("\"{name}^2 - {only}\"")) => {
            format!("sqrt({only})")
        }
        Some(several @ [_, _, ..]) => format!("(sqrt({}))", several.join(") + sqrt(")),
        _ => return formula,
    };
    let tokens = formula.chars().chunk_by(|&c| c.is_alphanumeric() || c == '_');
    tokens
        .into_iter()
        .map(|(_, token)| String::from_iter(token))
        .map(|token| if token == name { sum.clone() } else { token })
        .collect()
}

impl Shown {
    /// The region where a variable of a ring lies in one of some intervals.
    pub fn of_intervals(
        ring: &Ring,
        variable: u32,
        stretches: &[Stretch],
        budget: &Budget,
    ) -> Result<Shown, NumberError> {
        let predicate = Stretch::predicate(stretches, &Polynomial::variable(ring, variable), budget)?;
        let mut forms = Forms::default();
        let mut bounds = Vec::new();
        for stretch in stretches {
            let exact = |(relation, value): (Relation, &crate::algebra::Algebraic)| {
                Ok((relation, forms.of(&value.number(budget)?, ring, variable, budget)?))
            };
            bounds.push(stretch.bounds().into_iter().map(exact).collect::<Result<Bounds, NumberError>>()?);
        }
        // The line without one point reads better so.
        if let [first, second] = &bounds[..]
            && let ([(Relation::LESS, end)], [(Relation::GREATER, start)]) = (&first[..], &second[..])
            && end == start
        {
            bounds = vec![vec![(Relation::UNEQUAL, end.clone())]];
        }
        let intervals = predicate.as_constant().is_none().then(|| Arc::new(Intervals { variable, bounds }));
        Ok(Shown { region: Region { ring: ring.clone(), predicate }, intervals })
    }

    /// The same in another ring, where variable `v` is `image(v)`.
    pub fn renamed_by(&self, ring: &Ring, image: &dyn Fn(u32) -> u32) -> Shown {
        let ends = |bounds: &Bounds| {
            bounds.iter().map(|(relation, end)| (*relation, end.renamed(ring, image))).collect()
        };
        let intervals = self.intervals.as_deref().map(|Intervals { variable, bounds }| {
            Arc::new(Intervals { variable: image(*variable), bounds: bounds.iter().map(ends).collect() })
        });
        Shown { region: self.region.renamed(ring, image), intervals }
    }

    /// The same in a ring with as many variables, matched by their positions.
    pub fn renamed(&self, ring: &Ring) -> Shown {
        self.renamed_by(ring, &|variable| variable)
    }

    pub fn text(&self, notation: Notation) -> String {
        let ring = &self.region.ring;
        let Some(Intervals { variable, bounds }) = self.intervals.as_deref() else {
            return if let Notation::Plain = notation {
                with_square_roots(self.region.predicate.to_string(), ring.field())
            } else {
                typeset(&self.region.predicate, notation)
            };
        };
        let interval = |bounds: &Bounds| {
            let mut text = Expression::Variable(*variable).text(ring, notation);
            for (at, (relation, end)) in bounds.iter().enumerate() {
                let end = end.text(ring, notation);
                text = match at + 1 < bounds.len() {
                    true => format!("{end} {} {text}", operator(relation.mirrored(), notation)),
                    false => format!("{text} {} {end}", operator(*relation, notation)),
                };
            }
            text
        };
        joined(bounds.iter().map(interval), "or", notation)
    }
}
