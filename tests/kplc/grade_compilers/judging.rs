//! Marks follow the lab's own work, in whatever style it is printed, and one minor fault costs little.

use super::{CORRECT, Class, TOTALS};
use crate::run::kplc_in;

#[test]
fn the_style_of_the_output_costs_nothing() {
    let styles = [
        "names in capitals\nnames in small letters\nleading zeros dropped\nreal code adstyles\nerrors in colour",
        "echoes the program\nother words in the table",
        "prints a banner\ntokens in mixed letters",
        "errors in its own form\nvalues in square brackets",
        "errors on standard error\ntype errors at the start of the value\nWindows line ends",
    ];
    for (stage, total) in TOTALS {
        let class = Class::new(&styles);
        assert_eq!(class.scores(stage, &[]), [total; 5], "{}", class.run(stage, &[]).stdout);
    }
}

#[test]
fn a_banner_hides_no_fault() {
    let class = Class::new(&["accepts everything", "prints a banner\naccepts everything"]);
    let [plain, with_banner] = class.scores("types", &["--count", "9"])[..] else { panic!() };
    assert_eq!(plain, with_banner);
    assert!(class.run("types", &["--count", "9"]).stdout.contains("took `19-12: lab 1` for a remark"));
}

#[test]
fn tokens_in_another_form_are_shown() {
    let feedback = |fault| Class::new(&[fault]).run("scanner", &[]).stdout;
    let colon = feedback("a colon in places");
    assert!(
        colon.contains("does not write places as LINE-COL") && colon.contains("actual:   2:1:KW_PROGRAM"),
        "{colon}"
    );
    let blank = feedback("no colon after places");
    assert!(
        blank.contains("prints no line of the form LINE-COL:TOKEN") && blank.contains("ends with `4-4 SB_PERIOD`"),
        "{blank}"
    );
}

#[test]
fn a_compiler_that_ignores_its_argument_is_told_so() {
    let table = Class::new(&["prints nothing", "prints a constant"]).run("scanner", &[]).stdout;
    for what in ["nothing", "the same"] {
        let note = format!(
            "0/68   review: prints {what} for every program; it must read the file named by its first argument"
        );
        assert!(table.contains(&note), "{table}");
    }
}

#[test]
fn a_compiler_that_asks_for_an_output_file_gets_one() {
    let class = Class::new(&["demands a file for its code", "writes its results to a file"]);
    for stage in ["scanner", "types"] {
        assert_eq!(class.scores(stage, &["--count", "9"]), [9.0; 2], "{stage}");
    }
    assert!(class.run("types", &["--count", "1"]).stdout.contains("named an output file too"));
}

#[test]
fn a_table_that_is_turned_off_costs_only_where_it_is_the_work() {
    let class = Class::new(&["prints no table"]);
    for (stage, score) in [("scopes", 9.0), ("types", 9.0), ("frames", 0.0)] {
        assert_eq!(class.scores(stage, &["--count", "9"]), [score], "{stage}");
    }
    assert!(class.run("types", &["--count", "9"]).stdout.contains("prints no symbol table: advice only"));
}

#[test]
fn a_name_in_a_message_makes_no_new_cause() {
    let feedback = Class::new(&["shadowing refused\nquotes names in errors"]).run("scopes", &[]).stdout;
    assert_eq!(feedback.matches("rejects valid programs with").count(), 1, "{feedback}");
    assert!(!feedback.contains("besides"), "{feedback}");
}

#[test]
fn what_the_skeleton_lacks_costs_nothing() {
    for (stage, total) in &TOTALS[2..] {
        assert_eq!(Class::new(&["no parentheses in expressions\nnumbers overflow"]).scores(stage, &[]), [*total]);
    }
}

/// The percentage of the total that each of these faults costs.
fn losses(stage: &str, faults: &[&str]) -> Vec<f64> {
    let (_, total) = TOTALS.into_iter().find(|it| it.0 == stage).unwrap();
    Class::new(faults).scores(stage, &[]).iter().map(|score| (100.0 * (total - score) / total).round()).collect()
}

#[test]
fn a_minor_fault_in_every_case_costs_6_percent() {
    let in_scanner = ["columns count from 0", ": scanned as ;", "garbles the place of ;", "a colon in places"];
    assert_eq!(losses("scanner", &in_scanner), [6.0; 4]);
    assert_eq!(losses("parser", &["goes on after an error", "prints no keywords"]), [6.0; 2]);
    assert_eq!(losses("types", &["crashes at the end", "crashes at the end of the file"]), [6.0; 2]);
    // In a program with one variable, it cannot be told from a wrong offset.
    assert_eq!(losses("frames", &["frames start at 0"]), [8.0]);
}

#[test]
fn the_faults_of_the_scanner_cost_3_percent_together_in_later_labs() {
    for stage in ["parser", "scopes", "types"] {
        let faults = ["columns count from 0\nnames of 16 accepted\nopen comment accepted"];
        assert_eq!(losses(stage, &faults), [3.0], "{stage}");
    }
}

#[test]
fn a_compiler_without_shadowing_loses_at_least_15_percent() {
    let entry = &Class::new(&["shadowing refused"]).entries("scopes", &[])[0];
    assert!(entry["score"].as_f64().unwrap() <= 0.85 * 85.0 && entry["review"].is_null(), "{entry}");
}

#[test]
fn one_missing_check_does_not_cost_the_cases_of_other_constructs() {
    let loss = losses("parser", &["an operand may be missing"])[0];
    assert!((2.0..=10.0).contains(&loss), "{loss}");
}

#[test]
fn letter_case_in_names_gives_only_advice() {
    let feedback = Class::new(&["letter case matters in names"]).run("scopes", &[]).stdout;
    assert!(feedback.contains(": 85/85\n") && feedback.contains("(letter case in names): advice only"), "{feedback}");
}

#[test]
fn the_lab_before_and_one_verdict_for_all_earn_at_most_15_percent() {
    let class = Class::new(&["accepts everything", "rejects everything", "prints a constant"]);
    for (stage, total) in TOTALS {
        let scores = class.scores(stage, &[]);
        assert!(scores.iter().all(|&score| score <= 0.15 * total), "{stage}: {scores:?}");
    }
    let class = Class::new(&[CORRECT]);
    for [(before, _), (stage, total)] in TOTALS.windows(2).map(|pair| [pair[0], pair[1]]) {
        let arguments =
            ["grade", "compilers", stage, "--format", "json", CORRECT, "--run", &super::stand_in::run_command(before)];
        let score = kplc_in(class.root.path(), &arguments).json()["submissions"][0]["score"].as_f64().unwrap();
        assert!(score <= 0.15 * total, "{stage}: {score}");
    }
}

/// The lab that builds the symbol table comes between the parser and the scopes, and needs both of these.
#[test]
fn looking_up_only_constants_and_types_earns_at_most_15_percent() {
    let faults = "no duplicate check\nnames in expressions not looked up\nanything can be called\n\
                  anything can be assigned to\nfunctions can be assigned to anywhere";
    let score = Class::new(&[faults]).scores("scopes", &[])[0];
    assert!(score > 0.0 && score <= 0.15 * 85.0, "{score}");
}

#[test]
fn arrays_of_one_word_earn_at_most_80_percent_with_any_seed() {
    let class = Class::new(&["arrays take one word"]);
    let [one, other] = ["1", "2"].map(|seed| class.scores("frames", &["--seed", seed])[0]);
    assert!(one == other && (0.5..=0.8).contains(&(one / 122.0)), "{one} {other}");
}

#[test]
fn the_faults_of_the_courses_own_solution_give_only_advice() {
    let feedback = Class::new(&["left operands not checked\narguments can be left out"]).run("types", &[]).stdout;
    assert!(feedback.contains("character on the left of *, assigned to a character\n  the error was not reported"));
    assert!(feedback.contains(": 117/117\n") && feedback.contains("advice only, which costs nothing"), "{feedback}");
}

#[test]
fn no_marks_come_without_compiling() {
    let class = Class::new(&["prints nothing", "prints a constant", "copies the result"]);
    for (stage, cases) in [("scanner", 68), ("types", 117)] {
        for (fault, failures) in class.failures(stage, &[]) {
            assert_eq!(failures.len(), cases, "{fault}");
        }
    }
    kplc_in(class.root.path(), &["suite", "parser", "suite", "--count", "9"]);
    let failures = class.failures("parser", &["--suite", "suite", "--match", "verdict"]);
    assert_eq!([failures["prints nothing"].len(), failures["copies the result"].len()], [9, 9]);
}

#[test]
fn a_type_error_may_be_anywhere_from_the_faulty_part_to_just_after_its_construct() {
    let class = Class::new(&["reports one place"]);
    class.write("suite/example1.kpl", "PROGRAM p; VAR n : INTEGER; BEGIN\nFOR n := 1 + 'a' * 2 TO 3 DO n := 4 END.");
    class.write("suite/result1.txt", "2-18:Type inconsistency");
    class.write("suite/example2.kpl", "PROGRAM p; VAR n : INTEGER; BEGIN\nFOR n := 1 + abc * 2 TO 3 DO n := 4 END.");
    class.write("suite/result2.txt", "2-14:Undeclared identifier.");
    let passes = |column: u32| {
        class.write("reports one place/place.txt", format!("2-{column}:no"));
        let failures = class.failures("types", &["--suite", "suite"]);
        ["example1", "example2"].map(|case| failures["reports one place"].iter().all(|(name, _)| name != case))
    };
    let expected = [[false; 2], [true; 2], [false; 2], [true, false], [true, false], [false; 2]];
    assert_eq!([10, 14, 15, 22, 27, 30].map(passes), expected);
}
