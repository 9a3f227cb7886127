//! Jobs on regions for Z3, Yices, cvc5, QEPCAD and SCIP.

use crate::peers::{lines, plain};
use std::path::Path;
use std::{fs, io};

#[derive(Clone, Copy, PartialEq)]
pub enum Smt {
    Z3,
    Yices,
    Cvc5,
}

/// A region, as a script for a solver. cvc5 has no command in its Python package, so it gets a program.
pub fn smt(solver: Smt, region: &str, scratch: &Path) -> io::Result<String> {
    let path = scratch.join("job.smt2");
    lines(&format!("export({region}, {path:?})"))?;
    smt_file(solver, &path)
}

pub fn smt_file(solver: Smt, path: &Path) -> io::Result<String> {
    if solver != Smt::Cvc5 {
        return fs::read_to_string(path);
    }
    Ok(format!(
        "import cvc5
solver = cvc5.Solver()
parser = cvc5.InputParser(solver)
parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, {path:?})
while not (command := parser.nextCommand()).isNull():
    print(command.invoke(solver, parser.getSymbolManager()), end='')
"
    ))
}

/// A shell script that gives QEPCAD some variables, how many of them are free, and a formula.
pub fn qepcad(variables: &str, free: usize, formula: &str) -> String {
    format!(
        "qepcad <<'END' | grep -c 'An equivalent quantifier-free formula'\n[]\n({variables})\n{free}\n{formula}.\nfinish\nEND\n"
    )
}

/// A program that minimizes a polynomial on a region without `or`, within a relative gap of 10^-6, and prints so many decimals.
pub fn scip(problem: &str, decimals: u32) -> io::Result<String> {
    let printed = lines(&format!("let (f, S) = {problem}; print(vars(ring_of(S))); print(f); print(S)"))?;
    let [variables, objective, region] = &printed[..] else {
        return Err(io::Error::other(format!("cn cannot build {problem}")));
    };
    let [variables, objective, region] =
        [variables, objective, region].map(|text| plain(text).replace('^', "**"));
    Ok(format!(
        "import re, sys
from pyscipopt import Model
sys.setrecursionlimit(10**6)
model = Model()
model.hideOutput()
model.setParams({{'limits/gap': 1e-6, 'limits/absgap': 1e-6, 'limits/time': 40}})
names = {{name: model.addVar(name, lb=None) for name in {variables:?}.split(',')}}
value = model.addVar('the value', lb=None)
model.addCons(eval({objective:?}, names) <= value)
for chain in filter('true'.__ne__, {region:?}.split(' and ')):
    parts = re.split(' (<=|>=|==) ', chain)
    for at in range(1, len(parts), 2):
        model.addCons(eval(f'({{parts[at - 1]}}) - ({{parts[at + 1]}}) {{parts[at]}} 0', names))
model.setObjective(value)
model.optimize()
print(f'{{model.getObjVal():.{decimals}f}}' if model.getStatus() in ('optimal', 'gaplimit') else 'unfinished')
"
    ))
}
