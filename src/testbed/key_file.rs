//! The `keys` section of a test bed file. Secrets come from environment variables, and no error quotes one.

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::secret::Source;
use super::values::{Text, Variable};
use super::{Keys, Testbed};
use crate::mcvideo::keys::{self, Key, KeyId, KeyPeriod, Kms, PublicKeys, UserKeys};
use crate::yaml;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `protect-xml: true`")]
#[schemars(rename = "Keys")]
pub struct Section {
    /// Whether mcvet encrypts the elements of mcvideo-info. The default is false.
    protect_xml: Option<bool>,
    /// Whether the temporary group has a GKTP document with MKFC-GKTPs. The default is false.
    multicast_keys: Option<bool>,
    /// The source of every key that is not given. The default is 0.
    seed: Option<u64>,
    /// The key between a client and its server.
    csk: Option<Xpk>,
    /// The key between server functions.
    spk: Option<Xpk>,
    /// Keys that only decrypt, such as each client's own in a capture.
    more: Option<Vec<Xpk>>,
    /// A key management server to use in place of mcvet's.
    kms: Option<Server>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "`id` and `key-env`")]
struct Xpk {
    /// The XPK-ID, as eight hex digits.
    id: Text,
    /// The environment variable that holds the key, as 32 hex digits.
    key_env: Variable,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `uri: kms.example.org`")]
#[schemars(rename = "Kms")]
struct Server {
    /// The KMS URI.
    uri: Text,
    /// The length of a key period in seconds. The default is 30 days.
    period: Option<NonZeroU64>,
    /// The offset of the key periods in seconds. The default is 0.
    offset: Option<u64>,
    /// The environment variable that holds ECCSI's master secret, in hex.
    ksak_env: Option<Variable>,
    /// The environment variable that holds SAKKE's master secret, in hex.
    z_env: Option<Variable>,
    /// PubAuthKey in hex, when the master secrets are not given.
    authentication_key: Option<Text>,
    /// PubEncKey in hex, when the master secrets are not given.
    encryption_key: Option<Text>,
    /// The keys that the server issued to users of the cast.
    users: Option<BTreeMap<String, Issued>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "`period-number`, `ssk-env`, `pvt` and `rsk-env`")]
struct Issued {
    /// KeyPeriodNo.
    period_number: u64,
    /// The environment variable that holds UserSigningKeySSK, in hex.
    ssk_env: Variable,
    /// UserPubTokenPVT, in hex.
    pvt: Text,
    /// The environment variable that holds UserDecryptKey, in hex.
    rsk_env: Variable,
}

fn secret(variable: &Variable) -> Result<String, String> {
    Source::Variable(variable.0.clone()).read().map(|secret| secret.expose().into()).map_err(|error| error.to_string())
}

impl Section {
    /// `text` is the whole file, for the place of a mistake.
    pub fn read(self, text: &str, bed: &Testbed) -> Result<Keys, yaml::Error> {
        let at = |path: &[&str], message: String| yaml::error_at(text, &[&["keys"], path].concat(), message);
        let mut keys = Keys::from_seed(self.seed.unwrap_or_default());
        (keys.protects_xml, keys.has_multicast_keys) =
            (self.protect_xml == Some(true), self.multicast_keys == Some(true));
        let mut xpks = keys.xpks.to_vec();
        for (slot, (name, given)) in xpks.iter_mut().zip([("csk", self.csk), ("spk", self.spk)]) {
            *slot = given.map_or(Ok(slot.clone()), |given| given.read().map_err(|cause| at(&[name], cause)))?;
        }
        for given in self.more.into_iter().flatten() {
            xpks.push(given.read().map_err(|cause| at(&["more"], cause))?);
        }
        if let Some(twin) = xpks.iter().find(|a| xpks.iter().any(|b| a.id == b.id && a.key != b.key)) {
            return Err(at(&[], format!("two different keys have the XPK-ID {}", twin.id)));
        }
        keys.xpks = xpks.into();
        if let Some(server) = self.kms {
            let mut kms = server.read().map_err(|cause| at(&["kms"], cause))?;
            for (name, issued) in server.users.iter().flatten() {
                issued.add_to(&mut kms, name, bed).map_err(|cause| at(&["kms", "users", name], cause))?;
            }
            keys.own_kms = Some(Arc::new(kms));
        }
        Ok(keys)
    }
}

impl Xpk {
    fn read(&self) -> Result<keys::Xpk, String> {
        let id = KeyId::from_hex(&self.id.0).map_err(|error| error.to_string())?;
        let key = Key::from_hex(&secret(&self.key_env)?).map_err(|error| format!("in {}, {error}", self.key_env.0))?;
        Ok(keys::Xpk { key, id })
    }
}

impl Server {
    fn read(&self) -> Result<Kms, String> {
        let usual = KeyPeriod::default();
        let period =
            KeyPeriod { length: self.period.unwrap_or(usual.length), offset: self.offset.unwrap_or(usual.offset) };
        let kms = match (&self.ksak_env, &self.z_env, &self.authentication_key, &self.encryption_key) {
            (Some(ksak), Some(z), None, None) => {
                Kms::from_master_secrets(&self.uri.0, period, &secret(ksak)?, &secret(z)?)
            }
            (None, None, Some(Text(authentication)), Some(Text(encryption))) => {
                let keys = PublicKeys { authentication: authentication.clone(), encryption: encryption.clone() };
                Kms::from_public_keys(&self.uri.0, period, &keys)
            }
            _ => return Err("give either `ksak-env` and `z-env`, or `authentication-key` and `encryption-key`".into()),
        };
        kms.map_err(|error| error.to_string())
    }
}

impl Issued {
    fn add_to(&self, kms: &mut Kms, name: &str, bed: &Testbed) -> Result<(), String> {
        let user = bed.user_named(name).ok_or_else(|| format!("`{name}` is not a user of this test bed"))?;
        let (ssk, rsk) = (secret(&self.ssk_env)?, secret(&self.rsk_env)?);
        let keys = UserKeys { period_number: self.period_number, ssk, pvt: self.pvt.0.clone(), rsk };
        kms.add_user(user.id.as_str(), &keys).map_err(|error| error.to_string())
    }
}
