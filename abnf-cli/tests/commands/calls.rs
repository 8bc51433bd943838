//! What all commands share: flags, exit statuses and streams.

use std::process::Stdio;

use crate::support::run;
use crate::{Folder, LIST};

/// A call of each command that reads `g.abnf` and, if it takes a rule, `list`.
const CALLS: [&str; 8] = [
    "check g.abnf",
    "match g.abnf list --text ()",
    "types g.abnf list",
    "generate g.abnf list",
    "explain g.abnf",
    "diagram g.abnf",
    "convert g.abnf --to ebnf",
    "expand g.abnf",
];

#[test]
fn each_help_has_an_example() {
    let folder = Folder::new(&[]);
    folder.run("--help").exits(0).prints("Examples:");
    for verb in CALLS.map(|call| call.split(' ').next().unwrap()) {
        folder.run(&format!("{verb} --help")).exits(0).prints(&format!("\n  abnf {verb} "));
    }
}

#[test]
fn the_status_tells_a_faulty_grammar_from_a_wrong_call() {
    let (sound, faulty, empty) = (Folder::abnf(LIST), Folder::abnf("list = x"), Folder::new(&[]));
    for call in CALLS {
        sound.run(call).exits(0);
        faulty.run(call).exits(1).says("error[undefined-rule]");
        empty.run(call).exits(2).says("cannot read `g.abnf`");
        for flag in ["--nonsense", "--section 1", "--import x", "--encoding latin", "--hook nil"] {
            sound.run(&format!("{call} {flag}")).exits(2);
        }
    }
    sound.run("").exits(2);
    sound.run("match g.abnf lisp").exits(2).says("did you mean `list`?");
}

#[test]
fn each_option_of_the_attribute_has_a_flag() {
    let folder = Folder::new(&[
        ("g.abnf", "a = 1#b\nb = <c, see [LIB]>\n"),
        ("more.abnf", "b =/ \"m\"\n"),
        ("lib.abnf", "c = \"c\" / %xE9\n"),
        ("plain", "a = 'x', 'y';"),
        ("doc.md", "# 1. One\n```abnf\na = \"1\"\n```\n# 2. Two\n```abnf\na = \"2\"\n```\n"),
    ]);
    let with_import = |flags| format!("match g.abnf a --import LIB=lib.abnf {flags}");
    let table = [
        ("--text c,m", "--file more.abnf"),
        ("--text c,g", "--grammar b=/%x67"),
        ("--text p", "--patch b=%x70"),
        ("--text é", "--encoding UTF-8"),
    ];
    for (text, flag) in table {
        folder.run(&with_import(text.to_owned())).exits(1);
        folder.run(&with_import(format!("{text} {flag}"))).exits(0);
    }
    folder.run(&with_import("--text c,,c".to_owned())).exits(0);
    folder.run(&with_import("--text c,,c --lists sender".to_owned())).exits(1);
    folder.run(&with_import("--text c --strict".to_owned())).exits(1).says("error[list]");
    folder.run("match plain a --text xy --notation ebnf").exits(0);
    folder.run("match doc.md a --text 2 --section Two").exits(0);
}

#[test]
fn advice_names_flags_and_leaves_rules_alone() {
    let advice = Folder::abnf("a = <b, see [LIB]>").run("check g.abnf").exits(1);
    advice.says("`--import LIB=PATH`").says("`--patch 'a = …'`").says("`--hook`").says("`--rules`");
    Folder::abnf("a = sectoin\nsection = SP").run("check g.abnf").says("mean `section`?");
}

#[test]
fn a_hook_can_be_declared_but_not_run() {
    let folder = Folder::abnf("list = \"(\" data \")\"\ndata = <counted bytes>\nother = \"x\"");
    for call in CALLS {
        let run = folder.run(&format!("{call} --hook data"));
        if call.contains(" list") && !call.starts_with("types") {
            run.exits(2).says("`data` is a hook");
        } else {
            run.exits(0);
        }
    }
    folder.run("match g.abnf other --hook data --text x").exits(0);
}

#[test]
#[cfg(unix)]
fn the_grammar_may_come_from_standard_input() {
    let folder = Folder::new(&[]);
    folder.feed("match - list --text (a)", LIST).exits(0);
    folder.feed("match - list", LIST).exits(2).says("only once");
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let has_colour = |variables: &[(&str, &str)]| {
        let folder = Folder::abnf("a = b");
        let mut command = folder.command("check g.abnf");
        command.envs(variables.iter().copied());
        run(command, b"").err.contains('\x1B')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::abnf(LIST);
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for call in CALLS.into_iter().chain(["generate g.abnf list --count 1000000000000"]) {
        let output = folder.command(call).stdout(closed()).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{call}");
    }
    let mut refused = folder.command("match g.abnf list --text x");
    assert_eq!(refused.stdout(closed()).stderr(closed()).status().unwrap().code(), Some(1));
}

#[test]
fn users_text_cannot_act_on_a_terminal() {
    const NASTY: &str = "\x1B]0;x\x07\u{9B}2J\u{202E}";
    let folder = Folder::new(&[
        ("g.abnf", &format!("list = *%x00-FFFF | \"a\" ; {NASTY}\n")),
        ("g.ebnf", &format!("list = '{NASTY}' | '{NASTY}';")),
    ]);
    let texts = ["--tree", "--tree --format json", "--patch list=SP"]
        .map(|flags| folder.run_with(&format!("match g.abnf list {flags} --text"), NASTY));
    let others = CALLS.iter().flat_map(|call| [call.to_string(), call.replace("g.abnf", "g.ebnf")]);
    let missing = folder.run_with("check", NASTY);
    for run in others.map(|call| folder.run(&call)).chain(texts).chain([missing]) {
        let shown = run.out + &run.err;
        assert!(!shown.contains(['\x1B', '\x07', '\u{9B}', '\u{202E}']), "{shown:?}");
    }
}

#[test]
fn long_chains_and_deep_groups_fit_the_stack() {
    let chain: String = (0..2000).map(|at| format!("r{at} = r{}\n", at + 1)).collect();
    let deep = format!("{}\"x\"{}", "( \"a\" / \"b\" ".repeat(120), ")".repeat(120));
    let folder = Folder::abnf(&format!("list = \"()\" / r0 / {deep}\n{chain}r2000 = \"y\"\n"));
    for call in CALLS {
        let roots = match &call[..2] {
            "ex" => "--rules list",
            "ty" => "--depth 4",
            _ => "",
        };
        folder.run(&format!("{call} {roots}")).exits(0);
    }
}
