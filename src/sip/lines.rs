//! Lines of SDP, kept as the text that they were read from. They are read far more often than changed.

use bytestring::ByteString;

use super::scan::cut;

/// Each line ends in CRLF.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lines(pub(super) ByteString);

impl Lines {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let mut rest = &*self.0;
        std::iter::from_fn(move || {
            let line;
            (line, rest) = cut(rest, b'\n')?;
            line.strip_suffix('\r').or(Some(line))
        })
    }

    pub fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        if !self.iter().all(&is_kept) {
            *self = self.iter().filter(|line| is_kept(line)).collect();
        }
    }

    /// An empty line takes the one at that place away.
    pub fn set(&mut self, at: usize, line: &str) {
        let lines = self.iter().enumerate().map(|(place, old)| if place == at { line } else { old });
        *self = lines.filter(|line| !line.is_empty()).collect();
    }
}

impl<T: AsRef<str>> Extend<T> for Lines {
    fn extend<I: IntoIterator<Item = T>>(&mut self, lines: I) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() {
            let mut text = String::with_capacity(self.0.len() + 128);
            text.push_str(&self.0);
            lines.for_each(|line| text.extend([line.as_ref(), "\r\n"]));
            self.0 = text.into();
        }
    }
}

impl<T: AsRef<str>> FromIterator<T> for Lines {
    fn from_iter<I: IntoIterator<Item = T>>(lines: I) -> Lines {
        let mut all = Lines::default();
        all.extend(lines);
        all
    }
}
