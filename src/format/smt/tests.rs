//! Scripts against what the standard says they mean.

use crate::{Budget, Region};

fn read(text: &str) -> Result<Region, String> {
    Region::parse(text, &Default::default(), &Budget::new()).map_err(|error| error.to_string())
}

fn script(body: &str) -> String {
    format!("(set-logic QF_NRA)\n(declare-const x Real) (declare-fun y () Real)\n{body}\n(check-sat)\n")
}

#[test]
fn terms_mean_what_the_standard_says() {
    for (body, meaning) in [
        ("(assert (< 0 x y 1))", "0 < x and x < y and y < 1"),
        ("(assert (= (- x y 1) (- 2)))", "x - y == -1"),
        ("(assert (<= (/ x 2 3) 0.25))", "x <= 3/2"),
        ("(assert (distinct x y 0))", "x != y and x != 0 and y != 0"),
        ("(assert (=> (> x 0) (> y 0) (> x y)))", "x <= 0 or y <= 0 or x > y"),
        ("(assert (xor (> x 0) (> y 0)))", "x > 0 and y <= 0 or x <= 0 and y > 0"),
        ("(assert (= (> x 0) (> y 0)))", "x > 0 and y > 0 or x <= 0 and y <= 0"),
        ("(assert (= y (ite (< x 0) (- x) x)))", "y >= 0 and y^2 == x^2"),
        ("(assert (let ((x y) (y x)) (< x (* y y))))", "y < x^2"),
        ("(define-fun sq ((y Real)) Real (* y y)) (assert (> (sq (+ x y)) y))", "(x + y)^2 > y"),
        ("(set-info :source |a ) b|) ; (assert false)\n(assert (! (> |x| 1) :named big))", "x > 1"),
    ] {
        let (region, expected) = (read(&script(body)).expect(body), read(meaning).unwrap());
        assert!(region.same_set(&expected, &Budget::new()).unwrap(), "{body} gives {region}");
    }
}

#[test]
fn what_is_not_in_the_logic_is_refused() {
    for (text, says) in [
        ("(set-logic QF_NIA) (declare-const n Int) (check-sat)".into(), "the logic is QF_NIA"),
        (script("(declare-const n Int)"), "the sort Int"),
        (script("(declare-fun f (Real) Real)"), "a function with arguments"),
        (script("(assert (forall ((z Real)) (> z x)))"), "quantifiers"),
        (script("(assert (> (sin x) 0))"), "`sin`"),
        (script("(assert (> (/ 1 x) 0))"), "quotient by zero"),
        (script("(push 1) (assert (> x 0))"), "several problems"),
        (script("(declare-const x Real)"), "declared twice"),
        (script("(assert (> x 0)"), "never closed"),
    ] {
        let error = read(&text).unwrap_err();
        assert!(error.contains(says), "{text}: {error}");
    }
}

#[test]
fn an_exported_region_reads_back_as_the_same_set() {
    let budget = Budget::new();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("region.smt2");
    for text in ["x^3 - 2/3*y < -1 or x != y and y >= 5", "x*y == 1", "x^2 < 0"] {
        let region = read(text).unwrap();
        region.export(&path, &budget).unwrap();
        assert!(
            Region::read(&path, &Default::default(), &budget).unwrap().same_set(&region, &budget).unwrap(),
            "{text}"
        );
    }
}
