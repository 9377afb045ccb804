//! Searches among groups.

use champion_codes::Construction;
use champion_search::{Options, Search, Stop, Strategy};

use crate::{brute_force_distance, finish, gf, on_threads};

#[test]
fn the_survey_reaches_classical_optima() {
    // The two Golay codes, the hexacode, and a code of high rate.
    for (q, n, k, d) in [(2, 24, 12, 8), (3, 12, 6, 6), (4, 6, 3, 4), (2, 17, 9, 5), (5, 6, 4, 3)] {
        let mut search = Search::group(gf(q), n, k, d, &Options::default()).unwrap();
        assert_eq!(finish(&mut search), Stop::Reached, "[{n},{k},{d}] over GF({q})");
        let find = search.best().unwrap();
        assert_eq!((find.distance(), brute_force_distance(find)), (d, d));
        assert!(matches!(
            find.construction(),
            Construction::Group { .. } | Construction::QuasiTwisted { .. }
        ));
    }
}

#[test]
fn the_threads_change_nothing() {
    let run = || {
        let mut search = Search::group(gf(7), 21, 8, 11, &Options::default().seed(3)).unwrap();
        (finish(&mut search), search.best().unwrap().construction().clone(), search.statistics())
    };
    assert_eq!(on_threads(1, run), on_threads(3, run));
}

#[test]
fn a_search_that_falls_short_still_proves_its_best_code() {
    let options = Options::default().patience(std::time::Duration::from_millis(300));
    let mut search = Search::group(gf(2), 20, 10, 8, &options).unwrap();
    assert_ne!(finish(&mut search), Stop::Reached);
    assert!((4..=6).contains(&brute_force_distance(search.best().unwrap())));
}

#[test]
fn the_papers_loop_and_the_edges_run_on_the_family() {
    for (k, d, strategy) in
        [(4, 4, Strategy::PaperScreened), (8, 1, Strategy::Refutation), (1, 8, Strategy::Random)]
    {
        let mut search =
            Search::group(gf(2), 8, k, d, &Options::default().strategy(strategy).generations(3)).unwrap();
        assert_eq!(finish(&mut search), Stop::Reached, "k = {k}");
    }
    assert!(Search::group(gf(2), 8, 0, 2, &Options::default()).is_err());
}
