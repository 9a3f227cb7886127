//! What the functions of Macaulay2, Singular, Sage and their kin are called here.

use crate::syntax::data::has;

/// Their names, and what to write instead.
const FOREIGN: [(&str, &str); 44] = [
    ("gens", "`generators(I)` lists an ideal's generators, and `vars(R)` a ring's variables"),
    ("numgens ngens nvars", "write `len(generators(I))` or `len(vars(R))`"),
    (
        "gb std slimgb stdfglm fglm groebner_basis groebnerBasis GroebnerBasis gbasis",
        "write `groebner(I)`, or `groebner(I, order=\"lex\")`",
    ),
    (
        "decompose minAssGTZ minAssChar minimalPrimes minimal_associated_primes minprimes components",
        "write `minimal_primes(I)`",
    ),
    (
        "primaryDecomposition primary_decomposition primdecGTZ primdecSY associatedPrimes associated_primes ass",
        "cn finds no embedded components; `minimal_primes(I)` gives the others",
    ),
    (
        "variety Variety Solve NSolve nonlinsolve roots rationalPoints",
        "`solve(I)` gives formulas, `solutions(I)` lists the points, and `real_solutions(I)` the real ones",
    ),
    (
        "vdim vector_space_dimension mult multiplicity",
        "`degree(I)` counts with multiplicity, and `count(I)` without",
    ),
    (
        "Reduce Resolve qe CylindricalDecomposition",
        "`project(S, keep)` eliminates the other variables from a region",
    ),
    (
        "FindInstance satisfiable",
        "`real_sample(S)` gives a point of a region, and `is_empty(S)` tells whether it has one",
    ),
    ("dimension Dimension", "write `dim(I)`"),
    ("deg total_degree", "write `degree(f)`"),
    ("reduce NF normalForm", "write `normal_form(f, I)`"),
    ("sat saturation", "write `saturate(I, J)`"),
    ("intersection", "write `intersect(I, J)` for ideals, or `set_intersection(A, B)` for their points"),
    ("union", "write `set_union(A, B)`"),
    ("elim elimination", "write `elimination_ideal(I, keep)`, or `project(I, keep)` for the exact image"),
    ("isSubset", "write `is_subset(A, B)` for points, or `f in I` for a polynomial"),
    ("isPrime is_prime", "an ideal is prime if `minimal_primes(I) == [I]`"),
    ("sub subst substitute", "write `subs(f, [(x, g)])`"),
    ("factorize factorise factors", "write `factor(f)`"),
    ("jacob", "write `jacobian(fs, xs)`"),
    ("minor", "write `minors(rows, k)`"),
    ("determinant", "write `det(rows)`"),
    ("derivative D", "write `diff(f, x)`"),
    ("coeffs coefficient coeff", "write `coefficients(f, x)`"),
    ("lead leadTerm lt", "`terms(f)[0]` is the first term in lexicographic order"),
    ("expand simplify", "polynomials are always expanded"),
    ("size length Length nops", "write `len(xs)`"),
    ("apply map Table seq", "write a comprehension: `[f(x) for x in xs]`"),
    ("select filter", "write a comprehension: `[x for x in xs if x > 0]`"),
    ("range", "write `0..n`"),
    ("append push", "write `xs += [x]`"),
    ("sorted", "write `sort(xs)`"),
    ("toString string", "write `str(x)`"),
    ("println printf disp", "write `print(...)`"),
    ("float numeric N", "`decimal(x, places)` gives the digits of a number"),
    ("mod", "write `a % b`"),
    ("pow", "write `a^b`"),
    ("choose", "write `binomial(n, k)`"),
    (
        "PolynomialRing polynomial_ring symbols var",
        "variables are declared with their ring: `ring R = QQ[x, y]`",
    ),
    ("FiniteField", "write `GF(q)`"),
    ("NumberField QuadraticField toField", "write `extension(QQ, \"t^2 + 1\")`"),
    ("chordalNet chordalTria", "write `triangularize(I)`"),
    ("sin cos tan exp log ln", "cn computes with polynomials, and has no transcendental functions"),
];

pub(in crate::lang) fn advice(name: &str) -> Option<&'static str> {
    FOREIGN.iter().find_map(|&(names, advice)| has(names, name).then_some(advice))
}

/// What to say of a line that declares a ring as Singular, Sage or Magma does.
pub(super) fn ring_advice(line: &str) -> Option<String> {
    let is_singular = line.trim_start().starts_with("ring ") && !line.contains('[') && line.contains(',');
    (is_singular || line.contains("PolynomialRing(") || line.contains(".<")).then(|| {
        "a ring is written `ring R = QQ[x, y]`; `read_system` reads a file from another program".into()
    })
}
