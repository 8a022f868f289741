//! Runs as futures.

mod budgets;
mod built_in;
mod executors;
mod language;

use a0_runtime::{Host, Value};
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

a0_macros::include_a0!(async mod echo = "embedding/asynchronous/echo.a0");

/// Is pending once, under any executor.
async fn pause() {
    let mut has_paused = false;
    poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

/// A host whose `probe.echo` gives its `value` after a pause.
fn echoing<'a>() -> Host<'a> {
    Host::new().async_tool("probe.echo", |arguments: Value| async move {
        pause().await;
        Ok(arguments.get("value").ok_or("there is no value")?.clone())
    })
}

fn poll_once<T>(future: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Poll<T> {
    future.poll(&mut Context::from_waker(Waker::noop()))
}

/// Polls `future` on a new thread each time.
fn wandering<T: Send>(future: impl Future<Output = T> + Send) -> T {
    let mut future = pin!(future);
    loop {
        let polled = std::thread::scope(|scope| scope.spawn(|| poll_once(future.as_mut())).join().unwrap());
        if let Poll::Ready(result) = polled {
            return result;
        }
    }
}
