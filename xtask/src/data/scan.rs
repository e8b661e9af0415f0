//! Printing text, wearing the pages out, and reading them back with real OCR engines.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use edit_core::engine::parallel;

const PACKAGES: &str = "imagemagick fonts-urw-base35 gocr tesseract-ocr liblingua-en-tagger-perl";

const COLUMNS: usize = 85;
const ROWS: usize = 40;

/// An engine, and ImageMagick's recipe for the state of its pages.
pub struct Scan {
    pub name: &'static str,
    engine: &'static [&'static str],
    wear: &'static str,
}

const GOCR: &[&str] = &["gocr", "page.pbm"];
const TESSERACT: &[&str] = &["tesseract", "page.pbm", "-", "--psm", "6", "--dpi", "300"];

/// In the order of `noisy_data::ocr::READINGS`. Tesseract hardly notices the first four.
pub const SCANS: [Scan; 5] = [
    Scan { name: "gocr-clean", engine: GOCR, wear: "-threshold 60%" },
    Scan {
        name: "gocr-light",
        engine: GOCR,
        wear: "-blur 0x1 -attenuate 0.5 +noise Gaussian -threshold 53%",
    },
    Scan {
        name: "gocr-dark",
        engine: GOCR,
        wear: "-blur 0x1.8 -attenuate 1 +noise Gaussian -blur 0x0.8 -threshold 78%",
    },
    Scan {
        name: "gocr-fax",
        engine: GOCR,
        wear: "-resize 68%x45% -attenuate 0.7 +noise Gaussian -threshold 60% -sample 147%x222%",
    },
    Scan {
        name: "tesseract-faded",
        engine: TESSERACT,
        wear: "-blur 0x1.5 -attenuate 1 +noise Gaussian -blur 0x0.7 -threshold 38%",
    },
];

/// What a tool prints when it is run in `folder`.
pub fn tool(folder: &Path, program: &str, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(program);
    // With one thread each, the tools give the same result every time.
    command.args(arguments).current_dir(folder).env("OMP_THREAD_LIMIT", "1");
    let help = || format!("cannot run {program}; on Debian, install {PACKAGES}");
    let output = command.output().with_context(help)?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}: {}", help(), complaint.trim());
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// `text` set in lines and pages. A page ends with a paragraph, so that no sentence is cut.
pub fn pages(text: &str) -> Vec<String> {
    let mut pages = vec![String::new()];
    for paragraph in text.split("\n\n") {
        let mut lines: Vec<String> = Vec::new();
        for word in paragraph.split_whitespace() {
            match lines.last_mut().filter(|line| line.len() + word.len() < COLUMNS) {
                Some(line) => line.extend([" ", word]),
                None => lines.push(word.into()),
            }
        }
        let used = pages[pages.len() - 1].lines().count();
        if used > 0 && used + lines.len() > ROWS {
            pages.push(String::new());
        }
        let last = pages.len() - 1;
        pages[last].extend(lines.iter().flat_map(|line| [line, "\n"]));
    }
    pages
}

impl Scan {
    /// Each page in 12-point Times at 300 dpi, as the engine reads it.
    pub fn read(&self, pages: &[String]) -> Result<Vec<String>> {
        let read = |number: usize| {
            let (folder, page) = (tempfile::tempdir()?, &pages[number]);
            let (height, seed) = (160 + 60 * page.lines().count(), number + 1);
            let print = format!(
                "-size 2200x{height} xc:white -density 300 -font NimbusRoman-Regular \
                 -pointsize 12 -interline-spacing 8 -annotate +80+120"
            );
            // The space keeps a leading @ from naming a file.
            let text = format!(" {}", page.replace('\\', "\\\\").replace('%', "%%"));
            let wear = format!("-colorspace Gray -seed {seed} {} page.pbm", self.wear);
            let arguments: Vec<&str> =
                print.split(' ').chain([&*text]).chain(wear.split(' ')).collect();
            tool(folder.path(), "convert", &arguments)?;
            Ok(tool(folder.path(), self.engine[0], &self.engine[1..])?.replace('\x0c', ""))
        };
        parallel::map(pages.len(), read).into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_hold_every_word_and_a_missing_tool_names_its_package() {
        let pages = pages(noisy_data::PROSE);
        assert!(pages.concat().split_whitespace().eq(noisy_data::PROSE.split_whitespace()));
        assert!(pages.iter().all(|page| page.lines().count() <= ROWS));
        let error = tool(Path::new("."), "no-such-engine", &[]).unwrap_err();
        assert!(error.to_string().contains("tesseract-ocr"));
    }
}
