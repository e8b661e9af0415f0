//! The choice between joint and conditional training.

/// The likelihood that training maximises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Objective {
    /// `p(observed | truth)`. An emission's weight is the rate at which its truth side is observed in
    /// that way. The truth is given, so a long state gains nothing by memorising frequent letter
    /// sequences, and is used only for errors.
    #[default]
    Conditional,
    /// `p(truth, observed)`, maximised by the Baum-Welch algorithm, as in the paper.
    Joint,
}
