//! Times one workload in two builds, which take turns.

use std::process::Command;
use std::thread;

use anyhow::{Context, Result};
use serde::Serialize;

use super::build::Build;
use super::instructions;
use super::process::{Job, Process};
use super::ratios::Ratios;
use super::selection::has_instruction_count;

// In a round, each side runs at least `MIN_RUNS` times, and until the two have used `ROUND_SECONDS`.
const MIN_RUNS: usize = 3;
const ROUND_SECONDS: f64 = 0.8;

/// The median time decides only after this many rounds.
const ROUNDS_FOR_MEDIAN: usize = 15;

/// Arrays of two hold the other commit first, and then this tree.
const SIDES: [&str; 2] = ["in the other commit", "in this tree"];

/// The result for one workload.
#[derive(Serialize)]
pub struct Row {
    pub name: &'static str,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Outcome {
    Compared(Comparison),
    NotCompared { not_compared: &'static str },
}

#[derive(Serialize)]
pub struct Comparison {
    /// The best time of the other commit.
    pub base_seconds: f64,
    /// The best time of this tree.
    pub seconds: f64,
    /// The median over the rounds of this tree's time divided by the other commit's.
    pub ratio: f64,
    pub interval: [f64; 2],
    pub rounds: usize,
    /// The same ratio for instructions. They are counted only if the times do not decide.
    pub instruction_ratio: Option<f64>,
    /// False if the two builds' answers differ, though each passes its own oracle.
    pub same_answer: bool,
    pub regressed: bool,
}

impl Row {
    pub fn comparison(&self) -> Option<&Comparison> {
        if let Outcome::Compared(comparison) = &self.outcome { Some(comparison) } else { None }
    }
}

/// The best time of each side in one pair of processes, and whether their answers were equal.
struct Round {
    seconds: [f64; 2],
    same_answer: bool,
}

/// Runs one round, in which the side `first` begins. Returns the reason if the workload cannot be compared.
fn round(builds: &[Build; 2], job: Job, first: usize) -> Result<Result<Round, &'static str>> {
    // Both are started before either is waited for, so that they prepare side by side.
    let start = |build: &Build| Process::start(Command::new(build.runner()), build, job);
    let mut processes = [start(&builds[first])?, start(&builds[1 - first])?];
    processes.rotate_left(first);
    let mut sizes = [None; 2];
    for side in 0..2 {
        sizes[side] = processes[side].wait_until_prepared().context(SIDES[side])?;
    }
    if sizes[0].is_none() {
        return Ok(Err("the other commit lacks it"));
    } else if sizes[0] != sizes[1] {
        return Ok(Err("its size has changed"));
    }
    let mut seconds = [f64::INFINITY; 2];
    let mut answers = [0; 2];
    let (mut runs, mut spent) = (0, 0.0);
    while runs < MIN_RUNS || spent < ROUND_SECONDS {
        // The order alternates, so that a drift of the machine's speed favours neither side.
        for side in [first + runs, first + runs + 1].map(|turn| turn % 2) {
            let (time, answer) = processes[side].run().context(SIDES[side])?;
            seconds[side] = seconds[side].min(time);
            answers[side] = answer;
            spent += time;
        }
        runs += 1;
    }
    Ok(Ok(Round { seconds, same_answer: answers[0] == answers[1] }))
}

fn instruction_ratio(builds: &[Build; 2], job: Job) -> Result<f64> {
    let [base, ours] = thread::scope(|scope| {
        let counting =
            builds.each_ref().map(|build| scope.spawn(move || instructions::count(build, job)));
        counting.map(|thread| thread.join().expect("counting does not panic"))
    });
    Ok(ours.context(SIDES[1])? as f64 / base.context(SIDES[0])? as f64)
}

/// Compares the two builds. This tree has regressed if it takes more than `limit` times as long.
///
/// If the clock is too noisy to tell, instructions are counted instead. Where they cannot be, the median
/// time decides.
pub fn compare(builds: &[Build; 2], job: Job, limit: f64) -> Result<Outcome> {
    let mut ratios = Ratios::default();
    let mut best = [f64::INFINITY; 2];
    let mut same_answer = true;
    let can_count = has_instruction_count(job.name) && instructions::is_available();
    let by_clock = loop {
        let round = match round(builds, job, ratios.rounds() % 2)? {
            Ok(round) => round,
            Err(not_compared) => return Ok(Outcome::NotCompared { not_compared }),
        };
        ratios.push(round.seconds[1] / round.seconds[0]);
        best = [0, 1].map(|side| best[side].min(round.seconds[side]));
        same_answer &= round.same_answer;
        let verdict = ratios.exceeds(limit);
        let is_too_noisy =
            ratios.is_too_noisy(limit) && (can_count || ratios.rounds() >= ROUNDS_FOR_MEDIAN);
        if verdict.is_some() || is_too_noisy {
            break verdict;
        }
    };
    let mut by_instructions = None;
    if by_clock.is_none() && can_count {
        eprintln!("  the clock is noisy: counting instructions");
        by_instructions = Some(instruction_ratio(builds, job)?);
    } else if by_clock.is_none() && has_instruction_count(job.name) {
        eprintln!("  the clock is noisy: with Valgrind installed, instructions would be counted");
    }
    Ok(Outcome::Compared(Comparison {
        base_seconds: best[0],
        seconds: best[1],
        ratio: ratios.median(),
        interval: ratios.interval(),
        rounds: ratios.rounds(),
        instruction_ratio: by_instructions,
        same_answer,
        regressed: by_clock.unwrap_or(by_instructions.unwrap_or(ratios.median()) > limit),
    }))
}
