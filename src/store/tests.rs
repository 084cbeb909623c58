use std::sync::Arc;

use tempfile::TempDir;

use super::{Change, Packed, Place, Status, Store, Wait};

async fn empty_store() -> (TempDir, Store) {
    let folder = TempDir::new().unwrap();
    let store = Store::open(&folder.path().join("test.db")).await.unwrap();
    (folder, store)
}

fn change(first_entry: u32) -> Arc<Change> {
    Arc::new(Change {
        status: Status::Playing,
        snapshot: Packed::of(&first_entry).unwrap(),
        first_entry,
        entries: vec![Packed::of(&first_entry).unwrap()],
        checkpoints: Vec::new(),
        rewound_to: None,
        oldest_undo: 0,
        posts: Vec::new(),
        waits: Vec::new(),
        waits_go_on: false,
        paused_until: None,
        named: Vec::new(),
        finish: None,
        at: 0,
    })
}

fn long_record() -> Change {
    let entries = (0..5234).map(|number| Packed::of(&number).unwrap()).collect();
    Change { entries, ..Change::clone(&change(0)) }
}

const HERE: Place = Place { server: Some(7), channel: 1 };

/// Asks the writer, so that during an import it answers between two batches.
async fn rows(store: &Store) -> (i64, i64) {
    let sql = "SELECT (SELECT count(*) FROM battles), (SELECT count(*) FROM entries)";
    sqlx::query_as(sql).fetch_one(&store.writer).await.unwrap()
}

#[tokio::test]
async fn a_record_of_several_batches_comes_back_whole_and_in_order() {
    let ((_folder, store), long) = (empty_store().await, long_record());
    let id = store.open_battle(HERE, "", &long).await.unwrap().unwrap();
    assert_eq!(store.entries(id, 0..5234).await.unwrap(), long.entries);
    assert_eq!(store.entries(id, 7..1100).await.unwrap(), long.entries[7..1100]);
    assert_eq!(store.battle(id).await.unwrap().unwrap().revision, 0);
}

#[tokio::test]
async fn others_write_during_an_import_and_one_that_loses_its_channel_leaves_nothing() {
    for status in [Status::Playing, Status::Over] {
        let ((_folder, store), long) = (empty_store().await, long_record());
        let (import, rival) = tokio::join!(store.open_battle(HERE, "", &long), async {
            while rows(&store).await.1 == 0 {}
            store.open_battle(HERE, "", &Change { status, ..Change::clone(&change(0)) }).await
        });
        assert!(import.unwrap().is_none() && rival.unwrap().is_some());
        assert_eq!(rows(&store).await, (1, 1));
    }
}

#[tokio::test]
async fn an_import_that_is_cut_short_is_never_seen_and_is_gone_after_a_restart() {
    let ((folder, store), long) = (empty_store().await, long_record());
    tokio::select! {
        _ = store.open_battle(HERE, "", &long) => panic!("it kept the writer to itself"),
        () = async { while rows(&store).await.1 == 0 {} } => {}
    }
    assert_eq!(store.latest_battle(HERE.channel).await.unwrap(), None);
    assert_eq!(store.battles_of(7).await.unwrap(), []);
    store.close().await;
    drop(store);
    let store = Store::open(&folder.path().join("test.db")).await.unwrap();
    assert_eq!(rows(&store).await, (0, 0));
}

#[tokio::test]
async fn servers_take_turns_to_have_their_deadlines_kept() {
    let (_folder, store) = empty_store().await;
    for (person, server) in [(1, 7), (2, 7), (3, 7), (4, 8), (5, 8), (99, 9)] {
        let waits = vec![Wait { person, since: 0, deadline: Some(person.cast_signed()) }];
        let opening = Change { waits, ..Change::clone(&change(0)) };
        let place = Place { server: Some(server), channel: person };
        store.open_battle(place, "", &opening).await.unwrap();
    }
    let overdue = store.overdue(50).await.unwrap();
    assert_eq!(Vec::from_iter(overdue.iter().map(|it| it.1)), [1, 4, 2, 5, 3]);
}

#[tokio::test]
async fn of_writes_that_share_a_transaction_only_the_stale_or_faulty_one_fails() {
    let (_folder, store) = empty_store().await;
    let mut ids = Vec::new();
    for channel in 0..2 {
        let place = Place { server: None, channel };
        ids.push(store.open_battle(place, "", &change(0)).await.unwrap().unwrap());
    }
    let (first, stale) =
        tokio::join!(store.commit(ids[0], 0, change(1)), store.commit(ids[0], 0, change(1)));
    assert_eq!((first.unwrap(), stale.unwrap()), (true, false));

    // The second battle has an entry 0 already.
    let (sound, faulty) =
        tokio::join!(store.commit(ids[0], 1, change(2)), store.commit(ids[1], 0, change(0)));
    assert!(sound.unwrap() && faulty.is_err());
    assert_eq!(store.entries(ids[0], 0..9).await.unwrap().len(), 3);
    assert_eq!(store.battle(ids[1]).await.unwrap().unwrap().revision, 0);
}
