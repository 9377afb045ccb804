use std::io;
use std::path::{Path, PathBuf};

use champion_classify::ClassifyError;
use champion_codes::CodeError;
use champion_dataset::DatasetError;
use champion_distance::{DistanceError, VerifyError};
use champion_field::{Field, FieldError};
use champion_formats::MOST_BYTES;
use champion_jobs::JobError;
use champion_records::RecordError;
use champion_records::tables::{ImportError, Impossible, Parameters};
#[cfg(feature = "search")]
use champion_search::SearchError;

/// What can go wrong in a workflow.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A workshop made a code that is not of its family.
    #[error("the family is of [{n},{k}] codes over {q}, but a member's generator spans a {found}")]
    ForeignCode {
        /// The code.
        found: String,
        /// The family's field.
        q: Field,
        /// Its length.
        n: usize,
        /// Its dimension.
        k: usize,
    },
    /// A search was to change what a family of one's own fixes.
    #[error("a family of your own fixes its dimension and its duality")]
    OwnFamily,
    /// A workshop seems to make no code of its family's dimension.
    #[error("none of the first {tried} members has a generator of rank k = {k}")]
    NoFullRank {
        /// The dimension.
        k: usize,
        /// The members.
        tried: usize,
    },
    /// There is no such field, or an entry is not in it.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// A code cannot be built.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// A proof failed.
    #[error(transparent)]
    Distance(#[from] DistanceError),
    /// The whole group of a code is not known.
    #[error(transparent)]
    Symmetry(#[from] champion_symmetry::SymmetryError),
    /// A matrix is too large for the form that was asked for.
    #[error(transparent)]
    Parse(#[from] champion_formats::ParseError),
    /// A code of a file or a text was refused. [`Cause::remedies`](crate::reading::Cause::remedies) may settle that.
    #[error("{name}: {error}")]
    #[non_exhaustive]
    Unread {
        /// What the file or the text is called.
        name: String,
        /// The place and the cause.
        error: champion_formats::ParseError,
    },
    /// An interrupt came while a file was being read.
    #[error("stopped while reading")]
    ReadingStopped,
    /// A certificate does not check.
    #[error(transparent)]
    Verify(#[from] VerifyError),
    /// The checker has found a word lighter than a certificate allows.
    #[error("the checker refutes {code} with this codeword: {word:?}")]
    #[non_exhaustive]
    Refuted {
        /// What was claimed.
        code: champion_records::tables::Parameters,
        /// The lighter word.
        word: Vec<u8>,
    },
    /// A dataset cannot be read or written.
    #[error(transparent)]
    Dataset(#[from] DatasetError),
    /// A classification failed.
    #[error(transparent)]
    Classify(#[from] ClassifyError),
    /// A search or a hunt failed.
    #[cfg(feature = "search")]
    #[error(transparent)]
    Search(SearchError),
    /// A model cannot read a code.
    #[error(transparent)]
    Predict(#[from] champion_predict::PredictError),
    /// A model cannot be trained, stored or asked.
    #[cfg(feature = "model")]
    #[error(transparent)]
    Model(#[from] champion_model::ModelError),
    /// No model ships for these codes.
    #[error("the shipped models are for toric codes over GF(7) and GF(8), and not for these over {0}")]
    NoShippedModel(Field),
    /// The work needs the feature `model`.
    #[error("this champion was built without libtorch, which models need")]
    NoLibtorch,
    /// A store or a catalogue cannot be used.
    #[error(transparent)]
    Record(#[from] RecordError),
    /// The library has no such code.
    #[error(transparent)]
    Library(#[from] champion_library::LibraryError),
    /// A ledger, a shard or a rank failed.
    #[error(transparent)]
    Job(#[from] JobError),
    /// A distance breaks an upper bound.
    #[error(transparent)]
    Impossible(#[from] Impossible),
    /// What a file or a record holds cannot be used.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Content {
        /// The file or the record.
        place: String,
        /// What is wrong with it.
        cause: Box<dyn std::error::Error + Send + Sync>,
    },
    /// A file or a folder cannot be used.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried, such as `read`.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// An input is over the limit.
    #[error("{0} is larger than {most} MiB, which is the limit; split it", most = MOST_BYTES >> 20)]
    TooLarge(String),
    /// A table of bounds cannot be read.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Table {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: ImportError,
    },
    /// The file of the stored imports cannot be read.
    #[error("the stored imports are unreadable; mend or delete the file: {0}")]
    StoredImports(Box<Error>),
    /// There is nowhere to store an import.
    #[error("there is no home folder to keep imports in; set CHAMPION_DATA_DIR")]
    NoDataFolder,
    /// The family has no codes of a dimension that a dataset asks for.
    #[error("k = {k} over {q}: {cause}")]
    #[non_exhaustive]
    Dimension {
        /// The dimension.
        k: usize,
        /// The field.
        q: Field,
        /// Why not.
        cause: CodeError,
    },
    /// A dataset is too large to divide.
    #[error("shards take at most 2^32 rows")]
    TooManyRows,
    /// The shards of a dataset have left the folder that names its file.
    #[error("the shards' folder does not tell the name of the dataset's file")]
    UnnamedDataset,
    /// Another version cut the classification into units.
    #[error("the job was cut into other units than this champion would make")]
    OtherUnits,
    /// The ledger is of another kind of job.
    #[error("{} holds no proof", .0.display())]
    NoProof(PathBuf),
    /// All the units of a proof are done, and do not prove what they were planned to.
    #[error("{}: the plan does not reach its bound", .0.display())]
    ShortPlan(PathBuf),
    /// An output would replace the input.
    #[error("{} is the input, and would be overwritten; name another file", .0.display())]
    OverwritesInput(PathBuf),
    /// An output would replace a file of another kind.
    #[error("{} exists and is not {expected}", path.display())]
    #[non_exhaustive]
    OtherKind {
        /// The file.
        path: PathBuf,
        /// The kind of the output.
        expected: &'static str,
    },
    /// An import would replace a dataset.
    #[error("{} exists; choose another file", .0.display())]
    Exists(PathBuf),
    /// A file of certificates is empty.
    #[error("{0} holds no certificate")]
    NoCertificate(String),
    /// The zero code cannot be exported. This names its file.
    #[error("{0} holds the zero code, which has no generator matrix")]
    ZeroCode(String),
    /// The family has no codes of the length that was given, or needs one.
    #[error(transparent)]
    Length(#[from] champion_codes::LengthError),
    /// A search asks for a dimension that no code of its length has.
    #[error("k = {k} is above the length {n}")]
    #[non_exhaustive]
    AboveLength {
        /// The length.
        n: usize,
        /// The dimension.
        k: usize,
    },
    /// The family has no shape with blocks of this length.
    #[error("no [{n},{k}] code of this family has blocks of length {block_length}")]
    #[non_exhaustive]
    BlockLength {
        /// The length.
        n: usize,
        /// The dimension.
        k: usize,
        /// The length of a block.
        block_length: usize,
    },
    /// A setting of a search does not fit its family.
    #[error("this family has no use for {0}")]
    Unused(crate::FamilySetting),
    /// The share of symmetric point sets is no probability.
    #[error("the share of symmetric point sets is {0}, but must be from 0 to 1")]
    Share(f64),
    /// The target of a search is above the upper bound.
    #[error("no {} has d = {}: the upper bound is {upper}", crate::describe::cell(*target, *restriction), target.d)]
    #[non_exhaustive]
    Unreachable {
        /// What was asked for.
        target: Parameters,
        /// What else was asked of the code.
        restriction: champion_codes::Restriction,
        /// The upper bound.
        upper: usize,
    },
    /// There is nothing to report on.
    #[error("{} holds no dataset, training run or store of results", .0.display())]
    NothingToReport(PathBuf),
    /// The history of a training run is from a later release.
    #[error("{} has version {}, and this release reads 1", .0.display(), .1)]
    HistoryVersion(PathBuf, u64),
    /// A chart cannot be drawn.
    #[error("cannot draw a chart: {0}")]
    Chart(String),
    /// A file of the format holds one code, and there are so many.
    #[error("this format holds one code in a file, and there are {0}")]
    SeveralCodes(usize),
    /// The format states a distance, and the code has none that is proved.
    #[error("this format needs a proved distance, and a bare matrix has none")]
    Unproved,
}

/// An error of the store or the prover is the same variant, whichever workflow met it.
#[cfg(feature = "search")]
impl From<SearchError> for Error {
    fn from(error: SearchError) -> Self {
        match error {
            SearchError::Record(error) => error.into(),
            SearchError::Distance(error) => error.into(),
            error => Self::Search(error),
        }
    }
}

impl Error {
    /// Whether an interrupt ended the work before it had anything to show.
    pub fn is_stopped(&self) -> bool {
        match self {
            Self::ReadingStopped
            | Self::Distance(DistanceError::Stopped)
            | Self::Symmetry(champion_symmetry::SymmetryError::Undecided(_))
            | Self::Record(RecordError::Stopped)
            | Self::Dataset(DatasetError::Stopped)
            | Self::Classify(ClassifyError::Stopped) => true,
            #[cfg(feature = "model")]
            Self::Model(champion_model::ModelError::Stopped) => true,
            _ => false,
        }
    }

    pub(crate) fn content<Cause: Into<Box<dyn std::error::Error + Send + Sync>>>(
        place: impl ToString,
    ) -> impl Fn(Cause) -> Self {
        move |cause| Self::Content { place: place.to_string(), cause: cause.into() }
    }

    pub(crate) fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.to_owned(), cause }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
