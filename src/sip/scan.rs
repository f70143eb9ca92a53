//! Searches in short text. `memchr` chooses its instructions on each call, which costs more than a header's length.

use wide::u8x16;

/// Where the first of the needles stands.
#[inline(always)]
pub fn find<const N: usize>(bytes: &[u8], needles: [u8; N]) -> Option<usize> {
    let first_in = |chunk: [u8; 16]| {
        let (chunk, mut hits) = (u8x16::from_array(chunk), u8x16::splat(0));
        for needle in needles {
            hits |= chunk.simd_eq(u8x16::splat(needle));
        }
        Some(hits.to_bitmask()).filter(|hits| *hits != 0).map(|hits| hits.trailing_zeros() as usize)
    };
    if let Some(last) = bytes.last_chunk() {
        let mut rest = bytes;
        while let Some((chunk, after)) = rest.split_first_chunk() {
            if let Some(at) = first_in(*chunk) {
                return Some(bytes.len() - rest.len() + at);
            }
            rest = after;
        }
        first_in(*last).map(|at| bytes.len() - 16 + at)
    } else if let Some((first, last)) = bytes.first_chunk::<8>().zip(bytes.last_chunk::<8>()) {
        let both = u128::from(u64::from_le_bytes(*first)) | u128::from(u64::from_le_bytes(*last)) << 64;
        first_in(both.to_le_bytes()).map(|at| if at < 8 { at } else { bytes.len() + at - 16 })
    } else {
        bytes.iter().position(|byte| needles.iter().any(|needle| needle == byte))
    }
}

/// `split_once` for an ASCII byte.
#[inline]
pub fn cut(text: &str, separator: u8) -> Option<(&str, &str)> {
    let at = find(text.as_bytes(), [separator])?;
    Some((&text[..at], &text[at + 1..]))
}

/// A set of bytes.
pub struct Class([bool; 256]);

impl Class {
    /// The ASCII letters and digits, and these.
    pub const fn alphanumeric_and(others: &[u8]) -> Class {
        let (mut members, mut at) = ([false; 256], 0);
        while at < 256 {
            members[at] = (at as u8).is_ascii_alphanumeric();
            at += 1;
        }
        at = 0;
        while at < others.len() {
            members[others[at] as usize] = true;
            at += 1;
        }
        Class(members)
    }

    pub const fn without(mut self, mut first: u8, last: u8) -> Class {
        while first <= last {
            self.0[first as usize] = false;
            first += 1;
        }
        self
    }

    /// The members that the bytes begin with, and what follows them.
    #[inline(always)]
    pub fn take<'a>(&self, bytes: &'a [u8]) -> (&'a [u8], &'a [u8]) {
        let mut rest = bytes;
        while let [a, b, c, d, ref after @ ..] = *rest
            && self.0[a as usize] & self.0[b as usize] & self.0[c as usize] & self.0[d as usize]
        {
            rest = after;
        }
        while let [byte, ref after @ ..] = *rest
            && self.0[byte as usize]
        {
            rest = after;
        }
        (&bytes[..bytes.len() - rest.len()], rest)
    }

    /// What follows one or more members.
    #[inline(always)]
    pub fn skip<'a>(&self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        match self.take(bytes) {
            ([], _) => None,
            (_, rest) => Some(rest),
        }
    }
}

/// The offset just past the blank line that ends a block of headers.
pub fn head_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'\n', bytes).find_map(|at| match bytes[at + 1..] {
        [b'\r', b'\n', ..] => Some(at + 3),
        [b'\n', ..] => Some(at + 2),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_agrees_with_a_plain_loop() {
        let mut rng = fastrand::Rng::with_seed(1);
        let alphabet = [0x00, 0x01, 0x7F, 0x80, 0xFF, b':', b';', b'<', b'=', b';' | 0x80, b'a', b'b', b'c'];
        for _ in 0..5000 {
            let bytes: Vec<u8> = (0..rng.usize(..50)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
            assert_eq!(find(&bytes, [b';']), bytes.iter().position(|byte| *byte == b';'), "{bytes:?}");
            assert_eq!(find(&bytes, [0, b'<']), bytes.iter().position(|byte| matches!(byte, 0 | b'<')), "{bytes:?}");
        }
    }
}
