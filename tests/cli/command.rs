//! Flags and exit statuses.

use crate::{ROOT, command, files, folder, run, run_in};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

#[test]
fn the_test_scripts_hold() {
    for script in files("tests/scripts", ".cn") {
        assert_eq!(run(&[&script]).success(), "");
    }
}

#[test]
fn code_comes_from_a_flag_a_file_or_standard_input() {
    assert_eq!(run(&["-e", "-1 + int(args[1])", "--", "-a", "5"]).success(), "4\n");
    assert_eq!(run(&["-e", "print(1); let a = 2"]).success(), "1\n");
    let folder = folder();
    assert_eq!(run_in(&folder, &[], "print(6*7)\n8").success(), "42\n");
    let utf16: Vec<u8> = "\u{FEFF}print(args)\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(folder.path().join("A.CN"), utf16).unwrap();
    assert_eq!(run_in(&folder, &["A.CN", "b", "-3"], "").success(), "[\"b\", \"-3\"]\n");
    assert_eq!(run(&["--check", "-e", "print(1/0)"]).success(), "");
}

#[test]
fn a_system_file_is_summarized_and_a_faulty_one_is_pointed_into() {
    let folder = folder();
    std::fs::write(folder.path().join("good.ms"), "x,y\n0\nx^2-y,\ny^3-1").unwrap();
    let summary = run_in(&folder, &["good.ms"], "").success();
    assert!(summary.contains("dimension      0\ncount          6\n"), "{summary}");
    std::fs::write(folder.path().join("bad.ms"), "x,y\n0\nx^2-y,\ny^3-z").unwrap();
    let outcome = run_in(&folder, &["-e", "read_system(\"bad.ms\")"], "");
    assert!(outcome.status == 1 && outcome.errors.contains("bad.ms:4:5"), "{}", outcome.errors);
}

#[test]
fn a_file_with_inequalities_gets_a_point_an_optimum_or_the_reason_why_not() {
    let folder = folder();
    for (text, status, says) in [
        ("x<1, y>0", 0, "real points    yes"),
        ("x^2 + y^2 < 1\nx*y > 1", 0, "real points    none"),
        ("maximize x*y\nx + y <= 4\nx >= 0\ny >= 0", 0, "maximum        4\n"),
        ("maximize x\nx < 1", 1, "the supremum 1 is not attained"),
        ("maximize x\nx >= 1", 1, "unbounded above"),
        ("minimize x\nx^2 < 0", 1, "empty"),
        ("x + y <= 4, x, y >= 0", 1, "is no condition"),
        ("Minimize[{x + y, x^2 + y^2 <= 1}, {x}]", 1, "y is not among the variables"),
    ] {
        std::fs::write(folder.path().join("problem.txt"), text).unwrap();
        let outcome = run_in(&folder, &["problem.txt"], "");
        let said = outcome.output + &outcome.errors;
        assert!(outcome.status == status && said.contains(says), "{text}: {said}");
    }
}

#[test]
fn each_kind_of_end_has_its_status() {
    for (arguments, status, says) in [
        (&["-e", "print(1); nothing"][..], 1, "nothing"),
        (&["missing.cn"], 1, "missing.cn"),
        (&["--threads", "0"], 2, "threads"),
        (&["--max-memory", "lots"], 2, "500M"),
        (&["--timeout", "0.2", "-e", "while true { }"], 3, "time limit"),
        (&["--timeout", "0.2", "-e", "len(str(7^20000000))"], 3, "time limit"),
        (&["--max-memory", "50M", "-e", "[[i] for i in 0..10^7]"], 3, "memory limit"),
    ] {
        let outcome = run(arguments);
        assert_eq!((outcome.status, outcome.output.as_str()), (status, ""), "{arguments:?}");
        assert!(outcome.errors.contains(says) && !outcome.errors.contains('\x1B'), "{}", outcome.errors);
    }
    assert!(run(&["--color", "always", "-e", "oops"]).errors.contains('\x1B'));
}

#[test]
fn a_hard_question_is_explained_and_can_be_certified() {
    let code = "let I = planar_arm([1, 4, 9, 4], (3, 1)); print(dim(I), prime_counts(I))";
    let outcome = run(&["--explain", "-e", code]);
    assert!(
        outcome.errors.contains("set aside") && outcome.errors.contains("answered after"),
        "{}",
        outcome.errors
    );
    assert_eq!(outcome.success(), "2 [(2, 1)]\n");
    let outcome = run(&["--certify", "-e", code]);
    assert_eq!((outcome.errors.as_str(), outcome.output.as_str()), ("", "2 [(2, 1)]\n"));
}

#[test]
fn results_depend_on_the_seed_and_not_on_the_threads() {
    let code = "print(sample(colorings(cycle(40), 3)), minimal_primes(birth_death(3, 1))); show(adjacent_minors(3, 6))";
    let with = |seed, threads| run(&["--seed", seed, "--threads", threads, "-e", code]).success();
    assert_eq!(with("1", "1"), with("1", "4"));
    assert_ne!(with("1", "1"), with("2", "1"));
}

#[test]
fn points_outside_the_field_are_mentioned_unless_quiet() {
    let code = "ring R = GF(3)[x]; solutions(ideal(x^3 + x))";
    assert!(run(&["-e", code]).errors.contains("are 1 of the 3"));
    assert_eq!(run(&["--quiet", "-e", code]).errors, "");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = folder();
    let mut child = command(&folder)
        .args(["-e", "while true { print(1) }"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "1");
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty());
}

#[test]
fn networks_saved_in_each_format_version_load() {
    let code = format!(
        "let N = load({:?}); (prime_counts(N), dim(eliminate(N, 2)), euler_characteristic(N))",
        format!("{ROOT}/tests/fixtures/version1.cnet")
    );
    assert_eq!(run(&["-e", &code]).success(), "([(1, 3)], 0, 3)\n");
}

#[test]
fn a_plot_has_its_axes_and_series() {
    let folder = folder();
    let rows =
        "[(n, 2^n, 10^n) for n in 1..=8], log=true, header=[\"n\", \"two\", \"a & b\"], ylabel=\"size\"";
    let code = format!("plot({rows}); plot({rows}, path=\"p.svg\"); plot({rows}, path=\"p.tex\")");
    insta::assert_snapshot!(run_in(&folder, &["-e", &code], "").success());
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let svg = read("p.svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        ["two", "a & b", "size"]
            .iter()
            .all(|label| picture.descendants().any(|node| node.text() == Some(label)))
    );
    assert!(read("p.tex").contains(r"a \& b"));
}

#[test]
fn certified_membership_holds_for_inseparable_chains() {
    let code = "ring R = GF(2)[x, y, z]; let I = ideal(x^2 - z, y^2 - z); let N = set_union(I, I); (in_radical(x - y, N), in_radical(x - z, N))";
    assert_eq!(run(&["--certify", "-e", code]).success(), "(true, false)\n");
}
