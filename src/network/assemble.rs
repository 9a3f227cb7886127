//! The pass back down the forest, which turns steps into layers.
//!
//! Each rank learns which of its ports each node of the parent needs. Nodes that nobody needs are dropped,
//! and with them their useless descendants. Nodes with the same parents merge when that invents no chain.

use super::{Layer, Network, Parts, Source};
use crate::control::{Budget, Work};
use crate::graph::{ChordalGraph, Rows};
use crate::triangular::{Content, Interner, Ports, Step, intern, tidied};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::hash_map::Entry;

/// Nodes with more children than this are not compared child by child.
const MAX_MERGED_CHILDREN: usize = 8;

struct Draft {
    content: u32,
    /// The number of its set of parent nodes.
    parents: u32,
    inputs: SmallVec<[Ports; 1]>,
}

/// Merges nodes that differ only in their ports of one child. Merging across two children at once would
/// pair ports that never occur together.
fn merge_inputs(drafts: &mut Vec<Draft>, child: usize, budget: &Budget) -> Work<()> {
    let mut first: FxHashMap<(u32, u32, SmallVec<[Ports; 1]>), usize> = FxHashMap::default();
    for mut draft in std::mem::take(drafts) {
        budget.check()?;
        let ports = std::mem::take(&mut draft.inputs[child]);
        let at = *first.entry((draft.content, draft.parents, draft.inputs.clone())).or_insert(drafts.len());
        if at == drafts.len() {
            drafts.push(draft);
        }
        drafts[at].inputs[child].extend(ports);
    }
    drafts
        .iter_mut()
        .for_each(|draft| draft.inputs[child] = tidied(std::mem::take(&mut draft.inputs[child])));
    Ok(())
}

/// Of two nodes with the same arcs, one with `f = 0` fills the hole that `f != 0` leaves in the other.
fn fill_holes(drafts: &mut Vec<Draft>, contents: &mut Interner<Content>) {
    let mut holed: FxHashMap<(u32, &[Ports]), usize> = FxHashMap::default();
    for (at, draft) in drafts.iter().enumerate() {
        if !contents[draft.content as usize].inequations().is_empty() {
            holed.insert((draft.parents, &draft.inputs), at);
        }
    }
    if holed.is_empty() {
        return;
    }
    let partners: Vec<Option<usize>> =
        drafts.iter().map(|draft| holed.get(&(draft.parents, &draft.inputs[..])).copied()).collect();
    let mut kept = vec![true; drafts.len()];
    for (at, partner) in partners.into_iter().enumerate() {
        let (Some(partner), Some(root)) = (partner, contents[drafts[at].content as usize].equation()) else {
            continue;
        };
        let holes = contents[drafts[partner].content as usize].inequations();
        if holes.contains(root) {
            let rest = Content::avoiding(holes.iter().filter(|&hole| hole != root).cloned().collect());
            drafts[partner].content = intern(contents, rest);
            kept[at] = false;
        }
    }
    let mut kept = kept.into_iter();
    drafts.retain(|_| kept.next() == Some(true));
}

/// A step's layer, given the ports that each parent node needs, and what it needs in turn of each child.
fn layer(step: &Step, demand: &Rows, children: usize, budget: &Budget) -> Work<(Layer, Vec<Rows>)> {
    let nodes_of = |ports: &[u32]| {
        ports.iter().flat_map(|&port| step.ports.row(port as usize)).copied().collect::<Ports>()
    };
    let parents_of =
        demand.iter().map(|ports| tidied(nodes_of(ports))).collect::<Rows>().transposed(step.nodes.len());
    let mut contents: Interner<Content> = Interner::default();
    let numbers: Vec<u32> =
        step.contents.iter().map(|content| intern(&mut contents, content.clone())).collect();
    let mut parents: Interner<&[u32]> = Interner::default();
    let mut drafts = Vec::new();
    for (node, own) in step.nodes.iter().zip(parents_of.iter()).filter(|(_, own)| !own.is_empty()) {
        budget.check()?;
        let inputs = (0..children)
            .map(|child| step.inputs.row(node.inputs as usize * children + child).into())
            .collect();
        drafts.push(Draft {
            content: numbers[node.content as usize],
            parents: intern(&mut parents, own),
            inputs,
        });
    }
    fill_holes(&mut drafts, &mut contents);
    if children <= MAX_MERGED_CHILDREN {
        (0..children).try_for_each(|child| merge_inputs(&mut drafts, child, budget))?;
        fill_holes(&mut drafts, &mut contents);
    }
    let mut used = Interner::default();
    let nodes = drafts.iter().map(|draft| intern(&mut used, draft.content)).collect();
    let above: Rows = drafts.iter().map(|draft| parents[draft.parents as usize].iter().copied()).collect();
    let contents = used.iter().map(|&content| contents[content as usize].clone()).collect();
    let needs =
        (0..children).map(|child| drafts.iter().map(|draft| draft.inputs[child].iter().copied()).collect());
    Ok((Layer { contents, nodes, below: above.transposed(demand.len()) }, needs.collect()))
}

/// The network whose ranks take the given steps, none of which is empty. Every port of a root counts.
pub(crate) fn assemble(
    source: Source,
    shape: ChordalGraph,
    steps: &[Step],
    step_of: &[u32],
    separated: Vec<bool>,
    budget: &Budget,
) -> Work<Network> {
    let mut layers: Interner<Layer> = Interner::default();
    let mut demands: Interner<Rows> = Interner::default();
    let mut known: FxHashMap<(u32, u32), (u32, Vec<u32>)> = FxHashMap::default();
    // Holds a rank's demand until the rank is reached, and its layer afterwards.
    let mut layer_of = vec![0; shape.len()];
    for rank in (0..shape.len()).rev() {
        budget.check()?;
        let (step, children) = (&steps[step_of[rank] as usize], shape.children(rank));
        let demand = match shape.parent(rank) {
            Some(_) => layer_of[rank],
            None => intern(&mut demands, std::iter::once(0..step.ports.len() as u32).collect()),
        };
        let (own, needs) = match known.entry((step_of[rank], demand)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let (own, needs) = layer(step, &demands[demand as usize], children.len(), budget)?;
                entry.insert((
                    intern(&mut layers, own),
                    needs.into_iter().map(|need| intern(&mut demands, need)).collect(),
                ))
            }
        };
        layer_of[rank] = *own;
        children.iter().zip(needs).for_each(|(&child, need)| layer_of[child as usize] = *need);
    }
    Ok(Network::from_parts(Parts {
        source,
        shape,
        layers: layers.into_iter().collect(),
        layer_of,
        separated,
        empty: false,
    }))
}
