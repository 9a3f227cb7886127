//! What a program says of real points beside its conditions: assumptions, domains, and something to minimize.

use super::reader::{Item, Reader, Role, Shape, Value};
use super::words::{HARMLESS_OPTIONS, calls, option, pass_argument};
use crate::algebra::{Polynomial, VarName};
use crate::format::error::{Parsed, fault};
use crate::format::systems::list::{Bracket, has_separator};
use crate::format::systems::{RealProblem, SystemProblem};
use crate::region::{Predicate, Region, Relation};
use crate::syntax::data::{Kind, Layout, Lexer, has};
use std::ops::Range;

const MINIMIZERS: &str =
    "minimize minimise Minimize NMinimize MinValue NMinValue ArgMin NArgMin NLPSolve QPSolve LPSolve";
const MAXIMIZERS: &str = "maximize maximise Maximize NMaximize MaxValue NMaxValue ArgMax NArgMax";
/// Statements whose arguments are conditions on all that follows.
const ASSUMERS: &str = "assume assumeAlso additionally";
/// Options of an optimizer that change only how it looks for an answer.
const SEARCH_OPTIONS: &str =
    "initialpoint location iterationlimit optimalitytolerance MaxIterations AccuracyGoal PrecisionGoal";

/// What each word for a set of numbers demands of a real one.
const DOMAINS: [(&str, Relation); 6] = [
    ("real Real Reals RR AA RDF RIF RealField RealDomain", Relation::ALWAYS),
    ("positive PositiveReals", Relation::GREATER),
    ("negative NegativeReals", Relation::LESS),
    ("nonnegative NonNegativeReals", Relation::AT_LEAST),
    ("nonpositive NonPositiveReals", Relation::AT_MOST),
    ("nonzero", Relation::UNEQUAL),
];

/// Which variables a demand on signs is about.
pub(super) enum Scope {
    Named(Vec<VarName>),
    /// Those that a solver is to find, or else all.
    Unknowns,
}

#[derive(Default)]
pub(super) struct Reals {
    /// Positions among the reader's items.
    assumed: Vec<usize>,
    signs: Vec<(Scope, Relation)>,
    is_maximized: bool,
}

/// The name of an optimizer that comes next, after the package of Maple that it may be in.
fn optimizer<'a>(lexer: &mut Lexer<'a>) -> Option<&'a str> {
    lexer.attempt(|ahead| {
        let is_indexed = ahead.eat_text("Optimization[");
        ahead.eat_text("Optimization:-");
        let word = ahead.eat_stem(MINIMIZERS).or_else(|| ahead.eat_stem(MAXIMIZERS))?;
        (!is_indexed || ahead.eat_text("]")).then_some(word)
    })
}

/// Whether a text asks for an optimum.
#[cfg(feature = "cli")]
pub(super) fn has_optimizer(text: &str) -> bool {
    let mut lexer = Lexer::comparing(text);
    while lexer.next.kind != Kind::End {
        let is_first = lexer.next.starts_line
            || matches!(lexer.previous.kind, Kind::Equals | Kind::Assign | Kind::Semicolon | Kind::Colon);
        if is_first
            && optimizer(&mut lexer).is_some()
            && !matches!(lexer.next.kind, Kind::Equals | Kind::Star | Kind::Caret | Kind::Comma)
        {
            return true;
        }
        lexer.advance();
    }
    false
}

impl<'a> Reader<'a> {
    /// Notes that some variables lie in a set of numbers. A system can only warn of that.
    pub(super) fn note_domain(&mut self, word: &str, scope: Scope, span: Range<usize>) -> Parsed<()> {
        let Some(reals) = &mut self.reals else {
            self.warn(match scope {
                Scope::Named(_) => {
                    format!("the assumption `{word}` is not part of the system; `read_region` keeps it")
                }
                Scope::Unknowns => {
                    format!("`{word}` is not part of the system; `real_solutions` gives its real points")
                }
            });
            return Ok(());
        };
        let (_, relation) = DOMAINS
            .iter()
            .find(|(words, _)| has(words, word))
            .ok_or_else(|| fault(SystemProblem::Domain(word.into()), span))?;
        reals.signs.push((scope, *relation));
        Ok(())
    }

    /// Reads a statement such as `assume(x > 0)`, and tells whether one came next.
    pub(super) fn assumption(&mut self) -> Parsed<bool> {
        if self.reals.is_none() || !calls(&self.parser.lexer, ASSUMERS) {
            return Ok(false);
        }
        let bracket = self.open_call().expect("a call has a bracket");
        loop {
            let items = self.value(Layout::Free)?.into_items()?;
            let names: Option<Vec<VarName>> =
                self.items_at(&items).map(|item| self.name_of(item.as_variable()?)).collect();
            let lexer = &mut self.parser.lexer;
            let goes_on = lexer.eat(Kind::Comma).is_some() || lexer.eat_text("::");
            match names {
                Some(names) => {
                    let span = lexer.eat_string().unwrap_or_else(|| lexer.advance().span());
                    self.note_domain(&self.text[span.clone()], Scope::Named(names), span)?;
                    if self.parser.lexer.eat(Kind::Comma).is_some() {
                        continue;
                    }
                }
                None => {
                    self.reals.as_mut().expect("a region is being read").assumed.extend(items);
                    if goes_on {
                        continue;
                    }
                }
            }
            return bracket.close(&mut self.parser.lexer).map(|()| true);
        }
    }

    fn name_of(&self, variable: u32) -> Option<VarName> {
        let symbols = &self.parser.symbols;
        if symbols.is_declared() {
            ((variable as usize) < symbols.ring().variable_count()).then(|| symbols.ring().name(variable))
        } else {
            symbols.found().get(variable as usize).map(|found| found.name.clone())
        }
    }

    /// Whether the call of an optimizer starts here. `minimize (x - 1)^2` is a line of a plain list.
    pub(super) fn calls_optimizer(&self, lexer: &Lexer<'a>) -> bool {
        let mut ahead = lexer.clone();
        let Some(word) = optimizer(&mut ahead).filter(|word| self.reals.is_some() && !self.is_taken(word))
        else {
            return false;
        };
        let is_attached = ahead.previous.end == ahead.next.start && Bracket::open(&mut ahead).is_some();
        is_attached && (word.starts_with(char::is_uppercase) || has_separator(ahead))
    }

    /// Makes an item the function to minimize.
    fn objective(&mut self, item: Option<&usize>, is_maximized: bool, span: Range<usize>) -> Parsed<usize> {
        let Some(Item { terms, role: Role::Expression, span, .. }) = item.map(|&item| &self.items[item])
        else {
            return Err(fault(SystemProblem::Objective, span));
        };
        let sum = Polynomial::from_terms(self.parser.symbols.ring(), terms.clone());
        let terms = if is_maximized { sum.neg() } else { sum }.terms().to_vec();
        self.items.push(Item { terms, role: Role::Objective, span: span.clone(), left_name: None });
        self.reals.as_mut().expect("a region is being read").is_maximized = is_maximized;
        Ok(self.items.len() - 1)
    }

    /// Reads one argument of an optimizer after the first. It gives conditions, and may turn the problem round.
    fn optimizer_argument(&mut self, items: &mut Vec<usize>, is_maximized: &mut bool) -> Parsed<()> {
        let mut ahead = self.parser.lexer.clone();
        let name = option(&mut ahead).filter(|name| name.len() > 3 && !self.is_taken(name));
        let word = name.unwrap_or(self.parser.lexer.stem());
        let is_word = |words: &str| has(words, word) && !self.is_taken(word);
        let is_domain =
            DOMAINS.iter().any(|(words, _)| is_word(words)) || is_word(super::words::NARROW_DOMAINS);
        if name.is_none() && !is_domain && !is_word("maximize location") {
            let value = self.value(Layout::Free)?.into_items()?;
            match self.items_at(&value).map(Item::as_variable).collect::<Option<Vec<u32>>>() {
                Some(unknowns) => self.unknowns.extend(unknowns),
                None => items.extend(value),
            }
            return Ok(());
        }
        if name.is_some() {
            self.parser.lexer = ahead;
        }
        let span = pass_argument(&mut self.parser.lexer);
        let value = &self.text[span.clone()];
        match word {
            "maximize" => *is_maximized = value != "false",
            _ if word == "assume" || is_domain => self.note_domain(value, Scope::Unknowns, span)?,
            _ if has(SEARCH_OPTIONS, word) || has(HARMLESS_OPTIONS, word) => {}
            _ => return Err(fault(SystemProblem::SolverOption(word.into()), span)),
        }
        Ok(())
    }

    /// Reads the call of an optimizer or a line `minimize f`, if one comes next.
    pub(super) fn optimization(&mut self, layout: Layout) -> Parsed<Option<Value>> {
        let start = self.parser.lexer.next.start;
        let is_call = self.calls_optimizer(&self.parser.lexer);
        if self.is_taken(self.parser.lexer.stem()) {
            return Ok(None);
        }
        let Some(word) = optimizer(&mut self.parser.lexer) else { return Ok(None) };
        let mut is_maximized = has(MAXIMIZERS, word);
        if !is_call {
            self.parser.lexer.eat(Kind::Colon);
            self.parser.layout = layout;
            let item = self.item()?;
            let objective = self.objective(Some(&item), is_maximized, self.since(start))?;
            return Ok(Some(self.made(Shape::Single, vec![objective], start)));
        }
        let bracket = Bracket::open(&mut self.parser.lexer).expect("a call has a bracket");
        let mut items = self.value(Layout::Free)?.into_items()?;
        while self.parser.lexer.eat(Kind::Comma).is_some() {
            self.optimizer_argument(&mut items, &mut is_maximized)?;
        }
        bracket.close(&mut self.parser.lexer)?;
        let objective = self.objective(items.first(), is_maximized, self.since(start))?;
        items[0] = objective;
        self.asked.push(self.made(Shape::List, items, start));
        Ok(Some(self.made(Shape::Answer, Vec::new(), start)))
    }

    /// The region of the items that make the system, and the function among them that is to be minimized.
    pub(super) fn problem(mut self, mut system: Vec<usize>) -> Parsed<RealProblem> {
        let Reals { assumed, signs, is_maximized } = self.reals.take().expect("a region is being read");
        system.extend(assumed);
        let objectives: Vec<&Item> =
            self.items_at(&system).filter(|item| item.role == Role::Objective).collect();
        if let [_, second, ..] = objectives[..] {
            return Err(fault(SystemProblem::SeveralObjectives, second.span.clone()));
        }
        // `x, y >= 0` would otherwise say that x is zero.
        let has_inequality = self.items_at(&system).any(|item| matches!(item.role, Role::Conditions(_)));
        let is_bare = |item: &&Item| item.as_variable().is_some();
        if let Some(bare) = self.items_at(&system).find(is_bare).filter(|_| has_inequality) {
            return Err(fault(SystemProblem::BareCondition, bare.span.clone()));
        }
        let objective_span = objectives.first().map(|item| item.span.clone());
        let mut sums: Vec<_> = objectives.iter().map(|item| item.terms.clone()).collect();
        let conditions =
            Predicate::all(self.items_at(&system).map(Item::conditions)).map(|(terms, relation)| {
                sums.push(terms.clone());
                Predicate::Atom((sums.len() - 1, *relation))
            });
        let unknowns: Vec<VarName> =
            self.unknowns.iter().filter_map(|&variable| self.name_of(variable)).collect();
        let budget = self.request.budget;
        let (finished, _) = self.finish(&system, |_| sums)?;
        let ring = finished.source.ring();
        let numerators = finished.source.equations();
        let mut parameters =
            numerators.iter().flat_map(Polynomial::variables).map(|variable| ring.name(variable));
        if let Some(span) = objective_span.clone().filter(|_| !unknowns.is_empty())
            && let Some(name) = parameters.find(|name| !unknowns.contains(name))
        {
            return Err(fault(SystemProblem::Parameter(name.to_string()), span));
        }
        // A quotient has the sign of the product of its parts.
        let quotients = conditions.try_map(&mut |&(at, relation)| {
            let denominator = finished
                .denominators
                .get(at)
                .filter(|_| ![Relation::EQUAL, Relation::UNEQUAL].contains(&relation));
            let signed = denominator
                .map_or(Ok(numerators[at].clone()), |denominator| numerators[at].mul(denominator, budget))?;
            Parsed::Ok(Predicate::sign(signed, relation))
        })?;
        let mut conjuncts = vec![quotients];
        conjuncts.extend(
            finished.source.nonzero.iter().map(|divisor| Predicate::sign(divisor.clone(), Relation::UNEQUAL)),
        );
        for (scope, relation) in signs {
            let variables: Vec<u32> = match scope {
                Scope::Named(names) => names.iter().filter_map(|name| ring.position(name)).collect(),
                Scope::Unknowns if unknowns.is_empty() => (0..ring.variable_count() as u32).collect(),
                Scope::Unknowns => unknowns.iter().filter_map(|name| ring.position(name)).collect(),
            };
            conjuncts.extend(
                variables
                    .into_iter()
                    .map(|variable| Predicate::sign(Polynomial::variable(ring, variable), relation)),
            );
        }
        let objective = match (objective_span, finished.denominators.first()) {
            (None, _) => None,
            (Some(_), None) => Some(numerators[0].clone()),
            (Some(span), Some(denominator)) => {
                let inverse = Some(denominator)
                    .filter(|denominator| denominator.is_constant())
                    .and_then(|constant| constant.inverse().ok());
                Some(
                    numerators[0]
                        .times_constant(&inverse.ok_or_else(|| fault(SystemProblem::Objective, span))?),
                )
            }
        };
        Ok(RealProblem {
            region: Region { ring: ring.clone(), predicate: Predicate::all(conjuncts) },
            objective,
            is_maximized,
        })
    }
}
