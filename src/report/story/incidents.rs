//! One incident in words: a clause, with neither capital nor full stop. One deed has one verb.

use super::facts::{Clash, Fall, Handicap, Incident, IncidentKind, LoserResult, News, Onset};
use super::phrasing::{Phrasing, list, spelt};
use crate::board::UnitId;
use crate::rules::{Appearance, Cause, TestTrigger};

impl Incident {
    /// How much a reader would want to hear of it.
    pub fn weight(&self) -> u8 {
        match self.what {
            IncidentKind::Clash(clash) => {
                let is_explained =
                    clash.onset == Onset::Flank || clash.losers_handicaps()[0].is_some();
                u8::from(is_explained)
                    + match clash.fate {
                        _ if clash.winner.is_none() => 0,
                        LoserResult::Destroyed(_) => 9,
                        LoserResult::Broke => 8,
                        _ if clash.onset == Onset::Flank || clash.chases > 0 => 5,
                        _ => 3,
                    }
            }
            IncidentKind::News(_, News::Panicked(_)) => 8,
            IncidentKind::Destroyed { .. } | IncidentKind::News(_, News::SweptAway) => 7,
            IncidentKind::News(_, News::OutOfControl | News::FellBack(_) | News::Yielded) => 4,
            IncidentKind::News(_, News::Left | News::Returned | News::Rallied) => 3,
            IncidentKind::News(_, News::BrokeOff) => 2,
            _ => 11,
        }
    }

    pub fn matters(&self) -> bool {
        self.weight() > 2
    }

    pub fn is_always_told(&self) -> bool {
        self.weight() > 10
    }
}

/// `before` is what the last sentence told.
pub fn tell(phrasing: &Phrasing, incident: &Incident, before: Option<&Incident>) -> String {
    match incident.what {
        IncidentKind::Clash(clash) => fought(phrasing, clash),
        IncidentKind::Destroyed { unit, cause, by } => perished(phrasing, unit, cause, by),
        IncidentKind::Objective(side, hex) => {
            format!("{} took the objective at {hex}{}", phrasing.army(side), phrasing.place(hex))
        }
        IncidentKind::GeneralFell(fall) => {
            fell(phrasing, fall, before.and_then(|it| it.what.casualty()))
        }
        IncidentKind::Appeared(unit, how) => match (phrasing.unit_of_army(unit), how) {
            (who, Appearance::Showed) => format!("{who} came out of hiding"),
            (who, Appearance::Arrived) => format!("{who} came on to the field"),
            (who, Appearance::SeenBy(finder)) => {
                format!("{} found {who} in hiding", phrasing.unit(finder))
            }
        },
        IncidentKind::News(unit, news) => befell(phrasing, unit, news),
    }
}

/// Why the loser of a fight was at a disadvantage, if the record shows that it was.
pub fn explain(phrasing: &Phrasing, incident: &Incident) -> Option<String> {
    let clash = incident.what.clash()?;
    let words = |handicap| match handicap {
        Handicap::Ambushed => "was attacked from an ambush".to_owned(),
        Handicap::Uncovered(friend) => format!("had an open flank where {friend} had stood"),
        Handicap::Isolated => "had no friend beside it".to_owned(),
        Handicap::OutOfControl => "had advanced out of control after a reaction test".to_owned(),
        Handicap::OutOfCommand => {
            "was in disorder after failing a test too far from its general".to_owned()
        }
        Handicap::Outnumbered(units) => format!("fought alone against {} units", spelt(units)),
        Handicap::Worn { left, of } => {
            format!("was down to {left} of its {}", phrasing.strength(of))
        }
        Handicap::Disordered(cause) => format!("was in disorder{}", source(cause)),
        Handicap::Downhill => "had the slope against it".to_owned(),
    };
    let handicaps = list(clash.losers_handicaps().into_iter().flatten().map(words));
    let loser = clash.loser().filter(|_| !handicaps.is_empty())?;
    Some(format!("{loser} {handicaps}"))
}

/// Of disorder.
fn source(cause: Cause) -> String {
    match cause {
        Cause::Terrain(terrain) => return format!(" from the {}", terrain.name()),
        Cause::Fire => " from missiles",
        Cause::FailedTest => " from moving too fast",
        Cause::Turning | Cause::Backwards | Cause::Sideways | Cause::Oblique => " from manoeuvring",
        Cause::Defences => " from the defences",
        Cause::RunThrough | Cause::StoppedRetreat | Cause::FriendRouted => {
            " from the flight of friends"
        }
        _ => "",
    }
    .to_owned()
}

fn befell(phrasing: &Phrasing, unit: UnitId, news: News) -> String {
    let who = phrasing.unit_of_army(unit);
    let failed = |trigger| {
        let when = match trigger {
            TestTrigger::Asked => String::new(),
            TestTrigger::EnemyNear => " as the enemy came near".to_owned(),
            TestTrigger::ChargedBy(enemy) => format!(" when charged by {}", phrasing.unit(enemy)),
            TestTrigger::Charging(enemy) => format!(" when sent against {}", phrasing.unit(enemy)),
            TestTrigger::FriendLost(friend) => {
                format!(" at the defeat of {}", phrasing.unit(friend))
            }
            TestTrigger::Missiles => " under missiles".to_owned(),
            TestTrigger::BelowHalf => " at less than half strength".to_owned(),
            TestTrigger::ThrewBack(enemy) => {
                format!(" after throwing back {}", phrasing.unit(enemy))
            }
        };
        format!("{who} failed a reaction test{when}")
    };
    match news {
        News::Returned => format!("{who} came back to the field"),
        News::BrokeOff => format!("{who} broke off"),
        News::Panicked(Some(trigger)) => format!("{}, and ran", failed(trigger)),
        News::Panicked(None) => format!("{who} broke and ran"),
        News::SweptAway => format!("the rout swept away {who}"),
        News::Yielded => format!("{who} had no way out, and gave up prisoners"),
        News::Captured => {
            format!("{} ({unit}) fell into the enemy's hands", phrasing.general(unit))
        }
        News::OutOfControl => format!("a reaction test sent {who} forward out of control"),
        News::FellBack(trigger) => format!("{}, and fell back", failed(trigger)),
        News::Rallied => format!("{who} rallied"),
        News::Left => format!("{who} left the field"),
    }
}

fn fell(
    phrasing: &Phrasing,
    Fall { general, is_successor, with }: Fall,
    last: Option<UnitId>,
) -> String {
    let name = phrasing.general(general);
    let name = match is_successor {
        true => format!("the successor to {name} ({general})"),
        false => format!("{name} ({general})"),
    };
    let Some((unit, cause)) = with else { return format!("{name} was lost") };
    let verb = match cause {
        Cause::RetreatedOff | Cause::PursuedOff | Cause::Umpire => "left the field",
        Cause::Surrendered => "was taken",
        _ => "fell",
    };
    let company = if last == Some(unit) { "them".to_owned() } else { phrasing.unit(unit) };
    format!("{name} {verb} with {company}")
}

fn perished(phrasing: &Phrasing, unit: UnitId, cause: Cause, by: Option<UnitId>) -> String {
    let (victim, own) = (phrasing.unit(unit), phrasing.unit_of_army(unit));
    match (cause, by.map(|by| phrasing.unit_of_army(by))) {
        (Cause::Fire, Some(by)) => format!("{by} shot down the last of {victim}"),
        (Cause::Overrun, Some(by)) => format!("{by} overran {victim}"),
        (Cause::PursuedOff, _) => format!("{own} pursued off the field"),
        (Cause::RetreatedOff, _) => format!("{own} fled the field"),
        (Cause::Surrounded, _) => format!("{own} found no way out, and perished"),
        (Cause::HardRetreat, _) => format!("{own} fell apart in the retreat"),
        (Cause::FriendRouted, _) => format!("{own} fled with the troops in front"),
        (Cause::Surrendered, _) => format!("{own} surrendered"),
        (Cause::Umpire, _) => format!("the umpire removed {own}"),
        (_, Some(by)) => format!("{by} destroyed {victim}"),
        (_, None) => format!("{own} went down"),
    }
}

fn fought(phrasing: &Phrasing, clash: Clash) -> String {
    let (attacker, defender) =
        (phrasing.unit_of_army(clash.attacker), phrasing.unit(clash.defender));
    let attack = match clash.onset {
        Onset::Flank => format!("charged {defender} from the flank or rear"),
        Onset::Pursuit => format!("pursued into {defender}"),
        Onset::Charge => format!("charged {defender}"),
        Onset::Standing | Onset::Continued => format!("fought {defender}"),
    };
    let place = clash.hex.map(|hex| phrasing.place(hex)).unwrap_or_default();
    let sequel = match clash.winner.map(|winner| winner == clash.attacker) {
        None if clash.fate == LoserResult::Parted => {
            ", but neither broke, and they drew apart".to_owned()
        }
        None => " without a decision".to_owned(),
        Some(true) if clash.chases > 0 => {
            format!(", beat them, caught them in the pursuit {}", won(clash))
        }
        Some(true) => format!(" {}", won(clash)),
        Some(false) => lost(clash).to_owned(),
    };
    format!("{attacker} {attack}{place}{sequel}")
}

const fn won(clash: Clash) -> &'static str {
    match clash.fate {
        LoserResult::Stayed | LoserResult::Retreated if clash.chases > 0 => "and beat them again",
        LoserResult::Stayed | LoserResult::Parted => "and had the better of it",
        LoserResult::Broke => "and broke them",
        LoserResult::Retreated => "and drove them back",
        LoserResult::Destroyed(Cause::RetreatedOff) => "and drove them from the field",
        LoserResult::Destroyed(Cause::Surrounded) => "and, leaving them no way out, destroyed them",
        LoserResult::Destroyed(_) => "and destroyed them",
    }
}

const fn lost(clash: Clash) -> &'static str {
    match clash.fate {
        LoserResult::Destroyed(Cause::RetreatedOff) => ", but lost and fled the field",
        LoserResult::Destroyed(_) if clash.chases > 0 => ", but lost, and perished in the pursuit",
        LoserResult::Destroyed(_) => ", and perished",
        _ if clash.chases > 0 => ", but lost, and lost again when the pursuit caught up",
        LoserResult::Stayed | LoserResult::Parted => ", but had the worse of it",
        LoserResult::Broke => ", but broke and ran",
        LoserResult::Retreated => ", but lost and fell back",
    }
}
