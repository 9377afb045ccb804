//! Hunts over a few lengths.

use std::path::Path;
use std::time::Duration;

use champion_distance::Prover;
use champion_records::tables::{Status, Tables};
use champion_records::{Catalogue, Find};
use champion_search::{Hunt, Lessons, Options, SearchError, Steering};
use tempfile::TempDir;

use crate::{gf, on_threads};

fn hunt(folder: &Path) -> Hunt {
    Hunt::new(gf(5), 46..=48, &Tables::bundled().ignoring_catalogue(true), folder, &Options::default())
        .unwrap()
}

fn until(finds: usize, folder: &Path) -> Vec<Find> {
    let mut hunt = hunt(folder);
    while hunt.finds().len() < finds {
        assert_eq!(hunt.step().unwrap(), None);
    }
    hunt.finds().to_vec()
}

#[test]
fn a_hunt_proves_records_and_takes_them_up_again() {
    let folder = TempDir::new().unwrap();
    let finds = until(2, folder.path());
    for find in &finds {
        assert_eq!(
            Tables::bundled().ignoring_catalogue(true).status(find.parameters()).unwrap(),
            Status::Beats
        );
        assert_eq!(Prover::new().verify(find.certificate()).unwrap().exact(), Some(find.distance()));
    }
    let again = hunt(folder.path());
    assert_eq!(again.finds().len(), finds.len());
    assert!(finds.iter().all(|find| again.finds().iter().any(|known| known.code() == find.code())));
    assert_eq!(again.statistics().proofs, 0);
    assert!(!again.finds().iter().any(Find::is_read));
}

#[test]
fn a_resumed_hunt_goes_on_with_codes_that_it_has_not_seen() {
    let (folder, mut options) = (TempDir::new().unwrap(), Options::default());
    options.patience = Some(Duration::from_millis(20));
    let runs_so_far = || {
        let mut hunt = Hunt::new(gf(2), 60..=70, &Tables::bundled(), folder.path(), &options).unwrap();
        while hunt.step().unwrap().is_none() {}
        let database = rusqlite::Connection::open(folder.path().join("results.sqlite")).unwrap();
        database
            .query_row("SELECT sum(state ->> 'runs') FROM progress", [], |row| row.get::<_, i64>(0))
            .unwrap()
    };
    // A hunt that began again would repeat itself, and save the same numbers.
    assert!(runs_so_far() < runs_so_far());
}

#[test]
fn by_default_a_hunt_does_not_find_the_catalogue_again() {
    let shipped = |counts_catalogue: bool| {
        // A hunt ends at its first shipped code, so only the one that meets none spends all its patience.
        let patience = Duration::from_secs(if counts_catalogue { 2 } else { 60 });
        let (folder, options) = (TempDir::new().unwrap(), Options::default().patience(patience));
        let tables = Tables::bundled().ignoring_catalogue(!counts_catalogue);
        let mut hunt = Hunt::new(gf(5), 46..=48, &tables, folder.path(), &options).unwrap();
        let is_shipped =
            |find: &Find| Catalogue::bundled_parameters().iter().any(|code| code.gives(&find.parameters()));
        while !hunt.finds().iter().any(is_shipped) && hunt.step().unwrap().is_none() {}
        hunt.finds().iter().any(is_shipped)
    };
    assert_eq!([false, true].map(shipped), [true, false]);
}

#[test]
fn the_threads_change_nothing() {
    let run = || until(1, TempDir::new().unwrap().path())[0].construction().clone();
    assert_eq!(on_threads(1, run), on_threads(3, run));
}

#[test]
fn a_field_without_a_table_is_refused() {
    let folder = TempDir::new().unwrap();
    let hunt = Hunt::new(gf(11), 1..=80, &Tables::bundled(), folder.path(), &Options::default());
    assert!(matches!(hunt, Err(SearchError::NoTable(11))));
}

#[test]
fn an_interrupt_at_any_point_ends_it_within_one_step() {
    for polls in [0, 3, 30, 300, 3000] {
        let (folder, stop) = (TempDir::new().unwrap(), champion_jobs::Interrupt::after_polls(polls));
        let options = Options::default().cancel(stop.clone());
        let mut hunt = Hunt::new(gf(4), 60..=90, &Tables::bundled(), folder.path(), &options).unwrap();
        while hunt.step().unwrap().is_none() {
            assert!(stop.polls() <= polls);
        }
    }
}

#[test]
fn a_hunt_is_steered_by_default_and_its_lessons_teach_new_networks() {
    let run = |steering| {
        let (folder, mut options) = (TempDir::new().unwrap(), Options::default());
        options.steering = steering;
        let tables = Tables::bundled().ignoring_catalogue(true);
        let mut hunt = Hunt::new(gf(5), 46..=48, &tables, folder.path(), &options).unwrap();
        hunt.keep_lessons();
        while hunt.finds().len() < 2 {
            hunt.step().unwrap();
        }
        (hunt.statistics().candidates, hunt.lessons().unwrap().clone())
    };
    let (plain, lessons) = run(None);
    let learnt = Steering::learn(&[lessons], 0).unwrap();
    assert_ne!(plain, run(Options::default().steering).0);
    assert_ne!(plain, run(Some(learnt.into())).0);
    assert!(Steering::learn(&[Lessons::default()], 0).is_none());
}
