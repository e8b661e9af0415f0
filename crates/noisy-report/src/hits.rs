//! The HTML page of a search's hits, with crops of the scans.

use std::path::{Path, PathBuf};

use edit_core::engine::parallel;
use noisy_io::diagnostic::{Diagnostic, Kind, Spelling};
use noisy_io::{BoundingBox, Scan};
use noisy_kit::{Hit, Result};
use serde::Serialize;
use serde_json::json;

use crate::escape::{escape_controls, on_one_line};
use crate::scan::{Crop, Image, crops, find_image};
use crate::template::render;
use crate::warnings::{Message, summarize_warnings};

/// The most hits that the page lists. Each crop adds about 10 kB to it.
const MAX_ROWS: usize = 2000;

/// The number of images that are decoded at one time. A large scan takes hundreds of megabytes.
const CONCURRENT_IMAGES: usize = 2;

const NO_IMAGE: &str = "no image was found under the input's folder or the folder of images";

#[derive(Serialize)]
struct Row {
    word: String,
    before: String,
    text: String,
    after: String,
    line: usize,
    cost: String,
    page: Option<usize>,
    #[serde(skip)]
    boxes: Vec<BoundingBox>,
}

struct FileHits {
    path: PathBuf,
    /// The folder under which its image may be.
    folder: Option<PathBuf>,
    scans: Vec<Scan>,
    count: usize,
    rows: Vec<Row>,
}

impl FileHits {
    /// Returns the scan of page number `page` and its image, or a warning.
    fn image(
        &self,
        page: usize,
        image_folder: Option<&Path>,
    ) -> Result<(&Scan, Image), Box<Diagnostic>> {
        let name = self.path.display();
        let missing = || Diagnostic::new(Kind::MissingImage, NO_IMAGE).at(&name);
        let scan = self.scans.get(page - 1).ok_or_else(missing)?;
        let path =
            find_image(&self.path, scan.image.as_deref(), self.folder.as_deref(), image_folder);
        let path = path.ok_or_else(missing)?;
        // Pages that name the same image are the images of one file, in order. A page that is given the image
        // of the document's own name is counted as if it named none.
        let is_named = scan.image.as_deref().is_some_and(|given| {
            let name = Path::new(given.rsplit(['/', '\\']).next().unwrap_or(given));
            [name.file_stem(), name.file_name()].contains(&path.file_stem())
        });
        let index = self.scans[..page - 1]
            .iter()
            .filter(|other| !is_named || other.image == scan.image)
            .count();
        let unreadable = |error| {
            let warning = Diagnostic::new(Kind::UnreadableImage, "its image cannot be read");
            warning.at(&name).details(format!("{}: {error}", path.display()))
        };
        Ok((scan, Image::open(&path, index).map_err(unreadable)?))
    }

    /// Returns the crops of each row, and at most one warning. Only one image is in memory at a time.
    fn crops(&self, image_folder: Option<&Path>) -> (Vec<Vec<Crop>>, Option<Diagnostic>) {
        let mut all = Vec::new();
        let mut warning = None;
        for rows in self.rows.chunk_by(|a, b| a.page == b.page) {
            let page = rows[0].page.filter(|_| rows.iter().any(|row| !row.boxes.is_empty()));
            match page.map(|page| self.image(page, image_folder)) {
                Some(Ok((scan, image))) => {
                    all.extend(rows.iter().map(|row| crops(&image, scan, &row.boxes)))
                }
                outcome => {
                    warning = warning.or(outcome.and_then(Result::err));
                    all.extend(rows.iter().map(|_| Vec::new()));
                }
            }
        }
        (all, warning.map(|warning| *warning))
    }
}

/// Collects hits in bounded memory, and renders them.
pub struct HitsPage {
    /// The files and folders that are searched.
    inputs: Vec<PathBuf>,
    image_folder: Option<PathBuf>,
    /// The files that have a listed hit.
    files: Vec<FileHits>,
    /// The number of hits of each word, by its index.
    word_counts: Vec<(String, usize)>,
    hit_count: usize,
    warnings: Vec<Message>,
}

impl HitsPage {
    /// Starts the page of a search for `words` in `inputs`, which are files or folders. Images are read only from
    /// under `image_folder`, and from under the input that a file is in, or its own folder if it is an input.
    ///
    /// # Errors
    ///
    /// Fails if `image_folder` is not a folder.
    pub fn new(words: &[String], inputs: &[PathBuf], image_folder: Option<&Path>) -> Result<Self> {
        if let Some(folder) = image_folder.filter(|folder| !folder.is_dir()) {
            let error = Diagnostic::new(Kind::Options, "there is no such folder of images");
            return Err(error.at(folder.display()).into());
        }
        Ok(Self {
            inputs: inputs.into(),
            image_folder: image_folder.map(PathBuf::from),
            files: Vec::new(),
            word_counts: words.iter().map(|word| (on_one_line(word), 0)).collect(),
            hit_count: 0,
            warnings: Vec::new(),
        })
    }

    fn input_folder(&self, path: &Path) -> Option<PathBuf> {
        let input = self.inputs.iter().find(|input| path != *input && path.starts_with(input));
        let parent = path.parent().filter(|_| path != Path::new("-"));
        input.cloned().or(parent.map(PathBuf::from))
    }

    /// Adds some of the hits in the file at `path`, whose pages have these `scans`.
    pub fn add(&mut self, path: &Path, scans: &[Scan], hits: &[Hit]) {
        for Hit { occurrence, context, context_offset, page, boxes } in hits {
            self.word_counts[occurrence.index].1 += 1;
            self.hit_count += 1;
            let is_listed = self.hit_count <= MAX_ROWS;
            if is_listed && self.files.last().is_none_or(|file| file.path != path) {
                let folder = self.input_folder(path);
                self.files.push(FileHits {
                    path: path.into(),
                    folder,
                    scans: scans.into(),
                    count: 0,
                    rows: Vec::new(),
                });
            }
            let Some(file) = self.files.last_mut().filter(|file| file.path == path) else {
                continue;
            };
            file.count += 1;
            if !is_listed {
                continue;
            }
            file.rows.push(Row {
                word: on_one_line(occurrence.word),
                before: on_one_line(&context[..*context_offset]),
                text: on_one_line(&occurrence.text),
                after: on_one_line(&context[context_offset + occurrence.text.len()..]),
                line: occurrence.line,
                cost: ((occurrence.cost * 100.0).round() / 100.0 + 0.0).to_string(),
                page: *page,
                boxes: boxes.clone(),
            });
        }
    }

    /// Adds a warning, such as that a file could not be read.
    pub fn warn(&mut self, warning: Message) {
        self.warnings.push(warning);
    }

    /// Returns the page, which needs no other file, and the warnings about images that it lacks. If the page
    /// cannot list every hit, it refers to `full_listing`, the front end's call that does.
    ///
    /// # Errors
    ///
    /// Fails if the template cannot be rendered.
    pub fn html(
        &self,
        spelling: &impl Spelling,
        full_listing: &str,
    ) -> Result<(String, Vec<Message>)> {
        let mut crops = Vec::new();
        for files in self.files.chunks(CONCURRENT_IMAGES) {
            crops.extend(parallel::map(files.len(), |index| {
                files[index].crops(self.image_folder.as_deref())
            }));
        }
        let mut image_warnings =
            Vec::from_iter(crops.iter().filter_map(|(_, warning)| warning.clone()));
        // Many archives have no scans at all, and need only one warning.
        if image_warnings.len() > 1
            && image_warnings.len() == self.files.len()
            && image_warnings.iter().all(|warning| warning.kind == Kind::MissingImage)
        {
            let problem = format!("the hits are shown without their scans, because {NO_IMAGE}");
            image_warnings = vec![Diagnostic::new(Kind::MissingImage, problem)];
        }
        let image_warnings =
            Vec::from_iter(image_warnings.iter().map(|warning| Message::new(warning, spelling)));
        let files = self.files.iter().zip(&crops).map(|(file, (crops, _))| {
            json!({
                "name": escape_controls(&file.path.to_string_lossy()),
                "count": file.count,
                "has_pages": file.scans.len() > 1,
                "has_crops": crops.iter().any(|row| !row.is_empty()),
                "rows": Vec::from_iter(file.rows.iter().zip(crops)),
            })
        });
        let mut found = Vec::from_iter(self.word_counts.iter().filter(|(_, count)| *count > 0));
        found.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        let warnings = summarize_warnings(&[&self.warnings[..], &image_warnings].concat());
        let context = json!({
            "files": Vec::from_iter(files),
            "found": found,
            "word_count": self.word_counts.len(),
            "hit_count": self.hit_count,
            "max_rows": MAX_ROWS,
            "full_listing": full_listing,
            "warnings": Vec::from_iter(warnings.iter().map(|warning| escape_controls(warning))),
        });
        Ok((render("hits.html", context)?, image_warnings))
    }
}
