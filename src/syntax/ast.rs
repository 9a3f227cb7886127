//! The syntax tree of a script. Expressions live in one list, so that a deep tree is dropped without recursion.

use super::Span;
use crate::algebra::Rational;
use std::fmt;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub expressions: Vec<Spanned<ExprKind>>,
    pub statements: Block,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ExprId(usize);

impl Tree {
    pub fn add(&mut self, expression: Spanned<ExprKind>) -> ExprId {
        self.expressions.push(expression);
        ExprId(self.expressions.len() - 1)
    }
}

impl std::ops::Index<ExprId> for Tree {
    type Output = Spanned<ExprKind>;

    fn index(&self, id: ExprId) -> &Self::Output {
        &self.expressions[id.0]
    }
}

#[derive(Debug)]
pub(crate) struct Spanned<T> {
    pub item: T,
    pub span: Span,
}

pub(crate) type Name = Spanned<String>;
pub(crate) type Statement = Spanned<StatementKind>;
pub(crate) type Block = Vec<Statement>;
pub(crate) type Pattern = Spanned<PatternKind>;
pub(crate) type Annotation = Spanned<AnnotationKind>;

#[derive(Debug)]
pub(crate) enum StatementKind {
    Let { mutable: bool, pattern: Pattern, annotation: Option<Annotation>, value: ExprId },
    Assign(ExprId, Option<Operator>, ExprId),
    Ring(Name, ExprId),
    Function(Function),
    For(Pattern, ExprId, Block),
    While(ExprId, Block),
    Import(String),
    Return(Option<ExprId>),
    Break,
    Continue,
    Expr(ExprId),
}

#[derive(Debug)]
pub(crate) struct Function {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Annotation>,
    pub body: Block,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub annotation: Annotation,
    pub default: Option<ExprId>,
}

#[derive(Debug)]
pub(crate) enum AnnotationKind {
    Named(String, Option<Box<Annotation>>),
    Tuple(Vec<Annotation>),
}

impl AnnotationKind {
    pub fn named(name: String, element: Option<Annotation>) -> Self {
        AnnotationKind::Named(name, element.map(Box::new))
    }
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Name(String),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Integer(Rational),
    Decimal(Rational),
    Text(String),
    Bool(bool),
    Name(String),
    Group(ExprId),
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    Comprehension(ExprId, Vec<Clause>),
    Call(Name, Vec<Argument>),
    Index(ExprId, Vec<ExprId>),
    /// An index such as `1..` or `..3`.
    OpenRange(Option<ExprId>, Option<ExprId>),
    Neg(ExprId),
    Not(ExprId),
    Binary(ExprId, Operator, ExprId),
    /// Two or more comparisons.
    Chain(ExprId, Vec<(Operator, ExprId)>),
    If(ExprId, Spanned<Block>, Option<Spanned<Block>>),
}

impl ExprKind {
    pub fn compared(first: ExprId, links: Vec<(Operator, ExprId)>) -> ExprKind {
        match links[..] {
            [(operator, second)] => ExprKind::Binary(first, operator, second),
            _ => ExprKind::Chain(first, links),
        }
    }
}

#[derive(Debug)]
pub(crate) enum Clause {
    For(Pattern, ExprId),
    If(ExprId),
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub name: Option<Name>,
    pub value: ExprId,
}

macro_rules! operators {
    ($($name:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operator { $($name),* }

        impl fmt::Display for Operator {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Operator::$name => $text),* })
            }
        }
    };
}

operators! {
    Or "or" And "and" Equal "==" Unequal "!=" Less "<" AtMost "<=" Greater ">" AtLeast ">=" In "in" NotIn "not in"
    Until ".." Through "..=" Add "+" Sub "-" Mul "*" Div "/" Quotient "//" Remainder "%" Power "^"
}
