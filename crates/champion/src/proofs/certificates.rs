//! Files of certificates, one a line.

use std::path::Path;

use champion_distance::{Bounds, Certificate};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::files::read_text;

/// A certificate of either format.
#[derive(Clone, Debug)]
pub enum AnyCertificate {
    /// Of a code that is given by a generator matrix.
    Linear(Certificate),
    /// Of a quantum code, or one with sparse checks.
    Sparse(champion_sparse::Certificate),
}

#[derive(Deserialize)]
struct Header {
    #[serde(default)]
    format: String,
}

/// The certificate of these bounds, as one line of a file.
pub fn certificate_line(bounds: &Bounds) -> String {
    serde_json::to_string(&bounds.certificate()).expect("plain data serialises") + "\n"
}

/// The file's name for messages, and its certificates, which are not yet checked. There is at least one.
pub fn read_certificates(path: &Path) -> Result<(String, Vec<Certificate>)> {
    let (name, text) = read_text(path)?;
    let read: serde_json::Result<Vec<_>> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    let certificates = read.map_err(Error::content(format!("{name} is not a certificate")))?;
    if certificates.is_empty() { Err(Error::NoCertificate(name)) } else { Ok((name, certificates)) }
}

/// The same for a file that may hold both formats.
pub fn read_any_certificates(path: &Path) -> Result<(String, Vec<AnyCertificate>)> {
    let (name, text) = read_text(path)?;
    parse_any_certificates(&name, &text).map(|certificates| (name, certificates))
}

/// The certificates of a text, which messages call `name`.
pub fn parse_any_certificates(name: &str, text: &str) -> Result<Vec<AnyCertificate>> {
    let bad = Error::content(format!("{name} is not a certificate"));
    let (headers, mut certificates) = (serde_json::Deserializer::from_str(text).into_iter(), Vec::new());
    // The values are read a second time from one stream, so that an error has its line in the file.
    let mut values = serde_json::Deserializer::from_str(text);
    for header in headers {
        let certificate = match header {
            Ok(Header { format }) if format == "champion-sparse-certificate" => {
                Deserialize::deserialize(&mut values).map(AnyCertificate::Sparse)
            }
            _ => Deserialize::deserialize(&mut values).map(AnyCertificate::Linear),
        };
        certificates.push(certificate.map_err(&bad)?);
    }
    if certificates.is_empty() { Err(Error::NoCertificate(name.to_owned())) } else { Ok(certificates) }
}
