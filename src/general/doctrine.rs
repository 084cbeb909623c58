//! What a general cares about, and how much. Every weight is in break points.

#[derive(Debug, Clone, Copy)]
pub struct Doctrine {
    /// For each hex nearer to the enemy that a unit has marked out.
    pub advance: f64,
    /// For each friend beside a unit in the line.
    pub line: f64,
    /// For each hex by which foot has outrun the line.
    pub straggling: f64,
    /// The share of the harm that the enemy could do next that is reckoned as done.
    pub caution: f64,
    /// The share of the harm that a unit could do next that is reckoned as done.
    pub menace: f64,
    /// For coming to blows at all, without which two even armies would only look at each other.
    pub ardour: f64,
    /// For driving an enemy back, beyond his losses.
    pub rout: f64,
    /// For disorder in itself, beyond the danger that it brings.
    pub disorder: f64,
    /// The most by which an order's value is misjudged.
    pub haste: f64,
    /// Whether he thinks of flanks, generals and opportunity.
    pub is_schooled: bool,
}

impl Doctrine {
    pub const CONSUL: Self = Self {
        advance: 0.08,
        line: 0.04,
        straggling: 0.08,
        caution: 0.5,
        menace: 0.4,
        ardour: 0.08,
        rout: 0.15,
        disorder: 0.12,
        haste: 0.005,
        is_schooled: true,
    };

    pub const TRIBUNE: Self = Self {
        caution: 0.1,
        menace: 0.1,
        ardour: 0.3,
        haste: 0.2,
        is_schooled: false,
        ..Self::CONSUL
    };
}
