use futures_util::FutureExt;

use super::*;

const fn place(server: u64) -> Place {
    Place { server: Some(server), channel: 0 }
}

fn is_served(limits: &Limits, server: u64, person: u64) -> bool {
    matches!(limits.request(place(server), PersonId(person)).now_or_never(), Some(Ok(_)))
}

#[test]
fn one_persons_flood_waits_and_is_then_refused_while_a_clubmate_goes_straight_in() {
    let limits = Limits::new().unwrap();
    let mut flood = Vec::from_iter((0..26).map(|_| limits.request(place(1), PersonId(1)).boxed()));
    let turns = Vec::from_iter(flood.iter_mut().map(FutureExt::now_or_never));
    assert!(matches!(turns[..], [Some(Ok(_)), .., Some(Err(LimitError::Person))]));
    assert!(turns[1..25].iter().all(Option::is_none));
    assert!(is_served(&limits, 1, 2) && is_served(&limits, 2, 1));
}

#[test]
fn a_servers_flood_waits_and_is_then_refused_while_another_goes_straight_in() {
    let limits = Limits::new().unwrap();
    let mut flood = Vec::from_iter((0..201).map(|n| limits.request(place(1), PersonId(n)).boxed()));
    let turns = Vec::from_iter(flood.iter_mut().map(FutureExt::now_or_never));
    assert!(matches!(turns[..], [Some(Ok(_)), Some(Ok(_)), .., Some(Err(LimitError::Server))]));
    assert!(turns[2..200].iter().all(Option::is_none));
    assert!(is_served(&limits, 2, 1));
}

#[test]
fn a_server_whose_uploads_posts_and_reports_are_stuck_leaves_room_for_the_others() {
    let limits = Limits::new().unwrap();
    let upload = |server| limits.upload(place(server), 9 << 20).now_or_never();
    let post = |server| limits.post(place(server)).now_or_never();
    let uploads = Vec::from_iter((0..100).map_while(|_| upload(1)));
    let posts = Vec::from_iter((0..100).map_while(|_| post(1)));
    assert_eq!((uploads.len(), posts.len()), (2, 4));
    assert!(upload(2).is_some() && post(2).is_some());

    let mut jobs = [1, 1, 1, 1, 2].map(|server| limits.large_job(place(server)).boxed());
    let turns = jobs.each_mut().map(FutureExt::now_or_never);
    assert!(matches!(turns, [Some(Ok(_)), None, None, Some(Err(_)), Some(Ok(_))]));
}

#[tokio::test]
async fn a_job_that_panics_fails_alone() {
    let pool = WorkerPool::new(1, 0).unwrap();
    assert!(pool.run::<()>(|| panic!("on purpose")).await.is_err());
    assert_eq!(pool.run(|| Ok(7)).await.unwrap(), 7);
}
