//! Conversions between stored and in-memory values that models and counts share.

use edit_core::Symbol;
use ndarray::Array2;
use transducer_em::Error;

use crate::gram::{self, Gram};

pub(super) fn invalid<T>(problem: String) -> Result<T, Error> {
    Err(Error::InvalidModel(problem))
}

pub(super) fn matrix_to_rows(matrix: &Array2<f64>) -> Vec<Vec<f64>> {
    matrix.rows().into_iter().map(|row| row.to_vec()).collect()
}

/// Builds a transition matrix, after checking that `rows` has the right shape for `state_count` states.
pub(super) fn matrix_from_rows(
    rows: &[Vec<f64>],
    state_count: usize,
) -> Result<Array2<f64>, Error> {
    let size = state_count + 1;
    if rows.len() != size || rows.iter().any(|row| row.len() != size) {
        return invalid(format!("{state_count} states need {size} rows of {size} transitions"));
    }
    Ok(Array2::from_shape_fn((size, size), |(from, to)| rows[from][to]))
}

/// Packs the stored truth side or observed side of an emission, after checking that it has `len` symbols and
/// that `lookup` finds each in the alphabet. `state_index` is for the error message.
pub(super) fn pack_side<T>(
    side: &[T],
    len: usize,
    state_index: usize,
    lookup: impl Fn(&T) -> Option<Symbol>,
) -> Result<Gram, Error> {
    match side.iter().map(lookup).collect::<Option<Vec<Symbol>>>() {
        Some(symbols) if symbols.len() == len => Ok(gram::pack(&symbols)),
        Some(symbols) => invalid(format!(
            "an emission of state {state_index} (from 0) has {} symbols on a side that needs {len}",
            symbols.len()
        )),
        None => invalid(format!(
            "an emission of state {state_index} (from 0) has a symbol that is missing from `symbols`"
        )),
    }
}
