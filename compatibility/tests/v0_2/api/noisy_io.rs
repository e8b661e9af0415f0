//! The public items that the release adds to `noisy-io`.

use std::fmt::Debug;
use std::ops::Range;
use std::path::{Path, PathBuf};

use noisy_io::{
    BoundingBox, DocumentOptions, Editable, Error, Format, Input, Level, Listing, Page, Scan,
    Segment, Utterance,
};

fn documents_under(folder: impl AsRef<Path>) -> Result<Listing, Error> {
    noisy_io::documents_under(folder)
}

mod bounding_box_type {
    use super::*;

    fn fields(this: BoundingBox) {
        let _: f64 = this.left;
        let _: f64 = this.top;
        let _: f64 = this.right;
        let _: f64 = this.bottom;
    }
    implements!(BoundingBox: Clone + Copy + Debug + PartialEq + Send + Sync);
    fn edges(this: BoundingBox) -> [f64; 4] {
        this.edges()
    }
    fn width(this: BoundingBox) -> f64 {
        this.width()
    }
    fn height(this: BoundingBox) -> f64 {
        this.height()
    }
    fn union(this: BoundingBox, other: BoundingBox) -> BoundingBox {
        this.union(other)
    }
}

mod editable_type {
    use super::*;

    implements!(Editable: Clone + Debug + Send + Sync);
    fn page(this: &Editable) -> &Page {
        this.page()
    }
    fn rewrite(this: &Editable, text: &str) -> Result<Vec<u8>, Error> {
        this.rewrite(text)
    }
}

mod format_type {
    use super::*;

    fn variants(this: Format) {
        match this {
            Format::Abbyy => {}
            Format::TesseractTsv => {}
            Format::Kaldi => {}
            Format::Trn => {}
            Format::Ctm => {}
            Format::Srt => {}
            Format::Vtt => {}
            _ => {}
        }
    }
    fn is_rewritable(this: Format) -> bool {
        this.is_rewritable()
    }
    fn is_transcript(this: Format) -> bool {
        this.is_transcript()
    }
}

mod input_type {
    use super::*;

    fn has_byte_order_mark(this: &Input) -> bool {
        this.has_byte_order_mark()
    }
    fn take_notes(this: &mut Input) -> Vec<String> {
        this.take_notes()
    }
    fn editable(this: Input, options: &DocumentOptions) -> Result<Editable, Error> {
        this.editable(options)
    }
}

mod listing_type {
    use super::*;

    fn fields(this: Listing) {
        let _: Vec<PathBuf> = this.files;
        let _: Vec<String> = this.notes;
    }
    implements!(Listing: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
}

mod page_type {
    use super::*;

    fn into_text(this: Page) -> String {
        this.into_text()
    }
    fn utterances(this: &Page) -> Option<&[Utterance]> {
        this.utterances()
    }
    fn segments(this: &Page) -> &[Segment] {
        this.segments()
    }
    fn segments_in(this: &Page, range: Range<usize>) -> &[Segment] {
        this.segments_in(range)
    }
    fn scans(this: &Page) -> &[Scan] {
        this.scans()
    }
}

mod scan_type {
    use super::*;

    fn fields(this: Scan) {
        let _: Option<String> = this.image;
        let _: Option<(f64, f64)> = this.size;
        let _: bool = this.origin_at_bottom;
    }
    implements!(Scan: Clone + Debug + Default + PartialEq + Send + Sync);
}

mod segment_type {
    use super::*;

    fn fields(this: Segment) {
        let _: Level = this.level;
        let _: Range<usize> = this.range;
        let _: Range<usize> = this.source;
        let _: usize = this.page;
        let _: Option<BoundingBox> = this.bounding_box;
        let _: Option<f64> = this.confidence;
    }
    implements!(Segment: Clone + Debug + PartialEq + Send + Sync);
}

mod utterance_type {
    use super::*;

    fn fields(this: Utterance) {
        let _: String = this.id;
        let _: Option<String> = this.channel;
        let _: String = this.text;
        let _: usize = this.line;
    }
    implements!(Utterance: Clone + Debug + PartialEq + Eq + Send + Sync);
}
