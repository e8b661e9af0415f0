//! A workload: the code that is timed, its rivals, and the checks of their answers.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// A named workload whose inputs have not been generated yet.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// `suite/name`.
    pub name: &'static str,
    /// Generates the inputs. This is not timed.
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

/// One implementation of a workload, ours or a rival's, which can be run repeatedly.
pub struct Runner(Box<dyn FnMut() -> Result<Run>>);

impl Runner {
    /// Times `work` on one thread. `answer` converts its result to numbers, and is not timed.
    pub fn new<T: Send>(
        work: impl Fn() -> T + Sync + 'static,
        answer: impl Fn(T) -> Vec<f64> + 'static,
    ) -> Self {
        Self::on_threads(1, work, answer)
    }

    /// Like [`new`](Self::new), but runs `work` in a pool of `threads` threads.
    ///
    /// # Panics
    ///
    /// If the system cannot start the threads.
    pub fn on_threads<T: Send>(
        threads: usize,
        work: impl Fn() -> T + Sync + 'static,
        answer: impl Fn(T) -> Vec<f64> + 'static,
    ) -> Self {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.expect("the system can start a thread");
        Self::self_timed(move || {
            let (result, time) = pool.install(|| {
                let start = Instant::now();
                (std::hint::black_box(work()), start.elapsed())
            });
            Ok(Run { time, answer: answer(result) })
        })
    }

    /// Wraps a function that measures its own time, such as one that calls another process.
    pub fn self_timed(run: impl FnMut() -> Result<Run> + 'static) -> Self {
        Self(Box::new(run))
    }

    /// Runs the workload once.
    ///
    /// # Errors
    ///
    /// If a self-timed function fails, for example because its process cannot be started.
    pub fn run(&mut self) -> Result<Run> {
        (self.0)()
    }
}

/// How close two answers must be.
#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    /// They must be equal.
    Exact,
    /// They may differ by this fraction of the larger magnitude, or of 1 if both are smaller than 1.
    Relative(f64),
}

impl Tolerance {
    fn check(self, index: usize, found: f64, expected: f64) -> Result<()> {
        let relative = if let Self::Relative(fraction) = self { fraction } else { 0.0 };
        let slack = relative * found.abs().max(expected.abs()).clamp(1.0, f64::MAX);
        let agree = found == expected || (found - expected).abs() <= slack;
        ensure!(agree, "number {index} of the answer is {found}, not {expected}");
        Ok(())
    }

    fn check_indices(self, found: &[f64], expected: &[(usize, f64)]) -> Result<()> {
        let found = |index: usize| found.get(index).copied().unwrap_or(f64::NAN);
        expected.iter().try_for_each(|&(index, value)| self.check(index, found(index), value))
    }

    fn check_all(self, found: &[f64], expected: &[f64]) -> Result<()> {
        let len = found.len();
        let expected_len = expected.len();
        ensure!(len == expected_len, "the answer has {len} numbers, not {expected_len}");
        (0..len).try_for_each(|index| self.check(index, found[index], expected[index]))
    }
}

/// An implementation that ours is compared with: a peer, a plain version, or a smaller input.
pub struct Rival {
    /// Its name in the table of results.
    pub name: &'static str,
    /// The least ratio of its time to ours that we aim for.
    pub target: Option<f64>,
    tolerance: Tolerance,
    /// `(index, value)` pairs that its answer must have. If there are none, it must agree with ours.
    expected: Option<Vec<(usize, f64)>>,
    runner: Runner,
}

impl Rival {
    /// Runs the rival once, and checks its answer against `ours` or against its own oracle.
    ///
    /// # Errors
    ///
    /// If the rival fails, or its answer is wrong.
    pub fn run(&mut self, ours: &Run) -> Result<Run> {
        let run = self.runner.run()?;
        match &self.expected {
            Some(expected) => self.tolerance.check_indices(&run.answer, expected)?,
            None => self
                .tolerance
                .check_all(&run.answer, &ours.answer)
                .context("it disagrees with us")?,
        }
        Ok(run)
    }
}

/// Prepared inputs, with our implementation and its rivals.
pub struct Workload {
    /// How much work one run is, in `unit`s.
    pub size: u64,
    /// "cells", "pairs" or the like.
    pub unit: &'static str,
    /// The implementations that ours is compared with.
    pub rivals: Vec<Rival>,
    /// The target for peak memory. Memory is measured only if there is one.
    pub megabytes: Option<u32>,
    ours: Runner,
    /// `(index, value)` pairs of the oracle's answer.
    expected: Vec<(usize, f64)>,
    tolerance: Tolerance,
}

impl Workload {
    /// A workload whose answer must agree with the `expected` `(index, value)` pairs of an oracle.
    ///
    /// # Panics
    ///
    /// If `expected` is empty.
    pub fn new(
        (size, unit): (u64, &'static str),
        ours: Runner,
        tolerance: Tolerance,
        expected: impl IntoIterator<Item = (usize, f64)>,
    ) -> Self {
        let expected: Vec<_> = expected.into_iter().collect();
        assert!(!expected.is_empty(), "a workload needs a checked answer");
        Self { size, unit, rivals: Vec::new(), megabytes: None, ours, expected, tolerance }
    }

    /// Adds a rival, whose answer must agree with ours as closely as the oracle's.
    #[must_use]
    pub fn against(mut self, name: &'static str, target: Option<f64>, runner: Runner) -> Self {
        self.rivals.push(Rival { name, target, tolerance: self.tolerance, expected: None, runner });
        self
    }

    /// Adds a rival that computes something else than we do, such as a different model. Its answer must
    /// have the `expected` `(index, value)` pairs.
    #[must_use]
    pub fn against_with_own_oracle(
        mut self,
        name: &'static str,
        target: Option<f64>,
        runner: Runner,
        (tolerance, expected): (Tolerance, Vec<(usize, f64)>),
    ) -> Self {
        self.rivals.push(Rival { name, target, tolerance, expected: Some(expected), runner });
        self
    }

    /// Measures peak memory too, against this target.
    #[must_use]
    pub fn with_memory_target(self, megabytes: u32) -> Self {
        Self { megabytes: Some(megabytes), ..self }
    }

    /// Runs our implementation once, and checks its answer against the oracle.
    ///
    /// # Errors
    ///
    /// If the run fails, or its answer is wrong.
    pub fn run(&mut self) -> Result<Run> {
        let run = self.ours.run()?;
        self.tolerance.check_indices(&run.answer, &self.expected)?;
        Ok(run)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_or_short_answer_is_refused() {
        let run = |expected| {
            let ours = Runner::new(|| vec![1.0, 2.0], |answer| answer);
            Workload::new((1, "pairs"), ours, Tolerance::Relative(1e-6), [expected]).run()
        };
        assert!(run((1, 2.000_000_1)).is_ok());
        for wrong in [(1, 2.001), (2, 2.0), (1, f64::INFINITY)] {
            assert!(run(wrong).is_err(), "{wrong:?}");
        }
        assert!(Tolerance::Exact.check_all(&[1.0], &[1.0, 2.0]).is_err());
    }
}
