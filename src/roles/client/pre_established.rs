//! The client's pre-established session, and the REFERs that start and leave calls over it (15.2.2.1, 6.2.4.2).

use super::calls::Plan;
use super::{Attempt, Client, Indication};
use crate::mcvideo::{Param, SessionType, refer, tags};
use crate::roles::port::{Port, with_session_timer};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Part, Uri};

pub(super) struct Session {
    pub dialog: DialogId,
    identity: Uri,
    /// The session identity of the latest call on it, kept after leaving so as to rejoin.
    pub call: Option<Uri>,
}

impl Client {
    pub(super) fn pre_establish(&mut self, port: &mut Port<'_>) -> Attempt {
        let mut invite = with_session_timer(tags::require_both(self.request(port, Method::Invite)), port.bed)
            .with(H::Contact, self.contact(port, None));
        invite.set_request_uri(port.bed.system.pre_established.as_str());
        let invite = invite.with_part(port.offer(false));
        self.send(port, invite, |client, _, reply| {
            if let Some((dialog, identity)) = reply.dialog.zip(reply.signal.uri(H::Contact)) {
                client.session = Some(Session { dialog, identity, call: None });
            }
        });
        Ok(())
    }

    /// 15.2.2.1 steps 1 to 6 and 9.
    pub(super) fn refer(&self, port: &Port<'_>) -> Attempt<Draft> {
        let session = self.session.as_ref().ok_or(Indication::CallFailed)?;
        let mut refer = self.request(port, Method::Refer).with(H::Contact, self.contact(port, None));
        refer.set_request_uri(session.identity.as_str());
        Ok(refer::over_session(refer, port.sip.dialog(session.dialog).ok_or(Indication::CallFailed)?))
    }

    /// The request that the REFER asks the participating function to make.
    pub(super) fn referred(&self, port: &mut Port<'_>, plan: &Plan) -> Draft {
        let mut request = plan.with_commencement(tags::require_both(Draft::in_dialog(Method::Invite)));
        let needs_sdp = plan.options.transmit || plan.options.end_to_end_security;
        request.parts.extend(needs_sdp.then(|| plan.offer(port)));
        request.parts.push(plan.info.part());
        request.parts.extend(plan.asked.as_ref().and_then(|asked| asked.location()));
        request
    }

    /// 15.2.2.1 steps 7 and 8.
    pub(super) fn call_over_session(&mut self, port: &mut Port<'_>, plan: Plan) -> Attempt {
        let list = refer::list_for(plan.call.target.as_slice(), &self.referred(port, &plan));
        let refer = self.refer_to_body(port, vec![list])?;
        self.send_refer(port, refer, plan);
        Ok(())
    }

    pub(super) fn refer_to_body(&self, port: &mut Port<'_>, parts: Vec<Part>) -> Attempt<Draft> {
        let id = format!("{}@{}", port.sip.unique(), port.host_name());
        Ok(refer::point_to(self.refer(port)?, &id, parts))
    }

    /// With no media plane to announce the call, the 2xx to the REFER stands for it.
    pub(super) fn send_refer(&mut self, port: &mut Port<'_>, refer: Draft, plan: Plan) {
        let refer = self.with_call_priority(port, refer, &plan.call);
        self.send(port, refer, move |client, _, reply| {
            if !reply.status.is_final() {
                return;
            }
            let mut call = client.conclude(&plan, reply);
            match client.session.as_mut().filter(|_| reply.status.is_success()) {
                Some(session) => {
                    session.call = reply.signal.uri(H::Contact);
                    let group = reply.signal.info().uri(Param::CallingGroupId);
                    call.target = group.clone().or(call.target);
                    client.calls.insert(session.dialog, call);
                    // 22.2.2.2.1, on 2xx step 3.
                    if group.is_some() && plan.call.kind == SessionType::Adhoc {
                        client.show(Indication::GroupIdentity);
                    }
                }
                None if plan.is_covert() => {}
                None => client.show(Indication::CallFailed),
            }
        });
    }

    /// 6.2.4.2 and 6.2.5.2.
    pub(super) fn leave_over_session(&mut self, port: &mut Port<'_>, target: Option<&Uri>) -> Attempt {
        let session = self.session.as_ref().ok_or(Indication::Failure)?;
        let call = self.calls.get(&session.dialog).filter(|call| target.is_none() || call.target.as_ref() == target);
        let (dialog, identity) = (session.dialog, call.and(session.call.as_ref()).ok_or(Indication::Failure)?);
        let refer = self.refer(port)?.with(H::ReferTo, format!("<{identity};method=BYE>"));
        self.send(port, refer, |_, _, _| {});
        self.on_call_ended(dialog);
        Ok(())
    }
}
