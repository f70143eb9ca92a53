//! Emergency alerts at the client (11.2.1).

use super::states::Alert;
use super::{Attempt, Client, permit};
use crate::mcvideo::xml::same_value;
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
        permit(self.states.alert != Alert::ConfirmPending, Indication::Failure)?;
        (self.states.in_emergency, self.states.alerting_call) = (true, None);
        let message = self.alert_message(env, id, true, None).with_part(location::report(true));
        // An earlier alert outlasts the refusal of this one. The emergency state does in any case.
        let on_refusal = if self.states.alert == Alert::Initiated { Alert::Initiated } else { Alert::None };
        self.send_alert(env, message, Alert::ConfirmPending, [Alert::Initiated, on_refusal]);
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
        let message = self.alert_message(env, group, false, None);
        // The receipt gives the outcome, and a 2xx does not.
        self.send_alert(env, message, Alert::CancelPending, [Alert::CancelPending, Alert::Initiated]);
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

    fn send_alert(
        &mut self,
        env: &mut Environment<'_>,
        message: Draft,
        pending: Alert,
        [accepted, refused]: [Alert; 2],
    ) {
        self.states.alert = pending;
        self.send(env, message, move |client, _, reply| {
            if reply.status.is_final() && client.states.alert == pending {
                client.states.alert = if reply.status.is_success() { accepted } else { refused };
            }
            client.show_outcome(reply);
        });
    }

    /// 11.2.1.3, or the receipt of 11.2.1.2.
    pub(super) fn on_notification(&mut self, info: &Info) {
        if info.is_true(Param::AlertIndRcvd) {
            self.on_receipt(info);
        } else if let Some(group) = info.uri(Param::CallingGroupId) {
            self.learn(&group, true, info);
        }
    }

    /// The receipt of an alert tells nothing that its 2xx does not.
    fn on_receipt(&mut self, info: &Info) {
        let is_ours = info.text(Param::ClientId).is_some_and(|id| same_value(id, &self.user.client_id));
        match info.flag(Param::AlertInd).filter(|_| is_ours && self.states.alert == Alert::CancelPending) {
            Some(false) => (self.states.alert, self.states.in_emergency) = (Alert::None, false),
            Some(true) => self.states.alert = Alert::Initiated,
            None => {}
        }
    }
}
