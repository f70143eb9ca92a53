//! One message of a recording.

use crate::catalogue::{RequirementId, Role};
use crate::judge::{Key, key};
use crate::mcvideo::McMessage;
use crate::sip::{H, Method, Time};
use crate::stage::Direction;

/// One message between the replaced node and a neighbour.
pub struct Cue {
    pub frame: u64,
    pub time: Time,
    pub direction: Direction,
    /// As the replaced node sent or received it.
    pub message: McMessage,
    pub call: Key,
    pub leg: Key,
    pub neighbour: Option<Role>,
    /// What it broke.
    pub faults: Vec<RequirementId>,
    /// One of those is that it was sent at all, or with this start line.
    pub is_wrong_outright: bool,
}

impl Cue {
    /// Shared by a request, its responses, and its ACK or CANCEL if `method` is INVITE.
    pub fn transaction(&self, method: Method) -> Key {
        let is_ours = (self.direction == Direction::ToIut) == self.message.is_request();
        key((self.leg, is_ours, self.message.number(H::CSeq), method))
    }

    /// Whether it is the request that begins a leg.
    pub fn opens(&self) -> bool {
        self.message.is_initial() && !matches!(self.message.method(), Method::Cancel | Method::Ack)
    }
}
