//! Making overlapping chains disjoint, as the subset construction makes an automaton deterministic.
//!
//! Dropping ranks from a network can leave chains that overlap. Here each cell carries the set of old
//! nodes that its points may continue to, and is split until the contents of those nodes hold on all of
//! it or on none. A point then follows exactly one new chain.

use super::sweep::{Positions, positions};
use super::{Layer, Network, assemble};
use crate::control::{Budget, Stop, Work};
use crate::triangular::{Builder, Interner, Join, Ports, Solver, Step, System, gathered, intern};
use rustc_hash::FxHashMap;

/// A cell, and the old nodes of the next rank that its points may continue to, ascending.
type State = (Vec<u32>, System);
/// A rank's layer, the size of its clique, and its children's messages with their positions.
type Key = (u32, usize, Vec<(u32, Positions)>);
type Message = Vec<(State, Ports)>;

fn step(
    layer: &Layer,
    size: usize,
    children: &[(&Message, &[u32])],
    budget: &Budget,
) -> Work<(Step, Message)> {
    let mut solver = Solver::new(budget);
    let mut join = Join::new(((0..layer.len() as u32).collect::<Vec<_>>(), System::free(size)));
    for (message, positions) in children {
        let mut pieces = vec![Vec::new(); join.cells().len()];
        for alike in message.chunk_by(|a, b| a.0.0 == b.0.0) {
            let cells: Vec<_> = alike
                .iter()
                .map(|((_, cell), ports)| (cell.placed(positions, size), ports.clone()))
                .collect();
            for ((nodes, system), pieces) in join.cells().zip(&mut pieces) {
                let both: Vec<u32> =
                    nodes.iter().copied().filter(|node| alike[0].0.0.binary_search(node).is_ok()).collect();
                if !both.is_empty() {
                    pieces.extend(
                        solver
                            .intersect(system, &cells)?
                            .into_iter()
                            .map(|(cell, ports)| ((both.clone(), cell), ports)),
                    );
                }
            }
        }
        join.add_child(pieces);
    }
    let above = layer.below.transposed(layer.len());
    let mut builder = Builder::new();
    let mut cells: Message = Vec::new();
    for ((mut nodes, system), boxes) in join.finish(&mut builder) {
        nodes.sort_by_key(|&node| layer.nodes[node as usize]);
        let mut parts: Vec<State> = vec![(Vec::new(), system)];
        for alike in nodes.chunk_by(|&a, &b| layer.nodes[a as usize] == layer.nodes[b as usize]) {
            for (parents, system) in std::mem::take(&mut parts) {
                let (inside, outside) = solver.classify(layer.content(alike[0] as usize), system)?;
                let mut more: Vec<u32> = alike
                    .iter()
                    .flat_map(|&node| above.row(node as usize))
                    .chain(&parents)
                    .copied()
                    .collect();
                more.sort_unstable();
                more.dedup();
                parts.extend(inside.into_iter().map(|system| (more.clone(), system)));
                parts.extend(outside.into_iter().map(|system| (parents.clone(), system)));
            }
        }
        for (parents, system) in parts.into_iter().filter(|part| !part.0.is_empty()) {
            let tidied = solver.tidy(system)?;
            for (top, cell) in solver.with_simple_top(tidied)?.iter().map(System::peeled) {
                cells.push((
                    (parents.clone(), cell),
                    boxes.iter().map(|&inputs| builder.node(top.clone(), inputs)).collect(),
                ));
            }
        }
    }
    let cells = gathered(cells).into_iter().map(|(state, nodes)| (state, builder.port(nodes))).collect();
    Ok((builder.finish(Ok::<_, Stop>)?, cells))
}

impl Network {
    /// A network for the union of this one's chains, which are allowed to overlap. It must have some.
    pub(crate) fn made_disjoint(&self, budget: &Budget) -> Work<Network> {
        let shape = self.shape();
        let mut known: FxHashMap<Key, u32> = FxHashMap::default();
        let mut messages: Interner<Message> = Interner::default();
        let (mut steps, mut message_of, mut step_of) = (Vec::new(), Vec::<u32>::new(), Vec::<u32>::new());
        for rank in 0..shape.len() {
            budget.check()?;
            let clique = [&[rank as u32], shape.later(rank)].concat();
            let child = |&child: &u32| {
                (
                    message_of[step_of[child as usize] as usize],
                    positions(&clique, shape.later(child as usize)).unwrap_or_default(),
                )
            };
            let key = (
                self.parts().layer_of[rank],
                clique.len(),
                shape.children(rank).iter().map(child).collect::<Vec<_>>(),
            );
            if !known.contains_key(&key) {
                let children: Vec<_> =
                    key.2.iter().map(|(message, at)| (&messages[*message as usize], &at[..])).collect();
                let (step, message) = step(self.layer(rank), clique.len(), &children, budget)?;
                known.insert(key.clone(), steps.len() as u32);
                steps.push(step);
                message_of.push(intern(&mut messages, message));
            }
            step_of.push(known[&key]);
        }
        assemble(self.source().clone(), shape.clone(), &steps, &step_of, vec![false; shape.len()], budget)
    }
}
