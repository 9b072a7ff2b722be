//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file that takes its name only on [`Self::keep`]. Dropped before that, it leaves nothing behind,
/// and an older file of that name stays as it was. Its errors name the file.
#[derive(Debug)]
pub struct WholeFile {
    file: File,
    path: PathBuf,
    /// The draft and the name that it will take. A pipe or a device has none: it is written directly.
    rename: Option<(TempPath, PathBuf)>,
}

impl WholeFile {
    /// Starts the file that will be called `path`.
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::open(path).map_err(|error| failure(path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self { file: File::options().write(true).open(path)?, path: path.into(), rename: None });
        }
        // A link keeps pointing at the file, which is what gets replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let draft = tempfile::Builder::new().prefix(".flowfront-").make_in(folder, |draft| File::create_new(draft))?;
        let (file, draft) = draft.into_parts();
        if let Some(existing) = existing {
            if existing.permissions().readonly() {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
            }
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { file, path: path.into(), rename: Some((draft, target)) })
    }

    /// Gives the file its name.
    pub fn keep(self) -> io::Result<()> {
        let Some((draft, target)) = self.rename else { return Ok(()) };
        // Some file systems report a full disk only now, and an older file must outlive that.
        let stored = if target.exists() { self.file.sync_data() } else { Ok(()) };
        drop(self.file);
        stored.and_then(|()| Ok(draft.persist(target)?)).map_err(|error| failure(&self.path, &error))
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| failure(&self.path, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn failure(path: &Path, error: &io::Error) -> io::Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".into(),
        _ => error.to_string(),
    };
    io::Error::new(error.kind(), format!("cannot write {}: {cause}", path.display()))
}
