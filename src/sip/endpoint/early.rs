//! The caller's side of reliable provisional responses (RFC 3262 4), and the early dialogs that they set up.

use super::offers::{sdp_of, sdp_part};
use super::{DialogId, Endpoint};
use crate::sip::{Dialog, Draft, H, Message, Method, Part};

/// The most branches of a forked INVITE that are acknowledged.
const MAX_BRANCHES: usize = 16;

/// One callee that has answered an INVITE reliably.
pub(super) struct Branch {
    tag: String,
    dialog: DialogId,
    /// The RSeq of its latest response.
    number: u32,
    /// Its first description, which answers the INVITE's offer if that had one.
    description: Option<Part>,
}

impl Endpoint {
    /// Sends the PRACK. `None` for a response that is a repeat or has overtaken another, and so is ignored.
    pub(super) fn on_reliable_response(&mut self, number: u64, response: &Message, sequence: u32) -> Option<()> {
        let client = self.clients.get(&number)?;
        let (invite, tag, hop) = (client.transaction.request.clone(), response.tag(H::To)?, client.hop);
        let (owner, within) = (client.request_state.owner, client.request_state.dialog);
        let at = client.branches.iter().position(|branch| branch.tag.eq_ignore_ascii_case(tag));
        let dialog = match at.map(|at| &client.branches[at]) {
            Some(branch) => (branch.number.checked_add(1) == Some(sequence)).then_some(branch.dialog)?,
            None if client.branches.len() >= MAX_BRANCHES => return None,
            None => within.or_else(|| {
                let id = self.open(owner?, Dialog::as_client(&invite, response, hop), &invite);
                self.sessions.get_mut(&id)?.is_early = true;
                Some(id)
            })?,
        };
        let branches = &mut self.clients.get_mut(&number)?.branches;
        let at = at.unwrap_or_else(|| {
            branches.push(Branch { tag: tag.into(), dialog, number: sequence, description: None });
            branches.len() - 1
        });
        let branch = &mut branches[at];
        let first = sdp_part(response.parts()).filter(|_| branch.description.is_none());
        (branch.number, branch.description) = (sequence, branch.description.take().or(first.cloned()));

        let acknowledged = format!("{sequence} {} INVITE", invite.number(H::CSeq)?);
        let mut prack = Draft::in_dialog(Method::Prack).with(H::RAck, acknowledged);
        if let Some(theirs) = first {
            let earlier = self.sessions.get(&dialog)?.local_sdp.clone();
            let offer = sdp_of(&invite);
            if offer.is_none() {
                prack.parts.extend(self.answer_offer(&theirs.content, earlier.as_ref()));
            }
            let session = self.sessions.get_mut(&dialog)?;
            session.local_sdp = offer.or(prack.parts.first().map(|answer| answer.content.clone()));
            (session.remote_sdp, session.offer_out) = (sdp_of(response), None);
        }
        self.send_own(dialog, prack);
        Some(())
    }

    /// The description that the sender of this 2xx gave in a reliable provisional response.
    pub(super) fn early_description(&self, number: u64, response: &Message) -> Option<&Part> {
        let is_sender = |branch: &&Branch| response.tag(H::To).is_some_and(|tag| tag.eq_ignore_ascii_case(&branch.tag));
        self.clients.get(&number)?.branches.iter().find(is_sender)?.description.as_ref()
    }

    /// The 2xx as its owner hears it: with the answer, wherever that came. A later one counts for nothing
    /// (RFC 3261 13.2.1).
    pub(super) fn with_early_answer(&self, number: u64, response: Message) -> Message {
        let Some(answer) = self.early_description(number, &response).cloned() else { return response };
        let mut draft = Draft::of(&response);
        draft.parts.retain(|part| !part.is(crate::sip::sdp::MEDIA_TYPE));
        draft.parts.insert(0, answer);
        draft.build()
    }

    /// Forgets the early dialogs of an INVITE that no 2xx can confirm any more.
    pub(super) fn end_early_dialogs(&mut self, number: u64) {
        let branches = self.clients.get_mut(&number).map(|client| std::mem::take(&mut client.branches));
        for Branch { dialog, .. } in branches.into_iter().flatten() {
            if self.sessions.get(&dialog).is_some_and(|session| session.is_early) {
                self.close(dialog);
            }
        }
    }
}
