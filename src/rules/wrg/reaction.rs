//! The Reaction Test: its dice, its factors, and the owner's choice of plus or minus.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Class, Orders, Training};
use crate::dice::{Dice, exact_odds};
use crate::rules::{Reaction, Score, Tally, Term};

/// 2 (v): this many figures lost to missiles in one period call for a test.
pub const MISSILE_LOSS_THAT_SHAKES: u16 = 3;

/// A retreat lasts this long, and a rout no less.
pub const PERIODS_OF_FLIGHT: u8 = 3;

/// In the book's order. "Near" is within 15 inches and in view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Factor {
    FriendNear,
    OtherFriendsInSight,
    FriendsAdvancing,
    FriendsCharging,
    SecureFlank,
    RearSupport,
    EnemyRetiring,
    EnemyExposed,
    Uphill,
    FriendlyCover,
    EnemyRouting,
    EnemyFacing,
    OtherEnemyInSight,
    EnemyCavalry,
    EnemyAdvancing,
    /// From ten figures or more.
    UnderFire,
    EnemyOnFlank,
    EnemyInRear,
    Downhill,
    FriendsRetiring,
    Disorganised,
    Retiring,
    FriendRouting,
    UnfriendlyCover,
}

impl Factor {
    pub const fn name(self) -> &'static str {
        self.described().0
    }

    pub const fn most_times(self) -> u8 {
        self.described().2
    }

    /// Its name, its value, and the most times that it can count.
    const fn described(self) -> (&'static str, i16, u8) {
        const EACH: u8 = u8::MAX;
        match self {
            Self::FriendNear => ("friends-near", 1, EACH),
            Self::OtherFriendsInSight => ("other-friends-in-sight", 1, 1),
            Self::FriendsAdvancing => ("friends-advancing", 1, 1),
            Self::FriendsCharging => ("friends-charging", 1, 1),
            Self::SecureFlank => ("secure-flanks", 1, 2),
            Self::RearSupport => ("rear-support", 1, 1),
            Self::EnemyRetiring => ("enemy-retiring", 1, 1),
            Self::EnemyExposed => ("enemy-exposed", 1, 1),
            Self::Uphill => ("uphill", 1, 1),
            Self::FriendlyCover => ("friendly-cover", 1, 1),
            Self::EnemyRouting => ("enemy-routing", 2, EACH),
            Self::EnemyFacing => ("enemy-facing", -1, EACH),
            Self::OtherEnemyInSight => ("other-enemy-in-sight", -1, 1),
            Self::EnemyCavalry => ("enemy-cavalry", -1, 1),
            Self::EnemyAdvancing => ("enemy-advancing", -1, 1),
            Self::UnderFire => ("under-fire", -1, 1),
            Self::EnemyOnFlank => ("enemy-on-flank", -1, 1),
            Self::EnemyInRear => ("enemy-in-rear", -1, 1),
            Self::Downhill => ("downhill", -1, 1),
            Self::FriendsRetiring => ("friends-retiring", -1, 1),
            Self::Disorganised => ("disorganised", -1, 1),
            Self::Retiring => ("retiring", -1, 1),
            Self::FriendRouting => ("friends-routing", -2, EACH),
            Self::UnfriendlyCover => ("unfriendly-cover", -2, 1),
        }
    }
}

/// A unit's figures at the start of the battle, and how many of them it has lost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Strength {
    pub figures: u16,
    pub lost: u16,
}

impl Strength {
    const fn is_below(self, numerator: u32, denominator: u32) -> bool {
        let left = self.figures.saturating_sub(self.lost);
        left as u32 * denominator < self.figures as u32 * numerator
    }

    /// 2 (vi): falling below half calls for a test at once.
    pub const fn is_below_half(self) -> bool {
        self.is_below(1, 2)
    }

    pub const fn dice(self) -> u8 {
        3 - self.is_below(2, 3) as u8 - self.is_below_half() as u8
    }
}

/// Where the general is. With the unit, he is not also counted as near it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum General {
    With,
    /// Within 15 inches, and neither retreating nor routing.
    Near,
    Away,
}

/// The occasions that read the chart in a way of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    Ordinary,
    /// 2 (vi): anything worse than a halt takes the unit off the field for good.
    BelowHalf,
    /// 2 (vii): holding infantry have thrown back an attack. Only the top row counts.
    Holding,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReactionTest {
    pub class: Class,
    pub training: Training,
    pub orders: Orders,
    pub occasion: Occasion,
    pub strength: Strength,
    /// Each factor once, with the number of times that it applies.
    pub factors: Vec<(Factor, u8)>,
    /// Being charged, or under fire however light.
    pub pressed: bool,
    pub general: General,
    pub behind_cover: bool,
    pub in_square: bool,
    /// The result that the owner chooses his signs for, if not the usual one.
    pub wish: Option<Reaction>,
    pub special: Vec<Term>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reacted {
    pub score: Score,
    pub reaction: Reaction,
    /// What other signs would have given, each with its score.
    pub alternatives: Vec<(Reaction, i16)>,
}

/// What a result does to the unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Consequence {
    pub reaction: Reaction,
    /// How long it governs the unit, if it has a term.
    pub periods: u8,
    pub is_disorganised: bool,
    /// 2 (vi): it leaves the field for good.
    pub quits: bool,
}

impl ReactionTest {
    pub fn consequence(&self, read: Reaction, is_pursuing: bool) -> Consequence {
        use Reaction::*;
        let quits = self.occasion == Occasion::BelowHalf && read.is_worse_than_halt();
        let (reaction, periods) = match read {
            _ if quits => (read, 0),
            Retire if is_pursuing && self.orders == Orders::None => (Halt, 1),
            Break | CarryOn | AsGeneralWishes => (read, 0),
            Retreat => (read, PERIODS_OF_FLIGHT),
            _ => (read, 2),
        };
        let is_disorganised = periods > 0 && (read == Retire || is_pursuing);
        Consequence { reaction, periods, is_disorganised, quits }
    }

    /// Everything but the plus-or-minus factors.
    pub fn modifiers(&self) -> Tally {
        let mut modifiers = Tally::default();
        for &(factor, times) in self.factors.iter().filter(|&&(_, times)| times > 0) {
            let (name, value, most) = factor.described();
            modifiers.add(name.replace('-', " "), value * i16::from(times.min(most)));
        }
        modifiers.add("figures lost", -(self.strength.lost / 4).cast_signed());
        modifiers.add_all(&self.special);
        modifiers
    }

    /// Special Situations: each is added or taken off as the owner chooses after the throw.
    pub fn plus_or_minus(&self) -> Vec<(&'static str, i16)> {
        let situations = [
            (self.general == General::With, "general with the unit", 3),
            (self.general == General::Near, "general near", 1),
            (self.behind_cover, "behind cover", 2),
            (self.in_square, "in square", 2),
        ];
        let applying = situations.into_iter().filter(|&(applies, ..)| applies);
        applying.map(|(_, name, size)| (name, size)).collect()
    }

    pub fn take(&self, dice: &mut dyn Dice) -> Reacted {
        let dice = (0..self.strength.dice()).map(|_| self.training.throw(dice)).collect();
        let mut scores = vec![Score { dice, modifiers: self.modifiers() }];
        for (name, size) in self.plus_or_minus() {
            let signed = |score: &Score, value| {
                let mut score = score.clone();
                score.modifiers.add(name, value);
                score
            };
            scores = scores.iter().flat_map(|s| [signed(s, size), signed(s, -size)]).collect();
        }
        scores.sort_by_key(|score| self.distaste(score.total()));
        let score = scores.remove(0);
        let reaction = self.read(score.total());
        let others = scores.iter().map(|other| (self.read(other.total()), other.total()));
        let others: BTreeMap<_, _> = others.filter(|&(other, _)| other != reaction).collect();
        Reacted { score, reaction, alternatives: others.into_iter().collect() }
    }

    pub fn odds(&self) -> BTreeMap<Reaction, f64> {
        exact_odds(|dice| self.take(dice).reaction)
    }

    /// Nearest to the wished band is best; then falling short of it; then the higher score.
    fn distaste(&self, score: i16) -> impl Ord + use<> {
        let usual = match (self.orders, self.occasion) {
            (Orders::Current, _) | (_, Occasion::Holding) => Reaction::CarryOn,
            (Orders::None, _) => Reaction::AsGeneralWishes,
        };
        let wish = self.wish.unwrap_or(usual);
        let band = self.orders.band(self.class, wish);
        let distance = score.abs_diff(score.clamp(*band.start(), *band.end()));
        // Whoever asks to test in the hope of a new order would rather carry on than lose control.
        let is_unsteady = wish == Reaction::AsGeneralWishes && self.read(score) != usual;
        (self.read(score) != wish, is_unsteady, distance, score > *band.end(), Reverse(score))
    }

    fn read(&self, score: i16) -> Reaction {
        let under_fire = self.factors.iter().any(|&(f, times)| f == Factor::UnderFire && times > 0);
        match self.orders.read(self.class, score, self.pressed || under_fire) {
            Reaction::UncontrolledAdvance => Reaction::UncontrolledAdvance,
            _ if self.occasion == Occasion::Holding => Reaction::CarryOn,
            reaction => reaction,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Factor::*;
    use super::*;
    use crate::dice::throwing;

    fn plain() -> ReactionTest {
        ReactionTest {
            class: Class::C,
            training: Training::Barbarian,
            orders: Orders::Current,
            occasion: Occasion::Ordinary,
            strength: Strength { figures: 24, lost: 0 },
            factors: Vec::new(),
            pressed: false,
            general: General::Away,
            behind_cover: false,
            in_square: false,
            wish: None,
            special: Vec::new(),
        }
    }

    fn taken(test: &ReactionTest, faces: &[u8]) -> (i16, Reaction) {
        let reacted = throwing(faces, |dice| test.take(dice));
        (reacted.score.total(), reacted.reaction)
    }

    #[test]
    fn every_factor_counts_as_often_as_the_book_allows() {
        let thrice = |factor| ReactionTest { factors: vec![(factor, 3)], ..plain() }.modifiers();
        let expect = |total: i16, factors: &[Factor]| {
            for &factor in factors {
                assert_eq!(thrice(factor).total(), total, "{factor:?}");
            }
        };
        expect(6, &[EnemyRouting]);
        expect(3, &[FriendNear]);
        expect(2, &[SecureFlank]);
        expect(1, &[OtherFriendsInSight, FriendsAdvancing, FriendsCharging, RearSupport]);
        expect(1, &[EnemyRetiring, EnemyExposed, Uphill, FriendlyCover]);
        expect(-1, &[OtherEnemyInSight, EnemyCavalry, EnemyAdvancing, UnderFire, EnemyOnFlank]);
        expect(-1, &[EnemyInRear, Downhill, FriendsRetiring, Disorganised, Retiring]);
        expect(-2, &[UnfriendlyCover]);
        expect(-3, &[EnemyFacing]);
        expect(-6, &[FriendRouting]);
    }

    #[test]
    fn a_unit_that_cannot_do_as_the_general_wishes_carries_on_if_it_can() {
        let wish = Some(Reaction::AsGeneralWishes);
        let test = ReactionTest { class: Class::B, general: General::With, wish, ..plain() };
        assert_eq!(taken(&test, &[4, 4, 5]), (10, Reaction::CarryOn));
    }

    #[test]
    fn dice_fall_away_below_two_thirds_and_below_half() {
        let dice = |lost| Strength { figures: 24, lost }.dice();
        assert_eq!([0, 8, 9, 12, 13, 23].map(dice), [3, 3, 2, 2, 1, 1]);
    }

    #[test]
    fn every_four_figures_lost_take_one_off() {
        let test = ReactionTest { strength: Strength { figures: 24, lost: 11 }, ..plain() };
        assert_eq!(taken(&test, &[4, 3]), (5, Reaction::Halt));
    }

    #[test]
    fn heavy_fire_turns_a_retreat_into_a_break() {
        let test = ReactionTest { factors: vec![(UnderFire, 1), (Downhill, 1)], ..plain() };
        assert_eq!(taken(&test, &[1, 1, 1]), (1, Reaction::Break));
        let test = ReactionTest { factors: vec![(UnfriendlyCover, 1)], ..plain() };
        assert_eq!(taken(&test, &[1, 1, 1]), (1, Reaction::Retreat));
    }

    #[test]
    fn the_general_steadies_a_unit_from_either_side() {
        let test = ReactionTest { general: General::With, ..plain() };
        assert_eq!(taken(&test, &[1, 1, 1]), (6, Reaction::CarryOn));
        assert_eq!(taken(&test, &[6, 5, 5]), (13, Reaction::CarryOn));
        assert_eq!(taken(&test, &[6, 6, 6]), (15, Reaction::AsGeneralWishes));
    }

    #[test]
    fn signs_may_differ_and_a_unit_without_orders_aims_for_new_ones() {
        let test = ReactionTest {
            orders: Orders::None,
            general: General::With,
            behind_cover: true,
            ..plain()
        };
        assert_eq!(taken(&test, &[5, 4, 4]), (14, Reaction::AsGeneralWishes));
    }

    #[test]
    fn the_owner_may_wish_otherwise_and_is_told_what_else_he_could_have_had() {
        let wish = Some(Reaction::UncontrolledAdvance);
        let test = ReactionTest { general: General::With, wish, ..plain() };
        let reacted = throwing(&[5, 4, 4], |dice| test.take(dice));
        assert_eq!((reacted.score.total(), reacted.reaction), (16, Reaction::UncontrolledAdvance));
        assert_eq!(reacted.alternatives, [(Reaction::CarryOn, 10)]);
    }

    #[test]
    fn holding_infantry_heed_only_the_top_row() {
        let test = ReactionTest { occasion: Occasion::Holding, ..plain() };
        assert_eq!(taken(&test, &[1, 1, 1]).1, Reaction::CarryOn);
        assert_eq!(taken(&test, &[5, 5, 5]).1, Reaction::CarryOn);
        assert_eq!(taken(&test, &[6, 5, 5]).1, Reaction::UncontrolledAdvance);
    }

    #[test]
    fn the_odds_are_those_of_three_dice() {
        let in_216ths = |test: ReactionTest| -> Vec<_> {
            test.odds().into_values().map(|chance| (chance * 216.0).round()).collect()
        };
        // Ordinary dice make 3 once; 4 or 5, 3 + 6 times; 14 or 15, 15 + 10; 16 up, 6 + 3 + 1.
        assert_eq!(in_216ths(plain()), [1., 9., 171., 25., 10.]);
        // Average dice make 6 to 15: 15 once, and 14 in 3 × 2 ways.
        assert_eq!(in_216ths(ReactionTest { training: Training::Regular, ..plain() }), [209., 7.]);
    }
}
