//! The kernel, row reduction and the refuter, on every back end. Each checks its answer.
#![allow(missing_docs)]

use std::time::Duration;

use champion_benches::{random_code, random_matrix};
use champion_codes::toric::PointSet;
use champion_distance::{Backend, Method, Prover, Refuter, Verdict};
use champion_field::{Echelon, Field};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

/// Levels 1 to 5 of one information set of a toric code: nearly all the time is in the kernel.
fn kernel(criterion: &mut Criterion) {
    let points = [
        1, 4, 6, 7, 8, 11, 12, 15, 16, 17, 18, 21, 22, 23, 24, 25, 26, 28, 33, 34, 37, 38, 41, 42, 44, 45, 47,
    ];
    let code = PointSet::new(Field::new(8).unwrap(), points.map(|index| (index / 7, index % 7))).code();
    let words = (1..=5).map(|t| (1..t).fold(27, |count, done| count * (27 - done) * 7 / (done + 1))).sum();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut group = criterion.benchmark_group("kernel");
    group.throughput(Throughput::Elements(words)).sample_size(20);
    for backend in Backend::available() {
        let prover = Prover::new().backend(backend).method(Method::BrouwerZimmermann);
        group.bench_function(BenchmarkId::from_parameter(backend), |bencher| {
            bencher.iter(|| {
                assert!(matches!(one_thread.install(|| prover.at_least(&code, 11)), Ok(Verdict::Proved(_))))
            });
        });
    }
}

fn row_reduction(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("row reduction 30x60");
    for q in [2, 7, 8, 9] {
        let field = Field::new(q).unwrap();
        let matrix = random_matrix(field, 60, 30, 1);
        group.bench_function(BenchmarkId::new("tables", field), |bencher| {
            bencher.iter(|| assert_eq!(Echelon::new(field, matrix.view()).unwrap().rank(), 30));
        });
        // With this target the first row refutes, so one reduction is all the work.
        let code = random_code(q, 60, 30, 1).unwrap();
        for backend in Backend::available() {
            let refuter = Refuter::new().backend(backend);
            group.bench_function(BenchmarkId::new(backend.to_string(), field), |bencher| {
                bencher.iter(|| assert!(refuter.refute(&code, 61).is_some()));
            });
        }
    }
}

fn small_proof(criterion: &mut Criterion) {
    let code = random_code(7, 24, 12, 1).unwrap();
    let expected = Prover::new().weight_distribution(&code).unwrap().distance();
    let mut group = criterion.benchmark_group("random [24,12] over GF(7)");
    for backend in Backend::available() {
        let prover = Prover::new().backend(backend);
        group.bench_function(BenchmarkId::from_parameter(backend), |bencher| {
            bencher.iter(|| assert_eq!(prover.distance(&code).unwrap().exact(), expected));
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = kernel, row_reduction, small_proof
}
criterion_main!(benches);
