//! Printing, lists, numbers and assertions.

use super::convert::{Any, Equatable, Item, ListOf, Numeric, Ordered, Rest, Scalar, Truth};
use crate::algebra::{Integer, Rational, check_bits};
use crate::api::Region;
use crate::control::{Budget, try_sorted};
use crate::lang::Value;
use crate::lang::error::{Run, RunError};
use crate::lang::value::{List, Sum};
use crate::syntax::ast::Operator;
use crate::syntax::data::parse_integer;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::cmp::Ordering;
use std::ops::Range;

/// Multiplying halves keeps the factors of like size.
fn product(list: &List, part: Range<u64>, budget: &Budget) -> Run<Value> {
    budget.check()?;
    match part.end - part.start {
        0 => Ok(Value::int(1)),
        1 => Ok(list.get(part.start)),
        length => {
            let middle = part.start + length / 2;
            let left = product(list, part.start..middle, budget)?;
            left.apply(Operator::Mul, product(list, middle..part.end, budget)?, false, budget)
        }
    }
}

fn extreme(mut values: impl Iterator<Item = Value>, wanted: Ordering, budget: &Budget) -> Run<Ordered> {
    let first =
        values.next().ok_or_else(|| RunError::Expected("a list with an item", "an empty one".into()))?;
    let better = |best: Value, value: Value| {
        budget.check()?;
        Ok(if value.compare(&best, budget)? == wanted { value } else { best })
    };
    values.try_fold(first, better).map(Ordered)
}

fn gathered(list: Vec<Truth>, decisive: bool) -> Truth {
    Truth(Value::gathered(list.into_iter().map(|item| item.0).collect(), decisive))
}

builtins! {
    /// Prints its arguments on one line, with spaces between them.
    /// > print("half is", 1/2)
    /// half is 1/2
    fn print(cx, values: Rest<Any>) -> () {
        let parts = values.0.iter().map(|value| value.0.printed(cx.budget()));
        cx.host.write_line(parts.collect::<Result<Vec<_>, _>>()?.join(" "))?
    }

    /// The text that `print` would show.
    /// > "n = " + str(12)
    /// n = 12
    fn str(cx, value: Any) -> String { value.0.printed(cx.budget())? }

    /// The integer that a text spells, such as one of the script's `args`.
    /// > int("-12") + 2
    /// -10
    fn int(_, text: String) -> Integer {
        let (negative, digits) = text.trim().strip_prefix('-').map_or((false, text.trim()), |rest| (true, rest));
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return Err(RunError::Expected("the digits of an integer", format!("{text:?}")));
        }
        check_bits(3 * digits.len() as u64)?;
        if negative { -&parse_integer(digits) } else { parse_integer(digits) }
    }

    /// The number of items in a list, or of characters in a string.
    /// > len(3..10)
    /// 7
    fn len(_, list: ListOf<Item>) -> u64 { list.0.len() }
    fn len(_, text: String) -> usize { text.chars().count() }

    /// The sum of numbers or polynomials; 0 for an empty list.
    /// > sum(1..=100)
    /// 5050
    fn sum(cx, list: ListOf<Numeric>) -> Numeric {
        let mut sum = Sum::new(Value::int(0));
        for item in list.0.iter() {
            cx.budget().check()?;
            sum.apply(Operator::Add, item, false, cx.budget())?;
        }
        Numeric(sum.finish())
    }

    /// The product of numbers or polynomials; 1 for an empty list.
    /// > product(1..=5)
    /// 120
    fn product(cx, list: ListOf<Numeric>) -> Numeric { Numeric(product(&list.0, 0..list.0.len(), cx.budget())?) }

    /// The least item of a list, or the lesser of two values.
    /// > min([3, 9, 2])
    /// 2
    fn min(cx, list: ListOf<Ordered>) -> Ordered { extreme(list.0.iter(), Ordering::Less, cx.budget())? }
    fn min(cx, a: Ordered, b: Ordered) -> Ordered { extreme([a.0, b.0].into_iter(), Ordering::Less, cx.budget())? }

    /// The greatest item of a list, or the greater of two values.
    /// > max(1/2, 1/3)
    /// 1/2
    fn max(cx, list: ListOf<Ordered>) -> Ordered { extreme(list.0.iter(), Ordering::Greater, cx.budget())? }
    fn max(cx, a: Ordered, b: Ordered) -> Ordered {
        extreme([a.0, b.0].into_iter(), Ordering::Greater, cx.budget())?
    }

    /// The absolute value.
    /// > abs(-7/2)
    /// 7/2
    fn abs(_, x: Scalar) -> Scalar { Scalar(x.0.to_number()?.abs().into()) }

    /// The items in ascending order. Tuples and lists are ordered by their first difference.
    /// > sort([(2, "b"), (1, "z")])
    /// [(1, "z"), (2, "b")]
    fn sort(cx, list: ListOf<Ordered>) -> ListOf<Ordered> {
        let mut compare = |a: &Value, b: &Value| {
            cx.budget().check()?;
            a.compare(b, cx.budget())
        };
        List::from_iter(try_sorted(list.0.into_vec(cx.budget())?, &mut compare)?).into()
    }

    /// The items in the opposite order.
    /// > reverse(1..=3)
    /// [3, 2, 1]
    fn reverse(_, list: Vec<Item>) -> Vec<Item> { list.into_iter().rev().collect() }

    /// Each item with its position.
    /// > enumerate(["a", "b"])
    /// [(0, "a"), (1, "b")]
    fn enumerate(_, list: Vec<Item>) -> Vec<(usize, Item)> { list.into_iter().enumerate().collect() }

    /// Whether every item is true. Of regions, the points that all have.
    /// > all([k > 0 for k in 1..5])
    /// true
    fn all(_, list: Vec<Truth>) -> Truth { gathered(list, false) }
    fn all(_, list: Vec<Region>) -> Region { Region::all(&list)? }

    /// Whether some item is true. Of regions, the points that any has.
    /// > any([k > 9 for k in 1..5])
    /// false
    fn any(_, list: Vec<Truth>) -> Truth { gathered(list, true) }
    fn any(_, list: Vec<Region>) -> Region { Region::any(&list)? }

    /// Stops with an error, and the message if there is one, unless the condition holds.
    /// > assert(2 < 3, message="arithmetic is broken")
    fn assert(_, c: bool, message: Option<String>) -> () {
        if !c {
            let message = message.filter(|message| !message.is_empty());
            return Err(RunError::Assertion(message.unwrap_or_else(|| "assertion failed".into())));
        }
    }

    /// Stops with an error that shows both values, unless they are equal.
    /// > assert_eq(count(colorings(cycle(9), 3)), 2^9 - 2)
    fn assert_eq(cx, a: Equatable, b: Equatable) -> () {
        if !a.0.equals(&b.0, cx.budget())? {
            return Err(RunError::Unequal(a.0.summary(cx.budget())?, b.0.summary(cx.budget())?));
        }
    }

    /// Restarts the random numbers, so that what follows is the same on every run.
    /// > seed(1)
    fn seed(cx, n: Integer) -> () {
        let word = n.big().iter_u64_digits().next().unwrap_or(0);
        *cx.rng = ChaCha8Rng::seed_from_u64(if n.is_negative() { !word } else { word });
    }

    /// A uniformly random item of a list.
    /// > random(1..=6) in 1..=6
    /// true
    fn random(cx, list: ListOf<Item>) -> Item {
        match list.0.len() {
            0 => return Err(RunError::Expected("a list with an item", "an empty one".into())),
            length => Item(list.0.get(cx.rng.random_range(0..length))),
        }
    }

    /// The seconds since `cn` started. `decimal` prints them readably.
    /// > let start = clock()
    /// > clock() - start >= 0
    /// true
    fn clock(cx) -> Rational {
        let micros = cx.started.elapsed().as_micros() as u64;
        Rational::new(&micros.into(), &1_000_000.into()).expect("a million is not zero")
    }
}
