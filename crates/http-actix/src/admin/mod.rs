//! The API that sellers call with a token.

pub(crate) mod activations;
pub(crate) mod bulk;
pub(crate) mod buyers;
pub(crate) mod deliveries;
pub(crate) mod events;
pub(crate) mod items;
pub(crate) mod key_actions;
mod key_body;
pub(crate) mod key_files;
mod key_filter;
pub(crate) mod keys;
pub(crate) mod logos;
pub(crate) mod mails;
pub(crate) mod projects;
pub(crate) mod purchases;
pub(crate) mod release_files;
pub(crate) mod releases;
mod shop_secrets;
pub(crate) mod signing_keys;
pub(crate) mod tokens;
pub(crate) mod unmatched;
pub(crate) mod webhooks;

use actix_web::HttpResponse;
use domain::Page;
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

/// One page of a list, newest first.
#[derive(Serialize, ToSchema)]
struct List<T> {
    data: Vec<T>,
    /// The `cursor` of the next page, or `null` on the last.
    #[schema(required)]
    next_cursor: Option<Uuid>,
}

impl<T: Serialize> List<T> {
    fn reply<Entry: Into<T>>(page: Page<Entry>) -> HttpResponse {
        let page = page.map(Entry::into);
        HttpResponse::Ok().json(Self {
            data: page.entries,
            next_cursor: page.next_cursor,
        })
    }
}

/// Declares a list's query: its own filters, then `limit` and `cursor`.
///
/// serde's `flatten` would do this too, but it lets unknown members through.
macro_rules! list_query {
    (struct $name:ident { $($filters:tt)* }) => {
        #[derive(serde::Deserialize, utoipa::IntoParams)]
        #[serde(deny_unknown_fields)]
        #[into_params(parameter_in = Query)]
        pub(crate) struct $name {
            $($filters)*
            #[param(minimum = 1, maximum = 1000, default = 50)]
            limit: Option<u32>,
            /// The `next_cursor` of the page before.
            cursor: Option<uuid::Uuid>,
        }

        impl $name {
            fn page(&self) -> Result<domain::PageRequest, domain::Invalid> {
                domain::PageRequest::new(self.limit, self.cursor)
            }
        }
    };
}

use list_query;

list_query! {
    struct Paging {}
}

list_query! {
    struct ProjectQuery {
        project_id: Option<Uuid>,
    }
}

/// Applies a member of a `PATCH`: an absent one leaves `target` as it is.
fn assign<T>(target: &mut T, member: Option<T>) {
    if let Some(value) = member {
        *target = value;
    }
}
