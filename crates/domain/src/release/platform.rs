//! What a file runs on, and how the names from electron-builder, Tauri and wheels say so.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use super::{FileName, Version};
use crate::{Invalid, check};

/// An operating system.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Os {
    /// `windows`.
    Windows,
    /// `macos`.
    MacOs,
    /// `linux`.
    Linux,
}

/// A kind of processor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Arch {
    /// `x86_64`.
    X86_64,
    /// `aarch64`.
    Aarch64,
    /// `i686`.
    I686,
    /// `armv7`.
    Armv7,
    /// `riscv64`.
    Riscv64,
    /// `universal`: more than one.
    Universal,
}

#[rustfmt::skip]
const ENDINGS: [(Os, &[&str]); 3] = [
    (Os::Windows, &[".exe", ".msi", ".msix", ".appx", ".nupkg", ".nsis.zip", ".msi.zip"]),
    (Os::MacOs, &[".dmg", ".pkg", ".app.tar.gz", ".app.zip"]),
    (Os::Linux, &[".appimage", ".appimage.tar.gz", ".deb", ".rpm", ".pacman", ".snap", ".flatpak"]),
];

impl Os {
    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }

    fn of_word(word: &str) -> Option<Self> {
        match word {
            "windows" | "win" | "win32" | "win64" => Some(Self::Windows),
            "macos" | "mac" | "macosx" | "darwin" | "osx" => Some(Self::MacOs),
            "linux" => Some(Self::Linux),
            _ if word.starts_with("manylinux") || word.starts_with("musllinux") => {
                Some(Self::Linux)
            }
            _ => None,
        }
    }
}

impl Arch {
    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }

    fn of_word(word: &str) -> Option<Self> {
        match word {
            "x64" | "amd64" => Some(Self::X86_64),
            "aarch64" | "arm64" => Some(Self::Aarch64),
            "i686" | "i386" | "ia32" | "x86" => Some(Self::I686),
            "armv7" | "armv7l" | "armhf" | "armhfp" | "arm" => Some(Self::Armv7),
            "riscv64" => Some(Self::Riscv64),
            "universal" | "universal2" => Some(Self::Universal),
            _ => None,
        }
    }
}

/// Other tools' words are understood too, such as `darwin`.
impl FromStr for Os {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match Self::of_word(&text.to_ascii_lowercase()) {
            Some(os) => Ok(os),
            None => check::one_of("os", text, Self::VARIANTS, Self::as_str),
        }
    }
}

/// Other tools' words are understood too, such as `arm64`.
impl FromStr for Arch {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match Self::of_word(&text.to_ascii_lowercase()) {
            Some(arch) => Ok(arch),
            None => check::one_of("arch", text, Self::VARIANTS, Self::as_str),
        }
    }
}

pub(super) fn platform_in(name: &FileName, version: &Version) -> (Option<Os>, Option<Arch>) {
    let name = name
        .as_str()
        .to_ascii_lowercase()
        .replace("x86_64", "x64")
        .replace("x86-64", "x64");
    let name = name.trim_end_matches(".blockmap").trim_end_matches(".sig");

    let words = words_after_product(name, version);
    let by_ending = ENDINGS
        .iter()
        .find(|(_, endings)| endings.iter().any(|it| name.ends_with(it)));

    let os = by_ending
        .map(|(os, _)| *os)
        .or_else(|| words.iter().rev().find_map(|word| Os::of_word(word)));

    // Only Linux runs on 32-bit ARM, so elsewhere "arm" is a part of the product's name.
    let arch = words
        .iter()
        .rev()
        .filter_map(|word| Arch::of_word(word))
        .find(|arch| *arch != Arch::Armv7 || os == Some(Os::Linux));

    // Only a wheel means 32 bits by it.
    if name.ends_with("-win32.whl") {
        return (os, Some(Arch::I686));
    }
    (os, arch)
}

/// A product may be called "Mac Cleaner" or "Robot Arm". So before the version, a plain word counts
/// only in the run of platform words at the end, and never after a space.
fn words_after_product<'a>(name: &'a str, version: &Version) -> Vec<&'a str> {
    let words = |text: &'a str| text.split(|c: char| !c.is_ascii_alphanumeric());
    if name.ends_with(".whl") {
        return words(name.rsplit('-').next().unwrap_or(name)).collect();
    }

    let (before, after) = name
        .split_once(&version.without_build().to_ascii_lowercase())
        .or_else(|| name.split_once('.'))
        .unwrap_or((name, ""));

    // Such as arm64, which is no product's name.
    let has_digit = |word: &&str| word.contains(|c: char| c.is_ascii_digit());
    let is_filler = |word: &str| matches!(word, "" | "v" | "setup" | "installer" | "portable");
    let mut product_and_run = before.split(['-', '_', '.']);
    product_and_run.next();
    let run = product_and_run.rev().take_while(|word| {
        is_filler(word) || Os::of_word(word).is_some() || Arch::of_word(word).is_some()
    });

    words(before)
        .skip(1)
        .filter(has_digit)
        .chain(run)
        .chain(words(after))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_platforms(cases: &[(&str, &str)]) {
        for (name, expected) in cases {
            let (os, arch) = platform_in(&name.parse().unwrap(), &"1.2.0".parse().unwrap());

            let found = format!(
                "{} {}",
                os.map_or("-", Os::as_str),
                arch.map_or("-", Arch::as_str)
            );
            assert_eq!(found, *expected, "{name}");
        }
    }

    #[test]
    fn electron_builders_names_give_their_platform() {
        assert_platforms(&[
            ("Synth Setup 1.2.0.exe", "windows -"),
            ("Synth-Setup-1.2.0-arm64.exe.blockmap", "windows aarch64"),
            ("Synth-1.2.0-mac.zip", "macos -"),
            ("Synth-1.2.0-arm64-mac.zip", "macos aarch64"),
            ("Synth-1.2.0-universal.dmg", "macos universal"),
            ("Synth-1.2.0.AppImage", "linux -"),
            ("Synth-1.2.0-armv7l.AppImage", "linux armv7"),
            ("synth_1.2.0_amd64.deb", "linux x86_64"),
            ("synth-1.2.0.x86_64.rpm", "linux x86_64"),
        ]);
    }

    #[test]
    fn tauris_names_give_their_platform() {
        assert_platforms(&[
            ("Synth_1.2.0_x64-setup.exe", "windows x86_64"),
            ("Synth_1.2.0_x86_en-US.msi.zip", "windows i686"),
            ("Synth.app.tar.gz", "macos -"),
            ("Synth_aarch64.app.tar.gz.sig", "macos aarch64"),
            ("Synth_1.2.0_amd64.AppImage", "linux x86_64"),
        ]);
    }

    #[test]
    fn wheels_give_their_platform() {
        assert_platforms(&[
            ("win_tool-1.2.0-py3-none-any.whl", "- -"),
            ("synth-1.2.0-cp312-cp312-win32.whl", "windows i686"),
            ("synth-1.2.0-cp312-abi3-win_amd64.whl", "windows x86_64"),
            (
                "synth-1.2.0-cp312-cp312-macosx_10_9_universal2.whl",
                "macos universal",
            ),
            (
                "synth-1.2.0-cp312-cp312-manylinux_2_17_aarch64.manylinux2014_aarch64.whl",
                "linux aarch64",
            ),
        ]);
    }

    #[test]
    fn a_platform_may_come_before_the_version() {
        assert_platforms(&[
            ("Synth-linux-arm64-1.2.0.AppImage", "linux aarch64"),
            ("Synth-linux-x86_64-1.2.0.AppImage", "linux x86_64"),
            ("Synth-darwin-arm64-1.2.0.zip", "macos aarch64"),
            ("Synth-mac-v1.2.0.zip", "macos -"),
            ("Synth-arm64-Setup-1.2.0.exe", "windows aarch64"),
            ("Synth Setup arm64.exe", "windows aarch64"),
        ]);
    }

    #[test]
    fn a_products_own_name_gives_none() {
        assert_platforms(&[
            ("Robot Arm.app.tar.gz", "macos -"),
            ("Robot-Arm_1.2.0.msi", "windows -"),
            ("Deep-Mac-Cleaner-1.2.0.zip", "- -"),
            ("Mac Arm Cleaner-1.2.0.zip", "- -"),
            ("Universal.AppImage", "linux -"),
            ("manual.pdf", "- -"),
        ]);
    }
}
