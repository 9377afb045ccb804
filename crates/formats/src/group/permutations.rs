//! From written cycles to permutations.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::syntax::{Cycle, Item, Number, Written, grammar};
use super::{Generator, Group, MOST_GENERATORS, MOST_POINTS, place};
use crate::error::{ParseError, excerpt};
use crate::limits;

/// A system may have wrapped a line that is at least this long.
const WRAPPING_WIDTH: usize = 60;
/// A stated order is checked if the elements of the group have at most this many entries in all.
const MOST_LISTED_ENTRIES: usize = 1 << 22;

/// A point and its image, as the text numbers them.
type Moves = Vec<(Number, usize)>;

/// Whether a text names a group of permutations, or has a bracket with numbers that follows no function's name.
pub(super) fn are_in(text: &str) -> bool {
    static SIGN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m)(?i:permutation ?group)|Sym|^[^#/\n]*(^|[^\w\n])\(\s*(\d|\))")
            .expect("the pattern is valid")
    });
    SIGN.is_match(text)
}

pub(super) fn read(text: &str) -> Result<Group, ParseError> {
    let reader = Reader { text };
    let Written { items, degree, order, is_open } = grammar::text(text).map_err(|error| {
        let found = text[error.location.offset..].lines().next().unwrap_or_default();
        let found = if found.is_empty() {
            "the end of the line".to_owned()
        } else {
            format!("`{}`", excerpt(found, 24))
        };
        let advice = "write the generators of one group in cycles, as GeneratorsOfGroup prints them";
        reader.refusal(
            error.location.offset,
            format_args!("expected {}, found {found}; {advice}", error.expected),
        )
    })?;
    let items = match <[Item; 1]>::try_from(items) {
        Ok([Item::List(_, items)]) => items,
        Ok(one) if is_open => reader.split_at_lines(one.into())?,
        Err(items) if is_open => reader.split_at_lines(items)?,
        Ok(one) => one.into(),
        Err(items) => items,
    };
    limits::check((1, 1), "generators", items.len(), MOST_GENERATORS)?;
    let all = items.iter().map(|item| reader.moves(item)).collect::<Result<Vec<_>, _>>()?;

    let largest = all.iter().flatten().map(|&(point, _)| point).max();
    let Some((size, at)) = degree.or(largest).filter(|&(size, _)| size > 0) else {
        return Err(reader.refusal(0, "the group has no points"));
    };
    limits::check(place(text, at), "points", size, MOST_POINTS)?;
    if let Some((point, at)) = largest.filter(|&(point, _)| point > size) {
        return Err(
            reader.refusal(at, format_args!("the group acts on {size} points, and {point} is not one"))
        );
    }
    let generator = |moves: &Moves| {
        let mut images = Vec::from_iter(0..size);
        moves.iter().for_each(|&((point, _), image)| images[point - 1] = image - 1);
        Generator { images, scales: vec![1; size] }
    };
    let generators = Vec::from_iter(all.iter().map(generator));
    match order {
        Some((order, at))
            if order.saturating_mul(size) <= MOST_LISTED_ENTRIES && !has_order(&generators, order) =>
        {
            Err(reader.refusal(at, format_args!("the generators do not give a group of order {order}")))
        }
        _ => Ok(Group { degree: size, is_degree_stated: degree.is_some(), generators }),
    }
}

fn has_order(generators: &[Generator], order: usize) -> bool {
    let identity = Vec::from_iter(0..generators[0].images.len());
    let (mut elements, mut open) = (HashSet::from([identity.clone()]), vec![identity]);
    while let Some(element) = open.pop().filter(|_| elements.len() <= order) {
        for generator in generators {
            let product = Vec::from_iter(element.iter().map(|&point| generator.images[point]));
            open.extend(elements.insert(product.clone()).then_some(product));
        }
    }
    elements.len() == order
}

struct Reader<'a> {
    text: &'a str,
}

impl Reader<'_> {
    fn refusal(&self, offset: usize, problem: impl std::fmt::Display) -> ParseError {
        ParseError::refusal(place(self.text, offset), problem)
    }

    /// Outside brackets a line starts a new generator, unless it is indented further than the last one's start, as Magma
    /// indents a wrapped line.
    fn split_at_lines(&self, items: Vec<Item>) -> Result<Vec<Item>, ParseError> {
        let column = |offset: usize| offset - self.text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let (has_commas, mut split) = (items.len() > 1, Vec::new());
        for item in items {
            let Item::Cycles(cycles) = item else {
                split.push(item);
                continue;
            };
            let mut current: Vec<Cycle> = Vec::new();
            for cycle in cycles {
                if let (Some(first), Some(last)) = (current.first(), current.last())
                    && self.text[last.end..cycle.start]
                        .replace("\\\r\n", "")
                        .replace("\\\n", "")
                        .contains('\n')
                    && column(cycle.start) <= column(first.start)
                {
                    let points =
                        HashSet::<usize>::from_iter(current.iter().flat_map(|it| &it.points).map(|it| it.0));
                    let could_continue = cycle.points.iter().all(|point| !points.contains(&point.0));
                    let looks_wrapped = column(first.start) == 0 && column(last.end) >= WRAPPING_WIDTH;
                    if could_continue && (has_commas || looks_wrapped) {
                        let problem = "this line may continue the generator before it or start another; \
                                       put the generators in square brackets, with commas between them";
                        return Err(self.refusal(cycle.start, problem));
                    }
                    limits::check((1, 1), "generators", split.len(), MOST_GENERATORS)?;
                    split.push(Item::Cycles(std::mem::take(&mut current)));
                }
                current.push(cycle);
            }
            split.push(Item::Cycles(current));
        }
        Ok(split)
    }

    fn moves(&self, item: &Item) -> Result<Moves, ParseError> {
        let moves = self.unchecked_moves(item)?;
        let mut seen = HashSet::new();
        for &((point, at), _) in &moves {
            if point == 0 {
                return Err(self.refusal(at, "points count from 1"));
            }
            if !seen.insert(point) {
                let problem =
                    "occurs twice in one generator; its cycles must be disjoint, and generators need commas";
                return Err(self.refusal(at, format_args!("{point} {problem}")));
            }
        }
        Ok(moves)
    }

    fn unchecked_moves(&self, item: &Item) -> Result<Moves, ParseError> {
        match item {
            Item::Cycles(cycles) => {
                let mut moves = Vec::new();
                for Cycle { start, points, .. } in cycles {
                    if let [(10.., _)] = points[..] {
                        return Err(
                            self.refusal(*start, "this cycle has one number; put commas between its points")
                        );
                    }
                    moves
                        .extend(points.iter().copied().zip(points.iter().cycle().skip(1).map(|next| next.0)));
                }
                Ok(moves)
            }
            Item::Images(images) => {
                let mut sorted = images.clone();
                sorted.sort_unstable();
                match sorted.iter().zip(1..).find(|(image, point)| image.0 != *point) {
                    Some((&(_, at), _)) => {
                        Err(self
                            .refusal(at, format_args!("these are not the images of 1 to {}", images.len())))
                    }
                    None => {
                        Ok(images.iter().zip(1..).map(|(&(image, at), point)| ((point, at), image)).collect())
                    }
                }
            }
            // Sage takes a list of cycles for their product.
            Item::List(at, items) => {
                let moves = items.iter().map(|item| match item {
                    Item::Cycles(cycles) if cycles.len() == 1 => self.unchecked_moves(item),
                    _ => {
                        Err(self
                            .refusal(*at, "a list inside the list of generators may hold only single cycles"))
                    }
                });
                Ok(moves.collect::<Result<Vec<_>, _>>()?.concat())
            }
        }
    }
}
