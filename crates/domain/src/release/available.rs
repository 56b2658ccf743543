//! Which releases a key may have. Every feed and download is a view of this.

use super::manage::all_releases;
use super::{Channel, Release};
use crate::activation::{Attempt, Decision, Refusal, find_license_by_key};
use crate::catalog::ItemId;
use crate::license::{License, PresentedKey};
use crate::time::Time;
use crate::{Context, Error, UnitOfWork};

/// An item's published releases on one channel, as one key sees them.
#[derive(Debug, Clone)]
pub struct Available {
    /// Newest version first, whether the key covers them or not.
    releases: Vec<Release>,
    updates_until: Option<Time>,
}

impl Available {
    pub(super) fn new(license: &License, mut releases: Vec<Release>, now: Time) -> Self {
        releases.retain(|release| release.settings.published);
        releases.sort_by(|a, b| b.settings.version.cmp(&a.settings.version));

        // A key that waits for its first use is shown what it would have if that were now.
        let mut terms = license.terms().clone();
        terms.start(now);

        Self {
            releases,
            updates_until: terms.updates_until,
        }
    }

    /// A channel is offered the stable releases too, so that its testers are not left behind, and none
    /// of their platforms is left out.
    pub(super) fn on_channel(mut self, channel: &Channel) -> Self {
        self.releases.retain(|release| {
            let own = &release.settings.channel;
            own == channel || *own == Channel::default()
        });
        self
    }

    /// As [`Self::releases`], without the stable ones that the channel has left behind.
    pub fn listed(&self) -> impl Iterator<Item = &Release> {
        let mut is_behind_channel = false;

        self.releases().filter(move |release| {
            let is_stable = release.settings.channel == Channel::default();
            is_behind_channel |= !is_stable;
            !(is_stable && is_behind_channel)
        })
    }

    /// Those that the key covers, newest version first.
    pub fn releases(&self) -> impl Iterator<Item = &Release> {
        self.releases.iter().filter(|release| self.covers(release))
    }

    /// The newest release that the key covers in which `pick` finds something, with what it found.
    /// If it finds something only in others, that is a refusal.
    pub fn newest<'a, T>(
        &'a self,
        pick: impl Fn(&'a Release) -> Option<T>,
    ) -> Result<Option<(&'a Release, T)>, Refusal> {
        let found = self
            .releases()
            .find_map(|release| Some((release, pick(release)?)));

        match self.updates_until {
            Some(updates_until)
                if found.is_none() && self.releases.iter().any(|it| pick(it).is_some()) =>
            {
                Err(Refusal::UpdatesExpired { updates_until })
            }
            _ => Ok(found),
        }
    }

    /// The newest release, if the key would need a renewal for it.
    pub(super) fn needing_renewal(&self) -> Option<&Release> {
        self.releases
            .first()
            .filter(|release| !self.covers(release))
    }

    fn covers(&self, release: &Release) -> bool {
        self.updates_until
            .is_none_or(|until| release.settings.build_date <= until)
    }
}

/// The releases that a key may have. It takes no seat, and changes nothing.
pub fn available(
    cx: &Context,
    key: PresentedKey,
    item: ItemId,
    channel: Channel,
) -> Decision<Available> {
    cx.read(move |unit| {
        let license = find_license_by_key(unit, key)?;
        check_may_download(unit, &license, item)?;

        let releases = all_releases(unit, item)?;
        Ok(Available::new(&license, releases, unit.now).on_channel(&channel))
    })
}

/// The checks of every use of a key, and then that it is no trial, unless its item lets trials download.
pub(super) fn check_may_download(
    unit: &mut UnitOfWork,
    license: &License,
    item: ItemId,
) -> Result<(), Error<Refusal>> {
    Attempt::check_for_item(unit, license, item)?;
    if !license.terms().trial {
        return Ok(());
    }

    match unit.items()?.find(item)? {
        Some(item) if item.settings.offer.trial_downloads => Ok(()),
        _ => Err(Refusal::TrialNotAvailable.into()),
    }
}
