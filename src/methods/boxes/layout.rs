//! The shape of a sparse system: which variables are near each other, and where its ends are.

use crate::numeric::enclosure::Equation;
use std::cmp::Reverse;

/// An equation with more variables, or a variable in more equations, is a short cut that would hide the shape.
pub(super) const CROWD: usize = 12;

/// The graph that joins the variables of each equation, without the short cuts.
pub(super) struct Layout<'a> {
    pub equations: &'a [Equation],
    /// For each variable, the equations that have it.
    pub uses: Vec<Vec<usize>>,
}

impl<'a> Layout<'a> {
    pub fn new(equations: &'a [Equation], variable_count: usize) -> Layout<'a> {
        Layout { equations, uses: crate::numeric::enclosure::uses(equations, variable_count) }
    }

    pub fn is_hub(&self, variable: usize) -> bool {
        self.uses[variable].len() > CROWD
    }

    /// With repeats. A hub is a neighbour of others, but has none itself.
    pub fn neighbours(&self, variable: usize) -> impl Iterator<Item = usize> {
        let uses = if self.is_hub(variable) { &[][..] } else { &self.uses[variable] };
        let lists = uses.iter().map(|&at| &self.equations[at].variables);
        lists.filter(|variables| variables.len() <= CROWD).flatten().copied()
    }

    /// The distance of each variable from the nearest root, or from the first of its component if that has no root.
    pub fn distances(&self, roots: &[usize]) -> Vec<usize> {
        let mut distances = vec![usize::MAX; self.uses.len()];
        self.spread(roots, &mut distances);
        for variable in 0..distances.len() {
            if distances[variable] == usize::MAX {
                self.spread(&[variable], &mut distances);
            }
        }
        distances
    }

    /// Searches breadth first, and returns the variables that it reaches.
    fn spread(&self, roots: &[usize], distances: &mut [usize]) -> Vec<usize> {
        let mut queue = roots.to_vec();
        for &root in roots {
            distances[root] = 0;
        }
        let mut next = 0;
        while let Some(&variable) = queue.get(next) {
            next += 1;
            for neighbour in self.neighbours(variable) {
                if distances[neighbour] == usize::MAX {
                    distances[neighbour] = distances[variable] + 1;
                    queue.push(neighbour);
                }
            }
        }
        queue
    }

    /// At most so many variables at the tips of the branches of the deepest component, and at least one.
    pub fn ends(&self, most: usize) -> Vec<usize> {
        // Distances of a few edges separate the variables of one tip, not two tips.
        const APART: usize = 3;
        let ordinary = || (0..self.uses.len()).filter(|&variable| !self.is_hub(variable));
        let from_anywhere = self.distances(&[]);
        let first = ordinary().max_by_key(|&variable| from_anywhere[variable]).unwrap_or(0);
        let mut from_first = vec![usize::MAX; self.uses.len()];
        let mut tips = self.spread(&[first], &mut from_first);
        tips.retain(|&tip| {
            !self.is_hub(tip)
                && self.neighbours(tip).all(|neighbour| from_first[neighbour] <= from_first[tip])
        });
        let mut ends = vec![first];
        while ends.len() < most {
            let distances = self.distances(&ends);
            let Some(&tip) = tips.iter().max_by_key(|&&tip| distances[tip]) else { break };
            if distances[tip] < if ends.len() == 1 { 1 } else { APART } {
                break;
            }
            ends.push(tip);
        }
        ends
    }

    /// The variables from the farthest to the root, and then the hubs. Elimination in this order makes little fill.
    pub fn order_towards(&self, root: usize) -> Vec<usize> {
        let distances = self.distances(&[root]);
        let mut order: Vec<usize> = (0..distances.len()).collect();
        order.sort_by_key(|&variable| (self.is_hub(variable), Reverse(distances[variable])));
        order
    }
}

/// The position of each member of a permutation.
pub(super) fn ranks(order: &[usize]) -> Vec<usize> {
    let mut ranks = vec![0; order.len()];
    for (rank, &member) in order.iter().enumerate() {
        ranks[member] = rank;
    }
    ranks
}
