//! A region over QQ as a script that asks whether it has a point.

use crate::algebra::{Polynomial, Rational, Term};
use crate::control::{Budget, Stop, Work};
use crate::region::{Predicate, Region, Relation};
use crate::syntax::data::has;

/// QF_NRA has no powers, so each factor is written out.
const MAX_EXPONENT: u32 = 1 << 16;
/// Names that the standard or the logic has a meaning for. Bars do not take that away.
const RESERVED: &str = "and or not xor ite let true false distinct forall exists match as par abs div mod assert exit reset push pop \
    echo Real Bool Int to_real to_int is_int _ NUMERAL DECIMAL STRING BINARY HEXADECIMAL";

fn applied(operator: &str, mut arguments: Vec<String>) -> String {
    if arguments.len() == 1 { arguments.remove(0) } else { format!("({operator} {})", arguments.join(" ")) }
}

fn number(value: &Rational) -> String {
    match value {
        _ if value.is_negative() => format!("(- {})", number(&-value)),
        Rational::Whole(whole) => whole.to_string(),
        _ => format!("(/ {} {})", value.numerator(), value.denominator()),
    }
}

struct Writer<'a> {
    names: Vec<String>,
    budget: &'a Budget,
}

impl Writer<'_> {
    fn term(&self, term: &Term) -> Work<String> {
        self.budget.check()?;
        let mut factors = Vec::from_iter(
            (!term.coefficient.is_one() || term.monomial.is_one()).then(|| number(&term.coefficient)),
        );
        for &(variable, exponent) in term.monomial.powers() {
            if exponent > MAX_EXPONENT {
                return Err(Stop::Limit { what: "an exponent in SMT-LIB", limit: MAX_EXPONENT.into() });
            }
            factors.extend(std::iter::repeat_n(self.names[variable as usize].clone(), exponent as usize));
        }
        Ok(applied("*", factors))
    }

    fn sum(&self, polynomial: &Polynomial) -> Work<String> {
        Ok(applied("+", polynomial.terms().iter().map(|term| self.term(term)).collect::<Work<_>>()?))
    }

    fn formula(&self, predicate: &Predicate) -> Work<String> {
        let parts =
            |parts: &[Predicate]| parts.iter().map(|part| self.formula(part)).collect::<Work<Vec<_>>>();
        Ok(match predicate {
            Predicate::Atom(atom) => {
                let operator = match atom.relation {
                    Relation::EQUAL => "=".into(),
                    Relation::UNEQUAL => "distinct".into(),
                    order => order.to_string(),
                };
                format!("({operator} {} 0)", self.sum(&atom.polynomial)?)
            }
            _ if predicate.as_constant().is_some() => predicate.to_string(),
            Predicate::All(conjuncts) => applied("and", parts(conjuncts)?),
            Predicate::Any(alternatives) => applied("or", parts(alternatives)?),
        })
    }
}

pub(in crate::format) fn write(region: &Region, budget: &Budget) -> Work<String> {
    let name = |variable: u32| {
        let name = region.ring.name(variable).to_string().replace(['|', '\\'], "?");
        match name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !name.starts_with(|c: char| c.is_ascii_digit())
        {
            _ if has(RESERVED, &name) => format!("{name}!"),
            true => name,
            false => format!("|{name}|"),
        }
    };
    let writer = Writer { names: (0..region.variable_count() as u32).map(name).collect(), budget };
    let mut script = String::from("(set-logic QF_NRA)\n");
    script.extend(writer.names.iter().map(|name| format!("(declare-fun {name} () Real)\n")));
    for conjunct in region.predicate.conjuncts() {
        script += &format!("(assert {})\n", writer.formula(conjunct)?);
    }
    Ok(script + "(check-sat)\n")
}
