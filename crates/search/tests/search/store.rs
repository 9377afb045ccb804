//! The store of results.

use std::fs;

use champion_codes::Construction;
use champion_distance::Prover;
use champion_search::{Find, Hunt, Options, Stop, Store, StoreError};
use tempfile::TempDir;

use crate::{code, finish, gf, toric_search};

fn proved(construction: Construction) -> Find {
    Find::prove(construction, &Prover::new()).unwrap().unwrap()
}

fn binary(rows: &[&[u8]]) -> Find {
    let (length, rows) = (rows[0].len(), rows.iter().map(|row| row.to_vec()).collect());
    proved(Construction::Generator { q: gf(2), length, rows, symmetries: Vec::new() })
}

/// A copy of a store that holds a search's find, a hunt's find and a candidate.
fn version_1() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("results.sqlite"), include_bytes!("../data/store-v1.sqlite")).unwrap();
    folder
}

fn edit(folder: &TempDir, statement: &str) {
    let connection = rusqlite::Connection::open(folder.path().join("results.sqlite")).unwrap();
    connection.execute_batch(statement).unwrap();
}

#[test]
fn plainly_equivalent_codes_count_once() {
    let folder = TempDir::new().unwrap();
    let mut store = Store::create(&folder).unwrap();
    let mut add = |find: Find| store.add(&find, "test", &Prover::new()).unwrap();
    let toric = |points: &[(u8, u8)]| {
        proved(Construction::Toric { q: gf(5), points: points.to_vec(), symmetry: None })
    };
    assert!(add(toric(&[(0, 0), (0, 1), (1, 0)])));
    assert!(!add(toric(&[(1, 1), (1, 2), (2, 2)])));
    assert!(add(binary(&[&[1, 1, 0, 0], &[0, 0, 1, 1]])));
    assert!(!add(binary(&[&[1, 0, 1, 0], &[0, 1, 0, 1]])));
    assert!(add(binary(&[&[1, 1, 0, 0], &[0, 1, 1, 0]])));
    assert_eq!(Store::open(&folder).unwrap().finds().unwrap().len(), 3);
}

#[test]
fn a_search_resumes_from_what_it_saved() {
    let folder = TempDir::new().unwrap();
    let mut store = Store::create(&folder).unwrap();
    let mut first = toric_search(7, 12, 17, &Options::default());
    assert_eq!(finish(&mut first), Stop::Reached);
    first.save(&mut store).unwrap();

    let mut second = toric_search(7, 12, 17, &Options::default());
    second.resume(&store).unwrap();
    assert_eq!((finish(&mut second), second.statistics().candidates), (Stop::Reached, 0));
    assert_eq!(second.best().unwrap().construction(), first.best().unwrap().construction());
}

#[test]
fn there_is_one_writer_and_any_number_of_readers() {
    let folder = TempDir::new().unwrap();
    assert!(matches!(Store::open(&folder), Err(StoreError::Missing(_))));
    let writer = Store::create(&folder).unwrap();
    assert!(matches!(Store::create(&folder), Err(StoreError::Busy(_))));
    assert!(Store::open(&folder).unwrap().finds().unwrap().is_empty());
    drop(writer);
    Store::create(&folder).unwrap();
}

#[test]
fn version_1_opens_whole_and_can_be_resumed() {
    let folder = version_1();
    let store = Store::open(&folder).unwrap();
    let finds: Vec<_> = store.finds().unwrap().iter().map(Find::parameters).collect();
    assert!(finds.contains(&code(5, 16, 6, 8)) && finds.contains(&code(5, 48, 29, 11)), "{finds:?}");
    assert!(store.candidates().unwrap().iter().any(|candidate| candidate.hoped.n == 72));

    let mut search = toric_search(5, 6, 8, &Options::default());
    search.resume(&store).unwrap();
    assert_eq!(search.finds().len(), 1);
    let tables = champion_search::tables::Tables::bundled();
    let hunt = Hunt::new(gf(5), 48..=48, &tables, folder.path(), &Options::default()).unwrap();
    assert!(hunt.finds().iter().any(|find| find.parameters() == code(5, 48, 29, 11)));
}

#[test]
fn a_later_foreign_or_altered_store_is_refused() {
    let folder = version_1();
    edit(&folder, "UPDATE finds SET certificate = json_set(certificate, '$.lower', 12, '$.upper', 12)");
    assert!(Store::open(&folder).unwrap().finds().unwrap_err().to_string().contains("find "));
    edit(&folder, "PRAGMA user_version = 99");
    assert!(matches!(Store::create(&folder), Err(StoreError::Version { found: 99, .. })));
    edit(&folder, "PRAGMA application_id = 7");
    assert!(matches!(Store::create(&folder), Err(StoreError::Foreign(_))));

    let path = folder.path().join("results.sqlite");
    fs::write(&path, "someone's notes, which are no database at all").unwrap();
    assert!(Store::create(&folder).is_err());
    assert!(fs::read_to_string(path).unwrap().starts_with("someone's notes"));
}
