//! A unit, as the options and the roster describe it between them, and the losses that it takes.

use crate::rules::impetus::{Cohesion, Fighter, Kind, LOSS_TO_A_ROUT, Troops};
use crate::scenario::army;
use crate::tabletop::field::{
    ENEMY, Number, Tick, UNIT, UnitName, Words, count, number, tick, words,
};
use crate::tabletop::input::Who;
use crate::tabletop::roster::Effect;
use crate::tabletop::{Field, TestError, TestInput, TestResult};

/// A type, or as little of one as most tests need.
#[derive(Clone, Copy)]
pub enum Sort {
    Foot,
    Mounted,
    Exactly(Kind),
}

const SORTS: [Sort; 2 + Kind::ALL.len()] = {
    let mut sorts = [Sort::Foot; 2 + Kind::ALL.len()];
    sorts[1] = Sort::Mounted;
    let mut at = 0;
    while at < Kind::ALL.len() {
        sorts[2 + at] = Sort::Exactly(Kind::ALL[at]);
        at += 1;
    }
    sorts
};

impl Sort {
    const fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Foot => ("foot", ""),
            Self::Mounted => ("mounted", ""),
            Self::Exactly(kind) => (kind.code(), kind.name()),
        }
    }

    /// These two types have no rules of their own.
    const fn kind(self) -> Kind {
        match self {
            Self::Foot => Kind::HeavyInfantry,
            Self::Mounted => Kind::MediumCavalry,
            Self::Exactly(kind) => kind,
        }
    }
}

pub struct UnitFields {
    pub unit: &'static Field<UnitName>,
    pub sort: Field<Words<Sort>>,
    pub vbu: Field<Number<u8>>,
    pub disordered: Field<Tick>,
    pub general: Field<Tick>,
    pub worn: Field<Tick>,
    pub rear_vbu: Field<Number<u8>>,
}

macro_rules! unit_fields {
    ($unit:expr, $sort:literal, $prefix:literal, $whose:literal) => {
        UnitFields {
            unit: $unit,
            sort: words($sort, "Foot, mounted or a type", &SORTS, Sort::describe),
            vbu: number(concat!($prefix, "vbu"), concat!($whose, " VBU now"), 1, Troops::MAX_VBU),
            disordered: tick(concat!($prefix, "disordered"), "Already disordered"),
            general: tick(concat!($prefix, "general"), "It holds the general"),
            worn: tick(concat!($prefix, "worn"), "It has taken losses, and is no longer fresh"),
            rear_vbu: count(
                concat!($prefix, "rear-vbu"),
                "Pikes two deep: the VBU of the unit behind",
                6,
                Troops::MAX_VBU,
            ),
        }
    };
}

pub static OWN: UnitFields = unit_fields!(&UNIT, "type", "", "The unit's");
pub static TARGET: UnitFields = unit_fields!(&ENEMY, "target", "target-", "Target's");
pub static FOE: UnitFields = unit_fields!(&ENEMY, "enemy-type", "enemy-", "Enemy's");

/// A line of an army list. With none `listed`, they are troops that can move and have impetus.
pub fn as_troops(kind: Kind, listed: Option<Troops>) -> Troops {
    let unlisted = Troops {
        kind,
        movement: 1,
        vbu: 1,
        impetus: 1,
        vd: 0,
        vd_with_general: 0,
        weapon: None,
        arms: None,
        impetuous: false,
        schiltron: false,
    };
    Troops { kind, ..listed.unwrap_or(unlisted) }
}

pub struct Unit {
    pub who: Who,
    /// If it is the roster's.
    pub troops: Option<Troops>,
    pub kind: Kind,
    pub cohesion: Cohesion,
    pub fresh: bool,
    /// In a melee, it is in front of the enemy's main unit.
    pub is_faced: bool,
    /// The second unit of its pike block, and that unit's VBU.
    pub rear: Option<(Who, u8)>,
}

impl UnitFields {
    pub fn listed(&self, input: &TestInput) -> Result<Option<Troops>, TestError> {
        Ok(input.unit(self.unit)?.and_then(|unit| {
            if let army::Troops::Impetus(troops) = unit.troops { Some(troops) } else { None }
        }))
    }

    /// Foot, if nobody says.
    pub fn kind(&self, input: &TestInput) -> Result<Kind, TestError> {
        let listed = self.listed(input)?.map(|troops| troops.kind);
        Ok(input.get(&self.sort).map(Sort::kind).or(listed).unwrap_or(Sort::Foot.kind()))
    }

    pub fn is_fresh(&self, input: &TestInput) -> Result<bool, TestError> {
        Ok(!input
            .get(&self.worn)
            .unwrap_or(input.unit(self.unit)?.is_some_and(|unit| unit.lost > 0)))
    }

    pub fn is_disordered(&self, input: &TestInput) -> Result<bool, TestError> {
        Ok(input
            .get(&self.disordered)
            .unwrap_or(input.unit(self.unit)?.is_some_and(|unit| unit.disordered)))
    }

    pub fn read(&self, input: &TestInput, role: &str) -> Result<Unit, TestError> {
        let unit = input.unit(self.unit)?;
        let rear = unit
            .and_then(|unit| input.roster?.by_id(unit.rear?))
            .filter(|rear| !rear.is_off_the_table());
        let rear_vbu =
            input.get(&self.rear_vbu).or(rear.and_then(|rear| rear.left().try_into().ok()));
        Ok(Unit {
            who: Who::new(unit, role),
            troops: self.listed(input)?,
            kind: self.kind(input)?,
            cohesion: Cohesion {
                vbu: input.need(&self.vbu, unit.and_then(|unit| unit.left().try_into().ok()))?,
                disordered: self.is_disordered(input)?,
                general: input.get(&self.general).unwrap_or(unit.is_some_and(|unit| unit.general)),
                special: Vec::new(),
            },
            fresh: self.is_fresh(input)?,
            is_faced: true,
            rear: rear_vbu.filter(|&vbu| vbu > 0).map(|vbu| (Who::new(rear, "The rear unit"), vbu)),
        })
    }
}

impl Unit {
    pub fn rear_vbu(&self) -> u8 {
        self.rear.as_ref().map_or(0, |&(_, vbu)| vbu)
    }

    pub fn is_spent_by(&self, losses: u8) -> bool {
        losses >= self.cohesion.vbu + self.rear_vbu()
    }

    /// Tells the player what to mark after a cohesion test, and the roster too.
    pub fn suffer(&self, losses: u8, answer: &mut TestResult) {
        const RULE: &str = "Cohesion Test";
        let behind = losses.min(self.rear_vbu());
        let front = (&self.who, self.cohesion.vbu, losses - behind);
        let rear = self.rear.as_ref().map(|(who, vbu)| (who, *vbu, behind));
        for (who, vbu, loss) in rear.into_iter().chain([front]).filter(|&(.., loss)| loss > 0) {
            answer.affect(who, Effect::Loses(loss.into()));
            match vbu.saturating_sub(loss) {
                0 => answer
                    .instruct(format_args!("{who} has no VBU left, and routs: remove it"), RULE),
                left => answer
                    .instruct(format_args!("{who}: take {loss} off its VBU, leaving {left}"), RULE),
            }
        }
        if !self.is_spent_by(losses) {
            let disorder = if self.cohesion.disordered {
                " stays disordered, which costs at least 1"
            } else {
                ": mark it disordered"
            };
            answer.instruct(format_args!("{}{disorder}", self.who), RULE);
            answer.affect(&self.who, Effect::Disordered(true));
        } else {
            self.rout(answer);
        }
    }

    /// As a cohesion test has left `fighter`.
    pub fn match_fighter(&mut self, fighter: &Fighter) {
        self.cohesion = fighter.cohesion();
        self.rear = self.rear.take().map(|it| (it.0, fighter.rear_vbu)).filter(|it| it.1 > 0);
    }

    /// Takes it off the table, with the unit behind it and any general.
    pub fn remove(&self, answer: &mut TestResult) {
        answer.affect(&self.who, Effect::Routs);
        self.rear.iter().for_each(|(who, _)| answer.affect(who, Effect::Routs));
        if self.cohesion.general {
            answer.instruct("The general is lost with his unit", "our reconstruction");
        }
    }

    pub fn rout(&self, answer: &mut TestResult) {
        self.remove(answer);
        let (who, loss) = (&self.who, LOSS_TO_A_ROUT);
        answer.instruct(
            format_args!("Each friend directly behind {who} loses {loss} VBU and is disordered"),
            "the author's answer",
        );
    }

    pub fn troops(&self) -> Troops {
        as_troops(self.kind, self.troops)
    }
}
