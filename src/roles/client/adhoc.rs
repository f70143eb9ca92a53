//! Ad hoc group calls over a pre-established session (22.2.2.2.1), and rejoining one (22.2.5.2.1).

use super::calls::Plan;
use super::{Attempt, Client, permit};
use crate::mcvideo::{Param, SessionType, location, refer};
use crate::roles::environment::Environment;
use crate::sip::H;
use crate::testbed::Right;
use crate::user_interface::{Callee, Indication, Options};

impl Client {
    pub(super) fn call_adhoc(&mut self, env: &mut Environment<'_>, callee: Callee, options: Options) -> Attempt {
        // The service configuration's <allow-adhoc-group-call-support>.
        permit(!self.user.barred, Indication::NotAllowed)?;
        let mut info = (self.info(None).with_some(Param::RequestUri, options.group_id.as_ref()))
            .with_some(Param::EndToEndSecurity, options.end_to_end_security.then_some(true));
        match &callee {
            Callee::AdhocCriteria { criteria } => info.set(Param::CallParticipantsCriteria, criteria.join(",")),
            Callee::AdhocAfterAlert { .. } => info.set(Param::AdhocAlertGroupInd, true),
            _ => {}
        }
        let plan = Plan::new(
            SessionType::Adhoc,
            None,
            info,
            Options { commencement: None, end_to_end_security: false, ..options },
        );
        let mut request = self.referred(env, &plan);
        if plan.options.transmit && self.user.may(Right::LocationInfoWhenTalking) {
            request.parts.push(location::report(false));
        }
        let refer = match callee {
            // Step 7.
            Callee::AdhocList { users } => self.refer_to_body(env, vec![refer::list_for(&users, &request)])?,
            // Step 9.
            Callee::AdhocAfterAlert { group } => self.refer_to_body(env, vec![refer::list_for(&[group], &request)])?,
            // Step 8.
            Callee::AdhocCriteria { .. } => {
                let mut refer = self.refer_to_body(env, request.parts)?;
                refer.headers.extend(request.headers);
                refer
            }
            _ => {
                let call =
                    self.session.as_ref().and_then(|session| session.call.as_ref()).ok_or(Indication::CallFailed)?;
                self.refer(env)?.with_address(H::ReferTo, &refer::fold(call, &request))
            }
        };
        self.send_refer(env, refer, plan);
        Ok(())
    }

    /// 22.2.5.2.1. The pre-established session outlives the call that was lost.
    pub(super) fn regain_coverage(&mut self, env: &mut Environment<'_>) -> Attempt {
        let dialog = self.session.as_ref().ok_or(Indication::Failure)?.dialog;
        permit(self.calls.get(&dialog).is_some_and(|call| call.kind == SessionType::Adhoc), Indication::Failure)?;
        self.on_call_ended(dialog);
        self.call_adhoc(env, Callee::AdhocRejoin, Options::default())
    }
}
