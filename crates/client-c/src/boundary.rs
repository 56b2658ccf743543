//! What every function does at the edge: it checks its text, and lets no panic through.

use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::outcome::Failure;

/// # Safety
///
/// `pointer` is null, or points to text that ends in a NUL and outlives the result.
pub(crate) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str, Failure> {
    if pointer.is_null() {
        return Err(Failure::bad_argument(name, "is NULL"));
    }

    // SAFETY: It is not null, and the caller vouches for the rest.
    let text = unsafe { CStr::from_ptr(pointer) };
    text.to_str()
        .map_err(|_| Failure::bad_argument(name, "is not UTF-8"))
}

/// A client keeps its state in files that are replaced whole, so a panic leaves none half changed.
pub(crate) fn without_panic<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Failure::internal()))
}
