//! Copies a design's blocks and signals out through rust-hdl's `Probe`.

use rust_hdl_core::prelude::*;

use crate::derived::{ABOUT, About, IS_BUILT};
use crate::expr::LIMB_BITS;

/// A signal or constant that is no struct, or one field of one that is; or a limb of either.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    /// As the syntax tree spells it: `timing$line`, `rows$3`.
    pub(crate) path: String,
    pub(crate) kind: AtomKind,
    pub(crate) width: usize,
    /// The present value, or `None` for a type that cannot be exported.
    pub(crate) value: Option<u64>,
    pub(crate) limb: Option<usize>,
    /// rust-hdl counts its signal as driven.
    pub(crate) is_connected: bool,
    /// The `Type$Variant` of each value of an enum.
    pub(crate) variants: Vec<String>,
}

impl Leaf {
    pub(crate) fn new(path: String, kind: AtomKind, width: usize, value: Option<u64>) -> Self {
        Self { path, kind, width, value, limb: None, is_connected: false, variants: vec![] }
    }
    /// The name in Verilog.
    pub(crate) fn name(&self) -> String {
        self.path.strip_prefix("clock$").unwrap_or(&self.path).replace('$', "_")
    }

    /// Whether this is the signal `path`, or a part of it.
    pub(crate) fn is_within(&self, path: &str) -> bool {
        self.path.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Survey {
    pub(crate) name: String,
    pub(crate) logic: Verilog,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) children: Vec<Survey>,
    pub(crate) about: About,
    /// Whether it is there, if it is [`Optional`](crate::Optional).
    pub(crate) is_built: Option<bool>,
}

impl Survey {
    pub(crate) fn of(block: &dyn Block) -> Self {
        Surveyor::walk(block, true)
    }

    /// The field of the block that a leaf belongs to, and its documentation.
    pub(crate) fn text_of(&self, leaf: &Leaf) -> (String, &'static str) {
        let (signal, field) = leaf.path.split_once('$').unwrap_or((&leaf.path, ""));
        let port = self.about.ports.iter().find(|port| port.signal == signal);
        let text = port.map_or("", |port| {
            port.fields.iter().find(|own| own.0 == field).map_or(port.text, |own| own.1)
        });
        (signal.into(), text)
    }

    /// Only the signals of the top block.
    pub(crate) fn top_leaves(block: &dyn Block) -> Vec<Leaf> {
        Surveyor::walk(block, false).leaves
    }
}

struct Surveyor {
    deep: bool,
    depth: usize,
    open: Vec<Survey>,
    namespaces: Vec<String>,
}

impl Surveyor {
    fn walk(block: &dyn Block, deep: bool) -> Survey {
        let mut surveyor = Self { deep, depth: 0, open: vec![], namespaces: vec![] };
        // Another probe may have left one unread.
        ABOUT.set(None);
        block.accept("top", &mut surveyor);
        surveyor.open.pop().unwrap_or_default()
    }

    fn is_recording(&self) -> bool {
        self.deep || self.depth == 1
    }
}

impl Probe for Surveyor {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        self.depth += 1;
        let (about, is_built) = (ABOUT.take(), IS_BUILT.take());
        if self.is_recording() {
            // A block that is absent is blank, and may have no logic to give.
            let is_absent = is_built == Some(false)
                || self.open.iter().any(|outer| outer.is_built == Some(false));
            let logic = if self.deep && !is_absent { block.hdl() } else { Verilog::Empty };
            let about = about.filter(|_| self.deep).map(|about| about()).unwrap_or_default();
            self.open.push(Survey {
                name: name.into(),
                logic,
                about,
                is_built,
                ..Survey::default()
            });
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
        if self.depth > 0 && self.deep {
            let child = self.open.pop();
            self.open[self.depth - 1].children.extend(child);
        }
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.namespaces.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.namespaces.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        if self.is_recording()
            && let Some(block) = self.open.last_mut()
        {
            let (path, first) = (self.namespaces.concat() + name, block.leaves.len());
            flatten(path, atom.kind(), &atom.descriptor(), &atom.vcd(), &mut block.leaves);
            block.leaves[first..].iter_mut().for_each(|leaf| leaf.is_connected = atom.connected());
        }
    }
}

fn flatten(path: String, kind: AtomKind, ty: &TypeDescriptor, now: &VCDValue, to: &mut Vec<Leaf>) {
    let mut leaf = Leaf::new(path, kind, 0, None);
    match (&ty.kind, now) {
        (TypeKind::Composite(fields), VCDValue::Composite(values)) => {
            for (field, value) in fields.iter().zip(values) {
                flatten(format!("{}${}", leaf.path, field.fieldname), kind, &field.kind, value, to);
            }
            return;
        }
        (TypeKind::Enum(variants), VCDValue::String(variant)) if variants.len() > 1 => {
            leaf.width = clog2(variants.len());
            leaf.variants = variants.iter().map(|name| name.replace("::", "$")).collect();
            let current = format!("{}${variant}", ty.name);
            leaf.value = leaf.variants.iter().position(|v| *v == current).map(|at| at as u64);
        }
        (TypeKind::Bits(width @ 1..), VCDValue::Single(bit)) => {
            (leaf.width, leaf.value) = (*width, Some(number(&[bit])));
        }
        (TypeKind::Bits(width @ 1..), VCDValue::Vector(high_first)) => {
            for (place, bits) in high_first.rchunks(LIMB_BITS).enumerate() {
                let limb = (*width > LIMB_BITS).then_some(place);
                to.push(Leaf {
                    width: bits.len(),
                    value: Some(number(bits)),
                    limb,
                    ..leaf.clone()
                });
            }
            return;
        }
        _ => {}
    }
    to.push(leaf);
}

/// rust-hdl does not export the type of a bit, so it is read by its text.
fn number(high_first: &[impl ToString]) -> u64 {
    high_first.iter().fold(0, |value, bit| value << 1 | u64::from(bit.to_string() == "1"))
}
