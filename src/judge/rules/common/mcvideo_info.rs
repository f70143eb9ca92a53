//! The mcvideo-info body: its schema (F.1.2) and how its values are wrapped (F.1.3).

use crate::judge::{Case, Checks, Outcome};
use crate::mcvideo::info::Kind;
use crate::mcvideo::keys::{DecryptError, Xpk};
use crate::mcvideo::protection::{AES_128_GCM, CONTENT, Envelope, Obstacle, PROTECTABLE, Sealed};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::schema::Breach;
use crate::mcvideo::xml::{Element, Node, Ns, Tree};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::Method;

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let message = case.message;
    if let Some(part) = message.part(Body::Info) {
        document(message, checks, |offset| Some(part.offset + offset));
    }
    if message.is_request() && message.method() == Method::Refer {
        let referral = Referral::of(message);
        for referred in referral.requests().iter().filter(|referred| referred.target.is_some()) {
            document(&referred.request, checks, |_| message.part(Body::List).map(|list| list.offset));
        }
    }
}

/// `place` turns an offset in the document into one in the message.
fn document(holder: &McMessage, checks: &mut Checks, place: impl Fn(usize) -> Option<usize>) {
    let info = match holder.read_info() {
        None => return,
        Some(Ok(info)) => info,
        Some(Err(error)) => {
            return checks.clause("F.1.2")(
                "well-formed",
                Outcome::broken("well-formed XML", &error.cause, place(error.offset)),
            );
        }
    };
    let violations = holder.violations();
    let mut check = checks.clause("F.1.2");
    check("well-formed", Outcome::Holds);
    for (step, breach) in [
        ("structure", Breach::Structure),
        ("content", Breach::Wrapping),
        ("values", Breach::Value),
        ("values-listed", Breach::Unlisted),
        ("anyExt", Breach::Misplaced),
    ] {
        let first = violations.iter().find(|violation| violation.breach == breach);
        check(
            step,
            first.map_or(Outcome::Holds, |v| {
                Outcome::broken("a body that the schema accepts", &v.cause, place(v.offset))
            }),
        );
    }
    drop(check);
    for element in info.elements() {
        if let Some(param) = Param::at(element).filter(|param| PROTECTABLE.contains(param)) {
            match holder.sealed().iter().find(|sealed| sealed.element.offset == element.offset()) {
                Some(sealed) => encrypted(sealed, place(element.offset()), checks),
                None => clear(element, param, place(element.offset()), checks),
            }
        }
    }
}

/// F.1.3 item 2.
fn clear(element: Node<'_>, param: Param, offset: Option<usize>, checks: &mut Checks) {
    let Kind::Wrapped(wrapper) = param.kind() else { return };
    let mut check = checks.clause("F.1.3");
    if element.attribute("type") == Some("Encrypted") {
        let expected = format!("{param} with an <EncryptedData> of the namespace {}", Ns::XMLENC.as_str());
        return check("3b", Outcome::broken(expected, "type=\"Encrypted\" without one", offset));
    }
    check(
        "2a",
        Outcome::unless(element.attribute("type") == Some("Normal"), || {
            Outcome::broken(
                format!("{param} with type=\"Normal\""),
                element.attribute("type").map_or("no type".into(), |t| format!("type=\"{t}\"")),
                offset,
            )
        }),
    );
    let step = match wrapper {
        "mcvideoURI" => "2b",
        "mcvideoString" => "2c",
        _ => "2d",
    };
    check(
        step,
        Outcome::unless(element.child(&Ns::INFO, wrapper).is_some(), || {
            Outcome::broken(format!("{param} with a <{wrapper}> child"), format!("no <{wrapper}>"), offset)
        }),
    );
}

/// F.1.3 item 3.
fn encrypted(sealed: &Sealed, offset: Option<usize>, checks: &mut Checks) {
    let Some(envelope) = Envelope::of(&sealed.element) else { return };
    let (param, mut check) = (sealed.param, checks.clause("F.1.3"));
    let attribute = |element: &Element, name: &str, wanted: &str| {
        let actual = element.attribute(name);
        Outcome::unless(actual.map(str::trim_ascii) == Some(wanted), || {
            let actual = actual.map_or(format!("no {name}"), |actual| format!("{name}=\"{actual}\""));
            Outcome::broken(format!("an encrypted {param} with {name}=\"{wanted}\""), actual, offset)
        })
    };
    check("3a", attribute(&sealed.element, "type", "Encrypted"));
    check("3b", Outcome::Holds);
    if envelope.0.attribute("Type").is_some() {
        check("3b-i", attribute(envelope.0, "Type", CONTENT));
    }
    if let Some(method) = envelope.at(&["EncryptionMethod"]) {
        check("3b-ii", attribute(method, "Algorithm", AES_128_GCM));
    }
    if let Some(name) = envelope.key_name() {
        let wrong = || Outcome::broken("a <KeyName> in base 64", format!("`{name}`"), offset);
        check("3b-iii", Outcome::unless(Xpk::is_key_name(name), wrong));
    }
    let value = match (&sealed.obstacle, sealed.hidden()) {
        (
            Some(Obstacle::NoValue | Obstacle::Cipher(DecryptError::NotBase64(_) | DecryptError::TooShort(_))),
            Some(why),
        ) => Outcome::broken("a <CipherData> with the encrypted value", why, offset),
        (_, why) => why.map_or(Outcome::Holds, Outcome::Unknown),
    };
    check("3b-iv", value);
}
