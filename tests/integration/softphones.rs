//! Softphones register with `mcvet serve`. Each is set up to use loopback alone: no DNS, STUN or other host.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::common::{Process, mcvet, serve_by};
use crate::lab::Lab;

const IDENTITY: &str = "sip:alice@127.0.0.1";
const PASSWORD: &str = "secret";

/// Runs a softphone until it prints `success`. `question` is typed at the start and after each answer.
fn registers(digest: &str, question: &str, success: &str, set_up: impl Fn(&Lab, &str, &str) -> Command) {
    for (transport, password) in [("udp", ""), ("udp", "password-env: PASSWORD"), ("tcp", "password-env: PASSWORD")] {
        let (lab, mut server) = (Lab::new(), mcvet());
        let bed = format!(
            "version: 1\nsip: {{ digest: [{digest}] }}\nusers:\n  alice: {{ id: \"{IDENTITY}\", public: \"{IDENTITY}\", {password} }}\n"
        );
        server.env("PASSWORD", PASSWORD).env("MCVET_LOG", "debug");
        let server = serve_by(server, &["--role", "server", "--testbed", &lab.write("bed.yaml", &bed)]);
        let mut command = set_up(&lab, &server.address, transport);
        command.env_clear().env("HOME", lab.0.path()).env("TMPDIR", lab.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut phone = Process(command.spawn().expect("the softphone is installed"));
        let (output, (sender, lines)) = (BufReader::new(phone.0.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let (end, mut said) = (Instant::now() + Duration::from_secs(60), String::new());
        let mut is_answered = true;
        while !said.contains(success) {
            if is_answered {
                phone.0.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
            }
            let line = end.checked_duration_since(Instant::now()).and_then(|left| lines.recv_timeout(left).ok());
            let line = line.unwrap_or_else(|| panic!("no registration over {transport}: {said}"));
            is_answered = line.starts_with("registered");
            said += &line;
        }
        let answered = std::iter::from_fn(|| server.log.recv_timeout(Duration::from_secs(60)).ok());
        let first = answered.into_iter().find(|line| line.contains("SIP/2.0 ") && !line.contains("REGISTER")).unwrap();
        assert_eq!(first.contains("401 Unauthorized"), !password.is_empty(), "{first}");
    }
}

#[test]
#[ignore = "needs linphonec"]
fn linphone_registers() {
    registers("MD5, SHA-256", "status register\n", "registered, identity=", |lab, server, transport| {
        std::fs::create_dir_all(lab.path(".local/share/linphone")).unwrap();
        // Its network monitor would look for a route to a public address.
        let settings = format!(
            "[sip]\nbind_address=127.0.0.1\nsip_port=-1\nsip_tcp_port=-1\nsip_tls_port=0\nuse_ipv6=0\n\
            auto_net_state_mon=0\nregister_only_when_network_is_up=0\nguess_hostname=0\ncontact={IDENTITY}\n\
            default_proxy=0\n[net]\ndns_srv_enabled=0\ndns_search_enabled=0\n\
            [proxy_0]\nreg_proxy=<sip:{server};transport={transport}>\nreg_identity={IDENTITY}\nreg_sendregister=1\n\
            publish=0\n[auth_info_0]\nusername=alice\npasswd={PASSWORD}\n"
        );
        let mut command = Command::new("linphonec");
        command.args(["-c", &lab.write("linphonerc", &settings)]);
        command
    });
}

#[test]
#[ignore = "needs baresip"]
fn baresip_registers() {
    // baresip 1.0 gives up on a 401 that also offers an algorithm which it lacks.
    registers("MD5", "", "200 OK", |lab, server, transport| {
        let modules = "module_path /usr/lib/baresip/modules\nmodule g711.so\nmodule_app account.so";
        lab.write(
            "config",
            &format!("sip_listen 127.0.0.1:0\nnet_interface 127.0.0.1\ndns_server {server}\n{modules}\n"),
        );
        let outbound = format!("outbound=\"sip:{server};transport={transport}\"");
        lab.write("accounts", &format!("<{IDENTITY}>;auth_pass={PASSWORD};{outbound};regint=600\n"));
        let mut command = Command::new("baresip");
        command.args(["-4", "-f", &lab.path("")]);
        command
    });
}
