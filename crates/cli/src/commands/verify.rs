use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use champion_distance::{Certificate, VerifyError};
use clap::Args;
use serde_json::json;

use super::Outcome;
use crate::files::read_input;
use crate::options::Common;
use crate::output;
use crate::proving::{ProverOptions, Session, parameters};

/// Check a certificate, and prove it again with other windows
#[derive(Args)]
#[command(after_help = "\
Example:
  champion distance --q 7 generator.txt --certificate proof.json
  champion verify proof.json

Exit status: 0 confirmed, 1 stopped before the end, 2 unreadable, invalid or false.")]
pub struct VerifyArgs {
    /// Certificates, as `distance --certificate` writes them; - is standard input
    file: PathBuf,
    /// Check only the arithmetic. That does not show that the enumerations were run
    #[arg(long)]
    check_only: bool,
    #[command(flatten)]
    prover: ProverOptions,
}

impl VerifyArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let (name, bytes) = read_input(&self.file)?;
        let text = champion_codes::text::decode(&bytes).with_context(|| name.clone())?;
        let certificates: Result<Vec<Certificate>, _> =
            serde_json::Deserializer::from_str(&text).into_iter().collect();
        let certificates = certificates.with_context(|| format!("{name} is not a certificate"))?;
        ensure!(!certificates.is_empty(), "{name} holds no certificate");

        let mut session = Session::new(&self.prover, common);
        let mut outcome = Outcome::Done;
        for (index, certificate) in certificates.iter().enumerate() {
            let place = || format!("{name}, certificate {}", index + 1);
            certificate.check().with_context(place)?;
            let (code, lower, upper) = (certificate.code()?, certificate.lower(), certificate.upper());
            let question = format!("verify {}", json!(certificate));
            let second = (!self.check_only)
                .then(|| session.watched(&code, &question, |prover| prover.verify(certificate)));
            let (verified, remark) = match second.transpose() {
                Ok(None) => (false, "the arithmetic holds; the proof was not run again".to_owned()),
                Ok(Some(_)) => (true, "confirmed by a second proof".to_owned()),
                Err(unfinished @ VerifyError::Unfinished { .. }) => {
                    outcome = Outcome::StoppedShort;
                    (false, unfinished.to_string())
                }
                Err(error) => return Err(error).with_context(place),
            };
            if common.json {
                let (q, n, k) = (code.field(), code.length(), code.dimension());
                output::json(
                    &json!({ "q": q, "n": n, "k": k, "lower": lower, "upper": upper, "verified": verified }),
                )?;
            } else {
                output::line(format_args!("{}: {remark}", parameters(&code, lower, upper)))?;
            }
        }
        Ok(session.finish(outcome))
    }
}
