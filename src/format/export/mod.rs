//! Files for other tools, in the format that the extension names.

mod error;
mod graphs;
mod ideals;
mod json;
mod names;
#[cfg(test)]
mod tests;

use super::{FormatError, cnet, extension, smt, write};
use crate::algebra::Ideal;
use crate::control::Budget;
use crate::graph::{ChordalGraph, Graph};
use crate::network::Network;
use crate::query::Chain;
use crate::region::Region;
use error::ExportError;
use names::Dialect;
use std::path::Path;

/// A value that can be exported.
#[derive(Clone, Copy)]
pub(crate) enum Export<'a> {
    Ideal(&'a Ideal),
    Ideals(&'a [Ideal]),
    Graph(&'a Graph),
    ChordalGraph(&'a ChordalGraph),
    Network(&'a Network),
    Chains(&'a [Chain]),
    /// Over QQ.
    Region(&'a Region),
}

pub(crate) fn export(value: Export, path: &Path, budget: &Budget) -> Result<(), FormatError> {
    let content = render(value, &extension(path), budget).map_err(|reason| match reason {
        ExportError::Stopped(stop) => stop.into(),
        reason => FormatError::refused("export to", path, reason),
    })?;
    write::atomically(path, &content)
}

fn render(value: Export, extension: &str, budget: &Budget) -> Result<String, ExportError> {
    let wrong = |what, choices| Err(ExportError::Extension { what, choices });
    let dialect = || match extension {
        "m2" => Ok(Dialect::Macaulay2),
        "sing" | "singular" => Ok(Dialect::Singular),
        "ms" => Ok(Dialect::Msolve),
        _ => Err(ExportError::Extension {
            what: "ideals",
            choices: ".m2 (Macaulay2), .sing (Singular) or .ms (msolve)",
        }),
    };
    match (value, extension) {
        (Export::Ideal(ideal), _) => ideals::one(ideal, dialect()?, budget),
        (Export::Ideals(list), _) => ideals::list(list, dialect()?, budget),
        (Export::Graph(graph), "gr") => Ok(graphs::edges(graph, "tw", "", budget)?),
        (Export::Graph(graph), "col") => Ok(graphs::edges(graph, "edge", "e ", budget)?),
        (Export::Graph(_), _) => wrong("a graph", ".gr or .col"),
        (Export::ChordalGraph(shape), "td") => Ok(graphs::decomposition(shape, budget)?),
        (Export::ChordalGraph(shape), "gr" | "col") => {
            render(Export::Graph(&shape.to_graph()), extension, budget)
        }
        (Export::ChordalGraph(_), _) => wrong("a chordal graph", ".td, .gr or .col"),
        (Export::Network(network), "json") => Ok(json::network(network, budget)?),
        (Export::Network(network), "cnet") => Ok(cnet::encode(network, budget)?),
        (Export::Network(_), _) => wrong("a network", ".json or .cnet"),
        (Export::Chains(chains), "json") => json::chains(chains, budget),
        (Export::Chains(_), _) => wrong("chains", ".json"),
        (Export::Region(region), "smt2") => Ok(smt::write(region, budget)?),
        (Export::Region(_), _) => wrong("a region", ".smt2"),
    }
}
