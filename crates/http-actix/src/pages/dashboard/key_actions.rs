//! The buttons on a key's page.

use actix_web::http::StatusCode;
use actix_web::web;
use domain::buyer::{self, AddressChange};
use domain::license::{self, LicenseId, Renewal};
use domain::{Rejection, activation, outbox, purchase};

use super::key;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::{PathId, path_id};
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::machines;

async fn saved<T>(visit: Visit, id: LicenseId, form: Form, result: Result<T, Rejection>) -> Reply {
    let has_mailed = form.flag("send_mail") || form.flag("send_new_key");
    let news = if has_mailed { "mailed" } else { "saved" };

    match result {
        Ok(_) => Ok(go_to(format!("/admin/keys/{id}?{news}"))),
        Err(rejection) => key::page(visit, id, form.refused(rejection)?).await,
    }
}

pub(crate) async fn revoke(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = license::revoke(&visit.cx, visit.actor(), id, form.text("reason")).await?;
    saved(visit, id, form, result).await
}

pub(crate) async fn suspend(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = license::suspend(&visit.cx, visit.actor(), id).await?;
    saved(visit, id, form, result).await
}

pub(crate) async fn resume(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = license::resume(&visit.cx, visit.actor(), id).await?;
    saved(visit, id, form, result).await
}

pub(crate) async fn rotate(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = if form.flag("send_new_key") {
        license::rotate_and_mail(&visit.cx, visit.actor(), id).await?
    } else {
        license::rotate(&visit.cx, visit.actor(), id).await?
    };
    saved(visit, id, form, result).await
}

pub(crate) async fn mail(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = outbox::mail_key(&visit.cx, visit.actor(), id).await?;
    saved(visit, id, form.with_flag("send_mail", true), result).await
}

pub(crate) async fn change_address(
    visit: Visit,
    PathId(id): PathId<LicenseId>,
    form: Form,
) -> Reply {
    let mut change = AddressChange::new(form.text("email").unwrap_or_default());
    change.is_for_all = form.flag("for_all");
    change.send_mail = form.flag("send_mail");

    let result = buyer::change_address(&visit.cx, visit.actor(), id, change).await?;
    saved(visit, id, form, result).await
}

pub(crate) async fn refund(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = purchase::refund_key(&visit.cx, visit.actor(), id).await?;
    saved(visit, id, form, result).await
}

pub(crate) async fn renew(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let until = form.text("expires_at");
    let renewal = form
        .number("days")
        .and_then(|days| Renewal::parse(days, until.as_deref()));

    let result = match renewal {
        Ok(renewal) => license::renew(&visit.cx, visit.actor(), id, renewal).await?,
        Err(invalid) => Err(invalid.into()),
    };
    saved(visit, id, form, result).await
}

pub(crate) async fn move_to(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let result = match form.required_choice("item_id") {
        Ok(item) => license::move_to(&visit.cx, visit.actor(), id, item).await?,
        Err(invalid) => Err(invalid.into()),
    };
    saved(visit, id, form, result).await
}

pub(crate) async fn free_seat(
    visit: Visit,
    path: web::Path<(String, String)>,
    form: Form,
) -> Reply {
    let id = path_id(&path.0)?;
    let seat = path_id(&path.1)?;

    let result = activation::remove(&visit.cx, visit.actor(), id, seat).await?;
    saved(visit, id, form, result).await
}

pub(crate) async fn offline_token(
    visit: Visit,
    PathId(id): PathId<LicenseId>,
    form: Form,
) -> Reply {
    let result = match machines::offline_request(&form) {
        Ok(request) => activation::offline_token(&visit.cx, visit.actor(), id, request).await?,
        Err(invalid) => Err(invalid.into()),
    };

    let form = match result {
        Ok(Ok(token)) => return Ok(machines::download(token)),
        Ok(Err(refusal)) => form.failed(StatusCode::CONFLICT, refusal),
        Err(rejection) => form.refused(rejection)?,
    };
    key::page(visit, id, form).await
}
