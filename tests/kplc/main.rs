//! Tests through the public library and the binary. They form one program, so that they link once.

mod advice;
mod binaries;
mod changes;
mod editor;
mod files;
mod format;
mod grade_compilers;
mod grade_programs;
mod grade_tests;
mod grammar;
mod grammar_exams;
mod grammar_files;
mod lab;
mod languages;
mod library;
mod limits;
mod manual;
mod pascal;
mod properties;
mod recovery;
mod released;
mod report;
mod run;
mod running;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod sandbox;
mod semantics;
mod suite;
mod syntax;
#[cfg(unix)]
mod terminal;
mod traps;
mod type_advice;
mod usage;
mod watching;
mod windows;
mod wording;
