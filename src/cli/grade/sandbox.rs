//! The options that confine students' code.

use std::path::PathBuf;

use crate::cli::{Console, Failure};
use crate::grade::{Method, describe_gaps};
use crate::platform::Sandbox;

const DEFAULT_MEMORY: u64 = 512 << 20;

#[derive(clap::Args)]
pub(super) struct SandboxArguments {
    /// Confine --build and --run too, and refuse to grade if this system lacks any of the protections
    #[arg(long)]
    sandbox: bool,
    /// Run students' code with all your rights
    #[arg(long, conflicts_with = "sandbox")]
    no_sandbox: bool,
    /// The memory that one run may use in the sandbox, in MiB or as in 2G [default: 512]
    #[arg(long, value_name = "SIZE", value_parser = memory_size)]
    memory: Option<u64>,
    /// Let students' code read this folder too, and run the programs in it. May be repeated
    #[arg(long, value_name = "DIR")]
    allow_read: Vec<PathBuf>,
}

fn memory_size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    match (number.parse::<u32>(), unit.trim().to_ascii_lowercase().as_str()) {
        (Ok(number @ 1..), "" | "m" | "mb" | "mib") => Ok(u64::from(number) << 20),
        (Ok(number @ 1..), "g" | "gb" | "gib") => Ok(u64::from(number) << 30),
        _ => Err("expected a whole number of MiB above 0, such as 256, or a size such as 2G"),
    }
}

impl SandboxArguments {
    /// `private` are the paths of the submissions, and of whatever holds expected results.
    pub fn open(
        &self,
        method: &Method,
        private: &[PathBuf],
        console: &mut Console,
    ) -> Result<Option<Sandbox>, Failure> {
        let has_own_commands = method.build.is_some() || method.run.is_some();
        if self.no_sandbox || has_own_commands && !self.sandbox {
            if self.memory.is_some() || !self.allow_read.is_empty() {
                let advice = if self.no_sandbox { "" } else { "; with --build or --run, add --sandbox" };
                console.say(&format!("warning: --memory and --allow-read do nothing without the sandbox{advice}"))?;
            }
            return Ok(None);
        }
        for folder in &self.allow_read {
            folder
                .metadata()
                .map_err(|error| Failure::Message(format!("cannot find {}: {error}", folder.display())))?;
        }
        let policy = method.sandbox_policy(self.memory.unwrap_or(DEFAULT_MEMORY), &self.allow_read, private);
        let sandbox = Sandbox::new(&policy);
        match &sandbox.gaps()[..] {
            [] => {}
            gaps if self.sandbox => {
                return Err(Failure::Message(format!("--sandbox was given, but {}", describe_gaps(gaps))));
            }
            gaps => console.say(&format!("warning: {}", describe_gaps(gaps)))?,
        }
        Ok(Some(sandbox))
    }
}
