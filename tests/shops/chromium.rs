//! Connecting a shop and settling a sale, in a browser.

use super::seller::Seller;
use super::story::{Story, UNLISTED};
use super::vendors::polar::Polar;
use crate::support::stripe::SECRET;
use crate::support::*;

#[test]
fn a_shop_is_turned_off_after_a_question_and_on_again() {
    let db = Database::sqlite();
    let seller = Seller::open(&db);
    let project = format!("/projects/{}", seller.project);
    let is_on = || seller.admin.get(&project).json["polar_enabled"] == true;
    let browser = Browser::as_owner_of(&seller, &format!("/admin{project}"));

    browser.click("//summary[.='Turn Polar off']");
    assert_has(&browser.text(), "Its buyers will get no keys");
    assert!(is_on());

    browser.press("Yes, turn Polar off");
    assert!(!is_on());

    browser.click("//summary[starts-with(., 'Polar')]");
    browser.fill("Polar's signing secret", SECRET);
    browser.press("Turn Polar on");
    seller.follow(Story::new(&Polar).buy());

    browser.open(&format!("{}/admin{project}", seller.root.base));
    assert_has(&browser.text(), "order.paid 1 Jan 2040");
    assert_eq!(browser.errors(), [""; 0]);
}

#[test]
fn an_unmatched_sale_is_settled_from_the_overview() {
    let db = Database::sqlite();
    let seller = Seller::open(&db);
    let mut story = Story::new(&Polar);
    seller.follow(story.with(|deal| deal.plan = UNLISTED).buy());
    let browser = Browser::as_owner_of(&seller, "/admin");

    browser.press("See these sales");
    browser.press("Settle");
    browser.click("//option[.='Pro']");
    browser.press("Give it this item");

    assert_has(&browser.text(), &text(&seller.key_of(&story)["key"]));
    seller.assert_key(&story, json!({"item_id": seller.pro}));
    assert_eq!(browser.errors(), [""; 0]);
}
