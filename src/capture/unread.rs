//! What could not be read, and why.

use std::fmt;

use super::limits;

/// Everything that went unread for one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unread {
    pub cause: Cause,
    pub count: u64,
    /// The first occurrence: the index of its file, that file's name and the frame.
    pub file: usize,
    pub file_name: String,
    pub frame: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cause {
    Tls,
    EncryptedEsp,
    /// SigComp, or WebSocket's permessage-deflate.
    Compressed,
    /// A packet that is or may be SIP or MONP was not captured to its end.
    SnapLength,
    /// The same, but enough was captured to tell that it is something else.
    SnapLengthOfOtherTraffic,
    LinkType(u16),
    MalformedPacket,
    MissingFragment,
    TcpGap,
    /// A gap with too much behind it to wait any longer.
    Reordering,
    /// Octets between the messages of a stream, which a wrong Content-Length leaves behind.
    Unframed,
    Unfinished,
    CutOffFile,
    DamagedFile,
    /// The lines before the first message of a text file.
    Preamble,
    TunnelDepth,
    MessageSize,
    Buffers,
}

impl Unread {
    /// Whether SIP is known to be among these, and not only because the capture ends, or a limit kept mcvet from looking.
    pub fn loses_sip(&self) -> bool {
        use Cause::*;
        matches!(self.cause, Compressed | SnapLength | MissingFragment | TcpGap | DamagedFile)
            || matches!(self.cause, TunnelDepth | MessageSize | Buffers | Reordering)
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Unread { cause, count, file_name, frame, .. } = self;
        write!(f, "{file_name}: {cause}")?;
        match (cause, count) {
            (Cause::Preamble, 1) => Ok(()),
            (Cause::Preamble, _) => write!(f, " (and in {} more)", count - 1),
            (_, 1) => write!(f, " (frame {frame})"),
            _ => write!(f, " ({count} times, first at frame {frame})"),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Cause::Tls => "a TLS segment was not read, as it is encrypted",
            Cause::EncryptedEsp => "an ESP packet was not read, as it is encrypted; only null encryption can be read",
            Cause::Compressed => "a message compressed with SigComp or WebSocket deflate was not read",
            Cause::SnapLength => "a packet cut short by the snap length was not judged; capture with `-s 0`",
            Cause::SnapLengthOfOtherTraffic => "a packet that is not SIP was cut short by the snap length",
            Cause::LinkType(link) => return write!(f, "a frame of the unknown link type {link} was not read"),
            Cause::MalformedPacket => "a packet with a malformed link, IP, tunnel or transport header was not read",
            Cause::MissingFragment => "a message was not judged, as one of its IP or SCTP fragments is missing",
            Cause::TcpGap => "part of a TCP stream was not captured, so the messages that it touches were not judged",
            Cause::Unframed => "octets in a SIP stream belong to no message; the Content-Length before may be wrong",
            Cause::Unfinished => "a TCP stream ends inside a message, which was not judged",
            Cause::CutOffFile => "the file is cut off, and was read as far as it goes",
            Cause::DamagedFile => "the file is damaged, and was read only up to the damage",
            Cause::Preamble => "the text before the first SIP message was skipped",
            Cause::TunnelDepth => {
                return write!(f, "a packet was not read, as it is past the limit of {} tunnels", limits::TUNNEL_DEPTH);
            }
            Cause::MessageSize => {
                return write!(
                    f,
                    "a message was not read, as it is past the size limit of {} MiB",
                    limits::MESSAGE >> 20
                );
            }
            Cause::Reordering => {
                return write!(
                    f,
                    "a TCP segment was still missing at the limit of {} MiB behind it, so the messages that it touches \
                     were not judged",
                    limits::TCP_REORDERING >> 20
                );
            }
            Cause::Buffers => {
                return write!(
                    f,
                    "an unfinished message was dropped at the limit of the reassembly buffers ({} MiB for TCP; {} MiB, \
                     and {} to a message, for fragments)",
                    limits::TCP_BUFFERS >> 20,
                    limits::FRAGMENT_BUFFERS >> 20,
                    limits::PIECES
                );
            }
        })
    }
}
