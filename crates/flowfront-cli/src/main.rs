//! The `flowfront` binary.

fn main() -> std::process::ExitCode {
    flowfront_cli::run(std::env::args_os()).into()
}
