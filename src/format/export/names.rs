//! Names of variables that another program is sure to accept.
//!
//! Macaulay2 and Singular reserve thousands of words, and more with each version and library. So a name is
//! kept only if its form rules out a clash: one letter or a Greek letter's name, with any digits after it.
//! Any other becomes `v` and the name with a capital, a form that neither reserves.

use crate::algebra::{Ring, VarName};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

/// Those that neither program reserves.
const GREEK: [&str; 18] = [
    "alpha", "beta", "gamma", "epsilon", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "rho",
    "sigma", "tau", "phi", "psi", "omega",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Macaulay2,
    Singular,
    Msolve,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Dialect::Macaulay2 => "Macaulay2",
            Dialect::Singular => "Singular",
            Dialect::Msolve => "msolve",
        })
    }
}

pub(super) struct Names {
    /// The spelling of each variable.
    pub spellings: Vec<String>,
    /// Each new stem, with the one that it replaces.
    pub renamed: Vec<(String, String)>,
    taken: FxHashSet<String>,
}

impl Dialect {
    fn allows(self, c: char) -> bool {
        c.is_ascii_alphanumeric() || c == '_' && self != Dialect::Macaulay2
    }

    fn accepts(self, stem: &str) -> bool {
        let letters = stem.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        // Macaulay2 calls its results o1, o2, ...
        let is_unreserved = letters.len() == 1 && (letters != "o" || stem == "o") || GREEK.contains(&letters);
        stem.starts_with(|c: char| c.is_ascii_alphabetic())
            && stem.chars().all(|c| self.allows(c))
            && (is_unreserved || self == Dialect::Msolve)
    }

    /// The stem and indices of a variable, as this program divides it.
    fn split(self, variable: VarName) -> (String, Vec<i64>) {
        let VarName { name, indices } = variable;
        let subscript = name.rsplit_once('_').and_then(|(stem, index)| {
            Some((stem, index.parse::<u32>().ok().filter(|i| i.to_string() == index)?))
        });
        match (self, subscript) {
            (Dialect::Macaulay2, Some((stem, index))) if indices.is_empty() => {
                (stem.into(), vec![index.into()])
            }
            (Dialect::Msolve, _) => {
                let suffix: String =
                    indices.iter().map(|index| format!("_{index}").replace('-', "m")).collect();
                (format!("{name}{suffix}"), Vec::new())
            }
            _ => (name.to_string(), indices.to_vec()),
        }
    }

    fn spell(self, stem: &str, indices: &[i64]) -> String {
        let texts: Vec<String> = indices.iter().map(i64::to_string).collect();
        match (self, indices) {
            (_, []) => stem.to_owned(),
            (Dialect::Macaulay2, [index @ (0..)]) => format!("{stem}_{index}"),
            (Dialect::Macaulay2, _) => format!("{stem}_({})", texts.join(",")),
            _ => format!("{stem}({})", texts.join(")(")),
        }
    }
}

impl Names {
    pub fn new(ring: &Ring, dialect: Dialect) -> Names {
        let variables = (0..ring.variable_count() as u32).map(|v| ring.name(v));
        let stems = variables.clone().map(|variable| dialect.split(variable).0);
        let taken = stems.filter(|stem| dialect.accepts(stem)).collect();
        let mut names = Names { spellings: Vec::new(), renamed: Vec::new(), taken };
        // Variables may share a stem only if they have as many indices, and had one stem before.
        let mut families: FxHashMap<(String, usize, usize), String> = FxHashMap::default();
        let mut kept = FxHashSet::default();
        for variable in variables {
            let arity = variable.indices.len();
            let (stem, indices) = dialect.split(variable);
            let new = families.entry((stem.clone(), arity, indices.len())).or_insert_with(|| {
                if dialect.accepts(&stem) && kept.insert(stem.clone()) {
                    return stem;
                }
                let mut letters = stem.chars().filter(|&c| dialect.allows(c));
                let first = letters.next().unwrap_or('X').to_ascii_uppercase();
                let new = names.fresh(&format!("v{first}{}", letters.collect::<String>()));
                names.renamed.push((new.clone(), stem));
                new
            });
            names.spellings.push(dialect.spell(new, &indices));
        }
        names
    }

    /// A name like `wanted` that nothing else has.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = self.renamed.len();
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }
}
