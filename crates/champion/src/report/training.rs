use std::path::Path;

use champion_dataset::{Comparison, Evaluation, Metrics};
use maud::{Markup, html};

use serde::Deserialize;

use super::charts::{BLUE, GREY, Mark, ORANGE, Series, plot};
use super::html::{figure, table};
use crate::error::{Error, Result};

/// The part of `history.json` that is drawn. Reading it here needs no libtorch.
#[derive(Deserialize)]
struct History {
    version: u64,
    codes: usize,
    epochs: Vec<Epoch>,
    test: Option<Evaluation>,
    natural: Option<Comparison>,
    refutation: Option<Metrics>,
    natural_refutation: Option<Metrics>,
    complete: bool,
}

#[derive(Deserialize)]
struct Epoch {
    train_loss: f64,
    validation_loss: Option<f64>,
    seconds: f64,
}

pub fn section(name: &str, path: &Path) -> Result<Markup> {
    let (place, text) = crate::files::read_text(path)?;
    let history: History = serde_json::from_str(&text).map_err(Error::content(place))?;
    if history.version != 1 {
        return Err(Error::HistoryVersion(path.to_owned(), history.version));
    }

    let (epochs, seconds) = (&history.epochs, history.epochs.iter().map(|epoch| epoch.seconds).sum::<f64>());
    let state = if history.complete { "complete" } else { "unfinished" };

    let losses = |label, colour, loss: fn(&Epoch) -> Option<f64>| {
        let points =
            epochs.iter().zip(1..).filter_map(|(epoch, number)| Some((f64::from(number), loss(epoch)?)));
        Series { label, colour, mark: Mark::Curve, points: points.collect() }
    };
    let curves = vec![
        losses("training", BLUE, |it| Some(it.train_loss)),
        losses("validation", ORANGE, |it| it.validation_loss),
    ];
    let opening = html! {
        h2 { "Training " (name) }
        p { (epochs.len()) " epochs in " (seconds.round()) " s, from " (history.codes) " codes; the run is " (state) "." }
        (figure(plot(["epoch", "loss"], curves)?, "Loss, over all stages"))
    };

    let Some(Evaluation { overall, by_distance, .. }) = &history.test else { return Ok(opening) };
    let errors = |label, colour, of: fn(&Comparison) -> Metrics| {
        let points = by_distance.iter().map(|(&d, errors)| (d as f64, of(errors).mae)).collect();
        Series { label, colour, mark: Mark::Curve, points }
    };
    let curves = vec![errors("from k alone", GREY, |it| it.k_mean), errors("the model", BLUE, |it| it.model)];
    let caption = format!("Error by true distance, on {} balanced held-out codes", overall.codes);

    let row = |(name, errors): (&str, Option<Metrics>)| {
        let Metrics { mae, mse, within_3, .. } = errors?;
        Some([name.to_owned(), format!("{mae:.2}"), format!("{mse:.2}"), format!("{:.1}%", 100.0 * within_3)])
    };
    let comparison = |heading, errors: &Comparison, light_word| {
        let predictors = [
            ("the model", Some(errors.model)),
            ("its light word alone", light_word),
            ("from k alone (mean d)", Some(errors.k_mean)),
            ("from k alone (median d)", Some(errors.k_median)),
        ];
        table([heading, "MAE", "MSE", "within ±3"], predictors.into_iter().filter_map(row))
    };
    Ok(html! {
        (opening)
        (figure(plot(["d", "mean absolute error"], curves)?, &caption))
        (comparison("on balanced codes", overall, history.refutation))
        @if let Some(natural) = &history.natural {
            (comparison("on codes as they come", natural, history.natural_refutation))
        }
    })
}
