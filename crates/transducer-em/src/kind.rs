//! The two kinds of [`Transducer`](crate::Transducer), as type parameters.

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Conditional {}
    impl Sealed for super::Joint {}
}

/// Selects how a transducer's probabilities are normalised: conditionally or jointly.
pub trait Kind: sealed::Sealed + 'static {
    /// The name in model files and messages.
    const NAME: &'static str;

    /// True for [`Joint`], and false for [`Conditional`].
    #[doc(hidden)]
    const IS_JOINT: bool;
}

/// Models `p(observed | truth)`.
#[derive(Debug)]
pub enum Conditional {}

/// Models `p(truth, observed)`.
#[derive(Debug)]
pub enum Joint {}

impl Kind for Conditional {
    const NAME: &'static str = "conditional";
    const IS_JOINT: bool = false;
}

impl Kind for Joint {
    const NAME: &'static str = "joint";
    const IS_JOINT: bool = true;
}
