//! Everything that the manual and the examples show is run.

use crate::{ROOT, files, folder, run_in};

/// The code and the output of a transcript. Code follows a prompt, and goes on while a bracket is open.
fn split(block: &str, prompt: &str) -> (String, String) {
    let mut code = String::new();
    let mut output = String::new();
    for line in block.split_inclusive('\n') {
        let open = code.matches(['(', '[', '{']).count() > code.matches([')', ']', '}']).count();
        match line.strip_prefix(prompt) {
            Some(input) => code += input,
            None if open => code += line,
            None => output += line,
        }
    }
    (code, output)
}

/// A block is a session of the REPL, an example from the help, or a script.
#[test]
fn the_manual_is_true() {
    for page in files("docs", ".md").into_iter().chain([format!("{ROOT}/README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let folder = folder();
        for block in text.split("```cn\n").skip(1).filter_map(|rest| rest.split("```").next()) {
            if block.starts_with("cn> ") {
                let (code, output) = split(block, "cn> ");
                let outcome = run_in(&folder, &["-i", "--quiet"], &code);
                assert_eq!((outcome.errors.as_str(), outcome.output), ("", output), "{page}");
            } else if block.starts_with("> ") {
                let (code, output) = split(block, "> ");
                assert_eq!(run_in(&folder, &["-e", &code], "").success(), output, "{code}");
            } else {
                run_in(&folder, &[], block).success();
            }
        }
    }
}

#[test]
fn the_examples_run() {
    let folder = folder();
    let outputs: Vec<String> = files("examples", ".cn")
        .iter()
        .map(|script| run_in(&folder, &["--seed", "1", script], "").success())
        .collect();
    insta::assert_snapshot!(outputs.join("\n"));
    let read = |path| std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    for picture in ["cycle.svg", "phases.svg", "switch.svg"] {
        assert!(
            read(folder.path().join(picture)) == read(format!("{ROOT}/docs/{picture}").into()),
            "draw docs/{picture} again"
        );
    }
}
