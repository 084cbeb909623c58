//! One incident in words: a clause, with neither capital nor full stop.

use super::facts::{Clash, Fall, Fate, Incident, Onset, What};
use super::voice::{Phrase, Voice};
use crate::board::UnitId;
use crate::rules::Cause;

impl Incident {
    /// How much a reader would want to hear of it.
    pub fn weight(&self) -> u8 {
        match self.what {
            What::GeneralFell(_) => 9,
            What::Clash(Clash { fate: Fate::Destroyed(_), .. }) => 8,
            What::Clash(Clash { fate: Fate::Broke, .. }) | What::Objective(..) => 7,
            What::Destroyed { .. } => 6,
            What::Clash(Clash { winner: Some(_), onset: Onset::Flank, .. }) => 5,
            What::Clash(Clash { winner: Some(_), chases: 1.., .. }) => 5,
            What::Clash(Clash { winner: Some(_), .. }) => 4,
            What::Clash(Clash { onset: Onset::Standing | Onset::Continued, .. }) => 1,
            What::Clash(_) => 2,
        }
    }

    /// The unit that its sentence begins with, if that one did the deed.
    fn doer(&self) -> Option<UnitId> {
        match self.what {
            What::Clash(clash) => Some(clash.attacker),
            What::Destroyed { cause: Cause::Overrun, by, .. } => by,
            _ => None,
        }
    }
}

/// `before` is what the last sentence told.
pub fn tell(voice: &Voice, incident: &Incident, before: Option<&Incident>) -> String {
    let doer = |unit| match before.and_then(Incident::doer) == Some(unit) {
        true => format!("{} then", voice.unit(unit)),
        false => voice.unit_of_army(unit),
    };
    match incident.what {
        What::Clash(clash) => format!("{} {}", doer(clash.attacker), fought(voice, clash)),
        What::Destroyed { unit, cause: Cause::Overrun, by: Some(by) } => {
            let verbs = ["overran", "swept away", "scattered"];
            format!("{} {} {}", doer(by), voice.vary(Phrase::Overrun, verbs), voice.unit(unit))
        }
        What::Destroyed { unit, cause, by } => perished(voice, unit, cause, by),
        What::Objective(side, hex) => {
            format!("{} took the objective at {hex}{}", voice.army(side), voice.place(hex))
        }
        What::GeneralFell(fall) => fell(voice, fall, before.and_then(|it| it.what.casualty())),
    }
}

fn fell(voice: &Voice, Fall { general, is_successor, with }: Fall, last: Option<UnitId>) -> String {
    let name = voice.general(general);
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
    let company = if last == Some(unit) { "them".to_owned() } else { voice.unit(unit) };
    format!("{name} {verb} with {company}")
}

fn perished(voice: &Voice, unit: UnitId, cause: Cause, by: Option<UnitId>) -> String {
    let (victim, own) = (voice.unit(unit), voice.unit_of_army(unit));
    match (cause, by.map(|by| voice.unit_of_army(by))) {
        (Cause::Fire, Some(by)) => {
            let ways = [
                format!("{by} shot {victim} to pieces"),
                format!("{victim} melted away under the missiles of {by}"),
            ];
            voice.vary(Phrase::Shot, ways)
        }
        (Cause::PursuedOff, _) => format!("{own} pursued clean off the field"),
        (Cause::RetreatedOff, _) => format!("{own} fled the field"),
        (Cause::Surrounded, _) => format!("{own} found no way out, and perished"),
        (Cause::HardRetreat, _) => format!("{own} fell apart in the retreat"),
        (Cause::Surrendered, _) => format!("{own} surrendered"),
        (Cause::Umpire, _) => format!("the umpire removed {own}"),
        (_, Some(by)) => format!("{by} destroyed {victim}"),
        (_, None) => format!("{own} went down"),
    }
}

/// All that follows the attacker's name.
fn fought(voice: &Voice, clash: Clash) -> String {
    let verb = match clash.onset {
        Onset::Flank => voice.vary(Phrase::Flank, ["outflanked", "got round", "worked round"]),
        Onset::Pursuit => "swept on into",
        Onset::Continued => {
            voice.vary(Phrase::Melee, ["fought on against", "kept at", "struggled on with"])
        }
        Onset::Charge => {
            voice.vary(Phrase::Charge, ["charged", "fell on", "crashed into", "went in against"])
        }
        Onset::Standing => voice.vary(Phrase::Melee, ["fought", "set about", "took on"]),
    };
    let place = clash.hex.map(|hex| voice.place(hex)).unwrap_or_default();
    let sequel = match clash.winner.map(|winner| winner == clash.attacker) {
        None if clash.fate == Fate::Parted => ", but neither broke, and they drew apart".to_owned(),
        None => {
            let draws =
                [", and neither got the upper hand", ", with honours even", " without a decision"];
            voice.vary(Phrase::Stalemate, draws).to_owned()
        }
        Some(true) if clash.chases > 0 => {
            format!(", beat them, caught them in the pursuit {}", won(voice, clash))
        }
        Some(true) => format!(" {}", won(voice, clash)),
        Some(false) => lost(voice, clash).to_owned(),
    };
    format!("{verb} {}{place}{sequel}", voice.unit(clash.defender))
}

fn won(voice: &Voice, clash: Clash) -> &'static str {
    match clash.fate {
        Fate::Stayed | Fate::Retreated if clash.chases > 0 => "and beat them again",
        Fate::Stayed | Fate::Parted => "and had the better of it",
        Fate::Broke => voice.vary(Phrase::Rout, ["and broke them", "and put them to flight"]),
        Fate::Retreated => voice.vary(
            Phrase::Rout,
            ["and drove them back", "and sent them reeling", "and threw them back"],
        ),
        Fate::Destroyed(Cause::RetreatedOff) => "and drove them from the field",
        Fate::Destroyed(Cause::Surrounded) => "and, leaving them no way out, destroyed them",
        Fate::Destroyed(_) => voice.vary(
            Phrase::Slaughter,
            ["and cut them to pieces", "and destroyed them", "and wiped them out"],
        ),
    }
}

fn lost(voice: &Voice, clash: Clash) -> &'static str {
    match clash.fate {
        Fate::Destroyed(Cause::RetreatedOff) => ", but lost and fled the field",
        Fate::Destroyed(_) if clash.chases > 0 => ", but lost, and perished in the pursuit",
        Fate::Destroyed(_) => {
            voice.vary(Phrase::Doom, [", and perished in the attempt", ", but did not survive it"])
        }
        _ if clash.chases > 0 => ", but lost, and lost again when the pursuit caught up",
        Fate::Stayed | Fate::Parted => ", but had the worse of it",
        Fate::Broke => ", but broke and ran",
        Fate::Retreated => voice.vary(
            Phrase::Repulse,
            [", but lost and fell back", ", only to recoil in defeat", ", but had to give ground"],
        ),
    }
}
