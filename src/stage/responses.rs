//! The responses that the tester's parties give unless a step says otherwise.

use super::{Party, Stage};
use crate::catalogue::Role;
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::tags::FUNCTION_SUPPORTS;
use crate::mcvideo::{Info, McMessage, Param, SessionType, tags};
use crate::sip::endpoint::{accept_session_timer_or, offer_to_refresh};
use crate::sip::{Draft, H, Method, Status};

impl Stage {
    /// The Contact that the tester gives for a party. A function's names a new session each time.
    pub fn contact(&mut self, party: &Party) -> String {
        if let Party::User(name) = party {
            return tags::contact(&self.sip.contact_uri(name, self.hop()));
        }
        let session = format!("{}-{}", party.contact_name(), self.sip.unique());
        tags::focus_contact(&self.sip.contact_uri(&session, self.hop()))
    }

    /// A conforming response with this status to the request at a place in the trace.
    pub fn usual_response(&mut self, place: usize, status: Status) -> Draft {
        let (party, request) = (self.trace[place].party.clone(), self.trace[place].message.clone());
        self.usual_response_to(&party, &request, status)
    }

    pub(super) fn usual_response_to(&mut self, party: &Party, request: &McMessage, status: Status) -> Draft {
        let mut response = Draft::response(status);
        let method = request.method();
        if status.is_failure()
            || status == Status::TRYING
            || matches!(method, Method::Bye | Method::Info | Method::Notify)
        {
            return response;
        }
        if let Some(identity) = party.asserted(self.role, &self.bed, false).filter(|_| request.is_initial()) {
            response = response.with_address(H::PAssertedIdentity, identity);
        }
        if matches!(method, Method::Invite | Method::Subscribe | Method::Refer) {
            let dialog = self.dialog_with(party, request.call_id());
            let known = dialog.and_then(|dialog| self.sip.contact_in(dialog)).map(String::from);
            response.add(H::Contact, known.unwrap_or_else(|| self.contact(party)));
        }
        // 15.3.1.4 step 14 and 15.4.2.
        if status.is_success() && !matches!(party, Party::User(_)) && is_for_ambient_viewing(request) {
            response.add(H::FeatureCaps, format!("*;{}", tags::AMBIENT_RELEASE));
        }
        let expires = request.number(H::Expires).unwrap_or(FOREVER).to_string();
        match method {
            _ if !status.is_success() => response,
            Method::Invite => {
                let (address, session) = (self.sip.address().ip(), self.sip.rng().u32(1..));
                let sdp = self.bed.access.sip.codecs.reply(request.sdp(), address, session);
                response = accept_session_timer_or(response, request, self.bed.access.sip.session_interval())
                    .with_part(sdp.part());
                if request.is_initial() && party.role_beside(self.role) == Some(Role::Client) {
                    // 6.2.3.1.
                    offer_to_refresh(&mut response, request);
                }
                match party {
                    Party::User(name) => {
                        let id = self.bed.id_of(name);
                        response.with_part(Info::default().with_some(Param::CalledPartyId, id).part())
                    }
                    _ => response.with(H::Supported, FUNCTION_SUPPORTS),
                }
            }
            Method::Refer => response.with(H::ReferSub, "false"),
            Method::Publish => self.take_publication(request, response),
            Method::Subscribe => response.with(H::Expires, expires),
            _ => response,
        }
    }

    pub fn accept(&mut self, place: usize) {
        let is_misdirected = self.trace[place].party == Party::Stranger && self.role != Role::Client;
        let response = self.usual_response(place, if is_misdirected { Status::NOT_FOUND } else { Status::OK });
        self.announce(place, &response);
        self.respond(place, response, false);
    }
}

fn is_for_ambient_viewing(request: &McMessage) -> bool {
    let asks = |request: &McMessage| request.info().session_type() == Some(SessionType::AmbientViewing);
    asks(request)
        || request.method() == Method::Refer && Referral::of(request).requests().iter().any(|one| asks(&one.request))
}
