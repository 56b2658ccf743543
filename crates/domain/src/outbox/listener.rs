//! A team's own code that reacts to events.

use std::panic::{AssertUnwindSafe, catch_unwind};

use uuid::Uuid;

use super::Sent;
use crate::event::Event;
use crate::id::id_type;
use crate::{Context, Digest};

id_type! {
    /// Names the queue of a [`Listener`].
    ListenerId
}

impl ListenerId {
    /// The queue of the listener with this name.
    pub fn of(name: &str) -> Self {
        Uuid::from_bytes(Digest::of(&["listener", name]).into()).into()
    }
}

/// Why a listener could not do its work.
pub type ListenerError = Box<dyn std::error::Error + Send + Sync>;

/// Reacts to events, after their commit and on a thread of its own.
pub trait Listener: Send + Sync {
    /// Events wait under this name, so it must stay the same and be no other listener's.
    fn name(&self) -> &str;

    /// Whether it is to hear of `event`. This runs within the change, so it must do no I/O.
    fn wants(&self, event: &Event) -> bool;

    /// Reacts to `event`. It may block, and may call use cases.
    ///
    /// It is called again until it succeeds, and after a crash or 45 seconds even if it would have.
    /// Several events may be handled at once, in any order.
    fn handle(&self, cx: &Context, event: &Event) -> Result<(), ListenerError>;
}

/// Makes one attempt.
pub(super) fn call_listener(cx: &Context, listener: &dyn Listener, event: &Event) -> Sent {
    let outcome = catch_unwind(AssertUnwindSafe(|| listener.handle(cx, event)));
    let cause = match outcome {
        Ok(Ok(())) => return Sent::Delivered { status: None },
        Ok(Err(error)) => error.to_string(),
        Err(_) => "it panicked".to_owned(),
    };

    let cause = format!(
        "the listener `{}` failed on event {}: {cause}",
        listener.name(),
        event.id
    );
    Sent::Failed {
        status: None,
        cause,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From `printf 'listener\0crm\0' | sha256sum`.
    #[test]
    fn a_queue_keeps_its_stored_id() {
        let id = Uuid::from(ListenerId::of("crm"));

        assert_eq!(id.as_u128(), 0x2b9ff9a17c1dc3dd000e5a8e579b6c92);
    }
}
