//! Puts a flow's datagrams in the order of their sequence numbers, and notices a sender that has
//! begun to count anew.

use std::collections::BTreeMap;

use super::datagram::Datagram;
use crate::signals::Remarks;

/// How many datagrams are held back for late ones to overtake.
const WINDOW: usize = 1024;
/// This many in a row that do not belong to the sequence begin a new one.
const RESTART: usize = 16;
/// This many exact copies of datagrams that are still held begin a new sequence. Two captures of
/// one test signal begin alike, but a network doubles no burst so long.
const RESTART_OF_COPIES: usize = 512;

/// A datagram whose turn has come.
pub(super) struct Ordered {
    /// How many are missing before it.
    pub(super) lost: u64,
    /// It is the first of a sequence.
    pub(super) is_first: bool,
    pub(super) datagram: Datagram,
}

/// The datagram with the highest number so far.
#[derive(Clone, Copy)]
struct Highest {
    /// Its sequence number, counted on past 65535.
    number: i64,
    stamp: u32,
    sender: [u8; 4],
}

#[derive(Default)]
pub(super) struct Reorder {
    waiting: BTreeMap<i64, Datagram>,
    highest: Option<Highest>,
    released: Option<i64>,
    /// The last datagrams, if none of them belongs to the sequence.
    strays: Vec<Datagram>,
    /// How many of those are exact copies.
    copies: usize,
}

impl Reorder {
    /// Takes a datagram, or `None` at the end, and returns those whose turn has come.
    pub(super) fn push(
        &mut self,
        datagram: Option<Datagram>,
        remarks: &mut Remarks,
    ) -> Vec<Ordered> {
        let Some(datagram) = datagram else {
            self.admit_strays(remarks);
            return self.release(0);
        };
        if !self.is_stray(&datagram) {
            self.admit_strays(remarks);
            self.admit(datagram, remarks);
            return self.release(WINDOW);
        }
        let held = self.waiting.get(&self.number(&datagram));
        let is_copy = |held: &Datagram| {
            (held.stamp, held.sender, &held.payload)
                == (datagram.stamp, datagram.sender, &datagram.payload)
        };
        self.copies += usize::from(held.is_some_and(is_copy));
        self.strays.push(datagram);
        if self.strays.len() - self.copies < RESTART && self.copies < RESTART_OF_COPIES {
            return Vec::new();
        }
        remarks.restarts += 1;
        let mut ordered = self.release(0);
        for datagram in std::mem::take(self).strays {
            self.admit(datagram, remarks);
        }
        ordered.extend(self.release(WINDOW));
        ordered
    }

    fn number(&self, datagram: &Datagram) -> i64 {
        let highest = self.highest.map_or(datagram.sequence.into(), |highest| highest.number);
        highest + i64::from(datagram.sequence.wrapping_sub(highest as u16) as i16)
    }

    fn is_taken(&self, number: i64) -> bool {
        self.released.is_some_and(|last| number <= last) || self.waiting.contains_key(&number)
    }

    /// Whether its number has been used, or jumps one way while its time goes the other.
    fn is_stray(&self, datagram: &Datagram) -> bool {
        let (number, Some(highest)) = (self.number(datagram), self.highest) else { return false };
        let (step, ticks) =
            (number - highest.number, datagram.stamp.wrapping_sub(highest.stamp) as i32);
        let is_foreign = datagram.sender != highest.sender || step * i64::from(ticks) < 0;
        self.is_taken(number) || step != 1 && is_foreign
    }

    /// They were too few for a new sequence.
    fn admit_strays(&mut self, remarks: &mut Remarks) {
        self.copies = 0;
        for datagram in std::mem::take(&mut self.strays) {
            self.admit(datagram, remarks);
        }
    }

    fn admit(&mut self, datagram: Datagram, remarks: &mut Remarks) {
        let number = self.number(&datagram);
        if self.is_taken(number) {
            remarks.doubled += 1;
            return;
        }
        if self.highest.is_some_and(|highest| number < highest.number) {
            remarks.reordered += 1;
        } else {
            self.highest = Some(Highest { number, stamp: datagram.stamp, sender: datagram.sender });
        }
        self.waiting.insert(number, datagram);
    }

    fn release(&mut self, keep: usize) -> Vec<Ordered> {
        let mut ordered = Vec::new();
        while self.waiting.len() > keep
            && let Some((number, datagram)) = self.waiting.pop_first()
        {
            let last = self.released.replace(number);
            let lost = last.map_or(0, |last| number - last - 1) as u64;
            ordered.push(Ordered { lost, is_first: last.is_none(), datagram });
        }
        ordered
    }
}
