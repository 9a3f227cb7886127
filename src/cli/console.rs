//! Running work at a terminal: Ctrl-C stops it, its progress is shown, and its errors are reported.

use super::flags::Flags;
use super::screen::{SharedScreen, error_columns};
use crate::control::{Budget, Stop};
use crate::lang::{Diagnostic, Host, Severity, Watch};
use crate::picture::Terminal;
use crate::supervisor::{Bug, Ending, Job, Limits, Workload};
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) struct Console {
    limits: Limits,
    certify: bool,
    explain: bool,
    pub quiet: bool,
    pub color_output: bool,
    color_errors: bool,
}

pub(super) fn columns() -> usize {
    let from_environment = || std::env::var("COLUMNS").ok()?.parse().ok();
    terminal_size::terminal_size_of(io::stdout())
        .map(|size| size.0.0.into())
        .or_else(from_environment)
        .unwrap_or(100)
}

impl Console {
    pub fn new(flags: &Flags) -> Console {
        // Each use of colour asks the flags, since the two streams can differ.
        colored::control::set_override(true);
        std::panic::set_hook(Box::new(|info| {
            let _ = writeln!(io::stderr(), "Error: {}", Bug(info.to_string().replace('\n', " ")));
        }));
        Console {
            limits: Limits { timeout: flags.timeout, max_memory: flags.max_memory },
            certify: flags.certify,
            explain: flags.explain,
            quiet: flags.quiet,
            color_output: flags.colors(&io::stdout()),
            color_errors: flags.colors(&io::stderr()),
        }
    }

    /// From now on Ctrl-C stops the work in hand, and not the process. Where that cannot be set up, it still stops the process.
    pub fn catch_interrupts(&self) {
        let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed));
    }

    /// Shows an error, and gives its exit status.
    pub fn report(&self, diagnostic: &Diagnostic) -> u8 {
        if diagnostic.severity != Severity::Closed {
            let wrapped = error_columns().map(|columns| diagnostic.wrapped(columns));
            let _ = io::stderr()
                .write_all(wrapped.as_ref().unwrap_or(diagnostic).render(self.color_errors).as_bytes());
        }
        match diagnostic.severity {
            Severity::Closed => 0,
            Severity::Error => 1,
            Severity::Limit => 3,
            Severity::Interrupted => 130,
        }
    }

    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Host) -> Result<T, Diagnostic> + Send + 'static,
    ) -> Result<T, Diagnostic> {
        let budget = Budget::new();
        budget.set_certify(self.certify);
        budget.set_explain(self.explain);
        let screen = SharedScreen::new(&budget, self.quiet, self.color_errors);
        let watch = Arc::new(Watch::default());
        let terminal = Terminal { columns: columns(), color: self.color_output };
        let hosted = {
            let mut output = screen.clone();
            let watch = watch.clone();
            move |budget: &Budget| work(&mut Host { budget, output: &mut output, terminal, watch: &watch })
        };
        let job = Job::start(&budget, self.limits, Workload::Script, hosted)
            .map_err(|error| Diagnostic::new(error, Severity::Limit))?;
        let result = match self.follow(job, &screen) {
            Ending::Finished(result) => result,
            Ending::Stopped { reason, last_word } => last_word.unwrap_or_else(|| {
                let mut diagnostic = Diagnostic::from(reason);
                diagnostic.message.extend(budget.last_remark().map(|remark| format!("; {remark}")));
                Err(diagnostic)
            }),
            // The panic hook has given the cause.
            Ending::Panicked(_) => Err(Diagnostic::new(
                "internal error; please report it with the input that caused it",
                Severity::Error,
            )),
        };
        result.map_err(|diagnostic| watch.placed(diagnostic))
    }

    /// Shows a job's notices and progress until it ends.
    fn follow<T: Send + 'static>(&self, mut job: Job<T>, screen: &SharedScreen) -> Ending<T> {
        let started = Instant::now();
        let shows_progress = !self.quiet && io::stderr().is_terminal();
        let ending = loop {
            if let Some(ending) = job.wait() {
                break ending;
            }
            if INTERRUPTED.load(Relaxed) {
                break job.stop(Stop::Interrupted);
            }
            let mut screen = screen.lock();
            screen.show_notices();
            if shows_progress {
                screen.show_progress(started);
            }
        };
        screen.lock().make_way();
        INTERRUPTED.store(false, Relaxed);
        ending
    }
}
