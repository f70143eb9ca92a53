//! TLS for connections in both directions.

mod advice;
mod certificate;
#[cfg(test)]
mod tests;
mod trust;

use std::collections::HashMap;
use std::io::{self, Read};
use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio_rustls::rustls::crypto::{self, CryptoProvider};
use tokio_rustls::rustls::pki_types::pem::{self, PemObject};
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use tokio_rustls::rustls::server::WebPkiClientVerifier;
use tokio_rustls::rustls::sign::{CertifiedKey, SingleCertAndKey};
use tokio_rustls::rustls::{ClientConfig, Error, RootCertStore, ServerConfig};
use tokio_rustls::{TlsAcceptor, TlsConnector};

use super::Address;
use crate::testbed::access;
use advice::Advice;
pub use advice::log_failure;
use trust::{ClientTrust, Trust};

const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(5);
/// Many times the size of a system's whole bundle of authorities.
const MAX_FILE: u64 = 16 << 20;

pub(super) trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

pub(super) type Stream = Box<dyn Duplex>;

/// Cheap to clone. The default can neither make nor take a connection.
#[derive(Clone, Default)]
pub struct Tls {
    connector: Option<TlsConnector>,
    acceptor: Option<TlsAcceptor>,
    /// The name that each peer's certificate must bear. For any other peer it is the IP address.
    names: Arc<HashMap<SocketAddr, ServerName<'static>>>,
    advice: Advice,
}

impl Tls {
    /// For connections to `peers`. `asks_clients` turns away whoever connects without a trusted certificate.
    pub fn load(settings: &access::Tls, peers: &[&Address], asks_clients: bool) -> Result<Tls, String> {
        let trust = Arc::new(trust(settings)?);
        let client = ClientConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
        let client = client.map_err(|error| error.to_string())?;
        let client = client.dangerous().with_custom_certificate_verifier(trust.clone());
        let name = |peer: &&Address| {
            let name = settings.server_name.as_deref().unwrap_or(peer.host());
            let parsed =
                ServerName::try_from(name.to_owned()).map_err(|_| format!("`{name}` is not a TLS server name"));
            parsed.map(|name| (peer.hop.address, name))
        };
        let names = Arc::new(peers.iter().map(name).collect::<Result<_, _>>()?);
        let advice = Advice {
            has_ca: settings.ca.is_some(),
            has_certificate: settings.identity.is_some(),
            has_server_name: settings.server_name.is_some(),
            is_accepting: false,
        };
        let Some((chain_file, key_file)) = &settings.identity else {
            let connector = Some(Arc::new(client.with_no_client_auth()).into());
            return Ok(Tls { connector, acceptor: None, names, advice });
        };
        let identity = Arc::new(identity(chain_file, key_file)?);
        let server = ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
        let server = server.map_err(|error| error.to_string())?;
        let server = if asks_clients {
            let by_path = WebPkiClientVerifier::builder_with_provider(trust.roots.clone(), provider()).build();
            let by_path = by_path.map_err(|error| error.to_string())?;
            server.with_client_cert_verifier(Arc::new(ClientTrust { by_path, trust }))
        } else {
            server.with_no_client_auth()
        };
        let acceptor = Some(Arc::new(server.with_cert_resolver(identity.clone())).into());
        let connector = Some(Arc::new(client.with_client_cert_resolver(identity)).into());
        Ok(Tls { connector, acceptor, names, advice })
    }

    /// A connection's error, with a hint if it is one of TLS.
    pub(super) fn explain(&self, error: &io::Error) -> String {
        self.advice.explain(error)
    }

    pub fn can_accept(&self) -> bool {
        self.acceptor.is_some()
    }

    pub(super) async fn connect(&self, stream: TcpStream, address: SocketAddr) -> io::Result<Stream> {
        let connector = self.connector.as_ref().ok_or_else(|| io::Error::other("no tls:// address was given"))?;
        let name = self.names.get(&address).cloned().unwrap_or_else(|| address.ip().into());
        Ok(Box::new(handshake(connector.connect(name, stream), self.advice).await?))
    }

    pub(super) async fn accept(&self, stream: TcpStream) -> io::Result<Stream> {
        let lack = || io::Error::other("the peer made a TLS connection, which needs --tls-certificate and --tls-key");
        let advice = Advice { is_accepting: true, ..self.advice };
        Ok(Box::new(handshake(self.acceptor.as_ref().ok_or_else(lack)?.accept(stream), advice).await?))
    }
}

async fn handshake<T>(work: impl Future<Output = io::Result<T>>, advice: Advice) -> io::Result<T> {
    match tokio::time::timeout(HANDSHAKE_TIMEOUT, work).await {
        Ok(Err(error)) if error.get_ref().is_some_and(|inner| inner.is::<Error>()) => {
            Err(io::Error::other(advice.explain(&error)))
        }
        Ok(Err(_)) => Err(io::Error::other(advice.on_hang_up())),
        Ok(stream) => stream,
        Err(_) => Err(io::Error::other("the TLS handshake got no answer; does the peer speak TLS?")),
    }
}

fn provider() -> Arc<CryptoProvider> {
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds quickly with no other tool")]
    Arc::new(crypto::ring::default_provider())
}

fn trust(settings: &access::Tls) -> Result<Trust, String> {
    let mut roots = RootCertStore::empty();
    let named = settings.ca.as_deref().map(certificates).transpose()?.unwrap_or_default();
    match &settings.ca {
        Some(file) => (named.iter().cloned())
            .try_for_each(|certificate| roots.add(certificate))
            .map_err(|error| format!("{}: a certificate cannot be read: {error}", file.display()))?,
        None => _ = roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs),
    }
    let algorithms = provider().signature_verification_algorithms;
    Ok(Trust { roots: Arc::new(roots), named, algorithms, verifies: settings.verify })
}

/// The keys are compared here, because rustls's own comparison refuses a certificate of version 1.
fn identity(chain_file: &Path, key_file: &Path) -> Result<SingleCertAndKey, String> {
    let chain = certificates(chain_file)?;
    let certified = certificate::public_key(&chain[0])
        .map_err(|error| format!("{}: its first certificate cannot be read: {error}", chain_file.display()))?;
    let key = PrivateKeyDer::from_pem_slice(read(key_file)?.as_bytes())
        .map_err(|error| unreadable(key_file, "unencrypted private key", error))?;
    let unfit = |cause: &str| {
        format!("{} is not a usable key for the certificate in {}: {cause}", key_file.display(), chain_file.display())
    };
    let key = provider().key_provider.load_private_key(key);
    let key = key.map_err(|_| unfit("it must be RSA of 2048 to 4096 bits, P-256, P-384 or Ed25519"))?;
    if key.public_key().is_some_and(|public| public[..] != certified[..]) {
        return Err(unfit("the first certificate there is for another key"));
    }
    Ok(CertifiedKey::new(chain, key).into())
}

fn certificates(file: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    let all = CertificateDer::pem_slice_iter(read(file)?.as_bytes()).collect::<Result<Vec<_>, _>>();
    all.and_then(|all| if all.is_empty() { Err(pem::Error::NoItemsFound) } else { Ok(all) })
        .map_err(|error| unreadable(file, "certificate", error))
}

/// PEM that was pasted or saved on Windows may be indented, or in UTF-16.
fn read(file: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let opened = std::fs::File::open(file).and_then(|opened| opened.take(MAX_FILE).read_to_end(&mut bytes));
    opened.map_err(|error| format!("{}: {error}", file.display()))?;
    let text = crate::text::decode(&bytes).map_err(|_| format!("{}: it is not PEM text", file.display()))?;
    Ok(text.split(['\r', '\n']).flat_map(|line| [line.trim(), "\n"]).collect())
}

fn unreadable(file: &Path, wanted: &str, error: pem::Error) -> String {
    match error {
        pem::Error::NoItemsFound => format!("{}: it holds no {wanted} in PEM form", file.display()),
        _ => format!("{}: its PEM is damaged", file.display()),
    }
}
