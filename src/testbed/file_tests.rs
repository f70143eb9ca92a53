use std::path::Path;
use std::time::Duration;

use super::access::Upper;
use super::secret::Source;
use super::*;

const SMALL: &str = "\
version: 1
role: server
target: tls://[::1]:5061
preamble: { register: true, registrar: sip:ims.example.net, authorisation: publish }
identities:
  participating: sip:pf@example.net
users:
  alice:
    id: tel:+15550100
    public: sip:0100@ims.example.net
    organisation: Feuerwehr Köln
    username: 001010000000010
    password-env: MCVET_TEST_NEVER_SET
  bob: { id: 'tel:+15550101', public: 'tel:+15550101' }
  carol:
groups:
  fire-1: sip:g1@example.net
tls: { ca: pki/ca.pem }
timers: { t1: 50ms }
upper-tester:
  command: [./adapter, 1.10]
nodes:
  192.0.2.1:5060: controlling
";

fn parse(text: &str) -> Result<Testbed, String> {
    Testbed::parse(text, Path::new("/lab/bed.yaml")).map_err(|error| error.to_string())
}

#[test]
fn only_what_is_mapped_exists() {
    let bed = parse(SMALL).unwrap();
    let mut names: Vec<&str> = bed.names().collect();
    names.sort_unstable();
    assert_eq!(names, ["alice", "bob", "carol", "fire-1", "zoe"]);
    assert_eq!(bed.user(&"tel:+1-555-0100".parse().unwrap()).unwrap().organisation, "Feuerwehr Köln");
    assert_eq!(bed.group_named("fire-1").unwrap().members, ["alice", "bob", "carol"]);
    assert_eq!(bed.system.terminating.as_str(), "sip:pf@example.net");
    assert_eq!(parse("version: 2").unwrap().names().count(), Testbed::standard().names().count());
}

#[test]
fn access_keeps_text_as_written_and_paths_beside_the_file() {
    let access = parse(&SMALL.replace('\n', "\r\n")).unwrap().access;
    let alice = &access.credentials["alice"];
    assert_eq!(alice.username.as_ref().map(Source::read).unwrap().unwrap().expose(), "001010000000010");
    assert!(!format!("{access:?}").contains("001010000000010"));
    let missing = alice.password.as_ref().unwrap().read().unwrap_err().to_string();
    assert!(missing.contains("MCVET_TEST_NEVER_SET") && missing.ends_with("is not set"), "{missing}");
    assert!(access.tls.verify && access.tls.ca.unwrap().ends_with("lab/pki/ca.pem"));
    assert_eq!((access.t1, access.nodes[0].port), (Some(Duration::from_millis(50)), Some(5060)));
    assert!(matches!(access.upper_tester, Some(Upper::Program(program)) if program.arguments == ["1.10"]));
}

#[test]
fn a_mistake_is_drawn_under_its_line() {
    let drawn = "/lab/bed.yaml:11:5: unknown key `organization`
 11 |     organization: Feuerwehr Köln
    |     ^ did you mean `organisation`?";
    assert_eq!(parse(&SMALL.replace("organisation", "organization")).unwrap_err(), drawn);
}

#[test]
fn each_mistake_has_its_line_and_its_cause() {
    for (right, wrong, line, cause) in [
        ("version: 1", "version: 3\nnovelty: 1", 1, "use a newer mcvet"),
        ("version: 1", "", 2, "missing key `version`"),
        ("role: server", "role: Server", 2, "did you mean `server`?"),
        (":5061", "", 3, "host:port"),
        ("registrar: sip:ims.example.net, ", "", 4, "add `registrar`"),
        ("sip:pf@example.net", "example.net:5060", 6, "does not begin with"),
        ("  alice:", "  alicia:", 8, "did you mean `alice`?"),
        ("    id: tel:+15550100\n", "", 8, "give both"),
        ("id: tel:+15550100", "id: “tel:+15550100”", 9, "U+201C"),
        ("id: tel:+15550100", "id:\u{A0}tel:+15550100", 9, "U+00A0"),
        ("    public", "\tpublic", 10, "tab"),
        ("Köln", "K\u{1b}ln", 11, "U+001B"),
        ("id: 'tel:+15550101'", "id: 'tel:+1-555-0100'", 14, "alice and bob are both"),
        ("  carol:", "  bob:", 15, "`bob` is given twice"),
        ("fire-1:", "regroup:", 17, "map partner too"),
        ("ca: pki", "key: pki", 18, "give both"),
        ("50ms", "50", 19, "with a unit"),
        ("[./adapter, 1.10]", "./adapter 1.10", 21, "[one, two]"),
        ("192.0.2.1:5060", "pcscf", 23, "not an IP address"),
    ] {
        let error = parse(&SMALL.replace(right, wrong)).unwrap_err();
        assert!(error.starts_with(&format!("/lab/bed.yaml:{line}:")) && error.contains(cause), "{wrong}: {error}");
    }
}

#[test]
fn a_password_written_in_the_file_is_refused_and_not_repeated() {
    for wrong in ["password: hunter2", "password-env: hunter2!", "password:hunter2"] {
        let error = parse(&SMALL.replace("password-env: MCVET_TEST_NEVER_SET", wrong)).unwrap_err();
        assert!(!error.contains("hunter2"), "{error}");
    }
}

const SIP: &str = "\
version: 1
release: 18
core: { passes: [resource-PRIORITY] }
sip:
  session-interval: 10m
  digest: [sha-256, MD5]
  headers:
    User-Agent: lab 1.0
    X-Api-Key: hunter2
  headers-env: { X-Tenant: MCVET_TEST_NEVER_SET }
  codecs:
    video: [a=rtpmap:99 H265/90000, b=AS:900]
";

#[test]
fn the_release_the_core_and_the_sip_settings_are_read() {
    use crate::sip::H;
    use crate::sip::digest::Hash;
    let (bed, usual) = (parse(SIP).unwrap(), Testbed::standard());
    assert_eq!([bed.system.release, usual.system.release], [Some(crate::mcvideo::Release::R18), None]);
    let names = [H::ResourcePriority, H::FeatureCaps, H::AcceptContact];
    assert_eq!(names.map(|name| bed.access.core_may_remove(name)), [false, true, false]);
    assert_eq!(names.map(|name| usual.access.core_may_remove(name)), [true, true, false]);
    let sip = &bed.access.sip;
    assert_eq!((sip.session_interval(), &sip.digest[..]), (600, &[Hash::Sha256, Hash::Md5][..]));
    assert_eq!(parse(&SIP.replace("10m", "90")).unwrap().access.sip.session_interval(), 90);
    assert_eq!(sip.secret_headers(), ["X-Api-Key", "X-Tenant"]);
    assert!(sip.check_headers().is_err());
    assert!(sip.codecs.video.has_encoding("H265") && sip.codecs.audio.has_encoding("AMR-WB"));
}

#[test]
fn each_mistake_in_those_has_its_line_and_its_cause() {
    for (right, wrong, line, cause) in [
        ("18", "20", 2, "from 14 to 19"),
        ("18", "18.5", 2, "from 14 to 19"),
        ("resource-PRIORITY", "Contact", 3, "[Contact]"),
        ("10m", "89s", 5, "from 90s"),
        ("sha-256", "SHA-1", 6, "not a digest algorithm"),
        ("sha-256", "md5", 6, "each once"),
        ("sha-256, MD5", "", 6, "one algorithm or more"),
        ("User-Agent", "v", 8, "writes v itself"),
        ("User-Agent", "content-length", 8, "itself"),
        ("User-Agent", "Resource-Priority", 8, "itself"),
        ("User-Agent", "User Agent", 8, "not the name of a header"),
        ("lab 1.0", r#""a\r\nVia: b""#, 8, "control character"),
        ("hunter2", "[hunter2]", 9, "one value"),
        ("X-Tenant", "user-agent", 10, "given twice"),
        ("a=rtpmap:99 H265/90000, ", "", 12, "no codec is named"),
        ("H265/90000", "H265", 12, "a=rtpmap:98 H264/90000"),
        ("b=AS:900", "m=video 9 RTP/AVP 0", 12, "only `a=` and `b=`"),
        ("b=AS:900", "a=fmtp:98 x=1", 12, "describes no codec"),
        ("b=AS:900", "a=rtpmap:99 VP8/90000", 12, "its own number"),
    ] {
        let error = parse(&SIP.replace(right, wrong)).unwrap_err();
        assert!(error.starts_with(&format!("/lab/bed.yaml:{line}:")) && error.contains(cause), "{wrong}: {error}");
        assert!(!error.contains("hunter2"), "{error}");
    }
}
