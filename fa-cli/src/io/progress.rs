//! A sign of life on standard error, shown only on a terminal and only once the work is long.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_FOR: Duration = Duration::from_millis(500);
const REDRAW_EVERY: Duration = Duration::from_millis(100);

/// A spinner, or a bar when the amount of work is known. Dropping it clears its line.
pub struct Progress {
    bar: ProgressBar,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(activity: &'static str) -> Self {
        let bar = ProgressBar::hidden().with_message(activity);
        bar.set_style(style("{spinner} {msg} ({elapsed})"));
        let ticker = stderr().is_terminal().then(|| {
            let (stop, stopped) = channel();
            let bar = bar.clone();
            let ticker = std::thread::spawn(move || {
                let waited = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if waited(QUIET_FOR) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while waited(REDRAW_EVERY) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            });
            (stop, ticker)
        });
        Self { bar, ticker }
    }

    /// Shows that `done` of `total` bytes are behind.
    pub fn reached(&self, done: usize, total: usize) {
        if self.bar.length().is_none() {
            self.bar.set_length(total as u64);
            self.bar.set_style(style("{msg} {wide_bar} {bytes}/{total_bytes} ({eta} left)"));
        }
        self.bar.set_position(done as u64);
    }

    /// Runs `print` with the line cleared.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// Clears the line for good.
    pub fn stop(&mut self) {
        if let Some((stop, ticker)) = self.ticker.take() {
            drop(stop);
            // A failure to draw does not change the command's answer.
            let _ = ticker.join();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.stop();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates above are valid")
}
