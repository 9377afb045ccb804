//! A search of a family, in one dimension or in a sweep of many.

use std::collections::HashSet;
use std::fmt;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use champion_codes::quasi_twisted::shapes;
use champion_codes::{
    CodeError, Duality, Family, FamilySettings, Form, Kind, Restriction, Structure, WithFamily,
};
use champion_field::Field;
use champion_records::tables::{Entry, Parameters, Tables, best_toric_distance};
use champion_records::{Find, RecordError, Store};
use champion_search::{Options, Predictor, Search, Stop, Strategy};

use crate::error::{Error, Result};
use crate::{FamilyKind, FamilySetting, PrescribedGroup, SYMMETRIC_SHARE};

/// For each dimension of a sweep whose target may be out of the family's reach.
const SWEEP_PATIENCE: Duration = Duration::from_secs(5);
const SWEEP_PROOF_LIMIT: Duration = Duration::from_secs(30);
/// Further codes of a distance wait for the disk until this many times the last saving has passed. A better one does not.
const WORK_PER_SAVING: u32 = 10;
/// A kill loses no more progress than this.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

/// Which codes to search for.
///
/// ```
/// use std::ops::ControlFlow::Continue;
///
/// use champion::tables::Tables;
/// use champion::{FamilyKind, Field, Options, SearchPlan};
///
/// let plan = SearchPlan::new(FamilyKind::Toric, Field::new(5)?, None)?.dimensions(7..=7)?.target(7);
/// let cells = plan.run(&Tables::bundled(), &Options::default(), None, |_, _| Continue(()))?;
/// assert_eq!(cells[0].search.finds()[0].distance(), 7);
/// # Ok::<(), champion::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SearchPlan {
    family: Searched,
    q: Field,
    n: usize,
    /// `None` for every dimension that is of interest.
    dimensions: Option<RangeInclusive<usize>>,
    /// The first that has codes of a dimension is taken, and a search among groups takes all.
    restrictions: Vec<Restriction>,
    /// The distance to reach. Without one, toric codes are to reach their published best, and otherwise to match the table,
    /// as are polygon codes and codes under a duality. Two-block codes climb as far as they can, and others are to beat it.
    pub target: Option<usize>,
    /// The folder that keeps the results, and to resume from.
    pub folder: Option<PathBuf>,
    /// For quasi-twisted and quasi-cyclic codes: only this length of block.
    pub block_length: Option<usize>,
    /// For codes with a group: only this one.
    pub group: Option<PrescribedGroup>,
    /// For toric codes: the share of point sets that an affine map keeps.
    pub symmetric_share: Option<f64>,
    /// For two-block codes: the weight of a check, if not 6.
    pub check_weight: Option<usize>,
    /// Overrides that of the options, and the shorter one of a sweep.
    pub patience: Option<Duration>,
    /// Overrides that of the options, and the shorter one of a sweep.
    pub proof_limit: Option<Duration>,
}

type Opener = dyn Fn(usize, &Options) -> Result<Search> + Send + Sync;

#[derive(Clone)]
enum Searched {
    Named(FamilyKind),
    /// It starts the search for a target.
    Own(Arc<Opener>),
}

impl Searched {
    fn kind(&self) -> Option<FamilyKind> {
        if let Self::Named(kind) = self { Some(*kind) } else { None }
    }
}

impl fmt::Debug for Searched {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.kind().map_or("own", FamilyKind::name))
    }
}

/// The search of one dimension.
#[derive(Debug)]
#[non_exhaustive]
pub struct CellSearch {
    /// The search, with its finds.
    pub search: Search,
    /// Whether the target is one that the family was expected to reach.
    is_firm: bool,
}

impl CellSearch {
    /// Whether it failed. In a sweep it is no failure to miss the table, since few families reach it everywhere.
    pub fn fell_short(&self) -> bool {
        match self.search.stop() {
            Some(Stop::Reached) => false,
            None | Some(Stop::Interrupted) => true,
            Some(_) => self.is_firm || self.search.best().is_none(),
        }
    }

    /// If it fell short, what of and why.
    pub fn shortfall(&self) -> Option<String> {
        let reason = match self.search.stop() {
            _ if !self.fell_short() => return None,
            Some(Stop::Unproved) => "the candidate's proof is beyond the limit",
            Some(Stop::Exhausted) => "the search kept meeting the same codes",
            Some(Stop::OutOfPatience) => "the search ran out of patience",
            _ => "the search was stopped",
        };
        let target = self.search.target();
        Some(match self.search.count() {
            0 => format!("short of {target}: {reason}"),
            count => format!("short of the count, with {count} for {target}: {reason}"),
        })
    }
}

impl SearchPlan {
    /// A sweep of every k from 3 to n − 3. `n` is needed unless the family fixes it.
    pub fn new(family: FamilyKind, q: Field, n: Option<usize>) -> Result<Self> {
        let n = family.length(q, n)?;
        let restriction =
            if family.is_quantum() { Restriction::Quantum(Structure::Css) } else { Restriction::None };
        Ok(Self::of(Searched::Named(family), q, n, restriction))
    }

    /// A search of a family of one's own, which has one dimension. Without a target it is to beat the table.
    pub fn of_family<F: Family + Clone + 'static>(family: F) -> Self {
        let (q, n, k) = (family.field(), family.length(), family.dimension());
        let restriction = family.structure().map_or(Restriction::None, Restriction::Quantum);
        let open = move |target, options: &Options| Ok(Search::new(family.clone(), target, options)?);
        Self { dimensions: Some(k..=k), ..Self::of(Searched::Own(Arc::new(open)), q, n, restriction) }
    }

    fn of(family: Searched, q: Field, n: usize, restriction: Restriction) -> Self {
        Self {
            family,
            q,
            n,
            dimensions: None,
            restrictions: vec![restriction],
            check_weight: None,
            target: None,
            folder: None,
            block_length: None,
            group: None,
            symmetric_share: None,
            patience: None,
            proof_limit: None,
        }
    }

    /// Searches only these dimensions.
    pub fn dimensions(self, dimensions: RangeInclusive<usize>) -> Result<Self> {
        match *dimensions.end() {
            _ if self.family.kind().is_none() => Err(Error::OwnFamily),
            k if k > self.n => Err(Error::AboveLength { n: self.n, k }),
            _ => Ok(Self { dimensions: Some(dimensions), ..self }),
        }
    }

    /// Draws only codes that lie so against their duals. Self-dual ones need no dimension.
    #[must_use]
    pub fn duality(self, duality: Duality, form: Form) -> Self {
        Self { restrictions: vec![Restriction::Duality(duality, form)], ..self }
    }

    /// Searches for stabiliser codes on n qudits of dimension q, with k logical ones. Without a structure they are
    /// Hermitian or additive.
    #[must_use]
    pub fn quantum(self, structure: Option<Structure>) -> Self {
        let structure =
            structure.or(self.family.kind().is_some_and(FamilyKind::is_quantum).then_some(Structure::Css));
        Self { restrictions: Restriction::quantum(structure), ..self }
    }

    /// The kind of the codes.
    pub fn kind(&self) -> Kind {
        self.restrictions[0].kind()
    }

    fn each_dimension(&self) -> RangeInclusive<usize> {
        self.dimensions.clone().unwrap_or(match (self.restrictions[0], self.n) {
            (Restriction::Duality(Duality::SelfDual, _), n) => n.div_ceil(2)..=n.div_ceil(2),
            (Restriction::Quantum(_), n) => 1..=n.saturating_sub(3).max(1),
            (_, n @ ..=6) => 1..=n,
            (_, n) => 3..=n - 3,
        })
    }

    /// Searches for this distance.
    #[must_use]
    pub fn target(self, target: usize) -> Self {
        Self { target: Some(target), ..self }
    }

    /// Keeps the results in this folder, and resumes from it.
    #[must_use]
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.q
    }

    /// The length.
    pub fn length(&self) -> usize {
        self.n
    }

    /// Refuses settings that the family has no use for.
    pub fn check(&self) -> Result<()> {
        let family = self.family.kind();
        match self.symmetric_share {
            _ if family.is_none() && matches!(self.restrictions[0], Restriction::Duality(..)) => {
                Err(Error::OwnFamily)
            }
            _ if self.block_length.is_some() && !family.is_some_and(FamilyKind::has_blocks) => {
                Err(Error::Unused(FamilySetting::BlockLength))
            }
            _ if self.group.is_some() && family != Some(FamilyKind::Group) => {
                Err(Error::Unused(FamilySetting::Group))
            }
            _ if self.check_weight.is_some() && family != Some(FamilyKind::TwoBlock) => {
                Err(Error::Unused(FamilySetting::CheckWeight))
            }
            Some(_) if family != Some(FamilyKind::Toric) => Err(Error::Unused(FamilySetting::SymmetricShare)),
            Some(share) if !(0.0..=1.0).contains(&share) => Err(Error::Share(share)),
            _ => Ok(()),
        }
    }

    /// Steps whichever dimension has had the least work, until all have stopped. Before each step the observer sees
    /// its search and the number that are still running, and may stop them all.
    pub fn run(
        &self,
        tables: &Tables,
        options: &Options,
        predictor: Option<&mut (dyn Predictor + '_)>,
        observer: impl FnMut(&Search, usize) -> ControlFlow<()>,
    ) -> Result<Vec<CellSearch>> {
        self.stream(tables, options, predictor, observer, |_| ())
    }

    /// The same, and `deliver` gets each code once it is proved and saved: those that the folder held, each that is
    /// better than the earlier ones of its dimension, and each that reaches the target.
    pub fn stream(
        &self,
        tables: &Tables,
        options: &Options,
        mut predictor: Option<&mut (dyn Predictor + '_)>,
        mut observer: impl FnMut(&Search, usize) -> ControlFlow<()>,
        mut deliver: impl FnMut(&Find),
    ) -> Result<Vec<CellSearch>> {
        self.check()?;
        let mut cells = self.cells(tables, options)?;
        let mut store = self.folder.as_ref().map(Store::create).transpose()?;
        if let Some(store) = &store {
            cells.iter_mut().try_for_each(|cell| cell.search.resume(store))?;
        }
        let mut delivered = HashSet::new();
        let mut deliver_new = |search: &Search| {
            search
                .finds()
                .iter()
                .filter(|find| delivered.insert(find.construction().clone()))
                .for_each(&mut deliver);
        };
        cells.iter().for_each(|cell| deliver_new(&cell.search));
        let (mut saved_at, mut pause) = (Instant::now(), Duration::ZERO);
        loop {
            let left = cells.iter().filter(|cell| cell.search.stop().is_none()).count();
            let open = cells.iter_mut().map(|cell| &mut cell.search).filter(|search| search.stop().is_none());
            let Some(search) = open.min_by(|a, b| a.statistics().work.total_cmp(&b.statistics().work)) else {
                break;
            };
            if observer(search, left).is_break() {
                break;
            }
            let stop = search.step(predictor.as_deref_mut())?;
            let wait = if search.is_unsaved() { pause.min(SAVE_INTERVAL) } else { SAVE_INTERVAL };
            let is_due = stop.is_some() || search.has_news() || saved_at.elapsed() > wait;
            match &mut store {
                // All dimensions are about to stop, and are saved together.
                Some(_) if !is_due || stop == Some(Stop::Interrupted) => continue,
                Some(store) => {
                    let start = Instant::now();
                    search.save(store)?;
                    (saved_at, pause) = (Instant::now(), WORK_PER_SAVING * start.elapsed());
                }
                None => {}
            }
            deliver_new(search);
        }
        if let Some(store) = &mut store {
            store.transaction(|store| cells.iter_mut().try_for_each(|cell| cell.search.save(store)))?;
        }
        cells.iter().for_each(|cell| deliver_new(&cell.search));
        Ok(cells)
    }

    /// A sweep skips the dimensions that the family or the target rules out, unless that is all of them.
    fn cells(&self, tables: &Tables, options: &Options) -> Result<Vec<CellSearch>> {
        // Building a family cannot be interrupted, so it is left behind, and ends with the dimension that it is in.
        let (plan, tables, settings, waiting) = (self.clone(), tables.clone(), options.clone(), Arc::new(()));
        let caller = Arc::downgrade(&waiting);
        let build = move || {
            let dimensions = plan.each_dimension().take_while(|_| caller.strong_count() > 0);
            dimensions.map(|k| plan.cell(k, &tables, &settings)).partition::<Vec<_>, _>(Result::is_ok)
        };
        let (cells, failures) = options.interrupt.abandoning(build).ok_or(RecordError::Stopped)?;
        if cells.is_empty() { failures } else { cells }.into_iter().collect()
    }

    fn cell(&self, k: usize, tables: &Tables, options: &Options) -> Result<CellSearch> {
        let (family, q, n) = (self.family.kind(), self.q, self.n);
        let possible = self.restrictions.iter().copied().find(|it| it.linear_size((q, n, k)).is_ok());
        let restriction = possible.unwrap_or(self.restrictions[0]);
        restriction.linear_size((q, n, k))?;
        let cell = tables.cell_of(Parameters::of_kind(self.kind(), q, n, k, 0));
        let (upper, has_duality) =
            (restriction.upper_bound(q, n, cell.upper), matches!(restriction, Restriction::Duality(..)));
        let chosen = self.target.or(best_toric_distance(q, k).filter(|_| family == Some(FamilyKind::Toric)));
        let usual = match family {
            Some(FamilyKind::TwoBlock) => None,
            _ if has_duality => cell.best_known().map(|best| restriction.upper_bound(q, n, best)),
            Some(FamilyKind::Toric | FamilyKind::Polygon) => cell.best_known(),
            _ => cell.record_target().or(cell.best_known()),
        };
        let d = chosen.or(usual).unwrap_or(upper);
        if d > upper {
            return Err(Error::Unreachable { target: cell.parameters(d), restriction, upper });
        }
        let is_sweep = self.each_dimension().count() > 1;
        let is_firm = chosen.is_some() || (!is_sweep && !has_duality && usual.is_some());
        let mut options = options.clone();
        if is_sweep && !is_firm {
            (options.patience, options.proof_limit) =
                (options.patience.and(Some(SWEEP_PATIENCE)), SWEEP_PROOF_LIMIT);
        }
        options.patience = self.patience.or(options.patience);
        options.proof_limit = self.proof_limit.unwrap_or(options.proof_limit);
        options.checkpoints = options.checkpoints.or(self.folder.as_ref().map(Store::checkpoints));
        Ok(CellSearch { search: self.search(&cell, restriction, d, &options)?, is_firm })
    }

    /// Where a family leaves the shape or the group open, the search chooses among them as it goes.
    fn search(
        &self,
        &Entry { q, n, k, .. }: &Entry,
        restriction: Restriction,
        target: usize,
        options: &Options,
    ) -> Result<Search> {
        let family = match &self.family {
            Searched::Named(family) => *family,
            Searched::Own(open) => return open(target, options),
        };
        if family.has_blocks() && restriction == Restriction::None {
            let mut shapes = shapes(q, n, k);
            shapes.retain(|shape| family == FamilyKind::QuasiTwisted || shape.constant() == 1);
            shapes.retain(|shape| self.block_length.is_none_or(|m| m == shape.block_length()));
            return match self.block_length.filter(|_| shapes.is_empty()) {
                Some(block_length) => Err(Error::BlockLength { n, k, block_length }),
                None => Ok(Search::of_shapes(shapes, k, target, options)?),
            };
        }
        if family == FamilyKind::Group && self.group.is_none() {
            return Ok(Search::restricted((q, n, k), &self.restrictions, target, options)?);
        }
        let is_plain = options.strategy.is_from_paper() || options.strategy == Strategy::Random;
        let settings = FamilySettings {
            symmetric_share: self.symmetric_share.unwrap_or(if is_plain { 0.0 } else { SYMMETRIC_SHARE }),
            group: self.group.as_ref().map(PrescribedGroup::generators),
            twist: self.block_length.map(|m| (m, 1)),
            check_weight: self.check_weight,
            restriction,
            ..FamilySettings::new(q, n)
        };
        family.with(settings, Searching { k, target, options })
    }
}

struct Searching<'a> {
    k: usize,
    target: usize,
    options: &'a Options,
}

impl WithFamily for Searching<'_> {
    type Output = Result<Search>;

    fn run<F: Family + 'static>(
        self,
        family: impl Fn(usize) -> std::result::Result<F, CodeError>,
    ) -> Result<Search> {
        Ok(Search::new(family(self.k)?, self.target, self.options)?)
    }
}
