//! Times all the implementations of a workload in turns, so that a busy machine slows them alike.

use std::time::Duration;

use anyhow::{Context, Result};
use noisy_benches::Case;
use serde::{Deserialize, Serialize};

use crate::memory;

// Each implementation runs `MIN_RUNS` times, and then until it has used `TIME_BUDGET` or `MAX_RUNS`.
// A rival runs only once if that takes at least `LONG_RUN` and `DECISIVE_RATIO` times our time.
const MIN_RUNS: usize = 3;
const MAX_RUNS: usize = 25;
const LONG_RUN: Duration = Duration::from_secs(30);
const DECISIVE_RATIO: f64 = 10.0;
const TIME_BUDGET: Duration = Duration::from_secs(3);

/// The best time of each runner in one workload.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub size: u64,
    pub unit: String,
    pub seconds: f64,
    pub rivals: Vec<RivalTime>,
    pub memory: Option<Memory>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Memory {
    pub megabytes: f64,
    /// The megabytes that the run adds to its inputs.
    pub working: f64,
    pub target: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RivalTime {
    pub name: String,
    pub seconds: f64,
    pub target: Option<f64>,
}

fn wants_more(times: &[Duration], ours: &[Duration]) -> bool {
    let decisive =
        |time: &Duration| *time >= LONG_RUN && time.as_secs_f64() > DECISIVE_RATIO * best(ours);
    (times.len() < MIN_RUNS && !times.iter().any(decisive))
        || (times.len() < MAX_RUNS && times.iter().sum::<Duration>() < TIME_BUDGET)
}

fn best(times: &[Duration]) -> f64 {
    times.iter().map(Duration::as_secs_f64).fold(f64::INFINITY, f64::min)
}

pub fn measure(case: &Case, with_rivals: bool) -> Result<Row> {
    let mut workload = (case.prepare)()?;
    let mut rivals = std::mem::take(&mut workload.rivals);
    rivals.retain(|_| with_rivals);
    let (mut ours, mut theirs) = (Vec::new(), vec![Vec::new(); rivals.len()]);
    while wants_more(&ours, &ours) || theirs.iter().any(|times| wants_more(times, &ours)) {
        let run = workload.run().context("our answer is not the oracle's")?;
        ours.push(run.time);
        for (rival, times) in
            rivals.iter_mut().zip(&mut theirs).filter(|(_, t)| wants_more(t, &ours))
        {
            times.push(rival.run(&run).context(rival.name)?.time);
        }
    }
    let rivals = rivals.iter().zip(&theirs).map(|(rival, times)| RivalTime {
        name: rival.name.into(),
        seconds: best(times),
        target: rival.target,
    });
    Ok(Row {
        name: case.name.into(),
        size: workload.size,
        unit: workload.unit.into(),
        seconds: best(&ours),
        rivals: rivals.collect(),
        memory: match workload.megabytes {
            Some(target) => memory::peak(case)?.map(|[megabytes, working]| Memory {
                megabytes,
                working,
                target,
            }),
            None => None,
        },
    })
}
