//! One code's answer, for people and as JSON.

use std::fmt;

use champion_codes::LinearCode;
use champion_distance::{Bounds, DistanceError, Prover};
use champion_field::Field;
use champion_sparse::{self as sparse, Side, SparseError, SparseProver};
use serde::Serialize;
use serde_json::value::RawValue;

use super::certificates::certificate_line;
use super::quantum_part::QuantumPart;
use crate::describe;

/// What to find out about each code.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub(super) at_least: Option<usize>,
    count: bool,
    words: bool,
    pub(super) weights: bool,
    pub(super) each_side: bool,
}

/// What was found out about one code. It displays as text, with the witness unless the form is `{:#}`.
#[derive(Debug, Serialize)]
pub struct Answer {
    q: Field,
    n: usize,
    k: usize,
    lower: Option<usize>,
    upper: Option<usize>,
    exact: bool,
    witness: Option<Vec<u8>>,
    #[serde(flatten)]
    quantum: Option<QuantumPart>,
    #[serde(flatten)]
    test: Option<Test>,
    /// With all their multiples.
    #[serde(skip_serializing_if = "Option::is_none")]
    minimum_weight_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimum_weight_words: Option<Vec<Vec<u8>>>,
    /// Entry w counts the words of weight w, as an integer of any size.
    #[serde(skip_serializing_if = "Option::is_none")]
    weight_distribution: Option<Vec<Box<RawValue>>>,
    #[serde(skip)]
    complete: bool,
    #[serde(skip)]
    bounds: Option<Bounds>,
    #[serde(skip)]
    sparse_bounds: Option<sparse::Bounds>,
    #[serde(skip)]
    sparse_words: Vec<sparse::Word>,
    #[serde(skip)]
    shortfalls: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Test {
    at_least: usize,
    /// `None` while undecided.
    holds: Option<bool>,
}

impl Question {
    /// What is the minimum distance?
    pub fn distance() -> Self {
        Self { at_least: None, count: false, words: false, weights: false, each_side: true }
    }

    /// Is it at least `target`? The work ends at the first lighter word.
    pub fn at_least(target: usize) -> Self {
        Self { at_least: Some(target), ..Self::distance() }
    }

    /// Also counts the words of minimum weight, once the distance is exact.
    #[must_use]
    pub fn count(self, count: bool) -> Self {
        Self { count, ..self }
    }

    /// Also lists them, each scaled to start with 1.
    #[must_use]
    pub fn words(self, words: bool) -> Self {
        Self { words, ..self }
    }

    /// Also gives the weight distribution, if the code or its dual is small enough.
    #[must_use]
    pub fn weights(self, weights: bool) -> Self {
        Self { weights, ..self }
    }

    /// Whether to find the distance of each side of a CSS code, which is the default, or only the lesser.
    #[must_use]
    pub fn each_side(self, each_side: bool) -> Self {
        Self { each_side, ..self }
    }

    pub(super) fn bounds_only(self) -> Self {
        self.count(false).words(false).weights(false)
    }

    pub(super) fn goal(&self) -> (Option<usize>, bool) {
        (self.at_least, self.each_side)
    }

    /// The same as [`Question::answer_from`], for a quantum code or sparse checks.
    pub fn answer_from_sparse(
        &self,
        prover: &SparseProver,
        bounds: sparse::Bounds,
    ) -> Result<Answer, SparseError> {
        let code = bounds.code();
        let range = Some((bounds.lower(), bounds.witness().entries()));
        let mut answer = self.bare_answer(code.field(), code.length(), code.dimension(), range);
        answer.complete &= self.at_least.is_some() || !self.each_side || bounds.is_complete();
        let mut listed = None;
        if (self.count || self.words) && answer.exact {
            match prover.words_up_to(code, bounds.upper()) {
                Err(limit @ (SparseError::Stopped | SparseError::TooManyWords { .. })) => {
                    answer.fall_short("minimum words", limit)
                }
                words => listed = Some(words?),
            }
        }
        if self.weights {
            answer.fall_short("weight distribution", "only a linear code has one");
        }
        answer.minimum_weight_count = listed.as_ref().map(|words| words.len() * (code.field().order() - 1));
        let listed = listed.filter(|_| self.words);
        answer.minimum_weight_words =
            listed.as_ref().map(|words| words.iter().map(sparse::Word::entries).collect());
        answer.quantum = QuantumPart::new(&bounds, listed.as_deref());
        answer.sparse_words = listed.filter(|_| answer.quantum.is_some()).unwrap_or_default();
        Ok(Answer { sparse_bounds: Some(bounds), ..answer })
    }

    /// The answer that the bounds of an earlier proof give. The prover is for the extra parts.
    pub fn answer_from(&self, prover: &Prover, bounds: Bounds) -> Result<Answer, DistanceError> {
        self.complete(prover, &bounds.code().clone(), Some(bounds))
    }

    pub(super) fn name(&self) -> String {
        self.at_least.map_or_else(|| "distance".to_owned(), |target| format!("at least {target}"))
    }

    pub(super) fn answer(&self, prover: &Prover, code: &LinearCode) -> Result<Answer, DistanceError> {
        let bounds = match self.at_least {
            _ if code.dimension() == 0 => None,
            Some(target) => Some(prover.at_least(code, target)?.bounds().clone()),
            None => Some(prover.distance(code)?),
        };
        self.complete(prover, code, bounds)
    }

    /// The answer that a lower bound and a witness give.
    fn bare_answer(&self, q: Field, n: usize, k: usize, range: Option<(usize, Vec<u8>)>) -> Answer {
        let (lower, witness) = range.unzip();
        let upper = witness.as_ref().map(|word| word.iter().filter(|&&entry| entry != 0).count());
        let test = self.at_least.map(|at_least| {
            // The zero code has no word to fail the test.
            let (proved, refuted) =
                (lower.is_none_or(|d| d >= at_least), upper.is_some_and(|d| d < at_least));
            Test { at_least, holds: (proved || refuted).then_some(proved) }
        });
        let exact = lower == upper;
        let complete = test.as_ref().map_or(exact, |test| test.holds.is_some());
        Answer {
            q,
            n,
            k,
            lower,
            upper,
            exact,
            witness,
            test,
            complete,
            quantum: None,
            bounds: None,
            sparse_bounds: None,
            sparse_words: Vec::new(),
            minimum_weight_count: None,
            minimum_weight_words: None,
            weight_distribution: None,
            shortfalls: Vec::new(),
        }
    }

    /// The answer that these bounds give, with the extra parts.
    fn complete(
        &self,
        prover: &Prover,
        code: &LinearCode,
        bounds: Option<Bounds>,
    ) -> Result<Answer, DistanceError> {
        let (q, range) =
            (code.field(), bounds.as_ref().map(|it| (it.lower(), it.witness().entries().to_vec())));
        let mut answer = Answer { bounds, ..self.bare_answer(q, code.length(), code.dimension(), range) };

        if (self.count || self.words) && answer.exact {
            let words = prover.words_up_to(code, answer.upper.unwrap_or(0));
            let words = answer.optional("minimum words", words)?;
            answer.minimum_weight_count = words.as_ref().map(|words| words.len() * (q.order() - 1));
            let listed = words.filter(|_| self.words);
            answer.minimum_weight_words =
                listed.map(|words| words.iter().map(|word| word.entries().to_vec()).collect());
        }
        if self.weights {
            let distribution = answer.optional("weight distribution", prover.weight_distribution(code))?;
            answer.weight_distribution = distribution.and_then(|distribution| {
                distribution
                    .counts()
                    .iter()
                    .map(|count| RawValue::from_string(count.to_string()).ok())
                    .collect()
            });
        }
        Ok(answer)
    }
}

impl Answer {
    /// The lower and the upper bound, from either prover. The zero code has none.
    pub fn range(&self) -> Option<(usize, usize)> {
        self.lower.zip(self.upper)
    }

    /// What the sparse prover has proved, if the code went to it.
    pub fn sparse_bounds(&self) -> Option<&sparse::Bounds> {
        self.sparse_bounds.as_ref()
    }

    /// The listed logical operators of a quantum code, with their types.
    pub fn minimum_weight_operators(&self) -> &[sparse::Word] {
        &self.sparse_words
    }

    /// The certificate of either prover, as one line of a file. The zero code has none.
    pub fn certificate_line(&self) -> Option<String> {
        let sparse = self.sparse_bounds().map(|bounds| bounds.certificate().to_json() + "\n");
        sparse.or_else(|| self.bounds().map(certificate_line))
    }

    /// What the prover of linear codes has proved, if the code went to it and is not the zero code.
    pub fn bounds(&self) -> Option<&Bounds> {
        self.bounds.as_ref()
    }

    /// Whether every part of the question has its answer.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Why an extra part of the question has no answer.
    pub fn shortfalls(&self) -> &[String] {
        &self.shortfalls
    }

    /// The number of words of minimum weight, with all their multiples.
    pub fn minimum_weight_count(&self) -> Option<usize> {
        self.minimum_weight_count
    }

    /// Those of them that start with 1.
    pub fn minimum_weight_words(&self) -> Option<&[Vec<u8>]> {
        self.minimum_weight_words.as_deref()
    }

    /// The number of words of each weight from 0 to n, in decimal, since they may be of any size.
    pub fn weight_distribution(&self) -> Option<Vec<&str>> {
        Some(self.weight_distribution.as_ref()?.iter().map(|count| count.get()).collect())
    }

    fn fall_short(&mut self, part: &str, cause: impl fmt::Display) {
        self.complete = false;
        self.shortfalls.push(format!("no {part}: {cause}"));
    }

    /// A limit on an extra part must not lose the distance.
    fn optional<T>(
        &mut self,
        part: &str,
        result: Result<T, DistanceError>,
    ) -> Result<Option<T>, DistanceError> {
        use DistanceError::{Stopped, TooLargeToCount, TooManyWords};
        match result {
            Err(limit @ (Stopped | TooManyWords { .. } | TooLargeToCount { .. })) => {
                self.fall_short(part, limit);
                Ok(None)
            }
            other => other.map(Some),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (&Self { q, n, k, .. }, with_witness) = (self, !text.alternate());
        let spaced = |word: &[u8]| word.iter().map(u8::to_string).collect::<Vec<_>>().join(" ");
        match self.lower.zip(self.upper) {
            None => writeln!(text, "[{n},0] code over {q}: the zero code has no minimum distance")?,
            Some((lower, upper)) => {
                text.write_str(&match self.sparse_bounds() {
                    Some(bounds) => describe::sparse_bounds(bounds.code(), lower, upper),
                    None => describe::bounds(q, n, k, lower, upper),
                })?;
                match self.test {
                    Some(Test { at_least, holds: Some(true) }) => {
                        writeln!(text, ": yes, d >= {at_least} is proved")?
                    }
                    Some(Test { at_least, holds: Some(false) }) => writeln!(text, ": no, d < {at_least}")?,
                    Some(Test { at_least, holds: None }) => {
                        writeln!(text, ": stopped before deciding d >= {at_least}")?
                    }
                    None if self.exact => writeln!(text, ": d = {lower}, proved")?,
                    None => writeln!(text, ": stopped before the end of the proof")?,
                }
            }
        }
        if let Some(word) = self.bounds.as_ref().map(Bounds::witness).filter(|_| with_witness) {
            writeln!(text, "witness of weight {}: {word}", word.weight())?;
        }
        if let Some(bounds) = self.sparse_bounds().filter(|_| with_witness) {
            if let Some((x, z)) = bounds.side(Side::X).zip(bounds.side(Side::Z)) {
                writeln!(text, "X-type operators: {x}; Z-type operators: {z}")?;
            }
            writeln!(text, "witness of weight {}: {}", bounds.upper(), bounds.witness())?;
        }
        if let Some(count) = self.minimum_weight_count {
            writeln!(text, "words of minimum weight: {count} ({} up to scale)", count / (q.order() - 1))?;
        }
        if self.quantum.is_some() {
            let line = |word: &sparse::Word| word.paulis().unwrap_or_else(|| word.to_string());
            self.sparse_words.iter().try_for_each(|word| writeln!(text, "{}", line(word)))?;
        } else {
            self.minimum_weight_words
                .iter()
                .flatten()
                .try_for_each(|word| writeln!(text, "{}", spaced(word)))?;
        }
        if let Some(counts) = &self.weight_distribution {
            writeln!(text, "weight  words")?;
            for (weight, count) in counts.iter().enumerate().filter(|(_, count)| count.get() != "0") {
                writeln!(text, "{weight:>6}  {count}")?;
            }
        }
        Ok(())
    }
}
