//! The number of real points over each open part of the plane of two parameters.

use super::atlas::{Map, Tracer, landmarks, sides, window_around};
use super::set::Set;
use crate::algebra::{Polynomial, Rational};
use crate::control::{Budget, Work};
use crate::methods::plane::{ACROSS, Arrangement, Cell, UP};
use crate::methods::real::narrow::Narrower;
use crate::methods::real::signs::Signs;
use crate::network::{Answer, NetworkError, stop_of};
use crate::numeric::interval::Interval;
use crate::region::{Local, Predicate, Region, RegionError, Relation};
use crate::system::{Constraint, SignCondition, Source};
use num_bigint::BigUint;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// A region over the plane of two of its variables, with the critical curves there.
pub(crate) struct Phases<'a> {
    region: &'a Region,
    /// Across, and up.
    parameters: [u32; 2],
    /// The conditions on the parameters alone.
    frame: Region,
    arrangement: Arrangement,
}

impl<'a> Phases<'a> {
    pub fn new(
        region: &'a Region,
        parameters @ [across, up]: [u32; 2],
        budget: &Budget,
    ) -> Answer<Phases<'a>> {
        let is_of_frame = |conjunct: &Predicate| {
            conjunct.variables().iter().all(|variable| parameters.contains(variable))
                && conjunct.as_atom().is_none_or(|atom| atom.relation != Relation::EQUAL)
        };
        let (frame, rest): (Vec<Predicate>, Vec<Predicate>) =
            region.predicate.conjuncts().iter().cloned().partition(is_of_frame);
        let (frame, rest) = (region.with(Predicate::all(frame)), region.with(Predicate::all(rest)));
        Set::from(Source::space(&region.ring)).require_rationals()?;
        let place = |variable: u32| if variable == up { UP } else { ACROSS };
        let mut curves: Vec<Local> =
            frame.predicate.atoms().iter().map(|atom| Local::of(&atom.polynomial, place)).collect();
        let ascending = [across.min(up), across.max(up)];
        let mut open = Vec::from_iter((rest.predicate.as_constant() != Some(false)).then(|| rest.clone()));
        // Each case of an `or` has its own equations. The other cases' conditions tell which of its points they share.
        while let Some(case) = open.pop() {
            if let Some(cases) = case.cases() {
                open.extend(cases);
                continue;
            }
            let set =
                Set::from(Source::new(&region.ring, case.equations().cloned().map(Constraint::equation)));
            let is_own = |polynomial: &Polynomial, wanted: fn(Relation) -> bool| {
                case.predicate.required().any(|atom| atom.polynomial == *polynomial && wanted(atom.relation))
            };
            let watched = rest
                .predicate
                .atoms()
                .into_iter()
                .map(|atom| &atom.polynomial)
                .filter(|polynomial| !is_own(polynomial, |relation| relation == Relation::EQUAL));
            let condition = |polynomial: &Polynomial| SignCondition {
                polynomial: polynomial.clone(),
                least: if is_own(polynomial, Relation::is_strict) {
                    Ordering::Greater
                } else {
                    Ordering::Equal
                },
            };
            for poly in set.critical(&ascending, &Vec::from_iter(watched.map(condition)), budget)? {
                curves.push(Local::new(&[UP, ACROSS], poly.rename(|at| place(ascending[at]) as usize)));
            }
        }
        let range = Narrower::new(&frame, budget)?
            .bounds(budget)?
            .map_or(Interval::ZERO, |ranges| ranges[across as usize]);
        let mut arrangement = Arrangement::over(range);
        arrangement.add(curves, budget)?;
        budget.explain(|| {
            format!("the critical curves cut the plane into {} strips", arrangement.cuts.len() + 1)
        });
        Ok(Phases { region, parameters, frame, arrangement })
    }

    /// The number of points over a point of the plane, unless that is outside the frame.
    fn count_over(&self, sample: &[Rational; 2], budget: &Budget) -> Answer<Option<BigUint>> {
        let ring = &self.region.ring;
        let mut point = vec![Rational::ZERO.into(); ring.variable_count()];
        let mut values = Vec::new();
        for (&variable, value) in self.parameters.iter().zip(sample) {
            point[variable as usize] = value.clone().into();
            values.push(Predicate::sign(
                Polynomial::variable(ring, variable).sub(&Polynomial::constant(ring, value)?),
                Relation::EQUAL,
            ));
        }
        if Signs::new(&point, &[], budget)?.quick_truth(&self.frame.predicate)? != Some(true) {
            return Ok(None);
        }
        match self.region.and(Predicate::all(values)).finite(budget) {
            Ok(points) => Ok(Some(points.count(budget).map_err(stop_of)?)),
            Err(RegionError::Stopped(stop)) => Err(stop.into()),
            Err(_) => Err(NetworkError::InfiniteFibres),
        }
    }

    /// For each cell, the one of its connected part that has the simplest sample.
    fn leaders(&self, cells: &[Cell], budget: &Budget) -> Work<Vec<usize>> {
        let parts = self.arrangement.parts(cells, budget)?;
        let length = |at: usize| cells[at].sample.iter().map(Rational::bits).sum::<u64>();
        let mut leaders: Vec<usize> = (0..cells.len()).collect();
        for (at, &part) in parts.iter().enumerate() {
            if length(at) < length(leaders[part as usize]) {
                leaders[part as usize] = at;
            }
        }
        Ok(parts.iter().map(|&part| leaders[part as usize]).collect())
    }

    /// The count over each leader within the frame.
    fn counts(&self, cells: &[Cell], leaders: &[usize], budget: &Budget) -> Answer<BTreeMap<usize, BigUint>> {
        let mut counts = BTreeMap::new();
        for at in BTreeSet::from_iter(leaders.iter().copied()) {
            counts.extend(self.count_over(&cells[at].sample, budget)?.map(|count| (at, count)));
        }
        Ok(counts)
    }

    /// A point in each open part, with its count.
    pub fn parts(&self, budget: &Budget) -> Answer<Vec<([Rational; 2], BigUint)>> {
        let cells = self.arrangement.cells(budget)?;
        let counts = self.counts(&cells, &self.leaders(&cells, budget)?, budget)?;
        Ok(counts.into_iter().map(|(at, count)| (cells[at].sample.clone(), count)).collect())
    }

    /// The range to show along each axis. Where the frame ends, so does the window.
    fn window(&self, budget: &Budget) -> Result<[[Rational; 2]; 2], RegionError> {
        let mut window = Vec::new();
        for (variable, landmarks) in self.parameters.into_iter().zip(landmarks(&self.arrangement, budget)?) {
            let (stretches, ends) = self.frame.ends_along(variable, budget)?;
            let mut sides = window_around(&[landmarks, ends].concat(), 0.5);
            let outermost = [
                stretches.first().and_then(|first| first.low.as_ref()),
                stretches.last().and_then(|last| last.high.as_ref()),
            ];
            for (side, end) in sides.iter_mut().zip(outermost) {
                if let Some(end) =
                    end.filter(|_| stretches.iter().any(|stretch| stretch.as_point().is_none()))
                {
                    *side = end
                        .value
                        .as_fraction()
                        .cloned()
                        .map_or_else(|| end.value.approximately(budget).map(Rational::of_float), Ok)?;
                }
            }
            window.push(sides);
        }
        Ok(window.try_into().expect("there are two axes"))
    }

    /// The plane, shaded by the count.
    pub fn map(mut self, budget: &Budget) -> Answer<Map> {
        let window = self.window(budget).map_err(|error| match error {
            RegionError::Stopped(stop) => stop,
            error => unreachable!("a region over QQ has an image: {error}"),
        })?;
        self.arrangement.add([sides(ACROSS, &window[0]), sides(UP, &window[1])].concat(), budget)?;
        let cells = self.arrangement.cells(budget)?;
        let leaders = self.leaders(&cells, budget)?;
        let mut counts = self.counts(&cells, &leaders, budget)?;
        counts.retain(|&at, _| {
            cells[at].sample.iter().zip(&window).all(|(value, [low, high])| low < value && value < high)
        });
        let distinct: BTreeSet<&BigUint> = counts.values().collect();
        let shade = |count: &BigUint| {
            distinct.iter().filter(|&&other| *other != BigUint::ZERO && other <= count).count()
        };
        let axes = self.parameters.map(|variable| Polynomial::variable(&self.region.ring, variable));
        let mut map = Map::blank(axes.to_vec(), &window);
        map.legend = distinct
            .iter()
            .map(|&count| {
                (shade(count), format!("{count} point{}", if *count == 1u32.into() { "" } else { "s" }))
            })
            .collect();
        let shades = leaders.iter().map(|leader| counts.get(leader).map(shade)).collect();
        Ok(Tracer { arrangement: &self.arrangement, cells: &cells, shades, membership: None, map, budget }
            .finished()?)
    }
}
