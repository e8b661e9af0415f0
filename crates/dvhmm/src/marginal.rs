//! The truth alone: `W(x)`, the weight of all the paths that emit `x` with any observed text.
//!
//! `W(x, y) / W(x)` is `p(y | x)`, whatever the weights add up to.

use edit_core::Symbol;

use crate::machine::{self, Machine, Scaled, by_width};

/// What can follow one place in the truth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rest<const N: usize> {
    /// The weight of finishing when about to enter each state.
    pub entering: [f64; N],
    /// The weight of finishing when each state, or the start, has just been left.
    pub left: [f64; N],
    /// The weight of each state's emissions from here.
    pub masses: [f64; N],
    /// Of `entering` and `left`.
    pub scale: i32,
}

impl<const N: usize> Rest<N> {
    pub fn ln_left(&self, state: usize) -> f64 {
        machine::ln(self.left[state], self.scale)
    }
}

/// The backward pass: fills `rests` for each place of `truth`, and returns `ln W(x)`.
pub(crate) fn rests<const N: usize>(
    machine: &Machine,
    truth: &[Symbol],
    rests: &mut Vec<Rest<N>>,
) -> f64 {
    let (edge, none) = (machine.edge(), [0.0; N]);
    rests.clear();
    rests.resize(truth.len() + 1, Rest { entering: none, left: none, masses: none, scale: 0 });
    for at in (0..=truth.len()).rev() {
        let (mut entering, mut masses) = (none, none);
        let mut scales = [rests.get(at + 1).map_or(0, |next| next.scale); N];
        entering[edge] = f64::from(at == truth.len());
        for (number, emissions) in machine.states.iter().enumerate() {
            if let Some(from) = truth[at..].get(..emissions.state.truth) {
                masses[number] = emissions.mass(from);
                if !from.is_empty() {
                    let next = &rests[at + from.len()];
                    (entering[number], scales[number]) =
                        (masses[number] * next.left[number], next.scale);
                }
            }
        }
        let Scaled { values, scale } = Scaled::gather(entering, &scales[..=edge]);
        let entering = machine.insert_backward(&values);
        rests[at] = Rest { entering, left: machine.leave(&entering), masses, scale };
    }
    rests[0].ln_left(edge)
}

/// `ln W(x)`.
pub(crate) fn ln_weight(machine: &Machine, truth: &[Symbol]) -> f64 {
    fn run<const N: usize>(machine: &Machine, truth: &[Symbol]) -> f64 {
        rests::<N>(machine, truth, &mut Vec::new())
    }
    by_width!(machine, run(machine, truth))
}
