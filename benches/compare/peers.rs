//! The same jobs for Macaulay2's Chordal, Singular, msolve, PHCpack, Ganak, AEON and the solvers for regions. Their input
//! is prepared before the clock starts.

use crate::clauses::Clauses;
use crate::measure::{cn, last_line};
use crate::solvers::{self, Smt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

/// Families that only the benchmark uses.
pub const FAMILIES: &str = include_str!("families.cn");

/// The answer of a peer that has given up.
pub const UNFINISHED: &str = "unfinished";

/// A peer and its job. Ideals, polynomials and graphs are cn expressions.
pub enum Peer {
    ChordalDim {
        ideal: String,
    },
    ChordalMember {
        ideal: String,
        polynomial: String,
    },
    SingularPrimes {
        ideal: String,
    },
    SingularCount {
        ideal: String,
    },
    /// The number of solutions, from a rational parametrization.
    Msolve {
        ideal: String,
        threads: u32,
    },
    /// The number of real ones.
    MsolveReal {
        ideal: String,
        threads: u32,
    },
    /// The number of regular solutions that the blackbox solver finds.
    Phcpack {
        ideal: String,
        threads: u32,
    },
    /// A Singular expression in the ideal `I`.
    SingularExpression {
        ideal: String,
        expression: &'static str,
    },
    Ganak {
        graph: String,
        colours: u32,
    },
    /// The fixed points of a Boolean network.
    GanakFixedPoints(PathBuf),
    Aeon(PathBuf),
    /// Whether a region is empty.
    Smt {
        solver: Smt,
        region: String,
    },
    SmtFile(Smt, PathBuf),
    /// A projection, in QEPCAD's own words. Only the times are compared: the answer is 1 if there is a formula.
    Qepcad {
        variables: &'static str,
        free: usize,
        formula: &'static str,
    },
    /// The minimum of a pair of a polynomial and a region.
    Scip {
        problem: String,
        decimals: u32,
    },
}

/// How a peer is run.
struct Program {
    name: &'static str,
    executable: &'static str,
    /// The arguments before the file of a job.
    arguments: &'static [&'static str],
    /// Arguments with which it succeeds at once, if it is installed.
    probe: &'static [&'static str],
}

/// What some cn code prints.
pub fn lines(code: &str) -> io::Result<Vec<String>> {
    let output = cn(&format!("{FAMILIES}\n{code}")).stderr(Stdio::inherit()).output()?;
    Ok(String::from_utf8_lossy(&output.stdout).lines().map(str::to_owned).collect())
}

/// Turns names such as `U[0,1]` into ones such as `U0c1`, and a list into its bare items.
pub fn plain(text: &str) -> String {
    text.replace(", ", ";").replace(',', "c").replace(['[', ']'], "").replace(';', ",")
}

/// An ideal and a polynomial of its ring, as a peer reads them.
struct Spelled {
    variables: String,
    generators: String,
    polynomial: String,
}

/// `list_variables` is the cn function that gives the variables their order.
fn spelled(ideal: &str, list_variables: &str, polynomial: &str) -> io::Result<Spelled> {
    let code =
        format!("let I = {ideal}; print({list_variables}(I)); print(generators(I)); print({polynomial})");
    let [variables, generators, polynomial] = &lines(&code)?[..] else {
        return Err(io::Error::other(format!("cn cannot build {ideal}")));
    };
    Ok(Spelled { variables: plain(variables), generators: plain(generators), polynomial: plain(polynomial) })
}

/// Chordal gets the order that cn finds, since it does not look for one by default.
fn chordal(ideal: &str, polynomial: &str, query: impl Fn(&str) -> String) -> io::Result<String> {
    let Spelled { variables, generators, polynomial } = spelled(ideal, "var_order", polynomial)?;
    let query = query(&polynomial);
    Ok(format!(
        "needsPackage \"Chordal\"
R = QQ[{variables}, MonomialOrder => Lex]
N = chordalNet ideal({generators})
chordalTria N
print({query})
"
    ))
}

fn singular(ideal: &str, query: &str) -> io::Result<String> {
    let Spelled { variables, generators, .. } = spelled(ideal, "vars", "0")?;
    // Loading the library takes time, so only the jobs that need it pay for it.
    let needs_library = query.contains("minAssGTZ") || query.contains("radical");
    let preamble = if needs_library { "LIB \"primdec.lib\";" } else { "" };
    // A system may have a variable named R or I.
    let query = query.replace("(I)", "(@I)");
    Ok(format!(
        "{preamble}\nring @R = 0, ({variables}), dp;\nideal @I = {generators};\nprint({query});\nquit;\n"
    ))
}

/// The system in msolve's own format.
fn msolve(ideal: &str, scratch: &Path) -> io::Result<String> {
    let path = scratch.join("job.ms");
    lines(&format!("export({ideal}, {path:?})"))?;
    fs::read_to_string(path)
}

/// A shell script, since `phc` appends to its input and asks before it overwrites its output.
fn phcpack(ideal: &str, threads: u32, scratch: &Path) -> io::Result<String> {
    let generators = spelled(ideal, "vars", "0")?.generators;
    let count = generators.split(',').count();
    let system = generators.replace(',', ";\n");
    Ok(format!(
        "cd {scratch:?} && rm -f job.out || exit 1
cat > job.phc <<END
{count}
{system};
END
phc -b -t{threads} job.phc job.out && grep 'Number of regular solutions' job.out
"
    ))
}

fn ganak_fixed_points(network: &Path) -> io::Result<String> {
    let clauses = Clauses::of(&fs::read_to_string(network)?).clauses;
    Ok(format!(
        "import json, pyganak
counter = pyganak.Counter()
counter.add_clauses(json.loads('{clauses:?}'))
print(counter.count())
"
    ))
}

fn aeon(network: &Path) -> String {
    format!(
        "from biodivine_aeon import *
network = BooleanNetwork.from_file({network:?}).infer_valid_graph()
print(FixedPoints.symbolic(AsynchronousGraph(network)).cardinality())
"
    )
}

/// One Boolean for each vertex and colour.
fn ganak_colourings(graph: &str, colours: u32) -> io::Result<String> {
    let graph = lines(&format!("let G = {graph}; print((len(vertices(G)), edges(G)))"))?.concat();
    Ok(format!(
        "import pyganak
n, edges = {graph}
q = {colours}
counter = pyganak.Counter()
for v in range(n):
    counter.add_clause([v*q + c + 1 for c in range(q)])
    for c in range(q):
        for d in range(c):
            counter.add_clause([-(v*q + c + 1), -(v*q + d + 1)])
for u, v in edges:
    for c in range(q):
        counter.add_clause([-(u*q + c + 1), -(v*q + c + 1)])
print(counter.count())
"
    ))
}

impl Peer {
    fn program(&self) -> Program {
        let msolve = |arguments| Program { name: "msolve", executable: "msolve", arguments, probe: &["-h"] };
        let python = |name, probe| Program { name, executable: "python3", arguments: &[], probe };
        match self {
            Peer::ChordalDim { .. } | Peer::ChordalMember { .. } => {
                Program { name: "Chordal", executable: "M2", arguments: &["--script"], probe: &["--version"] }
            }
            Peer::SingularPrimes { .. } | Peer::SingularCount { .. } | Peer::SingularExpression { .. } => {
                Program {
                    name: "Singular",
                    executable: "Singular",
                    arguments: &["-q"],
                    probe: &["--dump-versiontuple"],
                }
            }
            Peer::MsolveReal { .. } => msolve(&["-f"]),
            Peer::Msolve { .. } => msolve(&["-P", "1", "-f"]),
            Peer::Phcpack { .. } => {
                Program { name: "PHCpack", executable: "sh", arguments: &[], probe: &["-c", "phc --version"] }
            }
            Peer::Ganak { .. } | Peer::GanakFixedPoints(_) => python("Ganak", &["-c", "import pyganak"]),
            Peer::Aeon(_) => python("AEON", &["-c", "import biodivine_aeon"]),
            Peer::Smt { solver, .. } | Peer::SmtFile(solver, _) => match solver {
                Smt::Z3 => Program {
                    name: "Z3",
                    executable: "z3",
                    arguments: &["-smt2", "-T:40"],
                    probe: &["--version"],
                },
                Smt::Yices => Program {
                    name: "Yices",
                    executable: "yices-smt2",
                    arguments: &["--timeout=40"],
                    probe: &["--version"],
                },
                Smt::Cvc5 => python("cvc5", &["-c", "import cvc5"]),
            },
            Peer::Qepcad { .. } => Program {
                name: "QEPCAD",
                executable: "sh",
                arguments: &[],
                probe: &["-c", "command -v qepcad"],
            },
            Peer::Scip { .. } => python("SCIP", &["-c", "import pyscipopt"]),
        }
    }

    pub fn name(&self) -> &'static str {
        self.program().name
    }

    /// Whether it claims to be right. A numerical solver may lose points or miss a constraint, so its other answer is no failure.
    pub fn is_exact(&self) -> bool {
        !matches!(self, Peer::Phcpack { .. } | Peer::Scip { .. })
    }

    /// The file that it is given.
    fn input(&self, scratch: &Path) -> io::Result<String> {
        match self {
            Peer::ChordalDim { ideal } => chordal(ideal, "0", |_| "dim N".to_owned()),
            Peer::ChordalMember { ideal, polynomial } => {
                chordal(ideal, polynomial, |h| format!("({h}) % N == 0"))
            }
            Peer::SingularPrimes { ideal } => singular(ideal, "size(minAssGTZ(I))"),
            Peer::SingularCount { ideal } => singular(ideal, "vdim(std(I))"),
            Peer::SingularExpression { ideal, expression } => singular(ideal, expression),
            Peer::Msolve { ideal, .. } | Peer::MsolveReal { ideal, .. } => msolve(ideal, scratch),
            Peer::Phcpack { ideal, threads } => phcpack(ideal, *threads, scratch),
            Peer::Ganak { graph, colours } => ganak_colourings(graph, *colours),
            Peer::GanakFixedPoints(network) => ganak_fixed_points(network),
            Peer::Aeon(network) => Ok(aeon(network)),
            Peer::Smt { solver, region } => solvers::smt(*solver, region, scratch),
            Peer::SmtFile(solver, path) => solvers::smt_file(*solver, path),
            Peer::Qepcad { variables, free, formula } => Ok(solvers::qepcad(variables, *free, formula)),
            Peer::Scip { problem, decimals } => solvers::scip(problem, *decimals),
        }
    }

    /// The answer in what it printed. That of msolve is the degree of the first polynomial.
    pub fn answer(&self, output: &str) -> String {
        match self {
            Peer::Msolve { .. } => output
                .split("[[")
                .nth(1)
                .and_then(|rest| rest.split(',').next())
                .unwrap_or("0")
                .trim()
                .to_owned(),
            // Each real point is a list of intervals.
            Peer::MsolveReal { .. } => output.matches("]]").count().saturating_sub(1).to_string(),
            Peer::Phcpack { .. } => last_line(output).chars().filter(char::is_ascii_digit).collect(),
            Peer::Smt { .. } | Peer::SmtFile(..) => match &last_line(output)[..] {
                "sat" => "false".into(),
                "unsat" => "true".into(),
                _ => UNFINISHED.into(),
            },
            _ => last_line(output),
        }
    }

    /// The command that does the job, if the peer is installed.
    pub fn command(&self, scratch: &Path) -> io::Result<Option<Command>> {
        let Program { executable, arguments, probe, .. } = self.program();
        if !Command::new(executable).args(probe).output().is_ok_and(|output| output.status.success()) {
            return Ok(None);
        }
        let path = scratch.join("job");
        fs::write(&path, self.input(scratch)?)?;
        let mut command = Command::new(executable);
        command.args(arguments).arg(path);
        if let Peer::Msolve { threads, .. } | Peer::MsolveReal { threads, .. } = self {
            command.args(["-t", &threads.to_string()]);
        }
        Ok(Some(command))
    }
}
