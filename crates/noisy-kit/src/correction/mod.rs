//! What a corrector is trained on, what its training warns of, and the estimated quality of a text.

mod inputs;
mod quality;
mod warnings;

pub use inputs::{CorrectorInputs, NoisyInput};
pub use quality::rate_lines;
pub use warnings::corrector_warnings;
