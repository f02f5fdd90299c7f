//! Siemens' KG float: a signed exponent byte, then a 24-bit two's complement mantissa without a hidden bit.

const ONE: f64 = (1 << 23) as f64;

pub fn to_kg_float(number: f64) -> u32 {
    if number == 0.0 || !number.is_finite() {
        return 0x8000_0000;
    }
    let (mut mantissa, mut exponent) = (number, 0_i8);
    while mantissa.abs() >= 1.0 && exponent < i8::MAX {
        (mantissa, exponent) = (mantissa / 2.0, exponent + 1);
    }
    while mantissa.abs() < 0.5 && exponent > -i8::MAX {
        (mantissa, exponent) = (mantissa * 2.0, exponent - 1);
    }
    let digits = (mantissa * ONE).round().clamp(-ONE, ONE - 1.0) as i32;
    u32::from(exponent as u8) << 24 | digits as u32 & 0xFF_FFFF
}

pub fn from_kg_float(bits: u32) -> f64 {
    let power = f64::from_bits(((1023 + i64::from((bits >> 24) as i8)) as u64) << 52);
    f64::from((bits << 8) as i32 >> 8) / ONE * power
}
