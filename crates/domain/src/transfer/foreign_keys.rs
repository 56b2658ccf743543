//! Keys of other projects in the file of an admin who is confined to one.
//!
//! Keys are unique on a server, so such a file cannot be imported. But a file is thousands of
//! guesses, and the refusal must not tell which one was right. So it names no row, comes only when
//! the file would otherwise be stored, and comes too seldom for a search by halves.

use chrono::TimeDelta;

use super::{FileFlaw, ImportError};
use crate::access::Actor;
use crate::error::if_supported;
use crate::throttle::Throttle;
use crate::{Context, Error, Rejection};

const REFUSALS: Throttle = Throttle {
    name: "foreign keys",
    most: 5,
    window: TimeDelta::days(1),
};

/// Succeeds if the actor's file, which has no other flaw, may be stored.
pub(super) fn check(
    cx: &Context,
    actor: &Actor,
    has_foreign_key: bool,
) -> Result<(), Error<ImportError>> {
    let Some(project) = actor.grant().project_id else {
        return Ok(());
    };

    let counted = cx.write_as(actor.clone(), move |unit, _| {
        let subject = project.to_string();
        let wait = if has_foreign_key {
            REFUSALS.spend(unit, &subject).map(Result::err)
        } else {
            REFUSALS.wait(unit, &subject)
        };
        let is_throttled = if_supported(wait)?.flatten().is_some();

        if is_throttled {
            let reason = "too many of this project's imports held keys that are in use elsewhere; \
                try again tomorrow, or ask an admin of all projects";
            return Err(Rejection::conflict(reason).into());
        }
        Ok(())
    });
    counted.wait()??;

    if has_foreign_key {
        let cause = "one of the file's keys is in use elsewhere on this server; an admin of all \
            projects is told which";
        let flaw = FileFlaw {
            row: None,
            column: None,
            cause: cause.into(),
        };
        return Err(flaw.into());
    }
    Ok(())
}
