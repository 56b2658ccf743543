//! Releases, and the files that none of them has.

use domain::release::{Arch, FileId, Os, Release, ReleaseFile};

use super::subject::{Case, Subject, hours, new_id, noon, page_after};

pub(super) const RELEASES: &[Case] = &[
    a_release_comes_back_as_it_was_changed_with_its_files_by_name,
    a_version_is_found_without_its_build_and_only_in_its_item,
    releases_are_listed_the_last_made_first,
    a_file_and_a_release_are_removed,
];

pub(super) const LOOSE_FILES: &[Case] =
    &[a_loose_file_is_due_by_its_last_note_until_it_is_taken_off];

fn add_release(subject: &Subject, version: &str) -> Release {
    let release = Release::new(new_id(), subject.item.id, version.parse().unwrap(), noon());
    subject.write_with(&release, |db, release| db.releases()?.insert(release));
    release
}

fn add_file(subject: &Subject, release: &Release, name: &str) -> ReleaseFile {
    let mut file = ReleaseFile::new(
        new_id(),
        name.parse().unwrap(),
        8 << 30,
        "a".into(),
        "b".into(),
    );
    file.details.os = Some(Os::Linux);
    file.details.arch = Some(Arch::X86_64);
    file.details.signature = Some("c2ln".into());
    file.block_map_size = Some(7);

    let id = release.id;
    subject.write_with(&file, move |db, file| db.releases()?.insert_file(id, file));
    file
}

fn find(subject: &Subject, release: &Release) -> Option<Release> {
    let id = release.id;
    subject.read(move |db| db.releases()?.find(id))
}

fn a_release_comes_back_as_it_was_changed_with_its_files_by_name(subject: &Subject) {
    let mut release = add_release(subject, "1.0.0");
    let [lower, upper] = ["a é.zip", "B.zip"].map(|name| add_file(subject, &release, name));
    release.published_at = Some(hours(1));
    release.settings.version = "2.0.0-beta.1+7".parse().unwrap();
    release.settings.channel = "beta".parse().unwrap();
    release.settings.notes = Some("Néw".into());
    release.settings.build_date = hours(2);
    release.settings.build_number = Some("7".into());
    release.settings.published = true;

    subject.write_with(&release, |db, release| db.releases()?.update(release));

    release.files = vec![upper, lower];
    assert_eq!(find(subject, &release), Some(release));
}

fn a_version_is_found_without_its_build_and_only_in_its_item(subject: &Subject) {
    let release = add_release(subject, "1.0.0+a");
    let (own, other) = (subject.item.id, subject.add_other_item().id);
    let find = |item, version: &'static str| {
        subject.read(move |db| {
            db.releases()?
                .find_by_version(item, &version.parse().unwrap())
        })
    };

    assert_eq!(find(own, "1.0.0+b"), Some(release));
    assert_eq!(find(own, "1.0.0-a"), None);
    assert_eq!(find(other, "1.0.0+a"), None);
}

fn releases_are_listed_the_last_made_first(subject: &Subject) {
    let [a, b, c] = ["3.0.0", "1.0.0", "2.0.0"].map(|version| add_release(subject, version));
    let item = subject.item.id;
    let list = |page| subject.read(move |db| db.releases()?.list(item, page));

    assert_eq!(list(page_after(9, Some(b.id.into()))), [a]);
    assert_eq!(list(page_after(1, None)), [c, b]);
}

fn a_file_and_a_release_are_removed(subject: &Subject) {
    let release = add_release(subject, "1.0.0");
    let [removed, kept] = ["a", "b"].map(|name| add_file(subject, &release, name));
    let id = release.id;

    subject.write(move |db| db.releases()?.delete_file(id, &removed.name));
    assert_eq!(find(subject, &release).unwrap().files, [kept]);

    subject.write(move |db| db.releases()?.delete(id));
    assert_eq!(find(subject, &release), None);
}

fn a_loose_file_is_due_by_its_last_note_until_it_is_taken_off(subject: &Subject) {
    let id: FileId = new_id();
    let due = |hour| subject.read(move |db| db.loose_files()?.due(hours(hour), 9));
    for hour in [1, 2] {
        subject.write(move |db| db.loose_files()?.save(id, hours(hour)));
    }

    assert_eq!(
        subject.read(move |db| db.loose_files()?.find(id)),
        Some(hours(2))
    );
    assert_eq!([due(1), due(2)], [vec![], vec![id]]);

    subject.write(move |db| db.loose_files()?.delete(id));
    assert_eq!(due(2), []);
}
