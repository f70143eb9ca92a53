//! A SIP message with its MCVideo bodies, each read once and only when asked for.

use std::ops::Deref;
use std::sync::{Arc, LazyLock, OnceLock};

use smallvec::SmallVec;

use super::fingerprint::Fingerprint;
use super::keys::Xpk;
use super::protection::{self, Guess, Sealed};
use super::refer::Referral;
use super::schema::{self, Violation};
use super::xml::{Document, Element};
use super::{Info, SessionType, lists};
use crate::sip::body::is_media_type;
use crate::sip::prefetch::{Depth, prefetch};
use crate::sip::sdp::{self, Sdp};
use crate::sip::syntax::{self, Defect};
use crate::sip::{Draft, Message, Method, Part, Status, Uri};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
pub enum Body {
    #[strum(to_string = "SDP")]
    Sdp,
    #[strum(to_string = "mcvideo-info")]
    Info,
    #[strum(to_string = "resource list")]
    List,
    #[strum(to_string = "location")]
    Location,
    #[strum(to_string = "PIDF")]
    Pidf,
    #[strum(to_string = "filter")]
    Filter,
    #[strum(to_string = "settings")]
    Settings,
    #[strum(to_string = "transmission request")]
    TransmissionRequest,
    #[strum(to_string = "conference-info")]
    Conference,
}

impl Body {
    /// The one that mcvet sends, then those that a literal reading of some clause gives.
    pub fn media_types(self) -> &'static [&'static str] {
        match self {
            Body::Sdp => &[sdp::MEDIA_TYPE],
            Body::Info => &["application/vnd.3gpp.mcvideo-info+xml", "application/vnd.3gpp.mcvideo-info"],
            Body::List => &["application/resource-lists+xml"],
            Body::Location => {
                &["application/vnd.3gpp.mcvideo-location-info+xml", "application/vnd.3gpp.location-info+xml"]
            }
            Body::Pidf => &["application/pidf+xml"],
            Body::Filter => &["application/simple-filter+xml"],
            Body::Settings => &["application/poc-settings+xml"],
            Body::Conference => &["application/conference-info+xml"],
            Body::TransmissionRequest => &[
                "application/vnd.3gpp.mcvideo-transmission-request+xml",
                "application/vnd.3gpp.transmission-request+xml",
            ],
        }
    }

    pub fn of(part: &Part) -> Option<Body> {
        let (all, written) = (<Body as strum::IntoEnumIterator>::iter, &part.content_type);
        all().find(|body| body.media_types()[0] == &**written).or_else(|| all().find(|body| body.is(part)))
    }

    pub fn is(self, part: &Part) -> bool {
        let written = part.media_type();
        self.media_types().iter().any(|wanted| is_media_type(written, wanted))
    }

    pub fn part(self, root: &Element) -> Part {
        Part::new(self.media_types()[0], root.to_document())
    }

    /// Puts a part in a draft, in place of the one of this kind if there is one.
    pub fn put(self, draft: &mut Draft, part: Part) {
        match draft.parts.iter_mut().find(|old| self.is(old)) {
            Some(old) => *old = part,
            None => draft.parts.push(part),
        }
    }
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct McMessage(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    message: Message,
    defects: OnceLock<Vec<Defect>>,
    /// They open the encrypted elements, and a guess stands in for what they do not open.
    keys: Option<Arc<[Xpk]>>,
    guess: Option<Guess>,
    bodies: OnceLock<Box<Bodies>>,
    fingerprint: OnceLock<Arc<Fingerprint>>,
    limit: OnceLock<Option<Box<str>>>,
    early_answer: OnceLock<McMessage>,
}

/// The mcvideo-info in clear text, and its elements that came encrypted.
type Opened = (Result<Info, Defect>, Vec<Sealed>);

#[derive(Debug)]
struct Bodies {
    /// That of each part.
    kinds: SmallVec<[Option<Body>; 8]>,
    info: OnceLock<Opened>,
    violations: OnceLock<Vec<Violation>>,
    list: OnceLock<Result<Vec<Option<Uri>>, Defect>>,
    sdp: OnceLock<Option<Sdp>>,
}

impl From<Message> for McMessage {
    fn from(message: Message) -> McMessage {
        McMessage::new(message, None, None)
    }
}

impl Deref for McMessage {
    type Target = Message;

    fn deref(&self) -> &Message {
        &self.0.message
    }
}

impl McMessage {
    fn new(message: Message, keys: Option<Arc<[Xpk]>>, guess: Option<Guess>) -> McMessage {
        let (defects, bodies, fingerprint, limit, early_answer) = Default::default();
        McMessage(Arc::new(Inner { message, keys, guess, defects, bodies, fingerprint, limit, early_answer }))
    }

    /// A message whose encrypted elements read as clear ones, as far as the keys go.
    pub fn with_keys(message: Message, keys: &Arc<[Xpk]>) -> McMessage {
        McMessage::new(message, (!keys.is_empty()).then(|| keys.clone()), None)
    }

    /// A request that is escaped in this one, read with the same keys.
    pub(super) fn enclose(&self, message: Message) -> McMessage {
        McMessage::new(message, self.0.keys.clone(), self.0.guess)
    }

    pub fn keys(&self) -> &[Xpk] {
        self.0.keys.as_deref().unwrap_or_default()
    }

    pub fn guessing(&self, guess: Guess) -> McMessage {
        let guessed = McMessage::new(self.0.message.clone(), self.0.keys.clone(), Some(guess));
        self.0.early_answer.get().into_iter().for_each(|early| guessed.follows_answer_in(early));
        guessed
    }

    /// Notes that the SDP of this 2xx came before it, in a reliable provisional response (RFC 3262 5).
    pub fn follows_answer_in(&self, provisional: &McMessage) {
        _ = self.0.early_answer.set(provisional.clone());
    }

    /// The reliable provisional response whose SDP stands for the one that this 2xx leaves out.
    pub fn early_answer(&self) -> Option<&McMessage> {
        self.0.early_answer.get().filter(|_| self.part(Body::Sdp).is_none())
    }

    /// Reads now all that would be read on demand, for a thread that has the time.
    pub fn read_ahead(self) -> McMessage {
        _ = (self.defects(), self.violations(), self.list(), self.sdp());
        _ = self.is_initial().then(|| self.fingerprint());
        self
    }

    pub fn fingerprint(&self) -> &Arc<Fingerprint> {
        self.0.fingerprint.get_or_init(|| Arc::new(Fingerprint::of(self)))
    }

    pub fn prefetch(&self, depth: Depth) {
        if let Depth::Handle = depth {
            return prefetch(&*self.0);
        }
        self.0.message.prefetch(depth);
        self.0.fingerprint.get().into_iter().for_each(|fingerprint| fingerprint.prefetch(depth));
        match (depth, self.0.bodies.get()) {
            (Depth::Text, Some(bodies)) => {
                bodies.info.get().iter().flat_map(|(info, _)| info).for_each(|info| info.root().prefetch());
                bodies.list.get().into_iter().flatten().for_each(|list| prefetch(&**list));
                bodies.sdp.get().into_iter().flatten().for_each(|sdp| prefetch(&*sdp.media));
            }
            (_, bodies) => bodies.into_iter().for_each(|bodies| prefetch(&**bodies)),
        }
    }

    pub fn defects(&self) -> &[Defect] {
        self.0.defects.get_or_init(|| syntax::defects(self))
    }

    #[inline]
    fn bodies(&self) -> Option<&Bodies> {
        let read = || {
            let (info, violations, list, sdp) = Default::default();
            Box::new(Bodies { kinds: self.parts().iter().map(Body::of).collect(), info, violations, list, sdp })
        };
        self.has_body().then(|| &**self.0.bodies.get_or_init(read))
    }

    #[inline]
    pub fn part(&self, body: Body) -> Option<&Part> {
        let bodies = self.bodies()?;
        bodies.kinds.iter().position(|kind| *kind == Some(body)).map(|at| &self.parts()[at])
    }

    /// What `read` makes of a body, kept in `cell`.
    #[inline]
    fn once<T>(&self, body: Body, cell: fn(&Bodies) -> &OnceLock<T>, read: impl FnOnce(&Part) -> T) -> Option<&T> {
        let cell = cell(self.bodies()?);
        cell.get().or_else(|| self.part(body).map(|part| cell.get_or_init(|| read(part))))
    }

    /// An XML body as a tree, if it is there and well-formed.
    pub fn xml(&self, body: Body) -> Option<Element> {
        match body {
            Body::Info => self.read_info()?.as_ref().ok().map(|info| info.root().to_element()),
            _ => Element::read(&self.part(body)?.content).ok(),
        }
    }

    #[inline]
    fn open_info(&self) -> Option<&Opened> {
        let read = |part: &Part| {
            let mut read = Info::read(&part.content);
            let sealed =
                read.as_mut().map(|info| protection::open(info, self.keys(), self.0.guess)).unwrap_or_default();
            (read, sealed)
        };
        self.once(Body::Info, |bodies| &bodies.info, read)
    }

    pub fn read_info(&self) -> Option<&Result<Info, Defect>> {
        self.open_info().map(|(info, _)| info)
    }

    /// Where a well-formed mcvideo-info departs from its schema.
    pub fn violations(&self) -> &[Violation] {
        let read = |_: &Part| schema::validate(self.info().root());
        self.once(Body::Info, |bodies| &bodies.violations, read).map_or(&[], Vec::as_slice)
    }

    /// The elements of mcvideo-info that came encrypted.
    pub fn sealed(&self) -> &[Sealed] {
        self.open_info().map_or(&[], |(_, sealed)| sealed)
    }

    /// The limit of mcvet's own that kept one of its bodies from being read.
    pub fn limit(&self) -> Option<&str> {
        let own = |message: &McMessage| {
            let of_parts = message.parts().iter().filter_map(|part| message.xml_defect(part));
            let mut all = message.multipart_defect().cloned().into_iter().chain(of_parts);
            all.find(|defect| defect.is_limit).map(|defect| defect.cause)
        };
        self.0.limit.get_or_init(|| self.here_or_referred(own).map(String::into_boxed_str)).as_deref()
    }

    /// Why one of its XML parts cannot be read. Only a part whose reading is not kept is read for this.
    fn xml_defect(&self, part: &Part) -> Option<Defect> {
        let is_first = |body| self.part(body).is_some_and(|first| std::ptr::eq(first, part));
        match Body::of(part)? {
            Body::Sdp => None,
            Body::Info if is_first(Body::Info) => self.read_info()?.as_ref().err().cloned(),
            Body::List if is_first(Body::List) => self.read_list()?.as_ref().err().cloned(),
            _ => Document::read(&part.content).err(),
        }
    }

    fn here_or_referred(&self, ask: impl Fn(&McMessage) -> Option<String>) -> Option<String> {
        let referred = || Referral::of(self).requests().iter().find_map(|referred| ask(&referred.request));
        ask(self).or_else(|| (self.method() == Method::Refer).then(referred)?)
    }

    /// Why a value in it, or in a request that it refers to, cannot be read.
    #[inline]
    pub fn hidden(&self) -> Option<String> {
        if self.sealed().is_empty() && self.method() != Method::Refer {
            return None;
        }
        self.here_or_referred(|message| message.sealed().iter().find_map(Sealed::hidden))
    }

    /// The mcvideo-info body, or an empty one if it is absent or ill-formed.
    pub fn info(&self) -> &Info {
        static EMPTY: LazyLock<Info> = LazyLock::new(Info::default);
        self.read_info().and_then(|read| read.as_ref().ok()).unwrap_or_else(|| &EMPTY)
    }

    /// The entries of the resource list, if there is one. An ill-formed list has none.
    pub fn list(&self) -> Option<&[Option<Uri>]> {
        self.read_list().map(|read| read.as_deref().unwrap_or_default())
    }

    fn read_list(&self) -> Option<&Result<Vec<Option<Uri>>, Defect>> {
        let read = |part: &Part| Document::read(&part.content).map(|list| lists::entries(list.root()));
        self.once(Body::List, |bodies| &bodies.list, read)
    }

    /// The resource list's entry, if it has exactly one.
    pub fn only_entry(&self) -> Option<&Uri> {
        if let [only] = self.list()? { only.as_ref() } else { None }
    }

    pub fn sdp(&self) -> Option<&Sdp> {
        self.once(Body::Sdp, |bodies| &bodies.sdp, |part| Sdp::read(&part.content).ok())?.as_ref()
    }

    /// Whether it is the INVITE that starts or joins a call on a chat or a prearranged group.
    pub fn is_group_invite(&self) -> bool {
        self.method() == Method::Invite
            && self.is_initial()
            && matches!(self.info().session_type(), Some(SessionType::Chat | SessionType::Prearranged))
    }

    pub fn is_for_private_call(&self) -> bool {
        self.info().session_type() == Some(SessionType::Private)
    }

    /// Whether it is a 2xx.
    pub fn is_success(&self) -> bool {
        self.status().is_some_and(Status::is_success)
    }
}
