//! The values of terms. A real one is a polynomial in each of the cases that its `ite`s make.

use super::SmtProblem;
use super::syntax::{Form, FormKind, MAX_DEPTH};
use crate::algebra::{Polynomial, Rational, Ring};
use crate::control::{Budget, Stop};
use crate::format::error::{Parsed, fault};
use crate::region::{Predicate, Relation};
use crate::syntax::data::{DataProblem, parse_number};
use rustc_hash::FxHashMap;

/// The most cases of one term.
const MAX_CASES: usize = 1 << 12;

#[derive(Clone)]
pub(super) struct Case {
    guard: Predicate,
    polynomial: Polynomial,
}

#[derive(Clone)]
pub(super) enum Value {
    Real(Vec<Case>),
    Bool(Predicate),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Real,
    Bool,
}

#[derive(Clone)]
pub(super) enum Meaning<'a> {
    Value(Value),
    Function { parameters: Vec<(&'a str, Sort)>, sort: Sort, body: &'a Form<'a> },
}

pub(super) struct Terms<'a> {
    pub ring: Ring,
    pub globals: FxHashMap<&'a str, Meaning<'a>>,
    /// For each name, its bindings by `let`, innermost last.
    pub locals: FxHashMap<&'a str, Vec<Value>>,
    pub depth: usize,
    pub budget: &'a Budget,
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Value {
        Value::Real(vec![Case { guard: Predicate::constant(true), polynomial }])
    }
}

impl Sort {
    pub fn of(form: &Form, text: &str) -> Parsed<Sort> {
        match form.kind {
            FormKind::Symbol("Real") => Ok(Sort::Real),
            FormKind::Symbol("Bool") => Ok(Sort::Bool),
            _ => Err(form.refusal(SmtProblem::Sort(text[form.span.clone()].chars().take(40).collect()))),
        }
    }
}

fn choice(condition: &Predicate, then: Predicate, otherwise: Predicate) -> Predicate {
    Predicate::any([
        Predicate::all([condition.clone(), then]),
        Predicate::all([condition.negated(), otherwise]),
    ])
}

/// What an operation makes of each two cases of two terms.
fn combined(
    first: &[Case],
    second: &[Case],
    operation: impl Fn(&Polynomial, &Polynomial) -> Parsed<Polynomial>,
) -> Parsed<Vec<Case>> {
    if first.len() * second.len() > MAX_CASES {
        return Err(Stop::Limit { what: "the number of cases of a term", limit: MAX_CASES as u64 }.into());
    }
    let pairs = first.iter().flat_map(|left| second.iter().map(move |right| (left, right)));
    let case = |(left, right): (&Case, &Case)| {
        Ok(Case {
            guard: Predicate::all([left.guard.clone(), right.guard.clone()]),
            polynomial: operation(&left.polynomial, &right.polynomial)?,
        })
    };
    pairs.map(case).collect()
}

fn compared(first: &Value, relation: Relation, second: &Value, form: &Form) -> Parsed<Predicate> {
    match (first, second, relation) {
        (Value::Real(first), Value::Real(second), _) => {
            let differences = combined(first, second, |left, right| Ok(left.sub(right)))?.into_iter();
            Ok(Predicate::any(
                differences
                    .map(|case| Predicate::all([case.guard, Predicate::sign(case.polynomial, relation)])),
            ))
        }
        (Value::Bool(first), Value::Bool(second), Relation::EQUAL) => {
            Ok(choice(first, second.clone(), second.negated()))
        }
        (Value::Bool(first), Value::Bool(second), Relation::UNEQUAL) => {
            Ok(choice(first, second.negated(), second.clone()))
        }
        _ => Err(form.expected("two real terms, or for `=` and `distinct` two formulas")),
    }
}

impl<'a> Terms<'a> {
    pub fn sorted(&mut self, form: &'a Form<'a>, sort: Sort) -> Parsed<Value> {
        match (self.value(form)?, sort) {
            (Value::Real(_), Sort::Bool) => Err(form.expected("a formula, and not a real term")),
            (Value::Bool(_), Sort::Real) => Err(form.expected("a real term, and not a formula")),
            (value, _) => Ok(value),
        }
    }

    pub fn formula(&mut self, form: &'a Form<'a>) -> Parsed<Predicate> {
        let Value::Bool(predicate) = self.sorted(form, Sort::Bool)? else {
            unreachable!("the sort has been checked")
        };
        Ok(predicate)
    }

    fn real(&mut self, form: &'a Form<'a>) -> Parsed<Vec<Case>> {
        let Value::Real(cases) = self.sorted(form, Sort::Real)? else {
            unreachable!("the sort has been checked")
        };
        Ok(cases)
    }

    pub fn declare(&mut self, name: &'a Form<'a>, meaning: Meaning<'a>) -> Parsed<()> {
        match self.globals.insert(name.symbol()?, meaning) {
            Some(_) => Err(name.refusal(SmtProblem::Repeated(name.symbol()?.into()))),
            None => Ok(()),
        }
    }

    fn value(&mut self, form: &'a Form<'a>) -> Parsed<Value> {
        self.budget.check()?;
        if self.depth == MAX_DEPTH {
            return Err(fault(
                DataProblem::TooLarge { what: "the nesting of terms", limit: MAX_DEPTH as u64 },
                form.span.clone(),
            ));
        }
        self.depth += 1;
        let value = match &form.kind {
            FormKind::Number(digits) => self.number(digits, form),
            FormKind::Symbol(name) => self.named(name, form),
            FormKind::List(items) if items.len() > 1 => self.application(&items[0], &items[1..], form),
            _ => Err(form.expected("a term")),
        };
        self.depth -= 1;
        match value? {
            Value::Bool(predicate) => Ok(Value::Bool(predicate.limited()?)),
            real => Ok(real),
        }
    }

    fn number(&self, digits: &str, form: &Form) -> Parsed<Value> {
        let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        if !digits.splitn(2, '.').all(is_whole) {
            return Err(form.expected("a number such as 3 or 0.25"));
        }
        let value: Rational = parse_number(digits).map_err(|problem| fault(problem, form.span.clone()))?;
        Ok(Polynomial::constant(&self.ring, &value).expect("the field is QQ").into())
    }

    fn named(&self, name: &str, form: &Form) -> Parsed<Value> {
        match (self.locals.get(name).and_then(|bindings| bindings.last()), self.globals.get(name)) {
            (Some(value), _) | (None, Some(Meaning::Value(value))) => Ok(value.clone()),
            (None, Some(Meaning::Function { .. })) => Err(form.refusal(SmtProblem::Arity(name.into(), 0))),
            _ if name == "true" || name == "false" => Ok(Value::Bool(Predicate::constant(name == "true"))),
            _ if name
                .strip_prefix('-')
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) =>
            {
                Err(form.expected("a negative number to be written as in `(- 1)`"))
            }
            _ => Err(form.refusal(SmtProblem::Unknown(name.into()))),
        }
    }

    /// The bindings of a `let` are made together, so none of them sees another.
    fn with_bindings(&mut self, bindings: &'a Form<'a>, body: &'a Form<'a>) -> Parsed<Value> {
        let mut values = Vec::new();
        for binding in bindings.list()? {
            let [name, term] = binding.list()? else { return Err(binding.expected("a name and a term")) };
            values.push((name.symbol()?, self.value(term)?));
        }
        for (name, value) in &values {
            self.locals.entry(name).or_default().push(value.clone());
        }
        let value = self.value(body);
        for (name, _) in values {
            self.locals.entry(name).or_default().pop();
        }
        value
    }

    fn call(
        &mut self,
        name: &str,
        meaning: Meaning<'a>,
        arguments: &'a [Form<'a>],
        form: &Form,
    ) -> Parsed<Value> {
        let wrong_count = || form.refusal(SmtProblem::Arity(name.into(), arguments.len()));
        let Meaning::Function { parameters, sort, body } = meaning else { return Err(wrong_count()) };
        if parameters.len() != arguments.len() {
            return Err(wrong_count());
        }
        let mut locals = FxHashMap::default();
        for ((parameter, sort), argument) in parameters.into_iter().zip(arguments) {
            locals.insert(parameter, vec![self.sorted(argument, sort)?]);
        }
        let outer = std::mem::replace(&mut self.locals, locals);
        let value = self.sorted(body, sort);
        self.locals = outer;
        value
    }

    fn arithmetic(&mut self, operator: &str, arguments: &'a [Form<'a>]) -> Parsed<Value> {
        let budget = self.budget;
        let mut result = self.real(&arguments[0])?;
        if operator == "-" && arguments.len() == 1 {
            result.iter_mut().for_each(|case| case.polynomial = case.polynomial.neg());
        }
        for argument in &arguments[1..] {
            result = combined(&result, &self.real(argument)?, |left, right| match operator {
                "+" => Ok(left.add(right)),
                "-" => Ok(left.sub(right)),
                "*" => Ok(left.mul(right, budget)?),
                _ => Ok(left.scale(
                    &right
                        .as_constant()
                        .and_then(|divisor| divisor.inv())
                        .ok_or_else(|| argument.refusal(SmtProblem::Divisor))?,
                )),
            })?;
        }
        Ok(Value::Real(result))
    }

    fn comparison(
        &mut self,
        relation: Relation,
        arguments: &'a [Form<'a>],
        form: &Form,
    ) -> Parsed<Predicate> {
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Parsed<Vec<Value>>>()?;
        let mut conjuncts = Vec::new();
        for (at, first) in values.iter().enumerate() {
            // `distinct` speaks of all pairs, and the others of neighbours.
            for second in
                values[at + 1..].iter().take(if relation == Relation::UNEQUAL { usize::MAX } else { 1 })
            {
                self.budget.check()?;
                conjuncts.push(compared(first, relation, second, form)?);
            }
        }
        Ok(Predicate::all(conjuncts))
    }

    fn logic(&mut self, operator: &str, arguments: &'a [Form<'a>]) -> Parsed<Predicate> {
        let mut parts =
            arguments.iter().map(|argument| self.formula(argument)).collect::<Parsed<Vec<_>>>()?;
        Ok(match operator {
            "and" => Predicate::all(parts),
            "or" => Predicate::any(parts),
            "not" => parts[0].negated(),
            "=>" => {
                let conclusion = parts.pop();
                Predicate::any(parts.iter().map(Predicate::negated).chain(conclusion))
            }
            _ => parts.into_iter().try_fold(Predicate::constant(false), |parity, part| {
                choice(&part, parity.negated(), parity).limited()
            })?,
        })
    }

    fn conditional(&mut self, [condition, then, otherwise]: &'a [Form<'a>; 3]) -> Parsed<Value> {
        let condition = self.formula(condition)?;
        let guarded = |cases: Vec<Case>, guard: Predicate| {
            cases
                .into_iter()
                .map(move |case| Case { guard: Predicate::all([guard.clone(), case.guard]), ..case })
        };
        Ok(match self.value(then)? {
            Value::Bool(then) => Value::Bool(choice(&condition, then, self.formula(otherwise)?)),
            Value::Real(then) => {
                let cases = guarded(then, condition.clone())
                    .chain(guarded(self.real(otherwise)?, condition.negated()));
                let zero =
                    Case { guard: Predicate::constant(true), polynomial: Polynomial::zero(&self.ring) };
                Value::Real(combined(
                    &Vec::from_iter(cases),
                    &[zero],
                    |polynomial, _| Ok(polynomial.clone()),
                )?)
            }
        })
    }

    fn application(&mut self, head: &'a Form<'a>, arguments: &'a [Form<'a>], form: &Form) -> Parsed<Value> {
        let name = head.symbol()?;
        let relations = [
            ("=", Relation::EQUAL),
            ("distinct", Relation::UNEQUAL),
            ("<", Relation::LESS),
            ("<=", Relation::AT_MOST),
            (">", Relation::GREATER),
            (">=", Relation::AT_LEAST),
        ];
        let relation =
            relations.into_iter().find_map(|(operator, relation)| (operator == name).then_some(relation));
        match (name, arguments, relation) {
            (_, [_, _, ..], Some(relation)) => self.comparison(relation, arguments, form).map(Value::Bool),
            ("+" | "-" | "*", ..) | ("/", [_, _, ..], _) => self.arithmetic(name, arguments),
            ("and" | "or", ..) | ("not", [_], _) | ("=>" | "xor", [_, _, ..], _) => {
                self.logic(name, arguments).map(Value::Bool)
            }
            ("ite", [_, _, _], _) => {
                self.conditional(arguments.try_into().map_err(|_| form.expected("three terms"))?)
            }
            ("let", [bindings, body], _) => self.with_bindings(bindings, body),
            ("!", [term, attributes @ ..], _) => {
                let value = self.value(term)?;
                for pair in
                    attributes.windows(2).filter(|pair| matches!(pair[0].kind, FormKind::Symbol(":named")))
                {
                    self.declare(&pair[1], Meaning::Value(value.clone()))?;
                }
                Ok(value)
            }
            ("forall" | "exists", ..) => Err(head.refusal(SmtProblem::Quantifier)),
            ("/" | "not" | "=>" | "xor" | "ite" | "let", ..) | (_, _, Some(_)) => {
                Err(form.refusal(SmtProblem::Arity(name.into(), arguments.len())))
            }
            _ => match self.globals.get(name).cloned() {
                Some(meaning) => self.call(name, meaning, arguments, form),
                None => Err(head.refusal(SmtProblem::Unknown(name.into()))),
            },
        }
    }
}
