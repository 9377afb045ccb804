//! The checks of quantum codes, in each form and with each kind of slip.

use champion_formats::{Assumption, QuantumChecks, read_checks, read_css, read_stabilisers};

use crate::support::options;

const FIVE: &str = "XZZXI IXZZX XIXZZ ZXIXZ";

fn stabilisers(text: &str, flags: &str) -> Result<QuantumChecks, String> {
    let codes = read_stabilisers(text.as_bytes(), &options(flags));
    codes.map(|mut codes| codes.remove(0)).map_err(|error| error.to_string())
}

fn strings(code: &QuantumChecks) -> String {
    let string = |(x, z): (&Vec<_>, &Vec<_>)| {
        let index = |qubit| usize::from(x.contains(&(qubit, 1))) + 2 * usize::from(z.contains(&(qubit, 1)));
        String::from_iter((0..code.length).map(|qubit| ['I', 'X', 'Z', 'Y'][index(qubit)]))
    };
    Vec::from_iter(code.x.iter().zip(&code.z).map(string)).join(" ")
}

#[test]
fn the_five_qubit_code_is_read_in_every_form() {
    let forms = [
        "XZZXI\nIXZZX\nXIXZZ\nZXIXZ",
        "+XZZX_\r\n-_XZZX\r\n\r\n+X_XZZ # third\r\n+ZX_XZ\r\n",
        "XZZXI, IXZZX, XIXZZ, ZXIXZ",
        "S = <XZZXI, IXZZX, XIXZZ, ZXIXZ>",
        "{XZZXI, IXZZX, XIXZZ, ZXIXZ}",
        r#"["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]"#,
        "stabilizers = [\n  'XZZXI',\n  'IXZZX',\n  'XIXZZ',\n  'ZXIXZ',\n]",
        r#"[stim.PauliString("+XZZX_"), stim.PauliString("+_XZZX"), stim.PauliString("+X_XZZ"), stim.PauliString("+ZX_XZ")]"#,
        "The [[5,1,3]] code, with one logical qubit\ng1 = X Z Z X I\ng_2 = I X Z Z X\nM3 | X I X Z Z\n4. Z⊗X⊗I⊗X⊗Z",
        "X0*Z1*Z2*X3\nX1*Z2*Z3*X4\n-X0*X2*Z3*Z4\nZ0*X1*X3*Z4",
        "n = 5\nX1 Z2 Z3 X4\nX2Z3Z4X5\nX_1 X_3 Z_4 Z_5\nZ_{5} Z_{1} X_{2} X_{4}",
        "1 0 0 1 0 | 0 1 1 0 0\n0 1 0 0 1 | 0 0 1 1 0\n1 0 1 0 0 | 0 0 0 1 1\n0 1 0 1 0 | 1 0 0 0 1",
        "# [[5,1,3]] code as [X|Z]\n10010|01100\n01001|00110\n10100|00011\n01010|10001",
        "stabilizer matrix:\n\n[1 0 0 1 0|0 1 1 0 0]\n[0 1 0 0 1|0 0 1 1 0]\n[1 0 1 0 0|0 0 0 1 1]\n[0 1 0 1 0|1 0 0 0 1]",
        "S = np.array([[1,0,0,1,0,0,1,1,0,0],[0,1,0,0,1,0,0,1,1,0],[1,0,1,0,0,0,0,0,1,1],[0,1,0,1,0,1,0,0,0,1]])",
        r#"{"code_type": "stabilizer", "n": 5, "k": 1, "distance": {"d": 3}, "checks": {"S": [{"X": [0,3], "Z": [1,2]},
            {"X": [1,4], "Z": [2,3]}, {"X": [0,2], "Z": [3,4]}, {"X": [1,3], "Z": [4,0]}]}}"#,
    ];
    for text in forms {
        assert_eq!(stabilisers(text, "").map(|code| strings(&code)).as_deref(), Ok(FIVE), "{text}");
    }
    let read = |form: usize| stabilisers(forms[form], "").unwrap();
    assert_eq!(read(0).to_string(), "4 generators on 5 qubits, from Pauli strings");
    assert_eq!(read(11).to_string(), "4 generators on 5 qubits, from a matrix (X | Z) in plain rows");
    assert_eq!([0, 8, 12, 15].map(|form| read(form).stated_dimension), [None, Some(1), Some(1), Some(1)]);
    assert_eq!(
        [read(1).assumptions, read(10).assumptions],
        [[Assumption::SignsIgnored], [Assumption::QubitsFromOne]]
    );
}

#[test]
fn a_construction_of_codetables_gives_its_matrix() {
    let page = "Construction of a [[4,2,2]] quantum code:\n[1]:  [[5, 1, 3]] quantum code over GF(2^2)\n     \
                Construction from a stored generator matrix\n[2]:  [[4, 2, 2]] quantum code over GF(2^2)\n     \
                Puncturing of [1] at { 5 }\n\n    stabilizer matrix:\n\n      [1 1 1 1|0 0 0 0]\n      [0 0 0 0|1 1 1 1]";
    let code = stabilisers(page, "").unwrap();
    assert_eq!((&*strings(&code), code.stated_dimension, code.line), ("XXXX ZZZZ", Some(2), 9));
    assert!(stabilisers(&page.replace("2^2", "3^2"), "").is_err());
}

#[test]
fn y_is_in_both_parts_and_idle_qubits_count() {
    let complex =
        "%%MatrixMarket matrix coordinate complex general\n% Field: GF(2)\n1 4 3\n1 1 1 0\n1 2 1 1\n1 3 0 1";
    for text in ["XYZI", "n = 4\nX0*Y1*Z2", "X0*Y1*Z2*I3", "1 1 0 0 0 1 1 0", complex] {
        assert_eq!(stabilisers(text, "").map(|code| strings(&code)).as_deref(), Ok("XYZI"), "{text}");
    }
}

#[test]
fn what_is_unclear_is_refused_with_its_place() {
    let paired = "%%MatrixMarket matrix coordinate integer general\n% Field: GF(2)\n1 4 2\n1 1 1\n1 3 1";
    for (text, flags, cause) in [
        ("XZZXI\nIXZZ", "", "line 2, column 1: this string has 4 letters, but the first has 5"),
        ("XZZQI\nIXZZX", "", "line 1, column 1: expected a Pauli string"),
        ("XZZXI\nixzzx", "", "line 2, column 1: expected a Pauli string"),
        ("xzzxi\nixzzx", "", "line 1, column 1: expected a Pauli string"),
        ("X,Z,Z,X,I", "", "commas part operators"),
        ("XZZXI, +iIXZZX", "", "line 1, column 8: an operator with the phase i"),
        ("XXX XXX III\nIII XXX XXX", "", "several operators or one"),
        ("XZZXI\nX_L = XXXXX", "", "line 2, column 1: expected a Pauli string"),
        ("XZZXI\n# logical operators\nXXXXX", "", "line 2, column 1: `logical` may change"),
        ("XZZXI\n# LOGICALS\nXXXXX", "", "line 2, column 1: `LOGICALS` may change"),
        ("XZZXI\nanother code\nIXZZX", "", "line 2, column 1: expected a Pauli string"),
        ("code XZZXI\nIXZZX", "", "line 1, column 1: expected a Pauli string"),
        ("[[XXXX, ZZZZ], [XXII, IIXX]]", "", "more than one list"),
        ("S1 = <XXXX, ZZZZ>\nS2 = <XXII, IIXX>", "", "more than one list"),
        ("# [[7,1,3]]\nXZZXI", "", "promises a [[7,1]] code"),
        ("n = 4\nXZZXI", "", "promises 4 qubits"),
        ("XZZXI\nX0*Z3", "", "line 2, column 1: either all"),
        ("X1*X2\nZ1*Z2", "", "may count from 0 or 1"),
        ("X0*X2\nZ0*Z2", "", "may count from 0 or 1"),
        ("n = 4\nX1*X2", "", "may count from 0 or 1"),
        ("n = 2\nX0*X2", "", "run from 0 to 2"),
        ("X0*X1\nX0*Z0", "", "two factors on qubit 0"),
        ("X0*X1\nZ0*\nZ1", "", "line 2, column 1: expected a Pauli string"),
        ("XZZXI", "--q 3", "contradicts GF(3)"),
        ("XZZXI", "--transpose", "this is no matrix"),
        ("1 1 0 0 0\n0 0 1 1 0", "", "leave out any column of signs"),
        ("1 1 0 0 | 0 0\n0 0 1 1 | 0 0", "", "`|` may change"),
        ("# interleaved\n1 0 1 0\n0 1 0 1", "", "`interleaved` may change"),
        (paired, "", "`% Field: GF(2)` may change"),
        ("q = 3\n1 0 2 0\n0 1 0 1", "", "must be binary"),
        ("", "", "holds no matrix"),
    ] {
        let refusal = stabilisers(text, flags).map(|code| strings(&code)).expect_err(text);
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
    assert_eq!(strings(&stabilisers(paired, "--as-written").unwrap()), "YI");
}

#[test]
fn both_sides_are_read_from_one_file() {
    let plain =
        r#"{"name": "a", "n": 4, "k": 1, "lower": 2, "upper": 2, "x": [[3,2,1,0]], "z": [[0,1],[2,3]]}"#;
    let submission = r#"{"schema_version": "0.1", "code_type": "CSS", "n": 4, "k": 1,
        "checks": {"X": [[0,1,2,3]], "Z": [[0,1],[2,3]]}, "distance": {"d": 2, "X": {"witness": [0,1]}}}"#;
    let program = "import numpy as np\nhz = np.array([[1,1,0,0],[0,0,1,1]])\nhx = np.array([[1,1,1,1]])";
    let (lines, list) = (format!("{plain}\n{submission}\n{plain}"), format!("[{plain},\n{plain}]"));
    for (text, starts) in [
        (plain, &[1][..]),
        (submission, &[1]),
        (&lines, &[1, 2, 4]),
        (&list, &[1, 2]),
        (program, &[2]),
        ("HX =\n1 1 1 1\nHZ =\n1 1 0 0\n0 0 1 1", &[2]),
    ] {
        let codes = read_css(text.as_bytes(), &options("")).unwrap();
        assert_eq!(Vec::from_iter(codes.iter().map(|code| code.line)), starts);
        for code in codes {
            assert!(code.to_string().starts_with("1 X check and 2 Z checks on 4 qubits, from "), "{code}");
            assert_eq!((code.x[0].len(), &code.z[1][..]), (4, &[(2, 1), (3, 1)][..]));
        }
    }
    for (text, cause) in [
        (plain.replace("[3,2,1,0]", "[1,1,1,1]"), "X support 1 has qubit 1 twice"),
        (plain.replace("[2,3]", "[3,4]"), "Z support 2 has qubit 4, but n is 4"),
        (plain.replace("\"lower\"", "\"index_base\""), "unknown field `index_base`"),
        (plain.replace("\"lower\": 2", "\"q\": 3"), "q must be 2"),
        (plain.replace("\"n\": 4,", ""), "missing field `n`"),
        (format!("{plain}\n{}", &plain[..70]), "line 2"),
        (submission.replace("CSS", "subsystem"), "`code_type` must be"),
        (
            submission.replace("\"Z\":", "\"G\":"),
            "line 2, column 40: bad JSON for a quantum code: unknown field `G`",
        ),
        (program.replace("hz", "other"), "give each side its own file"),
        (program.replace("1,1,1,1", "1,1,1,1,0"), "length 5 over GF(2), but the Z checks have length 4"),
    ] {
        let refusal = read_css(text.as_bytes(), &options("")).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
}

#[test]
fn checks_are_binary_unless_told() {
    let read = |text: &str, flags| read_checks(text.as_bytes(), &options(flags)).map(|it| it.field.order());
    assert_eq!(read("1 1 1 0\n0 1 1 1", ""), Ok(2));
    assert_eq!(read("1 1 1 0\n0 1 1 1", "--q 5"), Ok(5));
    assert_eq!(read("over GF(3)\n1 1 1 0\n0 1 1 1", ""), Ok(3));
    assert!(read("1 2 1 0\n0 1 1 1", "").unwrap_err().to_string().contains("2 is not an element of GF(2)"));
    assert!(read("H1 =\n1 1 1 0\n\nH2 =\n1 1 0 1", "").unwrap_err().to_string().contains("a second matrix"));
}
