//! A folder with a small network in it, where the command is run.

use std::path::PathBuf;
use std::process::Command;

/// Ships 10 in three ways, one of them through nodes with awkward names.
const ARCS: &str = "\
from,to,mode,capacity,cost,co2,hours
Lyon,Nice,road,10,1,9,5
Lyon,</script><b>,rail,6,1,1,1
</script><b>,=1+1,rail,,1,1,1
=1+1,Nice,road,,0.5,1,1
Lyon,Nice,ship,10,8,2,30
";
pub const FRONT: &str = "front net.csv --from Lyon --to Nice --amount 10 --criteria cost,co2";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("net.csv", ARCS);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flowfront"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Standard output of a run that must exit with 0, or standard error of one that must exit with another `code`.
    pub fn run(&self, line: &str, code: i32) -> String {
        let output = self.command(line).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {said}{}", String::from_utf8_lossy(&output.stdout));
        if code == 0 { String::from_utf8(output.stdout).unwrap() } else { said }
    }
}
