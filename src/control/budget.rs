//! The handle that long work polls.

use super::allowance::Allowance;
use super::{Stop, Work};
use crate::resources::memory;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Lets one thread cancel the work of another. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    shared: Arc<Shared>,
    allowance: Option<Arc<Allowance>>,
}

/// How far the current stage of work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    /// What is being counted, such as "rank".
    pub unit: &'static str,
    pub done: u64,
    pub total: u64,
    /// The number of nodes at the last finished rank, or 0 where that has no meaning.
    pub width: u64,
}

/// A line for the user, which the budget's owner shows while work goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    Warning(String),
    /// What the engine decided, or what a method cost.
    Explanation(String),
}

#[derive(Debug, Default)]
struct Shared {
    /// The number of reasons for a poll to look closer: a halt, and each race whose losers are being called off.
    alarms: AtomicU32,
    /// Bytes, or 0 for no limit.
    memory_limit: AtomicU64,
    certifies: AtomicBool,
    explains: AtomicBool,
    board: Mutex<Board>,
}

#[derive(Debug, Default)]
struct Board {
    reason: Option<Stop>,
    progress: Option<Progress>,
    /// What the work has found so far, for the progress line.
    remark: Option<String>,
    /// The methods of the races that are under way.
    methods: Vec<&'static str>,
    notices: Vec<Notice>,
    last_warning: Option<String>,
}

impl Budget {
    /// A budget with no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes all work under this budget return [`Stop::Interrupted`].
    pub fn cancel(&self) {
        self.halt(Stop::Interrupted);
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.shared.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Stops all work under this budget. The first reason given is the one reported.
    pub(crate) fn halt(&self, reason: Stop) {
        self.board().reason.get_or_insert(reason);
        self.shared.alarms.fetch_add(1, Relaxed);
    }

    /// Polls for cancellation, at the cost of one atomic load.
    #[inline]
    pub(crate) fn check(&self) -> Work<()> {
        if self.shared.alarms.load(Relaxed) == 0 { Ok(()) } else { self.look_closer() }
    }

    #[cold]
    fn look_closer(&self) -> Work<()> {
        match self.board().reason.clone() {
            Some(reason) => Err(reason),
            None if self.allowance.as_ref().is_some_and(|allowance| allowance.is_called_off()) => {
                Err(Stop::OutOfSteps)
            }
            None => Ok(()),
        }
    }

    /// While the guard lives, polls notice work that has been called off.
    pub(super) fn alarm(&self) -> impl Drop {
        struct Alarm(Arc<Shared>);
        impl Drop for Alarm {
            fn drop(&mut self) {
                self.0.alarms.fetch_sub(1, Relaxed);
            }
        }
        self.shared.alarms.fetch_add(1, Relaxed);
        Alarm(self.shared.clone())
    }

    /// Polls, and records work. A step is about one product of machine-word terms, or five nanoseconds.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Work<()> {
        let granted = self.allowance.as_ref().is_none_or(|allowance| allowance.spend(steps as u64));
        self.check()?;
        if granted { Ok(()) } else { Err(Stop::OutOfSteps) }
    }

    pub(super) fn allowance(&self) -> Option<&Arc<Allowance>> {
        self.allowance.as_ref()
    }

    pub(crate) fn is_racing(&self) -> bool {
        self.allowance.as_ref().is_some_and(|allowance| allowance.is_racing())
    }

    pub(super) fn is_limited(&self) -> bool {
        self.allowance.is_some()
    }

    /// The steps spent under a [`limited`](Self::limited) budget.
    pub(crate) fn spent(&self) -> u64 {
        self.allowance.as_ref().expect("the budget is limited").spent()
    }

    pub(super) fn with(
        &self,
        allowance: impl FnOnce(Option<Arc<Allowance>>) -> Allowance,
    ) -> (Budget, Arc<Allowance>) {
        let allowance = Arc::new(allowance(self.allowance.clone()));
        (Budget { shared: self.shared.clone(), allowance: Some(allowance.clone()) }, allowance)
    }

    /// A budget that gives [`Stop::OutOfSteps`] after this many. An enclosing [`attempt`](Self::attempt) must catch that.
    pub(crate) fn limited(&self, steps: u64) -> Budget {
        self.with(|outer| Allowance::fixed(steps, outer)).0
    }

    /// A budget for work that is sure to end in the answer. Its steps count for little, so that rivals in a race
    /// get few turns meanwhile, and yet one that is far faster still wins.
    pub(crate) fn favoured(&self) -> Budget {
        self.with(|outer| Allowance::discounted(8, outer)).0
    }

    /// Runs `work` with at most `steps` steps, and gives `None` if they were not enough.
    pub(crate) fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Budget) -> Work<T>) -> Work<Option<T>> {
        match work(&self.limited(steps)) {
            Err(Stop::OutOfSteps) => self.spend(0).map(|()| None),
            result => result.map(Some),
        }
    }

    /// Whether to prove in exact arithmetic what otherwise rests on agreement at random primes.
    pub fn set_certify(&self, certify: bool) {
        self.shared.certifies.store(certify, Relaxed);
    }

    pub(crate) fn certifies(&self) -> bool {
        self.shared.certifies.load(Relaxed)
    }

    pub(crate) fn set_explain(&self, explain: bool) {
        self.shared.explains.store(explain, Relaxed);
    }

    /// Leaves a line about the engine's work, if the user has asked for those.
    pub(crate) fn explain(&self, line: impl FnOnce() -> String) {
        if self.shared.explains.load(Relaxed) {
            let line = line();
            self.board().notices.push(Notice::Explanation(line));
        }
    }

    pub(crate) fn set_memory_limit(&self, bytes: u64) {
        self.shared.memory_limit.store(bytes, Relaxed);
    }

    /// Refuses a single allocation that would pass the memory limit before anyone could notice.
    pub(crate) fn reserve(&self, bytes: u64) -> Work<()> {
        match self.shared.memory_limit.load(Relaxed) {
            0 => self.check(),
            limit if bytes > limit || !memory::has_room_for(bytes) => Err(Stop::Memory),
            _ => self.check(),
        }
    }

    pub(crate) fn report(&self, progress: Option<Progress>) {
        self.board().progress = progress;
    }

    /// Says what the work has found so far, for the progress line.
    pub(crate) fn remark(&self, remark: Option<String>) {
        self.board().remark = remark;
    }

    pub(crate) fn last_remark(&self) -> Option<String> {
        self.board().remark.clone()
    }

    pub(crate) fn progress(&self) -> Option<Progress> {
        self.board().progress
    }

    /// While the guard lives, these methods are among those that are being tried.
    pub(super) fn trying(&self, names: Vec<&'static str>) -> impl Drop + use<> {
        struct Trying(Budget, Vec<&'static str>);
        impl Drop for Trying {
            fn drop(&mut self) {
                let methods = &mut self.0.board().methods;
                for name in &self.1 {
                    if let Some(at) = methods.iter().rposition(|method| method == name) {
                        methods.remove(at);
                    }
                }
            }
        }
        self.board().methods.extend(&names);
        Trying(self.clone(), names)
    }

    pub(crate) fn methods(&self) -> Vec<&'static str> {
        self.board().methods.clone()
    }

    /// Leaves a warning. A repeat is dropped.
    pub(crate) fn warn(&self, message: String) {
        let mut board = self.board();
        if board.last_warning.replace(message.clone()).as_ref() != Some(&message) {
            board.notices.push(Notice::Warning(message));
        }
    }

    /// The warnings that work under this budget has left since they were last taken.
    pub fn take_warnings(&self) -> Vec<String> {
        self.take_notices()
            .into_iter()
            .filter_map(|notice| if let Notice::Warning(text) = notice { Some(text) } else { None })
            .collect()
    }

    pub(crate) fn take_notices(&self) -> Vec<Notice> {
        std::mem::take(&mut self.board().notices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_absorbs_only_its_own_exhaustion() {
        let budget = Budget::new();
        assert_eq!(budget.attempt(10, |b| b.spend(10)), Ok(Some(())));
        assert_eq!(budget.attempt(10, |b| b.spend(11)), Ok(None));
        assert_eq!(budget.attempt(10, |outer| outer.attempt(100, |inner| inner.spend(50))), Ok(None));
        budget.cancel();
        assert_eq!(budget.attempt(10, |b| b.spend(11)), Err(Stop::Interrupted));
    }
}
