//! What a group call's INVITE or re-INVITE does to the group's emergency and imminent peril state.

use super::checks;
use super::groups::State;
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Body, Info, McMessage, Param, Priority};
use crate::roles::refusal::{Outcome, require};
use crate::roles::rights;
use crate::sip::{Part, Status, Uri};
use crate::testbed::{Group, GroupRight, Right, Testbed, User};

/// What the other members are told.
#[derive(Clone)]
pub struct News {
    pub from: Uri,
    pub info: Info,
    pub location: Option<Part>,
}

impl News {
    pub fn new(user: &User, group: &Group, indicators: Indicators) -> News {
        let info = Info::default()
            .with(Param::CallingUserId, &user.id)
            .with(Param::CallingGroupId, &group.id)
            .with_indicators(indicators)
            .with_some(Param::McOrg, (indicators.alert == Some(true)).then_some(&user.organisation));
        News { from: user.id.clone(), info, location: None }
    }

    pub fn originated_by(self, originator: Option<Uri>) -> News {
        News { info: self.info.with_some(Param::OriginatedBy, originator), ..self }
    }
}

#[derive(Default)]
pub struct Decision {
    pub news: Option<News>,
    /// For the INFO that follows warning 149, when a part of the request is refused.
    pub correction: Option<Indicators>,
}

/// The indicators that tell a member who last heard `told` that the group's state is `now`.
pub fn indicators_for(told: Priority, now: Priority) -> Indicators {
    let none = Indicators::default();
    match (told, now) {
        (_, Priority::Emergency) => Indicators { emergency: Some(true), alert: Some(false), ..none },
        (_, Priority::ImminentPeril) => Indicators { imminent_peril: Some(true), ..none },
        (Priority::Emergency, Priority::Normal) => Indicators { emergency: Some(false), ..none },
        (Priority::ImminentPeril, Priority::Normal) => Indicators { imminent_peril: Some(false), ..none },
        (Priority::Normal, Priority::Normal) => none,
    }
}

/// What a request asks of the group. Only a re-INVITE cancels: some clients write "false" in every INVITE, and
/// their joining a call must not end its emergency.
fn asked_by(request: &McMessage) -> Indicators {
    let written = request.info().indicators();
    let cancels = written.emergency == Some(false) || written.imminent_peril == Some(false);
    if cancels && request.is_initial() { Indicators::default() } else { written }
}

/// Refuses what the user may not ask, and changes nothing.
pub fn authorise(bed: &Testbed, state: &State, user: &User, group: &Group, request: &McMessage) -> Outcome {
    checks::combination(request.info().indicators())?;
    let asked = asked_by(request);
    let named_alert = || request.info().uri(Param::OriginatedBy).unwrap_or_else(|| user.id.clone());
    has_right(user, group, asked, asked.alert == Some(false) && state.alerts.contains(&named_alert()))?;
    // Resource-Priority may claim what the group has or what the request is granted, and no more.
    let earned = state.priority.max(level_of(asked));
    let is_claimed =
        |level| bed.system.priority(level) != bed.system.priority(earned) && bed.system.is_claimed(level, request);
    let claims_more =
        [Priority::Emergency, Priority::ImminentPeril].into_iter().any(|level| level > earned && is_claimed(level));
    require(!claims_more, Status::FORBIDDEN)
}

/// The priority that these indicators ask for.
pub fn level_of(indicators: Indicators) -> Priority {
    match (indicators.emergency, indicators.imminent_peril) {
        (Some(true), _) => Priority::Emergency,
        (_, Some(true)) => Priority::ImminentPeril,
        _ => Priority::Normal,
    }
}

/// 6.3.3.1.13.2 and 6.3.3.1.13.4 to 6.3.3.1.13.6. A refusal says how things stand, and `alert_stands` that the
/// request would have cancelled an alert.
pub fn has_right(user: &User, group: &Group, asked: Indicators, alert_stands: bool) -> Outcome {
    let none = Indicators::default();
    let may_start = |right, of_group| rights::may_start(user, right, group) && group.allows(of_group);
    match (asked.emergency, asked.imminent_peril) {
        (Some(true), _) => {
            require(may_start(Right::EmergencyGroupCall, GroupRight::EmergencyCall), checks::NO_EMERGENCY)
        }
        (Some(false), _) => {
            let alert = alert_stands.then_some(true);
            require(user.may(Right::CancelGroupEmergency), Indicators { emergency: Some(true), alert, ..none })
        }
        (_, Some(true)) => require(
            may_start(Right::ImminentPerilCall, GroupRight::ImminentPerilCall),
            Indicators { imminent_peril: Some(false), ..none },
        ),
        (_, Some(false)) => {
            require(user.may(Right::CancelImminentPeril), Indicators { imminent_peril: Some(true), ..none })
        }
        (None, None) => Ok(()),
    }
}

/// Carries out a request that `authorise` has passed.
pub fn apply(state: &mut State, user: &User, group: &Group, request: &McMessage) -> Decision {
    let (asked, none) = (asked_by(request), Indicators::default());
    let news = |indicators| Some(News::new(user, group, indicators));
    match (asked.emergency, asked.imminent_peril, state.priority) {
        (Some(true), ..) => {
            let alerts = asked.alert == Some(true) && rights::may_alert(user, group);
            state.set_priority(Priority::Emergency, user);
            if alerts {
                state.raise_alert(user);
            }
            let granted = Indicators { alert: Some(alerts), ..asked };
            let location = request.part(Body::Location).filter(|_| alerts).cloned();
            Decision {
                news: news(granted).map(|news| News { location, ..news }),
                correction: (granted != asked).then_some(granted),
            }
        }
        (Some(false), _, priority) => {
            let ends_alert = asked.alert == Some(false) && user.may(Right::CancelEmergencyAlert);
            let originator = request.info().uri(Param::OriginatedBy).filter(|_| ends_alert);
            state.alerts.retain(|raised_by| !ends_alert || raised_by != originator.as_ref().unwrap_or(&user.id));
            // 4.6.4: the way down from an emergency leads to normal priority.
            state.set_priority(if priority == Priority::Emergency { Priority::Normal } else { priority }, user);
            let is_news = ends_alert || priority == Priority::Emergency;
            Decision {
                news: news(Indicators { alert: ends_alert.then_some(false), ..asked })
                    .filter(|_| is_news)
                    .map(|n| n.originated_by(originator)),
                correction: (asked.alert == Some(false) && !ends_alert)
                    .then_some(Indicators { alert: Some(true), ..none }),
            }
        }
        (_, Some(true), Priority::Emergency) => Decision {
            news: None,
            correction: Some(Indicators { emergency: Some(true), imminent_peril: Some(false), ..none }),
        },
        (_, Some(true), _) | (_, Some(false), Priority::ImminentPeril) => {
            state.set_priority(level_of(asked), user);
            Decision { news: news(asked), correction: None }
        }
        _ => Decision::default(),
    }
}
