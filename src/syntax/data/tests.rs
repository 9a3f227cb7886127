use super::*;
use crate::algebra::{Block, Field};

fn parse_over(field: Field, text: &str) -> Result<String, DataError> {
    let plain = |name: &str| Block { name: name.into(), ranges: vec![] };
    let indexed = |name: &str, depth| Block { name: name.into(), ranges: vec![0..3; depth] };
    let ring = Ring::from_blocks(
        field,
        vec![plain("x"), plain("y"), plain("z_1"), indexed("a", 1), indexed("m", 2)],
    );
    parse_polynomial(&ring.unwrap(), text, &Budget::new()).map(|f| f.to_string())
}

#[test]
fn notations_have_their_usual_meaning() {
    for (text, expected) in [
        ("x/2", "1/2*x"),
        ("x - (3+1)", "x - 4"),
        ("x*x + x^2 - y + y", "2*x^2"),
        ("-x^2 - -y*-2", "-x^2 - 2*y"),
        ("x--y", "x + y"),
        ("1.1*x + 2.5E-01 + .5*y", "11/10*x + 1/2*y + 1/4"),
        ("x**2/3/2 = y", "1/6*x^2 - y"),
        ("2^-2*x^(1+1)*y^{10}", "1/4*x^2*y^10"),
        ("(x+y)(x−y) + 3x²·y¹²", "x^2 + 3*x^2*y^12 - y^2"),
        ("1/2x + 𝑦", "1/2*x + y"),
        ("z₁ + z_{1} + z_(1) + z[1]", "4*z_1"),
        ("a(1)*a[1]*a_1 + m_(1,2) + m(1)(2) + m[1, 2]", "a[1]^3 + 3*m[1,2]"),
        ("(x - x)^0 + 0*y", "1"),
    ] {
        let expected = parse_over(Field::QQ, expected).unwrap();
        assert_eq!(parse_over(Field::QQ, text).unwrap(), expected, "{text}");
    }
    assert_eq!(parse_over(Field::QQ, "(x - 1/2)^2").unwrap(), "x^2 - x + 1/4");
    let long = "123456789".repeat(700);
    assert_eq!(parse_over(Field::QQ, &long).unwrap(), long);
}

#[test]
fn coefficients_are_reduced_and_exponents_are_not() {
    let field = Field::prime(7).unwrap();
    assert_eq!(parse_over(field, "100000000000000000000*x^(3+6) + y^7/2 + 14").unwrap(), "2*x^9 - 3*y^7");
    assert_eq!(parse_over(field, "x/14").unwrap_err().problem, DataProblem::DivisionByZero(field));
}

#[test]
fn errors_point_at_the_fault() {
    let deep = "(".repeat(100_000);
    for (text, place, says) in [
        ("x + w", "w", "not one of the variables"),
        ("x/y", "y", "only by a constant"),
        ("x/2y", "y", "divisor"),
        ("x^2^3", "x^2^", "a^b^c"),
        ("x^-1", "x^-1", "exponent"),
        ("x^1.5", "1.5", "exponent"),
        ("x 2", "2", "operator is missing"),
        ("x(y+1)", "x", "function call"),
        ("x +", "+", "cut short"),
        ("y*(x + 1", "(", "never closed"),
        ("x // 2", "/", "expected a number"),
        ("x^99999999999", "x^99999999999", "over the limit"),
        ("1e999999999", "1e999999999", "over the limit"),
        ("9^999999999", "9^999999999", "over the limit"),
        (&deep, "(", "nesting"),
    ] {
        let error = parse_over(Field::QQ, text).unwrap_err();
        assert_eq!(&text[error.span.clone()], place);
        assert!(error.to_string().contains(says), "{error}");
    }
}

#[test]
fn digits_in_names_sort_as_numbers() {
    let sorted = ["a", "x", "x[2]", "x[10]", "x2", "x2y", "x10", "x_2", "x_10", "y1"].map(variable_name);
    assert!(sorted.is_sorted_by(|a, b| super::name::natural_order(a, b).is_lt()));
}
