//! A page's stand-in for a twin in the program.

use std::time::Duration;

use scaletwin_station::{Model, Remote, Station, Viewer};

#[test]
fn the_stand_in_shows_what_the_twin_has_and_hands_on_inputs() {
    for model in Model::all() {
        let (mut twin, mut viewer) = (Station::demo(model), Viewer::default());
        let (mut remote, mut shown) = Remote::new(model);
        for round in 0..6 {
            twin.advance_to(twin.now() + Duration::from_millis(700));
            shown.set("vibration", if round == 5 { "-1" } else { "3" }).unwrap();
            let answer = viewer.answer(&mut twin, &remote.question()).unwrap();
            assert_eq!(remote.take_answer(&mut shown, &answer).unwrap().len(), usize::from(round == 5));
        }
        assert_eq!(twin.get("vibration").unwrap().number(), Some(3.0));
        assert_eq!(
            (shown.panel(), shown.registers(), shown.paper()),
            (twin.panel(), twin.registers(), twin.paper())
        );
        assert_eq!(shown.draft(&[]), twin.draft(&[]));
        for spec in twin.specs().iter().filter(|spec| twin.get(spec.name).is_some()) {
            assert_eq!(shown.get(spec.name), twin.get(spec.name), "{}", spec.name);
        }
        assert_eq!(shown.trace().transcript(), twin.trace().transcript());
        let hour = Duration::from_secs(3600);
        assert_eq!(shown.trend().window(hour, 36_000), twin.trend().window(hour, 36_000));
        assert!(viewer.answer(&mut twin, "{").is_err());
        remote.lose();
        assert!(shown.panel().stale && shown.set("vibration", "0").is_err());
    }
}
