//! Reading users' text files, and writing results so that nothing is lost or left half-written.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::{Failure, drafts, memory};

/// Holds 200 megapixels of 16-bit RGBA without compression.
const MAX_GIGABYTES: f64 = 2.0;

pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    // What is read from a file takes at least as much room again.
    let most = memory::free_gigabytes().map_or(MAX_GIGABYTES, |free| (free / 2.0).min(MAX_GIGABYTES));
    let limit = (1e9 * most) as u64;
    let too_large =
        || io::Error::other(format!("it is too large for memory: the limit here is {} MB", limit / 1_000_000));
    let read = || {
        let file = File::open(path)?;
        let length = Some(file.metadata()?.len()).filter(|&length| length <= limit).ok_or_else(too_large)?;
        // A pipe has no length to tell.
        let mut bytes = Vec::with_capacity(length as usize);
        if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    };
    read().map_err(|error| format!("cannot read {}: {error}", path.display()).into())
}

/// Windows tools write a byte-order mark, and some write UTF-16.
pub fn read_as_utf8(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut file = read(path)?;
    match brenier::formats::as_utf8(&file) {
        Cow::Owned(converted) => return Ok(converted),
        Cow::Borrowed(after_mark) => drop(file.drain(..file.len() - after_mark.len())),
    }
    Ok(file)
}

pub fn read_probe(path: &Path) -> Result<Vec<Vec<f64>>, Failure> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with a list of points under \"points\"")]
    struct Probe {
        points: Vec<Vec<f64>>,
    }
    let probe: Probe = serde_json::from_slice(&read_as_utf8(path)?)
        .map_err(|error| format!("{} is no probe file like {{\"points\": [[0, 0.5]]}}: {error}", path.display()))?;
    Ok(probe.points)
}

/// A file that is known to be writable before the work starts, and appears only when it is whole.
pub struct Output {
    path: PathBuf,
    /// Its extension, in lower case.
    pub kind: String,
}

impl Output {
    pub fn new<'a>(path: &Path, kinds: &[&str], inputs: impl IntoIterator<Item = &'a Path>) -> Result<Self, Failure> {
        let output =
            Self { path: path.to_owned(), kind: path.extension().unwrap_or_default().to_string_lossy().to_lowercase() };
        if !kinds.contains(&output.kind.as_str()) {
            return Err(output.failure(format!("its name must end in .{}", kinds.join(" or ."))));
        }
        if let Ok(existing) = path.canonicalize() {
            if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == existing)) {
                return Err(output.failure("it is also an input, which would be overwritten"));
            }
            if !existing.is_file() {
                return Err(output.failure("it is not a plain file"));
            }
        }
        output.draft()?;
        Ok(output)
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> Result<(), Failure>) -> Result<(), Failure> {
        let mut draft = BufWriter::new(self.draft()?);
        content(&mut draft).map_err(|error| self.failure(error))?;
        let whole = draft.into_inner().map_err(|error| self.failure(error.error()))?;
        drafts::keep(whole, &self.path).map_err(|error| self.failure(error))
    }

    fn draft(&self) -> Result<tempfile::NamedTempFile, Failure> {
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        drafts::create(folder).map_err(|error| self.failure(error))
    }

    fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        format!("cannot write {}: {cause}", self.path.display()).into()
    }
}
