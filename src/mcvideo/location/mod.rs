//! The location body (F.3): configurations, requests and reports. Its schema is known only second-hand, so local names
//! decide.

mod configuration;

pub use configuration::{Cause, Configuration, Reporting, Trigger, with_trigger_ids};

use super::xml::{Element, Ns, Tree};
use super::{Body, McMessage, Param};
use crate::sip::{Method, Part, Uri};

/// Where mcvet's clients say they are, in degrees: the observatory at Greenwich.
const POSITION: (f64, f64) = (51.4769, -0.0005);
/// Names the user whom a report is about, when a participating function passes it on.
pub const REPORTING_URI: &str = "mcvideo-reporting-uri";

#[derive(Clone, Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Content {
    Configuration(Configuration),
    /// With its RequestId, which is empty if it has none.
    Request(String),
    Report(Element),
}

impl Content {
    pub fn of(message: &McMessage) -> Option<Content> {
        message.xml(Body::Location)?.children.into_iter().find_map(|child| match child.name.as_str() {
            "Configuration" => Some(Content::Configuration(Configuration::read(&child))),
            "Request" => Some(Content::Request(child.attribute("RequestId").unwrap_or_default().into())),
            "Report" => Some(Content::Report(child)),
            _ => None,
        })
    }
}

/// Whether it is a MESSAGE of clause 18. An alert has a location too, and is still an alert if it lacks its indicator.
pub fn stands_alone(message: &McMessage) -> bool {
    use Param::{AlertInd, CallingGroupId, EmergencyInd, ImminentPerilInd, RequestType, ResponseType};
    let others = [AlertInd, EmergencyInd, ImminentPerilInd, RequestType, ResponseType, CallingGroupId];
    message.method() == Method::Message
        && message.part(Body::Location).is_some()
        && !others.into_iter().any(|param| message.info().has(param))
}

fn element(name: &str) -> Element {
    Element::new(Ns::LOCATION, name)
}

fn document(content: Element) -> Part {
    Body::Location.part(&element("location-info").with_child(content))
}

/// Asks for a new report, not for a stored one.
pub fn request(id: &str) -> Part {
    document(element("Request").with_attribute("RequestId", id).with_attribute("refresh", "true"))
}

pub fn report(is_emergency: bool) -> Part {
    report_on(is_emergency, None, &[])
}

/// A report in answer to a request, or because these triggers have fired.
pub fn report_on(is_emergency: bool, request: Option<&str>, triggers: &[String]) -> Part {
    let coordinate = |name: &str, value: u32| {
        element(name).with_attribute("type", "Normal").with_child(element("threebytes").with_text(&value.to_string()))
    };
    let (latitude, longitude) = encode(POSITION);
    let position = element("CurrentCoordinate")
        .with_children([coordinate("longitude", longitude), coordinate("latitude", latitude)]);
    let report = (request.into_iter().fold(element("Report"), |report, id| report.with_attribute("ReportID", id)))
        .with_attribute("ReportType", if is_emergency { "Emergency" } else { "NonEmergency" })
        .with_children(triggers.iter().map(|id| element("TriggerId").with_text(id)))
        .with_child(element("CurrentLocation").with_child(position));
    document(report)
}

/// A user's report, as it goes to whoever has asked for it under this RequestId.
pub fn report_of(user: &Uri, report: &Element, request: &str) -> Part {
    let mut passed = element("Report").with_attribute("ReportID", request);
    passed.attributes.extend(report.real_attributes().filter(|attribute| attribute.name == "ReportType").cloned());
    let location = report.children.iter().filter(|child| child.name == "CurrentLocation").cloned();
    document(passed.with_child(element(REPORTING_URI).with_text(user.as_str())).with_children(location))
}

/// TS 23.032: latitude as a sign and 23 bits, longitude as 24 bits of two's complement.
fn encode((latitude, longitude): (f64, f64)) -> (u32, u32) {
    let magnitude = ((latitude.abs() * f64::from(1 << 23) / 90.0) as u32).min((1 << 23) - 1);
    let longitude = (longitude * f64::from(1 << 24) / 360.0).floor() as i32;
    (u32::from(latitude < 0.0) << 23 | magnitude, longitude as u32 & 0xFF_FFFF)
}

#[cfg(test)]
mod tests {
    #[test]
    fn south_and_west_are_coded_differently() {
        assert_eq!(super::encode((-45.0, -90.0)), (0xC0_0000, 0xC0_0000));
        assert_eq!(super::encode((22.5, 90.0)), (0x20_0000, 0x40_0000));
    }
}
