//! Long runs: Ctrl-C, and the progress bar on a terminal.

use crate::failure::INTERRUPTED;
use indicatif::{ProgressBar, ProgressStyle};
use isotrope::{Cancellation, Options};
use std::io::IsTerminal;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Shorter runs show no bar.
const DELAY: Duration = Duration::from_millis(500);

/// Clears the bar when it is dropped.
pub struct Watch(Arc<OnceLock<ProgressBar>>);

/// To be called once the input has been read: until then Ctrl-C simply ends the program.
pub fn watched(options: Options, shows_progress: bool) -> (Options, Watch) {
    let cancellation = Cancellation::new();
    let handle = cancellation.clone();
    // A second Ctrl-C does not wait. Without a handler the first one does not either.
    let _ = ctrlc::set_handler(move || {
        if handle.is_cancelled() { std::process::exit(INTERRUPTED.into()) } else { handle.cancel() }
    });
    let (options, bar, start) =
        (options.cancellation(cancellation), Arc::new(OnceLock::new()), Instant::now());
    let watch = Watch(Arc::clone(&bar));
    if !shows_progress || !std::io::stderr().is_terminal() {
        return (options, watch);
    }
    let with_bar = options.progress(move |progress| {
        if start.elapsed() >= DELAY {
            let bar = bar.get_or_init(new_bar);
            bar.set_message(progress.stage);
            bar.set_position((progress.fraction * 1000.0) as u64);
        }
    });
    (with_bar, watch)
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>4} {bar:30} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1000).with_style(style).with_elapsed(DELAY);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}
