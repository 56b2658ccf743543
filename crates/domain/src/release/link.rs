//! Downloads on the buyer's page, whose links hold no key.

use std::fmt;
use std::str::FromStr;

use chrono::TimeDelta;
use uuid::Uuid;

use super::available::check_may_download;
use super::download::{file_for, start_license_on_download};
use super::manage::all_releases;
use super::{Available, Channel, FileRequest, Release, ReleaseFile, Version};
use crate::activation::{Decision, Refusal, find_license_by_key};
use crate::error::split_fault;
use crate::license::{License, LicenseId, PresentedKey};
use crate::time::Time;
use crate::{Context, Digest};

/// Long enough to resume a large download on a slow line.
const LINK_LIFETIME: TimeDelta = TimeDelta::hours(6);

/// Stands for a key, for one file and a few hours. Replacing the key ends it.
#[derive(Debug, Clone, Copy)]
pub struct DownloadLink {
    license: LicenseId,
    /// In Unix seconds.
    expires_at: i64,
    proof: Digest,
}

impl DownloadLink {
    /// Nobody outside knows the file's id, so nobody can make a link, or work out the key from one.
    fn new(license: &License, file: &ReleaseFile, expires_at: i64) -> Self {
        let parts = [
            "download",
            &file.id.to_string(),
            license.key.expose(),
            &expires_at.to_string(),
        ];
        Self {
            license: license.id,
            expires_at,
            proof: Digest::of(&parts),
        }
    }

    fn opens(&self, license: &License, file: &ReleaseFile, now: Time) -> bool {
        // Hashing both again keeps the time that comparing takes from telling anything.
        let hidden = |link: &Self| Digest::of(&[&link.to_string()]);
        now.timestamp() <= self.expires_at
            && hidden(self) == hidden(&Self::new(license, file, self.expires_at))
    }
}

impl fmt::Display for DownloadLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let proof = Uuid::from_bytes(self.proof.into());
        write!(
            f,
            "{}.{}.{}",
            Uuid::from(self.license).simple(),
            self.expires_at,
            proof.simple()
        )
    }
}

impl FromStr for DownloadLink {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let parse = || {
            let (license, rest) = text.split_once('.')?;
            let (expires_at, proof) = rest.split_once('.')?;

            Some(Self {
                license: license.parse().ok()?,
                expires_at: expires_at.parse().ok()?,
                proof: proof.parse::<Uuid>().ok()?.into_bytes().into(),
            })
        };
        parse().ok_or(Refusal::InvalidKey)
    }
}

/// The stable releases as a buyer's page shows them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuyersDownloads {
    /// Those that the key may have, newest version first.
    pub releases: Vec<Release>,
    /// The newest version, if it needs a renewal.
    pub needing_renewal: Option<Version>,
    /// Why the key may have none, though there are some.
    pub refusal: Option<Refusal>,
    license: License,
    at: Time,
}

impl BuyersDownloads {
    /// A link to a file of one of its releases.
    pub fn link(&self, file: &ReleaseFile) -> DownloadLink {
        DownloadLink::new(&self.license, file, (self.at + LINK_LIFETIME).timestamp())
    }
}

/// What the holder of a key can download.
pub fn buyers_downloads(cx: &Context, key: PresentedKey) -> Decision<BuyersDownloads> {
    cx.look_up(move |unit| {
        let license = find_license_by_key(unit, key)?;
        let mut releases = all_releases(unit, license.item_id)?;
        releases.retain(|release| {
            release
                .files
                .iter()
                .any(|file| !file.name.is_for_updaters())
        });
        let available =
            Available::new(&license, releases, unit.now).on_channel(&Channel::default());

        let mut downloads = BuyersDownloads {
            releases: available.releases().cloned().collect(),
            needing_renewal: available
                .needing_renewal()
                .map(|it| it.settings.version.clone()),
            refusal: None,
            license: license.clone(),
            at: unit.now,
        };

        let has_any = !downloads.releases.is_empty() || downloads.needing_renewal.is_some();
        if has_any
            && let Err(refusal) = split_fault(check_may_download(unit, &license, license.item_id))?
        {
            downloads.releases.clear();
            downloads.needing_renewal = None;
            downloads.refusal = Some(refusal);
        }
        Ok(downloads)
    })
}

/// As [`find_file`](super::find_file). Whatever is wrong, a stranger learns only `InvalidKey`.
pub fn find_linked_file(
    cx: &Context,
    link: DownloadLink,
    request: FileRequest,
) -> Decision<Option<ReleaseFile>> {
    let is_download = request.is_download;
    let found = cx.look_up(move |unit| {
        let now = unit.now;
        let license = unit
            .licenses()?
            .find(link.license, now)?
            .ok_or(Refusal::InvalidKey)?;

        match split_fault(file_for(unit, &license, license.item_id, &request))? {
            Ok(Some(file)) if link.opens(&license, &file, now) => Ok((license, Some(file))),
            _ => Err(Refusal::InvalidKey.into()),
        }
    });

    start_license_on_download(cx, found, is_download)
}
