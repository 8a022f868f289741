//! How a run that is dropped ends what its tool has started.

use std::sync::{Mutex, MutexGuard, PoisonError};

type Ending = Box<dyn FnOnce() + Send>;

#[derive(Default)]
struct State {
    is_pulled: bool,
    ending: Option<Ending>,
}

/// Held by a call and by its run. Either may pull it.
#[derive(Default)]
pub struct Leash(Mutex<State>);

impl Leash {
    #[inline]
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Unless it has been pulled, lets `start` start something and say how to end that. A pull waits for this.
    pub fn attach<T, E>(&self, start: impl FnOnce() -> Result<(T, Ending), E>) -> Result<Option<T>, E> {
        let mut state = self.state();
        if state.is_pulled {
            return Ok(None);
        }
        let (started, ending) = start()?;
        state.ending = Some(ending);
        Ok(Some(started))
    }

    /// What was attached is done, and needs no ending.
    #[inline]
    pub fn detach(&self) {
        self.state().ending = None;
    }

    /// Ends what is attached, and returns once that is done.
    #[inline]
    pub fn pull(&self) {
        let mut state = self.state();
        state.is_pulled = true;
        if let Some(end) = state.ending.take() {
            end();
        }
    }

    /// Whether the call should give up.
    #[inline]
    pub fn is_pulled(&self) -> bool {
        self.state().is_pulled
    }
}
