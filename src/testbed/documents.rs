//! The cast as configuration documents: TS 24.484 user profiles and service configuration, and TS 24.481 groups.

use std::fmt::Display;
use std::time::Duration;

use strum::IntoEnumIterator;

use super::profile::AliasEntry;
use super::{Group, GroupKind, GroupRight, Right, Testbed, User};
use crate::mcvideo::media::TRANSMISSION_PRIORITY;
use crate::mcvideo::xml::{Attribute, Element, Ns};
use crate::mcvideo::{Priority, tags};
use crate::sip::Uri;
use crate::sip::sdp::Media;

const LONGER_THAN_ANY_CALL: &str = "PT86400S";

/// A namespace, and the prefix that it is written with.
#[derive(Clone, Copy)]
struct Space(&'static str, &'static str);

const PROFILE: Space = Space("urn:3gpp:ns:mcvideo:user-profile:1.0", "");
const SERVICE: Space = Space("urn:3gpp:ns:mcvideoServiceConfig:1.0", "");
const LIST: Space = Space("urn:oma:xml:poc:list-service", "");
const GROUP: Space = Space("urn:3gpp:ns:mcpttGroupInfo:1.0", "gi");
const POLICY: Space = Space("urn:ietf:params:xml:ns:common-policy", "cp");
const XDM: Space = Space("urn:oma:xml:xdm:extensions", "oxe");

impl Space {
    fn of(self, name: &str, children: impl IntoIterator<Item = Element>) -> Element {
        Element::new(Ns::Known(self.0), name).with_prefix(self.1).with_children(children)
    }

    fn text(self, name: &str, value: impl Display) -> Element {
        self.of(name, []).with_text(&value.to_string())
    }

    fn entry(self, name: &str, uri: impl Display) -> Element {
        self.of(name, [self.text("uri-entry", uri)])
    }

    fn list(self, name: &str, uris: &[Uri]) -> Element {
        self.of(name, uris.iter().map(|uri| self.entry("entry", uri)))
    }
}

impl Testbed {
    /// Each document with a relative path for it.
    pub fn documents(&self) -> Vec<(String, String)> {
        let users = self.users.iter().filter(|user| user.bound);
        let users = users.map(|user| (format!("users/{}.xml", user.name), self.user_profile(user)));
        let groups =
            self.documented_groups().map(|group| (format!("groups/{}.xml", group.name), self.group_document(group)));
        let barred = self.users.iter().filter(|user| user.barred);
        let own = barred.map(|user| (own_configuration(user), self.service_configuration(false)));
        let all = [("service-configuration.xml".into(), self.service_configuration(true))].into_iter();
        all.chain(own).chain(users).chain(groups).map(|(path, root)| (path, laid_out(root))).collect()
    }

    /// An ad hoc group is made by an alert or a call, and has no document.
    pub(super) fn documented_groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| group.kind != GroupKind::Adhoc)
    }

    pub(super) fn user_profile(&self, user: &User) -> Element {
        let p = PROFILE;
        let is_member = |group: &&Group| group.members.contains(&user.name);
        let groups: Vec<&Uri> = self.documented_groups().filter(is_member).map(|group| &group.id).collect();
        // An entry needs a URI even where the user chooses. That one is only the fallback.
        let chosen = |fixed: &Option<String>, fallback: Option<&Uri>, [if_fixed, if_free]: [&str; 2]| {
            let uri = fixed.as_ref().and_then(|name| self.id_of(name)).or(fallback)?;
            Some(p.entry("entry", uri).with_attribute("entry-info", if fixed.is_some() { if_fixed } else { if_free }))
        };
        let other = self.users.iter().find(|other| other.bound && other.name != user.name).map(|other| &other.id);
        // With no entry, a user who is in no group would lack the right to priority calls and alerts.
        let any_group = groups.first().copied().or(self.documented_groups().next().map(|group| &group.id));
        let group = chosen(&user.dedicated_group, any_group, ["DedicatedGroup", "UseCurrentlySelectedGroup"]);
        let recipient = chosen(&user.emergency_recipient, other, ["UsePreConfigured", "LocallyDetermined"]);

        let kms = p.of("PrivateCallKMSURI", [p.entry("PrivateCallKMSURI", self.keys.kms_uri())]);
        // The schema demands an off-network identity, which no scenario uses.
        let off_network = p.of("ProSeUserID-entry", [p.text("User-Info-ID", "000000000000")]);
        let callable = self.ids(&user.private_call_list);
        let callable =
            callable.iter().map(|id| p.of("PrivateCallOnNetwork", [p.entry("PrivateCallURI", id), kms.clone()]));
        let private_call = p.of("PrivateCall", [p.of("PrivateCallList", callable)]).with_children(
            recipient
                .clone()
                .map(|entry| p.of("EmergencyCall", [p.of("MCVideoPrivateRecipient", [entry, off_network])])),
        );
        let priority_calls = group.into_iter().flat_map(|entry| {
            let initiation = || [p.of("MCVideoGroupInitiation", [entry.clone()])];
            let calls = [p.of("EmergencyCall", initiation()), p.of("ImminentPerilCall", initiation())];
            calls.into_iter().chain([p.of("EmergencyAlert", [entry])])
        });
        let common = [
            p.entry("MCVideoUserID", &user.id),
            p.of("UserAlias", [p.text("alias-entry", &user.name)]),
            private_call,
            p.of("MCVideo-group-call", [p.text("MaxSimultaneousCallsN6", user.max_group_calls)])
                .with_children(priority_calls),
            p.text("MissionCriticalOrganization", &user.organisation),
        ];
        let aliases = p.of("FunctionalAliasList", user.aliases.iter().filter_map(|alias| self.alias_entry(alias)));
        let callers = self.ids(&user.incoming_call_list);
        let callers = (!callers.is_empty())
            .then(|| p.of("IncomingPrivateCallList", callers.iter().map(|id| p.entry("PrivateCallURI", id))));
        let on_network = (groups.iter().map(|id| p.of("MCVideoGroupInfo", [p.entry("MCVideo-Group-ID", id)])))
            .chain([
                p.text("MaxAffiliationsN2", user.max_affiliations),
                p.list("ImplicitAffiliations", &self.affiliations(user)),
            ])
            .chain([p.text("MaxSimultaneousVideoStreams", 16)])
            .chain(recipient.map(|entry| p.of("PrivateEmergencyAlert", [entry])))
            .chain([
                p.list("RemoteGroupSelectionURIList", &self.ids(&user.may_change_group_of)),
                p.of("anyExt", [aliases]).with_children(callers).with_children(
                    user.max_authorisations.map(|limit| p.text("user-max-simultaneous-authorizations", limit)),
                ),
            ]);
        let parts = [
            p.text("Status", true),
            p.of("Pre-selected-indication", []),
            p.of("Common", common),
            p.of("OnNetwork", on_network),
            rights(user),
        ];
        (indexed(p.of("mcvideo-user-profile", parts)).with_attribute("XUI-URI", user.id.as_str()))
            .with_attribute("user-profile-index", "1")
    }

    fn alias_entry(&self, alias: &AliasEntry) -> Option<Element> {
        let may_call =
            (!alias.may_call.is_empty()).then(|| PROFILE.list("ListOfAllowedFAsToCall", &self.ids(&alias.may_call)));
        let is_held =
            alias.by_location.then(|| PROFILE.text("manual-deactivation-not-allowed-if-location-criteria-met", true));
        let more =
            Some(PROFILE.of("anyExt", may_call.into_iter().chain(is_held))).filter(|more| !more.children.is_empty());
        Some(PROFILE.entry("entry", self.id_of(&alias.name)?).with_children(more))
    }

    pub(super) fn service_configuration(&self, has_adhoc_calls: bool) -> Element {
        let s = SERVICE;
        let priorities = [
            ("emergency", Priority::Emergency),
            ("imminent-peril", Priority::ImminentPeril),
            ("normal", Priority::Normal),
        ];
        let priorities = priorities.map(|(name, priority)| {
            let value = self.system.priority(priority);
            let parts = [
                s.text("resource-priority-namespace", &value.namespace),
                s.text("resource-priority-priority", &value.priority),
            ];
            s.of(&format!("{name}-resource-priority"), parts)
        });
        let aliases = self.aliases.iter().map(|alias| {
            let holders = self.users.iter().filter(|user| user.aliases.iter().any(|entry| entry.name == alias.name));
            let parts = [
                s.text("functional-alias", &alias.id),
                s.text("max-simultaneous-activations", 1),
                s.text("allow-takeover", true),
                s.list("mcvideo-user-list", &self.ids(holders.map(|user| &user.name))),
            ];
            s.of("functional-alias-entry", parts)
        });
        let adhoc = [s.text("allow-adhoc-group-call-support", has_adhoc_calls), s.text("max-no-participants", 16)];
        // The IUT must encrypt XML exactly when mcvet does. mcvet signs none.
        let encrypts = self.keys.protects_xml;
        let protection =
            |name, [first, second]: [&str; 2]| s.of(name, [s.text(first, encrypts), s.text(second, false)]);
        let protection = [
            protection("signalling-protection", ["confidentiality-protection", "integrity-protection"]),
            protection(
                "protection-between-mcvideo-servers",
                ["allow-signalling-protection", "allow-transmission-control-protection"],
            ),
        ];
        let more = s.of("anyExt", [s.of("functional-alias-list", aliases), s.of("adhoc-group-call", adhoc)]);
        let limit =
            self.system.emergency_limit.map(|limit| s.of("emergency-call", [s.text("group-time-limit", iso(limit))]));
        let on_network = s.of("on-network", limit).with_children(protection).with_children(priorities).with_child(more);
        let domain = self.system.participating.host();
        s.of(
            "service-configuration-info",
            [s.of("service-configuration-params", [on_network]).with_attribute("domain", domain)],
        )
    }

    pub(super) fn group_document(&self, group: &Group) -> Element {
        let members = self.ids(&group.members).into_iter().map(|id| {
            let mcvideo_id = GROUP.of("mcvideo-mcvideo-id", []).with_attribute("uri", id.as_str());
            // TS 24.281 calls the mark by MCPTT's name, and TS 24.481 by its own.
            let marks = ["on-network-required", "mcvideo-on-network-required"].map(|name| GROUP.of(name, []));
            LIST.of("entry", [mcvideo_id, GROUP.text("user-priority", TRANSMISSION_PRIORITY)])
                .with_children(marks.into_iter().filter(|_| self.lists(&group.required, &id)))
                .with_attribute("uri", id.as_str())
        });
        let priority = GroupRight::iter()
            .filter(|&right| group.allows(right) || !group.omits_denied)
            .map(|right| GROUP.text(&format!("mcvideo-allow-{right}"), group.allows(right)));
        let entry = [("allow-initiate-conference", &group.may_start), ("join-handling", &group.may_join)];
        let actions = entry.iter().filter(|(_, only)| only.is_none()).map(|(name, _)| LIST.text(name, true));
        let for_some = entry.iter().filter_map(|(name, only)| Some(rule_for(&self.ids(only.as_ref()?), name)));
        // Each of these is withheld unless it is written.
        let reading = [
            ("mcvideo-on-network-allow-conference-state", !group.hides_participants),
            ("mcvideo-on-network-allow-getting-affiliation-list", true),
            ("on-network-allow-getting-member-list", true),
        ];
        let ruleset = ruleset([
            POLICY.of("conditions", [LIST.of("is-list-member", [])]),
            POLICY
                .of("actions", actions)
                .with_children(priority)
                .with_children(reading.map(|(name, is_allowed)| GROUP.text(name, is_allowed))),
        ])
        .with_children(for_some);
        let service = XDM.of("service", [XDM.of("group-media", [GROUP.of("mcvideo-video-media", [])])]);
        let codecs = &self.access.sip.codecs;
        let duration =
            group.max_duration.map_or(LONGER_THAN_ANY_CALL.into(), |seconds| iso(Duration::from_secs(seconds)));
        let parts = [
            LIST.text("display-name", &group.name),
            LIST.of("list", members),
            ruleset,
            XDM.of("supported-services", [service.with_attribute("enabler", tags::ICSI)]),
            GROUP.text("mcvideo-on-network-invite-members", group.kind == GroupKind::Prearranged),
            GROUP.text("mcvideo-on-network-maximum-duration", duration),
            // The caller is answered once one member has.
            GROUP.text("mcvideo-on-network-minimum-number-to-start", 1),
            // No media is sent, so a shorter time would end a call that a scenario is using.
            GROUP.text("on-network-reception-hang-timer", LONGER_THAN_ANY_CALL),
            GROUP.text("mcvideo-maximum-simultaneous-mcvideo-transmitting-group-members", 16),
            preferred(&codecs.audio),
            preferred(&codecs.video),
            GROUP.text("mcvideo-protect-media", false),
            GROUP.text("mcvideo-protect-transmission-control", false),
            GROUP.text("preconfigured-group-use-only", group.preconfigured_use_only),
        ];
        let limit = group.max_participants.map(|count| GROUP.text("on-network-max-participant-count", count));
        let list = (LIST.of("list-service", parts).with_children(limit).with_children(wait_for_required(group)))
            .with_children(group.disabled.then(|| GROUP.of("on-network-disabled", [])))
            .with_attribute("uri", group.id.as_str());
        let declaration =
            Attribute { ns: Ns::XMLNS, prefix: "xmlns".into(), name: GROUP.1.into(), value: GROUP.0.into() };
        Element { attributes: vec![declaration], ..LIST.of("group", [list]) }
    }
}

/// The service configuration of a barred user's client, which differs from everyone else's.
pub(super) fn own_configuration(user: &User) -> String {
    format!("clients/{}/service-configuration.xml", user.name)
}

fn iso(duration: Duration) -> String {
    format!("PT{}S", duration.as_secs())
}

/// Timer TNG1, and what its expiry does.
fn wait_for_required(group: &Group) -> impl Iterator<Item = Element> {
    const TIMEOUT: &str = "timeout-for-acknowledgement-of-required-members";
    let action = if group.abandons { "abandon" } else { "proceed" };
    let settings = [
        GROUP.text(&format!("on-network-{TIMEOUT}"), iso(Group::WAIT_FOR_REQUIRED)),
        GROUP.text(&format!("on-network-action-upon-expiration-of-{TIMEOUT}"), action),
    ];
    settings.into_iter().filter(|_| !group.required.is_empty())
}

/// A rule that grants one action to these users alone.
fn rule_for(users: &[Uri], action: &str) -> Element {
    let identity = POLICY.of("identity", users.iter().map(|id| POLICY.of("one", []).with_attribute("id", id.as_str())));
    let parts = [POLICY.of("conditions", [identity]), POLICY.of("actions", [LIST.text(action, true)])];
    POLICY.of("rule", parts).with_attribute("id", action)
}

fn preferred(media: &Media) -> Element {
    let encoding = |format: &str| GROUP.of("encoding", []).with_attribute("name", media.encoding(format));
    GROUP.of(&format!("mcvideo-preferred-{}-encodings", media.kind), media.formats.iter().map(|f| encoding(f)))
}

/// TS 24.484 asks for an `index` on these, though its schema does not.
fn indexed(mut profile: Element) -> Element {
    let mut index = 0;
    profile.for_each_mut(&mut |element| {
        if ["Common", "OnNetwork", "entry", "alias-entry"].contains(&element.name.as_str()) {
            index += 1;
            *element = element.clone().with_attribute("index", &index.to_string());
        }
    });
    profile
}

fn ruleset(parts: impl IntoIterator<Item = Element>) -> Element {
    POLICY.of("ruleset", [POLICY.of("rule", parts).with_attribute("id", "mcvet")])
}

fn rights(user: &User) -> Element {
    let allow =
        |name: &str, value: bool| (value || !user.omits_denied).then(|| PROFILE.text(&format!("allow-{name}"), value));
    let is_extension = |right: &Right| {
        matches!(
            right,
            Right::RequestRemoteInitiatedAmbientViewing
                | Right::RequestLocallyInitiatedAmbientViewing
                | Right::AdhocGroupCall
                | Right::FunctionalAliasBindingWithGroup
                | Right::LocationInfoWhenTalking
        )
    };
    let (later, first): (Vec<Right>, Vec<Right>) = Right::iter().partition(is_extension);
    let written = |rights: Vec<Right>| rights.into_iter().map(|right| allow(&right.to_string(), user.may(right)));
    // No scenario withholds these, but a profile that leaves them out does.
    let adhoc = |right| user.may(Right::AdhocGroupCall) && user.may(right);
    let implied = [
        allow("to-receive-private-call-from-any-user", user.takes_calls_from_anybody),
        allow("takeover-functional-alias-other-user", true),
        allow("adhoc-group-call-participation", true),
        allow("emergency-adhoc-group-call", adhoc(Right::EmergencyGroupCall)),
        allow("imminent-peril-adhoc-group-call", adhoc(Right::ImminentPerilCall)),
        allow("activate-adhoc-group-emergency-alert", adhoc(Right::ActivateEmergencyAlert)),
        allow("cancel-adhoc-group-emergency-alert", adhoc(Right::CancelEmergencyAlert)),
        allow("to-setup-adhoc-group-call-using-emergency-alert-adhoc-group", user.may(Right::AdhocGroupCall)),
    ];
    let more = PROFILE.of("anyExt", written(later).chain(implied).flatten());
    let basic = [
        allow("private-call-participation", user.takes_private_calls),
        allow("private-call-media-protection", true),
        allow("imminent-peril-change", user.may(Right::ImminentPerilCall)),
        allow("offnetwork", true),
        user.affiliates_others.then(|| PROFILE.text("allow-request-affiliated-groups", true)),
        user.affiliates_others.then(|| PROFILE.text("allow-request-to-affiliate-other-users", true)),
    ];
    ruleset([POLICY.of("actions", written(first).chain(basic).flatten().chain([more]))])
}

/// One element to a line.
fn laid_out(mut root: Element) -> String {
    fn indent(element: &mut Element, depth: usize) {
        let margin = |depth: usize| format!("\n{}", "  ".repeat(depth)).into();
        let Some(last) = element.children.len().checked_sub(1) else { return };
        element.text = margin(depth + 1);
        for (at, child) in element.children.iter_mut().enumerate() {
            indent(child, depth + 1);
            child.tail = margin(if at == last { depth } else { depth + 1 });
        }
    }
    indent(&mut root, 0);
    root.to_document().replacen("\r\n", "\n", 1) + "\n"
}
