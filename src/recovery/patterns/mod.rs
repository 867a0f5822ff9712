//! Known mistakes: constructs of other languages, and wrong ideas that beginners have of KPL.
//!
//! A pattern is a function that looks at the tokens around the error. If it recognises them, it returns a message
//! and a rewrite into KPL. In the comments, `?` stands for a supplied name, about which the checker asks nothing.
//! Patterns run only after an error, so they cannot change which programs are valid.

mod assignments;
mod branches;
mod calls;
mod comparisons;
mod conditions;
mod grouping;
mod headings;
mod lookahead;
mod loops;
mod operators;
mod prelude;
mod sections;
mod types;
mod unfinished;
mod unknowns;
mod values;
mod variables;

use super::context::ErrorContext;
use super::correction::Correction;
use crate::diagnostics::Finding;
use crate::diagnostics::problems::Problem;

/// If two patterns recognise the same tokens, the earlier is used.
const PATTERNS: &[fn(&ErrorContext) -> Option<Correction>] = &[
    grouping::punctuation_around_braces,
    grouping::closing_word,
    grouping::named_end,
    grouping::colon_before_body,
    grouping::no_body,
    grouping::no_main_body,
    loops::repeat,
    loops::until,
    loops::do_while,
    loops::c_for,
    loops::for_in,
    loops::declared_counter,
    loops::downto,
    loops::step,
    branches::switch,
    branches::case_label,
    branches::else_before_closing_word,
    branches::else_if,
    branches::semicolon_before_else,
    branches::ungrouped_then,
    branches::jump,
    branches::label,
    headings::program_parameters,
    headings::program_name,
    headings::foreign_heading,
    headings::forward,
    headings::types_before_parameters,
    headings::reference_parameter,
    headings::untyped_parameters,
    headings::parameter_comma,
    headings::other_than_basic_type,
    headings::no_result_type,
    headings::procedure_result,
    sections::uses,
    sections::section_out_of_place,
    sections::routine_among_statements,
    sections::routine_after_end,
    variables::typed_constant,
    variables::type_before_name,
    variables::dim,
    variables::declared_among_statements,
    variables::name_list,
    variables::initial_value,
    variables::no_type,
    variables::assign_in_definition,
    values::grouped_digits,
    values::number_notation,
    values::implied_product,
    variables::calculated_constant,
    types::record,
    types::other_type,
    types::length_elsewhere,
    types::array_length,
    calls::input_output,
    unfinished::line_ends_early,
    unfinished::semicolon_before_known_mistake,
    calls::python_input,
    calls::empty_parentheses,
    calls::typed_argument,
    calls::argument_semicolon,
    calls::field_width,
    assignments::assigning_word,
    assignments::equals,
    assignments::compound,
    assignments::prefix_increment,
    assignments::multiple,
    assignments::chained,
    assignments::arguments_on_the_left,
    assignments::left_side,
    calls::missing_call,
    calls::bare_arguments,
    conditions::parenthesized,
    conditions::wrong_comparator,
    conditions::logic,
    conditions::no_comparison,
    operators::division,
    operators::remainder,
    operators::increment_as_value,
    values::inner_sign,
    values::index_list,
    values::field,
    values::statement_as_value,
    values::trailing_if,
    values::value_list,
];

pub(super) fn recognise(context: &ErrorContext) -> impl Iterator<Item = Correction> {
    // The student did not type what an earlier correction inserted, so it cannot be a known mistake.
    let marks_nothing = |finding: &Finding| matches!(finding.problem, Problem::Known(_)) && finding.span.is_empty();
    // Every pattern looks at the token before the error.
    let patterns = if context.at == 0 { &[] } else { PATTERNS };
    patterns
        .iter()
        .filter_map(|pattern| pattern(context))
        .filter(move |correction| !correction.finding.as_ref().is_some_and(marks_nothing))
}
