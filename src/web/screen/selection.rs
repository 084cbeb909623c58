//! With units selected: where they can go, and whom they can attack.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Action, Button, Label, MARKUP, Play, Query, Screen, Style, capitalised, card, review};
use crate::app::{Choices, Pick, Preview, View, destination_kind};
use crate::board::UnitId;
use crate::hex::{Facing, Hex};
use crate::order_parser::Step;
use crate::referee::RequestError;
use crate::render::HighlightKind;
use crate::rules::{Odds, Order, Task, Verb};
use crate::text::percent;
use crate::web::error::refusal;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Selection {
    /// The lit hexes are for the first, which the player tapped.
    pub units: Vec<UnitId>,
    /// The way that they are to end their move.
    facing: Option<Facing>,
    /// A tap on a friend adds it or takes it out.
    is_adding: bool,
}

impl Selection {
    fn of(units: Vec<UnitId>) -> Self {
        Self { units, ..Self::default() }
    }

    fn sorted(&self) -> Vec<UnitId> {
        self.units.iter().copied().sorted().dedup().collect()
    }

    pub fn pick(&self) -> Pick {
        Pick::Units(UnitId::list(&self.sorted()))
    }

    /// An order names the hex of the unit with the lowest id. These are its hex and the first's.
    fn anchors(&self, view: &View) -> Option<[Hex; 2]> {
        let [lowest, first] = [self.units.iter().min()?, self.units.first()?];
        Some([view.position.hex_of(*lowest)?, view.position.hex_of(*first)?])
    }

    /// Where the first unit ends, if an order names this hex.
    pub fn shown_hex(&self, view: &View, named: Hex) -> Hex {
        self.anchors(view).map_or(named, |[lowest, first]| named.slid(lowest, first))
    }

    fn preview(&self, view: &View, verb: Verb) -> Result<Preview, RequestError> {
        let previews = view.preview(&Step::Order(Order::new(self.sorted(), verb)))?;
        previews.into_iter().next().ok_or(RequestError::Stale)
    }

    pub fn review(&self, verb: Verb) -> Query {
        Query::Review { selection: self.clone(), verb: verb.to_string() }
    }

    /// An order that can be taken back freely is given at once. Any other is shown first.
    fn action(&self, preview: &Preview) -> Action {
        let verb = preview.choice.order.verb;
        match preview.is_final {
            true => self.review(verb).into(),
            false => Play::Order { pick: self.pick(), verb: verb.to_string() }.into(),
        }
    }

    /// The whole line that the first unit stands in.
    fn line(&self, view: &View) -> Option<Self> {
        let first = *self.units.first()?;
        let line = view.player.as_ref()?.lines.iter().find(|line| line.contains(&first))?;
        Some(Self::of([first].into_iter().chain(line.iter().copied()).unique().collect()))
    }

    /// A tap on a hex that is not lit.
    pub fn tap(
        mut self,
        view: &View,
        hex: Hex,
        touched: Option<UnitId>,
        home: impl FnOnce() -> Screen,
    ) -> Result<Screen, RequestError> {
        let counter = view.position.counters.iter().find(|it| it.hex == hex).map(|it| it.id);
        let generals = view.position.generals.iter().filter(|it| it.hex == hex).map(|it| it.id);
        let here = Vec::from_iter(counter.into_iter().chain(generals));
        let player = view.player.as_ref().filter(|_| view.ordering_side().is_ok());
        let is_ready = |unit| player.is_some_and(|player| player.ready.contains(&unit));
        let is_enemy = |unit| player.is_some_and(|it| view.info().side_of(unit) != Some(it.side));
        match touched.or(here.iter().copied().find(|&it| is_ready(it))).or(here.first().copied()) {
            Some(unit) if is_ready(unit) && self.is_adding => {
                match self.units.iter().position(|&it| it == unit) {
                    Some(index) => drop(self.units.remove(index)),
                    None => self.units.push(unit),
                }
                if self.units.is_empty() { Ok(home()) } else { self.screen(view) }
            }
            Some(unit) if is_ready(unit) && self.units.first() == Some(&unit) => {
                match self.line(view).filter(|_| self.units.len() == 1) {
                    Some(line) => line.screen(view),
                    None => Ok(home()),
                }
            }
            Some(unit) if is_ready(unit) => Self::of(vec![unit]).screen(view),
            Some(unit) if is_enemy(unit) && !self.units.is_empty() => {
                let attacks =
                    [Verb::Charge { target: unit, from: None }, Task::Attack(Some(unit)).into()];
                let attack = attacks.iter().find(|&&verb| self.preview(view, verb).is_ok());
                attack.map_or_else(
                    || card::screen(view, unit),
                    |it| review::screen(view, &self, &it.to_string()),
                )
            }
            Some(unit) => card::screen(view, unit),
            None => {
                let anchors = self.anchors(view).filter(|_| view.info().board.contains(hex));
                let Some([lowest, first]) = anchors else { return Ok(home()) };
                let verb = Verb::To { hex: hex.slid(first, lowest), facing: self.facing };
                review::screen(view, &self, &verb.to_string()).or_else(|error| {
                    let mut screen = home();
                    screen.notes.insert(0, MARKUP.small(&refusal(&error)));
                    Ok(screen)
                })
            }
        }
    }

    pub fn screen(&self, view: &View) -> Result<Screen, RequestError> {
        let (first, units) = (*self.units.first().ok_or(RequestError::Stale)?, self.sorted());
        let names = units.iter().map(|&unit| view.info().unit_name(unit)).unique().join(", ");
        let mut screen =
            Screen::titled(format!("**{}** {}", UnitId::list(&units), MARKUP.text(&names)));
        screen.selection = self.clone();
        let mut choices = view.choices(&self.pick()).unwrap_or_else(|error| {
            screen.notes.push(refusal(&error));
            Choices::default()
        });
        if let facing @ Some(_) = self.facing {
            let hexes = choices.moves.iter().filter_map(|it| it.choice.destination);
            choices.moves = hexes
                .flat_map(|end| self.preview(view, Verb::To { hex: end.hex, facing }))
                .collect();
        }
        if self.is_adding {
            screen.notes.push("Tap your other units to add them or take them out.".to_owned());
        } else if units.len() == 1 {
            screen.notes.extend(card::brief(view, first));
        }
        self.light(view, &choices, &mut screen);
        self.offer_others(view, &choices, &mut screen);
        self.offer_company(view, first, &mut screen);
        Ok(screen)
    }

    fn light(&self, view: &View, choices: &Choices, screen: &mut Screen) {
        let (mut map, position) = (view.map(&[]), &view.position);
        let own = Vec::from_iter(self.units.iter().filter_map(|&unit| position.hex_of(unit)));
        map.mark(HighlightKind::Selected, own.iter().copied());
        let name = |preview: &Preview| {
            let (verb, note) =
                (preview.choice.order.verb.infinitive(), preview.in_brief(view.info().words));
            if note.is_empty() { verb } else { format!("{verb}: {note}") }
        };
        let attacks = review::best_first(choices.attacks.iter());
        for (target, attacks) in attacks
            .iter()
            .into_group_map_by(|it| it.choice.target)
            .into_iter()
            .sorted_by_key(|it| it.0)
        {
            let (Some(hex), best) = (target.and_then(|it| position.hex_of(it)), attacks[0]) else {
                continue;
            };
            map.mark(HighlightKind::Target, [hex]);
            screen.labels.extend(best.odds.map(|odds| Label { hex, text: odds_label(odds) }));
            let action = if attacks.len() == 1 {
                self.action(best)
            } else {
                self.review(best.choice.order.verb).into()
            };
            screen.add_tap(hex, name(best), action);
        }
        let joins =
            choices.others.iter().filter(|it| matches!(it.choice.order.verb, Verb::Join(_)));
        let charges = attacks
            .iter()
            .copied()
            .filter(|it| matches!(it.choice.order.verb, Verb::Charge { .. }));
        for preview in joins.chain(&choices.moves).chain(charges) {
            let (hex, is_join) = match (preview.choice.order.verb, preview.choice.destination) {
                (Verb::Join(unit), _) => (position.hex_of(unit), true),
                (_, end) => (end.map(|end| self.shown_hex(view, end.hex)), false),
            };
            let Some(hex) =
                hex.filter(|&hex| Some(&hex) != own.first() && view.info().board.contains(hex))
            else {
                continue;
            };
            // A tap on a friend most often means to select it.
            let is_taken =
                position.counters.iter().any(|it| it.hex == hex && !self.units.contains(&it.id));
            let action = match is_taken && !is_join {
                true if self.is_adding || choices.pose.is_none() || view.is_writing() => continue,
                true => self.review(preview.choice.order.verb).into(),
                false if self.is_adding && own.contains(&hex) => continue,
                false => self.action(preview),
            };
            map.mark(destination_kind(&preview.choice), [hex]);
            screen.add_tap(hex, name(preview), action);
        }
        screen.focus = own;
        screen.show(&map);
    }

    /// The orders that name no hex and no enemy.
    fn offer_others(&self, view: &View, choices: &Choices, screen: &mut Screen) {
        let mut listed = Vec::new();
        for preview in &choices.others {
            let verb = preview.choice.order.verb;
            let chance = preview.choice.success.map(|it| format!(" · {}", percent(it)));
            let button = Button::new(
                capitalised(&verb.to_string()) + &chance.unwrap_or_default(),
                self.action(preview),
            );
            match (verb, verb.instruction().map(|it| it.task)) {
                (Verb::Face(_), _) => {}
                (Verb::Rally | Verb::Detach, _)
                | (_, Some(Task::Attack(None) | Task::Advance(None) | Task::HOLD)) => {
                    screen.buttons.push(button)
                }
                _ => listed.push(button),
            }
        }
        let written =
            view.player.iter().flat_map(|it| &it.written).filter(|it| it.unit == self.units[0]);
        let last =
            written.filter_map(|it| it.written.last()).flat_map(|&verb| self.preview(view, verb));
        listed.extend(last.flat_map(|preview| review::variants(view, self, &preview)));
        let adding = Query::Select(Self { is_adding: !self.is_adding, ..self.clone() });
        match self.is_adding {
            true => screen.buttons.push(Button::new("Done adding", adding).styled(Style::Pressed)),
            false => listed.insert(0, Button::new("Select more units", adding)),
        }
        screen.add_menu("More…", listed);

        let Some(pose) = choices.pose else { return };
        screen.facings = Vec::from(Facing::ALL.map(|facing| {
            let is_chosen = self.facing == Some(facing);
            let selection = Self { facing: (!is_chosen).then_some(facing), ..self.clone() };
            Button::new(format!("Face {facing}"), Query::Select(selection)).pressed_if(is_chosen)
        }));
        if let Some(facing) = self.facing {
            let turns = [Verb::Face(facing), Verb::To { hex: pose.hex, facing: Some(facing) }];
            let turn = turns.into_iter().find_map(|verb| self.preview(view, verb).ok());
            screen.notes = vec![format!("It will end facing {facing} in the hex that you tap.")];
            screen.notes.extend(
                turn.iter()
                    .filter(|it| it.choice.disorder > 0.0)
                    .map(|_| "⚠️ Turning here may disorder it.".to_owned()),
            );
            screen.buttons.splice(
                0..0,
                turn.map(|it| Button::new("Turn here", self.action(&it)).styled(Style::Main)),
            );
        }
    }

    /// The ways to change who is selected.
    fn offer_company(&self, view: &View, first: UnitId, screen: &mut Screen) {
        let select = |label: String, selection| Button::new(label, Query::Select(selection));
        match self.line(view).filter(|line| line.sorted() != self.sorted()) {
            Some(line) => screen.buttons.push(select("Whole line".to_owned(), line)),
            None if self.units.len() > 1 => {
                screen.buttons.push(select(format!("Only {first}"), Self::of(vec![first])))
            }
            None => {}
        }
        let ready = view.player.iter().flat_map(|player| &player.ready);
        let shares_hex = |&&unit: &&UnitId| {
            unit != first && view.position.hex_of(unit) == view.position.hex_of(first)
        };
        screen.buttons.extend(
            ready.filter(shares_hex).map(|&it| select(format!("Select {it}"), Self::of(vec![it]))),
        );
    }
}

/// The chance of a hit or of a win, in no more room than a counter has.
fn odds_label(odds: Odds) -> String {
    match odds {
        Odds::Shot { hit, .. } => percent(hit),
        Odds::Melee { win, .. } | Odds::Clash { win, .. } => percent(win),
        Odds::Volley { casualties, .. } => format!("{casualties:.0} men"),
        Odds::Overrun => percent(1.0),
    }
}
