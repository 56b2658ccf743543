//! Receiving a shop's notices, and what the seller is told of that.

use std::sync::Arc;

use super::affected::AffectedIds;
use super::billing::{lock_payments, stores_billing};
use super::customer::record_customer;
use super::fact::add_fact;
use super::settle::settle;
use super::shop_sale::{record_sale, retry_sales};
use super::{Headers, News, Notice, Shop};
use crate::access::Actor;
use crate::catalog::{ProjectId, find_project};
use crate::masking::{mask_prefixed_secrets, masked_for};
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, Pending, Rejection, Secret, UnitOfWork};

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

/// One shop, as one project is connected to it.
pub struct Endpoint {
    shop: Arc<dyn Shop>,
    project: ProjectId,
    secret: Secret,
}

/// Finds the endpoint of the shop with this name, if the project has its secret.
pub fn endpoint(cx: &Context, shop: &str, project: ProjectId) -> Outcome<Endpoint> {
    let shop = cx.shop(shop);

    cx.look_up(move |unit| {
        let shop = shop.clone().ok_or(Rejection::NotFound("shop"))?;
        let found = unit.projects()?.find(project)?;
        let secret = found
            .and_then(|project| project.settings.shop_secret(shop.profile().name).cloned())
            .ok_or(Rejection::NotFound(
                "project with this shop's webhook secret",
            ))?;

        Ok(Endpoint {
            shop,
            project,
            secret,
        })
    })
}

impl Endpoint {
    /// Gives the cause if a request's body is not worth waiting for.
    pub fn check_headers(&self, headers: &Headers, now: Time) -> Result<(), String> {
        self.shop.check_headers(headers, now)
    }

    /// Checks a request's signature and reads it, or gives the cause.
    pub fn read(&self, headers: &Headers, body: &[u8], now: Time) -> Result<Notice, String> {
        self.check_headers(headers, now)?;
        if !self.shop.is_signed(headers, body, &self.secret) {
            let secret = self.shop.profile().secret_name();
            return Err(format!(
                "the signature does not match the project's {secret}"
            ));
        }

        self.shop
            .translate(body)
            .map_err(|cause| format!("the event is malformed: {cause}"))
    }

    /// Applies a notice. Repeats and order of arrival make no difference.
    pub fn record(&self, cx: &Context, notice: Notice) -> Outcome<()> {
        let shop = self.shop.profile().name;
        let project = self.project;

        cx.write(move |unit| {
            if !notice.news.is_empty() {
                record_news(unit, shop, project, notice.news)?;
            }
            Ok(log_notice(unit, shop, project, true, notice.kind)?)
        })
    }

    /// Lets the seller see why a request was refused.
    pub fn record_refusal(&self, cx: &Context, cause: String) -> Pending<()> {
        let shop = self.shop.profile().name;
        let project = self.project;

        cx.write(move |unit| Ok(log_notice(unit, shop, project, false, cause)?))
            .infallible()
    }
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

fn log_notice(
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

/// Facts go first, so that a sale in the same notice is issued with all that is known of it.
pub(super) fn record_news(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    news: Vec<News>,
) -> Result<(), Error> {
    lock_payments(unit, project)?;

    let mut sales = Vec::new();
    let mut affected = AffectedIds::default();
    for news in news {
        match news {
            News::Sale(sale) => sales.push(*sale),
            News::Customer(customer) => record_customer(unit, shop, project, customer)?,
            News::Fact(fact) => {
                let fact = fact.of_shop(unit.cx, shop)?;
                add_fact(unit, project, &fact)?;
                affected.add(unit, project, &fact)?;
            }
        }
    }

    for sale in sales {
        record_sale(unit, shop, project, sale)?;
    }

    retry_sales(unit, project, &affected)?;
    settle(unit, shop, project, affected)
}
