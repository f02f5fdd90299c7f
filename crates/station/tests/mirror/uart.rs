//! Two UARTs on one wire, bit by bit, so that wrong settings give the garbage that they really give.

use protocols::{LineSettings, Parity, Symbol};

fn parity_bit(line: LineSettings, byte: u8) -> Option<bool> {
    let odd_ones = !byte.count_ones().is_multiple_of(2);
    (line.parity != Parity::None).then_some(odd_ones == (line.parity == Parity::Even))
}

/// What a receiver makes of bytes that follow each other without a pause. It samples each bit in its middle.
pub(crate) fn carry(
    bytes: &[u8],
    sender: LineSettings,
    receiver: LineSettings,
    reports_errors: bool,
) -> Vec<Symbol> {
    let character = |&byte: &u8| {
        let byte = byte & (0xFF >> (8 - sender.data_bits));
        let data = (0..sender.data_bits).map(move |bit| byte >> bit & 1 == 1);
        [false]
            .into_iter()
            .chain(data)
            .chain(parity_bit(sender, byte))
            .chain(vec![true; sender.stop_bits.into()])
    };
    let wire: Vec<bool> = bytes.iter().flat_map(character).collect();
    let width = f64::from(sender.baud) / f64::from(receiver.baud);
    let (mut symbols, mut from) = (Vec::new(), 0);
    while let Some(edge) = (from..wire.len()).find(|&at| !wire[at] && (at == 0 || wire[at - 1])) {
        let time = |bit: u8| edge as f64 + (f64::from(bit) + 0.5) * width;
        let sample = |bit: u8| wire.get(time(bit) as usize).copied().unwrap_or(true);
        if sample(0) {
            from = edge + 1;
            continue;
        }
        let byte = (0..receiver.data_bits).map(|bit| u8::from(sample(1 + bit)) << bit).sum();
        let parity = parity_bit(receiver, byte);
        let stop = 1 + receiver.data_bits + u8::from(parity.is_some());
        let is_sound = sample(stop) && parity.is_none_or(|parity| parity == sample(stop - 1));
        symbols.push(if is_sound || !reports_errors { Symbol::Byte(byte) } else { Symbol::Garbled });
        from = time(stop) as usize + 1;
    }
    symbols
}

pub(crate) fn bytes_of(symbols: &[Symbol]) -> Vec<u8> {
    symbols
        .iter()
        .filter_map(|symbol| if let Symbol::Byte(byte) = symbol { Some(*byte) } else { None })
        .collect()
}
