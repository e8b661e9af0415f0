//! The maximisation step, and its smoothing.
//!
//! A fixed discount is taken off the count of every emission and given to the base distribution,
//! which is itself fitted to what was taken, as in Kneser and Ney's language models. An emission
//! seen once is thereby not listed at all. That keeps long states from memorising single pairs, and
//! the tables sparse.

use edit_core::Text;
use foldhash::HashMap;
use ndarray::{Array2, Axis};
use transducer_em::engine::check_amount;

use super::counts::{StateTally, Tally};
use crate::emissions::{Emissions, Listed, RANDOM, Row};
use crate::gram::{self, Gram};
use crate::machine::NEGLIGIBLE;
use crate::{Counts, Dvhmm, Error, MAX_LENGTH, Objective, Topology};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

/// What smoothing of a given strength comes to.
#[derive(Clone, Copy)]
struct Priors {
    /// Taken off each emission's count.
    discount: f64,
    /// Imaginary emissions of each truth side, at the state's mean rate.
    side: f64,
    /// Imaginary departures from each state, as all states depart on average.
    departures: f64,
    /// Imaginary draws of random symbols, and of each source.
    draws: f64,
}

impl Priors {
    fn new(strength: f64) -> Self {
        Self {
            discount: knob("D", 0.8) * strength,
            side: knob("K", 1.0) * strength,
            departures: knob("T", 5.0) * strength,
            draws: knob("U", 1.0) * strength,
        }
    }
}

fn flushed(weight: f64) -> f64 {
    if weight < NEGLIGIBLE { 0.0 } else { weight }
}

/// Divides by the sum, unless that is 0.
fn normalize(weights: &mut [f64]) -> bool {
    let sum: f64 = weights.iter().sum();
    weights.iter_mut().filter(|_| sum > 0.0).for_each(|weight| *weight = flushed(*weight / sum));
    sum > 0.0
}

fn transitions(
    old: &Array2<f64>,
    topology: &Topology,
    joint: bool,
    tally: &Tally,
    priors: Priors,
) -> Array2<f64> {
    let departures = tally.taken.sum_axis(Axis(1));
    let exposed = Array2::from_shape_fn(old.dim(), |(from, to)| {
        f64::from(topology.allows(from, to))
            * if joint { departures[from] } else { tally.exposed[[from, to]] }
    });
    let (all_taken, all_exposed) =
        (tally.taken.sum_axis(Axis(0)) + 0.1 * priors.draws, exposed.sum_axis(Axis(0)));
    let pooled = priors.departures / departures.sum();
    let mut new = old.clone();
    for (from, mut row) in new.rows_mut().into_iter().enumerate() {
        let weight = |to: usize| {
            let (own, pooled) = if topology.tied { (0.0, 1.0) } else { (1.0, pooled) };
            match own * exposed[[from, to]] + pooled * all_exposed[to] {
                _ if !topology.allows(from, to) => 0.0,
                // There was no chance to take it, so nothing is learned.
                0.0 => row[to],
                exposed => (own * tally.taken[[from, to]] + pooled * all_taken[to]) / exposed,
            }
        };
        let mut weights: Vec<f64> = (0..row.len()).map(weight).collect();
        if normalize(&mut weights) {
            row.iter_mut().zip(weights).for_each(|(cell, weight)| *cell = weight);
        }
    }
    // A state that was all but never used can lose its way out to rounding.
    while let Some(stuck) =
        crate::topology::dead_end(topology.states.len(), |from, to| new[[from, to]] > 0.0)
    {
        if new.row(stuck) == old.row(stuck) {
            return old.clone();
        }
        new.row_mut(stuck).assign(&old.row(stuck));
    }
    new
}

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

fn emissions(
    old: &[Emissions],
    symbols: usize,
    joint: bool,
    tally: &Tally,
    priors: Priors,
) -> Vec<Emissions> {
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
        blended(&sums, knob("E", 0.2) * priors.draws * classes, &even)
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
            false => conditional_rows(&mut new, &emitted[number], &tally.states[number], priors),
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
        let states =
            emissions(&machine.states, counts.alphabet.len(), joint, &counts.tally, priors);
        Self::new(
            counts.alphabet.clone(),
            self.topology.clone(),
            self.objective,
            states,
            transitions,
        )
    }
}
