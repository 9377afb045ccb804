//! Work on other threads, while the caller's thread looks after signals and progress.
//!
//! The work owns its data and never touches the interpreter: what it needs of a user's code, the caller's thread runs
//! for it as an [`Errand`]. So Ctrl-C is answered in time even by work that does not
//! look at its flag, such as a large row reduction: it is left to end alone.

use std::ffi::CString;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};
use std::{mem, process, thread};

use champion::describe::time_left;
use champion::{Progress, Prover, Runner};
use pyo3::exceptions::{PyRuntimeError, PyRuntimeWarning};
use pyo3::prelude::*;

use crate::failure::{Result, guarded};
use crate::pools::Pool;
use crate::settings::Settings;

/// The caller stays awake this long, since waking it would cost a short proof more than the proof.
const AWAKE: Duration = Duration::from_micros(300);
/// The time between looks at the signals.
const TICK: Duration = Duration::from_millis(50);
/// Shorter work shows no progress.
const QUIET: Duration = Duration::from_millis(500);
const REPORT_INTERVAL: Duration = Duration::from_millis(200);
/// How long stopped work is waited for, so that it can save its state and unlock its folder.
const GRACE: Duration = Duration::from_millis(600);

/// What the work and its caller share.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    pub stop: Arc<AtomicBool>,
    status: Arc<Mutex<Status>>,
}

#[derive(Debug, Default)]
struct Status {
    stage: String,
    proof: Option<Proof>,
    warnings: Vec<String>,
}

/// The lower and the upper bound, the share that is done, and the seconds that are left.
type Proof = (usize, usize, f64, f64);

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    /// Says how far the work as a whole has come.
    pub fn show_stage(&self, stage: String) {
        let mut status = locked(&self.status);
        (status.stage, status.proof) = (stage, None);
    }

    fn observe(&self, progress: &Progress) {
        match *progress {
            Progress::Proof { lower, upper, done, seconds_left, .. } => {
                locked(&self.status).proof = Some((lower, upper, done, seconds_left))
            }
            Progress::Count { unit, done, total, .. } => self.show_stage(format!("{done} of {total} {unit}")),
            Progress::Unsaved { ref path, ref cause } => {
                let warning =
                    format!("cannot save the checkpoint {}: {cause}; the proof goes on", path.display());
                locked(&self.status).warnings.push(warning);
            }
            _ => locked(&self.status).proof = None,
        }
    }

    /// The same prover, which obeys the flag and shows its proofs.
    pub fn prover(&self, prover: Prover) -> Prover {
        let watch = self.clone();
        prover.cancel(self.stop.clone()).on_progress(move |progress| watch.observe(progress))
    }

    /// A runner that does so too.
    pub fn runner(&self, prover: Prover) -> Runner {
        let watch = self.clone();
        Runner::new(self.prover(prover))
            .cancel(self.stop.clone())
            .on_progress(move |progress| watch.observe(progress))
    }

    fn warn(&self, py: Python<'_>) -> PyResult<()> {
        let warnings = mem::take(&mut locked(&self.status).warnings);
        warnings
            .into_iter()
            .try_for_each(|text| PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(text)?, 1))
    }

    fn text(&self) -> (String, Option<f64>) {
        let Status { stage, proof, .. } = &*locked(&self.status);
        let proving = proof.map(|(lower, upper, _, seconds_left)| match lower {
            0 => time_left(seconds_left),
            _ => format!("{lower} <= d <= {upper}, {}", time_left(seconds_left)),
        });
        let parts = Some(stage.clone()).filter(|stage| !stage.is_empty()).into_iter().chain(proving);
        (Vec::from_iter(parts).join(" | "), proof.map(|(_, _, done, _)| done))
    }
}

/// Work that was stopped, and had not ended by the end of its grace.
#[derive(Clone, Debug, Default)]
pub struct Stragglers(Vec<(u32, Weak<Mutex<Status>>)>);

impl Stragglers {
    /// Only a thread that holds the GIL takes the lock, so it is free at every fork.
    pub fn all(_: Python<'_>) -> MutexGuard<'static, Self> {
        static ALL: Mutex<Stragglers> = Mutex::new(Stragglers(Vec::new()));
        let mut all = locked(&ALL);
        all.0.retain(|(process, work)| *process == process::id() && work.strong_count() > 0);
        all
    }

    /// Waits until they have ended, and so have unlocked their folders.
    pub fn outlast(&self) {
        while self.0.iter().any(|(_, work)| work.strong_count() > 0) {
            thread::sleep(TICK / 10);
        }
    }
}

/// Does a short piece of what the work has asked for, and says whether that was the last. Its exception stops the work.
pub type Errand = Box<dyn FnMut(Python<'_>) -> PyResult<bool> + Send>;

/// Sends errands to the caller's thread. One that comes too late is dropped.
#[derive(Clone)]
pub struct Errands(Arc<dyn Fn(Errand) + Send + Sync>);

impl Errands {
    pub fn send(&self, errand: impl FnMut(Python<'_>) -> PyResult<bool> + Send + 'static) {
        (self.0)(Box::new(errand));
    }

    /// Waits for the answer. There is none if the work is stopped first.
    pub fn ask<A: Send + 'static>(
        &self,
        mut question: impl FnMut(Python<'_>) -> PyResult<A> + Send + 'static,
    ) -> Option<A> {
        let (sender, answer) = mpsc::channel();
        self.send(move |py| question(py).map(|answer| drop(sender.send(answer))).map(|()| true));
        answer.recv().ok()
    }
}

enum Message<T> {
    Item(T),
    Errand(Errand),
    Last(Result<T>),
}

/// The work's end of a [`Task`].
pub struct Outlet<T> {
    messages: Sender<Message<T>>,
    demands: Receiver<()>,
}

impl<T: Send + 'static> Outlet<T> {
    pub fn errands(&self) -> Errands {
        let messages = self.messages.clone();
        Errands(Arc::new(move |errand| drop(messages.send(Message::Errand(errand)))))
    }

    /// Hands over an item, and rests until the next is asked for or the task is stopped.
    pub fn deliver(&self, item: T) {
        if self.messages.send(Message::Item(item)).is_ok() {
            let _ = self.demands.recv();
        }
    }
}

/// Running work, which gives any number of items and then a last one. Dropping it stops the work.
pub struct Task<T> {
    /// `None` once the work has ended or was stopped.
    running: Option<Running<T>>,
    watch: Watch,
    process: u32,
    started: Instant,
    reported: Instant,
    /// When to stop work that has no time limit of its own.
    deadline: Option<Instant>,
}

struct Running<T> {
    pool: Pool,
    /// The lock only lets a Python object hold it.
    messages: Mutex<Receiver<Message<T>>>,
    demands: Sender<()>,
    is_resting: bool,
    /// The one that is under way.
    errand: Mutex<Option<Errand>>,
}

/// Runs work that has one result.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    settings: &Settings,
    work: impl FnOnce(&Watch) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    Task::start(py, settings, |watch, _| work(watch))?.next(py, settings)
}

impl<T: Send + 'static> Task<T> {
    pub fn start(
        py: Python<'_>,
        settings: &Settings,
        work: impl FnOnce(&Watch, &Outlet<T>) -> Result<T> + Send + 'static,
    ) -> Result<Self> {
        let ((sender, messages), (demands, receiver)) = (mpsc::channel(), mpsc::channel());
        let (pool, watch, started) = (Pool::take(py, settings.threads)?, Watch::default(), Instant::now());
        let (outlet, shared) = (Outlet { messages: sender, demands: receiver }, watch.clone());
        pool.spawn(move || drop(outlet.messages.send(Message::Last(guarded(|| work(&shared, &outlet))))));
        let running = Some(Running {
            pool,
            messages: messages.into(),
            demands,
            is_resting: false,
            errand: None.into(),
        });
        Ok(Self { running, watch, process: process::id(), started, reported: started, deadline: None })
    }

    /// Sets the work's flag this long after its start.
    pub fn stop_after(&mut self, limit: Duration) {
        self.deadline = self.started.checked_add(limit);
    }

    /// Waits for the next item. An exception of a signal's handler or of the observer stops the work.
    pub fn next(&mut self, py: Python<'_>, settings: &Settings) -> PyResult<T> {
        let next = self.wait(py, settings);
        match next {
            Ok(Continue(item)) => Ok(item),
            Ok(Break(result)) => {
                self.running.take().into_iter().for_each(|running| running.pool.give_back(py));
                Ok(result?)
            }
            Err(error) => {
                py.detach(|| self.stop());
                Err(error)
            }
        }
    }

    fn wait(&mut self, py: Python<'_>, settings: &Settings) -> PyResult<ControlFlow<Result<T>, T>> {
        let ended =
            || PyRuntimeError::new_err("the work has ended, or belongs to the process that forked this one");
        let running = self.running.as_mut().filter(|it| !it.pool.is_inherited()).ok_or_else(ended)?;
        let mut awake = AWAKE;
        loop {
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                self.watch.stop.store(true, Ordering::Relaxed);
            }
            if mem::take(&mut running.is_resting) {
                let _ = running.demands.send(());
            }
            let errand = running.errand.get_mut().unwrap_or_else(PoisonError::into_inner);
            if let Some(piece) = errand {
                // The flag goes up before the errand is dropped, so the work knows why it has no answer.
                let is_done = piece(py).inspect_err(|_| self.watch.stop.store(true, Ordering::Relaxed))?;
                errand.take_if(|_| is_done);
                awake = AWAKE;
            } else {
                let received = py.detach(|| receive(&locked(&running.messages), mem::take(&mut awake)));
                self.watch.warn(py)?;
                match received {
                    Ok(Message::Item(item)) => {
                        running.is_resting = true;
                        return Ok(Continue(item));
                    }
                    Ok(Message::Last(result)) => return Ok(Break(result)),
                    Ok(Message::Errand(next)) => {
                        *running.errand.get_mut().unwrap_or_else(PoisonError::into_inner) = Some(next)
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Err(ended()),
                }
            }
            py.check_signals()?;
            if let Some(observer) = &settings.observer
                && self.started.elapsed() >= QUIET
                && self.reported.elapsed() >= REPORT_INTERVAL
            {
                self.reported = Instant::now();
                let (text, done) = self.watch.text();
                observer.call1(py, (text, done, self.started.elapsed().as_secs_f64()))?;
            }
        }
    }
}

impl<T: Send> Task<T> {
    /// Stops the work, and counts it among the stragglers until it has ended.
    pub fn abandon(mut self, py: Python<'_>) {
        let work = (self.process, Arc::downgrade(&self.watch.status));
        py.detach(|| self.stop());
        drop(self);
        Stragglers::all(py).0.push(work);
    }
}

impl<T> Task<T> {
    fn stop(&mut self) {
        let Some(running) = self.running.take() else { return };
        if running.pool.is_inherited() {
            return mem::forget(running);
        }
        self.watch.stop.store(true, Ordering::Relaxed);
        drop((running.demands, running.errand));
        let (messages, end) = (locked(&running.messages), Instant::now() + GRACE);
        while let Ok(Message::Item(_) | Message::Errand(_)) =
            messages.recv_timeout(end.saturating_duration_since(Instant::now()))
        {}
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

fn receive<T>(messages: &Receiver<T>, awake: Duration) -> std::result::Result<T, RecvTimeoutError> {
    let started = Instant::now();
    while started.elapsed() < awake {
        match messages.try_recv() {
            Ok(message) => return Ok(message),
            Err(_) => thread::yield_now(),
        }
    }
    messages.recv_timeout(TICK)
}
