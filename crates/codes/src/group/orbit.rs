//! Orbits of coordinates, and the eigenvectors that the group's elements have on them.

use champion_field::Field;

use super::span::Span;
use crate::MonomialMap;
use crate::integer::for_each_cycle;

/// An element of the group, up to conjugacy, with an eigenvalue.
#[derive(Clone, Debug)]
pub(super) struct Probe {
    /// Which of the atlas's elements it is.
    pub(super) element: usize,
    pub(super) eigenvalue: u8,
    /// The share of the group's elements in the cyclic subgroups that it stands for, each subgroup counted whole.
    pub(super) share: f64,
}

/// A transitive action of the group by monomial maps.
#[derive(Clone, Debug)]
pub(super) struct Orbit {
    /// One for each generator.
    pub(super) maps: Vec<MonomialMap>,
    /// The map of each of the atlas's elements.
    elements: Vec<MonomialMap>,
    /// The cycles of each of those.
    cycles: Vec<Cycles>,
}

#[derive(Clone, Debug)]
struct Cycles {
    /// The coordinates, cycle after cycle.
    points: Vec<usize>,
    /// The length of each cycle, and the product of the scales along it.
    parts: Vec<(usize, u8)>,
}

impl Cycles {
    /// An atlas needs thousands of these, so a cycle has no allocation of its own.
    fn new(field: Field, map: &MonomialMap) -> Self {
        let (images, scales) = (map.images(), map.scales());
        let mut cycles = Self { points: Vec::with_capacity(images.len()), parts: Vec::new() };
        let keep = |cycle: &[usize]| {
            cycles.points.extend_from_slice(cycle);
            cycles
                .parts
                .push((cycle.len(), cycle.iter().fold(1, |product, &at| field.mul(product, scales[at]))));
        };
        for_each_cycle(images.len(), |at| images[at], keep);
        cycles
    }
}

impl Orbit {
    /// `words` gives the atlas's elements as products of the generators.
    pub(super) fn new(field: Field, maps: Vec<MonomialMap>, words: &[Vec<usize>]) -> Self {
        let length = maps[0].images().len();
        let product = |word: &Vec<usize>| {
            let step = |(at, scale): (usize, u8), &generator: &usize| {
                (maps[generator].images()[at], field.mul(scale, maps[generator].scales()[at]))
            };
            let (images, scales) = (0..length).map(|start| word.iter().fold((start, 1), step)).unzip();
            MonomialMap::new(images, scales).expect("a product of monomial maps is one")
        };
        let elements: Vec<MonomialMap> = words.iter().map(product).collect();
        Self { cycles: elements.iter().map(|map| Cycles::new(field, map)).collect(), elements, maps }
    }

    pub(super) fn length(&self) -> usize {
        self.maps[0].images().len()
    }

    /// The cycles that carry an eigenvector: those of length l whose scales multiply to λˡ.
    fn carriers(&self, field: Field, probe: &Probe) -> impl Iterator<Item = &[usize]> {
        let (Cycles { points, parts }, mut end) = (&self.cycles[probe.element], 0);
        parts.iter().filter_map(move |&(length, constant)| {
            end += length;
            (constant == field.pow(probe.eigenvalue, length)).then(|| &points[end - length..end])
        })
    }

    /// The weights of the eigenvectors with disjoint supports that span the probe's eigenspace, in order.
    pub(super) fn eigenweights(&self, field: Field, probe: &Probe) -> Vec<u16> {
        let mut weights: Vec<u16> = self.carriers(field, probe).map(|cycle| cycle.len() as u16).collect();
        weights.sort_unstable();
        weights
    }

    /// The dimension of the probe's eigenspace in a submodule.
    pub(super) fn eigendimension(&self, field: Field, probe: &Probe, module: &Span) -> usize {
        let mut moved = Span::new(field, self.length());
        for row in module.rows() {
            let mut difference = self.elements[probe.element].apply(field, row);
            field.add_scaled(&mut difference, field.neg(probe.eigenvalue), row);
            moved.insert(&difference);
        }
        module.dimension() - moved.dimension()
    }

    /// How many conditions the words of a submodule, as checks, put on the matching eigenspace of the dual action.
    /// It equals the eigendimension unless the characteristic divides the order of the element.
    pub(super) fn eigenchecks(&self, field: Field, probe: &Probe, module: &Span) -> usize {
        let (map, carriers) = (&self.elements[probe.element], Vec::from_iter(self.carriers(field, probe)));
        // Horner's rule for the sum along a cycle, which is zero on every v·x − λv.
        let sum = |row: &[u8], cycle: &[usize]| {
            let over = field.inverse(probe.eigenvalue).unwrap_or(1);
            cycle
                .iter()
                .fold(0, |sum, &at| field.mul(field.add(sum, row[at]), field.mul(map.scales()[at], over)))
        };
        let mut checks = Span::new(field, carriers.len());
        for row in module.rows() {
            if checks.dimension() < carriers.len() {
                checks.insert(&carriers.iter().map(|cycle| sum(row, cycle)).collect::<Vec<_>>());
            }
        }
        checks.dimension()
    }
}
