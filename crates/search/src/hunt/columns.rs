//! Extension by searched columns: new coordinates at which every minimum word is non-zero.

use champion_codes::LinearCode;
use champion_field::{Echelon, Field};
use ndarray::Array2;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The table look-ups that the search for one column may make.
const LOOKUPS: usize = 20_000_000;
/// Their work.
pub(super) const COLUMN_SECONDS: f64 = 0.03;

/// Up to `most` columns for [`LinearCode::extended`] that add at least one to the weight of each word.
pub(super) fn covering_columns(
    code: &LinearCode,
    words: &[Vec<u8>],
    most: usize,
    rng: &mut ChaCha8Rng,
) -> Option<Vec<Vec<u8>>> {
    let field = code.field();
    let message = |word: &Vec<u8>| code.information_set().iter().map(|&at| word[at]).collect();
    let mut messages: Vec<Vec<u8>> = words.iter().map(message).collect();
    let mut columns = Vec::new();
    while !messages.is_empty() && columns.len() < most {
        let column = best_column(field, &messages, rng);
        messages.retain(|message| field.dot(message, &column) == 0);
        columns.push(column);
    }
    messages.is_empty().then_some(columns)
}

/// A column that is orthogonal to few of the messages, by tabu search.
///
/// The values that columns take on the messages form a code, in which a word of full weight is wanted.
/// With that code's generator in echelon form, a move leaves all but one of the pivot values alone.
fn best_column(field: Field, messages: &[Vec<u8>], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let (count, k) = (messages.len(), messages[0].len());
    let entry =
        |(row, at): (usize, usize)| if at < count { messages[at][row] } else { u8::from(at - count == row) };
    let echelon = Echelon::new(field, Array2::from_shape_fn((k, count + k), entry).view())
        .expect("entries are elements");
    let rank = echelon.pivots().partition_point(|&at| at < count);
    let rows: Vec<Vec<u8>> = echelon.matrix().outer_iter().take(rank).map(|row| row.to_vec()).collect();
    // Adding c times a row makes a value v zero exactly when c = v · (−1/entry).
    let factors = |row: &Vec<u8>| {
        row[..count].iter().map(|&entry| field.neg(field.inverse(entry).unwrap_or(0))).collect()
    };
    let factors: Vec<Vec<u8>> = rows.iter().map(factors).collect();

    // The values on the messages, and then the column itself.
    let mut state = vec![0; count + k];
    rows.iter().for_each(|row| field.add_scaled(&mut state, 1, row));
    let (mut best, mut free_from) = ((usize::MAX, Vec::new()), vec![0; rows.len()]);
    for step in 0..(LOOKUPS / (count * k)).max(1) {
        let zeros = state[..count].iter().filter(|&&value| value == 0).count();
        if zeros < best.0 {
            best = (zeros, state[count..].to_vec());
        }
        if zeros == 0 {
            break;
        }
        let mut choice = None;
        for row in (0..rows.len()).filter(|&row| free_from[row] <= step) {
            let (mut made_zero, mut stay_zero) = (vec![0; field.order()], 0);
            for (&value, &factor) in state.iter().zip(&factors[row]) {
                made_zero[usize::from(field.mul(value, factor))] += 1;
                stay_zero += usize::from(value | factor == 0);
            }
            let moves =
                field.units().map(|c| (stay_zero + made_zero[usize::from(c)], rng.random::<u16>(), row, c));
            choice = moves.chain(choice).min();
        }
        if let Some((_, _, row, coefficient)) = choice {
            field.add_scaled(&mut state, coefficient, &rows[row]);
            free_from[row] = step + 2 + rng.random_range(0..=rows.len() / 4);
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use champion_codes::toric::PointSet;
    use champion_distance::Prover;
    use rand::SeedableRng;

    use super::{ChaCha8Rng, Field, LinearCode, covering_columns};

    fn extension(code: &LinearCode, most: usize) -> Option<(usize, usize)> {
        let (prover, mut rng) = (Prover::new(), ChaCha8Rng::seed_from_u64(0));
        let words = prover.words_up_to(code, prover.distance(code).unwrap().upper()).unwrap();
        let words: Vec<_> = words.iter().map(|word| word.entries().to_vec()).collect();
        let extended = code.extended(&covering_columns(code, &words, most, &mut rng)?).unwrap();
        Some((extended.length(), prover.distance(&extended).unwrap().exact().unwrap()))
    }

    #[test]
    fn a_punctured_code_gets_its_distance_back() {
        let points = [(0, 1), (1, 1), (1, 2), (2, 0), (2, 3), (3, 1)];
        let code = PointSet::new(Field::new(5).unwrap(), points).code();
        let distance = Prover::new().distance(&code).unwrap().upper();
        assert_eq!(extension(&code.punctured(&[3]).unwrap(), 1), Some((16, distance)));
    }

    #[test]
    fn the_ternary_hamming_code_needs_two_columns() {
        // A [5,2,4] code over GF(3) would break the Griesmer bound.
        let generator = ndarray::array![[1, 0, 1, 1], [0, 1, 1, 2]];
        let code = LinearCode::from_generator(Field::new(3).unwrap(), generator.view()).unwrap();
        assert_eq!((extension(&code, 1), extension(&code, 2)), (None, Some((6, 4))));
    }
}
