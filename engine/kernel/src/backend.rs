//! The back ends, and which of them this machine has.

/// A way to run kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// No machine code is made.
    Portable,
    /// x86-64 machine code, four lanes wide.
    Avx2,
    /// x86-64 machine code, eight lanes wide.
    Avx512,
}

impl Backend {
    /// The back ends that this machine can run, the fastest last.
    pub fn available() -> Vec<Self> {
        [Self::Portable, Self::Avx2, Self::Avx512]
            .into_iter()
            .filter(|backend| backend.is_available())
            .collect()
    }

    /// The fastest back end that this machine can run.
    pub fn fastest() -> Self {
        if cfg!(unix) { widest_vectors() } else { Self::Portable }
    }

    pub(crate) fn is_available(self) -> bool {
        self as u8 <= Self::fastest() as u8
    }
}

/// The widest back end whose instructions the processor has, whatever the system.
#[inline]
pub(crate) fn widest_vectors() -> Backend {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") {
            let has_avx512 = has!("avx512f") && has!("avx512dq") && has!("avx512bw") && has!("avx512vl");
            return if has_avx512 { Backend::Avx512 } else { Backend::Avx2 };
        }
    }
    Backend::Portable
}
