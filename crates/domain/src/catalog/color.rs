//! A seller's colour, and the shades of it that stay readable.

use std::fmt;
use std::str::FromStr;

use crate::Invalid;

/// What WCAG 2 asks of ordinary text, at level AA.
const LEAST_CONTRAST: f64 = 4.5;

/// Red, green and blue. It is written as `#rrggbb`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Color([u8; 3]);

impl Color {
    /// `#000000`.
    pub const BLACK: Self = Self([0; 3]);
    /// `#ffffff`.
    pub const WHITE: Self = Self([255; 3]);

    /// A colour from its parts.
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// Black or white, whichever is easier to read on this colour.
    #[must_use]
    pub fn text_color(self) -> Self {
        if self.contrast(Self::WHITE) >= self.contrast(Self::BLACK) {
            Self::WHITE
        } else {
            Self::BLACK
        }
    }

    /// This colour, made just dark or light enough to be read on `background`.
    #[must_use]
    pub fn readable_on(self, background: Self) -> Self {
        let extreme = background.text_color();

        let mut shades = (0..100).map(|percent| self.mixed(extreme, percent));
        shades
            .find(|shade| shade.contrast(background) >= LEAST_CONTRAST)
            .unwrap_or(extreme)
    }

    fn mixed(self, other: Self, percent: u32) -> Self {
        let mix = |own: u8, other: u8| {
            (u32::from(own) * (100 - percent) + u32::from(other) * percent) / 100
        };
        Self([0, 1, 2].map(|part| mix(self.0[part], other.0[part]) as u8))
    }

    fn contrast(self, other: Self) -> f64 {
        let first = self.luminance() + 0.05;
        let second = other.luminance() + 0.05;
        first.max(second) / first.min(second)
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|part| {
            let part = f64::from(part) / 255.0;
            if part <= 0.04045 {
                part / 12.92
            } else {
                ((part + 0.055) / 1.055).powf(2.4)
            }
        });

        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

impl FromStr for Color {
    type Err = Invalid;

    /// Reads `#rrggbb` or `#rgb`.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let digit = |c: char| c.to_digit(16).map(|digit| digit as u8);
        let digits: Option<Vec<_>> = text
            .strip_prefix('#')
            .and_then(|rest| rest.chars().map(digit).collect());

        match digits.as_deref() {
            Some(&[red, green, blue]) => Ok(Self([red, green, blue].map(|digit| digit * 17))),
            Some(six) if six.len() == 6 => Ok(Self([0, 2, 4].map(|at| six[at] * 16 + six[at + 1]))),
            _ => Err(Invalid::new(
                "accent_color",
                "must be a colour such as #4f46e5",
            )),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_lightest_readable_grey_on_white_is_the_known_one() {
        let grey = |text: &str| text.parse::<Color>().unwrap().contrast(Color::WHITE);

        assert!(grey("#767676") >= LEAST_CONTRAST);
        assert!(grey("#777") < LEAST_CONTRAST);
    }

    #[test]
    fn a_readable_colour_stays_as_it_is() {
        let indigo = Color::new(0x4f, 0x46, 0xe5);

        assert_eq!(indigo.readable_on(Color::WHITE), indigo);
    }

    proptest! {
        #[test]
        fn any_colour_is_made_readable_on_any_other(own: [u8; 3], background: [u8; 3]) {
            let background = Color(background);

            prop_assert!(Color(own).readable_on(background).contrast(background) >= LEAST_CONTRAST);
        }
    }
}
