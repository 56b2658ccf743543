//! One license as the manual describes it, sharing no code with the domain. Times are seconds.

use std::collections::{BTreeMap, BTreeSet};

use super::{DAY, Operation};
use crate::support::{Value, json};

#[derive(Default)]
struct Seat {
    lease_end: i64,
    locked_until: i64,
}

#[derive(Default)]
pub(super) struct Model {
    now: i64,
    expires_at: i64,
    limit: Option<usize>,
    lease: Option<i64>,
    is_suspended: bool,
    is_revoked: bool,
    seats: BTreeMap<u8, Seat>,
    uses: u64,
    counted: BTreeSet<u8>,
}

/// The lifetime of the token, 0 if there is none, or the code of a refusal.
type Decision = Result<i64, String>;

impl Model {
    pub(super) fn new() -> Self {
        Self {
            expires_at: 2 * DAY,
            limit: Some(2),
            ..Self::default()
        }
    }

    /// The answer to an operation, and the state after it.
    pub(super) fn apply(&mut self, operation: &Operation) -> Value {
        let decided = |decision: Decision| match decision {
            Ok(life) => format!("ok {life}"),
            Err(code) => format!("{code} 0"),
        };

        let answer = match *operation {
            Operation::Use("status", _) => decided(self.usable()),
            Operation::Use("validate", machine) => decided(self.seat(machine, 0).map(|_| 0)),
            Operation::Use("verify", machine) => decided(
                self.seat(machine, 0)
                    .map(|_| self.remaining().min(self.lease.unwrap_or(7 * DAY))),
            ),
            Operation::Use(_, machine) => decided(self.free(machine)),
            Operation::Offline(machine) => decided(self.seat(machine, self.remaining().min(DAY))),
            Operation::Spend(amount, id) => decided(self.spend(amount, id)),
            Operation::Wait(seconds) => {
                self.now += seconds;
                if self.lease.is_some() {
                    self.seats
                        .retain(|_, seat| self.now < seat.lease_end.max(seat.locked_until));
                }
                String::new()
            }
            _ => self.administer(operation).to_string(),
        };

        let machines: Vec<_> = self.seats.keys().map(u8::to_string).collect();
        json!([answer, self.status(), machines.len(), machines, self.uses])
    }

    fn administer(&mut self, operation: &Operation) -> u16 {
        match *operation {
            Operation::SetLimit(limit) => self.limit = limit,
            Operation::SetLease(lease) => {
                if let (None, Some(lease)) = (self.lease, lease) {
                    for seat in self.seats.values_mut() {
                        seat.lease_end = self.now + lease;
                    }
                }
                self.lease = lease;
            }
            Operation::Act("revoke") => self.is_revoked = true,
            _ if self.is_revoked => return 409,
            Operation::Act("suspend") => self.is_suspended = true,
            Operation::Act("resume") => self.is_suspended = false,
            Operation::Renew(days) => self.expires_at = self.expires_at.max(self.now) + days * DAY,
            _ => {}
        }
        200
    }

    fn remaining(&self) -> i64 {
        self.expires_at + DAY - self.now
    }

    fn status(&self) -> &'static str {
        if self.is_revoked {
            "revoked"
        } else if self.is_suspended {
            "suspended"
        } else if self.remaining() < 0 {
            "expired"
        } else {
            "active"
        }
    }

    fn usable(&self) -> Decision {
        if self.status() == "active" {
            Ok(0)
        } else {
            Err(format!("key_{}", self.status()))
        }
    }

    fn seat(&mut self, machine: u8, locked_for: i64) -> Decision {
        self.usable()?;

        let is_full = self.limit.is_some_and(|limit| self.seats.len() >= limit);
        if is_full && !self.seats.contains_key(&machine) {
            return Err("activation_limit_reached".into());
        }

        let seat = self.seats.entry(machine).or_default();
        seat.lease_end = self.now + self.lease.unwrap_or(0);
        seat.locked_until = seat.locked_until.max(self.now + locked_for);
        Ok(locked_for)
    }

    fn free(&mut self, machine: u8) -> Decision {
        match self.seats.get(&machine) {
            _ if self.is_revoked => Err("key_revoked".into()),
            None => Err("activation_not_found".into()),
            Some(seat) if self.now < seat.locked_until => Err("activation_locked".into()),
            Some(_) => {
                self.seats.remove(&machine);
                Ok(0)
            }
        }
    }

    fn spend(&mut self, amount: u64, id: Option<u8>) -> Decision {
        self.usable()?;

        if amount == 0 || id.is_some_and(|id| self.counted.contains(&id)) {
            return Ok(0);
        }
        if self.uses + amount > 8 {
            return Err("usage_limit_reached".into());
        }

        self.uses += amount;
        if let Some(id) = id {
            self.counted.insert(id);
        }
        Ok(0)
    }
}
