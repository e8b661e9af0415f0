//! The formats that bring their own sentences, tokens and tags.

use hier_align::{Document, Token};

use crate::error::{Problem, quoted, refuse};

fn unsound(error: hier_align::Error) -> Problem {
    Problem(None, error.to_string())
}

/// A sentence on each line.
pub(super) fn lines(text: &str, tagged: bool) -> Result<Document, Problem> {
    let sentence = |(line, text): (usize, &str)| {
        let token = |word: &str| match word
            .rsplit_once('_')
            .filter(|(text, tag)| !text.is_empty() && !tag.is_empty())
        {
            _ if !tagged => Ok(Token::new(word)),
            Some(parts) => Ok(parts.into()),
            None => {
                refuse(line, format!("{} is not a word, an underscore and a tag", quoted(word)))
            }
        };
        text.split_whitespace().map(token).collect::<Result<Vec<Token>, _>>()
    };
    Document::from_tokens((1..).zip(text.lines()).map(sentence).collect::<Result<Vec<_>, _>>()?)
        .map_err(unsound)
}

pub(super) fn is_conllu(start: &str) -> bool {
    let first = start.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    first.is_some_and(|line| {
        line.split('\t').count() == 10 && (line.starts_with("1\t") || line.starts_with("1-"))
    })
}

/// The text is made of the surface forms. The words of a multiword token share its place, and
/// empty nodes are not words.
pub(super) fn conllu(file: &str, xpos: bool) -> Result<Document, Problem> {
    let (mut text, mut sentences, mut tokens) = (String::new(), Vec::new(), Vec::<Token>::new());
    // What goes before the next form, and the last word and the place of the latest form.
    let (mut gap, mut covered, mut place) = ("", 0, 0..0);
    for (line, row) in (1..).zip(file.lines().chain([""])).filter(|(_, row)| !row.starts_with('#'))
    {
        if row.trim().is_empty() {
            if covered > tokens.len() {
                return refuse(line - 1, "the sentence ends inside a multiword token");
            }
            sentences.push(std::mem::take(&mut tokens));
            (gap, covered) = (if text.is_empty() { "" } else { "\n" }, 0);
            continue;
        }
        let cells: Vec<&str> = row.split('\t').collect();
        let [id, form, _, universal, own, _, _, _, _, misc] = cells[..] else {
            return refuse(
                line,
                format!(
                    "CoNLL-U has 10 cells with tabs between them, and this line has {}",
                    cells.len()
                ),
            );
        };
        let (first, last) = id.split_once('-').unwrap_or((id, id));
        let (number, last) = match (first.parse::<usize>(), last.parse::<usize>()) {
            _ if id
                .split_once('.')
                .is_some_and(|(a, b)| a.parse::<usize>().and(b.parse::<usize>()).is_ok()) =>
            {
                continue;
            }
            _ if form.is_empty() => return refuse(line, "the form is empty"),
            (Ok(first), Ok(last)) if first == tokens.len() + 1 && last >= first => (first, last),
            _ => {
                return refuse(
                    line,
                    format!(
                        "the ID is {}, and {} comes next; an empty line ends a sentence",
                        quoted(id),
                        tokens.len() + 1
                    ),
                );
            }
        };
        if number > covered {
            text.extend([gap, form]);
            (covered, place) = (last, text.len() - form.len()..text.len());
            gap = if misc.split('|').any(|item| item == "SpaceAfter=No") { "" } else { " " };
        }
        if !id.contains('-') {
            let (token, tag) =
                (Token::new(form).at(place.clone()), if xpos { own } else { universal });
            tokens.push(if tag == "_" { token } else { token.tagged(tag) });
        }
    }
    Document::new(text, sentences).map_err(unsound)
}
