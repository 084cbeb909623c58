//! 3.8: the groups that the units of an order make up.

use std::cmp::Reverse;

use super::Stand;
use super::field::Field;
use super::routes::take_neighbours;
use crate::hex::Aspect;
use crate::rules::{Hand, Order, Verb};

impl Field {
    /// One order for each group. Those that can obey come first, and among them the foremost, so
    /// that a second line finds room to follow the first.
    pub fn split_order(&self, order: &Order) -> Vec<Order> {
        let verb = order.verb;
        let units = order.distinct_units();
        let single = |&unit| Order::new([unit], verb);
        let is_for_groups = verb.is_move() || matches!(verb, Verb::Rally | Verb::Opportunity);
        if matches!(verb, Verb::To { .. }) {
            return vec![order.clone()];
        } else if self.round == 0 || !is_for_groups {
            return units.iter().map(single).collect();
        }
        let can_obey = |stand: &Stand| match verb {
            Verb::Rally => self.check_rally(stand).is_ok(),
            Verb::Opportunity => self.check_opportunity(stand).is_ok(),
            _ => self.check_move(stand).is_ok(),
        };
        let kind = |stand: &Stand| {
            let pace = verb.is_move().then_some((stand.pose.facing, stand.moves));
            (stand.group, stand.category(), pace, can_obey(stand))
        };
        let (mut stands, mut groups) = (self.survivors(&units), Vec::new());
        while !stands.is_empty() {
            groups.push(take_neighbours(&mut stands, |a, b| kind(a) == kind(b)));
        }
        if let (Verb::Go { way, hand, .. }, Some(first)) = (verb, groups.first().map(|it| it[0])) {
            let lead = |stand: &Stand| match way {
                Aspect::Front => first.pose.ahead(stand.hex()),
                Aspect::Rear => -first.pose.ahead(stand.hex()),
                Aspect::Flank if hand == Some(Hand::Right) => first.pose.across(stand.hex()),
                Aspect::Flank => -first.pose.across(stand.hex()),
            };
            groups.sort_by_key(|group| Reverse(group.iter().map(lead).max()));
        }
        groups.sort_by_key(|group| !can_obey(&group[0]));
        let as_typed = |group: &Vec<Stand>| {
            let members = units.iter().filter(|&&unit| group.iter().any(|stand| stand.id == unit));
            Order::new(Vec::from_iter(members.copied()), verb)
        };
        let others = units.iter().filter(|&&unit| self.stand(unit).is_none());
        groups.iter().map(as_typed).chain(others.map(single)).collect()
    }
}
