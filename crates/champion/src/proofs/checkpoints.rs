use std::path::PathBuf;

use champion_codes::LinearCode;
use champion_sparse::SparseCode;
use sha2::{Digest, Sha256};

/// Where long proofs save their state, and resume from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Checkpoints {
    /// Nowhere.
    #[default]
    None,
    /// In [`Checkpoints::cache_folder`].
    Cache,
    /// In this folder. If it is not one, the first proof takes this file, and the others add to its name.
    At(PathBuf),
}

impl Checkpoints {
    /// Makes `champion/checkpoints` in the user's cache. It is `None` if that cannot be written to, since a proof
    /// should run all the same.
    pub fn cache_folder() -> Option<PathBuf> {
        let cache = std::env::var_os("XDG_CACHE_HOME").filter(|value| !value.is_empty()).map(PathBuf::from);
        let folder =
            cache.or_else(|| Some(std::env::home_dir()?.join(".cache")))?.join("champion/checkpoints");
        std::fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder)).ok().map(|_| folder)
    }

    /// `question` tells the checkpoint from others about the same code.
    pub(super) fn path(&self, code: &LinearCode, question: &str, is_first: bool) -> Option<PathBuf> {
        let entries = || code.generator().iter().copied().collect::<Vec<u8>>();
        self.named(
            || Sha256::new().chain_update(format!("{code}, {question}")).chain_update(entries()),
            is_first,
        )
    }

    pub(super) fn sparse_path(&self, code: &SparseCode, question: &str, is_first: bool) -> Option<PathBuf> {
        self.named(|| Sha256::new().chain_update(format!("{}, {question}", code.fingerprint())), is_first)
    }

    fn named(&self, hash: impl Fn() -> Sha256, is_first: bool) -> Option<PathBuf> {
        let name = || format!("{:x}", hash().finalize())[..32].to_owned();
        match self {
            Self::None => None,
            Self::Cache => Some(Self::cache_folder()?.join(name())),
            Self::At(path) if path.is_dir() => Some(path.join(name())),
            Self::At(path) if is_first => Some(path.clone()),
            Self::At(path) => Some(path.with_added_extension(name())),
        }
    }
}
