//! Times on the wire.

use domain::time::{self, Time};
use serde::{Serialize, Serializer};
use utoipa::ToSchema;

/// RFC 3339 in UTC, in whole seconds.
#[derive(Clone, Copy, ToSchema)]
#[schema(value_type = String, format = DateTime, example = "2026-03-13T10:00:00Z")]
pub(crate) struct Timestamp(pub(crate) Time);

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&time::format(self.0))
    }
}
