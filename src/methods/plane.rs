//! Curves in a plane, and the strips across which they neither meet nor turn.
//!
//! Variable 0 is the height and variable 1 runs across. In a strip the curves are graphs of functions, one above the other.

use crate::algebra::{Algebraic, Ball, Rational};
use crate::control::{Budget, Work, try_sorted};
use crate::numeric::interval::Interval;
use crate::region::{Local, Sample, representatives};

pub(crate) const UP: u32 = 0;
pub(crate) const ACROSS: u32 = 1;

pub(crate) struct Arrangement {
    /// Irreducible, and each with the height among its variables.
    curves: Vec<Local>,
    /// The borders of the strips, ascending.
    pub cuts: Vec<Algebraic>,
    /// Those cuts on all of which some polynomial vanishes.
    walls: Vec<Algebraic>,
    /// Cuts beyond this are left out. So on a side where it ends, the outermost strip is none, and its cells mean nothing.
    range: Interval,
}

/// An open cell: the gap at some place among the heights of the curves, in some strip.
pub(crate) struct Cell {
    pub strip: usize,
    pub gap: usize,
    pub sample: [Rational; 2],
}

fn ascending(numbers: Vec<Algebraic>, budget: &Budget) -> Work<Vec<Algebraic>> {
    let mut sorted = try_sorted(numbers, &mut |a, b| a.compare(b, budget))?;
    sorted.dedup();
    Ok(sorted)
}

/// A simple fraction in the gap at some place among ascending numbers. Gap 0 lies below them all.
pub(crate) fn in_gap(numbers: &[Algebraic], gap: usize, budget: &Budget) -> Work<Rational> {
    Algebraic::between(gap.checked_sub(1).map(|below| &numbers[below]), numbers.get(gap), budget)
}

/// A fraction in each gap among ascending numbers, well away from them.
fn levels(numbers: &[Algebraic], budget: &Budget) -> Work<Vec<Rational>> {
    let mut levels = vec![
        &in_gap(numbers, 0, budget)? - &Rational::ONE,
        &in_gap(numbers, numbers.len(), budget)? + &Rational::ONE,
    ];
    for pair in numbers.windows(2) {
        let [start, end] = Algebraic::inside(&pair[0], &pair[1], budget)?;
        let third = &(&end - &start) * &Rational::reciprocal_of(3);
        levels.push(Rational::simplest_between(&(&start + &third), &(&end - &third)));
    }
    Ok(levels)
}

impl Arrangement {
    /// The plane without curves, of which only the part over some range is of interest.
    pub fn over(range: Interval) -> Arrangement {
        Arrangement { curves: Vec::new(), cuts: Vec::new(), walls: Vec::new(), range }
    }

    /// Adds the zeros of some polynomials.
    pub fn add(&mut self, polys: impl IntoIterator<Item = Local>, budget: &Budget) -> Work<()> {
        let mut critical = Vec::new();
        for poly in polys.into_iter().filter(|poly| poly.main_variable().is_some()) {
            for (curve, _) in poly.factors(budget)? {
                if curve.main_variable() != Some(UP) {
                    self.walls.extend(Algebraic::roots(&curve.poly, budget)?);
                    critical.push(curve);
                } else if !self.curves.contains(&curve) {
                    // This resultant has the leading coefficient for a factor.
                    let slope = curve.with(curve.poly.derivative(0));
                    critical.push(if slope.main_variable() == Some(UP) {
                        curve.resultant(&slope, UP, budget)?
                    } else {
                        slope
                    });
                    for other in &self.curves {
                        critical.push(curve.resultant(other, UP, budget)?);
                    }
                    self.curves.push(curve);
                }
            }
        }
        let mut cuts = std::mem::take(&mut self.cuts);
        for poly in critical.iter().filter(|poly| poly.main_variable().is_some()) {
            for root in Algebraic::roots(&poly.poly, budget)? {
                let near = root.approximately(budget)?;
                let is_of_interest =
                    Interval::around(near, 1e-9 * near.abs() + 1e-300).meet(self.range).is_some();
                cuts.extend(is_of_interest.then_some(root));
            }
        }
        self.cuts = ascending(cuts, budget)?;
        Ok(())
    }

    /// The heights of the curves over one place, ascending.
    pub fn heights(&self, across: &Algebraic, budget: &Budget) -> Work<Vec<Algebraic>> {
        let mut sample = Sample::new(2);
        sample.set(ACROSS, across.clone(), None);
        let fibres = self.curves.iter().map(|curve| Ok(sample.fibre(curve, budget)?.roots));
        ascending(fibres.collect::<Work<Vec<_>>>()?.concat(), budget)
    }

    /// The open cells, by strips and then from below.
    pub fn cells(&self, budget: &Budget) -> Work<Vec<Cell>> {
        let mut cells = Vec::new();
        for strip in 0..=self.cuts.len() {
            let across = in_gap(&self.cuts, strip, budget)?;
            let heights = self.heights(&across.clone().into(), budget)?;
            for gap in 0..=heights.len() {
                cells.push(Cell { strip, gap, sample: [across.clone(), in_gap(&heights, gap, budget)?] });
            }
        }
        Ok(cells)
    }

    /// Whether a short level segment is proved to meet no curve.
    fn is_clear(&self, ends: &[Rational; 2], height: &Rational, budget: &Budget) -> Work<bool> {
        const PRECISION: u64 = 256;
        let [start, end, height] = [&ends[0], &ends[1], height].map(|value| Ball::of(value, PRECISION));
        let across = start.add(&end.sub(&start).bound());
        budget.spend(400 * self.curves.iter().map(|curve| curve.poly.len()).sum::<usize>())?;
        let value = |place: usize| if place == 0 { height.clone() } else { across.clone() };
        Ok(self.curves.iter().all(|curve| !Ball::evaluate(&curve.poly, PRECISION, &value).holds_zero()))
    }

    /// Two fractions just inside the borders of a strip, or of a piece of it if it is unbounded.
    pub fn margins(&self, strip: usize, budget: &Budget) -> Work<[Rational; 2]> {
        let inner = Algebraic::from(in_gap(&self.cuts, strip, budget)?);
        let low = strip.checked_sub(1).map_or(&inner, |before| &self.cuts[before]);
        let [start, end] = Algebraic::inside(low, self.cuts.get(strip).unwrap_or(&inner), budget)?;
        let step = &(&end - &start) * &Rational::reciprocal_of(1u64 << 34);
        let near = |border: &Rational, step: &Rational| {
            let [first, second] = [border + step, &(border + step) + step];
            Rational::simplest_between((&first).min(&second), (&first).max(&second))
        };
        Ok([near(&start, &step), near(&end, &-&step)])
    }

    /// For each cell, the first one that it is proved to be connected to without crossing a curve or a wall.
    pub fn parts(&self, cells: &[Cell], budget: &Budget) -> Work<Vec<u32>> {
        let number = |strip, gap| cells.partition_point(|cell| (cell.strip, cell.gap) < (strip, gap)) as u32;
        let mut links = Vec::new();
        for (strip, _) in self.cuts.iter().enumerate().filter(|(_, cut)| !self.walls.contains(cut)) {
            if strip == 0 && self.range.low().is_finite()
                || strip + 1 == self.cuts.len() && self.range.high().is_finite()
            {
                continue;
            }
            let ([_, before], [after, _]) = (self.margins(strip, budget)?, self.margins(strip + 1, budget)?);
            let (left, right) =
                (self.heights(&before.clone().into(), budget)?, self.heights(&after.clone().into(), budget)?);
            let ends = [before, after];
            for height in levels(&ascending([&left[..], &right].concat(), budget)?, budget)? {
                if self.is_clear(&ends, &height, budget)? {
                    let level = Algebraic::from(height);
                    let gap = |heights: &[Algebraic]| {
                        let sides = heights.iter().map(|other| other.compare(&level, budget));
                        Work::Ok(sides.collect::<Work<Vec<_>>>()?.partition_point(|side| side.is_lt()))
                    };
                    links.push([number(strip, gap(&left)?), number(strip + 1, gap(&right)?)]);
                }
            }
        }
        Ok(representatives(cells.len(), links.iter().map(|link| &link[..])))
    }
}
