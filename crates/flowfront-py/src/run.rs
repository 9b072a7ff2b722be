//! Long work without the GIL, while the calling thread listens for Ctrl-C and reports progress.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use flowfront::Control;
use pyo3::prelude::*;

const TICK: Duration = Duration::from_millis(50);
/// No less than a main thread has.
const STACK_BYTES: usize = 16 << 20;

/// What a signal handler or the progress callback raised. It stopped the run, whose result is then partial.
pub type Interruption = Option<Py<PyAny>>;

/// A time limit in seconds, a number of threads (zero for all cores) and a progress callback.
#[derive(Default, FromPyObject)]
pub struct Run(Option<f64>, usize, Option<Py<PyAny>>);

impl Run {
    /// Does `work` on a thread of its own, since Python handles signals only between its own steps.
    pub fn watch<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Control) -> T + Send,
    ) -> PyResult<(T, Interruption)> {
        let latest = Arc::new(Mutex::new((0, None)));
        let control = &self.control(latest.clone());
        let (running, ended) = mpsc::channel::<()>();
        let ended = Mutex::new(ended);
        let wait = || ended.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK);
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _running = running;
                work(control)
            })?;
            let mut interruption = None;
            while py.detach(wait) == Err(RecvTimeoutError::Timeout) {
                let progress = *latest.lock().unwrap_or_else(PoisonError::into_inner);
                if interruption.is_none()
                    && let Err(error) = self.tick(py, progress)
                {
                    control.cancel();
                    interruption = Some(error.into_value(py).into_any());
                }
            }
            Ok((worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), interruption))
        })
    }

    /// Like [`Self::watch`], for work of which a part is worth nothing.
    pub fn whole<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&Control) -> T + Send) -> PyResult<T> {
        match self.watch(py, work)? {
            (_, Some(interruption)) => Err(PyErr::from_value(interruption.into_bound(py))),
            (result, None) => Ok(result),
        }
    }

    fn control(&self, latest: Arc<Mutex<(usize, Option<f64>)>>) -> Control {
        let Self(seconds, threads, callback) = self;
        let mut control = Control::default().with_threads(*threads);
        if let Some(seconds) = *seconds {
            control = control.with_time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if callback.is_none() {
            return control;
        }
        control.with_progress(move |progress| {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) = (progress.points, progress.share);
        })
    }

    fn tick(&self, py: Python<'_>, progress: (usize, Option<f64>)) -> PyResult<()> {
        py.check_signals()?;
        self.2.iter().try_for_each(|callback| callback.call1(py, progress).map(drop))
    }
}
