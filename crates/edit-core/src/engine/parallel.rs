//! Parallel loops. They run on rayon if the `parallel` feature is on, and sequentially otherwise.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Returns the number of threads in the current pool.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Returns `work(0)` to `work(count - 1)` in that order, computed in parallel.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    #[cfg(feature = "parallel")]
    if count > 1 {
        // Items differ in cost, so tasks are kept small for idle threads to steal.
        let max_task_len = count.div_ceil(64 * threads());
        return (0..count).into_par_iter().with_max_len(max_task_len).map(work).collect();
    }
    (0..count).map(work).collect()
}

/// Splits `cells` into chunks of `width`, and calls `work(chunk index, chunk)` for each in parallel.
pub fn fill<T: Send>(cells: &mut [T], width: usize, work: impl Fn(usize, &mut [T]) + Send + Sync) {
    #[cfg(feature = "parallel")]
    let chunks = cells.par_chunks_mut(width.max(1));
    #[cfg(not(feature = "parallel"))]
    let chunks = cells.chunks_mut(width.max(1));
    chunks.enumerate().for_each(|(index, chunk)| work(index, chunk));
}
