/// Returns whether the terminal now understands colour codes.
pub(crate) fn enable_colour() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(false)
}
