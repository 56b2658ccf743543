//! A team's own routes.

use actix_web::HttpResponse;
use actix_web::http::Method;
use app::Keystile;
use domain::access::{Grant, Role};
use domain::{Fault, Rejection};
use http_actix::{Caller, Reply, Routes, Visit};
use maud::html;
use testkit::TestServer;
use utoipa::{OpenApi, ToSchema};

use crate::support::{Database, Value, json};

const PUBLIC: &str = "/api/v1/ext/hello";
const ADMIN: &str = "/api/v1/admin/ext/things/{id}";
const PAGE: &str = "/admin/ext/buyers";

#[utoipa::path(get, path = "/api/v1/ext/hello", responses((status = 200, description = "Hello.")))]
async fn hello() -> HttpResponse {
    HttpResponse::Ok().finish()
}

#[derive(OpenApi)]
#[openapi(paths(hello))]
struct Description;

async fn who(Caller(actor): Caller) -> HttpResponse {
    HttpResponse::Ok().body(actor.name().to_owned())
}

async fn page(visit: Visit) -> HttpResponse {
    visit.page("Ours", html! {}, html! {})
}

async fn fail(how: actix_web::web::Path<String>) -> actix_web::Result<HttpResponse> {
    let reply: Reply = match how.as_str() {
        "conflict" => Err(Rejection::conflict("not now").into()),
        "fault" => Err(Fault::internal("a secret cause").into()),
        "foreign" => return Err(actix_web::error::ErrorInternalServerError("their own")),
        _ => panic!("a bug in a handler, on purpose"),
    };
    Ok(reply?)
}

fn routes() -> Routes {
    Routes::new()
        .public(Method::GET, PUBLIC, hello)
        .public(Method::GET, "/api/v1/ext/fail/{how}", fail)
        .admin(Method::PUT, ADMIN, who)
        .page(Method::GET, PAGE, page)
        .page(Method::POST, PAGE, page)
        .section(PAGE, "Ours")
        .described_by(Description::openapi())
}

fn serve() -> TestServer {
    TestServer::start(Keystile::new().with_routes(routes()))
}

fn refusal_of(routes: Routes) -> String {
    let db = Database::sqlite();
    let flags = ["--listen", "127.0.0.1:0", "--database-url", db.url()];
    Keystile::new()
        .with_routes(routes)
        .start(flags)
        .err()
        .unwrap()
        .to_string()
}

#[test]
fn a_public_route_is_open_to_any_origin() {
    let reply = serve()
        .stranger()
        .with_header("Origin", "https://a.example")
        .get(PUBLIC);

    assert_eq!(reply.status, 200);
    assert_eq!(reply.header("access-control-allow-origin"), Some("*"));
}

#[test]
fn a_public_route_is_within_the_rate_limit() {
    let db = Database::sqlite();
    let flags = ["--rate-limit-per-second", "1", "--rate-limit-burst", "1"];
    let server = TestServer::with_flags(&db, Keystile::new().with_routes(routes()), &flags);

    let statuses = [(); 5].map(|()| server.stranger().get(PUBLIC).status);

    assert!(statuses.contains(&429), "{statuses:?}");
}

#[test]
fn an_admin_route_needs_a_token() {
    let server = serve();
    let path = "/api/v1/admin/ext/things/1";

    assert_eq!(server.stranger().send("PUT", path, "{}").status, 401);
    assert_eq!(server.admin().send("PUT", path, "{}").text, "token:tests");
}

#[test]
fn a_page_needs_a_login() {
    let reply = serve().stranger().get(PAGE);

    assert_eq!(
        reply.header("location"),
        Some("/admin/sign-in?next=%2Fadmin%2Fext%2Fbuyers")
    );
}

#[test]
fn a_page_is_in_the_dashboards_navigation() {
    let server = serve();

    let page = server.user(Grant::new(Role::Viewer, None)).get(PAGE);

    assert!(
        page.text
            .contains(r#"<a href="/admin/ext/buyers" aria-current="page">Ours</a>"#),
        "{}",
        page.text
    );
    assert!(page.header("content-security-policy").is_some());
}

#[test]
fn another_site_cannot_post_to_a_page() {
    let server = serve();
    let user = server.user(Grant::new(Role::Admin, None));

    assert_eq!(
        user.with_header("Sec-Fetch-Site", "cross-site")
            .submit(PAGE, &[])
            .status,
        403
    );
}

#[test]
fn a_rejection_is_answered_as_ours_are() {
    let reply = serve().stranger().get("/api/v1/ext/fail/conflict");

    assert_eq!(reply.header("x-request-id"), None);
    assert_eq!(reply.expect(409), json!({"error": "not now"}));
}

#[test]
fn every_kind_of_failure_is_a_500_with_a_request_id() {
    let server = serve();

    for how in ["fault", "foreign", "panic"] {
        let reply = server.stranger().get(&format!("/api/v1/ext/fail/{how}"));

        assert_eq!(reply.status, 500, "{how}");
        assert_eq!(
            reply.header("x-request-id").map(str::len),
            Some(32),
            "{how}"
        );
        assert!(!reply.text.contains("secret"), "{how}");
    }
}

#[test]
fn a_route_is_counted_under_its_pattern() {
    let server = serve();
    server
        .admin()
        .send("PUT", "/api/v1/admin/ext/things/1", "{}");

    let metrics = server.admin().get("/metrics").text;

    assert!(
        metrics.contains(&format!(r#"route="{ADMIN}",status="200",outcome="ok"}} 1"#)),
        "{metrics}"
    );
}

fn described_paths() -> Value {
    serve().stranger().get("/openapi.json").expect(200)["paths"].take()
}

#[test]
fn a_description_gets_the_answers_of_its_guard() {
    let responses = &described_paths()[PUBLIC]["get"]["responses"];

    assert_eq!(responses["200"]["description"], "Hello.");
    assert!(responses["429"].is_object());
}

#[test]
fn a_route_with_no_description_is_listed_bare() {
    let operation = &described_paths()[ADMIN]["put"];

    assert_eq!(operation["parameters"][0]["name"], "id");
    assert_eq!(operation["security"], json!([{"token": []}]));
}

#[test]
fn a_route_that_one_of_ours_hides_stops_the_start() {
    let routes = Routes::new().admin(Method::GET, "/api/v1/admin/keys/stats", who);

    assert!(refusal_of(routes).ends_with("is hidden by GET /api/v1/admin/keys/{id}"));
}

#[test]
fn two_guards_on_one_path_stop_the_start() {
    let routes =
        Routes::new()
            .public(Method::GET, PUBLIC, hello)
            .admin(Method::DELETE, PUBLIC, hello);

    assert!(refusal_of(routes).contains("is hidden by"));
}

#[test]
fn a_public_route_among_the_admin_routes_stops_the_start() {
    let routes = Routes::new().public(Method::GET, "/api/v1/admin/ext/open", hello);

    assert!(refusal_of(routes).contains("is public"));
}

#[test]
fn a_page_that_would_get_no_cookie_stops_the_start() {
    let routes = Routes::new().page(Method::GET, "/ours", page);

    assert!(refusal_of(routes).ends_with("must start with /admin/"));
}

#[test]
fn a_schema_with_the_name_of_one_of_ours_stops_the_start() {
    #[derive(ToSchema)]
    struct Key {}

    #[derive(OpenApi)]
    #[openapi(components(schemas(Key)))]
    struct Clashing;

    assert!(refusal_of(routes().described_by(Clashing::openapi())).contains("`Key`"));
}

#[test]
fn keystile_leaves_the_segment_ext_to_teams() {
    assert!(!include_str!("../../crates/http-actix/src/routes.rs").contains("/ext/"));
}
