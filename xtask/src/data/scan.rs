//! Renders text as page images, degrades them, and recognises them with real OCR engines.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use edit_core::engine::parallel;

use self::Step::{Convert, Dropouts, Specks};

/// The Debian packages of the external tools.
const PACKAGES: &str =
    "imagemagick fonts-liberation fonts-urw-base35 gocr tesseract-ocr liblingua-en-tagger-perl";

const LINE_WIDTH: usize = 85;
const LINES_PER_PAGE: usize = 40;

/// A simulated scan: a way to degrade a page, and the OCR engine that reads it.
pub struct Scan {
    pub name: &'static str,
    engine: Engine,
    degradation: &'static [Step],
}

struct Engine {
    /// The program and its arguments.
    command: &'static [&'static str],
    /// ImageMagick's name for the Times typeface in which the engine's pages are set.
    font: &'static str,
    /// The pixels that a line of that font needs.
    line_height: usize,
}

/// gocr cannot read the `a` of Nimbus Roman.
const GOCR: Engine =
    Engine { command: &["gocr", "page.pbm"], font: "Liberation-Serif", line_height: 67 };

const TESSERACT: Engine = Engine {
    command: &["tesseract", "page.pbm", "-", "--psm", "6", "--dpi", "300"],
    font: "NimbusRoman-Regular",
    line_height: 60,
};

/// One step of a degradation.
///
/// Specks and dropouts are where a smooth random field, with a mean of 50% and a correlation length of
/// about `pixels`, is beyond `threshold` percent.
enum Step {
    /// Arguments for ImageMagick.
    Convert(&'static str),
    /// Stray toner, which gocr reads as punctuation with spaces around it.
    Specks { pixels: u32, threshold: f64 },
    /// Missing toner, which breaks the letters.
    Dropouts { pixels: u32, threshold: f64 },
}

impl Step {
    fn arguments(&self) -> String {
        let (pixels, threshold, operator) = match *self {
            Self::Convert(arguments) => return arguments.into(),
            Self::Specks { pixels, threshold } => (pixels, threshold, "Darken"),
            Self::Dropouts { pixels, threshold } => (pixels, threshold, "Lighten"),
        };
        format!(
            "( +clone -scale {}% +noise Random -channel G -separate +channel -blur 0x1 -resize {}% \
             -threshold {threshold}% ) -compose {operator} -composite",
            100.0 / f64::from(pixels),
            100 * pixels
        )
    }
}

/// Centres the text on a sheet of 8.5 by 11 inches, whose margins also collect specks.
const LETTER_PAPER: Step = Convert("-gravity center -background white -extent 2550x3300");

/// The scans, in the order of `noisy_data::ocr::READINGS`. The first four are Lopresti's, with his
/// engine. Their settings were fitted to his Table 1 on one page, and not to his Table 2.
pub const SCANS: [Scan; 5] = [
    Scan {
        name: "gocr-clean",
        engine: GOCR,
        degradation: &[LETTER_PAPER, Convert("-threshold 60%")],
    },
    Scan {
        name: "gocr-light",
        engine: GOCR,
        degradation: &[
            LETTER_PAPER,
            Dropouts { pixels: 10, threshold: 62.0 },
            Convert("-blur 0x0.8 -threshold 51%"),
            Specks { pixels: 4, threshold: 30.5 },
        ],
    },
    Scan {
        name: "gocr-dark",
        engine: GOCR,
        degradation: &[
            LETTER_PAPER,
            Convert("-blur 0x1.6 -threshold 78%"),
            Specks { pixels: 5, threshold: 33.4 },
        ],
    },
    Scan {
        name: "gocr-fax",
        engine: GOCR,
        degradation: &[
            LETTER_PAPER,
            Specks { pixels: 5, threshold: 31.2 },
            // A fax has 204 by 98 dots an inch.
            Convert(
                "-resize 68%x33% -attenuate 0.3 +noise Gaussian -threshold 63% -sample 147%x303%",
            ),
        ],
    },
    Scan {
        name: "tesseract-faded",
        engine: TESSERACT,
        degradation: &[Convert(
            "-blur 0x1.5 -attenuate 1 +noise Gaussian -blur 0x0.7 -threshold 38%",
        )],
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
        let Engine { command, font, line_height } = self.engine;
        let steps = Vec::from_iter(self.degradation.iter().map(Step::arguments)).join(" ");
        let recognize_page = |number: usize| {
            let folder = tempfile::tempdir()?;
            let page = &pages[number];
            let height = 160 + line_height * page.lines().count();
            let seed = number + 1;
            let rendering = format!(
                "-size 2200x{height} xc:white -density 300 -font {font} \
                 -pointsize 12 -interline-spacing 8 -annotate +80+120"
            );
            // The leading space stops ImageMagick from reading an initial `@` as a file name.
            let text = format!(" {}", page.replace('\\', "\\\\").replace('%', "%%"));
            let degradation = format!("-colorspace Gray -seed {seed} {steps} page.pbm");
            let arguments: Vec<&str> =
                rendering.split(' ').chain([&*text]).chain(degradation.split(' ')).collect();
            run_tool(folder.path(), "convert", &arguments)?;
            Ok(run_tool(folder.path(), command[0], &command[1..])?.replace('\x0c', ""))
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
