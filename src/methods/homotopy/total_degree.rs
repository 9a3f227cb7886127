//! Paths from the roots of unity, one for each solution that Bézout's bound allows.

use super::harvest::{BATCH, Harvest, Target};
use super::seen::Seen;
use crate::control::{Budget, Work};
use crate::numeric::{Care, Homotopy, Root, Start, random_unit};
use num_complex::Complex64;
use rand::prelude::*;

/// A path that is lost or meets another is followed again with more care, until it has had this many rounds.
const ROUNDS: usize = 3;
/// Where the count is only a bound, so many losses in one batch beyond twice the expected show that it is not reached.
const MAX_LOST_IN_BATCH: usize = 2;

/// The paths that have no end of their own.
fn doubtful(ends: &[Option<Vec<Complex64>>]) -> Vec<usize> {
    let mut seen = Seen::default();
    let mut shared = Seen::default();
    for end in ends.iter().flatten() {
        if !seen.insert(end) {
            shared.insert(end);
        }
    }
    (0..ends.len())
        .filter(|&path| ends[path].as_ref().is_none_or(|end| shared.position(end).is_some()))
        .collect()
}

/// All points, in lexicographic order, unless some escape.
pub(crate) fn by_total_degree(target: &Target, budget: &Budget) -> Work<Option<Vec<Root>>> {
    let end = vec![Complex64::ZERO; target.core.size()];
    let homotopy = Homotopy { start: Start::Powers, end, gamma: random_unit(&mut target.rng.clone()) };
    let start = |&path: &usize| target.core.roots_of_unity(path as u64);
    let mut harvest = Harvest::new(target);
    let mut ends = vec![None; target.core.bezout_number() as usize];
    let spare_paths = ends.len().checked_sub(target.count).expect("Bézout's bound holds");
    let may_give_up = target.is_bound || spare_paths == 0;
    let batch = if may_give_up { BATCH / 4 } else { BATCH };
    for round in 0..ROUNDS {
        let mut waiting = doubtful(&ends);
        // Paths that diverge come in runs, and if there are too many of them, that should show soon.
        waiting.shuffle(&mut target.rng.clone());
        let most_lost = MAX_LOST_IN_BATCH + (2 * spare_paths * batch).div_ceil(waiting.len().max(1));
        for paths in waiting.chunks(batch) {
            let found =
                target.track(&homotopy, paths.iter().map(start).collect(), Care::in_turns(round), budget)?;
            harvest.add(found.iter().flatten(), budget)?;
            if harvest.is_complete() {
                return harvest.into_roots(budget);
            }
            if may_give_up && found.iter().filter(|end| end.is_none()).count() > most_lost {
                return Ok(None);
            }
            for (&path, end) in paths.iter().zip(found) {
                ends[path] = end;
            }
        }
    }
    harvest.into_roots(budget)
}
