//! Standard output for answers, and standard error for everything else.

use fa_automata::collections::CollectVec;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anstream::AutoStream;
use clap::ColorChoice;
use serde_json::Value;

use super::escape::visible_json;
use super::progress::Progress;
use crate::answer::{Answer, Status};
use crate::failure::{Failure, MOST_REPORTS, Report, Severity};

pub struct Console {
    json: bool,
    colour: anstream::ColorChoice,
    out: BufWriter<Stdout>,
    out_is_terminal: bool,
    progress: Progress,
}

impl Console {
    pub fn new(json: bool, colour: ColorChoice, activity: &'static str) -> Self {
        Self {
            json,
            colour: match colour {
                ColorChoice::Auto => anstream::ColorChoice::Auto,
                ColorChoice::Always => anstream::ColorChoice::Always,
                ColorChoice::Never => anstream::ColorChoice::Never,
            },
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            out_is_terminal: io::stdout().is_terminal(),
            progress: Progress::start(activity),
        }
    }

    pub fn wants_json(&self) -> bool {
        self.json
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Clears the progress line for good, as before the user types.
    pub fn stop_progress(&mut self) {
        self.progress.stop();
    }

    /// Writes part of the answer now: JSON if that is wanted, else text that is safe to show.
    pub fn write_part(&mut self, part: &str) -> Result<(), Failure> {
        if self.out_is_terminal {
            self.progress.stop();
        }
        let part = if self.json { &visible_json(part) } else { part };
        self.out.write_all(part.as_bytes()).map_err(output_failure)
    }

    /// Shows a report on standard error.
    pub fn report(&self, report: &Report) {
        self.progress.suspend(|| {
            // With standard error gone there is nobody left to tell.
            let _ = writeln!(AutoStream::new(io::stderr(), self.colour), "{}", report.render());
        });
    }

    pub fn report_all(&self, reports: &[Report]) {
        reports.iter().take(MOST_REPORTS).for_each(|report| self.report(report));
        if reports.len() > MOST_REPORTS {
            let more = reports.len() - MOST_REPORTS;
            self.report(&Report::note(format!("{more} more are left out")));
        }
    }

    /// Prints how the command ended.
    pub fn conclude(mut self, outcome: Result<Answer, Failure>) -> Status {
        self.progress.stop();
        let answer = match outcome {
            Ok(answer) => answer,
            Err(Failure::ClosedPipe) => return Status::Yes,
            Err(Failure::Reports(reports)) => {
                self.report_all(&reports);
                let mut answer = Answer::new(Status::NoAnswer);
                add_reports(&mut answer, &reports);
                answer
            }
        };
        let written = match self.json {
            true => self.write_part(&answer.json().unwrap_or_default()),
            false => self.write_part(answer.text()),
        };
        match written.and_then(|()| self.out.flush().map_err(output_failure)) {
            Ok(()) | Err(Failure::ClosedPipe) => answer.status,
            Err(Failure::Reports(reports)) => {
                self.report_all(&reports);
                Status::NoAnswer
            }
        }
    }
}

/// Adds the JSON keys `errors` and `warnings`.
pub fn add_reports(answer: &mut Answer, reports: &[Report]) {
    for (key, severity) in [("errors", Severity::Error), ("warnings", Severity::Warning)] {
        let of_kind = reports.iter().filter(|report| report.severity == severity);
        answer.field(key, Value::Array(of_kind.map_vec(Report::json)));
    }
}

fn output_failure(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(format!("cannot write the output: {error}")),
    }
}
