//! A queue between two threads. Those of the standard library add 15 KB to a binary for each type of item.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// One of its two ends. Dropping either closes it.
pub struct Channel<T>(Arc<(Mutex<State<T>>, Condvar)>);

struct State<T> {
    items: VecDeque<T>,
    is_closed: bool,
}

impl<T> Channel<T> {
    /// Both ends of a queue that starts with `items`.
    pub fn open(items: Vec<T>) -> (Self, Self) {
        let shared = Arc::new((Mutex::new(State { items: items.into(), is_closed: false }), Condvar::new()));
        (Self(Arc::clone(&shared)), Self(shared))
    }

    pub fn send(&self, item: T) {
        self.state().items.push_back(item);
        self.0.1.notify_one();
    }

    /// Waits for the next item. There is none once it is closed and empty.
    pub fn receive(&self) -> Option<T> {
        let waited = self.0.1.wait_while(self.state(), |state| state.items.is_empty() && !state.is_closed);
        waited.unwrap_or_else(PoisonError::into_inner).items.pop_front()
    }

    fn state(&self) -> MutexGuard<'_, State<T>> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Drop for Channel<T> {
    fn drop(&mut self) {
        self.state().is_closed = true;
        self.0.1.notify_one();
    }
}

#[cfg(test)]
mod tests {
    use super::Channel;

    #[test]
    fn items_arrive_in_order_until_the_other_end_is_gone() {
        let (near, far) = Channel::open(vec![0]);
        std::thread::spawn(move || (1..100).for_each(|item| far.send(item)));
        assert!(std::iter::from_fn(|| near.receive()).eq(0..100));
    }
}
