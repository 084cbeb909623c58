//! A stand, as the options and the roster describe it between them.

use crate::rules::proconsul::{Category, Morale, Ranks, Troops};
use crate::scenario::army;
use crate::tabletop::field::{
    ENEMY, Number, Tick, UNIT, UnitName, Words, count, number, tick, words,
};
use crate::tabletop::input::Who;
use crate::tabletop::roster::Effect;
use crate::tabletop::{Field, TestError, TestInput, TestResult, refuse};

pub const MAX_SP: u8 = 20;

pub struct StandFields {
    pub unit: &'static Field<UnitName>,
    pub sp: Field<Number<u8>>,
    pub category: Field<Words<Category>>,
    pub lost: Field<Number<u8>>,
    pub rear_ranks: Field<Number<u8>>,
    pub disordered: Field<Tick>,
    pub general: Field<Tick>,
}

macro_rules! stand_fields {
    ($unit:expr, $prefix:literal, $whose:literal) => {
        StandFields {
            unit: $unit,
            sp: number(concat!($prefix, "sp"), concat!($whose, " starting SP"), 1, MAX_SP),
            category: words(
                concat!($prefix, "category"),
                concat!($whose, " category"),
                &Category::ALL,
                |category| (category.code(), category.name()),
            ),
            lost: count(concat!($prefix, "lost"), "SP lost by the front rank", 6, MAX_SP),
            rear_ranks: count(
                concat!($prefix, "rear-ranks"),
                "Ranks still behind the front one",
                2,
                2,
            ),
            disordered: tick(concat!($prefix, "disordered"), "Already disordered"),
            general: tick(concat!($prefix, "general"), "A general is attached"),
        }
    };
}

pub static OWN: StandFields = stand_fields!(&UNIT, "", "The stand's");
pub static TARGET: StandFields = stand_fields!(&ENEMY, "target-", "Target's");
pub static FOE: StandFields = stand_fields!(&ENEMY, "enemy-", "Enemy's");

pub struct Stand {
    pub who: Who,
    /// If it is the roster's.
    pub troops: Option<Troops>,
    pub category: Category,
    pub morale: Morale,
    pub rear_ranks: u8,
    /// In all its ranks.
    pub remaining: u8,
}

/// A roster unit's line of its army list, with the ranks that it has left.
pub fn listed(
    input: &TestInput,
    field: &Field<UnitName>,
) -> Result<Option<(Troops, Ranks)>, TestError> {
    Ok(input.unit(field)?.and_then(|unit| match unit.troops {
        army::Troops::Proconsul(troops) => Some((troops, unit.ranks_left(troops.ranks))),
        _ => None,
    }))
}

impl StandFields {
    /// `usual` is its category if nobody says.
    pub fn read(&self, input: &TestInput, role: &str, usual: Category) -> Result<Stand, TestError> {
        let unit = input.unit(self.unit)?;
        let (troops, ranks) = listed(input, self.unit)?.unzip();
        let strength = input.need(&self.sp, troops.map(|troops| troops.ranks.front()))?;
        let worn = troops.zip(ranks).map(|(troops, ranks)| troops.ranks.front() - ranks.front());
        let lost = input.get(&self.lost).or(worn).unwrap_or(0);
        if lost >= strength {
            return refuse(format!(
                "a stand of {strength} SP that has lost {lost} is already destroyed"
            ));
        }
        let rear_ranks =
            input.get(&self.rear_ranks).or(ranks.map(|ranks| ranks.count() - 1)).unwrap_or(0);
        // Rear ranks of unknown strength are taken to be as strong as the front one.
        let behind = ranks.map_or(rear_ranks * strength, |ranks| ranks.total() - ranks.front());
        Ok(Stand {
            who: Who::new(unit, role),
            troops,
            category: input
                .get(&self.category)
                .or(troops.map(|troops| troops.category))
                .unwrap_or(usual),
            morale: Morale {
                strength,
                lost,
                disordered: input
                    .get(&self.disordered)
                    .unwrap_or(unit.is_some_and(|unit| unit.disordered)),
                general: input.get(&self.general).unwrap_or(unit.is_some_and(|unit| unit.general)),
                special: Vec::new(),
            },
            rear_ranks,
            remaining: strength - lost + behind,
        })
    }
}

impl Stand {
    /// What its front rank has left.
    pub const fn strength(&self) -> u8 {
        self.morale.strength - self.morale.lost
    }

    /// Tells the player what to mark after a morale test, and the roster too.
    pub fn suffer(&self, loss: u8, answer: &mut TestResult) {
        let who = &self.who;
        answer.affect(who, Effect::Loses(loss.into()));
        answer.affect(who, Effect::Disordered(true));
        if loss >= self.remaining {
            let general = if self.morale.general { ", and the general dies with it" } else { "" };
            let rule = if self.morale.general { "7.1, 2.2" } else { "7.1" };
            return answer.instruct(format_args!("{who} is destroyed: remove it{general}"), rule);
        }
        let (take, rule) = match loss {
            0 => (String::new(), "7.3"),
            _ if self.rear_ranks > 0 => {
                (format!("take {loss} SP off its rear rank and "), "7.4, 7.3")
            }
            _ => (format!("take off {loss} SP and "), "7.1, 7.3"),
        };
        let disorder = match self.morale.disordered {
            true => "leave it disordered, which always costs 1",
            false => "mark it disordered",
        };
        answer.instruct(format_args!("{who}: {take}{disorder}"), rule);
    }
}
