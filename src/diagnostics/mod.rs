//! What went wrong and where, as data; the words for it; and one renderer for each output format.
//!
//! A phase records a [`Finding`]. A finding that will be shown gets a [`Description`], which names entries of the
//! catalogue. Rendering a description in a language gives a [`Diagnostic`].

pub(crate) mod catalogue;
mod code;
mod description;
mod diagnostic;
mod explanation;
mod fix;
pub(crate) mod notation;
pub(crate) mod problems;
pub(crate) mod render;
pub(crate) mod spelling;

pub use catalogue::Language;
pub use code::{Code, Severity};
pub(crate) use description::{Description, Remark};
pub use diagnostic::{Diagnostic, Label};
pub use fix::{Edit, Fix};
pub(crate) use problems::Finding;
