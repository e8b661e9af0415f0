//! Recognition of files that are not text, by their first bytes.

pub(crate) const GZIP: &[u8] = b"\x1f\x8b";

/// If `start` begins a known unreadable type of file, returns a description of it and advice for a message.
pub(crate) fn unreadable_file_type(start: &[u8]) -> Option<(&'static str, &'static str)> {
    const SAVE: &str = "save its contents as UTF-8 text";
    const UNPACK: &str = "unpack it first";
    let has = |signature: &[u8]| start.starts_with(signature);
    let has_at = |offset: usize, signature: &[u8]| {
        start.get(offset..).is_some_and(|rest| rest.starts_with(signature))
    };
    let images: [&[u8]; 6] =
        [b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF89a", b"\0\0\0\x0cjP"];
    Some(if has(b"%PDF-") {
        ("a PDF file", "extract its text first, for example with pdftotext")
    } else if has(b"AT&TFORM") {
        ("a DjVu file", "extract its text first, for example with djvutxt")
    } else if images.into_iter().any(has) {
        ("an image", "give the text that an OCR engine reads from it")
    } else if has(b"PK\x03\x04") {
        ("a ZIP archive, such as a spreadsheet or a Word file", SAVE)
    } else if has(b"\xd0\xcf\x11\xe0") {
        ("an old Word or Excel file", SAVE)
    } else if has(GZIP) {
        ("compressed with gzip twice", UNPACK)
    } else if has(b"BZh") && has_at(4, b"1AY&SY") {
        ("compressed with bzip2", UNPACK)
    } else if has(b"\xfd7zXZ") {
        ("compressed with xz", UNPACK)
    } else if has(b"\x28\xb5\x2f\xfd") {
        ("compressed with Zstandard", UNPACK)
    } else if has_at(256, b"\0ustar") {
        ("a tar archive", UNPACK)
    } else if has(b"NOISYMDL") {
        ("a model file", "give it where a model is asked for")
    } else if has(b"\xff\xfe\0\0") || has(b"\0\0\xfe\xff") {
        ("UTF-32", SAVE)
    } else {
        return None;
    })
}
