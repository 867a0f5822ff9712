//! `cargo bench --bench grading`: what grading 200 correct submissions costs beyond their own processes.

#[path = "../tests/stand_in/build.rs"]
mod stand_in;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use rayon::prelude::*;

const SUBMISSIONS: usize = 200;
const ROUNDS: usize = 5;
const STAGE: &str = "parser";
const TARGET: f64 = 1.3;

fn kplc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_kplc"))
}

/// The same runs on the same cores, with the programs already on disk and the output thrown away.
fn run_processes_alone(class: &[PathBuf], programs: &[PathBuf]) {
    class.par_iter().with_max_len(1).for_each(|folder| {
        for program in programs {
            let mut compiler = Command::new(&*stand_in::STAND_IN);
            compiler.arg(STAGE).arg(program).current_dir(folder).stdout(Stdio::null()).status().unwrap();
        }
    });
}

fn grade(class: &[PathBuf], cases: usize) {
    let arguments = ["grade", "compilers", STAGE, "--format", "csv", "--run", &stand_in::run_command(STAGE)];
    let marks = String::from_utf8(kplc().args(arguments).args(class).output().unwrap().stdout).unwrap();
    assert_eq!(marks.matches(&format!(",{cases},{cases},")).count(), class.len(), "{marks}");
}

fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

fn main() -> ExitCode {
    let root = tempfile::tempdir().unwrap();
    let suite = root.path().join("suite");
    assert!(kplc().args(["suite", STAGE]).arg(&suite).status().unwrap().success());
    let named =
        |stem| (1..).map(move |n| format!("{stem}{n}.kpl")).map(|name| suite.join(name)).take_while(|it| it.exists());
    let (cases, programs) = (named("example").count(), named("example").chain(named("twin")).collect::<Vec<_>>());
    let class: Vec<_> = (0..SUBMISSIONS).map(|n| root.path().join(format!("student-{n}"))).collect();
    class.iter().for_each(|folder| fs::create_dir(folder).unwrap());
    std::sync::LazyLock::force(&stand_in::STAND_IN);

    let round = |_| {
        let alone = seconds(|| run_processes_alone(&class, &programs));
        let graded = seconds(|| grade(&class, cases));
        println!("processes alone {alone:.2} s, graded {graded:.2} s: {:.2} times", graded / alone);
        graded / alone
    };
    let mut ratios: Vec<f64> = (0..ROUNDS).map(round).collect();
    ratios.sort_by(f64::total_cmp);
    let median = ratios[ROUNDS / 2];
    println!("median on {} cores: {median:.2} times; the target is {TARGET}", rayon::current_num_threads());
    ExitCode::from(u8::from(median > TARGET))
}
