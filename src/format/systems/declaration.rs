//! The statement before a pasted list that declares its ring, in the words of several programs.

use super::SystemProblem;
use super::request::Declaration;
use crate::algebra::{Field, MAX_VARIABLES, VarName};
use crate::format::error::{Parsed, fault};
use crate::syntax::data::{DataProblem, Kind, Lexer, Token, variable_name};

const OPEN: Kind = Kind::Open(')');
const CLOSE: Kind = Kind::Close(')');

/// The field with the characteristic that comes next.
pub(super) fn characteristic(lexer: &mut Lexer) -> Parsed<Field> {
    let token = lexer.expect(Kind::Number, "the characteristic, 0 or a prime")?;
    field_of(lexer.slice(token)).ok_or(fault(SystemProblem::BadCharacteristic, token.span()))
}

pub(super) fn field_of(characteristic: &str) -> Option<Field> {
    match characteristic.parse().ok()? {
        0 => Some(Field::QQ),
        p => Field::prime(p).ok(),
    }
}

/// `QQ`, `ZZ/7` or `GF(7)`, which the lexer takes for an indexed name if the number is small.
fn field(lexer: &mut Lexer) -> Parsed<Option<Field>> {
    let token = lexer.next;
    if lexer.eat_word(&["QQ"]).is_some() {
        Ok(Some(Field::QQ))
    } else if lexer.attempt(|l| l.eat_word(&["ZZ"]).and_then(|_| l.eat(Kind::Slash))).is_some() {
        characteristic(lexer).map(Some)
    } else if lexer.attempt(|l| l.eat_word(&["GF"]).and_then(|_| l.eat(OPEN))).is_some() {
        let field = characteristic(lexer)?;
        lexer.expect(CLOSE, "`)`")?;
        Ok(Some(field))
    } else if let Some(order) = lexer.slice(token).strip_prefix("GF(") {
        lexer.advance();
        field_of(order.trim_end_matches(')').trim())
            .map(Some)
            .ok_or(fault(SystemProblem::BadCharacteristic, token.span()))
    } else {
        Ok(None)
    }
}

/// The names from `first` to `last`, such as `x_1..x_9` or `a..d`.
fn name_range(first: &VarName, last: &VarName) -> Option<Vec<VarName>> {
    let split = |name: &VarName| {
        let stem = name.name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem.to_owned(), name.name[stem.len()..].parse::<u32>().ok()?))
    };
    if !first.indices.is_empty() || !last.indices.is_empty() {
        let ends = first.indices.iter().copied().zip(last.indices.iter().copied());
        return (first.name == last.name && first.indices.len() == last.indices.len())
            .then(|| indexed(&first.name, ends))?;
    }
    if let ([from], [to]) = (first.name.as_bytes(), last.name.as_bytes()) {
        return Some((char::from(*from)..=char::from(*to)).map(|c| VarName::plain(&c.to_string())).collect());
    }
    let ((stem, from), (other, to)) = (split(first)?, split(last)?);
    let is_range = stem == other && u64::from(to.checked_sub(from)?) < MAX_VARIABLES;
    is_range.then(|| (from..=to).map(|index| VarName::plain(&format!("{stem}{index}"))).collect())
}

/// All names with indices between the given ends, unless there are too many.
fn indexed(stem: &str, ends: impl Iterator<Item = (i64, i64)>) -> Option<Vec<VarName>> {
    let mut names = vec![VarName::plain(stem)];
    for (from, to) in ends {
        if (to.abs_diff(from) + 1).saturating_mul(names.len() as u64) > MAX_VARIABLES {
            return None;
        }
        let extend = |name: VarName| {
            (from..=to).map(move |index| VarName {
                name: name.name.clone(),
                indices: name.indices.iter().copied().chain([index]).collect(),
            })
        };
        names = names.into_iter().flat_map(extend).collect();
    }
    Some(names)
}

/// Singular's `(1..9)` after a name.
fn singular_range(lexer: &mut Lexer) -> Option<(i64, i64)> {
    let number =
        |lexer: &mut Lexer| lexer.eat(Kind::Number).and_then(|token| lexer.slice(token).parse::<i32>().ok());
    lexer.eat(OPEN)?;
    let (from, _, to, _) = (number(lexer)?, lexer.eat(Kind::Dots)?, number(lexer)?, lexer.eat(CLOSE)?);
    Some((from.into(), to.into()))
}

/// Names and ranges of names, separated by commas. A Macaulay2 option such as `MonomialOrder => Lex` ends them.
pub(super) fn variables(lexer: &mut Lexer) -> Parsed<Vec<VarName>> {
    let mut names = Vec::new();
    loop {
        let token = lexer.expect(Kind::Name, "the name of a variable")?;
        let name = variable_name(lexer.slice(token));
        let range = if lexer.next.kind == Kind::Equals && !names.is_empty() {
            return Ok(names);
        } else if lexer.eat(Kind::Dots).is_some() {
            let last = lexer.expect(Kind::Name, "the last variable of the range")?;
            name_range(&name, &variable_name(lexer.slice(last)))
        } else {
            let ranges: Vec<_> = std::iter::from_fn(|| lexer.attempt(singular_range)).collect();
            if ranges.is_empty() { Some(vec![name]) } else { indexed(&name.name, ranges.into_iter()) }
        };
        let found = lexer.text()[token.start..lexer.previous.end].chars().take(40).collect();
        let problem =
            || DataProblem::Unexpected { expected: "a range of similar names, within the limit", found };
        let fits = |range: &Vec<VarName>| (names.len() + range.len()) as u64 <= MAX_VARIABLES;
        names.extend(range.filter(fits).ok_or_else(|| problem().at(token.start..lexer.previous.end))?);
        if lexer.eat(Kind::Comma).is_none() {
            return Ok(names);
        }
    }
}

/// Passes over what is left of a statement, such as a monomial order.
fn skip_statement(lexer: &mut Lexer) {
    while lexer.next.kind != Kind::End && !lexer.next.starts_line && lexer.advance().kind != Kind::Semicolon {
    }
}

/// Passes over options up to the bracket that closes a ring. Nothing may follow: a quotient ring would change the system.
fn close_ring(lexer: &mut Lexer, close: char) -> Parsed<()> {
    while !matches!(lexer.next.kind, Kind::End | Kind::Semicolon) && lexer.next.kind != Kind::Close(close) {
        lexer.advance();
    }
    lexer.expect(Kind::Close(close), "the bracket that closes the ring")?;
    if lexer.eat(Kind::Semicolon).is_none() && !lexer.next.starts_line {
        return Err(lexer.unexpected("the end of the ring's declaration").into());
    }
    Ok(())
}

/// Passes over statements that load packages.
pub(super) fn skip_imports(lexer: &mut Lexer) {
    let loads = |l: &mut Lexer| {
        l.eat_word(&["LIB", "needsPackage", "loadPackage", "with"])
            .filter(|_| l.text()[l.next.start..].starts_with(['"', '(']))
    };
    while lexer.attempt(loads).is_some() {
        skip_statement(lexer);
    }
}

/// Reads a ring's declaration if one comes next.
pub(super) fn parse(lexer: &mut Lexer) -> Parsed<Option<Declaration>> {
    let start = lexer.next.start;
    let found =
        |field, variables, end: Token| Ok(Some(Declaration { field, variables, span: start..end.end }));
    if lexer
        .attempt(|l| l.eat_word(&["variables", "Variables", "vars"]).and_then(|_| l.eat(Kind::Colon)))
        .is_some()
    {
        let names = variables(lexer)?;
        lexer.eat(Kind::Semicolon);
        return found(Field::QQ, names, lexer.previous);
    }
    // Singular: ring r = 0, (x, y), dp;
    if lexer
        .attempt(|l| l.eat_word(&["ring"]).and_then(|_| l.eat(Kind::Name)).and_then(|_| l.eat(Kind::Equals)))
        .is_some()
    {
        let field = field(lexer)?.map_or_else(|| characteristic(lexer), Ok)?;
        lexer.expect(Kind::Comma, "`,` and the variables")?;
        lexer.eat(OPEN);
        let names = variables(lexer)?;
        lexer.expect(CLOSE, "`)` after the variables")?;
        skip_statement(lexer);
        return found(field, names, lexer.previous);
    }
    // Sage: R.<x, y> = PolynomialRing(QQ) or R.<x, y> = QQ[]
    if lexer
        .attempt(|l| l.eat(Kind::Name).and_then(|_| l.eat(Kind::Dot)).and_then(|_| l.eat(Kind::Open('>'))))
        .is_some()
    {
        let names = variables(lexer)?;
        lexer.expect(Kind::Close('>'), "`>` after the variables")?;
        lexer.expect(Kind::Equals, "`=`")?;
        let called = lexer.eat_word(&["PolynomialRing"]).and_then(|_| lexer.eat(OPEN)).is_some();
        let field = field(lexer)?.ok_or_else(|| lexer.unexpected("the field, QQ or GF(p)"))?;
        close_ring(lexer, if called { ')' } else { ']' })?;
        return found(field, names, lexer.previous);
    }
    // Macaulay2: R = QQ[x, y]
    let mut ahead = lexer.clone();
    let name =
        |lexer: &mut Lexer| lexer.attempt(|l| l.eat(Kind::Name).filter(|_| l.eat(Kind::Equals).is_some()));
    let alias = name(&mut ahead).map(|token| lexer.slice(token));
    let mut ground = field(&mut ahead)?;
    // The field may get a name first: kk = ZZ/7; R = kk[x, y]
    if ground.is_some() && ahead.next.kind != Kind::Open(']') {
        ahead.eat(Kind::Semicolon);
        ground = ground.filter(|_| name(&mut ahead).is_some() && ahead.eat_word(alias.as_slice()).is_some());
    }
    if let Some(field) = ground
        && ahead.eat(Kind::Open(']')).is_some()
    {
        *lexer = ahead;
        let names = variables(lexer)?;
        close_ring(lexer, ']')?;
        return found(field, names, lexer.previous);
    }
    Ok(None)
}
