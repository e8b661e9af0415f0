//! The three line ends: LF, CR LF and CR.

/// Replaces each CR LF and each lone CR by LF.
pub(crate) fn normalize_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Counts line ends across chunks, so that an error can give its line.
#[derive(Default)]
pub(crate) struct LineCounter {
    line_ends: usize,
    after_carriage_return: bool,
}

impl LineCounter {
    pub fn feed(&mut self, text: &[u8]) {
        if self.after_carriage_return || text.contains(&b'\r') {
            for &byte in text {
                let ends_line = byte == b'\r' || (byte == b'\n' && !self.after_carriage_return);
                self.line_ends += usize::from(ends_line);
                self.after_carriage_return = byte == b'\r';
            }
        } else {
            self.line_ends += text.iter().filter(|&&byte| byte == b'\n').count();
        }
    }

    /// Returns the number of the current line, counted from 1.
    pub fn line(&self) -> usize {
        self.line_ends + 1
    }
}
