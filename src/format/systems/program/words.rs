//! The words of other programs that matter around a system. The languages share most of them, so the lists are shared.

use crate::format::error::{Fault, fault};
use crate::format::systems::SystemProblem;
use crate::syntax::data::{Kind, Lexer, has};
use std::ops::Range;

/// They make an ideal of their arguments.
pub(super) const IDEALS: &str = "ideal Ideal PolynomialIdeal monomialIdeal";
/// They make a list of them.
pub(super) const LISTS: &str = "matrix Matrix vector Vector array list List tuple set FiniteSet System PolynomialSystem NonlinearSystem \
    ODESystem SVector Sequence And Join Flatten Thread vcat op";
/// They ask something about a system, which is their first argument, and leave it as it is.
pub(super) const QUESTIONS: &str = "solveset FindRoot ode45 ode23 ode15s res resolution solutions Triangularize PrimeDecomposition \
    solve nonlinsolve linsolve solve_poly_system nsolve vpasolve fsolve symbolic_solve Solve NSolve SolveValues \
    NSolveValues Reduce reduce_inequalities solve_univariate_inequality solve_ineq CylindricalDecomposition SemiAlgebraic \
    FindInstance Isolate PolynomialSystemSolve groebner Groebner groebner_basis GroebnerBasis groebnerBasis Basis gbasis gb gens \
    std slimgb stdfglm modStd facstd dim dimension Dimension HilbertDimension codim degree Degree vdim mult kbase radical Radical \
    decompose minimalPrimes minimal_primes minAssGTZ minAssChar primdecGTZ primdecSY primaryDecomposition primary_decomposition \
    PrimaryDecomposition RadicalDecomposition associated_primes variety Variety VarietySize VarietySizeOverAlgebraicClosure \
    vector_space_dimension IsZeroDimensional NumberOfSolutions real_solutions msolve triangular_decomposition";
/// Questions that also take a point to start from.
pub(super) const NUMERICAL: &str = "nsolve vpasolve fsolve FindRoot ode45 ode23 ode15s";
/// They show a value, or its size.
pub(super) const PRINTERS: &str = "print println pprint printf lprint Print disp display show len length Length size nops time elapsedTime N latex toString \
    netList betti Timing AbsoluteTiming";
/// They forget what has been defined.
pub(super) const RESETS: &str = "restart clear clearvars Clear ClearAll Remove reset";
/// They make a vector or a matrix.
pub(super) const ARRAYS: &str = "matrix Matrix vector Vector array";
pub(super) const EQUALITIES: &str = "Eq Equal Equality";
pub(super) const INEQUALITIES: &str = "Ne Unequal";
/// They start what only running the program could read.
pub(super) const CONTROL: &str =
    "for while if elif else do proc repeat try Do For While Table If Module Block seq apply map Map qring";
/// They declare variables, without a ring.
pub(super) const SYMBOLS: &str = "symbols Symbol var sym";
/// What a declaration may say of its variables, though a system cannot.
pub(super) const ASSUMPTIONS: &str =
    "real positive negative nonnegative nonpositive nonzero integer rational domain";
/// They come before the name in an assignment.
pub(super) const TYPES: &str = "ideal list poly number int bigint def const let local global";
/// Options that give a monomial order.
pub(super) const ORDER_OPTIONS: &str = "order ordering internal_ordering MonomialOrder";
/// Options that change only how an answer is found or shown.
pub(super) const HARMLESS_OPTIONS: &str = "MonomialSize Degrees Heft sparse implementation cached dict set \
    solution_dict check simplify rational manual method Method algorithm Strategy show_progress start_system compile threading seed \
    WorkingPrecision Cubics Quartics explicit output name prec verbose Al expand";
/// Options that list variables.
pub(super) const VARIABLE_OPTIONS: &str = "variables parameters gens variable_ordering";
/// Options that give the characteristic.
pub(super) const MODULI: &str = "Modulus modulus characteristic";
/// Arguments that keep a solver to some of the solutions.
pub(super) const NARROW_DOMAINS: &str = "Reals Real real RR AA RDF RIF RealField Rationals QQ Integers ZZ Naturals Naturals0 Primes \
    PositiveReals NonNegativeReals NegativeReals NonPositiveReals PositiveRationals NonNegativeRationals NegativeRationals \
    NonPositiveRationals PositiveIntegers NonNegativeIntegers NegativeIntegers NonPositiveIntegers";
/// Arguments that leave it all of them.
pub(super) const SETTINGS: &str =
    "Complexes complex CC QQbar CDF True False true false explicit allsolutions";
pub(super) const TERM_ORDERS: &str = "plex tdeg grlex";

/// Whether one of some words comes next, with a bracket after it.
pub(super) fn calls(lexer: &Lexer, words: &str) -> bool {
    has(words, lexer.stem())
        && lexer.rest()[lexer.stem().len()..].trim_start_matches(' ').starts_with(['(', '[', '{', '<'])
}

/// Whether the next token is the first of a statement, if no bracket is open.
pub(super) fn starts_statement(lexer: &Lexer) -> bool {
    lexer.next.starts_line || matches!(lexer.previous.kind, Kind::Semicolon | Kind::Colon)
}

/// Passes over tokens until `stops` says so outside all brackets, or until a bracket closes that was open before.
pub(super) fn pass_until<'a>(lexer: &mut Lexer<'a>, mut stops: impl FnMut(&Lexer<'a>) -> bool) {
    let mut depth = 0usize;
    while lexer.next.kind != Kind::End && !(depth == 0 && stops(lexer)) {
        match lexer.next.kind {
            Kind::Open(')' | ']' | '}') => depth += 1,
            Kind::Close(')' | ']' | '}') if depth == 0 => return,
            Kind::Close(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        // After a name, `'` is a derivative.
        let is_prime = lexer.previous.kind == Kind::Name && lexer.previous.end == lexer.next.start;
        if is_prime || lexer.eat_string().is_none() {
            lexer.advance();
        }
    }
}

/// Passes over the statement that starts here.
pub(super) fn pass_statement(lexer: &mut Lexer) {
    let start = lexer.next.start;
    pass_until(lexer, |ahead| ahead.next.start > start && starts_statement(ahead));
    if lexer.next.start == start {
        lexer.advance();
    }
}

/// Passes over one argument, and gives its place.
pub(super) fn pass_argument(lexer: &mut Lexer) -> Range<usize> {
    let start = lexer.next.start;
    pass_until(lexer, |ahead| matches!(ahead.next.kind, Kind::Comma | Kind::Semicolon));
    start..lexer.previous.end.max(start)
}

/// Reads `name =`, `name =>`, `name ->` or `name :=`.
pub(super) fn option<'a>(lexer: &mut Lexer<'a>) -> Option<&'a str> {
    lexer.attempt(|ahead| {
        let name = ahead.eat(Kind::Name)?;
        let has_sign = !ahead.rest().starts_with("==")
            && ["=>", "->", ":=", "=", "→"].iter().any(|sign| ahead.eat_text(sign));
        has_sign.then(|| ahead.slice(name))
    })
}

/// Reads the sign of an assignment.
pub(super) fn assigns(lexer: &mut Lexer) -> bool {
    matches!(lexer.slice(lexer.next), "=" | ":=")
        && !lexer.rest().starts_with("=>")
        && lexer.eat(lexer.next.kind).is_some()
}

/// The fault of a loop inside a list, which explains any other that the text has.
pub(super) fn comprehension(text: &str) -> Option<Fault> {
    let mut lexer = Lexer::new(text);
    let mut tokens = std::iter::from_fn(|| Some(lexer.advance()).filter(|token| token.kind != Kind::End));
    let word = tokens.find(|token| &text[token.span()] == "for" && !token.starts_line)?;
    tokens
        .take(8)
        .any(|token| &text[token.span()] == "in")
        .then(|| fault(SystemProblem::Control("for".into()), word.span()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, ReadOptions, System};

    #[test]
    fn a_variable_may_have_the_name_of_a_function() {
        let programs = [
            "@, y = symbols('@ y')\nf = @ - 2*y\ng = @*(y - 3)\nsolve([f, g], [@, y])",
            "ring r = 0,(@,y),dp;\npoly f = @ - 2*y;\nideal i = f, @*(y - 3);",
            "syms @ y\nf = @ - 2*y;\ng = @*(y - 3);\nsolve([f, g])",
        ];
        let lists = [LISTS, QUESTIONS, PRINTERS, RESETS, HARMLESS_OPTIONS, ORDER_OPTIONS];
        let words = lists.into_iter().flat_map(str::split_ascii_whitespace);
        for word in words.filter(|word| !["solve", "clear"].contains(word)) {
            for program in programs {
                let text = program.replace('@', word);
                let budget = Budget::new();
                let system = System::parse(&text, &ReadOptions::default(), &budget)
                    .unwrap_or_else(|error| panic!("{text}: {error}"));
                let expected = ["@ - 2*y", "@*y - 3*@"]
                    .map(|generator| system.ring().parse(&generator.replace('@', word)).unwrap());
                assert_eq!(system.generators(&budget).unwrap(), expected, "{text}");
            }
        }
    }
}
