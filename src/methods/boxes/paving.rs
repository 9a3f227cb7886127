//! Covers of the solutions of one limb of a branching system, made once and consulted for every box.
//!
//! A limb has tears of its own, and meets the rest in a few variables. Near its poles it takes many cuts before a shot
//! says anything about those. Without a cover, the search would repeat these cuts for each box of each other limb.

use super::course::Course;
use super::propagate::Constraints;
use super::region::Region;
use super::shoot::shoot;
use super::tearing::Step;
use super::{Halt, Narrowing};
use crate::control::{Budget, Work};
use crate::numeric::enclosure::Equation;
use crate::numeric::interval::Interval;
use std::collections::VecDeque;

/// A shorter limb is not worth a cover.
const MIN_STEPS: usize = 6;
/// A tile is fine enough when the limb's outputs have this little slack, on average.
const FINE_SLACK: f64 = 0.45;
const MAX_CUTS: usize = 1 << 12;
/// The most intervals that the boxes which are still to be cut may hold.
const MAX_INTERVALS: usize = 1 << 22;

/// The tears that some variable depends on.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Nobody,
    Limb(usize),
    Several,
}

impl Owner {
    fn join(self, other: Owner) -> Owner {
        match (self, other) {
            (Owner::Nobody, owner) | (owner, Owner::Nobody) => owner,
            _ if self == other => self,
            _ => Owner::Several,
        }
    }
}

/// For each group of tears that are taken together, the steps that depend on no other. Nothing unless there are several.
pub(super) fn limbs(steps: &[Step], constraints: &Constraints) -> impl Iterator<Item = Course> {
    let equations: &[Equation] = constraints.equations();
    let mut owners = vec![Owner::Nobody; constraints.variable_count()];
    let mut shared = Vec::new();
    let mut limbs: Vec<Vec<Step>> = Vec::new();
    for (at, step) in steps.iter().enumerate() {
        let (used, found) = step.parts();
        let owner = if let Step::Tear(_) = step {
            if !matches!(steps[..at].last(), Some(Step::Tear(_))) {
                limbs.push(Vec::new());
            }
            Owner::Limb(limbs.len() - 1)
        } else {
            let inputs = used.iter().flat_map(|&equation| &equations[equation].variables);
            inputs.fold(Owner::Nobody, |owner, &input| owner.join(owners[input]))
        };
        for &variable in found {
            owners[variable] = owner;
        }
        match owner {
            Owner::Nobody => shared.push(step.clone()),
            Owner::Limb(limb) => limbs[limb].push(step.clone()),
            Owner::Several => {}
        }
    }
    limbs.retain(|limb| limb.len() >= MIN_STEPS);
    if limbs.len() < 2 {
        limbs.clear();
    }
    let course = move |limb: Vec<Step>| {
        let mut is_inside = vec![false; equations.len()];
        for &equation in limb.iter().flat_map(|step| step.parts().0) {
            is_inside[equation] = true;
        }
        let is_output = |&variable: &usize| {
            constraints.uses[variable].iter().any(|&at| is_inside.get(at) == Some(&false))
        };
        let outputs = limb.iter().flat_map(|step| step.parts().1).copied().filter(is_output).collect();
        Course::new([&shared[..], &limb].concat(), outputs, equations, owners.len())
    };
    limbs.into_iter().filter_map(course)
}

/// Boxes in a few variables, the *tiles*, such that every solution lies in one of them.
pub(super) struct Paving {
    variables: Vec<usize>,
    /// One after the other.
    tiles: Vec<Interval>,
    /// Whether all tiles became fine before the cuts ran out.
    pub is_fine: bool,
}

impl Paving {
    /// Cuts the tears of a limb, breadth first, until its outputs are nearly linear in them.
    pub fn new(
        limb: &Course,
        constraints: &Constraints,
        whole: &[Interval],
        budget: &Budget,
    ) -> Work<Paving> {
        let mut paving =
            Paving { variables: [&limb.outputs[..], &limb.tears].concat(), tiles: Vec::new(), is_fine: true };
        let mut queue = VecDeque::from([Region { ranges: whole.to_vec(), cut: None }]);
        let mut cuts_left = MAX_CUTS.min(MAX_INTERVALS / whole.len());
        while let Some(region) = queue.pop_front() {
            let earlier = region.before_cut();
            let mut ranges = region.ranges;
            let narrowed = constraints.propagate(&mut ranges, Some(&earlier), 2, budget);
            let blame =
                match narrowed.and_then(|()| shoot(limb, constraints.equations(), &mut ranges, budget)) {
                    Ok(blame) => blame,
                    Err(Halt::Empty) => continue,
                    Err(Halt::Stopped(stop)) => return Err(stop),
                };
            let is_coarse = blame.slack > FINE_SLACK * limb.outputs.len() as f64;
            let is_open = |tear: usize| ranges[tear].width() > 1e-9 * whole[tear].width().min(1.0);
            match blame.culprit(&limb.tears, is_open).filter(|_| is_coarse && cuts_left > 0) {
                Some(tear) => {
                    cuts_left -= 1;
                    queue.extend(Region::halves(ranges, tear));
                }
                None => paving.tiles.extend(paving.variables.iter().map(|&variable| ranges[variable])),
            }
        }
        paving.is_fine = cuts_left > 0;
        Ok(paving)
    }

    /// Narrows a box to the hull of its intersections with the tiles.
    pub fn narrow(&self, ranges: &mut [Interval], budget: &Budget) -> Narrowing {
        let sides: Vec<Interval> = self.variables.iter().map(|&variable| ranges[variable]).collect();
        let mut hull: Option<Vec<Interval>> = None;
        let mut steps = self.tiles.len() / sides.len() / 2;
        for tile in self.tiles.chunks_exact(sides.len()) {
            if tile.iter().zip(&sides).rev().all(|(range, &side)| range.meet(side).is_some()) {
                steps += sides.len();
                let parts = tile.iter().zip(&sides).filter_map(|(range, &side)| range.meet(side));
                match &mut hull {
                    Some(hull) => {
                        for (sum, part) in hull.iter_mut().zip(parts) {
                            *sum = sum.hull(part);
                        }
                    }
                    None => hull = Some(parts.collect()),
                }
            }
        }
        budget.spend(steps)?;
        for (&variable, range) in self.variables.iter().zip(hull.ok_or(Halt::Empty)?) {
            ranges[variable] = ranges[variable].meet(range).ok_or(Halt::Empty)?;
        }
        Ok(())
    }
}
