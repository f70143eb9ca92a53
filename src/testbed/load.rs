//! From a test bed file to the test bed: the cast, cut down to what is mapped and given the user's identities.

use std::collections::{BTreeMap, HashMap};
use std::io::Read;
use std::path::Path;

use serde::Deserialize;

use super::access::{Access, Credentials, Node, Program, Tls, Upper};
use super::file::{self, File, VERSION};
use super::mistake::{Error, hint};
use super::secret::Source;
use super::system::Priorities;
use super::values::{self, Identity};
use super::{Alias, Authorisation, Group, System, Testbed, User};
use crate::sip::Uri;
use crate::yaml;

const MAX_BYTES: u64 = 1 << 20;

type Checked<T = ()> = Result<T, yaml::Error>;

impl Testbed {
    pub fn load(path: &Path) -> Result<Testbed, Error> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::of_file(path, error))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::of_file(path, "it is over 1 MiB, too large for a test bed"));
        }
        Testbed::parse(&crate::text::decode(&bytes).map_err(|error| Error::of_file(path, error))?, path)
    }

    /// `path` is for messages, and for the paths in the text.
    pub fn parse(text: &str, path: &Path) -> Result<Testbed, Error> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let path_from_root = std::path::absolute(path).map_err(|error| Error::of_file(path, error))?;
        let reader = Reader { text: &text, directory: path_from_root.parent().unwrap_or(&path_from_root) };
        reader.read().map_err(|error| Error::drawn(path, &text, error))
    }
}

struct Reader<'a> {
    text: &'a str,
    directory: &'a Path,
}

impl Reader<'_> {
    fn wrong<T>(&self, keys: &[&str], message: impl Into<String>) -> Checked<T> {
        Err(yaml::error_at(self.text, keys, message.into()))
    }

    fn read(&self) -> Checked<Testbed> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        if let Some((at, control)) = self.text.char_indices().find(|(_, c)| c.is_control() && !"\t\n".contains(*c)) {
            let column = 1 + self.text[..at].chars().rev().take_while(|c| *c != '\n').count();
            let message = format!("the control character U+{:04X} is not text; remove it", u32::from(control));
            return Err(yaml::Error { line: crate::text::line_at(self.text.as_bytes(), at), column, message });
        }
        yaml::check(self.text)?;
        // A later version may have keys that this one does not know, so its number is looked at first.
        let version = yaml::parse(self.text)
            .map_or_else(|_| yaml::parse(self.text).map(|f: File| f.version), |v: Versioned| Ok(v.version))?;
        if !(1..=VERSION).contains(&version) {
            let hint = if version > VERSION { "use a newer mcvet" } else { "write `version: 2`" };
            return self
                .wrong(&["version"], format!("this mcvet reads versions 1 to {VERSION}, not {version}; {hint}"));
        }
        let mut file: File = yaml::parse(self.text)?;
        let mut bed = self.cast(&file)?;
        bed.system = system(&mut file, bed.system.clone());
        if let Some(keys) = file.keys.take() {
            bed.keys = keys.read(self.text, &bed)?;
        }
        bed.access = self.access(file, &bed)?;
        Ok(bed)
    }

    fn cast(&self, file: &File) -> Checked<Testbed> {
        let cast = if file.version == 1 { Testbed::version_1() } else { Testbed::standard() };
        if file.users.is_none() && file.groups.is_none() && file.aliases.is_none() {
            return Ok(Testbed::clone(&cast));
        }
        self.known("users", &file.users, cast.users.iter().map(|user| &user.name))?;
        self.known("groups", &file.groups, cast.groups.iter().map(|group| &group.name))?;
        self.known("aliases", &file.aliases, cast.aliases.iter().map(|alias| &alias.name))?;
        let mut users = Vec::new();
        for user in &cast.users {
            match entry(&file.users, &user.name) {
                Some(Some(given)) => users.push(self.user(user, given)?),
                None if user.bound => {}
                _ => users.push(user.clone()),
            }
        }
        let groups = cast
            .groups
            .iter()
            .filter_map(|group| entry(&file.groups, &group.name).map(|id| Group { id: id.0.clone(), ..group.clone() }));
        let aliases = cast.aliases.iter().filter_map(|alias| {
            entry(&file.aliases, &alias.name).map(|id| Alias { id: id.0.clone(), name: alias.name.clone() })
        });
        let mut bed = Testbed::new(cast.system.clone(), users, groups.collect(), aliases.collect());
        let is_mapped = |name: &String| bed.names.contains_key(name);
        for user in &mut bed.users {
            user.aliases.retain(|alias| is_mapped(&alias.name));
            user.may_change_group_of.retain(is_mapped);
        }
        for group in &mut bed.groups {
            group.members.retain(is_mapped);
            group.affiliated.retain(is_mapped);
            group.required.retain(is_mapped);
            group.may_start.iter_mut().chain(&mut group.may_join).for_each(|names| names.retain(is_mapped));
        }
        self.distinct(&bed)?;
        self.complete(&bed)?;
        Ok(bed)
    }

    fn known<'a, T>(
        &self,
        section: &str,
        given: &Option<BTreeMap<String, T>>,
        names: impl Iterator<Item = &'a String>,
    ) -> Checked {
        let names: Vec<&str> = names.map(String::as_str).collect();
        let Some((name, _)) = given.iter().flatten().find(|(name, _)| !names.contains(&name.as_str())) else {
            return Ok(());
        };
        if Testbed::needs_version_2(name) && !names.iter().any(|known| Testbed::needs_version_2(known)) {
            return self
                .wrong(&[section, name], format!("`{name}` is not in the cast of version 1; write `version: 2`"));
        }
        self.wrong(&[section, name], format!("`{name}` is not among the cast's {section}{}", hint(name, &names)))
    }

    fn user(&self, usual: &User, given: &file::User) -> Checked<User> {
        let mut user = usual.clone();
        match (&given.id, &given.public) {
            (Some(id), Some(public)) => (user.id, user.public) = (id.0.clone(), public.0.clone()),
            (None, None) => {}
            _ => {
                let message = format!("{} has only one of `id` and `public`; give both, even if equal", user.name);
                return self.wrong(&["users", &user.name], message);
            }
        }
        user.client_id = given.client_id.as_ref().map_or(user.client_id, |text| text.0.clone());
        user.organisation = given.organisation.as_ref().map_or(user.organisation, |text| text.0.clone());
        Ok(user)
    }

    /// No two names may stand for the same identity, however it is spelt.
    fn distinct(&self, bed: &Testbed) -> Checked {
        let users = bed.users.iter().flat_map(|user| {
            [("id", &user.id), ("public", &user.public)].map(|(key, uri)| (vec!["users", &user.name, key], uri))
        });
        let groups = bed.groups.iter().map(|group| (vec!["groups", &group.name], &group.id));
        let aliases = bed.aliases.iter().map(|alias| (vec!["aliases", &alias.name], &alias.id));
        let mut owners: HashMap<&Uri, &str> = HashMap::new();
        for (keys, uri) in users.chain(groups).chain(aliases) {
            if let Some(other) = owners.insert(uri, keys[1]).filter(|other| *other != keys[1]) {
                return self
                    .wrong(&keys, format!("{other} and {} are both {uri}; give each its own identity", keys[1]));
            }
        }
        let mut clients = HashMap::new();
        for user in &bed.users {
            if let Some(other) = clients.insert(user.client_id.to_lowercase(), &user.name) {
                let message = format!("{other} and {} have the same client ID; give each its own", user.name);
                return self.wrong(&["users", &user.name, "client-id"], message);
            }
        }
        Ok(())
    }

    /// A restriction that names somebody who does not exist cannot be provisioned, and its scenarios would fail.
    fn complete(&self, bed: &Testbed) -> Checked {
        let by_users = bed.users.iter().flat_map(|user| {
            let named = user.private_call_list.iter().chain(&user.dedicated_group).chain(&user.emergency_recipient);
            named.chain(&user.incoming_call_list).map(|named| ("users", &user.name, named))
        });
        let aliases = bed.users.iter().flat_map(|user| &user.aliases);
        let by_aliases = aliases.flat_map(|alias| alias.may_call.iter().map(|named| ("aliases", &alias.name, named)));
        let by_groups =
            bed.groups.iter().flat_map(|group| group.constituents.iter().map(|named| ("groups", &group.name, named)));
        match by_users.chain(by_aliases).chain(by_groups).find(|(_, _, named)| bed.id_of(named).is_none()) {
            Some((section, name, named)) => self.wrong(
                &[section, name],
                format!("{name} cannot be provisioned without {named}; map {named} too, or leave {name} out"),
            ),
            None => Ok(()),
        }
    }

    fn access(&self, file: File, bed: &Testbed) -> Checked<Access> {
        let (preamble, timers) = (file.preamble.unwrap_or_default(), file.timers.unwrap_or_default());
        let (register, authorisation) = (preamble.register == Some(true), preamble.authorisation.unwrap_or_default());
        if authorisation == Authorisation::Register && !register {
            return self.wrong(&["preamble", "authorisation"], "no REGISTER is sent; add `register: true`");
        }
        let has_no_domain = |user: &&User| !user.public.as_str().to_ascii_lowercase().starts_with("sip");
        if let Some(user) = bed.users.iter().find(has_no_domain).filter(|_| register && preamble.registrar.is_none()) {
            let message = format!("{}'s public identity has no domain to register at; add `registrar`", user.name);
            return self.wrong(&["preamble", "register"], message);
        }
        let users = file.users.into_iter().flatten().filter_map(|(name, user)| Some((name, user?)));
        let credentials = users.map(|(name, user)| self.credentials(&name, user).map(|found| (name, found)));
        let nodes = file.nodes.into_iter().flatten().map(|(text, role)| match values::node(&text) {
            Some((host, port)) => Ok(Node { host, port, role }),
            None => self.wrong(&["nodes", &text], format!("`{text}` is not an IP address with an optional port")),
        });
        Ok(Access {
            role: file.role,
            target: file.target.map(|address| address.0),
            listen: file.listen.map(|address| address.0),
            outbound_proxy: file.outbound_proxy.map(|address| address.0),
            register,
            registrar: preamble.registrar.map(|uri| uri.0),
            expires: preamble.expires.map(|time| time.0),
            authorisation,
            affiliate: preamble.affiliate == Some(true),
            credentials: credentials.collect::<Checked<_>>()?,
            tls: self.tls(file.tls.unwrap_or_default())?,
            timeout: timers.timeout.map(|time| time.0),
            quiet_time: timers.quiet_time.map(|time| time.0),
            t1: timers.t1.map(|time| time.0),
            reset: file.reset.map(|words| self.program(&["reset"], words)).transpose()?,
            upper_tester: file.upper_tester.map_or(Ok(None), |upper| self.upper(upper))?,
            nodes: nodes.collect::<Checked<_>>()?,
            sip: file.sip.unwrap_or_default().read(self.text)?,
            core_passes: file.core.and_then(|core| core.passes).into_iter().flatten().map(|name| name.0).collect(),
        })
    }

    fn credentials(&self, name: &str, user: file::User) -> Checked<Credentials> {
        if user.username.is_some() && user.username_env.is_some() {
            return self.wrong(&["users", name, "username-env"], "`username` is given too; keep one of them");
        }
        let variable = |name: Option<values::Variable>| name.map(|name| Source::Variable(name.0));
        Ok(Credentials {
            username: user.username.map(|text| Source::Given(text.0.into())).or(variable(user.username_env)),
            password: variable(user.password_env),
            token: variable(user.token_env),
        })
    }

    fn tls(&self, tls: file::Tls) -> Checked<Tls> {
        let path = |text: values::Text| self.directory.join(text.0);
        if tls.certificate.is_some() != tls.key.is_some() {
            return self.wrong(&["tls"], "only one of `certificate` and `key` is given; give both");
        }
        Ok(Tls {
            ca: tls.ca.map(path),
            identity: tls.certificate.map(path).zip(tls.key.map(path)),
            server_name: tls.server_name.map(|text| text.0),
            verify: tls.verify != Some(false),
        })
    }

    fn upper(&self, upper: file::UpperTester) -> Checked<Option<Upper>> {
        match (upper.command, upper.prompts == Some(true)) {
            (Some(_), true) => self.wrong(&["upper-tester", "prompts"], "`command` is given too; keep one of them"),
            (Some(words), false) => Ok(Some(Upper::Program(self.program(&["upper-tester", "command"], words)?))),
            (None, prompts) => Ok(prompts.then_some(Upper::Prompts)),
        }
    }

    fn program(&self, keys: &[&str], words: Vec<String>) -> Checked<Program> {
        let mut words = words.into_iter();
        match words.next().filter(|name| !name.is_empty()) {
            Some(name) => Ok(Program { name, arguments: words.collect(), directory: self.directory.into() }),
            None => self.wrong(keys, "no program is named; write it as [PROGRAM, ARGUMENT]"),
        }
    }
}

fn entry<'a, T>(section: &'a Option<BTreeMap<String, T>>, name: &str) -> Option<&'a T> {
    section.as_ref()?.get(name)
}

fn system(file: &mut File, usual: System) -> System {
    let given = file.identities.take().unwrap_or_default();
    let uri = |identity: Option<Identity>| identity.map(|identity| identity.0);
    let participating = uri(given.participating);
    let resource_priority = file.resource_priority.take().map_or(usual.resource_priority, |given| Priorities {
        normal: given.normal.0,
        imminent_peril: given.imminent_peril.0,
        emergency: given.emergency.0,
    });
    System {
        terminating: uri(given.terminating).or(participating.clone()).unwrap_or(usual.terminating),
        pre_established: uri(given.pre_established).or(participating.clone()).unwrap_or(usual.pre_established),
        participating: participating.unwrap_or(usual.participating),
        controlling: uri(given.controlling).unwrap_or(usual.controlling),
        services: given.services.into_iter().flatten().map(|(service, id)| (service, id.0)).collect(),
        non_controlling: uri(given.non_controlling).unwrap_or(usual.non_controlling),
        resource_priority,
        other_priorities: None,
        emergency_limit: usual.emergency_limit,
        lacks: file.lacks.take().unwrap_or_default(),
        release: file.release.take().map(|release| release.0),
    }
}
