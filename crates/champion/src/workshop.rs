//! A family whose members are made elsewhere and in batches, as by an interpreter.
//!
//! Breeding only writes [`Order`]s. A generation's orders go to the [`Workshop`] together, and whoever first looks at a
//! member waits for its batch.

use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use champion_codes::{Construction, Family, LinearCode, MonomialMap, Size, orbits};
use champion_distance::Prover;
use champion_field::Field;
use champion_records::digest;
use champion_symmetry::{Maps, Symmetry};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Error;

/// A family is refused if so many members have come, and none has had its dimension.
const MOST_MISFITS: usize = 10_000;
/// The work that may go into a code's canonical form. Without one, it is a class of its own.
const CLASS_WORK: Duration = Duration::from_millis(250);

/// Makes the members of a [`WorkshopFamily`].
pub trait Workshop: Send + Sync + 'static {
    /// A member, with whatever its code is made from.
    type Product: Send + Sync + 'static;

    /// Carries out the orders in turn, now or later, with randomness from this seed alone.
    fn commission(&self, orders: Vec<Order<Self::Product>>, seed: u64, delivery: Delivery<Self::Product>);

    /// The product's code, or `None` once the workshop has stopped the work.
    fn code(&self, product: &Self::Product) -> Option<LinearCode>;

    /// Automorphisms of that code. A search asks only about the codes that it proves.
    fn symmetries(&self, product: &Arc<Self::Product>) -> Vec<MonomialMap>;

    /// Stops the work, since the products do not suit the family.
    fn fail(&self, error: Error);
}

/// How to make one member.
#[derive(Debug)]
pub struct Order<P> {
    /// A member to start from, and another to cross it with. Without one, a member is sampled.
    pub parents: Option<(Arc<P>, Option<Arc<P>>)>,
    /// Whether the result is then mutated.
    pub is_mutated: bool,
}

impl<P> Clone for Order<P> {
    fn clone(&self) -> Self {
        Self { parents: self.parents.clone(), is_mutated: self.is_mutated }
    }
}

type Batch<P> = Arc<OnceLock<Vec<Arc<P>>>>;

/// Where a batch is awaited. If it is dropped, the members are passed over, so stop the work first.
#[derive(Debug)]
pub struct Delivery<P>(Batch<P>);

impl<P> Delivery<P> {
    /// Hands over one product for each order.
    pub fn deliver(self, products: Vec<P>) {
        self.0.get_or_init(|| products.into_iter().map(Arc::new).collect());
    }
}

impl<P> Drop for Delivery<P> {
    fn drop(&mut self) {
        self.0.get_or_init(Vec::new);
    }
}

/// A [`Family`] of the linear codes that a workshop makes. Members are equal if their codes are, and those of too
/// small a dimension are passed over.
pub struct WorkshopFamily<W: Workshop> {
    shared: Arc<Shared<W>>,
    /// The name under which a store keeps its finds.
    pub name: String,
    /// Whether the workshop can mutate. If not, a child that was not crossed is sampled afresh.
    pub mutates: bool,
    /// Whether it can cross.
    pub crosses: bool,
    /// For a dataset, where every code is proved: each has its symmetries, and equivalent codes share a class.
    pub is_for_labels: bool,
}

struct Shared<W: Workshop> {
    workshop: W,
    size: Size,
    has_fitted: AtomicBool,
    misfits: AtomicUsize,
    /// The products whose constructions were asked for, by the keys of their codes.
    named: Mutex<HashMap<u64, Arc<W::Product>>>,
}

/// A member of a [`WorkshopFamily`], which may not have been made yet.
pub struct Member<W: Workshop>(Arc<Node<W>>);

struct Node<W: Workshop> {
    shared: Arc<Shared<W>>,
    order: Order<W::Product>,
    seed: u64,
    place: OnceLock<(Batch<W::Product>, usize)>,
    /// The code with its key, if it has the family's dimension.
    code: OnceLock<Option<(u64, LinearCode)>>,
}

fn key(code: &LinearCode) -> u64 {
    let mut hasher = DefaultHasher::new();
    code.generator().hash(&mut hasher);
    hasher.finish()
}

impl<W: Workshop> Shared<W> {
    fn commission<'a>(&self, members: impl IntoIterator<Item = &'a Member<W>>) {
        let (batch, mut orders, mut seed) = (Batch::default(), Vec::new(), 0);
        for Member(node) in members {
            if node.place.set((batch.clone(), orders.len())).is_ok() {
                orders.push(node.order.clone());
                seed = node.seed.wrapping_add(seed);
            }
        }
        if !orders.is_empty() {
            self.workshop.commission(orders, seed, Delivery(batch));
        }
    }

    fn fits(&self, code: &LinearCode) -> bool {
        let (q, n, k) = self.size;
        let is_foreign = (code.field(), code.length()) != (q, n) || code.dimension() > k;
        if is_foreign {
            self.workshop.fail(Error::ForeignCode { found: code.to_string(), q, n, k });
        } else if code.dimension() == k {
            self.has_fitted.store(true, Ordering::Relaxed);
        } else if !self.has_fitted.load(Ordering::Relaxed)
            && self.misfits.fetch_add(1, Ordering::Relaxed) == MOST_MISFITS
        {
            self.workshop.fail(Error::NoFullRank { k, tried: MOST_MISFITS });
        }
        !is_foreign && code.dimension() == k
    }
}

impl<W: Workshop> Member<W> {
    /// Waits for it.
    fn product(&self) -> Option<&Arc<W::Product>> {
        if self.0.place.get().is_none() {
            self.0.shared.commission([self]);
        }
        let (batch, at) = self.0.place.get()?;
        batch.wait().get(*at)
    }

    fn keyed_code(&self) -> Option<&(u64, LinearCode)> {
        let shared = &self.0.shared;
        let build = || shared.workshop.code(self.product()?).filter(|code| shared.fits(code));
        self.0.code.get_or_init(|| build().map(|code| (key(&code), code))).as_ref()
    }
}

impl<W: Workshop> WorkshopFamily<W> {
    /// The family of the workshop's codes of this field, length and dimension, which it only samples.
    pub fn new(workshop: W, size: Size) -> Self {
        let (has_fitted, misfits, named) = Default::default();
        let shared = Shared { workshop, size, has_fitted, misfits, named }.into();
        Self { shared, name: "custom".to_owned(), mutates: false, crosses: false, is_for_labels: false }
    }

    /// What gave this code, if it has reached a prover through this family or a clone of it.
    pub fn product_of(&self, code: &LinearCode) -> Option<Arc<W::Product>> {
        self.shared.named.lock().unwrap_or_else(PoisonError::into_inner).get(&key(code)).cloned()
    }

    fn ordered(&self, order: Order<W::Product>, rng: &mut ChaCha8Rng) -> Member<W> {
        let (shared, seed) = (self.shared.clone(), rng.random());
        Member(Node { shared, order, seed, place: OnceLock::new(), code: OnceLock::new() }.into())
    }

    fn plain_code<'a>(&self, member: &'a Member<W>) -> &'a (u64, LinearCode) {
        member.keyed_code().expect("only a member that was admitted is asked for its code")
    }

    fn symmetric_code(&self, member: &Member<W>) -> LinearCode {
        let maps = member.product().map(|product| self.shared.workshop.symmetries(product));
        self.plain_code(member).1.clone().claiming_symmetries(maps.unwrap_or_default())
    }
}

impl<W: Workshop> Family for WorkshopFamily<W> {
    type Member = Member<W>;

    fn field(&self) -> Field {
        self.shared.size.0
    }

    fn length(&self) -> usize {
        self.shared.size.1
    }

    fn dimension(&self) -> usize {
        self.shared.size.2
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> Member<W> {
        self.ordered(Order { parents: None, is_mutated: false }, rng)
    }

    fn code(&self, member: &Member<W>) -> LinearCode {
        if self.is_for_labels { self.symmetric_code(member) } else { self.plain_code(member).1.clone() }
    }

    fn mutate(&self, member: &mut Member<W>, rng: &mut ChaCha8Rng) {
        let is_new_child = member.0.place.get().is_none() && !member.0.order.is_mutated;
        let parents = match (is_new_child, self.mutates) {
            (true, false) => return,
            (false, false) => return *member = self.sample(rng),
            (true, true) => member.0.order.parents.clone(),
            (false, true) => member.product().map(|product| (product.clone(), None)),
        };
        *member = self.ordered(Order { parents, is_mutated: true }, rng);
    }

    fn cross(&self, first: &Member<W>, second: &Member<W>, rng: &mut ChaCha8Rng) -> Option<[Member<W>; 2]> {
        if !self.crosses {
            return Some([first.clone(), second.clone()]);
        }
        let (first, second) = (first.product()?, second.product()?);
        Some([(first, second), (second, first)].map(|(one, other)| {
            self.ordered(Order { parents: Some((one.clone(), Some(other.clone()))), is_mutated: false }, rng)
        }))
    }

    fn makes_batches(&self) -> bool {
        true
    }

    fn commission(&self, members: &[Member<W>]) {
        self.shared.commission(members);
    }

    fn admits(&self, member: &Member<W>) -> bool {
        member.keyed_code().is_some()
    }

    fn class_key(&self, member: &Member<W>) -> u64 {
        let (key, code) = self.plain_code(member);
        if !self.is_for_labels {
            return *key;
        }
        match Symmetry::of(code, Maps::Monomial, &Prover::new().work_limit(CLASS_WORK)) {
            Ok(symmetry) => digest(&symmetry.canonical().key()),
            Err(_) => digest(&Construction::from_code(code)),
        }
    }

    fn construction(&self, member: &Member<W>) -> Construction {
        let (key, code) = self.plain_code(member);
        let named = member.product().map(|product| (*key, product.clone()));
        self.shared.named.lock().unwrap_or_else(PoisonError::into_inner).extend(named);
        if self.is_for_labels {
            Construction::from_code(code)
        } else {
            Construction::from_code(&self.symmetric_code(member))
        }
    }

    fn orbit_length(&self) -> usize {
        let (mut rng, n) = (ChaCha8Rng::seed_from_u64(0), self.length());
        let maps = self.sample(&mut rng).product().map(|product| self.shared.workshop.symmetries(product));
        let maps = maps.unwrap_or_default();
        let moves = Vec::from_iter(maps.iter().map(MonomialMap::images).filter(|images| images.len() == n));
        orbits(n, &moves).iter().map(Vec::len).max().unwrap_or(1)
    }

    fn name(&self) -> &str {
        &self.name
    }
}

impl<W: Workshop> Clone for WorkshopFamily<W> {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone(), name: self.name.clone(), ..*self }
    }
}

impl<W: Workshop> Clone for Member<W> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<W: Workshop> PartialEq for Member<W> {
    fn eq(&self, other: &Self) -> bool {
        self.keyed_code() == other.keyed_code()
    }
}

impl<W: Workshop> Eq for Member<W> {}

impl<W: Workshop> Hash for Member<W> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.keyed_code().map(|(key, _)| key).hash(hasher);
    }
}

impl<W: Workshop> fmt::Debug for Member<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Member").field("code", &self.0.code).finish_non_exhaustive()
    }
}

impl<W: Workshop> fmt::Debug for WorkshopFamily<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("WorkshopFamily").field("name", &self.name).finish_non_exhaustive()
    }
}
