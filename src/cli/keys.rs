//! `mcvet keys`.

use std::io::Write;
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::Error;
use super::link::load_bed;
use crate::mcvideo::keys::Xpk;
use crate::testbed::Testbed;
use crate::testbed::unix_time;

/// Write the test keys, with which to provision an implementation
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcvet keys --testbed testbed.yaml keys.json")]
pub struct Args {
    /// The JSON file to make. It holds secrets, and must not exist yet
    file: PathBuf,
    /// The identities, and the seed or key server [default: the built-in cast]
    #[arg(long, value_name = "FILE")]
    testbed: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<u8, Error> {
    let bed = load_bed(args.testbed.as_deref(), None, Testbed::standard)?;
    let (kms, xpk) =
        (bed.keys.kms(), |xpk: &Xpk| json!({ "id": format!("{:08x}", xpk.id.0), "key": xpk.key.expose() }));
    // mcvet signs at the test bed's time, and a real implementation at the present one.
    let issued = |id: &str| {
        let mut periods: Vec<_> =
            [bed.keys.time(), unix_time()].iter().flat_map(|&time| kms.user(id).keys(time)).collect();
        periods.dedup();
        let fields = |keys: &crate::mcvideo::keys::UserKeys| json!({ "period-number": keys.period_number, "ssk": keys.ssk, "pvt": keys.pvt, "rsk": keys.rsk });
        (id.to_owned(), periods.iter().map(fields).collect::<Value>())
    };
    let holders = bed.users().iter().map(|user| &user.id).chain([&bed.system.controlling, &bed.system.non_controlling]);
    let (public, period) = (kms.public_keys(), kms.period());
    let document = json!({
        "version": 1,
        "csk": xpk(bed.keys.csk()),
        "spk": xpk(bed.keys.spk()),
        "kms": {
            "uri": kms.uri(),
            "period": period.length,
            "offset": period.offset,
            "authentication-key": public.authentication,
            "encryption-key": public.encryption,
        },
        "users": holders.map(|id| issued(id.as_str())).collect::<Map<_, _>>(),
    });
    // A temporary file is readable by its owner alone, and stays so under its new name.
    let write = || -> std::io::Result<()> {
        let path = std::path::absolute(&args.file)?;
        let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
        writeln!(file, "{document:#}")?;
        file.persist_noclobber(path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| format!("cannot write {}: {error}", args.file.display()))?;
    Ok(0)
}
