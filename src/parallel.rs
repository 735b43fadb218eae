//! Threads. Work is always cut the same way, so results do not depend on how many there are.

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Arc, Mutex, PoisonError};

/// Multiply-adds below which waking a thread costs more than it saves.
const WORTH_SHARING: usize = 1 << 17;
const MOST_THREADS: usize = 1024;

fn in_pool() -> bool {
    rayon::current_thread_index().is_some()
}

/// Runs `job` with `threads` workers (0 for one a core), or on the caller's own rayon pool.
pub(crate) fn with_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    match (threads != 1 && !in_pool()).then(|| pool(threads.min(MOST_THREADS))).flatten() {
        Some(pool) => pool.install(job),
        None => job(),
    }
}

/// The pool is keyed by process: a forked child inherits its memory, but none of its threads.
fn pool(threads: usize) -> Option<Arc<ThreadPool>> {
    static CACHE: Mutex<Option<(u32, usize, Arc<ThreadPool>)>> = Mutex::new(None);
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    match cache.take() {
        Some(entry) if (entry.0, entry.1) == (process, threads) => *cache = Some(entry),
        stale => {
            std::mem::forget(stale.filter(|entry| entry.0 != process));
            let built = ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20).build().ok()?;
            *cache = Some((process, threads, Arc::new(built)));
        }
    }
    cache.as_ref().map(|entry| entry.2.clone())
}

/// Maps `items` in order; `work` is a rough count of the multiply-adds in all of them.
pub(crate) fn map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: usize,
    each: impl Fn(I) -> T + Sync + Send,
) -> Vec<T> {
    if work >= WORTH_SHARING && in_pool() {
        items.into_iter().collect::<Vec<_>>().into_par_iter().map(each).collect()
    } else {
        items.into_iter().map(each).collect()
    }
}

pub(crate) fn join<A: Send, B: Send>(
    work: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if work >= WORTH_SHARING && in_pool() { rayon::join(first, second) } else { (first(), second()) }
}
