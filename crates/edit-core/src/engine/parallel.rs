//! The only code that knows whether the `parallel` feature is on.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// How many threads the current pool has.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// `work(0)` to `work(count - 1)`, in that order, computed on any threads.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    #[cfg(feature = "parallel")]
    if count > 1 {
        // Items differ in size, so let idle threads steal down to a few of them.
        let piece = count.div_ceil(64 * threads());
        return (0..count).into_par_iter().with_max_len(piece).map(work).collect();
    }
    (0..count).map(work).collect()
}

/// Calls `work` with the number and the cells of each run of `width` cells.
pub fn fill<T: Send>(cells: &mut [T], width: usize, work: impl Fn(usize, &mut [T]) + Send + Sync) {
    #[cfg(feature = "parallel")]
    let runs = cells.par_chunks_mut(width.max(1));
    #[cfg(not(feature = "parallel"))]
    let runs = cells.chunks_mut(width.max(1));
    runs.enumerate().for_each(|(number, run)| work(number, run));
}
