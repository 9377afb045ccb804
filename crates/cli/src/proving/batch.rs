//! Answering a list of codes in order.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use bytesize::ByteSize;
use champion_codes::LinearCode;
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde_json::json;

use super::answer::{Answer, Question};
use super::progress::rough_time;
use super::session::Session;
use super::source::Input;
use crate::commands::Outcome;
use crate::{cluster, files, output};

/// Codes that take less are proved side by side. Each of the others gets all threads and all memory.
const QUICK: Duration = Duration::from_millis(5);
const CHUNK: usize = 1024;

/// An answer as it will be written.
struct Rendered {
    text: String,
    certificate: String,
    complete: bool,
    shortfalls: Vec<String>,
}

impl Session<'_> {
    pub fn answer(
        mut self,
        inputs: &[Input],
        question: &Question,
        certificates: Option<&Path>,
    ) -> Result<Outcome> {
        if let Some(path) = certificates {
            files::check_writable(path)?;
        }
        let (json, alone) = (self.json, inputs.len() == 1);
        let render = |code: &LinearCode, answer: Answer| -> Result<Rendered> {
            let text = answer.render(code, json, alone)?;
            let certificate = match answer.bounds.filter(|_| certificates.is_some()) {
                Some(bounds) => serde_json::to_string(&bounds.certificate())? + "\n",
                None => String::new(),
            };
            Ok(Rendered { text, certificate, complete: answer.complete, shortfalls: answer.shortfalls })
        };

        let bar =
            if inputs.len() > CHUNK { ProgressBar::new(inputs.len() as u64) } else { ProgressBar::hidden() };
        let (mut outcome, mut text, mut certified) = (Outcome::Done, String::new(), String::new());
        let flush = |text: &mut String| {
            let written = bar.suspend(|| std::io::stdout().lock().write_all(std::mem::take(text).as_bytes()));
            written.context("cannot write to standard output")
        };
        for chunk in inputs.chunks(CHUNK) {
            let try_quickly = |input: &Input| {
                let code = input.code();
                let answer = question.answer(&self.prover().work_limit(QUICK), &code)?;
                answer.complete.then(|| render(&code, answer)).transpose()
            };
            let quick: Vec<_> =
                if alone { vec![None] } else { chunk.par_iter().map(try_quickly).collect::<Result<_>>()? };
            for (input, quick) in chunk.iter().zip(quick) {
                let rendered = match quick {
                    Some(rendered) => rendered,
                    None => {
                        flush(&mut text)?;
                        let code = input.code();
                        let answer = bar.suspend(|| self.answer_slowly(&code, question));
                        render(&code, answer?)?
                    }
                };
                rendered
                    .shortfalls
                    .iter()
                    .for_each(|shortfall| output::note(format_args!("note: {shortfall}")));
                outcome = if rendered.complete { outcome } else { Outcome::StoppedShort };
                text += &rendered.text;
                certified += &rendered.certificate;
            }
            flush(&mut text)?;
            bar.inc(chunk.len() as u64);
        }
        bar.finish_and_clear();
        if let Some(path) = certificates {
            files::write_atomically(path, certified.as_bytes())?;
        }
        Ok(self.finish(outcome))
    }

    fn answer_slowly(&mut self, code: &LinearCode, question: &Question) -> Result<Answer> {
        if cluster::processes().is_none() || code.dimension() == 0 {
            return Ok(self.watched(code, &question.name(), |prover| question.answer(prover, code))?);
        }
        let bounds = self.on_ranks(code, question)?;
        Ok(question.complete(&self.prover(), code, Some(bounds))?)
    }

    pub fn estimate(mut self, inputs: &[Input], question: &Question) -> Result<Outcome> {
        for code in inputs.iter().map(Input::code) {
            let (q, n, k) = (code.field(), code.length(), code.dimension());
            let plan = |prover: &champion_distance::Prover| match question.at_least {
                Some(target) => prover.estimate_at_least(&code, target),
                None => prover.estimate(&code),
            };
            let estimate = (k > 0).then(|| self.watched(&code, &question.name(), plan)).transpose()?;
            let threads = rayon::current_num_threads();
            let seconds = estimate.as_ref().map_or(0.0, |estimate| estimate.seconds() / threads as f64);
            match estimate {
                _ if self.json => {
                    let windows = estimate.iter().flat_map(|estimate| estimate.windows());
                    let windows: Vec<_> = windows
                        .map(|w| json!({ "size": w.size, "level": w.level, "checks": w.checks }))
                        .collect();
                    let (lower, upper) =
                        estimate.as_ref().map(|estimate| (estimate.lower(), estimate.upper())).unzip();
                    output::json(&json!({
                        "q": q, "n": n, "k": k, "lower": lower, "upper": upper, "exact": lower == upper,
                        "witness": estimate.as_ref().map(|estimate| estimate.witness().entries()),
                        "estimated_seconds": seconds, "threads": threads, "windows": windows,
                        "estimated_bytes": estimate.as_ref().map_or(0, |estimate| estimate.memory()),
                    }))?;
                }
                None => output::line(format_args!("{code}: the zero code has no minimum distance"))?,
                Some(estimate) => output::line(format_args!(
                    "{code}, {} <= d <= {} so far\n{estimate}\nestimated time: {} on {threads} thread{}, with {} of tables",
                    estimate.lower(),
                    estimate.upper(),
                    rough_time(seconds),
                    if threads == 1 { "" } else { "s" },
                    ByteSize::b(estimate.memory() as u64),
                ))?,
            }
        }
        Ok(Outcome::Done)
    }
}
