//! Input for Magma, GAP or Sage.
//!
//! It follows the statements that name a field or wrap a list in a matrix or a code. One that would compute
//! another matrix is refused, since reading only the list would give the wrong code.

use std::collections::HashMap;

use super::entry::{degree_of, is_usual_name, order_in};
use super::heading::Heading;
use super::matrix::{Context, Found};
use super::source::{Source, last_brackets, split, unquoted};
use super::{Assumption, Integers, ParseError, limits, rows};

const CONSTRUCTORS: [&str; 5] = ["Matrix", "matrix", "array", "ImmutableMatrix", "Mat"];
const SPACES: [&str; 3] = ["MatrixSpace", "KMatrixSpace", "RMatrixSpace"];
const CODES: [&str; 2] = ["LinearCode", "GeneratorMatCode"];
const CHECKED_CODES: [&str; 2] = ["CheckMatCode", "from_parity_check_matrix"];
/// What these return, in lower case and without underscores, is no other code.
const QUESTIONS: [&str; 17] = [
    "automorphismgroup",
    "minimumdistance",
    "minimumweight",
    "minimumword",
    "weightdistribution",
    "dimension",
    "length",
    "rank",
    "size",
    "generatormatrix",
    "generatormat",
    "verifyminimumdistancelowerbound",
    "print",
    "display",
    "weight",
    "nrows",
    "ncols",
];
const COMPUTED: &str =
    "this computes a matrix, which only its own system can do; print the result and paste that";

#[derive(Clone, Copy)]
struct Declared<'a> {
    order: usize,
    at: &'a str,
    modulus: Option<&'a str>,
}

impl Declared<'_> {
    /// As [`Value::Generator`] holds it. The `F.1` of a prime field is 1, and so generates nothing.
    fn generator(self) -> Option<usize> {
        Some(if is_prime(self.order) { 0 } else { self.order }).filter(|_| self.modulus.is_none())
    }
}

fn is_prime(order: usize) -> bool {
    champion_field::Field::new(order).is_ok_and(|field| field.degree() == 1)
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Number(usize),
    Field(Declared<'a>),
    Space(Option<Declared<'a>>, [Option<usize>; 2]),
    /// The generator of the field of this order, or else the root of the modulus.
    Generator(Option<usize>),
    /// A non-zero scalar, which does not change a code. It lies in this field.
    Unit(Declared<'a>),
    /// An index of [`Program::lists`].
    List(usize),
    /// Made from a list in a way that is not followed.
    Computed,
    Other,
}

#[derive(Clone, Copy, Default)]
struct List<'a> {
    text: &'a str,
    field: Option<Declared<'a>>,
    subfield: Option<Declared<'a>>,
    /// The last field that was declared before it.
    ambient: Option<Declared<'a>>,
    shape: [Option<usize>; 2],
    /// How many generators had been named.
    names: usize,
    is_matrix: bool,
    is_code: bool,
    is_parity_check: bool,
}

struct Program<'a> {
    source: &'a Source,
    variables: HashMap<&'a str, Value<'a>>,
    names: Vec<(&'a str, Option<usize>)>,
    ambient: Option<Declared<'a>>,
    lists: Vec<List<'a>>,
    is_magma: bool,
    has_skipped: bool,
}

/// The program, if the text is one and not a system's output.
pub(super) fn statements_of(text: &str) -> Option<Source> {
    if !text.contains('[') || !text.contains(['=', '(', '<']) {
        return None;
    }
    let source = Source::new(text);
    let has_list = |line: &str| {
        let (before, after) = (
            line.split('[').next().unwrap_or_default().trim_end(),
            line.rsplit(']').next().unwrap_or_default(),
        );
        let is_call = CONSTRUCTORS
            .iter()
            .chain(&SPACES)
            .chain(&CODES)
            .chain(&CHECKED_CODES)
            .any(|name| before.split(name).skip(1).any(|rest| rest.starts_with(['(', '<'])));
        let is_product =
            after.trim_start().starts_with('*') || (line.contains('[') && before.ends_with(['*', '=']));
        is_call
            || line.contains(":=")
            || (is_product
                && Heading::of(line).is_none_or(|it| it.parameters.is_none() || line.contains("[[")))
    };
    // In a session the answers are blanks by now. If what was typed holds a matrix, that is the one meant.
    (source.text.contains('[') && source.text.lines().any(has_list)).then_some(source)
}

pub(super) fn read(source: &Source, found: &mut Found) -> Result<(), ParseError> {
    source.check()?;
    let mut program = Program {
        source,
        variables: HashMap::new(),
        names: Vec::new(),
        ambient: None,
        lists: Vec::new(),
        is_magma: source.text.contains(":=") || source.text.trim_end().ends_with(';'),
        has_skipped: false,
    };
    for statement in split(&source.text, b";\n").filter(|statement| !statement.is_empty()) {
        program.run(statement)?;
        let count = program.lists.len().max(program.variables.len()).max(program.names.len());
        if count > limits::MOST_MATRICES {
            limits::check(source.place(statement, None), "definitions", count, limits::MOST_MATRICES)?;
        }
    }
    // Beside a code, a bare matrix is some other part of the work.
    let (has_code, mut last) = (program.lists.iter().any(|list| list.is_code), None);
    for list in program.lists.iter().filter(|list| if has_code { list.is_code } else { list.is_matrix }) {
        let place = source.place(list.text, last);
        last = Some((list.text, place));
        let field = list.field.or(list.ambient);
        let names = program.names[..list.names].iter().rev().take(8).rev();
        let context = Context {
            field: field.map(|field| (field.order, place)),
            subfield: list.subfield.map(|field| (field.order, place)),
            modulus: field.and_then(|field| field.modulus).map(|modulus| (modulus.to_owned(), place)),
            integers: field.or(list.subfield).map(|_| Integers::Residues),
            names: names.map(|&(name, order)| (name.to_owned(), order)).collect(),
            is_parity_check: list.is_parity_check,
            assumptions: Vec::from_iter(program.has_skipped.then_some(Assumption::SkippedStatement)),
        };
        let text = without_universes(list.text);
        let is_flat = list.shape != [None; 2] && text.matches('[').count() == 1;
        let matrix = found.add(place, &text, context, |elements| {
            let matrix = rows::read(&text, place, elements, is_flat)?;
            let (size, [rows, columns]) = (matrix.len(), list.shape);
            let (height, width) = if is_flat { (0, 0) } else { matrix.dim() };
            let rows = rows
                .or(columns.filter(|_| is_flat).and_then(|columns| size.checked_div(columns)))
                .unwrap_or(height);
            let columns = columns.or(size.checked_div(rows).filter(|_| is_flat)).unwrap_or(width);
            let problem = || {
                ParseError::refusal(
                    place,
                    format_args!("these {size} entries do not make a {rows} x {columns} matrix"),
                )
            };
            let fitting = Some(matrix).filter(|matrix| {
                (is_flat || matrix.dim() == (rows, columns)) && rows.checked_mul(columns) == Some(size)
            });
            fitting.and_then(|matrix| matrix.into_shape_with_order((rows, columns)).ok()).ok_or_else(problem)
        });
        matrix
            .and_then(|matrix| limits::check_shape(place, matrix.entries.nrows(), matrix.entries.ncols()))
            .map_err(|mut error| {
                // A wrong field is the fault of the line that names it.
                if let (super::Cause::OtherField { .. }, Some(field), true) =
                    (&error.cause, field, (error.line, error.column) == place)
                {
                    (error.line, error.column) = source.place(field.at, None);
                }
                error
            })?;
    }
    Ok(())
}

/// Blanks the `F |` of Magma's `[F | 1, 0]`.
fn without_universes(list: &str) -> String {
    let blank = |character: char| if character == '\n' { character } else { ' ' };
    let part = |part: &str| match part.split_once('|') {
        Some((universe, rest)) if !universe.trim_start().starts_with(|c: char| c.is_ascii_digit()) => {
            universe.chars().map(blank).chain([' ']).chain(rest.chars()).collect()
        }
        _ => part.to_owned(),
    };
    list.split_inclusive('[').map(part).collect()
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

impl<'a> Program<'a> {
    fn run(&mut self, statement: &'a str) -> Result<(), ParseError> {
        let is_assignment = |&(at, byte, depth): &(usize, u8, usize)| {
            (byte, depth) == (b'=', 0)
                && !statement[at + 1..].starts_with('=')
                && !statement[..at].ends_with(['=', '!'])
        };
        let known = self.lists.len();
        let Some((at, ..)) = unquoted(statement).find(is_assignment) else {
            let value = self.value(
                statement.strip_prefix("print ").or(statement.strip_prefix("time ")).unwrap_or(statement),
                0,
            )?;
            let changes =
                statement.contains('~') || (matches!(value, Value::Computed) && self.lists.len() > known);
            self.has_skipped |= matches!(value, Value::Computed);
            return if changes { Err(self.source.refusal(statement, COMPUTED)) } else { Ok(()) };
        };
        let target = statement[..at].trim_end_matches(':').trim();
        let (name, generator) = target.strip_suffix('>').and_then(|target| target.split_once('<')).unzip();
        let (name, value) =
            (name.unwrap_or(target).trim_end_matches('.').trim(), self.value(&statement[at + 1..], 0)?);
        match value {
            _ if !is_name(name) => return Err(self.source.refusal(statement, COMPUTED)),
            Value::Computed => return Err(self.source.refusal(statement, COMPUTED)),
            Value::Field(field) => {
                // The root of a modulus means nothing in another field.
                let roots: Vec<_> = self
                    .names
                    .iter()
                    .rev()
                    .take(8)
                    .filter(|it| it.1.is_none())
                    .map(|it| (it.0, Some(0)))
                    .collect();
                self.names.extend(
                    roots.into_iter().filter(|_| self.ambient.is_none_or(|last| last.at != field.at)),
                );
                self.names
                    .extend([name].into_iter().chain(generator).map(|name| (name.trim(), field.generator())));
                self.ambient = Some(field);
            }
            Value::Generator(order) => self.names.push((name, order)),
            // No field has order 0, so an entry that uses this name is refused.
            _ if is_usual_name(name) => self.names.push((name, Some(0))),
            _ => {}
        }
        self.variables.insert(name, value);
        Ok(())
    }

    fn value(&mut self, text: &'a str, depth: usize) -> Result<Value<'a>, ParseError> {
        let text = text.trim();
        if depth > 2 * limits::DEEPEST {
            return Err(self.source.refusal(text, "this expression is nested too deeply"));
        }
        if let Some(number) = order_in(text).filter(|_| !text.contains(',')) {
            return Ok(Value::Number(number));
        }
        let factors: Vec<_> = split(text, b"*!+-").take(3).collect();
        if let [left, right] = factors[..] {
            let operator = text[left.len()..].trim_start().as_bytes()[0];
            return Ok(match (self.value(left, depth + 1)?, operator, self.value(right, depth + 1)?) {
                (Value::Space(field, shape), b'!', Value::List(list)) => self.wrap(list, field, shape),
                (Value::List(_), b'!', Value::List(_)) => Value::Other,
                (Value::List(list), b'*', Value::Generator(Some(order @ 1..)))
                | (Value::Generator(Some(order @ 1..)), b'*', Value::List(list)) => {
                    self.lists[list].subfield = Some(Declared { order, at: text, modulus: None });
                    Value::List(list)
                }
                (Value::List(list), b'*', Value::Unit(field))
                | (Value::Unit(field), b'*', Value::List(list)) => {
                    self.lists[list].subfield = Some(field);
                    self.lists[list].field =
                        self.lists[list].field.or(Some(field).filter(|field| !field.at.starts_with('Z')));
                    Value::List(list)
                }
                (left, _, right) => derived(&[left, right]),
            });
        }
        if factors.len() > 2 {
            return Ok(self.unread(text));
        }
        if let Some(("", inside)) = last_brackets(text, *b"[]") {
            let (universe, field) =
                (split(inside, b"|").next().filter(|universe| universe.len() < inside.trim().len()), None);
            let field =
                if let Some(Value::Field(own)) = universe.map(|it| self.value(it, depth + 1)).transpose()? {
                    Some(own)
                } else {
                    field
                };
            return Ok(self.list(text, field, inside.contains(['[', ';'])));
        }
        if let Some(("Z", order)) =
            last_brackets(text.rsplit_once(")^").map_or(text, |(base, _)| &text[..=base.len()]), *b"()")
        {
            let unit = |order| Value::Unit(Declared { order, at: text, modulus: None });
            return Ok(order_in(order).map_or(Value::Other, |order| {
                if text.ends_with(')') { Value::Generator(Some(order)) } else { unit(order) }
            }));
        }
        if let Some((head, inside)) = last_brackets(text, *b"()").or_else(|| last_brackets(text, *b"<>")) {
            return self.call(head, inside, depth + 1);
        }
        Ok(match text.strip_suffix(".1").and_then(|field| self.variables.get(field)) {
            Some(Value::Field(field)) => Value::Generator(field.generator()),
            _ => self.variables.get(text).copied().unwrap_or_else(|| self.unread(text)),
        })
    }

    /// An expression that is not followed is harmless unless a list takes part in it.
    fn unread(&self, text: &str) -> Value<'a> {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let uses_list = words.any(|word| matches!(self.variables.get(word), Some(Value::List(_))));
        if uses_list || text.replace([' ', '\n'], "").contains("[[") { Value::Computed } else { Value::Other }
    }

    fn list(&mut self, text: &'a str, field: Option<Declared<'a>>, is_matrix: bool) -> Value<'a> {
        self.lists.push(List {
            text,
            field,
            is_matrix,
            ambient: self.ambient,
            names: self.names.len(),
            ..List::default()
        });
        Value::List(self.lists.len() - 1)
    }

    fn wrap(&mut self, index: usize, field: Option<Declared<'a>>, shape: [Option<usize>; 2]) -> Value<'a> {
        let list = &mut self.lists[index];
        (list.field, list.is_matrix) = (field.or(list.field), true);
        list.shape = [shape[0].or(list.shape[0]), shape[1].or(list.shape[1])];
        Value::List(index)
    }

    fn call(&mut self, head: &'a str, inside: &'a str, depth: usize) -> Result<Value<'a>, ParseError> {
        let (receiver, name) = head.rsplit_once('.').filter(|(_, name)| is_name(name)).unwrap_or(("", head));
        let (before, after) = split(inside, b"|").next().map_or((inside, ""), |first| {
            (
                first,
                inside.trim_start()[first.len()..].trim_start().strip_prefix('|').unwrap_or_default().trim(),
            )
        });
        let arguments: Vec<_> = split(before, b",").take(8).collect();
        let is_space = matches!(self.variables.get(head), Some(Value::Space(..)));
        let callee = if is_name(name) && !is_space { receiver } else { head };
        let mut values = vec![if callee.is_empty() { Value::Other } else { self.value(callee, depth)? }];
        for argument in &arguments {
            let keyword = argument.split_once('=').filter(|(keyword, _)| is_name(keyword.trim()));
            values.push(self.value(keyword.map_or(argument, |(_, value)| value), depth)?);
        }
        // Magma's LinearCode<F, n | ...> and sub<V | ...> list their rows one by one, or as one list.
        if (CODES.contains(&name) || name == "sub") && !after.is_empty() {
            values.push(if split(after, b",").nth(1).is_some() {
                self.list(after, None, true)
            } else {
                self.value(after, depth)?
            });
        }
        let field =
            values.iter().find_map(|value| if let Value::Field(field) = value { Some(*field) } else { None });
        let mut numbers = values
            .iter()
            .filter_map(|value| if let Value::Number(number) = value { Some(*number) } else { None });
        let mut lists =
            values.iter().filter_map(|value| if let Value::List(list) = value { Some(*list) } else { None });
        let (numbers, list) =
            ([numbers.next(), numbers.next()], lists.next().filter(|_| lists.next().is_none()));
        let is_computed = values.iter().any(|value| matches!(value, Value::Computed));

        Ok(match (name, numbers, list) {
            ("GF" | "FiniteField" | "GaloisField", [Some(base), degree], None) => {
                let modulus = arguments
                    .iter()
                    .find_map(|argument| argument.strip_prefix("modulus")?.trim_start().strip_prefix('='));
                let modulus = modulus
                    .or(arguments.get(1).copied().filter(|second| second.contains('+')))
                    .map(str::trim);
                self.declare(head, base, degree, modulus.filter(|modulus| !modulus.contains("conway")))
            }
            ("ext", [None, None], None) => field.map_or(Value::Other, |base| {
                self.declare(
                    head,
                    base.order,
                    order_in(after),
                    Some(after).filter(|it| order_in(it).is_none()),
                )
            }),
            ("One", _, None) => field.map_or(Value::Other, Value::Unit),
            ("gen", _, None) => field.map_or(Value::Other, |field| Value::Generator(field.generator())),
            ("Integers" | "IntegerRing" | "IntegerModRing" | "Zmod", [Some(order), None], None) => {
                match is_prime(order) {
                    true => self.declare(head, order, None, None),
                    false => return Err(self.source.refusal(head, "these integers are a ring and no field")),
                }
            }
            (
                "PrimitiveElement" | "PrimitiveRoot" | "primitive_element" | "multiplicative_generator",
                _,
                None,
            ) => field
                .filter(|field| field.modulus.is_none())
                .map_or(Value::Other, |field| Value::Generator(Some(field.order))),
            (_, shape, None) if SPACES.contains(&name) => Value::Space(field, shape),
            ("VectorSpace", [length, None], None) => Value::Space(field, [None, length]),
            ("sub", _, Some(list)) if let Some(&Value::Space(field, shape)) = values.get(1) => {
                self.wrap(list, field, shape)
            }
            ("Codeword" | "vector" | "Vector", _, _) if !is_computed => Value::Other,
            (_, _, Some(list)) if !is_computed => match values[0] {
                Value::Space(field, shape) => self.wrap(list, field, shape),
                _ if CONSTRUCTORS.contains(&name) => {
                    // One number is the columns in Magma, and the rows in Sage.
                    let has_columns = self.is_magma || arguments.iter().any(|it| it.starts_with("ncols"));
                    self.wrap(
                        list,
                        field,
                        if has_columns && numbers[1].is_none() { [None, numbers[0]] } else { numbers },
                    )
                }
                _ if CODES.contains(&name) || CHECKED_CODES.contains(&name) => {
                    (self.lists[list].is_code, self.lists[list].is_parity_check) =
                        (true, CHECKED_CODES.contains(&name));
                    self.wrap(list, field, [None, numbers[0].filter(|_| !after.is_empty())])
                }
                _ if QUESTIONS.contains(&&*name.to_lowercase().replace('_', "")) => Value::Other,
                _ => Value::Computed,
            },
            _ => derived(&values),
        })
    }

    /// With a modulus and no degree, `base` is the order of the whole field or of the prime field.
    fn declare(
        &self,
        at: &'a str,
        base: usize,
        degree: Option<usize>,
        modulus: Option<&'a str>,
    ) -> Value<'a> {
        let of_modulus = modulus.and_then(degree_of);
        let degree = degree.or(of_modulus.filter(|_| is_prime(base))).unwrap_or(1);
        Value::Field(Declared { order: base.saturating_pow(degree.min(64) as u32), at, modulus })
    }
}

fn derived<'a>(parts: &[Value]) -> Value<'a> {
    if parts.iter().any(|part| matches!(part, Value::List(_) | Value::Computed)) {
        Value::Computed
    } else {
        Value::Other
    }
}
