use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Arguments, Console, Outcome, Status};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(kplc completions bash)")]
pub(super) struct Completions {
    /// Which shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self, console: &mut Console) -> Outcome {
        // The generator panics if a write fails, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "kplc", &mut script);
        console.out.write_all(&script)?;
        Ok(Status::Success)
    }
}
