//! Setting a client up.

use std::ffi::{c_char, c_void};
use std::time::{Duration, UNIX_EPOCH};

use keystile_client::Client;

use crate::boundary::{text, without_panic};
use crate::outcome::Failure;

/// One app's license on this machine. If a setting was bad, every call on it reports that.
pub struct KeystileClient(pub(crate) Result<Client, Failure>);

/// Makes a client that keeps its files in `folder`. The item's project needs verification on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_client_new(
    server_url: *const c_char,
    item_id: *const c_char,
    public_key_pem: *const c_char,
    folder: *const c_char,
) -> *mut KeystileClient {
    // SAFETY: By the header's contract.
    let client = without_panic(|| unsafe {
        Ok(Client::new(
            text("server_url", server_url)?,
            text("item_id", item_id)?,
            text("public_key_pem", public_key_pem)?,
            text("folder", folder)?,
        )?)
    });

    Box::into_raw(Box::new(KeystileClient(client)))
}

/// Frees a client's memory. Its seat and its files stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_client_free(client: *mut KeystileClient) {
    if client.is_null() {
        return;
    }

    let _ = without_panic(|| {
        // SAFETY: It came from `keystile_client_new`, and is freed once.
        drop(unsafe { Box::from_raw(client) });
        Ok(())
    });
}

/// # Safety
///
/// `client` is null, or is live and in use by no other thread.
unsafe fn change(
    client: *mut KeystileClient,
    edit: impl FnOnce(Client) -> Result<Client, Failure>,
) {
    // SAFETY: The caller vouches for it.
    if let Some(KeystileClient(client)) = unsafe { client.as_mut() } {
        *client = without_panic(|| edit(client.clone()?));
    }
}

/// Accepts the keys of one more item of the same project. Trials are of the first item.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_add_edition(client: *mut KeystileClient, item_id: *const c_char) {
    // SAFETY: By the header's contract.
    unsafe { change(client, |it| Ok(it.with_edition(text("item_id", item_id)?)?)) }
}

/// Gives the machine a name that the buyer will recognise, in place of the computer's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_set_label(client: *mut KeystileClient, label: *const c_char) {
    // SAFETY: By the header's contract.
    unsafe { change(client, |it| Ok(it.with_label(text("label", label)?))) }
}

/// Uses a machine id of your own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_set_machine_id(client: *mut KeystileClient, id: *const c_char) {
    // SAFETY: By the header's contract.
    unsafe { change(client, |it| Ok(it.with_machine_id(text("id", id)?))) }
}

/// Says when this version was built, such as "2026-03-13", for licenses with an update window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_set_build_date(client: *mut KeystileClient, date: *const c_char) {
    let no_date = |_| Failure::bad_argument("date", "is not a date such as 2026-03-13");

    // SAFETY: By the header's contract.
    unsafe {
        change(client, |it| {
            Ok(it.with_build_date(text("date", date)?.parse().map_err(no_date)?))
        });
    }
}

/// Waits this long for the server, in place of 10 seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_set_timeout(client: *mut KeystileClient, milliseconds: u32) {
    let timeout = Duration::from_millis(milliseconds.into());

    // SAFETY: By the header's contract.
    unsafe { change(client, |it| Ok(it.with_timeout(timeout))) }
}

/// Tells the time by `clock`, for tests. It is given `context`, and returns Unix seconds. It must
/// not throw, and must work on any thread for as long as the client lives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_set_clock(
    client: *mut KeystileClient,
    clock: Option<unsafe extern "C" fn(context: *mut c_void) -> u64>,
    context: *mut c_void,
) {
    let address = context.expose_provenance();
    let with_clock = |client: Client| {
        let clock = clock.ok_or_else(|| Failure::bad_argument("clock", "is NULL"))?;

        Ok(client.with_clock(move || {
            // SAFETY: The caller vouches for the function and its context.
            let seconds = unsafe { clock(std::ptr::with_exposed_provenance_mut(address)) };
            UNIX_EPOCH + Duration::from_secs(seconds)
        }))
    };

    // SAFETY: By the header's contract.
    unsafe { change(client, with_clock) }
}
