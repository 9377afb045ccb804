use std::fmt;

use champion_field::{Field, Polynomial};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use crate::error::check_size;
use crate::quasi_twisted::{self, Block};
use crate::toric::{AffineMap, PointSet, Polygon};
use crate::{CodeError, LinearCode, MonomialMap};

/// A recipe that rebuilds a code with its symmetries. Result stores and the catalogue hold these.
///
/// In JSON it is an object whose `kind` names the variant. A kind never changes its meaning: a later
/// version of the format adds kinds. Coordinates count from 0 here, and from 1 when displayed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Construction {
    /// The span of some rows.
    Generator {
        /// The field.
        q: Field,
        /// The length of each row.
        length: usize,
        /// The rows, which may be dependent.
        rows: Vec<Vec<u8>>,
        /// Automorphisms, which are checked when the code is built.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        symmetries: Vec<MonomialMap>,
    },
    /// A generalised toric code.
    Toric {
        /// The field.
        q: Field,
        /// The exponents, taken modulo q − 1.
        points: Vec<(u8, u8)>,
        /// A map that takes the points to themselves.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        symmetry: Option<AffineMap>,
    },
    /// The classical toric code of a polygon.
    Polygon {
        /// The field.
        q: Field,
        /// Points whose convex hull is the polygon.
        vertices: Vec<(i32, i32)>,
    },
    /// The span of all shifts of some generators. This covers cyclic and quasi-cyclic codes too.
    QuasiTwisted {
        /// The field.
        q: Field,
        /// The blocks of coordinates, side by side.
        blocks: Vec<Block>,
        /// For each generator and each block, the coefficients of a polynomial, constant first.
        generators: Vec<Vec<Vec<u8>>>,
    },
    /// The dual of a code.
    Dual {
        /// The code.
        of: Box<Construction>,
    },
}

impl Construction {
    /// The recipe that lists the code's generator matrix and symmetries.
    pub fn from_code(code: &LinearCode) -> Self {
        Self::Generator {
            q: code.field(),
            length: code.length(),
            rows: code.generator().rows().into_iter().map(|row| row.to_vec()).collect(),
            symmetries: code.symmetries().to_vec(),
        }
    }

    /// The code. A recipe that makes no sense, as from a damaged file, is an error and never a panic.
    pub fn build(&self) -> Result<LinearCode, CodeError> {
        match self {
            Self::Generator { q, length, rows, symmetries } => {
                let code = LinearCode::from_generator(*q, matrix(rows, *length)?.view())?;
                symmetries.iter().cloned().try_fold(code, LinearCode::with_symmetry)
            }
            Self::Toric { q, points, symmetry } => {
                let set = PointSet::new(*q, points.iter().map(|&(a, b)| (a.into(), b.into())));
                check_size(set.len(), (q.order() - 1).pow(2))?;
                if symmetry.is_some_and(|map| map.field() != *q || set.image(&map) != set) {
                    return Err(CodeError::NotAnAutomorphism);
                }
                Ok(set.code_with(symmetry.as_ref()))
            }
            Self::Polygon { q, vertices } => {
                let points = Polygon::new(vertices.iter().copied())?.point_set(*q).points().to_vec();
                Self::Toric { q: *q, points, symmetry: None }.build()
            }
            Self::QuasiTwisted { q, blocks, generators } => quasi_twisted::build(*q, blocks, generators),
            Self::Dual { of } => {
                let code = of.build()?;
                check_size(code.length() - code.dimension(), code.length())?;
                Ok(code.dual())
            }
        }
    }
}

fn matrix(rows: &[Vec<u8>], length: usize) -> Result<Array2<u8>, CodeError> {
    check_size(rows.len(), length)?;
    if let Some(row) = rows.iter().find(|row| row.len() != length) {
        return Err(CodeError::Length { expected: length, found: row.len() });
    }
    Ok(Array2::from_shape_fn((rows.len(), length), |(row, column)| rows[row][column]))
}

fn join(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Construction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Generator { q, length, rows, .. } => {
                write!(formatter, "code over {q} with a stored {} x {length} generator matrix", rows.len())
            }
            Self::Toric { q, points, .. } => {
                write!(formatter, "generalised toric code over {q} on")?;
                points.iter().try_for_each(|(a, b)| write!(formatter, " ({a},{b})"))
            }
            Self::Polygon { q, vertices } => {
                write!(formatter, "toric code over {q} of the polygon with vertices")?;
                vertices.iter().try_for_each(|(a, b)| write!(formatter, " ({a},{b})"))
            }
            Self::QuasiTwisted { q, blocks, generators } => {
                let is_cyclic = blocks.iter().all(|block| block.constant == 1);
                let kind = match (blocks.len(), is_cyclic) {
                    (1, true) => "cyclic",
                    (1, false) => "constacyclic",
                    (_, true) => "quasi-cyclic",
                    (_, false) => "quasi-twisted",
                };
                let show =
                    |polynomial: Option<Polynomial>| polynomial.map_or("?".to_owned(), |p| p.to_string());
                let moduli = blocks.chunk_by(Block::eq).map(|equal| {
                    let constant = show(Polynomial::new(*q, [equal[0].constant]).ok());
                    let count =
                        if equal.len() > 1 { format!(" ({} blocks)", equal.len()) } else { String::new() };
                    format!("x^{} - {constant}{count}", equal[0].length)
                });
                let generators = generators.iter().map(|polynomials| {
                    let shown =
                        polynomials.iter().map(|entry| show(Polynomial::new(*q, entry.as_slice()).ok()));
                    format!("({})", join(shown))
                });
                write!(
                    formatter,
                    "{kind} code over {q} modulo {}, generated by {}",
                    join(moduli),
                    join(generators)
                )
            }
            Self::Dual { of } => write!(formatter, "dual of the {of}"),
        }
    }
}
