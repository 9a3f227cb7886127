//! Tokens of data files.
//!
//! Whether `--` or `//` opens a comment, and where a name such as `x(1)(2)` ends, depend on what is around
//! them, so this lexer is written by hand. It never fails: a stray character is a token of its own.

use super::name::{has, name_length, stem_length};
use super::{DataError, DataProblem};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    /// A variable with its indices.
    Name,
    /// An exponent in raised digits.
    Superscript,
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
    /// `=`, `==` or `~`
    Equals,
    /// `!=`, `~=` or `<>`
    Unequal,
    /// `<`, `<=`, `>` or `>=`, for a lexer that compares. For any other these are brackets.
    Order,
    /// `:=`
    Assign,
    Colon,
    Comma,
    Semicolon,
    Prime,
    Dot,
    /// `..`
    Dots,
    /// An opening bracket, given by the ASCII character that closes it.
    Open(char),
    Close(char),
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// Whether a line break lies between this token and the one before.
    pub starts_line: bool,
}

impl Token {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// A position in a text, with the token there. A clone looks ahead.
#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    pub next: Token,
    pub previous: Token,
    /// For a lexer that compares, the number of angle brackets that are open.
    angles: Option<u32>,
}

pub(crate) fn superscript_digit(c: char) -> Option<u32> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).map(|value| value as u32)
}

fn number_length(bytes: &[u8]) -> usize {
    let digits = |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits(0);
    if bytes.get(end) == Some(&b'.') && bytes.get(end + 1) != Some(&b'.') {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        // The Unicode minus sign.
        [b'e' | b'E', 0xE2, 0x88, 0x92, b'0'..=b'9', ..] => digits(end + 4),
        _ => end,
    }
}

/// The kind and length of the token at the start of `rest`.
fn classify(rest: &str) -> (Kind, usize) {
    let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
    let kind = match (first, rest.as_bytes().get(1)) {
        ('.', Some(b'.')) => return (Kind::Dots, 2),
        ('0'..='9', _) | ('.', Some(b'0'..=b'9')) => return (Kind::Number, number_length(rest.as_bytes())),
        ('*', Some(b'*')) => return (Kind::Caret, 2),
        ('=', Some(b'=')) => return (Kind::Equals, 2),
        ('!' | '~', Some(b'=')) | ('<', Some(b'>')) => return (Kind::Unequal, 2),
        ('≠', _) => Kind::Unequal,
        (':', Some(b'=')) => return (Kind::Assign, 2),
        // Either a comment or a double sign.
        ('-', Some(b'-')) if rest[2..].starts_with(' ') => return (Kind::Stray, 2),
        ('+', _) => Kind::Plus,
        ('-' | '−' | '–' | '‐' | '‑' | '‒', _) => Kind::Minus,
        ('*' | '·' | '⋅' | '×' | '∗' | '∙', _) => Kind::Star,
        ('/' | '÷' | '⁄' | '∕', _) => Kind::Slash,
        ('^' | 'ˆ', _) => Kind::Caret,
        ('=' | '~', _) => Kind::Equals,
        (':', _) => Kind::Colon,
        (',', _) => Kind::Comma,
        (';', _) => Kind::Semicolon,
        ('\'' | '′' | '’', _) => Kind::Prime,
        ('.', _) => Kind::Dot,
        ('(', _) => Kind::Open(')'),
        ('[', _) => Kind::Open(']'),
        ('{', _) => Kind::Open('}'),
        ('<' | '⟨' | '〈', _) => Kind::Open('>'),
        (')' | ']' | '}' | '>', _) => Kind::Close(first),
        ('⟩' | '〉', _) => Kind::Close('>'),
        _ if first == '_' || first.is_alphabetic() => return (Kind::Name, name_length(rest)),
        _ if superscript_digit(first).is_some() => {
            return (Kind::Superscript, rest.find(|c| superscript_digit(c).is_none()).unwrap_or(rest.len()));
        }
        _ => Kind::Stray,
    };
    (kind, first.len_utf8())
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer::within(text, 0..text.len())
    }

    /// Reads only a part of the text, while spans still count from its start.
    pub fn within(text: &'a str, part: Range<usize>) -> Lexer<'a> {
        Lexer::starting(text, part, None)
    }

    /// A lexer for a text with inequalities, in which `and`, `or` and `not` are no names.
    pub fn comparing(text: &'a str) -> Lexer<'a> {
        Lexer::starting(text, 0..text.len(), Some(0))
    }

    fn starting(text: &'a str, part: Range<usize>, angles: Option<u32>) -> Lexer<'a> {
        let start = Token { kind: Kind::Semicolon, start: part.start, end: part.start, starts_line: true };
        let mut lexer = Lexer { text: &text[..part.end], next: start, previous: start, angles };
        lexer.advance();
        lexer
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn slice(&self, token: Token) -> &'a str {
        &self.text[token.span()]
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Token {
        self.previous = self.next;
        let mut start = self.previous.end;
        let mut starts_line = false;
        let after_item = matches!(self.previous.kind, Kind::Comma | Kind::Semicolon | Kind::Open(_));
        loop {
            let rest = &self.text[start..];
            let may_comment = starts_line || after_item;
            start += match rest.as_bytes() {
                [b' ', ..] => 1,
                [b'\n', ..] => {
                    starts_line = true;
                    1
                }
                [b'\\', b'\n', ..] => 2,
                [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'%', ..] | [b'/', b'/', ..] if may_comment => rest.find('\n').unwrap_or(rest.len()),
                [b'-', b'-', after, ..] if may_comment && (starts_line || start == 0 || *after == b' ') => {
                    rest.find('\n').unwrap_or(rest.len())
                }
                [b'!'..=b'~', ..] => break,
                _ => match rest.chars().next() {
                    Some(c) if c.is_whitespace() || c == '\u{200B}' => c.len_utf8(),
                    _ => break,
                },
            };
        }
        // Only in `x--1` are two minus signs surely no comment.
        let doubtful = self.text[start..].starts_with("--") && (start > self.previous.end || after_item);
        let (kind, length) = if doubtful { (Kind::Stray, 2) } else { classify(&self.text[start..]) };
        self.next = Token { kind, start, end: start + length, starts_line };
        if self.angles.is_some() {
            self.read_as_condition();
        }
        self.previous
    }

    /// Takes the next token for the sign of an inequality or for a logical word, if it is one. A `<` is a bracket where no
    /// polynomial ends before it, as in `<f, g>` and `ideal<R | f>`.
    fn read_as_condition(&mut self) {
        let rest = self.rest();
        let follows_polynomial =
            matches!(self.previous.kind, Kind::Number | Kind::Name | Kind::Superscript | Kind::Close(_))
                && !has("ideal Ideal", self.slice(self.previous));
        let order = ["<=", ">=", "≤", "≥", "⩽", "⩾", "≦", "≧", "<", ">"]
            .into_iter()
            .find(|sign| rest.starts_with(sign));
        let word = ["and", "or", "not", "subject to", "s.t."].into_iter().find(|word| {
            rest.strip_prefix(word)
                .is_some_and(|after| !after.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
        });
        let angles = self.angles.get_or_insert(0);
        let (kind, sign) = match (self.next.kind, order, word) {
            (Kind::Open('>'), ..) if !follows_polynomial => return *angles += 1,
            (Kind::Close('>'), ..) if *angles > 0 => return *angles -= 1,
            (Kind::Open(_) | Kind::Close(_) | Kind::Stray, Some(sign), _) => (Kind::Order, sign),
            (Kind::Name, _, Some(word)) => (Kind::Stray, word),
            _ => return,
        };
        self.next = Token { kind, end: self.next.start + sign.len(), ..self.next };
    }

    /// The token after the next.
    pub fn second(&self) -> Token {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.next
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        &self.text[self.next.start..]
    }

    /// Takes this many bytes as one token, wherever the next token would have ended.
    pub fn take_text(&mut self, length: usize) -> Token {
        self.next.end = self.next.start + length;
        self.advance()
    }

    /// Takes some signs if they come next.
    pub fn eat_text(&mut self, signs: &str) -> bool {
        self.rest().starts_with(signs).then(|| self.take_text(signs.len())).is_some()
    }

    /// The next token without its indices, if it is a name, and otherwise nothing.
    pub fn stem(&self) -> &'a str {
        &self.rest()[..if self.next.kind == Kind::Name { stem_length(self.slice(self.next)) } else { 0 }]
    }

    /// Takes one of some words, separated by spaces, though what follows may look like its indices.
    pub fn eat_stem(&mut self, words: &str) -> Option<&'a str> {
        let stem = Some(self.stem()).filter(|stem| has(words, stem))?;
        self.take_text(stem.len());
        Some(stem)
    }

    /// Takes a text in quotation marks on one line, and gives the place of its content.
    pub fn eat_string(&mut self) -> Option<Range<usize>> {
        let quote = self.rest().chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let start = self.next.start + 1;
        let length = self.text[start..]
            .find([quote, '\n'])
            .filter(|&at| self.text[start + at..].starts_with(quote))?;
        self.take_text(length + 2);
        Some(start..start + length)
    }

    /// Takes the next token if it is of this kind.
    pub fn eat(&mut self, kind: Kind) -> Option<Token> {
        (self.next.kind == kind).then(|| self.advance())
    }

    /// Takes the next token if it is one of these names.
    pub fn eat_word(&mut self, words: &[&str]) -> Option<Token> {
        (self.next.kind == Kind::Name && words.contains(&self.slice(self.next))).then(|| self.advance())
    }

    /// Runs `read`, and goes back to where it began if that finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = self.clone();
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    pub fn expect(&mut self, kind: Kind, expected: &'static str) -> Result<Token, DataError> {
        self.eat(kind).ok_or_else(|| self.unexpected(expected))
    }

    /// The error that the next token is not what was expected.
    pub fn unexpected(&self, expected: &'static str) -> DataError {
        if self.next.kind == Kind::End {
            return DataProblem::Truncated(expected).at(self.previous.span());
        }
        let found: String = self.slice(self.next).chars().take(40).collect();
        let found = if found == "'" { found } else { found.escape_debug().to_string() };
        DataProblem::Unexpected { expected, found: format!("`{found}`") }.at(self.next.span())
    }
}
