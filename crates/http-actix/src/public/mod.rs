//! The API that apps call. It needs no authentication, and never tells who a buyer is.

pub(crate) mod items;
pub(crate) mod keys;
mod replies;
pub(crate) mod tokens;

use domain::Invalid;
use domain::activation::{ActivationRequest, Label, MachineId};
use domain::license::PresentedKey;

use crate::error::ApiError;

/// Runs the checks of a request's members. On this API a bad one is a 400.
fn checked<T>(read: impl FnOnce() -> Result<T, Invalid>) -> Result<T, ApiError> {
    read().map_err(ApiError::bad_request)
}

fn activation_request(
    key: &str,
    machine: MachineId,
    label: Option<String>,
) -> Result<ActivationRequest, Invalid> {
    let mut request = ActivationRequest::new(PresentedKey::new(key)?, machine);
    request.label = label.map(Label::new).transpose()?;
    Ok(request)
}
