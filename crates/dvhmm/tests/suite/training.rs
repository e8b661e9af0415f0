//! Training: the models that it learns, and the input that it refuses.

use dvhmm::transducer_em::Joint;
use dvhmm::{Corpus, Dvhmm, Metric, Objective, SkipReason, State, Stop, Topology, Trainer, Unit};
use proptest::prelude::*;

use crate::support::*;

/// Returns a trainer for exact Baum-Welch training, without smoothing.
fn baum_welch<'a>(topology: Topology) -> Trainer<'a> {
    Dvhmm::trainer().topology(topology).objective(Objective::Joint).smoothing(0.0).exact(true)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn unsmoothed_likelihood_never_falls(pairs in pairs(), topology in topology()) {
        let mut trainer = baum_welch(topology).tolerance(0.0).max_passes(12);
        let report = trainer.train(&Corpus::from_pairs(pairs).unwrap()).unwrap().1;
        for step in report.passes.windows(2) {
            prop_assert!(step[1].log_likelihood >= step[0].log_likelihood - 1e-9, "{step:?}");
        }
    }

    #[test]
    fn three_tied_states_are_the_joint_transducer(pairs in pairs(), x in "[abc]{0,6}", y in "[abc]{0,6}") {
        let corpus = Corpus::from_pairs(pairs).unwrap();
        let trained = |passes| {
            let mut trainer = baum_welch(Topology::dvhmm4().tied()).tolerance(0.0).max_passes(passes);
            trainer.train(&corpus).unwrap().0
        };
        let model = &trained(1);
        let sides = || corpus.alphabet().iter().chain([""]);
        let next_state = model.transitions().row(3);
        let operations = sides().flat_map(|a| sides().map(move |b| {
            (a, b, (0..3).map(|state| next_state[state] * model.emission(state, a, b)).sum::<f64>())
        }));
        let operations = operations.filter(|operation| operation.2 > 0.0);
        let start = Joint::from_operations(Unit::Char, next_state[3], operations).unwrap();
        // The two models give the same scores, both now and after two more passes.
        let trainer = Joint::trainer().start_from(&start).smoothing(0.0).tolerance(0.0);
        let later = trainer.max_passes(2).train(&corpus).unwrap().0;
        for (ours, theirs) in [(model.clone(), start), (trained(3), later)] {
            let costs = [ours.joint().unwrap().distance(&x, &y), theirs.distance(&x, &y)];
            let [ours, theirs] = costs.map(|cost| cost.map_or(0.0, |cost| (-cost).exp()));
            prop_assert!((ours - theirs).abs() <= 1e-8 * theirs + 1e-40, "{ours} {theirs}");
        }
    }

    #[test]
    fn the_counts_of_shards_add_up(model in model(), pairs in pairs()) {
        let count = |pairs| model.expected_counts(&Corpus::from_pairs(pairs).unwrap()).unwrap().0;
        let (whole, mut sum) = (count(&pairs[..]), count(&pairs[1..]));
        sum.add(&count(&pairs[..1])).unwrap();
        assert_close(sum.log_likelihood(), whole.log_likelihood(), 1e-9);
        if whole.weight() > 0.0 {
            let [a, b] = [sum, whole].map(|counts| model.reestimated(&counts, 1.0).unwrap());
            assert_close(a.distance("abc", "cab").unwrap(), b.distance("abc", "cab").unwrap(), 1e-6);
        }
    }
}

#[test]
fn planted_errors_are_recovered_from_samples() {
    let shapes = [(1, 1), (1, 0), (0, 1), (1, 2), (2, 1), (1, 3)];
    let topology = Topology::new(shapes.map(|(i, j)| State::new(i, j))).unwrap();
    let corpus = Corpus::from_pairs(planted_pairs(2000)).unwrap();
    for objective in [Objective::Conditional, Objective::Joint] {
        let mut trainer = Dvhmm::trainer().topology(topology.clone()).objective(objective);
        let model = trainer.train(&corpus).unwrap().0;
        let errors = model.errors();
        let sides: Vec<_> = errors[..2].iter().map(|e| (&e.from[..], &e.to[..])).collect();
        assert_eq!(sides, [("rn", "m"), ("m", "iii")]);
        assert!(errors[2..].iter().all(|error| error.count < 0.02 * errors[1].count));
        for (x, y) in [("torn", "tom"), ("time", "tiiiie"), ("tone", "tone")] {
            assert_close(model.distance(x, y).unwrap(), planted().distance(x, y).unwrap(), 0.12);
        }
    }
}

#[test]
fn long_states_are_not_used_for_correct_text() {
    let pairs: Vec<_> = planted_pairs(600).into_iter().map(|(x, _)| (x.clone(), x)).collect();
    let script = Dvhmm::train(&pairs).unwrap().align(prose(60), prose(60)).unwrap();
    assert_eq!((script.edits().len(), script.errors().count()), (60, 0));
}

#[test]
fn the_band_widens_for_a_path_far_from_the_levenshtein_alignment() {
    let model = Dvhmm::train([("rn", "m", 50.0), ("am", "am", 50.0), ("ra", "a", 5.0)]).unwrap();
    let pair = ("rn".repeat(30) + &"m".repeat(30), "m".repeat(60));
    let counts = model.expected_counts(&Corpus::from_pairs([&pair]).unwrap()).unwrap().0;
    assert_close(-counts.log_likelihood(), model.distance(&pair.0, &pair.1).unwrap(), 1e-3);
    assert_close(counts.get("rn", "m"), 30.0, 0.05);
}

#[test]
fn threads_do_not_change_the_model() {
    let corpus = Corpus::from_pairs(planted_pairs(6000)).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Dvhmm::trainer().max_passes(2).train(&corpus).unwrap())
    });
    assert_eq!(one, three);
    assert!(one.1.stop == Stop::MaxPasses && one.1.passes[0].held_out.is_some());
}

#[test]
fn forbidden_transitions_stay_zero_and_impossible_pairs_are_reported() {
    let topology = Topology::dvhmm4().with_transitions(|_, to| to != Some(2)).unwrap();
    let corpus = Corpus::from_pairs([("ab", "a"), ("a", "abc")]).unwrap();
    let (model, report) = Dvhmm::trainer().topology(topology).train(&corpus).unwrap();
    assert_eq!(model.transitions().column(2).sum(), 0.0);
    let skipped: Vec<_> = report.skipped.iter().map(|pair| (pair.index, pair.reason)).collect();
    assert_eq!(skipped, [(1, SkipReason::Impossible)]);
}

#[test]
fn invalid_options_are_named_in_the_error() {
    let corpus = Corpus::from_pairs([("a", "b")]).unwrap();
    let error_message = |mut trainer: Trainer| trainer.train(&corpus).unwrap_err().to_string();
    assert!(error_message(Dvhmm::trainer().smoothing(-1.0)).contains("smoothing"));
    assert!(error_message(Dvhmm::trainer().held_out(0.9)).contains("held_out"));
    assert!(Dvhmm::train([("a", "b"); 0]).is_err());
    assert!(Topology::new([State::new(0, 0)]).unwrap_err().to_string().contains("state 0"));
    assert!(Topology::dvhmm4().with_transitions(|_, to| to.is_some()).is_err());
}
