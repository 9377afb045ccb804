//! The elements of a group, numbered, with their products by the generators.

use champion_field::Field;
use rustc_hash::FxHashMap;

use super::library::Permutations;
use crate::MonomialMap;

/// Element 0 is the identity. The product xy means x and then y.
#[derive(Debug)]
pub(super) struct Elements {
    /// `steps[s][x]` is x times generator s.
    steps: Vec<Vec<u32>>,
    /// Each element but the identity is an earlier one times a generator.
    parents: Vec<(u32, u32)>,
    /// The elements that fix the first point of the base.
    pub(super) stabiliser: Vec<usize>,
}

/// A subgroup with a homomorphism to the units of the field.
#[derive(Clone)]
pub(super) struct Character {
    /// Zero outside the subgroup.
    pub(super) values: Vec<u8>,
    pub(super) members: Vec<usize>,
    generators: Vec<(Vec<u32>, u8)>,
}

impl Elements {
    /// `None` if there are more than `most`.
    pub(super) fn new(group: &Permutations, most: usize) -> Option<Self> {
        let (mut images, mut numbers) =
            (vec![group.base.clone()], FxHashMap::from_iter([(group.base.clone(), 0)]));
        let (mut steps, mut parents) = (vec![Vec::new(); group.generators.len()], vec![(0, 0)]);
        let (mut element, mut next) = (0, Vec::new());
        while element < images.len() {
            for (index, generator) in group.generators.iter().enumerate() {
                next.clear();
                next.extend(images[element].iter().map(|&point| generator[point as usize]));
                steps[index].push(numbers.get(&next).copied().unwrap_or_else(|| {
                    numbers.insert(next.clone(), images.len() as u32);
                    images.push(next.clone());
                    parents.push((element as u32, index as u32));
                    images.len() as u32 - 1
                }));
            }
            element = Some(element + 1).filter(|_| images.len() <= most)?;
        }
        let stabiliser = (0..images.len()).filter(|&x| images[x].first() == group.base.first()).collect();
        Some(Self { steps, parents, stabiliser })
    }

    pub(super) fn order(&self) -> usize {
        self.parents.len()
    }

    pub(super) fn generators(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().map(|step| step[0] as usize)
    }

    /// x times each element.
    pub(super) fn left_products(&self, x: usize) -> Vec<u32> {
        let mut products = Vec::with_capacity(self.order());
        products.push(x as u32);
        for &(parent, generator) in &self.parents[1..] {
            products.push(self.steps[generator as usize][products[parent as usize] as usize]);
        }
        products
    }

    /// x, x², …, up to the identity.
    pub(super) fn powers(&self, x: usize) -> Vec<usize> {
        let word = self.word(x);
        let times_x = |y: usize| word.iter().fold(y, |y, &generator| self.steps[generator][y] as usize);
        std::iter::successors(Some(x), |&power| (power != 0).then(|| times_x(power))).collect()
    }

    /// Generators whose product is x.
    pub(super) fn word(&self, mut x: usize) -> Vec<usize> {
        let mut word = Vec::new();
        while x != 0 {
            word.push(self.parents[x].1 as usize);
            x = self.parents[x].0 as usize;
        }
        word.reverse();
        word
    }

    /// The conjugacy classes, that of the identity first.
    pub(super) fn classes(&self) -> Vec<Vec<usize>> {
        // The generator s takes sx to xs.
        let conjugation = |step: &Vec<u32>| {
            let mut images = vec![0; self.order()];
            let pairs = self.left_products(step[0] as usize).into_iter().zip(step);
            pairs.for_each(|(from, &to)| images[from as usize] = to as usize);
            images
        };
        let conjugations: Vec<Vec<usize>> = self.steps.iter().map(conjugation).collect();
        crate::integer::orbits(self.order(), &conjugations.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    pub(super) fn trivial_character(&self) -> Character {
        let mut values = vec![0; self.order()];
        values[0] = 1;
        Character { values, members: vec![0], generators: Vec::new() }
    }

    /// The character of the subgroup with x added, where it has this value, if there is one.
    pub(super) fn extend(&self, field: Field, of: &Character, x: usize, value: u8) -> Option<Character> {
        if of.values[x] != 0 {
            return (of.values[x] == value).then(|| of.clone());
        }
        let mut character = of.clone();
        character.generators.push((self.left_products(x), value));
        let Character { values, members, generators } = &mut character;
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            for (products, value) in generators.iter() {
                let (product, value) = (products[member] as usize, field.mul(*value, values[member]));
                match std::mem::replace(&mut values[product], value) {
                    0 => members.push(product),
                    known if known != value => return None,
                    _ => {}
                }
            }
            next += 1;
        }
        Some(character)
    }

    /// How the generators act on the cosets Hx of the character's subgroup, where h·x stands for χ(h) times x.
    pub(super) fn induce(&self, field: Field, character: &Character) -> Vec<MonomialMap> {
        let (mut places, mut leaders) = (vec![(0, 0); self.order()], Vec::new());
        for leader in 0..self.order() {
            if places[leader].1 != 0 {
                continue;
            }
            let mut open = vec![leader];
            places[leader] = (leaders.len(), 1);
            while let Some(x) = open.pop() {
                for (products, value) in &character.generators {
                    let product = products[x] as usize;
                    if places[product].1 == 0 {
                        places[product] = (leaders.len(), field.mul(*value, places[x].1));
                        open.push(product);
                    }
                }
            }
            leaders.push(leader);
        }
        let map = |step: &Vec<u32>| {
            let (images, scales) = leaders.iter().map(|&leader| places[step[leader] as usize]).unzip();
            MonomialMap::new(images, scales).expect("a generator permutes the cosets")
        };
        self.steps.iter().map(map).collect()
    }
}
