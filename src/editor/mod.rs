//! Answers to an editor's questions about a checked program, which may have errors. Offsets count bytes.
//!
//! ```
//! let source = kplc::Source::new("p.kpl", "PROGRAM p; VAR n : INTEGER; BEGIN n := 1 END.")?;
//! let (_, description) = kplc::editor::hover(&kplc::annotate(&source), 34).unwrap();
//! assert_eq!(description.declaration, "VAR n : INTEGER");
//! # Ok::<(), kplc::ReadError>(())
//! ```

mod answers;
// The Language Server Protocol around those answers.
#[cfg(feature = "cli")]
mod protocol;

pub use answers::calls::{OpenCall, call_at};
pub use answers::changes::{QuickFix, quick_fixes};
pub use answers::colours::{Colour, colours};
pub use answers::completion::{Completion, completions};
pub use answers::description::{Description, Signature, declaration, hover, hover_in};
pub use answers::names::{name_at, occurrences, program_name_at};
pub use answers::rename::{RenameError, rename, renameable};
pub use answers::structure::{Fold, OutlineItem, folds, outline};
#[cfg(feature = "cli")]
pub(crate) use protocol::{Exit, serve};
