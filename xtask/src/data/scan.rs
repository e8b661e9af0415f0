//! Renders text as page images, degrades them, and recognises them with real OCR engines.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use edit_core::engine::parallel;

/// The Debian packages of the external tools.
const PACKAGES: &str = "imagemagick fonts-urw-base35 gocr tesseract-ocr liblingua-en-tagger-perl";

const LINE_WIDTH: usize = 85;
const LINES_PER_PAGE: usize = 40;

/// A simulated scan: a way to degrade a page, and the OCR engine that reads it.
pub struct Scan {
    pub name: &'static str,
    /// The OCR program and its arguments.
    engine: &'static [&'static str],
    /// The ImageMagick arguments that degrade the page.
    degradation: &'static str,
}

const GOCR: &[&str] = &["gocr", "page.pbm"];
const TESSERACT: &[&str] = &["tesseract", "page.pbm", "-", "--psm", "6", "--dpi", "300"];

/// The scans, in the order of `noisy_data::ocr::READINGS`. The first four use gocr, because Tesseract
/// makes almost no errors on those pages.
pub const SCANS: [Scan; 5] = [
    Scan { name: "gocr-clean", engine: GOCR, degradation: "-threshold 60%" },
    Scan {
        name: "gocr-light",
        engine: GOCR,
        degradation: "-blur 0x1 -attenuate 0.5 +noise Gaussian -threshold 53%",
    },
    Scan {
        name: "gocr-dark",
        engine: GOCR,
        degradation: "-blur 0x1.8 -attenuate 1 +noise Gaussian -blur 0x0.8 -threshold 78%",
    },
    Scan {
        name: "gocr-fax",
        engine: GOCR,
        degradation: "-resize 68%x45% -attenuate 0.7 +noise Gaussian -threshold 60% -sample 147%x222%",
    },
    Scan {
        name: "tesseract-faded",
        engine: TESSERACT,
        degradation: "-blur 0x1.5 -attenuate 1 +noise Gaussian -blur 0x0.7 -threshold 38%",
    },
];

/// Runs `program` in `folder`, and returns its standard output.
pub fn run_tool(folder: &Path, program: &str, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(program);
    // With one thread each, the tools give the same result every time.
    command.args(arguments).current_dir(folder).env("OMP_THREAD_LIMIT", "1");
    let help = || format!("cannot run {program}; on Debian, install {PACKAGES}");
    let output = command.output().with_context(help)?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}: {}", help(), stderr.trim());
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// Breaks `text` into lines and pages. Pages break only between paragraphs, so no sentence is split.
pub fn paginate(text: &str) -> Vec<String> {
    let mut pages = vec![String::new()];
    for paragraph in text.split("\n\n") {
        let mut lines: Vec<String> = Vec::new();
        for word in paragraph.split_whitespace() {
            match lines.last_mut().filter(|line| line.len() + word.len() < LINE_WIDTH) {
                Some(line) => line.extend([" ", word]),
                None => lines.push(word.into()),
            }
        }
        let used = pages[pages.len() - 1].lines().count();
        if used > 0 && used + lines.len() > LINES_PER_PAGE {
            pages.push(String::new());
        }
        let last = pages.len() - 1;
        pages[last].extend(lines.iter().flat_map(|line| [line, "\n"]));
    }
    pages
}

impl Scan {
    /// Renders each page in 12-point Times at 300 dpi, degrades it, and returns the OCR output.
    pub fn recognize(&self, pages: &[String]) -> Result<Vec<String>> {
        let recognize_page = |number: usize| {
            let folder = tempfile::tempdir()?;
            let page = &pages[number];
            let height = 160 + 60 * page.lines().count();
            let seed = number + 1;
            let rendering = format!(
                "-size 2200x{height} xc:white -density 300 -font NimbusRoman-Regular \
                 -pointsize 12 -interline-spacing 8 -annotate +80+120"
            );
            // The leading space stops ImageMagick from reading an initial `@` as a file name.
            let text = format!(" {}", page.replace('\\', "\\\\").replace('%', "%%"));
            let degradation =
                format!("-colorspace Gray -seed {seed} {} page.pbm", self.degradation);
            let arguments: Vec<&str> =
                rendering.split(' ').chain([&*text]).chain(degradation.split(' ')).collect();
            run_tool(folder.path(), "convert", &arguments)?;
            Ok(run_tool(folder.path(), self.engine[0], &self.engine[1..])?.replace('\x0c', ""))
        };
        parallel::map(pages.len(), recognize_page).into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_hold_every_word_and_a_missing_tool_names_its_package() {
        let pages = paginate(noisy_data::PROSE);
        assert!(pages.concat().split_whitespace().eq(noisy_data::PROSE.split_whitespace()));
        assert!(pages.iter().all(|page| page.lines().count() <= LINES_PER_PAGE));
        let error = run_tool(Path::new("."), "no-such-engine", &[]).unwrap_err();
        assert!(error.to_string().contains("tesseract-ocr"));
    }
}
