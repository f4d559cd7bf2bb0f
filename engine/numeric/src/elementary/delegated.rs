//! The functions that `libm` computes, one number at a time, in the calling convention of C.

pub extern "C" fn asin(x: f64) -> f64 {
    libm::asin(x)
}

pub extern "C" fn acos(x: f64) -> f64 {
    libm::acos(x)
}

pub extern "C" fn atan(x: f64) -> f64 {
    libm::atan(x)
}

pub extern "C" fn sinh(x: f64) -> f64 {
    libm::sinh(x)
}

pub extern "C" fn cosh(x: f64) -> f64 {
    libm::cosh(x)
}

pub extern "C" fn tanh(x: f64) -> f64 {
    libm::tanh(x)
}

pub extern "C" fn atan2(y: f64, x: f64) -> f64 {
    libm::atan2(y, x)
}

pub extern "C" fn hypot(x: f64, y: f64) -> f64 {
    libm::hypot(x, y)
}
