//! Ideals as input for Macaulay2, Singular and msolve.

use super::ExportProblem;
use super::names::{Dialect, Names};
use crate::algebra::{Ideal, Polynomial, Ring};
use crate::control::{Budget, Work};
use crate::format::text::printable;

/// Singular and msolve work modulo primes below this.
const WORD_PRIMES: u64 = 1 << 31;

struct Writer<'a> {
    dialect: Dialect,
    names: Names,
    /// A ring whose variables print as the other program spells them.
    spelled: Ring,
    ring_name: String,
    budget: &'a Budget,
}

impl<'a> Writer<'a> {
    fn new(ring: &Ring, dialect: Dialect, budget: &'a Budget) -> Result<Writer<'a>, ExportProblem> {
        if dialect != Dialect::Macaulay2 && ring.field().characteristic() >= WORD_PRIMES {
            return Err(ExportProblem::LargeField(dialect, ring.field()));
        } else if dialect != Dialect::Macaulay2 && ring.variable_count() == 0 {
            return Err(ExportProblem::NoVariables(dialect));
        }
        let mut names = Names::new(ring, dialect);
        let spelled = Ring::new(ring.field(), &names.spellings).expect("the new names are distinct");
        Ok(Writer { dialect, ring_name: names.fresh("R"), names, spelled, budget })
    }

    /// Everything before the first ideal.
    fn preamble(&self) -> String {
        let (ring, p) = (&self.ring_name, self.spelled.field().characteristic());
        let variables = self.names.spellings.join(if self.dialect == Dialect::Msolve { "," } else { ", " });
        let notes = |comment: &str| -> String {
            let note = |(new, old): &(String, String)| {
                format!("{comment} {new} stands for \"{}\"\n", printable(old))
            };
            self.names.renamed.iter().map(note).collect()
        };
        match self.dialect {
            Dialect::Macaulay2 if p == 0 => format!("{}{ring} = QQ[{variables}];\n", notes("--")),
            Dialect::Macaulay2 => format!("{}{ring} = ZZ/{p}[{variables}];\n", notes("--")),
            Dialect::Singular => format!("{}ring {ring} = {p}, ({variables}), dp;\n", notes("//")),
            Dialect::Msolve => format!("{variables}\n{p}\n"),
        }
    }

    fn polynomial(&self, polynomial: &Polynomial) -> String {
        let text = Polynomial::from_terms(&self.spelled, polynomial.terms().to_vec()).to_string();
        match self.dialect {
            // A bare number would make an ideal of the integers.
            Dialect::Macaulay2 if polynomial.as_constant().is_some() => format!("{text}_{}", self.ring_name),
            Dialect::Msolve => text.replace(' ', ""),
            _ => text,
        }
    }

    /// The non-zero generators, or else 0, each on a line after `indent`.
    fn generators(&self, ideal: &Ideal, indent: &str) -> Work<String> {
        let line =
            |generator| self.budget.check().map(|()| format!("{indent}{}", self.polynomial(generator)));
        let zero = Polynomial::zero(ideal.ring());
        let mut generators: Vec<&Polynomial> = ideal.generators().iter().filter(|f| !f.is_zero()).collect();
        if generators.is_empty() {
            generators.push(&zero);
        }
        Ok(generators.into_iter().map(line).collect::<Work<Vec<_>>>()?.join(",\n"))
    }
}

pub(super) fn one(ideal: &Ideal, dialect: Dialect, budget: &Budget) -> Result<String, ExportProblem> {
    let mut writer = Writer::new(ideal.ring(), dialect, budget)?;
    let name = writer.names.fresh("I");
    let body = match dialect {
        Dialect::Macaulay2 => format!("{name} = ideal(\n{}\n);\n", writer.generators(ideal, "  ")?),
        Dialect::Singular => format!("ideal {name} =\n{};\n", writer.generators(ideal, "  ")?),
        Dialect::Msolve => {
            // The format has no comments.
            if let Some((new, old)) = writer.names.renamed.first() {
                budget.warn(format!(
                    "msolve cannot spell some variables, so they are renamed in order: {old} is {new}"
                ));
            }
            writer.generators(ideal, "")? + "\n"
        }
    };
    Ok(writer.preamble() + &body)
}

pub(super) fn list(ideals: &[Ideal], dialect: Dialect, budget: &Budget) -> Result<String, ExportProblem> {
    let ring = match (ideals, dialect) {
        ([ideal], Dialect::Msolve) => return one(ideal, dialect, budget),
        (_, Dialect::Msolve) => return Err(ExportProblem::SeveralSystems),
        ([], Dialect::Macaulay2) => return Ok("L = {};\n".into()),
        ([], Dialect::Singular) => return Ok("list L;\n".into()),
        ([first, ..], _) => first.ring(),
    };
    if ideals.iter().any(|ideal| ideal.ring() != ring) {
        return Err(ExportProblem::MixedRings);
    }
    let mut writer = Writer::new(ring, dialect, budget)?;
    let name = writer.names.fresh("L");
    let item = |ideal| Ok(format!("  ideal(\n{}\n  )", writer.generators(ideal, "    ")?));
    let items = ideals.iter().map(item).collect::<Work<Vec<_>>>()?.join(",\n");
    let body = match dialect {
        Dialect::Macaulay2 => format!("{name} = {{\n{items}\n}};\n"),
        _ => format!("list {name} =\n{items};\n"),
    };
    Ok(writer.preamble() + &body)
}
