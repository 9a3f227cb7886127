//! Building networks, and looking inside them.

use crate::algebra::{Integer, Polynomial};
use crate::api::{NetworkOptions, Order, Set, System};
use crate::graph::ChordalGraph;
use crate::lang::error::RunError;
use crate::network::{Condition, Network};
use crate::query::Chain;
use num_bigint::BigUint;

/// A negative dimension, like one too large, is that of no chain.
fn dimension(d: &Integer) -> usize {
    d.to_i64().and_then(|d| d.try_into().ok()).unwrap_or(usize::MAX)
}

builtins! {
    /// The chordal network of an ideal's zero set, less the zeros of the polynomials in `nonzero`. The
    /// variables are eliminated in `order`, or as the chordal `graph` says, or else in a good order found
    /// automatically. An ideal becomes a network by itself wherever one is needed. In the automatic order, a
    /// hard network is finished only when its nodes are needed, which `dim`, `count` and the primes avoid.
    /// > let I = colorings(cycle(9), 3)
    /// > triangularize(I, order=vars(I))
    /// network over QQ (ranks 9, width 3, nodes 21, arcs 29)
    fn triangularize(
        cx,
        I: System,
        order: Option<Vec<Polynomial>>,
        graph: Option<ChordalGraph>,
        nonzero: Option<Vec<Polynomial>>
    ) -> Set {
        let order = match (order, graph) {
            (Some(_), Some(_)) => return Err(RunError::Expected("either `order` or `graph`", "both".into())),
            (Some(order), None) => Order::Variables(order),
            (None, graph) => graph.map_or(Order::Automatic, Order::Graph),
        };
        I.triangularize(&NetworkOptions { order, nonzero: nonzero.unwrap_or_default() }, cx.budget())?
    }

    /// The variable of each rank, the first eliminated first.
    /// > ring R = QQ[x, y]
    /// > var_order(triangularize(ideal(x*y), order=[y, x]))
    /// [y, x]
    fn var_order(_, N: Network) -> Vec<Polynomial> { N.variable_order() }

    /// The chordal graph that the network lies on. Vertex i is the ring's variable i.
    /// > chordal_graph(adjacent_minors(2, 5))
    /// chordal graph (vertices 10, clique number 4)
    fn chordal_graph(_, N: Network) -> ChordalGraph { N.chordal_graph().clone() }

    /// The most nodes at one rank.
    /// > width(edge_ideal(path(50)))
    /// 2
    fn width(_, N: Network) -> usize { N.width() }

    /// The number of nodes.
    /// > node_count(colorings(path(5), 3))
    /// 5
    fn node_count(_, N: Network) -> usize { N.node_count() }

    /// The number of arcs.
    /// > arc_count(colorings(path(5), 3))
    /// 4
    fn arc_count(_, N: Network) -> usize { N.arc_count() }

    /// The nodes of one rank. Each holds an equation, some inequations, or nothing.
    /// > ring R = QQ[x, y]
    /// > nodes(triangularize(ideal(x*y - 1), order=[x, y]), 1)
    /// [y != 0]
    fn nodes(_, N: Network, rank: usize) -> Vec<Condition> { N.nodes(rank)? }

    /// The number of chains, which depends on the order.
    /// > chain_count(top(adjacent_minors(2, 10)))
    /// 55
    fn chain_count(cx, N: Network) -> BigUint { N.chain_count(cx.budget())? }

    /// Each dimension that has a chain, with their number, highest first.
    /// > dim_counts(adjacent_minors(2, 4))[0]
    /// (5, 3)
    fn dim_counts(cx, N: Network) -> Vec<(usize, BigUint)> { N.dim_counts(cx.budget())? }

    /// The network of the chains of the highest dimension.
    /// > dim_counts(top(edge_ideal(cycle(6))))
    /// [(3, 2)]
    fn top(cx, N: Network) -> Network { N.top(cx.budget())? }

    /// The network of the chains of one dimension.
    /// > chain_count(dim_part(adjacent_minors(2, 4), 5))
    /// 3
    fn dim_part(cx, N: Network, d: Integer) -> Network { N.dim_part(dimension(&d), cx.budget())? }

    /// The chains by falling dimension: all of them, or those of dimension `dim`, or the first `limit`.
    /// > ring R = QQ[x, y]
    /// > chains(ideal(x*y - 1))
    /// [chain(x*y - 1 = 0, y != 0)]
    fn chains(cx, N: Network, dim: Option<Integer>, limit: Option<usize>) -> Vec<Chain> {
        N.chains(dim.as_ref().map(dimension), limit, cx.budget())?
    }

    /// The polynomials that vanish on a chain, by rank, or on a node.
    /// > ring R = QQ[x, y]
    /// > equations(chains(ideal(x*y - 1))[0])
    /// [x*y - 1]
    fn equations(_, chain: Chain) -> Vec<Polynomial> { chain.equations() }
    fn equations(_, node: Condition) -> Vec<Polynomial> { node.equation.into_iter().collect() }

    /// The polynomials that vanish nowhere on a chain, by rank, or on a node. For an ideal, the denominators of its text.
    /// > ring R = QQ[x, y]
    /// > inequations(chains(ideal(x*y - 1))[0])
    /// [y]
    fn inequations(cx, chain: Chain) -> Vec<Polynomial> {
        chain.network().expanded(cx.budget())?;
        chain.inequations()
    }
    fn inequations(_, node: Condition) -> Vec<Polynomial> { node.inequations }
    fn inequations(cx, I: System) -> Vec<Polynomial> { I.inequations(cx.budget())? }

    /// The exact image of the set without the variables of the first k ranks, in the ring of the others.
    /// > let I = colorings(cycle(9), 3)
    /// > count(eliminate(triangularize(I, order=vars(I)), 7))
    /// 6
    fn eliminate(cx, N: Network, k: usize) -> Network { N.eliminate(k, cx.budget())? }
}
