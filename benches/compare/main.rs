//! Runs cn and each installed peer on the same jobs, checks that they agree, and prints a table.

mod clauses;
mod corpus;
mod irregular;
mod jobs;
mod measure;
mod peers;
mod solvers;

use clap::Parser;
use measure::{cn, last_line, measure};
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
struct Options {
    /// Run only the jobs whose group or name contains this.
    filter: Option<String>,
    /// A folder with the published graphs and systems that docs/performance.md lists.
    #[arg(long)]
    data: Option<PathBuf>,
    /// Instead of the jobs, summarize all SymbolicData files, Boolean networks, folders of ODEs, SMT-LIB scripts and
    /// optimization problems under this folder.
    #[arg(long)]
    corpus: Option<PathBuf>,
    /// Leave the peers out.
    #[arg(long)]
    no_peers: bool,
    /// Passed by `cargo bench`.
    #[arg(long, hide = true)]
    bench: bool,
}

fn time(seconds: f64) -> String {
    if seconds < 0.1 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

fn main() -> io::Result<ExitCode> {
    let options = Options::parse();
    let scratch = tempfile::tempdir()?;
    if let Some(folder) = &options.corpus {
        return Ok(if corpus::summarize(folder)? { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    let filter = options.filter.unwrap_or_default();
    let mut status = ExitCode::SUCCESS;
    println!(
        "| Group | Job | cn | Memory | Peer | Its time | Its memory | Ratio |\n|---|---|--:|--:|---|--:|--:|--:|"
    );
    for job in jobs::all(options.data.as_deref(), scratch.path())? {
        if !job.group.contains(&filter) && !job.name.contains(&filter) {
            continue;
        }
        let ours =
            measure(cn(&job.code).args(job.threads.map(|n| format!("--threads={n}"))), scratch.path())?;
        let mut comparison = "| | |".to_owned();
        if let Some(peer) = job.peer.filter(|_| !options.no_peers)
            && let Some(mut command) = peer.command(scratch.path())?
        {
            let theirs = measure(&mut command, scratch.path())?;
            let ratio = theirs.seconds / ours.seconds;
            comparison = format!(
                "{} | {} | {:.0} MB | {ratio:.1}×",
                peer.name(),
                time(theirs.seconds),
                theirs.megabytes
            );
            let our_answer = last_line(&ours.output);
            let their_answer = peer.answer(&theirs.output);
            if their_answer == peers::UNFINISHED {
                comparison = format!("{} | unfinished after {} | |", peer.name(), time(theirs.seconds));
            } else if our_answer != their_answer {
                eprintln!(
                    "{}: cn answers {our_answer}, but {} answers {their_answer}",
                    job.name,
                    peer.name()
                );
                if peer.is_exact() {
                    status = ExitCode::FAILURE;
                }
            }
        }
        println!(
            "| {} | {} | {} | {:.0} MB | {comparison} |",
            job.group,
            job.name,
            time(ours.seconds),
            ours.megabytes
        );
    }
    Ok(status)
}
