//! What rustls does not read in a certificate: X.509 version 1, and the names of RFC 5922.

use std::net::IpAddr;

use tokio_rustls::rustls::pki_types::{
    CertificateDer, ServerName, SignatureVerificationAlgorithm, SubjectPublicKeyInfoDer, TrustAnchor, UnixTime,
};
use tokio_rustls::rustls::server::ParsedCertificate;
use tokio_rustls::rustls::{CertificateError, Error};
use webpki::RawPublicKeyEntity;
use x509_cert::Version;
use x509_cert::certificate::{CertificateInner, Raw, TbsCertificateInner};
use x509_cert::der::{AnyRef, Decode, Encode};
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::ext::pkix::{NameConstraints, SubjectAltName};

use crate::sip::Uri;

pub type Algorithm = &'static dyn SignatureVerificationAlgorithm;

pub struct Certificate(CertificateInner<Raw>);

impl Certificate {
    pub fn read(der: &CertificateDer<'_>) -> Option<Certificate> {
        CertificateInner::from_der(der).ok().map(Certificate)
    }

    fn fields(&self) -> &TbsCertificateInner<Raw> {
        self.0.tbs_certificate()
    }

    pub fn is_version_1(&self) -> bool {
        self.fields().version() == Version::V1
    }

    pub fn is_self_issued(&self) -> bool {
        self.fields().issuer() == self.fields().subject()
    }

    pub fn constrains_names(&self) -> bool {
        self.fields().filter_extensions::<NameConstraints>().next().is_some()
    }

    pub fn check_time(&self, time: UnixTime) -> Result<(), CertificateError> {
        let validity = self.fields().validity();
        let [not_before, not_after] =
            [validity.not_before, validity.not_after].map(|end| UnixTime::since_unix_epoch(end.to_unix_duration()));
        if time < not_before {
            Err(CertificateError::NotValidYetContext { time, not_before })
        } else if time > not_after {
            Err(CertificateError::ExpiredContext { time, not_after })
        } else {
            Ok(())
        }
    }

    pub fn names_as_issuer(&self, authority: &TrustAnchor<'_>) -> bool {
        contents(self.fields().issuer()).is_some_and(|issuer| issuer == *authority.subject)
    }

    /// Those of `known` with which it may have been signed.
    pub fn algorithms(&self, known: &[Algorithm]) -> Vec<Algorithm> {
        let named = contents(self.0.signature_algorithm()).unwrap_or_default();
        known.iter().copied().filter(|algorithm| *algorithm.signature_alg_id() == *named).collect()
    }

    pub fn is_signed_by(&self, authority: &TrustAnchor<'_>, algorithms: &[Algorithm]) -> bool {
        let key = webpki::spki_for_anchor(authority);
        let signed = self.fields().to_der().ok().zip(self.0.signature().as_bytes());
        self.names_as_issuer(authority)
            && signed.is_some_and(|(message, signature)| is_signature(&key, algorithms, &message, signature))
    }

    /// RFC 5922 7.1: the host of each `sip:` URI that has no user, or with no subjectAltName the common name.
    pub fn sip_domains(&self) -> Vec<ServerName<'static>> {
        let domain = |name: &GeneralName| {
            let GeneralName::UniformResourceIdentifier(text) = name else { return None };
            let text = text.as_str();
            let is_domain =
                text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sip:")) && !text.contains('@');
            text.parse::<Uri>().ok().filter(|_| is_domain).map(|uri| uri.host().trim_matches(['[', ']']).to_owned())
        };
        let names: Vec<String> = match self.fields().get_extension::<SubjectAltName>() {
            Ok(Some((_, names))) => names.0.iter().filter_map(domain).collect(),
            Ok(None) => {
                let name = self.fields().subject().common_name().ok().flatten();
                name.iter().map(|name| name.value().into_owned()).collect()
            }
            Err(_) => Vec::new(),
        };
        // This leaves out wildcards, which 7.2 forbids.
        names.into_iter().filter_map(|name| ServerName::try_from(name).ok()).collect()
    }

    /// The host names and addresses in its subjectAltName.
    pub fn hosts(&self) -> Vec<String> {
        let names = self.fields().get_extension::<SubjectAltName>().ok().flatten();
        let host = |name: &GeneralName| match name {
            GeneralName::DnsName(name) => Some(name.as_str().to_owned()),
            GeneralName::IpAddress(octets) => {
                let v4 = <[u8; 4]>::try_from(octets.as_bytes()).map(IpAddr::from);
                let address = v4.or_else(|_| <[u8; 16]>::try_from(octets.as_bytes()).map(IpAddr::from));
                address.ok().map(|address| address.to_string())
            }
            _ => None,
        };
        names.iter().flat_map(|(_, names)| &names.0).filter_map(host).collect()
    }
}

/// The key of a certificate of any version.
pub fn public_key(der: &CertificateDer<'_>) -> Result<SubjectPublicKeyInfoDer<'static>, Error> {
    ParsedCertificate::try_from(der).map(|parsed| parsed.subject_public_key_info()).or_else(|error| {
        let key = Certificate::read(der).and_then(|read| read.fields().subject_public_key_info().to_der().ok());
        key.map(SubjectPublicKeyInfoDer::from).ok_or(error)
    })
}

pub fn is_signature(
    key: &SubjectPublicKeyInfoDer<'_>,
    algorithms: &[Algorithm],
    message: &[u8],
    signature: &[u8],
) -> bool {
    RawPublicKeyEntity::try_from(key).is_ok_and(|key| {
        algorithms.iter().any(|algorithm| key.verify_signature(*algorithm, message, signature).is_ok())
    })
}

/// A value without its tag and length, as rustls keeps names and algorithms.
fn contents(value: &impl Encode) -> Option<Vec<u8>> {
    Some(AnyRef::from_der(&value.to_der().ok()?).ok()?.value().to_vec())
}
