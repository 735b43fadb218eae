//! Running a job without the GIL, while the calling thread watches for Ctrl-C and reports progress.

use crate::keywords::Keywords;
use crate::output::{self, Answer};
use isotrope::{Cancellation, Error, Matrix, Options, Progress, Report};
use pyo3::create_exception;
use pyo3::exceptions::{PyArithmeticError, PyKeyboardInterrupt, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

create_exception!(
    isotrope,
    TimeLimitError,
    PyTimeoutError,
    "The time limit was reached. For a reduction, `partial` is a valid result to resume from."
);
create_exception!(
    isotrope,
    FactorizationError,
    PyArithmeticError,
    "The number `composite` could not be factored. Pass its primes as `factors`."
);

const POLL: Duration = Duration::from_millis(50);

/// Whether reducing this takes less time than anyone would wait before pressing Ctrl-C.
pub fn is_quick(matrix: &Matrix) -> bool {
    matrix.rows().max(matrix.columns()) <= 12 && matrix.bits() <= 64
}

pub fn library_error(py: Python, error: Error) -> PyErr {
    let with = |exception: PyErr, name: &str, value: PyResult<Bound<PyAny>>| match value
        .and_then(|value| exception.value(py).setattr(name, value))
    {
        Ok(()) => exception,
        Err(failure) => failure,
    };
    match &error {
        Error::TimeLimit { .. } => {
            with(TimeLimitError::new_err(error.to_string()), "partial", partial(py, &error))
        }
        Error::Unfactored { composite, .. } => {
            let number = composite.parse().map_err(|error: Error| PyValueError::new_err(error.to_string()));
            with(
                FactorizationError::new_err(error.to_string()),
                "composite",
                number.and_then(|number| output::number(py, &number)),
            )
        }
        Error::Cancelled { .. } => PyKeyboardInterrupt::new_err(()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

fn partial<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    error.partial().map(|result| Answer::of(result.clone().into())).into_pyobject(py)
}

impl Keywords<'_> {
    pub fn answer<T: Into<Report> + Send>(
        self,
        is_quick: bool,
        job: impl FnOnce(&Options) -> isotrope::Result<T> + Send,
    ) -> PyResult<Answer> {
        self.run(is_quick, job).map(|result| Answer::of(result.into()))
    }

    pub fn run<T: Send>(
        self,
        is_quick: bool,
        job: impl FnOnce(&Options) -> isotrope::Result<T> + Send,
    ) -> PyResult<T> {
        let Self { py, options, progress, are_plain } = self;
        if is_quick && are_plain {
            return py.detach(|| job(&options)).map_err(|error| library_error(py, error));
        }
        let (cancellation, latest) = (Cancellation::new(), Arc::new(Mutex::new(None::<Progress>)));
        let (mut options, slot) = (options.cancellation(cancellation.clone()), Arc::clone(&latest));
        if progress.is_some() {
            options = options.progress(move |progress| {
                *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress)
            });
        }
        let (caller, is_done) = (thread::current(), AtomicBool::new(false));
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, || {
                let outcome = job(&options);
                is_done.store(true, Ordering::Release);
                caller.unpark();
                outcome
            })?;
            let mut interruption = Ok(());
            while interruption.is_ok() && !is_done.load(Ordering::Acquire) && !worker.is_finished() {
                py.detach(|| thread::park_timeout(POLL));
                let news = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
                let report = |(callback, news): (&Bound<PyAny>, Progress)| {
                    callback.call1((news.stage, news.fraction)).map(drop)
                };
                interruption =
                    py.check_signals().and_then(|()| progress.as_ref().zip(news).map_or(Ok(()), report));
            }
            cancellation.cancel();
            let outcome =
                py.detach(|| worker.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            // What was reached rides on the exception, so that an interrupted reduction can be resumed.
            if let (Err(exception), Err(error)) = (&interruption, &outcome) {
                let _ = exception.value(py).setattr("partial", partial(py, error)?);
            }
            interruption.and(outcome.map_err(|error| library_error(py, error)))
        })
    }
}
