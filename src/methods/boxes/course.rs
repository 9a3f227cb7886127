//! A tearing, made ready to be followed many times.

use super::cramer::Cramer;
use super::tearing::Step;
use crate::numeric::enclosure::Equation;

/// The most coefficients that the affine forms may need at once.
const MAX_COEFFICIENTS: usize = 1 << 22;

pub(super) enum Action {
    Tear(usize),
    /// The variable is the value of a polynomial.
    Assign(usize, Equation),
    Solve(Block),
    /// An equation that is left over.
    Check(usize),
}

/// Equations that are linear in as many unknowns.
pub(super) struct Block {
    pub equations: Vec<usize>,
    pub unknowns: Vec<usize>,
    /// The other variables, ascending.
    pub inputs: Vec<usize>,
    pub cramer: Option<Box<Cramer>>,
}

pub(super) struct Stage {
    pub action: Action,
    /// The variables, other than tears and outputs, that no later stage needs.
    pub retired: Vec<usize>,
}

pub(super) struct Course {
    pub stages: Vec<Stage>,
    pub tears: Vec<usize>,
    /// The variables that equations outside it need, if it covers only part of a system.
    pub outputs: Vec<usize>,
    /// All variables, as they become known.
    pub order: Vec<usize>,
}

impl Action {
    fn new(step: Step, all: &[Equation]) -> Action {
        let (equations, unknowns) = match step {
            Step::Tear(variable) => return Action::Tear(variable),
            Step::Check(equation) => return Action::Check(equation),
            Step::Solve { equations, unknowns } => (equations, unknowns),
        };
        let used: Vec<&Equation> = equations.iter().map(|&at| &all[at]).collect();
        if let [unknown] = unknowns[..]
            && let Some(value) = used[0].solved_for(unknown)
        {
            return Action::Assign(unknown, value);
        }
        let mut inputs: Vec<usize> = used.iter().flat_map(|equation| &equation.variables).copied().collect();
        inputs.retain(|variable| !unknowns.contains(variable));
        inputs.sort_unstable();
        inputs.dedup();
        let cramer = Cramer::new(&used, &unknowns).map(Box::new);
        Action::Solve(Block { equations, unknowns, inputs, cramer })
    }
}

impl Course {
    /// `None` if it would take too much memory.
    pub fn new(
        steps: Vec<Step>,
        outputs: Vec<usize>,
        equations: &[Equation],
        variable_count: usize,
    ) -> Option<Course> {
        let mut tears = Vec::new();
        let mut order = Vec::new();
        let mut last_use = vec![0; variable_count];
        for (at, step) in steps.iter().enumerate() {
            let (used, found) = step.parts();
            for &variable in used.iter().flat_map(|&equation| &equations[equation].variables) {
                last_use[variable] = at;
            }
            order.extend(found);
            if let &Step::Tear(tear) = step {
                tears.push(tear);
            }
        }
        let mut retirements = vec![Vec::new(); steps.len()];
        for &variable in
            order.iter().filter(|variable| !tears.contains(variable) && !outputs.contains(variable))
        {
            retirements[last_use[variable]].push(variable);
        }
        let mut stages = Vec::new();
        let mut live = 0;
        for (step, retired) in steps.into_iter().zip(retirements) {
            live += step.parts().1.len();
            if live * variable_count > MAX_COEFFICIENTS {
                return None;
            }
            live -= retired.len();
            stages.push(Stage { action: Action::new(step, equations), retired });
        }
        Some(Course { stages, tears, outputs, order })
    }
}
