//! From a dataset to the codes of each stage, and from those to batches.

use std::collections::{BTreeMap, HashSet};

use champion_dataset::{Balance, Baseline, Row, Split, Splitter, Weighted};
use champion_jobs::Interrupt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::error::go_on;
use crate::{ModelError, Recipe};

/// The paper's 9:1 split, with distances of fewer than 10 codes left to the test.
const TEST_SHARE: f64 = 0.1;
const RESERVED_BELOW: usize = 10;
/// Of what the test leaves. Early stopping looks at these, so it never sees the test.
const VALIDATION_SHARE: f64 = 0.05;
const LARGEST_VALIDATION: usize = 4096;
/// More would move no error by a hundredth of itself.
const LARGEST_NATURAL_TEST: usize = 30_000;
/// Of each dimension, so that those whose best distance is common do not drown the others.
const MOST_BEST_CODES: usize = 20;
/// A search proves few codes, so a larger share of them is needed to measure anything.
const FINDS_TEST_SHARE: f64 = 0.25;
/// Each code from a search stands beside this many of the dataset, which keep the model from forgetting.
const EXAMPLES_PER_FIND: usize = 4;

pub(super) type Example<'a> = Weighted<&'a Row>;

/// No equivalence class that is trained on is in a validation or test set.
pub(super) struct Data<'a> {
    pub stages: Vec<StageData<'a>>,
    /// Balanced as the recipe says, without copies.
    pub test: HeldOut<'a>,
    /// Drawn from the test set as they come.
    pub natural_test: HeldOut<'a>,
    /// The same two from the validation set.
    pub validation: HeldOut<'a>,
    pub natural_validation: HeldOut<'a>,
    /// The test codes that have the largest distance of their dimension.
    pub best: HeldOut<'a>,
    /// The held-out codes from a search.
    pub finds: HeldOut<'a>,
    /// As in [`Config::correction`](crate::Config::correction), for the last stage.
    pub correction: Vec<f32>,
}

pub(super) struct StageData<'a> {
    pub train: Vec<Example<'a>>,
    pub validation: HeldOut<'a>,
}

/// Codes to measure a model on.
pub(super) struct HeldOut<'a> {
    pub rows: Vec<&'a Row>,
    /// Fitted to training codes that are balanced as these are, which suits it best.
    pub baseline: Option<Baseline>,
    /// Balanced codes are predicted without the correction.
    pub is_balanced: bool,
}

/// Of an interval's ends the upper is the likelier, since light words are found early.
fn label(row: &&Row) -> usize {
    row.upper
}

fn class(row: &&Row) -> u64 {
    row.class
}

impl<'a> Data<'a> {
    /// The split of `rows` does not depend on `finds`, so retraining keeps the first training's test set.
    pub fn new(
        rows: &'a [Row],
        finds: &'a [Row],
        recipe: &Recipe,
        seed: u64,
        stop: &Interrupt,
    ) -> Result<Self, ModelError> {
        let splitter = Splitter::new(TEST_SHARE).reserve_below(RESERVED_BELOW).seed(seed);
        let Split { train: rest, test, .. } = splitter.split(stop.cut(rows), label, class);
        let Split { train, test: validation, .. } =
            Splitter::new(VALIDATION_SHARE).seed(seed).split(stop.cut(rest), label, class);
        let held_out = |rows: &[&'a Row], balance: Balance, share: f64| -> Vec<_> {
            let balance = balance.scaled(share / (1.0 - share)).without_copies();
            balance.apply(stop.cut(rows).copied(), label, seed).into_iter().map(|entry| entry.item).collect()
        };
        let (finds_train, finds_test) = split_finds(finds, &train, [&test, &validation], seed);

        let mut stages = Vec::new();
        for (index, stage) in recipe.stages.iter().enumerate() {
            let mut train = stage.balance.apply(stop.cut(&train).copied(), label, seed);
            go_on(stop)?;
            if train.is_empty() {
                return Err(ModelError::Data(format!(
                    "no distance is common enough among these {} codes for stage {} of the recipe; \
                     use a larger dataset, or scale the recipe down",
                    rows.len(),
                    index + 1
                )));
            }
            train.extend(spread_over_cells(&finds_train, train.len() / EXAMPLES_PER_FIND, seed));
            let mut validation = held_out(&validation, stage.balance, VALIDATION_SHARE);
            validation.truncate(LARGEST_VALIDATION);
            let baseline = Baseline::fit(train.iter().map(|example| example.item));
            stages.push(StageData {
                train,
                validation: HeldOut { rows: validation, baseline, is_balanced: true },
            });
        }
        let balance = recipe.test_balance.unwrap_or(recipe.stages[stages.len() - 1].balance);
        let fitted = Baseline::fit(
            balance.apply(stop.cut(&train).copied(), label, seed).into_iter().map(|entry| entry.item),
        );
        let balanced = |rows, share| HeldOut {
            rows: held_out(rows, balance, share),
            baseline: fitted.clone(),
            is_balanced: true,
        };
        let baseline = Baseline::fit(stop.cut(&train).copied());
        let unbalanced = |rows| HeldOut { rows, baseline: baseline.clone(), is_balanced: false };
        let natural = |rows, most| {
            let mut shuffled = held_out(rows, Balance::default(), 0.0);
            shuffled.truncate(most);
            unbalanced(shuffled)
        };
        let data = Self {
            test: balanced(&test, TEST_SHARE),
            validation: balanced(&validation, VALIDATION_SHARE),
            natural_test: natural(&test, LARGEST_NATURAL_TEST),
            natural_validation: natural(&validation, LARGEST_VALIDATION),
            best: unbalanced(best(&test)),
            finds: unbalanced(finds_test),
            correction: correction(&train, &stages[stages.len() - 1].train),
            stages,
        };
        go_on(stop).map(|()| data)
    }
}

/// By Bayes's rule, what turns the logits that were learnt from `shown` into those for codes drawn as `natural` were.
/// A distance that either lacks gets the least correction, and so stays unlikely.
fn correction(natural: &[&Row], shown: &[Example]) -> Vec<f32> {
    let shares = |weights: &mut dyn Iterator<Item = (&Row, f64)>| {
        let mut sums = vec![0.0; shown[0].item.length + 1];
        weights.for_each(|(row, weight)| sums[label(&row)] += weight);
        let total: f64 = sums.iter().sum();
        sums.into_iter().map(move |sum| sum / total)
    };
    let natural = shares(&mut natural.iter().map(|&row| (row, 1.0)));
    let shown = shares(&mut shown.iter().map(|example| (example.item, f64::from(example.weight))));
    let logs = Vec::from_iter(natural.zip(shown).map(|(natural, shown)| (natural / shown).ln() as f32));
    let least = logs.iter().copied().filter(|log| log.is_finite()).fold(0.0, f32::min);
    logs.into_iter().map(|log| if log.is_finite() { log } else { least }).collect()
}

/// The finds to train on and to test on, less those whose class the dataset has on the other side.
fn split_finds<'a>(
    finds: &'a [Row],
    trained: &[&Row],
    held_out: [&[&Row]; 2],
    seed: u64,
) -> (Vec<&'a Row>, Vec<&'a Row>) {
    let Split { mut train, mut test, .. } =
        Splitter::new(FINDS_TEST_SHARE).seed(seed).split(finds, |row| (row.dimension, row.upper), class);
    if !finds.is_empty() {
        let trained: HashSet<_> = trained.iter().map(class).collect();
        let held_out: HashSet<_> = held_out.into_iter().flatten().map(class).collect();
        train.retain(|row| !held_out.contains(&row.class));
        test.retain(|row| !trained.contains(&row.class));
    }
    (train, test)
}

/// About `count` examples, equally many of each pair of dimension and distance.
fn spread_over_cells<'a>(rows: &[&'a Row], count: usize, seed: u64) -> Vec<Example<'a>> {
    let cell = |row: &&Row| (row.dimension, row.upper);
    let cells = rows.iter().map(cell).collect::<HashSet<_>>().len();
    Balance::uniform(count.div_ceil(cells.max(1))).apply(rows.iter().copied(), cell, seed)
}

/// Some of the codes with the largest proved distance of each dimension.
fn best<'a>(rows: &[&'a Row]) -> Vec<&'a Row> {
    let mut best: BTreeMap<usize, Vec<&Row>> = BTreeMap::new();
    for &row in rows.iter().filter(|row| row.distance().is_some()) {
        let leaders = best.entry(row.dimension).or_default();
        if leaders.first().is_some_and(|leader| leader.upper < row.upper) {
            leaders.clear();
        }
        if leaders.len() < MOST_BEST_CODES && leaders.iter().all(|leader| leader.upper == row.upper) {
            leaders.push(row);
        }
    }
    best.into_values().flatten().collect()
}

/// The examples in random batches. Each batch is sorted by dimension, since its pieces are padded to their
/// tallest matrix.
pub(super) fn shuffled<'a>(
    examples: &[Example<'a>],
    batch_size: usize,
    rng: &mut ChaCha8Rng,
) -> Vec<Example<'a>> {
    let mut order = examples.to_vec();
    order.shuffle(rng);
    order.chunks_mut(batch_size).for_each(|batch| batch.sort_by_key(|entry| entry.item.dimension));
    order
}

#[cfg(test)]
mod tests {
    use champion_codes::toric::ToricFamily;
    use champion_dataset::Generator;
    use champion_field::Field;
    use rand::SeedableRng;

    use super::*;

    fn rows() -> Vec<Row> {
        let family = |k| (ToricFamily::new(Field::new(5).unwrap(), k).unwrap(), 200);
        Generator::new((3..=13).map(family)).rows().unwrap()
    }

    #[test]
    fn no_class_is_on_two_sides() {
        let rows = rows();
        let data = Data::new(&rows, &[], &Recipe::quick(), 1, &Interrupt::default()).unwrap();
        let train: HashSet<_> = data.stages[0].train.iter().map(|entry| entry.item.class).collect();
        let validation: HashSet<_> = data.stages[0]
            .validation
            .rows
            .iter()
            .chain(&data.natural_validation.rows)
            .map(|row| row.class)
            .collect();
        let test: HashSet<_> =
            data.test.rows.iter().chain(&data.natural_test.rows).map(|row| row.class).collect();
        assert!(!train.is_empty() && !validation.is_empty() && !test.is_empty());
        assert!(train.is_disjoint(&test) && train.is_disjoint(&validation) && validation.is_disjoint(&test));
    }

    #[test]
    fn finds_are_trained_on_and_leave_every_test_clean() {
        let rows = rows();
        let (rows, finds) = rows.split_at(150);
        let [plain, data] = [&[], finds]
            .map(|finds| Data::new(rows, finds, &Recipe::quick(), 1, &Interrupt::default()).unwrap());
        assert_eq!(plain.test.rows, data.test.rows);
        assert!(
            data.stages[0].train.len() >= plain.stages[0].train.len() * 5 / 4 && !data.finds.rows.is_empty()
        );
        let train: HashSet<_> = data.stages[0].train.iter().map(|entry| entry.item.class).collect();
        let held_out = [&data.test, &data.best, &data.finds, &data.stages[0].validation];
        assert!(held_out.into_iter().flat_map(|it| &it.rows).all(|row| !train.contains(&row.class)));
    }

    #[test]
    fn the_best_codes_have_the_largest_distance_of_their_dimension() {
        let rows = rows();
        let best = best(&rows.iter().collect::<Vec<_>>());
        for k in 3..=13 {
            let largest = rows.iter().filter(|row| row.dimension == k).map(|row| row.upper).max().unwrap();
            let chosen: HashSet<_> =
                best.iter().filter(|row| row.dimension == k).map(|row| row.upper).collect();
            assert_eq!(chosen, HashSet::from([largest]));
        }
    }

    #[test]
    fn an_epoch_has_every_example_and_little_padding() {
        let rows = rows();
        let examples: Vec<_> = rows.iter().map(|item| Weighted { item, weight: 1.0 }).collect();
        let order = shuffled(&examples, 128, &mut ChaCha8Rng::seed_from_u64(1));
        let distinct: HashSet<_> = order.iter().map(|entry| &entry.item.construction).collect();
        assert_eq!((order.len(), distinct.len()), (rows.len(), rows.len()));
        let tallest = |piece: &[Example]| piece.iter().map(|entry| entry.item.dimension).max().unwrap();
        let padded: usize = order.chunks(16).map(|piece| piece.len() * tallest(piece)).sum();
        assert!(padded * 100 < rows.iter().map(|row| row.dimension).sum::<usize>() * 115);
    }
}
