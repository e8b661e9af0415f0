//! What is timed, and how its answer is checked.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// A workload by name, not yet prepared.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// `suite/name`.
    pub name: &'static str,
    /// Makes the inputs. It is not timed.
    pub prepare: fn() -> Result<Workload>,
}

/// One timed run.
#[derive(Debug)]
pub struct Run {
    /// How long the work took.
    pub time: Duration,
    /// Its result, as numbers.
    pub answer: Vec<f64>,
}

/// Something that does a workload.
pub struct Contender(Box<dyn FnMut() -> Result<Run>>);

impl Contender {
    /// Times `work` on one thread. Turning its result into an `answer` is not timed.
    pub fn new<T: Send>(
        work: impl Fn() -> T + Sync + 'static,
        answer: impl Fn(T) -> Vec<f64> + 'static,
    ) -> Self {
        Self::on_threads(1, work, answer)
    }

    /// As [`new`](Self::new), in a pool of so many threads.
    pub fn on_threads<T: Send>(
        threads: usize,
        work: impl Fn() -> T + Sync + 'static,
        answer: impl Fn(T) -> Vec<f64> + 'static,
    ) -> Self {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.expect("the system can start a thread");
        Self::timing_itself(move || {
            let (result, time) = pool.install(|| {
                let start = Instant::now();
                (std::hint::black_box(work()), start.elapsed())
            });
            Ok(Run { time, answer: answer(result) })
        })
    }

    /// For work that is done in another process.
    pub fn timing_itself(run: impl FnMut() -> Result<Run> + 'static) -> Self {
        Self(Box::new(run))
    }

    /// Does the work once.
    pub fn run(&mut self) -> Result<Run> {
        (self.0)()
    }
}

/// How close two answers must be.
#[derive(Clone, Copy, Debug)]
pub enum Agreement {
    /// Equal.
    Exact,
    /// Equal but for rounding: to within this share of the larger number, or of 1.
    Within(f64),
}

impl Agreement {
    fn check(self, place: usize, found: f64, expected: f64) -> Result<()> {
        let share = if let Self::Within(share) = self { share } else { 0.0 };
        let slack = share * found.abs().max(expected.abs()).clamp(1.0, f64::MAX);
        let agree = found == expected || (found - expected).abs() <= slack;
        ensure!(agree, "number {place} of the answer is {found}, not {expected}");
        Ok(())
    }

    fn check_places(self, found: &[f64], expected: &[(usize, f64)]) -> Result<()> {
        let found = |place: usize| found.get(place).copied().unwrap_or(f64::NAN);
        expected.iter().try_for_each(|&(place, value)| self.check(place, found(place), value))
    }

    fn check_all(self, found: &[f64], expected: &[f64]) -> Result<()> {
        let (len, expected_len) = (found.len(), expected.len());
        ensure!(len == expected_len, "the answer has {len} numbers, not {expected_len}");
        (0..len).try_for_each(|place| self.check(place, found[place], expected[place]))
    }
}

/// Another way to do a workload.
pub struct Rival {
    /// What it is.
    pub name: &'static str,
    /// How many times as fast we mean to be.
    pub target: Option<f64>,
    agreement: Agreement,
    /// Some places of its answer, if that cannot be the same as ours.
    expected: Option<Vec<(usize, f64)>>,
    contender: Contender,
}

impl Rival {
    /// Does the work once, and checks the answer beside `ours`.
    pub fn run(&mut self, ours: &Run) -> Result<Run> {
        let run = self.contender.run()?;
        match &self.expected {
            Some(expected) => self.agreement.check_places(&run.answer, expected)?,
            None => self
                .agreement
                .check_all(&run.answer, &ours.answer)
                .context("it disagrees with us")?,
        }
        Ok(run)
    }
}

/// Inputs, our way through them, and the rivals'.
pub struct Workload {
    /// How much work one run is, in `unit`s.
    pub size: u64,
    /// "cells", "pairs" or the like.
    pub unit: &'static str,
    /// The rivals.
    pub rivals: Vec<Rival>,
    /// The peak memory that we mean to stay under, if memory is measured.
    pub megabytes: Option<u32>,
    ours: Contender,
    /// Some places of the answer, and what the plain version has there.
    expected: Vec<(usize, f64)>,
    agreement: Agreement,
}

impl Workload {
    /// A workload whose answer must agree with the `expected` `(place, value)`s of an oracle.
    pub fn new(
        (size, unit): (u64, &'static str),
        ours: Contender,
        agreement: Agreement,
        expected: impl IntoIterator<Item = (usize, f64)>,
    ) -> Self {
        let expected: Vec<_> = expected.into_iter().collect();
        assert!(!expected.is_empty(), "a workload needs a checked answer");
        Self { size, unit, rivals: Vec::new(), megabytes: None, ours, expected, agreement }
    }

    /// Adds a rival, whose answer must agree with ours as closely as the oracle's.
    #[must_use]
    pub fn against(
        mut self,
        name: &'static str,
        target: Option<f64>,
        contender: Contender,
    ) -> Self {
        self.rivals.push(Rival {
            name,
            target,
            agreement: self.agreement,
            expected: None,
            contender,
        });
        self
    }

    /// Adds a rival with a model of its own, whose answer must have the `expected` `(place, value)`s.
    #[must_use]
    pub fn against_unlike(
        mut self,
        name: &'static str,
        target: Option<f64>,
        contender: Contender,
        (agreement, expected): (Agreement, Vec<(usize, f64)>),
    ) -> Self {
        self.rivals.push(Rival { name, target, agreement, expected: Some(expected), contender });
        self
    }

    /// Measures peak memory too, against this target.
    #[must_use]
    pub fn within_megabytes(self, megabytes: u32) -> Self {
        Self { megabytes: Some(megabytes), ..self }
    }

    /// Runs our side once, and checks its answer against the oracle.
    pub fn run(&mut self) -> Result<Run> {
        let run = self.ours.run()?;
        self.agreement.check_places(&run.answer, &self.expected)?;
        Ok(run)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_or_short_answer_is_refused() {
        let run = |expected| {
            let ours = Contender::new(|| vec![1.0, 2.0], |answer| answer);
            Workload::new((1, "pairs"), ours, Agreement::Within(1e-6), [expected]).run()
        };
        assert!(run((1, 2.000_000_1)).is_ok());
        for wrong in [(1, 2.001), (2, 2.0), (1, f64::INFINITY)] {
            assert!(run(wrong).is_err(), "{wrong:?}");
        }
        assert!(Agreement::Exact.check_all(&[1.0], &[1.0, 2.0]).is_err());
    }
}
