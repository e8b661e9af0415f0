//! The result: groups of sentences, which hold groups of tokens, which hold edits.

use std::ops::Range;

use edit_core::{Edit, Unit};

use super::{Problem, Step};

/// What became of the units of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Shape {
    /// One became one, with or without errors.
    OneToOne,
    /// One was lost.
    Deleted,
    /// One came from nothing.
    Inserted,
    /// One became several.
    Split,
    /// Several became one.
    Merged,
    /// Several became several, with other boundaries.
    Regrouped,
}

impl Shape {
    fn of(truth: usize, observed: usize) -> Self {
        match (truth, observed) {
            (1, 1) => Self::OneToOne,
            (_, 0) => Self::Deleted,
            (0, _) => Self::Inserted,
            (1, _) => Self::Split,
            (_, 1) => Self::Merged,
            _ => Self::Regrouped,
        }
    }
}

/// Tokens that belong together.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TokenGroup {
    /// Places in the truth's [`tokens`](crate::Document::tokens).
    pub truth: Range<usize>,
    /// Places in the observed document's.
    pub observed: Range<usize>,
    /// How many became how many.
    pub shape: Shape,
    /// The distance between the two sides, each joined with nothing between its tokens.
    pub cost: f64,
    /// The edits that are not matches. Their ranges are bytes of those joined texts.
    pub errors: Vec<Edit>,
}

/// Sentences that belong together.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SentenceGroup {
    /// Places in the truth's [`sentences`](crate::Document::sentences).
    pub truth: Range<usize>,
    /// Places in the observed document's.
    pub observed: Range<usize>,
    /// How many became how many.
    pub shape: Shape,
    /// The cost of its tokens.
    pub cost: f64,
    /// All the tokens of those sentences, in order.
    pub tokens: Vec<TokenGroup>,
}

/// Two documents, aligned at three levels. Each sentence and token is in it once, in order.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Alignment {
    /// The groups of sentences.
    pub sentences: Vec<SentenceGroup>,
    /// Their cost.
    pub cost: f64,
    /// Whether it is proven that no alignment costs less.
    pub exact: bool,
}

impl Alignment {
    /// The token groups of all the sentences.
    pub fn tokens(&self) -> impl Iterator<Item = &TokenGroup> {
        self.sentences.iter().flat_map(|group| &group.tokens)
    }
}

impl Problem<'_> {
    fn errors(&self, truth: &Range<usize>, observed: &Range<usize>, unit: Unit) -> Vec<Edit> {
        let (x, y) = (self.truth.letters(truth.clone()), self.observed.letters(observed.clone()));
        let Some(script) = (x != y).then(|| self.prices.kernel().align(x, y)).flatten() else {
            return Vec::new();
        };
        let [x, y] = [(&self.truth, truth), (&self.observed, observed)].map(|(side, tokens)| {
            let spans = side.document.tokens()[tokens.clone()]
                .iter()
                .flat_map(|token| edit_core::Text::spans(&token.text[..], unit));
            spans.fold(vec![0], |mut places, span| {
                places.push(places[places.len() - 1] + span.len());
                places
            })
        });
        let located = script.errors().cloned().map(|mut edit| {
            edit.cost = self.prices.shown(edit.cost as i64, edit.truth.len() + edit.observed.len());
            (edit.truth, edit.observed) = (
                x[edit.truth.start]..x[edit.truth.end],
                y[edit.observed.start]..y[edit.observed.end],
            );
            edit
        });
        located.collect()
    }

    pub(super) fn tree(&self, steps: &[Step], mut exact: bool, unit: Unit) -> Alignment {
        let (x, y) = (&self.truth, &self.observed);
        let shown = |cost, from: [usize; 2], to: [usize; 2]| {
            self.prices
                .shown(cost, x.letters(from[0]..to[0]).len() + y.letters(from[1]..to[1]).len())
        };
        let (mut sentences, mut tokens) = (Vec::new(), Vec::new());
        let (mut opened, mut at, mut open_cost) = ([0; 2], [0; 2], 0);
        for step in steps {
            let to = [at[0] + step.truth, at[1] + step.observed];
            let (truth, observed) = (at[0]..to[0], at[1]..to[1]);
            let (shape, errors) =
                (Shape::of(step.truth, step.observed), self.errors(&truth, &observed, unit));
            tokens.push(TokenGroup {
                truth,
                observed,
                shape,
                cost: shown(step.cost, at, to),
                errors,
            });
            (at, open_cost) = (to, open_cost + step.cost);
            if x.is_boundary(at[0]) && y.is_boundary(at[1]) {
                let truth = x.sentence_of[opened[0]]..x.sentence_of[at[0]];
                let observed = y.sentence_of[opened[1]]..y.sentence_of[at[1]];
                exact &= truth.len() <= self.sentences.0 && observed.len() <= self.sentences.1;
                let (shape, cost) =
                    (Shape::of(truth.len(), observed.len()), shown(open_cost, opened, at));
                sentences.push(SentenceGroup {
                    truth,
                    observed,
                    shape,
                    cost,
                    tokens: std::mem::take(&mut tokens),
                });
                (opened, open_cost) = (at, 0);
            }
        }
        Alignment {
            sentences,
            cost: shown(steps.iter().map(|step| step.cost).sum(), [0; 2], at),
            exact,
        }
    }
}
