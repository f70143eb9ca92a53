//! Location at the participating function (18.2): it keeps its users' reports, and passes on the requests and the
//! configurations of those whom local policy allows.

use super::Participating;
use crate::mcvideo::location::{self, Content};
use crate::mcvideo::xml::{Element, Tree};
use crate::mcvideo::{Body, Info, McMessage, Param, WarningCode};
use crate::roles::environment::{Environment, Neighbour, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Method, Part, Status, Uri};
use crate::testbed::User;

/// Past this many requests that no client has answered, the oldest is forgotten.
const MAX_WAITING: usize = 1024;

/// A request to a client, whose report another user is waiting for.
pub struct Enquiry {
    id: String,
    target: Uri,
    requester: Uri,
    /// The requester's own RequestId.
    asked_as: String,
}

impl Participating {
    pub(super) fn on_location(&mut self, env: &mut Environment<'_>, user: &User, request: &Request) -> Outcome {
        let message = &request.message;
        match Content::of(message).ok_or(Status::BAD_REQUEST)? {
            Content::Report(report) => {
                env.accept(request);
                self.locations.extend(message.part(Body::Location).map(|part| (user.name.clone(), part.clone())));
                self.pass_report_on(env, user, &report);
            }
            Content::Request(id) => {
                let targets = self.targets(env, message)?;
                require(user.may_locate, WarningCode::NO_LOCATION_REQUEST)?;
                env.accept(request);
                targets.into_iter().for_each(|target| self.ask_for_location(env, target, user, &id));
            }
            Content::Configuration(_) => {
                let targets = self.targets(env, message)?;
                require(user.may_configure_location, WarningCode::NO_LOCATION_CONFIGURATION)?;
                let root = message.xml(Body::Location).ok_or(Status::BAD_REQUEST)?;
                env.accept(request);
                // 18.2.2.
                let configuration = Body::Location.part(&location::with_trigger_ids(root, || env.sip.unique()));
                targets.into_iter().for_each(|target| send(env, target, configuration.clone()));
            }
        }
        Ok(())
    }

    /// Those of the listed users who are served here, each once.
    fn targets<'a>(&self, env: &Environment<'a>, request: &McMessage) -> Outcome<Vec<&'a User>> {
        let listed = request.list().filter(|list| !list.is_empty()).ok_or(WarningCode::NO_LOCATION_TARGET)?;
        let mut users: Vec<&User> = listed.iter().flatten().filter_map(|id| env.bed.user(id)).collect();
        users.retain(|user| self.accounts.is_bound(user, env.sip.now()));
        users.sort_by_key(|user| user.name.as_str());
        users.dedup_by_key(|user| user.name.clone());
        Ok(users)
    }

    /// 18.2.3. No stored report counts as fresh enough.
    fn ask_for_location(&mut self, env: &mut Environment<'_>, target: &User, requester: &User, asked_as: &str) {
        let id = env.sip.unique();
        send(env, target, location::request(&id));
        let (target, requester) = (target.id.clone(), requester.id.clone());
        self.enquiries.push_front(Enquiry { id, target, requester, asked_as: asked_as.into() });
        self.enquiries.truncate(MAX_WAITING);
    }

    /// 18.2.4.
    fn pass_report_on(&mut self, env: &mut Environment<'_>, user: &User, report: &Element) {
        let is_answered = |asked: &Enquiry| asked.target == user.id && report.attribute("ReportID") == Some(&asked.id);
        let Some(asked) = self.enquiries.iter().position(is_answered).and_then(|at| self.enquiries.remove(at)) else {
            return;
        };
        if let Some(requester) = env.bed.user(&asked.requester) {
            send(env, requester, location::report_of(&user.id, report, &asked.asked_as));
        }
    }
}

fn send(env: &mut Environment<'_>, to: &User, location: Part) {
    let message = env.asserted(Method::Message, &to.public, &env.bed.system.participating);
    let info = Info::default().with(Param::RequestUri, &to.id);
    env.send(Neighbour::Client, message.with_part(info.part()).with_part(location));
}
