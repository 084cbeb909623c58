//! Signals, which send in the reserve and the light troops sooner than a messenger could.

use super::staff::Staff;
use crate::ai::Advice;
use crate::rules::{Action, Directive, Instruction, Order, SIGNALS, Task, Verb};

/// Farther off than this, a unit cannot be counted on to see the standard.
const IN_SIGHT: u16 = 12;
const ATTACK: Task = Task::Attack(None);

impl Staff<'_> {
    pub fn use_signals(&self, advice: &mut Vec<Advice>) {
        let arranged = self.arrange_signals(advice);
        for advice in advice.iter_mut() {
            if let Some(signal) = advice.order().and_then(|order| self.signal_for(order)) {
                *advice = signal;
            }
        }
        advice.extend(arranged);
    }

    /// Each unit that is sent to do something else gets a signal of its own to attack on.
    fn arrange_signals(&self, advice: &[Advice]) -> Vec<Advice> {
        let held_back = advice.iter().filter_map(Advice::order).filter(|order| {
            let task = order.verb.instruction().map(|it| it.task);
            matches!(task, Some(Task::Follow(_) | Task::Skirmish(_)))
        });
        let arrange = |(order, number): (&Order, u8)| {
            let verb = Verb::from(Instruction { signal: Some(number), ..ATTACK.into() });
            self.is_legal(*order.units.first()?, verb).then(|| Advice {
                action: Action::Order(Order { verb, ..order.clone() }),
                reason: "A signal can send it in without waiting for a messenger.".to_owned(),
            })
        };
        held_back.zip(1..=SIGNALS).filter_map(arrange).collect()
    }

    /// The signal that does the work of an order, if the order would need a messenger.
    fn signal_for(&self, order: &Order) -> Option<Advice> {
        let line = self.sheet.iter().find(|line| order.units[..] == [line.unit])?;
        let task = order.verb.instruction()?.task;
        let number = line.on_signal.iter().find(|it| it.task == task)?.signal?;
        let (general, unit) = (self.general()?.unit, self.friend(line.unit)?);
        // What has just lapsed may be this very signal.
        let is_seen =
            unit.distance(self.position.hex_of(general)?) <= IN_SIGHT && line.lapsed.is_empty();
        (is_seen && line.reached_in != Some(self.position.round)).then(|| Advice {
            action: Action::Order(Order::new([general], Directive::Signal(number).into())),
            reason: format!("It is time for {} to attack, and this is its signal.", line.unit),
        })
    }
}
