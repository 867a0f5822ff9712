//! The flags that make this machine's compiler accept what a student's own compiler accepted.

use super::windows;
use crate::grade::intake::Project;

/// What compilers took for granted when the course was written, and now refuse. Warnings would hide the errors.
pub(super) const OLD_C: &str = "-std=gnu11 -fcommon -w -Wno-implicit-function-declaration -Wno-implicit-int \
    -Wno-int-conversion -Wno-incompatible-pointer-types -Wno-incompatible-function-pointer-types -Wno-return-type \
    -Wno-return-mismatch -Wno-declaration-missing-parameter-type";
pub(super) const OLD_C_PLUS_PLUS: &str = "-fpermissive -w";
const OLD_INLINE: &str = "-fgnu89-inline";
/// Keywords of C23, the default since GCC 15, and the flag that supplies each to an older compiler.
const C23_KEYWORDS: [(&str, &str); 5] = [
    ("bool", "-includestdbool.h"),
    ("true", "-includestdbool.h"),
    ("false", "-includestdbool.h"),
    ("nullptr", "-Dnullptr=NULL"),
    ("static_assert", "-includeassert.h"),
];

/// Flags that may help after a build has failed with this log. None of them is given from the start, since each
/// breaks other code: students also define their own `bool` and `strupr`.
pub(super) fn flags_after_failure(log: &[String], project: &Project) -> Vec<String> {
    let has_code = |text: &str| project.files().any(|file| file.code.contains(text));
    // The lines that quote the source have a `|` after their number.
    let messages = || log.iter().filter(|line| !line.contains(" | "));
    let is_named =
        |name: &str| messages().any(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_').any(|it| it == name));
    let defines_bool = has_code(" bool;") || has_code("}bool;") || has_code("define bool");
    let keywords = C23_KEYWORDS.iter().filter(|(keyword, _)| is_named(keyword) && !defines_bool);
    let mut flags: Vec<String> = keywords.map(|&(_, flag)| flag.to_owned()).collect();
    flags.extend(windows::flags_for_missing_functions(log, project));
    if flags.is_empty() && has_code("inline") {
        flags.push(OLD_INLINE.to_owned());
    }
    flags
}

/// A line of a build log without the flags that the student never wrote. `None` for a line that is only about them.
pub(super) fn remove_our_flags(line: String) -> Option<String> {
    let is_ours = |word: &str| {
        let fixed = OLD_C.split(' ').chain(OLD_C_PLUS_PLUS.split(' ')).chain([OLD_INLINE]);
        fixed.chain(C23_KEYWORDS.map(|(_, flag)| flag)).any(|flag| flag == word) || windows::is_our_flag(word)
    };
    let is_remark = line.contains("note:") || line.contains("warning:");
    // GCC puts this heading before its remark on a flag that it does not know.
    let is_heading = line.ends_with("At top level:");
    if is_heading || is_remark && (line.contains("<command-line>") || line.split(['\'', '‘', '’']).any(is_ours)) {
        return None;
    }
    let is_command = line.contains(" -fcommon ") || line.contains(" -fpermissive ");
    Some(if is_command {
        line.split(' ').filter(|word| !is_ours(word.trim_matches('\''))).collect::<Vec<_>>().join(" ")
    } else {
        line
    })
}
