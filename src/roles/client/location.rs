//! Location at the client (18.3): its own reports, and what it asks of other users' clients.

use std::time::Duration;

use super::{Attempt, Client};
use crate::mcvideo::location::{self, Cause, Configuration, Content, Reporting, Trigger};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Priority, lists};
use crate::roles::environment::Environment;
use crate::sip::endpoint::AlarmId;
use crate::sip::{Draft, H, Method, Part, Uri};
use crate::user_interface::{Callee, Options};

#[derive(Default)]
pub(super) struct Reporter {
    configuration: Configuration,
    /// Who sent the configuration.
    server: Option<Uri>,
    /// The timer minimumReportInterval, while it runs.
    interval: Option<AlarmId>,
    /// The timer of each period, with its seconds.
    periods: Vec<(AlarmId, u32)>,
    /// The triggers that have fired since the last report.
    fired: Vec<String>,
}

/// The event that the start of a call is.
pub(super) fn event_of(callee: &Callee, options: &Options) -> Option<Cause> {
    match callee {
        _ if options.priority == Priority::Emergency => None,
        Callee::User { .. } | Callee::Alias { .. } => Some(Cause::PrivateCall),
        Callee::Group { .. } => Some(Cause::GroupCall),
        _ => None,
    }
}

impl Client {
    pub(super) fn on_location(&mut self, env: &mut Environment<'_>, message: &McMessage) {
        match Content::of(message) {
            Some(Content::Configuration(configuration)) => self.configure(env, configuration, message),
            // 18.3.3.1.
            Some(Content::Request(id)) => self.report(env, Some(&id)),
            Some(Content::Report(_)) | None => {}
        }
    }

    /// 18.3.2.1.
    fn configure(&mut self, env: &mut Environment<'_>, received: Configuration, message: &McMessage) {
        let configuration = std::mem::take(&mut self.reporter.configuration).changed_by(received);
        let mut periods: Vec<u32> = configuration.periods().collect();
        periods.dedup();
        let periods = periods.into_iter().map(|seconds| (alarm(env, seconds), seconds)).collect();
        let server = message.uris(H::PAssertedIdentity).next();
        self.reporter = Reporter { configuration, server, periods, ..Reporter::default() };
        self.start_interval(env);
        self.trigger(env, Cause::Configuration);
    }

    pub(super) fn on_location_alarm(&mut self, env: &mut Environment<'_>, due: AlarmId) {
        if self.reporter.interval.take_if(|interval| *interval == due).is_some() {
            self.report_what_has_fired(env);
        } else if let Some(period) = self.reporter.periods.iter_mut().find(|(alarm, _)| *alarm == due) {
            let seconds = period.1;
            period.0 = alarm(env, seconds);
            self.trigger(env, Cause::Period(seconds));
        }
    }

    fn reporting(&self) -> &Reporting {
        let configuration = &self.reporter.configuration;
        if self.states.in_emergency { &configuration.emergency } else { &configuration.normal }
    }

    /// 18.3.4.1.
    pub(super) fn trigger(&mut self, env: &mut Environment<'_>, cause: Cause) {
        let fired = self.reporting().triggers.iter().find(|trigger| trigger.cause == cause);
        let id = fired.map(|trigger| trigger.id.clone()).filter(|id| !self.reporter.fired.contains(id));
        self.reporter.fired.extend(id);
        self.report_what_has_fired(env);
    }

    fn report_what_has_fired(&mut self, env: &mut Environment<'_>) {
        if self.reporter.interval.is_none() && !self.reporter.fired.is_empty() {
            self.report(env, None);
        }
    }

    /// 18.3.4.2.
    fn report(&mut self, env: &mut Environment<'_>, request: Option<&str>) {
        let report = location::report_on(self.states.in_emergency, request, &std::mem::take(&mut self.reporter.fired));
        let mut message = self.location_message(env, report);
        self.reporter.server.iter().for_each(|server| message.set_request_uri(server.as_str()));
        self.send(env, message, |_, _, _| {});
        self.start_interval(env);
    }

    fn start_interval(&mut self, env: &mut Environment<'_>) {
        self.reporter.interval = self.reporting().interval.map(|seconds| alarm(env, seconds));
    }

    /// 18.3.3.2. Whether the user may do so is the participating function's policy.
    pub(super) fn locate(&mut self, env: &mut Environment<'_>, users: &[Uri]) -> Attempt {
        let request = location::request(&env.sip.unique());
        self.ask_of(env, users, request)
    }

    /// 18.3.2.2.
    pub(super) fn configure_location_of(&mut self, env: &mut Environment<'_>, users: &[Uri], period: u32) -> Attempt {
        let triggers = vec![Trigger { id: env.sip.unique(), cause: Cause::Period(period) }];
        let configuration = Configuration { normal: Reporting { interval: Some(1), triggers }, ..Default::default() };
        self.ask_of(env, users, configuration.part())
    }

    fn ask_of(&mut self, env: &mut Environment<'_>, users: &[Uri], location: Part) -> Attempt {
        let message = self.location_message(env, location).with_part(lists::part(users));
        self.send(env, message, |_, _, _| {});
        Ok(())
    }

    fn location_message(&self, env: &Environment<'_>, location: Part) -> Draft {
        let wanted = format!("*;{};require;explicit", Tag::Icsi);
        self.request(env, Method::Message).with(H::AcceptContact, wanted).with_part(location)
    }
}

fn alarm(env: &mut Environment<'_>, seconds: u32) -> AlarmId {
    env.sip.set_alarm(env.owner, Duration::from_secs(seconds.max(1).into()))
}
