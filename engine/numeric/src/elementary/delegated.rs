//! What `libm` computes, one number at a time, in the calling convention of C.

pub extern "C" fn hypot(x: f64, y: f64) -> f64 {
    libm::hypot(x, y)
}
