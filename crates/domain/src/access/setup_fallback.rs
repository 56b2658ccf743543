//! Set-up links on a storage adapter that has no [`SetupLinkRepository`].
//!
//! Such an adapter has nowhere to keep them but its tallies. No throttle can make a tally that
//! passes for a link, because a link's digest is in a namespace that throttles cannot reach.

use super::setup::LINK_LIFETIME;
use super::{Hashed, SetupLink, SetupLinkRepository};
use crate::time::Time;
use crate::{Digest, Fault, UnitOfWork};

pub(super) struct LinksInTallies<'a, 'unit>(pub(super) &'a mut UnitOfWork<'unit>);

/// Tallies cannot be listed, so closing every link leaves a mark that outlasts them.
fn closing_mark() -> Digest {
    Digest::of_credential(&["set-up links closed"])
}

fn subject(link: Hashed<SetupLink>) -> Digest {
    <[u8; 16]>::from(link).into()
}

impl LinksInTallies<'_, '_> {
    fn add(&mut self, subject: Digest, expires_at: Time) -> Result<(), Fault> {
        let id = self.0.cx.new_id();
        self.0.tallies()?.add(subject, id, expires_at)
    }
}

impl SetupLinkRepository for LinksInTallies<'_, '_> {
    fn insert(&mut self, link: Hashed<SetupLink>, expires_at: Time) -> Result<(), Fault> {
        self.add(subject(link), expires_at)
    }

    fn is_open(&mut self, link: Hashed<SetupLink>, now: Time) -> Result<bool, Fault> {
        let link_ends = self.0.tallies()?.live(subject(link), now)?.pop();
        let mark_ends = self.0.tallies()?.live(closing_mark(), now)?.pop();
        Ok(link_ends > mark_ends)
    }

    fn delete_all(&mut self) -> Result<(), Fault> {
        self.add(closing_mark(), self.0.now + LINK_LIFETIME)
    }

    fn prune(&mut self, now: Time) -> Result<(), Fault> {
        self.0.tallies()?.prune(now)
    }
}
