//! A catalogue and the file that keeps it.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use champion_records::tables::Tables;
use champion_records::{Catalogue, Confirmer, Find, Options};

use super::adding::{SecondProof, applicants};
use crate::error::{Error, Result};
use crate::files::{read_text, write_atomically};

/// Writing a large catalogue costs more than most proofs, so it is saved only when this many times the last saving has
/// passed.
const WORK_PER_SAVING: u32 = 20;

/// A catalogue whose changes are written to its file.
#[derive(Clone, Debug)]
pub struct CatalogueFile {
    path: PathBuf,
    catalogue: Catalogue,
}

impl CatalogueFile {
    /// An empty catalogue. Its first change writes the file, in place of any that is there.
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), catalogue: Catalogue::default() }
    }

    /// Reads the file.
    pub fn open(path: &Path) -> Result<Self> {
        let (name, text) = read_text(path)?;
        Ok(Self { path: path.to_owned(), catalogue: Catalogue::read(&text).map_err(Error::content(name))? })
    }

    /// The records. They tell what was proved since the file was read apart from what it only states.
    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    /// Adds those finds that beat the table and follow from no other code, each after a second proof, and drops the
    /// records that follow from them. Returns whether that ran to its end. If not, repeating the call resumes.
    ///
    /// Before each proof the observer sees the code, its index and the number of codes, and may stop the work.
    pub fn add(
        &mut self,
        offered: Vec<Find>,
        tables: &Tables,
        second: SecondProof,
        options: &Options,
        mut observer: impl FnMut(&Find, usize, usize) -> ControlFlow<()>,
    ) -> Result<bool> {
        let applicants = applicants(&self.catalogue, offered, tables, second)?;
        let (all, mut next_saving) = (applicants.len(), self.save()?);
        let prove_all = || {
            for (index, applicant) in applicants.into_iter().enumerate() {
                if self.catalogue.implies(applicant.find.parameters()) {
                    continue;
                }
                if options.is_interrupted() || observer(&applicant.find, index, all).is_break() {
                    return Ok(false);
                }
                let Some(record) = applicant.prove(options)? else { return Ok(false) };
                self.catalogue.insert(record);
                if Instant::now() >= next_saving {
                    next_saving = self.save()?;
                }
            }
            Ok(true)
        };
        // The records proved so far are kept whatever ended the work.
        let is_done: Result<bool> = prove_all();
        self.catalogue.drop_derived();
        self.save()?;
        is_done
    }

    /// Notes another program's verdicts on a file of certificates, as [`Catalogue::add_verdicts`] does. Returns how
    /// many records they confirm.
    pub fn confirm(&mut self, confirmer: Confirmer, certificates: &Path, verdicts: &Path) -> Result<usize> {
        let count =
            self.catalogue.add_verdicts(confirmer, &read_text(certificates)?.1, &read_text(verdicts)?.1)?;
        self.save()?;
        Ok(count)
    }

    /// Returns when the next saving is due.
    fn save(&self) -> Result<Instant> {
        let start = Instant::now();
        write_atomically(&self.path, self.catalogue.to_text())?;
        Ok(Instant::now() + start.elapsed() * WORK_PER_SAVING)
    }
}
