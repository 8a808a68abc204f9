//! One module for each command. They parse, call the libraries and print.

pub(crate) mod analyze;
mod analyze_wave;
pub(crate) mod build;
pub(crate) mod completions;
pub(crate) mod composite;
pub(crate) mod convert;
pub(crate) mod decode;
pub(crate) mod doctor;
pub(crate) mod encode;
pub(crate) mod export;
pub(crate) mod formats;
pub(crate) mod frontpanel;
pub(crate) mod sim_rx;
pub(crate) mod sim_tx;
pub(crate) mod sync;
mod usb_board;

/// How a command that could run has ended.
pub(crate) enum Verdict {
    Pass,
    /// The signal has faults, gateware and model differ, or timing is not met.
    Faulty,
}

impl Verdict {
    pub(crate) fn pass_if(is_clean: bool) -> Self {
        if is_clean { Self::Pass } else { Self::Faulty }
    }
}
