//! Our implementation of every workload under Criterion: `cargo bench -p noisy-benches -- digits/`.

use std::time::Duration;

use criterion::{Criterion, SamplingMode};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_secs(1))
        .configure_from_args();
    for case in noisy_benches::cases(None) {
        let (suite, name) = case.name.split_once('/').expect("a name starts with its suite");
        // Prepared on first use, so that a filter skips the preparation too.
        let mut workload = None;
        let mut group = criterion.benchmark_group(suite);
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
            let workload = workload.get_or_insert_with(|| (case.prepare)().expect(case.name));
            bencher
                .iter_custom(|runs| (0..runs).map(|_| workload.run().expect(case.name).time).sum());
        });
    }
    criterion.final_summary();
}
