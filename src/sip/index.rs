//! Where the lines of a message's head lie, found in one pass over any bytes at all.

use smallvec::SmallVec;

use super::H;
use super::scan::find;

/// A place in the head.
#[derive(Clone, Copy, Default)]
pub struct Span(u32, u32);

impl Span {
    /// `piece` is a slice of `whole`, or empty.
    #[inline]
    pub fn within(whole: &[u8], piece: &[u8]) -> Span {
        let start = piece.as_ptr().addr().wrapping_sub(whole.as_ptr().addr());
        if start <= whole.len() && !piece.is_empty() {
            Span(start as u32, (start + piece.len()) as u32)
        } else {
            Span(0, 0)
        }
    }

    pub fn start(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn bytes_of(self, head: &[u8]) -> &[u8] {
        &head[self.0 as usize..self.1 as usize]
    }

    #[inline]
    pub fn of(self, head: &str) -> &str {
        &head[self.0 as usize..self.1 as usize]
    }
}

pub struct Line {
    pub known: Option<H>,
    pub name: Span,
    pub value: Span,
}

pub struct Index {
    pub start_line: Span,
    /// Just past the blank line, or the end of the bytes if there is none.
    pub end: usize,
    pub has_blank_line: bool,
    pub has_folds: bool,
    /// The first line feed that has no carriage return before it.
    pub bare_line_feed: Option<u32>,
    /// A bit for each header that is there, and for each that has several lines.
    present: u64,
    repeated: u64,
    /// No line of each header comes before this one.
    first: [u8; H::COUNT],
    lines: SmallVec<[Line; 16]>,
}

const _: () = assert!(H::COUNT <= u64::BITS as usize);

impl Index {
    pub fn of(bytes: &[u8]) -> Index {
        let mut start = bytes.iter().position(|byte| !matches!(byte, b'\r' | b'\n')).unwrap_or(bytes.len());
        let is_bare = |at: usize| at == 0 || bytes[at - 1] != b'\r';
        let mut index = Index {
            start_line: Span::default(),
            end: bytes.len(),
            has_blank_line: false,
            has_folds: false,
            bare_line_feed: (0..start).find(|&at| bytes[at] == b'\n' && is_bare(at)).map(|at| at as u32),
            present: 0,
            repeated: 0,
            first: [0; H::COUNT],
            lines: SmallVec::new(),
        };
        let (mut searched, mut is_first) = (start, true);
        while start < bytes.len() {
            let feed = find(&bytes[searched..], [b'\n']).map(|at| searched + at);
            if let Some(at) = feed.filter(|&at| is_bare(at)) {
                index.bare_line_feed.get_or_insert(at as u32);
            }
            let line = &bytes[start..feed.unwrap_or(bytes.len())];
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            searched = feed.map_or(bytes.len(), |at| at + 1);
            if line.is_empty() {
                (index.end, index.has_blank_line) = (searched, feed.is_some());
                break;
            } else if let [b' ' | b'\t', ..] = bytes[searched..] {
                index.has_folds = true;
                continue;
            } else if std::mem::take(&mut is_first) {
                index.start_line = Span::within(bytes, line);
            } else {
                index.add(start, line);
            }
            start = searched;
        }
        index
    }

    /// A line with no colon has an empty name.
    #[inline]
    fn add(&mut self, start: usize, line: &[u8]) {
        let (name, value) = match find(line, [b':']) {
            Some(colon) => (line[..colon].trim_ascii_end(), &line[colon + 1..]),
            None => (&line[..0], line),
        };
        let known = H::read_bytes(name);
        if let Some(name) = known {
            let bit = 1 << name as u32;
            if self.present & bit == 0 {
                self.first[name as usize] = self.lines.len().min(u8::MAX.into()) as u8;
            }
            self.repeated |= self.present & bit;
            self.present |= bit;
        }
        let (name, value) = (Span(start as u32, (start + name.len()) as u32), value.trim_ascii_start());
        let value_start = start + line.len() - value.len();
        let value = Span(value_start as u32, (value_start + value.trim_ascii_end().len()) as u32);
        self.lines.push(Line { known, name, value });
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    #[inline]
    pub fn has(&self, name: H) -> bool {
        self.present >> name as u32 & 1 != 0
    }

    #[inline]
    pub fn first(&self, name: H) -> Option<&Line> {
        let later = if self.has(name) { &self.lines[usize::from(self.first[name as usize])..] } else { &[] };
        later.iter().find(|line| line.known == Some(name))
    }

    #[inline]
    pub fn named(&self, name: H) -> impl Iterator<Item = &Line> + Clone {
        let first = usize::from(self.first[name as usize]);
        let lines = match self.has(name) {
            false => &[],
            true if self.repeated >> name as u32 & 1 != 0 || first == usize::from(u8::MAX) => &self.lines[first..],
            true => &self.lines[first..=first],
        };
        lines.iter().filter(move |line| line.known == Some(name))
    }
}
