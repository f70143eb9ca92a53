//! Files for tests against a live peer: test beds, features and certificates, in a directory of their own.

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use serde_json::Value;

use crate::common::{Ran, mcvet};

pub const PASSWORD: &str = "pass word";

pub struct Lab(pub tempfile::TempDir);

impl Lab {
    pub fn new() -> Lab {
        Lab(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    pub fn write(&self, name: &str, text: &str) -> String {
        std::fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    /// A test bed of the whole cast, in which every user has these keys, and then `more`.
    pub fn bed(&self, name: &str, keys: &str, more: &str) -> String {
        let casts = [include_str!("../../src/testbed/cast.yaml"), include_str!("../../src/testbed/cast-2.yaml")];
        let casts: [Value; 2] = casts.map(|text| serde_yaml::from_str(text).unwrap());
        let [users, groups]: [Vec<Value>; 2] = ["users", "groups"]
            .map(|key| casts.iter().flat_map(|cast| cast[key].as_array().unwrap().clone()).collect());
        let aliases = users.iter().filter_map(|user| user["aliases"].as_array()).flatten();
        let name_of = |entry: &Value| entry["name"].as_str().unwrap().to_owned();
        let identity = |entry| format!("  {0}: sip:{0}@mcvideo.example.org\n", name_of(entry));
        let aliases: std::collections::BTreeSet<String> = aliases.map(identity).collect();
        let [users, groups, aliases]: [String; 3] = [
            users.iter().map(|user| format!("  {}: {{ {keys} }}\n", name_of(user))).collect(),
            groups.iter().map(identity).collect(),
            aliases.into_iter().collect(),
        ];
        self.write(name, &format!("version: 2\nusers:\n{users}groups:\n{groups}aliases:\n{aliases}{more}"))
    }

    /// Writes ca.pem, and for each name NAME.pem and NAME.key, which are good for localhost.
    pub fn certify(&self, names: &[&str]) {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        params.distinguished_name.push(DnType::CommonName, "mcvet test authority");
        let authority = CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap();
        self.write("ca.pem", &authority.pem());
        for name in names {
            let key = KeyPair::generate().unwrap();
            let certificate = CertificateParams::new(["localhost".into()]).unwrap().signed_by(&key, &authority);
            self.write(&format!("{name}.pem"), &certificate.unwrap().pem());
            self.write(&format!("{name}.key"), &key.serialize_pem());
        }
    }
}

/// `mcvet run` with JSON output, and with `PASSWORD` and a token in the environment.
pub fn run_live(arguments: &[&str]) -> Ran {
    let mut command = mcvet();
    command
        .args(["run", "--quick", "--format", "json"])
        .args(arguments)
        .envs([("PASSWORD", PASSWORD), ("TOKEN", "t0ken")]);
    command.output().unwrap().into()
}

/// The scenarios that apply.
pub fn applicable(result: &Value) -> Vec<&Value> {
    result["scenarios"].as_array().unwrap().iter().filter(|scenario| scenario["verdict"] != "not-applicable").collect()
}

/// Gives how many scenarios passed.
#[track_caller]
pub fn assert_passes(ran: &Ran) -> usize {
    let result = ran.json();
    let others = applicable(&result).into_iter().filter(|scenario| scenario["verdict"] != "pass");
    let findings = result["findings"].as_array().unwrap().iter();
    let faults = (others.map(|s| format!("{} {} {}", s["id"], s["verdict"], s["reason"])).take(12)).chain(
        findings
            .map(|f| format!("{} {}: {}, not {}", f["scenario"], f["requirement"], f["actual"], f["expected"]))
            .take(12),
    );
    let faults: Vec<String> = faults.collect();
    assert!(
        ran.status == 0 && faults.is_empty() && !ran.stderr.contains("WARN"),
        "{}\n{}",
        faults.join("\n"),
        ran.stderr
    );
    applicable(&result).len()
}
