//! The limits of `docs/endurance.md`: what is just within one is taken, and what is beyond is refused with its cause.
//! Links and lessons are in the training's tests, and station files in the program's.

use std::time::Duration;

use device::Timing;
use protocols::{Direction, Symbol};
use scaletwin_station::{Book, Capture, Emulator, Event, Model, Script, Site, Station, decode_text};

const MB: usize = 1 << 20;

#[track_caller]
fn refused<T>(result: Result<T, impl ToString>, cause: &str) {
    let message = result.err().expect("a refusal").to_string();
    assert!(message.contains(cause) && message.len() < 200, "{message:.300}");
}

#[test]
fn a_text_file_has_1_mb() {
    assert!(decode_text(&vec![b' '; MB]).is_ok());
    refused(decode_text(&vec![b' '; MB + 1]), "larger than 1024 kB");
}

#[test]
fn so_has_a_script_that_comes_from_no_file() {
    // In UTF-8, this file from Windows is twice as long.
    let file = [&b"instrument pr5211\n#"[..], &[0xE4; MB - 19]].concat();
    let text = decode_text(&file).unwrap();
    assert!(Script::parse(&text).is_ok());
    refused(Script::parse(&(text + " ")), "line 2: the text is larger than 1024 kB");
}

#[test]
fn a_wait_has_10000_hours() {
    assert!(Script::parse("instrument pr5211\nwait 10000 h").is_ok());
    refused(Script::parse("instrument pr5211\nwait 10001 h"), "up to 10000 h");
}

#[test]
fn a_capture_has_256_mb() {
    refused(Capture::read(&vec![0; 256 * MB + 1]), "larger than 256 MB");
}

#[test]
fn the_repeated_rows_of_a_dump_have_16_mb_together() {
    let dump = |gaps| "00000000  01 03\n*\n00100002  01 03\n".repeat(gaps);
    assert!(Capture::read(dump(16).as_bytes()).is_ok());
    refused(Capture::read(dump(9999).as_bytes()), "line 51: the rows marked * stand for more than 16 MB");
    refused(Capture::read(b"00000000  01 03\n*\nf0000000  01 03"), "line 3: the rows marked *");
}

#[test]
fn a_sheet_has_2000_rows() {
    let sheet = |rows| format!("Recipe,Material,Set point\n{}", "A,Sand,1\n".repeat(rows));
    let mut book = Book::default();
    book.import("Material,Mode\nSand,B1").unwrap();
    assert_eq!(book.import(&sheet(2000)).as_deref(), Ok("Recipe lines read: 2000."));
    refused(book.import(&sheet(2001)), "a sheet holds 2000 rows");
}

#[test]
fn a_page_definition_has_1000_lines() {
    let page = |lines| "1792,FLOAT,Gross,kg,3\n".repeat(lines);
    Site::default().add("cu_own.txt", &page(1000)).unwrap();
    refused(Site::default().add("cu_own.txt", &page(1001)), "1 to 1000 lines, and this one has 1001");
}

#[test]
fn a_calculator_program_has_64_kb_and_200_steps() {
    let mut station = Station::new(Model::find("pd3230").unwrap());
    let mut load = |source: String| station.download(&[("program".to_owned(), source)]);
    assert!(load("Abs\n".repeat(200)).and(load(";".repeat(64 << 10))).is_ok());
    refused(load("Abs\n".repeat(201)), "the calculator holds 200");
    refused(load(";".repeat((64 << 10) + 1)), "larger than 64 kB");
}

#[test]
fn a_frame_that_never_ends_is_noise_after_600_bytes_and_the_next_is_answered() {
    for (model, &protocol) in
        Model::all().iter().flat_map(|&model| model.protocols().iter().map(move |each| (model, each)))
    {
        let mut station = Station::new(model);
        station.select_protocol(protocol.name()).unwrap();
        let (_, sample) =
            model.samples(station.host_port()).into_iter().max_by_key(|(_, bytes)| bytes.len()).unwrap();
        let mut emulator = Emulator::attach(&mut station, Timing::Faithful);
        let endless = sample[..sample.len() / 2].iter().copied().chain([b'7'; 2500]);
        emulator.receive(&mut station, endless.map(Symbol::Byte));
        let lengths = station.trace().entries().filter_map(|entry| match &entry.event {
            Event::Frame(Direction::ToInstrument, bytes) if entry.decode().is_error => Some(bytes.len()),
            _ => None,
        });
        let lengths: Vec<usize> = lengths.collect();
        let is_cut =
            lengths.iter().all(|length| *length <= 600) && lengths.iter().sum::<usize>() > 2500 - 600;
        assert!(is_cut, "{} under {protocol:?}: {lengths:?}", model.name);

        station.advance_to(Duration::from_secs(10));
        let first = station.trace().recorded();
        station.set_polling(true);
        station.advance_to(Duration::from_secs(13));
        let is_answered = station.trace().entries().any(|entry| {
            entry.number >= first
                && matches!(&entry.event, Event::Frame(from, bytes) if protocol.glance(bytes).part.answers(*from))
                && !entry.decode().is_error
        });
        assert!(is_answered, "{} under {protocol:?}", model.name);
    }
}
