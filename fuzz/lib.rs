//! A package needs a target. Cargo.toml says why this one has no binaries.
