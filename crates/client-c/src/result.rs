//! A call's result as C reads it.

use std::ffi::{CStr, c_char};

use crate::boundary::text;

/// What a call came to. Later versions may add values, so decide by `may_run`.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum KeystileState {
    /// The call could not be made. The code and the message say why.
    Error = 0,
    /// A call that gives no license has succeeded.
    Ok,
    /// A verified token licenses the app.
    Licensed,
    /// The server could not be asked, and the cached token is still good.
    Offline,
    /// Ask for a key.
    NotActivated,
    /// The cached token has expired or is damaged. Refresh it.
    VerifyAgain,
    /// The server could not be asked, or could not read the request.
    Unreachable,
    /// This computer does not trust the server's certificate.
    UntrustedCertificate,
    /// The server said no. The code says why.
    Refused,
    /// This computer's clock is off by more than a day.
    ClockProblem,
}

/// What a verified token says. Times are Unix seconds, and 0 where the license has none.
#[repr(C)]
pub struct KeystileLicense {
    /// The item that it is for, which tells the edition.
    pub item_id: *const c_char,
    /// Until when the app works without the server.
    pub good_until: i64,
    /// When a subscription or a trial ends. The app works beyond it during any grace.
    pub expires_at: i64,
    /// Builds made after this are not covered.
    pub updates_until: i64,
    /// On a floating seat, the milliseconds between heartbeats. Otherwise 0.
    pub heartbeat_interval: u64,
    /// The features that the license unlocks.
    pub entitlements: *const *const c_char,
    /// How many there are.
    pub entitlement_count: usize,
    /// Whether this is a trial.
    pub trial: bool,
    /// Whether it was sold in a shop's test mode.
    pub test: bool,
}

/// One of a key's seats.
#[repr(C)]
pub struct KeystileMachine {
    /// The seat's id, for `keystile_replace`.
    pub id: *const c_char,
    /// The name that its app gave.
    pub label: *const c_char,
    /// When it last asked the server, in Unix seconds.
    pub last_seen_at: i64,
    /// It has an air-gapped token, so it cannot be replaced.
    pub locked: bool,
    /// Whether it is this one.
    pub this_machine: bool,
}

/// The answer to any call. Text that does not apply is empty, never NULL.
#[repr(C)]
pub struct KeystileResult {
    /// What the call came to.
    pub state: KeystileState,
    /// Whether the app may run. Then, and only then, there is a `license`.
    pub may_run: bool,
    /// False while the folder cannot be written. The next launch knows only what was saved before.
    pub is_saved: bool,
    /// A stable name for the state, the refusal or the error, such as "key_expired".
    pub code: *const c_char,
    /// A sentence that is fit to show a buyer.
    pub message: *const c_char,
    /// An outage's technical cause, for a log.
    pub cause: *const c_char,
    /// The license, or NULL.
    pub license: *const KeystileLicense,
    /// The key that was activated last.
    pub key: *const c_char,
    /// The id to show a buyer who needs an air-gapped token.
    pub machine_id: *const c_char,
    /// The id of the public key, to show beside it.
    pub kid: *const c_char,
    /// From `keystile_record_usage`: how much has been used.
    pub uses: u64,
    /// The quota, or -1 if there is none.
    pub max_uses: i64,
    /// From `keystile_status`: the seats in use.
    pub activation_count: u64,
    /// Their limit, or -1 if there is none.
    pub max_activations: i64,
    /// From `keystile_machines`.
    pub machines: *const *const KeystileMachine,
    /// How many there are.
    pub machine_count: usize,
}

/// Whether the app may run, and its license unlocks `feature`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_has(
    result: *const KeystileResult,
    feature: *const c_char,
) -> bool {
    // SAFETY: By the header's contract. A live result points only to its own memory.
    unsafe {
        let license = result.as_ref().and_then(|result| result.license.as_ref());
        let (Some(license), Ok(feature)) = (license, text("feature", feature)) else {
            return false;
        };

        let names = std::slice::from_raw_parts(license.entitlements, license.entitlement_count);
        names
            .iter()
            .any(|name| CStr::from_ptr(*name).to_bytes() == feature.as_bytes())
    }
}
