//! One function for each production, with that production as its comment.
//!
//! - A function starts on its production's first token, and stops on the first token after it.
//! - None of them handles errors: `expect` and `fail` start panic mode, and each still returns a node.
//! - A call whose name starts with `habit_` tries an error production. It does nothing on valid KPL.
//! - Repetition is a loop. Only nesting recurses, and always through `nested`.

mod declarations;
mod expressions;
mod statements;
