//! Dynamic programming on the elimination tree, with affine lower bounds on boxes.
//!
//! Each variable's range is cut into cells, and each clique keeps the tuples of cells that may hold a better point. A pass up
//! and a pass down bound the value of any point through each tuple. Tuples above the cutoff go. Only the cells near the lowest
//! bound are halved, so a variable has few cells however many cliques add to the slack.

use super::Finding;
use super::bounds::{Bound, MAX_CLIQUE, Messages, Tuple, key, project};
use super::clique::Clique;
use super::planes::{Message, Plane};
use super::record::{Anchor, Record};
use crate::control::{Budget, Work};
use crate::numeric::enclosure::Centred;
use crate::numeric::interval::Interval;

/// The search gives up beyond so many tuples in all, which take 10 bytes each.
const MAX_TUPLES: usize = 1 << 25;
const MAX_CELLS: usize = u16::MAX as usize / 2;
/// A tuple is refined if its bound is within so many times its own slack of the lowest, unless that slack is below a part of
/// the clique's share.
const REACH: f64 = 2.5;
const NEGLIGIBLE: f64 = 0.3;
/// A box is near a point within so many of its radii.
const NEAR: f64 = 8.0;

#[derive(Clone, Copy)]
struct Cell {
    side: Centred,
    /// A lower bound for the value of the points in it, and a range for those that meet the conditions.
    least: f64,
    kept: Interval,
    /// Whether halving it would raise a bound that matters.
    is_loose: bool,
}

struct Tree<'a, const N: usize> {
    /// By rank.
    cliques: Vec<Clique>,
    tuples: Vec<Vec<Tuple>>,
    cells: Vec<Vec<Cell>>,
    /// The radius of the whole range.
    radii: Vec<f64>,
    roots: Vec<usize>,
    constant: Interval,
    /// The best local minimum, with its coordinates by rank.
    anchor: Anchor,
    budget: &'a Budget,
}

/// How eagerly cells are halved in one round.
#[derive(Clone, Copy)]
struct Pace {
    /// A clique's share of the distance between the two bounds.
    share: f64,
    /// The cells of a tuple are halved in any case if its bound is so near the lowest.
    margin: f64,
}

impl From<Interval> for Cell {
    fn from(range: Interval) -> Cell {
        Cell { side: range.into(), least: f64::INFINITY, kept: range, is_loose: false }
    }
}

impl<'a, const N: usize> Tree<'a, N> {
    fn new(record: &Record, ranges: &[Interval], budget: &'a Budget) -> Work<Self> {
        let (task, shape) = (record.setting.task, &record.setting.shape);
        let constant = task.objective.terms().iter().find(|term| term.monomial.is_one());
        let cells = shape.order().iter().map(|&variable| vec![ranges[variable as usize].into()]).collect();
        let radii = shape
            .order()
            .iter()
            .map(|&variable| ranges[variable as usize].width().max(f64::MIN_POSITIVE) / 2.0)
            .collect();
        Ok(Tree {
            cliques: Clique::all(record.setting, budget)?,
            tuples: vec![vec![[0; MAX_CLIQUE]]; shape.len()],
            anchor: Anchor::default(),
            radii,
            cells,
            roots: (0..shape.len()).filter(|&rank| shape.parent(rank).is_none()).collect(),
            constant: constant.map_or(Interval::ZERO, |term| Interval::enclosing(&term.coefficient)),
            budget,
        })
    }

    /// For the tuples of a clique that may hold a point, bounds for its subtree, to which the rest of the tree may be added.
    fn bounds(&self, rank: usize, up: &[Messages<N>], down: Option<&Messages<N>>) -> Work<Vec<Bound<N>>> {
        let clique = &self.cliques[rank];
        self.budget.spend(200 + self.tuples[rank].len() * clique.steps())?;
        let alone = |cell: &Cell| {
            let mut plane = Plane::ZERO;
            plane.add_sum(&clique.alone, &[cell.side]);
            plane
        };
        let alone: Vec<Plane<N>> = self.cells[rank].iter().map(alone).collect();
        let separator = clique.separator();
        let columns: [Option<&[Cell]>; N] =
            std::array::from_fn(|place| clique.ranks.get(place).map(|&rank| &self.cells[rank][..]));
        let nothing = Centred::from(Interval::ZERO);
        let bound = |&tuple: &Tuple| {
            let mut plane = alone[usize::from(tuple[0])];
            if let Some(down) = down {
                plane.add_message(down.get(&key(&tuple, &separator))?, &separator, 1.0);
            }
            for (child, places) in &clique.children {
                plane.add_message(up[*child].get(&key(&tuple, places))?, places, 1.0);
            }
            let sides = std::array::from_fn(|place| {
                columns[place].map_or(nothing, |cells| cells[usize::from(tuple[place])].side)
            });
            plane.add_sum(&clique.mixed, &sides);
            if clique.conditions.is_empty() {
                return Some(Bound { tuple, sides, plane, walls: Vec::new(), is_anchored: false });
            }
            let is_near = |(&rank, side): (&usize, &Centred)| {
                self.anchor.point.get(rank).is_some_and(|at| (at - side.centre).abs() <= NEAR * side.radius)
            };
            let is_anchored = clique.ranks.iter().zip(&sides).all(is_near);
            let walls = clique.walls(&sides, if is_anchored { &self.anchor.multipliers } else { &[] })?;
            Some(Bound { tuple, sides, plane, walls, is_anchored })
        };
        let mut bounds = Vec::with_capacity(self.tuples[rank].len());
        bounds.extend(self.tuples[rank].iter().filter_map(bound));
        Ok(bounds)
    }

    fn pass_up(&mut self) -> Work<Vec<Messages<N>>> {
        let mut up = Vec::new();
        for rank in 0..self.cliques.len() {
            let bounds = self.bounds(rank, &up, None)?;
            self.tuples[rank] = bounds.iter().map(|bound| bound.tuple).collect();
            up.push(project(&bounds, |bound| bound.plane, &self.cliques[rank].separator()));
        }
        Ok(up)
    }

    /// Narrows each cell to the hull of what the conditions leave of its tuples in one clique.
    fn shrink(&mut self, rank: usize, bounds: &mut Vec<Bound<N>>) {
        let clique = &self.cliques[rank];
        let mut hulls: Vec<Vec<Option<Interval>>> =
            clique.ranks.iter().map(|&rank| vec![None; self.cells[rank].len()]).collect();
        let mut parts = Vec::new();
        bounds.retain(|bound| {
            let Some(ranges) = clique.narrowed(&bound.sides, &mut parts) else { return false };
            for ((hulls, cell), range) in hulls.iter_mut().zip(bound.tuple).zip(ranges) {
                let hull = &mut hulls[usize::from(cell)];
                *hull = Some(hull.map_or(range, |hull| hull.hull(range)));
            }
            true
        });
        for (&rank, hulls) in clique.ranks.iter().zip(hulls) {
            for (cell, hull) in self.cells[rank].iter_mut().zip(hulls) {
                match hull.and_then(|hull| hull.meet(cell.kept)) {
                    Some(kept) => cell.kept = kept,
                    None => cell.least = f64::INFINITY,
                }
            }
        }
    }

    /// Marks the cells of each tuple whose bound is so near the lowest that it may be its own slack, or `margin`, that puts it there.
    fn mark_loose(&mut self, rank: usize, bounds: &[Bound<N>], leasts: &[f64], pace: Pace) {
        let ranks = &self.cliques[rank].ranks;
        let lowest = leasts.iter().copied().fold(f64::INFINITY, f64::min);
        for (bound, &least) in bounds.iter().zip(leasts) {
            let along = bound.plane.along_walls(&bound.walls, &[0]);
            let own = bound.plane.value.width()
                + along
                    .iter()
                    .map(|plane| plane.value.width())
                    .reduce(f64::min)
                    .unwrap_or(0.0)
                    .min(pace.share);
            let matters = own > NEGLIGIBLE * pace.share || !bound.walls.is_empty();
            if matters && least - lowest <= REACH * own || least - lowest < pace.margin {
                let extent = |place: usize| bound.sides[place].radius / self.radii[ranks[place]];
                let widest = (0..ranks.len()).map(extent).fold(0.0, f64::max);
                for place in (0..ranks.len()).filter(|&place| 2.0 * extent(place) >= widest) {
                    self.cells[ranks[place]][usize::from(bound.tuple[place])].is_loose = true;
                }
            }
        }
    }

    /// Drops the tuples above the cutoff, and gives each cell its bound. It returns a cell for each rank, which together seem best.
    fn pass_down(&mut self, up: &[Messages<N>], floor: Interval, cutoff: f64, pace: Pace) -> Work<Vec<u16>> {
        let mut down: Vec<Messages<N>> = vec![Messages::default(); up.len()];
        for &root in &self.roots {
            let others = floor - Interval::around(up[root][&0].value, 0.0);
            down[root].insert(0, Message { value: others.low(), slopes: [0.0; N] });
        }
        let mut best = vec![0; up.len()];
        for rank in (0..up.len()).rev() {
            let mut bounds = self.bounds(rank, up, Some(&std::mem::take(&mut down[rank])))?;
            let ranks = &self.cliques[rank].ranks;
            let all: Vec<usize> = (0..ranks.len()).collect();
            let mut least_over_best = f64::INFINITY;
            let mut leasts = Vec::new();
            bounds.retain(|bound| {
                let least = bound.clearance(&bound.plane, &all, &[0.0; N]);
                if least < cutoff {
                    leasts.push(least);
                    let cell = &mut self.cells[rank][usize::from(bound.tuple[0])];
                    cell.least = cell.least.min(least);
                    if least < least_over_best
                        && ranks.iter().zip(bound.tuple).skip(1).all(|(&later, cell)| best[later] == cell)
                    {
                        (least_over_best, best[rank]) = (least, bound.tuple[0]);
                    }
                }
                least < cutoff
            });
            if least_over_best == f64::INFINITY {
                let cells = &self.cells[rank];
                best[rank] = (0..cells.len())
                    .min_by(|&a, &b| cells[a].least.total_cmp(&cells[b].least))
                    .unwrap_or(0) as u16;
            }
            self.mark_loose(rank, &bounds, &leasts, pace);
            if !self.cliques[rank].conditions.is_empty() {
                self.shrink(rank, &mut bounds);
            }
            self.tuples[rank] = bounds.iter().map(|bound| bound.tuple).collect();
            for (child, places) in &self.cliques[rank].children {
                self.budget.spend(30 * bounds.len())?;
                let without_child = |bound: &Bound<N>| {
                    let mut plane = bound.plane;
                    plane.add_message(&up[*child][&key(&bound.tuple, places)], places, -1.0);
                    plane
                };
                down[*child] = project(&bounds, without_child, places);
            }
        }
        Ok(best)
    }

    /// Halves the loose cells, and drops the empty ones. It tells whether the tuples are still few enough.
    fn refine(&mut self) -> Work<bool> {
        let mut successors = Vec::new();
        for cells in &mut self.cells {
            if cells.len() >= MAX_CELLS {
                return Ok(false);
            }
            let mut finer: Vec<Cell> = Vec::new();
            let mut split = |&Cell { least, kept, is_loose, .. }: &Cell| {
                let first = finer.len() as u16;
                let middle = kept.midpoint();
                if least < f64::INFINITY && is_loose && kept.width() > 1e-11 * kept.magnitude().max(1e-3) {
                    finer.extend(
                        [Interval::new(kept.low(), middle), Interval::new(middle, kept.high())]
                            .map(Cell::from),
                    );
                } else if least < f64::INFINITY {
                    finer.push(kept.into());
                }
                first..finer.len() as u16
            };
            successors.push(Vec::from_iter(cells.iter().map(&mut split)));
            *cells = finer;
        }
        let mut total = 0;
        for (clique, tuples) in self.cliques.iter().zip(&mut self.tuples) {
            for (place, &rank) in clique.ranks.iter().enumerate() {
                self.budget.spend(4 * tuples.len())?;
                let mut finer = Vec::with_capacity(tuples.len());
                for mut tuple in std::mem::take(tuples) {
                    for cell in successors[rank][usize::from(tuple[place])].clone() {
                        tuple[place] = cell;
                        finer.push(tuple);
                    }
                }
                *tuples = finer;
            }
            total += tuples.len();
            if total > MAX_TUPLES || tuples.len() > MAX_TUPLES / 32 {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether the cliques of a task are small enough.
pub(crate) fn is_narrow(record: &Record) -> bool {
    record.setting.shape.clique_number() <= MAX_CLIQUE
}

/// The best point within the gap, given bounded ranges with all points below the cutoff, unless the tuples get too many.
pub(crate) fn by_tree(record: Record, ranges: &[Interval], budget: &Budget) -> Work<Option<Finding>> {
    match record.setting.shape.clique_number() {
        ..=2 => search::<2>(record, ranges, budget),
        3 => search::<3>(record, ranges, budget),
        _ => search::<MAX_CLIQUE>(record, ranges, budget),
    }
}

fn search<const N: usize>(mut record: Record, ranges: &[Interval], budget: &Budget) -> Work<Option<Finding>> {
    const MAX_ROUNDS: usize = 400;
    let mut tree = Tree::<N>::new(&record, ranges, budget)?;
    let shape = &record.setting.shape;
    // The margin of refinement, in shares. It widens while the bounds are slow to close.
    let mut shares = 0.0;
    let mut slack = f64::INFINITY;
    for round in 0..MAX_ROUNDS {
        let Anchor { point, multipliers } = &record.anchor;
        let point =
            shape.order().iter().filter_map(|&variable| point.get(variable as usize).copied()).collect();
        tree.anchor = Anchor { point, multipliers: multipliers.clone() };
        let up = tree.pass_up()?;
        let mut parts = tree
            .roots
            .iter()
            .map(|&root| up[root].get(&0).map(|message| Interval::around(message.value, 0.0)));
        let floor = parts
            .try_fold(tree.constant, |sum, part| Some(sum + part?))
            .filter(|floor| floor.low() < record.cutoff());
        let Some(floor) = floor else { return Ok(Some(record.finding())) };
        record.report(floor.low(), budget);
        let before = std::mem::replace(&mut slack, record.ceiling - floor.low());
        shares = if slack > 0.7 * before { f64::max(4.0 * shares, 0.01) } else { shares / 4.0 };
        let share = slack / shape.len() as f64;
        let pace = if slack.is_finite() {
            Pace { share, margin: shares * share }
        } else {
            Pace { share: 0.0, margin: f64::INFINITY }
        };
        let best = tree.pass_down(&up, floor, record.cutoff(), pace)?;
        let rank_of = |variable| shape.rank_of(variable) as usize;
        let start = (0..shape.len() as u32)
            .map(rank_of)
            .map(|rank| tree.cells[rank][usize::from(best[rank])].kept.midpoint());
        if round > 1 {
            record.descend_from(&Vec::from_iter(start), budget)?;
        }
        budget.explain(|| {
            let tuples: usize = tree.tuples.iter().map(Vec::len).sum();
            format!(
                "round {round}: {tuples} tuples of cells, with values from {} to {}",
                floor.low(),
                record.ceiling
            )
        });
        if !tree.refine()? {
            break;
        }
    }
    Ok(None)
}
