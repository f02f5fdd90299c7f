//! P-NET's assumed frame, with both roles.

use std::time::Duration;

use proptest::prelude::*;
use scaletwin_protocols::pnet::{self, Answer, Denial, Heard, Instruction, Node, Question};
use scaletwin_protocols::{Context, Direction, MasterEvent, Protocol, from_hex};

const NOW: Duration = Duration::ZERO;

fn hear(bytes: &[u8], own: u8) -> Vec<Heard> {
    let mut node = Node::default();
    bytes.iter().for_each(|&byte| node.receive(NOW, byte));
    std::iter::from_fn(|| node.poll(Duration::from_secs(1), own)).collect()
}

fn summary(hex: &str) -> String {
    Protocol::PNet.decode(Direction::ToInstrument, &from_hex(hex).unwrap(), Context::default()).summary
}

#[test]
fn a_frame_has_its_bytes_high_first_and_adds_up_to_zero() {
    assert_eq!(Some(Question::load(0x82, 0, 4).spell(1)), from_hex("01 82 02 03 00 82 04 F2"));
    let store = Question::new(Instruction::LongStore, 0x9D, 0x0102, vec![0xAB]);
    assert_eq!(Some(store.spell(2)), from_hex("02 81 07 85 00 9D 01 02 AB A6"));
}

#[test]
fn every_frame_is_marked_as_assumed() {
    assert_eq!(summary("01 82 02 03 00 82 04 F2"), "Load $82 (assumed frame)");
    assert_eq!(summary("01 82 02 03 00 82 04 F3"), "Wrong check byte: it would be F2 (assumed frame)");
    assert_eq!(
        summary("82 01 E1 00 9C"),
        "Refused: the variable is write protected, DataError, GeneralError (assumed frame)"
    );
}

#[test]
fn a_node_answers_its_own_address_and_only_listens_to_126() {
    let question = Question::load(0x82, 0, 4);
    assert!(matches!(hear(&question.clone().spell(7), 7)[..], [Heard::Question(..)]));
    assert!(matches!(hear(&question.clone().spell(7), 8)[..], [Heard::Ignored(_)]));
    assert_eq!(hear(&question.clone().spell(126), 8), [Heard::Call(question)]);
}

fn question() -> impl Strategy<Value = Question> {
    use Instruction::*;
    let instruction = prop::sample::select(&[Store, Load, And, Or, TestAndSet, LongLoad, LongStore][..]);
    (instruction, any::<u16>(), any::<Option<u16>>(), prop::collection::vec(any::<u8>(), 1..=56)).prop_map(
        |(instruction, swno, offset, data)| {
            let data = if instruction.writes() { data } else { vec![data.len() as u8] };
            Question { instruction, swno, offset, data }
        },
    )
}

proptest! {
    #[test]
    fn what_a_master_asks_a_node_hears_and_the_answer_comes_back(
        question in question(), node in 1_u8..=125, flags in any::<[bool; 3]>(),
    ) {
        let mut master = pnet::master(pnet::port(node));
        master.start(NOW, Some((node, question.clone())));
        let Some(MasterEvent::Bytes(request)) = master.poll(NOW) else { panic!("no request") };
        let [Heard::Question(heard, caller)] = &hear(&request, node)[..] else { panic!("not heard") };
        prop_assert_eq!(heard, &question);

        let data = vec![0x7E; if question.instruction.returns_data() { question.bytes() } else { 0 }];
        let result = if flags[0] { Ok(data) } else { Err(Denial::PastTheEnd) };
        let answer = Answer { result, data_error: flags[1], general_error: flags[2] };
        let reply = caller.reply(answer.clone());
        prop_assert!(Protocol::PNet.glance(&reply).fits(&Protocol::PNet.glance(&request)));
        let foreign = Protocol::PNet.readdress(&reply, node % 125 + 1).unwrap();
        [request, foreign].concat().into_iter().for_each(|byte| master.receive(NOW, byte));
        prop_assert_eq!(master.poll(NOW), None);
        reply.into_iter().for_each(|byte| master.receive(NOW, byte));
        prop_assert_eq!(master.poll(NOW), Some(MasterEvent::Done(Ok(answer))));
    }

    #[test]
    fn a_changed_byte_is_an_error_and_the_fields_cover_the_frame(
        question in question(), at in any::<prop::sample::Index>(), change in any::<u8>(),
    ) {
        let mut frame = question.spell(1);
        *at.get_mut(&mut frame) ^= change;
        let decoded = Protocol::PNet.decode(Direction::ToInstrument, &frame, Context::default());
        prop_assert_eq!(decoded.is_error, change != 0);
        prop_assert!(decoded.fields.iter().flat_map(|field| field.bytes.clone()).eq(0..frame.len()));
        prop_assert_eq!(Protocol::PNet.split(Direction::ToInstrument, &frame).concat(), frame);
    }
}
