//! Which vector instructions the kernels use.

use std::cell::Cell;

use fearless_simd::Level;

thread_local! {
    static FORCED: Cell<Option<Level>> = const { Cell::new(None) };
}

/// The best level of this processor, unless a test has chosen another. A dictionary keeps the
/// level that it was prepared with.
#[inline]
pub fn level() -> Level {
    FORCED.get().unwrap_or_else(Level::new)
}

/// Runs `test` on this thread once for each level that the processor has.
pub fn for_each_level(mut test: impl FnMut()) {
    for level in levels() {
        FORCED.set(Some(level));
        test();
    }
    FORCED.set(None);
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn levels() -> Vec<Level> {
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
fn levels() -> Vec<Level> {
    vec![Level::new()]
}
