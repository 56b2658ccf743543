//! What a server did to its files and told its clients, as strace saw it.

use std::path::Path;

/// One successful system call.
pub(super) enum Step {
    Create {
        name: String,
    },
    Write {
        name: String,
        offset: usize,
        bytes: Vec<u8>,
    },
    Truncate {
        name: String,
        length: usize,
    },
    Sync {
        name: String,
    },
    Remove {
        name: String,
    },
    SyncFolder,
    /// Something that was sent to a client or printed.
    Say(String),
}

/// strace prints each call as one line when it returns, with its files' paths, and all text in hex.
pub(super) const OPTIONS: &str = "-D -f -qq -y -xx -z -s 100000 --seccomp-bpf -e signal=none \
    -e trace=openat,write,writev,sendto,pwrite64,ftruncate,fsync,fdatasync,?unlink,unlinkat";

/// Keeps the steps that concern files in `folder`, or clients.
pub(super) fn parse(trace: &str, folder: &Path) -> Vec<Step> {
    trace
        .lines()
        .filter_map(|line| parse_line(line, folder))
        .collect()
}

fn parse_line(line: &str, folder: &Path) -> Option<Step> {
    let (_, call) = line.split_once(' ')?;
    let (function, rest) = call.trim_start().split_once('(')?;
    let (arguments, result) = rest.rsplit_once(") = ")?;
    let last_number = || arguments.rsplit(' ').next().unwrap().parse().unwrap();

    let path = match function {
        "openat" => between(result, '<', '>')?,
        "unlink" | "unlinkat" => between(arguments, '"', '"')?,
        _ => between(arguments, '<', '>')?,
    };
    let path = String::from_utf8(path).ok()?;

    let Ok(name) = Path::new(&path).strip_prefix(folder) else {
        let is_said = path.starts_with("socket:") || path.starts_with("pipe:");
        let text = String::from_utf8_lossy(&between(arguments, '"', '"')?).into_owned();
        return is_said.then_some(Step::Say(text));
    };
    let name = name.display().to_string();

    match function {
        "openat" if arguments.contains("O_CREAT") => Some(Step::Create { name }),
        "openat" => None,
        "pwrite64" => Some(Step::Write {
            name,
            offset: last_number(),
            bytes: between(arguments, '"', '"')?,
        }),
        "ftruncate" => Some(Step::Truncate {
            name,
            length: last_number(),
        }),
        "fsync" | "fdatasync" if name.is_empty() => Some(Step::SyncFolder),
        "fsync" | "fdatasync" => Some(Step::Sync { name }),
        "unlink" | "unlinkat" => Some(Step::Remove { name }),
        _ => panic!("the model of the disk knows no {function}, which was called on {name}"),
    }
}

/// The bytes that are written as `\x00` between two marks.
fn between(text: &str, start: char, end: char) -> Option<Vec<u8>> {
    let (_, rest) = text.split_once(start)?;
    let (hex, _) = rest.split_once(end)?;

    let pairs = hex
        .as_bytes()
        .chunks(4)
        .map(|escape| str::from_utf8(escape.get(2..)?).ok());
    pairs
        .map(|pair| u8::from_str_radix(pair?, 16).ok())
        .collect()
}
