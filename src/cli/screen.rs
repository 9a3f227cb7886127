//! The progress bar, the notices of the engine, and the output that must not be written across them.

use super::pace::{Outlook, Pace};
use crate::control::{Budget, Notice, Progress};
use crate::lang::wrapping;
use colored::Colorize;
use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long work runs, or runs without printing, before a progress bar appears.
const PATIENCE: Duration = Duration::from_millis(500);

/// The width of the terminal that errors go to, if they go to one.
pub(super) fn error_columns() -> Option<usize> {
    terminal_size::terminal_size_of(io::stderr()).map(|size| size.0.0.into())
}

pub(super) struct Screen {
    bar: Option<ProgressBar>,
    silent_since: Instant,
    budget: Budget,
    quiet: bool,
    color: bool,
    pace: Pace,
    /// Whether a stall has been explained.
    advised: bool,
}

impl Screen {
    /// Prepares for other output, which must come after the notices and not across the bar.
    pub fn make_way(&mut self) {
        self.show_notices();
        self.clear();
    }

    fn remove_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn clear(&mut self) {
        self.remove_bar();
        self.silent_since = Instant::now();
    }

    pub fn show_notices(&mut self) {
        for notice in self.budget.take_notices() {
            let (title, text) = match notice {
                Notice::Warning(_) if self.quiet => continue,
                Notice::Warning(text) => ("Warning:".yellow(), text),
                Notice::Explanation(text) => ("plan:".dimmed(), text),
            };
            self.clear();
            let text = error_columns().map_or(text.clone(), |columns| {
                textwrap::fill(&text, wrapping(columns.saturating_sub(9).max(30)))
            });
            let _ = writeln!(io::stderr(), "{} {text}", if self.color { title } else { title.clear() });
        }
    }

    /// Says once what is being tried, and what might help.
    fn advise(&mut self, progress: Option<Progress>) {
        let methods = Vec::from_iter(self.budget.methods().into_iter().collect::<indexmap::IndexSet<_>>());
        let advice = match progress {
            _ if !methods.is_empty() => format!(
                "no method has finished yet. Trying in turn: {}. It may help to give values to parameters, to work over GF(p), or to ask only for `dim` or for `top=1`",
                methods.join("; ")
            ),
            Some(Progress { unit: "rank", done, .. }) => format!(
                "the algebra at rank {done} is hard. It may help to leave the order to cn or try another, to work over GF(p), or to ask the ideal for `dim` or `count`, which need no network"
            ),
            _ => return,
        };
        self.advised = true;
        self.remove_bar();
        let text = textwrap::fill(
            &format!("Note: {advice}. Ctrl-C stops."),
            wrapping(error_columns().unwrap_or(100)),
        );
        let _ = writeln!(io::stderr(), "{}", if self.color { text.dimmed() } else { text.normal() });
    }

    pub fn show_progress(&mut self, started: Instant) {
        let elapsed = started.elapsed();
        let remark = self.budget.last_remark();
        let progress = self.budget.progress().filter(|_| remark.is_none());
        let outlook = self.pace.observe(elapsed, progress);
        if self.silent_since.elapsed() < PATIENCE {
            return;
        } else if matches!(outlook, Outlook::StuckFor(_)) && !self.advised {
            self.advise(progress);
        }
        let bar = self.bar.get_or_insert_with(|| {
            ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr_with_hz(10))
        });
        let template = match progress {
            Some(Progress { unit, done, total, width }) => {
                bar.set_length(total);
                bar.set_position(done);
                let width = if width > 0 { format!(", width {width}") } else { String::new() };
                let outlook = match outlook {
                    Outlook::Unknown => String::new(),
                    Outlook::Left(time) => {
                        format!(", about {:#} left", HumanDuration(time.max(Duration::from_secs(1))))
                    }
                    Outlook::StuckFor(time) => format!(", {}s of them on this {unit}", time.as_secs()),
                };
                bar.set_message(format!(
                    "{unit} {done}/{total}{width}, {}s so far{outlook}",
                    elapsed.as_secs()
                ));
                "[{bar:24}] {msg}"
            }
            None => {
                bar.set_message(format!(
                    "{}, {}s so far",
                    remark.as_deref().unwrap_or("working"),
                    elapsed.as_secs()
                ));
                "{msg}"
            }
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
    }
}

#[derive(Clone)]
pub(super) struct SharedScreen(Arc<Mutex<Screen>>);

impl SharedScreen {
    pub fn new(budget: &Budget, quiet: bool, color: bool) -> SharedScreen {
        let screen = Screen {
            bar: None,
            silent_since: Instant::now(),
            budget: budget.clone(),
            quiet,
            color,
            pace: Pace::default(),
            advised: false,
        };
        SharedScreen(Arc::new(Mutex::new(screen)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Screen> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Standard output, line by line, so that nothing printed is lost when the process is stopped.
impl Write for SharedScreen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().make_way();
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
