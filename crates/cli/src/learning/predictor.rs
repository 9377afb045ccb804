//! A trained model as the fitness of a search.

use anyhow::Result;
use champion_field::Field;
use champion_search::Predictor;

use super::options::ModelOptions;

/// Steers a search by a model's expected distances.
#[cfg(feature = "model")]
pub struct Guide(pub champion_model::Model);

#[cfg(feature = "model")]
impl Predictor for Guide {
    fn predict(
        &mut self,
        codes: &[champion_codes::LinearCode],
    ) -> Result<Vec<f64>, Box<dyn std::error::Error + Send + Sync>> {
        Ok(self.0.predict(codes)?.iter().map(champion_model::Prediction::expected).collect())
    }
}

impl ModelOptions {
    /// The predictor for codes of this field and length, if a model is named.
    #[cfg(feature = "model")]
    pub fn predictor(&self, field: Field, length: usize) -> Result<Option<Box<dyn Predictor>>> {
        Ok(self.load(field, length)?.map(|model| Box::new(Guide(model)) as _))
    }

    #[cfg(not(feature = "model"))]
    pub fn predictor(&self, _: Field, _: usize) -> Result<Option<Box<dyn Predictor>>> {
        if self.model.is_some() { Err(super::no_libtorch()) } else { Ok(None) }
    }
}
