//! Detection of a document's format, and of structured formats that are not supported.

use serde_json::{Deserializer, Value};

use super::options::Format;
use super::{hocr, subtitles, tesseract_tsv, tokens, utterances, xml};
use crate::diagnostic::{Diagnostic, Kind, Remedy, Setting};
use crate::error::ParseError;

/// The number of bytes that are examined to tell JSON from text.
const JSON_SAMPLE_BYTES: usize = 4096;

/// The starts of structured formats that are valid as text, with their descriptions.
const SIGNATURES: [(&str, &str); 3] =
    [("{\\rtf", "RTF"), ("%!PS", "PostScript"), ("\\documentclass", "LaTeX")];

/// Returns `true` if `start` is the start of JSON or JSON Lines with objects or lists of strings.
fn looks_like_json(start: &str) -> bool {
    let sample = &start.as_bytes()[..start.len().min(JSON_SAMPLE_BYTES)];
    // Text may begin with a bracket and a quotation mark that is never closed.
    let may_be_cut = sample.len() < start.len() || sample.contains(&b'{');
    start.starts_with(['{', '['])
        && sample.contains(&b'"')
        && Deserializer::from_slice(sample).into_iter::<Value>().all(|value| match value {
            Ok(value) => value.is_object() || value.is_array(),
            Err(error) => error.is_eof() && may_be_cut,
        })
}

/// Returns `true` if `text` is one element called `name` that has others in it. Lines such as `<s> a b </s>`
/// and `<unk> a b` are text.
fn is_one_element(text: &str, name: &str) -> bool {
    let end_tag = format!("</{name}>");
    let content = text.trim_end().strip_suffix(&end_tag);
    content.is_some_and(|content| !content.contains(&end_tag) && content.contains("</"))
}

/// Detects the format from the `start` of the text and the `extension` of the file's name.
pub(super) fn detect_format(start: &str, extension: &str) -> Result<Format, ParseError> {
    let trimmed = start.trim_start();
    let claims_xml = trimmed.starts_with("<?xml") || ["xml", "alto", "tei"].contains(&extension);
    let has_html_extension = ["html", "htm", "xhtml", "hocr"].contains(&extension);
    let as_text = || Remedy::pass(Setting::Format(Some(Format::Text)));
    let refuse = |kind, description: &str| {
        let error = Diagnostic::new(kind, format!("this is {description}, which is not supported"))
            .remedy("convert it to plain text, ALTO, PAGE or hOCR")
            .remedy(as_text().words("to read it with its markup"));
        Err(error.into())
    };
    let unsupported = |description: &str| refuse(Kind::UnsupportedFormat, description);
    let root = xml::root(start);
    let is_xml = root.as_ref().is_some_and(|root| {
        claims_xml
            || root.has_namespace
            || trimmed.starts_with("<!DOCTYPE")
            || is_one_element(start, &root.name)
    });
    if let Some((_, name)) = SIGNATURES.iter().find(|(signature, _)| trimmed.starts_with(signature))
    {
        return unsupported(name);
    }
    match root.as_ref().map(|root| &root.name[..]) {
        Some("alto") => Ok(Format::Alto),
        Some("PcGts") => Ok(Format::Page),
        Some("document") if start.contains("FineReader") || start.contains("<charParams") => {
            Ok(Format::Abbyy)
        }
        Some(root) if root.eq_ignore_ascii_case("html") || hocr::mentions_hocr_class(start) => {
            Ok(Format::Hocr)
        }
        Some(root @ ("TEI" | "TEI.2" | "teiCorpus")) => {
            unsupported(&format!("TEI, with the root <{root}>"))
        }
        Some(root) if is_xml => unsupported(&format!("XML with the root <{root}>")),
        None if trimmed.is_empty() && (claims_xml || has_html_extension) => {
            Err(Diagnostic::new(Kind::Empty, "this file is empty").into())
        }
        None if claims_xml => {
            let problem = "this is not XML, though its name or its first line says so";
            let error = Diagnostic::new(Kind::DoubtfulFormat, problem);
            Err(error.remedy(as_text().words("if it is text")).into())
        }
        _ if looks_like_json(trimmed) || ["json", "jsonl"].contains(&extension) => {
            refuse(Kind::JsonDocument, "JSON")
        }
        _ if has_html_extension => Ok(Format::Hocr),
        _ if tesseract_tsv::has_header(start) || tesseract_tsv::has_rows(start) => {
            Ok(Format::TesseractTsv)
        }
        _ if extension == "conllu" || tokens::looks_like_conllu(start) => Ok(Format::Conllu),
        _ => Ok(subtitles::detect(start)
            .or_else(|| utterances::detect(start, extension))
            .unwrap_or(Format::Text)),
    }
}
