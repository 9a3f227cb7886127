//! What is measured.

use crate::irregular::{self, Kind};
use crate::peers::{FAMILIES, Peer};
use crate::solvers::Smt;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub struct Job {
    pub group: &'static str,
    pub name: String,
    pub code: String,
    pub peer: Option<Peer>,
    /// A number of threads, where it is not the default.
    pub threads: Option<u32>,
}

impl Job {
    fn named(self, name: impl Into<String>) -> Job {
        Job { name: name.into(), ..self }
    }

    fn against(self, peer: Peer) -> Job {
        Job { peer: Some(peer), ..self }
    }

    fn on_threads(self, threads: u32) -> Job {
        Job { threads: Some(threads), ..self }
    }
}

/// A job for cn alone, named after its code.
fn job(group: &'static str, code: impl Into<String>) -> Job {
    let code = code.into();
    Job { group, name: format!("`{code}`"), code, peer: None, threads: None }
}

fn cards(group: &'static str, n: u32) -> Job {
    let ideal = format!("card_moves({n})");
    let polynomial = format!("card_state(I, 1..={n}) - card_state(I, reverse(1..={n}))");
    job(group, format!("let I = {ideal}; in_radical({polynomial}, I)"))
        .named(format!("the card problem, n = {n}"))
        .against(Peer::ChordalMember { ideal, polynomial })
}

fn primes(group: &'static str, ideal: String) -> Job {
    job(group, format!("len(minimal_primes({ideal}))")).against(Peer::SingularPrimes { ideal })
}

fn against_peers() -> Vec<Job> {
    let dim =
        |ideal: &str| job("peers", format!("dim({ideal})")).against(Peer::ChordalDim { ideal: ideal.into() });
    let cycle = "colorings(cycle(21), 3)";
    vec![
        dim("adjacent_minors(2, 200)"),
        dim("birth_death(40, 1)"),
        cards("peers", 55),
        primes("peers", "birth_death(4, 1)".into()),
        job("peers", format!("count({cycle})")).against(Peer::SingularCount { ideal: cycle.into() }),
    ]
}

/// The file or folder with this name, at any depth.
fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    paths.find_map(|path| if path.ends_with(name) { Some(path) } else { find(&path, name) })
}

/// The expression that reads a file, or a folder of ODEs with their parameters.
pub fn reading(path: &Path) -> String {
    if path.is_dir() {
        format!("read_system({:?}, parameters={:?})", path.join("odes.txt"), path.join("parameters.txt"))
    } else {
        format!("read_system({path:?})")
    }
}

fn on_published_files(data: &Path) -> Vec<Job> {
    let mut jobs = Vec::new();
    let graphs = [
        ("WorldMap.gr", 4),
        ("contiguous-usa.dat", 4),
        ("DodecahedralGraph.gr", 4),
        ("fuzix_vfscanf_vfscanf.gr", 3),
        ("ex005.gr", 3),
    ];
    for (name, colours) in graphs {
        let Some(path) = find(data, name) else { continue };
        let graph = format!("read_graph({path:?})");
        let count = job("graphs", format!("count(colorings({graph}, {colours}))"));
        jobs.push(
            count.named(format!("{colours}-colourings of {name}")).against(Peer::Ganak { graph, colours }),
        );
    }
    // AEON takes minutes on 195.bnet.
    let ganak: fn(PathBuf) -> Peer = Peer::GanakFixedPoints;
    for (name, peer) in
        [("118.bnet", ganak), ("118.bnet", Peer::Aeon), ("195.bnet", ganak), ("247.bnet", ganak)]
    {
        let Some(path) = find(data, name) else { continue };
        let count = job("boolean", format!("count({})", reading(&path)));
        jobs.push(count.named(format!("fixed points of {name}")).against(peer(path)));
    }
    if let Some(path) = find(data, "BIOMD0000000026") {
        // Its three conserved totals, of which that of the substrate varies.
        let text = "let M = MODEL; ring R = QQ[x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, total]
            let laws = ideal(x4 + x6 + x7 - 50, x5 + x8 + x9 + x10 + x11 - 100, x1 + x2 + x3 + x6 + x7 + x8 + x9 + x10 + x11 - total)
            real_count_ranges(laws + M, total, 1, 1000, positive=vars(R))";
        let code = text.replace("MODEL", &reading(&path));
        jobs.push(job("reals", code).named("the bistable range of BIOMD0000000026"));
    }
    let systems = "cyclic5-qq.ms nonradical-radicalshape-qq.ms in2_dos_noeol.ms Katsura_3.xml Cyclic_4.xml Gerdt-85.xml \
        Neff-89.xml Wang-92c.xml Butcher.xml TD-89.xml Caprasse.xml noon3.phc ku10.phc wood.phc mickey.phc \
        BIOMD0000000026 BIOMD0000000198 BIOMD0000000688";
    for name in systems.split_whitespace() {
        let Some(ideal) = find(data, name).map(|path| reading(&path)) else { continue };
        jobs.push(primes("systems", ideal.clone()).named(format!("minimal primes of {name}")));
        if !name.starts_with("BIOMD") {
            jobs.extend(ideal_operations(name, &ideal));
        }
    }
    jobs
}

/// The answers compared are the degrees of the results.
fn ideal_operations(name: &str, ideal: &str) -> [Job; 3] {
    let operation = |operation: &str, code: &str, expression| {
        job("ideals", format!("let I = {ideal}; let x = vars(I); degree({code})"))
            .named(format!("`{operation}` of {name}"))
            .against(Peer::SingularExpression { ideal: ideal.into(), expression })
    };
    [
        operation("radical", "radical(I)", "mult(std(radical(I)))"),
        operation(
            "intersect",
            "intersect(I, subs(I, [(x[0], x[0] + 1)]))",
            "mult(std(intersect((I), subst((I), var(1), var(1) + 1))))",
        ),
        operation(
            "quotient",
            "quotient(I, ideal(x[0], x[len(x) - 1]))",
            "mult(std(quotient((I), ideal(var(1), var(nvars(basering))))))",
        ),
    ]
}

/// A job on one of the benchmark's own families.
fn on_family(group: &'static str, code: impl Into<String>) -> Job {
    let bare = job(group, code);
    Job { code: format!("{FAMILIES}\n{}", bare.code), ..bare }
}

fn models() -> Vec<Job> {
    let count = |ideal: &str| on_family("models", format!("count({ideal})"));
    let msolve =
        |ideal: &str| count(ideal).on_threads(2).against(Peer::Msolve { ideal: ideal.into(), threads: 2 });
    let singular = |code: &str, ideal: &str, expression| {
        on_family("models", code).against(Peer::SingularExpression { ideal: ideal.into(), expression })
    };
    let mut jobs = vec![
        msolve("katsura(10, GF(1073741827))"),
        msolve("katsura(8)"),
        msolve("feeder(7)"),
        msolve("strip(10)"),
        msolve("phosphorylation(16)"),
        count("katsura(7)").against(Peer::SingularCount { ideal: "katsura(7)".into() }),
        singular("len(groebner(katsura(7)))", "katsura(7)", "size(std(I))"),
        singular("dim(arm(4))", "arm(4)", "dim(std(I))"),
    ];
    let alone = [
        "count(strip(50))",
        "count(strip(500))",
        "dim(arm(30))",
        "dim(arm(300))",
        "count(phosphorylation(40))",
    ];
    jobs.extend(alone.map(|code| on_family("models", code)));
    jobs
}

fn points() -> Vec<Job> {
    let msolve = Peer::Msolve { ideal: "katsura(8)".into(), threads: 2 };
    let alone = [
        "len(solutions(katsura(10)))",
        "len(solutions(feeder(7)))",
        "len(sample(strip(50)))",
        "len(sample(strip(500)))",
        "real_count(strip(50))",
        "len(sample(arm(30)))",
        "prime_counts(arm(30))",
        "len(within(henon(14), 2))",
        "len(within(phases(100, 100), 2))",
        "len(within(phases(1000, 100), 2))",
        "let I = phosphorylation(40); len(real_solutions(I, positive=vars(I)))",
    ];
    let phcpack = Peer::Phcpack { ideal: "katsura(8)".into(), threads: 2 };
    let dense = |peer| on_family("points", "len(solutions(katsura(8)))").on_threads(2).against(peer);
    [msolve, phcpack].map(dense).into_iter().chain(alone.map(|code| on_family("points", code))).collect()
}

fn reals() -> Vec<Job> {
    let msolve = Peer::MsolveReal { ideal: "katsura(8)".into(), threads: 2 };
    let sparse = |n: u32| on_family("reals", format!("real_count(quintic_colourings(cycle({n})))"));
    vec![
        on_family("reals", "real_count(katsura(8))").on_threads(2).against(msolve),
        sparse(1_000),
        sparse(10_000),
    ]
}

fn regions() -> Vec<Job> {
    let empty = |region: &str| on_family("regions", format!("is_empty({region})"));
    let against = |region: &str, solver| empty(region).against(Peer::Smt { solver, region: region.into() });
    let mut jobs = vec![against("reach(100, 1)", Smt::Z3), against("reach(100, 1)", Smt::Yices)];
    jobs.extend(
        ["reach(1000, 1)", "reach(10000, 1)", "reach(1000, 9/10)", "reach(10000, 9/10)", "reals(arm(30))"]
            .map(empty),
    );
    jobs
}

fn projections() -> Vec<Job> {
    let projection = |name: &str, variables: &'static str, free: usize, region: &str, formula| {
        let code = format!("ring R = QQ[{variables}]; let image = project({region}, vars(R)[..{free}]); 1");
        job("projections", code).named(name).against(Peer::Qepcad { variables, free, formula })
    };
    vec![
        projection(
            "a quadratic has a root",
            "a,b,c,x",
            3,
            "a*x^2 + b*x + c == 0",
            "(E x)[a x^2 + b x + c = 0]",
        ),
        projection(
            "a quartic is somewhere negative",
            "p,q,r,x",
            3,
            "x^4 + p*x^2 + q*x + r < 0",
            "(E x)[x^4 + p x^2 + q x + r < 0]",
        ),
        projection(
            "a cubic has a positive root",
            "a,b,c,x",
            3,
            "x > 0 and x^3 + a*x^2 + b*x + c == 0",
            "(E x)[x > 0 /\\ x^3 + a x^2 + b x + c = 0]",
        ),
        projection(
            "Whitney's umbrella",
            "x,y,z,u,v",
            3,
            "x == u*v and y == v and z == u^2",
            "(E u)(E v)[x = u v /\\ y = v /\\ z = u^2]",
        ),
        projection(
            "the values of a product on a lens",
            "c,b,a",
            1,
            "a*b == c and a^2 + b^2 <= 3 and a + b^3 > 1",
            "(E b)(E a)[a b = c /\\ a^2 + b^2 <= 3 /\\ a + b^3 > 1]",
        ),
        projection(
            "an ellipse leaves the unit disc",
            "a,b,c,x,y",
            3,
            "a > 0 and b > 0 and b^2*(x - c)^2 + a^2*y^2 == a^2*b^2 and x^2 + y^2 > 1",
            "(E x)(E y)[a > 0 /\\ b > 0 /\\ b^2 (x - c)^2 + a^2 y^2 = a^2 b^2 /\\ x^2 + y^2 > 1]",
        ),
    ]
}

fn optima() -> Vec<Job> {
    let least =
        |problem: &str| on_family("optima", format!("print(least({problem}))")).named(format!("`{problem}`"));
    let against = |problem: &str| least(problem).against(Peer::Scip { problem: problem.into(), decimals: 2 });
    let alone = ["wells(1000)", "wells(10000)", "wells(1000, tree=true)", "wells(100, 2)", "valley(120)"];
    ["wells(5)", "wells(10)"].map(against).into_iter().chain(alone.map(least)).collect()
}

fn sets() -> Vec<Job> {
    let both = |n| {
        ["set_union", "set_difference"].map(|name| {
            job("sets", format!("count({name}(colorings(path({n}), 3), colorings(cycle({n}), 3)))"))
        })
    };
    [1_000, 10_000].into_iter().flat_map(both).collect()
}

fn large() -> Vec<Job> {
    let codes = [
        "1",
        "dim(birth_death(100, 2))",
        "len(minimal_primes(birth_death(7, 1)))",
        "len(minimal_primes(birth_death(40, 1), top=7))",
        "len(minimal_primes(birth_death(100, 1), top=5))",
        "dim(birth_death(30, 3))",
        "dim(edge_ideal(path(1000000)))",
    ];
    codes
        .into_iter()
        .map(|code| job("large", code))
        .chain([Job { peer: None, ..cards("large", 205) }])
        .collect()
}

fn scaling() -> Vec<Job> {
    let families: [fn(u32) -> String; 4] = [
        |n| format!("count(colorings(cycle({n}), 3))"),
        |n| format!("dim(edge_ideal(path({n})))"),
        |n| format!("dim(adjacent_minors(2, {n}))"),
        |n| format!("dim(adjacent_minors(3, {n}))"),
    ];
    families.iter().flat_map(|family| [1_000, 10_000, 100_000].map(|n| job("scaling", family(n)))).collect()
}

fn irregular(scratch: &Path) -> io::Result<Vec<Job>> {
    let mut jobs = Vec::new();
    for kind in [Kind::Finite, Kind::Binomial, Kind::General] {
        for size in [1_000, 10_000] {
            let path = scratch.join(format!("{kind:?}{size}.ms"));
            fs::write(&path, irregular::system(kind, size))?;
            let system = format!("{kind:?} system, n = {size}").to_lowercase();
            let ideal = reading(&path);
            jobs.push(job("irregular", format!("dim({ideal})")).named(format!("`dim`, {system}")));
            if let Kind::General = kind {
                jobs.push(
                    job("irregular", format!("width({ideal})")).named(format!("the network, {system}")),
                );
            }
        }
    }
    Ok(jobs)
}

fn threads() -> Vec<Job> {
    let both = |code: &'static str| {
        [1, 2].map(|n| job("threads", code).named(format!("`{code}`, `--threads {n}`")).on_threads(n))
    };
    ["len(minimal_primes(birth_death(7, 1)))", "dim(adjacent_minors(4, 12))"]
        .into_iter()
        .flat_map(both)
        .collect()
}

pub fn all(data: Option<&Path>, scratch: &Path) -> io::Result<Vec<Job>> {
    let published = data.map(on_published_files).unwrap_or_default();
    Ok([
        against_peers(),
        published,
        models(),
        points(),
        reals(),
        regions(),
        projections(),
        optima(),
        sets(),
        large(),
        scaling(),
        irregular(scratch)?,
        threads(),
    ]
    .into_iter()
    .flatten()
    .collect())
}
