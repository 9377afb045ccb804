//! The shipped models.

use champion_codes::Family;
use champion_codes::toric::{AffineMap, PointSet, ToricFamily};
use champion_distance::Prover;
use champion_field::Field;
use champion_predict::{PredictError, ToricModel, TransformerModel};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

fn model(q: usize) -> ToricModel {
    ToricModel::shipped(Field::new(q).unwrap()).unwrap()
}

fn random_sets(field: Field, dimensions: impl Iterator<Item = usize>) -> Vec<PointSet> {
    let mut rng = ChaCha8Rng::seed_from_u64(2026);
    dimensions.map(|k| ToricFamily::new(field, k).unwrap().sample(&mut rng).points().clone()).collect()
}

#[test]
fn the_shipped_models_are_close_on_fresh_codes() {
    for (q, most) in [(7, 0.3), (8, 0.7)] {
        let (model, n) = (model(q), (q - 1) * (q - 1));
        let sets = random_sets(model.field(), (1..=n).cycle().take(3 * n));
        let distance = |set: &PointSet| Prover::new().distance(set.code()).unwrap().upper() as f64;
        let errors = model
            .predict_sets(&sets)
            .unwrap()
            .into_iter()
            .zip(&sets)
            .map(|(d, set)| (d - distance(set)).abs());
        let mean = errors.sum::<f64>() / sets.len() as f64;
        assert!(mean < most, "q = {q}: {mean}");
    }
}

#[test]
fn equivalent_sets_and_any_basis_get_one_prediction() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for model in [model(7), model(8)] {
        let sets = random_sets(model.field(), 1..=36);
        let images: Vec<_> =
            sets.iter().map(|set| set.image(&AffineMap::random(set.field(), &mut rng)).unwrap()).collect();
        let reduced =
            |set: &PointSet| champion_codes::LinearCode::from_generator(set.field(), set.code().generator());
        let codes: Vec<_> = sets.iter().map(|set| reduced(set).unwrap()).collect();
        assert_eq!(model.predict_sets(&sets).unwrap(), model.predict_sets(&images).unwrap());
        assert_eq!(model.predict_sets(&sets).unwrap(), model.predict(&codes).unwrap());
    }
}

#[test]
fn other_codes_and_damaged_files_are_refused() {
    let (model, other) = (model(7), Field::new(5).unwrap());
    assert!(ToricModel::shipped(other).is_none());
    assert!(matches!(
        model.predict_sets(&[PointSet::new(other, [(0, 0)])]),
        Err(PredictError::OtherField { .. })
    ));
    assert!(matches!(model.predict_sets(&[PointSet::new(model.field(), [])]), Err(PredictError::ZeroCode)));
    let punctured = PointSet::new(model.field(), [(0, 1)]).code().punctured(&[0]).unwrap();
    assert!(matches!(model.predict(&[punctured]), Err(PredictError::NotToric)));

    let (folder, whole) = (tempfile::tempdir().unwrap(), include_bytes!("../data/f7.safetensors"));
    for size in [0, 7, 100, whole.len() - 1] {
        std::fs::write(folder.path().join("model.safetensors"), &whole[..size]).unwrap();
        assert!(ToricModel::load(&folder).unwrap_err().to_string().contains("truncated"));
    }
}

#[test]
fn the_shipped_transformers_are_small_and_tell_good_codes_from_bad_within_a_dimension() {
    for (q, dimensions, least_correlation) in [(7, 8..=24, 0.9), (8, 8..=14, 0.9)] {
        let field = Field::new(q).unwrap();
        assert!(TransformerModel::shipped_file(field).unwrap().len() < 2_000_000);
        let (model, mut pairs) = (TransformerModel::shipped(field).unwrap(), Vec::new());
        let centred = |values: Vec<f64>| {
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            values.into_iter().map(move |value| value - mean)
        };
        for k in dimensions {
            let codes: Vec<_> = random_sets(field, [k; 80].into_iter()).iter().map(PointSet::code).collect();
            let distances = codes.iter().map(|code| Prover::new().distance(code).unwrap().upper() as f64);
            pairs.extend(centred(distances.collect()).zip(centred(model.predict(&codes).unwrap())));
        }
        let sum = |term: fn(f64, f64) -> f64| pairs.iter().map(|&(d, guess)| term(d, guess)).sum::<f64>();
        let correlation =
            sum(|d, guess| d * guess) / (sum(|d, _| d * d) * sum(|_, guess| guess * guess)).sqrt();
        assert!(correlation > least_correlation, "over {field}: {correlation}");
    }
}

#[test]
fn the_shipped_models_give_the_predictions_with_which_they_were_released() {
    for (q, dimensions, of_transformer, on_invariants) in [
        (
            7,
            [1, 4, 13, 20, 36],
            [33.67809, 23.94608, 5.84069, 4.88045, 2.00017],
            [35.99989, 24.0, 5.0, 4.0, 1.0],
        ),
        (
            8,
            [1, 4, 13, 30, 49],
            [41.48364, 34.99999, 20.84656, 7.63358, 2.2419],
            [48.99075, 35.0, 20.93801, 5.99275, 1.0],
        ),
    ] {
        let (field, side) = (Field::new(q).unwrap(), q as i64 - 1);
        let codes = dimensions.map(|k| PointSet::new(field, (0..k).map(|at| (5 * at / side, 5 * at))).code());
        let found = [TransformerModel::shipped(field).unwrap().predict(&codes), model(q).predict(&codes)];
        let found = found.map(Result::unwrap).concat();
        assert!(
            found.iter().zip([of_transformer, on_invariants].concat()).all(|(a, b)| (a - b).abs() < 1e-4),
            "{found:?}"
        );
    }
}

#[test]
fn a_transformer_refuses_what_it_cannot_read() {
    let [f5, f7] = [5, 7].map(|q| Field::new(q).unwrap());
    let model = TransformerModel::shipped(f7).unwrap();
    assert!(matches!(
        model.predict(&[PointSet::new(f5, [(0, 0)]).code()]),
        Err(PredictError::OtherCodes { .. })
    ));
    assert!(matches!(model.predict(&[PointSet::new(f7, []).code()]), Err(PredictError::ZeroCode)));

    let (folder, bytes) = (tempfile::tempdir().unwrap(), TransformerModel::shipped_file(f7).unwrap());
    std::fs::write(folder.path().join("model.safetensors"), &bytes[..bytes.len() / 2]).unwrap();
    assert!(TransformerModel::load(folder.path()).unwrap_err().to_string().contains("truncated"));
}
