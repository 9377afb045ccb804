//! Threads, limits, progress and checkpoints.

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use champion_distance::Prover;
use champion_sparse::{Method, SparseError, SparseProver, Verdict};

use crate::codes::*;

/// A prover that cancels itself once it reports this share of the work done.
fn stopping_at(share: f64, prover: &SparseProver) -> SparseProver {
    let flag = Arc::new(AtomicBool::new(false));
    let prover = prover.clone().cancel(flag.clone());
    prover.on_progress(move |report| _ = flag.fetch_or(report.done >= share, Ordering::Relaxed))
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let (code, prover) = (two_gross().shuffled(0).code(), SparseProver::new());
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| (prover.distance(&code).unwrap(), prover.words_up_to(&code, 18).unwrap()))
    });
    assert_eq!(one, three);
}

#[test]
fn a_stopped_proof_gives_true_bounds() {
    let (code, reports) = (long_bicycle().code(), Arc::new(Mutex::new(Vec::new())));
    let (seen, prover) = (reports.clone(), SparseProver::new().symmetry(false));
    let limited = prover.clone().time_limit(Duration::from_millis(600));
    let bounds =
        limited.on_progress(move |report| seen.lock().unwrap().push(*report)).distance(&code).unwrap();
    assert!(bounds.lower() < 24 && bounds.upper() >= 24 && code.is_logical(bounds.witness()));
    bounds.certificate().check().unwrap();
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted_by_key(|report| report.lower));
    assert!(reports.iter().all(|report| (0.0..1.0).contains(&report.done) && report.lower <= bounds.lower()));

    assert!(matches!(stopping_at(0.0, &prover).at_least(&code, 24).unwrap(), Verdict::Undecided(_)));
    let stopped = prover.time_limit(Duration::ZERO);
    assert!(matches!(stopped.words_up_to(&code, 24), Err(SparseError::Stopped)));
    assert!(matches!(stopped.divide(&code, None, None, 1), Err(SparseError::Stopped)));
}

#[test]
fn a_stopped_proof_resumes_from_its_checkpoint() {
    let code = two_gross().code();
    for (method, target) in [(Method::Clusters, 16), (Method::Windows, 12)] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("below/proof");
        let prover = SparseProver::new().method(method).symmetry(false);
        let saving = prover.clone().checkpoint(&path).checkpoint_interval(Duration::from_millis(50));
        let hasty = saving.clone().time_limit(Duration::ZERO);
        let provers = [hasty.clone(), stopping_at(0.2, &saving), stopping_at(0.6, &saving), saving, hasty];
        let runs = provers.map(|prover| prover.at_least(&code, target).unwrap());
        assert!(
            matches!(runs[0], Verdict::Undecided(_)) && runs.is_sorted_by_key(|run| run.bounds().lower())
        );
        assert!(matches!(runs[3], Verdict::Proved(_)) && runs[3] == runs[4]);
        assert_eq!(runs[3].bounds().lower(), prover.at_least(&code, target).unwrap().bounds().lower());
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }
}

#[test]
fn a_checkpoint_that_cannot_be_used_is_refused_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let (path, code) = (folder.path().join("proof"), gross(12).code());
    let prover = SparseProver::new().checkpoint(&path);
    prover.clone().time_limit(Duration::ZERO).distance(&code).unwrap();
    let saved = fs::read_to_string(&path).unwrap();
    for (text, code, cause) in [
        (saved.clone(), gross(6).code(), "belongs to another code"),
        (saved.replace("\"lower\":2", "\"lower\":12"), code.clone(), "is damaged"),
        (saved.replacen("\"version\":1", "\"version\":9", 1), code.clone(), "has version 9"),
        (saved[..20].to_owned(), code.clone(), "is cut short"),
    ] {
        fs::write(&path, &text).unwrap();
        let message = prover.distance(&code).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn too_many_words_are_an_error() {
    for method in [Method::Clusters, Method::Windows] {
        let prover = SparseProver::new().method(method).window_prover(Prover::new().memory(1 << 20));
        assert!(matches!(prover.words_up_to(&gross(6).code(), 12), Err(SparseError::TooManyWords { .. })));
    }
}
