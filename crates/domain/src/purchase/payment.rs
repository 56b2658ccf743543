//! Stripe's news in the words of 0.1.0. New code implements a [`Shop`](super::Shop) instead.

use super::endpoint::record_news;
use super::{Fact, Line, News, Order, STRIPE, ShopSale};
use crate::catalog::ProjectId;
use crate::{Context, Outcome, Rejection, Secret};

/// A checkout that is paid, or that needed no payment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checkout {
    /// Its order id is the checkout's id.
    pub order: Order,
    /// What the checkout's metadata gives as the item's id.
    pub named_item: Option<String>,
    /// The payment link that it came from, which names the item otherwise.
    pub payment_link: Option<String>,
    /// The payment of a one-off sale.
    pub payment_id: Option<String>,
    /// The subscription of a recurring sale.
    pub subscription_id: Option<String>,
}

impl Checkout {
    /// A checkout that names nothing.
    pub fn new(order: Order) -> Self {
        Self {
            order,
            named_item: None,
            payment_link: None,
            payment_id: None,
            subscription_id: None,
        }
    }
}

/// Its `named_item` may be several ids, with commas between them.
impl From<Checkout> for ShopSale {
    fn from(checkout: Checkout) -> Self {
        let unnamed = Line {
            quantity: checkout.order.quantity,
            ..Line::new(checkout.payment_link)
        };

        let mut lines: Vec<Line> = Vec::new();
        for name in checkout
            .named_item
            .unwrap_or_default()
            .split(',')
            .map(str::trim)
        {
            let line = Line {
                named_item: Some(name.to_owned()),
                ..unnamed.clone()
            };
            if !name.is_empty() && !lines.contains(&line) {
                lines.push(line);
            }
        }
        if lines.is_empty() {
            lines.push(unnamed);
        }

        let order = Order {
            payment_id: checkout.payment_id,
            subscription_id: checkout.subscription_id,
            ..checkout.order
        };
        Self::new(order, lines)
    }
}

/// What one of Stripe's events tells us.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "its variants are released")]
pub enum PaymentNews {
    /// A sale.
    Checkout(Checkout),
    /// Something about payments, whose sale may be yet to arrive.
    Facts(Vec<Fact>),
}

/// The secret that a project's Stripe events are signed with.
pub fn stripe_secret(cx: &Context, project: ProjectId) -> Outcome<Secret> {
    cx.look_up(move |unit| {
        let found = unit.projects()?.find(project)?;
        let secret = found
            .and_then(|project| project.settings.stripe_webhook_secret)
            .ok_or(Rejection::NotFound("project with a Stripe webhook secret"))?;
        Ok(secret)
    })
}

/// Applies news whose signature has been checked. Repeats and order of arrival make no difference.
pub fn record_payment(cx: &Context, project: ProjectId, news: PaymentNews) -> Outcome<()> {
    let news = match news {
        PaymentNews::Checkout(checkout) => vec![ShopSale::from(checkout).into()],
        PaymentNews::Facts(facts) => {
            let facts = facts.into_iter().map(Fact::in_shops_words);
            facts.map(News::Fact).collect()
        }
    };

    cx.write(move |unit| record_news(unit, STRIPE, project, news))
}
