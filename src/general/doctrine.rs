//! What a general cares about, and how much. A weight is in break points unless it is a share.

#[derive(Debug, Clone, Copy)]
pub struct Doctrine {
    /// For each hex nearer to the enemy that a unit has marked out.
    pub advance: f64,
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
    /// For any point of strength.
    pub strength: f64,
    /// For each die that a unit's first loss takes from its charge.
    pub edge: f64,
    /// The share of a rank's break points that each of its points of strength carries.
    pub attrition: f64,
    /// The further share that its last few points carry between them.
    pub kill: f64,
    /// The most by which an order's value is misjudged.
    pub haste: f64,
    /// Whether he thinks of flanks, generals and opportunity.
    pub is_schooled: bool,
}

impl Doctrine {
    pub const CONSUL: Self = Self {
        advance: 0.03,
        line: 0.06,
        straggling: 0.1,
        screen: 0.04,
        hurry: 0.03,
        caution: 0.85,
        lesser_threats: 0.2,
        stale_threats: 0.5,
        foresight: 0.2,
        readiness: 0.2,
        menace: 0.5,
        forestalled: 0.65,
        evaded: 0.06,
        ardour: 0.13,
        rout: 0.16,
        pursuit: 0.12,
        stamina: 0.06,
        disorder: 0.13,
        rally: 0.6,
        strength: 0.2,
        edge: 0.05,
        attrition: 0.1,
        kill: 0.85,
        haste: 0.005,
        is_schooled: true,
    };

    pub const TRIBUNE: Self = Self {
        advance: 0.08,
        caution: 0.1,
        menace: 0.1,
        readiness: 0.0,
        ardour: 0.3,
        haste: 0.2,
        is_schooled: false,
        ..Self::CONSUL
    };
}
