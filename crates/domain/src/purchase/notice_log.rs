//! What the seller is told of a shop's notices.

use super::billing::stores_billing;
use crate::access::Actor;
use crate::catalog::{ProjectId, find_project};
use crate::masking::{mask_prefixed_secrets, masked_for};
use crate::time::Time;
use crate::{Context, Fault, Outcome, UnitOfWork};

const LONGEST_LOGGED_TEXT: usize = 300;

/// The last notice of one shop that was accepted, or the last that was refused.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoggedNotice {
    /// The project that it was sent to.
    pub project_id: ProjectId,
    /// The shop's name.
    pub shop: String,
    /// Which of the two it is.
    pub is_accepted: bool,
    /// Its type if it was accepted, and otherwise the cause.
    pub text: String,
    /// When it came.
    pub at: Time,
}

impl LoggedNotice {
    /// An entry from its parts.
    pub fn new(
        project_id: ProjectId,
        shop: String,
        is_accepted: bool,
        text: String,
        at: Time,
    ) -> Self {
        Self {
            project_id,
            shop,
            is_accepted,
            text,
            at,
        }
    }

    /// Whether this is a refusal, and none of `all` has been accepted from its shop since.
    pub fn is_open_refusal(&self, all: &[Self]) -> bool {
        let is_later_success = |other: &Self| {
            other.is_accepted
                && other.project_id == self.project_id
                && other.shop == self.shop
                && other.at >= self.at
        };
        !self.is_accepted && !all.iter().any(is_later_success)
    }
}

/// Stores two notices for each project and shop.
pub trait NoticeLog {
    /// Adds a notice, in place of the one with the same project, shop and `is_accepted`.
    fn save(&mut self, notice: &LoggedNotice) -> Result<(), Fault>;
    /// All notices, or those of `project`.
    fn list(&mut self, project: Option<ProjectId>) -> Result<Vec<LoggedNotice>, Fault>;
}

/// The last notices of a project's shops.
pub fn last_notices(cx: &Context, actor: Actor, project: ProjectId) -> Outcome<Vec<LoggedNotice>> {
    cx.look_up_as(actor, move |unit, actor| {
        find_project(unit, actor, project)?;
        if !stores_billing(unit)? {
            return Ok(Vec::new());
        }

        let notices = unit.notice_log()?.list(Some(project))?;
        Ok(masked_for(unit, actor, notices)?)
    })
}

/// Each shop that is on, and whose last notice was refused, with its project.
pub(crate) fn refusing_shops(
    unit: &mut UnitOfWork,
    project: Option<ProjectId>,
) -> Result<Vec<(ProjectId, String)>, Fault> {
    if !stores_billing(unit)? {
        return Ok(Vec::new());
    }

    let notices = unit.notice_log()?.list(project)?;
    let mut shops = Vec::new();
    for notice in notices.iter().filter(|it| it.is_open_refusal(&notices)) {
        let project = unit.projects()?.find(notice.project_id)?;
        if project.is_some_and(|it| it.settings.shop_secret(&notice.shop).is_some()) {
            shops.push((notice.project_id, notice.shop.clone()));
        }
    }
    Ok(shops)
}

pub(super) fn log_notice(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    is_accepted: bool,
    mut text: String,
) -> Result<(), Fault> {
    if !stores_billing(unit)? {
        return Ok(());
    }

    mask_prefixed_secrets(&mut text);
    let printable = text.chars().filter(|c| !c.is_control());
    let text = printable.take(LONGEST_LOGGED_TEXT).collect();

    let notice = LoggedNotice::new(project, shop.to_owned(), is_accepted, text, unit.now);
    unit.notice_log()?.save(&notice)
}
