//! The maximisation step, and its smoothing.
//!
//! A fixed discount is taken off the count of every emission and given to the base distribution,
//! which is itself fitted to what was taken, as in Kneser and Ney's language models. An emission
//! seen once is thereby not listed at all. That keeps long states from memorising single pairs, and
//! the tables sparse.

use edit_core::Text;
use foldhash::HashMap;
use transducer_em::engine::check_amount;

use super::counts::{StateTally, Tally};
use super::priors::{Priors, flushed, normalize};
use super::transitions::transitions;
use crate::emissions::{Emissions, Listed, RANDOM, Row};
use crate::gram::{self, Gram};
use crate::machine::{Machine, NEGLIGIBLE};
use crate::{Counts, Dvhmm, Error, MAX_LENGTH, Objective};

/// The least part of a step that a truth side's proneness takes.
const LEAST_STEP: f64 = 0.1;

/// One state's counts, in order.
type Emitted = Vec<((Gram, Gram), f64)>;

/// The base distribution's counts.
struct Base {
    sources: [[f64; MAX_LENGTH + 1]; MAX_LENGTH],
    random: Vec<f64>,
    truth: Vec<f64>,
}

impl Base {
    /// Gives each observed symbol of what was discounted to its sources, as `old` would.
    fn count(old: &Emissions, emitted: &Emitted, symbols: usize, discount: f64) -> Self {
        let zeros = vec![0.0; symbols + 1];
        let mut base = Self { sources: Default::default(), random: zeros.clone(), truth: zeros };
        let ((i, j), mut from) = (old.state.lengths(), [0; MAX_LENGTH]);
        for &((truth, to), count) in emitted.iter().filter(|_| discount > 0.0) {
            let count = count.min(discount);
            for (place, symbol) in from.iter_mut().zip(gram::unpack(truth, i)) {
                *place = symbol;
                base.truth[symbol as usize] += count;
            }
            for (place, symbol) in gram::unpack(to, j).enumerate() {
                let chances = old.by_source(&from[..i], place, symbol);
                let share = count / chances.iter().sum::<f64>().max(f64::MIN_POSITIVE);
                base.sources[place]
                    .iter_mut()
                    .zip(chances)
                    .for_each(|(sum, chance)| *sum += share * chance);
                base.random[symbol as usize] += share * chances[RANDOM];
            }
        }
        base
    }
}

/// `counts` as a distribution, with `strength` imaginary draws from `prior`.
fn blended(counts: &[f64], strength: f64, prior: &[f64]) -> Vec<f64> {
    let mut blend: Vec<f64> =
        counts.iter().zip(prior).map(|(count, prior)| count + strength * prior).collect();
    if normalize(&mut blend) { blend } else { prior.to_vec() }
}

/// Rows for the truth sides in `emitted`, each divided by its `divisor`, with `extra` for its backoff.
fn rows(
    emitted: &Emitted,
    discount: f64,
    divisor: impl Fn(Gram) -> f64,
    extra: impl Fn(Gram) -> f64,
) -> HashMap<Gram, Row> {
    let row = |emitted: &[((Gram, Gram), f64)]| {
        let from = emitted[0].0.0;
        let (taken, divisor) =
            (emitted.iter().map(|e| e.1.min(discount)).sum::<f64>(), divisor(from));
        let weight = |count: f64| flushed((count / divisor).min(NEGLIGIBLE.recip()));
        let listed = emitted.iter().map(|&((_, to), count)| Listed {
            to,
            weight: weight(count - discount),
            count,
        });
        (
            from,
            Row::new(
                weight(taken + extra(from)),
                listed.filter(|listed| listed.weight > 0.0).collect(),
            ),
        )
    };
    emitted.chunk_by(|a, b| a.0.0 == b.0.0).map(row).collect()
}

/// A probability for each emission.
fn joint_rows(state: &mut Emissions, emitted: &Emitted, priors: Priors) {
    let total = (emitted.iter().map(|e| e.1).sum::<f64>() + priors.side).max(f64::MIN_POSITIVE);
    state.backoff = flushed(priors.side / total);
    let unlisted = |from| total * state.default_backoff(gram::unpack(from, state.state.truth));
    state.rows = rows(emitted, priors.discount, |_| total, unlisted);
}

/// A rate for each emission, with the mean over truth sides at 1.
fn conditional_rows(state: &mut Emissions, emitted: &Emitted, tally: &StateTally, priors: Priors) {
    let mut exposed: Vec<(Gram, f64)> =
        tally.exposed.iter().map(|(&from, &sum)| (from, sum)).collect();
    exposed.sort_unstable_by_key(|side| side.0);
    let (count, exposure) =
        (emitted.iter().map(|e| e.1).sum::<f64>(), exposed.iter().map(|e| e.1).sum::<f64>());
    let per_exposure = count / exposure.max(f64::MIN_POSITIVE);
    let expected = |from| per_exposure * tally.exposed.get(&from).unwrap_or(&0.0) + priors.side;
    state.backoff = f64::from(priors.side > 0.0);
    state.rows = rows(emitted, priors.discount, expected, |_| priors.side);
    for &(from, _) in exposed.iter().filter(|_| priors.side > 0.0) {
        state
            .rows
            .entry(from)
            .or_insert_with(|| Row::new(flushed(priors.side / expected(from)), Vec::new()));
    }
}

/// Takes each truth side only a part of the way from its `old` proneness to its new one.
///
/// A state that follows itself applies its weights once for each symbol of a run, so a whole step
/// would overshoot by the length of a run, and could make the state take over every text.
fn damp(state: &mut Emissions, old: &Emissions, repeats: f64) {
    let step = (1.0 - repeats).max(LEAST_STEP);
    for (&from, row) in &mut state.rows {
        let before = old.rows.get(&from).map_or(old.backoff, |row| row.mass);
        if before > 0.0 && row.mass > 0.0 {
            let factor = (before / row.mass).powf(1.0 - step);
            let listed =
                row.listed.iter().map(|&l| Listed { weight: flushed(l.weight * factor), ..l });
            *row = Row::new(flushed(row.backoff * factor), listed.collect());
        }
    }
}

fn emissions(
    machine: &Machine,
    symbols: usize,
    joint: bool,
    tally: &Tally,
    priors: Priors,
) -> Vec<Emissions> {
    let old = &machine.states;
    let sorted = |tally: &StateTally| {
        let mut emitted: Emitted =
            tally.emitted.iter().map(|(&sides, &count)| (sides, count)).collect();
        emitted.retain(|&(_, count)| count > 0.0);
        emitted.sort_unstable_by_key(|emission| emission.0);
        emitted
    };
    let emitted: Vec<Emitted> = tally.states.iter().map(sorted).collect();
    let bases = old
        .iter()
        .zip(&emitted)
        .map(|(old, emitted)| Base::count(old, emitted, symbols, priors.discount));
    let bases: Vec<Base> = bases.collect();
    // Each state's symbols lean on those of all states, and those on the even distribution.
    let (classes, even) = (symbols as f64 + 1.0, vec![(symbols as f64 + 1.0).recip(); symbols + 1]);
    let pooled = |of: fn(&Base) -> &[f64]| {
        let sums: Vec<f64> =
            (0..=symbols).map(|s| bases.iter().map(|base| of(base)[s]).sum()).collect();
        blended(&sums, priors.draws * classes, &even)
    };
    let (random, truth) = (pooled(|base| &base.random), pooled(|base| &base.truth));

    let state = |number: usize| {
        let (state, base) = (old[number].state, &bases[number]);
        let mut sources = state.first_sources();
        for (sources, counts) in sources.iter_mut().zip(&base.sources).take(state.observed) {
            let blend = blended(counts, 2.0 * priors.draws, sources);
            sources.copy_from_slice(&blend);
        }
        let commonness =
            if joint { blended(&base.truth, priors.draws * classes, &truth) } else { Vec::new() };
        let random = blended(&base.random, priors.draws * classes, &random);
        let mut new = Emissions {
            state,
            rows: HashMap::default(),
            backoff: 0.0,
            commonness,
            sources,
            random,
        };
        match joint {
            true => joint_rows(&mut new, &emitted[number], priors),
            false => {
                conditional_rows(&mut new, &emitted[number], &tally.states[number], priors);
                let repeats = tally.taken[[number, number]]
                    / tally.taken.row(number).sum().max(f64::MIN_POSITIVE);
                damp(&mut new, &old[number], repeats.max(machine.transitions[[number, number]]));
            }
        }
        new
    };
    (0..old.len()).map(state).collect()
}

impl<S: Text + ?Sized> Dvhmm<S> {
    /// The maximisation step: the next model, from `counts` that this one has made, with this
    /// [`Trainer::smoothing`](crate::Trainer::smoothing).
    pub fn reestimated(&self, counts: &Counts<S>, smoothing: f64) -> Result<Self, Error> {
        check_amount("smoothing", smoothing)?;
        if counts.weight() == 0.0 {
            return Err(Error::EmptyCorpus);
        }
        let alike = counts.alphabet.iter().take(self.alphabet().len()).eq(self.alphabet().iter());
        if !alike || (&counts.states, counts.objective) != (&self.topology.states, self.objective) {
            let mut own =
                Counts::new(self.alphabet().clone(), &self.topology.states, self.objective);
            own.add(counts)?;
            return self.reestimated(&own, smoothing);
        }
        let (machine, priors, joint) =
            (self.machine(), Priors::new(smoothing), self.objective == Objective::Joint);
        let transitions =
            transitions(&machine.transitions, &self.topology, joint, &counts.tally, priors);
        let states = emissions(machine, counts.alphabet.len(), joint, &counts.tally, priors);
        Self::new(
            counts.alphabet.clone(),
            self.topology.clone(),
            self.objective,
            states,
            transitions,
        )
    }
}
