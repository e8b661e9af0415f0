//! Limits on the size of the input.

/// The maximum size in bytes, after decoding, of a file that is read whole. A file that is streamed may
/// have any size.
pub const MAX_FILE: usize = 256 << 20;

/// The maximum nesting depth of XML elements.
pub const MAX_DEPTH: usize = 200;
