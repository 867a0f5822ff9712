//! One function for each production, with that production as its comment.
//!
//! - A function starts on its production's first token, and stops on the first token after it.
//! - None of them handles errors: `expect`, `check` and `missing` start panic mode, and each still returns a node.
//! - Repetition is a loop. Only nesting recurses, and always through `rule`.

mod declarations;
mod expressions;
mod statements;
