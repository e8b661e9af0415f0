//! The search space of the decoder.
//!
//! A path reads the observed symbols from left to right in [steps](Step). At each position it may first
//! undo one deletion, which adds truth symbols and reads none, and must then read at least one symbol.

use std::ops::Range;

use edit_core::engine::hyphenation::is_hyphen;

use super::shortlist::Shortlists;
use crate::channel::{EditId, EditTable, Side};
use crate::language::{Context, Mixture};
use crate::settings::DecoderSettings;
use crate::text::{Role, Symbols, is_hyphenation};

/// One way to continue a path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The error that the step undoes, if any.
    pub edit: Option<EditId>,
    /// The number of observed symbols that it reads.
    pub len: usize,
    /// Its cost, apart from that of the language model.
    pub cost: f32,
    /// The part of `cost` that is due to its edit.
    pub edit_cost: f32,
    /// The [estimate](super::shortlist) of its edit, or minus infinity if it has none.
    pub estimate: f32,
    /// The truth symbols that the language model sees. They exclude layout.
    pub emitted: Side,
}

/// One segment to decode, with the models to do so.
#[derive(Clone)]
pub(crate) struct SearchSpace<'a> {
    pub symbols: &'a Symbols,
    /// The symbols to decode. The last of them stays unchanged.
    pub segment: Range<usize>,
    pub language: Mixture<'a>,
    pub edits: &'a EditTable,
    pub settings: &'a DecoderSettings,
    pub shortlists: &'a Shortlists,
    /// The cost of a hyphen and a space inside a word, within a line.
    pub hyphenation_cost: f32,
}

impl SearchSpace<'_> {
    /// Returns the state of the language model at the start of the segment.
    pub fn initial_context(&self) -> Context {
        let mut context = Context::default();
        let start = self.segment.start;
        for symbol in
            self.symbols.without_layout(start.saturating_sub(self.settings.context_len)..start)
        {
            self.language.predict(&mut context, symbol);
        }
        context
    }

    /// Returns the observed symbols that follow the segment.
    pub fn right_context(&self) -> impl Iterator<Item = char> {
        let end = self.segment.end;
        self.symbols.without_layout(end..self.symbols.len().min(end + self.settings.context_len))
    }

    /// Returns the cost of the symbols that follow the segment.
    pub(super) fn final_cost(&self, mut context: Context) -> f32 {
        self.right_context().map(|symbol| self.language.advance(&mut context, symbol)).sum()
    }

    /// Returns the cost of a hyphenation whose space is the symbol at `space`.
    pub fn hyphenation_cost_at(&self, space: usize) -> f32 {
        match self.symbols.roles[space] {
            Role::LineBreak => self.settings.line_end_hyphenation_cost,
            _ => self.hyphenation_cost,
        }
    }

    /// Appends the steps at `at` that read the observed text as it is.
    pub(super) fn push_unchanged_steps(&self, at: usize, steps: &mut Vec<Step>) {
        let symbol = Side::from_iter([self.symbols.chars[at]]);
        let is_seen = !self.symbols.is_unspaced_line_break(at);
        let emitted = if is_seen { symbol } else { Side::default() };
        let step = Step {
            edit: None,
            len: 1,
            cost: 0.0,
            edit_cost: 0.0,
            estimate: f32::NEG_INFINITY,
            emitted,
        };
        steps.push(step);
        if let Some(joined) = self.as_hyphenation(at, step) {
            steps.push(joined);
            // At the end of a line, the hyphen may also be that of a compound.
            if self.symbols.ends_line(at + 1) {
                steps.push(Step { emitted, ..joined });
            }
        }
    }

    /// Appends the steps at `at` that undo an error whose estimate is at most `max_estimate`, in the order
    /// of their estimates. Those that read no symbol go to `deletions`.
    pub(super) fn push_edit_steps(
        &self,
        at: usize,
        max_estimate: f32,
        deletions: &mut Vec<Step>,
        steps: &mut Vec<Step>,
    ) {
        let Symbols { chars, roles, .. } = self.symbols;
        let follows_final_hyphen = self.symbols.ends_line(at) && is_hyphen(chars[at - 1]);
        let may_add = !roles[at - 1..=at].contains(&Role::Protected) && !follows_final_hyphen;
        for &(estimate, id) in
            self.shortlists.at(at).iter().take_while(|entry| entry.0 <= max_estimate)
        {
            let edit = self.edits.get(id);
            let len = edit.observed.len();
            let applies = (len > 0 || may_add)
                && at + len < self.segment.end
                && (0..len)
                    .all(|k| chars[at + k] == edit.observed[k] && roles[at + k] == Role::Editable);
            if applies {
                let step = Step {
                    edit: Some(id),
                    len,
                    cost: edit.cost,
                    edit_cost: edit.cost,
                    estimate,
                    emitted: edit.truth,
                };
                if len == 0 { &mut *deletions } else { &mut *steps }.push(step);
                steps.extend(self.as_hyphenation(at, step));
            }
        }
    }

    /// If `step` writes a hyphen that divides a word, returns the step that also reads the space after
    /// it, and shows neither to the language model.
    fn as_hyphenation(&self, at: usize, step: Step) -> Option<Step> {
        let [hyphen] = step.emitted[..] else { return None };
        let space = at + step.len;
        let chars = &self.symbols.chars;
        let divides_word = is_hyphen(hyphen)
            && space + 1 < self.segment.end
            && self.symbols.roles[space] != Role::TextBoundary
            && is_hyphenation(&[chars[at - 1], hyphen, chars[space], chars[space + 1]], 1);
        divides_word.then(|| Step {
            len: step.len + 1,
            cost: step.cost + self.hyphenation_cost_at(space),
            emitted: Side::default(),
            ..step
        })
    }
}
