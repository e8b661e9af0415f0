//! The body of format version 2: a list of named sections, so that a model can gain one with no new version.
//!
//! A section is the length of its name in one byte, the name, the length of its contents in eight bytes, and the
//! contents. A reader refuses a section that it does not know, since the model would give other results
//! without it.

use std::collections::BTreeMap;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::binary::{self, HEADER_BYTES};
use super::common::check_kind;
use super::version::SECTIONS_VERSION;
use crate::error::Error;

/// Builds a model file, one section at a time.
#[derive(Debug)]
pub struct SectionWriter(Vec<u8>);

impl Default for SectionWriter {
    fn default() -> Self {
        Self(vec![0; HEADER_BYTES])
    }
}

impl SectionWriter {
    /// Adds the section whose contents `write` appends.
    fn section<T>(&mut self, name: &'static str, write: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        self.0.push(name.len().try_into().expect("a section's name is short"));
        self.0.extend(name.bytes().chain(0u64.to_le_bytes()));
        let start = self.0.len();
        let outcome = write(&mut self.0);
        let len = (self.0.len() - start) as u64;
        self.0[start - size_of::<u64>()..start].copy_from_slice(&len.to_le_bytes());
        outcome
    }

    /// Adds a section that holds `contents` as they are.
    pub fn bytes(&mut self, name: &'static str, contents: &[u8]) {
        self.section(name, |bytes| bytes.extend_from_slice(contents));
    }

    /// Adds a section that holds `value` in bincode, whose fields have no names.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if `value` cannot be serialised.
    pub fn binary(&mut self, name: &'static str, value: &impl Serialize) -> Result<(), Error> {
        self.section(name, |bytes| binary::append(bytes, value)).map(drop)
    }

    /// Adds a section that holds `value` as JSON.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Json`] if `value` cannot be represented in JSON.
    pub fn json(&mut self, name: &'static str, value: &impl Serialize) -> Result<(), Error> {
        self.section(name, |bytes| serde_json::to_writer(bytes, value))
            .map_err(|error| Error::Json(error.to_string()))
    }

    /// Returns the bytes of the file, which holds a model of this `kind` over characters.
    pub fn finish(mut self, kind: &str) -> Vec<u8> {
        binary::write_header(&mut self.0, SECTIONS_VERSION, kind, "char");
        self.0
    }
}

/// The sections of a model file that have not yet been read.
#[derive(Debug)]
pub struct SectionReader<'a>(BTreeMap<&'a str, &'a [u8]>);

/// Returns the name and the contents of the first section of `body`, and removes it.
fn take_section<'a>(body: &mut &'a [u8]) -> Option<(&'a str, &'a [u8])> {
    let (&name_len, rest) = body.split_first()?;
    let (name, rest) = rest.split_at_checked(name_len.into())?;
    let (&len, rest) = rest.split_first_chunk()?;
    let contents;
    (contents, *body) = rest.split_at_checked(u64::from_le_bytes(len).try_into().ok()?)?;
    Some((str::from_utf8(name).ok()?, contents))
}

impl<'a> SectionReader<'a> {
    /// Lists the sections of a model file of this `kind`, or returns `None` if it has format version 1.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_bytes`](super::common::from_bytes).
    pub fn new(kind: &str, bytes: &'a [u8]) -> Result<Option<Self>, Error> {
        let contents = binary::parse(bytes)?;
        check_kind(kind, contents.kind)?;
        if contents.version != SECTIONS_VERSION {
            return Ok(None);
        }
        let mut body = contents.body()?;
        let mut sections = BTreeMap::new();
        while !body.is_empty() {
            let (name, contents) = take_section(&mut body).ok_or_else(|| {
                Error::InvalidModel(format!(
                    "its section number {} is malformed",
                    sections.len() + 1
                ))
            })?;
            if sections.insert(name, contents).is_some() {
                return Err(Error::InvalidModel(format!("its section {name:?} is repeated")));
            }
        }
        Ok(Some(Self(sections)))
    }

    /// Takes the contents of a section.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if there is no such section.
    pub fn bytes(&mut self, name: &str) -> Result<&'a [u8], Error> {
        self.0
            .remove(name)
            .ok_or_else(|| Error::InvalidModel(format!("it lacks the section {name:?}")))
    }

    /// Takes a section that [`SectionWriter::binary`] wrote.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if it is missing, or does not hold a `T`.
    pub fn binary<T: DeserializeOwned>(&mut self, name: &str) -> Result<T, Error> {
        binary::decode_whole(&format!("its section {name:?}"), self.bytes(name)?)
    }

    /// Takes a section that [`SectionWriter::json`] wrote.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if it is missing, or does not hold a `T`.
    pub fn json<T: DeserializeOwned>(&mut self, name: &str) -> Result<T, Error> {
        serde_json::from_slice(self.bytes(name)?).map_err(|error| {
            Error::InvalidModel(format!(
                "its section {name:?} cannot be read, and may need a later release: {error}"
            ))
        })
    }

    /// Checks that every section has been taken.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`], which names one that is left.
    pub fn finish(self) -> Result<(), Error> {
        match self.0.keys().next() {
            None => Ok(()),
            Some(name) => Err(Error::InvalidModel(format!(
                "this release does not know its section {name:?}: upgrade to read it"
            ))),
        }
    }
}
