use rcgen::{
    BasicConstraints, CertificateParams, DistinguishedName, DnType, GeneralSubtree, IsCa, Issuer, KeyPair,
    NameConstraints, SanType, SigningKey,
};
use tokio_rustls::rustls::version::{TLS12, TLS13};
use x509_cert::der::asn1::BitStringRef;
use x509_cert::der::{Any, Decode, Encode, Tag, Tagged};

use super::*;

const NAME: &str = "mcx.lab.example";

/// A certificate with its key.
struct Holder {
    params: CertificateParams,
    key: KeyPair,
    der: Vec<u8>,
}

fn params(common_name: &str, alternatives: &[&str]) -> CertificateParams {
    let mut params = CertificateParams::default();
    params.distinguished_name = DistinguishedName::new();
    params.distinguished_name.push(DnType::CommonName, common_name);
    let name = |text: &&str| match text.contains(':') {
        true => SanType::URI((*text).try_into().unwrap()),
        false => SanType::DnsName((*text).try_into().unwrap()),
    };
    params.subject_alt_names = alternatives.iter().map(name).collect();
    params
}

fn expired(mut params: CertificateParams) -> CertificateParams {
    params.not_after = rcgen::date_time_ymd(2001, 1, 1);
    params
}

impl Holder {
    /// As `openssl req -x509` makes it: self-signed, with CA:TRUE.
    fn root(mut params: CertificateParams) -> Holder {
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        let key = KeyPair::generate().unwrap();
        Holder { der: params.self_signed(&key).unwrap().der().to_vec(), params, key }
    }

    fn issue(&self, params: CertificateParams) -> Holder {
        let key = KeyPair::generate().unwrap();
        let der = params.signed_by(&key, &Issuer::from_params(&self.params, &self.key)).unwrap().der().to_vec();
        Holder { params, key, der }
    }

    /// As `openssl x509 -req` makes it: with no version and no extensions.
    fn issue_version_1(&self, params: CertificateParams) -> Holder {
        let holder = self.issue(params);
        let mut whole = Vec::<Any>::from_der(&holder.der).unwrap();
        let mut fields = Vec::<Any>::from_der(&whole[0].to_der().unwrap()).unwrap();
        fields.retain(|field| !matches!(field.tag(), Tag::ContextSpecific { .. }));
        let signed = fields.to_der().unwrap();
        let signature = self.key.sign(&signed).unwrap();
        whole[0] = Any::from_der(&signed).unwrap();
        whole[2] = Any::from_der(&BitStringRef::from_bytes(&signature).unwrap().to_der().unwrap()).unwrap();
        Holder { der: whole.to_der().unwrap(), ..holder }
    }

    fn pem(&self) -> String {
        let text = base64::Engine::encode(&base64::engine::general_purpose::STANDARD, &self.der);
        format!("-----BEGIN CERTIFICATE-----\n{text}\n-----END CERTIFICATE-----\n")
    }
}

fn load(ca: Option<&Holder>, own: Option<&Holder>, verify: bool) -> Result<Tls, String> {
    let dir = tempfile::tempdir().unwrap();
    let file = |name: &str, text: String| {
        std::fs::write(dir.path().join(name), text).unwrap();
        dir.path().join(name)
    };
    let identity = own.map(|own| (file("own.pem", own.pem()), file("own.key", own.key.serialize_pem())));
    let settings = access::Tls { ca: ca.map(|ca| file("ca.pem", ca.pem())), identity, server_name: None, verify };
    Tls::load(&settings, &[], ca.is_some() && own.is_some())
}

/// What the connecting and the accepting side make of a handshake.
fn shake(client: &Tls, acceptor: &TlsAcceptor) -> [io::Result<()>; 2] {
    let ((near, far), connector) = (tokio::io::duplex(1 << 16), client.connector.as_ref().unwrap());
    let both = futures::future::join(connector.connect(NAME.try_into().unwrap(), near), acceptor.accept(far));
    let (connected, accepted) = tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(both);
    [connected.map(drop), accepted.map(drop)]
}

/// Connects to a server that shows this certificate and signs with this key. An empty `refusal` is success.
#[track_caller]
fn expect(client: &Tls, server: &Holder, key: &KeyPair, refusal: &str) {
    for version in [&TLS12, &TLS13] {
        let key = PrivateKeyDer::try_from(key.serialize_der()).unwrap();
        let key = provider().key_provider.load_private_key(key).unwrap();
        let identity = SingleCertAndKey::from(CertifiedKey::new(vec![server.der.clone().into()], key));
        let config = ServerConfig::builder_with_provider(provider()).with_protocol_versions(&[version]).unwrap();
        let config = config.with_no_client_auth().with_cert_resolver(Arc::new(identity));
        let [connected, _] = shake(client, &Arc::new(config).into());
        let said = connected.err().map(|error| client.explain(&error)).unwrap_or_default();
        assert!(said.contains(refusal) && said.is_empty() == refusal.is_empty(), "{version:?}: {said}");
    }
}

#[test]
fn without_verifying_any_certificate_passes_but_only_with_its_own_key() {
    let (ca, client) = (Holder::root(params("ca", &[])), load(None, None, false).unwrap());
    for server in [ca.issue_version_1(expired(params("other", &[]))), ca.issue(params("other", &["other.example"]))] {
        expect(&client, &server, &server.key, "");
        expect(&client, &server, &ca.key, "needs that certificate's own key");
    }
}

#[test]
fn names_follow_rfc_5922() {
    let ca = Holder::root(params("ca", &[]));
    let client = load(Some(&ca), None, true).unwrap();
    let cases: [(&str, &[&str], &str); 10] = [
        ("x", &[NAME], ""),
        ("x", &["sip:MCX.lab.example"], ""),
        ("x", &["other.example", "sip:mcx.lab.example:5061;transport=tls"], ""),
        (NAME, &[], ""),
        ("x", &["sip:alice@mcx.lab.example"], "bears no host name"),
        ("x", &["sips:mcx.lab.example", "https://mcx.lab.example"], "bears no host name"),
        ("x", &["sip:lab.example"], "give --tls-server-name a name that it bears: lab.example"),
        (NAME, &["other.example"], "that it bears: other.example"),
        ("*.lab.example", &[], "bears no host name"),
        ("other.example", &[], "that it bears: other.example"),
    ];
    for (common_name, alternatives, refusal) in cases {
        let server = ca.issue(params(common_name, alternatives));
        expect(&client, &server, &server.key, refusal);
    }
}

#[test]
fn a_constrained_authority_gains_no_names() {
    let mut limited = params("ca", &[]);
    let permitted_subtrees = vec![GeneralSubtree::DnsName("other.example".into())];
    limited.name_constraints = Some(NameConstraints { permitted_subtrees, excluded_subtrees: Vec::new() });
    let ca = Holder::root(limited);
    let client = load(Some(&ca), None, true).unwrap();
    let by_uri = ca.issue(params("x", &["sip:mcx.lab.example"]));
    for server in [by_uri, ca.issue(params(NAME, &[])), ca.issue_version_1(params(NAME, &[]))] {
        expect(&client, &server, &server.key, "TLS: ");
    }
}

#[test]
fn version_1_is_verified_like_any_other() {
    let [ca, namesake] = [(); 2].map(|()| Holder::root(params("ca", &[])));
    let client = load(Some(&ca), None, true).unwrap();
    for (server, refusal) in [
        (ca.issue_version_1(params(NAME, &[])), ""),
        (ca.issue_version_1(params("other.example", &[])), "is not for mcx.lab.example"),
        (ca.issue_version_1(expired(params(NAME, &[]))), "renew it"),
        (namesake.issue_version_1(params(NAME, &[])), "add the authority that signed it to the file"),
    ] {
        expect(&client, &server, &server.key, refusal);
    }
}

#[test]
fn a_self_signed_certificate_is_its_own_authority() {
    let trusting = |server: &Holder| load(Some(server), None, true).unwrap();
    for (params, refusal) in [
        (params(NAME, &[]), ""),
        (params("x", &[NAME]), ""),
        (params("other.example", &[]), "is not for"),
        (expired(params(NAME, &[])), "renew it"),
    ] {
        let server = Holder::root(params);
        expect(&trusting(&server), &server, &server.key, refusal);
    }
    let [server, namesake] = [(); 2].map(|()| Holder::root(params(NAME, &[])));
    expect(&trusting(&server), &namesake, &namesake.key, "add that certificate to the file");
    expect(&trusting(&server), &server, &namesake.key, "own key");
    expect(&load(None, None, true).unwrap(), &server, &server.key, "name that certificate with --tls-ca");
}

#[test]
fn our_own_certificate_may_be_version_1_on_either_side() {
    let [ca, stranger] = [(); 2].map(|()| Holder::root(params("ca", &[])));
    let side = |issuer: &Holder| load(Some(&ca), Some(&issuer.issue_version_1(params(NAME, &[]))), true).unwrap();
    let server = side(&ca);
    let acceptor = server.acceptor.as_ref().unwrap();
    assert!(shake(&side(&ca), acceptor).iter().all(Result::is_ok));
    for client in [side(&stranger), load(Some(&ca), None, true).unwrap()] {
        let [_, accepted] = shake(&client, acceptor);
        let said = Advice { is_accepting: true, ..server.advice }.explain(&accepted.unwrap_err());
        assert!(said.ends_with("or leave out --tls-require-client-certificate"), "{said}");
    }
    let mismatch = Holder { key: KeyPair::generate().unwrap(), ..ca.issue_version_1(params(NAME, &[])) };
    assert!(load(None, Some(&mismatch), false).err().unwrap().contains("not a usable key"));
}

#[test]
fn no_advice_asks_for_a_flag_that_is_given() {
    use tokio_rustls::rustls::{AlertDescription, CertificateError};
    let advice = Advice { has_ca: true, has_certificate: true, has_server_name: true, is_accepting: false };
    let name = trust::Refusal::Name { expected: "a".into(), borne: vec!["b".into()] };
    let refusals: [Error; 3] = [name.into(), trust::Refusal::SelfSigned.into(), CertificateError::UnknownIssuer.into()];
    for error in (0..=u8::MAX).map(|code| Error::AlertReceived(AlertDescription::from(code))).chain(refusals) {
        let said = advice.explain(&io::Error::other(error));
        assert!(said.contains("; ") && !said.replace("--tls-no-verify", "").contains("--"), "{said}");
    }
}
