//! When a client is to report its location.

use super::{document, element};
use crate::mcvideo::xml::{Element, Tree};
use crate::sip::Part;

const CRITERIA: [&str; 2] = ["TriggeringCriteria", "EmergencyTriggeringCriteria"];
const INFORMATION: [&str; 2] = ["NonEmergencyLocationInformation", "EmergencyLocationInformation"];
const INTERVAL: &str = "minimumIntervalLength";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Configuration {
    /// It adds to the one before, rather than replacing it.
    pub is_update: bool,
    pub normal: Reporting,
    pub emergency: Reporting,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reporting {
    /// The fewest seconds between two reports. With it, mcvet asks for the coordinates.
    pub interval: Option<u32>,
    /// In the schema's order, which is that of `Cause`.
    pub triggers: Vec<Trigger>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trigger {
    pub id: String,
    pub cause: Cause,
}

/// The triggers that a client can meet without moving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::EnumString, strum::IntoStaticStr)]
pub enum Cause {
    /// In seconds.
    #[strum(serialize = "PeriodicReport")]
    Period(u32),
    #[strum(serialize = "GroupCallNonEmergency")]
    GroupCall,
    #[strum(serialize = "PrivateCallNonEmergency")]
    PrivateCall,
    #[strum(serialize = "LocationConfigurationReceived")]
    Configuration,
}

impl Configuration {
    pub(super) fn read(configuration: &Element) -> Configuration {
        let within = |name: &'static str| {
            configuration.descendants().filter(move |element| element.name == name).flat_map(Element::descendants)
        };
        let [normal, emergency] = [0, 1].map(|at| {
            let interval = within(INFORMATION[at]).find(|element| element.name == INTERVAL);
            let mut reporting =
                Reporting { interval: interval.and_then(|e| e.value().parse().ok()), triggers: Vec::new() };
            within(CRITERIA[at]).filter_map(Trigger::read).for_each(|trigger| reporting.add(trigger));
            reporting
        });
        Configuration { is_update: configuration.attribute("ConfigScope") == Some("Update"), normal, emergency }
    }

    pub fn changed_by(mut self, later: Configuration) -> Configuration {
        if !later.is_update {
            return later;
        }
        for (held, more) in [(&mut self.normal, later.normal), (&mut self.emergency, later.emergency)] {
            held.interval = more.interval.or(held.interval);
            more.triggers.into_iter().for_each(|trigger| held.add(trigger));
        }
        self
    }

    pub fn periods(&self) -> impl Iterator<Item = u32> {
        let triggers = self.normal.triggers.iter().chain(&self.emergency.triggers);
        triggers.filter_map(|trigger| if let Cause::Period(seconds) = trigger.cause { Some(seconds) } else { None })
    }

    pub fn part(&self) -> Part {
        let information =
            [&self.normal, &self.emergency].into_iter().zip(INFORMATION).filter_map(|(reporting, name)| {
                let interval = element(INTERVAL).with_text(&reporting.interval?.to_string());
                Some(element(name).with_children([element("GeographicalCoordinate"), interval]))
            });
        let emergency = (!self.emergency.triggers.is_empty()).then(|| self.emergency.criteria(CRITERIA[1]));
        let configuration = element("Configuration")
            .with_attribute("ConfigScope", if self.is_update { "Update" } else { "Full" })
            .with_children(information)
            .with_child(self.normal.criteria(CRITERIA[0]))
            .with_children(emergency.map(|criteria| element("anyExt").with_child(criteria)));
        document(configuration)
    }
}

impl Reporting {
    /// There is one trigger of each kind.
    pub fn add(&mut self, trigger: Trigger) {
        self.triggers.retain(|old| <&str>::from(old.cause) != <&str>::from(trigger.cause));
        self.triggers.push(trigger);
        self.triggers.sort_by_key(|trigger| trigger.cause);
    }

    fn criteria(&self, name: &str) -> Element {
        let (mut criteria, mut events) = (element(name), Vec::new());
        for Trigger { id, cause } in &self.triggers {
            let trigger = element(cause.into()).with_attribute("TriggerId", id);
            match cause {
                Cause::Period(seconds) => criteria.children.push(trigger.with_text(&seconds.to_string())),
                _ => events.push(trigger),
            }
        }
        criteria.with_children((!events.is_empty()).then(|| element("McvideoSignallingEvent").with_children(events)))
    }
}

impl Trigger {
    fn read(element: &Element) -> Option<Trigger> {
        let cause = match element.name.parse().ok()? {
            Cause::Period(_) => Cause::Period(element.value().parse().ok().filter(|seconds| *seconds > 0)?),
            event => event,
        };
        Some(Trigger { id: element.attribute("TriggerId").unwrap_or_default().into(), cause })
    }
}

/// Gives a TriggerId to each trigger that `Cause` names and that has none.
pub fn with_trigger_ids(mut root: Element, mut new_id: impl FnMut() -> String) -> Element {
    root.for_each_mut(&mut |element| {
        if Trigger::read(element).is_some_and(|trigger| trigger.id.is_empty()) {
            *element = element.clone().with_attribute("TriggerId", &new_id());
        }
    });
    root
}
