//! The system whose points are wanted, and proving the ends of paths to be among them.

use super::corners;
use super::seen::Seen;
use super::squared::Squared;
use super::stragglers::add_stragglers;
use crate::control::{Budget, Progress, Work};
use crate::methods::roots::{distinct, is_nonzero};
use crate::numeric::{Care, Equations, Formula, Homotopy, Program, Root};
use num_complex::Complex64;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use std::sync::Arc;

/// So many paths are followed between two looks at whether the list is complete.
pub(super) const BATCH: usize = 128;

/// A system over QQ with a known number of points. Paths are followed in its core alone.
pub(crate) struct Target {
    /// Those that give the solved variables come first.
    pub equations: Arc<Equations>,
    pub(super) core: Program,
    pub(super) square: Squared,
    surplus: Vec<Formula>,
    solved: Vec<u32>,
    unsolved: Vec<u32>,
    holes: Vec<Formula>,
    pub(super) count: usize,
    /// Whether the count is only a bound from above, which may not be reached.
    pub(super) is_bound: bool,
    pub(super) rng: ChaCha8Rng,
}

impl Target {
    /// The count is that of the points which are simple roots of the square system. `None` unless doubles suit that.
    pub fn new(square: &Squared, count: usize, budget: &Budget) -> Work<Option<Target>> {
        let system = &square.system;
        let core = system.core();
        let size = core.ring().variable_count();
        let is_suited = |degree: Option<u64>| (1..=Program::MAX_DEGREE).contains(&degree.unwrap_or(0));
        if core.equations().len() != size
            || !core.equations().iter().all(|equation| is_suited(equation.degree()))
        {
            return Ok(None);
        }
        let whole = system.source();
        let program = Program::of(&Equations::new(core.equations().to_vec(), size, budget)?);
        // A coefficient that is too small for a double must not lower Bézout's bound.
        if !program
            .degrees()
            .iter()
            .map(|&degree| Some(u64::from(degree)))
            .eq(core.equations().iter().map(|f| f.degree()))
        {
            return Ok(None);
        }
        Ok(Some(Target {
            equations: Equations::new(whole.equations().to_vec(), whole.ring().variable_count(), budget)?
                .into(),
            core: program,
            square: square.clone(),
            surplus: square.surplus.iter().map(Formula::new).collect(),
            solved: system.solved.iter().map(|solved| solved.variable).collect(),
            unsolved: system.unsolved(),
            holes: whole.nonzero.iter().map(Formula::new).collect(),
            count,
            is_bound: false,
            rng: whole.seed().rng(),
        }))
    }

    /// The target of as many points as the [`corners`] leave of Bézout's bound, if that is at most `limit`. A list of so
    /// many is complete without a count, since every component takes its share of the bound.
    pub fn at_bezout_bound(square: &Squared, limit: usize, budget: &Budget) -> Work<Option<Target>> {
        let is_suited =
            |target: &Target| !square.has_surplus() && target.core.bezout_number() <= limit as u64;
        let Some(target) = Target::new(square, 0, budget)?.filter(is_suited) else { return Ok(None) };
        let Some(at_infinity) = corners::multiplicity(&square.system.core(), budget)? else {
            return Ok(None);
        };
        let count = target.core.bezout_number() as usize - at_infinity;
        Ok((count > 0).then_some(Target { count, is_bound: true, ..target }))
    }

    /// The number of paths from roots of unity, for each point.
    pub fn paths_per_point(&self) -> u64 {
        self.core.bezout_number() / self.count.max(1) as u64
    }

    /// The point of the whole system over one of the core.
    fn extended(&self, of_core: &[Complex64]) -> Vec<Complex64> {
        let mut point = vec![Complex64::ZERO; self.equations.variables()];
        for (&variable, &z) in self.unsolved.iter().zip(of_core) {
            point[variable as usize] = z;
        }
        for (row, &variable) in self.solved.iter().enumerate().rev() {
            let gradient = self.equations.gradient(row, &point);
            let (_, slope) = gradient.iter().find(|(at, _)| *at == variable).expect("it is in its equation");
            point[variable as usize] = -self.equations.formula(row).at(&point) / slope;
        }
        point
    }

    /// The root at the end of a path, if it is proved to be there and is [`accepted`](Self::accepted).
    pub(super) fn proved(&self, end: &[Complex64], budget: &Budget) -> Work<Option<Root>> {
        let guess = self.extended(&self.core.unscaled(end));
        let mut root = Root::near(&self.equations, &guess, budget)?;
        if root.is_none() {
            root = Root::near_in_balls(&self.equations, &guess, budget)?;
        }
        self.accepted(root, budget)
    }

    /// A root, if it is proved to meet the inequations and may be a zero of the surplus.
    fn accepted(&self, root: Option<Root>, budget: &Budget) -> Work<Option<Root>> {
        let Some(root) = root else { return Ok(None) };
        for hole in &self.holes {
            if !is_nonzero(hole, &root, &self.equations, 128, budget)? {
                return Ok(None);
            }
        }
        for equation in &self.surplus {
            if is_nonzero(equation, &root, &self.equations, 128, budget)? {
                return Ok(None);
            }
        }
        Ok(Some(root))
    }

    /// The end of each path, unless it is lost.
    pub(super) fn track(
        &self,
        homotopy: &Homotopy,
        starts: Vec<Vec<Complex64>>,
        care: Care,
        budget: &Budget,
    ) -> Work<Vec<Option<Vec<Complex64>>>> {
        starts.into_par_iter().map(|start| homotopy.track(&self.core, start, care, budget)).collect()
    }
}

/// The points that have been proved so far.
pub(super) struct Harvest<'a> {
    pub target: &'a Target,
    ends: Seen,
    roots: Vec<Root>,
}

impl<'a> Harvest<'a> {
    pub fn new(target: &'a Target) -> Self {
        Harvest { target, ends: Seen::default(), roots: Vec::new() }
    }

    /// Proves those ends of paths that are new, and their conjugates with them.
    pub fn add<'b>(&mut self, ends: impl Iterator<Item = &'b Vec<Complex64>>, budget: &Budget) -> Work<()> {
        let mut new = Vec::new();
        for end in ends {
            if self.ends.insert(end) {
                self.ends.insert(&Vec::from_iter(end.iter().map(Complex64::conj)));
                new.push(end);
            }
        }
        let proved = new.par_iter().map(|end| self.target.proved(end, budget)).collect::<Work<Vec<_>>>()?;
        for root in proved.into_iter().flatten() {
            self.roots.extend((!root.is_real()).then(|| root.conjugate()));
            self.roots.push(root);
        }
        if self.roots.len() >= self.target.count {
            self.drop_repeats();
        }
        let [done, total] = [self.roots.len(), self.target.count].map(|count| count as u64);
        budget.report((done < total).then_some(Progress { unit: "point", done, total, width: 0 }));
        Ok(())
    }

    /// Proves a guess at an ill-conditioned point of the core. It may be a repeat.
    pub fn add_guess(&mut self, guess: &[Complex64], budget: &Budget) -> Work<()> {
        let root = Root::near_in_balls(&self.target.equations, &self.target.extended(guess), budget)?;
        self.roots.extend(self.target.accepted(root, budget)?);
        Ok(())
    }

    pub fn drop_repeats(&mut self) {
        self.roots = distinct(std::mem::take(&mut self.roots));
    }

    pub fn len(&self) -> usize {
        self.roots.len()
    }

    /// The coordinates of each root in the core, roughly.
    pub fn core_points(&self) -> impl Iterator<Item = Vec<Complex64>> {
        let of_core =
            |root: &Root| self.target.unsolved.iter().map(|&v| root.discs()[v as usize].centre).collect();
        self.roots.iter().map(of_core)
    }

    pub fn is_complete(&self) -> bool {
        self.roots.len() >= self.target.count
    }

    /// All points, unless some stay missing, or the surplus cannot be proved to vanish at them.
    pub fn into_roots(mut self, budget: &Budget) -> Work<Option<Vec<Root>>> {
        if !self.is_complete() {
            add_stragglers(&mut self, budget)?;
        }
        let Target { square, equations, count, .. } = self.target;
        if !self.is_complete() || !square.is_solved_by(&self.roots, equations, budget)? {
            return Ok(None);
        }
        assert_eq!(self.roots.len(), *count, "a set has no more points than were counted");
        Ok(Some(self.roots))
    }
}
