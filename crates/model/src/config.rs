use champion_codes::LinearCode;
use champion_field::Field;
use champion_predict::{Features, Invariants, Transformer};
use serde::{Deserialize, Serialize};

use crate::error::require;
use crate::parameters::Layout;
use crate::{Lstm, ModelError, perceptron, transformer};

const MOST_PARAMETERS: usize = 1 << 28;

/// Everything about a model but its weights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Config {
    /// The field of the codes.
    #[serde(rename = "q")]
    pub field: Field,
    /// Their length n. The classes are the distances 0 to n.
    #[serde(rename = "n")]
    pub length: usize,
    /// The network.
    pub architecture: Architecture,
    /// What is added to the logit of each distance, to undo the balancing of the training set: the logarithm of its
    /// natural share over its share there. It is empty before training.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub correction: Vec<f32>,
}

/// A kind of network, with its sizes. In JSON its `kind` names the variant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Architecture {
    /// The paper's classifier of canonical generator matrices.
    Transformer(Transformer),
    /// The paper's baseline, on the same matrices.
    Lstm(Lstm),
    /// A perceptron on the affine invariants of a toric code, which `champion-predict` runs without libtorch.
    Invariants(Invariants),
}

impl Architecture {
    /// The matrices of a code that it reads.
    pub(crate) fn views(&self) -> usize {
        if let Self::Transformer(transformer) = self { transformer.views } else { 1 }
    }

    pub(crate) fn check(&self) -> Result<(), ModelError> {
        match self {
            Self::Transformer(transformer) => Ok(transformer.check()?),
            Self::Lstm(Lstm { width, layers }) => require(
                (1..=8192).contains(width) && (1..=256).contains(layers),
                "the width must be from 1 to 8192, and the layers from 1 to 256",
            ),
            Self::Invariants(network) => Ok(network.check()?),
        }
    }
}

impl Config {
    /// A network for codes of this length over this field.
    pub fn new(field: Field, length: usize, architecture: Architecture) -> Self {
        Self { field, length, architecture, correction: Vec::new() }
    }

    /// Whether the model can read codes of this length over this field.
    pub fn accepts(&self, field: Field, length: usize) -> Result<(), ModelError> {
        let (expected, found) = ((self.field.order(), self.length), (field.order(), length));
        if expected == found { Ok(()) } else { Err(ModelError::OtherCodes { expected, found }) }
    }

    pub(crate) fn accepts_code(&self, code: &LinearCode) -> Result<(), ModelError> {
        self.accepts(code.field(), code.length())?;
        if code.dimension() == 0 { Err(ModelError::ZeroCode) } else { Ok(()) }
    }

    /// The parameters of the network, once its sizes are found to be sound.
    pub(crate) fn layout(&self) -> Result<Layout, ModelError> {
        self.architecture.check()?;
        require((1..=65_536).contains(&self.length), "the codes' length must be from 1 to 65,536")?;
        require(
            [0, self.length + 1].contains(&self.correction.len()),
            "a correction needs one number for each distance",
        )?;
        let layout = match &self.architecture {
            Architecture::Transformer(transformer) => {
                transformer::layout(transformer, self.field.order(), self.length)
            }
            Architecture::Lstm(lstm) => lstm.layout(self.length),
            Architecture::Invariants(network) => {
                perceptron::layout(network, &Features::new(self.field, network)?, self.length)
            }
        };
        require(layout.len() <= MOST_PARAMETERS, "the network would have more than 2^28 parameters")?;
        Ok(layout)
    }
}
