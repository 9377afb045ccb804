//! The text of a program, cut at its brackets and separators.

use super::error::Place;
use super::heading::{is_session, prompt};
use super::limits::{self, DEEPEST};
use super::{Cause, ParseError};

/// A program in which comments, prompts and answers are blanks, so that every place is still the user's.
pub(super) struct Source {
    pub text: String,
}

impl Source {
    pub fn new(original: &str) -> Self {
        let (mut text, mut in_comment) = (String::with_capacity(original.len()), false);
        let is_session = is_session(original);
        for line in original.split_inclusive('\n') {
            let (mut skipped, mut quote) =
                (prompt(line).map_or(if is_session { line.len() } else { 0 }, str::len), None);
            for (at, character) in line.char_indices() {
                let rest = &line[at..];
                if in_comment && rest.starts_with("*/") && at >= skipped {
                    (in_comment, skipped) = (false, at + 2);
                } else if !in_comment && quote.is_none() && at >= skipped {
                    in_comment = rest.starts_with("/*");
                    skipped =
                        if rest.starts_with('#') || rest.starts_with("//") { line.len() } else { skipped };
                }
                let is_blank = (in_comment || at < skipped) && character != '\n';
                if !is_blank && "\"'".contains(character) && quote.is_none_or(|open| open == character) {
                    quote = quote.xor(Some(character));
                }
                text.push(if is_blank { ' ' } else { character });
            }
        }
        Self { text }
    }

    /// Where a slice of the text starts. Give an earlier slice and its place to count from there.
    pub fn place(&self, part: &str, from: Option<(&str, Place)>) -> Place {
        let offset = |part: &str| part.as_ptr().addr() - self.text.as_ptr().addr();
        let (start, (line, column)) = from
            .filter(|from| offset(from.0) <= offset(part))
            .map_or((0, (1, 1)), |from| (offset(from.0), from.1));
        let before = &self.text[start..offset(part)];
        match before.rsplit_once('\n') {
            Some((_, last)) => (line + before.matches('\n').count(), last.chars().count() + 1),
            None => (line, column + before.chars().count()),
        }
    }

    pub fn refusal(&self, part: &str, problem: impl std::fmt::Display) -> ParseError {
        ParseError::refusal(self.place(part, None), problem)
    }

    /// Whether brackets match and are not too deep, so that what follows need not care.
    pub fn check(&self) -> Result<(), ParseError> {
        let mut open = Vec::new();
        for (at, byte, _) in unquoted(&self.text) {
            let place = || self.place(&self.text[at..], None);
            match byte {
                b'(' | b'[' | b'{' if open.len() == DEEPEST => {
                    limits::check(place(), "nested brackets", DEEPEST + 1, DEEPEST)?
                }
                b'(' | b'[' | b'{' => open.push((at, if byte == b'(' { b')' } else { byte + 2 })),
                b')' | b']' | b'}' if open.pop().is_none_or(|(_, closer)| closer != byte) => {
                    return Err(ParseError::at(place(), Cause::Unbalanced));
                }
                _ => {}
            }
        }
        open.pop().map_or(Ok(()), |(at, _)| {
            Err(ParseError::at(self.place(&self.text[at..], None), Cause::Unbalanced))
        })
    }
}

/// The ASCII bytes outside strings, each with its offset and the number of brackets round it. Magma's angle
/// brackets count when they follow a name.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let (mut depth, mut angles, mut quote) = (0usize, 0, None);
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        if quote.is_some() || byte == b'"' || byte == b'\'' {
            quote = quote.map_or(Some(byte), |open| Some(open).filter(|_| byte != open && byte != b'\n'));
            return None;
        }
        let opens_angle = byte == b'<' && text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '.');
        let closes_angle = byte == b'>' && angles > 0;
        angles = angles + usize::from(opens_angle) - usize::from(closes_angle);
        depth = depth.saturating_sub(usize::from(closes_angle || b")]}".contains(&byte)));
        let outside = depth;
        depth += usize::from(opens_angle || b"([{".contains(&byte));
        byte.is_ascii().then_some((at, byte, outside))
    })
}

/// The trimmed parts between those of `separators` that are outside all brackets.
pub(super) fn split<'a>(text: &'a str, separators: &'static [u8]) -> impl Iterator<Item = &'a str> {
    let cuts =
        unquoted(text).filter(|(_, byte, depth)| *depth == 0 && separators.contains(byte)).map(|cut| cut.0);
    let mut start = 0;
    let is_continued = |at: usize, start: usize| {
        text.as_bytes()[at] == b'\n'
            && text[start..at].trim_end_matches([' ', '\t']).ends_with(['=', '*', '!'])
    };
    cuts.map(Some).chain([None]).filter_map(move |cut| {
        let end = cut.unwrap_or(text.len());
        (!cut.is_some_and(|at| is_continued(at, start)))
            .then(|| text[std::mem::replace(&mut start, end + 1)..end].trim())
    })
}

/// What stands before the last pair of brackets and inside it, if the text ends with that pair.
pub(super) fn last_brackets(text: &str, [open, close]: [u8; 2]) -> Option<(&str, &str)> {
    let last_two =
        unquoted(text).filter(|it| it.2 == 0).fold([None; 2], |[_, last], next| [last, Some(next)]);
    let [Some((start, first, _)), Some((end, second, _))] = last_two else { return None };
    ((first, second, end + 1) == (open, close, text.len()))
        .then(|| (text[..start].trim(), &text[start + 1..end]))
}
