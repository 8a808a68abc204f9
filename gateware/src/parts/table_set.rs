//! One of several tables. All are read, and the choice is made after their registers, since one
//! table of all the rows would be too slow. Latency: one clock, and none for `choice`.

use crate::prelude::*;

/// The place of a table in its set.
pub(crate) type Choice = Bits<3>;

#[derive(Block)]
pub(crate) struct TableSet<const ADDRESS_BITS: usize, T: Synth> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) choice: Signal<In, Choice>,
    pub(crate) address: Signal<In, Bits<ADDRESS_BITS>>,
    pub(crate) data: Signal<Out, T>,
    places: Vec<Constant<Choice>>,
    tables: Vec<Rom<ADDRESS_BITS, T>>,
    rows: Vec<Reg<T>>,
}

impl<const ADDRESS_BITS: usize, T: Synth> TableSet<ADDRESS_BITS, T> {
    pub(crate) fn new(tables: Vec<Rom<ADDRESS_BITS, T>>) -> Self {
        Self {
            places: (0..tables.len()).map(constant).collect(),
            rows: tables.iter().map(|table| Reg::new(table.first_row())).collect(),
            tables,
            ..Self::blank()
        }
    }
}

impl<const ADDRESS_BITS: usize, T: Synth> Logic for TableSet<ADDRESS_BITS, T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.data.next = self.rows[0].q.val();
        for i in 0..self.tables.len() {
            self.tables[i].address.next = self.address.val();
            self.rows[i].clock.next = self.clock.val();
            self.rows[i].d.next = self.tables[i].data.val();
            if self.choice.val() == self.places[i].val() {
                self.data.next = self.rows[i].q.val();
            }
        }
    }
}
