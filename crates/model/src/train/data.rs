//! From a dataset to the codes of each stage, and from those to batches.

use champion_dataset::{Row, Split, Splitter, Weighted};
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::{ModelError, Recipe};

/// The paper's 9:1 split, with distances of fewer than 10 codes left to the test.
const TEST_SHARE: f64 = 0.1;
const RESERVED_BELOW: usize = 10;
/// Of what the test leaves. Early stopping looks at these, so it never sees the test.
const VALIDATION_SHARE: f64 = 0.05;
const LARGEST_VALIDATION: usize = 4096;
/// So many pieces are sorted by length together: enough to find equal lengths, few enough to stay random.
const SORTED_PIECES: usize = 64;

pub(super) type Example<'a> = Weighted<&'a Row>;

/// No equivalence class is in two of the training, validation and test sets.
pub(super) struct Data<'a> {
    pub stages: Vec<StageData<'a>>,
    /// Balanced like the last stage, but without copies.
    pub test: Vec<&'a Row>,
}

pub(super) struct StageData<'a> {
    pub train: Vec<Example<'a>>,
    pub validation: Vec<&'a Row>,
}

impl<'a> Data<'a> {
    pub fn new(rows: &'a [Row], recipe: &Recipe, seed: u64) -> Result<Self, ModelError> {
        // Of an interval's ends the upper is the likelier, since light words are found early.
        let label = |row: &&Row| row.upper;
        let class = |row: &&Row| row.class;
        let splitter = Splitter::new(TEST_SHARE).reserve_below(RESERVED_BELOW).seed(seed);
        let Split { train: rest, test, .. } = splitter.split(rows, label, class);
        let Split { train, test: validation, .. } =
            Splitter::new(VALIDATION_SHARE).seed(seed).split(rest, label, class);
        let held_out = |rows: &[&'a Row], stage: usize, share: f64| -> Vec<_> {
            let balance = recipe.stages[stage].balance.scaled(share / (1.0 - share)).without_copies();
            balance.apply(rows.iter().copied(), label, seed).into_iter().map(|entry| entry.item).collect()
        };

        let mut stages = Vec::new();
        for (index, stage) in recipe.stages.iter().enumerate() {
            let train = stage.balance.apply(train.iter().copied(), label, seed);
            if train.is_empty() {
                return Err(ModelError::Data(format!(
                    "no distance is common enough among these {} codes for stage {} of the recipe; \
                     use a larger dataset, or scale the recipe down",
                    rows.len(),
                    index + 1
                )));
            }
            let mut validation = held_out(&validation, index, VALIDATION_SHARE);
            validation.truncate(LARGEST_VALIDATION);
            stages.push(StageData { train, validation });
        }
        Ok(Self { test: held_out(&test, stages.len() - 1, TEST_SHARE), stages })
    }
}

/// The examples in a random order in which each `piece` in a row are of nearly one dimension.
///
/// A piece is padded to its tallest matrix, so little is spent on padding. A batch is several pieces, so
/// it still mixes dimensions, which matters because the dimension nearly fixes the distance.
pub(super) fn by_length<'a>(
    examples: &[Example<'a>],
    piece: usize,
    rng: &mut ChaCha8Rng,
) -> Vec<Example<'a>> {
    let mut order = examples.to_vec();
    order.shuffle(rng);
    let (whole, rest) = order.split_at_mut(examples.len() / piece * piece);
    whole.chunks_mut(piece * SORTED_PIECES).for_each(|run| run.sort_by_key(|entry| entry.item.dimension));
    let mut pieces: Vec<&[_]> = whole.chunks(piece).collect();
    pieces.shuffle(rng);
    pieces.push(rest);
    pieces.concat()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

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
        let data = Data::new(&rows, &Recipe::quick(), 1).unwrap();
        let train: HashSet<_> = data.stages[0].train.iter().map(|entry| entry.item.class).collect();
        let validation: HashSet<_> = data.stages[0].validation.iter().map(|row| row.class).collect();
        let test: HashSet<_> = data.test.iter().map(|row| row.class).collect();
        assert!(!train.is_empty() && !validation.is_empty() && !test.is_empty());
        assert!(train.is_disjoint(&test) && train.is_disjoint(&validation) && validation.is_disjoint(&test));
    }

    #[test]
    fn an_epoch_has_every_example_and_little_padding() {
        let rows = rows();
        let examples: Vec<_> = rows.iter().map(|item| Weighted { item, weight: 1.0 }).collect();
        let order = by_length(&examples, 16, &mut ChaCha8Rng::seed_from_u64(1));
        let distinct: HashSet<_> = order.iter().map(|entry| &entry.item.construction).collect();
        assert_eq!((order.len(), distinct.len()), (rows.len(), rows.len()));
        let tallest = |piece: &[Example]| piece.iter().map(|entry| entry.item.dimension).max().unwrap();
        let padded: usize = order.chunks(16).map(|piece| piece.len() * tallest(piece)).sum();
        assert!(padded * 100 < rows.iter().map(|row| row.dimension).sum::<usize>() * 105);
    }
}
