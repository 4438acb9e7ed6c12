//! Truncated, damaged and wrongly typed files.

use super::trees::{DENSE, Dense, Layout, Linked, Random, Sign, build, join};
use super::{ROSE, Rose, load, save, save_rose, scratch};
use siamang_rt::file::{self, Format};
use siamang_rt::{Heap, Indexed, Ref, packed};
use std::fs;
use std::path::Path;

/// Set `SIAMANG_FUZZ_ROUNDS` for a longer run.
fn rounds() -> usize {
    std::env::var("SIAMANG_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap())
}

/// A file with indirections, and index entries inside one another.
fn shared_sample(path: &Path) -> Vec<u8> {
    let mut random = Random(5);
    Heap::with(|heap| {
        let mut parts = vec![build(heap, &random.model(3))];
        for _ in 0..6 {
            let (fresh, known) = (
                build(heap, &random.model(2)),
                parts[random.below(parts.len())],
            );
            let inner = join(heap, Sign::Plus, known, 'λ', fresh);
            parts.push(join(heap, Sign::Minus, parts[parts.len() - 1], '+', inner));
        }
        file::save(path, DENSE, parts[parts.len() - 1], Format::Siamang).unwrap();
    });
    fs::read(path).unwrap()
}

#[test]
fn every_truncation_and_every_flipped_bit_is_refused() {
    let path = scratch("flipped");
    let whole = shared_sample(&path);
    let refusal = |bytes: &[u8]| {
        fs::write(&path, bytes).unwrap();
        let message = load::<Dense>(&path).err().expect("the damage is noticed");
        assert!(
            message.starts_with(&format!("{}: the file ", path.display())),
            "{message}"
        );
        message
    };
    for length in 1..whole.len() {
        assert!(refusal(&whole[..length]).contains("truncated"));
    }
    for bit in 0..8 * whole.len() {
        let mut damaged = whole.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        refusal(&damaged);
    }
    fs::remove_file(&path).unwrap();
}

#[test]
fn a_refusal_names_its_cause() {
    let path = scratch("causes");
    let cause = || {
        load::<Dense>(&path)
            .err()
            .unwrap()
            .split_once(": ")
            .unwrap()
            .1
            .to_owned()
    };
    assert!(cause().starts_with("cannot read the file: "));
    save_rose(&path, false).unwrap();
    assert_eq!(
        cause(),
        "the file has the wrong type: it holds `Rose`, and the program expects `Exp`"
    );
    let renamed = DENSE.replace("Minus", "Less");
    Heap::with(|heap| file::save(&path, &renamed, heap.alloc(Dense::Lit, 1), Format::Siamang))
        .unwrap();
    assert_eq!(
        cause(),
        "the file has the wrong type: its writer declared `Exp`, or a type inside it, differently"
    );
    let mut future = shared_sample(&path);
    future[8] = 2;
    let headerless = "the file has no header, and does not hold `Exp` in Gibbon's format: at byte";
    for (bytes, expected) in [
        (
            &future[..],
            "the file is in format version 2, and this program reads version 1".to_owned(),
        ),
        (b"", "the file is empty".to_owned()),
        (
            b"Lit 5\n",
            format!("{headerless} 0, no constructor has the tag 76"),
        ),
        (
            b"\0\x05\0",
            format!("{headerless} 3, the bytes end before the value does, as if truncated"),
        ),
        (
            &[0; 10],
            format!("{headerless} 9, the value ends before the bytes do"),
        ),
    ] {
        fs::write(&path, bytes).unwrap();
        assert_eq!(cause(), expected);
    }
    fs::remove_file(&path).unwrap();
}

/// Writes many mutants of a file, each with a correct checksum if it has one, and counts those that `read` accepts.
fn fuzz(path: &Path, rounds: usize, read: impl Fn() -> bool) {
    let (sample, mut random) = (fs::read(path).unwrap(), Random(0x5eed));
    let mut accepted = 0;
    for _ in 0..rounds {
        let mut bytes = sample.clone();
        for _ in 0..=random.below(3) {
            let (at, from) = (random.below(bytes.len()), random.below(bytes.len()));
            match random.below(4) {
                0 => bytes[at] = [0, 1, 2, 250, 252, 253, 254, 255][random.below(8)],
                1 => {
                    bytes[at] = bytes[at]
                        .wrapping_add(random.below(41) as u8)
                        .wrapping_sub(20)
                }
                2 => bytes[at] = random.below(256) as u8,
                _ => bytes.copy_within(from..from + 9.min(sample.len() - at.max(from)), at),
            }
        }
        if sample[0] == 250 {
            let checksum = crc32fast::hash(&bytes[16..]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        }
        fs::write(path, bytes).unwrap();
        accepted += usize::from(read());
    }
    assert!(
        0 < accepted && accepted < rounds,
        "{accepted} mutants were accepted"
    );
    fs::remove_file(path).unwrap();
}

/// Cursors read in place with no checks, and conversion checks everything, so they must agree.
fn is_read_alike(path: &Path) -> bool {
    let in_place = load::<Dense>(path).map(|value| Dense::model(value.get()));
    assert!(in_place == load::<Linked>(path).map(|value| Linked::model(value.get())));
    in_place.is_ok()
}

#[test]
fn a_mutant_that_passes_validation_is_a_value() {
    let path = scratch("mutant");
    shared_sample(&path);
    fuzz(&path, rounds(), || is_read_alike(&path));
    save(&path, &Random(9).model(12), Format::Gibbon);
    fuzz(&path, rounds(), || is_read_alike(&path));
    save_rose(&path, false).unwrap();
    fuzz(&path, rounds(), || {
        let rose = file::load::<Ref<Rose>>(&path, ROSE);
        rose.map(|rose| file::save(&path, ROSE, rose.get(), Format::Siamang).unwrap())
            .is_ok()
    });
}

packed! {
    pub enum Bare<'r>: BareView + shared {
        Tip(value: u8),
        Wrap(value: u8) => Bare,
        Fork() => Indexed<Bare, Bare>,
    }
}

const BARE: &str = "() = () *1\nBare = Tip u8 | Wrap u8 #1 | Fork #1 #1";

fn write_bare(bytes: &mut Vec<u8>, random: &mut Random, nodes: usize) {
    if nodes == 1 {
        bytes.extend([0, random.below(4) as u8]);
    } else if nodes == 2 || random.below(8) == 0 {
        bytes.extend([1, random.below(4) as u8]);
        write_bare(bytes, random, nodes - 1);
    } else {
        let left = 1 + random.below(nodes - 2);
        bytes.push(2);
        write_bare(bytes, random, left);
        write_bare(bytes, random, nodes - 1 - left);
    }
}

/// A tree of one type with nothing to check but its tags is validated by counting, in many lanes if it is large.
#[test]
fn a_large_mutant_that_passes_validation_is_a_value() {
    let (path, copy) = (scratch("bare"), scratch("bare-copy"));
    let mut bytes = Vec::new();
    write_bare(&mut bytes, &mut Random(17), 70_000);
    fs::write(&path, &bytes).unwrap();
    let load = || file::load::<Ref<Bare>>(&path, BARE);
    file::save(&path, BARE, load().unwrap().get(), Format::Siamang).unwrap();
    file::save(&copy, BARE, load().unwrap().get(), Format::Gibbon).unwrap();
    assert!(fs::read(&copy).unwrap() == bytes);
    fuzz(&path, rounds() / 20, || {
        if load().is_err() {
            return false;
        }
        let file = fs::read(&path).unwrap();
        let (mut at, mut due) = (file.len() - bytes.len(), 1);
        while due > 0 {
            let (size, fields) = [(2, 0), (2, 1), (1, 2)][usize::from(file[at])];
            (at, due) = (at + size, due - 1 + fields);
        }
        assert_eq!(at, file.len());
        true
    });
    fs::remove_file(copy).unwrap();
}
