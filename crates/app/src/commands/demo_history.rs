//! A month of made-up sales, so that the demo's pages have something to show.

use std::sync::Arc;

use chrono::TimeDelta;
use domain::access::Actor;
use domain::activation::{self, ActivationRequest, Label, MachineId};
use domain::catalog::{self, ItemId, ProjectId};
use domain::purchase::{self, Order};
use domain::time::{Clock, Time};
use domain::{Context, license};

const LABELS: [&str; 5] = [
    "Studio desktop",
    "Laptop",
    "Office PC",
    "Stage rig",
    "Build server",
];

struct FixedClock(Time);

impl Clock for FixedClock {
    fn now(&self) -> Time {
        self.0
    }
}

pub(super) fn add(
    cx: &Context,
    actor: &Actor,
    project: ProjectId,
    perpetual: ItemId,
) -> anyhow::Result<()> {
    let subscription = catalog::create_item(cx, actor.clone(), project, |item| {
        item.name = "Sample subscription".into();
        item.offer.valid_days = Some(21);
        item.offer.grace_days = Some(3);
        item.offer.trial_days = Some(14);
        item.offer.offline_days = Some(90);
        item.offer.entitlements = Some(vec!["export".into(), "cloud-sync".into()]);
        Ok(())
    });
    let items = [perpetual, perpetual, subscription.wait()??.id];

    let mut number = 0;
    for days_ago in (0..30).rev() {
        let sales = (days_ago * 7 + 3) % 3 + (36 - days_ago) / 14;
        for hours_ago in (1..=sales).rev() {
            number += 1;
            let then = cx.now() - TimeDelta::days(days_ago) - TimeDelta::hours(hours_ago);
            let cx_then = cx.clone().with_clock(Arc::new(FixedClock(then)));
            sell(&cx_then, actor, items[number % items.len()], number)?;
        }
    }
    Ok(())
}

fn sell(cx: &Context, actor: &Actor, item: ItemId, number: usize) -> anyhow::Result<()> {
    let order_id = (1000 + number).to_string();
    let mut order = Order::new(order_id.clone());
    order.email = Some(format!("buyer{number}@example.com"));
    order.amount_cents = Some(4900);
    order.currency = Some("usd".into());

    let recorded = purchase::record(cx, actor.clone(), item, order).wait()??;
    for view in recorded.view.keys {
        let seats = [1, 2, 1, 3, 2][number % 5];
        for seat in 0..seats {
            let machine = MachineId::new("machine_id", uuid::Uuid::now_v7().to_string())?;
            let mut request = ActivationRequest::new((&view.license.key).into(), machine);
            request.label = Some(Label::new(LABELS[(number + seat) % LABELS.len()].into())?);
            activation::validate(cx, request).wait()??;
        }

        match number % 19 {
            7 => {
                license::suspend(cx, actor.clone(), view.license.id).wait()??;
            }
            13 => {
                purchase::refund(cx, actor.clone(), item, order_id.clone()).wait()??;
            }
            _ => {}
        }
    }
    Ok(())
}
