//! What the reader knows of each program's language, and how it tells which one a text is in.

use crate::syntax::data::{Adjacency, Callable, Integers, Notation, Radix, has};

/// What ends a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Line,
    Semicolon,
}

/// Lists of words are separated by spaces, and lists of other signs by `|`.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub name: &'static str,
    extensions: &'static str,
    /// Signs that hardly any other language has.
    marks: &'static str,
    pub line_comments: &'static [&'static str],
    pub block_comments: &'static [[&'static str; 2]],
    /// Text that changes no meaning, such as the name of a module before a function.
    pub noise: &'static str,
    /// The first words of statements that do not bear on the system.
    pub idle: &'static str,
    pub ending: Ending,
    /// The index of the first item of a list, if that is known.
    pub first_index: Option<i64>,
    pub notation: Notation,
}

const CODE: Notation = Notation { whole_names: true, radix: Radix::Integer, ..Notation::PLAIN };

pub(super) const PLAIN: Dialect = Dialect {
    name: "plain text",
    extensions: "",
    marks: "",
    line_comments: &[],
    block_comments: &[["/*", "*/"]],
    noise: "",
    idle: "",
    ending: Ending::Line,
    first_index: None,
    notation: Notation {
        radix: Radix::Doubtful,
        reserved: "GoldenRatio golden_ratio EulerGamma euler_gamma Infinity infinity NaN ℯ ⅇ ⅈ",
        ..Notation::PLAIN
    },
};

pub(super) const SYMPY: Dialect = Dialect {
    name: "SymPy",
    extensions: "py",
    marks: "sympy|import numpy|\ndef |symbols(|Symbol(|Eq(|Rational(|nonlinsolve(|solve_poly_system(|reduce_inequalities(|>>> ",
    line_comments: &["#"],
    block_comments: &[["\"\"\""; 2], ["'''"; 2]],
    noise: "sympy.|sp.|sy.|sym.|smp.|sm.|np.|numpy.|if __name__ == \"__main__\":|if __name__ == '__main__':",
    idle: "import from init_printing init_session",
    first_index: Some(0),
    notation: Notation {
        integers: Integers::Bitwise,
        s_is_number: true,
        number_suffixes: "L",
        imaginary_suffixes: "j J",
        imaginary: "I",
        reserved: "I pi E oo zoo nan inf EulerGamma euler_gamma GoldenRatio Catalan TribonacciConstant True False None",
        ..CODE
    },
    ..PLAIN
};

/// Text that has no sign of SymPy but its powers.
const LIKE_SYMPY: Dialect = Dialect {
    name: "plain text in the manner of SymPy",
    notation: Notation {
        whole_names: false,
        integers: Integers::Exact,
        radix: Radix::Doubtful,
        number_suffixes: "",
        reserved: "I pi oo zoo nan EulerGamma GoldenRatio TribonacciConstant",
        ..SYMPY.notation
    },
    ..PLAIN
};

pub(super) const SAGE: Dialect = Dialect {
    name: "Sage",
    extensions: "sage",
    marks: "sage:|.<|sage.all|.ideal(|.gens()|groebner_basis()|.variety(|var('|var(\"|inject_variables|QQ['",
    noise: "",
    notation: Notation {
        callable: Callable::Brackets,
        number_suffixes: "r R L jr rj",
        imaginary_suffixes: "j J",
        imaginary: "I i",
        reserved: "I i pi e oo infinity Infinity NaN golden_ratio log2 euler_gamma catalan khinchin glaisher twinprime mertens brun \
            True False None",
        ..CODE
    },
    ..SYMPY
};

pub(super) const JULIA: Dialect = Dialect {
    name: "Julia",
    extensions: "jl",
    marks: "julia>|using |@var|@polyvar|@parameters| ~ |polynomial_ring(|System(|!(d",
    line_comments: &["#"],
    block_comments: &[["#=", "=#"]],
    noise: "Symbolics.|HomotopyContinuation.|HC.|Groebner.|Oscar.|@named |@mtkbuild |@mtkcompile |::Real|@show |@time ",
    idle: "using import end nothing",
    first_index: Some(1),
    notation: Notation {
        adjacency: Adjacency::Coefficient,
        callable: Callable::Brackets,
        integers: Integers::Wrapping,
        radix: Radix::Unsigned,
        double_slash: true,
        tight_coefficients: true,
        false_friends: "÷",
        number_infixes: "f",
        imaginary: "im",
        reserved: "im pi π ℯ Inf Inf16 Inf32 Inf64 NaN NaN16 NaN32 NaN64 golden eulergamma catalan true false nothing missing",
        ..CODE
    },
    ..PLAIN
};

pub(super) const MATLAB: Dialect = Dialect {
    name: "MATLAB",
    extensions: "m",
    marks: "syms |= sym(|function |zeros(|@(|vpasolve(|.^|.*|dt(1)|...\n",
    line_comments: &["%"],
    block_comments: &[["%{", "%}"]],
    noise: "",
    idle: "clear clearvars clc close format end endfunction pkg tic toc",
    first_index: Some(1),
    notation: Notation {
        adjacency: Adjacency::Coefficient,
        radix: Radix::Unsigned,
        number_infixes: "dD",
        imaginary_suffixes: "i j",
        imaginary: "i j",
        reserved: "i j pi eps Inf inf NaN nan realmax realmin flintmax intmax intmin eulergamma catalan true false",
        ..CODE
    },
    ..PLAIN
};

pub(super) const MATHEMATICA: Dialect = Dialect {
    name: "Mathematica",
    extensions: "wl wls nb",
    marks: "Solve[|Reduce[|GroebnerBasis[|FindInstance[|Minimize[|Maximize[|MinValue[|MaxValue[|In[|Power[|Rational[|Subscript[|\\[|(*|&&|*^",
    block_comments: &[["(*", "*)"]],
    noise: "// N|//N|// Simplify|// FullSimplify|// TableForm|// MatrixForm|// Length|// Chop|//Chop|//Simplify|// Timing|// AbsoluteTiming",
    idle: "Clear ClearAll Remove Needs",
    notation: Notation {
        adjacency: Adjacency::Product,
        radix: Radix::Product,
        false_friends: "**",
        imaginary: "I ⅈ ⅉ",
        reserved: "I ⅈ ⅉ Pi π E ⅇ Degree GoldenRatio GoldenAngle EulerGamma Catalan Glaisher Khinchin Infinity ComplexInfinity \
            Indeterminate Undefined MachinePrecision True False Null",
        ..CODE
    },
    ..PLAIN
};

pub(super) const MAPLE: Dialect = Dialect {
    name: "Maple",
    extensions: "mpl maple",
    marks: "with(|restart|:-|plex(|tdeg(|]:\n|}:\n|:= {|:={|solve({|Minimize(|Maximize(|NLPSolve(|QPSolve(|LPSolve(|Optimization",
    line_comments: &["#"],
    block_comments: &[["(*", "*)"]],
    noise: "Groebner:-|PolynomialIdeals:-|RootFinding:-|SolveTools:-",
    idle: "with restart interface quit done",
    ending: Ending::Semicolon,
    first_index: Some(1),
    notation: Notation {
        callable: Callable::Anything,
        radix: Radix::Doubtful,
        imaginary: "I",
        reserved: "I Pi π gamma γ Catalan infinity undefined Digits true false FAIL NULL",
        ..CODE
    },
};

const MAGMA: Dialect = Dialect {
    name: "Magma",
    extensions: "magma mag mgm",
    marks: "> :=|>:=|ideal<|ideal <|Rationals(|RationalField(",
    line_comments: &["//"],
    idle: "SetVerbose SetNthreads quit exit",
    ending: Ending::Semicolon,
    first_index: Some(1),
    notation: Notation { number_infixes: "pP", ..CODE },
    ..PLAIN
};

pub(super) const SINGULAR: Dialect = Dialect {
    name: "Singular",
    extensions: "sing singular",
    marks: "\nring |; ring |;ring |> ring |\nint |\nbigint |LIB \"|LIB\"",
    line_comments: &["//"],
    idle: "LIB option short quit exit",
    ending: Ending::Semicolon,
    first_index: Some(1),
    notation: Notation { adjacency: Adjacency::Monomial, integers: Integers::Rounding, ..Notation::PLAIN },
    ..PLAIN
};

pub(super) const MACAULAY2: Dialect = Dialect {
    name: "Macaulay2",
    extensions: "m2",
    marks: "QQ[|QQ [|ZZ/|kk[|needsPackage|loadPackage|i1 : |toField|=>",
    line_comments: &["--"],
    block_comments: &[["-*", "*-"]],
    idle: "needsPackage loadPackage restart use exit quit end",
    first_index: Some(0),
    notation: Notation {
        callable: Callable::Brackets,
        false_friends: "** diff",
        number_infixes: "p",
        imaginary: "ii",
        reserved: "ii pi EulerConstant CatalanConstant infinity",
        ..CODE
    },
    ..PLAIN
};

/// Where two have as many marks, the earlier wins.
const ALL: [Dialect; 9] = [SINGULAR, MAGMA, SAGE, SYMPY, JULIA, MATHEMATICA, MAPLE, MATLAB, MACAULAY2];

/// The bytes at each end of a text in which marks are looked for.
const WINDOW: usize = 1 << 16;

/// The two ends of a text, without the lines that are comments in some language.
fn sample(text: &str) -> String {
    let code = |part: &str| -> String {
        let is_comment = |line: &str| ["%", "//", "--"].iter().any(|sign| line.starts_with(sign));
        let lines = part.lines().map(str::trim_start).filter(|line| !is_comment(line));
        lines.flat_map(|line| ["\n", line.split('#').next().unwrap_or(line).trim_end()]).collect()
    };
    let boundary = |at: usize| (at..).find(|&at| text.is_char_boundary(at)).expect("the end is a boundary");
    let head_end = boundary(WINDOW.min(text.len()));
    let tail_start = boundary(text.len().saturating_sub(WINDOW).max(head_end));
    code(&text[..head_end]) + &code(&text[tail_start..]) + "\n"
}

impl Dialect {
    /// Each mark counts two. An extension outweighs one mark, unless it is `.m`, which Mathematica and Magma use too.
    fn score(&self, sample: &str, extension: &str) -> usize {
        let marks = self.marks.split('|').filter(|mark| sample.contains(mark)).count();
        let for_extension = match extension {
            _ if !has(self.extensions, extension) => 0,
            "m" => 1,
            _ => 3,
        };
        2 * marks + for_extension
    }

    pub fn of(text: &str, extension: &str) -> Dialect {
        let sample = sample(text);
        let score = |dialect: &Dialect| dialect.score(&sample, extension);
        let is_julia_fraction = |window: &[u8]| matches!(window, [b'0'..=b'9', b'/', b'/', b'0'..=b'9']);
        match ALL.into_iter().rev().max_by_key(score).filter(|best| score(best) > 0) {
            Some(best) => best,
            None if sample.as_bytes().windows(4).any(is_julia_fraction) => JULIA,
            None if sample.contains(":=") && sample.trim_end().ends_with(':') => MAPLE,
            None if sample.contains("**") => LIKE_SYMPY,
            None if sample.contains('{') && sample.contains("==") => MATHEMATICA,
            None => PLAIN,
        }
    }

    pub fn any_has_extension(extension: &str) -> bool {
        ALL.iter().any(|dialect| has(dialect.extensions, extension))
    }

    pub fn is_any(&self, others: &[Dialect]) -> bool {
        others.iter().any(|other| self.is(other))
    }

    pub fn is(&self, other: &Dialect) -> bool {
        self.name == other.name
    }

    /// Whether the text shows no sign of being a program.
    pub fn is_plain(&self) -> bool {
        self.extensions.is_empty()
    }

    /// Whether spaces and line breaks separate the entries in square brackets.
    pub fn has_rows(&self) -> bool {
        self.notation.adjacency == Adjacency::Coefficient
    }
}
