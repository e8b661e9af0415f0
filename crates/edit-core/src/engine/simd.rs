//! Selects the SIMD instruction set, or *level*, that the kernels use.

use std::cell::Cell;

use fearless_simd::Level;

thread_local! {
    static FORCED_LEVEL: Cell<Option<Level>> = const { Cell::new(None) };
}

/// Returns the best level that this processor supports, unless [`for_each_level`] has forced another
/// on this thread. A dictionary keeps the level that it was built with.
#[inline]
pub fn level() -> Level {
    FORCED_LEVEL.get().unwrap_or_else(Level::new)
}

/// Runs `test` on this thread once for each level that the processor supports.
pub fn for_each_level(mut test: impl FnMut()) {
    for level in supported_levels() {
        FORCED_LEVEL.set(Some(level));
        test();
    }
    FORCED_LEVEL.set(None);
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn supported_levels() -> Vec<Level> {
    use fearless_simd::Simd;
    let best = Level::new();
    let levels = [
        best.as_sse2().map(Simd::level),
        best.as_sse4_2().map(Simd::level),
        best.as_avx2().map(Simd::level),
        best.as_avx512().map(Simd::level),
    ];
    let levels: Vec<Level> = levels.into_iter().flatten().collect();
    if levels.is_empty() { vec![best] } else { levels }
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
fn supported_levels() -> Vec<Level> {
    vec![Level::new()]
}
