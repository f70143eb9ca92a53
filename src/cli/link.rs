//! What the commands that speak SIP share: the test bed, and the flags that override it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Error;
use crate::mcvideo::Release;
use crate::net::{Address, Tls};
use crate::testbed::Testbed;

#[derive(clap::Args)]
#[command(next_help_heading = "Test bed and TLS")]
pub struct Link {
    /// The test bed file, as `mcvet init` writes it. Flags override what it says
    #[arg(long, value_name = "FILE")]
    pub testbed: Option<PathBuf>,
    /// The 3GPP release that the implementation claims, 14 to 19 [default: any of them]
    #[arg(long, value_name = "N")]
    release: Option<Release>,
    /// The authorities to trust, as PEM [default: the system's]
    #[arg(long, value_name = "FILE")]
    tls_ca: Option<PathBuf>,
    /// mcvet's own certificate chain, as PEM
    #[arg(long, value_name = "FILE", requires = "tls_key")]
    tls_certificate: Option<PathBuf>,
    /// That certificate's key, as PEM
    #[arg(long, value_name = "FILE", requires = "tls_certificate")]
    tls_key: Option<PathBuf>,
    /// The name that the peer's certificate must bear [default: the address's host]
    #[arg(long, value_name = "NAME")]
    tls_server_name: Option<String>,
    /// Accept any certificate
    #[arg(long)]
    tls_no_verify: bool,
}

impl Link {
    /// `usual` gives the test bed if no file is named.
    pub fn bed(&self, usual: fn() -> Arc<Testbed>) -> Result<Arc<Testbed>, Error> {
        let bed = load_bed(self.testbed.as_deref(), self.release, usual)?;
        bed.access.sip.check_headers()?;
        Ok(bed)
    }

    /// The flag's address, or else the one under this key of the test bed.
    pub fn address(&self, flag: Option<&Address>, key: &str, text: Option<&String>) -> Result<Option<Address>, Error> {
        let Some((text, file)) = text.zip(self.testbed.as_ref()).filter(|_| flag.is_none()) else {
            return Ok(flag.cloned());
        };
        Ok(Some(text.parse().map_err(|cause| format!("{}: `{key}: {text}`: {cause}", file.display()))?))
    }

    /// Reads no file unless one of the addresses is tls://.
    pub fn tls(&self, bed: &Testbed, addresses: &[&Address], asks_clients: bool) -> Result<Tls, Error> {
        if !addresses.iter().any(|address| address.is_tls()) {
            return Ok(Tls::default());
        }
        let mut settings = bed.access.tls.clone();
        settings.ca = self.tls_ca.clone().or(settings.ca);
        settings.identity = self.tls_certificate.clone().zip(self.tls_key.clone()).or(settings.identity);
        settings.server_name = self.tls_server_name.clone().or(settings.server_name);
        settings.verify &= !self.tls_no_verify;
        Ok(Tls::load(&settings, addresses, asks_clients)?)
    }

    /// The flags as they were given. An empty value is a flag that takes none.
    pub fn flags(&self) -> [(&'static str, Option<String>); 7] {
        let path = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
        [
            ("testbed", path(&self.testbed)),
            ("release", self.release.map(|release| release.to_string())),
            ("tls-ca", path(&self.tls_ca)),
            ("tls-certificate", path(&self.tls_certificate)),
            ("tls-key", path(&self.tls_key)),
            ("tls-server-name", self.tls_server_name.clone()),
            ("tls-no-verify", self.tls_no_verify.then(String::new)),
        ]
    }
}

/// The test bed in a file, or else the usual one. A release overrides what it says.
pub fn load_bed(
    file: Option<&Path>,
    release: Option<Release>,
    usual: fn() -> Arc<Testbed>,
) -> Result<Arc<Testbed>, Error> {
    let mut bed = file.map(Testbed::load).transpose()?.map_or_else(usual, Arc::new);
    if release.is_some() {
        Arc::make_mut(&mut bed).system.release = release;
    }
    Ok(bed)
}

/// Refuses an address that mcvet cannot listen on and name in Via and Contact.
pub fn check_listen(listen: &Address, tls: &Tls) -> Result<(), Error> {
    if listen.hop.address.ip().is_unspecified() {
        Err("--listen needs the address by which peers reach this host, since it goes into Via and Contact".into())
    } else if listen.is_tls() && !tls.can_accept() {
        Err(format!("listening on {} needs --tls-certificate and --tls-key", listen.text).into())
    } else {
        Ok(())
    }
}
