//! Dynamic programming on the elimination tree, with affine lower bounds on boxes.
//!
//! Each variable's range is cut into cells, and each clique keeps the tuples of cells that may hold a better point. A pass up
//! and a pass down bound the value of any point through each tuple. Tuples above the cutoff go. Only the cells near the lowest
//! bound are halved, so a variable has few cells however many cliques add to the slack.

use super::Finding;
use super::planes::{Message, Plane, Wall};
use super::record::Record;
use crate::algebra::{Rational, Term};
use crate::control::{Budget, Work};
use crate::methods::real::narrow::signs_of;
use crate::numeric::enclosure::{Centred, Equation, Part};
use crate::numeric::interval::Interval;
use crate::region::{Atom, Predicate, Relation};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::convert::Infallible;

/// The most variables in a clique. The work grows with this power of a variable's number of cells.
const MAX_CLIQUE: usize = 5;
/// The search gives up beyond so many tuples in all, which take 10 bytes each.
const MAX_TUPLES: usize = 1 << 25;
const MAX_CELLS: usize = u16::MAX as usize / 2;
/// A tuple is refined if its bound is within so many times its own slack of the lowest, unless that slack is below a part of
/// the clique's share.
const REACH: f64 = 3.0;
const NEGLIGIBLE: f64 = 0.3;

/// A cell for each variable of a clique, whose own variable comes first.
type Tuple = [u16; MAX_CLIQUE];
/// A bound for each tuple of a separator's cells over which a point may lie.
type Messages<const N: usize> = FxHashMap<u64, Message<N>>;

/// The terms and conjuncts whose first variable has some rank, in the places of its clique.
struct Clique {
    ranks: Vec<usize>,
    /// The terms in its own variable alone, and the others.
    alone: Equation,
    mixed: Equation,
    conditions: Vec<Predicate<std::rc::Rc<(Equation, Relation)>>>,
    /// Each child, with the places of its separator here.
    children: Vec<(usize, Vec<usize>)>,
    tuples: Vec<Tuple>,
}

/// What is known on the box of a tuple.
struct Bound<const N: usize> {
    tuple: Tuple,
    /// Those beyond the size of the clique are points.
    sides: [Centred; N],
    plane: Plane<N>,
    walls: Vec<Wall<N>>,
}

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
    cells: Vec<Vec<Cell>>,
    /// By rank, the radius of the whole range.
    radii: Vec<f64>,
    roots: Vec<usize>,
    constant: Interval,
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

fn key(tuple: &Tuple, places: &[usize]) -> u64 {
    places.iter().fold(0, |key, &place| key << 16 | u64::from(tuple[place]))
}

impl From<Interval> for Cell {
    fn from(range: Interval) -> Cell {
        Cell { side: range.into(), least: f64::INFINITY, kept: range, is_loose: false }
    }
}

impl<const N: usize> Bound<N> {
    /// Its bound at the centre of the variables at `places`, and the slopes that it proposes for them. Where a wall crosses the
    /// box, the least points follow that, even if the end of a cell holds them back at the centre.
    #[inline]
    fn proposal(&self, plane: &Plane<N>, going: &[usize], places: &[usize]) -> (f64, [f64; N]) {
        let (value, tilt) = self.best(plane, going, |plane| plane.tilt(places));
        if self.walls.is_empty() || tilt != plane.tilt(places) {
            return (value, tilt);
        }
        let fall: f64 =
            going.iter().map(|&place| plane.slopes[place].magnitude() * self.sides[place].radius).sum();
        let is_gentle = |other: &[f64; N]| {
            (0..N).map(|at| (other[at] - tilt[at]).abs() * self.sides[at].radius).sum::<f64>() <= 4.0 * fall
        };
        let along = plane.along_walls(&self.walls, going);
        (value, along.iter().map(|plane| plane.tilt(places)).find(is_gentle).unwrap_or(tilt))
    }

    /// The best of its planes for a message with some tilt, given which variables go.
    #[inline]
    fn best(
        &self,
        plane: &Plane<N>,
        going: &[usize],
        tilt: impl Fn(&Plane<N>) -> [f64; N],
    ) -> (f64, [f64; N]) {
        let rated = |plane: &Plane<N>| {
            let tilt = tilt(plane);
            (plane.clearance(&tilt, &self.sides), tilt)
        };
        if self.walls.is_empty() {
            return rated(plane);
        }
        plane
            .along_walls(&self.walls, going)
            .iter()
            .map(rated)
            .fold(rated(plane), |best, next| if next.0 > best.0 { next } else { best })
    }
}

/// Bounds for the least of some planes over all variables but those at `places`. Each takes its slopes from the plane that is
/// lowest at the centre, and is lowered until it is below all.
fn project<const N: usize>(
    bounds: &[Bound<N>],
    plane_of: impl Fn(&Bound<N>) -> Plane<N>,
    places: &[usize],
) -> Messages<N> {
    let going: Vec<usize> = (0..N).filter(|place| !places.contains(place)).collect();
    let planes: Vec<Plane<N>> = bounds.iter().map(plane_of).collect();
    let mut lowest = FxHashMap::<u64, (f64, [f64; N])>::default();
    for (bound, plane) in bounds.iter().zip(&planes) {
        let own = bound.proposal(plane, &going, places);
        lowest
            .entry(key(&bound.tuple, places))
            .and_modify(|known| *known = if own.0 < known.0 { own } else { *known })
            .or_insert(own);
    }
    for (bound, plane) in bounds.iter().zip(&planes) {
        let (value, tilt) = lowest.get_mut(&key(&bound.tuple, places)).expect("each key has been entered");
        *value = value.min(bound.best(plane, &going, |_| *tilt).0);
    }
    let slopes = |tilt: [f64; N]| std::array::from_fn(|at| places.get(at).map_or(0.0, |&place| tilt[place]));
    lowest.into_iter().map(|(key, (value, tilt))| (key, Message { value, slopes: slopes(tilt) })).collect()
}

impl Clique {
    fn separator(&self) -> Vec<usize> {
        (1..self.ranks.len()).collect()
    }

    /// The conditions that may bind on a box. `None` if they cannot hold there.
    fn walls<const N: usize>(&self, sides: &[Centred]) -> Option<Vec<Wall<N>>> {
        let ranges: SmallVec<[Interval; MAX_CLIQUE]> = sides.iter().map(|side| side.range).collect();
        let mut walls = Vec::new();
        for condition in &self.conditions {
            let truth = condition.truth(&mut |atom| {
                let (sum, relation) = &**atom;
                let mut plane = Plane::ZERO;
                plane.add_sum(sum, sides);
                let near = sides.iter().zip(plane.slopes).fold(plane.value, |near, (side, slope)| {
                    near + slope * Interval::around(0.0, side.radius)
                });
                let truth = relation.truth_for(signs_of(near).meet(signs_of(sum.range(&ranges))));
                if truth.is_none() && condition.as_atom().is_some() {
                    walls.push(Wall { plane, relation: *relation });
                }
                Ok::<_, Infallible>(truth)
            });
            if truth == Ok(Some(false)) {
                return None;
            }
        }
        Some(walls)
    }

    /// The part of a box that its conditions leave.
    fn narrowed(&self, sides: &[Centred], parts: &mut Vec<Part>) -> Option<SmallVec<[Interval; MAX_CLIQUE]>> {
        let mut ranges: SmallVec<[Interval; MAX_CLIQUE]> = sides.iter().map(|side| side.range).collect();
        for (sum, relation) in self.conditions.iter().filter_map(Predicate::as_atom).map(|atom| &**atom) {
            sum.range_in_parts(&ranges, parts);
            sum.narrow(
                crate::methods::real::narrow::closure_of(*relation),
                parts,
                &mut ranges,
                |_, _, _| {},
            )?;
        }
        Some(ranges)
    }
}

impl<'a, const N: usize> Tree<'a, N> {
    fn new(record: &Record, ranges: &[Interval], budget: &'a Budget) -> Work<Self> {
        let (task, shape) = (record.setting.task, &record.setting.shape);
        let first_rank = |variables: &mut dyn Iterator<Item = u32>| {
            variables.map(|variable| shape.rank_of(variable) as usize).min()
        };
        let mut terms = vec![Vec::new(); shape.len()];
        let mut constant = Interval::ZERO;
        for term in task.objective.terms() {
            match first_rank(&mut term.monomial.powers().iter().map(|&(variable, _)| variable)) {
                Some(rank) => terms[rank].push(term.clone()),
                None => constant = Interval::enclosing(&term.coefficient),
            }
        }
        let mut conjuncts = vec![Vec::new(); shape.len()];
        // The ranges say all that a bound on one variable does.
        let is_bound =
            |atom: &Atom| atom.polynomial.degree() == Some(1) && atom.polynomial.variables().len() == 1;
        for conjunct in task
            .region
            .predicate
            .conjuncts()
            .iter()
            .filter(|conjunct| !conjunct.as_atom().is_some_and(is_bound))
        {
            conjuncts[first_rank(&mut conjunct.variables().into_iter()).expect("a conjunct has a variable")]
                .push(conjunct);
        }
        let mut cliques = Vec::new();
        for (rank, (terms, conjuncts)) in terms.into_iter().zip(conjuncts).enumerate() {
            budget.spend(200 * (terms.len() + conjuncts.len() + 1))?;
            let local = |terms: &[Term]| {
                let mut terms = Equation::scaled(terms, &Rational::ONE);
                for factor in terms.terms.iter_mut().flat_map(|term| &mut term.factors) {
                    factor.variable = shape
                        .place_in_clique(rank, shape.rank_of(factor.variable as u32))
                        .expect("the clique has it");
                }
                Equation::of_terms(terms.constant, terms.terms)
            };
            let (alone, mixed): (Vec<Term>, Vec<Term>) =
                terms.into_iter().partition(|term| term.monomial.powers().len() == 1);
            let condition = |conjunct: &Predicate| {
                conjunct.map(|atom| Predicate::Atom((local(atom.polynomial.terms()), atom.relation).into()))
            };
            let places = |&child: &u32| {
                (
                    child as usize,
                    shape.places_in_parent(child as usize).into_iter().map(|place| place as usize).collect(),
                )
            };
            cliques.push(Clique {
                ranks: [rank]
                    .into_iter()
                    .chain(shape.later_ranks(rank).iter().map(|&later| later as usize))
                    .collect(),
                alone: local(&alone),
                mixed: local(&mixed),
                conditions: conjuncts.into_iter().map(condition).collect(),
                children: shape.children(rank).iter().map(places).collect(),
                tuples: vec![[0; MAX_CLIQUE]],
            });
        }
        let cells = shape.order().iter().map(|&variable| vec![ranges[variable as usize].into()]).collect();
        let radii = shape
            .order()
            .iter()
            .map(|&variable| ranges[variable as usize].width().max(f64::MIN_POSITIVE) / 2.0)
            .collect();
        Ok(Tree {
            cliques,
            radii,
            cells,
            roots: (0..shape.len()).filter(|&rank| shape.parent(rank).is_none()).collect(),
            constant,
            budget,
        })
    }

    /// For the tuples of a clique that may hold a point, bounds for its subtree, to which the rest of the tree may be added.
    fn bounds(&self, rank: usize, up: &[Messages<N>], down: Option<&Messages<N>>) -> Work<Vec<Bound<N>>> {
        let clique = &self.cliques[rank];
        let costs: usize =
            clique.conditions.iter().flat_map(Predicate::atoms).map(|atom| 30 + 6 * atom.0.cost).sum();
        self.budget.spend(
            200 + clique.tuples.len() * (30 + 2 * clique.mixed.cost + 15 * clique.children.len() + costs),
        )?;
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
            let walls = if clique.conditions.is_empty() { Vec::new() } else { clique.walls(&sides)? };
            plane.add_sum(&clique.mixed, &sides);
            Some(Bound { tuple, sides, plane, walls })
        };
        let mut bounds = Vec::with_capacity(clique.tuples.len());
        bounds.extend(clique.tuples.iter().filter_map(bound));
        Ok(bounds)
    }

    fn pass_up(&mut self) -> Work<Vec<Messages<N>>> {
        let mut up = Vec::new();
        for rank in 0..self.cliques.len() {
            let bounds = self.bounds(rank, &up, None)?;
            self.cliques[rank].tuples = bounds.iter().map(|bound| bound.tuple).collect();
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
                let (least, _) = bound.best(&bound.plane, &all, |_| [0.0; N]);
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
            self.cliques[rank].tuples = bounds.iter().map(|bound| bound.tuple).collect();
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
            let mut finer: Vec<Cell> = Vec::new();
            let has_room = cells.len() < MAX_CELLS;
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
            if !has_room {
                return Ok(false);
            }
            successors.push(Vec::from_iter(cells.iter().map(&mut split)));
            *cells = finer;
        }
        let mut total = 0;
        for clique in &mut self.cliques {
            for (place, &rank) in clique.ranks.iter().enumerate() {
                self.budget.spend(4 * clique.tuples.len())?;
                let mut finer = Vec::with_capacity(clique.tuples.len());
                for mut tuple in std::mem::take(&mut clique.tuples) {
                    for cell in successors[rank][usize::from(tuple[place])].clone() {
                        tuple[place] = cell;
                        finer.push(tuple);
                    }
                }
                clique.tuples = finer;
            }
            total += clique.tuples.len();
            if total > MAX_TUPLES || clique.tuples.len() > MAX_TUPLES / 32 {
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
            let tuples: usize = tree.cliques.iter().map(|clique| clique.tuples.len()).sum();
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
