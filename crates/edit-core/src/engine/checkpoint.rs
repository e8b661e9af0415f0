//! Walking back through a dynamic program without keeping all of it.

/// The memory that one level of checkpoints may take.
const LEVEL_BYTES: usize = 16 << 20;

/// The fewest states that a level keeps, however large they are.
const FEWEST_STATES: usize = 8;

/// Visits states `last` down to 0, where `advance(state, n)` makes state `n` from state `n - 1`.
///
/// If all the states fit in 16 MB, at `state_bytes` each, they are simply kept. Otherwise evenly
/// spaced ones are, and each stretch is computed again when its turn comes, in the same way. So
/// time and memory both grow with the number of levels, which is logarithmic in `last`, and
/// `visit` sees the very values that a full table would hold.
pub fn rewind<T>(
    first: T,
    last: usize,
    state_bytes: usize,
    mut advance: impl FnMut(&T, usize) -> T,
    mut visit: impl FnMut(&T, usize),
) {
    rewind_stretch(first, 0, last + 1, room(state_bytes), &mut advance, &mut visit);
}

/// The most memory that [`rewind`] holds in states.
pub fn rewind_bytes(last: usize, state_bytes: usize) -> usize {
    let (mut stretch, mut states) = (last + 1, 0);
    while stretch > 1 {
        states += stretch.min(room(state_bytes));
        stretch = stretch.div_ceil(room(state_bytes));
    }
    state_bytes.saturating_mul(states + 1)
}

/// How many states one level keeps.
fn room(state_bytes: usize) -> usize {
    (LEVEL_BYTES / state_bytes.max(1)).max(FEWEST_STATES)
}

fn rewind_stretch<T>(
    first: T,
    start: usize,
    end: usize,
    room: usize,
    advance: &mut impl FnMut(&T, usize) -> T,
    visit: &mut impl FnMut(&T, usize),
) {
    if end - start == 1 {
        return visit(&first, start);
    }
    let stride = (end - start).div_ceil(room);
    let mut kept = vec![(start, first)];
    for next in (start..end).step_by(stride).skip(1) {
        let (at, state) = &kept[kept.len() - 1];
        let state = (at + 2..=next).fold(advance(state, at + 1), |state, n| advance(&state, n));
        kept.push((next, state));
    }
    for (at, state) in kept.into_iter().rev() {
        rewind_stretch(state, at, end.min(at + stride), room, advance, visit);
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
            let (mut seen, mut most_alive) = (Vec::new(), 0);
            rewind(
                (0, Rc::clone(&alive)),
                last,
                LEVEL_BYTES,
                |(sum, alive), n| (sum + n, Rc::clone(alive)),
                |(sum, alive), n| {
                    seen.push((n, *sum));
                    most_alive = most_alive.max(Rc::strong_count(alive));
                },
            );
            let expected: Vec<_> = (0..=last).rev().map(|n| (n, n * (n + 1) / 2)).collect();
            assert_eq!(seen, expected);
            assert!(
                most_alive <= 1 + rewind_bytes(last, LEVEL_BYTES) / LEVEL_BYTES,
                "{most_alive} states at once"
            );
        }
    }
}
