//! A release and its settings.

use std::fmt;
use std::str::FromStr;

use super::{ReleaseFile, Version};
use crate::catalog::{Item, ItemId};
use crate::event::{EventType, NewEvent, changed_fields};
use crate::id::id_type;
use crate::masking::FreeText;
use crate::time::{self, Time};
use crate::{Invalid, Rejection, check};

const LONGEST_NOTES: usize = 20_000;

id_type! {
    /// Names a [`Release`].
    ReleaseId
}

/// One version of an item.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Release {
    /// Its id. Later ids sort higher.
    pub id: ReleaseId,
    /// What it is a version of.
    pub item_id: ItemId,
    /// What a seller can change.
    pub settings: ReleaseSettings,
    /// When it was first published. From then on its version and its files never change.
    pub published_at: Option<Time>,
    /// Its files, by name.
    pub files: Vec<ReleaseFile>,
    /// When it was made.
    pub created_at: Time,
}

/// The part of a release that a seller edits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReleaseSettings {
    /// Its version.
    pub version: Version,
    /// Who is offered it.
    pub channel: Channel,
    /// What is new, as plain text.
    pub notes: Option<String>,
    /// The date that a key's update window must cover.
    pub build_date: Time,
    /// What Sparkle compares, if that is not the version.
    pub build_number: Option<String>,
    /// Whether keys can see it.
    pub published: bool,
}

impl Release {
    /// A release on the stable channel with no files, built at `created_at` and not published.
    pub fn new(id: ReleaseId, item_id: ItemId, version: Version, created_at: Time) -> Self {
        let settings = ReleaseSettings {
            version,
            channel: Channel::default(),
            notes: None,
            build_date: created_at,
            build_number: None,
            published: false,
        };

        Self {
            id,
            item_id,
            settings,
            published_at: None,
            files: Vec::new(),
            created_at,
        }
    }

    /// The file with exactly this name.
    pub fn file(&self, name: &str) -> Option<&ReleaseFile> {
        self.files.iter().find(|file| file.name.as_str() == name)
    }

    /// A file's own signature, or else the text of the `.sig` file beside it.
    pub fn signature_of<'a>(&'a self, file: &'a ReleaseFile) -> Option<&'a str> {
        let beside = || {
            self.file(&format!("{}.sig", file.name))?
                .details
                .signature
                .as_deref()
        };
        file.details.signature.as_deref().or_else(beside)
    }

    /// Updaters and caches keep what they have fetched, even from a release that was taken back.
    pub(super) fn ensure_may_change(&self, what: &str) -> Result<(), Rejection> {
        if self.published_at.is_some() {
            return Err(Rejection::conflict(format!(
                "{what} has been published, and so never changes; make a new release"
            )));
        }
        Ok(())
    }

    pub(super) fn event(&self, kind: EventType, item: &Item) -> NewEvent {
        NewEvent::new(kind, item.project_id)
            .with("item_id", item.id.to_string())
            .with("release_id", self.id.to_string())
            .with("version", self.settings.version.to_string())
            .with("channel", self.settings.channel.to_string())
    }
}

impl ReleaseSettings {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        check::optional_text("notes", &self.notes, LONGEST_NOTES)?;
        time::check("build_date", Some(self.build_date))?;

        match &self.build_number {
            Some(number) if !is_word(number, ".") => Err(Invalid::new(
                "build_number",
                "must be 1 to 32 digits, points and letters, such as 412 or 1.2.0",
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_fields!(before, self; version, channel, notes, build_date, build_number, published)
    }
}

impl FreeText for Release {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.settings.notes.visit_text(visit);
    }
}

/// The name of a line of releases, such as `beta`. The default is `stable`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Channel(String);

impl Default for Channel {
    fn default() -> Self {
        Self("stable".to_owned())
    }
}

/// `latest` is electron-updater's word for the stable channel.
impl FromStr for Channel {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if !is_word(text, "") {
            return Err(Invalid::new(
                "channel",
                "must be 1 to 32 letters and digits, such as beta",
            ));
        }

        match text.to_ascii_lowercase() {
            name if name == "latest" => Ok(Self::default()),
            name => Ok(Self(name)),
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn is_word(text: &str, also: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || also.contains(c);
    (1..=32).contains(&text.len()) && text.chars().all(is_allowed)
}
