//! A disk that promises only what was synced: a file's contents, and its name in the folder.

use std::collections::BTreeMap;
use std::path::Path;

use super::trace::Step;

#[derive(Default)]
struct File<'a> {
    synced: Vec<u8>,
    unsynced: Vec<&'a Step>,
}

/// Names lead to indexes of `files`.
pub(super) struct Disk<'a> {
    files: Vec<File<'a>>,
    names: BTreeMap<&'a str, usize>,
    synced_names: BTreeMap<&'a str, usize>,
}

impl<'a> Disk<'a> {
    pub(super) fn with_file(name: &'a str, synced: Vec<u8>) -> Self {
        Self {
            files: vec![File {
                synced,
                unsynced: Vec::new(),
            }],
            names: BTreeMap::from([(name, 0)]),
            synced_names: BTreeMap::from([(name, 0)]),
        }
    }

    pub(super) fn apply(&mut self, step: &'a Step) {
        match step {
            Step::Create { name } if !self.names.contains_key(&**name) => {
                self.names.insert(name, self.files.len());
                self.files.push(File::default());
            }
            Step::Write { name, .. } | Step::Truncate { name, .. } => {
                self.files[self.names[&**name]].unsynced.push(step);
            }
            Step::Sync { name } => {
                let file = &mut self.files[self.names[&**name]];
                for step in file.unsynced.drain(..) {
                    change(&mut file.synced, step);
                }
            }
            Step::Remove { name } => drop(self.names.remove(&**name)),
            Step::SyncFolder => self.synced_names = self.names.clone(),
            Step::Create { .. } | Step::Say(_) => {}
        }
    }

    /// Writes out what is left after a power cut. An unsynced write is among it if `survives` says so.
    pub(super) fn save(&self, folder: &Path, mut survives: impl FnMut() -> bool) {
        // The database comes last, so that the check of its log runs too.
        for (name, index) in self.synced_names.iter().rev() {
            let file = &self.files[*index];

            let mut contents = file.synced.clone();
            for step in &file.unsynced {
                if survives() {
                    change(&mut contents, step);
                }
            }
            std::fs::write(folder.join(name), contents).unwrap();
        }
    }
}

fn change(contents: &mut Vec<u8>, step: &Step) {
    match step {
        Step::Write { offset, bytes, .. } => {
            let end = offset + bytes.len();
            contents.resize(contents.len().max(end), 0);
            contents[*offset..end].copy_from_slice(bytes);
        }
        Step::Truncate { length, .. } => contents.resize(*length, 0),
        _ => unreachable!("only writes wait for a sync"),
    }
}
