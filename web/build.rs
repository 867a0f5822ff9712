//! Gives the module enough stack for a program that nests as deeply as kplc allows.

#![allow(clippy::disallowed_macros, clippy::disallowed_methods, reason = "this runs only during the build")]

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg=-zstack-size={}", 8 << 20);
    }
}
