//! Files for other tools, in the format that the extension names.

mod graphs;
mod ideals;
mod json;
mod names;
#[cfg(test)]
mod tests;

use super::{FormatError, cnet, extension, write};
use crate::algebra::{Field, Ideal};
use crate::control::{Budget, Stop};
use crate::graph::{ChordalGraph, Graph};
use crate::network::Network;
use crate::query::Chain;
use names::Dialect;
use std::path::Path;
use thiserror::Error;

/// A value that can be exported.
#[derive(Clone, Copy)]
pub(crate) enum Export<'a> {
    Ideal(&'a Ideal),
    Ideals(&'a [Ideal]),
    Graph(&'a Graph),
    ChordalGraph(&'a ChordalGraph),
    Network(&'a Network),
    Chains(&'a [Chain]),
}

/// Why a value has no file of the format asked for.
#[derive(Debug, Error)]
pub(crate) enum ExportProblem {
    #[error("the extension chooses the format, and for {what} it must be {choices}")]
    Extension { what: &'static str, choices: &'static str },
    #[error("the values in the list belong to different rings; export them one by one")]
    MixedRings,
    #[error("an msolve file holds one system; export the ideals one by one, or to .m2 or .sing")]
    SeveralSystems,
    #[error("{0} has no field as large as {1}")]
    LargeField(Dialect, Field),
    #[error("{0} has no ring without variables")]
    NoVariables(Dialect),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

pub(crate) fn export(value: Export, path: &Path, budget: &Budget) -> Result<(), FormatError> {
    let content = render(value, &extension(path), budget).map_err(|reason| match reason {
        ExportProblem::Stopped(stop) => stop.into(),
        reason => FormatError::Export { path: path.to_owned(), reason },
    })?;
    write::atomically(path, &content)
}

fn render(value: Export, extension: &str, budget: &Budget) -> Result<String, ExportProblem> {
    let wrong = |what, choices| Err(ExportProblem::Extension { what, choices });
    let dialect = || match extension {
        "m2" => Ok(Dialect::Macaulay2),
        "sing" | "singular" => Ok(Dialect::Singular),
        "ms" => Ok(Dialect::Msolve),
        _ => Err(ExportProblem::Extension {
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
    }
}
