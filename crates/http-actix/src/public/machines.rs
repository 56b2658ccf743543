//! A key's machines.

use domain::PageRequest;
use domain::activation::{self, MachineId};
use domain::license::PresentedKey;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::checked;
use super::replies::Success;
use crate::deadline::with_deadline;
use crate::error::Reply;
use crate::extract::{Cx, PublicJson};
use crate::openapi::always_true;
use crate::timestamp::Timestamp;

#[derive(Deserialize, ToSchema)]
pub(crate) struct MachinesRequest {
    #[schema(max_length = 2048)]
    key: String,
    /// The machine that asks.
    #[schema(min_length = 1, max_length = 512)]
    machine_id: Option<String>,
    /// An earlier reply's `next_cursor`.
    cursor: Option<Uuid>,
}

#[derive(Serialize, ToSchema)]
struct MachineList {
    #[schema(schema_with = always_true)]
    success: bool,
    /// The newest 1,000.
    machines: Vec<KeyMachine>,
    /// Present if there are more.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    next_cursor: Option<Uuid>,
}

#[derive(Serialize, ToSchema)]
struct KeyMachine {
    /// The seat's id, for `replace`.
    id: Uuid,
    #[schema(required)]
    label: Option<String>,
    last_seen_at: Timestamp,
    /// It has an air-gapped token, so it cannot be replaced.
    locked: bool,
    /// Present if the request had a `machine_id`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    this_machine: Option<bool>,
}

impl From<activation::Machine> for KeyMachine {
    fn from(machine: activation::Machine) -> Self {
        Self {
            id: machine.id.into(),
            label: machine.label,
            last_seen_at: Timestamp(machine.last_seen_at),
            locked: machine.is_locked,
            this_machine: machine.is_caller,
        }
    }
}

/// List a key's machines
///
/// So that an app on a full key can offer to replace one. Machine ids are never shown.
#[utoipa::path(post, path = "/api/v1/keys/machines", tag = "Apps",
    request_body = MachinesRequest,
    responses((status = 200, description = "The decision.", body = inline(Success<MachineList>))),
)]
pub(crate) async fn list_machines(cx: Cx, PublicJson(body): PublicJson<MachinesRequest>) -> Reply {
    let key = checked(|| PresentedKey::new(&body.key))?;
    let caller = checked(|| {
        body.machine_id
            .map(|id| MachineId::new("machine_id", id))
            .transpose()
    })?;

    let page = PageRequest::large(body.cursor);
    let decision = with_deadline(activation::machines(&cx, key, caller, page)).await?;

    let list = decision.map(|page| MachineList {
        success: true,
        next_cursor: page.next_cursor,
        machines: page.entries.into_iter().map(KeyMachine::from).collect(),
    });
    Ok(Success::reply(list))
}
