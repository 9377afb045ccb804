//! `champion records`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use champion::catalogue::{CatalogueFile, SecondProof, Source};
use champion::describe;
use champion::proofs::Checkpoints;
use champion_field::Field;
use champion_search::tables::{Parameters, Tables};
use champion_search::{Attested, Provenance, Selection, Store, Verification, VerificationEvent};
use clap::Args;

use super::Outcome;
use crate::options::{Common, parse_duration};
use crate::output;
use crate::searching::meter::Meter;
use crate::searching::{self, report};
use crate::tables::TableOptions;

/// List the proved codes of the catalogue that ships with Champion, or those of a search or a hunt
#[derive(Args)]
#[command(after_help = "Examples:
  champion records --q 7
  champion records --store results --verify
  champion records --q 5 --n 33 --certificates | champion-check -
  champion records --catalogue mine.jsonl --add results --with-checker")]
pub struct RecordsArgs {
    /// Only the codes over this field
    #[arg(long)]
    q: Option<usize>,
    /// Only the codes of this length
    #[arg(long)]
    n: Option<usize>,
    /// Only the codes of this dimension
    #[arg(long)]
    k: Option<usize>,
    /// Prove each code again before listing it. If that is stopped, repeating the command resumes
    #[arg(long, conflicts_with = "candidates")]
    verify: bool,
    /// Print each code's full certificate, as champion-check reads them
    #[arg(long, conflicts_with_all = ["candidates", "markdown"])]
    certificates: bool,
    /// List the folder of a search or a hunt
    #[arg(long, value_name = "DIR", conflicts_with = "catalogue")]
    store: Option<PathBuf>,
    /// List the folder's unproved candidates
    #[arg(long, requires = "store", conflicts_with = "markdown")]
    candidates: bool,
    /// List this catalogue
    #[arg(long, value_name = "FILE")]
    catalogue: Option<PathBuf>,
    /// First prove the records in these folders a second time, and add them to that catalogue
    #[arg(long, value_name = "DIR", num_args = 1.., requires = "catalogue")]
    add: Vec<PathBuf>,
    /// Make that second proof with the checker, cheapest code first
    #[arg(long, requires = "add")]
    with_checker: bool,
    /// Leave to the prover each code for which the checker would need more than this on one thread
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "10m", requires = "with_checker")]
    check_limit: Duration,
    /// First note in that catalogue the verdicts of `checker` or `guava` on a file of certificates
    #[arg(long, num_args = 3, value_names = ["BY", "CERTIFICATES", "VERDICTS"], action = clap::ArgAction::Set, requires = "catalogue")]
    confirm: Vec<String>,
    /// Print a Markdown table
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Write a summary of the codes at the end of this Markdown page, in place of an earlier one, and pictures beside it
    #[arg(long, value_name = "PAGE", conflicts_with_all = ["candidates", "certificates", "markdown", "verify"])]
    summary: Option<PathBuf>,
    #[command(flatten)]
    tables: TableOptions,
}

impl RecordsArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let tables = self.tables.load()?;
        let selection = Selection::new(self.q.map(Field::new).transpose()?, self.n, self.k);
        let mut outcome = Outcome::Done;
        let mut entries = match (&self.store, &self.catalogue) {
            (Some(folder), _) if self.candidates => {
                return list_candidates(&Store::open(folder)?, selection, common.json);
            }
            (Some(folder), _) => Source::Store(folder).list(selection)?,
            (None, None) => Source::Bundled.list(selection)?,
            (None, Some(path)) => {
                let is_new = !self.add.is_empty() && !path.exists();
                let mut file = if is_new { CatalogueFile::new(path) } else { CatalogueFile::open(path)? };
                if !self.add.is_empty() {
                    outcome = self.add(&mut file, &tables, common)?;
                }
                if let [confirmer, certificates, verdicts] = &self.confirm[..] {
                    let count = file.confirm(confirmer.parse()?, certificates.as_ref(), verdicts.as_ref())?;
                    output::note(format_args!("Records that these verdicts confirm: {count}."));
                }
                let entries = file.catalogue().attested().into_iter();
                entries.filter(|entry| selection.admits(entry.find().parameters())).collect()
            }
        };
        if let Some(page) = &self.summary {
            champion::report::write_catalogue_summary(page, &entries, &tables)?;
            output::note(format_args!(
                "Wrote the summary in {}, and its pictures beside it.",
                page.display()
            ));
            return Ok(outcome);
        }
        if entries.is_empty() && (self.verify || self.certificates) {
            output::note("There is no such code.");
            return Ok(Outcome::StoppedShort);
        }

        if self.markdown {
            output::line(
                "| q | n | k | d | table | confirmed by | construction |\n|---|---|---|---|---|---|---|",
            )?;
        }
        let print = |entry: &Attested| self.print(entry, &tables, common.json);
        if !self.verify {
            entries.iter().try_for_each(print)?;
        } else if !verify(&mut entries, common, print)? {
            return Ok(Outcome::StoppedShort);
        }
        let is_read = entries.iter().any(|entry| entry.provenance() == Provenance::Read);
        if is_read {
            let is_mixed = entries.iter().any(|entry| entry.provenance() != Provenance::Read);
            let which = if is_mixed { "Some of these" } else { "These" };
            output::note(format_args!(
                "{which} distances were read from a file, and not proved now. --verify proves them again."
            ));
        }
        let subject = if is_read { "Codes stated to be" } else { "Proved codes" };
        let summary = describe::summary_of(subject, entries.iter().map(Attested::find), &tables)?;
        output::note(summary.as_deref().unwrap_or("No proved code beats the table."));
        Ok(outcome)
    }

    fn add(&self, file: &mut CatalogueFile, tables: &Tables, common: &Common) -> Result<Outcome> {
        let mut finds = Vec::new();
        for folder in &self.add {
            finds.extend(Store::open(folder)?.finds()?);
        }
        let (meter, mut options) = (Meter::new(), searching::options(common, Duration::MAX));
        options.prover = meter.watch(options.prover);
        let second =
            if self.with_checker { SecondProof::Checker(self.check_limit) } else { SecondProof::Prover };
        let is_done = file.add(finds, tables, second, &options, |find, index, all| {
            meter.show(|| format!("{} of {all}: {}", index + 1, find.parameters()));
            ControlFlow::Continue(())
        })?;
        if !is_done {
            output::note("Stopped before every record was added. Repeat the command to go on.");
        }
        Ok(Outcome::of(is_done))
    }

    fn print(&self, entry: &Attested, tables: &Tables, as_json: bool) -> Result<()> {
        if self.certificates {
            output::json(entry.find().certificate())
        } else if self.markdown {
            markdown(entry, tables)
        } else if as_json && self.store.is_some() && !self.verify {
            // Scripts match these objects with those that the search printed.
            report::find(entry.find(), tables, true, false)
        } else if as_json {
            output::json(&describe::attested_json(entry, tables)?)
        } else {
            output::line(describe::attested(entry, tables)?)
        }
    }
}

/// Prints each code once it is proved, and says whether all were.
fn verify(
    entries: &mut [Attested],
    common: &Common,
    print: impl Fn(&Attested) -> Result<()>,
) -> Result<bool> {
    let (meter, mut options, all) = (Meter::new(), searching::options(common, Duration::MAX), entries.len());
    (options.prover, options.checkpoints) = (meter.watch(options.prover), Checkpoints::cache_folder());
    let proved = Verification::new(&options).run(entries, |event| match event {
        VerificationEvent::Started(index, entry) => {
            meter.show(|| format!("{} of {all}: {}", index + 1, entry.find().parameters()));
            Ok(())
        }
        VerificationEvent::Confirmed(entry) => meter.above(|| print(entry)),
        _ => Ok(()),
    })?;
    if proved < all {
        meter.above(|| {
            output::note(format_args!("Stopped with {proved} of {all} proved. Repeat the command to go on."))
        });
    }
    Ok(proved == all)
}

fn list_candidates(store: &Store, selection: Selection, as_json: bool) -> Result<Outcome> {
    for candidate in store.candidates()?.iter().filter(|candidate| selection.admits(candidate.hoped)) {
        match as_json {
            false => output::line(describe::candidate(candidate))?,
            true => output::json(&describe::candidate_json(candidate))?,
        }
    }
    Ok(Outcome::Done)
}

fn markdown(entry: &Attested, tables: &Tables) -> Result<()> {
    let Parameters { q, n, k, d } = entry.find().parameters();
    let best = tables.lookup(q, n, k).best_known().map_or(String::new(), |best| best.to_string());
    let recipe = format!("{:#}", entry.find().construction()).replace(&format!(" over {q}"), "");
    output::line(format_args!(
        "| {} | {n} | {k} | {d} | {best} | {:#} | {recipe} |",
        q.order(),
        entry.testimony()
    ))
}
