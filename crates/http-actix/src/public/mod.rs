//! The API that apps call. It needs no authentication, and never tells who a buyer is.

pub(crate) mod items;
pub(crate) mod keys;
pub(crate) mod machines;
pub(crate) mod replies;
pub(crate) mod tokens;
pub(crate) mod trials;
pub(crate) mod usage;

use domain::Invalid;
use domain::catalog::ItemId;

use crate::error::ApiError;

/// Runs the checks of a request's members. On this API a bad one is a 400.
fn checked<T>(read: impl FnOnce() -> Result<T, Invalid>) -> Result<T, ApiError> {
    read().map_err(ApiError::bad_request)
}

/// An empty list is refused, since taking it for none would let every item's key in.
fn item_ids(listed: Option<&[Uuid]>) -> Result<Vec<ItemId>, Invalid> {
    match listed {
        None => Ok(Vec::new()),
        Some([]) => Err(Invalid::new("item_ids", "must not be empty")),
        Some(ids) => Ok(ids.iter().copied().map(ItemId::from).collect()),
    }
}

/// Declares a request for a seat, with its own members and then those that all such requests have.
macro_rules! seat_request {
    (struct $name:ident { $machine:ident, $($own:tt)* }) => {
        #[derive(serde::Deserialize, utoipa::ToSchema)]
        pub(crate) struct $name {
            #[schema(max_length = 2048, example = "7Q2M-9XKD-4TBW-H6RA")]
            key: String,
            /// Stable, unique and not personal.
            #[schema(min_length = 1, max_length = 512, example = "my-machine")]
            $machine: String,
            /// A name by which the buyer will recognise the machine.
            #[schema(max_length = 1024)]
            label: Option<String>,
            /// The item that the app is. Another item's key gets `item_mismatch`.
            item_id: Option<uuid::Uuid>,
            /// The same, for an app with several editions: a key of any of these items will do.
            #[schema(min_items = 1)]
            item_ids: Option<Vec<uuid::Uuid>>,
            /// When the app was built, as a date or a time, for keys with `updates_until`.
            #[schema(example = "2026-03-13")]
            build_date: Option<String>,
            /// The `id` of one of the key's machines. It is freed and this one seated, or neither.
            replace: Option<uuid::Uuid>,
            /// Send `true` on a refresh: a machine whose seat was freed then gets
            /// `activation_not_found`. Floating keys, and sites that need no seat, ignore it.
            renew_only: Option<bool>,
            $($own)*
        }

        impl $name {
            fn seat(&self) -> Result<domain::activation::ActivationRequest, domain::Invalid> {
                use domain::activation::{ActivationRequest, Label, MachineId};

                let machine = MachineId::new(stringify!($machine), self.$machine.clone())?;
                let key = domain::license::PresentedKey::new(&self.key)?;

                let mut request = ActivationRequest::new(key, machine);
                request.label = self.label.clone().map(Label::new).transpose()?;
                request.item_id = self.item_id.map(Into::into);
                request.item_ids = $crate::public::item_ids(self.item_ids.as_deref())?;
                request.replace = self.replace.map(Into::into);
                request.renew_only = self.renew_only.unwrap_or(false);

                let parse = |text| domain::time::parse_start("build_date", text);
                request.build_date = self.build_date.as_deref().map(parse).transpose()?;
                Ok(request)
            }
        }
    };
}

use seat_request;
use uuid::Uuid;
