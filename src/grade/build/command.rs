//! The commands that build and run a submission. No shell reads them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PROGRAM_FILE: &str = "{}";
const BINARY_FILE: &str = "{out}";

#[derive(Clone, Debug)]
pub(crate) struct CommandLine {
    /// What messages call the program.
    pub name: String,
    pub(super) program: PathBuf,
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
        Ok(Self { name: program.clone(), program: program.into(), arguments: arguments.to_vec() })
    }

    pub fn parse_with_placeholder(text: &str) -> Result<Self, String> {
        let line = Self::parse(text)?;
        if line.arguments.iter().any(|argument| argument.contains(PROGRAM_FILE)) {
            Ok(line)
        } else {
            Err(format!("write {PROGRAM_FILE} where the program's file goes, as in './parser {PROGRAM_FILE}'"))
        }
    }

    pub(super) fn of_tool(name: &str) -> Self {
        Self { name: name.to_owned(), program: name.into(), arguments: Vec::new() }
    }

    /// Runs a program with one file as its argument, as the course does.
    pub(super) fn of_program(program: PathBuf, name: String) -> Self {
        Self { name, program, arguments: vec![PROGRAM_FILE.to_owned()] }
    }

    /// For running in a copy of `original`: a word that starts with `../` still means what lies beside that.
    pub(super) fn anchored_at(&self, original: &Path) -> Self {
        let anchored = |word: &str| if word.starts_with("../") { original.join(word) } else { word.into() };
        let arguments = self.arguments.iter().map(|word| anchored(word).to_string_lossy().into_owned()).collect();
        Self { name: self.name.clone(), program: anchored(&self.name), arguments }
    }

    pub fn names_binary(&self) -> bool {
        self.arguments.iter().any(|argument| argument.contains(BINARY_FILE))
    }

    /// The command without its arguments and with no input. `folder` is absolute.
    fn bare(&self, folder: &Path) -> Command {
        // Systems differ in where they look for a relative path, and this leaves them no choice.
        let is_path = self.program.to_string_lossy().contains(std::path::is_separator);
        let mut command = Command::new(if is_path { folder.join(&self.program) } else { self.program.clone() });
        command.current_dir(folder).stdin(Stdio::null());
        command
    }

    pub(super) fn command(&self, folder: &Path) -> Command {
        let mut command = self.bare(folder);
        command.args(&self.arguments);
        command
    }

    pub fn command_for(&self, folder: &Path, program: &Path, binary: &Path) -> Command {
        let with_program = |text: &str| {
            let pieces: Vec<OsString> = text.split(PROGRAM_FILE).map(OsString::from).collect();
            pieces.join(program.as_os_str())
        };
        let mut command = self.bare(folder);
        for argument in &self.arguments {
            command.arg(argument.split(BINARY_FILE).map(with_program).collect::<Vec<_>>().join(binary.as_os_str()));
        }
        command
    }
}
