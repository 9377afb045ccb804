//! Certificates keep their form, and false ones are refused.

use champion_sparse::{Certificate, SparseProver};
use serde_json::{Value, json};

use crate::codes::*;

const STEANE: &str = r#"{"format": "champion-sparse-certificate", "version": 1, "kind": "css", "q": 2, "n": 7, "k": 1,
    "x_checks": [[3,4,5,6],[1,2,5,6],[0,2,4,6]], "z_checks": [[3,4,5,6],[1,2,5,6],[0,2,4,6]], "lower": 3, "upper": 3,
    "x": {"lower": 3, "upper": 3, "witness": [1,3,5]}, "z": {"lower": 3, "upper": 3, "witness": [2,4,5]},
    "symmetries": [{"images": [0,1,2,3,4,5,6], "swaps_sides": true}]}"#;

#[test]
fn a_certificate_gives_its_code_back() {
    for code in [gross(6).code(), surface(3, 4).code(), surface(3, 3).rotated()] {
        let certificate = SparseProver::new().distance(&code).unwrap().certificate();
        let read = Certificate::from_json(&certificate.to_json()).unwrap();
        read.check().unwrap();
        assert_eq!((read.code().unwrap(), read), (code, certificate));
    }
}

#[test]
fn forgeries_are_refused() {
    Certificate::from_json(STEANE).unwrap().check().unwrap();
    for (place, value, cause) in [
        ("/version", json!(2), "version 2"),
        ("/k", json!(2), "[[7,1]] CSS code"),
        ("/lower", json!(2), "not the lesser"),
        ("/x/lower", json!(4), "does not fit"),
        ("/x/witness", json!([3, 4, 5, 6]), "not a logical word"),
        ("/z/witness", json!([0, 1, 3]), "not a logical word"),
        ("/z/witness", json!({"x": [], "z": [2, 4, 5]}), "another kind"),
        ("/z_checks/0", json!([3, 4, 5]), "do not commute"),
        ("/symmetries/0/images", json!([1, 0, 2, 3, 4, 5, 6]), "does not preserve"),
        ("/symmetries/0/images", json!([0, 1, 2]), "does not preserve"),
    ] {
        let mut forged: Value = serde_json::from_str(STEANE).unwrap();
        *forged.pointer_mut(place).unwrap() = value;
        let message = Certificate::from_json(&forged.to_string()).unwrap().check().unwrap_err().to_string();
        assert!(message.contains(cause), "{place}: {message}");
    }
}
