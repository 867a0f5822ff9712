use super::*;

impl Draft<'_> {
    /// `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`, until no two alternatives start alike.
    pub(super) fn left_factor(&mut self) -> Result<(), TooLarge> {
        let mut done = 0;
        while let Some(&left) = self.order.get(done) {
            let mut alternatives = without_repeats(self.rules[left.0].clone());
            let starts_like = |one: &[Symbol], other: &[Symbol]| !one.is_empty() && one.first() == other.first();
            let Some(first) = (0..alternatives.len())
                .find(|&at| alternatives[at + 1..].iter().any(|other| starts_like(&alternatives[at], other)))
            else {
                self.set(left, alternatives)?;
                done += 1;
                continue;
            };
            let model = alternatives[first].clone();
            let alike: Alternatives = alternatives.extract_if(.., |other| starts_like(&model, other)).collect();
            let shared =
                (0..model.len()).take_while(|&at| alike.iter().all(|other| other.get(at) == model.get(at))).count();
            let rest = self.primed(left);
            let mut endings: Alternatives = alike.iter().map(|alternative| alternative[shared..].to_vec()).collect();
            endings.sort_by_key(Vec::is_empty);
            alternatives.insert(first, [&model[..shared], &[rest.into()]].concat());
            self.set(left, alternatives)?;
            self.set(rest, endings)?;
        }
        Ok(())
    }
}
