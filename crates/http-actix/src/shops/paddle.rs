//! Paddle Billing.

use domain::Secret;
use domain::purchase::{
    Customer, Headers, Line, News, Notice, Order, PaidPeriod, PaymentCase, PaymentChange,
    PaymentState, Shop, ShopFact, ShopProfile, ShopSale, SubscriptionLine, SubscriptionState,
    SubscriptionStatus,
};
use domain::time::Time;

use super::json::{self, Member};
use super::signature::TimedHeader;

const SIGNATURE: TimedHeader = TimedHeader {
    name: "Paddle-Signature",
    separator: ';',
    before_time: "ts=",
    before_signature: "h1=",
    between_time_and_body: b":",
};

pub(super) struct Paddle;

impl Shop for Paddle {
    fn profile(&self) -> ShopProfile {
        let mut profile = ShopProfile::new("paddle", "Paddle");
        profile.events = &[
            "adjustment.created",
            "adjustment.updated",
            "customer.created",
            "customer.imported",
            "customer.updated",
            "subscription.canceled",
            "subscription.created",
            "subscription.past_due",
            "subscription.paused",
            "subscription.resumed",
            "subscription.updated",
            "transaction.completed",
        ];
        profile.secret_hint =
            "The notification destination's secret key. It starts with pdl_ntfset_.";
        profile.id_prefixes = &["sub_", "txn_"];
        profile.sold_id_prefixes = &["pri_"];
        profile
    }

    fn check_headers(&self, headers: &Headers, now: Time) -> Result<(), String> {
        SIGNATURE.check(headers, now)
    }

    fn is_signed(&self, headers: &Headers, body: &[u8], secret: &Secret) -> bool {
        SIGNATURE.signs(headers, body, secret.expose())
    }

    fn translate(&self, body: &[u8]) -> Result<Notice, String> {
        let json = json::parse(body)?;
        let event = Member::root(&json);
        let kind = event.at("event_type").required_word()?;

        let data = event.at("data");
        let as_of = || event.at("occurred_at").required_time();

        let news = match kind.split_once('.') {
            Some(("transaction", "completed")) => {
                let is_simulated = event.at("event_id").word().starts_with("ntfsim");
                transaction(&data, event.at("occurred_at").time()?, is_simulated)?
            }
            Some(("subscription", _)) => vec![subscription(&data, as_of()?)?.into()],
            Some(("adjustment", _)) => adjustment(&data, as_of()?)?,
            Some(("customer", _)) => vec![customer(&data, as_of()?)?],
            _ => Vec::new(),
        };
        Ok(Notice::new(kind, news))
    }
}

fn transaction(data: &Member, as_of: Option<Time>, is_test: bool) -> Result<Vec<News>, String> {
    let id = data.at("id").required_id()?;
    let origin = data.at("origin").required_word()?;
    let subscription = data.at("subscription_id").id();
    let is_sale = !origin.starts_with("subscription_");

    let mut news = Vec::new();
    let mut line_ids = Vec::new();
    let mut sold_ids = Vec::new();
    for (item, line) in items(data) {
        if !is_one_off(data, &item) {
            line_ids.extend(line.and_then(|line| line.at("id").id()));
            if origin == "subscription_recurring" {
                sold_ids.extend(price_of(&item).id());
            }
        }
    }

    // A one-off charge and a change of card belong to a subscription too, but pay for no period.
    let pays_period = is_sale || matches!(origin, "subscription_recurring" | "subscription_update");
    if pays_period && let Some(subscription) = subscription.clone() {
        let mut period = PaidPeriod::new(subscription, id.clone());
        period.as_of = as_of;
        period.start = data.at("billing_period.starts_at").time()?.or(as_of);
        period.end = data.at("billing_period.ends_at").time()?;
        period.line_ids = line_ids;
        period.sold_ids = sold_ids;

        let payment = ShopFact::invoice_payment(id.clone(), id.clone());
        news.extend([period.into(), payment.into()]);
    }

    let mut order = Order::new(id.clone());
    order.currency = data.at("currency_code").text();
    order.payment_id = Some(id);
    order.is_test = is_test;

    let mut lines = lines(data)?;
    if is_sale {
        order.amount_cents = data
            .at("details.totals.grand_total")
            .or(data.at("details.totals.total"))
            .amount();
        order.subscription_id = subscription;
        if lines.is_empty() {
            return Err(data.at("items").flaw("is missing or empty"));
        }
    } else {
        lines.retain(|line| line.is_one_off);
    }

    if !lines.is_empty() {
        let mut sale = ShopSale::new(order, lines);
        sale.customer_id = data.at("customer_id").id();
        sale.is_extra = !is_sale;
        news.push(sale.into());
    }
    Ok(news)
}

fn price_of<'a>(item: &Member<'a>) -> Member<'a> {
    item.at("price.id").or(item.at("price_id"))
}

/// Each of a transaction's items with its line, which has the id that refunds name.
fn items<'a>(data: &Member<'a>) -> Vec<(Member<'a>, Option<Member<'a>>)> {
    let mut lines = data.at("details.line_items").entries();

    let mut pairs = Vec::new();
    for item in data.at("items").entries() {
        let price = price_of(&item).id();
        let place = lines.iter().position(|line| price_of(line).id() == price);
        pairs.push((item, place.map(|place| lines.remove(place))));
    }
    pairs
}

fn is_one_off(data: &Member, item: &Member) -> bool {
    let has_no_cycle = |item: &Member| item.at("price").has_null("billing_cycle");

    // A subscription is for something, whatever its prices say.
    let all_are = data.at("items").entries().iter().all(has_no_cycle);
    let is_for_plan =
        data.at("subscription_id").is_set() && !data.at("origin").is("subscription_charge");
    has_no_cycle(item) && !(all_are && is_for_plan)
}

fn lines(data: &Member) -> Result<Vec<Line>, String> {
    let mut lines = Vec::new();
    for (item, details) in items(data) {
        // A change of plan credits what was left with a negative quantity.
        if item.at("quantity").number().is_some_and(i64::is_negative) {
            continue;
        }

        let mut line = Line::new(price_of(&item).id());
        line.quantity = item.at("quantity").quantity()?.unwrap_or(1);
        line.is_one_off = is_one_off(data, &item);

        if let Some(details) = details {
            line.id = details.at("id").id();
            line.amount_cents = details.at("totals.total").amount();
        }
        lines.push(line);
    }

    Ok(lines)
}

fn subscription(data: &Member, as_of: Time) -> Result<SubscriptionState, String> {
    let will_end = data.at("scheduled_change.action").is("cancel");
    let status = match data.at("status").required_word()? {
        "trialing" | "active" if will_end => SubscriptionStatus::Cancelled,
        "trialing" => SubscriptionStatus::Trial,
        "active" => SubscriptionStatus::Active,
        "past_due" => SubscriptionStatus::Overdue,
        "paused" => SubscriptionStatus::Paused,
        "canceled" => SubscriptionStatus::Ended,
        _ => return Err(data.at("status").unknown()),
    };

    let mut state = SubscriptionState::new(data.at("id").required_id()?, as_of, status);
    state.period_start = data.at("current_billing_period.starts_at").time()?;
    state.period_end = data.at("current_billing_period.ends_at").time()?;
    state.first_payment_id = data.at("transaction_id").id();
    state.ends_at = match status {
        SubscriptionStatus::Cancelled => data.at("scheduled_change.effective_at").time()?,
        _ => data.at("canceled_at").time()?,
    };

    for item in data.at("items").entries() {
        if !item.at("recurring").is(false)
            && let Some(price) = price_of(&item).id()
        {
            state.lines.push(SubscriptionLine::new(
                price,
                item.at("quantity").quantity()?,
            ));
        }
    }
    Ok(state)
}

fn adjustment(data: &Member, as_of: Time) -> Result<Vec<News>, String> {
    let payment = data.at("transaction_id").required_id()?;
    let action = data.at("action").required_word()?;
    let status = data.at("status").required_word()?;

    // A reversal is an adjustment of its own, so a case is named by its kind.
    let dispute = PaymentCase::Dispute(action.trim_end_matches("_reverse").to_owned());
    let (case, state) = match (action, status) {
        ("refund", "approved") => (PaymentCase::Refund, PaymentState::Reversed),
        ("refund", "reversed") => (PaymentCase::Refund, PaymentState::Restored),
        ("chargeback" | "chargeback_warning", "approved") => (dispute, PaymentState::Disputed),
        ("chargeback" | "chargeback_warning", "reversed")
        | ("chargeback_reverse" | "chargeback_warning_reverse", "approved") => {
            (dispute, PaymentState::Restored)
        }
        _ => return Ok(Vec::new()),
    };

    let change = PaymentChange::new(payment, case, state, Some(as_of));
    if action != "refund" || data.at("type").is("full") {
        return Ok(vec![change.into()]);
    }

    let mut news = Vec::new();
    for item in data.at("items").entries() {
        if item.at("type").is("full") {
            let mut change = change.clone();
            change.line_id = Some(item.at("item_id").required_id()?);
            news.push(change.into());
        }
    }
    Ok(news)
}

fn customer(data: &Member, as_of: Time) -> Result<News, String> {
    let email = data.at("email").required_word()?.to_owned();

    let mut customer = Customer::new(data.at("id").required_id()?, email, as_of);
    customer.name = data.at("name").text();
    Ok(News::Customer(customer))
}
