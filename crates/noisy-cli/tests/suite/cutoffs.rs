//! Every cutoff keeps a cost that equals it but for floating-point rounding.

use crate::support::Sandbox;

/// The cost of reading `bananatree` as `bononotree`, which is 0.30000000000000004.
const THREE_TENTHS: f64 = 0.1 + 0.1 + 0.1;

fn sandbox() -> Sandbox {
    Sandbox::with_files(&[
        ("costs.tsv", "a\to\t0.1\n"),
        ("multi-character.tsv", "a\to\t0.1\nrn\tm\t0.5\n"),
        ("words.txt", "bananatree\n"),
        ("text.txt", "bononotree\n"),
        ("pairs.tsv", "bananatree\tbononotree\n"),
    ])
}

/// Runs a command, and returns the number at the JSON `pointer` in its first line of output.
fn number_at(sandbox: &Sandbox, arguments: &str, pointer: &str) -> Option<f64> {
    sandbox.json(arguments).first()?.pointer(pointer)?.as_f64()
}

#[test]
fn distance_and_match_keep_a_cost_equal_to_max_cost() {
    let sandbox = sandbox();
    for (command, pointer) in [
        ("distance bananatree bononotree", "/cost"),
        ("distance bananatree bononotree --align", "/cost"),
        ("distance --pairs pairs.tsv", "/cost"),
        ("match text.txt --dict words.txt", "/matches/0/cost"),
        ("match text.txt --dict words.txt --top 5", "/matches/0/cost"),
    ] {
        for metric in [
            "--costs costs.tsv",
            "--costs multi-character.tsv",
            "--costs costs.tsv --substitutions 3",
            "--costs costs.tsv --transposition-cost 1",
        ] {
            for (cutoff, expected) in [("0.3", Some(THREE_TENTHS)), ("0.299999", None)] {
                let arguments = format!("{command} {metric} --max-cost {cutoff}");
                assert_eq!(number_at(&sandbox, &arguments, pointer), expected, "{arguments}");
            }
        }
    }
}

#[test]
fn find_keeps_a_cost_equal_to_its_cutoff() {
    let sandbox = sandbox();
    for costs in ["costs.tsv", "multi-character.tsv"] {
        for (cutoff, is_kept) in [
            ("--max-cost 0.3", true),
            ("--max-cost 0.299999", false),
            ("--max-cost 0 --cost-per-character 0.03", true),
            ("--max-cost 0 --cost-per-character 0.029999", false),
        ] {
            let arguments = format!("find text.txt --words words.txt --costs {costs} {cutoff}");
            let cost = number_at(&sandbox, &arguments, "/cost");
            assert_eq!(cost, is_kept.then_some(THREE_TENTHS), "{arguments}");
            let count = number_at(&sandbox, &format!("{arguments} --bag"), "/count");
            assert_eq!(count, is_kept.then_some(1.0), "{arguments} --bag");
        }
    }
}

#[test]
fn a_models_cost_is_kept_by_a_cutoff_one_rounding_error_below_it() {
    let sandbox = sandbox();
    for kind in ["conditional", "joint", "dvhmm"] {
        sandbox.stdout(&format!("train pairs.tsv -o model --kind {kind}"));
        for (command, pointer) in [
            ("distance bananatree bononotree", "/cost"),
            ("match text.txt --dict words.txt", "/matches/0/cost"),
        ] {
            let cost_within = |cutoff: f64| {
                number_at(
                    &sandbox,
                    &format!("{command} --model model --max-cost {cutoff}"),
                    pointer,
                )
            };
            let cost = cost_within(f64::INFINITY).unwrap();
            assert_eq!(cost_within(cost.next_down()), Some(cost), "{kind}: {command}");
            assert_eq!(cost_within(cost * 0.999_999), None, "{kind}: {command}");
        }
    }
}
