/// Returns whether the terminal now understands colour codes.
pub(crate) fn enable_colour() -> bool {
    true
}
