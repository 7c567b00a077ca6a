//! The numbers of a `.msh` file, whether they are text or binary.

use crate::{Error, Result};

#[derive(Clone)]
pub struct Reader<'a> {
    file: &'a [u8],
    position: usize,
    pub is_binary: bool,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self { file, position: 0, is_binary: false }
    }

    pub fn fault(&self, problem: &str) -> Error {
        let line = 1 + (0..self.position).filter(|&at| self.ends_line(at)).count();
        Error::Mesh(if self.is_binary {
            format!("at byte {}, {problem}", self.position)
        } else {
            format!("at line {line}, {problem}")
        })
    }

    /// Moves past the line that starts the next section of this name, if there is one.
    pub fn enter(&mut self, section: &str) -> Option<()> {
        let starts = |at: &usize| {
            self.file[*at..]
                .strip_prefix(section.as_bytes())
                .is_some_and(|rest| rest.first().is_some_and(u8::is_ascii_whitespace))
        };
        self.position = (self.position..self.file.len()).find(starts)?;
        self.end_line();
        Some(())
    }

    pub fn end_line(&mut self) {
        self.position =
            (self.position..self.file.len()).find(|&at| self.ends_line(at)).map_or(self.file.len(), |end| end + 1);
    }

    /// Lines end in LF, CRLF or CR.
    fn ends_line(&self, at: usize) -> bool {
        self.file[at] == b'\n' || (self.file[at] == b'\r' && self.file.get(at + 1) != Some(&b'\n'))
    }

    /// The next word of text, even in a binary file.
    pub fn word<T: std::str::FromStr>(&mut self) -> Result<T> {
        let rest = self.file[self.position..].trim_ascii_start();
        let word = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        self.position = self.file.len() - rest.len() + word.len();
        let shown = || String::from_utf8_lossy(&word[..word.len().min(24)]);
        let problem = || {
            if word.is_empty() {
                "the file is cut short".into()
            } else {
                format!("{:?} stands where a number belongs", shown())
            }
        };
        str::from_utf8(word).ok().and_then(|word| word.parse().ok()).ok_or_else(|| self.fault(&problem()))
    }

    fn number<T: std::str::FromStr, const BYTES: usize>(&mut self, decode: fn([u8; BYTES]) -> T) -> Result<T> {
        if !self.is_binary {
            return self.word();
        }
        let bytes = self.file[self.position..].first_chunk().ok_or_else(|| self.fault("the file is cut short"))?;
        self.position += BYTES;
        Ok(decode(*bytes))
    }

    /// Some tags are negative, but none of those matters here.
    pub fn int(&mut self) -> Result<u64> {
        self.number(|bytes| i64::from(i32::from_le_bytes(bytes))).map(i64::unsigned_abs)
    }

    pub fn size(&mut self) -> Result<u64> {
        self.number(u64::from_le_bytes)
    }

    pub fn float(&mut self) -> Result<f64> {
        self.number(f64::from_le_bytes)
    }

    pub fn point(&mut self) -> Result<[f64; 3]> {
        Ok([self.float()?, self.float()?, self.float()?])
    }

    pub fn many<T>(&mut self, count: u64, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }
}
