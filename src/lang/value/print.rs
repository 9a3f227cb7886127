//! The printed forms of values.

use super::arithmetic::{MAX_TEXT, text_limit};
use super::{Value, check_length};
use crate::algebra::Rational;
use crate::control::{Budget, Work};
use std::fmt::{self, Write};

/// The length past which the REPL and error messages cut a value short.
const SUMMARY_BYTES: usize = 600;

/// Text that refuses to grow past a limit.
struct Printer<'a> {
    text: String,
    limit: usize,
    budget: &'a Budget,
}

impl Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        if self.is_full() || self.budget.check().is_err() { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Printer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    fn put(&mut self, part: impl fmt::Display) {
        // A refusal shows in `is_full` or in the budget.
        let _ = write!(self, "{part}");
    }

    fn items(&mut self, open: char, items: impl Iterator<Item = Value>, close: &str) -> Work<()> {
        self.put(open);
        for (at, item) in items.enumerate() {
            if self.is_full() {
                return Ok(());
            }
            self.put(if at == 0 { "" } else { ", " });
            match &item {
                // The commas between its formulas must not look like those of the list.
                Value::Solution(solution)
                    if solution.formulas().len() + solution.free_unknowns().len() > 1 =>
                {
                    self.put(format_args!("{{{solution}}}"))
                }
                _ => self.value(&item)?,
            }
        }
        self.put(close);
        Ok(())
    }

    fn value(&mut self, value: &Value) -> Work<()> {
        match value {
            Value::Unit => {}
            Value::Bool(value) => self.put(value),
            Value::Claim(claim) => self.put(claim.truth),
            Value::Region(region) => self.put(region),
            Value::Solution(solution) => self.put(solution),
            Value::Rat(value) if value.bits() > 1 << 20 && self.limit < MAX_TEXT => {
                self.put(format_args!("a number of about {} digits", value.bits() * 30103 / 100_000))
            }
            Value::Rat(value) => self.put(value),
            Value::Number(number) => self.put(number),
            Value::Str(text) => self.put(format_args!("{text:?}")),
            Value::List(list) => self.items('[', list.iter(), "]")?,
            Value::Tuple(items) => {
                self.items('(', items.iter().cloned(), if items.len() == 1 { ",)" } else { ")" })?
            }
            Value::Field(field) => self.put(field),
            Value::Ring(ring) => self.put(ring),
            Value::Variables(ring, blocks) => self.put(
                blocks.iter().map(|&block| ring.blocks()[block].to_string()).collect::<Vec<_>>().join(", "),
            ),
            Value::Poly(f) => self.put(f),
            Value::Ideal(ideal) => {
                let source = ideal.source(self.budget)?;
                self.put(&source.ideal);
                for (at, divisor) in source.nonzero.iter().enumerate() {
                    self.put(if at == 0 { " where " } else { ", " });
                    self.put(format_args!("{divisor} != 0"));
                }
            }
            Value::Graph(graph) => self.put(format_args!(
                "graph (vertices {}, edges {})",
                graph.vertex_count(),
                graph.edge_count()
            )),
            Value::ChordalGraph(shape) => self.put(format_args!(
                "chordal graph (vertices {}, clique number {})",
                shape.len(),
                shape.clique_number()
            )),
            Value::Network(set) => self.put(set.0.network(self.budget)?),
            Value::Node(condition) => self.put(condition),
            Value::Chain(chain) => self.put(chain),
            Value::StateDiagram(diagram) => self.put(diagram),
        }
        self.budget.check()
    }
}

impl Value {
    /// The value in full, as `print` shows it.
    pub(crate) fn printed(&self, budget: &Budget) -> Work<String> {
        match self {
            Value::Str(text) => return Ok(text.to_string()),
            Value::List(list) => check_length(list.len(), budget)?,
            _ => {}
        }
        let mut printer = Printer { text: String::new(), limit: MAX_TEXT, budget };
        printer.value(self)?;
        if printer.is_full() { Err(text_limit()) } else { Ok(printer.text) }
    }

    /// The value, or its start and its size if it is long.
    pub(crate) fn summary(&self, budget: &Budget) -> Work<String> {
        if let Value::Ideal(ideal) = self
            && let model = ideal.model(budget)?
            && !model.is_narrow()
        {
            return Ok(format!(
                "ideal of {} rules in {} variables",
                model.rules.len(),
                model.ring().variable_count()
            ));
        }
        let mut printer = Printer { text: String::new(), limit: SUMMARY_BYTES, budget };
        printer.value(self)?;
        if !printer.is_full() {
            return Ok(printer.text);
        }
        let size = match self {
            Value::List(list) => format!(" ({} items)", list.len()),
            Value::Region(region) => format!(
                " ({} conditions in {} variables)",
                region.inner().predicate.atoms().len(),
                region.ring().variable_count()
            ),
            Value::Poly(f) => format!(" ({} terms)", f.terms().len()),
            Value::Ideal(ideal) => format!(
                " ({} generators in {} variables)",
                ideal.source(budget)?.ideal.generators().len(),
                ideal.ring().variable_count()
            ),
            Value::Rat(Rational::Whole(_)) => {
                format!(" ({} digits)", printer.text.trim_start_matches('-').len())
            }
            _ => String::new(),
        };
        let start: String = printer.text.chars().take(SUMMARY_BYTES / 3).collect();
        let cut = start.rfind(", ").or_else(|| start.rfind(" + ")).map_or(start.len(), |at| at + 2);
        Ok(format!("{} ...{size}", start[..cut].trim_end()))
    }
}
