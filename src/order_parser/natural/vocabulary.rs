//! The ordinary words and phrases that are understood, other than names.

use std::sync::LazyLock;

use super::tokens::{Act, Link, Token};
use crate::board::Symbol;
use crate::rules::Hand;

/// Words that add nothing to an order.
const SMALL: &str = "the, a, an, my, our, your, its, his, him, them, they, it, this, \
    that, these, those, of, in, by, for, i, we, you, me, us, s, m, d, ll, re, is, are, \
    am, be, will, shall, would, could, can, should, must, want, want to, like to, \
    need to, going to, have, get, make, let, do, tell, order, please, pls, plz, thanks, \
    thank, thx, cheers, ok, okay, well, yes, so, now, just, also, too, first, finally, \
    both, each, together, quickly, slowly, fast, straight, directly, here, there, over, \
    off, hex, space, step, pace, unit, troop, men, lads, boys, guys, group, command, \
    wing, flank, position, place, formation, direction, side, this turn, for now, \
    in line, in good order, as one, as far as possible, as far as you can, \
    as far as they can, as far as it can, at full speed, full speed, flat out, max, \
    at once, at will, where you are, where they are, where it is, with javelins, \
    with bows, with slings, with arrows, ground, way, last, go and, come on, some, own, \
    brave, little, more, further, again, time, slow, quick, steady, hard, away, out, \
    down, still, spot, on the spot, at the double, all the way, right away, right now, \
    hey, hi, lictor, um, er, yeah, sir, gonna, wanna, lets, try, try to, ought to, \
    have to, are to, is to, got, has, does, as well, degrees";

/// A line with one of these may mean the opposite of the rest of its words.
const CONDITIONS: &str = "not, don t, dont, no, never, t, cannot, cant, wont, avoid, cancel, \
    without, if, unless, when, until, after, before, or, instead";

const ACTS: [(Act, &str); 25] = [
    (
        Act::Move,
        "move, go, goto, march, ride, send, bring, take, put, deploy, walk, run, head, gallop, \
        shift, pull, push, slide, redeploy, trot, canter,  come, drive, hurry, relocate, \
        proceed, creep, edge, shuffle, mv",
    ),
    (
        Act::Forward,
        "forward, advance, ahead, fwd, adv, up, onward, press on, push on, march on, move on, \
        move out, close in, approach, keep going, keep moving, keep advancing, fw",
    ),
    (
        Act::Back,
        "back, backward, retire, withdraw, retreat, fall back, fallback, drop back, \
        give ground, reverse, run away, back away, back up, pull out, flee, recoil, bk",
    ),
    (Act::Sideways, "sideways, sidestep, side step, across"),
    (Act::Slant, "slant, half, diagonal, diagonally, oblique, obliquely, incline, veer, bear"),
    (Act::Turn, "turn, face, wheel, pivot, rotate, swing"),
    (Act::About, "about, around, round, rear, u turn, 180"),
    (
        Act::Charge,
        "charge, attack, engage, assault, rush, smash, go for, take on, storm, ram, crush, \
        trample, ride down, run down, go after, chg, atk",
    ),
    (
        Act::Fire,
        "fire, shoot, loose, throw, hurl, volley, pelt, target, open fire, let fly, \
        sling stones, sling at, shot, take a shot, bombard, shower, lob, chuck, launch, \
        keep firing, keep shooting",
    ),
    (Act::Fight, "fight, melee, fight on, keep fighting, continue the melee, continue fighting"),
    (Act::Rally, "rally, recover, reform, regroup, reorder"),
    (Act::Opportunity, "opportunity, opp, overwatch, on opportunity, opportunity fire"),
    (Act::Join, "join, attach, ride with, go with, lead, join up, accompany"),
    (Act::Detach, "detach, leave"),
    (
        Act::Hold,
        "hold, stay, wait, stand, remain, keep, defend, guard, occupy, stay put, stand firm, \
        hold firm, hold fire, hold your fire, hold their fire, hold back, stay back, \
        keep back, hang back, sit tight, do nothing, does nothing, don t move, dont move, \
        doesn t move, not move, no move, nobody move, no one move",
    ),
    (Act::Halt, "halt, stop"),
    (Act::Skirmish, "skirmish, harass, harry, screen, annoy"),
    (Act::Follow, "follow, support"),
    (Act::Resume, "resume, continue, carry on"),
    (Act::Form, "form, form up, rank, deep"),
    (Act::Square, "square"),
    (Act::BreakOff, "break, disengage"),
    (Act::Test, "test, reaction test"),
    (Act::Signal, "signal, give signal, give the signal, sound signal"),
    (
        Act::End,
        "end, done, ready, pass, finish, finished, skip, end turn, end my turn, end the turn, \
        end of turn, end of my turn, end activation, end my activation, end the activation, \
        end go, end my go, no orders, end move, end my move, finish turn, finish my turn, \
        skip turn, skip my turn, pass turn, pass my turn, next turn, your turn, your go, \
        your move, over to you, all done, that s all, thats all, that s it, thats it, \
        that is all, nothing else, no more orders, orders complete, submit, send orders, \
        send my orders, that ll do, that will do, finished moving, done moving, end round, \
        end phase, end period",
    ),
];

const OTHERS: [(Token, &str); 22] = [
    (Token::Stop, ";, then, next"),
    (Token::And, "and, plus, while"),
    (Token::Dash, "-, through, thru"),
    (Token::Link(Link::To), "to, onto"),
    (Token::Link(Link::At), "at, on, into, against, upon, toward"),
    (Token::Link(Link::With), "with, using"),
    (Token::Link(Link::From), "from, via"),
    (Token::Link(Link::Except), "except, but, apart from, other than, excluding, bar"),
    (Token::All, "all, everyone, everybody, everything, every, whole, entire, line, army"),
    (
        Token::Rest,
        "rest, others, remainder, remaining, everyone else, everybody else, everything else",
    ),
    (Token::Enemy, "enemy, enemies, their, nearest, closest, opposite, in front"),
    (Token::Hand(Hand::Left), "left"),
    (Token::Hand(Hand::Right), "right"),
    (Token::NoEvading, "dne, not evade, don t evade, dont evade, no evade, never evade"),
    (
        Token::NoCountercharging,
        "dnc, not countercharge, don t countercharge, dont countercharge, no countercharge, \
        never countercharge, not counter - charge, don t counter - charge, \
        no counter - charge",
    ),
    (
        Token::OnSignal,
        "on signal, on the signal, at signal, on my signal, wait for signal, \
        wait for the signal",
    ),
    (
        Token::Undo,
        "undo, oops, take that back, take it back, take back my, take back the last, \
        take back last",
    ),
    (
        Token::Help,
        "help, hint, examples, options, commands, what, how, what now, how do i move, \
        how do i play",
    ),
    (Token::Number(1), "a hex, a step, a space, a bit, a little, slightly, a single"),
    (
        Token::Ground,
        "wood, forest, trees, hill, ridge, knoll, slope, river, stream, ford, village, field, \
        marsh, camp, gap, cover, high ground, objective",
    ),
    (Token::Small, SMALL),
    (Token::Condition, CONDITIONS),
];

const NUMBERS: [&str; 10] =
    ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

/// What is thrown or shot, which may follow a word for shooting.
pub const MISSILES: [&str; 9] =
    ["javelin", "arrow", "stone", "spear", "pila", "pilum", "bolt", "missile", "dart"];

/// Each phrase as its words, with its meaning.
pub static PHRASES: LazyLock<Vec<(Vec<&str>, Token)>> = LazyLock::new(|| {
    let acts = ACTS.map(|(act, phrases)| (Token::Act(act), phrases));
    let numbers = (1..).map(Token::Number).zip(NUMBERS);
    let entries = acts.into_iter().chain(OTHERS).chain(numbers);
    entries
        .flat_map(|(token, phrases)| {
            phrases.split(", ").map(move |phrase| (phrase.split(' ').collect(), token.clone()))
        })
        .collect()
});

/// What shooting troops on foot may be called, by a weapon that their details name.
pub const SHOOTERS: [(&str, &str); 3] = [
    ("crossbow", "crossbows crossbowmen"),
    ("sling", "slings slingers"),
    ("javelin", "javelins javelinmen"),
];

pub const GENERAL: &str = "general commander leader cinc";

/// What a player may call troops from the picture on their counter.
pub const fn kinds(symbol: Symbol) -> &'static str {
    match symbol {
        Symbol::HeavyInfantry => "heavy heavies infantry inf foot",
        Symbol::Auxiliaries => "auxiliaries auxiliary aux medium infantry inf foot",
        Symbol::LightInfantry => "light infantry inf foot",
        Symbol::Spears => "spears spearmen infantry inf foot",
        Symbol::Pikes => "pikes pikemen phalanx infantry inf foot",
        Symbol::Warband => "warband infantry inf foot",
        Symbol::Skirmishers => "skirmishers light",
        Symbol::Archers => "archers bows bowmen shooters",
        Symbol::Artillery => "artillery engines catapults",
        Symbol::HeavyCavalry => "heavy cavalry cav horse horsemen riders mounted",
        Symbol::MediumCavalry => "medium cavalry cav horse horsemen riders mounted",
        Symbol::LightCavalry => "light cavalry cav horse horsemen riders mounted",
        Symbol::Chariots => "chariots",
        Symbol::LightChariots => "light chariots",
        Symbol::Elephants => "elephants",
        Symbol::Wagons => "wagons",
    }
}
