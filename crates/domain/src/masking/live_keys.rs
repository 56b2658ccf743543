//! Asking the storage which parts of some texts are keys.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::HIDDEN;
use super::folded::FoldedText;
use crate::catalog::ProjectId;
use crate::error::if_supported;
use crate::license::{LicenseKey, fold};
use crate::transfer::KeyOwner;
use crate::{Digest, Fault, UnitOfWork};

/// Bounds the work for one reply. The longest texts, for which it does not suffice, are withheld.
const MOST_LOOKUPS: usize = 300_000;

const LOOKUPS_AT_ONCE: usize = 1000;

/// A text, with each run of it that could be a key.
struct SearchedText {
    text: String,
    runs: Vec<(Range<usize>, Digest)>,
}

impl SearchedText {
    fn new(text: String, prefixes: &[String]) -> Self {
        let folded = FoldedText::new(&text);
        let mut runs = Vec::new();
        let mut add = |prefix: &str, run: Range<usize>| {
            let digest = Digest::of(&[&[prefix, folded.slice(&run)].concat()]);
            runs.push((run, digest));
        };

        folded
            .possible_keys()
            .into_iter()
            .for_each(|run| add("", run));
        for prefix in prefixes {
            folded
                .possible_keys_after(prefix)
                .for_each(|run| add(prefix, run));
        }

        Self { text, runs }
    }
}

/// The masked form of each of `texts` that holds a key of `project`, or of any project.
pub(super) fn find(
    unit: &mut UnitOfWork,
    project: Option<ProjectId>,
    mut texts: Vec<String>,
) -> Result<HashMap<String, String>, Fault> {
    texts.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    texts.dedup();

    let prefixes = match if_supported(unit.items())? {
        Some(items) => items.key_prefixes(project)?,
        None => Vec::new(),
    };
    let prefixes: Vec<_> = prefixes.iter().map(|prefix| fold(prefix)).collect();

    let mut replacements = HashMap::new();
    let mut batch = Vec::new();
    let mut lookups = 0;
    let mut lookups_done = 0;

    for text in texts {
        if lookups > MOST_LOOKUPS {
            replacements.insert(text, HIDDEN.to_owned());
            continue;
        }

        let searched = SearchedText::new(text, &prefixes);
        lookups += searched.runs.len();
        batch.push(searched);

        if lookups - lookups_done >= LOOKUPS_AT_ONCE {
            mask_batch(unit, project, std::mem::take(&mut batch), &mut replacements)?;
            lookups_done = lookups;
        }
    }

    mask_batch(unit, project, batch, &mut replacements)?;
    Ok(replacements)
}

fn mask_batch(
    unit: &mut UnitOfWork,
    project: Option<ProjectId>,
    batch: Vec<SearchedText>,
    replacements: &mut HashMap<String, String>,
) -> Result<(), Fault> {
    let runs = batch.iter().flat_map(|searched| &searched.runs);
    let digests: Vec<_> = runs.map(|(_, digest)| *digest).collect();

    let mut keys = HashSet::new();
    for digests in digests.chunks(LOOKUPS_AT_ONCE) {
        for (digest, owner) in projects_by_key(unit, digests)? {
            if project.is_none_or(|project| project == owner) {
                keys.insert(digest);
            }
        }
    }

    for SearchedText { text, runs } in batch {
        let found = runs.into_iter().filter(|(_, digest)| keys.contains(digest));
        let found: Vec<_> = found.map(|(run, _)| run).collect();
        if !found.is_empty() {
            let mask = |key: &str| LicenseKey::stored(key.to_owned()).masked();
            let masked = FoldedText::new(&text).replace(found, mask);
            replacements.insert(text, masked);
        }
    }
    Ok(())
}

/// Those of `digests` that open a license, each with its project.
fn projects_by_key(
    unit: &mut UnitOfWork,
    digests: &[Digest],
) -> Result<Vec<(Digest, ProjectId)>, Fault> {
    let mut likely = digests.to_vec();
    if let Some(bulk) = if_supported(unit.bulk_licenses())? {
        let owners = bulk.owners(digests)?.into_iter();
        likely = owners
            .filter(|(_, owner)| *owner != KeyOwner::Retired)
            .map(|(digest, _)| digest)
            .collect();
    }

    let now = unit.now;
    let Some(licenses) = if_supported(unit.licenses())? else {
        return Ok(Vec::new());
    };

    let mut found = Vec::new();
    for digest in likely {
        if let Some(license) = licenses.find_by_key(digest, now)? {
            found.push((digest, license.project_id));
        }
    }
    Ok(found)
}
