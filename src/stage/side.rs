//! Side traffic: what a product sends on its own account, whatever the scenario is about. The tester serves it by
//! itself, and no step sees it unless the scenario speaks of it.

use std::collections::HashSet;

use crate::catalogue::Role;
use crate::mcvideo::{McMessage, Param, location};
use crate::sip::{H, Method};
use crate::testbed::Testbed;

/// The event packages that belong to a client's start, whenever they come.
const START_UP_EVENTS: [&str; 4] = ["poc-settings", "xcap-diff", "reg", "ua-profile"];

/// What a scenario looks at, of the things that the tester would otherwise deal with unseen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interests {
    pub publications: bool,
    pub subscriptions: bool,
    pub conferences: bool,
    pub location_reports: bool,
    /// What a client shows.
    pub indications: bool,
    /// The functional aliases that the test bed has as active.
    pub aliases: bool,
}

impl Interests {
    pub const ALL: Interests = Interests {
        publications: true,
        subscriptions: true,
        conferences: true,
        location_reports: true,
        indications: true,
        aliases: false,
    };

    /// Those of a scenario whose steps have these words.
    pub fn of(words: &HashSet<&str>) -> Interests {
        let says = |any: &[&str]| any.iter().any(|word| words.contains(word));
        Interests {
            publications: says(&["PUBLISH", "affiliate", "de-affiliate", "activate", "deactivate", "take", "area"]),
            subscriptions: says(&["SUBSCRIBE"]),
            conferences: says(&["conference"]),
            location_reports: says(&["Report", "Configuration"]),
            indications: says(&["show", "shows", "showed", "tells"]),
            aliases: says(&["alias", "bind", "unbind"]),
        }
    }

    /// Whether a request that the IUT sends outside a dialog is side traffic.
    pub(super) fn leave_aside(self, request: &McMessage, iut: Role, bed: &Testbed) -> bool {
        let is_start_up = || iut == Role::Client && START_UP_EVENTS.iter().any(|event| request.lists(H::Event, event));
        // A function subscribes to learn what came of its publication.
        let is_follow_up = iut != Role::Client && self.publications;
        match request.method() {
            Method::Options => true,
            Method::Register => iut == Role::Client,
            Method::Publish => !self.publications || is_start_up() || is_refresh(request),
            Method::Subscribe if request.lists(H::Event, "conference") => !self.conferences,
            Method::Subscribe => !(self.subscriptions || is_follow_up) || is_start_up(),
            Method::Message => !self.location_reports && is_only_about_location(request, bed),
            _ => false,
        }
    }
}

fn is_refresh(publish: &McMessage) -> bool {
    publish.has(H::SipIfMatch) && !publish.has_body() && publish.number(H::Expires) != Some(0)
}

/// Clause 18. A MESSAGE about a group is an alert, whatever it lacks.
fn is_only_about_location(message: &McMessage, bed: &Testbed) -> bool {
    location::stands_alone(message) && message.info().uri(Param::RequestUri).is_none_or(|id| bed.group(&id).is_none())
}
