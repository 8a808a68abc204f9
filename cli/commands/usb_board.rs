//! An Opal Kelly board on USB. That takes the maker's SDK, and so the feature `frontpanel`.

#[cfg(feature = "frontpanel")]
pub(crate) use with_sdk::UsbBoard;
#[cfg(not(feature = "frontpanel"))]
pub(crate) use without_sdk::UsbBoard;

#[cfg(feature = "frontpanel")]
mod with_sdk {
    use std::fs::File;
    use std::path::Path;

    use anyhow::{Context, Result, anyhow};
    use rust_hdl_ok_core::frontpanel::OkHandle;
    use sdi_boards::frontpanel::Wires;

    pub(crate) struct UsbBoard(OkHandle);

    impl UsbBoard {
        pub(crate) fn open(serial: Option<&str>) -> Result<Self> {
            let handle = OkHandle::new();
            handle.open_with_serial(serial.unwrap_or_default()).map_err(|error| {
                anyhow!(
                    "no Opal Kelly board can be opened (FrontPanel's error {})\n  \
                     Check its cable, its driver or udev rule, and that no other program has it.",
                    error.code
                )
            })?;
            Ok(Self(handle))
        }

        pub(crate) fn load(&mut self, bitstream: &Path) -> Result<()> {
            let shown = bitstream.display();
            File::open(bitstream).with_context(|| format!("cannot read {shown}"))?;
            let name = bitstream
                .to_str()
                .with_context(|| format!("FrontPanel cannot open {shown}; rename it"))?;
            self.0.configure_fpga(name).map_err(|error| {
                anyhow!(
                    "the board has not taken {shown} (FrontPanel's error {})\n  \
                     Check that it was built with this board's --size.",
                    error.code
                )
            })
        }
    }

    impl Wires for UsbBoard {
        fn write(&mut self, address: u8, value: u16) {
            self.0.set_wire_in(address.into(), value);
            self.0.update_wire_ins();
        }

        fn read(&mut self, addresses: &[u8]) -> Vec<u16> {
            self.0.update_wire_outs();
            addresses.iter().map(|&address| self.0.get_wire_out(address.into())).collect()
        }
    }
}

#[cfg(not(feature = "frontpanel"))]
mod without_sdk {
    use std::path::Path;

    use anyhow::{Result, bail};
    use sdi_boards::frontpanel::Wires;

    /// None can be opened.
    pub(crate) enum UsbBoard {}

    impl UsbBoard {
        pub(crate) fn open(_: Option<&str>) -> Result<Self> {
            bail!(
                "this sdi was built without Opal Kelly's FrontPanel SDK\n  \
                 Set OK_FRONTPANEL_DIR to the SDK's API folder, and install sdi again with \
                 --features frontpanel.\n  The SDK's FrontPanel application can load a board too."
            )
        }

        pub(crate) fn load(&mut self, _: &Path) -> Result<()> {
            match *self {}
        }
    }

    impl Wires for UsbBoard {
        fn write(&mut self, _: u8, _: u16) {
            match *self {}
        }

        fn read(&mut self, _: &[u8]) -> Vec<u16> {
            match *self {}
        }
    }
}
