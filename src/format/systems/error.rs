//! Why a text is not a system, beyond the faults of a single polynomial.

use crate::algebra::{AlgebraError, Field};
use crate::format::error::ContentProblem;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum SystemProblem {
    #[error("the file holds no polynomials")]
    Empty,
    #[error(transparent)]
    Ring(AlgebraError),
    #[error("the characteristic must be 0 or a prime")]
    BadCharacteristic,
    #[error("this must be a whole number that can be worked out from the text")]
    UnknownSize,
    #[error(
        "`{0}` is not among the symbols that the program declares; declare it, give it a value, or name it in `free=`"
    )]
    Undeclared(String),
    #[error(
        "`{0}` is here the constant of a module, which is not rational; write its value, or use a variable"
    )]
    ModuleConstant(String),
    #[error(
        "the program's `{0}` is not the variable that is called `{0}`; list the names in the same order on both sides"
    )]
    OtherVariable(String),
    #[error("these arguments have a text that is neither the names on the left nor a global monomial order")]
    OtherNames,
    #[error("double brackets make a ring of power series; write single ones to mean the polynomial ring")]
    PowerSeries,
    #[error("in Macaulay2, the function takes only the first term of this sum; add brackets")]
    BareSum,
    #[error("this system is over {declared}, so it cannot be read over {asked}")]
    OtherField { declared: Field, asked: Field },
    #[error("the header gives {declared} as the number of {what}, but the file has {found}")]
    Miscounted { what: &'static str, declared: usize, found: usize },
    #[error(
        "a separator is missing before this line: once `,` or `;` is used, a line break ends no polynomial"
    )]
    MissingSeparator,
    #[error(
        "this line could continue the one before or be a new polynomial; end each polynomial with `,` or `;`"
    )]
    AmbiguousLine,
    #[error("this comma could be a decimal comma; write a decimal point, or put a space after a separator")]
    AmbiguousComma,
    #[error(
        "`{0}` could be a variable or the name of a polynomial; write `{0} := ...` for a name, or `... - {0}` for an equation"
    )]
    AmbiguousLabel(String),
    #[error(
        "`{0}` could be a title or a polynomial; start a title with `#`, or declare it in a line `variables: ...`"
    )]
    AmbiguousTitle(String),
    #[error("an initial value is not part of the steady states; delete it")]
    InitialValue,
    #[error(
        "`{0}` leaves this rule open, so the fixed points are not determined; write a formula or a constant"
    )]
    UndeterminedRule(String),
    #[error(
        "`{0}` is none of the variables as they are declared; write the indices of the declaration, counted from the front"
    )]
    StrayIndex(String),
    #[error(
        "this is a graph and not a system; `read_graph` reads it, as in `cn -e 'count(colorings(read_graph(\"FILE\"), 4))'`"
    )]
    Graph,
    #[error(
        "`{0}` is defined here and also used as a variable; end with the list of equations, as in `F := [f, g]`"
    )]
    LabelInUse(String),
    #[error(
        "`{0}` could be a variable or a derivative; write `x' = ...` for a derivative, or `... - {0}` for an equation"
    )]
    AmbiguousDerivative(String),
    #[error(
        "`dt` could be a divisor or part of a derivative; write `x' = ...` for a derivative, or `/(dt)` to divide"
    )]
    TimeDivisor,
    #[error(
        "`{0}` starts a loop or other code, which only its own program can run; print the equations there, and paste those"
    )]
    Control(String),
    #[error(
        "`{0}` may change the system, and only its own program can run it; delete this, or paste its result"
    )]
    Operation(String),
    #[error(
        "this is the result of a computation, which only its own program can do; paste the result instead"
    )]
    Computed,
    #[error(
        "this is a second system, or a part that the system does not use; delete it, or end with one list of all equations"
    )]
    SeveralSystems,
    #[error("this is a second ring; keep only the one that the system is in")]
    SecondRing,
    #[error(
        "the coefficients must be QQ, a finite field or a number field; write one of those, and decimals will be read exactly"
    )]
    UnknownField,
    #[error(
        "`{0}` may make this another kind of ring than a commutative polynomial ring; delete it if it does not"
    )]
    RingOption(String),
    #[error(
        "the order `{0}` may make this a local ring; write a global one, such as `dp` or `lex`, to mean the polynomial ring"
    )]
    LocalOrder(String),
    #[error("the option `{0}` may change the problem; delete it if it does not")]
    SolverOption(String),
    #[error(
        "this argument is neither a list of unknowns nor a known option; delete it, or put it in the list of equations"
    )]
    SolverArgument,
    #[error(
        "`monomialIdeal` keeps only leading monomials, and this is not a monomial; write `ideal`, or that monomial"
    )]
    NotMonomial,
    #[error(
        "an inequality cannot be part of a system of complex solutions; `read_region` and `parse_region` read it"
    )]
    Inequality,
    #[error("this is an SMT-LIB script, which speaks of real points; `read_region` reads it")]
    Smt,
    #[error("this polynomial is no condition; compare it with something, as in `f = 0` or `f > 0`")]
    BareCondition,
    #[error(
        "a region has real points, and cannot keep to `{0}`; delete this, or write the values as equations"
    )]
    Domain(String),
    #[error("what is minimized or maximized must be one polynomial")]
    Objective,
    #[error(
        "{0} is not among the variables of this call, and an optimum cannot have parameters; list it, or give it a value"
    )]
    Parameter(String),
    #[error("this is a second thing to minimize or maximize; keep one")]
    SeveralObjectives,
    #[error("the text has nothing to minimize; add a line `minimize f` or `maximize f`")]
    NoObjective,
    #[error("a region cannot have this many different square roots; use a variable with an equation for one")]
    Radicals,
    #[error("the names on the left do not match the values on the right; write one assignment for each")]
    Unpacking,
    #[error("this could be a statement or go on from the one before; put the list in brackets")]
    BareSequence,
    #[error("Singular drops the remainder of a division by a polynomial; multiply the equation out")]
    Remainder,
    #[error(
        "`{0}` has regulators but no update function, so its fixed points are not determined; give it one"
    )]
    NoUpdate(String),
    #[error("this line could be a header or a rule; write `targets, factors` for a header")]
    AmbiguousHeader,
    #[error(
        "the input `{0}` may have a level above 1 here, but its levels are not stated; give that species a maxLevel"
    )]
    UnstatedLevels(String),
    #[error("{0}")]
    Qualitative(&'static str),
    #[error("`{0}` is given twice")]
    Repeated(String),
    #[error("`{0}` has a differential equation, so it cannot be given a value; `fix=` replaces its equation")]
    FixedState(String),
    #[error("the equations depend on the time `{0}`, so they have no steady states")]
    NotAutonomous(String),
    #[error("a parameter's value must be a number, or use only parameters above it that are not free")]
    NotConstant,
    #[error("a Boolean network has no parameters; give an input the rule 0 or 1 instead")]
    BooleanParameters,
    #[error("this is not well-formed XML: {0}")]
    Xml(Box<roxmltree::Error>),
    #[error("a SymbolicData system needs exactly one <{0}> element here")]
    Element(&'static str),
    #[error("this element must hold plain text only")]
    Markup,
}

impl From<SystemProblem> for ContentProblem {
    fn from(problem: SystemProblem) -> ContentProblem {
        ContentProblem::Reader(Box::new(problem))
    }
}
