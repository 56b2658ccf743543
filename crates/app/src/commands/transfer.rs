//! `keystile import` and `keystile export`.

use std::fs::File;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::Context as _;
use clap::Args;
use domain::catalog::ItemId;
use domain::transfer::{
    self, ColumnChoice, DateOrder, ImportReport, ImportRequest, Progress, StatusChoice,
};
use indicatif::{ProgressBar, ProgressStyle};
use storage_diesel::OpenMode;

use super::{open_beside_server, operator};
use crate::Keystile;
use crate::settings::DatabaseSettings;

#[derive(Args)]
pub(crate) struct Import {
    /// A CSV file, an .xlsx or .ods workbook, or a list with one key on each line
    file: PathBuf,
    /// The item that gets the keys
    #[arg(long, value_name = "ID")]
    item: ItemId,
    /// Check the file and report, but store nothing
    #[arg(long)]
    dry_run: bool,
    /// Whether a date such as 03/04/2040 has the day or the month first
    #[arg(long, value_name = "dmy|mdy")]
    date_order: Option<DateOrder>,
    /// Which product to take from a file that holds several
    #[arg(long, value_name = "NAME")]
    product: Option<String>,
    /// The file's code page, such as windows-1250, if it is guessed wrongly
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Say what a column is, such as "Valid to=expires_at", or leave it out with "Valid to="
    #[arg(
        long = "column",
        value_name = "HEADING=FIELD",
        allow_hyphen_values = true
    )]
    columns: Vec<ColumnChoice>,
    /// Say what a word in the status column means, such as "gesperrt=suspended"
    #[arg(
        long = "status",
        value_name = "VALUE=STATE",
        allow_hyphen_values = true
    )]
    statuses: Vec<StatusChoice>,
    /// Which sheet to take from a workbook in which several hold keys
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    #[command(flatten)]
    database: DatabaseSettings,
}

#[derive(Args)]
pub(crate) struct Export {
    /// The item whose keys are written
    #[arg(long, value_name = "ID")]
    item: ItemId,
    #[command(flatten)]
    database: DatabaseSettings,
}

/// It draws only on a terminal.
fn counter(doing: &str) -> anyhow::Result<ProgressBar> {
    let style = ProgressStyle::with_template(&format!("{{spinner}} {doing} {{human_pos}} rows"))?;
    Ok(ProgressBar::new_spinner().with_style(style))
}

impl Import {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        let file =
            seekable(&self.file).with_context(|| format!("cannot read {}", self.file.display()))?;
        let opened = open_beside_server(parts, &self.database, OpenMode::Existing)?;

        let mut request = ImportRequest::new(self.item);
        request.is_dry_run = self.dry_run;
        request.options.date_order = self.date_order;
        request.options.product = self.product;
        request.options.encoding = self.encoding;
        request.options.columns = self.columns;
        request.options.statuses = self.statuses;
        request.options.sheet = self.sheet;

        let bar = counter("Checking")?;
        let storing =
            ProgressStyle::with_template("Storing {wide_bar} {human_pos}/{human_len} {eta}")?;
        let mut show = |progress| match progress {
            Progress::Checked(row) => bar.set_position(row),
            Progress::Stored { row, of } => {
                bar.set_style(storing.clone());
                bar.set_length(of);
                bar.set_position(row);
            }
            _ => {}
        };

        let result = transfer::import(&opened.cx, operator(), &request, Box::new(file), &mut show);
        bar.finish_and_clear();

        let report = result
            .context("the import was interrupted; run it again to finish")?
            .context("nothing was imported")?;
        Ok(print(&report, self.dry_run)?)
    }
}

/// The file is read more than once, so a pipe is first copied.
fn seekable(path: &Path) -> std::io::Result<File> {
    let mut file = File::open(path)?;
    if file.rewind().is_ok() {
        return Ok(file);
    }

    let mut copy = tempfile::tempfile()?;
    std::io::copy(&mut file, &mut copy)?;
    Ok(copy)
}

fn print(report: &ImportReport, is_dry_run: bool) -> std::io::Result<()> {
    let imported = if is_dry_run {
        "Would import"
    } else {
        "Imported"
    };

    let mut out = std::io::stdout();
    writeln!(out, "Read as: {}", report.notes.format)?;
    writeln!(out, "{imported}: {}", report.imported)?;
    for (status, count) in report.states.iter() {
        writeln!(out, "  {status}: {count}")?;
    }
    writeln!(out, "Already there: {}", report.existing)?;

    for (reason, count) in &report.skipped {
        writeln!(out, "Skipped because the row {reason}: {count}")?;
    }
    if !report.notes.unused_columns.is_empty() {
        let columns = report.notes.unused_columns.join(", ");
        writeln!(out, "Columns not used: {columns}")?;
    }
    for warning in &report.notes.warnings {
        writeln!(out, "Warning: {warning}")?;
    }
    Ok(())
}

impl Export {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        let opened = open_beside_server(parts, &self.database, OpenMode::Existing)?;
        let bar = counter("Exported")?;

        let mut rest = Some(transfer::export(&opened.cx, operator(), self.item).wait()??);
        while let Some(export) = rest {
            bar.set_position(export.written);
            let (piece, next) = export.next_piece().wait()?;
            std::io::stdout().write_all(&piece)?;
            rest = next;
        }

        bar.finish_and_clear();
        Ok(std::io::stdout().flush()?)
    }
}
