//! Receiving a shop's notices.

use std::sync::Arc;

use super::affected::AffectedIds;
use super::billing::lock_payments;
use super::customer::record_customer;
use super::fact::add_fact;
use super::notice_log::log_notice;
use super::settle::settle;
use super::shop_sale::{record_sale, retry_sales};
use super::{Headers, News, Notice, Shop};
use crate::catalog::ProjectId;
use crate::time::Time;
use crate::{Context, Error, Outcome, Pending, Rejection, Secret, UnitOfWork};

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
