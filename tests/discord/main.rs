//! Tests that talk to a stand-in for Discord on loopback.

mod battle;
mod challenge;
mod club;
mod data;
mod days;
mod departures;
mod faults;
mod floods;
mod follower;
mod frozen;
mod hosting;
mod impetus;
mod lesson;
mod panel;
mod posts;
mod reports;
mod scenarios;
mod standin;
mod standin_checks;
mod starting;
mod tabletop;
mod teams;
mod umpire;
mod wrg;
