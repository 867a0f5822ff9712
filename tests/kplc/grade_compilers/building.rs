//! Building a clean copy, with stand-ins for the tools.

use std::fs;

use super::{Class, SCANNER, stand_in};

const TOOLS: &[&str] = &["make", "cmake", "cc"];

fn class_of(files: &[(&str, &str)]) -> Class<'static> {
    let class = Class::new(&[]);
    files.iter().for_each(|(path, text)| class.write(&format!("class/{path}"), text));
    class
}

#[test]
fn a_project_is_built_in_the_first_way_that_works() {
    let class = class_of(&[
        ("by cmake/CMakeLists.txt", "lab1"),
        ("by cmake/main.c", SCANNER),
        ("by cmake/build/CMakeFiles/probe.c", SCANNER),
        ("by make/Makefile", "a"),
        ("by make/main.c", SCANNER),
        ("loose/src/lexer.c", SCANNER),
        ("loose/src/old.c", "/* int main () {} */"),
        ("makefile for windows/Makefile", "fail"),
        ("makefile for windows/main.c", SCANNER),
        ("no source/report.pdf", ""),
        ("not c/Makefile", "scanner"),
        ("not c/scanner.c", "this is not C"),
        ("old c/Makefile", "scanner"),
        ("old c/main.c", "int tentative; int main() {}"),
        ("spare copy/main.c", SCANNER),
        ("spare copy/lexer.c", "int scan() {}"),
        ("spare copy/lexer - Copy.c", "int scan() {}"),
        ("spare copy/lexer_tables.c", "int look_up() {}"),
        ("two mains/scanner.c", SCANNER),
        ("two mains/try.c", SCANNER),
        ("two programs/Makefile", "one other"),
        ("two programs/main.c", SCANNER),
        ("windows/main.c", "#include <conio.h>\n#include \"Token.H\"\nint main() { strupr(name); }"),
        ("windows/token.h", ""),
    ]);
    insta::assert_snapshot!(class.build_and_grade(TOOLS, &[]));
    assert!(class.build_and_grade(TOOLS, &["--project", "other"]).contains("two programs 2:"));
    assert!(!class.root.path().join("class/by make/a").exists());
}

#[test]
fn a_missing_tool_costs_no_student_a_mark() {
    let class = class_of(&[("a/CMakeLists.txt", "scanner"), ("a/main.c", SCANNER)]);
    assert!(class.build_and_grade(&["cc"], &[]).starts_with("a 2: could not build the top folder with its CMakeLists"));
    assert!(class.build_and_grade(&[], &[]).contains("no marks were given: cannot start `cc`"));
}

#[test]
fn the_source_is_marked_and_never_a_leftover_program() {
    let class = class_of(&[
        ("binary/Makefile", "scanner"),
        ("binary/scanner.c", "this is not C"),
        ("deeper/lab 1/Makefile", "scanner"),
        ("deeper/lab 1/scanner.c", SCANNER),
        ("script/Makefile", "scanner"),
        ("script/scanner.c", SCANNER),
        ("script/scanner", "#!/bin/sh\n"),
    ]);
    let leftover = class.root.path().join("class/binary/scanner").with_extension(std::env::consts::EXE_EXTENSION);
    fs::copy(&*stand_in::STAND_IN, &leftover).unwrap();
    for options in [&[][..], &["--build", "make"], &["--build", "make", "--run", "./scanner {}"]] {
        let lines = class.build_and_grade(TOOLS, options);
        assert!(["binary 0:", "deeper 2:", "script 2:"].iter().all(|line| lines.contains(line)), "{lines}");
    }
    assert!(leftover.exists());
}

#[test]
fn a_command_still_reaches_what_lies_beside_the_class() {
    let class = class_of(&[("a/Makefile", "scanner"), ("a/scanner.c", SCANNER)]);
    let name = format!("ours{}", std::env::consts::EXE_SUFFIX);
    fs::copy(&*stand_in::STAND_IN, class.root.path().join(&name)).unwrap();
    assert_eq!(class.build_and_grade(TOOLS, &["--build", "make", "--run", &format!("../../{name} {{}}")]), "a 2: \n");
}

#[test]
fn of_several_projects_a_flag_decides() {
    let class = class_of(&[
        ("both/Bài 1/completed/main.c", SCANNER),
        ("both/Bài 1/incompleted/main.c", "this is not C; int main() { return TK_IDENT; }"),
        ("copies/lab/main.c", SCANNER),
        ("copies/lab copy/main.c", SCANNER),
        ("nested/Makefile", "scanner"),
        ("nested/main.c", SCANNER),
        ("nested/tests/Makefile", "check"),
        ("nested/tests/check.c", SCANNER),
        ("with interpreter/compiler/main.c", SCANNER),
        ("with interpreter/interpreter/main.c", "int main() {}"),
    ]);
    insta::assert_snapshot!(class.build_and_grade(TOOLS, &[]));
    assert!(class.build_and_grade(TOOLS, &["--project", "both/bai 1/Completed"]).starts_with("both 2:"));
    assert!(class.build_and_grade(TOOLS, &["--project", "incompleted"]).contains("unknown type name"));
}

#[test]
fn a_bare_inline_and_files_opened_as_on_windows_build() {
    let class = class_of(&[
        ("a/main.c", "inline int one() {} int main() {}"),
        ("b/main.c", "#include <io.h>\nint main() { errno_t error = fopen_s(&file, name, mode); }"),
    ]);
    let lines = class.build_and_grade(TOOLS, &[]);
    assert!(lines.contains("a 2:") && lines.contains("b 2:"), "{lines}");
}

#[test]
fn a_forgotten_star_and_a_project_that_nobody_has_are_named() {
    let class = class_of(&[("a/lab/main.c", SCANNER), ("a/include/token.h", ""), ("a/lab.zip", ""), ("b.zip", "")]);
    let warnings = |path| {
        let options = ["--count", "1", "--build", "absent", "--project", "lab", "--project", "bai1", path];
        crate::run::kplc_in(class.root.path(), &[&["grade", "compilers", "scanner"], &options[..]].concat()).stderr
    };
    let [whole, one] = ["class", "class/a"].map(warnings);
    assert!(whole.contains("for a class, write class/*") && !one.contains("for a class"), "{whole}{one}");
    assert!(one.contains("--project `bai1` matches no") && !one.contains("`lab`"), "{one}");
}

#[test]
fn the_table_of_choices_says_how_many_it_leaves_out() {
    let class = Class::new(&[]);
    let names: Vec<String> = (1..=12).map(|number| format!("s{number}")).collect();
    for name in &names {
        class.write(&format!("{name}/{name}/Makefile"), "");
    }
    let make = class.root.path().join("make").with_extension(std::env::consts::EXE_EXTENSION);
    fs::copy(&*stand_in::STAND_IN, &make).unwrap();
    let (build, run) = (stand_in::quoted(&make), stand_in::run_command("scanner"));
    let mut arguments = vec!["grade", "compilers", "scanner", "--count", "1", "--build", &build, "--run", &run];
    arguments.extend(names.iter().map(String::as_str));
    let table = crate::run::kplc_in(class.root.path(), &arguments).stdout;
    assert!(table.ends_with("\nand 2 more, which each student's feedback names\n"), "{table}");
}

#[test]
fn code_that_its_authors_compiler_accepted_builds() {
    let class = class_of(&[
        ("c23/Makefile", "scanner"),
        ("c23/main.c", "bool done; int main() { strupr(name); }"),
        ("c23/.#main.c", "this is not C, but an editor's lock file"),
        ("flags/Makefile", "CC = gcc -DSIZE=9\nscanner"),
        ("flags/main.c", "int main() { return SIZE; }"),
        ("letter case/Makefile", "scanner"),
        ("letter case/main.c", "#include <String.h>\n#include \"Include\\Token.h\"\nint main() {}"),
        ("letter case/include/token.h", ""),
    ]);
    let lines = class.build_and_grade(TOOLS, &[]);
    assert_eq!(lines.matches(" 2: built the top folder with its Makefile").count(), 3, "{lines}");
}

#[test]
fn a_filter_names_the_top_folder_or_part_of_a_name() {
    let class = class_of(&[
        ("an/main.c", SCANNER),
        ("an/Lab2_Phân tích/main.c", &format!("{SCANNER} int two;")),
        ("an/Lab2_Phân tích/incompleted/main.c", &format!("{SCANNER} int three;")),
        ("an/old/completed/main.c", &format!("{SCANNER} int four;")),
    ]);
    for (filter, folder) in [
        (".", "the top folder"),
        ("an/.", "the top folder"),
        ("an", "the top folder"),
        ("phan tich", "Lab2_Phân tích"),
        ("an/lab2", "Lab2_Phân tích"),
        ("completed", "old/completed"),
    ] {
        let lines = class.build_and_grade(TOOLS, &["--project", filter]);
        assert!(lines.contains(&format!("built {folder} from its C files")), "{filter}: {lines}");
    }
}
