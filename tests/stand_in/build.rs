//! Builds the stand-in compiler, for the tests and for the benchmark.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub static STAND_IN: LazyLock<PathBuf> = LazyLock::new(|| {
    // Under Wine there is no rustc, so `.ci/windows` builds it beforehand.
    if let Some(prebuilt) = std::env::var_os("KPLC_STAND_IN") {
        return prebuilt.into();
    }
    compile("compiler")
});

/// Builds `tests/stand_in/NAME.rs`.
pub fn compile(source: &str) -> PathBuf {
    let level = if cfg!(debug_assertions) { 0 } else { 3 };
    let name = format!("stand-in-{source}-{level}{}", std::env::consts::EXE_SUFFIX);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    // Another test process may be running the old one.
    let draft = tempfile::tempdir_in(folder).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args([
        "--edition=2024",
        "-Cstrip=symbols",
        &format!("-Copt-level={level}"),
        &format!("tests/stand_in/{source}.rs"),
    ]);
    let status = rustc.arg("-o").arg(draft.path().join(&name)).current_dir(env!("CARGO_MANIFEST_DIR")).status();
    assert!(status.unwrap().success(), "the stand-in does not compile");
    std::fs::rename(draft.path().join(&name), folder.join(&name)).unwrap();
    folder.join(name)
}

pub fn quoted(program: &Path) -> String {
    shlex::try_quote(program.to_str().unwrap()).unwrap().into_owned()
}

/// The value of `--run`.
pub fn run_command(stage: &str) -> String {
    let generator = if stage == "code" { quoted(env!("CARGO_BIN_EXE_kplc").as_ref()) } else { String::new() };
    format!("{} {stage} {generator} {{}}", quoted(&STAND_IN))
}
