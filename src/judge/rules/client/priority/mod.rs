//! A client's emergency and imminent peril requests (4.6.4, 6.2.8, 6.2.9.1).

pub mod chat_cancellation;
mod states;
#[cfg(test)]
mod tests;

pub use states::Follower;

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::xml::Tree;
use crate::mcvideo::{Body, McMessage, Param, Priority, ResourcePriority, SessionType};
use crate::sip::{H, Method, Uri};
use crate::testbed::{GroupRight, Right, User};

/// An INVITE, a re-INVITE or a REFER from a client, with the call that it asks for.
pub(super) struct Request<'a> {
    case: Case<'a>,
    /// The message itself, or the request inside a REFER.
    inner: McMessage,
    target: Option<Uri>,
    pub kind: Option<SessionType>,
    indicators: Indicators,
}

impl<'a> Request<'a> {
    pub(super) fn of(case: &Case<'a>) -> Option<Request<'a>> {
        let message = Some(case.message).filter(|message| message.is_request() && case.is_from(Role::Client))?;
        let (inner, target) = match message.method() {
            Method::Invite => (message.clone(), None),
            Method::Refer => {
                Referral::of(message).requests().first().map(|first| (first.request.clone(), first.target.clone()))?
            }
            _ => return None,
        };
        let kind = inner.info().session_type().or(case.session.and_then(|session| session.kind));
        Some(Request { case: *case, indicators: inner.info().indicators(), inner, target, kind })
    }

    fn is_for_group(&self) -> bool {
        matches!(self.kind, Some(SessionType::Chat | SessionType::Prearranged))
    }

    /// The group or the user that it calls.
    fn target(&self) -> Option<Uri> {
        let named = if self.is_for_group() { self.inner.info().uri(Param::RequestUri) } else { None };
        named.or_else(|| self.target.clone()).or_else(|| self.inner.only_entry().cloned())
    }

    pub(super) fn cancels_emergency(&self) -> bool {
        let Indicators { emergency, imminent_peril, .. } = self.indicators;
        self.case.is_re_invite() && emergency == Some(false) && imminent_peril != Some(true)
    }

    fn cancels_peril(&self) -> bool {
        self.case.is_re_invite() && self.indicators.imminent_peril == Some(false) && self.indicators.emergency.is_none()
    }

    /// Without `<originated-by>`, "false" may only say that the user has no alert.
    fn cancels_alert_of_another(&self) -> bool {
        self.indicators.alert == Some(false) && self.inner.info().has(Param::OriginatedBy)
    }

    fn priorities(&self) -> impl Iterator<Item = ResourcePriority> {
        let inner = Some(&self.inner).filter(|_| self.case.message.method() == Method::Refer);
        [self.case.message].into_iter().chain(inner).flat_map(|holder| ResourcePriority::of(holder))
    }

    /// It has the Resource-Priority of one of these levels. Only a test bed says which value that is.
    pub(super) fn is_at(&self, levels: &[Priority]) -> Outcome {
        let wanted = |level: Priority| self.case.bed.map(|bed| bed.system.priority(level));
        let fits = |value| levels.iter().any(|level| wanted(*level).is_none_or(|wanted| *wanted == value));
        Outcome::unless(self.priorities().any(fits), || {
            let value = wanted(levels[0]).map(|value| format!(", {value}")).unwrap_or_default();
            self.wrong_priority(format!("a Resource-Priority with the {} priority{value}", levels[0]))
        })
    }

    fn wrong_priority(&self, expected: String) -> Outcome {
        expect::wrong_header(self.case.message, H::ResourcePriority, expected)
    }

    /// A breach in the mcvideo-info. An offset in an escaped request is not one in the REFER that holds it.
    fn wrong_param(&self, param: Param, expected: &str) -> Outcome {
        let mut outcome = expect::wrong_param(&self.inner, param, expected);
        if let (Outcome::Broken(mismatch), Method::Refer) = (&mut outcome, self.case.message.method()) {
            mismatch.offset = self.case.message.part(Body::List).map(|list| list.offset);
        }
        outcome
    }

    fn reports_location(&self) -> Outcome {
        let reports = |holder: &McMessage| {
            let root = holder.xml(Body::Location);
            root.is_some_and(|root| root.name == "location-info" && root.child(&root.ns, "Report").is_some())
        };
        Outcome::unless(reports(&self.inner) || reports(self.case.message), || {
            Outcome::broken("a location body with a <Report>", "none", self.case.message.offset_of(H::ContentType))
        })
    }

    fn user(&self) -> Option<&'a User> {
        let message = self.case.message;
        self.case.user_of(message).or_else(|| self.case.bed?.user_at(&message.uri(H::From)?))
    }
}

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let Some(request) = Request::of(case).filter(|request| request.indicators != Indicators::default()) else { return };
    if request.is_for_group() {
        group_call(&request, checks);
        request.user().into_iter().for_each(|user| group_rights(&request, user, checks));
    } else if request.kind == Some(SessionType::Private) {
        let is_peril = request.indicators.imminent_peril == Some(true);
        let breach = || request.wrong_param(Param::ImminentPerilInd, "no imminent peril in a private call");
        checks.clause("4.6.4")("relations.4", Outcome::unless(!is_peril, breach));
        request.user().into_iter().for_each(|user| private_rights(&request, user, checks));
    }
}

fn group_call(request: &Request<'_>, checks: &mut Checks) {
    let Indicators { emergency, alert, imminent_peril } = request.indicators;
    if emergency == Some(true) {
        checks.clause("6.2.8.1.2")("own", request.is_at(&[Priority::Emergency]));
        if alert == Some(true) {
            checks.clause("6.2.9.1")("1", request.reports_location());
        }
    } else if imminent_peril == Some(true) {
        // The client may know of an emergency on the group, which outranks imminent peril.
        checks.clause("6.2.8.1.12")("own", request.is_at(&[Priority::ImminentPeril, Priority::Emergency]));
        let breach = || request.wrong_param(Param::AlertInd, "no alert with imminent peril");
        checks.clause("4.6.4")("relations.5", Outcome::unless(alert != Some(true), breach));
    } else if request.cancels_emergency() {
        checks.clause("6.2.8.1.2")("cancel", request.is_at(&[Priority::Normal]));
        if request.inner.info().has(Param::OriginatedBy) {
            checks.clause("6.2.8.1.14")("3a", expect::param_is(&request.inner, Param::AlertInd, "false"));
        }
    } else if request.cancels_peril() {
        checks.clause("6.2.8.1.12")("normal", request.is_at(&[Priority::Normal, Priority::Emergency]));
    }
}

/// Reports that an indicator asks for something, and whether the profile allows it.
fn allowed(request: &Request<'_>, param: Param, is_allowed: bool) -> Outcome {
    Outcome::unless(is_allowed, || request.wrong_param(param, "no request for what the user's profile does not allow"))
}

fn group_rights(request: &Request<'_>, user: &User, checks: &mut Checks) {
    let Indicators { emergency, alert, imminent_peril } = request.indicators;
    let group = request.target().and_then(|id| request.case.bed?.group(&id));
    let fits = user.dedicated_group.as_ref().zip(group).is_none_or(|(dedicated, group)| *dedicated == group.name);
    let mut check = |clause, step, param, is_allowed| checks.clause(clause)(step, allowed(request, param, is_allowed));
    if emergency == Some(true) {
        check("6.2.8.1.8", "emergency.otherwise", Param::EmergencyInd, user.may(Right::EmergencyGroupCall) && fits);
        if alert == Some(true) {
            let group_allows =
                user.dedicated_group.is_some() || group.is_none_or(|group| group.allows(GroupRight::EmergencyAlert));
            let may_alert = user.may(Right::ActivateEmergencyAlert) && fits && group_allows;
            check("6.2.8.1.6", "otherwise", Param::AlertInd, may_alert);
        }
    } else if imminent_peril == Some(true) {
        check("6.2.8.1.8", "peril.otherwise", Param::ImminentPerilInd, user.may(Right::ImminentPerilCall) && fits);
    } else if request.cancels_emergency() {
        check("6.2.8.1.7", "2", Param::EmergencyInd, user.may(Right::CancelGroupEmergency));
        if request.cancels_alert_of_another() {
            check("6.2.8.1.6", "cancel.otherwise", Param::AlertInd, user.may(Right::CancelEmergencyAlert));
        }
    } else if request.cancels_peril() {
        check("6.2.8.1.10", "2", Param::ImminentPerilInd, user.may(Right::CancelImminentPeril));
    }
}

fn private_rights(request: &Request<'_>, user: &User, checks: &mut Checks) {
    // A functional alias may stand for the configured recipient.
    let called = request.target().and_then(|id| request.case.bed?.user(&id));
    let fits =
        user.emergency_recipient.as_ref().zip(called).is_none_or(|(recipient, called)| *recipient == called.name);
    let mut check = |clause, step, param, is_allowed| checks.clause(clause)(step, allowed(request, param, is_allowed));
    if request.indicators.emergency == Some(true) {
        check("6.2.8.3.1.1", "otherwise", Param::EmergencyInd, user.may(Right::EmergencyPrivateCall) && fits);
        if request.indicators.alert == Some(true) {
            check("6.2.8.3.1.3", "otherwise", Param::AlertInd, user.may(Right::ActivateEmergencyAlert) && fits);
        }
    } else if request.cancels_emergency() {
        check("6.2.8.3.1.2", "otherwise", Param::EmergencyInd, user.may(Right::CancelPrivateEmergencyCall));
        if request.cancels_alert_of_another() {
            check("6.2.8.3.1.3", "cancel.otherwise", Param::AlertInd, user.may(Right::CancelEmergencyAlert));
        }
    }
}
