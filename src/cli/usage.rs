//! The first things that a newcomer sees: the list of commands, and the answer to a forgotten one.

use std::path::Path;

use clap::builder::StyledStr;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory, Parser};

use super::Arguments;
use crate::printing::escape::printable;
use crate::source::is_program;

/// A command that is not named here is listed with the last group.
const GROUPS: [(&str, &[&str]); 4] = [
    ("Commands for a student", &["check", "explain", "run", "fmt"]),
    ("Commands for a teaching assistant", &["grade", "suite"]),
    ("Commands for a learner of parsing", &["tokens", "ast", "symbols", "grammar", "lab", "build"]),
    ("Other commands", &["lsp", "completions"]),
];

/// Exits after help or wrong usage.
pub(super) fn parse() -> Arguments {
    Arguments::try_parse().unwrap_or_else(|mut error| {
        if error.kind() == ErrorKind::InvalidSubcommand {
            suggest_commands_for_a_file(&mut error);
            error.exit();
        }
        // Help arrives as an error, so no other start pays for laying it out.
        let command = Arguments::command();
        let template = help_template(command.clone());
        command.help_template(template).try_get_matches().err().unwrap_or(error).exit()
    })
}

fn suggest_commands_for_a_file(error: &mut clap::Error) {
    let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand) else { return };
    let is_first = !std::env::args_os().any(|argument| argument == "grammar" || argument == "grade");
    if is_first && (is_program(word.as_ref()) || Path::new(word).is_file()) {
        let word = printable(word);
        let word = if word.contains(' ') { format!("\"{word}\"") } else { word.into_owned() };
        let tips = [format!("to look for mistakes: kplc check {word}"), format!("to run it: kplc run {word}")];
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(tips.map(StyledStr::from).into()));
    }
}

/// clap has only one heading for all commands.
fn help_template(mut command: Command) -> String {
    command.build();
    let (header, literal) = (command.get_styles().get_header(), command.get_styles().get_literal());
    let width = command.get_subcommands().map(|it| it.get_name().len()).max().unwrap_or(0);
    let line = |it: &Command| {
        format!("  {literal}{:width$}{literal:#}  {}\n", it.get_name(), it.get_about().cloned().unwrap_or_default())
    };
    let mut template = "{about}\n\n{usage-heading} {usage}\n".to_owned();
    for (heading, names) in GROUPS {
        template += &format!("\n{header}{heading}:{header:#}\n");
        template.extend(names.iter().filter_map(|name| command.find_subcommand(name)).map(line));
    }
    let is_listed = |it: &&Command| GROUPS.iter().any(|(_, names)| names.contains(&it.get_name()));
    template.extend(command.get_subcommands().filter(|it| !is_listed(it)).map(line));
    template + &format!("\n{header}Options:{header:#}\n{{options}}{{after-help}}")
}
