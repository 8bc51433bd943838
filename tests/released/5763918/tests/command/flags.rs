//! The flags that commands share, and the exit status.

use crate::support::{run, start};

/// Each command, with the arguments that follow its grammar. The rule `top` matches `x`.
const COMMANDS: [(&str, &[&str]); 7] = [
    ("check", &[]),
    ("match", &["top", "--text", "x"]),
    ("generate", &["top"]),
    ("explain", &[]),
    ("diagram", &[]),
    ("convert", &["--to", "abnf"]),
    ("expand", &[]),
];

#[track_caller]
fn assert_all_exit(status: i32, file: &str, flags: &[&str]) {
    for (command, arguments) in COMMANDS {
        let call = run(&[&[command, file], arguments, flags].concat());
        assert_eq!(call.status, status, "{command} {file} {flags:?}: {call:#?}");
        assert!(!if status == 0 { call.out } else { call.err }.is_empty());
    }
}

#[test]
fn every_command_reads_a_grammar_by_the_same_flags() {
    let flags = [
        ["--section", "2"],
        ["--file", "grammars/abnf.grammar"],
        ["--grammar", "top = \"x\" / code / bits / port / later"],
        ["--import", "NET=grammars/imports/net.abnf"],
        ["--patch", "later = \"y\""],
        ["--encoding", "UTF-8"],
        ["--notation", "ABNF"],
        ["--lists", "Sender"],
        ["--hook", "aside"],
        ["--grammar", "aside = <words>"],
    ];
    let flags = [flags.as_flattened(), &["--strict"]].concat();
    assert_all_exit(0, "grammars/documents/rivals.txt", &flags);
}

#[test]
fn a_faulty_grammar_is_status_1() {
    assert_all_exit(1, "grammars/abnf.grammar", &["--grammar", "top = absent"]);
    assert_all_exit(0, "grammars/abnf.grammar", &["--grammar", "top = \"x\" | bits"]);
    assert_all_exit(1, "grammars/abnf.grammar", &["--grammar", "top = \"x\" | bits", "--strict"]);
}

#[test]
fn a_wrong_call_or_an_unreadable_file_is_status_2() {
    assert_all_exit(2, "grammars/absent.abnf", &[]);
    for flag in
        ["--no-such-flag", "--encoding=no-such", "--import=NET=absent.abnf", "--file=absent"]
    {
        assert_all_exit(2, "grammars/abnf.grammar", &["--grammar", "top = \"x\"", flag]);
    }
    run(&["no-such-command"]).exits(2);
    for command in ["match", "generate", "explain", "diagram"] {
        run(&[command, "grammars/link.abnf", "absent"]).exits(2);
    }
}

#[test]
fn a_rule_argument_and_rules_ignore_faults_elsewhere() {
    run(&["match", "grammars/faulty.abnf", "sound", "--text", "1"]).exits(0);
    for command in ["generate", "explain", "diagram"] {
        run(&[command, "grammars/faulty.abnf", "sound"]).exits(0);
    }
    for command in [&["explain"][..], &["diagram"], &["expand"], &["convert", "--to=abnf"]] {
        run(&[command, &["grammars/faulty.abnf", "--rules", "sound,also-sound"]].concat()).exits(0);
    }
}

#[test]
fn four_commands_take_limits() {
    let limits = ["--max-depth", "9", "--max-work", "5000", "--max-memory", "8589934592"];
    for command in
        [&["match", "nest", "--text=()"][..], &["generate", "nest"], &["explain"], &["expand"]]
    {
        run(&[&[command[0], "grammars/nested.abnf"], &command[1..], &limits].concat()).exits(0);
    }
}

#[test]
fn a_hook_binds_prose_but_cannot_be_run() {
    run(&["check", "grammars/frame.abnf"]).exits(1);
    run(&["check", "grammars/frame.abnf", "--hook", "data"]).exits(0);
    run(&["match", "grammars/frame.abnf", "frame", "--hook", "data", "--text", "D0\n"]).exits(2);
    run(&["generate", "grammars/frame.abnf", "frame", "--hook", "data"]).exits(2);
}

#[test]
fn a_command_stops_quietly_when_its_reader_goes_away() {
    let mut child = start(&["generate", "grammars/link.abnf", "link", "--count", "100000"]);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn help_and_version() {
    for flag in ["--help", "-h", "help"] {
        let help = run(&[flag]).exits(0).out;
        assert!(COMMANDS.iter().all(|command| help.contains(command.0)));
    }
    for (command, _) in COMMANDS {
        for call in [[command, "--help"], [command, "-h"], ["help", command]] {
            assert!(run(&call).exits(0).out.contains("--import"));
        }
    }
    for flag in ["--version", "-V"] {
        assert!(run(&[flag]).exits(0).out.starts_with("abnf "));
    }
}
