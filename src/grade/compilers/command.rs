//! The commands that build and run a submission. No shell reads them.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

const PLACEHOLDER: &str = "{}";

#[derive(Clone, Debug)]
pub(crate) struct CommandLine {
    pub(super) program: String,
    arguments: Vec<String>,
}

impl CommandLine {
    pub fn parse(text: &str) -> Result<Self, String> {
        let words = shlex::split(text).ok_or("a quote is not closed")?;
        if let Some(word) = words.iter().find(|word| ["&&", "||", "|", ";", "<", ">", "2>&1"].contains(&word.as_str()))
        {
            return Err(format!("no shell reads this command, so `{word}` would not work; use sh -c '…' or a script"));
        }
        let (program, arguments) = words.split_first().ok_or("the command is empty")?;
        Ok(Self { program: program.clone(), arguments: arguments.to_vec() })
    }

    pub fn parse_with_placeholder(text: &str) -> Result<Self, String> {
        let line = Self::parse(text)?;
        if line.arguments.iter().any(|argument| argument.contains(PLACEHOLDER)) {
            Ok(line)
        } else {
            Err(format!("write {PLACEHOLDER} where the program's file goes, as in './parser {PLACEHOLDER}'"))
        }
    }

    /// `folder` is absolute.
    pub(super) fn command(&self, folder: &Path, file: Option<&Path>) -> Command {
        // Systems differ in where they look for a relative path, and this leaves them no choice.
        let is_path = self.program.contains(std::path::is_separator);
        let mut command = Command::new(if is_path { folder.join(&self.program) } else { (&self.program).into() });
        command.current_dir(folder);
        for argument in &self.arguments {
            let pieces: Vec<OsString> = argument.split(PLACEHOLDER).map(OsString::from).collect();
            command.arg(pieces.join(file.unwrap_or(Path::new(PLACEHOLDER)).as_os_str()));
        }
        command
    }
}
