//! The errors of TLS, in words that say what to change.

use std::io;
use std::net::SocketAddr;
use std::sync::{Mutex, PoisonError};

use tokio_rustls::rustls::{AlertDescription, CertificateError, Error, OtherError};

use super::trust::Refusal;
use crate::text::printable;

const NO_COMMON_GROUND: &str =
    "mcvet speaks TLS 1.2 and 1.3, with ECDHE and AES-GCM or ChaCha20, so the peer must allow one of those";
const GIVE_CERTIFICATE: &str = "give one with --tls-certificate and --tls-key";

/// After this many different warnings, the rest are only logged.
const MAX_WARNINGS: usize = 16;

/// Logs a connection's failure for a command that carries on. Advice on TLS is shown, but each piece only once.
pub fn log_failure(peer: SocketAddr, cause: &str) {
    static SHOWN: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if cause.contains("TLS") && shown.len() < MAX_WARNINGS && !shown.iter().any(|earlier| earlier == cause) {
        shown.push(cause.into());
        tracing::warn!("{peer}: {cause}");
    } else {
        tracing::info!("{peer}: {cause}");
    }
}

/// What decides which advice can help.
#[derive(Clone, Copy, Default)]
pub struct Advice {
    pub has_ca: bool,
    pub has_certificate: bool,
    pub has_server_name: bool,
    /// The peer made the connection.
    pub is_accepting: bool,
}

impl Advice {
    /// A connection's error, with a hint if it is one of TLS.
    pub fn explain(self, error: &io::Error) -> String {
        let Some(cause) = error.get_ref().and_then(|inner| inner.downcast_ref::<Error>()) else {
            return error.to_string();
        };
        let hint = match cause {
            Error::InvalidCertificate(CertificateError::Other(OtherError(other))) => {
                match other.downcast_ref::<Refusal>() {
                    Some(refusal) => return format!("TLS: {refusal}; {}", self.on_refusal(refusal)),
                    None => format!("have it issued again, {}", self.way_out()),
                }
            }
            Error::InvalidCertificate(fault) => self.on_certificate(fault),
            Error::NoCertificatesPresented if self.is_accepting => format!("give the peer one, {}", self.way_out()),
            Error::AlertReceived(alert) => self.on_alert(*alert),
            Error::PeerIncompatible(_) => NO_COMMON_GROUND.into(),
            Error::InvalidMessage(_) => "does the peer speak TLS?".into(),
            _ => "the peer's log may say more".into(),
        };
        format!("TLS: {cause}; {hint}")
    }

    pub fn on_hang_up(self) -> &'static str {
        match self.is_accepting {
            true => "the peer hung up during the TLS handshake; does it speak TLS, and trust mcvet's certificate?",
            false => "the peer hung up during the TLS handshake; does it speak TLS?",
        }
    }

    /// A certificate is refused only while it is verified, so this is never what the user has done already.
    fn way_out(self) -> &'static str {
        if self.is_accepting { "or leave out --tls-require-client-certificate" } else { "or use --tls-no-verify" }
    }

    fn trust(self, whom: &str) -> String {
        match self.has_ca {
            true => format!("add {whom} to the file of trusted certificates, {}", self.way_out()),
            false => format!("name {whom} with --tls-ca, {}", self.way_out()),
        }
    }

    fn on_refusal(self, refusal: &Refusal) -> String {
        match refusal {
            Refusal::SelfSigned => self.trust("that certificate"),
            Refusal::Algorithm => format!("have it signed with SHA-256, {}", self.way_out()),
            Refusal::Signature => {
                "the peer needs that certificate's own key: RSA of 2048 bits or more, P-256, P-384 or Ed25519".into()
            }
            Refusal::Name { borne, .. } if borne.is_empty() => {
                format!("it bears no host name or SIP domain, so have it issued again, {}", self.way_out())
            }
            Refusal::Name { borne, .. } => {
                let how = if self.has_server_name { "change the server name to" } else { "give --tls-server-name" };
                format!("{how} a name that it bears: {}", printable(&borne.join(", ")))
            }
        }
    }

    fn on_certificate(self, fault: &CertificateError) -> String {
        use CertificateError::*;
        match fault {
            UnknownIssuer | BadSignature => self.trust("the authority that signed it"),
            Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. } => {
                format!("renew it, or set this host's clock, {}", self.way_out())
            }
            // Even its key cannot be read.
            BadEncoding => "have it issued again".into(),
            _ => format!("have it issued again, {}", self.way_out()),
        }
    }

    fn on_alert(self, alert: AlertDescription) -> String {
        use AlertDescription::*;
        match alert {
            CertificateRequired
            | BadCertificate
            | CertificateUnknown
            | UnknownCA
            | UnsupportedCertificate
            | CertificateRevoked
            | AccessDenied
            | DecryptError => match self.has_certificate {
                true => "the peer refuses mcvet's certificate, so make it trust the issuer and the name".into(),
                false => format!("the peer wants a certificate that it trusts; {GIVE_CERTIFICATE}"),
            },
            CertificateExpired => "renew mcvet's certificate, or set the peer's clock".into(),
            // TLS 1.2 has no alert for a missing certificate.
            HandshakeFailure if !self.has_certificate => {
                format!("if the peer wants a certificate, {GIVE_CERTIFICATE}; otherwise, {NO_COMMON_GROUND}")
            }
            HandshakeFailure | ProtocolVersion | InsufficientSecurity => NO_COMMON_GROUND.into(),
            UnrecognisedName if self.has_server_name => "change the server name to one that the peer serves".into(),
            UnrecognisedName => "give --tls-server-name a name that the peer serves".into(),
            _ => "the peer's log may say more".into(),
        }
    }
}
