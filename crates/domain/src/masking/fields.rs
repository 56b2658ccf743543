//! Every field in which people can write what they like.
//!
//! An item's agreement and a seller's name and contact are left out, because anyone may read them.

use super::json;
use crate::Page;
use crate::access::{ApiToken, User};
use crate::activation::ActivationView;
use crate::catalog::{Item, Project};
use crate::event::{Detail, Event, EventData, Subjects};
use crate::license::{License, LicenseView};
use crate::outbox::LoggedMail;
use crate::purchase::{LoggedNotice, Order, Purchase, PurchaseView, UnmatchedSale};

/// The facts of an event that Keystile itself writes.
const OWN_FACTS: [&str; 13] = [
    "activation_id",
    "batch_start",
    "changed",
    "from_item_id",
    "item_id",
    "key",
    "key_id",
    "kid",
    "project_id",
    "purchase_id",
    "release_id",
    "token_id",
    "webhook_id",
];

/// Something that holds text which people wrote.
pub(crate) trait FreeText {
    /// Lets `visit` read and change each such text.
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String));
}

impl FreeText for String {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(self);
    }
}

impl<T: FreeText> FreeText for Option<T> {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        if let Some(thing) = self {
            thing.visit_text(visit);
        }
    }
}

impl<T: FreeText> FreeText for Vec<T> {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        for thing in self {
            thing.visit_text(visit);
        }
    }
}

impl<T: FreeText> FreeText for Page<T> {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.entries.visit_text(visit);
    }
}

impl FreeText for Project {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.settings.brand.mail_text.visit_text(visit);
        visit(&mut self.settings.name);
    }
}

impl FreeText for Item {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.settings.name);
        self.settings.stripe_payment_link.visit_text(visit);
        self.settings.shop_ids.visit_text(visit);
        self.settings.offer.entitlements.visit_text(visit);
    }
}

impl FreeText for License {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.order_id.visit_text(visit);
        self.batch.visit_text(visit);
        self.settings.email.visit_text(visit);
        self.settings.name.visit_text(visit);
        self.settings.subscription_id.visit_text(visit);
        self.settings.payment_id.visit_text(visit);
        self.settings.terms.entitlements.visit_text(visit);

        if let Some(metadata) = &mut self.settings.metadata {
            json::visit_values(metadata, visit);
        }
    }
}

impl FreeText for LicenseView {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.license.visit_text(visit);
    }
}

impl FreeText for ActivationView {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.activation.label.visit_text(visit);
    }
}

impl FreeText for Order {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.order_id);
        self.email.visit_text(visit);
        self.name.visit_text(visit);
        self.currency.visit_text(visit);
        self.payment_id.visit_text(visit);
        self.subscription_id.visit_text(visit);
    }
}

impl FreeText for Purchase {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.order.visit_text(visit);
    }
}

impl FreeText for PurchaseView {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.purchase.visit_text(visit);
        self.keys.visit_text(visit);
    }
}

impl FreeText for UnmatchedSale {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.order.visit_text(visit);
        self.line.sold_id.visit_text(visit);
        self.line.named_item.visit_text(visit);
    }
}

impl FreeText for LoggedMail {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.recipient);
        self.last_error.visit_text(visit);
    }
}

impl FreeText for LoggedNotice {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.text);
    }
}

impl FreeText for ApiToken {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.name);
    }
}

impl FreeText for User {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.email);
    }
}

impl FreeText for Event {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        visit(&mut self.actor);
        self.data.visit_text(visit);
    }
}

impl FreeText for Subjects {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        let people = self
            .holders
            .values_mut()
            .chain(self.buyers.values_mut())
            .flatten();
        for name in self.items.values_mut().chain(people) {
            visit(name);
        }
    }
}

impl FreeText for EventData {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        for (name, detail) in self.iter_mut() {
            if !OWN_FACTS.contains(&name) {
                detail.visit_text(visit);
            }
        }
    }
}

impl FreeText for Detail {
    fn visit_text(&mut self, visit: &mut dyn FnMut(&mut String)) {
        match self {
            Self::Text(text) => visit(text),
            Self::List(texts) => texts.visit_text(visit),
            Self::Unset | Self::Flag(_) | Self::Number(_) => {}
        }
    }
}
