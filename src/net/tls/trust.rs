//! Which certificates mcvet takes: those of the web's rules, and those that a laboratory makes with plain openssl.

use std::sync::Arc;

use tokio_rustls::rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use tokio_rustls::rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use tokio_rustls::rustls::crypto::{self, WebPkiSupportedAlgorithms};
use tokio_rustls::rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use tokio_rustls::rustls::server::ParsedCertificate;
use tokio_rustls::rustls::server::danger::{ClientCertVerified, ClientCertVerifier};
use tokio_rustls::rustls::{
    CertificateError, DigitallySignedStruct, DistinguishedName, Error, OtherError, RootCertStore, SignatureScheme,
};

use super::certificate::{Certificate, is_signature, public_key};

/// No more of a certificate's names than this are quoted.
const MAX_NAMES: usize = 8;

/// The causes for which rustls has no words.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("the peer's certificate is self-signed, and not trusted")]
    SelfSigned,
    #[error("the peer's certificate is signed by an algorithm that mcvet lacks, such as SHA-1")]
    Algorithm,
    #[error("the peer's signature in the handshake does not fit its certificate")]
    Signature,
    #[error("the peer's certificate is not for {expected}")]
    Name { expected: String, borne: Vec<String> },
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        CertificateError::Other(OtherError(Arc::new(refusal))).into()
    }
}

#[derive(Debug)]
pub struct Trust {
    pub roots: Arc<RootCertStore>,
    /// The certificates that the user named. A peer may present one of them as its own.
    pub named: Vec<CertificateDer<'static>>,
    pub algorithms: WebPkiSupportedAlgorithms,
    /// Without it, a server may have any certificate whose key it holds.
    pub verifies: bool,
}

impl Trust {
    /// Looks again at a certificate that the web's rules refused with `error`.
    fn reconsider(&self, der: &CertificateDer<'_>, now: UnixTime, error: Error) -> Result<(), Error> {
        let Some(certificate) = Certificate::read(der) else { return Err(error) };
        certificate.check_time(now)?;
        if self.named.iter().any(|named| named[..] == der[..]) {
            return Ok(());
        }
        let algorithms = certificate.algorithms(self.algorithms.all);
        // Version 1 has no extensions to check, so an authority's own signature is all there is to it.
        let mut free = self.roots.roots.iter().filter(|root| root.name_constraints.is_none());
        if certificate.is_version_1() && free.any(|root| certificate.is_signed_by(root, &algorithms)) {
            Ok(())
        } else if certificate.is_self_issued() {
            Err(Refusal::SelfSigned.into())
        } else if algorithms.is_empty() {
            Err(Refusal::Algorithm.into())
        } else if certificate.is_version_1() {
            Err(CertificateError::UnknownIssuer.into())
        } else {
            Err(error)
        }
    }

    fn check_name(
        &self,
        der: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
    ) -> Result<(), Error> {
        let Err(error) = ParsedCertificate::try_from(der).and_then(|parsed| verify_server_name(&parsed, name)) else {
            return Ok(());
        };
        let certificate = Certificate::read(der).ok_or(error)?;
        // An authority's name constraints were checked only against host names, so no other name may stand in.
        let is_constrained = |link: &Certificate| {
            let mut roots = self.roots.roots.iter();
            link.constrains_names() || roots.any(|root| root.name_constraints.is_some() && link.names_as_issuer(root))
        };
        let is_free = !is_constrained(&certificate)
            && chain.iter().all(|link| Certificate::read(link).is_some_and(|link| !is_constrained(&link)));
        let domains = if is_free { certificate.sip_domains() } else { Vec::new() };
        if domains.iter().any(|domain| domain.to_str().eq_ignore_ascii_case(&name.to_str())) {
            return Ok(());
        }
        let borne = domains.iter().map(|domain| domain.to_str().into_owned()).chain(certificate.hosts());
        Err(Refusal::Name { expected: name.to_str().into_owned(), borne: borne.take(MAX_NAMES).collect() }.into())
    }
}

impl ServerCertVerifier for Trust {
    fn verify_server_cert(
        &self,
        der: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if self.verifies {
            let by_path = ParsedCertificate::try_from(der).and_then(|parsed| {
                verify_server_cert_signed_by_trust_anchor(&parsed, &self.roots, chain, now, self.algorithms.all)
            });
            by_path.or_else(|error| self.reconsider(der, now, error))?;
            self.check_name(der, chain, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        der: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let scheme = self.algorithms.mapping.iter().find(|(scheme, _)| *scheme == signed.scheme);
        let key = public_key(der)?;
        match scheme.is_some_and(|(_, algorithms)| is_signature(&key, algorithms, message, signed.signature())) {
            true => Ok(HandshakeSignatureValid::assertion()),
            false => Err(Refusal::Signature.into()),
        }
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        der: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        crypto::verify_tls13_signature_with_raw_key(message, &public_key(der)?, signed, &self.algorithms)
            .map_err(|_| Refusal::Signature.into())
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

/// The same trust, in whoever connects. A client's certificate need bear no name.
#[derive(Debug)]
pub struct ClientTrust {
    pub by_path: Arc<dyn ClientCertVerifier>,
    pub trust: Arc<Trust>,
}

impl ClientCertVerifier for ClientTrust {
    fn root_hint_subjects(&self) -> &[DistinguishedName] {
        self.by_path.root_hint_subjects()
    }

    fn verify_client_cert(
        &self,
        der: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        now: UnixTime,
    ) -> Result<ClientCertVerified, Error> {
        let by_path = self.by_path.verify_client_cert(der, chain, now);
        by_path.or_else(|error| self.trust.reconsider(der, now, error).map(|()| ClientCertVerified::assertion()))
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        der: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.trust.verify_tls12_signature(message, der, signed)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        der: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.trust.verify_tls13_signature(message, der, signed)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.trust.supported_verify_schemes()
    }
}
