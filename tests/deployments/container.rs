//! The container image, under podman.

use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;
use xtask::image;
use xtask::programs::output;

use crate::support::*;

/// podman with a store of its own, which holds the image.
struct Podman(TempDir);

impl Podman {
    fn with_image() -> Self {
        let podman = Self(TempDir::new().unwrap());
        let archive = podman.0.path().join("image.tar");

        image::write(&binary(), &archive).unwrap();
        output(podman.command("load -i").arg(&archive)).unwrap();
        assert_has(&podman.run("images"), "keystile");

        // `load` reads the OCI layout, for which podman knows no health check.
        podman.run("rmi --all");
        podman.run(&format!("pull docker-archive:{}", archive.display()));
        podman
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new("podman");
        for place in ["root", "runroot", "tmpdir"] {
            command
                .arg(format!("--{place}"))
                .arg(self.0.path().join(place));
        }

        // crun refuses a kernel that has both versions of cgroups.
        command.args(
            "--runtime runc --storage-driver vfs --cgroup-manager cgroupfs --events-backend none"
                .split(' '),
        );
        command.args(arguments.split(' '));
        command
    }

    fn run(&self, arguments: &str) -> String {
        output(&mut self.command(arguments)).unwrap()
    }

    fn start_server(&self) {
        let options = "--detach --name keys --pull never --network none --read-only";
        // podman's own defaults are above what some machines allow.
        let limits = "--ulimit nofile=1024:1024 --ulimit nproc=1024:1024";
        self.run(&format!(
            "run {options} {limits} --volume data:/data {}",
            image::NAME
        ));

        eventually("it is healthy", || {
            output(&mut self.command("healthcheck run keys")).is_ok()
        });
    }
}

impl Drop for Podman {
    fn drop(&mut self) {
        let _ = output(&mut self.command("rm --all --force --time 0"));
    }
}

#[test]
fn as_root_podman_runs_the_image_as_another_user_and_its_volume_keeps_the_data() {
    let podman = Podman::with_image();
    podman.start_server();
    podman.run("exec keys keystile token create --name a");

    podman.run("stop keys");
    assert_eq!(
        podman.run("inspect --format {{.State.ExitCode}} keys"),
        "0\n"
    );
    podman.run("rm keys");
    podman.start_server();
    podman.run("exec keys keystile backup backup.db");

    let volume = podman.run("volume inspect --format {{.Mountpoint}} data");
    let backup = Path::new(volume.trim()).join("backup.db");
    assert_eq!(u64::from(backup.metadata().unwrap().uid()), image::USER);

    let copy = Database::sqlite();
    std::fs::copy(backup, copy.url()).unwrap();
    assert_eq!(copy.count("api_tokens"), 1);
}
