//! JUnit XML: a test suite for each submission, and a test case for each mark.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::feedback::explanation;
use super::note::first_line;
use crate::grade::marks::{Graded, NOT_RUN};
use crate::printing::escape::{printable, printable_lines};

type Xml<'a> = Writer<&'a mut dyn Write>;

pub(super) fn write(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites")
        .write_inner_content(|xml| class.iter().try_for_each(|graded| write_suite(xml, graded)))?;
    writeln!(xml.into_inner())
}

fn write_suite(xml: &mut Xml, graded: &Graded) -> io::Result<()> {
    let name = printable(&graded.name);
    let (tests, failures) = (graded.marks.len().to_string(), graded.failures().count().to_string());
    let attributes = [("name", &*name), ("tests", &tests), ("failures", &failures), ("errors", "0")];
    xml.create_element("testsuite").with_attributes(attributes).write_inner_content(|xml| {
        // GitLab reads nothing outside a test case, so the first that was not run tells why.
        let mut problem = graded.problem.clone();
        for mark in &graded.marks {
            let case = xml.create_element("testcase").with_attributes([("classname", &*name), ("name", &mark.name)]);
            if mark.has_passed() {
                case.write_empty()?;
                continue;
            }
            let text = problem.take_if(|_| mark.feedback == NOT_RUN).unwrap_or_else(|| explanation(mark));
            case.write_inner_content(|xml| {
                let failure = xml.create_element("failure").with_attribute(("message", first_line(&text)));
                failure.write_text_content(BytesText::new(&printable_lines(&text))).map(drop)
            })?;
        }
        if !graded.review.is_empty() {
            let review = graded.review_lines().collect::<Vec<_>>().join("\n");
            xml.create_element("system-out").write_text_content(BytesText::new(&review))?;
        }
        if let Some(problem) = &graded.problem {
            xml.create_element("system-err").write_text_content(BytesText::new(problem))?;
        }
        Ok(())
    })?;
    Ok(())
}
