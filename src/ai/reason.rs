//! Why the computer does what it does, in words for a beginner.

use std::fmt;

use crate::board::UnitId;
use crate::hex::Hex;
use crate::rules::{Odds, Question};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reason {
    GoodGround,
    FaceTheEnemy,
    Deployed,
    MostAtStake,
    Foremost,
    Lead(UnitId),
    Leave(UnitId),
    KeepInTouch,
    Rally,
    Attack(UnitId, Odds),
    IntoRange(UnitId),
    Advance(UnitId),
    Objective(Hex),
    Dress,
    Screen,
    Guard(UnitId),
    Threaten(UnitId),
    StandReady,
    NothingMore,
    StrikeFirst(UnitId),
    FreeShot(UnitId),
    StandFast(UnitId),
    GiveWay(UnitId),
    BestHex(Hex),
    Pursue,
    ReinIn,
    /// The question's first answer.
    Usual(Question),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentence = match *self {
            Self::GoodGround => "These troops fight badly on the ground where they stand.",
            Self::FaceTheEnemy => "A unit fights best to its front, so face the enemy.",
            Self::Deployed => "The army is well placed as it stands.",
            Self::MostAtStake => "This group has the most to gain by moving before the enemy does.",
            Self::Foremost => "No fight is near, so move the foremost group and make room.",
            Self::Lead(unit) => {
                &format!("With {unit} the general steadies the troops who need him most.")
            }
            Self::Leave(unit) => {
                &format!("{unit} is nearly spent, and the general would fall with it.")
            }
            Self::KeepInTouch => "Troops take orders better with their general near.",
            Self::Rally => "Disordered troops fight worse and take losses faster, so rally first.",
            Self::Attack(target, odds) => &attack(target, odds),
            Self::IntoRange(enemy) => &format!("From there it can shoot at {enemy}."),
            Self::Advance(enemy) => {
                &format!("This closes on {enemy}: battles are won by attacking.")
            }
            Self::Objective(hex) => &format!("{hex} is an objective, and can decide the battle."),
            Self::Dress => "Troops are safest side by side and on good ground.",
            Self::Screen => "Light troops do most good just in front of the army.",
            Self::Guard(enemy) => &format!("This leaves less of an opening to {enemy}."),
            Self::Threaten(enemy) => &format!("This sets up a good attack on {enemy}."),
            Self::StandReady => "On opportunity, troops can strike first when the enemy comes on.",
            Self::NothingMore => "No further order is worth its risk, so end the turn.",
            Self::StrikeFirst(enemy) => &format!("It is better to charge {enemy} than to wait."),
            Self::FreeShot(enemy) => {
                &format!("A shot at {enemy} now may disorder it before it strikes.")
            }
            Self::StandFast(enemy) => &format!("It does better to face {enemy} where it stands."),
            Self::GiveWay(enemy) => {
                &format!("It would come off worse against {enemy}, so give way.")
            }
            Self::BestHex(hex) => &format!("{hex} is the best placed of the hexes open to it."),
            Self::Pursue => "Pressing on gives a beaten enemy no time to rally.",
            Self::ReinIn => "A pursuit would risk more than it could catch.",
            Self::Usual(question) => usual(question),
        };
        f.write_str(sentence)
    }
}

fn attack(target: UnitId, odds: Odds) -> String {
    let percent = |chance: f64| format!("{:.0}%", 100.0 * chance);
    match odds {
        Odds::Shot { hit, .. } => {
            format!("This is its best shot: it hits {target} {} of the time.", percent(hit))
        }
        Odds::Volley { .. } => format!("Shooting at {target} risks nothing."),
        Odds::Melee { win, lose, .. } | Odds::Clash { win, lose, .. } => {
            let (win, lose) = (percent(win), percent(lose));
            format!(
                "This is the best attack on offer: against {target} it wins {win} and loses {lose}."
            )
        }
        Odds::Overrun => format!("{target} must run or be destroyed."),
    }
}

const fn usual(question: Question) -> &'static str {
    match question {
        Question::NextMelee => "The order of these melees makes little difference.",
        Question::Support { .. } => "Support adds dice to a friend's melee.",
        Question::TurnToFace { .. } => "Facing the attacker takes away his bonus for the flank.",
        Question::FollowUp { .. } => "Pressing on would leave it worse placed.",
        Question::Bounce { .. } => "It is the stronger, so it should stay and fight.",
        Question::HoldVillage { .. } => "The village is not worth a further loss.",
        _ => "No other answer does better.",
    }
}
