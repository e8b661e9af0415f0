//! Tests of tokenisation, sentence splitting, normalisation and the validation of documents.

use hier_align::{Document, Form, Normalization, Token, WhiteSpace};
use proptest::prelude::*;

use crate::alignments::seeded;

fn tokenized(text: &str) -> String {
    let document = Document::from_text(text);
    let sentence = |number| {
        document.sentence(number).iter().map(|token| &token.text[..]).collect::<Vec<_>>().join(" ")
    };
    (0..document.sentences().len()).map(sentence).collect::<Vec<_>>().join(" | ")
}

#[test]
fn raw_text_is_split_into_sentences_and_tokens() {
    for (text, expected) in [
        (
            "Mr. J. Lee paid $3,000.50 at 4:20 p.m. He left.",
            "Mr. J. Lee paid $ 3,000.50 at 4:20 p.m. | He left .",
        ),
        (
            "\"Why?\" she asked. (I cannot say.) It’s No. 5--no.",
            "\" Why ? \" she asked . | ( I can not say . ) | It ’s No. 5 -- no .",
        ),
        (
            "The dogs' well-fed owner doesn't wait... or\n\ndoes he?!",
            "The dogs ' well-fed owner does n't wait ... or does he ? !",
        ),
        ("今日は雨。明日、晴れ。", "今 日 は 雨 。 | 明 日 、 晴 れ 。"),
        ("cafe\u{301} नमस्ते।", "cafe\u{301} नमस्ते ।"),
    ] {
        assert_eq!(tokenized(text), expected);
    }
}

#[test]
fn invalid_token_error_names_the_token() {
    let error_message = |token: Token| {
        Document::new("é b", [[Token::new("b").at(3..4), token]]).unwrap_err().to_string()
    };
    assert!(
        error_message(Token::new("").at(4..4))
            .contains("token 1 of sentence 0 (both from 0) is empty")
    );
    assert!(error_message(Token::new("x").at(4..9)).contains("outside"));
    assert!(error_message(Token::new("é").at(0..2)).contains("before"));
}

#[test]
fn normalisation_options_are_applied() {
    let text = " ﬁne\u{301} \n A. ";
    assert_eq!(Normalization::new().apply(text), "ﬁné A.");
    assert_eq!(
        Normalization::new().form(Form::Nfkc).white_space(WhiteSpace::Remove).apply(text),
        "finéA."
    );
    assert_eq!(
        Normalization::new().equivalent("e\u{301}", "e").white_space(WhiteSpace::Trim).apply(text),
        "ﬁne \n A."
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn tokens_cover_everything_except_white_space(text in "([a-cI.,'’\"`?語 \n-]|n't|Mr|\\PC){0,30}") {
        let document = Document::from_text(&text[..]);
        let tokens = document.sentences().iter().flat_map(|sentence| &document.tokens()[sentence.clone()]);
        assert_eq!(tokens.map(|token| &text[token.range.clone()]).collect::<String>(), text.split_whitespace().collect::<String>());
        assert!(document.tokens().iter().all(|token| !token.text.is_empty()));
    }
}
