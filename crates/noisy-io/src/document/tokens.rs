//! Parsers for the formats that have their own sentences, tokens and tags.

use hier_align::{Document, Token};

use crate::error::{ParseError, fail, quoted};

fn invalid_document(error: hier_align::Error) -> ParseError {
    ParseError::new(None, error.to_string())
}

/// Parses a token of the form `word_TAG`. The word may itself contain underscores.
fn parse_tagged_token(token: &str, line: usize) -> Result<Token, ParseError> {
    match token.rsplit_once('_') {
        Some((word, tag)) if !word.is_empty() && !tag.is_empty() => Ok((word, tag).into()),
        _ => fail(line, format!("{} is not a word, an underscore and a tag", quoted(token))),
    }
}

/// Parses one sentence from each line, with white space between its tokens. If `tagged` is true, each token
/// must have the form `word_TAG`.
pub(super) fn parse_sentences(source: &str, tagged: bool) -> Result<Document, ParseError> {
    let mut sentences = Vec::new();
    for (line, sentence) in (1..).zip(source.lines()) {
        let parse =
            |token| if tagged { parse_tagged_token(token, line) } else { Ok(Token::new(token)) };
        sentences.push(sentence.split_whitespace().map(parse).collect::<Result<Vec<_>, _>>()?);
    }
    Document::from_tokens(sentences).map_err(invalid_document)
}

/// Returns `true` if the first line that is neither blank nor a comment could start a CoNLL-U sentence.
pub(super) fn looks_like_conllu(start: &str) -> bool {
    let first = start.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    first.is_some_and(|line| {
        line.split('\t').count() == 10 && (line.starts_with("1\t") || line.starts_with("1-"))
    })
}

/// Returns `true` for the ID of a CoNLL-U empty node, such as `2.1`.
fn is_empty_node(id: &str) -> bool {
    id.split_once('.')
        .is_some_and(|(a, b)| a.parse::<usize>().is_ok() && b.parse::<usize>().is_ok())
}

/// Parses the ID of a word, such as `3`, or of a multiword token, such as `3-4`. Returns the number of the last
/// word that it covers. The first must be `expected`.
fn parse_last_word_id(id: &str, expected: usize, line: usize) -> Result<usize, ParseError> {
    let (first, last) = id.split_once('-').unwrap_or((id, id));
    match (first.parse::<usize>(), last.parse::<usize>()) {
        (Ok(first), Ok(last)) if first == expected && last >= first => Ok(last),
        _ => fail(
            line,
            format!(
                "the ID is {}, but {expected} was expected; an empty line must end each sentence",
                quoted(id)
            ),
        ),
    }
}

/// Parses CoNLL-U, with tags from the XPOS column if `use_xpos` is true, and otherwise from UPOS.
///
/// The text is made of the surface forms, and the tokens are the syntactic words. All words of a multiword
/// token have that token's range in the text. Empty nodes are skipped.
pub(super) fn parse_conllu(source: &str, use_xpos: bool) -> Result<Document, ParseError> {
    let mut text = String::new();
    let mut sentences = Vec::new();
    let mut words: Vec<Token> = Vec::new();
    // The white space to write before the next surface form.
    let mut separator = "";
    // The latest surface form's range in `text`, and the ID of the last word that it covers.
    let mut form_range = 0..0;
    let mut form_last_id = 0;
    // The added blank line ends the last sentence.
    let rows = (1..).zip(source.lines().chain([""]));
    for (line, row) in rows {
        if let Some(comment) = row.strip_prefix('#') {
            let starts_paragraph =
                ["newpar", "newdoc"].map(|key| comment.trim_start().starts_with(key));
            if starts_paragraph.contains(&true) && words.is_empty() && !text.is_empty() {
                separator = "\n";
            }
            continue;
        }
        if row.trim().is_empty() {
            if form_last_id > words.len() {
                return fail(line - 1, "the sentence ends inside a multiword token");
            }
            sentences.push(std::mem::take(&mut words));
            // `SpaceAfter=No` holds at the end of a sentence too.
            separator = if separator.is_empty() { "" } else { "\n" };
            form_last_id = 0;
            continue;
        }
        let cells: Vec<&str> = row.split('\t').collect();
        let [id, form, _, upos, xpos, _, _, _, _, misc] = cells[..] else {
            let found = cells.len();
            return fail(
                line,
                format!("CoNLL-U has 10 cells with tabs between them, and this line has {found}"),
            );
        };
        if is_empty_node(id) {
            continue;
        }
        if form.is_empty() {
            return fail(line, "the FORM column is empty");
        }
        let first_id = words.len() + 1;
        let last_id = parse_last_word_id(id, first_id, line)?;
        if first_id > form_last_id {
            text.extend([separator, form]);
            form_range = text.len() - form.len()..text.len();
            form_last_id = last_id;
            separator = if misc.split('|').any(|item| item == "SpaceAfter=No") { "" } else { " " };
        }
        let is_multiword_token = id.contains('-');
        if !is_multiword_token {
            let word = Token::new(form).at(form_range.clone());
            let tag = if use_xpos { xpos } else { upos };
            words.push(if tag == "_" { word } else { word.tagged(tag) });
        }
    }
    Document::new(text, sentences).map_err(invalid_document)
}
