//! What a search can score with.

use std::sync::Arc;

use dvhmm::engine::PathWeights;
use dvhmm::transducer_em::Transducer;
use dvhmm::transducer_em::kind::Kind;
use dvhmm::{Dvhmm, Scorer};
use edit_core::{Classic, CostTable, Metric};

use crate::Error;
use crate::channel::{Channel, Table};

/// A way to price the reading of a word: a [`Classic`] distance, a [`CostTable`], a [`Transducer`],
/// a [`Dvhmm`] or one of its [`Scorer`]s.
///
/// Symbols must be characters. Swaps may be of neighbours only, so [`Classic::Damerau`] is refused,
/// as is [`Classic::Lcs`]. A model is scored by its best path, and a [`Dvhmm`] itself by its
/// [`channel`](Dvhmm::channel), [`in_text`](Scorer::in_text).
///
/// What an implementation needs is hidden, and may change.
pub trait Scoring {
    #[doc(hidden)]
    fn prices(&self) -> Result<Prices, Error>;
}

/// A scoring, taken apart for the search.
#[derive(Clone)]
pub struct Prices {
    pub(crate) channel: Arc<dyn Channel>,
    /// For its alphabet and its alignments.
    pub(crate) metric: Arc<dyn Metric + Send + Sync>,
    pub(crate) kind: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sort {
    /// Every edit costs 1.
    Edits {
        swaps: bool,
    },
    Table,
    Transducer,
    Dvhmm,
}

impl Scoring for CostTable {
    fn prices(&self) -> Result<Prices, Error> {
        let channel = Arc::new(Table::new(self.costs().clone())?);
        Ok(Prices { channel, metric: Arc::new(self.clone()), kind: Sort::Table })
    }
}

impl Scoring for Classic {
    fn prices(&self) -> Result<Prices, Error> {
        let (table, never) = (CostTable::<str>::builder(), f64::INFINITY);
        let (table, kind) = match self {
            Self::Levenshtein => (table, Sort::Edits { swaps: false }),
            Self::Osa => (table.osa_transposition(1.0), Sort::Edits { swaps: true }),
            Self::Indel => (table.substitution(never), Sort::Table),
            Self::Hamming => (table.insertion(never).deletion(never), Sort::Table),
            _ => return Err(Error::Unsupported("with this distance: use Levenshtein or OSA")),
        };
        Ok(Prices { kind, ..table.build().expect("these costs are valid").prices()? })
    }
}

impl<K: Kind> Scoring for Transducer<K> {
    fn prices(&self) -> Result<Prices, Error> {
        Ok(Prices { kind: Sort::Transducer, ..self.cost_table().prices()? })
    }
}

impl Scoring for Scorer {
    fn prices(&self) -> Result<Prices, Error> {
        let metric = Arc::new(self.clone().best_path());
        Ok(Prices { channel: Arc::new(PathWeights::new(self)), metric, kind: Sort::Dvhmm })
    }
}

impl Scoring for Dvhmm {
    fn prices(&self) -> Result<Prices, Error> {
        self.channel().in_text().prices()
    }
}

macro_rules! forward_scoring {
    ($($pointer:ty),*) => {$(
        impl<T: Scoring + ?Sized> Scoring for $pointer {
            fn prices(&self) -> Result<Prices, Error> {
                (**self).prices()
            }
        }
    )*};
}

forward_scoring!(&T, Box<T>, Arc<T>);
