//! Running long computations on a thread pool, with the GIL released and Ctrl-C honoured.
//!
//! The calling thread waits for the result, and wakes regularly to let Python handle signals. If a
//! handler raises an exception, the call returns at once and the computation is asked to stop.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use noisy_kit::MAX_THREADS;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::diagnostics::value_error;

const SIGNAL_CHECK_INTERVAL: Duration = Duration::from_millis(50);

/// A computation on running text checks for cancellation after about this many bytes.
pub const BLOCK_BYTES: usize = 1 << 18;

/// A flag that is set when the caller no longer waits for the result.
#[derive(Clone, Default)]
pub struct CancellationToken(Arc<AtomicBool>);

impl CancellationToken {
    /// Fails if the computation has been cancelled. Computations call this between their steps.
    pub fn check(&self) -> PyResult<()> {
        if self.0.load(Ordering::Relaxed) { Err(PyKeyboardInterrupt::new_err(())) } else { Ok(()) }
    }

    fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

struct CachedPool {
    /// The process that created the pool. Its threads do not exist in a forked child.
    process_id: u32,
    /// The requested number of threads, where 0 means one per core.
    threads: usize,
    pool: ThreadPool,
}

thread_local! {
    /// The pool that this Python thread used last. Rayon's global pool is avoided because it has no
    /// threads after a fork, and because concurrent callers would have to wait for each other.
    static CACHED_POOL: RefCell<Option<CachedPool>> = const { RefCell::new(None) };
}

/// Takes the cached pool if it suits this process and this number of threads, or else builds one.
fn take_pool(threads: usize) -> PyResult<CachedPool> {
    let process_id = std::process::id();
    match CACHED_POOL.take() {
        // Dropping a pool wakes its threads, which is unsafe for a pool inherited through a fork.
        Some(cached) if cached.process_id != process_id => std::mem::forget(cached),
        Some(cached) if cached.threads == threads => return Ok(cached),
        _ => {}
    }
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads)
        .panic_handler(drop)
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(CachedPool { process_id, threads, pool })
}

/// Runs `work` on a pool of `threads` threads, or of one per core, and waits for its result.
pub fn run<T: Send + 'static>(
    py: Python,
    threads: Option<usize>,
    work: impl FnOnce(&CancellationToken) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
        return Err(value_error(format!("threads must be from 1 to {MAX_THREADS}")));
    }
    let cached = take_pool(threads.unwrap_or(0))?;
    let token = CancellationToken::default();
    let worker_token = token.clone();
    let (sender, mut receiver) = mpsc::channel();
    cached.pool.spawn(move || _ = sender.send(work(&worker_token)));
    loop {
        // A receiver cannot be shared between threads, so it is moved into the closure and back.
        let received;
        (received, receiver) =
            py.detach(move || (receiver.recv_timeout(SIGNAL_CHECK_INTERVAL), receiver));
        match received {
            Ok(result) => {
                CACHED_POOL.set(Some(cached));
                return result;
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| token.cancel())?;
            }
            // The sender is dropped without a result only if `work` panics.
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "internal error in noisy_text: see standard error for the details",
                ));
            }
        }
    }
}
