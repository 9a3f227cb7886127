//! Points from loops in the constant terms (Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving polynomial systems via
//! homotopy continuation and monodromy*, 2019).
//!
//! Any point x solves f = c for c = f(x). The pairs (x, c) form an irreducible variety, so moving c round loops carries
//! one solution to all others. That takes a few paths for each solution, however far Bézout's bound is above their number.
//! Linear equations keep their constants, since varying those often brings in many more solutions.

use super::harvest::{BATCH, Harvest, Target};
use super::seen::Seen;
use crate::control::{Budget, Work};
use crate::numeric::{Care, Homotopy, Root, Start, random_unit};
use num_complex::Complex64;
use rand_chacha::ChaCha8Rng;

/// The search ends when this many new loops in a row have given no new solution.
const MAX_IDLE_LOOPS: usize = 12;
/// The rounds of care that a lost path gets.
const RETRIES: [usize; 2] = [1, 3];

/// Values of the equations, and the solutions that are known for them.
struct Station {
    values: Vec<Complex64>,
    solutions: Seen,
}

/// A way from a station to another, or else to the system itself.
struct Route {
    from: usize,
    to: Option<usize>,
    homotopy: Homotopy,
    care: Care,
    /// How many of the first station's solutions have taken it.
    taken: usize,
    /// Those that were lost on it, if it leads to the system.
    lost: Vec<Vec<Complex64>>,
}

struct Loops<'a> {
    target: &'a Target,
    rng: ChaCha8Rng,
    stations: Vec<Station>,
    routes: Vec<Route>,
}

impl Loops<'_> {
    /// Adds the station of a random point of about some size.
    fn add_station(&mut self, size: f64) -> usize {
        let point = self.target.core.random_point(size, &mut self.rng);
        let mut solutions = Seen::default();
        solutions.insert(&point);
        self.stations.push(Station { values: self.target.core.values(&point), solutions });
        self.stations.len() - 1
    }

    fn add_route(&mut self, from: usize, to: Option<usize>, care: Care) {
        let start = Start::Values(self.stations[from].values.clone());
        let end = to.map_or_else(
            || vec![Complex64::ZERO; self.target.core.size()],
            |to| self.stations[to].values.clone(),
        );
        let homotopy = Homotopy { start, end, gamma: random_unit(&mut self.rng) };
        self.routes.push(Route { from, to, homotopy, care, taken: 0, lost: Vec::new() });
    }

    /// Adds a loop from the first station through a new one. Their sizes vary, since branch points may lie far out.
    fn add_loop(&mut self, idle: usize) {
        let size = [1.0, 3.0, 0.4, 10.0, 0.1, 50.0][idle % 6];
        let station = self.add_station(size);
        self.add_route(0, Some(station), Care::in_round(0));
        self.add_route(station, Some(0), Care::in_round(0));
    }

    /// Sends some solutions along the first route that they have not taken. `false` if there is none.
    fn advance(&mut self, harvest: &mut Harvest, budget: &Budget) -> Work<bool> {
        let is_open = |route: &&mut Route| route.taken < self.stations[route.from].solutions.points().len();
        let Some(route) = self.routes.iter_mut().find(is_open) else { return Ok(false) };
        let waiting = &self.stations[route.from].solutions.points()[route.taken..];
        let starts = waiting[..waiting.len().min(BATCH)].to_vec();
        route.taken += starts.len();
        let ends = self.target.track(&route.homotopy, starts.clone(), route.care, budget)?;
        match route.to {
            None => {
                route.lost.extend(lost(starts, &ends));
                harvest.add(ends.iter().flatten(), budget)?;
            }
            Some(to) => {
                for end in ends.iter().flatten() {
                    self.stations[to].solutions.insert(end);
                }
            }
        }
        Ok(true)
    }

    /// Sends the solutions that were lost on the first route along it again, with other kinds of care.
    fn retry(&mut self, harvest: &mut Harvest, budget: &Budget) -> Work<()> {
        let route = &mut self.routes[0];
        let mut starts = std::mem::take(&mut route.lost);
        for round in RETRIES {
            let ends = self.target.track(&route.homotopy, starts.clone(), Care::in_turns(round), budget)?;
            harvest.add(ends.iter().flatten(), budget)?;
            starts = lost(starts, &ends).collect();
        }
        Ok(())
    }
}

/// The starts of the paths that have no end.
fn lost(
    starts: Vec<Vec<Complex64>>,
    ends: &[Option<Vec<Complex64>>],
) -> impl Iterator<Item = Vec<Complex64>> {
    starts.into_iter().zip(ends).filter(|(_, end)| end.is_none()).map(|(start, _)| start)
}

/// All points, in lexicographic order, unless some escape.
pub(crate) fn by_monodromy(target: &Target, budget: &Budget) -> Work<Option<Vec<Root>>> {
    let mut loops = Loops { target, rng: target.rng.clone(), stations: Vec::new(), routes: Vec::new() };
    let mut harvest = Harvest::new(target);
    loops.add_station(1.0);
    loops.add_route(0, None, Care::in_round(0));
    let mut idle = 0;
    while idle < MAX_IDLE_LOOPS {
        let known = loops.stations[0].solutions.points().len();
        loops.add_loop(idle);
        // With all solutions at hand, what is missing was lost on the last stretch.
        if idle % 2 == 1 && known >= target.count {
            loops.add_route(0, None, Care::in_turns(1 + idle / 2));
        }
        while loops.advance(&mut harvest, budget)? {
            if harvest.is_complete() {
                return harvest.into_roots(budget);
            }
        }
        let now_known = loops.stations[0].solutions.points().len();
        if now_known == known && known >= target.count {
            loops.retry(&mut harvest, budget)?;
            if harvest.is_complete() {
                break;
            }
        }
        idle = if now_known > known { 0 } else { idle + 1 };
    }
    harvest.into_roots(budget)
}
