use super::*;
use crate::format::testing::{family, in_ring_order};
use std::collections::BTreeSet;

fn minors(n: usize) -> Network {
    family(n - 1, |i| format!("x[{}]*x[{}] - x[{}]*x[{}]", 2 * i, 2 * i + 3, 2 * i + 1, 2 * i + 2))
}

/// The text of an equation with a value put in for the running index.
fn at_step(equation: &Polynomial, i: i64) -> String {
    let value = |index: &str| match index.split_once('i') {
        Some((step, start)) => step.parse().unwrap_or(1) * i + start.parse().unwrap_or(0),
        None => index.parse().unwrap(),
    };
    let text = equation.to_string();
    let pieces = text.split(['[', ']']).enumerate();
    pieces
        .map(|(at, piece)| if at % 2 == 0 { piece.to_owned() } else { format!("[{}]", value(piece)) })
        .collect()
}

/// Checks that the walks, listed one by one, are the chains.
fn checked_diagram(network: &Network) -> StateDiagram {
    let budget = Budget::new();
    let diagram = network.state_diagram(&budget).unwrap();
    let states = diagram.states();
    let mut walks: Vec<Vec<&State>> =
        states.iter().filter(|state| state.initial).map(|state| vec![state]).collect();
    for step in 1..diagram.steps {
        let longer = |walk: &Vec<_>, next: &u32| [&walk[..], &[&states[*next as usize]]].concat();
        walks = walks
            .iter()
            .flat_map(|walk| walk[step - 1].next.iter().map(move |next| longer(walk, next)))
            .collect();
    }
    walks.retain(|walk| walk[walk.len() - 1].terminal);
    let parse = |text: String| {
        crate::syntax::data::parse_polynomial(network.ring(), &text, &budget).unwrap().to_string()
    };
    let spelled = |walk: &Vec<&State>| -> Vec<String> {
        walk.iter()
            .zip(0..)
            .flat_map(|(state, i)| state.equations.iter().map(move |f| at_step(f, i)))
            .map(parse)
            .collect()
    };
    let chains = network.chains(None, None, &budget).unwrap();
    let expected: BTreeSet<Vec<String>> =
        chains.iter().map(|chain| chain.equations().iter().map(Polynomial::to_string).collect()).collect();
    assert_eq!(walks.iter().map(spelled).collect::<BTreeSet<_>>(), expected);
    diagram
}

#[test]
fn adjacent_minors_have_three_states() {
    let top = |n| minors(n).top(&Budget::new()).unwrap();
    let diagram = checked_diagram(&top(12));
    let label =
        |state: &State| state.equations.iter().map(Polynomial::to_string).collect::<Vec<_>>().join(", ");
    let labels: BTreeSet<String> = diagram.states().iter().map(label).collect();
    assert_eq!(Vec::from_iter(labels), ["", "x[2i]*x[2i+3] - x[2i+1]*x[2i+2]", "x[2i], x[2i+1]"]);
    assert_eq!(top(500).state_diagram(&Budget::new()).unwrap().state_count(), 3);
}

#[test]
fn walks_are_chains_with_fixed_variables_branches_and_forests() {
    let budget = Budget::new();
    let path = family(13, |i| format!("x[{i}]*x[{}]", i + 1));
    let cycle = family(11, |i| format!("x[{i}]^3 - 1, x[{i}]^2 + x[{i}]*x[{0}] + x[{0}]^2", (i + 1) % 11));
    let comb = family(8, |i| {
        format!("x[{}]*x[{1}], x[{1}]*x[{2}]", 2 * i, 2 * i + 1, 2 * i + 3).replace("x[17]", "x[15]")
    });
    let pairs = family(8, |i| format!("x[{}]*x[{}]", 2 * i, 2 * i + 1));
    for network in [path.top(&budget).unwrap(), path.dim_part(6, &budget).unwrap(), path, cycle, comb, pairs]
    {
        let states = checked_diagram(&network).state_count();
        assert!(states < 20, "{states} states for {network}");
    }
}

#[test]
fn networks_that_do_not_repeat_are_told_apart() {
    let error = |network: Network| network.state_diagram(&Budget::new()).unwrap_err();
    assert_eq!(error(family(30, |i| format!("x[{i}]*x[{}] - {i}", i + 1))), StateDiagramError::Changing);
    assert_eq!(error(in_ring_order("a*b, b*c, c*d, d*e, e*f, f*g, g*h, h*j")), StateDiagramError::Irregular);
    assert_eq!(error(in_ring_order("x, x - 1")), StateDiagramError::Empty);
}
