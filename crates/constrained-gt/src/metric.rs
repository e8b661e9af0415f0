//! The constrained distance as users see it.

use std::fmt;
use std::sync::Arc;

use edit_core::engine::{Costs, widen_cutoff, within};
use edit_core::{Alphabet, AsText, CostTable, Script, Text};
use ndarray::Array2;

use crate::lattice::Lattice;
use crate::pair::{Pair, Swap};
use crate::plan::Plan;
use crate::{ConstrainedBuilder, ConstrainedDictionary, Constraints, Error, Infeasible, reference};

type SwapFunction<S> = dyn Fn([&S; 2], [&S; 2]) -> f64 + Send + Sync;

pub(crate) enum Transposition<S: ?Sized> {
    None,
    Formula { base: f64, weight: f64 },
    Function(Arc<SwapFunction<S>>),
}

/// All of a metric that does not depend on the type of text.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub costs: Arc<Costs>,
    pub constraints: Constraints,
    pub swaps: bool,
    pub nearest: bool,
    pub memory_limit: usize,
}

impl Rules {
    pub fn fit(&self, n: usize, m: usize) -> Result<Constraints, Infeasible> {
        self.constraints.fit(n, m, self.swaps, self.nearest)
    }

    pub fn plan(&self, n: usize, m: usize) -> Option<Plan> {
        Some(Plan::new(self.fit(n, m).ok()?, n, m, false))
    }

    pub fn check_memory(&self, truth: usize, observed: usize, needed: usize) -> Result<(), Error> {
        let limit = self.memory_limit;
        if needed <= limit {
            Ok(())
        } else {
            Err(Error::TooLarge { truth, observed, needed, limit })
        }
    }
}

/// The cost of a cheapest script that obeys some [`Constraints`].
///
/// With no constraints and no transpositions it is the distance of its [`CostTable`]. With
/// transpositions alone, it is Oommen and Loke's unconstrained distance.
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
    pub(crate) rules: Rules,
    pub(crate) transposition: Transposition<S>,
}

/// The symbols of `text`, as pieces of it.
pub(crate) fn pieces<'a, S: Text + ?Sized>(alphabet: &Alphabet<S>, text: &'a S) -> Vec<&'a S> {
    text.spans(alphabet.unit()).map(|span| &text[span]).collect()
}

impl<S: Text + ?Sized> Constrained<S> {
    /// Starts a metric with the insertions, deletions and substitutions of `costs`.
    pub fn builder(costs: &CostTable<S>) -> ConstrainedBuilder<S> {
        ConstrainedBuilder::new(costs)
    }

    /// The limits on a script.
    pub fn constraints(&self) -> &Constraints {
        &self.rules.constraints
    }

    /// The cost of turning `truth` into `observed`, or `None` if no script obeys the constraints.
    pub fn distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<f64>, Error> {
        self.distance_within(truth, observed, f64::INFINITY)
    }

    /// The [`distance`](Self::distance) if it is at most `max_cost`.
    pub fn distance_within(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Result<Option<f64>, Error> {
        let max_cost = widen_cutoff(max_cost);
        self.with_pair(truth.as_text(), observed.as_text(), |pair, limits, (n, m)| {
            let plan = Plan::new(limits, n, m, false);
            self.rules.check_memory(n, m, plan.bytes(false))?;
            Ok(within(Lattice::new(pair, &plan).cost(max_cost), max_cost))
        })
    }

    /// A cheapest script that obeys the constraints. A transposition in it is an edit of two
    /// symbols on each side, which need not be the same two.
    pub fn align(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<Script>, Error> {
        let (truth, observed) = (truth.as_text(), observed.as_text());
        self.with_pair(truth, observed, |pair, limits, (n, m)| {
            let plan = Plan::new(limits, n, m, false);
            self.rules.check_memory(n, m, plan.bytes(true))?;
            let mut script = Lattice::new(pair, &plan).script();
            script.iter_mut().for_each(|s| s.locate(self.alphabet.unit(), truth, observed));
            Ok(script)
        })
    }

    /// The least cost at `[insertions, transpositions]`, up to the most that the constraints allow.
    /// It is infinite where no script has those counts and obeys them, and empty if the lengths
    /// alone rule the pair out.
    pub fn costs_by_counts(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Array2<f64>, Error> {
        let table = self.with_pair(truth.as_text(), observed.as_text(), |pair, limits, (n, m)| {
            let (plan, needed) = (Plan::new(limits, n, m, true), m.saturating_sub(n));
            let shape = (needed + plan.gaps.len(), plan.swaps.len());
            let bytes = shape.0.saturating_mul(shape.1 * size_of::<f64>());
            self.rules.check_memory(n, m, plan.bytes(false).saturating_add(bytes))?;
            let (lattice, mut table) =
                (Lattice::new(pair, &plan), Array2::from_elem(shape, f64::INFINITY));
            if let Some(last) = lattice.last_row(f64::INFINITY) {
                for end @ [gaps, _, swaps] in plan.ends() {
                    let cell = &mut table[[needed + gaps, swaps]];
                    *cell = cell.min(lattice.total(&last, end));
                }
            }
            Ok(Some(table))
        });
        Ok(table?.unwrap_or_default())
    }

    /// Why the pair has no distance, or `None` if it has one.
    pub fn why_infeasible(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<Infeasible>, Error> {
        let (truth, observed) = (truth.as_text(), observed.as_text());
        let [n, m] = [truth, observed].map(|text| text.spans(self.alphabet.unit()).count());
        Ok(match self.rules.fit(n, m) {
            Err(reason) => Some(reason),
            Ok(_) => self.distance(truth, observed)?.is_none().then_some(Infeasible::Symbols),
        })
    }

    /// Prepares `entries`, as truths, to be searched with observed queries.
    pub fn dictionary(
        &self,
        entries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> ConstrainedDictionary<S> {
        ConstrainedDictionary::new(self.clone(), entries)
    }

    /// [`distance`](Self::distance) by the paper's four-dimensional algorithm: slow, and plain
    /// enough to check the fast paths against.
    #[doc(hidden)]
    pub fn reference_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<f64>, Error> {
        self.with_pair(truth.as_text(), observed.as_text(), |pair, limits, (n, m)| {
            let shape = reference::shape(n, m, &limits);
            self.rules.check_memory(
                n,
                m,
                shape.into_iter().fold(2 * size_of::<f64>(), usize::saturating_mul),
            )?;
            Ok(within(reference::distance(pair, &limits), f64::INFINITY))
        })
    }

    /// The transposition cost, unless it is the caller's function.
    pub(crate) fn formula(&self) -> Result<Swap<'static>, &SwapFunction<S>> {
        match &self.transposition {
            Transposition::None => Ok(Swap::None),
            &Transposition::Formula { base, weight } => Ok(Swap::Formula { base, weight }),
            Transposition::Function(function) => Err(&**function),
        }
    }

    /// Calls `work` with the pair, its fitted limits and its lengths, unless those rule it out.
    fn with_pair<T>(
        &self,
        truth: &S,
        observed: &S,
        work: impl FnOnce(&Pair, Constraints, (usize, usize)) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        let [x, y] = self.alphabet.encode([truth, observed]);
        let Ok(limits) = self.rules.fit(x.len(), y.len()) else {
            return Ok(None);
        };
        let by_place;
        let swap = match self.formula() {
            Ok(swap) => swap,
            Err(function) => {
                let [x, y] = [truth, observed].map(|text| pieces(&self.alphabet, text));
                by_place = move |i: usize, j: usize| function([x[i], x[i + 1]], [y[j], y[j + 1]]);
                Swap::Function(&by_place)
            }
        };
        let pair = Pair::new(&self.rules.costs, &x, &y, swap);
        pair.checked(work(&pair, limits, (x.len(), y.len()))?)
    }
}

impl<S: Text + ?Sized> Clone for Constrained<S> {
    fn clone(&self) -> Self {
        let transposition = match &self.transposition {
            Transposition::None => Transposition::None,
            &Transposition::Formula { base, weight } => Transposition::Formula { base, weight },
            Transposition::Function(function) => Transposition::Function(Arc::clone(function)),
        };
        Self { alphabet: self.alphabet.clone(), rules: self.rules.clone(), transposition }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Constrained<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Constrained")
            .field("constraints", self.constraints())
            .finish_non_exhaustive()
    }
}
