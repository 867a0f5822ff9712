use std::io::{self, IsTerminal};

use super::{Console, Outcome, Status};
use crate::diagnostics::Language;
use crate::editor::{Exit, serve};

#[derive(clap::Args)]
#[command(after_help = "Example, as the command that an editor starts:\n  kplc lsp")]
pub(super) struct Lsp {
    /// Changes nothing; some editors pass it
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub fn run(&self, console: &mut Console, language: Option<Language>) -> Outcome {
        if io::stdin().is_terminal() {
            console.say("kplc lsp is for an editor to start, and is waiting for one; Ctrl-C ends it")?;
        }
        Ok(Status::of(serve(io::stdin(), &mut console.out, language)? == Exit::Clean))
    }
}
