//! Emergency alerts at the client (11.2.1).

use super::states::Alert;
use super::{Attempt, Client, permit};
use crate::mcvideo::{Info, Param, location, tags};
use crate::roles::environment::Environment;
use crate::roles::rights;
use crate::sip::{Draft, Method, Uri};
use crate::testbed::Right;
use crate::user_interface::Indication;

impl Client {
    /// 11.2.1.1.
    pub(super) fn alert(&mut self, env: &mut Environment<'_>, id: &Uri) -> Attempt {
        let group = env.bed.group(id).filter(|group| !group.preconfigured_use_only).ok_or(Indication::NotAllowed)?;
        permit(rights::may_alert(&self.user, group), Indication::NotAuthorised)?;
        permit(matches!(self.states.alert, Alert::None | Alert::Initiated), Indication::Failure)?;
        (self.states.in_emergency, self.states.alerting_call) = (true, None);
        let message = self.alert_message(env, id, true, None).with_part(location::report(true));
        self.send_alert(env, message, Alert::ConfirmPending, Alert::Initiated);
        Ok(())
    }

    /// 11.2.1.2.
    pub(super) fn cancel_alert(&mut self, env: &mut Environment<'_>, group: &Uri, alert_of: Uri) -> Attempt {
        permit(self.user.may(Right::CancelEmergencyAlert), Indication::NotAuthorised)?;
        if alert_of != self.user.id {
            let message = self.alert_message(env, group, false, Some(alert_of));
            self.send(env, message, |_, _, _| {});
            return Ok(());
        }
        permit(self.states.alert == Alert::Initiated, Indication::Failure)?;
        self.states.in_emergency = false;
        let message = self.alert_message(env, group, false, None);
        self.send_alert(env, message, Alert::CancelPending, Alert::None);
        Ok(())
    }

    fn alert_message(&self, env: &Environment<'_>, group: &Uri, raises: bool, originator: Option<Uri>) -> Draft {
        let info = self
            .info(None)
            .with(Param::RequestUri, group)
            .with(Param::AlertInd, raises)
            .with_some(Param::OriginatedBy, originator);
        tags::require_both(self.request(env, Method::Message)).with_part(info.part())
    }

    fn send_alert(&mut self, env: &mut Environment<'_>, message: Draft, pending: Alert, on_success: Alert) {
        let before = std::mem::replace(&mut self.states.alert, pending);
        self.send(env, message, move |client, _, reply| {
            if reply.status.is_final() && client.states.alert == pending {
                client.states.alert = if reply.status.is_success() { on_success } else { before };
                client.show(if reply.status.is_success() { Indication::Success } else { Indication::Failure });
            }
        });
    }

    /// 11.2.1.3. A receipt tells nothing that the 200 to our own request does not.
    pub(super) fn on_notification(&mut self, info: &Info) {
        if let Some(group) = info.uri(Param::CallingGroupId).filter(|_| !info.is_true(Param::AlertIndRcvd)) {
            self.learn(&group, true, info);
        }
    }
}
