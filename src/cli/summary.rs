//! The summary of a file that holds a system, a saved network or a graph.

use crate::algebra::{Field, Polynomial};
use crate::control::{Budget, Stop, Work};
use crate::format::{Content, read_content};
use crate::graph::{Graph, best_completion};
use crate::lang::{Diagnostic, Host, RunError, Session, Type, Value};

use crate::network::NetworkError;
use crate::plan::Set;
use crate::system::SignCondition;
use std::cmp::Ordering;
use std::path::Path;

/// A summary waits this many steps, about a second, for each thing that it can do without.
const OPTIONAL_STEPS: u64 = 1 << 27;

fn if_quick<T>(budget: &Budget, work: impl FnOnce(&Budget) -> Work<T>) -> Work<Option<T>> {
    match budget.attempt(OPTIONAL_STEPS, work) {
        Err(Stop::Limit { .. }) => Ok(None),
        other => other,
    }
}

fn describe_network(set: &Set, host: &mut Host) -> Result<(), RunError> {
    let network = if_quick(host.budget, |budget| set.network(budget))?;
    if let Some(number) =
        network.as_ref().map(|network| network.shape().clique_number()).or(set.clique_number())
    {
        host.write_line(format!("clique number  {number}"))?;
    }
    let size = match network {
        Some(network) => {
            format!("width {}, {} nodes, {} arcs", network.width(), network.node_count(), network.arc_count())
        }
        None => "not built, since that is hard".into(),
    };
    host.write_line(format!("network        {size}"))
}

fn describe_real_points(set: &Set, host: &mut Host) -> Result<(), RunError> {
    host.watch.doing("running `real_count`");
    let positive =
        |v| SignCondition { polynomial: Polynomial::variable(set.ring(), v), least: Ordering::Greater };
    let positive: Vec<SignCondition> = (0..set.ring().variable_count() as u32).map(positive).collect();
    for (name, conditions) in [("real    ", &[][..]), ("positive", &positive)] {
        let count = |budget: &Budget| match set.real_count(conditions, budget) {
            Err(NetworkError::Stopped(stop)) => Err(stop),
            other => Ok(other),
        };
        let Some(count) = if_quick(host.budget, count)? else { break };
        host.write_line(format!("{name}       {}", count?))?;
    }
    Ok(())
}

fn describe(set: &Set, host: &mut Host) -> Result<(), RunError> {
    describe_network(set, host)?;
    host.watch.doing("running `dim`");
    let dim = set.dim(host.budget)?;
    host.write_line(format!("dimension      {}", dim.map_or(-1, |dim| dim as i64)))?;
    if dim.is_none_or(|dim| dim == 0) {
        host.watch.doing("running `count`");
        host.write_line(format!("count          {}", set.count(host.budget)?))?;
    }
    if dim == Some(0) && set.ring().field() == Field::QQ {
        describe_real_points(set, host)?;
    }
    Ok(())
}

fn describe_graphs(mut graphs: Vec<Graph>, session: &mut Session, host: &mut Host) -> Result<(), RunError> {
    let Some(graph) = graphs.pop().filter(|_| graphs.is_empty()) else {
        return host.write_line(format!("graphs         {}", graphs.len() + 1));
    };
    host.write_line(format!("vertices       {}", graph.vertex_count()))?;
    host.write_line(format!("edges          {}", graph.edge_count()))?;
    host.watch.doing("running `treewidth_bound`");
    host.write_line(format!(
        "treewidth      at most {}",
        best_completion(&graph, &[], host.budget)?.clique_number().saturating_sub(1)
    ))?;
    session.define("G", Type::Graph, Value::Graph(graph.into()));
    Ok(())
}

/// Prints each line as soon as it is known, and defines `I` and `N`, or `G`, for a REPL that may follow.
pub(super) fn print(
    path: &Path,
    check_only: bool,
    session: &mut Session,
    host: &mut Host,
) -> Result<(), Diagnostic> {
    let budget = host.budget;
    host.watch.doing("reading the file");
    let (set, model) = match read_content(path, budget)? {
        _ if check_only => return Ok(()),
        Content::Network(network) => (Set::from(network), None),
        Content::System(system) => {
            host.write_line(format!("read as        {}", system.description))?;
            (Set::from(system.model.clone()), Some(system.model))
        }
        Content::Reals(problem, description) => {
            host.write_line(format!("read as        {description}"))?;
            return Ok(super::reals::describe(problem, session, host)?);
        }
        Content::Graphs { graphs, format } => {
            host.write_line(format!("read as        {format}"))?;
            return Ok(describe_graphs(graphs, session, host)?);
        }
    };
    host.write_line(format!("field          {}", set.ring().field()))?;
    host.write_line(format!("variables      {}", set.ring().variable_count()))?;
    if let Some(model) = model {
        host.write_line(format!("equations      {}", model.equation_count()))?;
        session.define("I", Type::Ideal, Value::Ideal(model.into()));
    }
    host.watch.doing("running `triangularize`");
    let set = set.tried(budget).map_err(RunError::from)?;
    describe(&set, host)?;
    session.define("N", Type::Network, Value::Network(crate::api::Set(set)));
    Ok(())
}
