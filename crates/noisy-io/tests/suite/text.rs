//! Encodings, line ends and folders.

use std::io::{Read, Write};

use flate2::write::GzEncoder;
use noisy_io::{Input, Layout, pair_folders};

const TEXT: &str = "Müll für André\nund Öl, bitte schön\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

/// A reader that returns one byte at a time, as a slow pipe may.
struct SlowReader(std::vec::IntoIter<u8>);

impl Read for SlowReader {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        Ok(self.0.next().map(|byte| out[0] = byte).map_or(0, |()| 1))
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_lines() {
    let with_bom = format!("\u{feff}{TEXT}");
    let windows = TEXT.replace('\n', "\r\n");
    let files = [
        (with_bom.clone().into_bytes(), "utf-8"),
        (TEXT.replace('\n', "\r").replace('ü', "u\u{308}").into_bytes(), "utf-8"),
        (utf16(&with_bom, u16::to_be_bytes), "latin1"),
        (utf16(&windows, u16::to_le_bytes), "utf-8"),
        (latin1(&windows), "latin-1"),
        (TEXT.into(), "windows-1252"),
    ];
    for (bytes, label) in files {
        for input in
            [Input::from_bytes("a", bytes.clone()), Input::new("a", SlowReader(bytes.into_iter()))]
        {
            let mut input = input.encoding(label.parse().unwrap());
            let lines: Vec<String> =
                std::iter::from_fn(|| input.lines().unwrap()).flatten().collect();
            assert_eq!(lines, TEXT.lines().collect::<Vec<_>>(), "{label}");
        }
    }
    assert_eq!(
        Input::from_bytes("a", latin1(TEXT)).encoding("auto".parse().unwrap()).text().unwrap(),
        TEXT
    );
}

#[test]
fn invalid_text_is_reported_with_its_line() {
    let error_message =
        |bytes: &[u8]| Input::from_bytes("a", bytes).text().unwrap_err().to_string();
    let late = [TEXT.as_bytes(), "plain\r\n".repeat(100_000).as_bytes(), &latin1(TEXT)].concat();
    assert!(error_message(&late).starts_with(
        "a:100003: this is not valid UTF-8; if the file is windows-1252, pass `Input::encoding("
    ));
    assert!(error_message(b"caf\xc3").starts_with("a:1: "));
    assert!(
        error_message("id,query\n1,Muller\0\n2,bäm\n".as_bytes())
            .contains("a:2: there is a zero byte")
    );
    for text in ["старый амбар\n", "旧的谷仓\n", "पुराना खलिहान\n"]
    {
        assert_eq!(Input::from_bytes("a", utf16(text, u16::to_le_bytes)).text().unwrap(), text);
    }
    assert!(error_message(b"%PDF-1.4").contains("a PDF file"));
    assert!(
        error_message(b"some text\nand some more of it, then\0\0")
            .contains("a:2: there is a zero byte")
    );
}

#[test]
fn a_legacy_encoding_is_guessed_with_a_note_unless_the_guess_is_doubtful() {
    for (text, label) in [
        (TEXT, "windows-1252"),
        ("café\n", "windows-1252"),
        ("Старый амбар стоит у реки\n", "windows-1251"),
        ("古い納屋は港のそばにあります\n", "Shift_JIS"),
    ] {
        let bytes = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0;
        let mut input = Input::from_bytes("a", &*bytes);
        assert_eq!(input.text().unwrap(), text);
        assert!(input.take_notes()[0].contains(&format!("read as {label}")));
        assert!(input.take_notes().is_empty());
        assert_eq!(Input::from_bytes("a", bytes).list(&Layout::new()).unwrap().notes.len(), 1);
    }
    let mixed = [TEXT.as_bytes(), b"caf\xe9\n"].concat();
    let mac_roman = b"M\x9fll f\x9fr Andr\x8e\n";
    let dos = b"M\x81ll f\x81r Andr\x82 und sch\x94n\n";
    for doubtful in [&mixed[..], mac_roman, dos] {
        let problem = Input::from_bytes("a", doubtful).text().unwrap_err().problem;
        assert!(problem.contains("pass `Input::encoding("), "{problem}");
    }
}

#[test]
fn gzip_is_decompressed_and_damage_to_it_is_reported() {
    let gzip = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let members = [gzip(TEXT), gzip(TEXT)].concat();
    let mut slow = Input::new("-", SlowReader(members.clone().into_iter()));
    assert_eq!(slow.text().unwrap(), TEXT.repeat(2));
    let error = Input::from_bytes("a", &members[..members.len() - 9]).text().unwrap_err();
    assert!(error.problem.contains("truncated"), "{error}");
    let list = Input::from_bytes("a.CSV.gz", gzip("id,word\n1,barn\n")).list(&Layout::new());
    assert_eq!(list.unwrap().rows[0].text, "barn");
}

#[test]
fn metadata_is_skipped_with_a_note() {
    let root = tempfile::tempdir().unwrap();
    let mets = "<?xml version='1.0'?><m:mets xmlns:m='x'/>";
    for (name, contents) in [("a.gt.txt", ""), ("a.xml.gz", ""), ("book.xml", mets)] {
        std::fs::write(root.path().join(name), contents).unwrap();
    }
    let found = pair_folders(root.path(), root.path()).unwrap();
    assert_eq!((found.pairs.len(), found.notes().len()), (1, 1));
    assert!(found.notes()[0].ends_with("book.xml: this is metadata, and is skipped"));
}

#[test]
fn files_are_paired_across_extensions() {
    let root = tempfile::tempdir().unwrap();
    let truths =
        "t/a.gt.txt t/v.1.gt.txt t/v.2.gt.txt t/sub/b.txt t/c.txt t/lone.txt t/a.png t/.hidden";
    for name in truths.split(' ').chain(
        "o/a.xml o/v.1.xml o/v.2.some-ocr.txt o/sub/b.hocr o/c.xml o/c.html o/v.3.xml".split(' '),
    ) {
        std::fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(root.path().join(name), "").unwrap();
    }
    let found = pair_folders(root.path().join("t"), root.path().join("o")).unwrap();
    assert_eq!(
        found.pairs.iter().map(|pair| &pair.name).collect::<Vec<_>>(),
        ["a", "sub/b", "v.1", "v.2"]
    );
    assert_eq!(found.unpaired, ["t/lone.txt", "o/v.3.xml"].map(|name| root.path().join(name)));
    assert_eq!(found.ambiguous.concat().len(), 3);
}

#[test]
fn one_folder_is_split_by_its_names_and_never_paired_with_itself() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path();
    let create = |names: &[&str]| {
        for name in names {
            std::fs::write(folder.join(name), "").unwrap();
        }
    };
    create(&["a_ocr.txt", "b.ocr.txt", "truth-and-lies.txt", "a.bmp"]);
    assert!(pair_folders(folder, folder).unwrap_err().to_string().contains("both sides"));
    let truths = ["a_gt.txt", "b.truth.txt", "truth-and-lies.gt.txt"];
    create(&truths);
    let found = pair_folders(folder, folder).unwrap();
    assert!(
        found.pairs.iter().map(|pair| pair.truth.clone()).eq(truths.map(|name| folder.join(name)))
    );
    assert!(found.notes().is_empty());
}
