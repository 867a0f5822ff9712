//! What the report should say about how a submission was taken.

use crate::grade::marks::Choice;
use crate::grade::review::Review;

#[derive(Default)]
pub(crate) struct Notes {
    pub choices: Vec<Choice>,
    pub review: Vec<Review>,
}

impl Notes {
    /// A choice on which the mark may depend, and that only the teacher can confirm.
    pub fn add_guess(&mut self, text: String, review: Review) {
        self.review.push(review);
        self.choices.push(Choice::doubtful(text));
    }

    /// `problem` says why the submission, or an archive in it, could not be read.
    pub fn add_unread(&mut self, problem: &str) {
        self.review.push(Review::new(problem, "Look at what was handed in, and grade it again once it can be read."));
    }
}
