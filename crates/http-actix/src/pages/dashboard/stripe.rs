//! The part of a project's page that connects it to Stripe.

use domain::catalog::Project;
use maud::{Markup, html};

use super::visit::Visit;
use crate::pages::form::Form;
use crate::pages::widgets::{copyable, switch_badge};

const STRIPE_EVENTS: &str = "checkout.session.completed, checkout.session.async_payment_succeeded, \
    charge.refunded, charge.dispute.created, charge.dispute.closed, invoice.paid and \
    invoice_payment.paid";

pub(super) fn section(visit: &Visit, project: &Project, form: &Form) -> Markup {
    let base = visit.base_url();
    let id = project.id;
    let is_on = project.settings.stripe_webhook_secret.is_some();
    let hint = if is_on {
        "One is set. Enter another to replace it."
    } else {
        "Stripe shows it with the endpoint. It starts with whsec_."
    };

    html! {
        section.card {
            div.head { h2 { "Stripe" } (switch_badge("Stripe", is_on)) }
            div.field {
                p { "Add this webhook endpoint in Stripe." }
                (copyable("the endpoint", &format!("{base}/api/v1/stripe/{id}")))
                small { "Select the events " (STRIPE_EVENTS) "." }
            }
            div.field {
                p { "After payment, send buyers here." }
                (copyable(
                    "the success URL",
                    &format!("{base}/claim/{id}?checkout={{CHECKOUT_SESSION_ID}}"),
                ))
            }
            @if visit.is_admin() {
                form.stack method="post" action={ "/admin/projects/" (id) "/stripe" } {
                    (form.field("stripe_webhook_secret", "Signing secret")
                        .password("off")
                        .hint(hint))
                    div.row {
                        button { "Save secret" }
                        @if is_on { button.quiet name="off" value="on" { "Turn Stripe off" } }
                    }
                }
            }
        }
    }
}
