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

#[derive(Clone)]
pub struct Stand {
    pub who: Who,
    /// If it is the roster's.
    pub troops: Option<Troops>,
    pub category: Category,
    pub morale: Morale,
    /// What is left of them.
    pub ranks: Ranks,
    /// The most that it loses to one morale test, if it holds a strongpoint.
    pub strongpoint: Option<u8>,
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
        // Rear ranks of unknown strength are taken to be as strong as the front one.
        let mut behind: Vec<u8> = ranks.into_iter().flat_map(|it| it.standing().skip(1)).collect();
        if let Some(count) = input.get(&self.rear_ranks) {
            behind.resize(count.into(), strength);
        }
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
            ranks: Ranks::new(&[&[strength - lost], &behind[..]].concat()),
            strongpoint: None,
        })
    }
}

impl Stand {
    /// What its front rank has left.
    pub const fn strength(&self) -> u8 {
        self.morale.strength - self.morale.lost
    }

    pub fn loss_cap(&self) -> u8 {
        self.strongpoint.unwrap_or(u8::MAX)
    }

    /// In all its ranks.
    pub fn remaining(&self) -> u8 {
        self.ranks.total()
    }

    /// As a morale test with this loss leaves it.
    pub fn after_test(&self, loss: u8) -> Self {
        let (mut stand, ranks) = (self.clone(), self.ranks.less(loss));
        stand.morale.lost += self.ranks.front() - ranks.front();
        stand.morale.disordered = true;
        Self { ranks, ..stand }
    }

    /// `fate` follows its name. 2.2: an attached general dies with his stand.
    pub fn destroy(&self, fate: &str, rule: &str, answer: &mut TestResult) {
        let (general, also) = match self.morale.general {
            true => (", and the general dies with it", ", 2.2"),
            false => ("", ""),
        };
        let instruction = format_args!("{} {fate}: remove it{general}", self.who);
        answer.instruct(instruction, &format!("{rule}{also}"));
        answer.affect(&self.who, Effect::Routs);
    }

    /// Tells the player what to mark after a morale test, and the roster too.
    pub fn suffer(&self, loss: u8, answer: &mut TestResult) {
        let who = &self.who;
        answer.affect(who, Effect::Loses(loss.into()));
        answer.affect(who, Effect::Disordered(true));
        if loss >= self.remaining() {
            return self.destroy("is destroyed", "7.1", answer);
        }
        let (take, rule) = match loss {
            0 => (String::new(), "7.3"),
            _ if self.ranks.count() > 1 => {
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
