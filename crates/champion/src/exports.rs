//! What a program may use of the crates behind this one. Whatever is not listed here is theirs to change.

/// Finite fields of up to 256 elements, with their polynomials and matrices.
pub mod field {
    pub use champion_field::{Echelon, Field, FieldError, Polynomial, ndarray};
}

/// Codes of every kind, their constructions, and the families that a search can vary.
pub mod codes {
    pub use champion_codes::{
        Checks, Code, CodeError, Construction, Duality, Family, FamilyKind, Fault, Form, Kind, LengthError,
        LinearCode, MonomialMap, Propagation, Restriction, Side, Size, Structure, Term, ndarray, rand,
        rand_chacha,
    };

    /// The classical families by name.
    pub mod classical {
        pub use champion_codes::classical::Classical;
    }

    /// Cyclic, constacyclic and BCH codes, by their defining sets.
    pub mod cyclic {
        pub use champion_codes::cyclic::{CyclicFamily, CyclicMember, Roots};
    }

    /// Reed–Muller codes, and one-point codes on Hermitian and elliptic curves.
    pub mod evaluation {
        pub use champion_codes::evaluation::{Domain, EvaluationFamily, EvaluationMember, Points};
    }

    /// Codes that a group of monomial maps keeps, and two-block quantum codes.
    pub mod group {
        pub use champion_codes::group::{GroupFamily, GroupMember, TwoBlockFamily, TwoBlockMember};
    }

    /// Quasi-cyclic and quasi-twisted codes.
    pub mod quasi_twisted {
        pub use champion_codes::quasi_twisted::{
            Block, QuasiTwistedFamily, QuasiTwistedMember, Shape, shapes,
        };
    }

    /// Generalised toric codes, and those of polygons.
    pub mod toric {
        pub use champion_codes::toric::{
            AffineMap, PointSet, Polygon, PolygonFamily, ToricFamily, ToricMember,
        };
    }
}

/// The prover, its settings and its answers.
pub mod distance {
    pub use champion_distance::{
        Backend, Bounds, Certificate, Codeword, DistanceError, DividedProof, Enumerators, Estimate, Maker,
        Method, PlannedWindow, Prover, Refuter, SideBounds, UnitReport, Verdict, VerifyError,
        WeightDistribution, WeightMethod, num_bigint,
    };
}

/// Automorphism groups, canonical forms and equivalence. A [`Prover`](crate::Prover) serves as their `Lister`.
pub mod symmetry {
    pub use champion_symmetry::{
        CanonicalForm, CliffordMap, Equivalence, Lister, Map, Maps, Subgroup, Symmetry, SymmetryError,
        equivalence,
    };
}

/// Matrices and groups from text, and scripts for other systems. For codes from files, see [`reading`](crate::reading).
pub mod formats {
    pub use champion_formats::{
        Assumption, Format, Generator, Group, Integers, Language, Matrix, MatrixOptions, Notation, Origin,
        ParseError, PointSetLine, Quaternary, Script, decode, read_checks, read_codes, read_group,
        read_matrices, read_point_sets,
    };
}

/// Stopping and watching long work, and running it as the ranks of an MPI job.
pub mod jobs {
    pub use champion_jobs::{
        Binding, Interrupt, Job, JobError, Launch, ParseShardError, Progress, Shard, on_missing_locks,
        processes, with_ranks,
    };
}

/// Proved codes, and the stores, catalogues and submissions that hold them.
pub mod records {
    #[cfg(feature = "search")]
    pub use champion_records::Store;
    pub use champion_records::{
        Candidate, Catalogue, Confirmer, Equivalence, Find, Provenance, Record, RecordError, Selection,
        Submission, Testimony, VerificationEvent, verify,
    };
}

/// A search of any [`Family`](crate::Family), and the state of a hunt.
#[cfg(feature = "search")]
pub mod search {
    pub use champion_search::{
        Hunt, Lessons, Options, Predictor, Search, SearchError, Statistics, Steering, Stop, Strategy,
    };
}

/// The classification of toric codes.
pub mod classify {
    pub use champion_classify::{Best, Classifier, ClassifyError, Count, Goal, Tally, class_counts};
}

/// Datasets of codes with proved distances, and the errors of predictions on them.
pub mod dataset {
    pub use champion_dataset::{
        Balance, Baseline, Comparison, DatasetError, Evaluation, Generator, Label, Metrics, Reader, Row,
        Split, Splitter, Summary, Weighted, Weighting, read, to_csv,
    };
}

/// A genetic algorithm, which knows nothing of codes.
pub mod evolve {
    pub use champion_evolve::{
        Evolution, Fitness, Individual, Limits, Mutation, Parallel, Population, Selection, Settings,
        SettingsError, Space, StepError, Stop, rand, rand_chacha,
    };
}

/// The models that predict without libtorch.
pub mod predict {
    pub use champion_predict::{PredictError, ToricModel, TransformerModel};
}

/// Networks on libtorch, and their training.
#[cfg(feature = "model")]
pub mod model {
    pub use champion_model::{
        Architecture, Config, Device, Epoch, History, Invariants, Loss, Lstm, Model, ModelError, Optimiser,
        Pooling, Positions, Prediction, Recipe, Retraining, Schedule, Stage, Symbols, Trained, Trainer,
        Transformer,
    };
}
