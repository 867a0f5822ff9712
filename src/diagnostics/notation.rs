//! Writes a student's text in the notation of KPL, so that advice which quotes it can be typed as it is.

/// Replaces `[ ]`, `div`, `<>` and `==`. Character literals stay as they are.
pub(super) fn in_kpl_notation(mut rest: &str) -> String {
    let (mut kpl, mut closers) = (String::new(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let length = match rest.as_bytes() {
            [b'\'', _, b'\'', ..] => 3,
            [b'<', b'>', ..] | [b'=', b'=', ..] => 2,
            _ if first.is_alphanumeric() => rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        let follows_variable = kpl.ends_with(|c: char| c.is_alphanumeric() || c == ')');
        kpl += match token {
            "[" if follows_variable => {
                closers.push(".)");
                "(."
            }
            "[" | "(" => {
                closers.push(")");
                "("
            }
            "]" | ")" => closers.pop().unwrap_or(token),
            "," if closers.last() == Some(&".)") => {
                rest = rest.trim_start();
                ".)(."
            }
            "<>" => "!=",
            "==" => "=",
            _ if token.eq_ignore_ascii_case("DIV") && kpl.ends_with(' ') && starts_with_operand(rest) => "/",
            _ => token,
        };
    }
    kpl
}

fn starts_with_operand(text: &str) -> bool {
    text.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '(')
}

/// The characters of a string in single or double quotes. `None` if it has no closing quote.
pub(crate) fn characters_of(literal: &str) -> Option<String> {
    const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];
    let content = literal.strip_prefix(QUOTES)?.strip_suffix(QUOTES)?;
    Some(if literal.starts_with('\'') { content.replace("''", "'") } else { content.replace("\\n", "\n") })
}

/// The KPL statements that write a text. A letter loses its accent, since a `CHAR` is ASCII.
pub(crate) fn write_statements(text: &str) -> Vec<String> {
    let write = |character| format!("CALL WRITEC('{character}')");
    let mut statements = Vec::new();
    for character in text.chars() {
        match character {
            '\n' => statements.push("CALL WRITELN".to_owned()),
            _ => statements.extend(deunicode::deunicode_char(character).unwrap_or("?").chars().map(write)),
        }
    }
    statements
}
