//! One license as the manual describes it, sharing no code with the domain. Times are seconds.

use std::collections::{BTreeMap, BTreeSet};

use super::{DAY, Operation};
use crate::support::{Value, json};

const LOCAL_SITE: u8 = 3;

#[derive(Default)]
struct Seat {
    lease_end: i64,
    locked_until: i64,
}

#[derive(Default)]
pub(super) struct Model {
    now: i64,
    expires_at: i64,
    /// Until the first use, `expires_at` is this far from the present.
    waiting: Option<i64>,
    is_for_sites: bool,
    limit: Option<usize>,
    transfers: Option<usize>,
    /// When each machine last gave up a seat, since there has been a limit on transfers.
    left_at: BTreeMap<u8, i64>,
    token_days: Option<i64>,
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

    pub(super) fn for_sites() -> Self {
        Self {
            waiting: Some(2 * DAY),
            is_for_sites: true,
            transfers: Some(1),
            ..Self::new()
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
            Operation::Use("validate", machine) => decided(self.seat(machine, 0, None)),
            Operation::Use("verify", machine) => decided(self.verify(machine, None)),
            Operation::Refresh(machine) => decided(self.refresh(machine)),
            Operation::Replace(machine, other) => decided(self.verify(machine, Some(other))),
            Operation::Use(_, machine) => decided(self.free(machine)),
            Operation::Offline(machine) => {
                decided(self.seat(machine, self.remaining().min(DAY), None))
            }
            Operation::Spend(amount, id) => decided(self.spend(amount, id)),
            Operation::Wait(seconds) => {
                self.wait(seconds);
                String::new()
            }
            _ => self.administer(operation).to_string(),
        };

        let machines: Vec<_> = self.seats.keys().map(u8::to_string).collect();
        json!([answer, self.status(), machines.len(), machines, self.uses])
    }

    fn wait(&mut self, seconds: i64) {
        self.now += seconds;
        if let Some(span) = self.waiting {
            self.expires_at = self.now + span;
        }
        if self.lease.is_none() {
            return;
        }

        let ends: Vec<_> = self
            .seats
            .iter()
            .map(|(machine, seat)| (*machine, seat.lease_end.max(seat.locked_until)))
            .collect();
        for (machine, end) in ends {
            if end <= self.now {
                self.leave(machine, end);
            }
        }
    }

    fn leave(&mut self, machine: u8, at: i64) {
        self.seats.remove(&machine);
        if self.transfers.is_some() && !self.is_local(machine) {
            self.left_at.insert(machine, at);
        }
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
            Operation::SetTransfers(limit) => {
                self.transfers = limit;
                if limit.is_none() {
                    self.left_at.clear();
                }
            }
            Operation::SetTokenDays(days) => self.token_days = days,
            Operation::Act("revoke") => self.is_revoked = true,
            _ if self.is_revoked => return 409,
            Operation::Act("suspend") => self.is_suspended = true,
            Operation::Act("resume") => self.is_suspended = false,
            Operation::Renew(days) => {
                self.expires_at = self.expires_at.max(self.now) + days * DAY;
                self.waiting = self.waiting.map(|span| span + days * DAY);
            }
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

    fn is_local(&self, machine: u8) -> bool {
        self.is_for_sites && machine == LOCAL_SITE
    }

    /// A local site takes a seat only for an air-gapped token.
    fn is_newcomer(&self, machine: u8, locked_for: i64) -> bool {
        !self.seats.contains_key(&machine) && (!self.is_local(machine) || locked_for > 0)
    }

    /// It gives that seat up to a newcomer once the token has ended.
    fn has_needless_seat(&self) -> bool {
        let seat = self.seats.get(&LOCAL_SITE);
        self.is_for_sites && seat.is_some_and(|seat| seat.locked_until <= self.now)
    }

    fn verify(&mut self, machine: u8, replaced: Option<u8>) -> Decision {
        self.seat(machine, 0, replaced)?;

        let life = self.lease.unwrap_or(self.token_days.unwrap_or(7) * DAY);
        match self.waiting {
            Some(_) => Ok(life),
            None => Ok(life.min(self.remaining())),
        }
    }

    fn refresh(&mut self, machine: u8) -> Decision {
        self.usable()?;

        if self.lease.is_none() && self.is_newcomer(machine, 0) {
            return Err("activation_not_found".into());
        }
        self.verify(machine, None)
    }

    fn check_room(&self, machine: u8, freed: usize, needless: usize) -> Result<(), String> {
        let Some(limit) = self.limit else {
            return Ok(());
        };
        if self.seats.len() - freed - needless >= limit {
            return Err("activation_limit_reached".into());
        }

        let recent = self
            .left_at
            .iter()
            .filter(|(_, at)| self.now < **at + 30 * DAY);
        let seen: BTreeSet<_> = recent
            .map(|(machine, _)| machine)
            .chain(self.seats.keys())
            .collect();
        let is_spent = self
            .transfers
            .is_some_and(|more| seen.len() - needless >= limit + more);
        if is_spent && !seen.contains(&machine) && !self.is_local(machine) {
            return Err("transfer_limit_reached".into());
        }
        Ok(())
    }

    fn seat(&mut self, machine: u8, locked_for: i64, replaced: Option<u8>) -> Decision {
        self.usable()?;

        let freed = replaced.filter(|other| *other != machine && self.seats.contains_key(other));
        if freed.is_some_and(|other| self.now < self.seats[&other].locked_until) {
            return Err("activation_locked".into());
        }
        let is_newcomer = self.is_newcomer(machine, locked_for);
        if is_newcomer {
            if replaced.is_some() && freed.is_none() && self.lease.is_none() {
                return Err("activation_not_found".into());
            }

            let needless = self.has_needless_seat() && freed != Some(LOCAL_SITE);
            self.check_room(machine, freed.iter().len(), usize::from(needless))?;
            if needless {
                self.seats.remove(&LOCAL_SITE);
            }
        }

        if let Some(other) = freed {
            self.leave(other, self.now);
        }
        if !is_newcomer && !self.seats.contains_key(&machine) {
            return Ok(locked_for);
        }

        self.waiting = None;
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
                self.leave(machine, self.now);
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
        self.waiting = None;
        if let Some(id) = id {
            self.counted.insert(id);
        }
        Ok(0)
    }
}
