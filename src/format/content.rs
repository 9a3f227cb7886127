//! What a file holds, when nobody has said what to expect.

use super::graphs::{self, GraphFile};
use super::systems::{self, Described, Reading, RealProblem};
use super::{FormatError, extension, is_for_graphs, is_saved_network, load, text};
use crate::control::Budget;
use crate::graph::Graph;
use crate::network::Network;
use std::path::Path;

pub(crate) enum Content {
    Network(Network),
    System(Described),
    /// With words that say how it was understood.
    Reals(RealProblem, String),
    Graphs {
        graphs: Vec<Graph>,
        format: &'static str,
    },
}

impl Content {
    fn of_graphs(file: GraphFile, budget: &Budget) -> Content {
        Content::Graphs { format: file.format, graphs: file.accept(budget) }
    }
}

/// Whether a name could be that of a vertex, rather than a piece of a polynomial or of a formula.
fn is_vertex_name(name: &str) -> bool {
    let is_sign = |c| "^*+=([{/·×⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c);
    !name.contains(is_sign)
}

fn has_vertex_names(file: &GraphFile) -> bool {
    let is_named =
        |graph: &Graph| (0..graph.vertex_count() as u32).all(|vertex| is_vertex_name(&graph.label(vertex)));
    file.graphs.iter().all(is_named)
}

/// Whether a text has equations, or differences of what could be monomials. Lines such as `xy = 1` and `xy - 1` would also
/// pass for edges.
fn has_algebra(text: &str) -> bool {
    const SIGNS: [char; 6] = ['-', '−', '–', '~', '<', '>'];
    let lines = || text.lines().filter(|line| !line.trim_start().starts_with(['#', '%']));
    let words = || {
        lines().flat_map(|line| line.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty())
    };
    let spaced_parts = || lines().flat_map(str::split_whitespace);
    let letters = |word: &str| word.chars().filter(|c| c.is_alphabetic()).count();
    let is_arrow = |line: &str| ["->", "<-", "=>", "--"].iter().any(|arrow| line.contains(arrow));
    let has_sign = lines().any(|line| line.contains(SIGNS) && !is_arrow(line));
    // Capitals are more likely the names of genes, such as IL-2.
    let is_monomial =
        |word: &str| letters(word) <= 3 && word.chars().filter(|c| c.is_uppercase()).count() < 2;
    let has_constant_term = || {
        spaced_parts().any(|part| part.strip_prefix(SIGNS) == Some(""))
            && words().any(|word| letters(word) == 0)
    };
    let has_equation = || spaced_parts().any(|part| part == "=");
    words().any(|word| letters(word) > 0)
        && (has_sign && (words().all(is_monomial) || has_constant_term()) || has_equation())
}

/// Whether a text has a sign that may be that of an inequality, and not only arrows or pairs of angle brackets.
fn has_inequality(text: &str) -> bool {
    let compares = |line: &str| {
        let line = line.replace("->", "").replace("<-", "<").replace("=>", "");
        line.contains(['≤', '≥'])
            || line.contains("<=")
            || line.contains(">=")
            || line.contains(" > ")
            || line.contains(" < ")
            || line.matches('<').count() != line.matches('>').count()
    };
    text.lines().filter(|line| !line.trim_start().starts_with(['#', '%'])).any(compares)
}

/// A file is a graph if its extension says so, or if it is no system and shows no sign of being meant as one. A
/// refused system stays refused, with its own error.
pub(crate) fn read_content(path: &Path, budget: &Budget) -> Result<Content, FormatError> {
    if is_saved_network(path) {
        return load(path, budget).map(Content::Network);
    }
    let text = text::read_with_warning(path, budget)?;
    let as_graphs =
        || graphs::parse(&text, &extension(path), budget).map_err(|fault| fault.in_file(path, &text));
    let as_system = || systems::system_in(&text, path, &Reading::default(), budget);
    if is_for_graphs(path) {
        return match as_graphs() {
            Ok(file) if has_vertex_names(&file) => Ok(Content::of_graphs(file, budget)),
            graphs => as_system().map(Content::System).or_else(|_| Ok(Content::of_graphs(graphs?, budget))),
        };
    }
    let as_reals = || {
        systems::problem_in(&text, path, &Reading::default(), budget)
            .map(|(problem, description)| Content::Reals(problem, description))
    };
    if systems::is_about_reals(&text, &extension(path)) {
        return as_reals();
    }
    let system = as_system();
    if matches!(system, Err(FormatError::Invalid { .. })) && text.contains(['<', '>', '≤', '≥']) {
        let reals = as_reals();
        if reals.is_ok() || has_inequality(&text) && has_algebra(&text) {
            return reals;
        }
    }
    let may_be_graph = match &system {
        Ok(system) => system.model.ring().variable_count() == 0,
        Err(FormatError::Stopped(_)) => false,
        Err(_) => !systems::is_marked(&text, &extension(path)) && !has_algebra(&text),
    };
    match may_be_graph.then(as_graphs) {
        Some(Ok(file)) if has_vertex_names(&file) => Ok(Content::of_graphs(file, budget)),
        _ => system.map(Content::System),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::testing::with_file;

    #[test]
    fn a_refused_system_is_not_taken_for_edges() {
        for (name, text) in [
            ("f.txt", "xy - 1\nx - y\n"),
            ("f.txt", "xy = 1\nx = y\n"),
            ("f.txt", "xy > 1\nx > y\n"),
            ("f.txt", "xy-1, x-y\nx-2, y-3\n"),
            ("f.txt", "alpha beta - 1\nalpha - beta\n"),
            ("f.txt", "x² y\nxy z\ny 2\n"),
            ("f.txt", "a, b & c\na, c\n"),
            ("f.txt", "import sympy\nsolve x*y\nprint x*y\n"),
            ("f.py", "import sympy\nprint x\nprint y\n"),
            ("f.txt", "<graph id>\n<node a>\n<node b>\n"),
        ] {
            let budget = Budget::new();
            let content = with_file(name, text, |path| read_content(path, &budget));
            assert!(content.is_err(), "{text}");
            assert_eq!(budget.take_warnings(), [""; 0], "{text}");
        }
    }

    #[test]
    fn edges_are_told_without_an_extension() {
        for text in [
            "Peru Chile\nChile Bolivia\n",
            "1 - 2\n2 - 3\n",
            "a -> b\nb -> c\n",
            "IL-2 STAT5\nIL-7 STAT5\n",
            "New York - Boston\nBoston - Salem\n",
        ] {
            let content = with_file("f.txt", text, |path| read_content(path, &Budget::new()));
            assert!(
                matches!(content, Ok(Content::Graphs { graphs, .. }) if graphs[0].edge_count() == 2),
                "{text}"
            );
        }
    }
}
