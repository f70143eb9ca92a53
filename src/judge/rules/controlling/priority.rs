//! The combinations of the three priority indicators (6.3.3.1.16).

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Info, Param, SessionType, WarningCode};
use crate::sip::{H, Method, Status};

const REFUSAL: WarningCode = WarningCode(150);

/// The step that decides a combination, and whether it is valid. `None` where the clause does not say, or
/// where the deciding value cannot be read.
fn classify(info: &Info) -> Option<(&'static str, bool)> {
    let (alert, emergency) = (info.has(Param::AlertInd), info.has(Param::EmergencyInd));
    if info.has(Param::ImminentPerilInd) {
        return Some(("peril", !emergency && !alert));
    }
    Some(match (info.flag(Param::EmergencyInd)?, alert) {
        (true, _) => ("emergency-true", alert),
        (false, false) => ("emergency-false.1", true),
        (false, true) => ("emergency-false.2", true),
    })
}

/// Whether the procedure for this kind of call has the indicators validated.
fn is_validated(kind: Option<SessionType>, info: &Info) -> bool {
    match kind {
        Some(SessionType::Chat | SessionType::Prearranged) => true,
        // 10.2.2.4.2 step 5, 10.2.2.4.3 and 10.2.2.4.4.
        Some(SessionType::Private | SessionType::FirstToAnswer) => info.flag(Param::EmergencyInd).is_some(),
        _ => false,
    }
}

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let response = case.message;
    let Some((request, status)) = case.request.zip(response.status().filter(|status| status.is_final())) else {
        return;
    };
    // A combined server only terminates a call that another function hosts.
    let is_host = case.is_from(Role::Server) && !Tag::Focus.is_in(request, H::Contact);
    if !case.is_from(Role::Controlling) && !is_host {
        return;
    }
    let is_refused = status.is_failure() && REFUSAL.is_in(response);
    let referral;
    let info = match request.method() {
        Method::Invite => request.info(),
        // A participating function may accept a REFER before the controlling function has decided.
        Method::Refer if is_refused => {
            referral = Referral::of(request);
            let [only] = referral.requests() else { return };
            only.request.info()
        }
        _ => return,
    };
    let Some((step, is_valid)) = classify(info) else { return };
    let kind = case.session.and_then(|session| session.kind).or_else(|| info.session_type());
    // 10.2.2.4.2 redirects a call to an alias in step 7a, after validating it.
    let is_let_through = status.is_success() || status.0 == 300 && info.is_true(Param::CallToFunctionalAliasInd);
    let mut check = checks.clause("6.3.3.1.16");
    if is_valid {
        check(
            step,
            Outcome::unless(!is_refused, || {
                let expected = "no warning 150, as the indicators are a valid combination";
                Outcome::broken(expected, expect::describe(response), response.offset_of(H::Warning))
            }),
        );
    } else if is_refused || is_let_through && is_validated(kind, info) {
        // Any other refusal or redirection may come from a check that the procedure makes first.
        check("invalid", expect::refusal(response, Status::FORBIDDEN, REFUSAL));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judge::{Judge, Node, Observed, Settings};
    use crate::mcvideo::info::Indicators;
    use crate::sip::{Draft, Time};

    const NO_ALERT: Indicators = Indicators { emergency: Some(true), alert: None, imminent_peril: None };
    const PERIL_AND_ALERT: Indicators = Indicators { emergency: None, alert: Some(true), imminent_peril: Some(true) };

    /// The steps that a controlling function breaks by this answer.
    fn broken(kind: SessionType, indicators: Indicators, status: u16, warns: bool) -> Vec<&'static str> {
        let info = Info::default().with(Param::SessionType, kind).with_indicators(indicators);
        broken_by(Role::Controlling, "<sip:pf@h>", info, status, warns)
    }

    fn broken_by(role: Role, contact: &str, info: Info, status: u16, warns: bool) -> Vec<&'static str> {
        let frame = |draft: Draft| {
            draft.with(H::Via, "SIP/2.0/UDP h;branch=z9hG4bK1").with(H::CallId, "c").with(H::CSeq, "1 INVITE")
        };
        let invite = frame(Draft::request(Method::Invite, &"sip:cf@h".parse().unwrap()))
            .with(H::Contact, contact)
            .with_part(info.part());
        let mut response = frame(Draft::response(Status(status)));
        if warns {
            response.add(H::Warning, REFUSAL.header("h"));
        }
        let (pf, cf) = (Node { id: 1, role: Some(Role::Participating) }, Node { id: 2, role: Some(role) });
        let (mut judge, mut checks) = (Judge::new(Settings::default()), Checks::default());
        for (from, to, draft) in [(pf, cf, invite), (cf, pf, response)] {
            judge.observe(
                &Observed { at: Time::ZERO, from, to, message: draft.build().into(), is_judged: true },
                &mut checks,
            );
        }
        let ours = checks.0.iter().filter(|check| check.clause == "6.3.3.1.16" && check.outcome.is_broken());
        ours.map(|check| check.step).collect()
    }

    #[test]
    fn an_invalid_combination_is_neither_accepted_nor_refused_under_another_status() {
        assert_eq!(broken(SessionType::Chat, NO_ALERT, 200, false), ["invalid"]);
        assert_eq!(broken(SessionType::Chat, NO_ALERT, 400, true), ["invalid"]);
        assert_eq!(broken(SessionType::Chat, NO_ALERT, 403, true), [""; 0]);
    }

    #[test]
    fn an_earlier_check_may_refuse_first() {
        assert_eq!(broken(SessionType::Private, NO_ALERT, 488, false), [""; 0]);
        assert_eq!(broken(SessionType::Prearranged, NO_ALERT, 302, false), [""; 0]);
    }

    #[test]
    fn a_call_to_an_alias_is_validated_before_it_is_redirected() {
        let info = Info::default().with(Param::SessionType, SessionType::Private).with_indicators(NO_ALERT);
        let info = info.with(Param::CallToFunctionalAliasInd, true);
        assert_eq!(broken_by(Role::Controlling, "<sip:pf@h>", info, 300, false), ["invalid"]);
    }

    #[test]
    fn a_combined_server_validates_only_the_calls_that_it_hosts() {
        let info = Info::default().with(Param::SessionType, SessionType::Prearranged).with_indicators(NO_ALERT);
        assert_eq!(broken_by(Role::Server, "<sip:alice@h>", info.clone(), 200, false), ["invalid"]);
        assert_eq!(broken_by(Role::Server, "<sip:session@h>;isfocus", info, 200, false), [""; 0]);
    }

    #[test]
    fn a_private_call_is_validated_only_with_an_emergency_indicator() {
        assert_eq!(broken(SessionType::Private, PERIL_AND_ALERT, 200, false), [""; 0]);
        assert_eq!(broken(SessionType::Prearranged, PERIL_AND_ALERT, 200, false), ["invalid"]);
    }

    #[test]
    fn a_valid_combination_may_be_refused_but_not_with_warning_150() {
        let valid = Indicators { alert: Some(false), ..NO_ALERT };
        assert_eq!(broken(SessionType::Chat, valid, 403, false), [""; 0]);
        assert_eq!(broken(SessionType::Chat, valid, 403, true), ["emergency-true"]);
    }
}
