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
fn other_shells_have_completions() {
    let project = Project::new("");
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        assert_contains(&project.output(&format!("leveret completions {shell}")), "message-format");
    }
    assert_contains(&project.errors("leveret completions bsh", 2), "'bash'");
}
