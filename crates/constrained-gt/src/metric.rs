//! The public constrained distance, and its methods for one pair.

use std::fmt;
use std::sync::Arc;

use edit_core::engine::{widen_cutoff, within};
use edit_core::{Alphabet, AsText, Script, Text};
use ndarray::Array2;

use crate::constraints::{Constraints, Infeasible};
use crate::error::Error;
use crate::lattice::Lattice;
use crate::layout::Layout;
use crate::pair::Pair;
use crate::reference;
use crate::settings::Settings;
use crate::symbols::split_symbols;
use crate::transposition::{PairTransposition, TranspositionCost};

/// The cost of the cheapest edit script that meets a set of [`Constraints`].
///
/// With no constraints and no transpositions, it is the distance of its
/// [`CostTable`](crate::CostTable). With transpositions but no constraints, it is Oommen and Loke's
/// unconstrained distance.
///
/// ```
/// use constrained_gt::{Constrained, Constraints, CostTable};
///
/// let one_swap = Constraints::new().transpositions(1).insertions(0);
/// let metric = Constrained::builder(&CostTable::default())
///     .transposition_cost(0.5, 0.25)
///     .constraints(one_swap)
///     .build()?;
/// assert_eq!(metric.distance("develop", "dveelop")?, Some(0.5));
/// assert_eq!(metric.distance("develop", "dbrelop")?, Some(1.0)); // swapped, then both misread
/// assert_eq!(metric.distance("develop", "developed")?, None);
/// assert_eq!(
///     metric.why_infeasible("develop", "developed")?.unwrap().to_string(),
///     "insertions are limited to 0, but these lengths need 2-9"
/// );
/// # Ok::<(), constrained_gt::Error>(())
/// ```
pub struct Constrained<S: Text + ?Sized = str> {
    pub(crate) alphabet: Alphabet<S>,
    pub(crate) settings: Settings,
    pub(crate) transposition: TranspositionCost<S>,
}

impl<S: Text + ?Sized> Constrained<S> {
    /// Returns the constraints on the edit counts of a script.
    pub fn constraints(&self) -> &Constraints {
        &self.settings.constraints
    }

    /// Returns the cost of editing `truth` into `observed`, or `None` if no script of finite cost
    /// meets the constraints.
    ///
    /// # Errors
    ///
    /// Returns [`Error::TooLarge`] if the table would exceed the memory limit, and
    /// [`Error::InvalidOption`] if a [transposition
    /// function](crate::ConstrainedBuilder::transposition_fn) returns a negative number or NaN.
    pub fn distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<f64>, Error> {
        self.distance_within(truth, observed, f64::INFINITY)
    }

    /// Returns the [`distance`](Self::distance) if it is at most `max_cost`, and otherwise `None`.
    ///
    /// A cost that exceeds `max_cost` only by rounding error (a relative 1e-10) counts as equal to
    /// it.
    ///
    /// # Errors
    ///
    /// Fails as [`distance`](Self::distance) does.
    pub fn distance_within(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Result<Option<f64>, Error> {
        let max_cost = widen_cutoff(max_cost);
        self.with_pair(truth.as_text(), observed.as_text(), |pair, constraints, (n, m)| {
            let layout = Layout::new(constraints, n, m, false);
            self.settings.check_memory(n, m, layout.distance_bytes())?;
            Ok(within(Lattice::new(pair, &layout).cost(max_cost), max_cost))
        })
    }

    /// Returns a cheapest script that meets the constraints, or `None` if there is none. A
    /// transposition in it covers two truth symbols and two observed symbols, which may differ.
    ///
    /// # Errors
    ///
    /// Fails as [`distance`](Self::distance) does. A script needs more memory than a distance.
    pub fn align(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<Script>, Error> {
        let (truth, observed) = (truth.as_text(), observed.as_text());
        self.with_pair(truth, observed, |pair, constraints, (n, m)| {
            let layout = Layout::new(constraints, n, m, false);
            self.settings.check_memory(n, m, layout.script_bytes())?;
            let mut script = Lattice::new(pair, &layout).script();
            if let Some(script) = &mut script {
                script.locate(self.alphabet.unit(), truth, observed);
            }
            Ok(script)
        })
    }

    /// Returns the least cost for each combination of counts, indexed by
    /// `[insertions, transpositions]` up to the largest counts that the constraints allow.
    ///
    /// A cell is infinite if no script with those counts meets the constraints. The table is empty
    /// if the lengths of the texts make the constraints infeasible.
    ///
    /// # Errors
    ///
    /// Fails as [`distance`](Self::distance) does. Both counts are tracked even if they are
    /// unconstrained, so it can need much more memory.
    pub fn costs_by_counts(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Array2<f64>, Error> {
        let table =
            self.with_pair(truth.as_text(), observed.as_text(), |pair, constraints, (n, m)| {
                let layout = Layout::new(constraints, n, m, true);
                // Every script has this many insertions more than it has horizontal indels.
                let forced_insertions = m.saturating_sub(n);
                let shape =
                    (forced_insertions + layout.horizontal.len(), layout.transpositions.len());
                let bytes = shape.0.saturating_mul(shape.1 * size_of::<f64>());
                self.settings.check_memory(n, m, layout.distance_bytes().saturating_add(bytes))?;
                let lattice = Lattice::new(pair, &layout);
                let mut table = Array2::from_elem(shape, f64::INFINITY);
                if let Some(last) = lattice.last_row(f64::INFINITY) {
                    for state @ [horizontal, _, transpositions] in layout.accepting_states() {
                        let cell = &mut table[[forced_insertions + horizontal, transpositions]];
                        *cell = cell.min(lattice.final_cost(&last, state));
                    }
                }
                Ok(Some(table))
            });
        Ok(table?.unwrap_or_default())
    }

    /// Returns the reason why the pair has no distance, or `None` if it has one.
    ///
    /// # Errors
    ///
    /// Fails as [`distance`](Self::distance) does.
    pub fn why_infeasible(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<Infeasible>, Error> {
        let (truth, observed) = (truth.as_text(), observed.as_text());
        let [n, m] = [truth, observed].map(|text| text.spans(self.alphabet.unit()).count());
        Ok(match self.settings.restrict_to_lengths(n, m) {
            Err(reason) => Some(reason),
            Ok(_) => self.distance(truth, observed)?.is_none().then_some(Infeasible::Symbols),
        })
    }

    /// Computes [`distance`](Self::distance) by the paper's four-dimensional algorithm. It is slow,
    /// and serves as the oracle in tests.
    ///
    /// # Errors
    ///
    /// Fails as `distance` does, but needs far more memory.
    #[doc(hidden)]
    pub fn reference_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<f64>, Error> {
        self.with_pair(truth.as_text(), observed.as_text(), |pair, constraints, (n, m)| {
            let shape = reference::shape(n, m, &constraints);
            self.settings.check_memory(
                n,
                m,
                shape.into_iter().fold(2 * size_of::<f64>(), usize::saturating_mul),
            )?;
            Ok(within(reference::distance(pair, &constraints), f64::INFINITY))
        })
    }

    /// Interns the texts and calls `compute` with the pair, the constraints restricted to its
    /// lengths, and those lengths. Returns `Ok(None)` if the lengths make the constraints
    /// infeasible.
    fn with_pair<T>(
        &self,
        truth: &S,
        observed: &S,
        compute: impl FnOnce(&Pair, Constraints, (usize, usize)) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        let [x, y] = self.alphabet.encode([truth, observed]);
        let Ok(constraints) = self.settings.restrict_to_lengths(x.len(), y.len()) else {
            return Ok(None);
        };
        let by_position;
        let transposition = match &self.transposition {
            TranspositionCost::None => PairTransposition::None,
            &TranspositionCost::Formula { base, weight } => {
                PairTransposition::Formula { base, weight }
            }
            TranspositionCost::Function(function) => {
                let [x, y] = [truth, observed].map(|text| split_symbols(&self.alphabet, text));
                by_position =
                    move |i: usize, j: usize| function([x[i], x[i + 1]], [y[j], y[j + 1]]);
                PairTransposition::Function(&by_position)
            }
        };
        let pair = Pair::new(&self.settings.costs, &x, &y, transposition);
        pair.checked(compute(&pair, constraints, (x.len(), y.len()))?)
    }
}

impl<S: Text + ?Sized> Clone for Constrained<S> {
    fn clone(&self) -> Self {
        let transposition = match &self.transposition {
            TranspositionCost::None => TranspositionCost::None,
            &TranspositionCost::Formula { base, weight } => {
                TranspositionCost::Formula { base, weight }
            }
            TranspositionCost::Function(function) => {
                TranspositionCost::Function(Arc::clone(function))
            }
        };
        Self { alphabet: self.alphabet.clone(), settings: self.settings.clone(), transposition }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Constrained<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Constrained")
            .field("constraints", self.constraints())
            .finish_non_exhaustive()
    }
}
