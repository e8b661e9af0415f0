//! Transcripts of speech, subtitles and manifests.

use noisy_io::{DocumentOptions, Error, Format, Input, Layout, Page};

fn read(name: &str, contents: &str, format: Option<Format>) -> Result<Page, Error> {
    let mut options = DocumentOptions::new();
    options.format = format;
    Input::from_bytes(name, contents).document(&options)
}

fn utterances(name: &str, contents: &str, format: Option<Format>) -> Vec<String> {
    let page = read(name, contents, format).unwrap();
    let all = page.utterances().unwrap().iter();
    all.map(|utterance| format!("{}:{}={}", utterance.line, utterance.id, utterance.text)).collect()
}

#[test]
fn utterances_have_their_ids_and_may_be_empty() {
    assert_eq!(
        utterances("text", "u1\ta  b\r\n\r\nu2\r\n", Some(Format::Kaldi)),
        ["1:u1=a  b", "3:u2="]
    );
    assert_eq!(utterances("a.txt", ";; c\na b (u1)\n(u2 -5021)\n", None), ["2:u1=a b", "3:u2="]);
    let ctm = "r1 A 0.9 0.2 c 0.8\nr2 1 0.0 0.5 x\nr1 A 0.1 0.2 a\nr1 B 0.3 0.1 b\n";
    assert_eq!(utterances("a.txt", ctm, None), ["1:r1-A=a c", "2:r2=x", "4:r1-B=b"]);
}

#[test]
fn a_bad_line_is_refused_with_its_number() {
    for (name, contents) in [
        ("a.trn", "a (u1)\nno id\n"),
        ("a.ctm", "u1 1 0.0 0.5 a\nu1 1 0.5 b\n"),
        ("a.ctm", "u1 1 0.0 0.5 a\nu1 1 0.5 0.5 new york\n"),
        ("a.srt", "00:00:00,000 --> 00:00:01,000\n00:00:01,000 --> soon\n"),
    ] {
        assert_eq!(read(name, contents, None).unwrap_err().line, Some(2), "{contents}");
    }
    assert!(read("a.trn", "a (uh) b (u1)", None).unwrap().notes[0].contains("optional words"));
}

#[test]
fn prose_is_not_taken_for_a_transcript() {
    for contents in [
        "Smith (1999)\nJones (2001-02)\n",
        "u1 a\nu2 b\n",
        "a 1 2.5 3.5 4\nb 2 2.5 3.5 4\n",
        "1\na --> b",
    ] {
        assert_eq!(read("a.txt", contents, None).unwrap().format, Format::Text, "{contents}");
    }
    assert_eq!(read("a.wav.trn", "plain words\n", None).unwrap().format, Format::Text);
}

#[test]
fn subtitles_lose_their_numbers_times_and_tags() {
    let srt = "1\r\n00:00:00,000 --> 00:00:01,000\r\n{\\an8}<i>a</i> <unk>\r\n1984\r\n\r\n\
               2\r\n00:00:01,000 --> 00:00:02,000 X1:1\r\n<font color=\"red\">b < c</font>\r\n\
               3\r\n00:00:02,000 --> 00:00:03,000\r\n";
    assert_eq!(read("a", srt, None).unwrap().text(), "a <unk>\n1984\nb < c");
    let vtt = "WEBVTT - title\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nNOTE a\nb\n\nintro\n\
               00:00.000 --> 00:01.000 align:start\n<v Ann>R&amp;D <00:00.500><c.loud>now</c>\n\
               NOTE this\n<ruby>漢<rt>かん</rt></ruby> &lt;b&gt;\n";
    assert_eq!(read("a", vtt, None).unwrap().text(), "R&D now\nNOTE this\n漢 <b>");
}

#[test]
fn a_manifest_gives_ids_and_groups() {
    let manifest = r#"{"audio_filepath": "a.wav", "duration": 1.5, "speaker": 7, "text": "a b", "pred_text": ""}"#;
    let group = "speaker".parse().unwrap();
    let table = Input::from_bytes("m.json", manifest).labeled_pairs(&Layout::new(), Some(&group));
    let row = &table.unwrap().rows[0];
    assert_eq!((&row.pair.truth[..], &row.pair.observed[..]), ("a b", ""));
    assert_eq!((row.id.as_deref(), row.group.as_deref()), (Some("a.wav"), Some("7")));

    // A column called `text` is the truth only where nothing else can be.
    let mut layout = Layout::new();
    layout.header = Some(true);
    let rows = Input::from_bytes("a.tsv", "right\ttext\nbarn\tbam\n").pairs(&layout).unwrap().rows;
    assert_eq!(rows[0].truth, "barn");
}
