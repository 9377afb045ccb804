//! A family that is written in Python.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use champion::LinearCode;
use champion::codes::MonomialMap;
use champion::workshop::{Delivery, Order, Workshop, WorkshopFamily};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};

use crate::code::Code;
use crate::failure::{Failure, Result};
use crate::matrix::{Matrix, plain_bytes};
use crate::notation::Notation;
use crate::task::{Errands, Watch};

/// A batch is made in pieces of this time, between which the time limit and the progress are looked after.
const PIECE: Duration = Duration::from_millis(50);

/// The methods of a user's family, as `_family.py` has checked and gathered them.
#[derive(Debug, FromPyObject)]
pub struct Methods {
    name: String,
    n: usize,
    k: usize,
    /// How bare numbers are read.
    notation: Py<Notation>,
    sample: Py<PyAny>,
    generator: Py<PyAny>,
    mutate: Option<Py<PyAny>>,
    cross: Option<Py<PyAny>>,
    /// From a member to the images and the scales of each map.
    symmetries: Option<Py<PyAny>>,
    /// From a member and any matrix to its code, with errors that name the member.
    code_of: Py<PyAny>,
    random: Py<PyAny>,
    deep_copy: Py<PyAny>,
    array_type: Py<PyAny>,
    /// The types of entry that [`Matrix::dense`] reads.
    plain_types: Py<PyTuple>,
}

#[derive(Debug)]
pub struct Product {
    pub member: Py<PyAny>,
    matrix: Generator,
}

#[derive(Debug)]
enum Generator {
    /// Its entries are checked by the work, which has time to spare.
    Plain((usize, usize), Vec<u8>),
    Read(Code),
}

impl Methods {
    fn make(&self, order: &Order<Product>, rng: &Bound<'_, PyAny>) -> PyResult<Product> {
        let py = rng.py();
        let copy = |parent: &Product| self.copy(parent.member.bind(py));
        let mut member = match (&order.parents, &self.cross) {
            (Some((first, Some(second))), Some(cross)) => {
                let first = copy(first)?;
                or_changed(cross.bind(py).call1((&first, copy(second)?, rng))?, first)
            }
            (Some((first, _)), _) => copy(first)?,
            (None, _) => self.sample.bind(py).call1((rng,))?,
        };
        if let Some(mutate) = self.mutate.as_ref().filter(|_| order.is_mutated) {
            member = or_changed(mutate.bind(py).call1((&member, rng))?, member);
        }
        let matrix = self.generator.bind(py).call1((&member,))?;
        let matrix = match self.plain(&matrix)? {
            Some(plain) => plain,
            None => Generator::Read(self.code_of.bind(py).call1((&member, matrix))?.extract()?),
        };
        Ok(Product { member: member.unbind(), matrix })
    }

    /// A user's `mutate` may change its argument, which must not be the parent. Python's `deepcopy` alone would
    /// take longer on a list than most generators do.
    fn copy<'py>(&self, value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, is_flat) = (value.py(), |item: Bound<'_, PyAny>| is_atom(&item));
        if is_atom(value) || value.cast_exact::<PyTuple>().is_ok_and(|tuple| tuple.iter().all(is_flat)) {
            Ok(value.clone())
        } else if let Some(list) = value.cast_exact::<PyList>().ok().filter(|list| list.iter().all(is_flat)) {
            Ok(list.get_slice(0, usize::MAX).into_any())
        } else if value.get_type().is(&self.array_type) {
            value.call_method1(intern!(py, "__deepcopy__"), (PyDict::new(py),))
        } else {
            self.deep_copy.bind(py).call1((value,))
        }
    }

    /// The matrix, if it is a NumPy array or a list of rows, of plain integers and with n columns.
    fn plain(&self, matrix: &Bound<'_, PyAny>) -> PyResult<Option<Generator>> {
        let py = matrix.py();
        if let Ok(rows) = matrix.cast_exact::<PyList>() {
            let is_row = |row: &Bound<'_, PyAny>| {
                let is_plain = row.is_exact_instance_of::<PyList>() || row.is_exact_instance_of::<PyTuple>();
                is_plain && row.len().is_ok_and(|length| length == self.n)
            };
            let (shape, rows) = ((rows.len(), self.n), Vec::from_iter(rows.iter()));
            let entries = if rows.iter().all(is_row) { plain_bytes(rows)? } else { None };
            return Ok(entries.map(|entries| Generator::Plain(shape, entries)));
        }
        let is_plain = matrix.get_type().is(&self.array_type)
            && self.plain_types.bind(py).contains(matrix.getattr(intern!(py, "dtype"))?)?;
        let shape = if is_plain { matrix.getattr(intern!(py, "shape"))?.extract().ok() } else { None };
        let Some(shape) = shape.filter(|&(_, columns)| columns == self.n) else { return Ok(None) };
        let entries = matrix.call_method0(intern!(py, "tobytes"))?;
        Ok(Some(Generator::Plain(shape, entries.cast::<PyBytes>()?.as_bytes().to_vec())))
    }
}

fn is_atom(value: &Bound<'_, PyAny>) -> bool {
    value.is_exact_instance_of::<PyInt>()
        || value.is_exact_instance_of::<PyFloat>()
        || value.is_exact_instance_of::<PyString>()
}

/// What a method has returned or, if that is nothing, the member that it has changed in place.
fn or_changed<'py>(result: Bound<'py, PyAny>, member: Bound<'py, PyAny>) -> Bound<'py, PyAny> {
    if result.is_none() { member } else { result }
}

/// Has the caller's thread run the methods.
pub struct Interpreter {
    methods: Arc<Methods>,
    errands: Errands,
    watch: Watch,
}

impl Interpreter {
    pub fn family(methods: Methods, errands: Errands, watch: &Watch) -> WorkshopFamily<Self> {
        let size = (methods.notation.get().field(), methods.n, methods.k);
        let settings =
            (format!("custom {}", methods.name), methods.mutate.is_some(), methods.cross.is_some());
        let mut family =
            WorkshopFamily::new(Self { methods: methods.into(), errands, watch: watch.clone() }, size);
        (family.name, family.mutates, family.crosses) = settings;
        family
    }

    fn raise(&self, failure: Failure) {
        let mut failure = Some(failure);
        // The work goes on until the exception is on its way, or it might end first and without one.
        self.errands.ask(move |_| failure.take().map_or(Ok(()), |failure| Err(failure.into())));
    }

    fn read(&self, matrix: &Generator) -> Result<LinearCode> {
        let (shape, entries) = match matrix {
            Generator::Read(code) => return code.linear().cloned(),
            Generator::Plain(shape, entries) => (*shape, entries),
        };
        let matrix = Matrix::dense(self.methods.notation.get(), shape, entries)?;
        Ok(LinearCode::from_generator(matrix.field(), matrix.entries()?.view())?)
    }
}

impl Workshop for Interpreter {
    type Product = Product;

    fn commission(&self, orders: Vec<Order<Product>>, seed: u64, delivery: Delivery<Product>) {
        let (methods, stop) = (self.methods.clone(), self.watch.stop.clone());
        let (mut rng, mut products, mut delivery) = (None, Vec::with_capacity(orders.len()), Some(delivery));
        self.errands.send(move |py| {
            let rng = match &mut rng {
                Some(rng) => rng,
                none => none.insert(methods.random.call1(py, (seed,))?),
            };
            let started = Instant::now();
            for order in &orders[products.len()..] {
                if stop.load(Ordering::Relaxed) || started.elapsed() > PIECE {
                    return Ok(stop.load(Ordering::Relaxed));
                }
                products.push(methods.make(order, rng.bind(py))?);
            }
            delivery.take().into_iter().for_each(|delivery| delivery.deliver(std::mem::take(&mut products)));
            Ok(true)
        });
    }

    fn code(&self, product: &Product) -> Option<LinearCode> {
        self.read(&product.matrix).map_err(|failure| self.raise(failure.at("a member's generator"))).ok()
    }

    fn symmetries(&self, product: &Arc<Product>) -> Vec<MonomialMap> {
        let (methods, product) = (self.methods.clone(), product.clone());
        let question = move |py: Python<'_>| {
            let Some(symmetries) = &methods.symmetries else { return Ok(Vec::new()) };
            let maps: Vec<(Vec<usize>, Vec<u8>)> = symmetries.call1(py, (&product.member,))?.extract(py)?;
            let placed = |error| Failure::from(error).at("symmetries").into();
            maps.into_iter()
                .map(|(images, scales)| MonomialMap::new(images, scales).map_err(placed))
                .collect()
        };
        self.methods.symmetries.as_ref().and_then(|_| self.errands.ask(question)).unwrap_or_default()
    }

    fn fail(&self, error: champion::Error) {
        self.raise(error.into());
    }
}

/// A member, as it goes back to Python.
#[derive(Debug)]
pub struct Member(pub Arc<Product>);

impl<'py> IntoPyObject<'py> for Member {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> std::result::Result<Self::Output, Self::Error> {
        Ok(self.0.member.bind(py).clone())
    }
}
