//! Text folded as keys are, which remembers where each character came from.

use std::ops::Range;

use crate::entropy::ALPHABET;
use crate::license::{GENERATED_LENGTH, fold, push_folded};

/// A shorter secret is masked only as a word of its own, since it is part of too many others.
const SHORTEST_WITHIN_A_WORD: usize = 4;

/// The most words and punctuation marks that a key within other text is taken to have.
const MOST_PIECES: usize = 12;

/// How many pieces may stand before or after a key that has more than [`MOST_PIECES`].
const MOST_PIECES_AROUND: usize = 4;

pub(super) struct FoldedText<'a> {
    source: &'a str,
    folded: String,
    characters: Vec<Character>,
}

/// A character of the source that folding kept.
struct Character {
    in_source: Range<usize>,
    in_folded: usize,
    /// Whether it is a punctuation mark or the first of a word.
    starts_piece: bool,
    follows_space: bool,
}

/// Which characters can be in one word. Scripts without spaces still set a Latin key apart.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    AsciiWord,
    OtherWord,
    Punctuation,
}

impl Class {
    fn of(folded: &str) -> Self {
        match folded.chars().next() {
            Some(c) if c.is_ascii_alphanumeric() => Self::AsciiWord,
            Some(c) if c.is_alphanumeric() => Self::OtherWord,
            _ => Self::Punctuation,
        }
    }
}

impl<'a> FoldedText<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut folded = String::new();
        let mut characters = Vec::new();
        let mut previous = Class::Punctuation;
        let mut follows_space = true;

        for (position, c) in source.char_indices() {
            let in_folded = folded.len();
            push_folded(c, &mut folded);
            if folded.len() == in_folded {
                previous = Class::Punctuation;
                follows_space |= c.is_whitespace();
                continue;
            }

            let class = Class::of(&folded[in_folded..]);
            characters.push(Character {
                in_source: position..position + c.len_utf8(),
                in_folded,
                starts_piece: class == Class::Punctuation || class != previous,
                follows_space,
            });

            previous = class;
            follows_space = false;
        }

        Self {
            source,
            folded,
            characters,
        }
    }

    /// The folded form of a run of characters.
    pub(super) fn slice(&self, run: &Range<usize>) -> &str {
        let start = self.characters[run.start].in_folded;
        let end = match self.characters.get(run.end) {
            Some(next) => next.in_folded,
            None => self.folded.len(),
        };

        &self.folded[start..end]
    }

    /// The runs of characters that could be a key.
    pub(super) fn possible_keys(&self) -> Vec<Range<usize>> {
        let edges = self.edges(|character| character.starts_piece);
        let mut runs = Vec::new();

        for (index, &start) in edges.iter().enumerate() {
            let ends = edges.iter().skip(index + 1).take(MOST_PIECES);
            runs.extend(ends.map(|&end| start..end));
        }

        // A key of many pieces is all of the text, or all that stands between two spaces.
        let spaces = self.edges(|character| character.follows_space);
        let stretches = spaces.windows(2).map(|pair| pair[0]..pair[1]);
        for stretch in stretches.chain(std::iter::once(0..self.characters.len())) {
            let first = edges.partition_point(|&edge| edge < stretch.start);
            let last = edges.partition_point(|&edge| edge <= stretch.end);
            let inner = &edges[first..last];
            if inner.len() <= MOST_PIECES {
                continue;
            }

            for &start in &inner[..=MOST_PIECES_AROUND] {
                let ends = inner.iter().rev().take(MOST_PIECES_AROUND + 1);
                runs.extend(ends.map(|&end| start..end));
            }
        }

        runs.extend(self.possible_generated_keys());
        runs
    }

    /// A generated key has one length, so it can be found within a word too.
    fn possible_generated_keys(&self) -> impl Iterator<Item = Range<usize>> {
        let runs =
            (GENERATED_LENGTH..=self.characters.len()).map(|end| end - GENERATED_LENGTH..end);
        runs.filter(|run| self.slice(run).bytes().all(|byte| ALPHABET.contains(&byte)))
    }

    /// The runs that could be the random part of a key with this folded prefix. Anyone who may read
    /// the item knows the prefix, so a part that stands alone counts too.
    pub(super) fn possible_keys_after(&self, prefix: &str) -> impl Iterator<Item = Range<usize>> {
        self.possible_generated_keys().filter(move |run| {
            self.is_whole_pieces(run) || self.slice(&(0..run.start)).ends_with(prefix)
        })
    }

    /// The source, with a mask in place of each run. Runs that overlap share the first one's mask.
    pub(super) fn replace(
        &self,
        mut runs: Vec<Range<usize>>,
        mask: impl Fn(&str) -> String,
    ) -> String {
        runs.sort_by_key(|run| (run.start, std::cmp::Reverse(run.end)));

        let mut text = String::new();
        let mut copied = 0;
        for run in runs {
            let start = self.characters[run.start].in_source.start;
            if start >= copied {
                text += &self.source[copied..start];
                text += &mask(self.slice(&run));
            }
            copied = copied.max(self.characters[run.end - 1].in_source.end);
        }

        text + &self.source[copied..]
    }

    /// The index of each character that `is_edge` picks, and then the end.
    fn edges(&self, is_edge: fn(&Character) -> bool) -> Vec<usize> {
        let count = self.characters.len();
        (0..count)
            .filter(|&index| is_edge(&self.characters[index]))
            .chain([count])
            .collect()
    }

    fn is_whole_pieces(&self, run: &Range<usize>) -> bool {
        let first = &self.characters[run.start];
        let next = self.characters.get(run.end);
        first.starts_piece && next.is_none_or(|next| next.starts_piece)
    }

    /// The run of characters that covers these bytes of the folded form.
    fn run_covering(&self, bytes: Range<usize>) -> Range<usize> {
        let characters = &self.characters;
        let start = characters.partition_point(|it| it.in_folded <= bytes.start) - 1;
        let end = characters.partition_point(|it| it.in_folded < bytes.end);

        start..end
    }
}

/// Puts `mask` in place of every spelling of `secret` in `text`.
pub(crate) fn replace_spellings(text: &str, secret: &str, mask: &str) -> String {
    let secret = fold(secret);
    if secret.is_empty() {
        return text.to_owned();
    }

    let text = FoldedText::new(text);
    let is_short = secret.chars().count() < SHORTEST_WITHIN_A_WORD;
    let runs = text
        .folded
        .match_indices(&secret)
        .map(|(start, _)| text.run_covering(start..start + secret.len()))
        .filter(|run| !is_short || text.is_whole_pieces(run))
        .collect();

    text.replace(runs, |_| mask.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finds(text: &str, key: &str) -> bool {
        let text = FoldedText::new(text);
        text.possible_keys()
            .iter()
            .any(|run| text.slice(run) == fold(key))
    }

    #[test]
    fn only_the_secret_is_cut_out_whatever_its_spelling() {
        assert_eq!(replace_spellings("é: ａb c-O1!", "ABC-01", "*"), "é: *!");
    }

    #[test]
    fn a_very_short_secret_is_masked_only_as_a_word() {
        assert_eq!(replace_spellings("a laptop, A", "a", "*"), "* laptop, *");
    }

    #[test]
    fn a_key_is_found_between_words_of_any_script() {
        assert!(finds("the key (pro_1.x) broke", "PRO_1.X"));
        assert!(finds("密钥pro77已换", "PRO77"));
    }

    #[test]
    fn a_generated_key_is_found_within_a_word() {
        assert!(finds("key7q2m 9xkd 4tbw h6raok", "7Q2M-9XKD-4TBW-H6RA"));
    }

    #[test]
    fn a_key_of_many_pieces_is_found_between_spaces() {
        let key = "ab+cd/".repeat(40) + "==";

        assert!(finds(&format!("it was key=({key}), I think"), &key));
    }

    #[test]
    fn text_with_nothing_in_it_has_no_keys() {
        assert_eq!(FoldedText::new(" - ").possible_keys(), []);
    }
}
