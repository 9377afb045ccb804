//! Padding, learning, resumption and the stored formats.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use champion_codes::LinearCode;
use champion_codes::toric::{PointSet, ToricFamily};
use champion_dataset::{Balance, Generator, Row, Weighting};
use champion_field::Field;
use champion_jobs::{Interrupt, Progress};
use champion_model::{
    Architecture, Config, Device, History, Loss, Model, ModelError, Optimiser, Pooling, Positions, Recipe,
    Stage, Symbols, Trainer, Transformer,
};
use tempfile::tempdir;

fn field() -> Field {
    Field::new(5).unwrap()
}

fn rows(count: usize) -> Vec<Row> {
    Generator::new((1..=12).map(|k| (ToricFamily::new(field(), k).unwrap(), count))).rows().unwrap()
}

fn codes() -> Vec<LinearCode> {
    rows(1).iter().map(|row| row.construction.build().unwrap()).collect()
}

fn network(symbols: Symbols, pooling: Pooling, width: usize) -> Architecture {
    let mut network = Transformer::default();
    (network.symbols, network.pooling, network.width, network.heads) = (symbols, pooling, width, 2);
    Architecture::Transformer(network)
}

/// Two stages, with dropout, class weights, early stopping, Muon and augmentation.
fn small_recipe() -> Recipe {
    let mut recipe = Recipe::quick();
    recipe.architecture = network(Symbols::Learned(2), Pooling::Attention, 4);
    (recipe.batch_size, recipe.optimiser, recipe.augment) = (64, Optimiser::Muon, true);
    let mut second = Stage::new(Balance::uniform(20).weighting(Weighting::Original), 3, 0.01);
    second.patience = Some(2);
    recipe.stages[0].balance = Balance::pretraining(20, 40);
    recipe.stages[0].epochs = 2;
    recipe.stages.push(second);
    recipe
}

fn trainer(recipe: Recipe) -> Trainer {
    Trainer::new(recipe).device(Device::Cpu)
}

fn steps_done(progress: Progress) -> usize {
    let Progress::Count { done, .. } = progress else { panic!("{progress:?}") };
    done
}

fn stopping_at(step: usize, trainer: Trainer) -> Trainer {
    let flag = Arc::new(AtomicBool::new(false));
    trainer
        .cancel(flag.clone())
        .on_progress(move |now, _| flag.store(steps_done(now) >= step, Ordering::Relaxed))
}

fn fixture() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1")
}

fn copy_fixture(name: &str, to: &Path) {
    for file in fs::read_dir(fixture().with_file_name(name)).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), to.join(file.file_name())).unwrap();
    }
}

#[test]
fn padding_cannot_change_a_prediction() {
    let (rows, mut codes) = (rows(40), codes());
    codes.reverse();
    let symbols = [Symbols::Raw, Symbols::OneHot, Symbols::Learned(1), Symbols::Learned(3)];
    let transformers = [Pooling::Mean, Pooling::Attention]
        .map(|pooling| symbols.map(|symbols| network(symbols, pooling, 16)));
    for architecture in transformers.into_iter().flatten().chain([Recipe::paper_lstm().architecture]) {
        let mut recipe = small_recipe();
        recipe.architecture = architecture.clone();
        // Trained, so that no weight is still zero.
        let model = trainer(recipe).train(&rows).unwrap().model;
        let padded = model.predict(&codes).unwrap();
        assert_ne!(padded[0], padded[1]);
        for (code, padded) in codes.chunks(1).zip(&padded) {
            let alone = model.predict(code).unwrap().remove(0);
            let mut pairs = alone.probabilities().iter().zip(padded.probabilities());
            assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-5), "{architecture:?}, {}", code[0]);
        }
    }
}

#[test]
fn training_lowers_held_out_error() {
    let rows = rows(300);
    let [transformer, lstm] = [Recipe::quick(), Recipe::paper_lstm()].map(|recipe| recipe.architecture);
    for (architecture, loss) in [
        (transformer.clone(), Loss::Wasserstein),
        (transformer, Loss::CrossEntropy),
        (lstm, Loss::Wasserstein),
    ] {
        let mut recipe = Recipe::quick();
        recipe.architecture = architecture;
        (recipe.loss, recipe.batch_size, recipe.stages[0].epochs) = (loss, 32, 2);
        let error = |trainer: Trainer| trainer.train(&rows).unwrap().history.test.unwrap().overall.model.mae;
        let mut idle = recipe.clone();
        (idle.stages[0].epochs, idle.stages[0].learning_rate) = (1, 1e-12);
        let (before, after) = (error(trainer(idle)), error(trainer(recipe)));
        assert!(after < 1.0 && after < before / 3.0, "{loss:?}: from {before} to {after}");
    }
}

#[test]
fn the_network_on_invariants_predicts_the_same_without_libtorch() {
    let (folder, codes) = (tempdir().unwrap(), codes());
    for words in [0, 20] {
        let (mut recipe, mut network) = (Recipe::invariants(), champion_model::Invariants::default());
        (network.words, network.width) = (words, 24);
        (recipe.architecture, recipe.stages[0].balance) =
            (Architecture::Invariants(network), Balance::default());
        let place = folder.path().join(words.to_string());
        let trained = trainer(recipe).folder(&place).train(&rows(100)).unwrap();
        assert_eq!(trained.history.refutation.is_some(), words > 0);
        let plain = champion_predict::ToricModel::load(&place).unwrap().predict(&codes).unwrap();
        for (with_libtorch, plain) in trained.model.predict(&codes).unwrap().iter().zip(plain) {
            assert!((with_libtorch.expected() - plain).abs() < 1e-3);
        }
    }
}

#[test]
fn every_transformer_predicts_the_same_without_libtorch() {
    let (rows, codes) = (rows(40), codes());
    for (symbols, pooling, positions, width, views) in [
        (Symbols::Raw, Pooling::Mean, Positions::Sinusoidal, 21, 1),
        (Symbols::OneHot, Pooling::Attention, Positions::Learned, 6, 8),
        // These symbols fill the width, and have no input layer.
        (Symbols::Learned(3), Pooling::Attention, Positions::Sinusoidal, 48, 1),
        (Symbols::Learned(2), Pooling::Mean, Positions::Learned, 3, 3),
    ] {
        let (mut sizes, mut recipe, folder) = (Transformer::default(), small_recipe(), tempdir().unwrap());
        (sizes.symbols, sizes.pooling, sizes.positions, sizes.width, sizes.heads) =
            (symbols, pooling, positions, width, 3);
        sizes.views = views;
        recipe.architecture = Architecture::Transformer(sizes);
        // Trained, so that no weight is still 0 or 1.
        let model = trainer(recipe).folder(folder.path()).train(&rows).unwrap().model;
        let plain = champion_predict::TransformerModel::load(&folder).unwrap().predict(&codes).unwrap();
        assert_ne!(plain[0], plain[11]);
        for (with_libtorch, plain) in model.predict(&codes).unwrap().iter().zip(plain) {
            assert!(
                (with_libtorch.expected() - plain).abs() < 1e-4,
                "{symbols:?}: {with_libtorch:?}, {plain}"
            );
        }
    }
}

#[test]
fn the_shipped_transformer_predicts_the_same_without_libtorch() {
    let field = Field::new(7).unwrap();
    let rows = Generator::new((1..=36).map(|k| (ToricFamily::new(field, k).unwrap(), 1))).rows().unwrap();
    let codes: Vec<_> = rows.iter().map(|row| row.construction.build().unwrap()).collect();
    let plain = champion_predict::TransformerModel::shipped(field).unwrap().predict(&codes).unwrap();
    let trainable = Model::shipped(field, Device::Cpu).unwrap();
    assert_eq!(trainable.config().architecture, Recipe::transformer_f7().architecture);
    assert!(
        trainable.predict(&codes).unwrap().iter().zip(plain).all(|(a, b)| (a.expected() - b).abs() < 1e-3)
    );
}

#[test]
fn a_stage_trains_on_its_own_loss() {
    let rows = rows(40);
    let predictions = |loss, of_stage| {
        let mut recipe = Recipe::small();
        (recipe.loss, recipe.stages[0].loss, recipe.stages[0].balance) =
            (loss, of_stage, Balance::uniform(10));
        trainer(recipe).train(&rows).unwrap().model.predict(&codes()).unwrap()
    };
    let warm = predictions(Loss::Wasserstein, Some(Loss::CrossEntropy));
    assert_eq!(warm, predictions(Loss::CrossEntropy, None));
    assert_ne!(warm, predictions(Loss::Wasserstein, None));
}

#[test]
fn predictions_are_corrected_for_the_balancing() {
    // These labels have nothing to do with the codes, so the best that a network can learn is their shares.
    let mut rows = Generator::new([(ToricFamily::new(field(), 6).unwrap(), 2000)]).rows().unwrap();
    for (row, class) in rows.iter_mut().zip(0..) {
        let d = if class % 10 == 0 { 9 } else { 4 };
        (row.class, row.lower, row.upper) = (class, d, d);
    }
    let mut recipe = Recipe::small();
    (recipe.stages[0].balance, recipe.stages[0].epochs) = (Balance::uniform(1000), 2);
    let trained = trainer(recipe).train(&rows).unwrap();
    let rare = trained.model.predict(&codes()[5..6]).unwrap()[0].probabilities()[9];
    assert!((0.05..0.2).contains(&rare), "{rare}");
    let natural = trained.history.natural.unwrap();
    assert!(natural.model.mse < 1.1 * natural.k_mean.mse, "{natural:?}");
}

#[test]
fn a_run_without_its_test_is_tested_when_repeated() {
    let (rows, folder) = (rows(100), tempdir().unwrap());
    let run = |is_tested| {
        trainer(small_recipe()).folder(folder.path()).tested(is_tested).train(&rows).unwrap().history
    };
    let untested = run(false);
    assert!(untested.validation.unwrap().natural.is_some());
    assert_eq!(
        (untested.test, untested.natural, untested.best, untested.complete),
        (None, None, None, false)
    );
    assert_eq!(timeless(run(true)), timeless(trainer(small_recipe()).train(&rows).unwrap().history));
}

#[test]
fn the_distance_n_is_a_class() {
    let mut recipe = Recipe::quick();
    (recipe.batch_size, recipe.stages[0].balance) = (16, Balance::uniform(50));
    // All the codes of dimension 1 are equivalent, so give each a class to have some trained on.
    let mut rows: Vec<_> = rows(40).into_iter().filter(|row| [1, 12].contains(&row.dimension)).collect();
    rows.iter_mut().zip(0..).for_each(|(row, class)| row.class = class);
    let model = trainer(recipe).train(&rows).unwrap().model;
    assert!(model.predict(&codes()[..1]).unwrap()[0].probabilities()[16] > 0.5);
}

#[test]
fn neither_interruptions_nor_threads_change_the_weights() {
    let (rows, whole, broken) = (rows(40), tempdir().unwrap(), tempdir().unwrap());
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let expected =
        pool(1).install(|| trainer(small_recipe()).folder(whole.path()).train(&rows)).unwrap().history;
    let resume =
        |step| stopping_at(step, trainer(small_recipe()).folder(broken.path())).train(&rows).unwrap();
    let stops = pool(3).install(|| (0..).take_while(|&step| !resume(step).history.complete).count());
    assert!(stops > 10);

    let weights = |folder: &Path| fs::read(folder.join("model.safetensors")).unwrap();
    assert_eq!(weights(whole.path()), weights(broken.path()));
    assert_eq!(timeless(History::load(broken.path()).unwrap()), timeless(expected));
}

fn timeless(mut history: History) -> History {
    history.epochs.iter_mut().for_each(|epoch| epoch.seconds = 0.0);
    history
}

#[test]
fn a_run_stops_at_any_poll_and_resumes_to_the_same_end() {
    let (rows, mut recipe) = (rows(40), small_recipe());
    recipe.stages.iter_mut().for_each(|stage| stage.epochs = 1);
    let run = |stop: &Interrupt, folder: &Path| {
        trainer(recipe.clone()).cancel(stop.clone()).folder(folder).train(&rows)
    };
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let counter = Interrupt::after_polls(u64::MAX);
        let whole = run(&counter, tempdir().unwrap().path()).unwrap();
        let mut seen = BTreeSet::new();
        for polls in 0..counter.polls() {
            let (stop, folder) = (Interrupt::after_polls(polls), tempdir().unwrap());
            seen.insert(match run(&stop, folder.path()) {
                Err(ModelError::Stopped) => None,
                stopped => {
                    stopped.map(|it| Some((it.history.epochs.len(), it.history.test.is_some()))).unwrap()
                }
            });
            assert!(stop.polls() < polls + 10);
            let resumed = run(&Interrupt::default(), folder.path()).unwrap();
            assert_eq!(timeless(resumed.history), timeless(whole.history.clone()), "{polls}");
        }
        // While balancing, in each stage, and in the test.
        assert_eq!(seen, [None, Some((0, false)), Some((1, false)), Some((2, false))].into());
    });
}

#[test]
fn early_stopping_ends_on_the_best_epoch() {
    let rows = rows(100);
    let run = |epochs, patience| {
        let mut recipe = small_recipe();
        recipe.stages = vec![Stage::new(Balance::uniform(8), epochs, 0.2)];
        (recipe.stages[0].patience, recipe.optimiser) = (patience, Optimiser::AdamW);
        trainer(recipe).train(&rows).unwrap()
    };
    let stopped = run(200, Some(3));
    let epochs = &stopped.history.epochs;
    let best =
        epochs.iter().min_by(|a, b| a.validation_loss.partial_cmp(&b.validation_loss).unwrap()).unwrap();
    assert_eq!(epochs.len(), best.epoch + 3);
    assert_eq!(
        stopped.model.predict(&codes()).unwrap(),
        run(best.epoch, None).model.predict(&codes()).unwrap()
    );
}

#[test]
fn the_papers_networks_have_their_sizes() {
    let count = |q: usize, recipe: Recipe| {
        recipe.check().unwrap();
        let config = Config::new(Field::new(q).unwrap(), (q - 1).pow(2), recipe.architecture);
        Model::new(config, 0, Device::Cpu).unwrap().parameter_count()
    };
    // Two of GPT-2's blocks, and the last norm.
    let body = |width: usize| 2 * (12 * width * width + 13 * width) + 2 * width;
    assert_eq!(count(7, Recipe::paper_f7()), 37 * 200 + body(200) + 201 * 37);
    assert_eq!(count(7, Recipe::paper_f7_improved()), 253 * 200 + body(200) + 200 * 200 + 201 * 37);
    assert_eq!(count(8, Recipe::paper_f8()), 8 * 4 + body(196) + 196 * 196 + 197 * 50);
}

#[test]
fn a_saved_model_predicts_the_same() {
    let folder = tempdir().unwrap();
    let model = Model::new(Config::new(field(), 16, Recipe::quick().architecture), 3, Device::Cpu).unwrap();
    model.save(folder.path()).unwrap();
    let loaded = Model::load(folder.path(), Device::Cpu).unwrap();
    assert_eq!(loaded.predict(&codes()).unwrap(), model.predict(&codes()).unwrap());

    for file in ["config.json", "model.safetensors"].map(|name| folder.path().join(name)) {
        model.save(folder.path()).unwrap();
        fs::write(&file, "{}").unwrap();
        assert!(model.save(folder.path()).is_err() && fs::read(&file).unwrap() == b"{}");
        fs::remove_file(file).unwrap();
    }
}

#[test]
fn stopped_runs_of_version_1_predict_and_resume() {
    let rows = champion_dataset::read(fixture().join("dataset.csv")).unwrap();
    let codes = [PointSet::new(field(), [(0, 0), (0, 1), (1, 0), (1, 1)]).code()];
    // The second was stopped within an epoch, and has Muon, augmentation and learned positions.
    for (name, prediction, epochs) in [("v1", 7.6794, 1), ("v1-muon", 7.266, 0)] {
        let folder = tempdir().unwrap();
        copy_fixture(name, folder.path());
        let with_libtorch = Model::load(&folder, Device::Cpu).unwrap().predict(&codes).unwrap()[0].expected();
        let plain = champion_predict::TransformerModel::load(&folder).unwrap().predict(&codes).unwrap()[0];
        assert!(
            [with_libtorch, plain].iter().all(|d| (d - prediction).abs() < 1e-3),
            "{with_libtorch}, {plain}"
        );

        let history = History::load(&folder).unwrap();
        assert_eq!((history.epochs.len(), history.complete), (epochs, false));
        let trainer =
            trainer(history.recipe).folder(folder.path()).on_progress(|now, _| assert!(steps_done(now) > 0));
        let resumed = trainer.train(&rows).unwrap().history;
        assert!(resumed.complete && resumed.epochs.starts_with(&history.epochs));
    }
}

#[test]
fn damaged_files_are_named() {
    let folder = tempdir().unwrap();
    let error = |file: &str, change: &dyn Fn(Vec<u8>) -> Vec<u8>| {
        copy_fixture("v1", folder.path());
        let path = folder.path().join(file);
        fs::write(&path, change(fs::read(&path).unwrap())).unwrap();
        Model::load(folder.path(), Device::Cpu).unwrap_err().to_string()
    };
    for file in ["model.safetensors", "config.json"] {
        for percent in [0, 1, 10, 50, 98] {
            let error = error(file, &|bytes| bytes[..bytes.len() * percent / 100].to_vec());
            assert!(error.contains(file) && error.contains("truncated or damaged"), "{error}");
        }
    }
    for (from, to, message) in [
        ("\"version\": 1", "\"version\": 2", "has format version 2"),
        ("\"heads\": 2", "\"heads\": 0", "heads must divide"),
        ("\"heads\": 2", "\"heads\": 1", "does not describe"),
        ("\"layers\": 2", "\"layers\": 3", "lacks blocks.2"),
    ] {
        let error = error("config.json", &|bytes| String::from_utf8(bytes).unwrap().replace(from, to).into());
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn another_runs_folder_is_left_alone() {
    let (rows, folder) = (rows(40), tempdir().unwrap());
    let run = |trainer: Trainer, rows| trainer.folder(folder.path()).train(rows).map(drop);
    run(trainer(small_recipe()), &rows).unwrap();
    let weights = fs::read(folder.path().join("model.safetensors")).unwrap();
    let mut results = vec![
        run(trainer(small_recipe()).seed(1), &rows),
        run(trainer(Recipe::quick()), &rows),
        run(trainer(small_recipe()), &rows[1..]),
    ];
    fs::remove_file(folder.path().join("checkpoint.safetensors")).unwrap();
    results.push(run(trainer(small_recipe()), &rows));
    assert!(results.iter().all(|result| matches!(result, Err(ModelError::Occupied { .. }))), "{results:?}");
    assert_eq!(fs::read(folder.path().join("model.safetensors")).unwrap(), weights);
}

#[test]
fn unfit_input_is_an_error() {
    let model = Model::load(fixture(), Device::Auto).unwrap();
    let other = PointSet::new(Field::new(7).unwrap(), [(0, 0)]).code();
    assert!(matches!(model.predict(&[other]), Err(ModelError::OtherCodes { .. })));
    assert!(matches!(model.predict(&[PointSet::new(field(), []).code()]), Err(ModelError::ZeroCode)));
    assert!(model.predict(&[]).unwrap().is_empty());
    assert!(Device::Cuda(999).available().is_err() && "gpu0".parse::<Device>().is_err());
    assert!(matches!(trainer(Recipe::quick()).train(&[]), Err(ModelError::Data(_))));
    assert!(matches!(trainer(Recipe::paper_f8()).train(&rows(20)), Err(ModelError::Data(_))));
}

#[test]
fn version_1_of_the_other_networks_and_of_a_recipe_opens() {
    let codes = [PointSet::new(field(), [(0, 0), (0, 1), (1, 0), (1, 1)]).code()];
    for (name, stored) in [("v1-lstm", 6.6805), ("v1-invariants", 4.51)] {
        let model = Model::load(fixture().with_file_name(name), Device::Cpu).unwrap();
        assert!((model.predict(&codes).unwrap()[0].expected() - stored).abs() < 1e-3, "{name}");
    }
    let plain = champion_predict::ToricModel::load(fixture().with_file_name("v1-invariants")).unwrap();
    assert!((plain.predict(&codes).unwrap()[0] - 4.51).abs() < 1e-3);

    let recipe = include_str!("fixtures/recipe-v1.json");
    assert_eq!(serde_json::from_str::<Recipe>(recipe).unwrap(), Recipe::paper_f8());
    let later = recipe.replace(r#""version": 1"#, r#""version": 2"#);
    assert!(serde_json::from_str::<Recipe>(&later).unwrap().check().is_err());
}
