//! `--help` and completions.

use crate::{Project, assert_contains};

#[test]
fn help_ends_with_examples() {
    for command in ["", "build", "target add"] {
        let help = Project::new("").output(&format!("leveret {command} --help"));
        assert_contains(help.split_once("\nExamples:\n").unwrap().1, &format!("leveret {command}"));
    }
}

#[test]
fn bash_completes_commands_options_and_values() {
    let project = Project::new("");
    if !project.has_tool("bash", "completions") {
        return;
    }
    project.write(
        "complete",
        r#"source <(leveret completions bash)
           COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
           _leveret leveret "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}""#,
    );
    for (typed, offered) in [
        ("bu", "build"),
        ("build --stat", "--static"),
        ("build --emit exp", "expanded"),
        ("run --dialect r", "r7rs r5rs"),
        ("target a", "add"),
    ] {
        assert_eq!(project.output(&format!("bash complete leveret {typed}")).trim(), offered);
    }
}

#[test]
fn other_shells_have_completions() {
    let project = Project::new("");
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        assert_contains(&project.output(&format!("leveret completions {shell}")), "message-format");
    }
    assert_contains(&project.errors("leveret completions bsh", 2), "'bash'");
}
