//! Pictures in text. Colour only dims what is secondary, so nothing is lost without it.

mod lanes;
mod map;
pub(super) mod paper;
mod table;

pub(crate) use map::show_map;

pub(crate) use table::Terminal;

use super::outline::{Tier, hidden_ranks};
use super::subject::Subject;
use crate::algebra::Polynomial;
use crate::control::Budget;
use crate::format::FormatError;
use crate::graph::{ChordalGraph, Graph};
use crate::network::{Condition, Network};
use crate::query::{Chain, StateDiagram};
use lanes::Lanes;
use table::{Line, Table};

/// More ranks or vertices than this are cut down to `END_ROWS` at each end. This many about fill a screen.
const MAX_ROWS: usize = 32;
/// Both ends then fit a screen, even with a few nodes at each rank.
const END_ROWS: usize = 7;
/// The most nodes shown at a rank, and the most arcs for a node. More would hide the ranks around it.
const MAX_NODES: usize = 12;
/// The most states that are listed. It is higher than the other limits, since a diagram has no repeating middle to
/// leave out.
const MAX_STATES: usize = 100;

/// The picture as lines of text, with no line break after the last.
pub(crate) fn show(subject: Subject, terminal: Terminal, budget: &Budget) -> Result<String, FormatError> {
    budget.check()?;
    let table = match subject {
        Subject::Graph(graph) => neighbors(graph),
        Subject::ChordalGraph(shape) => cliques(shape),
        Subject::Network(network) => nodes(network),
        Subject::Chain(chain) => conditions(chain),
        Subject::StateDiagram(diagram) => states(diagram),
    };
    Ok(table.render(terminal))
}

/// The first items with spaces between them, and a count of the rest.
fn listed(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let rest = items.len().checked_sub(most).filter(|&rest| rest > 0).map(|rest| format!("(+{rest})"));
    items.take(most).chain(rest).collect::<Vec<_>>().join(" ")
}

/// Adds the lines of each rank, beside the elimination forest.
fn beside_forest(
    table: &mut Table,
    shape: &ChordalGraph,
    name: impl Fn(u32) -> String,
    lines: impl Fn(usize) -> Vec<Line>,
) {
    let hidden = hidden_ranks(shape.len(), MAX_ROWS, END_ROWS);
    let mut lanes = Lanes::default();
    for rank in (0..hidden.start).chain(hidden.end..shape.len()) {
        if rank == hidden.end {
            table.lines.push(Line {
                margin: lanes.skip(shape, &hidden),
                ..Line::note(format!("{} more ranks", hidden.len()))
            });
        }
        for (at, line) in lines(rank).into_iter().enumerate() {
            let line = match at {
                0 => Line {
                    margin: lanes.visit(rank, shape.parent(rank)),
                    name: name(shape.order()[rank]),
                    ..line
                },
                _ => Line { margin: lanes.between(), ..line },
            };
            table.lines.push(Line { under: lanes.between(), ..line });
        }
    }
}

fn condition_line(condition: &Condition) -> Line {
    Line { text: condition.to_string(), dim: condition.equation.is_none(), ..Line::default() }
}

/// `3a` for the first node of rank 3, and after `3z` comes `3aa`.
fn node_name(rank: usize, node: usize) -> String {
    let digits = std::iter::successors(Some(node), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = digits.map(|rest| char::from(b'a' + (rest % 26) as u8)).collect();
    rank.to_string() + &letters.iter().rev().collect::<String>()
}

fn nodes(network: &Network) -> Table {
    let shape = network.shape();
    let mut table = Table::new(network.to_string());
    if network.is_empty() {
        table.lines.push(Line::note("no solutions".into()));
        return table;
    }
    let lines = |rank: usize| {
        let tier = Tier::of(network, rank, MAX_NODES);
        let line = |(node, condition): (usize, &Condition)| {
            let arcs = |parent| {
                listed(tier.above.row(node).iter().map(|&to| node_name(parent, to as usize)), MAX_NODES)
            };
            Line {
                tag: node_name(rank, node),
                targets: shape.parent(rank).map(arcs).unwrap_or_default(),
                ..condition_line(condition)
            }
        };
        let rest = tier.above.len() - tier.conditions.len();
        let note = (rest > 0).then(|| Line::note(format!("and {rest} more")));
        tier.conditions.iter().enumerate().map(line).chain(note).collect()
    };
    beside_forest(&mut table, shape, |variable| network.ring().name(variable).to_string(), lines);
    table
}

fn conditions(chain: &Chain) -> Table {
    let mut table = Table::new(format!("chain over {} (dimension {})", chain.ring().field(), chain.dim()));
    let name = |variable| chain.ring().name(variable).to_string();
    beside_forest(&mut table, chain.network().shape(), name, |rank| {
        vec![condition_line(&chain.condition(rank))]
    });
    table
}

fn cliques(shape: &ChordalGraph) -> Table {
    let graph = shape.original();
    let fill = (0..shape.len()).map(|rank| shape.later_ranks(rank).len()).sum::<usize>() - graph.edge_count();
    let counts =
        format!("vertices {}, clique number {}, fill edges {fill}", shape.len(), shape.clique_number());
    let mut table =
        Table::new(format!("chordal graph ({counts}{})", if fill > 0 { ", marked *" } else { "" }));
    let lines = |rank: usize| {
        let vertex = shape.order()[rank];
        let neighbor = |&later: &u32| {
            let other = shape.order()[later as usize];
            graph.label(other) + if graph.has_edge(vertex, other) { "" } else { "*" }
        };
        vec![Line { text: listed(shape.later_ranks(rank).iter().map(neighbor), MAX_ROWS), ..Line::default() }]
    };
    beside_forest(&mut table, shape, |vertex| graph.label(vertex) + ":", lines);
    table
}

fn neighbors(graph: &Graph) -> Table {
    let n = graph.vertex_count();
    let mut table = Table::new(format!("graph (vertices {n}, edges {})", graph.edge_count()));
    let hidden = hidden_ranks(n, 2 * MAX_ROWS, 2 * END_ROWS);
    for vertex in (0..hidden.start).chain(hidden.end..n) {
        if vertex == hidden.end {
            table.lines.push(Line::note(format!("{} more vertices", hidden.len())));
        }
        let text = listed(graph.neighbors(vertex as u32).iter().map(|&other| graph.label(other)), MAX_ROWS);
        table.lines.push(Line { name: graph.label(vertex as u32) + ":", text, ..Line::default() });
    }
    table
}

fn states(diagram: &StateDiagram) -> Table {
    let mut table = Table::new(diagram.to_string());
    for (at, state) in diagram.states().iter().enumerate().take(MAX_STATES) {
        let marks = match (state.initial, state.terminal) {
            (true, true) => "initial, final",
            (true, false) => "initial",
            (false, true) => "final",
            (false, false) => "",
        };
        let equations: Vec<String> = state.equations.iter().map(Polynomial::to_string).collect();
        table.lines.push(Line {
            name: marks.into(),
            tag: format!("s{at}"),
            text: if equations.is_empty() { "free".into() } else { equations.join(", ") },
            dim: equations.is_empty(),
            targets: listed(state.next.iter().map(|next| format!("s{next}")), MAX_NODES),
            ..Line::default()
        });
    }
    if diagram.state_count() > MAX_STATES {
        table.lines.push(Line::note(format!("and {} more", diagram.state_count() - MAX_STATES)));
    }
    table
}
