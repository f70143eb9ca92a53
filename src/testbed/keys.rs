//! The keys of a test bed. Those that the user does not give come from a seed.

use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use fastrand::Rng;

use crate::mcvideo::keys::{Key, KeyId, Kms, Purpose, Xpk};

/// 1 January 2026, the time of every message that the test key server's keys sign, so that runs repeat exactly.
const FIXED_TIME: u64 = 1_767_225_600;

#[derive(Clone, Debug)]
pub struct Keys {
    /// Whether mcvet encrypts what it sends. It decrypts what it can in any case.
    pub protects_xml: bool,
    /// Whether temporary groups have a GKTP document with a multicast key.
    pub has_multicast_keys: bool,
    /// The CSK, the SPK, then any that only open.
    pub(super) xpks: Arc<[Xpk]>,
    /// A server that the user gave.
    pub(super) own_kms: Option<Arc<Kms>>,
    seed: u64,
    test_kms: Arc<OnceLock<Kms>>,
}

impl Default for Keys {
    fn default() -> Keys {
        Keys::from_seed(0)
    }
}

impl Keys {
    pub fn from_seed(seed: u64) -> Keys {
        let xpk = |purpose| {
            let (key, id) = derive(seed, purpose);
            Xpk { key, id }
        };
        let xpks = [Purpose::Csk, Purpose::Spk].map(xpk).into();
        Keys { protects_xml: false, has_multicast_keys: false, xpks, own_kms: None, seed, test_kms: Arc::default() }
    }

    pub fn xpks(&self) -> &Arc<[Xpk]> {
        &self.xpks
    }

    /// Protects XML between a client and its server.
    pub fn csk(&self) -> &Xpk {
        &self.xpks[0]
    }

    /// Protects XML between two server functions.
    pub fn spk(&self) -> &Xpk {
        &self.xpks[1]
    }

    /// The test server is named for its seed, so that a message keyed by another seed is not taken for a forgery.
    pub fn kms_uri(&self) -> String {
        self.own_kms.as_ref().map_or_else(|| format!("kms-{}.mcvet.invalid", self.seed), |kms| kms.uri().into())
    }

    pub fn kms(&self) -> &Kms {
        let from_seed = || Kms::from_seed(self.seed, &self.kms_uri());
        self.own_kms.as_deref().unwrap_or_else(|| self.test_kms.get_or_init(from_seed))
    }

    /// The time to put in an I_MESSAGE, in seconds since 1970.
    pub fn time(&self) -> u64 {
        if self.own_kms.is_some() { unix_time() } else { FIXED_TIME }
    }

    /// The MKFC in a temporary group's GKTP document.
    pub fn multicast_key(&self) -> (Key, KeyId) {
        derive(self.seed, Purpose::Mkfc)
    }
}

pub fn unix_time() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs())
}

fn derive(seed: u64, purpose: Purpose) -> (Key, KeyId) {
    let mut rng = Rng::with_seed(seed.rotate_left(4) ^ purpose as u64);
    (Key::random(&mut rng), KeyId::random(purpose, &mut rng))
}
