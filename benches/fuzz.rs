//! Gives a reader damaged files until it panics or the time is up. It is not guided by coverage.
//!
//! `cargo bench --bench fuzz -- list 600` runs for 600 seconds. The targets are `list`, `workbook`,
//! `scenario` and `record`. `SEED` repeats a run.

use std::io::{Cursor, Read, Write};
use std::panic::catch_unwind;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs};

use lictor::bench::readers;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const WORDS: &str = "Option. ¦Note: ¦ may ¦ replace 1 FP with ¦:\n¦ or ¦ A or B¦(*)¦ (General)¦ 0-2 ¦ two ¦x¦ 0 ¦-1¦255¦65536¦99999999999¦/¦ B ¦ Reg B ¦ HTW Sh¦ CP2 ¦ 2HCW ¦é¦İ¦…¦–¦\"¦'¦,¦;¦\t¦|¦\n¦\n\n¦#¦VDT=¦Total ¦Nr Type M VBU I D VD Pts\n¦ yes ¦[¦]¦{¦}¦null¦ table:number-rows-repeated=\"9999\"";
const WORKBOOKS: [&[u8]; 2] = [include_bytes!("fuzz/list.xlsx"), include_bytes!("fuzz/list.ods")];

fn damage(bytes: &mut Vec<u8>, others: &[Vec<u8>], rng: &mut StdRng) {
    for _ in 0..rng.random_range(1..6) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..4) * rng.random_range(0..5));
        let other = others.choose(rng).unwrap();
        let patch = match rng.random_range(0..8) {
            0 => vec![rng.random()],
            1 => Vec::new(),
            2 => vec![rng.random_range(b'0'..=b'9')],
            3 => other
                .iter()
                .copied()
                .skip(rng.random_range(0..=other.len()))
                .take(rng.random_range(1..80))
                .collect(),
            _ => (*Vec::from_iter(WORDS.split('¦')).choose(rng).unwrap()).into(),
        };
        bytes.splice(start..end, patch);
    }
}

/// Damages a file inside it, so that the archive's own checks pass.
fn damage_workbook(book: &[u8], rng: &mut StdRng) -> Vec<u8> {
    let (mut archive, mut zip) =
        (ZipArchive::new(Cursor::new(book)).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    let chosen = rng.random_range(0..archive.len());
    for index in 0..archive.len() {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        if index == chosen {
            let own = [bytes.clone()];
            damage(&mut bytes, &own, rng);
        }
        zip.start_file(String::from_utf8_lossy(file.name_raw()), SimpleFileOptions::default())
            .unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn main() -> ExitCode {
    let arguments = Vec::from_iter(env::args().skip(1).filter(|it| !it.starts_with('-')));
    let target = arguments.first().map_or("list", String::as_str);
    let (samples, read): (_, fn(&[u8]) -> bool) = match target {
        "list" => (readers::lists(), readers::read_list),
        "workbook" => (WORKBOOKS.map(Vec::from).into(), readers::read_list),
        "scenario" => (readers::scenarios(), readers::read_scenario),
        "record" => {
            (vec![include_bytes!("../tests/cli/format-1.json").into()], readers::read_record)
        }
        _ => panic!("the targets are list, workbook, scenario and record"),
    };
    let time = Duration::from_secs(arguments.get(1).map_or(60, |it| it.parse().unwrap()));
    let seed = env::var("SEED").map_or_else(|_| rand::random(), |it| it.parse().unwrap());
    let (mut rng, start) = (StdRng::seed_from_u64(seed), Instant::now());
    let (mut tried, mut accepted, mut slowest) = (0, 0, Duration::ZERO);
    while start.elapsed() < time {
        let mut file = samples.choose(&mut rng).unwrap().clone();
        match target {
            "workbook" => file = damage_workbook(&file, &mut rng),
            _ => damage(&mut file, &samples, &mut rng),
        }
        let before = Instant::now();
        let Ok(is_accepted) = catch_unwind(|| read(&file)) else {
            let path = format!("{}/fuzz-{target}", env!("CARGO_TARGET_TMPDIR"));
            fs::write(&path, file).unwrap();
            eprintln!("With SEED={seed}, file {tried} failed. It is in {path}.");
            return ExitCode::FAILURE;
        };
        (tried, accepted, slowest) =
            (tried + 1, accepted + u64::from(is_accepted), slowest.max(before.elapsed()));
    }
    println!("{target}: {tried} files, {accepted} of them read; the slowest took {slowest:.1?}");
    ExitCode::SUCCESS
}
