//! SMPTE ST 2022-6 in pcap and pcapng files, from the packets of the file to the words of a flow.

mod container;
mod datagram;
mod flows;
mod reorder;
mod st2110;
mod unpack;
mod writer;

use std::io::Read;

use super::SignalError;
use super::reader::{Side, Source};
use container::{Captured, Container};
use datagram::Datagram;
pub use flows::Flow;
use flows::Flows;
use reorder::Reorder;
use st2110::St2110Flows;
use unpack::Unpacker;
pub(super) use writer::CaptureWriter;

pub(super) struct CaptureSource {
    container: Container,
    flows: Flows,
    reorder: Reorder,
    unpacker: Unpacker,
    others: St2110Flows,
    packets: u64,
    has_snapped: bool,
}

impl CaptureSource {
    pub(super) fn new(
        from: Box<dyn Read>,
        start: &[u8],
        flow: Option<&str>,
    ) -> Result<Self, SignalError> {
        let (container, flows) = (Container::new(from, start)?, Flows::new(flow));
        let (reorder, unpacker, others) = Default::default();
        Ok(Self { container, flows, reorder, unpacker, others, packets: 0, has_snapped: false })
    }

    /// The next datagram of the chosen flow.
    fn next_datagram(&mut self, side: &mut Side) -> Result<Option<Datagram>, SignalError> {
        let mut read = |Captured { link, seconds, bytes }: Captured| {
            self.packets += 1;
            let udp = container::udp(link, bytes)?;
            let Some(datagram) = Datagram::parse(udp.payload, udp.length) else {
                self.others.add(&udp);
                return None;
            };
            self.has_snapped |= !datagram.is_whole();
            (datagram.is_whole() && self.flows.admits(udp.source, udp.destination, datagram.codes))
                .then_some(Datagram { seconds, ..datagram })
        };
        while let Some(datagram) = self.container.next(&mut side.remarks, &mut read)? {
            if datagram.is_some() {
                return Ok(datagram);
            }
        }
        let others = self.others.names();
        side.remarks.flow = Some(self.flows.chosen()?.ok_or(match self.has_snapped {
            true => SignalError::Snapped,
            false if !others.is_empty() => SignalError::St2110(others),
            false => SignalError::NoVideo { packets: self.packets },
        })?);
        Ok(None)
    }
}

impl Source for CaptureSource {
    fn read(&mut self, units: &mut Vec<u16>, side: &mut Side) -> Result<bool, SignalError> {
        let datagram = self.next_datagram(side)?;
        let has_more = datagram.is_some();
        for ordered in self.reorder.push(datagram, &mut side.remarks) {
            self.unpacker.push(ordered, units, side);
        }
        if !has_more {
            self.unpacker.finish(units, side);
        }
        Ok(has_more)
    }
}
