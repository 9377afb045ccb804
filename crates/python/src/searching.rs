//! Searches and hunts, which hand over each code as it is proved.

use std::num::NonZeroUsize;
use std::ops::ControlFlow::Continue;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use champion::codes::{Form, Structure};
use champion::divided::HuntJob;
use champion::learning::predictor;
use champion::records::Candidate;
use champion::search::{Hunt, Search, Strategy};
use champion::tables::Tables;
use champion::{FamilyKind, Field, Find, Kind, Options, PrescribedGroup, SearchPlan, describe};
use pyo3::prelude::*;
use serde_json::json;

use crate::code::Code;
use crate::failure::{Result, guarded};
use crate::family::{Interpreter, Member, Methods};
use crate::finds::{Listed, TableRequest, listed};
use crate::predicting::{Callback, Model};
use crate::reading::Source;
use crate::settings::{Settings, duration};
use crate::task::{Outlet, Stragglers, Task, Watch};

#[derive(IntoPyObject)]
enum Step {
    /// With the member of a family in Python that gave the code.
    Found(Listed, Option<Member>),
    Ended(Ending),
}

#[derive(IntoPyObject)]
struct Ending {
    /// Whether a search reached what it was to reach, or a hunt has a code that beats the table.
    succeeded: bool,
    /// Each with what the command would print of it as JSON.
    candidates: Vec<(Code, String)>,
    /// Why each dimension that fell short did so.
    shortfalls: Vec<String>,
    /// The codes that were scored.
    scored: u64,
}

type Work = Box<dyn FnOnce(&Watch, &Outlet<Step>) -> Result<Step> + Send + Sync>;

/// A search or a hunt. It starts at the first `next`, so a new one does not find its folder locked by the one
/// that it is about to replace in a variable.
#[pyclass(module = "champion._native")]
#[expect(missing_debug_implementations, reason = "its work is a closure")]
pub struct Stream {
    settings: Settings,
    work: Option<Work>,
    task: Option<Task<Step>>,
}

#[pymethods]
impl Stream {
    fn next(&mut self, py: Python<'_>) -> PyResult<Option<Step>> {
        if let Some(work) = self.work.take() {
            let stragglers = Stragglers::all(py).clone();
            let work = move |watch: &Watch, outlet: &Outlet<Step>| {
                stragglers.outlast();
                work(watch, outlet)
            };
            let task = self.task.insert(Task::start(py, &self.settings, work)?);
            self.settings.limits().time_limit.into_iter().for_each(|limit| task.stop_after(limit));
        }
        let step = self.task.as_mut().map(|task| task.next(py, &self.settings)).transpose();
        if !matches!(step, Ok(Some(Step::Found(..)))) {
            self.close(py);
        }
        step
    }

    fn close(&mut self, py: Python<'_>) {
        self.work = None;
        self.task.take().into_iter().for_each(|task| task.abandon(py));
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        Python::try_attach(|py| self.close(py));
    }
}

/// Hands over a find. If it breaks an upper bound, that is kept for the end, and the work is stopped.
fn deliver(
    find: &Find,
    member: Option<Member>,
    tables: &Tables,
    watch: &Watch,
    outlet: &Outlet<Step>,
    outcome: &mut Result<()>,
) {
    match listed(find.clone(), tables) {
        Ok(listed) => outlet.deliver(Step::Found(listed, member)),
        Err(failure) => {
            watch.stop.store(true, Ordering::Relaxed);
            *outcome = Err(failure);
        }
    }
}

fn stopped(error: &champion::Error) -> Step {
    Step::Ended(Ending {
        succeeded: false,
        candidates: Vec::new(),
        shortfalls: vec![error.to_string()],
        scored: 0,
    })
}

fn described(candidate: &Candidate) -> Result<(Code, String)> {
    let mut facts = describe::candidate_json(candidate)?;
    facts["generator"].take();
    facts["description"] = json!(format!("{:#}", candidate.construction));
    Ok((candidate.construction.code()?.into(), facts.to_string()))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct NamedFamily {
    family: String,
    q: usize,
    n: Option<usize>,
    k: Option<(usize, usize)>,
    duality: Option<String>,
    form: Option<String>,
    quantum: bool,
    structure: Option<String>,
    check_weight: Option<usize>,
    group: Option<Source>,
    block_length: Option<usize>,
    symmetric_share: Option<f64>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SearchRequest {
    target: Option<usize>,
    count: NonZeroUsize,
    out: Option<PathBuf>,
    strategy: Option<String>,
    model: Option<Model>,
    generations: Option<usize>,
    patience: Option<f64>,
    proof_limit: Option<f64>,
    tables: TableRequest,
}

impl NamedFamily {
    fn plan(&self) -> Result<SearchPlan> {
        let family: FamilyKind = self.family.parse()?;
        let field = Field::new(self.q)?;
        let form: Form = self.form.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        // Under the symplectic form a group acts on each half of a word.
        let halves = if form == Form::Symplectic { 2 } else { 1 };
        let points = self.n.map(|n| n / halves);
        let read = |source: &Source| -> Result<_> {
            match source {
                _ if family != FamilyKind::Group => {
                    Err(champion::Error::Unused(champion::FamilySetting::Group).into())
                }
                Source::Content(text) => Ok(PrescribedGroup::parse(text, "the group", field, points)?),
                Source::File(path) => Ok(PrescribedGroup::read(path, field, points)?),
            }
        };
        let group = self.group.as_ref().map(read).transpose()?;
        let mut plan =
            SearchPlan::new(family, field, self.n.or(group.as_ref().map(|group| halves * group.length())))?;
        if let Some(duality) = &self.duality {
            plan = plan.duality(duality.parse()?, form);
        } else if self.quantum {
            plan = plan.quantum(self.structure.as_deref().map(str::parse).transpose()?);
        }
        (plan.group, plan.check_weight) = (group, self.check_weight);
        (plan.block_length, plan.symmetric_share) = (self.block_length, self.symmetric_share);
        plan.check()?;
        Ok(self.k.map(|(least, most)| least..=most).into_iter().try_fold(plan, SearchPlan::dimensions)?)
    }
}

enum Searched {
    Named(Box<SearchPlan>),
    Own(Methods),
}

#[pyfunction]
pub fn search(family: NamedFamily, request: SearchRequest, settings: Settings) -> Result<Stream> {
    stream(Searched::Named(guarded(|| family.plan())?.into()), request, settings)
}

#[pyfunction]
pub fn search_own(methods: Methods, request: SearchRequest, settings: Settings) -> Result<Stream> {
    stream(Searched::Own(methods), request, settings)
}

fn stream(family: Searched, request: SearchRequest, settings: Settings) -> Result<Stream> {
    let limits = settings.limits();
    let chosen = request.strategy.as_deref().map(str::parse).transpose()?;
    let strategy = chosen.or(request.model.as_ref().map(|_| Strategy::Model)).unwrap_or_default();
    let work = move |watch: &Watch, outlet: &Outlet<Step>| {
        let (mut plan, own) = match family {
            Searched::Named(plan) => (*plan, None),
            Searched::Own(methods) => {
                let family = Interpreter::family(methods, outlet.errands(), watch);
                (SearchPlan::of_family(family.clone()), Some(family))
            }
        };
        (plan.target, plan.folder) = (request.target, request.out);
        (plan.patience, plan.proof_limit) =
            (request.patience.map(duration), request.proof_limit.map(duration));
        let tables = request.tables.files().of_kind(plan.kind()).load()?;
        let load = |folder: Option<PathBuf>| predictor(folder.as_deref(), "cpu", plan.field(), plan.length());
        let mut predictor = match request.model {
            Some(Model::Function(function)) => {
                Some(Box::new(Callback(function.into(), outlet.errands())) as _)
            }
            Some(Model::Stored(folder)) => Some(load(Some(folder))?),
            None => strategy.needs_model().then(|| load(None)).transpose()?,
        };
        let mut options = Options::default().strategy(strategy).seed(limits.seed).count(request.count);
        options = options.prover(watch.prover(limits.prover())).cancel(watch.stop.clone());
        options.generations = request.generations;
        options.patience = options.patience.filter(|_| limits.time_limit.is_none());

        let mut outcome = Ok(());
        let show = |search: &Search, left| {
            watch.show_stage(describe::search(search, left));

            Continue(())
        };
        let member = |find: &Find| own.as_ref()?.product_of(find.code()).map(Member);
        let found = |find: &Find| deliver(find, member(find), &tables, watch, outlet, &mut outcome);
        let cells = match plan.stream(&tables, &options, predictor.as_deref_mut(), show, found) {
            Err(error) if error.is_stopped() => return Ok(stopped(&error)),
            cells => cells?,
        };
        outcome?;
        let shortfall = |cell: &champion::CellSearch| {
            Some(cell.shortfall()? + crate::remedy::of_stop(cell.search.stop()))
        };
        let shortfalls = Vec::from_iter(cells.iter().filter_map(shortfall));
        Ok(Step::Ended(Ending {
            succeeded: shortfalls.is_empty(),
            candidates: cells
                .iter()
                .filter_map(|cell| cell.search.candidate())
                .map(described)
                .collect::<Result<_>>()?,
            shortfalls,
            scored: cells.iter().map(|cell| cell.search.statistics().candidates).sum(),
        }))
    };
    Ok(Stream { settings, work: Some(Box::new(work)), task: None })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct HuntRequest {
    q: usize,
    n: Option<(usize, usize)>,
    least_gain: usize,
    steering: bool,
    quantum: bool,
    structure: Option<String>,
    out: Option<PathBuf>,
    patience: Option<f64>,
    proof_limit: Option<f64>,
    tables: TableRequest,
}

impl HuntRequest {
    fn job(self, usual: HuntJob, seed: u64, time_limit: Option<Duration>) -> HuntJob {
        let usual = time_limit.into_iter().fold(usual, HuntJob::lasting);
        let usual = self.proof_limit.map(duration).into_iter().fold(usual, HuntJob::proof_limit);
        HuntJob {
            lengths: self.n.map_or(usual.lengths, |(least, most)| least..=most),
            seed,
            least_gain: self.least_gain,
            is_steered: self.steering,
            patience: self.patience.map(duration).or(usual.patience),
            tables: self.tables.files().of_kind(usual.kind),
            ..usual
        }
    }
}

#[pyfunction]
pub fn hunt(request: HuntRequest, settings: Settings) -> Result<Stream> {
    let (field, limits) = (Field::new(request.q)?, settings.limits());
    let structure: Option<Structure> = request.structure.as_deref().map(str::parse).transpose()?;
    let kind = if request.quantum { Kind::Stabiliser } else { Kind::Linear };
    let work = move |watch: &Watch, outlet: &Outlet<Step>| {
        let mut scratch = None;
        let folder = match &request.out {
            Some(folder) => folder.clone(),
            None => scratch.insert(tempfile::tempdir()?).path().to_owned(),
        };
        let job = request.job(
            HuntJob { kind, structure, ..HuntJob::new(field, folder) },
            limits.seed,
            limits.time_limit,
        );
        let (mut delivered, mut outcome) = (0, Ok(()));
        let hunt = watch.runner(limits.prover()).hunt(&job, |hunt: &Hunt| {
            for find in &hunt.finds()[delivered..] {
                deliver(find, None, hunt.tables(), watch, outlet, &mut outcome);
            }
            delivered = hunt.finds().len();
            watch.show_stage(describe::hunt(hunt));
            Continue(())
        });
        let hunt = match hunt {
            Err(error) if error.is_stopped() => return Ok(stopped(&error)),
            hunt => hunt?,
        };
        outcome?;
        let candidates = hunt.candidates().map_err(champion::Error::from)?;
        let improvements =
            champion::best::improvements(hunt.finds().iter().map(Find::parameters), hunt.tables())?;
        let succeeded = improvements.is_some() || describe::summary(hunt.finds(), hunt.tables())?.is_some();
        Ok(Step::Ended(Ending {
            succeeded,
            scored: hunt.statistics().candidates,
            candidates: candidates.iter().map(described).collect::<Result<_>>()?,
            shortfalls: Vec::from_iter(
                (!succeeded).then(|| "no proved code beats both the table and the known claims".to_owned()),
            ),
        }))
    };
    Ok(Stream { settings, work: Some(Box::new(work)), task: None })
}
