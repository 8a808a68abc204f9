//! The packets of a pcap or pcapng file, and the UDP datagrams in them.

use std::error::Error;
use std::io::{self, Read};
use std::net::{IpAddr, SocketAddr};

use etherparse::{EtherType, LaxNetSlice, LaxSlicedPacket, TransportSlice};
use pcap_file::pcap::{PcapReader, PcapTsResolution};
use pcap_file::pcapng::PcapNgReader;
use pcap_file::{DataLink, Endianness};

use crate::signals::{Remarks, SignalError, SignalKind};

const SIMPLE_PACKET_BLOCK: u32 = 3;
const ENHANCED_PACKET_BLOCK: u32 = 6;

/// Packets are read raw, so that an odd time stamp or option cannot spoil them.
pub(super) enum Container {
    Pcap(PcapReader<Box<dyn Read>>),
    Pcapng(PcapNgReader<Box<dyn Read>>),
}

pub(super) struct Captured<'a> {
    pub(super) link: DataLink,
    /// Its time stamp, if it has one.
    pub(super) seconds: Option<f64>,
    pub(super) bytes: &'a [u8],
}

fn io_error<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a io::Error> {
    error.source()?.downcast_ref()
}

fn is_cut_off(error: &(dyn Error + 'static)) -> bool {
    io_error(error).is_some_and(|error| error.kind() == io::ErrorKind::UnexpectedEof)
}

fn failure(error: impl Error + 'static) -> SignalError {
    match io_error(&error) {
        _ if is_cut_off(&error) => SignalError::Damaged("it ends within its header".into()),
        Some(cause) => io::Error::new(cause.kind(), cause.to_string()).into(),
        None => SignalError::Damaged(error.to_string().to_lowercase()),
    }
}

impl Container {
    pub(super) fn new(from: Box<dyn Read>, start: &[u8]) -> Result<Self, SignalError> {
        match SignalKind::of_capture(start) {
            Some(SignalKind::Pcap) => PcapReader::new(from).map(Self::Pcap).map_err(failure),
            Some(_) => PcapNgReader::new(from).map(Self::Pcapng).map_err(failure),

            None => Err(SignalError::Damaged("it does not begin as one".into())),
        }
    }

    /// What `read` makes of the next packet.
    pub(super) fn next<T>(
        &mut self,
        remarks: &mut Remarks,
        read: impl FnOnce(Captured) -> T,
    ) -> Result<Option<T>, SignalError> {
        match self {
            Self::Pcap(reader) => {
                let link = reader.header().datalink;
                let tick = match reader.header().ts_resolution {
                    PcapTsResolution::MicroSecond => 1e-6,
                    PcapTsResolution::NanoSecond => 1e-9,
                };
                let packet = until_cut_off(reader.next_raw_packet(), remarks)?;
                Ok(packet.map(|packet| {
                    let seconds = Some(f64::from(packet.ts_sec) + tick * f64::from(packet.ts_frac));
                    read(Captured { link, seconds, bytes: &packet.data })
                }))
            }
            Self::Pcapng(reader) => loop {
                let Some((block, state)) = until_cut_off(reader.next_raw_block(), remarks)? else {
                    return Ok(None);
                };
                let number = |at: usize| {
                    let bytes = *block.body.get(at..)?.first_chunk()?;
                    let is_big = state.endianness() == Endianness::Big;
                    Some(if is_big { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }
                        as usize)
                };
                let (interface, length, start) = match block.type_ {
                    ENHANCED_PACKET_BLOCK => (number(0), number(12), 20),
                    SIMPLE_PACKET_BLOCK => (Some(0), number(0), 4),
                    _ => continue,
                };
                let stamp = |_| {
                    let [interface, high, low] =
                        [interface?, number(4)?, number(8)?].map(|n| n as u32);
                    Some(state.decode_timestamp(interface, high, low).ok()?.as_secs_f64())
                };
                let seconds = (block.type_ == ENHANCED_PACKET_BLOCK).then_some(()).and_then(stamp);
                let interface = interface.and_then(|index| state.interfaces().get(index));
                if let (Some(interface), Some(length), Some(data)) =
                    (interface, length, block.body.get(start..))
                {
                    let bytes = &data[..length.min(data.len())];
                    return Ok(Some(read(Captured { link: interface.linktype, seconds, bytes })));
                }
            },
        }
    }
}

/// A capture that was stopped within a packet just ends there.
fn until_cut_off<T>(
    item: Option<Result<T, impl Error + 'static>>,
    remarks: &mut Remarks,
) -> Result<Option<T>, SignalError> {
    if let Some(Err(error)) = &item
        && is_cut_off(error)
    {
        remarks.is_cut_off = true;
        return Ok(None);
    }
    item.transpose().map_err(failure)
}

pub(super) struct Udp<'a> {
    pub(super) source: SocketAddr,
    pub(super) destination: SocketAddr,
    pub(super) payload: &'a [u8],
    /// The payload's length on the network, which the capture may not have kept.
    pub(super) length: usize,
}

pub(super) fn udp(link: DataLink, packet: &[u8]) -> Option<Udp<'_>> {
    let after_cooked_header = |protocol: usize, length: usize| {
        let protocol = u16::from_be_bytes(*packet.get(protocol..)?.first_chunk()?);
        Some(LaxSlicedPacket::from_ether_type(EtherType(protocol), packet.get(length..)?))
    };
    let layers = match link {
        DataLink::ETHERNET => LaxSlicedPacket::from_ethernet(packet).ok()?,
        DataLink::LINUX_SLL => after_cooked_header(14, 16)?,
        DataLink::LINUX_SLL2 => after_cooked_header(0, 20)?,
        DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => LaxSlicedPacket::from_ip(packet).ok()?,
        DataLink::NULL | DataLink::LOOP => LaxSlicedPacket::from_ip(packet.get(4..)?).ok()?,
        _ => return None,
    };
    let (source, destination): (IpAddr, IpAddr) = match layers.net? {
        LaxNetSlice::Ipv4(ip) => {
            (ip.header().source_addr().into(), ip.header().destination_addr().into())
        }
        LaxNetSlice::Ipv6(ip) => {
            (ip.header().source_addr().into(), ip.header().destination_addr().into())
        }
        _ => return None,
    };
    let TransportSlice::Udp(udp) = layers.transport? else { return None };
    Some(Udp {
        source: (source, udp.source_port()).into(),
        destination: (destination, udp.destination_port()).into(),
        payload: udp.payload(),
        length: usize::from(udp.length()).checked_sub(udp.header_len())?,
    })
}
