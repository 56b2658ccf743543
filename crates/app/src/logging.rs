//! Structured logs, on standard error.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::IsTerminal;
use std::panic::PanicHookInfo;

use clap::{Args, ValueEnum};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

#[derive(Debug, Clone, Args)]
pub(crate) struct LogSettings {
    /// The least level that is logged: error, warn, info, or debug for a line on every request
    #[arg(
        long,
        env = "KEYSTILE_LOG_LEVEL",
        default_value = "info",
        global = true,
        value_name = "LEVEL"
    )]
    log_level: LevelFilter,

    /// The form of log lines
    #[arg(
        long,
        env = "KEYSTILE_LOG_FORMAT",
        default_value = "text",
        global = true,
        value_name = "FORMAT"
    )]
    log_format: Format,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// The crates whose names start so log only warnings: below that they log paths, which hold keys.
const QUIET_CRATES: &str = "actix_";

/// The target of the lines that no level hides.
const ALWAYS: &str = "keystile";

/// Says which database a command uses, since the wrong one looks just like lost data.
pub(crate) fn name_database(location: &storage_diesel::Location) {
    tracing::info!(target: ALWAYS, database = %location, "opening the database");
}

impl LogSettings {
    pub(crate) fn install(&self) {
        let filter = Targets::new()
            .with_default(self.log_level)
            .with_target(QUIET_CRATES, self.log_level.min(LevelFilter::WARN))
            .with_target(ALWAYS, LevelFilter::INFO);

        // A full disk must not turn a lost log line into a panic.
        let lines = tracing_subscriber::fmt::layer()
            .with_writer(std::io::stderr)
            .log_internal_errors(false);
        let lines = match self.log_format {
            Format::Text => lines.with_ansi(std::io::stderr().is_terminal()).boxed(),
            Format::Json => lines.json().flatten_event(true).boxed(),
        };

        // A program that embeds Keystile may have installed its own.
        let installed = tracing_subscriber::registry()
            .with(lines)
            .with(filter)
            .try_init();
        if installed.is_ok() {
            std::panic::set_hook(Box::new(log_panic));
        }
    }
}

/// In place of Rust's own message, which has no request's id and is not JSON.
fn log_panic(panic: &PanicHookInfo<'_>) {
    let backtrace = Backtrace::capture();

    if backtrace.status() == BacktraceStatus::Captured {
        tracing::error!(target: ALWAYS, cause = %panic, %backtrace, "a thread panicked");
    } else {
        tracing::error!(target: ALWAYS, cause = %panic, "a thread panicked");
    }
}
