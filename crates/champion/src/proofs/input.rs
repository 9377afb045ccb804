use champion_codes::LinearCode;
use champion_codes::toric::PointSet;

/// A code of a batch. A point set is far smaller than its code, so the code is built when its turn comes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A code that is already built.
    Matrix(Box<LinearCode>),
    /// The toric code of these points.
    Toric(PointSet),
}

impl Input {
    /// The code.
    pub fn code(&self) -> LinearCode {
        match self {
            Self::Matrix(code) => (**code).clone(),
            Self::Toric(points) => points.code(),
        }
    }

    pub(super) fn into_code(self) -> LinearCode {
        if let Self::Matrix(code) = self { *code } else { self.code() }
    }
}

impl From<LinearCode> for Input {
    fn from(code: LinearCode) -> Self {
        Self::Matrix(code.into())
    }
}

impl From<PointSet> for Input {
    fn from(points: PointSet) -> Self {
        Self::Toric(points)
    }
}
