//! The maximisation step (M-step): the next model, from the statistics of an E-step.

use edit_core::Text;
use transducer_em::Error;
use transducer_em::engine::check_amount;

use super::counts::Counts;
use super::emissions::reestimate_emissions;
use super::smoothing::Smoothing;
use super::transitions::reestimate_transitions;
use crate::model::Dvhmm;

/// The maximisation step.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Returns the next model, estimated from `counts`, which this model must have counted. `smoothing`
    /// has the meaning of [`Trainer::smoothing`](crate::Trainer::smoothing).
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOption`] if `smoothing` is not a number from 0 to 1e100.
    /// - [`Error::EmptyCorpus`] if no pair was counted.
    /// - The errors of [`Counts::add`], if `counts` do not fit this model.
    /// - [`Error::InvalidModel`] if the new parameters do not form a valid model.
    pub fn reestimated(&self, counts: &Counts<S>, smoothing: f64) -> Result<Self, Error> {
        check_amount("smoothing", smoothing)?;
        if counts.weight() == 0.0 {
            return Err(Error::EmptyCorpus);
        }
        let Self { topology, objective, .. } = self;
        let same_numbering =
            counts.alphabet.iter().take(self.alphabet().len()).eq(self.alphabet().iter());
        if !same_numbering || counts.states != topology.states || counts.objective != *objective {
            // Adding to empty counts renumbers the symbols, or reports what does not fit.
            let mut renumbered = Counts::new(self.alphabet().clone(), &topology.states, *objective);
            renumbered.add(counts)?;
            return self.reestimated(&renumbered, smoothing);
        }
        let Counts { alphabet, statistics, .. } = counts;
        let old = self.hmm();
        let smoothing = Smoothing::new(smoothing);
        let transitions =
            reestimate_transitions(&old.transitions, topology, *objective, statistics, smoothing);
        let states = reestimate_emissions(old, alphabet.len(), *objective, statistics, smoothing);
        Self::new(alphabet.clone(), topology.clone(), *objective, states, transitions)
    }
}
