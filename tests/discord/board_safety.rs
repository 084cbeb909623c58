//! Links, secrets and limits of the board.

use std::time::Duration;

use serde_json::{Value, json};

use crate::club::{Club, DRILL, assert_says, private};
use crate::page::{Page, list};

#[tokio::test]
async fn a_secret_changes_no_byte_for_anybody_else() {
    let club = Club::with_board().await;
    club.start(include_str!("ridge.toml"), []).await;
    let (ann, bob) = (club.open_board(&club.ann).await, club.open_board(&club.bob).await);
    let eve = club.open_board(&club.discord.user("Eve")).await;
    let everything = async |page: &Page| {
        let mut answers = Vec::new();
        for (route, body) in [
            ("state?seen=0", Value::Null),
            ("ground", Value::Null),
            ("moment", json!({ "index": 9 })),
            ("screen", json!({ "card": "L1" })),
            ("screen", json!({ "select": { "units": ["L1"], "is_adding": false } })),
            ("screen", json!("menu")),
            ("screen", json!("threats")),
        ] {
            let response = page.request(&format!("api/{route}"), &body).send().await.unwrap();
            answers.push(response.text().await.unwrap());
        }
        answers
    };
    let before = [everything(&bob).await, everything(&eve).await];
    let mut events = bob.events().await;
    events.next().await.unwrap();

    assert!(list(&ann.state().await["orders"]).is_empty());
    let written = ann.play(&json!({ "typed": "L1-L2 attack" })).await;
    assert!(!list(&written["state"]["orders"]).is_empty(), "{written}");
    let standing = json!({ "standing": { "side": "first", "topic": "evade", "policy": "never" } });
    assert_eq!(ann.play(&standing).await["notice"], Value::Null);
    assert_eq!([everything(&bob).await, everything(&eve).await], before);
    assert!(tokio::time::timeout(Duration::from_millis(200), events.next()).await.is_err());

    // Once a side is ready its orders are in the battle itself.
    ann.play(&json!({ "typed": "ready" })).await;
    assert!(list(&bob.state().await["orders"]).is_empty());
    for page in [&bob, &eve] {
        assert!(!everything(page).await.concat().contains("new: attack"));
    }
}

#[tokio::test]
async fn a_link_is_kept_nowhere_and_ends_when_it_is_replaced_expires_or_is_forgotten() {
    let club = Club::with_board().await;
    club.start(DRILL, []).await;
    let works = async |page: &Page| page.status("api/state", Value::Null).await != 401;
    let [phone, desktop] = [club.open_board(&club.ann).await, club.open_board(&club.ann).await];
    let bob = club.open_board(&club.bob).await;
    assert!(phone.token != desktop.token && works(&phone).await && works(&desktop).await);
    for guess in ["", "1", &"0".repeat(32)] {
        assert!(!works(&Page::at(&format!("{}#{guess}", phone.site))).await);
    }
    assert_eq!(phone.status("api/lobby", Value::Null).await, 404);

    let mut events = phone.events().await;
    events.next().await.unwrap();
    let answer = private(club.ann.press(&club.prompt().await, "Open the board")).await;
    let answer = private(club.ann.press(&answer, "Replace my link")).await;
    assert_says(&answer, "no longer work");
    let new =
        club.follow_link(answer.button("Open the board").unwrap().url.as_ref().unwrap()).await;
    assert!(
        !works(&phone).await && !works(&desktop).await && works(&new).await && works(&bob).await
    );

    club.order(&club.ann, "L1 forward").await;
    assert_eq!(events.next().await, None);

    let stored = sqlx::query_scalar("SELECT group_concat(lower(hex(hash))) FROM links");
    let stored: String = stored.fetch_one(&mut club.database().await).await.unwrap();
    for kept in [stored, club.bot.log(), club.transcript().await] {
        assert!(!kept.contains(&new.token) && !kept.contains(&bob.token));
    }

    let eve = club.discord.user("Eve");
    let forgotten = club.open_board(&eve).await;
    club.run(&eve, "data forget-me", [("sure", true.into())]).await;
    assert!(!works(&forgotten).await);
    let age = sqlx::query("UPDATE links SET expires_at = expires_at - 30 * 86400");
    age.execute(&mut club.database().await).await.unwrap();
    assert!(!works(&new).await);
}

#[tokio::test]
async fn a_link_gives_orders_only_while_its_holder_has_the_seat() {
    let club = Club::with_board().await;
    club.start(DRILL, []).await;
    let cat = club.discord.user("Cat");
    let [first, second] = [club.open_board(&club.ann).await, club.open_board(&cat).await];
    let order = json!({ "typed": "L1 forward" });
    assert_eq!(second.play(&order).await["notice"], "You have no seat in this battle.");
    let bob = club.open_board(&club.bob).await;
    assert!(bob.play(&order).await["notice"].is_string());
    assert!(bob.play(&json!({ "resign": "first" })).await["notice"].is_string());

    club.run(&club.ann, "battle seat", [("player", (&cat).into())]).await;
    assert_eq!(first.play(&order).await["notice"], "You have no seat in this battle.");
    assert_eq!(club.hex_of("L1").await, "C9");
    assert_eq!(second.play(&order).await["notice"], Value::Null);
    assert_eq!(club.hex_of("L1").await, "C8");
}

#[tokio::test]
async fn other_sites_bad_bodies_and_floods_are_refused() {
    let club = Club::with_board().await;
    club.start(DRILL, []).await;
    let (ann, bob) = (club.open_board(&club.ann).await, club.open_board(&club.bob).await);
    let page = ann.request("", &Value::Null).send().await.unwrap();
    let policy = page.headers()["content-security-policy"].to_str().unwrap();
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"));
    assert_eq!(page.headers()["referrer-policy"], "no-referrer");
    let foreign = ann.request("api/state", &Value::Null).header("sec-fetch-site", "cross-site");
    assert_eq!(foreign.send().await.unwrap().status(), 403);

    assert_eq!(ann.status("api/screen", json!("x".repeat(20_000))).await, 413);
    assert_eq!(ann.status("api/play", json!({ "number": -1 })).await, 422);
    let nobody = json!({ "units": [], "is_adding": false });
    let strangers = json!({ "units": ["Z9", "W1", "G1"], "facing": "S", "is_adding": true });
    for selection in [nobody, strangers] {
        for query in [
            json!({ "select": selection }),
            json!({ "review": { "selection": selection, "verb": "to ZZ99" } }),
            json!({ "tap": { "selection": selection, "hex": "ZZ99", "unit": "Z9" } }),
            json!({ "tap": { "selection": selection, "hex": "A1" } }),
        ] {
            let status = ann.status("api/screen", query.clone()).await;
            assert!([200, 409, 422].contains(&status.as_u16()), "{query}: {status}");
        }
    }
    let arrow = json!({ "stroke": "Shot", "side": "first", "steps": [], "ends_on_a_piece": true });
    assert_eq!(
        ann.status("api/art", json!([{ "Shaft": arrow }, { "Arrowhead": arrow }])).await,
        200
    );

    let mut boards = Vec::new();
    for _ in 0..4 {
        boards.push(ann.events().await);
    }
    assert_eq!(ann.status("api/events", Value::Null).await, 429);
    let flood = (0..1100).map(|_| ann.status("api/art", json!([])));
    let mut statuses =
        futures_util::StreamExt::buffer_unordered(futures_util::stream::iter(flood), 100);
    while futures_util::StreamExt::next(&mut statuses).await.expect("a flood is refused") != 429 {}
    assert_eq!(bob.status("api/state", Value::Null).await, 200);
    assert!(!club.bot.log().contains("panic"));
}
