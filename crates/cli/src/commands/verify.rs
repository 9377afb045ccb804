use std::path::PathBuf;

use anyhow::{Context, Result};
use champion::proofs::{AnyCertificate, Batch, read_any_certificates};
use champion::{Error, describe};
use champion_distance::VerifyError;
use clap::Args;
use serde_json::{Value, json};

use super::Outcome;
use crate::options::Common;
use crate::output;
use crate::proving::{ProverOptions, print_ending};

/// Check a certificate, and prove it again in another way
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
        let (name, certificates) = read_any_certificates(&self.file)?;
        let mut batch = self.prover.batch(common);
        let mut is_complete = true;
        for (certificate, number) in certificates.iter().zip(1..) {
            let place = || format!("{name}, certificate {number}");
            let (claim, mut answer) = checked(certificate).with_context(place)?;
            let second = (!self.check_only).then(|| prove_again(&mut batch, certificate));
            let (verified, remark) = match second.transpose() {
                Ok(None) => (false, "the arithmetic holds; the proof was not run again".to_owned()),
                Ok(Some(())) => (true, "confirmed by a second proof".to_owned()),
                Err(
                    unfinished @ (Error::Verify(VerifyError::Unfinished { .. })
                    | Error::UnfinishedCheck { .. }),
                ) => {
                    is_complete = false;
                    (false, unfinished.to_string())
                }
                Err(error) => return Err(error).with_context(place),
            };
            if common.json {
                answer["verified"] = verified.into();
                output::json(&answer)?;
            } else {
                output::line(format_args!("{claim}: {remark}"))?;
            }
        }
        Ok(print_ending(batch.finish(is_complete)))
    }
}

/// What a certificate claims, in words and as JSON, if its arithmetic holds.
fn checked(certificate: &AnyCertificate) -> Result<(String, Value)> {
    Ok(match certificate {
        AnyCertificate::Linear(certificate) => {
            certificate.check()?;
            let (code, lower, upper) = (certificate.code()?, certificate.lower(), certificate.upper());
            let (q, n, k) = (code.field(), code.length(), code.dimension());
            (
                describe::bounds(q, n, k, lower, upper),
                json!({ "q": q, "n": n, "k": k, "lower": lower, "upper": upper }),
            )
        }
        AnyCertificate::Sparse(certificate) => {
            certificate.check()?;
            let (code, lower, upper) = (certificate.code()?, certificate.lower(), certificate.upper());
            let (q, n, k, kind) = (code.field(), code.length(), code.dimension(), code.kind());
            let answer = json!({ "q": q, "n": n, "k": k, "lower": lower, "upper": upper, "kind": kind });
            (describe::sparse_bounds(&code, lower, upper), answer)
        }
    })
}

fn prove_again(batch: &mut Batch, certificate: &AnyCertificate) -> Result<(), Error> {
    match certificate {
        AnyCertificate::Linear(certificate) => Ok(batch.verify(certificate).map(drop)?),
        AnyCertificate::Sparse(certificate) => batch.verify_sparse(certificate),
    }
}
