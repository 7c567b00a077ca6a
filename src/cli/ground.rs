//! The flag for what lies behind a result.

use std::str::FromStr;

use brenier::picture::Picture;

/// Red, green and blue, or nothing.
#[derive(Clone, Copy, Default)]
pub struct Ground(pub Option<[u8; 3]>);

impl Ground {
    pub fn behind(self, picture: Picture) -> Picture {
        match self.0 {
            Some(colour) => picture.on_ground(colour),
            None => picture,
        }
    }
}

impl FromStr for Ground {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // A shell takes an unquoted # for a comment.
        let colour = text.parse().or_else(|_| format!("#{text}").parse::<css_color::Srgb>());
        match colour {
            _ if text.eq_ignore_ascii_case("none") => Ok(Self(None)),
            Ok(own) if own.alpha == 0.0 => Ok(Self(None)),
            Ok(own) if own.alpha == 1.0 => {
                Ok(Self(Some([own.red, own.green, own.blue].map(|level| (255.0 * level).round() as u8))))
            }
            _ => Err("it takes none, or an opaque colour as in CSS, such as white or '#14161b'"),
        }
    }
}
