//! Connecting a project to Stripe.

use domain::Invalid;
use domain::catalog::{self, Project, ProjectId};
use maud::{Markup, html};

use super::project::saved;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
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

pub(crate) async fn save(visit: Visit, PathId(id): PathId<ProjectId>, form: Form) -> Reply {
    let is_off = form.flag("off");
    let secret = form.text("stripe_webhook_secret");
    let result = catalog::update_project(&visit.cx, visit.actor(), id, move |settings| {
        let missing = Invalid::new("stripe_webhook_secret", "must not be blank");
        settings.stripe_webhook_secret =
            if is_off { None } else { Some(secret.ok_or(missing)?.into()) };
        Ok(())
    });
    saved(&visit, id, form, result.await?).await
}
