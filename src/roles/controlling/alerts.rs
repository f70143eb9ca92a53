//! Emergency alerts: raising one (11.2.3.1) and cancelling one (11.2.3.2).

use super::groups::notify;
use super::priority::News;
use super::{Controlling, checks};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Body, Info, Param, Priority, WarningCode};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::roles::rights;
use crate::sip::Status;
use crate::testbed::{Group, GroupRight, Right, User};

impl Controlling {
    pub(super) fn on_alert(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        checks::asks_for_mcvideo(&request.message)?;
        let group = checks::group(env.bed, &request.message)?;
        // Step 2A.
        require(!group.preconfigured_use_only, WarningCode::PRECONFIGURED_ALERT)?;
        let user = checks::caller(env.bed, &request.message)?;
        // Steps 3 and 4. The group's emergency can also be cancelled alone (TS 23.281 7.1.2.2.G).
        let asked = request.message.info().indicators();
        match (asked.alert, asked.emergency) {
            (Some(true), _) => self.raise_alert(env, request, user, group),
            (Some(false), _) | (None, Some(false)) => self.cancel(env, request, user, group),
            (None, _) => Err(Status::FORBIDDEN.into()),
        }
    }

    fn raise_alert(&mut self, env: &mut Environment<'_>, request: &Request, user: &User, group: &Group) -> Outcome {
        // Step 4a.
        let refusal = Indicators { alert: Some(false), ..Indicators::default() };
        require(rights::may_alert(user, group) && group.allows(GroupRight::EmergencyAlert), refusal)?;
        // Step 4b i.
        let state = self.groups.state(env.bed, group);
        state.affiliate(user, group)?;
        // Step 4b ii.
        let info = about(group)
            .with(Param::CallingUserId, &user.id)
            .with(Param::AlertInd, true)
            .with(Param::McOrg, &user.organisation);
        for member in state.affiliated.iter().filter(|member| **member != user.id) {
            notify(env, member, &info, request.message.part(Body::Location));
        }
        // Steps 4b iii to vi.
        state.raise_alert(user);
        confirm(env, request, user, group, true);
        Ok(())
    }

    /// Cancels an alert, the group's emergency or both, as far as the user may.
    fn cancel(&mut self, env: &mut Environment<'_>, request: &Request, user: &User, group: &Group) -> Outcome {
        require(group.members.contains(&user.name), WarningCode::NOT_AFFILIATED)?;
        let (info, state) = (request.message.info(), self.groups.state(env.bed, group));
        let about_alert = info.flag(Param::AlertInd) == Some(false);
        let about_emergency = info.flag(Param::EmergencyInd) == Some(false) && state.priority == Priority::Emergency;
        if !about_alert && !about_emergency {
            env.accept(request);
            return Ok(());
        }
        let ends_emergency = about_emergency && user.may(Right::CancelGroupEmergency);
        let ends_alert = about_alert && user.may(Right::CancelEmergencyAlert);
        let standing = Indicators {
            alert: about_alert.then_some(true),
            emergency: about_emergency.then_some(true),
            imminent_peril: None,
        };
        require(ends_alert || ends_emergency, standing)?;
        let originator = info.uri(Param::OriginatedBy);
        if ends_alert {
            state.alerts.retain(|raised_by| raised_by != originator.as_ref().unwrap_or(&user.id));
        }
        let indicators = Indicators {
            emergency: ends_emergency.then_some(false),
            alert: ends_alert.then_some(false),
            imminent_peril: None,
        };
        let news = News::new(user, group, indicators).originated_by(originator.filter(|_| ends_alert));
        if ends_emergency {
            state.set_priority(Priority::Normal, user);
            self.spread(env, group, &news, None);
        } else {
            state
                .affiliated
                .iter()
                .filter(|member| **member != user.id)
                .for_each(|member| notify(env, member, &news.info, None));
        }
        if about_alert {
            confirm(env, request, user, group, !ends_alert)
        } else {
            env.accept(request)
        }
        Ok(())
    }
}

fn about(group: &Group) -> Info {
    Info::default().with(Param::CallingGroupId, &group.id)
}

/// The 200, then the receipt of 6.3.3.1.20.
fn confirm(env: &mut Environment<'_>, request: &Request, user: &User, group: &Group, alert_stands: bool) {
    env.accept(request);
    let receipt = about(group)
        .with(Param::AlertInd, alert_stands)
        .with(Param::AlertIndRcvd, true)
        .with_some(Param::ClientId, request.message.info().text(Param::ClientId));
    notify(env, &user.id, &receipt, None);
}
