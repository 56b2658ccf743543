//! The ports behind a seller's daily support.

use super::subject::*;
use domain::catalog::{Color, Logo};

pub(super) const LOGOS: &[Case] = &[
    a_logo_is_found_until_it_is_deleted,
    a_project_keeps_its_brand_and_its_logos_id,
];

fn a_logo_is_found_until_it_is_deleted(subject: &Subject) {
    let id = new_id();
    let logo = Logo::new(b"\xff\xd8\xff\0\xfe".to_vec()).unwrap();
    let find = || subject.read(move |db| db.logos()?.find(id));

    subject.write_with(&logo, move |db, logo| db.logos()?.insert(id, logo));
    assert_eq!(find(), Some(logo));

    subject.write(move |db| db.logos()?.delete(id));
    assert_eq!(find(), None);
}

fn a_project_keeps_its_brand_and_its_logos_id(subject: &Subject) {
    let mut project = subject.add_project();
    project.logo_id = Some(new_id());
    let brand = &mut project.settings.brand;
    brand.seller_name = Some("Studio".into());
    brand.support_email = Some("help@example.com".into());
    brand.website_url = Some("https://example.com".into());
    brand.accent_color = Some(Color::new(1, 2, 3));
    brand.mail_text = Some("Two\nlines".into());

    subject.write_with(&project, |db, project| db.projects()?.update(project));

    let id = project.id;
    assert_eq!(
        subject.read(move |db| db.projects()?.find(id)),
        Some(project)
    );
}
