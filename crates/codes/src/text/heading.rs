//! Lines that say something about the rows after them.

use super::entry::{is_integer, is_usual_name, order_in};

/// What one line says.
#[derive(Default)]
pub(super) struct Heading {
    pub field: Option<usize>,
    /// From GAP's `z = Z(9)`.
    pub generator: Option<(String, usize)>,
    /// The n and k of `[n,k]` or `[n,k,d]`.
    pub parameters: Option<(usize, usize)>,
    pub is_parity_check: bool,
    /// For a line that was typed at a prompt: whether its answer is something else than a matrix.
    pub asks_other: Option<bool>,
    /// Whether it builds its field in a way that only a program is read for.
    pub has_modulus: bool,
}

const PROMPTS: [&str; 5] = ["gap>", "sage:", "....:", ">>>", ">"];

/// The prompt with which a line of a session starts.
pub(super) fn prompt(line: &str) -> Option<&'static str> {
    PROMPTS.into_iter().find(|prompt| line.starts_with(prompt))
}

/// Whether a text has the word "parity", or calls something H.
pub(super) fn mentions_checks(text: &str) -> bool {
    let is_h =
        |line: &str| line.strip_prefix('H').is_some_and(|rest| rest.trim_start().starts_with([':', '=']));
    text.contains("arity") || text.lines().any(is_h)
}

pub(super) fn is_session(text: &str) -> bool {
    text.lines().any(|line| prompt(line).is_some())
}

fn leading_order(text: &str) -> Option<usize> {
    let text = text.trim_start().trim_start_matches('{');
    let end = text.find(|c: char| !c.is_ascii_digit() && !"^*{".contains(c)).unwrap_or(text.len());
    order_in(&text[..end])
}

/// The q of a comment's `q = 7` or `over GF(7)`. Other mentions of a field may be of any field.
pub(super) fn commented_q(comment: &str) -> Option<usize> {
    stated_q(comment).or_else(|| order_in(comment.split_once("over GF(")?.1.split_once(')')?.0))
}

/// The polynomial of a comment's `modulus x^2+1`, `primitive polynomial: x^2+x+2` or `F_3[x]/(x^2+1)`.
pub(super) fn commented_modulus(comment: &str) -> Option<String> {
    let comment = Some(comment).filter(|comment| comment.contains('^'))?.to_lowercase();
    let kinds = ["primitive", "irreducible", "defining", "field", "minimal"];
    let marks =
        kinds.iter().map(|kind| format!("{kind} polynomial")).chain(["modulus", "]/"].map(String::from));
    let rest = marks.filter_map(|mark| Some(comment.split_once(&mark)?.1)).next()?;
    let has_prose =
        |word: &&str| word.as_bytes().windows(2).any(|two| two.iter().all(u8::is_ascii_alphabetic));
    let words = rest.split([',', ';']).next()?.split([' ', '\t', ':', '=', '(', ')', '<', '>', '.', '\n']);
    let polynomial: String =
        words.skip_while(|word| !word.contains('^')).take_while(|word| !has_prose(word)).collect();
    Some(polynomial).filter(|polynomial| !polynomial.is_empty())
}

fn stated_q(text: &str) -> Option<usize> {
    let is_word = |&(at, _): &(usize, &str)| !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    let mut after = text.match_indices('q').filter(is_word).map(|(at, _)| text[at + 1..].trim_start());
    after.find_map(|rest| leading_order(rest.strip_prefix('=')?))
}

pub(super) fn named_field(text: &str) -> Option<usize> {
    let call = |name: &str| {
        let arguments = text.split_once(name)?.1.split_once(')')?.0;
        order_in(arguments).or_else(|| leading_order(arguments))
    };
    let after = |mark: &str| leading_order(text.split_once(mark)?.1);
    call("GF(")
        .or_else(|| ["]_", "of size ", "over F_", "over F", "over GF"].into_iter().find_map(after))
        .or_else(|| stated_q(text))
}

/// The last `[n,k]` or `[n,k,d]`, where d may be a range.
pub(super) fn parameters(text: &str) -> Option<(usize, usize)> {
    text.rsplit('[').take(text.matches('[').count()).find_map(|rest| {
        let numbers: Vec<_> = rest.split_once(']')?.0.splitn(4, ',').map(str::trim).collect();
        let (n, k) = (numbers.first()?.parse().ok()?, numbers.get(1)?.parse().ok()?);
        (numbers.len() <= 3 && k <= n).then_some((n, k))
    })
}

impl Heading {
    /// `None` for what may be a row. A row with a slip in it must not pass for a title and vanish.
    pub fn of(line: &str) -> Option<Self> {
        if !line.contains(|c: char| c.is_alphabetic() || c == '_') {
            return None;
        }
        let line = line.trim_matches([' ', '\t', ',', ';', '"']);
        if let Some((name, order)) = line.split_once('=').and_then(|(name, value)| {
            Some((name.trim(), order_in(value.trim().strip_prefix("Z(")?.strip_suffix(')')?)?))
        }) {
            return Some(Self { generator: Some((name.to_owned(), order)), ..Self::default() });
        }
        let is_prose = |word: &str| word.chars().count() >= 3 && !is_usual_name(word);
        let has_prose = line.split(|c: char| !c.is_alphabetic()).any(is_prose);
        let words = || line.split([' ', '\t', ',', ';', '"', '[', ']']).filter(|word| !word.is_empty());
        let is_entry = |word: &&str| is_integer(word) || word.contains('^') || is_usual_name(word);
        let is_title = has_prose && 2 * words().filter(is_entry).count() < words().count();
        let (field, parameters) = (named_field(line), parameters(line).filter(|_| prompt(line).is_none()));
        let squeezed = line.to_lowercase().replace([' ', '-', '_'], "");
        let says = |marks: &[&str]| marks.iter().any(|mark| squeezed.contains(mark));
        let is_named = ["code", "matrix", "example"].iter().any(|name| squeezed.starts_with(name));
        let is_label = line.ends_with(':') || (line.contains('=') && !line.contains('['));
        let starts_as_row = words().next().is_some_and(is_integer) && parameters.is_none();
        let is_heading = field.is_some()
            || prompt(line).is_some()
            || (!starts_as_row && (is_title || is_named || is_label))
            || (squeezed.ends_with("code") && parameters.is_some());
        is_heading.then(|| Self {
            field: field.filter(|_| !says(&["ext<"])),
            generator: None,
            parameters,
            is_parity_check: says(&["paritycheck", "checkmat"]) && !says(&["generator"]),
            asks_other: prompt(line)
                .map(|_| says(&["weight", "distance", "word", "length", "dimension", "size", "#"])),
            has_modulus: says(&["modulus", "ext<", "polynomial", "ring(", "zmod("])
                || (field.is_some() && says(&["with"]) && says(&["="])),
        })
    }
}
