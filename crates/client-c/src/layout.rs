//! Making a result, with the memory that it points to, and freeing it.

use std::any::Any;
use std::ffi::{CString, c_char};
use std::ptr::null;
use std::sync::Arc;

use keystile_client::{Client, License, Machine, State};

use crate::outcome::{Failure, Outcome};
use crate::{KeystileLicense, KeystileMachine, KeystileResult, KeystileState};

/// Frees a result, and all that it points to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn keystile_result_free(result: *const KeystileResult) {
    if !result.is_null() {
        // SAFETY: It is the first member of a box from `lay_out`, and is freed once.
        drop(unsafe { Box::from_raw(result.cast::<OwnedResult>().cast_mut()) });
    }
}

#[repr(C)]
struct OwnedResult {
    result: KeystileResult,
    memory: Memory,
}

pub(crate) fn lay_out(
    client: Option<&Client>,
    outcome: Result<Outcome, Failure>,
) -> *const KeystileResult {
    let mut memory = Memory::default();
    let mut result = KeystileResult {
        state: KeystileState::Ok,
        may_run: false,
        is_saved: client.is_some_and(Client::is_saved),
        code: c"ok".as_ptr(),
        message: c"".as_ptr(),
        cause: c"".as_ptr(),
        license: null(),
        key: memory.text(&client.and_then(Client::key).unwrap_or_default()),
        machine_id: memory.text(client.map_or("", Client::machine_id)),
        kid: memory.text(client.map_or("", Client::kid)),
        uses: 0,
        max_uses: -1,
        activation_count: 0,
        max_activations: -1,
        machines: null(),
        machine_count: 0,
    };

    match outcome {
        Ok(outcome) => fill(&mut result, &mut memory, outcome),
        Err(failure) => {
            result.state = failure.state;
            result.code = memory.text(&failure.code);
            result.message = memory.text(&failure.message);
            result.cause = memory.text(&failure.cause);
        }
    }

    Box::into_raw(Box::new(OwnedResult { result, memory })).cast()
}

fn fill(result: &mut KeystileResult, memory: &mut Memory, outcome: Outcome) {
    match outcome {
        Outcome::SeatFreed => {}
        Outcome::State(state) => {
            result.state = state_for_c(&state);
            result.may_run = state.license().is_some();
            result.code = memory.text(state.code());
            result.message = memory.text(&state.to_string());
            result.cause = memory.text(state.outage().map_or("", |outage| &outage.cause));
            result.license = state.license().map_or(null(), |it| memory.license(it));
        }
        Outcome::Usage(usage) => {
            result.uses = usage.uses;
            result.max_uses = usage.max_uses.map_or(-1, u64::cast_signed);
        }
        Outcome::Status(status) => {
            result.activation_count = status.activation_count.into();
            result.max_activations = status.max_activations.map_or(-1, i64::from);
        }
        Outcome::Machines(machines) => {
            let list: Vec<_> = machines.iter().map(|it| memory.machine(it)).collect();
            result.machine_count = list.len();
            result.machines = memory.keep(list).as_ptr();
        }
    }
}

fn state_for_c(state: &State) -> KeystileState {
    match state {
        State::Licensed(_) => KeystileState::Licensed,
        State::Offline(..) => KeystileState::Offline,
        State::NotActivated => KeystileState::NotActivated,
        State::VerifyAgain => KeystileState::VerifyAgain,
        State::Unreachable(_) => KeystileState::Unreachable,
        State::UntrustedCertificate(_) => KeystileState::UntrustedCertificate,
        State::Refused(_) => KeystileState::Refused,
        State::ClockProblem => KeystileState::ClockProblem,
        _ => KeystileState::Error,
    }
}

/// Holds what a result points to, each at an address that stays.
#[derive(Default)]
struct Memory(Vec<Arc<dyn Any>>);

impl Memory {
    fn keep<T: Any>(&mut self, value: T) -> Arc<T> {
        let kept = Arc::new(value);
        self.0.push(kept.clone());
        kept
    }

    fn text(&mut self, text: &str) -> *const c_char {
        let text = CString::new(text.replace('\0', "")).unwrap_or_default();
        self.keep(text).as_ptr()
    }

    fn license(&mut self, license: &License) -> *const KeystileLicense {
        let names: Vec<_> = license
            .entitlements
            .iter()
            .map(|it| self.text(it))
            .collect();
        let interval = license.heartbeat_interval().unwrap_or_default();

        let license = KeystileLicense {
            item_id: self.text(license.item_id()),
            good_until: license.good_until.timestamp(),
            expires_at: license.expires_at.map_or(0, |time| time.timestamp()),
            updates_until: license.updates_until.map_or(0, |time| time.timestamp()),
            heartbeat_interval: interval.as_millis() as u64,
            entitlement_count: names.len(),
            entitlements: self.keep(names).as_ptr(),
            trial: license.trial,
            test: license.test,
        };
        Arc::as_ptr(&self.keep(license))
    }

    fn machine(&mut self, machine: &Machine) -> *const KeystileMachine {
        let machine = KeystileMachine {
            id: self.text(&machine.id),
            label: self.text(machine.label.as_deref().unwrap_or_default()),
            last_seen_at: machine.last_seen_at.timestamp(),
            locked: machine.locked,
            this_machine: machine.this_machine,
        };
        Arc::as_ptr(&self.keep(machine))
    }
}
