//! The zip archive that a workbook is, checked before calamine unpacks it into memory.

use std::io::{self, Read, Write};

use domain::transfer::{FileFlaw, Source};
use zip::ZipArchive;

use super::{damaged, too_large};
use crate::flaw;
use crate::limits::LARGEST_UNPACKED_WORKBOOK;

/// Each element of a part that is held in memory takes far more there than in the file.
const MOST_TAGS_OF_STRINGS: u64 = 12_000_000;
const MOST_TAGS_OF_OTHER_PARTS: u64 = 1_000_000;

pub(super) enum Kind {
    Xlsx {
        /// Whether the program that wrote it left its formulas to be calculated on opening.
        is_uncalculated: bool,
    },
    Ods,
}

pub(super) fn check(source: &mut dyn Source) -> Result<Kind, FileFlaw> {
    let mut archive = ZipArchive::new(source).map_err(damaged)?;

    let mut unpacked: u64 = 0;
    for index in 0..archive.len() {
        unpacked = unpacked.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if unpacked > LARGEST_UNPACKED_WORKBOOK {
        return Err(too_large(format!(
            "it unpacks to more than {} MiB",
            LARGEST_UNPACKED_WORKBOOK >> 20
        )));
    }

    let mut kind = None;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        check_part(&name, part.size(), part)?;

        if name == "content.xml" {
            kind = Some(Kind::Ods);
        } else if name.ends_with("workbook.xml") {
            let mut xml = Vec::new();
            let part = archive.by_index(index).map_err(damaged)?;
            part.take(1 << 20).read_to_end(&mut xml).map_err(damaged)?;

            let is_uncalculated = String::from_utf8_lossy(&xml).contains(r#"fullCalcOnLoad="1""#);
            kind = Some(Kind::Xlsx { is_uncalculated });
        }
    }

    kind.ok_or_else(|| flaw(None, "this is a zip archive, but no .xlsx or .ods workbook; unpack it, or save the keys as .xlsx or CSV"))
}

/// An archive can claim any size, so each part is unpacked to see.
fn check_part(name: &str, claimed_size: u64, part: impl Read) -> Result<(), FileFlaw> {
    let most_tags =
        if name.contains("worksheets/") || name == "content.xml" || name.ends_with("calcchain.xml")
        {
            None
        } else if name.contains("strings") {
            Some(MOST_TAGS_OF_STRINGS)
        } else {
            Some(MOST_TAGS_OF_OTHER_PARTS)
        };

    let mut tags = TagCounter {
        count: 0,
        is_on: most_tags.is_some(),
    };
    let size = io::copy(&mut part.take(claimed_size + 1), &mut tags).map_err(damaged)?;

    if size > claimed_size {
        return Err(too_large("it unpacks to more than it says"));
    }
    if most_tags.is_some_and(|most| tags.count > most) {
        return Err(too_large("it has millions of styles or texts"));
    }
    Ok(())
}

struct TagCounter {
    count: u64,
    is_on: bool,
}

impl Write for TagCounter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_on {
            self.count += bytes.iter().filter(|byte| **byte == b'<').count() as u64;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
