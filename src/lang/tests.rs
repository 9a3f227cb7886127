use super::*;
use crate::control::Budget;
use crate::format::testing::mutated;
use crate::picture::Terminal;
use crate::resources::threads::interpreter_stack;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::fmt::Write;

const MISTAKES: [&str; 54] = [
    "let a = 1\n  - 2\nprint(a)",
    "ring R = QQ[x, y]; let I = ideal(x); ring S = QQ[x, z]\nI + ideal(z)",
    "ring R = QQ[x]\nevaluate(10^80*(x^2 - 2), sample(ideal(x^2 - 2))) == 1",
    "ring R = QQ[x]\nprint(2x + 1)",
    "ring R = QQ[x]\n(x + 1)(x - 1)",
    "ring R = QQ[x, y]\nxy + 1",
    "ring R = QQ[x[0..3]]\nx1 + 1",
    "ring R = QQ[x]\nx(x + 1)",
    "R = QQ[x, y]",
    "print(dim(path(3)\nprint(2)",
    "let a = 1 +",
    "if 1 = 2 { }",
    "print(\"open)",
    "print('a')",
    "1 != 2 != 3",
    "fn f(n) { }",
    "let x = 1\n+ 2",
    "triangularise(edge_ideal(path(3)))",
    "colorings(9, 3)",
    "chains(edge_ideal(path(3)), limt=2)",
    "grid(3)",
    "dim(3)",
    "sort([QQ])",
    "let n = 1\nn = 2",
    "let mut n = 1\nn = n/2",
    "[1, \"a\"]",
    "let (a, b) = [1, 2]",
    "fn f() -> Int { print(1) }",
    "let v: Integer = 1",
    "break",
    "print(print(1))",
    "2^-1",
    "[1, 2][2]",
    "ring R = QQ[x[1..=3]]\nx[0]",
    "ring R = QQ[x]; ring S = GF(5)[y]\nx + y",
    "ring R = QQ[x]\n1/x",
    "fn f(n: Int) -> Graph {\n    cycle(n)\n}\nf(2)",
    "print(f())\nlet a = 1\nfn f() -> Int { a }",
    "count(adjacent_minors(2, 4))",
    "ring R = QQ[x]\npoly(R, \"x + z\")",
    "ring R = GF(3)[x]\nsample(ideal(x^2 + 1))",
    "solutions(colorings(cycle(40), 3))",
    "fn f(n: Int) -> Int { f(n + 1) }\nf(0)",
    "ring R = QQ[x]\ndim ideal(x)",
    "ring R = QQ[x]\nminAssGTZ(ideal(x))",
    "sart(2)",
    "ring r = 0,(x,y),dp;",
    "R.<x,y> = PolynomialRing(QQ)",
    "ring R = QQ[x]\nR = QQ[y]",
    "ring R = QQ[x]\nideal(x^2 = 1)",
    "let a = [1]\na[0] = 2",
    "recurrence([1, 2, 5])",
    "plot([(1, 0)], log=true)",
    "extension(QQ, \"a^4 + 4\")",
];

fn run(interpreter: &mut Interpreter, code: &str) -> Result<Option<String>, ScriptError> {
    interpreter.run(code, &mut Vec::new(), &Budget::new())
}

#[test]
fn mistakes_are_explained() {
    let reports = MISTAKES.map(|code| run(&mut Interpreter::new(), code).expect_err(code).to_string());
    insta::assert_snapshot!(reports.join("\n\n"));
}

#[test]
fn a_failed_input_changes_nothing() {
    let mut interpreter = Interpreter::new();
    run(&mut interpreter, "let mut xs = [1]; fn f() -> Int { len(xs) }").unwrap();
    assert!(run(&mut interpreter, "xs += [2]; let y = 1; fn f() -> Int { 0 }; 1/0").is_err());
    assert!(run(&mut interpreter, "y").is_err());
    // The function keeps the variable that it saw, though the name now means another.
    run(&mut interpreter, "let xs = \"other\"").unwrap();
    assert_eq!(run(&mut interpreter, "(f(), xs)").unwrap().unwrap(), "(1, \"other\")");
}

#[test]
fn long_input_runs_and_deep_input_is_refused() {
    let mut interpreter = Interpreter::new();
    let terms: Vec<String> = (0..30_000).map(|i| format!("x[{i}]")).collect();
    let code = format!("ring R = QQ[x[0..30000]]; len(terms({}))", terms.join(" - "));
    assert_eq!(run(&mut interpreter, &code).unwrap().unwrap(), "30000");
    for piece in ["(", "-", "2^", "not ", "if true { ", "[1 for _ in ", "if false { 0 } else "] {
        let code = piece.repeat(100_000) + if piece.ends_with("else ") { "{ 1 }" } else { "1" };
        assert!(run(&mut interpreter, &code).unwrap_err().to_string().contains("limit"), "{piece}");
    }
    assert!(
        run(&mut interpreter, &format!("let a = 1\n{}", "let a = (a, a)\n".repeat(99)))
            .unwrap_err()
            .to_string()
            .contains("limit")
    );
}

/// Each mutant is refused, or runs without meeting a value of the wrong type.
#[test]
fn mutated_scripts_never_panic() {
    let scripts =
        [include_str!("../../tests/scripts/language.cn"), include_str!("../../tests/scripts/algebra.cn")];
    let samples: Vec<&str> = scripts
        .iter()
        .flat_map(|script| script.split("\n\n"))
        .filter(|part| !part.contains("while") && !part.contains("count"))
        .collect();
    let work = || {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let start = Session::new(&[], Some(0));
        let mut passed = 0;
        for sample in samples.iter().chain(&MISTAKES[..36]).cycle().take(6000) {
            let code = mutated(sample, &mut rng);
            let mut session = start.clone();
            // Huge numbers only make a mutant slow.
            if code.contains("4294967296") || code.contains("9999999999") {
                continue;
            }
            let mut host = Host {
                budget: &Budget::new(),
                output: &mut Vec::new(),
                terminal: Terminal { columns: 80, color: false },
                watch: &Default::default(),
            };
            match session
                .check(&Script::named("mutant", &code))
                .and_then(|program| session.run(&program, &mut host))
            {
                Ok(_) => passed += 1,
                Err(diagnostic) => assert!(!diagnostic.render(false).contains("internal"), "{code}"),
            }
        }
        passed
    };
    let passed = std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(interpreter_stack())
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    });
    assert!(passed > 50, "{passed}");
}

const PREFACE: &str = "# Reference

Every built-in and standard library function, as `:help` shows it. Any argument can be passed by name. A `?` marks
one that may be left out, and `...` any number without names. `T` and `U` are each one type throughout a call. Wherever a
`Network` is needed, an `Ideal` will do. The constants are `QQ: Field` and `args: List[Str]`.

<!-- Generated from the functions' declarations: UPDATE_REFERENCE=1 cargo test reference -->
";

#[test]
fn the_reference_is_up_to_date() {
    let session = Session::new(&[], None);
    let mut page = PREFACE.to_owned();
    for (area, names) in session.areas() {
        write!(page, "\n## {area}\n").unwrap();
        for name in names {
            let signatures = session.signatures(name);
            let (prose, examples) = signatures[0].help_parts();
            assert!(!prose.is_empty() && !examples.is_empty(), "{name} needs help and an example");
            let forms: Vec<String> = signatures.iter().map(|signature| format!("- `{signature}`")).collect();
            write!(
                page,
                "\n### {name}\n\n{}\n\n{prose}\n\n```cn\n{}\n```\n",
                forms.join("\n"),
                examples.join("\n")
            )
            .unwrap();
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == page,
        "run UPDATE_REFERENCE=1 cargo test reference"
    );
}
