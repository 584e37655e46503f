//! The examples in `README.md` and `docs/`. A `scheme` block must draw no error or warning, and if an
//! `output` block follows it directly, it must print that. A block whose first line is `;; NAME.sld` or
//! `;; NAME.scm` is also a file that the later blocks of its page can import, include or load.

use crate::Project;
use std::fs;
use std::path::Path;

#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    source: String,
    output: Option<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let mut found: Vec<Example> = Vec::new();
    let mut follows_example = false;
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let Some((indent, language)) =
            opening.split_once("```").filter(|(indent, _)| indent.trim().is_empty())
        else {
            follows_example &= opening.trim().is_empty();
            continue;
        };
        let text: String = (lines.by_ref().map(|(text, _)| text))
            .take_while(|text| text.trim() != "```")
            .flat_map(|text| [text.strip_prefix(indent).unwrap_or(text), "\n"])
            .collect();
        match language {
            "scheme" => found.push(Example { line, source: text, output: None }),
            "output" => {
                assert!(follows_example, "line {line}: no `scheme` block is just before this");
                found.last_mut().unwrap().output = Some(text);
            }
            _ => {}
        }
        follows_example = language == "scheme";
    }
    found
}

fn problem_with(example: &Example, project: &Project) -> Option<String> {
    let named = example.source.lines().next().and_then(|line| line.strip_prefix(";; "));
    let file = named.filter(|name| name.ends_with(".scm") || name.ends_with(".sld"));
    let file = file.unwrap_or("prog.scm");
    fs::create_dir_all(project.path(file).parent().unwrap()).unwrap();
    project.write(file, &example.source);

    let (action, expected) = example.output.as_ref().map_or(("check", ""), |text| ("run", text));
    let mut outcome = project.run(&format!("timeout 120 leveret {action} {file} 2>&1"));
    // A fenced block cannot show that its last line has no end.
    if !outcome.output.is_empty() && !outcome.output.ends_with('\n') {
        outcome.output.push('\n');
    }
    // An example may show an uncaught error.
    let status = if expected.lines().any(|line| line.starts_with("error: ")) { 70 } else { 0 };
    (outcome.output != expected || ![Some(0), Some(status)].contains(&outcome.status))
        .then(|| format!("`leveret {action}` ends with {:?}:\n{}", outcome.status, outcome.output))
}

#[test]
fn every_example_does_what_its_page_says() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.extension().is_some_and(|end| end == "md"));
    let (mut problems, mut outputs) = (Vec::new(), 0);
    for page in pages.chain([root.join("README.md")]) {
        let project = Project::new("");
        for example in examples(&fs::read_to_string(&page).unwrap()) {
            outputs += usize::from(example.output.is_some());
            let problem = problem_with(&example, &project);
            problems.extend(problem.map(|it| format!("{}:{}: {it}", page.display(), example.line)));
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    assert!(outputs > 0, "no example was run");
}

#[test]
fn a_wrong_example_is_noticed() {
    let page = "- Item\n  ```scheme\n  (display 1)\n  ```\n\n  ```output\n  2\n  ```\n\
                ```sh\nls\n```\n```scheme\n(dispaly 1)\n```\n";
    let found = examples(page);
    let first = Example { line: 2, source: "(display 1)\n".into(), output: Some("2\n".into()) };
    assert_eq!((&found[0], found.len()), (&first, 2));
    assert!(found.iter().all(|example| problem_with(example, &Project::new("")).is_some()));
}
