//! Picks the repair for one error.

use std::cell::OnceCell;
use std::ops::Range;

use super::candidates::{self, Repair};
use super::layout::{misfit, shows_layout};
use crate::parser::sets::FIRST_STATEMENT;
use crate::recovery::mend::spliced;
use crate::recovery::probe::{FAR, Prober, Reach};
use crate::recovery::scene::{BOUNDARIES, ENDS_OPERAND, Scene};
use crate::scanner::Token;
use crate::scanner::TokenKind::{Assign, Call, End, Function, Ident, Procedure, Semicolon};

/// How many tokens past the error a repair must take the parser to be trusted.
pub const CONVINCING_RUN: usize = 8;
/// How much dearer every rival must be for a repair to be certain.
const MARGIN: u32 = 2;
/// Of the far repairs, only those that fit the indentation best are tried.
const FAR_TRIALS: usize = 10;

pub(super) struct Search<'a> {
    pub scene: &'a Scene<'a>,
    pub prober: &'a Prober<'a>,
    pub is_explained: bool,
    /// The positions of the tokens that show the layout around the halt.
    pub skeleton: OnceCell<Vec<usize>>,
}

pub(super) struct Choice {
    pub repair: Repair,
    pub reach: Reach,
    /// Other repairs that are about as good.
    pub rivals: Vec<Repair>,
    pub is_certain: bool,
    /// The repaired tokens may mean something other than what was meant.
    pub is_doubtful: bool,
}

/// The repairs after which the parser gets furthest.
#[derive(Default)]
struct Finalists {
    repairs: Vec<Repair>,
    reach: Reach,
}

impl Search<'_> {
    pub fn choose(&self) -> Option<Choice> {
        let Scene { tokens, text, at, .. } = *self.scene;
        if let Some(choice) = self.forgotten_semicolon() {
            return Some(choice);
        }
        let mut finalists = self.furthest(Finalists::default(), candidates::near(tokens, text, at));
        let is_convincing = |finalists: &Finalists| self.scene.is_past(finalists.reach, at + CONVINCING_RUN - 1);
        let changes_blocks = finalists.repairs.iter().any(|repair| repair.changes_blocks(tokens));
        let weighs_layout = changes_blocks || !self.is_explained && !is_convincing(&finalists);
        // A wrong count of `BEGIN` and `END` comes to light only between statements.
        if changes_blocks || weighs_layout && !finalists.repairs.iter().any(|it| it.ends_line_with_semicolon(tokens)) {
            let mut far = candidates::far(tokens, self.prober.far().position..at + 1);
            far.sort_by_cached_key(|&repair| repair.cost(self.scene) + self.misfit_after(repair));
            far.truncate(FAR_TRIALS);
            finalists = self.furthest(finalists, far);
        }
        let price = |&repair: &Repair| {
            let layout = if weighs_layout && finalists.repairs.len() > 1 { self.misfit_after(repair) } else { 0 };
            (repair.cost(self.scene) + layout, repair)
        };
        let mut priced: Vec<(u32, Repair)> = finalists.repairs.iter().map(price).collect();
        priced.sort_by_key(|&(price, _)| price);
        let &(least, repair) = priced.first().filter(|_| self.prober.has_budget())?;
        priced.retain(|&(_, other)| !self.mean_the_same(repair, other));
        let is_rival = |&&(price, other): &&(u32, Repair)| price < least + MARGIN || repair.hides(other, tokens);
        let rivals: Vec<Repair> = priced.iter().filter(is_rival).map(|&(_, rival)| rival).collect();

        let is_misspelling = repair.misspelling(tokens, text).is_some();
        let is_plain = is_misspelling || repair.removed == 0 && repair.ends_line_with_semicolon(tokens);
        let is_guess =
            repair.invents() && !is_misspelling || repair.removed > 1 || !is_plain && !is_convincing(&finalists);
        // A routine too many shows only at its end.
        let opens_routine = matches!(repair.inserted, [Function | Procedure]);
        // Indentation may show where a group ends, but it proves nothing.
        let regroups = repair.changes_blocks(tokens) && priced.iter().any(|(_, other)| other.changes_blocks(tokens));
        let is_bold = repair.changes_declaration(tokens)
            || repair.loses_meaning(tokens) && !(repair.drops_stray_keyword(tokens) && priced.is_empty())
            || regroups
            || repair.joins_lines(tokens)
            || opens_routine && finalists.reach != Reach::MAX;
        Some(Choice {
            repair,
            reach: finalists.reach,
            is_certain: rivals.is_empty() && !is_guess && (is_misspelling || !is_bold),
            is_doubtful: is_guess || !is_plain && !priced.is_empty(),
            rivals,
        })
    }

    /// The commonest slip needs no search if it parts two whole statements that are lined up.
    fn forgotten_semicolon(&self) -> Option<Choice> {
        let (scene, at) = (self.scene, self.scene.at);
        let is_lined_up = scene.lacks_semicolon_before(at) && scene.indent(at) == scene.indent(scene.back(1));
        let is_whole = scene.has(at, &[Ident, Assign]) || scene.has(at, &[Call, Ident]);
        let repair =
            (is_lined_up && is_whole && scene.is_among_statements()).then_some(Repair::insert(at, &[Semicolon]))?;
        let reach = self.prober.reach(scene.tokens, &[repair.splice()], at);
        let choice = Choice { repair, reach, rivals: Vec::new(), is_certain: true, is_doubtful: false };
        scene.is_past(reach, scene.next_start(at) - 1).then_some(choice)
    }

    /// Adds to the `best` so far. A repair counts only if it gets the parser into the next line or statement.
    fn furthest(&self, mut best: Finalists, repairs: Vec<Repair>) -> Finalists {
        let scene = self.scene;
        let goal_after = |position| {
            let next = scene.next_start(position);
            // A `;` that is missing at the end of the line is another mistake.
            next - usize::from(scene.lacks_semicolon_before(next) && ENDS_OPERAND.contains(scene.kind(next - 1)))
        };
        // A repair that does away with a `THEN` or `;` joins two statements, and has to get through both.
        let goals =
            [goal_after(scene.at), goal_after(scene.at + usize::from(BOUNDARIES.contains(scene.kind(scene.at))))];
        for repair in repairs.into_iter().take_while(|_| self.prober.has_budget()) {
            let reach = self.prober.reach(scene.tokens, &[repair.splice()], scene.at);
            let goal = goals[usize::from(repair.range().contains(&scene.at))];
            let goal = match repair.removed {
                0 if repair.ends_line_with_semicolon(scene.tokens) && scene.kind(repair.at).is_keyword() => scene.at,
                0 => goal,
                1 if repair.inserted == [Semicolon] && repair.drops_line(scene.tokens) => continue,
                1 if repair.misspelling(scene.tokens, scene.text).is_some() => goal,
                1 if !repair.inserted.iter().any(|&kind| FIRST_STATEMENT.contains(kind)) && !repair.invents() => goal,
                _ => goal + CONVINCING_RUN / 2,
            };
            if reach < best.reach || ![scene.at, goal, repair.range().end].iter().all(|&at| scene.is_past(reach, at)) {
                continue;
            }
            if reach > best.reach {
                best = Finalists { repairs: Vec::new(), reach };
            }
            best.repairs.push(repair);
        }
        best
    }

    fn misfit_after(&self, repair: Repair) -> u32 {
        let (tokens, far) = (self.scene.tokens, self.prober.far());
        let skeleton = self.skeleton.get_or_init(|| {
            let ahead = far.position..tokens.len().min(self.scene.at + FAR);
            self.prober.spend(ahead.len());
            far.outline.iter().copied().chain(ahead.filter(|&at| shows_layout(tokens[at]))).collect()
        });
        self.prober.spend(skeleton.len());
        if !self.prober.has_budget() {
            return 0;
        }
        let [before, after] = [repair.at, repair.range().end].map(|end| skeleton.partition_point(|&at| at < end));
        let kept = |range: Range<usize>| skeleton[range].iter().map(|&at| tokens[at]);
        let splice = [repair.splice()];
        misfit(kept(0..before).chain(spliced(tokens, repair.range(), &splice)).chain(kept(after..skeleton.len())))
    }

    /// Whether two repairs give the same program, apart from empty statements.
    fn mean_the_same(&self, one: Repair, other: Repair) -> bool {
        let around = one.at.min(other.at).saturating_sub(1)..one.range().end.max(other.range().end) + 2;
        let meaning = |repair: Repair| {
            let tokens: Vec<Token> = spliced(self.scene.tokens, around.clone(), &[repair.splice()]).collect();
            let is_idle = |pair: &[Token]| pair[0].kind == Semicolon && matches!(pair[1].kind, Semicolon | End);
            tokens.windows(2).filter(|pair| !is_idle(pair)).map(|pair| self.spelling(pair[0])).collect::<Vec<_>>()
        };
        meaning(one) == meaning(other)
    }

    fn spelling(&self, token: Token) -> &str {
        let is_fixed = token.is_supplied() || token.kind.is_keyword();
        if is_fixed { token.kind.spelling() } else { &self.scene.text[token.span] }
    }
}
