//! The `kplc` command.

fn main() -> std::process::ExitCode {
    kplc::run_command_line()
}
