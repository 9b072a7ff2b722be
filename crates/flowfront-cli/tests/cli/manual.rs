//! Runs every `flowfront` command in the README and the docs, as typed.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn blocks<'a>(page: &'a str, fence: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(fence).skip(1).filter_map(|rest| rest.split("```").next())
}

/// The lines of `sh` blocks that call flowfront, with continued lines joined.
fn commands(page: &str) -> Vec<String> {
    let script = blocks(page, "```sh\n")
        .collect::<String>()
        .replace("\\\n", "")
        .replace("cargo run --release -- ", "flowfront ");
    script.lines().filter(|line| line.starts_with("flowfront ")).map(String::from).collect()
}

/// Each line of a `text` block was printed, or stands in the example's tables.
fn assert_quotes_are_real(page: &str, mut known: String) {
    known.extend(
        ["depots.csv", "depots-nodes.csv", "depots-today.csv", "depots-scenarios.csv"]
            .map(|name| std::fs::read_to_string(root().join("examples").join(name)).unwrap()),
    );
    for quoted in blocks(page, "```text\n").flat_map(str::lines) {
        assert!(known.lines().any(|line| line == quoted), "the tutorial misquotes: {quoted}");
    }
}

#[test]
fn every_command_in_the_manual_runs() {
    let docs = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let binaries = Path::new(env!("CARGO_BIN_EXE_flowfront")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for page in pages.chain([root().join("README.md")]) {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples")).unwrap();
        let (text, mut printed) = (std::fs::read_to_string(&page).unwrap(), String::new());
        for line in commands(&text) {
            let output =
                Command::new("sh").args(["-c", &line]).env("PATH", &search_path).current_dir(&folder).output().unwrap();
            // A command that is meant to fail says so in a comment, such as `# exit 1`.
            let wanted = line.split_once("# exit ").map_or(0, |(_, code)| code[..1].parse().unwrap());
            let said = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(wanted), "{}: {line}\n{said}", page.display());
            printed += &String::from_utf8_lossy(&output.stdout);
            count += 1;
        }
        if page.ends_with("tutorial.md") {
            assert_quotes_are_real(&text, printed);
        }
    }
    assert!(count >= 20, "only {count} commands were found");
}
