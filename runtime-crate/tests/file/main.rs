//! Packed files, written and read in several layouts and compared with boxed trees.

mod damage;
mod trees;

use siamang_rt::file::{self, Format};
use siamang_rt::{Heap, Integer, Owned, Ref, Vector, packed};
use std::fs;
use std::path::{Path, PathBuf};
use trees::{DENSE, Dense, Layout, Linked, Measured, Model, Random, Sign, build, join};

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}.packed", std::process::id()))
}

fn save(path: &Path, model: &Model, format: Format) {
    Heap::with(|heap| file::save(path, DENSE, build(heap, model), format)).unwrap();
}

fn load<T: Layout>(path: &Path) -> Result<Owned<Ref<'static, T>>, String> {
    file::load(path, T::DESCRIPTION).map_err(|error| error.to_string())
}

/// Reads a file in one layout, and checks that writing it again gives the same bytes.
fn reread<T: Layout>(path: &Path, format: Format) -> Owned<Ref<'static, T>> {
    let before = fs::read(path).unwrap();
    let value = load::<T>(path).unwrap();
    file::save(path, T::DESCRIPTION, value.get(), format).unwrap();
    assert!(
        fs::read(path).unwrap() == before,
        "the layout shows in the file"
    );
    value
}

#[test]
fn every_layout_reads_what_another_wrote() {
    let path = scratch("layouts");
    for (leaves, format) in [
        (1, Format::Siamang),
        (9000, Format::Siamang),
        (3000, Format::Gibbon),
    ] {
        let model = Random(7).model(leaves);
        save(&path, &model, format);
        assert!(Dense::model(reread(&path, format).get()) == model);
        assert!(Measured::model(reread(&path, format).get()) == model);
        assert!(Linked::model(reread(&path, format).get()) == model);
    }
    fs::remove_file(path).unwrap();
}

#[test]
fn a_large_file_can_be_split_by_a_parallel_reader() {
    let path = scratch("large");
    let mut random = Random(3);
    let model = Model::Op(
        true,
        random.model(90_000).into(),
        '+',
        random.model(2).into(),
    );
    save(&path, &model, Format::Siamang);
    assert!(load::<Dense>(&path).unwrap().get().splits());
    fs::remove_file(path).unwrap();
}

#[test]
fn sharing_survives_in_every_layout() {
    const HEIGHT: usize = 200;
    fn height<T: Layout>(path: &Path) -> usize {
        let tower = reread::<T>(path, Format::Siamang);
        let floors = std::iter::successors(Some(tower.get()), |&node| {
            T::fields(node).ok().map(|fields| fields.3)
        });
        floors.count() - 1
    }
    let path = scratch("shared");
    Heap::with(|heap| {
        let mut tower = heap.alloc(Dense::Lit, 5);
        for _ in 0..HEIGHT {
            tower = join(heap, Sign::Plus, tower, '+', tower);
        }
        file::save(&path, DENSE, tower, Format::Siamang).unwrap();
    });
    assert!(fs::metadata(&path).unwrap().len() < 50 * HEIGHT as u64);
    assert_eq!(
        [height::<Dense>, height::<Measured>, height::<Linked>].map(|height| height(&path)),
        [HEIGHT; 3]
    );
    fs::remove_file(path).unwrap();
}

#[test]
fn a_part_that_is_linked_before_its_parent_is_written_once() {
    let (path, model) = (scratch("part"), Random(11).model(500));
    save(&path, &model, Format::Siamang);
    let (alone, whole) = (
        fs::metadata(&path).unwrap().len(),
        load::<Dense>(&path).unwrap(),
    );
    let expected = Heap::with(|heap| {
        let whole = heap.import(&whole);
        let part = Dense::fields(whole).unwrap().1;
        let both = join(heap, Sign::Minus, part, '*', whole);
        file::save(&path, DENSE, both, Format::Siamang).unwrap();
        Dense::model(both)
    });
    assert!(fs::metadata(&path).unwrap().len() < alone + 50);
    assert!(Dense::model(load(&path).unwrap().get()) == expected);
    fs::remove_file(path).unwrap();
}

#[test]
fn trees_inside_a_plain_value_are_read_where_they_lie() {
    type Pair<'r> = (Ref<'r, Dense>, i64, Ref<'r, Dense>);
    const PAIR: &str =
        "() = () =1\n() = () *2 i64 *2\nExp = Lit i64 | Op =3 #2 char #2\nSign = Minus | Plus";
    let (path, mut random) = (scratch("pair"), Random(13));
    let (large, small) = (random.model(9000), random.model(5));
    Heap::with(|heap| {
        file::save::<Pair>(
            &path,
            PAIR,
            (build(heap, &large), 7, build(heap, &small)),
            Format::Siamang,
        )
    })
    .unwrap();
    let pair = file::load::<Pair>(&path, PAIR).unwrap();
    let (first, number, second) = pair.get();
    assert!((Dense::model(first), number, Dense::model(second)) == (large, 7, small));
    if cfg!(target_os = "linux") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let is_mapped = || {
            fs::read_to_string("/proc/self/maps")
                .unwrap()
                .contains(name)
        };
        assert!(is_mapped());
        drop(pair);
        assert!(!is_mapped());
    }
    fs::remove_file(path).unwrap();
}

packed! {
    pub enum Rose<'r>: RoseView {
        Rose(label: Vector<'r, char>, weight: Integer<'r>, kids: Vector<'r, Ref<'r, Rose>>),
    }
}

const ROSE: &str = "() = () *1\nRose = Rose =2 =3 =4\nVector of 5\nInteger of 6\nVector of 7\n\
                    () = () char\n() = () u8\n() = () *1";
const HUGE: &str = "-340282366920938463463374607431768211456";

fn save_rose(path: &Path, is_cyclic: bool) -> Result<(), file::Error> {
    Heap::with(|heap| {
        let label = Vector::from_slice(heap, &['o', 'a', 'k']);
        let (none, kids) = (Vector::alloc(heap, 0), Vector::alloc(heap, 2));
        let huge = Integer::literal(heap, HUGE);
        let leaf = heap.alloc(Rose::Rose, (label, huge, none));
        let root = heap.alloc(Rose::Rose, (label, Integer::small(-3), kids));
        kids.set(heap, 0, leaf);
        kids.set(heap, 1, if is_cyclic { root } else { leaf });
        file::save(path, ROSE, root, Format::Siamang)
    })
}

#[test]
fn vectors_and_integers_are_stored_by_their_contents() {
    let path = scratch("rose");
    save_rose(&path, false).unwrap();
    let rose = file::load::<Ref<Rose>>(&path, ROSE).unwrap();
    Heap::with(|heap| {
        let RoseView::Rose(label, weight, kids, ()) = heap.import(&rose).view();
        assert_eq!((weight.to_small(), kids.len()), (Some(-3), 2));
        label.set(heap, 0, 'y');
        let RoseView::Rose(label, weight, kids, ()) = kids.get(1).view();
        assert_eq!(label.iter().collect::<String>(), "yak");
        assert_eq!(
            (weight.to_big().to_string().as_str(), kids.len()),
            (HUGE, 0)
        );
    });
    let cyclic = save_rose(&path, true).unwrap_err().to_string();
    assert!(
        cyclic.ends_with("a vector that contains itself"),
        "{cyclic}"
    );
    assert!(
        file::load::<Ref<Rose>>(&path, ROSE).is_ok(),
        "a failed write spoils the old file"
    );
    fs::remove_file(path).unwrap();
}

/// The fixture was assembled from `docs/file-format.md`, and must stay readable for ever.
#[test]
fn format_version_1_is_read_and_written() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/file/version-1.packed");
    let shared = Model::Op(false, Model::Lit(-2).into(), 'é', Model::Lit(300).into());
    let expected = Model::Op(true, shared.clone().into(), '*', shared.into());
    let value = load::<Dense>(&fixture).unwrap();
    assert_eq!(Dense::model(value.get()), expected);
    let path = scratch("version");
    file::save(&path, DENSE, value.get(), Format::Siamang).unwrap();
    assert_eq!(fs::read(&path).unwrap(), fs::read(fixture).unwrap());
    fs::remove_file(path).unwrap();
}

#[test]
fn a_headerless_file_has_its_fields_in_declared_order() {
    let path = scratch("gibbon");
    save(
        &path,
        &Model::Op(true, Model::Lit(5).into(), 'é', Model::Lit(-1).into()),
        Format::Gibbon,
    );
    let expected = [&[1, 1, 0][..], &5_i64.to_le_bytes(), &[0xe9, 0], &[0xff; 8]].concat();
    assert_eq!(fs::read(&path).unwrap(), expected);
    fs::remove_file(path).unwrap();
}

#[test]
fn a_description_of_another_type_is_refused() {
    let error = file::load::<Ref<Linked>>(Path::new("unread"), DENSE)
        .err()
        .unwrap();
    assert_eq!(
        error.to_string(),
        "unread: the description is not that of the value's type"
    );
}
