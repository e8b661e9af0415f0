//! `cargo xtask data`: downloads the public data, and regenerates the files in `data/`.

mod contour;
mod mnist;
mod package;
pub mod scan;
pub mod tagger;

use std::process::ExitCode;

use anyhow::Result;
use noisy_data::files;
use noisy_data::ocr::PAGE_BREAK;

pub const MOBY_DICK_SOURCE: &str = "Moby-Dick, by Herman Melville";

/// Returns the text of Moby-Dick, which is downloaded unless it is cached.
pub fn moby_dick() -> Result<String> {
    let text = String::from_utf8(package::MOBY_DICK.read("package/data/data.txt")?)?;
    Ok(text.replace("\r\n", "\n"))
}

pub const REUTERS_SOURCE: &str = "Reuters-21578, Distribution 1.0, collected by David D. Lewis";

/// Returns the body of each Reuters article that has one. They are downloaded unless they are cached.
pub fn reuters() -> Result<Vec<String>> {
    let mut bodies = Vec::new();
    for file in 0..22 {
        let json = package::REUTERS.read(&format!("package/data/full/reuters-{file:03}.json"))?;
        let articles: Vec<serde_json::Value> = serde_json::from_slice(&json)?;
        bodies.extend(articles.iter().filter_map(|article| Some(article["body"].as_str()?.into())));
    }
    Ok(bodies)
}

#[derive(Debug, clap::Args)]
pub struct Options {
    /// Regenerate one set of files in data/, instead of downloading
    #[arg(long, value_name = "SET")]
    make: Option<FileSet>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum FileSet {
    /// data/digits.tsv, traced from MNIST
    Digits,
    /// data/ocr, read by gocr and Tesseract from renderings of the prose
    Ocr,
    /// data/ocr/*.tagged, tagged from the text files in data/ocr
    Tags,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    match options.make {
        None => {
            for package in package::ALL {
                println!("{}: {}", package.name, package.fetch()?.display());
            }
        }
        Some(FileSet::Digits) => write_data_file("digits.tsv", &mnist::chain_codes()?)?,
        Some(FileSet::Ocr) => {
            let pages = scan::paginate(noisy_data::PROSE);
            for scan in scan::SCANS {
                write_data_file(
                    &format!("ocr/{}.txt", scan.name),
                    &scan.recognize(&pages)?.join(PAGE_BREAK),
                )?;
            }
            write_data_file("ocr/truth.txt", &pages.join(PAGE_BREAK))?;
        }
        Some(FileSet::Tags) => {
            for name in ["truth"].into_iter().chain(scan::SCANS[..4].iter().map(|scan| scan.name)) {
                let text = files::read(&files::workspace().join(format!("data/ocr/{name}.txt")))?;
                let pages: Vec<String> = text.split(PAGE_BREAK).map(String::from).collect();
                write_data_file(
                    &format!("ocr/{name}.tagged"),
                    &tagger::tag(&pages)?.join(PAGE_BREAK),
                )?;
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Writes the file `name` in the repository's `data/` folder.
fn write_data_file(name: &str, contents: &str) -> Result<()> {
    let path = files::workspace().join("data").join(name);
    files::write(&path, contents)?;
    println!("wrote {}", path.display());
    Ok(())
}
