//! Training by expectation-maximisation (EM), for the joint or the conditional likelihood.
//!
//! **Method.** A joint model is trained by the Baum-Welch algorithm, as in Takasu (2006): the E-step
//! computes the expected count of each transition and emission, and the M-step normalises the counts.
//!
//! A conditional model maximises `ln W(x, y) - ln W(x)` over the pairs `(x, y)`, as in maximum mutual
//! information (MMI) training of HMMs. For each weight `w`, the E-step sums two statistics:
//!
//! - its *count* `w ∂ln W(x, y)/∂w`, the expected number of uses given both texts;
//! - its *denominator* `∂ln W(x)/∂w`, the expected number of uses given the truth alone, divided by `w`.
//!
//! The gradient is zero where `w = count / denominator`, and the M-step iterates that equation.
//!
//! **Complexity.** A pass takes `O(Q²)` time for each lattice cell that it visits, for `Q` states. A pair
//! of lengths `n` and `m` has `O(n m)` cells, or `O((n + m) b)` in a band of half-width `b`.
//!
//! **Invariant.** Without smoothing or pruning, a Baum-Welch pass never lowers the joint likelihood. The
//! conditional update has no such guarantee, so it is damped.
//!
//! | File | Holds |
//! |---|---|
//! | `trainer` | The options, the held-out split and the EM loop |
//! | `initial` | The model that training starts from |
//! | `e_step` | The parallel E-step over a corpus |
//! | `forward_backward`, `band` | The counts of one pair, and the lattice cells that are visited for them |
//! | `denominators` | The denominators of one truth |
//! | `statistics`, `counts` | The sums of the E-step, and their public wrapper |
//! | `m_step`, `transitions`, `emissions` | The M-step and its two halves |
//! | `smoothing` | The discount and the pseudo-counts of the M-step |

mod band;
pub(crate) mod counts;
mod denominators;
mod e_step;
mod emissions;
mod forward_backward;
mod initial;
mod m_step;
mod smoothing;
pub(crate) mod statistics;
mod trainer;
mod transitions;

pub use counts::Counts;
pub use smoothing::DEFAULT_SMOOTHING;
pub use trainer::Trainer;
