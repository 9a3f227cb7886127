//! The command line: flags, the REPL, and the progress of long work.

mod console;
mod flags;
mod pace;
mod reals;
mod repl;
mod screen;
mod summary;

use crate::format::FormatError;
use crate::format::text;
use crate::lang::{Diagnostic, Script, Session, Severity};
use crate::supervisor::start_threads;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use console::Console;
use flags::Flags;
use std::io::{IsTerminal, Read};
use std::path::Path;

/// What to do before the REPL, or in place of it.
enum Task {
    Script(Script),
    /// Code whose last value is printed.
    Expression(Script),
    Summary(std::path::PathBuf),
    Nothing,
}

/// Whether a file is a script: by its extension, or without one by a first line such as `#!/usr/bin/env cn`.
fn is_script(path: &Path) -> bool {
    let mut start = [0; 2];
    let marked = || {
        !path.is_file()
            || std::fs::File::open(path)
                .and_then(|mut file| file.read_exact(&mut start))
                .is_ok_and(|()| start == *b"#!")
    };
    path.extension().map_or_else(marked, |extension| extension.eq_ignore_ascii_case("cn"))
}

fn standard_input() -> Result<Script, FormatError> {
    let path = Path::new("<stdin>").to_owned();
    let mut bytes = Vec::new();
    match std::io::stdin().read_to_end(&mut bytes).map_err(Into::into).and_then(|_| text::decode(bytes)) {
        Ok(text) => Ok(Script { path, text: text.into() }),
        Err(reason) => Err(FormatError::Read { path, reason }),
    }
}

fn task(flags: &Flags) -> Result<Task, FormatError> {
    Ok(match (&flags.eval, flags.file()) {
        (Some(code), _) => Task::Expression(Script::named("<code>", code)),
        (None, Some(path)) if path == Path::new("-") => Task::Script(standard_input()?),
        (None, Some(path)) if is_script(path) => Task::Script(Script::read(path)?),
        (None, Some(path)) => Task::Summary(path.to_owned()),
        (None, None) if flags.interactive || std::io::stdin().is_terminal() => Task::Nothing,
        (None, None) => Task::Script(standard_input()?),
    })
}

fn perform(
    task: Task,
    mut session: Session,
    flags: &Flags,
    console: &Console,
) -> Result<Session, Diagnostic> {
    let check_only = flags.check;
    let is_last = !flags.interactive;
    console.run(move |host| {
        match &task {
            Task::Nothing => {}
            Task::Summary(path) => summary::print(path, check_only, &mut session, host)?,
            Task::Script(script) | Task::Expression(script) => {
                let program = session.check(script)?;
                let value = (!check_only).then(|| session.run(&program, host)).transpose()?;
                if let (Task::Expression(_), Some(_), Some(value)) = (&task, program.result(), &value) {
                    host.watch.doing("printing the result");
                    host.write_line(value.printed(host.budget)?)?;
                }
                if is_last {
                    // The process is about to end, and freeing a large result only delays that.
                    std::mem::forget((program, value));
                }
            }
        }
        Ok(session)
    })
}

/// Runs the command on its own name and its arguments, and gives its exit status.
pub fn main(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let flags = Flags::parse_from(arguments);
    let console = Console::new(&flags);
    if let Err(error) = start_threads(flags.threads.map(usize::from)) {
        return console
            .report(&Diagnostic::new(format_args!("cannot start the threads: {error}"), Severity::Limit));
    }
    let start = Session::new(flags.arguments(), flags.seed);
    let task = task(&flags);
    if let (Ok(Task::Summary(_)), Some(extra)) = (&task, flags.arguments().first()) {
        Flags::command()
            .error(ErrorKind::UnknownArgument, format!("only a script takes arguments, such as `{extra}`"))
            .exit();
    }
    let prompt = !flags.check && (flags.interactive || matches!(task, Ok(Task::Nothing)));
    console.catch_interrupts();
    match task.map_err(Diagnostic::from).and_then(|task| perform(task, start.clone(), &flags, &console)) {
        Ok(session) if prompt => repl::run(session, &console),
        Ok(session) => {
            std::mem::forget(session);
            0
        }
        Err(diagnostic) => {
            let status = console.report(&diagnostic);
            if prompt { repl::run(start, &console) } else { status }
        }
    }
}
