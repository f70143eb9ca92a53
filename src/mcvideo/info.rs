//! The mcvideo-info body (F.1). Reading is lenient, so that one fault does not hide the rest; `schema` is strict.

use std::fmt::Display;

use bytes::Bytes;
use smallvec::SmallVec;

use super::Body;
use super::xml::{self, Document, Element, Node, Ns, Tree};
use crate::sip::syntax::Defect;
use crate::sip::{Part, Uri};

/// What an element holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A `contentType`: a `type` attribute and one child with this name.
    Wrapped(&'static str),
    Text,
    Boolean,
    Uri,
    Count,
    OneOf(&'static [&'static str]),
    /// The schema at hand does not say.
    Unknown,
}

const PARAMS: &str = "mcvideo-Params";
const URI: Kind = Kind::Wrapped("mcvideoURI");
const STRING: Kind = Kind::Wrapped("mcvideoString");
const FLAG: Kind = Kind::Wrapped("mcvideoBoolean");

macro_rules! params {
    ($($variant:ident $name:literal $kind:expr,)*) => {
        /// The elements of `<mcvideo-Params>` in the schema's order, then those of its `<anyExt>`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::EnumIter, strum::EnumCount)]
        pub enum Param {
            $($variant,)*
        }

        impl Param {
            pub fn read(name: &str) -> Option<Param> {
                match name {
                    $($name => Some(Param::$variant),)*
                    "call-participants-criterias" => Some(Param::CallParticipantsCriteria),
                    "mcvideo-called-user" => Some(Param::CalledPartyId),
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Param::$variant => $name,)*
                }
            }

            pub fn kind(self) -> Kind {
                match self {
                    $(Param::$variant => $kind,)*
                }
            }
        }
    };
}

params! {
    AccessToken "mcvideo-access-token" STRING,
    SessionType "session-type" Kind::Text,
    RequestUri "mcvideo-request-uri" URI,
    CallingUserId "mcvideo-calling-user-id" URI,
    CalledPartyId "mcvideo-called-party-id" URI,
    CallingGroupId "mcvideo-calling-group-id" URI,
    Required "required" FLAG,
    EmergencyInd "emergency-ind" FLAG,
    AlertInd "alert-ind" FLAG,
    ImminentPerilInd "imminentperil-ind" FLAG,
    BroadcastInd "broadcast-ind" Kind::Boolean,
    McOrg "mc-org" Kind::Text,
    AssociatedGroupId "associated-group-id" Kind::Text,
    OriginatedBy "originated-by" URI,
    MkfcGktps "MKFC-GKTPs" Kind::Unknown,
    ClientId "mcvideo-client-id" STRING,
    AlertIndRcvd "alert-ind-rcvd" FLAG,
    MultipleDevicesInd "multiple-devices-ind" FLAG,
    VideoPullUrl "video-pull-url" URI,
    GatewayUsage "gw-mcvideo-usage" Kind::Unknown,
    ReleaseReason "release-reason" Kind::OneOf(&[
        "private-call-expiry",
        "administrator-action",
        "not selected for call",
        "call-request-for-viewed-to-client",
        "call-request-initiated-by-viewed-to-client",
        BAD_SIGNATURE,
    ]),
    RequestType "request-type" Kind::OneOf(&[SELECTION_REQUEST, BINDING_REQUEST, "functional-alias-status-determination"]),
    ResponseType "response-type" Kind::OneOf(&[SELECTION_RESPONSE]),
    SelectedGroupChangeOutcome "selected-group-change-outcome" Kind::OneOf(&["success", "fail"]),
    AffiliationRequired "affiliation-required" Kind::Boolean,
    AmbientViewingType "ambient-viewing-type" Kind::OneOf(&["remote-init", "local-init"]),
    VideoPushUrl "video-push-url" Kind::Uri,
    FunctionalAliasUri "functional-alias-URI" URI,
    UserRequestedPriority "user-requested-priority" Kind::Count,
    EmergencyAlertAreaInd "emergency-alert-area-ind" Kind::Boolean,
    CallToFunctionalAliasInd "call-to-functional-alias-ind" Kind::Boolean,
    GroupGeoAreaInd "group-geo-area-ind" Kind::Boolean,
    BindingInd "binding-ind" Kind::Boolean,
    BindingFaUri "binding-fa-uri" Kind::Uri,
    UnbindingFaUri "unbinding-fa-uri" Kind::Uri,
    AdhocAlertGroupInd "adhoc-grp-emg-alert-grp-ind" Kind::Boolean,
    EndToEndSecurity "end-to-end-security" Kind::Unknown,
    PreconfiguredGroupId "preconfigured-group-id" Kind::Unknown,
    CalledFunctionalAliasUri "called-functional-alias-URI" Kind::Unknown,
    CallParticipantsCriteria "call-participants-criteria" Kind::Unknown,
    AdhocAlertInd "adhoc-alert-ind" Kind::Unknown,
}

/// The release reason, spelt as the schema does.
pub const BAD_SIGNATURE: &str = "authentication of the MIKEY-SAKE I_MESSAGE failed";
pub const SELECTION_REQUEST: &str = "group-selection-change-request";
pub const SELECTION_RESPONSE: &str = "group-selection-change-response";
pub const BINDING_REQUEST: &str = "fa-group-binding-req";

const _: () = assert!(<Param as strum::EnumCount>::COUNT <= u64::BITS as usize);

impl Param {
    /// Whether it belongs in `<anyExt>`.
    pub fn is_extension(self) -> bool {
        self >= Param::ReleaseReason
    }

    /// The parameter that an element of the mcvideo-info namespace is.
    pub fn of(element: &Element) -> Option<Param> {
        Param::read(&element.name).filter(|_| element.ns == Ns::INFO)
    }

    pub fn at(element: Node<'_>) -> Option<Param> {
        Param::read(element.name()).filter(|_| element.is_in(&Ns::INFO))
    }
}

impl Display for Param {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<{}>", self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum SessionType {
    Chat,
    Prearranged,
    Private,
    FirstToAnswer,
    AmbientViewing,
    Adhoc,
    #[strum(to_string = "one-from-server video pull", serialize = "pull-from-server")]
    PullFromServer,
    #[strum(to_string = "one-to-one video pull", serialize = "pull-from-user")]
    PullFromUser,
    #[strum(to_string = "one-to-server video push", serialize = "push-to-server")]
    PushToServer,
    #[strum(to_string = "one-to-one video push")]
    PushToUser,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::Display, serde::Serialize, serde::Deserialize,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
pub enum ViewingType {
    RemoteInit,
    LocalInit,
}

/// The three priority indicators. `None` is an absent element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Indicators {
    pub emergency: Option<bool>,
    pub alert: Option<bool>,
    pub imminent_peril: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Info {
    document: Document,
    /// A bit for each parameter that is there.
    present: u64,
    entries: SmallVec<[Entry; 6]>,
}

/// Where in the document a parameter's first element is, and the one that holds its value.
#[derive(Clone, Copy, Debug)]
struct Entry {
    param: Param,
    element: u32,
    value: Option<u32>,
}

impl Default for Info {
    fn default() -> Info {
        Info::from(&Element::new(Ns::INFO, "mcvideoinfo").with_child(Element::new(Ns::INFO, PARAMS)))
    }
}

impl From<&Element> for Info {
    fn from(root: &Element) -> Info {
        Info::over(root.into())
    }
}

impl Info {
    pub fn read(bytes: &Bytes) -> Result<Info, Defect> {
        Document::read(bytes).map(Info::over)
    }

    fn over(document: Document) -> Info {
        let mut info = Info { document, present: 0, entries: SmallVec::new() };
        info.index();
        info
    }

    fn index(&mut self) {
        let (mut present, mut entries) = (0, SmallVec::new());
        self.elements().for_each(|element| {
            if let Some(param) = Param::at(element).filter(|&param| present >> param as u32 & 1 == 0) {
                present |= 1 << param as u32;
                let value = Some(element.children().next().unwrap_or(element)).filter(|value| value.is_in(&Ns::INFO));
                entries.push(Entry {
                    param,
                    element: element.place() as u32,
                    value: value.map(|value| value.place() as u32),
                });
            }
        });
        (self.present, self.entries) = (present, entries);
    }

    pub fn part(&self) -> Part {
        Part::new(Body::Info.media_types()[0], self.document.write())
    }

    pub fn root(&self) -> Node<'_> {
        self.document.root()
    }

    /// Every element directly in `<mcvideo-Params>` or in its `<anyExt>`, known or not.
    pub fn elements(&self) -> impl Iterator<Item = Node<'_>> {
        let mut own = self.root().child(&Ns::INFO, PARAMS).map(Node::children);
        let mut extensions = None;
        std::iter::from_fn(move || {
            loop {
                if let Some(extension) = extensions.as_mut().and_then(Iterator::next) {
                    return Some(extension);
                }
                match own.as_mut()?.next()? {
                    holder if holder.is(&Ns::INFO, "anyExt") => extensions = Some(holder.children()),
                    element => return Some(element),
                }
            }
        })
    }

    #[inline]
    pub fn element(&self, param: Param) -> Option<Node<'_>> {
        Some(self.document.node(self.entry(param)?.element as usize))
    }

    #[inline]
    fn entry(&self, param: Param) -> Option<&Entry> {
        self.has(param).then(|| self.entries.iter().find(|entry| entry.param == param))?
    }

    #[inline]
    pub fn has(&self, param: Param) -> bool {
        self.present >> param as u32 & 1 != 0
    }

    /// Whether it is encrypted and no key has opened it.
    pub fn is_encrypted(&self, param: Param) -> bool {
        self.element(param).is_some_and(|element| element.child(&Ns::XMLENC, "EncryptedData").is_some())
    }

    /// The value, wrapped or bare. `None` if the element is absent or encrypted.
    #[inline]
    pub fn text(&self, param: Param) -> Option<&str> {
        Some(self.document.node(self.entry(param)?.value? as usize).value())
    }

    pub fn flag(&self, param: Param) -> Option<bool> {
        xml::boolean(self.text(param)?)
    }

    pub fn is_true(&self, param: Param) -> bool {
        self.flag(param) == Some(true)
    }

    pub fn uri(&self, param: Param) -> Option<Uri> {
        self.text(param)?.parse().ok()
    }

    pub fn session_type(&self) -> Option<SessionType> {
        self.text(Param::SessionType)?.parse().ok()
    }

    pub fn viewing_type(&self) -> Option<ViewingType> {
        self.text(Param::AmbientViewingType)?.parse().ok()
    }

    pub fn indicators(&self) -> Indicators {
        let (emergency, alert) = (self.flag(Param::EmergencyInd), self.flag(Param::AlertInd));
        Indicators { emergency, alert, imminent_peril: self.flag(Param::ImminentPerilInd) }
    }

    pub fn with(mut self, param: Param, value: impl Display) -> Info {
        self.set(param, value);
        self
    }

    pub fn with_some(mut self, param: Param, value: Option<impl Display>) -> Info {
        value.into_iter().for_each(|value| self.set(param, value));
        self
    }

    pub fn with_indicators(self, indicators: Indicators) -> Info {
        self.with_some(Param::EmergencyInd, indicators.emergency)
            .with_some(Param::AlertInd, indicators.alert)
            .with_some(Param::ImminentPerilInd, indicators.imminent_peril)
    }

    pub fn set(&mut self, param: Param, value: impl Display) {
        let (element, value) = (Element::new(Ns::INFO, param.name()), value.to_string());
        // Later releases wrap the identities among the elements that F.1.2 lacks.
        let is_identity = matches!(param, Param::CalledFunctionalAliasUri | Param::PreconfiguredGroupId);
        self.insert(match if is_identity { URI } else { param.kind() } {
            Kind::Wrapped(wrapper) => {
                element.with_attribute("type", "Normal").with_child(Element::new(Ns::INFO, wrapper).with_text(&value))
            }
            _ => element.with_text(&value),
        });
    }

    /// Puts an element where the schema wants it, in place of any namesake. An unknown one goes in `<anyExt>`.
    pub fn insert(&mut self, mut element: Element) {
        let param = Param::of(&element);
        param.into_iter().for_each(|param| self.remove(param));
        let params = self.child_of(0, PARAMS);
        if param.is_some() {
            let prefix = self.document.node(params).prefix();
            element.for_each_mut(&mut |e| {
                if e.ns == Ns::INFO {
                    e.prefix = prefix.into()
                }
            });
        }
        let (parent, before) = match param.filter(|param| !param.is_extension()) {
            Some(param) => {
                let is_later = |other: &Node<'_>| Param::at(*other).is_none_or(|other| other > param);
                (params, self.document.node(params).children().find(is_later).map(Node::place))
            }
            None => (self.child_of(params, "anyExt"), None),
        };
        self.document.insert(parent, before, &element);
        self.index();
    }

    pub fn remove(&mut self, param: Param) {
        if self.has(param) {
            let namesakes = self.elements().filter(|element| Param::at(*element) == Some(param));
            let places: Vec<usize> = namesakes.map(Node::place).collect();
            places.into_iter().rev().for_each(|place| self.document.remove(place));
            self.index();
        }
    }

    /// The place of a child, which is made if it is not there.
    fn child_of(&mut self, parent: usize, name: &str) -> usize {
        let node = self.document.node(parent);
        match node.child(&Ns::INFO, name) {
            Some(child) => child.place(),
            None => {
                let child = Element::new(Ns::INFO, name).with_prefix(node.prefix());
                self.document.insert(parent, None, &child)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::schema;

    #[test]
    fn elements_land_in_schema_order_whatever_order_they_are_set_in() {
        let info = Info::default()
            .with(Param::BindingInd, true)
            .with(Param::ClientId, "urn:uuid:1")
            .with(Param::AlertInd, false)
            .with(Param::SessionType, SessionType::Chat);
        let read = Info::read(&info.part().content).unwrap();
        assert_eq!(schema::validate(read.root()), []);
        assert_eq!((read.flag(Param::AlertInd), read.session_type()), (Some(false), Some(SessionType::Chat)));
    }

    #[test]
    fn relaying_keeps_unknown_elements_and_the_senders_prefix() {
        let body = r#"<m:mcvideoinfo xmlns:m="urn:3gpp:ns:mcvideoInfo:1.0"><m:mcvideo-Params>
            <m:alert-ind type="Normal"><m:mcvideoBoolean> 1 </m:mcvideoBoolean></m:alert-ind>
            <v:alert-ind xmlns:v="urn:vendor" v:k="1">x</v:alert-ind><m:anyExt><m:future>y</m:future></m:anyExt>
            </m:mcvideo-Params></m:mcvideoinfo>"#;
        let received = Info::read(&body.into()).unwrap();
        let relayed = Info::read(&received.clone().with(Param::ClientId, "c").part().content).unwrap();
        assert!(received.is_true(Param::AlertInd) && received.root().is_kept_in(relayed.root()));
        assert_eq!(schema::validate(relayed.root()), []);
    }
}
