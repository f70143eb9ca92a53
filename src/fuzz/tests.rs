//! Each property, tried on seeded changes to what the suite sends.

use std::collections::BTreeSet;
use std::process::Command;
use std::sync::LazyLock;
use std::time::SystemTime;

use base64::Engine;
use fastrand::Rng;

use super::*;
use crate::catalogue::results::Frame;
use crate::mcvideo::Body;
use crate::suite::Suite;

static TRAFFIC: LazyLock<Vec<Vec<Frame>>> = LazyLock::new(|| {
    let suite = Suite::load(None).unwrap();
    let baselines = suite.baselines(&suite.select(&[]).unwrap(), &Testbed::standard());
    baselines.into_iter().map(|baseline| baseline.execution.scenario.messages).collect()
});

/// The suite's SIP messages, and the requests escaped in them.
fn messages() -> impl Iterator<Item = McMessage> {
    let frames = TRAFFIC.iter().flatten().filter(|frame| frame.ttl.is_none());
    frames.map(|frame| McMessage::from(Message::read(frame.bytes.clone()))).flat_map(|message| {
        let referred =
            refer::Referral::of(&message).requests().iter().map(|one| one.request.clone()).collect::<Vec<_>>();
        referred.into_iter().chain([message])
    })
}

fn bodies(is_wanted: fn(Option<Body>) -> bool) -> impl Iterator<Item = Vec<u8>> {
    let parts = messages().flat_map(|message| message.parts().to_vec());
    parts.filter(move |part| is_wanted(Body::of(part))).map(|part| part.content.into())
}

/// One to four changes: an octet, a cut, a repeat, or a piece of another sample.
fn changed(samples: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
    const TELLING: &[u8] = b"\0\r\n \t:;,=<>\"'%&/?@[]\\-0\xC3\xFF";
    let mut data = samples[rng.usize(..samples.len())].clone();
    for _ in 0..rng.usize(1..=4) {
        let range = |data: &[u8], rng: &mut Rng| {
            let start = rng.usize(..=data.len());
            start..data.len().min(start + rng.usize(..40))
        };
        let (at, other) = (range(&data, rng), &samples[rng.usize(..samples.len())]);
        let new = match rng.u8(..5) {
            0 => vec![rng.u8(..)],
            1 => vec![TELLING[rng.usize(..TELLING.len())]],
            2 => Vec::new(),
            3 => data[at.clone()].repeat(2),
            _ => other[range(other, rng)].to_vec(),
        };
        let end = if new.len() == 1 { at.end.min(at.start + 1) } else { at.end };
        data.splice(at.start..end, new);
    }
    data
}

/// With `MCVET_CORPUS=fuzz/corpus`, the samples are also saved there for cargo-fuzz to start from.
fn holds(name: &str, property: fn(&[u8]), cases: usize, samples: impl Iterator<Item = Vec<u8>>) {
    let (samples, mut rng): (Vec<_>, _) = (samples.collect::<BTreeSet<_>>().into_iter().collect(), Rng::with_seed(1));
    assert!(!samples.is_empty());
    if let Some(corpus) = std::env::var_os("MCVET_CORPUS").map(|root| std::path::PathBuf::from(root).join(name)) {
        std::fs::create_dir_all(&corpus).unwrap();
        (0..).zip(&samples).for_each(|(n, sample)| std::fs::write(corpus.join(format!("seed-{n}")), sample).unwrap());
    }
    for data in (0..cases).map(|_| changed(&samples, &mut rng)) {
        assert!(std::panic::catch_unwind(|| property(&data)).is_ok(), "b\"{}\"", data.escape_ascii());
    }
}

#[test]
fn sip_messages() {
    holds("sip", sip, 3000, messages().map(|message| message.bytes().to_vec()));
}

#[test]
fn uris() {
    let all = messages().flat_map(|message| {
        let listed = message.list().unwrap_or_default().iter().flatten().cloned().collect::<Vec<_>>();
        listed.into_iter().chain(message.request_uri()).map(|uri| uri.as_str().into())
    });
    holds("uri", uri, 20_000, all.chain(["sips:a:b@[::1]:5061;lr?x=%41".into(), "tel:+1-2;phone-context=x".into()]));
}

#[test]
fn multipart_bodies() {
    let all = messages().filter(|message| message.parts().len() > 1).map(|message| message.body().into());
    holds("multipart", multipart, 10_000, all);
}

#[test]
fn session_descriptions() {
    holds("sdp", sdp, 10_000, bodies(|body| body == Some(Body::Sdp)));
}

#[test]
fn xml_bodies() {
    holds("xml", xml, 20_000, bodies(|body| body.is_some_and(|body| body != Body::Sdp)));
}

#[test]
fn off_network_messages() {
    holds("monp", monp, 20_000, TRAFFIC.iter().flatten().filter(|f| f.ttl.is_some()).map(|f| f.bytes.to_vec()));
}

#[test]
fn mikey_messages() {
    let octets = |message: McMessage| {
        base64::engine::general_purpose::STANDARD.decode(media::mikey(message.sdp()?)?.split_once(' ')?.1).ok()
    };
    holds("mikey", mikey, 100, messages().filter_map(octets));
}

#[test]
fn captures() {
    let file = |frames: &Vec<Frame>| {
        let mut file = Vec::new();
        crate::capture::write_pcapng(frames, SystemTime::UNIX_EPOCH, &mut file).unwrap();
        file
    };
    holds(
        "capture",
        capture,
        1000,
        TRAFFIC.iter().step_by(5).map(file).chain(crate::capture::tests::mutation::samples()),
    );
}

/// Each change to a tree that keeps it well-formed.
fn spoiled(root: &Element) -> Vec<Element> {
    let edit = |change: &dyn Fn(&mut Element)| {
        let mut copy = root.clone();
        change(&mut copy);
        copy
    };
    // The schema imports this element's type from a standard that is not at hand.
    if root.name == "MKFC-GKTPs" {
        return Vec::new();
    }
    let mut all = vec![
        edit(&|element| element.name = "unheard-of".into()),
        edit(&|element| (element.ns, element.prefix) = (crate::mcvideo::xml::Ns::new("urn:other"), "o".into())),
        edit(&|element| element.children.reverse()),
        edit(&|element| element.attributes.retain(|attribute| attribute.name != "type")),
        root.clone().with_attribute("type", "Other"),
        root.clone().with_attribute("vendor", "1"),
    ];
    all.extend(["", "word", " 1 ", "-1", "TRUE"].map(|text| root.clone().with_text(text)));
    for (at, child) in root.children.iter().enumerate() {
        all.push(edit(&|element| _ = element.children.remove(at)));
        all.push(edit(&|element| element.children.insert(at, child.clone())));
        all.push(edit(&|element| _ = element.children.splice(at..=at, child.children.clone())));
        all.extend(spoiled(child).into_iter().map(|other| edit(&|element| element.children[at] = other.clone())));
    }
    all
}

#[test]
#[ignore = "needs xmllint and ../shared"]
fn the_validator_agrees_with_xmllint() {
    let sent: BTreeSet<Vec<u8>> = bodies(|body| body == Some(Body::Info)).collect();
    let (roots, mut shapes) = (sent.iter().flat_map(|body| Element::read(body)), BTreeSet::new());
    let shape = |root: &Element| root.descendants().map(|element| element.name.to_string()).collect::<String>();
    let spoiled = roots.filter(|root| shapes.insert(shape(root))).flat_map(|root| spoiled(&root));
    let all: BTreeSet<Vec<u8>> = spoiled.map(|root| root.to_document().into()).chain(sent.iter().cloned()).collect();
    // The schema lacks this value, which a clause asks for.
    let all: Vec<String> = all.iter().map(|body| String::from_utf8_lossy(body).into_owned()).collect();
    let all: Vec<_> = all.iter().filter(|body| !body.contains("functional-alias-status-determination")).collect();

    let directory = tempfile::tempdir().unwrap();
    (0..).zip(&all).for_each(|(n, body)| std::fs::write(directory.path().join(n.to_string()), body).unwrap());
    let mut xmllint = Command::new("xmllint");
    xmllint.args([
        "--nonet",
        "--noout",
        "--schema",
        concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/spec/xsd/driver.xsd"),
    ]);
    let output = xmllint.args((0..all.len()).map(|n| n.to_string())).current_dir(&directory).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    let valid: BTreeSet<usize> =
        said.lines().filter_map(|line| line.strip_suffix(" validates")?.parse().ok()).collect();
    assert!(valid.len() > sent.len() && valid.len() < all.len(), "{said}");

    let is_valid =
        |body: &str| Info::read(&body.to_owned().into()).is_ok_and(|info| schema::validate(info.root()).is_empty());
    let differing: Vec<_> = (0..).zip(&all).filter(|(n, body)| is_valid(body) != valid.contains(n)).collect();
    let shown = differing
        .iter()
        .step_by(differing.len() / 8 + 1)
        .map(|(n, body)| format!("\nxmllint {}: {body}", valid.contains(n)));
    assert!(differing.is_empty(), "{} of {}{}", differing.len(), all.len(), shown.collect::<String>());
}
