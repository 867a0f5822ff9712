//! Rendering for the library's users.

use super::{Report, human};
use crate::diagnostics::Diagnostic;
use crate::source::{ReadError, Source};

impl Diagnostic {
    /// The message with its lines of `source`, as `kplc check` prints it without colour.
    /// `source` must be the text that the diagnostic was made from.
    ///
    /// ```
    /// let source = kplc::Source::new("demo.kpl", "PROGRAM demo; BEGIN n := 1 END.")?;
    /// let text = kplc::check(&source).diagnostics().next().unwrap().render(&source);
    /// assert!(text.starts_with("error[") && text.contains("demo.kpl:1:21"));
    /// # Ok::<(), kplc::ReadError>(())
    /// ```
    pub fn render(&self, source: &Source) -> String {
        let mut text = Vec::new();
        human::write(&mut text, &Report::new(source, vec![self.clone()]), false).expect("the spans lie in the source");
        String::from_utf8_lossy(&text).into_owned()
    }
}

impl From<&ReadError> for Diagnostic {
    /// The error with its code and help. Its span is empty.
    fn from(error: &ReadError) -> Self {
        Report::unreadable("", error).diagnostics.remove(0)
    }
}
