//! The commands and their flags. A program's flags come from its argument table.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};

use crate::program::arguments::{Argument, Shape, Text};
use crate::program::{self, ENVIRONMENT_ARGUMENTS, KINDS, Kind};
use crate::report::Format;
use crate::report::styled::capitalised;

/// On the command line there is usually nobody to ask.
pub(super) const LRT_ALPHA: &str = "0.05";

pub(super) fn sae() -> Command {
    let source = || Arg::new("FILE").required(true).value_hint(ValueHint::FilePath);
    let run = Command::new("run")
        .about("Run a source's programs, in order")
        .arg(source().help("An SAE source, a compiled program, or example:NAME"))
        .arg(files("DATA").help("Data files, in place of the programs' own; - is standard input"))
        .arg(Arg::new("program").long("program").value_name("NAME").help("Run only this program"))
        .arg(
            Arg::new("allow-exec")
                .long("allow-exec")
                .action(ArgAction::SetTrue)
                .help("Let `trial` run its command without asking"),
        )
        .args(output_flags());
    let programs = KINDS.iter().filter(|kind| kind.command != program::Command::None).map(|kind| program_command(kind));
    Command::new("sae")
        .version(env!("CARGO_PKG_VERSION"))
        .about("A workbench and small language for reliability statistics")
        .after_help("With no command, sae opens the workbench. `sae help` has the manual.")
        .disable_help_subcommand(true)
        .args_conflicts_with_subcommands(true)
        .arg(source().required(false).help("A source to open in the workbench"))
        .arg(
            Arg::new("keys")
                .long("keys")
                .value_parser(["default", "vi"])
                .help("The editor's keys; vi is the 1986 editor"),
        )
        .subcommand(run)
        .subcommand(
            Command::new("check").about("Show a source's mistakes, and run nothing").arg(source().num_args(1..)),
        )
        .subcommand(
            Command::new("compile").about("List a source and write an executable for each program").arg(source()),
        )
        .subcommands(programs)
        .subcommand(Command::new("shell").about("Take commands at the `SAE >` prompt"))
        .subcommand(Command::new("examples").about("List the built-in examples"))
        .subcommand(Command::new("help").about("Show the manual's index, or one topic").arg(Arg::new("TOPIC")))
        .subcommand(
            Command::new("completions")
                .about("Write a completion script for a shell")
                .arg(Arg::new("SHELL").required(true).value_parser(value_parser!(clap_complete::Shell))),
        )
}

pub fn command_names() -> Vec<String> {
    sae().get_subcommands().map(|command| command.get_name().to_owned()).collect()
}

fn files(name: &'static str) -> Arg {
    Arg::new("files").value_name(name).num_args(1..).action(ArgAction::Append).value_hint(ValueHint::FilePath)
}

/// The arguments that a kind's command takes as flags.
pub(super) fn flag_arguments(kind: &Kind) -> impl Iterator<Item = &'static Argument> {
    let environment = ENVIRONMENT_ARGUMENTS.iter().filter(|_| kind.uses_environment);
    kind.table().arguments().chain(environment).filter(|argument| !matches!(argument.shape, Shape::System))
}

fn program_command(kind: &Kind) -> Command {
    let files = match kind.command {
        program::Command::WithFiles(name) => Some(files(name).help("What to read; - is standard input")),
        _ => None,
    };
    let flag = |argument: &Argument| {
        let (summary, default) = match (kind.name, argument.name) {
            ("lrt", "alpha") => ("the level of significance", Some(LRT_ALPHA)),
            _ => (argument.summary, argument.default),
        };
        let choices = if let Shape::Choice(_) | Shape::Choices(_) = argument.shape {
            format!(": {}", argument.shape.words().join(", "))
        } else {
            String::new()
        };
        let default = default.map(|default| format!(" [default: {default}]")).unwrap_or_default();
        let is_reading =
            program::DATA_ARGUMENTS.iter().any(|shared| shared.name == argument.name) && kind.table().groups.len() > 1;
        let value_name = match argument.shape {
            Shape::Number(_) => "N",
            Shape::Numbers(_) | Shape::NumberLists(_) => "N,N",
            Shape::Ranges(_) => "N,FROM:TO:STEP",
            Shape::Text(Text::Path) | Shape::Texts(Text::Path) => "FILE",
            Shape::Choice(_) | Shape::Choices(_) => "WORD",
            _ => "NAME",
        };
        Arg::new(argument.name)
            .long(argument.name)
            .aliases(argument.name.contains('_').then(|| argument.name.replace('_', "-")))
            .value_name(value_name)
            .action(ArgAction::Append)
            .allow_negative_numbers(true)
            .help(format!("{}{choices}{default}", capitalised(summary)))
            .help_heading(is_reading.then_some("Reading data"))
    };
    Command::new(kind.name)
        .about(capitalised(kind.summary))
        .after_help(format!("`sae help {}` says more.", kind.name))
        .args(files)
        .args(flag_arguments(kind).map(flag))
        .args(output_flags())
}

fn output_flags() -> [Arg; 3] {
    let file = |name: &'static str| Arg::new(name).long(name).value_hint(ValueHint::FilePath);
    [
        Arg::new("format")
            .long("format")
            .value_name("FORMAT")
            .value_parser(PossibleValuesParser::new(Format::NAMES))
            .help("By default, the extension of --output, or text"),
        file("output").value_name("FILE").help("Write the report to this file"),
        file("plot").value_name("FILE.svg").help("Save the plots"),
    ]
    .map(|flag| flag.help_heading("Output"))
}
