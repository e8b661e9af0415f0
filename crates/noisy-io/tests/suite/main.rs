//! Files as people save them.

mod documents;
mod tables;
mod text;
