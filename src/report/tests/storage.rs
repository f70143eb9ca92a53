//! Result files read back, and report files written.

use std::fs;

use super::*;
use crate::report::{Error, files, json};

fn read(bytes: &[u8]) -> Result<Results, Error> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("old.json"), bytes).unwrap();
    json::read(dir.path().join("old.json"))
}

#[test]
fn the_published_schema_is_current() {
    let schema = serde_json::to_string_pretty(&schemars::schema_for!(Results)).unwrap();
    assert_current("docs/result.schema.json", &(schema + "\n"));
}

#[test]
fn json_reads_back_however_windows_saved_it() {
    let json = render(json::write, &hostile(Command::Run));
    let marked = format!("\u{FEFF}{}", json.replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [json.as_bytes(), marked.as_bytes(), &utf16] {
        let results = read(bytes).unwrap();
        assert_eq!(results.notes, hostile(Command::Run).notes);
        assert_eq!(render(json::write, &results), json);
    }
}

#[test]
fn a_file_that_cannot_be_used_is_named_with_the_place_and_the_cause() {
    let good = render(json::write, &run());
    let odd_verdict = good.replacen("\"fail\"", "\"\\u001b[2J\"", 1);
    for (bytes, expected) in [
        (&b""[..], "line 1: not an mcvet result file: it is empty"),
        (b"\n<testsuites/>", "line 2: not an mcvet result file: it is not a JSON object"),
        (b"{\"name\": \"x\"}", "line 1, column 13: not an mcvet result file: missing field `schema`"),
        (
            b"{\"verdict\": 7,\n\"schema\": 2}",
            "line 2: the file has schema 2, and this mcvet reads schema 1; use a newer",
        ),
        (&good.as_bytes()[..20], "the file is cut short"),
        (odd_verdict.as_bytes(), "line 9, column 24: not an mcvet result file: unknown variant `\\u{1b}[2J`"),
        (b"{\n\"Zo\xEB\"", "line 2: byte 0xEB is not UTF-8"),
    ] {
        let error = read(bytes).unwrap_err().to_string();
        assert!(error.contains("old.json: line ") && error.contains(expected), "{error}");
    }
}

#[test]
fn every_scenario_with_messages_gets_its_own_capture_inside_the_directory() {
    let dir = tempfile::tempdir().unwrap();
    let mut results = run();
    let ids = ["../../up", "a/b", "A:b", "NUL", "", &"long".repeat(200)];
    results.scenarios.extend(ids.map(|id| Scenario { id: id.into(), ..scenario(CALL, "x", Pass) }));
    let out = dir.path().join("new/out");
    let paths = files::write_all(&results, &out, &|scenario, out| out.write_all(scenario.id.as_bytes())).unwrap();

    let names: Vec<_> = paths.iter().map(|path| path.file_name().unwrap().to_str().unwrap()).collect();
    assert_eq!(names[..4], ["result.json", "report.html", "junit.xml", "coverage.md"]);
    assert_eq!(names[4], "24.281_11.2.3.1_an-alert-is-relayed.pcapng");
    assert_eq!(names[7..12], ["_.._.._up.pcapng", "a_b.pcapng", "A_b-2.pcapng", "_NUL.pcapng", "_.pcapng"]);
    assert_eq!(fs::read_dir(out.join("captures")).unwrap().count(), 9);
    assert_eq!(fs::read(&paths[9]).unwrap(), b"A:b");
    fs::write(out.join("ordinary"), "").unwrap();
    let permissions = |path: &Path| fs::metadata(path).unwrap().permissions();
    assert_eq!(permissions(&paths[0]), permissions(&out.join("ordinary")));
}

#[test]
fn a_full_disk_leaves_the_old_file_and_no_draft() {
    let dir = tempfile::tempdir().unwrap();
    let paths = files::write_all(&run(), dir.path(), &|_, out| out.write_all(b"good")).unwrap();
    let full =
        |_: &Scenario, out: &mut dyn Write| out.write_all(&[0; 100_000]).and(Err(io::ErrorKind::StorageFull.into()));
    let error = files::write_all(&run(), dir.path(), &full).unwrap_err().to_string();
    assert!(error.starts_with(&format!("{}: cannot write it", paths[4].display())), "{error}");
    assert_eq!(fs::read(&paths[4]).unwrap(), b"good");
    assert_eq!(fs::read_dir(dir.path().join("captures")).unwrap().count(), 3);
}

#[test]
fn a_result_without_a_basis_opens() {
    let json = render(json::write, &run());
    let older: Vec<&str> = json.lines().filter(|line| !line.contains("\"basis\"")).collect();
    assert!(older.len() < json.lines().count());
    let results = read(older.join("\n").as_bytes()).unwrap();
    assert!(results.requirements.iter().all(|requirement| requirement.basis.is_none()));
    assert!(render(crate::report::html::write, &results).contains("<td>shall<td><td>covered"));
}
