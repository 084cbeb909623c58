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
        named: Vec::new(),
        finish: None,
        at: 0,
    })
}

#[tokio::test]
async fn a_record_of_several_batches_comes_back_whole_and_in_order() {
    let (_folder, store) = empty_store().await;
    let entries = Vec::from_iter((0..1234).map(|number| Packed::of(&number).unwrap()));
    let long = Change { entries: entries.clone(), ..Change::clone(&change(0)) };
    let place = Place { server: None, channel: 1 };
    let id = store.open_battle(place, "", &long).await.unwrap().unwrap();
    assert_eq!(store.entries(id, 0..1234).await.unwrap(), entries);
    assert_eq!(store.entries(id, 7..1100).await.unwrap(), entries[7..1100]);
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
