//! `champion._native`, which the Python package calls with plain data. `_native.pyi` gives its types.
//!
//! Words and matrices cross as bytes in the Conway basis, and results as dictionaries or JSON.
#![forbid(unsafe_code)]

mod answers;
mod best;
mod code;
mod commands;
mod datasets;
mod failure;
mod family;
mod finds;
mod info;
mod matrix;
mod notation;
mod objects;
mod pools;
mod predicting;
mod proving;
mod reading;
mod remedy;
mod searching;
mod settings;
mod symmetry;
mod task;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::answers::Evidence;
    #[pymodule_export]
    use crate::best::best_code;
    #[pymodule_export]
    use crate::code::Code;
    #[pymodule_export]
    use crate::commands::{champion_check_command, champion_command};
    #[pymodule_export]
    use crate::datasets::{Rows, dataset, dataset_of_own, read_dataset};
    #[pymodule_export]
    use crate::finds::{Entry, export_codes, export_finds, records, table_entry};
    #[pymodule_export]
    use crate::info::{covering_radius, info, weight_distribution, weight_enumerators, word_counts};
    #[pymodule_export]
    use crate::matrix::plain_bytes;
    #[pymodule_export]
    use crate::notation::Notation;
    #[pymodule_export]
    use crate::objects::{
        beats_table, classical_code, derived_code, holds_certificates, known_automorphisms, known_bounds,
        with_automorphisms, write_submission,
    };
    #[pymodule_export]
    use crate::predicting::predict;
    #[pymodule_export]
    use crate::proving::{distances, estimate, light_words, verify};
    #[pymodule_export]
    use crate::reading::read;
    #[pymodule_export]
    use crate::searching::{Stream, hunt, search, search_own};
    #[pymodule_export]
    use crate::symmetry::{automorphisms, equivalent};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        crate::pools::seal_global_pool();
        Ok(())
    }
}
