use std::time::Duration;

use super::*;
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::referee::{Caller, Person, PersonId, Seat, Terms};
use crate::scenario;

#[tokio::test]
async fn secret_orders_reach_their_writer_and_change_no_other_view() {
    let (app, _posts) = App::start(None, crate::ai::Effort::NONE).await.unwrap();
    let [ann, bob] = [1, 2].map(|id| Person { id: PersonId(id), name: id.to_string() });
    let seats = PerSide([ann.clone(), bob.clone()].map(Seat::Person));
    let battle = scenario::find("medway").unwrap().battle();
    let hosted = HostedBattle::new(battle, seats, Side::Second, Terms::default(), Seed::random());
    let place = Place { server: None, channel: 1 };
    let opened = app.open(place, Caller::new(ann.clone(), 0), hosted, HostedBattle::open);
    let id = opened.await.unwrap().id;
    app.update(id, &Caller::new(bob.clone(), 1), HostedBattle::accept).await.unwrap();

    let [mut writer, mut enemy, mut spectator] =
        [Some(ann.id), Some(bob.id), None].map(|viewer| app.subscribe(id, viewer));
    for subscription in [&mut writer, &mut enemy, &mut spectator] {
        subscription.next().await.unwrap();
    }
    let say = async |request, text: &str| {
        let typed = PlayRequest::Typed(text.to_owned());
        app.play(id, &Caller::new(ann.clone(), request), typed).await.unwrap();
    };
    say(2, "L1 attack").await;
    let written = writer.next().await.unwrap().player.unwrap().written;
    assert!(written.iter().any(|unit| !unit.written.is_empty()));
    for other in [&mut enemy, &mut spectator] {
        assert!(tokio::time::timeout(Duration::from_millis(100), other.next()).await.is_err());
    }
    say(3, "ready").await;
    assert_eq!(spectator.next().await.unwrap().awaited, [bob.id]);
}
