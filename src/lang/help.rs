//! What a session can tell of its names: help, signatures, completions and the reference.

use super::check::nearest;
use super::signature::Signature;
use super::types::Type;
use super::{Session, builtins};
use std::collections::BTreeSet;
use std::sync::Arc;

impl Signature {
    /// The help's prose, and its examples.
    pub(super) fn help_parts(&self) -> (String, Vec<&str>) {
        let lines = self.help.lines().map(str::trim);
        let prose: Vec<&str> = lines.clone().take_while(|line| !line.starts_with("> ")).collect();
        (prose.join("\n"), lines.skip(prose.len()).collect())
    }
}

impl Session {
    /// The forms of a function, if there is one with this name.
    pub fn signatures(&self, name: &str) -> Vec<Arc<Signature>> {
        self.environment.callees(name).iter().map(|callee| callee.signature().clone()).collect()
    }

    pub fn function_names(&self) -> BTreeSet<&str> {
        self.environment.function_names().collect()
    }

    pub fn variable_names(&self) -> BTreeSet<&str> {
        self.environment.variable_names().collect()
    }

    /// The user's own variables with their types, and then functions.
    pub fn definitions(&self) -> (Vec<(&str, &Type)>, Vec<String>) {
        let own = || self.environment.scopes.iter().skip(1);
        let variables =
            own().flat_map(|scope| &scope.variables).map(|(name, variable)| (name.as_str(), &variable.ty));
        (
            variables.collect(),
            own()
                .flat_map(|scope| scope.functions.values())
                .map(|callee| format!("fn {}", callee.signature()))
                .collect(),
        )
    }

    /// The names of the built-ins and the standard library, by area.
    pub(super) fn areas(&self) -> Vec<(&'static str, Vec<&str>)> {
        let library = self.environment.scopes[0].functions.keys().map(String::as_str).collect();
        let names = |all: &'static [builtins::Builtin]| {
            let mut names: Vec<&str> = all.iter().map(|builtin| builtin.signature.name.as_str()).collect();
            names.dedup();
            names
        };
        builtins::areas()
            .iter()
            .map(|(area, all)| (*area, names(all)))
            .chain([("Standard library", library)])
            .collect()
    }

    /// Every function's name, by area, in lines of at most `columns` characters.
    pub fn overview(&self, columns: usize) -> String {
        let mut lines: Vec<String> = Vec::new();
        for (area, names) in self.areas() {
            lines.extend([area.to_owned(), " ".into()]);
            for name in names {
                match lines.last_mut() {
                    Some(line) if line.len() + name.len() < columns => *line += &format!(" {name}"),
                    _ => lines.push(format!("  {name}")),
                }
            }
        }
        lines.join("\n")
    }

    /// The signatures, help and examples of a name, or word that there is no such name.
    pub fn help(&self, name: &str) -> String {
        let signatures = self.signatures(name);
        let mut lines: Vec<String> = self
            .environment
            .variable(name)
            .map(|variable| format!("{name}: {}", variable.ty))
            .into_iter()
            .collect();
        lines.extend(signatures.iter().map(|signature| signature.to_string()));
        for (prose, examples) in signatures
            .iter()
            .filter(|signature| !signature.help.is_empty())
            .map(|signature| signature.help_parts())
        {
            lines.extend(prose.lines().chain(examples).map(|line| format!("  {line}")));
        }
        if lines.is_empty() {
            let near = nearest(name, self.environment.function_names())
                .map(|near| format!("; did you mean `{near}`?"));
            lines.push(format!("there is nothing named `{name}`{}", near.unwrap_or_default()));
        }
        lines.join("\n")
    }
}
