//! The summary of a file that holds inequalities, or something to minimize.

use crate::algebra::{Polynomial, Ring};
use crate::api::{Error, Number, Optimum, Region};
use crate::control::Budget;
use crate::format::RealProblem;
use crate::lang::{Host, RunError, Session, Type, Value};
use crate::region::Sense;
use num_rational::BigRational;

/// The exact optimum gets this many steps, about a second. After that, one within a gap will do.
const EXACT_STEPS: u64 = 1 << 28;
/// A point with more coordinates is cut short.
const MAX_COORDINATES: usize = 40;

fn write_point(label: &str, ring: &Ring, point: &[Number], host: &mut Host) -> Result<(), RunError> {
    for (at, (variable, value)) in ring.variables().zip(point).take(MAX_COORDINATES).enumerate() {
        host.write_line(format!("{:15}{variable} = {value}", if at == 0 { label } else { "" }))?;
    }
    match point.len().checked_sub(MAX_COORDINATES).filter(|&more| more > 0) {
        Some(more) => host.write_line(format!("{:15}and {more} more", "")),
        None => Ok(()),
    }
}

/// The optimum, unless it takes long.
fn briefly(
    optimize: impl Fn(&Budget) -> Result<Optimum, Error>,
    budget: &Budget,
) -> Result<Option<Optimum>, Error> {
    let stoppable = |budget: &Budget| match optimize(budget) {
        Err(error) => error.stop().cloned().map_or(Ok(Err(error)), Err),
        optimum => Ok(optimum),
    };
    budget.attempt(EXACT_STEPS, stoppable)?.transpose()
}

fn describe_optimum(
    objective: &Polynomial,
    sense: Sense,
    region: &Region,
    host: &mut Host,
) -> Result<(), RunError> {
    host.watch.doing(sense.choose("running `minimize`", "running `maximize`"));
    let optimize = |gap: Option<&BigRational>, budget: &Budget| match sense {
        Sense::Minimize => region.minimize(objective, gap, budget),
        Sense::Maximize => region.maximize(objective, gap, budget),
    };
    let gap = BigRational::new(1.into(), 1_000_000.into());
    let (optimum, remark) = match briefly(|budget| optimize(None, budget), host.budget)? {
        Some(optimum) => (optimum, ""),
        None => (optimize(Some(&gap), host.budget)?, ", within a proved gap of 1e-6"),
    };
    let (label, value) = (sense.choose("minimum", "maximum"), &optimum.value.0);
    let shown = value
        .as_fraction()
        .filter(|fraction| fraction.bits() > 40)
        .map_or_else(|| value.to_string(), |fraction| fraction.as_decimal());
    host.write_line(format!("{label}        {shown}{remark}"))?;
    write_point("at", &optimum.ring, &optimum.point, host)
}

/// Prints each line as soon as it is known, and defines `S` and `f` for a REPL that may follow.
pub(super) fn describe(problem: RealProblem, session: &mut Session, host: &mut Host) -> Result<(), RunError> {
    let RealProblem { region, objective, is_maximized } = problem;
    host.write_line(format!("variables      {}", region.variable_count()))?;
    host.write_line(format!("conditions     {}", region.predicate.atoms().len()))?;
    session.define("S", Type::Region, Value::Region(region.clone().into()));
    if let Some(objective) = objective {
        let (sense, objective) =
            if is_maximized { (Sense::Maximize, objective.neg()) } else { (Sense::Minimize, objective) };
        session.define("f", Type::Poly, objective.clone().into());
        return describe_optimum(&objective, sense, &region.into(), host);
    }
    host.watch.doing("running `real_sample`");
    match region.point(host.budget)? {
        Some(point) => {
            host.write_line("real points    yes".into())?;
            write_point("such as", &region.ring, &Vec::from_iter(point.into_iter().map(Number)), host)
        }
        None => host.write_line("real points    none".into()),
    }
}
