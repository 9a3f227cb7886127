//! From the parser's refusal to a message in the user's terms.

use super::lexer::{OpenBracket, Token, Tokens};
use super::{Span, SyntaxError, SyntaxProblem};
use lalrpop_util::ParseError;

/// The tokens that could come next, with those that start or continue an expression taken together.
fn in_words(expected: &[String]) -> String {
    let mut names: Vec<&str> = expected.iter().map(|name| name.trim_matches('"')).collect();
    let mut words: Vec<String> = Vec::new();
    if names.contains(&"a whole number") {
        words.push(if names.contains(&"let") { "a statement" } else { "an expression" }.into());
        names.retain(|name| [")", "]", "}"].contains(name));
    } else if names.contains(&"|>") || names.contains(&"^") {
        words.push("an operator".into());
        names.retain(|name| [",", ")", "]", "{", "}", "a line break"].contains(name));
    }
    words.extend(
        names.iter().map(|name| if name.contains(' ') { (*name).to_owned() } else { format!("`{name}`") }),
    );
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) }
}

fn hint(previous: &str, found: &Token, expected: &[String]) -> Option<&'static str> {
    let allows = |token: &str| expected.iter().any(|name| name.trim_matches('"') == token);
    Some(match found {
        _ if ["def", "function", "func"].contains(&previous) => {
            "a function is written `fn name(a: Int) -> Int { ... }`"
        }
        _ if previous == "elif" => "write `else if`",
        _ if previous == "ring" => "a ring is written `ring R = QQ[x, y]`",
        _ if previous == "print" => "write `print(...)`",
        Token::Assign if allows(")") => "an equation or a comparison is written with `==`",
        Token::Assign if allows("{") || allows("^") => "to compare, write `==`",
        Token::Assign if previous == ":" => "write `let name = value`",
        Token::Colon if allows("{") => "a block goes in braces: `{ ... }`",
        Token::Colon if allows("]") => "a slice is written `a[i..j]`",
        Token::SlashSlash => "a comment starts with `#`",
        Token::Plus | Token::Star if allows("let") => {
            "to go on with a long expression, end the line before with the operator"
        }
        Token::Comma | Token::CloseParen if allows(":") && !allows("=") => {
            "a parameter needs a type, as in `n: Int`"
        }
        Token::Ring | Token::In | Token::For | Token::Fn | Token::If if allows("a name") => {
            "this is a keyword, and cannot be a name"
        }
        _ => return None,
    })
}

fn unclosed(bracket: OpenBracket) -> SyntaxError {
    SyntaxError {
        span: Span { start: bracket.start, end: bracket.start + 1 },
        problem: SyntaxProblem::Unclosed(bracket.sign),
    }
}

/// Whether two tokens would be factors if a `*` stood between them.
fn are_factors(left: &Token, right: &Token) -> bool {
    let is_operand = |token: &Token| matches!(token, Token::Name(_) | Token::Integer(_) | Token::Decimal(_));
    (is_operand(left) || matches!(left, Token::CloseParen | Token::CloseBracket))
        && (is_operand(right) || *right == Token::OpenParen)
}

/// Where the parser stopped.
struct Refusal<'a> {
    /// `None` at the end of the text.
    found: Option<Token<'a>>,
    span: Span,
    expected: Vec<String>,
}

pub(super) fn explain(error: ParseError<usize, Token, SyntaxError>, text: &str, base: usize) -> SyntaxError {
    let at_token =
        |(start, token, end), expected| Refusal { found: Some(token), span: Span { start, end }, expected };
    let at_end = |at, expected| Refusal { found: None, span: Span { start: at, end: at }, expected };
    let refusal = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token, expected } => at_token(token, expected),
        ParseError::ExtraToken { token } => at_token(token, Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => at_end(location, expected),
        ParseError::InvalidToken { location } => at_end(location, Vec::new()),
    };
    explain_refusal(refusal, text, base)
}

fn explain_refusal(Refusal { found, span, expected }: Refusal, text: &str, base: usize) -> SyntaxError {
    let source = |start: usize, end: usize| {
        text.get(start.saturating_sub(base)..end.saturating_sub(base)).unwrap_or_default()
    };
    let shortened = |start: usize, end: usize| source(start, end).chars().take(40).collect::<String>();
    let mut before = Tokens::new(source(base, span.start), base);
    let (previous_start, previous, previous_end) =
        before.by_ref().flatten().last().unwrap_or((base, Token::Newline, base));
    let open = before.open.last().copied();
    let Some(found) = found else {
        return open
            .map_or(SyntaxError { span, problem: SyntaxProblem::Truncated(in_words(&expected)) }, unclosed);
    };
    let is_same_line = !source(previous_end, span.start).contains('\n');
    // A bracket left open swallows the line break, and the next statement takes the blame.
    if let Some(bracket) = open.filter(|bracket| bracket.sign != '{')
        && !is_same_line
        && previous.completes()
        && !closes(source(bracket.start, base + text.len()))
    {
        return unclosed(bracket);
    }
    let left = shortened(previous_start, previous_end);
    let right = shortened(span.start, span.end);
    let hint = hint(&left, &found, &expected);
    let may_multiply = is_same_line && expected.iter().any(|name| name == "\"*\"");
    let problem = if hint.is_none() && may_multiply && are_factors(&previous, &found) {
        SyntaxProblem::MissingOperator(left, right)
    } else {
        let found = if found == Token::Newline { "the end of the line".into() } else { format!("`{right}`") };
        SyntaxProblem::Unexpected { expected: in_words(&expected), found, hint }
    };
    SyntaxError { span, problem }
}

/// Whether the bracket that starts a text is closed in it.
fn closes(text: &str) -> bool {
    let mut tokens = Tokens::new(text, 0);
    std::iter::from_fn(|| tokens.next().map(|_| tokens.open.is_empty())).any(|closed| closed)
}
