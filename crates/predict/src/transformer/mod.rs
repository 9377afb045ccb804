//! The paper's kind of network, which reads a generator matrix.

mod activation;
mod network;
mod sizes;
mod views;

use std::path::Path;

use champion_codes::LinearCode;
use champion_field::Field;
use ndarray::ArrayView1;
use rayon::prelude::*;

use self::network::Network;
pub use self::sizes::{Pooling, Positions, Symbols, Transformer};
pub use self::views::Views;
use crate::file::{Described, WEIGHTS_FILE};
use crate::layer::expected_distance;
use crate::{PredictError, TensorFile};

/// The matrices that go through the network together: enough for fast products, few enough for a core's cache.
const BATCH: usize = 8;

/// A trained transformer on the canonical generator matrices of codes of one field and length.
#[derive(Clone, Debug)]
pub struct TransformerModel {
    field: Field,
    length: usize,
    views: Views,
    codes_at_once: usize,
    network: Network,
    correction: Vec<f32>,
}

impl TransformerModel {
    /// The weights that ship with the crate, which exist for toric codes over GF(7) and GF(8).
    pub fn shipped(field: Field) -> Option<Self> {
        let file = TensorFile::parse(Self::shipped_file(field)?, Path::new("the shipped transformer"));
        Some(file.and_then(Self::of).expect("the shipped weights are tested"))
    }

    /// Those weights as the bytes of a `model.safetensors`, from which training can go on.
    pub fn shipped_file(field: Field) -> Option<&'static [u8]> {
        match field.order() {
            7 => Some(include_bytes!("../../data/transformer-f7.safetensors")),
            8 => Some(include_bytes!("../../data/transformer-f8.safetensors")),
            _ => None,
        }
    }

    /// Reads `model.safetensors` from a folder that `champion-model` wrote.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, PredictError> {
        TensorFile::read(&folder.as_ref().join(WEIGHTS_FILE)).and_then(Self::of)
    }

    fn of(file: TensorFile) -> Result<Self, PredictError> {
        let Described { field, length, sizes, correction } = file.network::<Transformer>("transformer")?;
        sizes.check()?;
        let network = Network::read(&file, &sizes, field.order(), length)?;
        let (views, codes_at_once) = (Views::new(field, length, sizes.views), BATCH.div_ceil(sizes.views));
        Ok(Self { field, length, views, codes_at_once, network, correction })
    }

    /// Whether the model can read codes of this length over this field.
    pub fn accepts(&self, field: Field, length: usize) -> Result<(), PredictError> {
        let (expected, found) = ((self.field, self.length), (field, length));
        if expected == found { Ok(()) } else { Err(PredictError::OtherCodes { expected, found }) }
    }

    /// The expected distance of each code, in order, computed on the current rayon pool.
    pub fn predict(&self, codes: &[LinearCode]) -> Result<Vec<f64>, PredictError> {
        for code in codes {
            self.accepts(code.field(), code.length())?;
            if code.dimension() == 0 {
                return Err(PredictError::ZeroCode);
            }
        }
        let predict = |batch: &[LinearCode]| {
            let views = Vec::from_iter(batch.iter().flat_map(|code| self.views.of(code)));
            let logits = self.network.logits(&views, views.len() / batch.len());
            let expected =
                |logits: ArrayView1<f32>| expected_distance(logits.iter().copied(), &self.correction);
            Vec::from_iter(logits.columns().into_iter().map(expected))
        };
        Ok(codes.par_chunks(self.codes_at_once).flat_map_iter(predict).collect())
    }
}
