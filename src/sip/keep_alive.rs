//! Keep-alives (RFC 5626 3.5), and the answers that their senders wait for.

use std::net::{IpAddr, SocketAddr};

const STUN_COOKIE: &[u8] = b"\x21\x12\xA4\x42";
pub const PONG: &[u8] = b"\r\n";

/// Line breaks, zeros, STUN, or the word that eXosip sends.
pub fn is_keep_alive(datagram: &[u8]) -> bool {
    datagram.iter().all(|byte| *byte == 0 || byte.is_ascii_whitespace())
        || datagram.get(4..8) == Some(STUN_COOKIE)
        || datagram == b"jaK\0"
}

/// The success response to a STUN Binding request, which tells its sender how it is seen (RFC 5389 15.2).
pub fn stun_response(request: &[u8], source: SocketAddr) -> Option<Vec<u8>> {
    // The cookie and the transaction's ID, which are also the mask of the address.
    let id = request.get(4..20).filter(|id| request.starts_with(&[0, 1]) && id.starts_with(STUN_COOKIE))?;
    let (family, address) = match source.ip().to_canonical() {
        IpAddr::V4(ip) => (1, ip.octets().to_vec()),
        IpAddr::V6(ip) => (2, ip.octets().to_vec()),
    };
    let masked = |bytes: &[u8]| bytes.iter().zip(id).map(|(byte, mask)| byte ^ mask).collect::<Vec<u8>>();
    let length = 4 + address.len() as u8;
    let attribute = [0, 0x20, 0, length, 0, family];
    Some([&[1, 1, 0, 4 + length], id, &attribute, &masked(&source.port().to_be_bytes()), &masked(&address)].concat())
}

/// Finds the pings between the messages of a stream, however it is cut.
#[derive(Default)]
pub struct Pings {
    line_feeds: usize,
}

impl Pings {
    /// Whether the line breaks at the front of `unread`, which framing is about to skip, complete a ping.
    pub fn completed_by(&mut self, unread: &[u8]) -> bool {
        let breaks = unread.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        let count = self.line_feeds + memchr::memchr_iter(b'\n', &unread[..breaks]).count();
        self.line_feeds = if breaks == unread.len() { count % 2 } else { 0 };
        count >= 2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ping_is_two_line_breaks_in_a_row() {
        let mut pings = Pings::default();
        let found =
            ["\r\n\r\n", "\r", "\n\r", "\n", "\r\nINFO", "\r\n", "\r\nINFO"].map(|s| pings.completed_by(s.as_bytes()));
        assert_eq!(found, [true, false, false, true, false, false, true]);
    }

    #[test]
    fn the_mapped_address_is_that_of_rfc_5769() {
        let id = b"\x21\x12\xa4\x42\xb7\xe7\xa7\x01\xbc\x34\xd6\x86\xfa\x87\xdf\xae";
        let response = stun_response(&[b"\0\x01\0\0", &id[..]].concat(), "192.0.2.1:32853".parse().unwrap()).unwrap();
        assert_eq!(response, [b"\x01\x01\0\x0c", &id[..], b"\0\x20\0\x08\0\x01\xa1\x47\xe1\x12\xa6\x43"].concat());
        assert_eq!(stun_response(&response, "192.0.2.1:1".parse().unwrap()), None);
    }
}
