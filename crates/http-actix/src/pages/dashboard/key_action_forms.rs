//! The forms on a key's page. Each unfolds to say what it will do.

use domain::buyer::Profile;
use domain::catalog::Item;
use domain::license::License;
use maud::{Markup, Render, html};

use super::choices::item_choices;
use super::erasure;
use super::visit::Visit;
use crate::pages::form::Form;
use crate::pages::machines;
use crate::pages::widgets::notice;

pub(super) struct Actions<'a> {
    pub(super) visit: &'a Visit,
    pub(super) license: &'a License,
    pub(super) profile: &'a Profile,
    pub(super) items: &'a [Item],
    pub(super) form: &'a Form,
}

impl Render for Actions<'_> {
    fn render(&self) -> Markup {
        let license = self.license;
        let terms = license.terms();

        html! {
            section.card.actions {
                h2 { "Actions" }
                (self.change_address())
                @if license.revoked_at.is_none() {
                    @if terms.expires_at.is_some() || terms.pending_valid_days.is_some() { (self.renew()) }
                    (self.move_to())
                    @if terms.offline_days.is_some() {
                        (self.folded("Air-gapped token", "offline-token", "machine_fingerprint", machines::offline_fields(self.form)))
                    }
                    (self.replace())
                    @if license.order_id.is_some() { (self.refund()) }
                    (self.revoke())
                }
                @if let Some(email) = &license.settings.email && self.visit.is_admin() {
                    details {
                        summary { "Erase the buyer" }
                        (erasure::form_for(license.project_id, email))
                    }
                }
            }
        }
    }
}

impl Actions<'_> {
    /// It is open if the page shows it refused, which is told by its `field`.
    fn folded(&self, title: &str, action: &str, field: &str, content: Markup) -> Markup {
        html! {
            details open[self.form.has(field)] {
                summary { (title) }
                form.stack method="post" action={ "/admin/keys/" (self.license.id) "/" (action) } { (content) }
            }
        }
    }

    fn may_mail(&self) -> bool {
        self.visit.cx.sends_mail() && self.license.revoked_at.is_none()
    }

    fn change_address(&self) -> Markup {
        let email = self.license.settings.email.as_ref();
        let mut form = self.form.clone();
        if !form.has("email") {
            form = form
                .with_some("email", email)
                .with_flag("for_all", true)
                .with_flag("send_mail", true);
        }

        let profile = self.profile;
        let has_more = profile.sale.is_some()
            || !profile.other_keys.is_empty()
            || !profile.other_sales.is_empty();
        let title = if email.is_some() {
            "Change the address"
        } else {
            "Add an address"
        };

        self.folded(
            title,
            "address",
            "email",
            html! {
                (form.field("email", "New address").required())
                @if has_more && email.is_some() {
                    (form.field("for_all", "On this buyer's other keys and sales too").check())
                }
                @if self.may_mail() { (form.field("send_mail", "Send the keys there").check()) }
                div { button { "Change it" } }
            },
        )
    }

    fn renew(&self) -> Markup {
        self.folded("Renew", "renew", "days", html! {
            (self.form.field("days", "By this many days").number().hint("Added to the later of today and the expiry."))
            (self.form.field("expires_at", "Or through this date").hint("Such as 2040-06-26."))
            div { button { "Renew" } }
        })
    }

    fn move_to(&self) -> Markup {
        let license = self.license;
        let is_choice = |item: &&Item| {
            let is_offered = item.settings.keys_enabled && !item.settings.archived;
            is_offered && item.project_id == license.project_id && item.id != license.item_id
        };
        let others: Vec<_> = self.items.iter().filter(is_choice).cloned().collect();
        if others.is_empty() {
            return html! {};
        }

        self.folded(
            "Move",
            "move",
            "item_id",
            html! {
                (self.form.field("item_id", "To this item")
                    .choice(item_choices(&others))
                    .hint("The key takes its terms, and keeps its text, machines and expiry."))
                div { button { "Move the key" } }
            },
        )
    }

    fn replace(&self) -> Markup {
        let ticked = Form::default().with_flag("send_new_key", true);

        self.folded(
            "Replace",
            "rotate",
            "send_new_key",
            html! {
                p { "The old key stops working at once. Seats and terms stay." }
                @if self.may_mail() && self.license.settings.email.is_some() {
                    (ticked.field("send_new_key", "Mail the buyer the new key").check())
                } @else {
                    p.muted { "You will need to send the buyer the new key." }
                }
                div { button.danger { "Replace the key" } }
            },
        )
    }

    fn refund(&self) -> Markup {
        self.folded("Refund", "refund", "", html! {
            p { "This marks the order as refunded, and revokes its keys of this item for good." }
            p.muted {
                "It moves no money, and ends no subscription: do that in your shop. A shop that is \
                 connected reports its own refunds."
            }
            div { button.danger { "Record the refund" } }
        })
    }

    fn revoke(&self) -> Markup {
        self.folded("Revoke", "revoke", "reason", html! {
            (notice(
                "warn",
                "This is final. Nothing makes a revoked key work again. To stop it for a while, \
                 suspend it instead.",
            ))
            (self.form.field("reason", "Reason"))
            div { button.danger { "Revoke for good" } }
        })
    }
}
