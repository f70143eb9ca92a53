//! MONP, the off-network protocol: the MCVideo carrier and the messages in it.
//!
//! - [`Message::encode`] gives a whole UDP payload, carrier included. Send it to [`PORT`] with [`TIME_TO_LIVE`].
//! - [`decode`] reads one. Its error names the field and the offset in the payload.
//! - [`is_mcvideo`] tells the MCVideo carrier from the MCPTT and MCData traffic on the same port.
//! - [`Message::name`] is the message's name in TS 24.281 clause 17.
//!
//! The carrier's type and most layouts are known from Alea's Wireshark dissector, not from the standard's text, so a
//! decoding error deserves a warning at most.

mod field;
#[cfg(test)]
mod tests;

use std::net::{IpAddr, SocketAddr};

use bytes::Bytes;

pub use field::{CallId, CallType, Commencement, Milliseconds, PushResult, Reason, UnixTime, VideoSource};

use super::octets::Reader;
pub use super::octets::{DecodeError, Problem, TooLarge};
use field::{Field, Optional};

/// TS 24.281 9.3.1.1.1.
pub const PORT: u16 = 8809;
/// TS 24.281 9.3.1.1.1.
pub const TIME_TO_LIVE: u8 = 255;

/// The type of MONP MCVIDEO MESSAGE CARRIER. The MCVideo message follows it with no length.
const CARRIER: u8 = 22;

// Implementations disagree on whether the standard prints these IEIs in decimal or in hexadecimal.
// Both are accepted. Hexadecimal is sent, since an element with no length must have bit 8 set.
const CONFIRM_MODE: &[u8] = &[0x80, 80];
const PROBE_RESPONSE: &[u8] = &[0x81, 81];
const USER_LOCATION: &[u8] = &[0x78, 78];

const VIDEO_SOURCE: &[u8] = &[0x79];
const RECIPIENT_USER: &[u8] = &[0x7A];
const RECIPIENT_GROUP: &[u8] = &[0x7B];
const REASON: &[u8] = &[0x20];

/// Makes the enum, its reader and its writer from one table: the type octet, the name, the mandatory fields in
/// their order on the wire, and the optional ones with their IEIs.
macro_rules! messages {
    ($($code:literal $name:literal $variant:ident
        { $($field:ident: $kind:ty),* } $([ $($optional:ident: $optional_kind:ty = $ieis:ident),* ])?
    )*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum Message {
            $($variant { $($field: $kind,)* $($($optional: $optional_kind,)*)? },)*
        }

        impl Message {
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $name,)*
                }
            }

            fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
                let offset = reader.offset();
                match reader.octet("message_type")? {
                    $($code => {
                        $(let $field = Field::read(reader, stringify!($field))?;)*
                        $(
                            $(let mut $optional = <$optional_kind>::default();)*
                            while $($optional.read_if_next(reader, $ieis, stringify!($optional))?)||* {}
                        )?
                        Ok(Self::$variant { $($field,)* $($($optional,)*)? })
                    })*
                    code => Err(DecodeError { field: "message_type", offset, problem: Problem::Value(code) }),
                }
            }

            /// The UDP payload: the carrier with this message in it.
            pub fn encode(&self) -> Result<Vec<u8>, TooLarge> {
                let mut out = vec![CARRIER];
                match self {
                    $(Self::$variant { $($field,)* $($($optional,)*)? } => {
                        out.push($code);
                        $($field.write(&mut out, stringify!($field))?;)*
                        $($($optional.write_if_present(&mut out, $ieis, stringify!($optional))?;)*)?
                    })*
                }
                Ok(out)
            }
        }
    };
}

messages! {
    0x81 "GROUP CALL PROBE" GroupCallProbe { group: String }
    0x82 "GROUP CALL ANNOUNCEMENT" GroupCallAnnouncement {
        call: CallId, call_type: CallType, refresh_interval: Milliseconds, start_time: UnixTime,
        type_change_time: UnixTime, group: String, sdp: String, originator: String, type_changer: String
    } [confirm_mode: bool = CONFIRM_MODE, probe_response: bool = PROBE_RESPONSE]
    0x83 "GROUP CALL ACCEPT" GroupCallAccept { call: CallId, call_type: CallType, group: String, sender: String }
    0x84 "GROUP CALL EMERGENCY END" GroupCallEmergencyEnd {
        call: CallId, type_change_time: UnixTime, type_changer: String, group: String, originator: String
    }
    0x85 "GROUP CALL IMMINENT PERIL END" GroupCallImminentPerilEnd {
        call: CallId, type_change_time: UnixTime, type_changer: String, group: String, originator: String
    }
    0x86 "GROUP CALL BROADCAST" GroupCallBroadcast {
        call: CallId, call_type: CallType, originator: String, group: String, sdp: String
    }
    0x87 "GROUP CALL BROADCAST END" GroupCallBroadcastEnd { call: CallId, group: String, originator: String }

    0x88 "PRIVATE CALL SETUP REQUEST" PrivateCallSetupRequest {
        call: CallId, commencement: Commencement, call_type: CallType, caller: String, callee: String, sdp: String
    } [location: Option<Vec<u8>> = USER_LOCATION]
    0x89 "PRIVATE CALL RINGING" PrivateCallRinging { call: CallId, caller: String, callee: String }
    0x8A "PRIVATE CALL ACCEPT" PrivateCallAccept { call: CallId, caller: String, callee: String, sdp: String }
    0x8B "PRIVATE CALL REJECT" PrivateCallReject { call: CallId, reason: Reason, caller: String, callee: String }
    0x8C "PRIVATE CALL RELEASE" PrivateCallRelease { call: CallId, caller: String, callee: String }
    0x8D "PRIVATE CALL RELEASE ACK" PrivateCallReleaseAck { call: CallId, caller: String, callee: String }
    0x8E "PRIVATE CALL ACCEPT ACK" PrivateCallAcceptAck { call: CallId, caller: String, callee: String }

    0x8F "GROUP EMERGENCY ALERT" GroupEmergencyAlert { group: String, originator: String, organisation: String }
        [location: Option<Vec<u8>> = USER_LOCATION]
    0x90 "GROUP EMERGENCY ALERT ACK" GroupEmergencyAlertAck { group: String, originator: String, sender: String }
    0x91 "GROUP EMERGENCY ALERT CANCEL" GroupEmergencyAlertCancel { group: String, originator: String, sender: String }
    0x92 "GROUP EMERGENCY ALERT CANCEL ACK" GroupEmergencyAlertCancelAck {
        group: String, originator: String, sender: String
    }

    0x93 "PRIVATE REMOTE VIDEO PUSH REQUEST" PrivateRemoteVideoPushRequest {
        call: CallId, requester: String, originator: String, recipient: String
    } [source: Option<VideoSource> = VIDEO_SOURCE]
    0x94 "GROUP REMOTE VIDEO PUSH REQUEST" GroupRemoteVideoPushRequest {
        call: CallId, requester: String, originator: String, recipient: String
    } [source: Option<VideoSource> = VIDEO_SOURCE]
    0x95 "VIDEO PUSH TRYING RESPONSE" VideoPushTryingResponse { call: CallId }
    0x96 "NOTIFY VIDEO PUSH" NotifyVideoPush { call: CallId, result: PushResult, notifier: String, notified: String } [
        recipient_user: Option<String> = RECIPIENT_USER,
        recipient_group: Option<String> = RECIPIENT_GROUP,
        reason: Option<Reason> = REASON
    ]
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded<'a> {
    pub message: Message,
    /// The payload from its first unknown or repeated optional element on. A later release may have added it.
    pub unread: &'a [u8],
}

pub fn is_mcvideo(payload: &[u8]) -> bool {
    payload.first() == Some(&CARRIER)
}

/// Reads a UDP payload. Optional elements may come in any order.
pub fn decode(payload: &[u8]) -> Result<Decoded<'_>, DecodeError> {
    let mut reader = Reader::new(payload);
    reader.coded("carrier_type", |code| (code == CARRIER).then_some(()))?;
    Ok(Decoded { message: Message::read(&mut reader)?, unread: reader.rest() })
}

/// A UDP datagram with what the clauses ask of its IP header.
#[derive(Clone, Debug, PartialEq)]
pub struct Datagram {
    pub source: SocketAddr,
    pub destination: SocketAddr,
    /// The time-to-live or hop limit.
    pub ttl: u8,
    pub payload: Bytes,
}

impl Datagram {
    /// A message as the clauses want it sent. `None` if it is too large for its length fields.
    pub fn carrying(message: &Message, from: IpAddr, to: IpAddr) -> Option<Datagram> {
        let (source, destination) = (SocketAddr::new(from, PORT), SocketAddr::new(to, PORT));
        Some(Datagram { source, destination, ttl: TIME_TO_LIVE, payload: message.encode().ok()?.into() })
    }

    pub fn message(&self) -> Option<Message> {
        decode(&self.payload).ok().map(|decoded| decoded.message)
    }

    pub fn label(&self) -> &'static str {
        self.message().map_or("unreadable MONP", |message| message.name())
    }
}

/// An address to listen at, and the local address of the interface. They differ for a multicast group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel {
    pub address: IpAddr,
    pub interface: IpAddr,
}
