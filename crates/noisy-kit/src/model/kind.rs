//! The kinds of model that a user can train.

/// A kind of error model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelKind {
    /// A memoryless stochastic transducer for `p(observed | truth)`.
    Conditional,
    /// A memoryless stochastic transducer for `p(truth, observed)`.
    Joint,
    /// A dual variable-length hidden Markov model (DVHMM) with the default topology. Its
    /// errors can span several symbols, as when `rn` is read as `m`.
    Dvhmm,
    /// A DVHMM with the four states of Takasu's paper, trained for the joint probability.
    Dvhmm4,
    /// A DVHMM with the six states of Takasu's paper, trained for the joint probability.
    Dvhmm6,
    /// A DVHMM with a language model, which corrects running text. [`noisy_correct::Trainer`] trains it.
    Corrector,
}

impl ModelKind {
    /// Every kind, by name.
    pub const ALL: [(&str, Self); 6] = [
        ("dvhmm", Self::Dvhmm),
        ("conditional", Self::Conditional),
        ("joint", Self::Joint),
        ("dvhmm4", Self::Dvhmm4),
        ("dvhmm6", Self::Dvhmm6),
        ("corrector", Self::Corrector),
    ];
}
