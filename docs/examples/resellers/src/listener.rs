//! Warning of a balance that is running out.

use domain::Context;
use domain::event::{Detail, Event};
use domain::outbox::{Listener, ListenerError};

use crate::use_cases::SPENT;

const LOW: u64 = 5;

pub(crate) struct LowBalance;

impl Listener for LowBalance {
    fn name(&self) -> &str {
        "low-balance"
    }

    fn wants(&self, event: &Event) -> bool {
        event.type_name() == SPENT.as_str()
            && matches!(event.data.get("balance"), Some(Detail::Number(..LOW)))
    }

    /// This is the place to call a CRM or a chat service. An error makes Keystile try again.
    fn handle(&self, _: &Context, event: &Event) -> Result<(), ListenerError> {
        tracing::info!(reseller = event.actor, "a reseller's balance is low");
        Ok(())
    }
}
