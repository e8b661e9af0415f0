//! The crops on the page of hits, and the folders that their images may come from.

use std::fs::{self, File};
use std::io::Cursor;
use std::path::Path;

use base64::Engine;
use noisy_io::diagnostic::Setting;
use noisy_io::{DocumentOptions, Input};
use noisy_kit::HitStream;
use noisy_report::HitsPage;
use tiff::encoder::{TiffEncoder, colortype};
use tree_match::{Finder, Levenshtein};

/// Returns a white image of 200 × 100 pixels, with `shade` out of 15 in the 40 × 10 pixels of the word.
fn pixels(shade: u8) -> Vec<u8> {
    let is_word = |at: usize| (20..60).contains(&(at % 200)) && (70..80).contains(&(at / 200));
    (0..200 * 100).map(|at| if is_word(at) { 17 * shade } else { 255 }).collect()
}

fn write_png(path: &Path, shade: u8) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut writer =
        png::Encoder::new(File::create(path).unwrap(), 200, 100).write_header().unwrap();
    writer.write_image_data(&pixels(shade)).unwrap();
}

/// Returns a page of hOCR with the word, whose coordinates are twice those of the image.
fn hocr(image: &str) -> String {
    format!(
        "<div class='ocr_page' title='image \"{image}\"; bbox 0 0 400 200'>\
         <span class='ocrx_word' title='bbox 40 140 120 160'>barn</span></div>"
    )
}

/// Searches `source` as the file `in/page/a.hocr`. Returns the shade of the word in each crop, and the warnings.
fn shades(root: &Path, source: &str, images: Option<&str>) -> (Vec<u8>, Vec<String>) {
    fs::create_dir_all(root.join("in/page")).unwrap();
    let document = Input::from_bytes("a", source).document(&DocumentOptions::new()).unwrap();
    let finder = Finder::new(["barn"], &Levenshtein).unwrap();
    let mut stream = HitStream::new(&finder, Some(&document));
    let mut hits = stream.push(document.text());
    hits.extend(stream.finish());
    let images = images.map(|folder| root.join(folder));
    let mut page = HitsPage::new(finder.words(), &[root.join("in")], images.as_deref()).unwrap();
    page.add(&root.join("in/page/a.hocr"), document.scans(), &hits);
    let (html, warnings) = page.html(&|_: &Setting| None, "").unwrap();
    let shades = html.split("base64,").skip(1).map(|rest| {
        let png = base64::engine::general_purpose::STANDARD.decode(rest.split('"').next().unwrap());
        let mut reader = png::Decoder::new(Cursor::new(png.unwrap())).read_info().unwrap();
        let mut crop = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut crop).unwrap();
        crop.retain(|&pixel| pixel != 255);
        assert_eq!(crop.len(), 40 * 10, "the crop has the whole word");
        crop[0] / 17
    });
    (shades.collect(), warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn an_image_is_found_by_its_given_name_or_by_that_of_the_document() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    for (name, shade) in [("in/scan.png", 1), ("in/page/a.png", 2), ("images/page/b.png", 3)] {
        write_png(&root.join(name), shade);
    }
    assert_eq!(shades(root, &hocr("C:\\work\\other.tif"), None).0, [2]);
    assert_eq!(shades(root, &hocr("../scan.png"), None).0, [1]);
    assert_eq!(shades(root, &hocr("C:\\scans\\scan.tif"), None).0, [1]);
    assert_eq!(shades(root, &hocr("b.png"), Some("images")).0, [3]);
}

#[test]
fn no_image_is_read_from_outside_the_named_folders() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    let outside = root.join("other/outside.png");
    write_png(&outside, 1);
    fs::create_dir(root.join("in")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, root.join("in/link.png")).unwrap();
    for name in ["../../other/outside.png", outside.to_str().unwrap(), "link.png"] {
        let (found, warnings) = shades(root, &hocr(name), None);
        assert!(found.is_empty() && warnings[0].contains("no image was found"), "{name}");
    }
    assert_eq!(shades(root, &hocr(outside.to_str().unwrap()), Some("other")).0, [1]);
}

#[test]
fn pages_take_the_images_of_a_tiff_in_order_and_a_bad_image_gives_a_warning() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    write_png(&root.join("in/one.png"), 9);
    let mut tiff = TiffEncoder::new(File::create(root.join("in/book.tif")).unwrap()).unwrap();
    tiff.write_image::<colortype::Gray8>(200, 100, &pixels(1)).unwrap();
    let colours = Vec::from_iter(pixels(2).into_iter().flat_map(|shade| [shade; 3]));
    tiff.write_image::<colortype::RGB8>(200, 100, &colours).unwrap();
    assert_eq!(shades(root, &hocr("book.tif").repeat(2), None).0, [1, 2]);
    // The images that the pages name are missing, so those of the document's own name are taken.
    fs::copy(root.join("in/book.tif"), root.join("in/page/a.tif")).unwrap();
    assert_eq!(shades(root, &(hocr("a_1.png") + &hocr("a_2.png")), None).0, [1, 2]);

    let (found, warnings) = shades(root, &hocr("one.png").repeat(2), None);
    assert!(found == [9] && warnings[0].contains("the document has several"));
    fs::write(root.join("in/bad.jpg"), b"\xff\xd8\xff").unwrap();
    assert!(shades(root, &hocr("bad.jpg"), None).1[0].contains("cannot be read"));
}

#[test]
fn the_boxes_of_ocropus_count_from_the_bottom_of_the_page() {
    let root = tempfile::tempdir().unwrap();
    write_png(&root.path().join("in/page/a.png"), 4);
    let source = "<html><meta name='ocr-system' content='ocropus-0.4'><div class='ocr_page'>\
                  <span class='ocr_line' title='bbox 20 20 60 30'>barn</span></div>";
    assert_eq!(shades(root.path(), source, None).0, [4]);
}
