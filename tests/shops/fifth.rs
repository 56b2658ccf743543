//! A shop that a team adds.

use domain::Secret;
use domain::purchase::{self, Headers, Line, Notice, Order, ShopProfile, ShopSale};
use domain::time::Time;

use crate::support::*;

on_both_databases!(
    an_added_shop_sells_an_item,
    an_added_shop_is_on_the_projects_page,
);

struct Market(&'static str);

impl purchase::Shop for Market {
    fn profile(&self) -> ShopProfile {
        ShopProfile::new(self.0, "The Market")
    }

    fn check_headers(&self, _: &Headers, _: Time) -> Result<(), String> {
        Ok(())
    }

    fn is_signed(&self, headers: &Headers, body: &[u8], secret: &Secret) -> bool {
        headers.get("Signature") == Some(&hex_hmac(secret.expose(), &String::from_utf8_lossy(body)))
    }

    fn translate(&self, body: &[u8]) -> Result<Notice, String> {
        let id = String::from_utf8(body.into()).map_err(|error| error.to_string())?;
        let sale = ShopSale::new(Order::new(id), vec![Line::new(Some("synth".into()))]);
        Ok(Notice::new("sale", vec![sale.into()]))
    }
}

fn with_market(db: &Database) -> TimedShop {
    let shop = Shop::in_process(db, app::Keystile::new().with_shop(Market("market")), "");
    let secret = json!({"market_webhook_secret": "s3cret"});

    let project = shop
        .admin
        .patch(&format!("/projects/{}", shop.project), secret)
        .expect(200);
    assert_eq!(project["market_enabled"], true);
    shop
}

fn an_added_shop_sells_an_item(db: &Database) {
    let shop = with_market(db);
    let item = shop.add_item(json!({"shop_ids": ["market:synth"]}));

    let signed = shop
        .public
        .with_header("signature", &hex_hmac("s3cret", "7"));
    signed
        .send("POST", &format!("/shops/market/{}", shop.project), "7")
        .expect(200);

    assert_eq!(shop.admin.all("/keys?q=market:7")[0]["item_id"], item);
}

fn an_added_shop_is_on_the_projects_page(db: &Database) {
    let shop = with_market(db);

    let page = shop
        .owner()
        .get(&format!("/admin/projects/{}", shop.project));

    assert_has(&page.text, "Turn The Market off");
    assert_has(
        &page.text,
        &format!("/api/v1/shops/market/{}", shop.project),
    );
}

#[test]
fn a_shop_whose_name_fits_no_url_stops_the_start() {
    let db = Database::sqlite();

    let started = app::Keystile::new().with_shop(Market("my:shop")).start([
        "--database-url",
        db.url(),
        "--listen",
        "127.0.0.1:0",
    ]);

    assert_has(&started.err().unwrap().to_string(), "lower-case letters");
}
