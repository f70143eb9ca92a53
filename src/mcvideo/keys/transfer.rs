//! Sending a key in an I_MESSAGE, and checking and opening one (TS 33.180 5.2 and annex E).

use fastrand::Rng;

use super::mikey::{ECCSI, EMPTY_MAP, End, Header, IMessage, Payload};
use super::uid::NTP_TO_UNIX;
use super::{Key, KeyId, Kms, Uid, User, eccsi, sakke};
use crate::mcvideo::octets::TooLarge;

const PRF_HMAC_SHA_256: u8 = 1;
const NTP_UTC: u8 = 0;
const COUNTER: u8 = 2;
const URI: u8 = 1;
const PARAMETER_SET: u8 = 1;
const HASHED_UID_SCHEME: u8 = 2;
const KEY_PARAMETERS: u8 = 7;
const SRTP: u8 = 0;
/// The default profile of a private call, as type, length and value: AES-GCM, a key of 16 octets, a salt of 12,
/// AES-CM as the PRF, no key refresh and a tag of 16 octets.
const SRTP_POLICY: [[u8; 3]; 6] = [[0, 1, 6], [1, 1, 16], [4, 1, 12], [5, 1, 0], [6, 1, 0], [20, 1, 16]];

/// NTP's 32 bits of seconds wrap in 2036. As in RFC 4330 section 3, they are read as a time from 1968 to 2104.
const FIRST_NTP_TIME: u64 = 1 << 31;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the I_MESSAGE has no {0} payload")]
    Missing(&'static str),
    #[error("the I_MESSAGE has more than one {0} payload")]
    Repeated(&'static str),
    #[error("the I_MESSAGE's {0} payload holds no identity of the kind that its role calls for")]
    BadIdentity(&'static str),
    #[error("the I_MESSAGE's signature does not verify")]
    BadSignature,
    #[error("the I_MESSAGE's key was not encrypted to {0:?}")]
    NotEncryptedTo(String),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),

    // The rest are limits of what is known here, and say nothing against the message.
    #[error("the I_MESSAGE uses {what} {value}, which is not supported")]
    Unsupported { what: &'static str, value: u8 },
    #[error("the I_MESSAGE names the key server {0:?}, whose keys are not known")]
    OtherKms(String),
    #[error("the secret keys of {user:?} for key period {period_number} are not known")]
    NoSecrets { user: String, period_number: u64 },
    #[error("the key server's public encryption key is unusable")]
    UnusableKms,
}

impl Error {
    pub fn proves_nothing(&self) -> bool {
        matches!(self, Self::Unsupported { .. } | Self::OtherKms(_) | Self::NoSecrets { .. } | Self::UnusableKms)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Party {
    Initiator,
    Responder,
}

/// The roles of the IDR payloads that describe a party.
struct Roles {
    uri: u8,
    uid: u8,
    kms: u8,
    name: &'static str,
    kms_name: &'static str,
}

impl Party {
    fn roles(self) -> Roles {
        match self {
            Self::Initiator => Roles { uri: 1, uid: 8, kms: 6, name: "IDRi", kms_name: "IDRkmsi" },
            Self::Responder => Roles { uri: 2, uid: 9, kms: 7, name: "IDRr", kms_name: "IDRkmsr" },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity<'a> {
    Uri(&'a str),
    Hidden(Uid),
}

impl Identity<'_> {
    pub fn uri(self) -> Option<crate::sip::Uri> {
        if let Identity::Uri(text) = self { text.parse().ok() } else { None }
    }
}

/// Whether the parties are named, or hidden behind their UIDs (TS 33.180 E.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdentityForm {
    Uri,
    /// mcvet reads this form, but sends it only to test that.
    #[cfg(test)]
    Hidden,
}

/// Who sends a key to whom, and when.
#[derive(Clone, Copy, Debug)]
pub struct Transfer<'a> {
    pub initiator: User<'a>,
    pub responder: User<'a>,
    pub unix_time: u64,
    pub form: IdentityForm,
}

impl Transfer<'_> {
    fn seal(&self, header: Header, key: &Key, rand: &[u8], rest: Vec<Payload>) -> Result<IMessage, Error> {
        let time = self.unix_time.saturating_add(NTP_TO_UNIX);
        if time >= FIRST_NTP_TIME + (1 << 32) {
            return Err(TooLarge { field: "the time" }.into());
        }
        let timestamp = Payload::Timestamp { format: NTP_UTC, value: (time << 32).to_be_bytes().to_vec() };
        let mut payloads = vec![timestamp, Payload::Rand(rand.to_vec())];
        let identity = |role, data: &[u8]| Payload::Identity { role, id_type: URI, data: data.to_vec() };
        let parties = [(Party::Initiator.roles(), self.initiator), (Party::Responder.roles(), self.responder)];
        for (roles, user) in &parties {
            payloads.push(match self.form {
                IdentityForm::Uri => identity(roles.uri, user.id.as_bytes()),
                #[cfg(test)]
                IdentityForm::Hidden => identity(roles.uid, &user.uid(time)?.0),
            });
        }
        payloads.extend(parties.map(|(roles, user)| identity(roles.kms, user.kms.uri.as_bytes())));

        let (signer, signing_key) = (self.initiator.uid(time)?, self.initiator.signing_key(time)?);
        let data =
            sakke::encapsulate(&self.responder.kms.z, &self.responder.uid(time)?.0, key).ok_or(Error::UnusableKms)?;
        let (policies, extensions): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|payload| matches!(payload, Payload::Policy { .. }));
        payloads.extend(policies);
        payloads.push(Payload::Sakke { parameter_set: PARAMETER_SET, id_scheme: HASHED_UID_SCHEME, data });
        payloads.extend(extensions);
        let sign = |signed: &[u8]| signing_key.sign(&self.initiator.kms.kpak, &signer.0, signed);
        Ok(IMessage::assemble(header, payloads, sign)?)
    }
}

impl IMessage {
    /// Encrypts the key to the responder and signs as the initiator, whose secrets must be known.
    pub fn build(transfer: &Transfer, key: &Key, key_id: KeyId, rng: &mut Rng) -> Result<Self, Error> {
        let header = Header { prf: PRF_HMAC_SHA_256, key_id, sessions: 0, map_type: EMPTY_MAP, map: Vec::new() };
        let policy = Payload::Policy { number: 0, protocol: SRTP, parameters: SRTP_POLICY.concat() };
        transfer.seal(header, key, &rng.u128(..).to_be_bytes(), vec![policy])
    }

    /// Passes the key on (TS 24.281 9.2.1.4.1.2 step 6): the transfer's initiator is this message's responder.
    /// What session keys are derived from stays as it is, and so do the key's parameters. Verify the message first.
    pub fn readdress(&self, transfer: &Transfer) -> Result<Self, Error> {
        let key = self.recover(transfer.initiator)?;
        let kept = self.payloads.iter().filter(|payload| {
            matches!(payload, Payload::Policy { .. } | Payload::Extension { extension_type: KEY_PARAMETERS, .. })
        });
        transfer.seal(self.header.clone(), &key, self.check_freshness()?, kept.cloned().collect())
    }

    /// RFC 6509 2.1 asks for a timestamp and a RAND. Gives the latter.
    pub fn check_freshness(&self) -> Result<&[u8], Error> {
        self.only("T", |payload| matches!(payload, Payload::Timestamp { .. }).then_some(()))?;
        self.only("RAND", |payload| if let Payload::Rand(rand) = payload { Some(&rand[..]) } else { None })
    }

    /// The SAKKE payload's parameter set and data.
    pub fn encapsulated(&self) -> Result<(u8, &[u8]), Error> {
        self.only("SAKKE", |payload| match payload {
            Payload::Sakke { parameter_set, data, .. } => Some((*parameter_set, &data[..])),
            _ => None,
        })
    }

    pub fn identity(&self, party: Party) -> Result<Identity<'_>, Error> {
        let roles = party.roles();
        let identity = self.only(roles.name, |payload| match payload {
            Payload::Identity { role, data, .. } if *role == roles.uri => {
                Some(str::from_utf8(data).ok().map(Identity::Uri))
            }
            Payload::Identity { role, data, .. } if *role == roles.uid => {
                Some(data[..].try_into().ok().map(|uid| Identity::Hidden(Uid(uid))))
            }
            _ => None,
        })?;
        identity.ok_or(Error::BadIdentity(roles.name))
    }

    /// Whether the message gives this user as that party, by the exact ID or by its UID. It is only a claim until
    /// [`Self::verify`] agrees.
    pub fn names(&self, party: Party, user: User) -> Result<bool, Error> {
        match self.identity(party)? {
            Identity::Uri(id) => Ok(id == user.id),
            Identity::Hidden(uid) => {
                self.check_kms(party, user.kms)?;
                Ok(uid == user.uid(self.ntp_time()?)?)
            }
        }
    }

    /// Checks that there is a signature, whether or not it verifies.
    pub fn check_signed(&self) -> Result<(), Error> {
        matches!(self.end, End::Signature { .. }).then_some(()).ok_or_else(|| self.absent("SIGN"))
    }

    /// Checks that the initiator whom the message names signed it. Public keys are enough.
    pub fn verify(&self, kms: &Kms) -> Result<(), Error> {
        let (signed, signature) = match self.end {
            End::Signature { algorithm: ECCSI, offset } => self.octets.split_at(offset),
            End::Signature { algorithm, .. } => {
                return Err(Error::Unsupported { what: "signature type", value: algorithm });
            }
            _ => return Err(self.absent("SIGN")),
        };
        self.check_kms(Party::Initiator, kms)?;
        self.check_id_scheme()?;
        let signer = match self.identity(Party::Initiator)? {
            Identity::Uri(id) => kms.user(id).uid(self.ntp_time()?)?,
            Identity::Hidden(uid) => uid,
        };
        eccsi::verify(&kms.kpak, &signer.0, signed, signature).then_some(()).ok_or(Error::BadSignature)
    }

    /// Decrypts the key with the responder's secrets. It does not look at the signature.
    pub fn recover(&self, responder: User) -> Result<Key, Error> {
        let (parameter_set, data) = self.encapsulated()?;
        if parameter_set != PARAMETER_SET {
            return Err(Error::Unsupported { what: "SAKKE parameter set", value: parameter_set });
        }
        self.check_kms(Party::Responder, responder.kms)?;
        self.check_id_scheme()?;
        let time = self.ntp_time()?;
        sakke::decapsulate(&responder.kms.z, &responder.uid(time)?.0, &responder.receiver_key(time)?, data)
            .ok_or_else(|| Error::NotEncryptedTo(responder.id.to_owned()))
    }

    /// The timestamp, which selects the key period.
    fn ntp_time(&self) -> Result<u64, Error> {
        let (format, seconds) = self.only("T", |payload| match payload {
            Payload::Timestamp { format, value } => Some((*format, u32::from_be_bytes(*value.first_chunk()?))),
            _ => None,
        })?;
        match (format, u64::from(seconds)) {
            (COUNTER, _) => Err(Error::Unsupported { what: "timestamp type", value: format }),
            (_, seconds @ FIRST_NTP_TIME..) => Ok(seconds),
            (_, seconds) => Ok(seconds + (1 << 32)),
        }
    }

    /// Another scheme derives identifiers in another way, so neither the signature nor the key could be judged.
    fn check_id_scheme(&self) -> Result<(), Error> {
        self.payloads.iter().try_for_each(|payload| match *payload {
            Payload::Sakke { id_scheme: value, .. } if value != HASHED_UID_SCHEME => {
                Err(Error::Unsupported { what: "ID scheme", value })
            }
            _ => Ok(()),
        })
    }

    /// RFC 6509 lets a message leave the key server unnamed.
    fn check_kms(&self, party: Party, kms: &Kms) -> Result<(), Error> {
        let roles = party.roles();
        match self.only(roles.kms_name, |payload| match payload {
            Payload::Identity { role, data, .. } if *role == roles.kms => Some(data),
            _ => None,
        }) {
            Ok(uri) if uri != kms.uri.as_bytes() => Err(Error::OtherKms(String::from_utf8_lossy(uri).into_owned())),
            Ok(_) | Err(Error::Missing(_)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn only<'a, T>(&'a self, name: &'static str, pick: impl Fn(&'a Payload) -> Option<T>) -> Result<T, Error> {
        let mut picked = self.payloads.iter().filter_map(pick);
        let first = picked.next().ok_or_else(|| self.absent(name))?;
        picked.next().map_or(Ok(first), |_| Err(Error::Repeated(name)))
    }

    /// A payload that was not found may lie behind one that could not be read.
    fn absent(&self, name: &'static str) -> Error {
        match self.end {
            End::Unknown { kind } => Error::Unsupported { what: "payload type", value: kind },
            _ => Error::Missing(name),
        }
    }
}
