//! Looks up what is special about a line. Latency: one clock.

use sdi_spec::Line;

use crate::parts::table_set::{Choice, TableSet};
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct LineTable<T: Synth> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) row: Signal<Out, T>,
    list_of: FormatRom<Choice>,
    list: Reg<Choice>,
    lists: TableSet<11, T>,
}

impl<T: Synth> LineTable<T> {
    /// `special` lists a format's lines that do not have the default row.
    pub(crate) fn new(formats: &[Format], special: impl Fn(&Format) -> Vec<(Line, T)>) -> Self {
        let (lists, place) = variants(formats, special);
        let table = |list: Vec<(Line, T)>| {
            let rows = list.into_iter().map(|(line, row)| (usize::from(line.0), row));
            Rom::new([(0, T::default())].into_iter().chain(rows))
        };
        Self {
            list_of: by_format(formats, place),
            lists: TableSet::new(lists.into_iter().map(table).collect()),
            ..Self::blank()
        }
    }
}

impl<T: Synth> Logic for LineTable<T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, list);
        clock!(self, clock, lists);
        self.list_of.address.next = self.timing.val().format;
        self.list.d.next = self.list_of.data.val();
        self.lists.choice.next = self.list.q.val();
        self.lists.address.next = self.timing.val().line;
        self.row.next = self.lists.data.val();
    }
}
