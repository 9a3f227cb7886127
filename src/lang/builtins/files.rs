//! Files and pictures. Paths are relative to the working directory.

use crate::algebra::Field;
use crate::api::{DrawOptions, Picture, ReadOptions, Region, System};
use crate::graph::{ChordalGraph, Graph};
use crate::lang::error::Run;
use crate::lang::host::Context;
use crate::network::Network;
use crate::picture::{self, Subject};
use crate::query::{Chain, StateDiagram};
use num_rational::BigRational;
use std::path::PathBuf;

pub(super) type Assignments = Option<Vec<(String, BigRational)>>;

pub(super) fn options(
    field: Option<Field>,
    parameters: Option<PathBuf>,
    [values, fix]: [Assignments; 2],
    free: Option<Vec<String>>,
) -> ReadOptions {
    ReadOptions {
        field,
        parameters,
        values: values.unwrap_or_default(),
        free: free.unwrap_or_default(),
        fix: fix.unwrap_or_default(),
    }
}

fn show(context: &mut Context, subject: Subject) -> Run<()> {
    context.host.write_line(picture::show(subject, context.host.terminal, context.budget())?)
}

fn draw(context: &Context, value: &impl Picture, path: PathBuf, inequations: Option<bool>) -> Run<()> {
    Ok(value.draw(
        path,
        &DrawOptions { without_inequations: inequations == Some(false) },
        context.budget(),
    )?)
}

builtins! {
    /// The graph in a DIMACS .col, PACE .gr, Matrix Market, graph6 or edge-list file.
    /// > export(wheel(6), "wheel.col")
    /// > read_graph("wheel.col")
    /// graph (vertices 6, edges 10)
    fn read_graph(cx, path: PathBuf) -> Graph { Graph::read(path, cx.budget())? }

    /// All graphs in a file. A graph6 file can hold many.
    /// > export(path(3), "path.gr")
    /// > read_graphs("path.gr")
    /// [graph (vertices 3, edges 2)]
    fn read_graphs(cx, path: PathBuf) -> Vec<Graph> { Graph::read_all(path, cx.budget())? }

    /// The completion of G that a PACE .td file describes, after checking that it is a tree decomposition of G.
    /// > export(chordal_completion(cycle(8)), "cycle.td")
    /// > read_decomposition(cycle(8), "cycle.td")
    /// chordal graph (vertices 8, clique number 3)
    fn read_decomposition(cx, G: Graph, path: PathBuf) -> ChordalGraph {
        G.read_decomposition(path, cx.budget())?
    }

    /// The system in a file: msolve, SymbolicData, PHCpack, a plain list, a short program for another algebra
    /// system, a Boolean or logical model (its fixed points) or a list of ODEs (their steady states).
    /// `parameters` names a file of values to put in, `values` overrides
    /// some, and those in `free` stay variables. `fix` is a list of knock-outs, such as `[("p53", 0)]`: each replaces
    /// a variable's rule or ODE by a constant.
    /// > export(colorings(cycle(5), 3), "colours.ms")
    /// > count(read_system("colours.ms", field=GF(7)))
    /// 30
    fn read_system(
        cx,
        path: PathBuf,
        field: Option<Field>,
        parameters: Option<PathBuf>,
        values: Assignments,
        free: Option<Vec<String>>,
        fix: Assignments
    ) -> System {
        System::read(path, &options(field, parameters, [values, fix], free), cx.budget())?
    }

    /// What `read_system` would make of a file with this text.
    /// > parse_system("u' = k/(1 + u) - u", values=[("k", 2)])
    /// ideal(-u^2 - u + 2) where u + 1 != 0
    fn parse_system(
        cx,
        text: String,
        field: Option<Field>,
        parameters: Option<PathBuf>,
        values: Assignments,
        free: Option<Vec<String>>,
        fix: Assignments
    ) -> System {
        System::parse(&text, &options(field, parameters, [values, fix], free), cx.budget())?
    }

    /// Writes a network to a .cnet file, which every later version can load.
    /// > save(triangularize(adjacent_minors(2, 9)), "minors.cnet")
    fn save(cx, N: Network, path: PathBuf) -> () { N.save(path, cx.budget())? }

    /// The network in a file that `save` wrote.
    /// > save(adjacent_minors(2, 9), "minors.cnet")
    /// > dim(load("minors.cnet"))
    /// 10
    fn load(cx, path: PathBuf) -> Network { Network::load(path, cx.budget())? }

    /// Writes a value for another tool, in the format of the extension: ideals as .m2, .sing or .ms; a graph as
    /// .gr or .col; a chordal graph as .td; a network or chains as .json; a region as .smt2.
    /// > export(minimal_primes(adjacent_minors(2, 4)), "primes.m2")
    fn export(cx, value: System, path: PathBuf) -> () { value.export(path, cx.budget())? }
    fn export(cx, value: Vec<System>, path: PathBuf) -> () { System::export_all(&value, path, cx.budget())? }
    fn export(cx, value: ChordalGraph, path: PathBuf) -> () { value.export(path, cx.budget())? }
    fn export(cx, value: Graph, path: PathBuf) -> () { value.export(path, cx.budget())? }
    fn export(cx, value: Network, path: PathBuf) -> () { value.export(path, cx.budget())? }
    fn export(cx, value: Vec<Chain>, path: PathBuf) -> () { Chain::export_all(&value, path, cx.budget())? }
    fn export(cx, value: Region, path: PathBuf) -> () { value.export(path, cx.budget())? }
    fn export(cx, value: Chain, path: PathBuf) -> () { Chain::export_all(&[value], path, cx.budget())? }

    /// Draws a value in the terminal, to fit its width. A region needs one or two variables.
    /// > show(path(3))
    /// graph (vertices 3, edges 2)
    /// 0:  1
    /// 1:  0 2
    /// 2:  1
    fn show(cx, value: Network) -> () { show(cx, Subject::Network(&value))? }
    fn show(cx, value: ChordalGraph) -> () { show(cx, Subject::ChordalGraph(&value))? }
    fn show(cx, value: Graph) -> () { show(cx, Subject::Graph(&value))? }
    fn show(cx, value: Chain) -> () { show(cx, Subject::Chain(&value))? }
    fn show(cx, value: StateDiagram) -> () { show(cx, Subject::StateDiagram(&value))? }
    fn show(cx, value: Region) -> () { cx.host.write_line(picture::show_map(&value.map(cx.budget())?, cx.host.terminal))? }

    /// Writes a picture as .svg, .dot or .tex (TikZ). With `inequations=false`, a network's inequations are
    /// dropped and its nodes are merged again. Of a region, the edges that belong to it are solid, and the others dashed.
    /// > draw(top(adjacent_minors(2, 4)), "minors.svg", inequations=false)
    fn draw(cx, value: Network, path: PathBuf, inequations: Option<bool>) -> () {
        draw(cx, &value, path, inequations)?
    }
    fn draw(cx, value: ChordalGraph, path: PathBuf, inequations: Option<bool>) -> () {
        draw(cx, &value, path, inequations)?
    }
    fn draw(cx, value: Graph, path: PathBuf, inequations: Option<bool>) -> () {
        draw(cx, &value, path, inequations)?
    }
    fn draw(cx, value: Chain, path: PathBuf, inequations: Option<bool>) -> () {
        draw(cx, &value, path, inequations)?
    }
    fn draw(cx, value: StateDiagram, path: PathBuf, inequations: Option<bool>) -> () {
        draw(cx, &value, path, inequations)?
    }
    fn draw(cx, value: Region, path: PathBuf) -> () { value.draw(path, cx.budget())? }

    /// The finite-state diagram of a network whose ranks repeat up to a shift of the variables. Its walks
    /// are the network's chains without their inequations.
    /// > let I = adjacent_minors(2, 20)
    /// > state_diagram(top(triangularize(I, order=vars(I))))
    /// state diagram (states 3, transitions 5, period 2, i from 0 to 19)
    fn state_diagram(cx, N: Network) -> StateDiagram { N.to_state_diagram(cx.budget())? }

    /// The number of states.
    /// > let I = adjacent_minors(2, 20)
    /// > state_count(state_diagram(top(triangularize(I, order=vars(I)))))
    /// 3
    fn state_count(_, D: StateDiagram) -> usize { D.state_count() }
}
