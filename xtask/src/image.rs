//! A container image, made of this machine's files, so that no base image has to be pulled.
//!
//! The archive is an OCI layout. It also has the `manifest.json` that older Docker reads.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

use anyhow::Context as _;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tar::{Builder, EntryType, Header};

use crate::programs::output;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the image is called once it is loaded.
pub const NAME: &str = concat!("keystile:", env!("CARGO_PKG_VERSION"));

/// The user and group that the server runs as.
pub const USER: u64 = 65532;

/// The system's file of certificates, which is copied in.
pub const CERTIFICATES: &str = "/etc/ssl/certs/ca-certificates.crt";

/// The terms of the libraries and certificates that are copied in, where Debian keeps them.
const NOTICES: [&str; 3] = [
    "/usr/share/doc/libc6/copyright",
    "/usr/share/doc/libgcc-s1/copyright",
    "/usr/share/doc/ca-certificates/copyright",
];

/// Writes an image of `binary` that `docker load` and `podman load` take.
pub fn write(binary: &Path, archive: &Path) -> anyhow::Result<()> {
    let layer = Blob::new("layer.v1.tar", root_files(binary)?);
    let config = Blob::new("config.v1+json", config(&layer).to_string().into());
    let manifest = json!({
        "schemaVersion": 2,
        "mediaType": "application/vnd.oci.image.manifest.v1+json",
        "config": config.descriptor(),
        "layers": [layer.descriptor()],
    });
    let manifest = Blob::new("manifest.v1+json", manifest.to_string().into());

    let mut named = manifest.descriptor();
    named["annotations"] = json!({
        "org.opencontainers.image.ref.name": NAME,
        "io.containerd.image.name": format!("docker.io/library/{NAME}"),
    });
    let index = json!({"schemaVersion": 2, "manifests": [named]});
    let for_docker =
        json!([{"Config": config.path(), "RepoTags": [NAME], "Layers": [layer.path()]}]);

    let mut tar = Builder::new(File::create(archive)?);
    for (path, json) in [
        ("oci-layout", json!({"imageLayoutVersion": "1.0.0"})),
        ("index.json", index),
        ("manifest.json", for_docker),
    ] {
        add_file(&mut tar, path, 0o644, json.to_string().as_bytes())?;
    }
    for blob in [manifest, config, layer] {
        add_file(&mut tar, &blob.path(), 0o644, &blob.bytes)?;
    }
    Ok(tar.finish()?)
}

fn config(layer: &Blob) -> Value {
    const SECOND: u64 = 1_000_000_000;

    let architecture = match std::env::consts::ARCH {
        "x86_64" => "amd64",
        "aarch64" => "arm64",
        other => other,
    };

    json!({
        "architecture": architecture,
        "os": "linux",
        "created": "1970-01-01T00:00:00Z",
        "rootfs": {"type": "layers", "diff_ids": [layer.digest()]},
        "history": [{"created": "1970-01-01T00:00:00Z", "created_by": "cargo xtask dist"}],
        "config": {
            "User": format!("{USER}:{USER}"),
            "Entrypoint": ["/usr/bin/keystile"],
            "Cmd": ["serve"],
            "Env": ["PATH=/usr/bin", "KEYSTILE_LISTEN=0.0.0.0:8080", format!("SSL_CERT_FILE={CERTIFICATES}")],
            "WorkingDir": "/data",
            "Volumes": {"/data": {}},
            "ExposedPorts": {"8080/tcp": {}},
            "Labels": {"org.opencontainers.image.version": VERSION},
            "Healthcheck": {
                "Test": ["CMD", "/usr/bin/keystile", "health"],
                "Interval": 15 * SECOND,
                "Timeout": 8 * SECOND,
                "StartPeriod": 60 * SECOND,
                "Retries": 3,
            },
        },
    })
}

fn root_files(binary: &Path) -> anyhow::Result<Vec<u8>> {
    let user = format!("keystile:x:{USER}:{USER}::/data:/sbin/nologin\n");
    let group = format!("keystile:x:{USER}:\n");
    let mut files = vec![
        ("/usr/bin/keystile".to_owned(), 0o755, fs::read(binary)?),
        ("/etc/passwd".to_owned(), 0o644, user.into()),
        ("/etc/group".to_owned(), 0o644, group.into()),
        (
            "/etc/nsswitch.conf".to_owned(),
            0o644,
            "hosts: files dns\n".into(),
        ),
    ];

    let certificates =
        fs::read(CERTIFICATES).with_context(|| format!("cannot read {CERTIFICATES}"))?;
    files.push((CERTIFICATES.to_owned(), 0o644, certificates));
    for library in libraries(binary)? {
        let contents = fs::read(&library)?;
        files.push((library, 0o755, contents));
    }
    for notice in NOTICES {
        if let Ok(contents) = fs::read(notice) {
            files.push((notice.to_owned(), 0o644, contents));
        }
    }

    let mut folders = BTreeSet::new();
    for (path, ..) in &files {
        let parents = Path::new(path.trim_start_matches('/')).ancestors().skip(1);
        folders.extend(parents.filter(|folder| *folder != Path::new("")));
    }

    let mut tar = Builder::new(Vec::new());
    add_folder(&mut tar, Path::new("data"), 0o700, USER)?;
    add_folder(&mut tar, Path::new("tmp"), 0o1777, 0)?;
    for folder in folders {
        add_folder(&mut tar, folder, 0o755, 0)?;
    }
    for (path, mode, contents) in &files {
        add_file(&mut tar, path.trim_start_matches('/'), *mode, contents)?;
    }
    Ok(tar.into_inner()?)
}

/// The shared libraries that `binary` loads, and their loader.
fn libraries(binary: &Path) -> anyhow::Result<Vec<String>> {
    let listed = output(Command::new("ldd").arg(binary))?;
    let paths = listed
        .split_whitespace()
        .filter(|word| word.starts_with('/'));
    let mut libraries: Vec<_> = paths.map(str::to_owned).collect();

    // Before 2.34, glibc loads these to look up a host name.
    let libc = libraries
        .iter()
        .find(|path| path.ends_with("/libc.so.6"))
        .cloned();
    for name in ["libnss_files.so.2", "libnss_dns.so.2", "libresolv.so.2"] {
        let path = libc
            .as_deref()
            .unwrap_or_default()
            .replace("libc.so.6", name);
        if Path::new(&path).is_file() && !libraries.contains(&path) {
            libraries.push(path);
        }
    }
    Ok(libraries)
}

fn header(kind: EntryType, mode: u32, owner: u64, size: usize) -> Header {
    let mut header = Header::new_gnu();
    header.set_entry_type(kind);
    header.set_mode(mode);
    header.set_uid(owner);
    header.set_gid(owner);
    header.set_mtime(0);
    header.set_size(size as u64);
    header
}

fn add_file(
    tar: &mut Builder<impl Write>,
    path: &str,
    mode: u32,
    contents: &[u8],
) -> io::Result<()> {
    tar.append_data(
        &mut header(EntryType::Regular, mode, 0, contents.len()),
        path,
        contents,
    )
}

fn add_folder(tar: &mut Builder<impl Write>, path: &Path, mode: u32, owner: u64) -> io::Result<()> {
    tar.append_data(
        &mut header(EntryType::Directory, mode, owner, 0),
        path,
        io::empty(),
    )
}

/// A part of the image, which the others name by its hash.
struct Blob {
    kind: &'static str,
    hash: String,
    bytes: Vec<u8>,
}

impl Blob {
    fn new(kind: &'static str, bytes: Vec<u8>) -> Self {
        let hash = Sha256::digest(&bytes)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        Self { kind, hash, bytes }
    }

    fn digest(&self) -> String {
        format!("sha256:{}", self.hash)
    }

    fn path(&self) -> String {
        format!("blobs/sha256/{}", self.hash)
    }

    fn descriptor(&self) -> Value {
        json!({
            "mediaType": format!("application/vnd.oci.image.{}", self.kind),
            "digest": self.digest(),
            "size": self.bytes.len(),
        })
    }
}
