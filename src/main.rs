//! The `kplc` command.

#[cfg(all(target_os = "linux", target_env = "gnu", not(target_feature = "crt-static")))]
#[path = "platform/static_unwinder.rs"]
mod static_unwinder;

fn main() -> std::process::ExitCode {
    kplc::run_command_line()
}
