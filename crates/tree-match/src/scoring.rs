//! The distances and models that can score a search, and their conversion to a [`CostModel`].

use std::sync::Arc;

use dvhmm::engine::PathWeights;
use dvhmm::transducer_em::Transducer;
use dvhmm::transducer_em::kind::Kind;
use dvhmm::{Dvhmm, Scorer};
use edit_core::{Classic, CostTable, Metric};

use crate::cost_model::{CostModel, TableModel};
use crate::error::Error;

/// A distance or model that gives the cost of a match: a [`Classic`] distance, a [`CostTable`], a
/// [`Transducer`], a [`Dvhmm`] or one of its [`Scorer`]s.
///
/// Its symbols must be characters. Only adjacent characters can be transposed, so
/// [`Classic::Damerau`] is not supported, and neither is [`Classic::Lcs`]. A model scores a match
/// by its best (Viterbi) path. A [`Dvhmm`] uses its [`channel`](Dvhmm::channel) scorer, adapted to
/// running text by [`in_text`](Scorer::in_text).
///
/// The trait's method is hidden and may change, so do not implement it for your own types.
pub trait Scoring {
    /// Converts the scoring into the form that a search uses.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Unsupported`] for full Damerau transpositions and for [`Classic::Lcs`].
    #[doc(hidden)]
    fn parts(&self) -> Result<ScoringParts, Error>;
}

/// The parts of a scoring that a search uses.
#[derive(Clone)]
pub struct ScoringParts {
    pub(crate) model: Arc<dyn CostModel>,
    /// The scoring as a metric, which supplies the alphabet and the edit scripts of occurrences.
    pub(crate) metric: Arc<dyn Metric + Send + Sync>,
    pub(crate) kind: ScoringKind,
}

/// The family of a scoring, which determines the default cost bound and the choice of algorithm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ScoringKind {
    /// Levenshtein distance, or optimal string alignment if `transpositions` is set.
    UnitCosts {
        transpositions: bool,
    },
    Table,
    Transducer,
    Dvhmm,
}

impl Scoring for CostTable {
    fn parts(&self) -> Result<ScoringParts, Error> {
        let model = Arc::new(TableModel::new(self.costs().clone())?);
        Ok(ScoringParts { model, metric: Arc::new(self.clone()), kind: ScoringKind::Table })
    }
}

impl Scoring for Classic {
    fn parts(&self) -> Result<ScoringParts, Error> {
        let table = CostTable::<str>::builder();
        let forbidden = f64::INFINITY;
        let (table, kind) = match self {
            Self::Levenshtein => (table, ScoringKind::UnitCosts { transpositions: false }),
            Self::Osa => {
                (table.osa_transposition(1.0), ScoringKind::UnitCosts { transpositions: true })
            }
            Self::Indel => (table.substitution(forbidden), ScoringKind::Table),
            Self::Hamming => (table.insertion(forbidden).deletion(forbidden), ScoringKind::Table),
            _ => return Err(Error::Unsupported("with this distance: use Levenshtein or OSA")),
        };
        Ok(ScoringParts { kind, ..table.build().expect("these costs are valid").parts()? })
    }
}

impl<K: Kind> Scoring for Transducer<K> {
    fn parts(&self) -> Result<ScoringParts, Error> {
        Ok(ScoringParts { kind: ScoringKind::Transducer, ..self.cost_table().parts()? })
    }
}

impl Scoring for Scorer {
    fn parts(&self) -> Result<ScoringParts, Error> {
        let metric = Arc::new(self.clone().best_path());
        Ok(ScoringParts {
            model: Arc::new(PathWeights::new(self)),
            metric,
            kind: ScoringKind::Dvhmm,
        })
    }
}

impl Scoring for Dvhmm {
    fn parts(&self) -> Result<ScoringParts, Error> {
        self.channel().in_text().parts()
    }
}

macro_rules! forward_scoring {
    ($($pointer:ty),*) => {$(
        impl<T: Scoring + ?Sized> Scoring for $pointer {
            fn parts(&self) -> Result<ScoringParts, Error> {
                (**self).parts()
            }
        }
    )*};
}

forward_scoring!(&T, Box<T>, Arc<T>);
