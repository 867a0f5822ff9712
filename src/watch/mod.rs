//! The parser's work on one program, step by step.
//!
//! ```
//! use kplc::watch::{Action, productions, trace};
//!
//! let source = kplc::Source::new("demo.kpl", "PROGRAM demo; BEGIN n := ; END.")?;
//! let steps = trace(&source).steps;
//! let error = steps.iter().find(|step| matches!(step.action, Action::Error { .. })).unwrap();
//! assert_eq!(productions()[error.production].function, "compile_factor");
//! # Ok::<(), kplc::ReadError>(())
//! ```

// An observer records what the real parser does (`events`). The parser tells it of every token, but only of some
// calls. So `replay` follows those events through the productions, which are read from the comments of the grammar
// functions (`production`), and adds the other calls and the sets that were tested.

mod diagram;
mod events;
mod production;
mod replay;
mod step;
#[cfg(test)]
mod tests;

pub use production::{Production, productions};
pub use replay::trace;
pub use step::{Action, Set, Step, Tokens, Trace};
