//! Whole public collections: how many systems each program finishes on one thread, and in what time.

use crate::jobs::reading;
use crate::measure::{Finish, cn, last_line, within};
use crate::peers::{Peer, UNFINISHED};
use crate::solvers::Smt;
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The time limit of a job.
const SECONDS: f64 = 5.0;

/// A row of the table.
#[derive(Clone, Copy, PartialEq)]
struct Contest {
    question: &'static str,
    peer: &'static str,
}

const DIMENSION: Contest = Contest { question: "dimension", peer: "Singular" };
const PRIMES: Contest = Contest { question: "minimal primes", peer: "Singular" };
const COUNT: Contest = Contest { question: "count", peer: "msolve" };
const FIXED_POINTS_GANAK: Contest = Contest { question: "fixed points", peer: "Ganak" };
const FIXED_POINTS_AEON: Contest = Contest { question: "fixed points", peer: "AEON" };

const EMPTY: [(Contest, Smt); 3] = [
    (Contest { question: "a real point", peer: "Z3" }, Smt::Z3),
    (Contest { question: "a real point", peer: "Yices" }, Smt::Yices),
    (Contest { question: "a real point", peer: "cvc5" }, Smt::Cvc5),
];
const MINIMUM: Contest = Contest { question: "minimum", peer: "SCIP" };

/// What cn and a peer made of one system. `None` stands for a program that did not finish.
struct Outcome<'a> {
    contest: Contest,
    path: &'a Path,
    ours: Option<Finish>,
    theirs: Option<Finish>,
}

impl Outcome<'_> {
    fn either_answers(&self, answer: &str) -> bool {
        self.ours.iter().chain(&self.theirs).any(|finish| finish.answer == answer)
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension == wanted)
}

/// Whether a file is a plain list with something to minimize or maximize.
fn is_problem(path: &Path) -> bool {
    let has_objective = |text: String| {
        text.lines().any(|line| line.starts_with("minimize ") || line.starts_with("maximize "))
    };
    has_extension(path, "txt") && fs::read_to_string(path).is_ok_and(has_objective)
}

/// Minima in floating point agree to four digits, since their points may miss a constraint.
fn agree(contest: Contest, ours: &str, theirs: &str) -> bool {
    match (ours.parse::<f64>(), theirs.parse::<f64>()) {
        (Ok(ours), Ok(theirs)) if contest == MINIMUM => (ours - theirs).abs() <= 1e-4 * ours.abs().max(1.0),
        _ => ours == theirs,
    }
}

/// The SymbolicData files, Boolean networks, folders of ODEs, SMT-LIB scripts and problems, at any depth.
fn systems(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.join("odes.txt").is_file()
            || ["xml", "bnet", "smt2"].iter().any(|extension| has_extension(&path, extension))
            || is_problem(&path)
        {
            found.push(path);
        } else if path.is_dir() {
            found.extend(systems(&path)?);
        }
    }
    found.sort();
    Ok(found)
}

/// The outcome of each contest that suits a system, and whose peer is installed.
fn run(path: &Path) -> io::Result<Vec<Outcome<'_>>> {
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    let hold = |contest: Contest, code: String, peer: Peer| -> io::Result<Option<Outcome>> {
        let Some(mut command) = peer.command(scratch)? else { return Ok(None) };
        let ours = within(cn(&code).arg("--threads=1"), SECONDS, last_line, scratch)?;
        let theirs = within(&mut command, SECONDS, |output| peer.answer(output), scratch)?;
        let theirs = theirs.filter(|finish| finish.answer != UNFINISHED);
        Ok(Some(Outcome { contest, path, ours, theirs }))
    };
    let ideal = reading(path);
    let count = format!("count({ideal})");
    let mut outcomes = Vec::new();
    if has_extension(path, "smt2") {
        for (contest, solver) in EMPTY {
            outcomes.extend(hold(
                contest,
                format!("is_empty(read_region({path:?}))"),
                Peer::SmtFile(solver, path.into()),
            )?);
        }
        return Ok(outcomes);
    } else if is_problem(path) {
        let problem = format!("read_problem({path:?})");
        let code = format!("let (f, S) = {problem}; print(decimal(minimize(f, S, gap=1e-6)[0], 8))");
        return Ok(Vec::from_iter(hold(MINIMUM, code, Peer::Scip { problem, decimals: 8 })?));
    } else if has_extension(path, "bnet") {
        outcomes.extend(hold(FIXED_POINTS_GANAK, count.clone(), Peer::GanakFixedPoints(path.into()))?);
        outcomes.extend(hold(FIXED_POINTS_AEON, count, Peer::Aeon(path.into()))?);
        return Ok(outcomes);
    }

    let singular = Peer::SingularExpression { ideal: ideal.clone(), expression: "dim(std(I))" };
    outcomes.extend(hold(DIMENSION, format!("dim({ideal})"), singular)?);
    let is_empty = outcomes.iter().any(|dimension| dimension.either_answers("-1"));
    let is_finite = outcomes.iter().any(|dimension| dimension.either_answers("0"));
    if !is_empty {
        let code = format!("sum([n for (_, n) in prime_counts({ideal})])");
        outcomes.extend(hold(PRIMES, code, Peer::SingularPrimes { ideal: ideal.clone() })?);
    }
    if is_finite {
        outcomes.extend(hold(COUNT, count, Peer::Msolve { ideal, threads: 1 })?);
    }
    Ok(outcomes)
}

/// Prints the row of a contest, and each disagreement. False if there was one.
fn print_row(contest @ Contest { question, peer }: Contest, outcomes: &[&Outcome]) -> bool {
    let mut agreed = true;
    // These count only the systems that both finish.
    let mut our_seconds = 0.0;
    let mut their_seconds = 0.0;
    let mut twice_as_fast = 0;
    for outcome in outcomes {
        let (Some(ours), Some(theirs)) = (&outcome.ours, &outcome.theirs) else { continue };
        if !agree(contest, &ours.answer, &theirs.answer) {
            let path = outcome.path.display();
            eprintln!(
                "{question} of {path}: cn answers {}, but {peer} answers {}",
                ours.answer, theirs.answer
            );
            agreed = false;
        }
        our_seconds += ours.seconds;
        their_seconds += theirs.seconds;
        twice_as_fast += usize::from(ours.seconds > 2.0 * theirs.seconds);
    }
    let systems = outcomes.len();
    let we_finish = outcomes.iter().filter(|outcome| outcome.ours.is_some()).count();
    let they_finish = outcomes.iter().filter(|outcome| outcome.theirs.is_some()).count();
    let only_they =
        outcomes.iter().filter(|outcome| outcome.ours.is_none() && outcome.theirs.is_some()).count();
    println!(
        "| {question} | {systems} | {peer} | {we_finish} | {they_finish} | {only_they} | {our_seconds:.1} s \
         | {their_seconds:.1} s | {twice_as_fast} |"
    );
    agreed
}

/// Prints the table, and each disagreement. False if there was one.
pub fn summarize(folder: &Path) -> io::Result<bool> {
    let paths = systems(folder)?;
    let by_system = paths.par_iter().with_max_len(1).map(|path| run(path)).collect::<io::Result<Vec<_>>>()?;
    println!(
        "| Question | Systems | Peer | cn finishes | The peer finishes | Only the peer | Where both do: cn \
         | The peer | The peer is twice as fast |"
    );
    println!("|---|--:|---|--:|--:|--:|--:|--:|--:|");
    let mut agreed = true;
    let on_systems = [DIMENSION, PRIMES, COUNT, FIXED_POINTS_GANAK, FIXED_POINTS_AEON];
    for contest in on_systems.into_iter().chain(EMPTY.map(|(contest, _)| contest)).chain([MINIMUM]) {
        let outcomes: Vec<_> =
            by_system.iter().flatten().filter(|outcome| outcome.contest == contest).collect();
        if !outcomes.is_empty() {
            agreed &= print_row(contest, &outcomes);
        }
    }
    Ok(agreed)
}
