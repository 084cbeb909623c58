//! What a general cares about, and how much. A weight is in break points unless it is a share.

use super::Skill;
use crate::rules::Sequence;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Weights {
    /// For each hex nearer to the enemy that a unit has marked out.
    pub advance: f64,
    /// How many times that is worth while the lines are too far apart to fight.
    pub approach: f64,
    /// How much more it is worth by the round limit, beyond the doubling that night brings anyway.
    pub impatience: f64,
    /// For each friend beside a unit in the line.
    pub line: f64,
    /// For each hex by which a unit has outrun the line, or strayed from the army.
    pub straggling: f64,
    /// For skirmishers who stand before the line.
    pub screen: f64,
    /// Against each extra move, beyond its risk of disorder.
    pub hurry: f64,
    /// The share of the harm that the enemy could do next that is reckoned as done.
    pub caution: f64,
    /// How many times over that counts for a unit that has charged.
    pub exposure: f64,
    /// An enemy attacks only one unit, so all threats but the worst count for this share.
    pub lesser_threats: f64,
    /// The share of its threat that an enemy keeps once it has had its turn this round.
    pub stale_threats: f64,
    /// The share of a charge that counts when it is still two turns away.
    pub foresight: f64,
    /// The share of its danger that a unit on opportunity is spared.
    pub readiness: f64,
    /// The share of the harm that a unit could do next that is reckoned as done.
    pub menace: f64,
    /// The share of that which is left against an enemy who has still to move this round.
    pub forestalled: f64,
    /// The share of a charge's gain that is left when the target can give way before it.
    pub evaded: f64,
    /// For coming to blows at all, without which two even armies would only look at each other.
    pub ardour: f64,
    /// Against a charge, for each friend who could go at the same enemy instead.
    pub crowding: f64,
    /// Against a melee that is drawn, and so holds the unit through the enemy's turn.
    pub deadlock: f64,
    /// For driving an enemy back, beyond his losses.
    pub rout: f64,
    /// The share of a beaten unit's break points that the pursuit is expected to bring.
    pub pursuit: f64,
    /// For each point of strength more than the enemy's, in a melee that goes on.
    pub stamina: f64,
    /// For disorder in itself, beyond the danger that it brings.
    pub disorder: f64,
    /// For a rally that may leave time for an order too, beyond the disorder that it ends.
    pub rally: f64,
    /// The strength that a shot is taken to cost, if it costs any.
    pub volley: f64,
    /// For any point of strength.
    pub strength: f64,
    /// For each die that a unit's first loss takes from its charge.
    pub edge: f64,
    /// The share of a rank's break points that each of its points of strength carries.
    pub attrition: f64,
    /// The further share that its last few points carry between them.
    pub kill: f64,
    /// The share of that which is left with each point of strength more.
    pub frailty: f64,
    /// How much more a unit's break points count for when they would break its army.
    pub last_straw: f64,
    /// How steeply an army's points count for more as it has fewer left than the other.
    pub desperation: f64,
    /// The share of a threat that is left when the attacker has no run-up.
    pub no_run_up: f64,
    /// For each level of a hill that a unit stands on.
    pub height: f64,
    /// For each hex by which the reserve is too far forward.
    pub reserve: f64,
    /// For each hex by which any horse are ahead of the foot, before the main fight.
    pub waiting: f64,
    /// For each point of strength by which a unit is outnumbered where it stands.
    pub outnumbered: f64,
    /// For joining a friend's melee.
    pub support: f64,
    /// The share of what that friend would gain alone that is not counted for the support.
    pub unaided: f64,
    /// The share of a further melee that a pursuit is expected to bring.
    pub catch: f64,
    /// The share of an enemy's charge that is spared by charging him first.
    pub first_blow: f64,
    /// The share of its danger that a sound unit escapes if its group moves first.
    pub escape: f64,
    /// For each hex that a group is nearer to the enemy, when groups are declared.
    pub foremost: f64,
    /// The most by which an order's value is misjudged.
    pub haste: f64,
    /// The chance that he ends the activation instead of giving his next order.
    pub idleness: f64,
    /// Whether a shot on the run can leave a unit the whole of its move.
    pub throws_first: bool,
    /// Whether he thinks of flanks, generals and opportunity.
    pub is_schooled: bool,
}

impl Weights {
    /// Where troops can hurry, evade and strike first, and the armies move a group at a time.
    const BY_GROUPS: Self = Self {
        advance: 0.03,
        approach: 1.0,
        impatience: 0.0,
        line: 0.06,
        straggling: 0.1,
        screen: 0.04,
        hurry: 0.03,
        caution: 0.85,
        exposure: 1.0,
        lesser_threats: 0.2,
        stale_threats: 0.5,
        foresight: 0.2,
        readiness: 0.2,
        menace: 0.5,
        forestalled: 0.65,
        evaded: 0.06,
        ardour: 0.13,
        crowding: 0.0,
        deadlock: 0.0,
        rout: 0.16,
        pursuit: 0.12,
        stamina: 0.06,
        disorder: 0.13,
        rally: 0.6,
        volley: 1.0,
        strength: 0.2,
        edge: 0.05,
        attrition: 0.1,
        kill: 0.85,
        frailty: 0.5,
        last_straw: 0.0,
        desperation: 0.25,
        no_run_up: 0.6,
        height: 0.0,
        reserve: 0.0,
        waiting: 0.0,
        outnumbered: 0.0,
        support: 0.0,
        unaided: 0.0,
        catch: 0.6,
        first_blow: 0.5,
        escape: 0.4,
        foremost: 0.01,
        haste: 0.005,
        idleness: 0.0,
        throws_first: false,
        is_schooled: true,
    };

    /// Where a whole army moves at once, and the other can only stand and take it.
    const BY_ARMIES: Self = Self {
        advance: 0.02,
        approach: 4.3,
        impatience: 16.0,
        line: 0.086,
        straggling: 0.13,
        screen: 0.036,
        caution: 1.0,
        exposure: 1.5,
        lesser_threats: 0.34,
        stale_threats: 0.57,
        foresight: 0.095,
        menace: 0.31,
        forestalled: 0.34,
        ardour: 0.11,
        crowding: 0.19,
        deadlock: 0.075,
        rout: 0.17,
        pursuit: 0.086,
        stamina: 0.039,
        disorder: 0.15,
        volley: 1.4,
        strength: 0.2,
        edge: 0.096,
        attrition: 0.18,
        kill: 0.67,
        frailty: 0.44,
        last_straw: 0.95,
        throws_first: true,
        ..Self::BY_GROUPS
    };

    pub fn of(skill: Skill, sequence: Sequence) -> Self {
        let sound = match sequence {
            Sequence::ByArmies => Self::BY_ARMIES,
            Sequence::ByGroups | Sequence::Simultaneous => Self::BY_GROUPS,
        };
        match skill {
            Skill::Consul => sound,
            Skill::Imperator => Self {
                impatience: sound.impatience.max(2.0),
                crowding: sound.crowding.max(0.04),
                deadlock: sound.deadlock.max(0.03),
                last_straw: sound.last_straw.max(0.5),
                height: 0.03,
                reserve: 0.05,
                waiting: 0.05,
                outnumbered: 0.02,
                support: 0.1,
                unaided: 0.4,
                haste: 0.0,
                ..sound
            },
            Skill::Recruit => {
                Self { haste: 1.0, idleness: 0.3, line: 0.0, ..Self::of(Skill::Tribune, sequence) }
            }
            Skill::Tribune => Self {
                advance: 0.08,
                approach: 1.0,
                caution: 0.1,
                menace: 0.1,
                readiness: 0.0,
                ardour: 0.3,
                crowding: 0.0,
                haste: 0.2,
                // Where charging first counts for so much, rashness alone would cost him little.
                idleness: if sequence == Sequence::ByArmies { 0.1 } else { 0.0 },
                is_schooled: false,
                ..sound
            },
        }
    }
}
