//! Matrices as programs print them and people type them: blocks of rows, with headings between.

use champion_field::Field;

use super::entry::{is_integer, is_usual_name};
use super::error::Place;
use super::heading::{Heading, commented_modulus, commented_q, parameters};
use super::matrix::{Context, Found};
use super::token::{Kind, tokens, without_comment};
use super::{Assumption, Cause, Integers, ParseError, rows};

/// The moduli of LinCodeWeightInv that are not Conway polynomials.
const OWN_MODULI: [(usize, &str); 4] = [(9, "x^2+x+2"), (25, "x^2+x+2"), (49, "x^2+x+3"), (64, "x^6+x+1")];

/// Lines that hold one matrix.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    line: usize,
    lines: usize,
    /// The width of its last line.
    width: usize,
    /// The fewest and the most blank or comment lines between two of its rows.
    gaps: (usize, usize),
}

/// The n and k that a heading gives the next matrix, and where it does.
type Claim = ((usize, usize), Place);

struct Listing<'a, 'b, 'c> {
    text: &'a str,
    found: &'b mut Found<'c>,
    context: Context,
    claim: Option<Claim>,
    /// From a comment. It holds until a comment names another field.
    modulus: Option<(String, Place)>,
    /// Whether the next block answers some other question of a session.
    is_answer: bool,
}

/// The entries in a line, if it is a row of single digits or of words.
fn width(line: &str) -> usize {
    let mut words = tokens(line, (1, 1)).filter(|token| token.kind == Kind::Word);
    match (words.next(), words.count()) {
        (Some(only), 0) if is_integer(only.text) => only.text.len(),
        (first, others) => usize::from(first.is_some()) + others,
    }
}

/// The two to four integers of a line that may be a header, such as `k n q` or `n,k,d`. Words may follow two.
fn header_numbers(line: &str) -> Option<Vec<usize>> {
    let mut words =
        line.split([' ', '\t', ',', ';', '"', '[', ']']).filter(|word| !word.is_empty()).peekable();
    let numbers: Vec<_> =
        std::iter::from_fn(|| words.next_if(|word| is_integer(word))?.parse().ok()).take(5).collect();
    let is_prose =
        |word: &str| word.chars().filter(|c| c.is_alphabetic()).count() >= 3 && !is_usual_name(word);
    let has_remark = words.peek().is_some().then(|| words.any(is_prose));
    ((2..=4).contains(&numbers.len()) && has_remark.is_none_or(|is_remark| is_remark && numbers.len() == 2))
        .then_some(numbers)
}

pub(super) fn read(text: &str, found: &mut Found) -> Result<(), ParseError> {
    let splits = found.options.split_at_blank_lines;
    let mut listing =
        Listing { text, found, context: Context::default(), claim: None, modulus: None, is_answer: false };
    let (mut block, mut depth, mut end): (Option<Block>, isize, usize) = (None, 0, 0);
    let (mut gap, mut after_nested, mut is_nested, mut last_line) = (0, false, false, 0);
    for (whole, number) in text.split_inclusive('\n').zip(1..) {
        let (start, line) = (end, without_comment(whole.trim_end_matches('\n')));
        end += whole.len();
        let comment = &whole[line.len()..];
        let modulus = commented_modulus(comment).map(|modulus| (modulus, (number, 1)));
        if line.trim_matches([' ', '\t', ',', ';', '"']).is_empty() {
            let q = commented_q(comment).filter(|_| depth == 0);
            if q.is_some() || (modulus.is_some() && depth == 0) {
                listing.finish(block.take())?;
            }
            let is_other = |q| listing.context.field.is_some_and(|known| known.0 != q);
            listing.modulus.take_if(|_| q.is_some_and(is_other));
            listing.context.field = q.map(|q| (q, (number, 1))).or(listing.context.field);
            listing.modulus = modulus.or(listing.modulus);
            gap += 1;
            continue;
        }
        listing.modulus = modulus.or(listing.modulus);
        last_line = number;
        let is_header =
            line.trim_start().starts_with(['?', '!']) && header_numbers(&line.trim_start()[1..]).is_some();
        let is_remark = block.is_none() && header_numbers(line).is_some();
        let heading = Heading::of(line)
            .filter(|heading| depth == 0 && !is_header && (!is_remark || heading.field.is_some()));
        if let Some(heading) = heading {
            listing.finish(block.take())?;
            listing.hear(heading, (number, 1))?;
            continue;
        }
        let width = if depth == 0 { width(line) } else { 0 };
        let starts_another = |block: &mut Block| {
            let is_other_width = width != block.width && block.width > 0 && gap > block.gaps.0;
            depth == 0 && (is_header || after_nested || is_other_width || (gap > 0 && splits))
        };
        listing.finish(block.take_if(starts_another))?;
        let open =
            block.get_or_insert(Block { start, end, line: number, lines: 0, width, gaps: (usize::MAX, 0) });
        if open.lines > 0 && depth == 0 {
            open.gaps = (open.gaps.0.min(gap), open.gaps.1.max(gap));
        }
        (open.end, open.lines) = (end, open.lines + 1);
        is_nested &= depth > 0;
        for byte in line.bytes().filter(|byte| b"[]".contains(byte)) {
            depth += if byte == b'[' { 1 } else { -1 };
            is_nested |= depth > 1;
        }
        // A row that wraps has no width of its own line.
        open.width = if depth == 0 { width } else { 0 };
        (gap, after_nested) = (0, is_nested && depth == 0);
    }
    listing.finish(block)?;
    if let Some((_, place)) = listing.modulus_over(listing.context.field).filter(|it| it.1.0 > last_line) {
        return Err(ParseError::refusal(place, "this modulus follows the matrix; move it above"));
    }
    listing.claim.map_or(Ok(()), |(_, place)| Err(ParseError::refusal(place, NO_ROWS)))
}

const NO_ROWS: &str = "this line names a code, but its matrix does not follow; print the matrix in full, and \
                       leave out any steps that derive other codes from it";

impl Listing<'_, '_, '_> {
    /// Over a prime field a comment's modulus is that of something else, such as a cyclic code.
    fn modulus_over(&self, stated: Option<(usize, Place)>) -> Option<(String, Place)> {
        let options = self.found.options;
        let field = stated.map_or(options.field, |stated| Field::new(stated.0).ok());
        self.modulus.clone().filter(|_| options.modulus.is_none() && field.is_none_or(|it| it.degree() > 1))
    }

    fn hear(&mut self, heading: Heading, place: Place) -> Result<(), ParseError> {
        if let (Some((earlier, at)), Some(parameters)) = (self.claim, heading.parameters)
            && earlier != parameters
        {
            return Err(ParseError::refusal(at, NO_ROWS));
        }
        self.claim = heading.parameters.map(|parameters| (parameters, place)).or(self.claim);
        let options = self.found.options;
        if heading.has_modulus && (options.modulus.is_none() || options.field.is_none()) {
            let problem =
                "this line may give a field of its own; name it with --q and --modulus, or delete the line";
            return Err(ParseError::refusal(place, problem));
        }
        self.context.field = match (self.context.field, heading.field) {
            // Of two fields that were typed, either may be the matrix's.
            (Some((known, _)), Some(q)) if known != q && heading.asks_other.is_some() => None,
            (known, field) => field.map(|q| (q, place)).or(known),
        };
        (self.is_answer, self.context.is_parity_check) =
            (heading.asks_other == Some(true), heading.is_parity_check);
        if let Some((name, order)) = heading.generator {
            (self.context.subfield, self.context.names) = (Some((order, place)), vec![(name, Some(order))]);
        }
        Ok(())
    }

    /// Only the field carries over to the next matrix, unless it came with this one's parameters.
    fn finish(&mut self, block: Option<Block>) -> Result<(), ParseError> {
        let Some(mut block) = block.filter(|_| !self.is_answer) else { return Ok(()) };
        let next =
            Context { field: self.context.field.filter(|_| self.claim.is_none()), ..Context::default() };
        let (mut context, mut claim) = (std::mem::replace(&mut self.context, next), self.claim.take());
        context.assumptions.extend(context.is_parity_check.then_some(Assumption::ParityCheck));
        claim = self.take_header(&mut block, &mut context)?.or(claim);
        context.modulus = self.modulus_over(context.field).or(context.modulus);
        context
            .assumptions
            .extend((block.gaps.0 < block.gaps.1).then_some(Assumption::JoinedAcrossBlankLines));

        let (text, place) = (&self.text[block.start..block.end], (block.line, 1));
        let matrix =
            self.found.add(place, text, context, |elements| rows::read(text, place, elements, false))?;
        let Some(((n, k), place)) = claim else { return Ok(()) };
        let (rows, columns) = matrix.entries.dim();
        if columns != n || rows < if matrix.is_parity_check { n - k } else { k } {
            let problem = format!(
                "this line promises a [{n},{k}] code, but the matrix has {rows} rows of {columns} entries"
            );
            return Err(ParseError::refusal(place, problem));
        }
        Ok(())
    }

    /// Takes off a first line such as `k n q`, `n,k,d` or `[n,k,d]`, unless it could be a row.
    fn take_header(&self, block: &mut Block, context: &mut Context) -> Result<Option<Claim>, ParseError> {
        let mut lines = self.text[block.start..block.end].split_inclusive('\n');
        let (whole, place) = (lines.next().unwrap_or_default(), (block.line, 1));
        let first = without_comment(whole).trim();
        let second = lines.map(without_comment).find(|line| width(line) > 0).unwrap_or_default();
        let numbers = header_numbers(first.trim_start_matches(['?', '!'])).filter(|_| block.lines > 1);
        let Some(numbers) = numbers else { return Ok(None) };
        let (n, k) = (numbers[0].max(numbers[1]), numbers[0].min(numbers[1]));
        let order =
            context.field.map(|field| field.0).or(self.found.options.field.map(|field| field.order()));
        let is_marked = first.starts_with(['?', '!'])
            || (first.starts_with('[') && !second.contains('[') && !second.contains(']'));
        let could_be_row = order.is_none_or(|q| numbers.iter().all(|&number| number < q));
        // Where the rows have the first line's width, only an entry outside the field shows it to be none.
        let names_q = numbers.len() > 2 && numbers[0] <= numbers[1] && !first.contains([',', '[']);
        let fits = width(second) == n
            && match could_be_row {
                true => width(first) != n && block.lines - 1 == k && !(names_q && order.is_some()),
                false => width(first) != n || block.lines - 1 == k,
            };
        let is_size = (n > 256 || order.is_some_and(|q| k >= q)) && width(second) != width(first);
        let is_bracketed_row =
            first.starts_with('[') && (parameters(first).is_none() || first.matches('[').count() > 1);
        if is_bracketed_row || !(is_marked || (fits && k > 0) || is_size) {
            return Ok(None);
        }
        context.assumptions.extend((could_be_row && !is_marked && !names_q).then_some(Assumption::Header));
        if names_q {
            context.field = Some((numbers[2], place));
            let modulus = OWN_MODULI.iter().find(|own| own.0 == numbers[2] && first.starts_with(['?', '!']));
            context.modulus = modulus.map(|own| (own.1.to_owned(), place));
        }
        if first.starts_with('!')
            && self.found.options.integers.is_none_or(|integers| integers == Integers::Digits)
        {
            return Err(ParseError::at(
                place,
                Cause::Ambiguous("the entries are exponents; say which kind with --integers"),
            ));
        }
        (block.start, block.line) = (block.start + whole.len(), block.line + 1);
        Ok(Some(((n, k), place)))
    }
}
