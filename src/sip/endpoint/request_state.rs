//! What the endpoint keeps about a request of its own, across all its attempts.

use std::time::Duration;

use super::{DialogId, Owner, RequestId};
use crate::sip::{Draft, H, Message, Status};

/// Set in the number of a CANCEL, which shares its INVITE's branch.
pub(super) const CANCEL_BIT: u64 = 1 << 63;

/// Why a request was sent, and who hears the outcome.
#[derive(Clone, Debug)]
pub(super) struct RequestState {
    /// `None` when the endpoint sent it for itself.
    pub owner: Option<Owner>,
    pub request: RequestId,
    pub dialog: Option<DialogId>,
    /// It has been sent before, so its body is in its final form.
    pub is_repeat: bool,
    pub retries: Retries,
    pub is_cancelled: bool,
    pub hold_ack: bool,
    /// The header and realm of each challenge that it has answered.
    pub challenges: Vec<(H, String)>,
}

impl RequestState {
    pub fn new(owner: Option<Owner>, request: RequestId, dialog: Option<DialogId>) -> RequestState {
        let (is_repeat, retries, is_cancelled, hold_ack, challenges) = Default::default();
        RequestState { owner, request, dialog, is_repeat, retries, is_cancelled, hold_ack, challenges }
    }
}

/// What a request has used up of its retries.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Retries {
    pub count: u8,
    pub waited: Duration,
    /// The owner wants to hear of this status.
    pub unless: Option<Status>,
}

/// Stands for a response that never came, in the transaction of this message.
pub(super) fn stand_in(status: Status, message: &Message) -> Message {
    Draft::response(status).with_copied(message, &[H::CallId, H::CSeq]).build()
}
