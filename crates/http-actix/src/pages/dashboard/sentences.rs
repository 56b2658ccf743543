//! An event as a sentence that names its buyer and its item.

use domain::event::{Detail, Event, EventType, Subjects};
use domain::purchase::LOST_DISPUTE;
use domain::time::Time;
use maud::{Markup, Render, html};

use crate::pages::widgets::{counted, day, money};

const LONGEST_NAME: usize = 80;

pub(super) struct Sentence<'a> {
    pub(super) event: &'a Event,
    pub(super) subjects: &'a Subjects,
}

/// Someone's text, kept short, and apart from the direction of the words around it.
fn quoted(text: &str) -> Markup {
    let start: String = text.chars().take(LONGEST_NAME).collect();
    html! { bdi { (start) @if start.len() < text.len() { "…" } } }
}

impl Sentence<'_> {
    fn text(&self, name: &str) -> Option<&str> {
        match self.event.data.get(name)? {
            Detail::Text(text) => Some(text),
            _ => None,
        }
    }

    fn number(&self, name: &str) -> Option<u64> {
        match self.event.data.get(name)? {
            Detail::Number(number) => Some(*number),
            _ => None,
        }
    }

    fn is(&self, name: &str) -> bool {
        self.event.data.get(name) == Some(&Detail::Flag(true))
    }

    fn named(&self, fact: &str) -> Markup {
        quoted(self.text(fact).unwrap_or_default())
    }

    fn item(&self, fact: &str) -> Markup {
        let name = self
            .event
            .parsed(fact)
            .and_then(|id| self.subjects.items.get(&id));
        quoted(name.map_or("a deleted item", String::as_str))
    }

    /// Such as "Ada's key for Synth", with a link if the key is still there.
    fn key(&self, article: &str) -> Markup {
        let id = self.event.license_id;
        let holder = id.and_then(|id| self.subjects.holders.get(&id));

        let words = html! {
            @match holder {
                Some(Some(name)) => { (quoted(name)) "'s" }
                _ => (article),
            }
            " key"
        };
        html! {
            @match holder.and(id) {
                Some(id) => a href={ "/admin/keys/" (id) } { (words) },
                None => (words),
            }
            @if self.text("item_id").is_some() && self.event.kind != EventType::KeyMoved {
                " for " (self.item("item_id"))
            }
        }
    }

    fn buyer(&self) -> Markup {
        let buyer = self
            .event
            .parsed("purchase_id")
            .and_then(|id| self.subjects.buyers.get(&id)?.as_deref());
        quoted(buyer.or(self.text("email")).unwrap_or("Someone"))
    }

    fn machine(&self) -> Markup {
        quoted(
            self.text("label")
                .or(self.text("machine_id"))
                .unwrap_or("A machine"),
        )
    }

    fn price(&self) -> Markup {
        html! {
            @if let Some(amount) = self.number("amount_cents") { " for " (money(amount, self.text("currency"))) }
            @if self.is("test") { ", as a test" }
        }
    }

    fn expiry(&self, words: &str) -> Markup {
        html! { @if let Some(end) = self.event.parsed::<Time>("expires_at") { (words) (day(end)) } }
    }

    fn cause(&self, fact: &str) -> Markup {
        html! { @if let Some(cause) = self.text(fact) { ": " bdi { (cause.trim_end_matches('.')) } } }
    }

    fn changes(&self) -> Markup {
        let Some(Detail::List(names)) = self.event.data.get("changed") else {
            return html! {};
        };

        let plain = |name: &String| match name.as_str() {
            "expires_at" => "expiry".to_owned(),
            "max_activations" => "machines".to_owned(),
            name => name.replace('_', " "),
        };
        html! { " (" (names.iter().map(plain).collect::<Vec<_>>().join(", ")) ")" }
    }

    /// Stands for all the events of its batch.
    pub(super) fn of_batch(&self) -> Markup {
        let keys = counted(self.number("batch_size").unwrap_or(1), "key");

        html! {
            @if self.event.kind == EventType::KeyIssued {
                (keys) " for " (self.item("item_id")) " were issued"
                @if let Some(batch) = self.text("batch") { " as " (quoted(batch)) }
            } @else {
                (keys) " were chosen to be " (self.event.type_name().trim_start_matches("key."))
            }
            "."
        }
    }

    fn of_key(&self) -> Option<Markup> {
        let key = self.key("A");

        Some(match self.event.kind {
            EventType::KeyIssued => html! { (key) " was issued" },
            EventType::KeyUpdated if self.is("started") => {
                html! { (key) " was first used" (self.expiry(", and works through ")) }
            }
            EventType::KeyUpdated => html! { (key) " was changed" (self.changes()) },
            EventType::KeyRevoked => html! { (key) " was revoked" (self.cause("reason")) },
            EventType::KeySuspended => {
                html! { (key) " was suspended" @if self.is("disputed") { " over a dispute" } }
            }
            EventType::KeyResumed => html! { (key) " was resumed" },
            EventType::KeyRenewed => html! { (key) " was renewed" (self.expiry(" through ")) },
            EventType::KeyRotated => html! { (key) " was replaced" },
            EventType::KeyExpiring => html! { (key) " expires" (self.expiry(" on ")) },
            EventType::KeyExpired => html! { (key) " has expired" },
            EventType::KeyMoved => {
                html! { (key) " moved from " (self.item("from_item_id")) " to " (self.item("item_id")) }
            }
            EventType::MailFailed => {
                html! { "A mail with " (self.key("a")) " failed" (self.cause("error")) }
            }
            EventType::ActivationCreated => {
                html! { (self.machine()) " took a seat on " (self.key("a")) }
            }
            EventType::ActivationUpdated => {
                html! { (self.machine()) " changed its seat on " (self.key("a")) }
            }
            EventType::ActivationRemoved => html! {
                (self.machine()) @if self.is("lapsed") { " fell silent and" } " left " (self.key("a"))
            },
            _ => return None,
        })
    }

    fn of_sale(&self) -> Option<Markup> {
        let order = self.named("order_id");

        Some(match self.event.kind {
            EventType::PurchaseCompleted => {
                html! { (self.buyer()) " bought " (self.item("item_id")) (self.price()) }
            }
            EventType::PurchaseRefunded => html! {
                (self.buyer()) "'s order " (order) " of " (self.item("item_id"))
                @if self.text("reason") == Some(LOST_DISPUTE) { " was lost in a dispute" } @else { " was refunded" }
            },
            EventType::PurchaseUnmatched => html! {
                (self.buyer()) "'s order " (order) (self.price()) " " a href="/admin/unmatched" { "needs you" }
                span.muted { (self.sold_ids()) }
            },
            EventType::PurchaseDismissed => {
                html! { "The unmatched order " (order) " was dismissed" }
            }
            EventType::KeyImported => html! {
                (counted(self.number("count").unwrap_or(0), "key")) " for " (self.named("name")) " came from a file"
            },
            EventType::BuyerErased
                if self.number("keys") == Some(0) && self.number("sales") == Some(0) =>
            {
                html! { "An erasure found no key or sale" }
            }
            EventType::BuyerErased => html! {
                "A buyer was erased from " (counted(self.number("keys").unwrap_or(0), "key"))
                " and " (counted(self.number("sales").unwrap_or(0), "sale"))
            },
            _ => return None,
        })
    }

    /// For a sale that 0.1.0 could not match, the event is all that there is.
    fn sold_ids(&self) -> String {
        let ids = [
            "payment_link",
            "keystile_item",
            "payment_intent",
            "subscription_id",
        ];
        let ids: Vec<_> = ids.iter().filter_map(|name| self.text(name)).collect();
        if ids.is_empty() {
            return String::new();
        }
        format!(" ({})", ids.join(", "))
    }

    /// Every other type is a noun and a verb, a team's own too.
    fn of_thing(&self) -> Markup {
        let name = self.event.type_name().replace('_', " ");
        let (noun, verb) = name.rsplit_once('.').unwrap_or(("event", &name));
        let name = ["name", "email", "host", "kid", "version"]
            .iter()
            .find_map(|fact| self.text(fact));

        html! {
            "The " (noun.replace('.', " ")) @if let Some(name) = name { " " (quoted(name)) }
            @if self.text("release_id").is_some() { " of " (self.item("item_id")) }
            " was " (verb) (self.changes())
            @if let Some(role) = self.text("role") { ", with the role " (role) }
            @if self.event.license_id.is_some() { ", on " (self.key("a")) }
            @if self.event.kind == EventType::Other { span.muted { (self.facts()) } }
        }
    }

    fn facts(&self) -> String {
        let mut facts = String::new();
        for (name, detail) in self
            .event
            .data
            .iter()
            .filter(|(name, _)| !name.ends_with("_id"))
        {
            let value = match detail {
                Detail::Text(text) => text.clone(),
                Detail::Number(number) => number.to_string(),
                Detail::List(names) => names.join(", "),
                Detail::Flag(is_so) => is_so.to_string(),
                _ => continue,
            };
            facts += &format!(" · {}: {value}", name.replace('_', " "));
        }
        facts
    }
}

impl Render for Sentence<'_> {
    fn render(&self) -> Markup {
        let words = self.of_key().or_else(|| self.of_sale());
        html! { (words.unwrap_or_else(|| self.of_thing())) "." }
    }
}
