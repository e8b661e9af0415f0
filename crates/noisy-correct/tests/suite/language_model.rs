//! The language model by itself.

use noisy_correct::LanguageModel;

use crate::support::{pairs, sentences};

#[test]
fn unseen_truths_cost_less_than_their_misreadings_and_more_context_helps() {
    let train = |order| LanguageModel::trainer().order(order).train(sentences(100, 40)).unwrap();
    let [unigrams, model] = [1, 7].map(train);
    for (truth, observed) in pairs(50, 41) {
        assert!(truth == observed || model.cost(&truth) < model.cost(&observed), "{observed}");
        assert!(3.0 * model.cost(&truth) < unigrams.cost(&truth), "{truth}");
    }
}

#[test]
fn a_text_costs_the_same_wherever_it_is_divided() {
    let model = LanguageModel::trainer().max_ngrams(200).train(sentences(30, 42)).unwrap();
    let text = "The café owner had seen 天 the shore";
    for (head, tail) in (0..=text.len()).filter_map(|at| text.split_at_checked(at)) {
        assert!(
            (model.cost(head) + model.history(head).cost(tail) - model.cost(text)).abs() < 1e-9
        );
    }
}

#[test]
fn no_text_gives_the_uniform_model_and_a_wrong_order_is_an_error() {
    let uniform = LanguageModel::train([""; 0]).unwrap();
    assert!((uniform.cost("ab") - 2.0 * 1000f64.ln()).abs() < 1e-6);
    for order in [0, 13] {
        let error = LanguageModel::trainer().order(order).train(["text"]).unwrap_err();
        assert_eq!(error.to_string(), format!("order is {order}, but must be from 1 to 12"));
    }
}
