//! Mailing a key, and what became of its mails.

use actix_web::HttpResponse;
use domain::license::LicenseId;
use domain::outbox::{self, LoggedMail};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, Paging};
use crate::error::{ApiError, Reply};
use crate::extract::{Caller, Cx, PathId, Query};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Mail {
    id: Uuid,
    recipient: String,
    /// `purchase`, `recovery`, `replacement`, `issue`, `resend` or `rotation`.
    #[schema(example = "purchase")]
    occasion: &'static str,
    /// `pending`, `succeeded` once the mail server has taken it, or `failed`.
    #[schema(example = "succeeded")]
    state: &'static str,
    last_error: Option<String>,
    created_at: Timestamp,
}

impl From<LoggedMail> for Mail {
    fn from(mail: LoggedMail) -> Self {
        Self {
            id: mail.id.into(),
            recipient: mail.recipient,
            occasion: mail.occasion.as_str(),
            state: mail.state.as_str(),
            last_error: mail.last_error,
            created_at: Timestamp(mail.created_at),
        }
    }
}

#[derive(Serialize, ToSchema)]
struct QueuedMail {
    queued: bool,
}

/// Mail a key
///
/// It goes to the key's present address.
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/mail", tag = "Keys",
    params(("id" = Uuid, Path)),
    responses(
        (status = 202, description = "The mail is queued.", body = QueuedMail),
        (status = 409, body = ApiError,
            description = "The key is revoked or has no address, or the server sends no mail."),
    ),
)]
pub(crate) async fn mail_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
) -> Reply {
    outbox::mail_key(&cx, actor, id).await??;
    Ok(HttpResponse::Accepted().json(QueuedMail { queued: true }))
}

/// List a key's mails
#[utoipa::path(get, path = "/api/v1/admin/keys/{id}/mails", tag = "Keys",
    params(("id" = Uuid, Path), Paging),
    responses((status = 200, description = "A page of mails.", body = inline(List<Mail>))),
)]
pub(crate) async fn list_mails(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    query: Query<Paging>,
) -> Reply {
    let page = outbox::list_mails(&cx, actor, id, query.page()?).await??;
    Ok(List::<Mail>::reply(page))
}
