//! `kplc grade compilers`, on a stand-in for a student's compiler.

mod building;
mod code;
mod conduct;
mod course_sites;
mod faults;
mod feedback;
mod intake;
mod judging;
mod labs;
mod machines;
mod reports;
mod review;
#[path = "../stand_in/build.rs"]
pub(crate) mod stand_in;
mod suites;

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::run::{Run, command, finish, kplc_in};

/// As much C as the stand-ins for the build tools read.
const SCANNER: &str = "int main() { return TK_IDENT; }";
const CORRECT: &str = "correct";
const TOTALS: [(&str, f64); 5] =
    [("scanner", 68.0), ("parser", 100.0), ("scopes", 85.0), ("types", 117.0), ("frames", 122.0)];

/// A folder for each submission, named after the first fault that is planted in it.
struct Class<'a> {
    root: TempDir,
    faults: &'a [&'a str],
}

fn folder_name(fault: &str) -> String {
    fault.lines().next().unwrap().replace(['<', '>', '*', ':'], "_")
}

impl<'a> Class<'a> {
    fn new(faults: &'a [&'a str]) -> Self {
        let root = tempfile::tempdir().unwrap();
        for fault in faults {
            let folder = root.path().join(folder_name(fault));
            fs::create_dir(&folder).unwrap();
            fs::write(folder.join("fault.txt"), fault).unwrap();
        }
        Self { root, faults }
    }

    fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn command(&self, stage: &str, options: &[&str]) -> Command {
        let (run, folders) = (stand_in::run_command(stage), self.faults.iter().map(|it| folder_name(it)));
        let folders: Vec<String> = folders.collect();
        let mut arguments = vec!["grade", "compilers", stage, "--run", &run];
        arguments.extend(options.iter().copied().chain(folders.iter().map(String::as_str)));
        command(self.root.path(), &arguments)
    }

    fn run(&self, stage: &str, options: &[&str]) -> Run {
        finish(self.command(stage, options).spawn().unwrap())
    }

    /// In the order of the faults.
    fn entries(&self, stage: &str, options: &[&str]) -> Vec<Value> {
        let report = self.run(stage, &[options, &["--format", "json"]].concat()).json();
        let submissions = report["submissions"].as_array().unwrap();
        let entry =
            |fault: &&str| submissions.iter().find(|it| it["submission"] == folder_name(fault)).unwrap().clone();
        self.faults.iter().map(entry).collect()
    }

    fn scores(&self, stage: &str, options: &[&str]) -> Vec<f64> {
        self.entries(stage, options).iter().map(|entry| entry["score"].as_f64().unwrap()).collect()
    }

    /// For each submission, the name and the feedback of each case that it failed.
    fn failures(&self, stage: &str, options: &[&str]) -> BTreeMap<&'a str, Vec<(String, String)>> {
        let failures_of = |entry: Value| {
            let failed = entry["tests"].as_array().unwrap().iter().filter(|test| test["status"] == "failed");
            let text = |value: &Value| value.as_str().unwrap().to_owned();
            failed.map(|test| (text(&test["name"]), text(&test["output"]))).collect()
        };
        self.faults.iter().copied().zip(self.entries(stage, options).into_iter().map(failures_of)).collect()
    }

    /// Runs kplc with stand-ins for these build tools, and no others.
    fn run_with_tools(&self, tools: &[&str], arguments: &[&str]) -> Run {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        for tool in tools {
            let name = folder.path().join(tool).with_extension(std::env::consts::EXE_EXTENSION);
            fs::copy(&*stand_in::STAND_IN, name).unwrap();
        }
        finish(command(self.root.path(), arguments).env("PATH", folder.path()).env("CC", "cc").spawn().unwrap())
    }

    /// Grades every scanner in `class/` on two cases. Each gets a line with its score, what was chosen and its problem.
    fn build_and_grade(&self, tools: &[&str], options: &[&str]) -> String {
        let entries = fs::read_dir(self.root.path().join("class")).unwrap();
        let paths: Vec<String> = entries.map(|it| it.unwrap().path().to_str().unwrap().to_owned()).collect();
        let mut arguments = vec!["grade", "compilers", "scanner", "--count", "2", "--format", "json"];
        arguments.extend(options.iter().copied().chain(paths.iter().map(String::as_str)));
        let run = self.run_with_tools(tools, &arguments);
        if run.code != 0 {
            return run.transcript();
        }
        let line = |entry: &Value| {
            let texts = entry["choices"].as_array().into_iter().flatten().chain([&entry["problem"]]);
            let texts: Vec<&str> = texts.filter_map(Value::as_str).flat_map(str::lines).collect();
            format!("{} {}: {}\n", entry["submission"].as_str().unwrap(), entry["score"], texts.join("\n    "))
        };
        run.json()["submissions"].as_array().unwrap().iter().map(line).collect::<String>().replace(".exe", "")
    }
}

#[test]
fn mistakes_in_the_command_are_named() {
    let class = Class::new(&[CORRECT]);
    for (command, folder, code, words) in [
        ("./scanner", CORRECT, 2, "write {} where"),
        ("./scanner '{}", CORRECT, 2, "a quote is not closed"),
        ("./scanner < {}", CORRECT, 2, "no shell reads this command"),
        ("./scanner {}", "absent", 2, "cannot find absent"),
        ("./scanner {}", CORRECT, 0, "cannot start `./scanner`"),
        ("scanner {}", CORRECT, 0, "a program in the student's folder needs `./`"),
    ] {
        let run = kplc_in(class.root.path(), &["grade", "compilers", "scanner", "--run", command, folder]);
        assert!(run.code == code && run.transcript().contains(words), "{}", run.transcript());
    }
}
