//! Writing a file so that a failure leaves the old one whole.

use super::FormatError;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// Writes to a temporary file in the same folder, and renames that once it is on disk.
pub(crate) fn atomically(path: &Path, content: &str) -> Result<(), FormatError> {
    replace(path, content).map_err(|reason| FormatError::Write { path: path.to_owned(), reason })
}

fn replace(path: &Path, content: &str) -> io::Result<()> {
    // Renaming onto a link would replace the link and not its target.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    } else if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |name: &Path| fs::File::create_new(name);
    let mut temporary = tempfile::Builder::new().prefix(".cn-").make_in(folder, create)?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file_mut().write_all(content.as_bytes())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_replaces_the_file_or_leaves_it_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        atomically(&path, "old").unwrap();
        atomically(&path, "new").unwrap();
        let mut locked = fs::metadata(&path).unwrap().permissions();
        locked.set_readonly(true);
        fs::set_permissions(&path, locked).unwrap();
        for refused in [&path, folder.path(), &folder.path().join("missing/out")] {
            assert!(matches!(atomically(refused, "lost"), Err(FormatError::Write { .. })));
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
