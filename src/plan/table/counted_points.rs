//! The points, or the real ones, of a hard system over QQ whose size is known.

use super::block_size::SizeFound;
use super::slices::Slices;
use crate::algebra::{Check, Polynomial};
use crate::control::{Budget, Work};
use crate::methods::homotopy::{self, OnePath, Squared, Target};
use crate::methods::roots::Roots;
use crate::methods::tower::{FreeTower, FullTower, RealTower, Tower};
use crate::methods::union::Union;
use crate::methods::{Measure, NoPoints, Points, Size, cone};
use crate::network::{NetworkError, stop_of};
use crate::numeric::Root;
use crate::plan::ask::{Question, Row, Turn};
use crate::plan::set::Set;
use crate::system::{Constraint, SignCondition, Source};
use num_bigint::BigUint;
use std::sync::Arc;

/// The most points that are found one by one. So many take minutes.
const MAX_ROOTS: usize = 1 << 17;
/// Beyond so many paths from roots of unity for each point, loops are far cheaper.
const MAX_PATHS_PER_POINT: u64 = 64;
/// Up to so many, those paths waste little and get most of the turns.
const FEW_PATHS_PER_POINT: u64 = 3;

pub(in crate::plan) type MaybePoints = Option<Arc<dyn Points>>;

#[derive(Clone, Copy)]
pub(in crate::plan) enum Wanted<'a> {
    Complex,
    /// The set must be finite.
    Real {
        conditions: &'a [SignCondition],
        check: Check,
    },
}

pub(in crate::plan) struct CountedPoints<'a> {
    set: &'a Set,
    wanted: Wanted<'a>,
    size: Size,
    multiplicity: Multiplicity,
    /// `None` if the points are too many or the system too large for paths.
    square: Option<Squared>,
    /// `None` also if some point is known to be multiple.
    target: Option<Target>,
}

/// What the basis that counted the points has shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Multiplicity {
    AllSimple,
    SomeMultiple,
    Unknown,
}

impl<'a> CountedPoints<'a> {
    pub fn new(set: &'a Set, wanted: Wanted<'a>, budget: &Budget) -> Work<Self> {
        let SizeFound { size, reduced } = set.measured(Measure::Count, budget)?;
        let count = size.count().ok().and_then(|count| usize::try_from(count).ok());
        let multiplicity = match reduced.and_then(|reduced| reduced.basis) {
            Some(basis) if Some(basis.degree()) == count => Multiplicity::AllSimple,
            Some(_) => Multiplicity::SomeMultiple,
            None => Multiplicity::Unknown,
        };
        let square = match (count, set.peeled(budget)?) {
            (Some(1..=MAX_ROOTS), Some(system)) => Squared::new(&system, budget)?,
            _ => None,
        };
        let target = match square.as_ref().zip(count) {
            Some((square, count)) if multiplicity != Multiplicity::SomeMultiple => {
                Target::new(square, count, budget)?
            }
            _ => None,
        };
        Ok(CountedPoints { set, wanted, size, multiplicity, square, target })
    }

    fn by_origin(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some(system) = self.set.peeled(budget)?.filter(|system| cone::holds_origin(&system.rest)) else {
            return Ok(None);
        };
        let ring = self.set.ring();
        let solved = system.solved.iter().map(|solved| solved.equation.clone());
        let zeros = system.unsolved().into_iter().map(|variable| Polynomial::variable(ring, variable));
        let point = Source::new(ring, solved.chain(zeros).map(Constraint::equation));
        Set::from(point).by_chains(self.wanted, budget)
    }

    /// The points at which the Jacobian vanishes are a smaller set, and the others are simple, so paths find them.
    fn by_multiple_points_apart(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some((square, source)) = self.square.as_ref().zip(self.set.source(budget)?) else {
            return Ok(None);
        };
        let Some(jacobian) = square.jacobian(budget)? else { return Ok(None) };
        let multiple = zeros_of(&source.clone().into(), &jacobian, budget)?;
        let total = self.size.count().map_err(stop_of)?;
        let count = &total - multiple.count(budget).map_err(stop_of)?;
        if count == total || count == BigUint::ZERO {
            return Ok(None);
        }
        let count = usize::try_from(count).expect("the points are few");
        let Some(target) = Target::new(square, count, budget)? else { return Ok(None) };
        let mut roots = None;
        if target.paths_per_point() <= FEW_PATHS_PER_POINT {
            roots = homotopy::by_total_degree(&target, budget)?;
        }
        if roots.is_none() {
            roots = homotopy::by_monodromy(&target, budget)?;
        }
        let Some(roots) = roots else { return Ok(None) };
        let others = match self.wanted {
            Wanted::Complex => multiple.points(budget)?,
            Wanted::Real { conditions, check } => {
                multiple.real_points(conditions, check, budget).map_err(stop_of)?
            }
        };
        let whole = Set::from(source);
        let count_zeros = move |polynomial: &Polynomial, budget: &Budget| {
            Ok(zero_count(&whole, polynomial, budget)? - zero_count(&multiple, polynomial, budget)?)
        };
        let roots = Arc::new(Roots::new(target.equations, roots, Some(Box::new(count_zeros))));
        Ok(Some(Arc::new(Union([of_roots(&roots, self.wanted, budget)?, others]))))
    }

    fn by_one_path(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some((source, dim)) = self.set.simplified(budget)?.zip(self.size.dim()) else { return Ok(None) };
        Ok(OnePath::new(source, dim, budget)?.map(|paths| Arc::new(paths) as _))
    }

    fn by_full_tower(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some((tower, count)) = self.set.tower(budget)?.zip(self.size.count().ok()) else {
            return Ok(None);
        };
        FullTower::new(tower, &count, budget)?.map_or(Ok(None), |full| of_tower(full, self.wanted, budget))
    }

    fn by_free_tower(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some((tower, dim)) = self.set.tower(budget)?.zip(self.size.dim()) else { return Ok(None) };
        Ok(FreeTower::new(tower, dim, budget)?.map(|tower| Arc::new(tower) as _))
    }

    fn by_slices(&self, budget: &Budget) -> Work<MaybePoints> {
        let Some((source, dim)) = self.set.source(budget)?.zip(self.size.dim()) else { return Ok(None) };
        Ok(Slices::new(source, dim, budget)?.map(|slices| Arc::new(slices) as _))
    }

    fn paths_per_point(&self) -> Option<u64> {
        self.target.as_ref().map(Target::paths_per_point)
    }

    /// Exact chains give the few real points quickly, but are slow to give all complex ones.
    fn needs_multiple_points_apart(&self) -> bool {
        self.multiplicity == Multiplicity::SomeMultiple && matches!(self.wanted, Wanted::Complex)
    }

    fn is_near_bezout_bound(&self) -> bool {
        self.paths_per_point().is_some_and(|paths| paths <= FEW_PATHS_PER_POINT)
    }
}

/// The points of a system at which a polynomial vanishes.
fn zeros_of(set: &Set, polynomial: &Polynomial, budget: &Budget) -> Work<Set> {
    set.restricted([Constraint::equation(polynomial.clone())], budget).map_err(stop_of)
}

/// Their number, for a finite system.
fn zero_count(set: &Set, polynomial: &Polynomial, budget: &Budget) -> Work<BigUint> {
    zeros_of(set, polynomial, budget)?.count(budget).map_err(stop_of)
}

/// The wanted points among some roots whose zeros can be counted.
fn of_roots(roots: &Arc<Roots>, wanted: Wanted, budget: &Budget) -> Work<Arc<dyn Points>> {
    Ok(Arc::new(match wanted {
        Wanted::Complex => roots.all(),
        Wanted::Real { conditions, .. } => {
            roots.real(conditions, &[], budget)?.expect("counting settles every sign")
        }
    }))
}

pub(super) fn of_tower(full: FullTower, wanted: Wanted, budget: &Budget) -> Work<MaybePoints> {
    Ok(Some(match wanted {
        Wanted::Complex => Arc::new(full),
        Wanted::Real { conditions, .. } => Arc::new(RealTower::new(full, conditions, budget)?),
    }))
}

impl Question for CountedPoints<'_> {
    type Answer = Arc<dyn Points>;
    const NAME: &'static str = "the points that were counted";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "the count alone",
                wins_when: "it is zero",
                applies: |q| q.size == Size::Empty,
                turn: |_| Turn::Alone,
                run: |q, _| {
                    let is_real = matches!(q.wanted, Wanted::Real { .. });
                    Ok(Some(Arc::new(NoPoints(if is_real {
                        NetworkError::NoRealPoints
                    } else {
                        NetworkError::Empty
                    }))))
                },
            },
            Row {
                method: "the origin",
                wins_when: "it is the only point, as of a finite cone",
                applies: |q| q.size == Size::Points(1u32.into()),
                turn: |_| Turn::Alone,
                run: Self::by_origin,
            },
            Row {
                method: "a descent through small blocks",
                wins_when: "every fibre is full, as along a linkage",
                applies: |q| matches!(q.size, Size::Points(_)),
                turn: |_| Turn::Share(8),
                run: Self::by_full_tower,
            },
            Row {
                method: "a descent from random values of free variables",
                wins_when: "the set is infinite, and the rest falls into small blocks",
                applies: |q| matches!(q.size, Size::Dimension(_)),
                turn: |_| Turn::Share(8),
                run: Self::by_free_tower,
            },
            Row {
                method: "a slice at random values",
                wins_when: "the set is infinite, and its degenerate loci are hard",
                applies: |q| matches!(q.size, Size::Dimension(_)),
                turn: |_| Turn::Share(2),
                run: Self::by_slices,
            },
            Row {
                method: "one path to a slice",
                wins_when: "the set is infinite, its codimension is its number of equations, and a slice is hard",
                applies: |q| matches!(q.size, Size::Dimension(_)),
                turn: |_| Turn::Share(1),
                run: Self::by_one_path,
            },
            Row {
                method: "paths from roots of unity",
                wins_when: "the points are simple, and near Bézout's bound in number",
                applies: |q| q.paths_per_point().is_some_and(|paths| paths <= MAX_PATHS_PER_POINT),
                turn: |q| Turn::Share(if q.is_near_bezout_bound() { 32 } else { 4 }),
                run: |q, budget| {
                    q.set.by_paths(q.target.as_ref(), homotopy::by_total_degree, q.wanted, budget)
                },
            },
            Row {
                method: "paths round loops",
                wins_when: "the points are simple, and far fewer than Bézout's bound",
                applies: |q| q.target.is_some(),
                turn: |q| Turn::Share(if q.is_near_bezout_bound() { 1 } else { 16 }),
                run: |q, budget| q.set.by_paths(q.target.as_ref(), homotopy::by_monodromy, q.wanted, budget),
            },
            Row {
                method: "paths, with the multiple points apart",
                wins_when: "most points are simple, and the others make an easier set",
                applies: |q| q.square.is_some() && q.multiplicity != Multiplicity::AllSimple,
                turn: |q| Turn::Share(if q.needs_multiple_points_apart() { 8 } else { 1 }),
                run: Self::by_multiple_points_apart,
            },
            Row {
                method: "exact chains",
                wins_when: "elimination stays small, or most points are multiple",
                applies: |_| true,
                turn: |_| Turn::Share(2),
                run: |q, budget| q.set.by_chains(q.wanted, budget),
            },
        ]
    }
}

impl Set {
    fn by_chains(&self, wanted: Wanted, budget: &Budget) -> Work<MaybePoints> {
        Ok(Some(match wanted {
            Wanted::Complex => Arc::new(self.network(budget)?),
            Wanted::Real { conditions, check } => {
                self.real_by_chains(conditions, check, budget).map_err(stop_of)?
            }
        }))
    }

    /// The wanted points from the list of all, if paths have found that.
    pub(super) fn by_known_roots(&self, wanted: Wanted, budget: &Budget) -> Work<MaybePoints> {
        let Some(roots) = self.known().known::<Roots>(budget) else { return Ok(None) };
        of_roots(&roots, wanted, budget).map(Some)
    }

    fn by_paths(
        &self,
        target: Option<&Target>,
        method: fn(&Target, &Budget) -> Work<Option<Vec<Root>>>,
        wanted: Wanted,
        budget: &Budget,
    ) -> Work<MaybePoints> {
        let Some((target, source)) = target.zip(self.source(budget)?) else { return Ok(None) };
        let Some(roots) = method(target, budget)? else { return Ok(None) };
        let whole = Set::from(source);
        let count_zeros =
            move |polynomial: &Polynomial, budget: &Budget| zero_count(&whole, polynomial, budget);
        self.known()
            .remember(Roots::new(target.equations.clone(), roots, Some(Box::new(count_zeros))), budget);
        self.by_known_roots(wanted, budget)
    }

    /// The product of the degrees of its equations, if it is a system. It saturates.
    pub(super) fn bezout_bound(&self) -> Option<u64> {
        Some(
            self.model()?
                .polynomials
                .equations()
                .iter()
                .filter_map(Polynomial::degree)
                .fold(1, u64::saturating_mul),
        )
    }

    /// Whether it is a square system whose Bézout bound is within reach.
    pub(super) fn may_reach_bezout_bound(&self) -> bool {
        self.model().is_some_and(|model| model.equation_count() == model.ring().variable_count())
            && self.bezout_bound() <= Some(MAX_ROOTS as u64)
    }

    pub(super) fn by_bezout_bound(&self, wanted: Wanted, budget: &Budget) -> Work<MaybePoints> {
        let Some(system) = self.peeled(budget)? else { return Ok(None) };
        let Some(square) = Squared::new(&system, budget)? else { return Ok(None) };
        self.by_paths(
            Target::at_bezout_bound(&square, MAX_ROOTS, budget)?.as_ref(),
            homotopy::by_total_degree,
            wanted,
            budget,
        )
    }

    /// Its system as a tower of small blocks, if it is one.
    pub(super) fn tower(&self, budget: &Budget) -> Work<Option<Arc<Tower>>> {
        let Some(system) = self.simplified(budget)? else { return Ok(None) };
        let tower = self.known().get(budget, || Work::Ok(Tower::new(&system, budget)?.map(Arc::new)))?;
        Ok(Option::clone(&tower))
    }

    /// The same, if its blocks alone show that every fibre is full.
    pub(super) fn rigid_tower(&self, budget: &Budget) -> Work<Option<FullTower>> {
        let is_square = |system: Source| system.equations().len() == system.ring().variable_count();
        if !self.simplified(budget)?.is_some_and(is_square) {
            return Ok(None);
        }
        let Some(tower) = self.tower(budget)?.filter(|tower| tower.is_rigid()) else { return Ok(None) };
        FullTower::new(tower.clone(), &tower.degree(), budget)
    }
}
