//! Long work: without the GIL, and given up on Ctrl-C.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::support::value_error;

/// Whether anybody still waits for the result.
#[derive(Clone, Default)]
pub struct Wanted(Arc<AtomicBool>);

impl Wanted {
    /// Work calls this between its steps.
    pub fn check(&self) -> PyResult<()> {
        if self.0.load(Ordering::Relaxed) { Err(PyKeyboardInterrupt::new_err(())) } else { Ok(()) }
    }
}

thread_local! {
    /// With its process and its size. Rayon's global pool would have no threads after a fork, and
    /// one pool for all would make callers wait for each other.
    static POOL: RefCell<Option<((u32, usize), ThreadPool)>> = const { RefCell::new(None) };
}

/// Runs `work` on so many threads, or on one for each core.
pub fn run<T: Send + 'static>(
    py: Python,
    threads: Option<usize>,
    work: impl FnOnce(&Wanted) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if threads.is_some_and(|threads| !(1..=1024).contains(&threads)) {
        return Err(value_error("threads must be from 1 to 1024"));
    }
    let key = (std::process::id(), threads.unwrap_or(0));
    let pool = match POOL.take() {
        Some((own, pool)) if own == key => pool,
        other => {
            // The threads of a parent's pool are not here to be woken.
            std::mem::forget(other.filter(|(own, _)| own.0 != key.0));
            ThreadPoolBuilder::new()
                .num_threads(key.1)
                .panic_handler(drop)
                .build()
                .map_err(|error| PyRuntimeError::new_err(error.to_string()))?
        }
    };
    let (wanted, (sender, mut receiver)) = (Wanted::default(), mpsc::channel());
    let own = wanted.clone();
    pool.spawn(move || _ = sender.send(work(&own)));
    loop {
        let result;
        (result, receiver) =
            py.detach(move || (receiver.recv_timeout(Duration::from_millis(50)), receiver));
        match result {
            Ok(result) => {
                POOL.set(Some((key, pool)));
                return result;
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| wanted.0.store(true, Ordering::Relaxed))?
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "noisy_text has a bug; standard error says where",
                ));
            }
        }
    }
}
