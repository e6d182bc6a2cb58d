//! Bits packed in bytes, the lowest first.

/// Bits past the end are 0.
#[inline]
pub(crate) fn get(bytes: &[u8], index: usize) -> bool {
    bytes.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

#[inline]
pub(crate) fn set(bytes: &mut [u8], index: usize, value: bool) {
    let byte = &mut bytes[index / 8];
    *byte = *byte & !(1 << (index % 8)) | u8::from(value) << (index % 8);
}

/// Makes `bytes` hold `count` bits that are 0.
pub(crate) fn reset(bytes: &mut Vec<u8>, count: usize) {
    bytes.clear();
    bytes.resize(count.div_ceil(8), 0);
}
