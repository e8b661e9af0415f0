//! Limits on the size of a model.

/// The maximum number of symbols that a state can emit on one side.
pub const MAX_LENGTH: usize = 4;

/// The maximum number of states in a model, not counting the final state.
pub const MAX_STATES: usize = 31;

/// The maximum number of distinct symbols in a model.
pub const MAX_SYMBOLS: usize = 65_000;
