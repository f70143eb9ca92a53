//! Actions and indications in words for a person.

use crate::mcvideo::Priority;
use crate::mcvideo::info::ViewingType;
use crate::sip::Uri;
use crate::testbed::Testbed;
use crate::user_interface::{Action, Callee, Commencement, Indication, OffNetwork, Options};

/// An order, without its full stop.
pub fn action(bed: &Testbed, action: &Action) -> String {
    let one = |uri: &Uri| name(bed, uri);
    let all = |uris: &[Uri]| uris.iter().map(one).collect::<Vec<_>>().join(" and ");
    let and =
        |words: &str, uri: &Option<Uri>| uri.as_ref().map(|uri| format!("{words} {}", one(uri))).unwrap_or_default();
    match action {
        Action::Call { callee, options } => call(bed, callee) + &modifiers(bed, options),
        Action::Upgrade { target, priority, alert, transmit } => {
            let options = Options { priority: *priority, alert: *alert, transmit: *transmit, ..Options::default() };
            format!("upgrade the call with {}{}", one(target), modifiers(bed, &options))
        }
        Action::CancelEmergency { target, alert_of } => {
            format!("cancel the emergency with {}{}", one(target), and(", together with the alert of", alert_of))
        }
        Action::CancelImminentPeril { group } => format!("cancel the imminent peril on {}", one(group)),
        Action::Alert { group } => format!("send an emergency alert to {}", one(group)),
        Action::CancelAlert { group, alert_of } => format!("cancel the alert of {} on {}", one(alert_of), one(group)),
        Action::ClearEmergencyState => "clear the device's emergency state".into(),
        Action::Answer => "answer the call".into(),
        Action::Decline => "decline the call".into(),
        Action::HangUp { target } => format!("hang up the call{}", and(" with", target)),
        Action::Release => "end the ad hoc call for everyone".into(),
        Action::RegainCoverage => "leave coverage until the ad hoc call is lost, and come back".into(),
        Action::WatchParticipants { group } => format!("open the list of participants in the call on {}", one(group)),
        Action::PreEstablish => "set up a pre-established session".into(),
        Action::ChangeGroupOf { user, group } => {
            format!("change the selected group of {} to {}", one(user), one(group))
        }
        Action::Affiliate { group } => format!("affiliate to {}", one(group)),
        Action::Deaffiliate { group } => format!("end the affiliation to {}", one(group)),
        Action::Activate { aliases, by_location: true, .. } => format!("enter the area of the alias {}", all(aliases)),
        Action::Activate { aliases, take_over: true, .. } => format!("take over the alias {}", all(aliases)),
        Action::Activate { aliases, .. } => format!("activate the alias {}", all(aliases)),
        Action::Deactivate { alias, by_location: true } => format!("leave the area of the alias {}", one(alias)),
        Action::Deactivate { alias, .. } => format!("deactivate the alias {}", one(alias)),
        Action::Bind { alias, groups, as_alias } => {
            format!("bind the alias {} to {}{}", one(alias), all(groups), and(", acting as", as_alias))
        }
        Action::Unbind { alias, groups, as_alias } => {
            format!("unbind the alias {} from {}{}", one(alias), all(groups), and(", acting as", as_alias))
        }
        Action::LogOn { token_in: None } => "log on".into(),
        Action::LogOn { token_in: Some(carrier) } => format!("log on, with the access token in the {carrier}"),
        Action::LogOff => "log off".into(),
        Action::SetAnswerMode { mode } => format!("set the answer mode to {mode}"),
        Action::FetchSettings => "ask the server for the service settings of your devices".into(),
        Action::Locate { users } => format!("ask for the location of {}", all(users)),
        Action::ConfigureLocation { users, period } => {
            format!("have {} report their location every {period} seconds", all(users))
        }
        Action::OffNetwork(OffNetwork::Enter { address, group, group_address }) => {
            format!("go off the network at {address}, with {} at {group_address}", one(group))
        }
        Action::OffNetwork(OffNetwork::GroupCall) => "call the group off the network".into(),
        Action::OffNetwork(OffNetwork::PrivateCall { to, address }) => {
            format!("call {} at {address} off the network", one(to))
        }
        Action::OffNetwork(OffNetwork::RemotePush { from, address }) => {
            format!("ask {} at {address} to push video to you off the network", one(from))
        }
        Action::Reset => "end every call, and clear every emergency, alert and notice".into(),
    }
}

fn call(bed: &Testbed, callee: &Callee) -> String {
    let one = |uri: &Uri| name(bed, uri);
    match callee {
        Callee::User { to } => format!("make a private call to {}", one(to)),
        Callee::Alias { to } => format!("make a private call to the functional alias {}", one(to)),
        Callee::Group { to } => format!("call the group {}", one(to)),
        Callee::AmbientViewing { to, viewing_type: ViewingType::RemoteInit } => {
            format!("start ambient viewing of {}", one(to))
        }
        Callee::AmbientViewing { to, .. } => format!("start ambient viewing of yourself by {}", one(to)),
        Callee::PullFromUser { to } => format!("pull video from {}", one(to)),
        Callee::PushToUser { to } => format!("push video to {}", one(to)),
        Callee::PullFromServer { url } => format!("pull the video {url} from the server"),
        Callee::PushToServer => "push a video to the server".into(),
        Callee::AdhocList { users } => {
            format!("start an ad hoc call with {}", users.iter().map(one).collect::<Vec<_>>().join(" and "))
        }
        Callee::AdhocCriteria { criteria } => {
            format!("start an ad hoc call by the criteria \"{}\"", criteria.join(","))
        }
        Callee::AdhocAfterAlert { group } => format!("start an ad hoc call with those alerted on {}", one(group)),
        Callee::AdhocRejoin => "rejoin the ad hoc call".into(),
        Callee::GroupRejoin { to } => format!("rejoin the call on the group {}", one(to)),
    }
}

fn modifiers(bed: &Testbed, options: &Options) -> String {
    let flags = [
        (options.priority == Priority::Emergency, "as an emergency"),
        (options.priority == Priority::ImminentPeril, "as imminent peril"),
        (options.alert, "with an alert"),
        (options.broadcast, "as a broadcast"),
        (options.commencement == Some(Commencement::Automatic), "with automatic commencement"),
        (options.commencement == Some(Commencement::Manual), "with manual commencement"),
        (options.commencement == Some(Commencement::Forced), "forcing an automatic answer"),
        (options.transmit, "asking to transmit at once"),
        (options.end_to_end_security, "with end-to-end security"),
        (options.pre_established, "over the pre-established session"),
        (options.full_duplex, "without transmission control"),
    ];
    let values = [
        options.as_alias.as_ref().map(|alias| format!("acting as {}", name(bed, alias))),
        options.application_priority.map(|priority| format!("at priority {priority}")),
        options.group_id.as_ref().map(|group| format!("naming the group {}", name(bed, group))),
    ];
    let flags = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, words)| words.to_owned());
    flags.chain(values.into_iter().flatten()).map(|words| format!(", {words}")).collect()
}

fn name(bed: &Testbed, uri: &Uri) -> String {
    bed.names()
        .find(|name| bed.id_of(name) == Some(uri))
        .map_or_else(|| uri.to_string(), |name| format!("{name} ({uri})"))
}

/// The end of "Has the device just shown".
pub fn indication(indication: Indication) -> &'static str {
    match indication {
        Indication::NotAuthorised => "that the user is not authorised",
        Indication::NotAllowed => "that this is not allowed",
        Indication::CallProgress => "that the call is being set up",
        Indication::CallEstablished => "that the call is established",
        Indication::CallFailed => "that the call failed",
        Indication::CallEnded => "that the call ended",
        Indication::GroupIdentity => "the identity of the ad hoc group",
        Indication::IncomingCall => "an incoming call",
        Indication::IncomingPush => "that the incoming call is a video push",
        Indication::Emergency => "an emergency",
        Indication::EmergencyCancelled => "that the emergency is cancelled",
        Indication::ImminentPeril => "imminent peril",
        Indication::ImminentPerilCancelled => "that the imminent peril is cancelled",
        Indication::Alert => "an emergency alert",
        Indication::AlertCancelled => "that the alert is cancelled",
        Indication::Success => "that the request succeeded",
        Indication::Failure => "that the request failed",
    }
}
