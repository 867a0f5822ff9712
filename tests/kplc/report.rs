//! The human format keeps a long report short.

use pretty_assertions::assert_eq;

use crate::library::program;
use crate::run::kplc_with_input;

const MISTAKES: &str = "n = 1; c := 'a'; m := 0; n := m;\n  c := n;\n  m = 2; n = 3;\n  c := m;\n  CALL WRITEI(c);\n  CALL WRITEI(READC);\n  n := totl";

#[test]
fn a_repeated_mistake_is_shown_once_and_a_fixable_one_on_one_line() {
    insta::assert_snapshot!(kplc_with_input(&["check", "-"], program("", MISTAKES)).transcript());
}

#[test]
fn the_other_formats_keep_every_diagnostic() {
    let short = kplc_with_input(&["check", "--format", "short", "-"], program("", MISTAKES)).stdout;
    assert_eq!(short.matches("error[").count(), 8);
}

#[test]
fn a_short_report_shows_each_mistake_in_full() {
    let human = kplc_with_input(&["check", "-"], program("", "n = 1;\n  n = 2;\n  n = 3")).stdout;
    assert_eq!(human.matches("┌─").count(), 3);
}
