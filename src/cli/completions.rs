use std::convert::identity;
use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::grade::Grade;
use super::grammar::Grammar;
use super::{Arguments, Console, Outcome, Status};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(kplc completions bash)")]
pub(super) struct Completions {
    /// Which shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self, console: &mut Console) -> Outcome {
        // `help` lists only the subcommands that are not deferred.
        let mut command = Arguments::command().mut_subcommands(|subcommand| match subcommand.get_name() {
            "grammar" => Grammar::augment_args(subcommand).defer(identity),
            "grade" => Grade::augment_args(subcommand).defer(identity),
            _ => subcommand,
        });
        // The generator panics if a write fails, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "kplc", &mut script);
        console.out.write_all(&script)?;
        Ok(Status::Success)
    }
}
