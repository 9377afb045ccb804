//! Finding the submodules of an orbit, as R. Parker's MeatAxe does, and the homomorphisms from them.
//!
//! Nothing here assumes that the characteristic is prime to the order of the group. The search for a smallest
//! submodule is random and may stop early, which only leaves fewer codes to choose from.

use champion_field::{Field, Polynomial};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::rows::{add_combination, padded};
use super::span::{Span, random_vector};
use crate::MonomialMap;

/// The group elements in a random element of the group algebra.
const TERMS: usize = 8;
/// A module is taken to be smallest once this many elements of the algebra in a row fail to shrink it.
const PATIENCE: usize = 5;
/// Of the null vectors that one element gives, this many are spun. Those of low degree come first, and do best.
const SPUN: usize = 3;

/// Random elements of the group algebra on one orbit.
pub(super) struct Splitter<'a> {
    field: Field,
    maps: &'a [MonomialMap],
    /// Group elements, which products keep stirring.
    pool: Vec<MonomialMap>,
    /// Null vectors that may lie in modules that are yet to be found, the most promising last.
    leads: Vec<Vec<u8>>,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(field: Field, maps: &'a [MonomialMap]) -> Self {
        let pool = maps.iter().cycle().take(TERMS.max(maps.len())).cloned().collect();
        Self { field, maps, pool, leads: Vec::new() }
    }

    /// A submodule that is not in `covered`, while all that it properly holds are. `covered` is not the whole space.
    pub(super) fn next_module(&mut self, covered: &Span, rng: &mut ChaCha8Rng) -> Span {
        let (field, length) = (self.field, self.maps[0].images().len());
        let seed = loop {
            match self.leads.pop() {
                Some(lead) if !covered.contains(&lead) => break lead,
                Some(_) => {}
                None => {
                    let vector = random_vector(field, length, rng);
                    self.leads = self.null_vectors(&vector, rng).0;
                    self.leads.push(vector);
                    self.leads.reverse();
                }
            }
        };
        let (mut module, mut failures) = (Span::spun(field, self.maps, &seed), 0);
        while failures < PATIENCE && module.dimension() > 1 {
            let (vectors, degree) = self.null_vectors(module.row(0), rng);
            // No subspace is kept by a matrix whose characteristic polynomial is irreducible.
            if degree == module.dimension() {
                break;
            }
            let fresh = vectors.iter().filter(|vector| !covered.contains(vector)).take(SPUN);
            let mut spun = fresh.map(|vector| Span::spun(field, self.maps, vector));
            match spun.find(|smaller| smaller.dimension() < module.dimension()) {
                Some(smaller) => (module, failures) = (smaller, 0),
                None => failures += 1,
            }
        }
        module
    }

    /// For a random A with least polynomial μ on `vector`, its images under (μ/fʲ)(A) for the irreducible f and each j,
    /// in order of j and then of the degree of f. Also the least degree of an f.
    fn null_vectors(&mut self, vector: &[u8], rng: &mut ChaCha8Rng) -> (Vec<Vec<u8>>, usize) {
        let (field, length) = (self.field, vector.len());
        for index in 0..self.pool.len() {
            let other = self.pool[rng.random_range(0..self.pool.len())]
                .then(field, self.maps.choose(rng).expect("a map"));
            self.pool[index] = self.pool[index].then(field, &other);
        }
        let coefficients = random_vector(field, self.pool.len(), rng);
        // A power carries a unit vector behind it, so that the first dependent one leaves its relation there.
        let (mut powers, mut relations) = (vec![vector.to_vec()], Span::new(field, 2 * length + 1));
        let least = loop {
            let (degree, mut next) = (powers.len() - 1, vec![0; length]);
            let mut tagged = powers[degree].clone();
            tagged.resize(2 * length + 1, 0);
            tagged[length + degree] = 1;
            relations.insert(&tagged);
            let (rest, relation) = relations.row(degree).split_at(length);
            if rest.iter().all(|&entry| entry == 0) {
                break Polynomial::new(field, relation).expect("entries are elements");
            }
            for (map, &coefficient) in self.pool.iter().zip(&coefficients).filter(|term| *term.1 != 0) {
                field.add_scaled(&mut next, coefficient, &map.apply(field, &powers[degree]));
            }
            powers.push(next);
        };
        let (factors, mut vectors) = (least.factors(), Vec::new());
        for (factor, multiplicity) in &factors {
            let quotients = std::iter::successors(Some(least.clone()), |last| Some(last.div_rem(factor)?.0));
            for (exponent, quotient) in quotients.enumerate().skip(1).take(*multiplicity) {
                let (terms, mut image) = (quotient.coefficients().iter().zip(&powers), vec![0; length]);
                terms.for_each(|(&coefficient, power)| field.add_scaled(&mut image, coefficient, power));
                vectors.push((exponent, image));
            }
        }
        vectors.sort_by_key(|&(exponent, _)| exponent);
        let degree = factors.first().and_then(|(factor, _)| factor.degree()).unwrap_or(0);
        (vectors.into_iter().map(|(_, vector)| vector).collect(), degree)
    }
}

/// A module without its place in an orbit: for each generator, the padded columns of its matrix.
#[derive(Clone, Debug)]
pub(super) struct Matrices {
    dimension: usize,
    columns: Vec<Vec<u8>>,
}

/// A basis of the homomorphisms from a module into an orbit.
#[derive(Debug, Default)]
pub(super) struct Homomorphisms {
    /// The padded size of one.
    pub(super) size: usize,
    /// For each, the images of the module's basis, row after row. The first row generates the others.
    pub(super) images: Vec<u8>,
}

impl Homomorphisms {
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.images.chunks_exact(self.size.max(1))
    }
}

impl Matrices {
    pub(super) fn new(field: Field, maps: &[MonomialMap], module: &Span) -> Self {
        let (dimension, stride) = (module.dimension(), padded(module.dimension()));
        let columns_of = |map: &MonomialMap| {
            let mut columns = vec![0; dimension * stride];
            for (index, row) in module.rows().enumerate() {
                let image = module.coordinates(&map.apply(field, row));
                columns.chunks_exact_mut(stride).zip(image).for_each(|(column, entry)| column[index] = entry);
            }
            columns
        };
        Self { dimension, columns: maps.iter().map(columns_of).collect() }
    }

    /// The homomorphisms into an orbit.
    ///
    /// Coordinate t of a homomorphism is a linear form Fₜ on the module. A generator with matrix A that takes t to u
    /// with scale c demands A·Fᵤ = c·Fₜ. So F₀ fixes all the others, and each cycle of generators is a condition on it.
    pub(super) fn homomorphisms(&self, field: Field, maps: &[MonomialMap]) -> Homomorphisms {
        let (dimension, stride, length) = (self.dimension, padded(self.dimension), maps[0].images().len());
        let sources: Vec<MonomialMap> = maps.iter().map(|map| map.inverse(field)).collect();
        // For each coordinate that is reached, its form under each solution so far.
        let mut forms = vec![Vec::new(); length];
        forms[0] = (0..dimension * stride).map(|at| u8::from(at / stride == at % stride)).collect();
        let (mut reached, mut next, mut implied, mut scaled) = (vec![0], 0, Vec::new(), Vec::new());
        let zeros = |entries: &mut Vec<u8>, count: usize| {
            entries.clear();
            entries.resize(count, 0);
        };
        while let Some(&image) = reached.get(next) {
            for (source, columns) in sources.iter().zip(&self.columns) {
                let (at, over) = (source.images()[image], source.scales()[image]);
                zeros(&mut implied, forms[image].len());
                for (sum, form) in implied.chunks_exact_mut(stride).zip(forms[image].chunks_exact(stride)) {
                    add_combination(field, sum, &form[..dimension], columns, stride);
                }
                if over != 1 {
                    zeros(&mut scaled, implied.len());
                    add_combination(field, &mut scaled, &[over], &implied, implied.len());
                    std::mem::swap(&mut implied, &mut scaled);
                }
                if forms[at].is_empty() {
                    forms[at] = implied.clone();
                    reached.push(at);
                } else if implied != forms[at] {
                    field.add_scaled(&mut implied, field.neg(1), &forms[at]);
                    if !keep_relations(field, &implied, stride, &mut forms) {
                        return Homomorphisms::default();
                    }
                }
            }
            next += 1;
        }
        let mut basis = Homomorphisms { size: padded(dimension * length), images: Vec::new() };
        basis.images.resize(forms[0].len() / stride * basis.size, 0);
        for (at, forms) in forms.iter().enumerate() {
            for (images, form) in basis.images.chunks_exact_mut(basis.size).zip(forms.chunks_exact(stride)) {
                form[..dimension]
                    .iter()
                    .enumerate()
                    .for_each(|(row, &entry)| images[row * length + at] = entry);
            }
        }
        basis
    }
}

/// Replaces the solutions by those of their combinations whose errors cancel. Returns whether there is one.
fn keep_relations(field: Field, errors: &[u8], stride: usize, forms: &mut [Vec<u8>]) -> bool {
    let mut conditions = Span::new(field, errors.len() / stride);
    let mut condition = Vec::new();
    for column in 0..stride {
        condition.clear();
        condition.extend(errors[column..].iter().step_by(stride));
        if condition.iter().any(|&entry| entry != 0) {
            conditions.insert(&condition);
        }
    }
    let relations = conditions.orthogonal_basis();
    if relations.nrows() == 0 {
        return false;
    }
    let mut combined = vec![0; relations.nrows() * stride];
    for forms in forms.iter_mut().filter(|forms| !forms.is_empty()) {
        combined.fill(0);
        for (sum, relation) in combined.chunks_exact_mut(stride).zip(relations.rows()) {
            add_combination(field, sum, relation.as_slice().expect("rows are contiguous"), forms, stride);
        }
        forms.clone_from(&combined);
    }
    true
}
