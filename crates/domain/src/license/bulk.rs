//! One change to all the licenses that pass a filter.
//!
//! It goes from the newest to the oldest in small writes, each of which also stores how far it has
//! come. So activations go on meanwhile, and a repeat changes no license twice.

use std::collections::BTreeSet;

use uuid::Uuid;

use super::{BulkAction, BulkRequest, License, LicenseId, scoped};
use crate::access::{Actor, Permission};
use crate::catalog::ProjectId;
use crate::error::refuse_if_unsupported;
use crate::event::{NewEvent, record_events};
use crate::purchase::{forbid_replacement, lock_payments};
use crate::repeat::name_is_taken;
use crate::{Context, Digest, Error, Fault, Outcome, PageRequest, Pending, UnitOfWork};

const KEYS_PER_WRITE: usize = 100;

/// How far a request has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct BulkRun {
    /// A digest of its actor and name.
    pub name: Digest,
    /// A digest of its filter and action.
    pub request: Digest,
    /// An id from when it began. Later licenses are left out.
    pub start: Uuid,
    /// The licenses from this id up have been dealt with.
    pub last_id: Uuid,
    /// How many passed the filter when it began.
    pub matched: u64,
    /// In a dry run, how many of those would change. It is not stored.
    pub changeable: u64,
    /// How many have been dealt with.
    pub seen: u64,
    /// How many of those were changed.
    pub changed: u64,
    /// Whether none is left.
    pub is_done: bool,
}

impl BulkRun {
    /// A run that has counted nothing yet.
    pub fn new(name: Digest, request: Digest, start: Uuid) -> Self {
        Self {
            name,
            request,
            start,
            last_id: start,
            matched: 0,
            changeable: 0,
            seen: 0,
            changed: 0,
            is_done: false,
        }
    }
}

/// Stores runs. Changes need the lock of their name.
pub trait BulkRuns {
    /// The run with this name.
    fn find(&mut self, name: Digest) -> Result<Option<BulkRun>, Fault>;
    /// Adds or replaces a run.
    fn save(&mut self, run: &BulkRun) -> Result<(), Fault>;
}

/// Carries a request out, or goes on with it.
pub fn change_many(cx: &Context, actor: Actor, request: BulkRequest) -> Outcome<BulkRun> {
    let work = Work {
        cx: cx.clone(),
        actor: actor.without_ticket(),
        request,
    };

    Pending::from_steps(async move {
        let mut run = work.find_or_count().await?;
        if work.request.is_dry_run {
            return Ok(run);
        }

        let pause_at = work
            .request
            .pause_after
            .map_or(u64::MAX, |more| run.seen + more);
        let mut waiting = Vec::new();
        while !run.is_done && run.seen < pause_at {
            // A repeat may have got further meanwhile.
            waiting.retain(|it: &Match| Uuid::from(it.id) < run.last_id);
            if waiting.is_empty() {
                waiting = work.read_below(run.last_id).await?;
            }

            let next = waiting.drain(..waiting.len().min(KEYS_PER_WRITE)).collect();
            run = work.write(run, next).await??;
        }
        Ok(run)
    })
}

/// A license that passed the filter when it was read.
struct Match {
    id: LicenseId,
    project: ProjectId,
    would_change: bool,
}

struct Work {
    cx: Context,
    actor: Actor,
    request: BulkRequest,
}

impl Work {
    async fn find_or_count(&self) -> Result<BulkRun, Error> {
        let start: Uuid = self.cx.new_id();
        let name = match &self.request.name {
            Some(name) if !self.request.is_dry_run => name.clone(),
            _ => start.to_string(),
        };
        let name = Digest::of(&["bulk", &self.actor.unique_name(), &name]);

        let request = self.request.clone();
        let earlier = self.cx.look_up_as(self.actor.clone(), move |unit, actor| {
            scoped(unit, actor, &request.filter)?;
            actor.require(Permission::ManageKeys)?;
            request.check()?;
            Ok(refuse_if_unsupported(unit.bulk_runs())?.find(name)?)
        });

        let mut run = BulkRun::new(name, self.request.digest(), start);
        match earlier.await?? {
            Some(earlier) if earlier.request != run.request => return Err(name_is_taken().into()),
            Some(earlier) => return Ok(earlier),
            None => {}
        }

        let mut below = start;
        loop {
            let keys = self.read_below(below).await?;
            let Some(last) = keys.last() else {
                break;
            };
            below = last.id.into();
            run.matched += keys.len() as u64;
            run.changeable += keys.iter().filter(|it| it.would_change).count() as u64;
        }

        if !self.request.is_dry_run {
            self.request.ensure_expected(run.matched)?;
        }
        Ok(run)
    }

    async fn read_below(&self, id: Uuid) -> Result<Vec<Match>, Error> {
        let filter = self.request.filter.clone();
        let action = self.request.action;

        let keys = self.cx.read_as(self.actor.clone(), move |unit, actor| {
            let filter = scoped(unit, actor, &filter)?;
            let now = unit.now;
            let licenses =
                unit.license_search()?
                    .list(&filter, PageRequest::large(Some(id)), now)?;

            let as_match = |license: License| Match {
                id: license.id,
                project: license.project_id,
                would_change: action.would_change(license, now),
            };
            Ok(licenses.into_iter().map(as_match).collect())
        });
        Ok(keys.await??)
    }

    /// Deals with `keys`, which are the next after `known`. If there are none, the run is done.
    fn write(&self, known: BulkRun, keys: Vec<Match>) -> Outcome<BulkRun> {
        let request = self.request.clone();

        self.cx.write_as(self.actor.clone(), move |unit, actor| {
            actor.require(Permission::ManageKeys)?;
            unit.locks()?.lock(known.name)?;

            let mut run = unit.bulk_runs()?.find(known.name)?.unwrap_or(known);
            if run.request != known.request {
                return Err(name_is_taken().into());
            }
            run.is_done |= keys.is_empty();

            // Whoever else locks several licenses holds these first.
            for project in BTreeSet::from_iter(keys.iter().map(|it| it.project)) {
                lock_payments(unit, project)?;
            }

            let mut events = Vec::new();
            for Match { id, .. } in keys {
                // Keys may have come to match since they were counted, but no more are changed than that.
                run.is_done |= request.expected.is_some() && run.seen >= run.matched;
                if run.is_done || Uuid::from(id) >= run.last_id {
                    continue;
                }

                run.last_id = id.into();
                run.seen += 1;
                if let Some(event) = change_one(unit, &request, id)? {
                    events.push(event.in_batch(run.start, run.matched));
                    run.changed += 1;
                }
            }

            record_events(unit, actor.name(), events)?;
            unit.bulk_runs()?.save(&run)?;
            Ok(run)
        })
    }
}

fn change_one(
    unit: &mut UnitOfWork,
    request: &BulkRequest,
    id: LicenseId,
) -> Result<Option<NewEvent>, Fault> {
    let now = unit.now;
    let Some(mut license) = unit.licenses()?.lock(id, now)? else {
        return Ok(None);
    };

    // A buyer who has paid since the key was read must not lose it as an expired one.
    if !request.filter.admits_state_of(&license, now) {
        return Ok(None);
    }

    if request.action == BulkAction::Revoke && license.revoked_at.is_some() {
        forbid_replacement(unit, &license)?;
    }

    let event = request.action.apply(&mut license, now);
    if event.is_some() {
        unit.licenses()?.update(&license)?;
    }
    Ok(event)
}
