//! Reading inputs, and writing outputs whole or not at all.

use crate::failure::{BAD_INPUT, Failure, LIMIT, Outcome};
use isotrope::{Parsed, Ring};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const MOST_BYTES: u64 = 1 << 30;

fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

pub fn name(path: Option<&Path>) -> String {
    named(path).map_or_else(|| "standard input".into(), |path| path.display().to_string())
}

pub fn read(path: Option<&Path>) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let length = match named(path) {
        Some(path) => File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes)),
        None => io::stdin().take(MOST_BYTES + 1).read_to_end(&mut bytes),
    };
    let length = length.map_err(|error| Failure {
        status: BAD_INPUT,
        message: format!("cannot read {}: {error}", name(path)),
    })?;
    within_limit(length, &name(path)).map(|()| bytes)
}

pub fn within_limit(length: usize, what: &str) -> Outcome {
    if length as u64 <= MOST_BYTES {
        return Ok(());
    }
    Err(Failure { status: LIMIT, message: format!("{what} is too long: the limit is {MOST_BYTES} bytes") })
}

pub fn read_matrix(path: Option<&Path>, ring: Option<Ring>) -> Outcome<Parsed> {
    isotrope::parse(&read(path)?, ring).map_err(|error| Failure::from(error).about(name(path)))
}

/// An output, checked before the work starts so that a wrong path loses nothing.
pub enum Sink {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf, File),
    File(PathBuf),
}

impl Sink {
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let Some(path) = named(path) else { return Ok(Self::Standard) };
        let sink = match fs::metadata(path) {
            Ok(found) if !found.is_file() => {
                File::options().write(true).open(path).map(|file| Self::Stream(path.into(), file))
            }
            // A link is followed, so that it stays a link.
            found => {
                let target = if found.is_ok() {
                    fs::canonicalize(path).unwrap_or_else(|_| path.into())
                } else {
                    path.into()
                };
                draft(&target).map(|_| Self::File(target))
            }
        };
        sink.map_err(|error| cannot_write(&path.display(), &error))
    }

    pub fn write(self, text: &str) -> Outcome {
        let put = |stream: &mut dyn Write| {
            stream.write_all(text.as_bytes())?;
            stream.write_all(if text.is_empty() || text.ends_with('\n') { b"" } else { b"\n" })?;
            stream.flush()
        };
        match self {
            // A reader that has seen enough is no error.
            Self::Standard => match put(&mut io::stdout().lock()) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                    Err(cannot_write(&"standard output", &error))
                }
                _ => Ok(()),
            },
            Self::Stream(path, mut file) => {
                put(&mut file).map_err(|error| cannot_write(&path.display(), &error))
            }
            Self::File(path) => {
                let replaced = draft(&path).and_then(|mut draft| {
                    put(draft.as_file_mut())?;
                    draft.as_file().sync_all()?;
                    draft.persist(&path).map_err(|error| error.error)
                });
                replaced.map(drop).map_err(|error| cannot_write(&path.display(), &error))
            }
        }
    }
}

/// A temporary file beside `path`, with the permissions that `path` has or would get.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".isotrope").make_in(folder, |name| File::create_new(name))?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}

fn cannot_write(name: &dyn std::fmt::Display, error: &io::Error) -> Failure {
    Failure { status: BAD_INPUT, message: format!("cannot write {name}: {error}") }
}
