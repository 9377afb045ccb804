use std::path::PathBuf;

use thiserror::Error;

/// Why a store cannot be used. The store is left as it was.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The folder holds no store.
    #[error("{} holds no store of results", .0.display())]
    Missing(PathBuf),
    /// Another process is writing to the folder.
    #[error("another search or hunt is using {}; wait for it to end, or choose another folder", .0.display())]
    Busy(PathBuf),
    /// The database belongs to another program.
    #[error("{} is not a Champion store", .0.display())]
    Foreign(PathBuf),
    /// The format is newer than this release.
    #[error("{} has format version {found}, and this release reads version {known}", path.display())]
    Version {
        /// The database.
        path: PathBuf,
        /// Its version.
        found: i32,
        /// The version that can be read.
        known: i32,
    },
    /// The file system or the database failed, or a row makes no sense.
    #[error("{}: {problem}", path.display())]
    Failed {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        problem: String,
    },
}
