//! Every path, with its guard and its handler.

use actix_web::http::Method;
use utoipa::OpenApi;

use crate::endpoint::Endpoint;
use crate::gate::Guard;
use crate::{admin, health, metrics, pages, public, served_document, shops};

macro_rules! endpoints {
    ($($guard:ident $method:ident $path:literal => $($handler:ident)::+,)+) => {
        vec![$(Endpoint::new(Guard::$guard, Method::$method, $path, $($handler)::+)),+]
    };
}

/// Declares the routes of the API and, from the same handlers, its description.
macro_rules! api {
    ($($guard:ident $method:ident $path:literal => $($handler:ident)::+,)+) => {
        #[derive(OpenApi)]
        #[openapi(paths($($($handler)::+),+))]
        pub(crate) struct Handlers;

        pub(crate) fn api() -> Vec<Endpoint> {
            endpoints!($($guard $method $path => $($handler)::+,)+)
        }
    };
}

// The router tries paths in order, so the busiest come first.
api! {
    Open   GET    "/healthz" => health::healthz,
    Public POST   "/api/v1/keys/validate" => public::keys::validate,
    Public POST   "/api/v1/license/verify" => public::tokens::verify,
    Public GET    "/api/v1/keys/{key}/status" => public::keys::status,
    Public POST   "/api/v1/keys/deactivate" => public::keys::deactivate,
    Public POST   "/api/v1/license/deactivate" => public::tokens::deactivate_verified,
    Public POST   "/api/v1/keys/usage" => public::usage::record_usage,
    Public POST   "/api/v1/items/{item_id}/trial" => public::trials::start_trial,
    Public GET    "/api/v1/items/{item_id}/license.txt" => public::items::license_text,
    Public GET    "/api/v1/items/{item_id}/jwks.json" => public::items::jwks,
    Public GET    "/api/v1/items/{item_id}/public-key.pem" => public::items::public_key,
    Admin  POST   "/api/v1/admin/projects" => admin::projects::create_project,
    Admin  GET    "/api/v1/admin/projects" => admin::projects::list_projects,
    Admin  GET    "/api/v1/admin/projects/{id}" => admin::projects::get_project,
    Admin  PATCH  "/api/v1/admin/projects/{id}" => admin::projects::update_project,
    Admin  PUT    "/api/v1/admin/projects/{id}/logo" => admin::logos::set_logo,
    Admin  DELETE "/api/v1/admin/projects/{id}/logo" => admin::logos::remove_logo,
    Admin  GET    "/api/v1/admin/projects/{id}/signing-keys" => admin::signing_keys::list_signing_keys,
    Admin  POST   "/api/v1/admin/projects/{id}/signing-keys" => admin::signing_keys::add_signing_key,
    Admin  POST   "/api/v1/admin/projects/{id}/signing-keys/{kid}/activate" => admin::signing_keys::activate_signing_key,
    Admin  DELETE "/api/v1/admin/projects/{id}/signing-keys/{kid}" => admin::signing_keys::withdraw_signing_key,
    Admin  POST   "/api/v1/admin/items" => admin::items::create_item,
    Admin  GET    "/api/v1/admin/items" => admin::items::list_items,
    Admin  GET    "/api/v1/admin/items/{id}" => admin::items::get_item,
    Admin  PATCH  "/api/v1/admin/items/{id}" => admin::items::update_item,
    Admin  POST   "/api/v1/admin/items/{id}/import" => admin::key_files::import_keys,
    Admin  GET    "/api/v1/admin/items/{id}/export.csv" => admin::key_files::export_keys,
    Admin  POST   "/api/v1/admin/keys" => admin::keys::issue_keys,
    Admin  GET    "/api/v1/admin/keys" => admin::keys::list_keys,
    Admin  GET    "/api/v1/admin/keys/export.csv" => admin::keys::download_keys,
    Admin  POST   "/api/v1/admin/keys/bulk" => admin::bulk::change_keys,
    Admin  GET    "/api/v1/admin/keys/{id}" => admin::keys::get_key,
    Admin  PATCH  "/api/v1/admin/keys/{id}" => admin::keys::update_key,
    Admin  POST   "/api/v1/admin/keys/{id}/revoke" => admin::key_actions::revoke_key,
    Admin  POST   "/api/v1/admin/keys/{id}/suspend" => admin::key_actions::suspend_key,
    Admin  POST   "/api/v1/admin/keys/{id}/resume" => admin::key_actions::resume_key,
    Admin  POST   "/api/v1/admin/keys/{id}/renew" => admin::key_actions::renew_key,
    Admin  POST   "/api/v1/admin/keys/{id}/rotate" => admin::key_actions::rotate_key,
    Admin  POST   "/api/v1/admin/keys/{id}/move" => admin::key_actions::move_key,
    Admin  POST   "/api/v1/admin/keys/{id}/mail" => admin::mails::mail_key,
    Admin  GET    "/api/v1/admin/keys/{id}/mails" => admin::mails::list_mails,
    Admin  POST   "/api/v1/admin/keys/{id}/offline-token" => admin::activations::offline_token,
    Admin  GET    "/api/v1/admin/keys/{id}/activations" => admin::activations::list_activations,
    Admin  DELETE "/api/v1/admin/keys/{id}/activations/{activation_id}" => admin::activations::remove_activation,
    Admin  POST   "/api/v1/admin/tokens" => admin::tokens::create_token,
    Admin  GET    "/api/v1/admin/tokens" => admin::tokens::list_tokens,
    Admin  DELETE "/api/v1/admin/tokens/{id}" => admin::tokens::delete_token,
    Admin  POST   "/api/v1/admin/purchases" => admin::purchases::record_purchase,
    Admin  GET    "/api/v1/admin/purchases" => admin::purchases::list_purchases,
    Admin  POST   "/api/v1/admin/purchases/refund" => admin::purchases::refund_purchase,
    Admin  GET    "/api/v1/admin/purchases/unmatched" => admin::unmatched::list_unmatched,
    Admin  POST   "/api/v1/admin/purchases/unmatched/{id}/settle" => admin::unmatched::settle_unmatched,
    Admin  DELETE "/api/v1/admin/purchases/unmatched/{id}" => admin::unmatched::dismiss_unmatched,
    Admin  POST   "/api/v1/admin/buyers/erase" => admin::buyers::erase_buyer,
    Signed POST   "/api/v1/stripe/{project_id}" => shops::receive_stripe_event,
    Signed POST   "/api/v1/shops/{shop}/{project_id}" => shops::receive_notice,
    Admin  POST   "/api/v1/admin/webhooks" => admin::webhooks::create_webhook,
    Admin  GET    "/api/v1/admin/webhooks" => admin::webhooks::list_webhooks,
    Admin  GET    "/api/v1/admin/webhooks/{id}" => admin::webhooks::get_webhook,
    Admin  PATCH  "/api/v1/admin/webhooks/{id}" => admin::webhooks::update_webhook,
    Admin  DELETE "/api/v1/admin/webhooks/{id}" => admin::webhooks::delete_webhook,
    Admin  POST   "/api/v1/admin/webhooks/{id}/rotate" => admin::webhooks::rotate_webhook_secret,
    Admin  GET    "/api/v1/admin/webhooks/{id}/deliveries" => admin::deliveries::list_deliveries,
    Admin  POST   "/api/v1/admin/webhooks/{id}/deliveries/{delivery_id}/replay" => admin::deliveries::replay_delivery,
    Admin  GET    "/api/v1/admin/events" => admin::events::list_events,
    Admin  GET    "/metrics" => metrics::metrics,
    Open   GET    "/readyz" => health::readyz,
    Open   GET    "/openapi.json" => served_document::openapi,
}

pub(crate) fn pages() -> Vec<Endpoint> {
    use pages::dashboard::shops;
    use pages::dashboard::*;
    use pages::portal;

    endpoints! {
        Open   GET  "/assets/keystile.css" => pages::assets::stylesheet,
        Open   GET  "/assets/keystile.js" => pages::assets::script,
        Open   GET  "/assets/icon.svg" => pages::assets::icon,
        Open   GET  "/assets/accent.css" => pages::brand::accent_stylesheet,
        Page   GET  "/logos/{id}" => pages::brand::logo,
        Page   GET  "/claim/{project_id}" => pages::claim::claim,
        Static GET  "/docs" => pages::reference::page,
        Open   GET  "/docs/{file}" => pages::reference::asset,
        Page   GET  "/portal" => portal::entrance,
        Page   POST "/portal" => portal::show,
        Page   POST "/portal/free" => portal::free_seat,
        Page   POST "/portal/offline-token" => portal::offline_token,
        Page   POST "/portal/recover" => portal::recover,
        Page   GET  "/admin/setup" => account::setup_form,
        Page   POST "/admin/setup" => account::setup,
        Page   GET  "/admin/sign-in" => sign_in::sign_in_form,
        Page   POST "/admin/sign-in" => sign_in::sign_in,
        Page   POST "/admin/sign-in/code" => sign_in::give_code,
        Page   GET  "/admin/forgot" => forgotten_password::request_form,
        Page   POST "/admin/forgot" => forgotten_password::request_link,
        Page   GET  "/admin/reset" => forgotten_password::reset_form,
        Page   POST "/admin/reset" => forgotten_password::reset,
        Login  POST "/admin/sign-out" => sign_in::sign_out,
        Login  GET  "/admin" => overview::overview,
        Login  GET  "/admin/events" => events::audit_log,
        Login  GET  "/admin/projects" => projects::list,
        Login  GET  "/admin/projects/new" => projects::new,
        Login  POST "/admin/projects/new" => projects::create,
        Login  GET  "/admin/projects/{id}" => project::show,
        Login  POST "/admin/projects/{id}" => project_actions::save,
        Login  GET  "/admin/projects/{id}/brand" => brand::show,
        Login  POST "/admin/projects/{id}/brand" => brand::save,
        Login  POST "/admin/projects/{id}/logo" => brand::upload_logo,
        Login  POST "/admin/projects/{id}/logo/remove" => brand::remove_logo,
        Login  GET  "/admin/projects/{id}/mail/preview" => mail::preview,
        Login  POST "/admin/projects/{id}/mail/test" => mail::send_test,
        Login  POST "/admin/projects/{id}/stripe" => shops::save_stripe_secret,
        Login  POST "/admin/projects/{id}/shops/{shop}" => shops::save_secret,
        Login  POST "/admin/projects/{id}/shops/{shop}/off" => shops::turn_off,
        Login  POST "/admin/projects/{id}/signing-keys" => project_actions::add_signing_key,
        Login  POST "/admin/projects/{id}/signing-keys/{kid}/activate" => project_actions::activate_signing_key,
        Login  POST "/admin/projects/{id}/signing-keys/{kid}/withdraw" => project_actions::withdraw_signing_key,
        Login  GET  "/admin/projects/{id}/webhooks" => webhooks::new,
        Login  POST "/admin/projects/{id}/webhooks" => webhooks::create,
        Login  GET  "/admin/webhooks/{id}" => webhooks::show,
        Login  POST "/admin/webhooks/{id}" => webhooks::switch,
        Login  POST "/admin/webhooks/{id}/rotate" => webhooks::rotate,
        Login  POST "/admin/webhooks/{id}/delete" => webhooks::delete,
        Login  POST "/admin/webhooks/{id}/deliveries/{delivery_id}/replay" => webhooks::replay,
        Login  GET  "/admin/items" => items::list,
        Login  GET  "/admin/items/new" => item_form::new,
        Login  POST "/admin/items/new" => item_form::create,
        Login  GET  "/admin/items/{id}" => items::show,
        Login  GET  "/admin/items/{id}/edit" => item_form::edit,
        Login  POST "/admin/items/{id}/edit" => item_form::save,
        Login  GET  "/admin/items/{id}/import" => key_files::form,
        Login  POST "/admin/items/{id}/import" => key_files::import,
        Login  GET  "/admin/items/{id}/export.csv" => key_files::export,
        Login  GET  "/admin/keys" => keys::list,
        Login  GET  "/admin/keys/new" => key_issue::new,
        Login  POST "/admin/keys/new" => key_issue::issue,
        Login  GET  "/admin/keys/{id}" => key::show,
        Login  GET  "/admin/keys/{id}/edit" => key_form::edit,
        Login  POST "/admin/keys/{id}/edit" => key_form::save,
        Login  POST "/admin/keys/{id}/revoke" => key_actions::revoke,
        Login  POST "/admin/keys/{id}/suspend" => key_actions::suspend,
        Login  POST "/admin/keys/{id}/resume" => key_actions::resume,
        Login  POST "/admin/keys/{id}/renew" => key_actions::renew,
        Login  POST "/admin/keys/{id}/rotate" => key_actions::rotate,
        Login  POST "/admin/keys/{id}/move" => key_actions::move_to,
        Login  POST "/admin/keys/{id}/offline-token" => key_actions::offline_token,
        Login  POST "/admin/keys/{id}/activations/{activation_id}/free" => key_actions::free_seat,
        Login  GET  "/admin/unmatched" => unmatched::list,
        Login  GET  "/admin/unmatched/{id}" => unmatched::show,
        Login  POST "/admin/unmatched/{id}" => unmatched::settle,
        Login  POST "/admin/unmatched/{id}/dismiss" => unmatched::dismiss,
        Login  GET  "/admin/team" => team::show,
        Login  GET  "/admin/team/password" => account::password_form,
        Login  POST "/admin/team/password" => account::change_password,
        Login  GET  "/admin/team/second-factor" => second_factor::show,
        Login  POST "/admin/team/second-factor" => second_factor::turn_on,
        Login  POST "/admin/team/second-factor/codes" => second_factor::replace_codes,
        Login  POST "/admin/team/second-factor/off" => second_factor::turn_off,
        Login  GET  "/admin/team/users/new" => users::new_user,
        Login  POST "/admin/team/users/new" => users::create_user,
        Login  GET  "/admin/team/user" => users::user,
        Login  POST "/admin/team/user" => users::reset_password,
        Login  POST "/admin/team/user/role" => users::change_role,
        Login  POST "/admin/team/user/second-factor/off" => users::remove_second_factor,
        Login  POST "/admin/team/user/remove" => users::remove_user,
        Login  GET  "/admin/team/tokens/new" => tokens::new_token,
        Login  POST "/admin/team/tokens/new" => tokens::create_token,
        Login  POST "/admin/team/tokens/{id}/delete" => tokens::delete_token,
        Open   GET  "/" => pages::layout::to_portal,
        Open   GET  "/admin/" => pages::layout::to_dashboard,
    }
}
