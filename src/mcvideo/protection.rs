//! The encrypted elements of mcvideo-info (F.1.3 item 3): making them, and opening them.

use fastrand::Rng;

use super::info::Kind;
use super::keys::{DecryptError, Xpk};
use super::refer::{fold, unfold};
use super::xml::{Element, Ns, Tree};
use super::{Body, Info, Param};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Uri};

pub const CONTENT: &str = "http://www.w3.org/2001/04/xmlenc#Content";
pub const AES_128_GCM: &str = "http://www.w3.org/2009/xmlenc11#aes128-gcm";
const XMLDSIG: Ns = Ns::Known("http://www.w3.org/2000/09/xmldsig#");

/// F.1.3 item 1.
pub const PROTECTABLE: [Param; 12] = [
    Param::AccessToken,
    Param::RequestUri,
    Param::CallingUserId,
    Param::CalledPartyId,
    Param::CallingGroupId,
    Param::EmergencyInd,
    Param::AlertInd,
    Param::ImminentPerilInd,
    Param::OriginatedBy,
    Param::ClientId,
    Param::FunctionalAliasUri,
    Param::MultipleDevicesInd,
];

/// An encrypted element as it was sent.
#[derive(Clone, Debug)]
pub struct Sealed {
    pub param: Param,
    pub element: Element,
    /// `None` if it was opened.
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Obstacle {
    #[error("is encrypted, and the test bed has no key named `{0}`")]
    NoKey(String),
    #[error("is encrypted with a key that it does not name, and no key of the test bed fits")]
    NoKeyFits,
    #[error("is encrypted with the unknown method `{0}`")]
    OtherMethod(String),
    #[error("has no <CipherValue>")]
    NoValue,
    #[error("cannot be decrypted: {0}")]
    Cipher(#[from] DecryptError),
}

impl Sealed {
    /// Why its value is not known.
    pub fn hidden(&self) -> Option<String> {
        self.obstacle.as_ref().map(|obstacle| format!("{} {obstacle}", self.param))
    }
}

/// The parts of an `<EncryptedData>`. Their namespaces are not asked for, since F.1.3 names none.
pub struct Envelope<'a>(pub &'a Element);

impl<'a> Envelope<'a> {
    pub fn of(element: &'a Element) -> Option<Envelope<'a>> {
        element.child(&Ns::XMLENC, "EncryptedData").map(Envelope)
    }

    pub fn at(&self, path: &[&str]) -> Option<&'a Element> {
        path.iter().try_fold(self.0, |parent, name| parent.children.iter().find(|child| child.name == *name))
    }

    pub fn key_name(&self) -> Option<&'a str> {
        self.at(&["KeyInfo", "KeyName"]).map(Tree::value)
    }

    fn open(&self, keys: &[Xpk]) -> Result<Vec<u8>, Obstacle> {
        let method = self.at(&["EncryptionMethod"]).and_then(|method| method.attribute("Algorithm"));
        if let Some(other) = method.filter(|method| method.trim_ascii() != AES_128_GCM) {
            return Err(Obstacle::OtherMethod(other.into()));
        }
        let value = self.at(&["CipherData", "CipherValue"]).ok_or(Obstacle::NoValue)?.value();
        Xpk::check_form(value)?;
        match self.key_name() {
            Some(name) => {
                Ok(keys.iter().find(|key| key.is_named(name)).ok_or(Obstacle::NoKey(name.into()))?.decrypt(value)?)
            }
            None => keys.iter().find_map(|key| key.decrypt(value).ok()).ok_or(Obstacle::NoKeyFits),
        }
    }
}

/// Values to suppose for the elements that cannot be opened, to learn whether a rule depends on them.
#[derive(Clone, Copy, Debug)]
pub struct Guess(u8);

impl Guess {
    /// Every combination of the three indicators.
    pub fn all() -> impl Iterator<Item = Guess> {
        (0..8).map(Guess)
    }

    fn value(self, param: Param) -> &'static str {
        let flag = |bit: u8| if self.0 & bit == 0 { "false" } else { "true" };
        match param {
            Param::EmergencyInd => flag(1),
            Param::AlertInd => flag(2),
            _ if wrapper(param) == "mcvideoBoolean" => flag(4),
            Param::ClientId => "urn:uuid:00000000-0000-4000-8000-000000000000",
            _ => "sip:hidden@mcvet.invalid",
        }
    }
}

fn wrapper(param: Param) -> &'static str {
    if let Kind::Wrapped(wrapper) = param.kind() { wrapper } else { "mcvideoURI" }
}

/// Puts the clear value in place of each encrypted one that the keys open.
pub fn open(info: &mut Info, keys: &[Xpk], guess: Option<Guess>) -> Vec<Sealed> {
    if !info.root().descendants().any(|element| element.is(&Ns::XMLENC, "EncryptedData")) {
        return Vec::new();
    }
    let mut root = info.root().to_element();
    let all = open_tree(&mut root, keys, guess);
    *info = Info::from(&root);
    all
}

fn open_tree(root: &mut Element, keys: &[Xpk], guess: Option<Guess>) -> Vec<Sealed> {
    let mut all = Vec::new();
    root.for_each_mut(&mut |element| {
        let Some((param, envelope)) = Param::of(element).zip(Envelope::of(element)) else { return };
        let opened = envelope.open(keys);
        let content = match (&opened, guess) {
            (Ok(plaintext), _) => Some(content(plaintext, param, element)),
            (Err(_), guess) => guess.map(|guess| content(guess.value(param).as_bytes(), param, element)),
        };
        all.push(Sealed { param, element: element.clone(), obstacle: opened.err() });
        if let Some(content) = content {
            // Whatever stood beside the envelope stays, for the schema to judge.
            *element = element.clone().with_attribute("type", "Normal");
            element.children.retain(|child| !child.is(&Ns::XMLENC, "EncryptedData"));
            element.children.push(content);
        }
    });
    all
}

/// The plaintext is the value, or the whole of the wrapper that would stand in clear text.
fn content(plaintext: &[u8], param: Param, parent: &Element) -> Element {
    let prefix = if parent.prefix.is_empty() { "m" } else { &parent.prefix };
    let start = format!("<x xmlns=\"{0}\" xmlns:{prefix}=\"{0}\">", Ns::INFO.as_str());
    let wrapped = |text: &str| Element::new(Ns::INFO, wrapper(param)).with_prefix(&parent.prefix).with_text(text);
    let mut content = match Element::read(&[start.as_bytes(), plaintext, b"</x>"].concat()) {
        Ok(mut holder) => holder.children.pop().unwrap_or_else(|| wrapped(&holder.text)),
        Err(_) => wrapped(&String::from_utf8_lossy(plaintext)),
    };
    content.for_each_mut(&mut |inner| inner.offset = parent.offset);
    content
}

/// An element that is not in its proper form was made so on purpose, and is left as it is.
fn seal(root: &mut Element, key: &Xpk, rng: &mut Rng) -> bool {
    let mut has_sealed = false;
    root.for_each_mut(&mut |element| {
        let Some(param) = Param::of(element).filter(|param| PROTECTABLE.contains(param)) else { return };
        let [value] = &element.children[..] else { return };
        if !value.is(&Ns::INFO, wrapper(param)) {
            return;
        }
        let plaintext = value.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let xenc = |name| Element::new(Ns::XMLENC, name).with_prefix("xenc");
        let ds = |name| Element::new(XMLDSIG, name).with_prefix("ds");
        let envelope = xenc("EncryptedData").with_attribute("Type", CONTENT).with_children([
            xenc("EncryptionMethod").with_attribute("Algorithm", AES_128_GCM),
            ds("KeyInfo").with_child(ds("KeyName").with_text(&key.key_name())),
            xenc("CipherData").with_child(xenc("CipherValue").with_text(&key.encrypt(plaintext.as_bytes(), rng))),
        ]);
        *element = element.clone().with_attribute("type", "Encrypted");
        (element.children, has_sealed) = (vec![envelope], true);
    });
    has_sealed
}

/// Encrypts all that F.1.3 allows.
pub fn seal_all(draft: &mut Draft, key: &Xpk, rng: &mut Rng) {
    edit_all(draft, true, &mut |root| seal(root, key, rng));
}

/// Decrypts what the keys open. `false` if there was nothing to open.
pub fn open_all(draft: &mut Draft, keys: &[Xpk]) -> bool {
    edit_all(draft, true, &mut |root| open_tree(root, keys, None).iter().any(|sealed| sealed.obstacle.is_none()))
}

/// Edits the draft's mcvideo-info and, if it `may_refer`, that of each request escaped in it. Says if any changed.
fn edit_all(draft: &mut Draft, may_refer: bool, edit: &mut dyn FnMut(&mut Element) -> bool) -> bool {
    fn in_uri(text: &str, edit: &mut dyn FnMut(&mut Element) -> bool) -> Option<Uri> {
        let uri = text.parse::<Uri>().ok().filter(|uri| uri.headers().next().is_some())?;
        let mut request = Draft::of(&unfold(&uri).request);
        edit_all(&mut request, false, edit).then(|| fold(&uri.without_headers(), &request))
    }
    let mut has_changed = false;
    for part in draft.parts.iter_mut().filter(|part| Body::Info.is(part) || may_refer && Body::List.is(part)) {
        let Ok(mut document) = Element::read(&part.content) else { continue };
        let mut is_edited = Body::Info.is(part) && edit(&mut document);
        document.for_each_mut(&mut |element| {
            for attribute in element.attributes.iter_mut().filter(|a| may_refer && a.name == "uri") {
                if let Some(uri) = in_uri(&attribute.value, edit) {
                    (attribute.value, is_edited) = (uri.as_str().into(), true);
                }
            }
        });
        if is_edited {
            (part.content, has_changed) = (document.to_document().into(), true);
        }
    }
    if let Some(uri) =
        draft.get(H::ReferTo).filter(|_| may_refer).and_then(|to| in_uri(Value::read(to).uri_text(), edit))
    {
        draft.set(H::ReferTo, format!("<{uri}>"));
        has_changed = true;
    }
    has_changed
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;
    use crate::mcvideo::keys::{Key, KeyId};
    use crate::mcvideo::schema;

    const URI: &str = "sip:r&d@example.org";

    fn key(secret: &str, id: u32) -> Xpk {
        Xpk { key: Key::from_hex(&hex::encode(secret)).unwrap(), id: KeyId(id) }
    }

    fn ours() -> Xpk {
        key("0123456789abcdef", 0x2000_0001)
    }

    fn sealed() -> String {
        let mut root = Info::default().with(Param::RequestUri, URI).with(Param::McOrg, "Fire").root().to_element();
        assert!(seal(&mut root, &ours(), &mut Rng::with_seed(1)));
        root.to_document()
    }

    fn opened(document: &str, keys: &[Xpk]) -> Result<String, Obstacle> {
        let mut info = Info::read(&document.to_owned().into()).unwrap();
        assert_eq!(schema::validate(info.root()), []);
        let obstacle = open(&mut info, keys, None).remove(0).obstacle;
        assert_eq!(schema::validate(info.root()), []);
        obstacle.map_or_else(|| Ok(info.text(Param::RequestUri).unwrap().into()), Err)
    }

    #[test]
    fn only_the_right_key_opens_an_element_and_a_wrong_one_is_named() {
        let (document, wrong) = (sealed(), key("fedcba9876543210", 0x2000_0001));
        assert!(!document.contains("example.org") && document.contains("Fire"));
        assert_eq!(opened(&document, &[key("0123456789abcdef", 7), ours()]).unwrap(), URI);
        assert_eq!(opened(&document, &[]), Err(Obstacle::NoKey("IAAAAQ==".into())));
        assert!(opened(&document, std::slice::from_ref(&wrong)).unwrap_err().to_string().contains("is the wrong key"));
        let unnamed = document.replace("KeyName", "Other");
        assert_eq!(opened(&unnamed, &[wrong.clone(), ours()]).unwrap(), URI);
        assert_eq!(opened(&unnamed, &[wrong]), Err(Obstacle::NoKeyFits));
    }

    #[test]
    fn the_plaintext_may_be_bare_or_wrapped() {
        let parent = Element::new(Ns::INFO, "mcvideo-request-uri").with_prefix("p");
        let wrapped = [
            "<mcvideoURI>sip:r&amp;d@example.org</mcvideoURI>",
            "<p:mcvideoURI>sip:r&#38;d@example.org</p:mcvideoURI>",
        ];
        for plaintext in wrapped.into_iter().chain([URI, "sip:r&amp;d@example.org"]) {
            let content = content(plaintext.as_bytes(), Param::RequestUri, &parent);
            assert!(content.is(&Ns::INFO, "mcvideoURI") && content.text == URI, "{plaintext}");
        }
    }

    #[test]
    #[ignore = "needs xmlsec1"]
    fn xmlsec_agrees_in_both_directions() {
        let directory = tempfile::tempdir().unwrap();
        let xmlsec = |arguments: &[&str], document: &str| {
            for (name, content) in
                [("key", "0123456789abcdef"), ("value", "sip:theirs@example.org"), ("in.xml", document)]
            {
                std::fs::write(directory.path().join(name), content).unwrap();
            }
            let mut command = Command::new("xmlsec1");
            command.current_dir(&directory).args(arguments).args(["--aeskey:IAAAAQ==", "key", "in.xml"]);
            let output = command.output().expect("xmlsec1 is installed");
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            String::from_utf8(output.stdout).unwrap()
        };
        let decrypted = Info::read(&xmlsec(&["decrypt"], &sealed()).into()).unwrap();
        assert_eq!(decrypted.text(Param::RequestUri), Some(URI));

        let template = regex::Regex::new("(<xenc:CipherValue>)[^<]*").unwrap().replace(&sealed(), "$1").into_owned();
        let theirs = xmlsec(&["encrypt", "--binary-data", "value"], &template);
        assert_eq!(opened(&theirs, &[ours()]).unwrap(), "sip:theirs@example.org");
    }
}
