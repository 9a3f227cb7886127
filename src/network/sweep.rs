//! The sweep up the elimination forest.
//!
//! A rank's work depends only on its clique's constraints and its children's messages, both in the
//! clique's own numbering. That is the key under which its step is remembered, so once a regular family
//! starts to repeat, a rank costs one look-up.

use super::problem::Problem;
use super::{Network, Source, assemble};
use crate::algebra::Base;
use crate::control::{Budget, Progress, Work};
use crate::graph::ChordalGraph;
use crate::triangular::{self, Clique, Domains, Interner, Message, Method, Placed, Step, intern};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Binomial systems with larger cliques than this skip tables, whose size is exponential where a lattice's is not.
const MAX_BINOMIAL_TABLE: usize = 16;

const HOPELESS_CLIQUE: usize = 200;

/// How to sweep.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub method: Method,
    /// The number of ranks that will be dropped afterwards. Messages across the cut are made disjoint.
    pub cut: usize,
    /// The most steps that one rank may take, if they are limited.
    pub patience: Option<u64>,
}

impl Plan {
    pub const FULL: Plan = Plan { method: Method::Best, cut: 0, patience: None };
}

pub(super) type Positions = SmallVec<[u32; 8]>;

/// Everything that a step depends on, by number.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Key {
    domains: Vec<Option<u32>>,
    constraints: Vec<(u32, Positions)>,
    children: Vec<(u32, Positions)>,
    separate: bool,
}

struct Sweep<'a> {
    base: Base,
    shape: &'a ChordalGraph,
    problem: Problem,
    plan: Plan,
    domains: Domains,
    domain_of: Vec<Option<u32>>,
    known: FxHashMap<Key, u32>,
    steps: Vec<Step>,
    messages: Interner<Message>,
    /// For each step, its message.
    message_of: Vec<u32>,
    /// For each finished rank, its step.
    step_of: Vec<u32>,
}

/// The positions of some ranks in a clique, if it has them all.
pub(super) fn positions(clique: &[u32], ranks: &[u32]) -> Option<Positions> {
    ranks.iter().map(|rank| clique.binary_search(rank).ok().map(|at| at as u32)).collect()
}

impl Sweep<'_> {
    fn describe(&self, rank: usize, clique: &[u32], key: &mut Key) {
        let children = self.shape.children(rank);
        key.domains.clear();
        key.domains.extend(clique.iter().map(|&rank| self.domain_of[rank as usize]));
        key.children.clear();
        key.children.extend(children.iter().map(|&child| {
            let message = self.message_of[self.step_of[child as usize] as usize];
            (message, positions(clique, self.shape.later(child as usize)).unwrap_or_default())
        }));
        key.constraints.clear();
        // Every constraint within the clique prunes it, but one within a child's separator already has.
        if children.iter().all(|&child| self.shape.later(child as usize).len() < clique.len()) {
            let applied = |ranks: &[u32]| {
                let holds = |&child: &u32| {
                    ranks.iter().all(|rank| self.shape.later(child as usize).binary_search(rank).is_ok())
                };
                children.iter().any(holds)
            };
            for (form, ranks) in clique.iter().flat_map(|&member| self.problem.starting_at(member)) {
                key.constraints
                    .extend(positions(clique, ranks).filter(|_| !applied(ranks)).map(|at| (form, at)));
            }
            key.constraints.sort_unstable();
            key.constraints.dedup();
        }
        key.separate =
            rank < self.plan.cut && self.shape.parent(rank).is_some_and(|parent| parent >= self.plan.cut);
    }

    /// The number of the step for a key, or `None` if it outlasted the plan's patience.
    fn step(&mut self, key: &Key, budget: &Budget) -> Work<Option<u32>> {
        if let Some(&known) = self.known.get(key) {
            return Ok(Some(known));
        }
        let clique = Clique {
            base: self.base,
            domains: &key.domains,
            constraints: key
                .constraints
                .iter()
                .map(|(form, positions)| Placed { item: &self.problem.forms[*form as usize], positions })
                .collect(),
            children: key
                .children
                .iter()
                .map(|(message, positions)| Placed { item: &self.messages[*message as usize], positions })
                .collect(),
        };
        let mut work = |budget: &Budget| {
            let (step, message) =
                triangular::triangularize(&clique, self.plan.method, &mut self.domains, budget)?;
            Ok((
                step,
                if key.separate {
                    triangular::separate(message, &clique, &self.domains, budget)?
                } else {
                    message
                },
            ))
        };
        let done = match self.plan.patience {
            Some(steps) => budget.attempt(steps, work)?,
            None => Some(work(budget)?),
        };
        Ok(done.map(|(step, message)| {
            self.steps.push(step);
            self.message_of.push(intern(&mut self.messages, message));
            *self.known.entry(key.clone()).or_insert(self.steps.len() as u32 - 1)
        }))
    }

    fn message(&self, step: u32) -> &Message {
        &self.messages[self.message_of[step as usize] as usize]
    }
}

/// Warns once that a system is too wide: early if its cliques are hopeless, and otherwise when
/// the cells grow past what takes a second or two.
struct WidthWatch {
    clique_number: usize,
    warned: bool,
}

impl WidthWatch {
    fn observe(&mut self, clique: usize, cells: usize, budget: &Budget) {
        let to_come = (self.clique_number - clique).min(16);
        if !self.warned
            && (self.clique_number > HOPELESS_CLIQUE && cells > 100
                || cells > 50_000 && cells << to_come > 4_000_000)
        {
            self.warned = true;
            budget.warn(format!(
                "this system is wide: its clique number is {}, and time and memory grow exponentially with that. \
                 Try a better order (`order=`, or `graph=` with `read_decomposition`), fix some variables, \
                 or work on a part of the system",
                self.clique_number
            ));
        }
    }
}

/// The network of a system on a chordal graph that supports it, or `None` if a rank outlasted the plan's patience.
pub(crate) fn sweep(
    source: &Source,
    shape: &ChordalGraph,
    plan: Plan,
    budget: &Budget,
) -> Work<Option<Network>> {
    let result = run(source, shape, plan, budget);
    budget.report(None);
    result
}

fn run(source: &Source, shape: &ChordalGraph, plan: Plan, budget: &Budget) -> Work<Option<Network>> {
    let empty = || Ok(Some(Network::without_chains(source.clone(), shape.clone())));
    let Some(problem) = Problem::new(source, shape, budget)? else { return empty() };
    let mut watch = WidthWatch { clique_number: shape.clique_number(), warned: false };
    let wide_binomial =
        watch.clique_number > MAX_BINOMIAL_TABLE && problem.forms.iter().all(|form| form.is_binomial());
    let tabulated = problem.uses().filter(|_| plan.method == Method::Best && !wide_binomial);
    let (domains, domain_of) = Domains::detect(shape.len(), &problem.forms, tabulated, budget)?;
    let mut sweep = Sweep {
        base: source.ideal.ring().field().base(),
        shape,
        problem,
        plan,
        domains,
        domain_of,
        known: FxHashMap::default(),
        steps: Vec::new(),
        messages: Interner::default(),
        message_of: Vec::new(),
        step_of: Vec::with_capacity(shape.len()),
    };
    let (mut key, mut clique, mut width) = (Key::default(), Vec::new(), 0);
    for rank in 0..shape.len() {
        budget.check()?;
        budget.report(Some(Progress { unit: "rank", done: rank as u64, total: shape.len() as u64, width }));
        clique.clear();
        clique.push(rank as u32);
        clique.extend_from_slice(shape.later(rank));
        sweep.describe(rank, &clique, &mut key);
        let Some(step) = sweep.step(&key, budget)? else { return Ok(None) };
        match sweep.message(step).len() {
            0 => return empty(),
            cells => watch.observe(clique.len(), cells, budget),
        }
        width = sweep.steps[step as usize].nodes.len() as u64;
        sweep.step_of.push(step);
    }
    let separated = sweep.step_of.iter().map(|&step| sweep.message(step).separated).collect();
    let Sweep { steps, step_of, .. } = { sweep };
    assemble(source.clone(), shape.clone(), &steps, &step_of, separated, budget).map(Some)
}
