//! The client's pre-established session, and the REFERs that start and leave calls over it (15.2.2.1, 6.2.4.2).

use super::calls::Plan;
use super::{Attempt, Client};
use crate::mcvideo::{Param, SessionType, refer, tags};
use crate::roles::environment::{Environment, with_session_timer};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Part, Uri};
use crate::user_interface::Indication;

pub(super) struct Session {
    pub dialog: DialogId,
    identity: Uri,
    /// The session identity of the latest call on it, kept after leaving so as to rejoin.
    pub call: Option<Uri>,
}

impl Client {
    pub(super) fn pre_establish(&mut self, env: &mut Environment<'_>) -> Attempt {
        let mut invite = with_session_timer(tags::require_both(self.request(env, Method::Invite)), env.bed)
            .with(H::Contact, self.contact(env, None));
        invite.set_request_uri(env.bed.system.pre_established.as_str());
        let invite = invite.with_part(env.offer(false));
        self.send(env, invite, |client, _, reply| {
            if let Some((dialog, identity)) = reply.dialog.zip(reply.message.uri(H::Contact)) {
                client.session = Some(Session { dialog, identity, call: None });
            }
        });
        Ok(())
    }

    /// 15.2.2.1 steps 1 to 6 and 9.
    pub(super) fn refer(&self, env: &Environment<'_>) -> Attempt<Draft> {
        let session = self.session.as_ref().ok_or(Indication::CallFailed)?;
        let mut refer = self.request(env, Method::Refer).with(H::Contact, self.contact(env, None));
        refer.set_request_uri(session.identity.as_str());
        Ok(refer::over_session(refer, env.sip.dialog(session.dialog).ok_or(Indication::CallFailed)?))
    }

    /// The request that the REFER asks the participating function to make.
    pub(super) fn referred(&self, env: &mut Environment<'_>, plan: &Plan) -> Draft {
        let mut request = plan.with_commencement(tags::require_both(Draft::in_dialog(Method::Invite)));
        let needs_sdp = plan.options.transmit || plan.options.end_to_end_security;
        request.parts.extend(needs_sdp.then(|| plan.offer(env)));
        request.parts.push(plan.info.part());
        request.parts.extend(plan.asked.as_ref().and_then(|asked| asked.location()));
        request
    }

    /// 15.2.2.1 steps 7 and 8.
    pub(super) fn call_over_session(&mut self, env: &mut Environment<'_>, plan: Plan) -> Attempt {
        let list = refer::list_for(plan.call.target.as_slice(), &self.referred(env, &plan));
        let refer = self.refer_to_body(env, vec![list])?;
        self.send_refer(env, refer, plan);
        Ok(())
    }

    pub(super) fn refer_to_body(&self, env: &mut Environment<'_>, parts: Vec<Part>) -> Attempt<Draft> {
        let id = format!("{}@{}", env.sip.unique(), env.host_name());
        Ok(refer::point_to(self.refer(env)?, &id, parts))
    }

    /// With no media plane to announce the call, the 2xx to the REFER stands for it.
    pub(super) fn send_refer(&mut self, env: &mut Environment<'_>, refer: Draft, plan: Plan) {
        let refer = self.with_call_priority(env, refer, &plan.call);
        self.send(env, refer, move |client, _, reply| {
            if !reply.status.is_final() {
                return;
            }
            let mut call = client.conclude(&plan, reply);
            match client.session.as_mut().filter(|_| reply.status.is_success()) {
                Some(session) => {
                    session.call = reply.message.uri(H::Contact);
                    let group = reply.message.info().uri(Param::CallingGroupId);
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
    pub(super) fn leave_over_session(&mut self, env: &mut Environment<'_>, target: Option<&Uri>) -> Attempt {
        let session = self.session.as_ref().ok_or(Indication::Failure)?;
        let call = self.calls.get(&session.dialog).filter(|call| target.is_none() || call.target.as_ref() == target);
        let (dialog, identity) = (session.dialog, call.and(session.call.as_ref()).ok_or(Indication::Failure)?);
        let refer = self.refer(env)?.with(H::ReferTo, format!("<{identity};method=BYE>"));
        self.send(env, refer, |_, _, _| {});
        self.on_call_ended(dialog);
        Ok(())
    }
}
