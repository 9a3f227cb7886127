//! Inequalities, and the words that join them. They are read only where a region is asked for.

use super::reader::{Item, Reader, Role, Shape, Value};
use super::words::calls;
use crate::algebra::Term;
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::region::{Predicate, Relation};
use crate::syntax::data::{Kind, Layout, Lexer, has};

/// Conditions on sums whose terms are not yet combined.
pub(super) type Conditions = Predicate<(Vec<Term>, Relation)>;

/// The signs that join conditions. One that starts with another comes before it.
const CONJUNCTIONS: [&str; 8] = ["&&", "&", "∧", "and", "subject to:", "subject to", "s.t.:", "s.t."];
const DISJUNCTIONS: [&str; 4] = ["||", "|", "∨", "or"];
const NEGATIONS: [&str; 4] = ["not", "!", "¬", "~"];
/// The functions of SymPy and Mathematica that compare their two arguments.
const COMPARISONS: [(&str, Relation); 4] = [
    ("Lt StrictLessThan Less", Relation::LESS),
    ("Le LessThan LessEqual", Relation::AT_MOST),
    ("Gt StrictGreaterThan Greater", Relation::GREATER),
    ("Ge GreaterThan GreaterEqual", Relation::AT_LEAST),
];

/// Takes one of some signs. A name that starts with one is not it.
fn eat_sign(lexer: &mut Lexer, signs: &[&str]) -> bool {
    lexer.next.kind != Kind::Name && signs.iter().any(|sign| lexer.eat_text(sign))
}

/// Takes the sign of a comparison.
fn relation(lexer: &mut Lexer) -> Option<Relation> {
    let relation = match (lexer.next.kind, lexer.slice(lexer.next)) {
        (Kind::Equals, _) => Relation::EQUAL,
        (Kind::Unequal, _) => Relation::UNEQUAL,
        (Kind::Order, "<") => Relation::LESS,
        (Kind::Order, ">") => Relation::GREATER,
        (Kind::Order, "<=" | "≤" | "⩽" | "≦") => Relation::AT_MOST,
        (Kind::Order, _) => Relation::AT_LEAST,
        _ => return None,
    };
    lexer.advance();
    Some(relation)
}

/// Whether a comparison or a logical sign comes before the end of the brackets that the lexer is in, or before `ends`.
pub(super) fn has_condition(mut lexer: Lexer, ends: impl Fn(&Lexer) -> bool) -> bool {
    let mut depth = 0usize;
    loop {
        if relation(&mut lexer).is_some()
            || eat_sign(&mut lexer, &CONJUNCTIONS)
            || eat_sign(&mut lexer, &DISJUNCTIONS)
        {
            return true;
        }
        match (lexer.advance().kind, depth) {
            (Kind::End, _) | (Kind::Close(_), 0) => return false,
            _ if ends(&lexer) => return false,
            (Kind::Open(_), _) => depth += 1,
            (Kind::Close(_), _) => depth -= 1,
            _ => {}
        }
    }
}

fn negated(conditions: &Conditions) -> Conditions {
    match conditions {
        Predicate::Atom((terms, relation)) => Predicate::Atom((terms.clone(), relation.complement())),
        Predicate::All(parts) => Predicate::any(parts.iter().map(negated)),
        Predicate::Any(parts) => Predicate::all(parts.iter().map(negated)),
    }
}

impl Item {
    /// What it demands of a point.
    pub fn conditions(&self) -> Conditions {
        match &self.role {
            Role::Conditions(conditions) => conditions.clone(),
            Role::Objective => Predicate::constant(true),
            Role::Inequation => Predicate::Atom((self.terms.clone(), Relation::UNEQUAL)),
            Role::Expression | Role::Equation | Role::Rate(_) => {
                Predicate::Atom((self.terms.clone(), Relation::EQUAL))
            }
        }
    }
}

fn with_terms(conditions: Conditions) -> (Vec<Term>, Role) {
    let terms = conditions.atoms().iter().flat_map(|(terms, _)| terms).cloned().collect();
    (terms, Role::Conditions(conditions))
}

impl Reader<'_> {
    fn difference(&self, left: &[Term], right: &[Term]) -> Vec<Term> {
        let field = self.parser.symbols.ring().coefficients();
        let opposite =
            right.iter().map(|term| Term { coefficient: field.neg(&term.coefficient), ..term.clone() });
        left.iter().cloned().chain(opposite).collect()
    }

    /// Reads what a polynomial is compared with: a chain such as `0 <= x < 1`, or Maple's `x = 0..1`.
    pub(super) fn comparisons(&mut self, mut left: Vec<Term>) -> Parsed<(Vec<Term>, Role)> {
        let mut atoms = Vec::new();
        while let Some(relation) = relation(&mut self.parser.lexer) {
            let right = self.parser.sum()?;
            if relation == Relation::EQUAL && self.parser.lexer.eat(Kind::Dots).is_some() {
                let high = self.parser.sum()?;
                atoms.extend([
                    (self.difference(&left, &right), Relation::AT_LEAST),
                    (self.difference(&left, &high), Relation::AT_MOST),
                ]);
                break;
            }
            atoms.push((self.difference(&left, &right), relation));
            left = right;
        }
        Ok(match &mut atoms[..] {
            [] => (left, Role::Expression),
            [(terms, Relation::EQUAL)] => (std::mem::take(terms), Role::Equation),
            _ => with_terms(Predicate::all(atoms.into_iter().map(Predicate::Atom))),
        })
    }

    /// The value of some conditions that have been read from `start` on.
    pub(super) fn made_of(&mut self, conditions: Conditions, start: usize) -> Parsed<Value> {
        let (terms, role) = with_terms(conditions.limited()?);
        self.items.push(Item { terms, role, span: self.since(start), left_name: None });
        Ok(self.made(Shape::Single, vec![self.items.len() - 1], start))
    }

    /// The conditions of a value under `or` or `not`, where a bare polynomial has no meaning.
    fn conditions_of(&self, value: Value) -> Parsed<Conditions> {
        let items = value.into_items()?;
        match self.items_at(&items).find(|item| matches!(item.role, Role::Expression | Role::Objective)) {
            Some(bare) => Err(fault(SystemProblem::BareCondition, bare.span.clone())),
            None => Ok(Predicate::all(self.items_at(&items).map(Item::conditions))),
        }
    }

    /// Takes a word or a sign for `and`.
    pub(super) fn eat_conjunction(&mut self) -> bool {
        self.reals.is_some() && eat_sign(&mut self.parser.lexer, &CONJUNCTIONS)
    }

    /// Reads the alternatives that follow a value, if any do.
    pub(super) fn alternatives(&mut self, first: Value, layout: Layout) -> Parsed<Value> {
        let start = first.span.start;
        let mut values = vec![first];
        while self.reals.is_some() && eat_sign(&mut self.parser.lexer, &DISJUNCTIONS) {
            values.push(self.joined(layout)?);
        }
        if values.len() == 1 {
            return Ok(values.remove(0));
        }
        let alternatives =
            values.into_iter().map(|value| self.conditions_of(value)).collect::<Parsed<Vec<_>>>()?;
        self.made_of(Predicate::any(alternatives), start)
    }

    /// Reads the call that comes next, and gives what `read` makes of each argument.
    fn arguments_of<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let bracket = self.open_call().expect("a call has a bracket");
        let mut arguments = vec![read(self)?];
        while self.parser.lexer.eat(Kind::Comma).is_some() {
            arguments.push(read(self)?);
        }
        bracket.close(&mut self.parser.lexer)?;
        Ok(arguments)
    }

    /// Reads a negation, conditions in brackets, or a logical function, if one comes next.
    pub(super) fn logical_operand(&mut self, layout: Layout) -> Parsed<Option<Value>> {
        let lexer = &self.parser.lexer;
        let start = lexer.next.start;
        let is_call = |words: &str| calls(lexer, words) && !self.is_taken(lexer.stem());
        let comparison = COMPARISONS.iter().find(|(words, _)| is_call(words));
        let conditions = if let Some(&(_, relation)) = comparison {
            self.parser.layout = Layout::Free;
            let sides = self.arguments_of(|reader| Ok(reader.parser.sum()?))?;
            Predicate::all(
                sides.windows(2).map(|pair| Predicate::Atom((self.difference(&pair[0], &pair[1]), relation))),
            )
        } else if is_call("Or Not") {
            let is_negated = lexer.stem() == "Not";
            let parts = self.arguments_of(|reader| {
                reader.value(Layout::Free).and_then(|value| reader.conditions_of(value))
            })?;
            if is_negated { negated(&Predicate::all(parts)) } else { Predicate::any(parts) }
        } else if lexer.next.kind == Kind::Name
            && has("true false True False", lexer.slice(lexer.next))
            && !self.is_taken(lexer.stem())
        {
            let word = self.parser.lexer.advance();
            Predicate::constant(self.spelling(word).eq_ignore_ascii_case("true"))
        } else if eat_sign(&mut self.parser.lexer, &NEGATIONS) {
            let value = self.nested(|reader| reader.operand(layout))?;
            negated(&self.conditions_of(value)?)
        } else {
            return self.group();
        };
        self.made_of(conditions, start).map(Some)
    }

    /// Reads conditions in round brackets, if they come next.
    fn group(&mut self) -> Parsed<Option<Value>> {
        let mut inside = self.parser.lexer.clone();
        if inside.eat(Kind::Open(')')).is_none()
            || !has_condition(inside.clone(), |_| false)
            || crate::format::systems::list::has_separator(inside.clone())
        {
            return Ok(None);
        }
        self.parser.lexer = inside;
        let value = self.value(Layout::Free)?;
        self.parser.expect(Kind::Close(')'), "`)`")?;
        Ok(Some(value))
    }
}
