//! Cuts a byte stream into messages by Content-Length (RFC 3261 18.3).

use bytes::{Buf, Bytes, BytesMut};

use super::scan::head_end;
use super::{H, Message};

/// Far above what real systems send: a resource list of 1,000 members is about 60 kB.
pub const MAX_MESSAGE: usize = 1 << 20;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum FramingError {
    #[error("a message is larger than mcvet's limit of {MAX_MESSAGE} bytes")]
    TooLarge,
    #[error("a message on a stream has no usable Content-Length")]
    NoLength,
}

/// Takes the next whole message from the front of `buffer`, skipping keep-alives.
pub fn next_message(buffer: &mut BytesMut) -> Result<Option<Bytes>, FramingError> {
    buffer.advance(buffer.iter().take_while(|b| matches!(b, b'\r' | b'\n')).count());
    let Some(head) = head_end(buffer) else {
        return if buffer.len() > MAX_MESSAGE { Err(FramingError::TooLarge) } else { Ok(None) };
    };
    let length = Message::read(Bytes::copy_from_slice(&buffer[..head])).number(H::ContentLength);
    match head + length.ok_or(FramingError::NoLength)? as usize {
        total if total > MAX_MESSAGE => Err(FramingError::TooLarge),
        total if total > buffer.len() => Ok(None),
        total => {
            // A copy, so that a message that is kept does not pin the whole read buffer.
            let message = Bytes::copy_from_slice(&buffer[..total]);
            buffer.advance(total);
            Ok(Some(message))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn messages_come_out_whole_however_the_stream_is_cut() {
        let message = "INFO sip:a@x SIP/2.0\r\nl: 4\r\n\r\n\r\n\r\n";
        let stream = format!("\r\n\r\n{message}{message}\r\n");
        for size in 1..stream.len() {
            let (mut buffer, mut read) = (BytesMut::new(), Vec::new());
            for chunk in stream.as_bytes().chunks(size) {
                buffer.extend_from_slice(chunk);
                read.extend(std::iter::from_fn(|| next_message(&mut buffer).unwrap()));
            }
            assert_eq!(read, [message, message], "chunks of {size}");
        }
    }

    #[test]
    fn a_huge_length_is_refused_at_once() {
        let mut buffer = BytesMut::from("INFO sip:a@x SIP/2.0\r\nl: 99999999\r\n\r\n");
        assert_eq!(next_message(&mut buffer), Err(FramingError::TooLarge));
    }
}
