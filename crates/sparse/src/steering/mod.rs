//! What only steers. A fault here can cost time, but cannot make a result false.
//!
//! `automorphisms` proposes symmetries and `refuter` light words, and both are checked before use. `sample`
//! predicts the size of a search and cuts it into units, and `plan` chooses between the methods.

pub(crate) mod automorphisms;
mod colouring;
mod completion;
pub(crate) mod plan;
pub(crate) mod refuter;
mod sample;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// One of the independent random streams that a seed gives.
fn stream(seed: u64, index: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(index);
    rng
}
