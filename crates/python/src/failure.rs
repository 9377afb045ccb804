//! The libraries' errors and panics, as Python's exceptions.

use std::error::Error;
use std::io;
use std::iter::successors;
use std::panic::{AssertUnwindSafe, catch_unwind};

use champion::dataset::DatasetError;
use champion::distance::{DistanceError, VerifyError};
use champion::records::RecordError;
use champion::search::SearchError;
use champion::symmetry::SymmetryError;
use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyTimeoutError, PyValueError};

/// An exception that has yet to meet the interpreter, so any thread can make one.
#[derive(Debug)]
pub struct Failure {
    kind: Kind,
    message: String,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    BadInput,
    System(io::ErrorKind),
    /// The time limit ended work that has no partial answer.
    Stopped,
    Fault,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn bad_input(message: impl ToString) -> Self {
        Self { kind: Kind::BadInput, message: message.to_string() }
    }

    pub fn stopped() -> Self {
        DistanceError::Stopped.into()
    }

    /// The same, after the place where it happened.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// Runs `work`, whose panic becomes a `RuntimeError`. PyO3's own exception would pass `except Exception`.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    crate::pools::adopt_this_thread();
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        let message = format!("internal fault: {}; please report this", text.unwrap_or("a panic"));
        Err(Failure { kind: Kind::Fault, message })
    })
}

impl<E: Error + 'static> From<E> for Failure {
    fn from(error: E) -> Self {
        let chain = || successors(Some(&error as &(dyn Error + 'static)), |&error| error.source());
        let mut message = Vec::from_iter(chain().map(ToString::to_string)).join(": ");
        message.extend(
            chain()
                .find_map(|cause| crate::remedy::of_error(cause.downcast_ref()?))
                .map(|remedy| format!("; {remedy}")),
        );
        Self { kind: chain().find_map(kind_of).unwrap_or(Kind::BadInput), message }
    }
}

/// A transparent variant hides its error from the chain of sources, so each is opened here.
fn kind_of(error: &(dyn Error + 'static)) -> Option<Kind> {
    use champion::Error as Workflow;
    if let Some(error) = error.downcast_ref::<Workflow>() {
        return match error {
            Workflow::Distance(inner) => kind_of(inner),
            Workflow::Verify(inner) => kind_of(inner),
            Workflow::Search(inner) => kind_of(inner),
            Workflow::Record(inner) => kind_of(inner),
            Workflow::Dataset(DatasetError::Io { cause, .. }) => kind_of(cause),
            Workflow::Dataset(DatasetError::Stopped) => Some(Kind::Stopped),
            Workflow::Exists(_) => Some(Kind::System(io::ErrorKind::AlreadyExists)),
            Workflow::Io { cause, .. } => kind_of(cause),
            _ => None,
        };
    }
    if let Some(SymmetryError::Failed(_)) = error.downcast_ref() {
        return Some(Kind::Fault);
    }
    match (error.downcast_ref(), error.downcast_ref(), error.downcast_ref(), error.downcast_ref()) {
        (Some(SearchError::Distance(inner)), ..) | (_, Some(VerifyError::Proof(inner)), ..) => kind_of(inner),
        (Some(SearchError::Record(inner)), ..) => kind_of(inner),
        (.., Some(RecordError::Distance(inner))) => kind_of(inner),
        (.., Some(RecordError::Stopped)) => Some(Kind::Stopped),
        (_, Some(VerifyError::Unfinished { .. }), ..) | (.., Some(DistanceError::Stopped), _) => {
            Some(Kind::Stopped)
        }
        (.., Some(DistanceError::Contradiction { .. } | DistanceError::Internal(_)), _) => Some(Kind::Fault),
        (.., Some(RecordError::NoStore(_))) => Some(Kind::System(io::ErrorKind::NotFound)),
        (.., Some(RecordError::Busy(_) | RecordError::Store { .. })) => {
            Some(Kind::System(io::ErrorKind::Other))
        }
        _ => error.downcast_ref::<io::Error>().map(|error| Kind::System(error.kind())),
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { kind, message }: Failure) -> Self {
        match kind {
            Kind::BadInput => PyValueError::new_err(message),
            Kind::System(kind) => io::Error::new(kind, message).into(),
            Kind::Stopped => PyTimeoutError::new_err(message),
            Kind::Fault => PyRuntimeError::new_err(message),
        }
    }
}
