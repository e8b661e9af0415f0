//! Visits the states of a dynamic program in reverse order without storing them all. A state is
//! usually one row of a matrix.
//!
//! **Method.** Multi-level checkpointing. A forward pass stores evenly spaced states, as many as fit in
//! 16 MB. Each segment between two checkpoints is then handled in the same way, from last to first. If
//! all the states fit, they are simply stored.
//!
//! **Complexity.** With `n` states and room for `k` in a level, there are `⌈log_k n⌉` levels. Each takes at
//! most `n` forward steps and holds at most `k` states at a time.
//!
//! **Invariant.** A state is always recomputed from an earlier one by the same steps, so the visitor sees
//! exactly the values that a full table would hold.

/// The memory that one level of checkpoints may take.
const LEVEL_BYTES: usize = 16 << 20;

/// The least number of checkpoints that a level has room for, however large the states are.
const MIN_STATES_PER_LEVEL: usize = 8;

/// Calls `visit(state, n)` for each `n` from `last` down to 0.
///
/// `first` is state 0, and `advance(previous, n)` computes state `n` from state `n - 1`. It may be called
/// several times for the same `n`. `state_bytes` is an estimate of the size of one state.
pub fn rewind<T>(
    first: T,
    last: usize,
    state_bytes: usize,
    mut advance: impl FnMut(&T, usize) -> T,
    mut visit: impl FnMut(&T, usize),
) {
    rewind_segment(first, 0, last + 1, states_per_level(state_bytes), &mut advance, &mut visit);
}

/// Returns an upper bound on the bytes of states that [`rewind`] holds at one time.
pub fn rewind_bytes(last: usize, state_bytes: usize) -> usize {
    let mut segment_len = last + 1;
    let mut states = 0;
    while segment_len > 1 {
        states += segment_len.min(states_per_level(state_bytes));
        segment_len = segment_len.div_ceil(states_per_level(state_bytes));
    }
    state_bytes.saturating_mul(states + 1)
}

/// Returns the number of checkpoints that one level has room for.
fn states_per_level(state_bytes: usize) -> usize {
    (LEVEL_BYTES / state_bytes.max(1)).max(MIN_STATES_PER_LEVEL)
}

/// Visits the states `start..end` in reverse order, where `first` is state `start`.
fn rewind_segment<T>(
    first: T,
    start: usize,
    end: usize,
    max_checkpoints: usize,
    advance: &mut impl FnMut(&T, usize) -> T,
    visit: &mut impl FnMut(&T, usize),
) {
    if end - start == 1 {
        return visit(&first, start);
    }
    let stride = (end - start).div_ceil(max_checkpoints);
    let mut checkpoints = vec![(start, first)];
    for next in (start..end).step_by(stride).skip(1) {
        let (index, state) = &checkpoints[checkpoints.len() - 1];
        let mut state = advance(state, index + 1);
        for n in index + 2..=next {
            state = advance(&state, n);
        }
        checkpoints.push((next, state));
    }
    for (index, state) in checkpoints.into_iter().rev() {
        rewind_segment(state, index, end.min(index + stride), max_checkpoints, advance, visit);
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn visits_every_state_in_reverse_and_keeps_few() {
        for last in [0, 1, 7, 8, 9, 63, 64, 65, 1000] {
            let alive = Rc::new(());
            let mut seen = Vec::new();
            let mut max_alive = 0;
            rewind(
                (0, Rc::clone(&alive)),
                last,
                LEVEL_BYTES,
                |(sum, alive), n| (sum + n, Rc::clone(alive)),
                |(sum, alive), n| {
                    seen.push((n, *sum));
                    max_alive = max_alive.max(Rc::strong_count(alive));
                },
            );
            let expected: Vec<_> = (0..=last).rev().map(|n| (n, n * (n + 1) / 2)).collect();
            assert_eq!(seen, expected);
            assert!(
                max_alive <= 1 + rewind_bytes(last, LEVEL_BYTES) / LEVEL_BYTES,
                "{max_alive} states index once"
            );
        }
    }
}
