//! What an app does with its client.

use std::ffi::c_char;

use keystile_client::Client;

use crate::boundary::{text, without_panic};
use crate::layout::lay_out;
use crate::outcome::{Failure, Outcome};
use crate::{KeystileClient, KeystileResult};

/// # Safety
///
/// `client` is null or live.
unsafe fn call(
    client: *const KeystileClient,
    work: impl FnOnce(&Client) -> Result<Outcome, Failure>,
) -> *const KeystileResult {
    // SAFETY: The caller vouches for it.
    let client = match unsafe { client.as_ref() } {
        Some(KeystileClient(Ok(client))) => client,
        Some(KeystileClient(Err(failure))) => return lay_out(None, Err(failure.clone())),
        None => return lay_out(None, Err(Failure::bad_argument("client", "is NULL"))),
    };

    let result = without_panic(|| Ok(lay_out(Some(client), work(client))));
    result.unwrap_or_else(|failure| lay_out(None, Err(failure)))
}

/// Answers at once from the cached token, without the network.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_check(client: *const KeystileClient) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe { call(client, |it| Ok(Outcome::State(it.check()))) }
}

/// Takes a seat with the key that the buyer entered, and then frees an earlier key's. A key that
/// fails leaves an earlier one be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_activate(
    client: *const KeystileClient,
    key: *const c_char,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            Ok(Outcome::State(it.activate(text("key", key)?)?))
        })
    }
}

/// As `keystile_activate`, in place of one of the key's machines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_replace(
    client: *const KeystileClient,
    key: *const c_char,
    seat_id: *const c_char,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            let (key, seat_id) = (text("key", key)?, text("seat_id", seat_id)?);
            Ok(Outcome::State(it.replace(key, seat_id)?))
        })
    }
}

/// Starts this machine's trial. An app that has a license, or a key that may work again, is refreshed
/// instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_start_trial(
    client: *const KeystileClient,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe { call(client, |it| Ok(Outcome::State(it.start_trial()?))) }
}

/// Renews the token once half its life is over, or if it is no good.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_refresh(client: *const KeystileClient) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe { call(client, |it| Ok(Outcome::State(it.refresh()?))) }
}

/// Renews the token now, and with it a floating seat. Any other that was freed stays free.
/// An online-only app calls this on every launch, and runs only on `KEYSTILE_STATE_LICENSED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_heartbeat(
    client: *const KeystileClient,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe { call(client, |it| Ok(Outcome::State(it.heartbeat()?))) }
}

/// Uses an air-gapped token from now on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_load_token(
    client: *const KeystileClient,
    token: *const c_char,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            Ok(Outcome::State(it.load_token(text("token", token)?)?))
        })
    }
}

/// Gives a floating seat back, as on exit. The key is kept, so the next refresh takes a seat again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_release_seat(
    client: *const KeystileClient,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            it.release_seat()?;
            Ok(Outcome::SeatFreed)
        })
    }
}

/// Frees the seat and clears the cache. Unless the state is OK, the seat may still be held.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_deactivate(
    client: *const KeystileClient,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            it.deactivate()?;
            Ok(Outcome::SeatFreed)
        })
    }
}

/// Counts `amount` against the quota. Repeat it under the same `request_id` after an outage.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_record_usage(
    client: *const KeystileClient,
    amount: u64,
    request_id: *const c_char,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            let request_id = text("request_id", request_id)?;
            Ok(Outcome::Usage(it.record_usage(amount, request_id)?))
        })
    }
}

/// Asks how many seats are in use. It licenses nothing, and changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_status(client: *const KeystileClient) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe { call(client, |it| Ok(Outcome::Status(it.status()?))) }
}

/// Lists a key's machines, newest first. The key need not be activated here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_machines(
    client: *const KeystileClient,
    key: *const c_char,
) -> *const KeystileResult {
    // SAFETY: By the header's contract.
    unsafe {
        call(client, |it| {
            Ok(Outcome::Machines(it.machines(text("key", key)?)?))
        })
    }
}
