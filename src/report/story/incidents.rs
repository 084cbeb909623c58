//! One incident in words: a clause, with neither capital nor full stop.

use super::facts::{Clash, Fall, Incident, IncidentKind, LoserResult, Onset};
use super::phrasing::{Phrase, Phrasing};
use crate::board::UnitId;
use crate::rules::Cause;

impl Incident {
    /// How much a reader would want to hear of it.
    pub fn weight(&self) -> u8 {
        match self.what {
            IncidentKind::GeneralFell(_) => 9,
            IncidentKind::Clash(Clash { fate: LoserResult::Destroyed(_), .. }) => 8,
            IncidentKind::Clash(Clash { fate: LoserResult::Broke, .. })
            | IncidentKind::Objective(..) => 7,
            IncidentKind::Destroyed { .. } => 6,
            IncidentKind::Clash(Clash { winner: Some(_), onset: Onset::Flank, .. }) => 5,
            IncidentKind::Clash(Clash { winner: Some(_), chases: 1.., .. }) => 5,
            IncidentKind::Clash(Clash { winner: Some(_), .. }) => 4,
            IncidentKind::Clash(Clash { onset: Onset::Standing | Onset::Continued, .. }) => 1,
            IncidentKind::Clash(_) => 2,
        }
    }

    /// The unit that its sentence begins with, if that one did the deed.
    fn doer(&self) -> Option<UnitId> {
        match self.what {
            IncidentKind::Clash(clash) => Some(clash.attacker),
            IncidentKind::Destroyed { cause: Cause::Overrun, by, .. } => by,
            _ => None,
        }
    }
}

/// `before` is what the last sentence told.
pub fn tell(phrasing: &Phrasing, incident: &Incident, before: Option<&Incident>) -> String {
    let doer = |unit| match before.and_then(Incident::doer) == Some(unit) {
        true => format!("{} then", phrasing.unit(unit)),
        false => phrasing.unit_of_army(unit),
    };
    match incident.what {
        IncidentKind::Clash(clash) => {
            format!("{} {}", doer(clash.attacker), fought(phrasing, clash))
        }
        IncidentKind::Destroyed { unit, cause: Cause::Overrun, by: Some(by) } => {
            let verbs = ["overran", "swept away", "scattered"];
            format!(
                "{} {} {}",
                doer(by),
                phrasing.vary(Phrase::Overrun, verbs),
                phrasing.unit(unit)
            )
        }
        IncidentKind::Destroyed { unit, cause, by } => perished(phrasing, unit, cause, by),
        IncidentKind::Objective(side, hex) => {
            format!("{} took the objective at {hex}{}", phrasing.army(side), phrasing.place(hex))
        }
        IncidentKind::GeneralFell(fall) => {
            fell(phrasing, fall, before.and_then(|it| it.what.casualty()))
        }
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
        (Cause::Fire, Some(by)) => {
            let ways = [
                format!("{by} shot {victim} to pieces"),
                format!("{victim} melted away under the missiles of {by}"),
            ];
            phrasing.vary(Phrase::Shot, ways)
        }
        (Cause::PursuedOff, _) => format!("{own} pursued clean off the field"),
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

/// All that follows the attacker's name.
fn fought(phrasing: &Phrasing, clash: Clash) -> String {
    let verb = match clash.onset {
        Onset::Flank => phrasing.vary(Phrase::Flank, ["outflanked", "got round", "worked round"]),
        Onset::Pursuit => "swept on into",
        Onset::Continued => {
            phrasing.vary(Phrase::Melee, ["fought on against", "kept at", "struggled on with"])
        }
        Onset::Charge => {
            phrasing.vary(Phrase::Charge, ["charged", "fell on", "crashed into", "went in against"])
        }
        Onset::Standing => phrasing.vary(Phrase::Melee, ["fought", "set about", "took on"]),
    };
    let place = clash.hex.map(|hex| phrasing.place(hex)).unwrap_or_default();
    let sequel = match clash.winner.map(|winner| winner == clash.attacker) {
        None if clash.fate == LoserResult::Parted => {
            ", but neither broke, and they drew apart".to_owned()
        }
        None => {
            let draws =
                [", and neither got the upper hand", ", with honours even", " without a decision"];
            phrasing.vary(Phrase::Stalemate, draws).to_owned()
        }
        Some(true) if clash.chases > 0 => {
            format!(", beat them, caught them in the pursuit {}", won(phrasing, clash))
        }
        Some(true) => format!(" {}", won(phrasing, clash)),
        Some(false) => lost(phrasing, clash).to_owned(),
    };
    format!("{verb} {}{place}{sequel}", phrasing.unit(clash.defender))
}

fn won(phrasing: &Phrasing, clash: Clash) -> &'static str {
    match clash.fate {
        LoserResult::Stayed | LoserResult::Retreated if clash.chases > 0 => "and beat them again",
        LoserResult::Stayed | LoserResult::Parted => "and had the better of it",
        LoserResult::Broke => {
            phrasing.vary(Phrase::Rout, ["and broke them", "and put them to flight"])
        }
        LoserResult::Retreated => phrasing.vary(
            Phrase::Rout,
            ["and drove them back", "and sent them reeling", "and threw them back"],
        ),
        LoserResult::Destroyed(Cause::RetreatedOff) => "and drove them from the field",
        LoserResult::Destroyed(Cause::Surrounded) => "and, leaving them no way out, destroyed them",
        LoserResult::Destroyed(_) => phrasing.vary(
            Phrase::Slaughter,
            ["and cut them to pieces", "and destroyed them", "and wiped them out"],
        ),
    }
}

fn lost(phrasing: &Phrasing, clash: Clash) -> &'static str {
    match clash.fate {
        LoserResult::Destroyed(Cause::RetreatedOff) => ", but lost and fled the field",
        LoserResult::Destroyed(_) if clash.chases > 0 => ", but lost, and perished in the pursuit",
        LoserResult::Destroyed(_) => phrasing
            .vary(Phrase::Doom, [", and perished in the attempt", ", but did not survive it"]),
        _ if clash.chases > 0 => ", but lost, and lost again when the pursuit caught up",
        LoserResult::Stayed | LoserResult::Parted => ", but had the worse of it",
        LoserResult::Broke => ", but broke and ran",
        LoserResult::Retreated => phrasing.vary(
            Phrase::Repulse,
            [", but lost and fell back", ", only to recoil in defeat", ", but had to give ground"],
        ),
    }
}
