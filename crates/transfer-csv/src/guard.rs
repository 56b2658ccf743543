//! An apostrophe before a cell that a spreadsheet would run, or that reading would alter.

use crate::rows::trim;
use crate::values::is_mangled_number;

fn needs_guard(text: &str) -> bool {
    // Text that looks guarded is guarded again, so that removing one apostrophe is always right.
    let text = text.trim_start_matches('\'');

    text.is_empty()
        || text.starts_with(['=', '+', '-', '@'])
        || trim(text) != text
        || is_mangled_number(text)
        || text.contains(char::REPLACEMENT_CHARACTER)
}

pub(crate) fn guarded(text: &str) -> String {
    if needs_guard(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// The exact text of a cell that we guarded.
pub(crate) fn unguarded(cell: &str) -> Option<&str> {
    cell.strip_prefix('\'').filter(|text| needs_guard(text))
}
