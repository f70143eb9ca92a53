//! The users of a load run: made from a pattern, read from CSV, or the test bed's own.

use std::collections::HashMap;
use std::path::Path;

use crate::sip::Uri;
use crate::testbed::{Group, Testbed, User};

/// Far above what one process can usefully drive.
pub const MAX_USERS: usize = 1_000_000;

/// `{n}` stands for the number of the user or group, from 1.
pub struct Patterns<'a> {
    pub id: &'a str,
    pub public: &'a str,
    pub group: &'a str,
}

/// MCVideo ID, public identity, and group if the user is in one.
type Row = (Uri, Uri, Option<Uri>);

pub fn from_patterns(
    base: &Testbed,
    users: usize,
    group_size: usize,
    patterns: &Patterns<'_>,
) -> Result<Testbed, String> {
    let fill = |pattern: &str, n: usize| match pattern.contains("{n}") {
        true => pattern.replace("{n}", &n.to_string()).parse::<Uri>().map_err(|error| error.to_string()),
        false => Err(format!("the pattern `{pattern}` has no {{n}}")),
    };
    let row = |n: usize| {
        Ok((fill(patterns.id, n + 1)?, fill(patterns.public, n + 1)?, Some(fill(patterns.group, n / group_size + 1)?)))
    };
    Ok(with_rows(base, (0..users).map(row).collect::<Result<_, String>>()?))
}

/// The header names the columns `id`, `public` and `group`. Only the first is needed; others are ignored.
pub fn from_csv(base: &Testbed, path: &Path) -> Result<Testbed, String> {
    let read = || {
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        rows(&crate::text::decode(&bytes).map_err(|error| error.to_string())?)
    };
    read().map(|rows| with_rows(base, rows)).map_err(|cause| format!("{}: {cause}", path.display()))
}

fn rows(text: &str) -> Result<Vec<Row>, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // A spreadsheet may put a title or a `sep=` line above the header, and its delimiter depends on the locale.
    let is_header = |line: &str, delimiter: u8| {
        line.split(char::from(delimiter)).any(|cell| cell.trim().trim_matches('"').eq_ignore_ascii_case("id"))
    };
    let mut candidates =
        text.lines().enumerate().take(20).flat_map(|(at, line)| b",;\t|".map(|delimiter| (at, line, delimiter)));
    let (skipped, _, delimiter) =
        candidates.find(|(_, line, d)| is_header(line, *d)).ok_or("no header line has a column named `id`")?;
    let table = text.splitn(skipped + 1, '\n').last().unwrap_or_default();
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(table.as_bytes());
    let header = reader.headers().map_err(|error| error.to_string())?.clone();
    let names = ["id", "public", "group"];
    let columns = names.map(|name| header.iter().position(|cell| cell.eq_ignore_ascii_case(name)));
    // A misspelt column would silently give users the wrong identities.
    let unused = header.iter().enumerate().filter(|(at, _)| !columns.contains(&Some(*at)));
    if let Some((cell, hint)) = unused
        .map(|(_, cell)| (cell, crate::text::did_you_mean(&cell.to_lowercase(), names)))
        .find(|(_, hint)| !hint.is_empty())
    {
        return Err(format!("line {}: the column `{cell}` is unknown or repeated{hint}", skipped + 1));
    }

    let (mut rows, mut seen) = (Vec::new(), [HashMap::new(), HashMap::new()]);
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        let line = skipped as u64 + record.position().map_or(0, csv::Position::line);
        let cell = |column: Option<usize>| {
            let text = column.and_then(|at| record.get(at)).map(str::trim).filter(|text| !text.is_empty());
            text.map(str::parse::<Uri>).transpose().map_err(|error| format!("line {line}: {error}"))
        };
        if record.iter().all(str::is_empty) {
            continue;
        } else if record.iter().skip(header.len()).any(|extra| !extra.is_empty()) {
            return Err(format!(
                "line {line}: more cells than the header has; put a URI that holds the delimiter in quotes"
            ));
        } else if rows.len() == MAX_USERS {
            return Err(format!("line {line}: more users than mcvet's limit of {MAX_USERS}"));
        }
        let id = cell(columns[0])?.ok_or_else(|| format!("line {line}: the id is empty"))?;
        let public = cell(columns[1])?.unwrap_or_else(|| id.clone());
        for (seen, identity) in seen.iter_mut().zip([&id, &public]) {
            if let Some(earlier) = seen.insert(identity.clone(), line) {
                return Err(format!("line {line}: {identity} is already on line {earlier}"));
            }
        }
        rows.push((id, public, cell(columns[2])?));
    }
    if rows.len() < 2 { Err("it must list at least two users".into()) } else { Ok(rows) }
}

/// Users with every right, each affiliated to one prearranged group, in place of the cast.
fn with_rows(base: &Testbed, rows: Vec<Row>) -> Testbed {
    let (mut groups, mut places, model): (Vec<Group>, HashMap<Uri, usize>, _) =
        (Vec::new(), HashMap::new(), User::default());
    let users = rows.into_iter().zip(1u64..).map(|((id, public, group), n)| {
        let name = format!("user{n}");
        if let Some(id) = group {
            let at = *places.entry(id.clone()).or_insert_with(|| {
                groups.push(Group { name: format!("group{}", groups.len() + 1), id, ..Group::default() });
                groups.len() - 1
            });
            groups[at].members.push(name.clone());
            groups[at].affiliated.push(name.clone());
        }
        User { name, id, public, client_id: format!("urn:uuid:6d637665-7400-4000-9000-{n:012x}"), ..model.clone() }
    });
    let users = users.collect();
    let mut bed = Testbed::new(base.system.clone(), users, groups, Vec::new());
    (bed.access, bed.keys) = (base.access.clone(), base.keys.clone());
    bed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_reads_alike_however_a_spreadsheet_saved_it() {
        let plain = rows("id,public,group\nsip:1001@x,tel:+1,sip:g@x\nsip:b@x,,\n").unwrap();
        assert_eq!((plain[1].1.as_str(), plain[0].2.is_some(), plain[1].2.is_some()), ("sip:b@x", true, false));
        for saved in [
            "sep=;\r\nName;GROUP;\"ID\";Public\r\nZoë; sip:g@x ;\"sip:1001@x\";tel:+1\r\n;;;\r\nB;;sip:b@x",
            "Our users\r\rid\tpublic\tgroup\rsip:1001@x\ttel:+1\tsip:g@x\rsip:b@x\r",
        ] {
            assert_eq!(rows(saved).unwrap(), plain, "{saved}");
        }
    }

    #[test]
    fn a_bad_list_is_refused_at_its_line() {
        for (text, cause) in [
            ("user\nsip:a@x\n", "no header line"),
            (
                "id,pubic\nsip:a@x,sip:b@x\n",
                "line 1: the column `pubic` is unknown or repeated; did you mean `public`?",
            ),
            ("title\nid\nsip:a@x\n1002\n", "line 4: `1002` is not a URI"),
            ("id\nsip:a@x\nsip:a@X\n", "line 3: sip:a@X is already on line 2"),
            ("id;group\nsip:a@x;user=phone;sip:g@x\n", "line 2: more cells"),
        ] {
            let error = rows(text).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }
}
