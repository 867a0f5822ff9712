//! Marks students' compilers: builds each, runs it on a suite, and compares what it prints.
//!
//! A case has a KPL program, its *example*. Most also have a *twin*: the same program with one error added or removed.
//! An *error* is always in a KPL program, and a *fault* is always in a student's compiler.
//!
//! `grading` takes one submission through these steps:
//!
//! 1. `selection` builds its projects, and keeps those that do this lab.
//! 2. `case` runs the `compiler` on the programs of each case. `output` reads what it printed, and `compare` lists
//!    the mismatches with the expected output. `compare` and `case` also decide which mismatches are minor.
//! 3. `score` turns the mismatches into marks, and `review_rules` decides whether a teacher should look at them.
//! 4. `debugger` finds the line of C behind each crash or hang, for the feedback.

mod assignment;
mod case;
mod common_output;
mod compare;
mod compiler;
mod debugger;
mod differences;
mod echo;
mod fixed_paths;
mod grading;
mod instructions;
mod interpreter;
mod machine;
mod mismatch;
mod observed;
mod output;
mod position;
mod probe;
mod process;
mod reference;
mod review_rules;
mod score;
mod selection;
mod table_entry;
mod type_errors;

pub(crate) use assignment::{Assignment, CaseSource};
pub(crate) use compare::Match;
