//! Changing all the keys of a list: choose, count, confirm, and watch it go.

use domain::access::Permission;
use domain::license::{self, BulkAction, BulkRequest, BulkRun};
use domain::{Invalid, Rejection};
use maud::{Markup, html};

use super::choices::{item_name, project_choices, project_name};
use super::key_filter;
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::pages::form::Form;
use crate::pages::widgets::{counted, notice, number};

const TITLE: &str = "Change many keys";

/// Few enough that no proxy gives up on the answer.
const KEYS_PER_REQUEST: u64 = 2000;

const ACTIONS: [(&str, &str); 4] = [
    ("renew", "Renew"),
    ("suspend", "Suspend"),
    ("resume", "Resume"),
    ("revoke", "Revoke for good"),
];

pub(crate) async fn choose(visit: Visit, form: Form) -> Reply {
    visit.actor().require(Permission::ManageKeys)?;
    let projects = visit.projects().await?;
    let conditions = conditions(&visit, &form).await?;

    let content = html! {
        form.card method="post" action="/admin/keys/bulk" {
            @if key_filter::is_empty(&form) {
                div.fields { (form.field("project_id", "All keys of").choice(project_choices(&projects, None))) }
            } @else {
                (key_filter::hidden_fields(&form))
                (conditions)
            }
            div.fields {
                (form.field("action", "Action").choice(ACTIONS))
                (form.field("days", "Days to add")
                    .number()
                    .hint("For renewing. They count from today for a key that has expired."))
            }
            div { button { "Count the keys" } }
        }
    };
    Ok(visit.form_page(&form, TITLE, html! {}, content))
}

async fn conditions(visit: &Visit, form: &Form) -> Result<Markup, ApiError> {
    let mut conditions = Vec::new();
    if let Some(id) = form.choice("project_id")? {
        conditions.push((
            "Project",
            project_name(&visit.projects().await?, Some(id)).to_owned(),
        ));
    }
    if let Some(id) = form.choice("item_id")? {
        conditions.push(("Item", item_name(&visit.all_items().await?, id).to_owned()));
    }
    for (name, label) in [
        ("q", "Search"),
        ("status", "State"),
        ("batch", "Batch"),
        ("expires_before", "Expires before"),
    ] {
        conditions.extend(form.text(name).map(|text| (label, text)));
    }

    Ok(html! { dl { @for (label, text) in conditions { dt { (label) } dd { bdi { (text) } } } } })
}

/// A form without the run's name only asks for the count.
fn request(form: &Form) -> Result<BulkRequest, Invalid> {
    let days = match form.raw("action") {
        "renew" => form.number("days")?,
        _ => None,
    };

    let mut request = BulkRequest::new(
        key_filter::parse(form)?,
        BulkAction::parse(form.raw("action"), days)?,
    );
    request.name = form.text("run");
    request.is_dry_run = request.name.is_none();
    request.pause_after = Some(KEYS_PER_REQUEST);
    if request.action == BulkAction::Revoke {
        request.expected = form.number("expected")?;
    }
    Ok(request)
}

pub(crate) async fn change(visit: Visit, form: Form) -> Reply {
    let result = match request(&form) {
        Ok(request) => license::change_many(&visit.cx, visit.actor(), request).await?,
        Err(invalid) => Err(Rejection::from(invalid)),
    };
    let run = match result {
        Ok(run) => run,
        Err(rejection) => return choose(visit, form.refused(rejection)?).await,
    };

    let conditions = conditions(&visit, &form).await?;
    let step = if !form.flag("run") {
        confirmation(
            form.clone()
                .with("run", uuid::Uuid::new_v4())
                .with("expected", run.matched),
            &run,
        )
    } else if run.is_done {
        report(&form, &run)
    } else {
        if !form.flag("is_under_way") {
            finish_unwatched(&visit, request(&form)?);
        }
        progress(&form, &run)
    };
    Ok(visit.page(
        TITLE,
        html! {},
        html! { section.card { (conditions) (step) } },
    ))
}

/// A seller who leaves the page must not leave half of the keys behind. The page shares the work.
fn finish_unwatched(visit: &Visit, mut request: BulkRequest) {
    request.pause_after = None;
    let rest = license::change_many(&visit.cx, visit.actor(), request);

    actix_web::rt::spawn(async move {
        match rest.await {
            Ok(Ok(_)) => {}
            Ok(Err(cause)) => tracing::warn!(%cause, "a bulk action was cut short"),
            Err(cause) => tracing::warn!(%cause, "a bulk action was cut short"),
        }
    });
}

fn hidden_fields(form: &Form) -> Markup {
    html! {
        (key_filter::hidden_fields(form))
        @for name in ["action", "days", "run", "expected"] { (form.hidden(name)) }
    }
}

fn confirmation(form: Form, run: &BulkRun) -> Markup {
    let keys = counted(run.changeable, "key");
    let (button, remark) = match form.raw("action") {
        "renew" => {
            let days = form.number("days").ok().flatten().unwrap_or(0_u32);
            (
                format!("Renew {keys} by {}", counted(days, "day")),
                "Keys that are revoked or never expire stay as they are.",
            )
        }
        "suspend" => (
            format!("Suspend {keys}"),
            "They stop working until you resume them.",
        ),
        "resume" => (
            format!("Resume {keys}"),
            "Keys that a dispute has suspended are resumed too.",
        ),
        _ => (
            format!("Revoke {keys} for good"),
            "This is final. Nothing makes a revoked key work again.",
        ),
    };
    let is_final = form.raw("action") == "revoke";

    html! {
        p { "Of " (counted(run.matched, "key")) " that match, " (number(run.changeable)) " would change." }
        @if run.changeable == 0 {
            div { a.button.quiet href="/admin/keys" { "Back to the keys" } }
        } @else {
            form.stack method="post" action="/admin/keys/bulk" {
                (hidden_fields(&form))
                (notice(if is_final { "warn" } else { "" }, remark))
                div.row {
                    button.danger[is_final] { (button) }
                    a.button.quiet href={ "/admin/keys?" (key_filter::query(&form)) } { "Cancel" }
                }
            }
        }
    }
}

fn progress(form: &Form, run: &BulkRun) -> Markup {
    html! {
        form.stack method="post" action="/admin/keys/bulk" data-continue {
            (hidden_fields(form))
            input type="hidden" name="is_under_way" value="on";
            progress value=(run.seen) max=(run.matched) aria-label="Keys dealt with" {}
            p {
                (number(run.seen)) " of " (counted(run.matched, "key")) " are dealt with. It goes on if you leave, \
                 until you sign out or the server stops. Reloading this page then finishes it, and changes no key twice."
            }
            div { button.quiet { "Look again" } }
        }
    }
}

fn report(form: &Form, run: &BulkRun) -> Markup {
    html! {
        (notice("good", format!("Done. Of {} that matched, {} changed.", counted(run.matched, "key"), number(run.changed))))
        div { a.button href={ "/admin/keys?" (key_filter::query(form)) } { "See the keys" } }
    }
}
