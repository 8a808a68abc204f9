//! Runs a block's statements symbolically, so that each signal ends as one expression.

use rust_hdl_core::ast::{
    VerilogBlockOrConditional, VerilogCase, VerilogExpression, VerilogStatement,
};

use super::{Access, Symbol};
use crate::expr::{Binary, Expr, LIMB_BITS};
use crate::netlist::{Driver, ScopeId};
use crate::{Error, Netlist};

pub(super) fn drive(
    netlist: &mut Netlist,
    scope: ScopeId,
    symbols: &[Symbol],
    logic: &[VerilogStatement],
) -> Result<(), Error> {
    let mut run = Run {
        netlist,
        scope,
        symbols,
        values: vec![None; symbols.len()],
        writes: vec![0; symbols.len()],
        total_writes: None,
        loop_indices: Vec::new(),
    };
    // The first pass counts writes, so that the second can read finished signals by their names.
    run.block(logic)?;
    run.total_writes = Some(std::mem::replace(&mut run.writes, vec![0; symbols.len()]));
    run.values.fill(None);
    run.block(logic)?;
    for ((symbol, value), writes) in symbols.iter().zip(run.values).zip(run.writes) {
        let is_open = symbol.access == Access::Write && symbol.leaf.is_connected && writes == 0;
        let value = value.or(is_open.then(|| Expr::constant(symbol.leaf.width, 0)));
        if matches!(symbol.access, Access::Write | Access::WriteThenRead) {
            let value = value.ok_or_else(|| Error::Undriven(netlist.net_path(symbol.net)))?;
            netlist.nets[symbol.net].driver = Driver::Logic(value);
        }
    }
    Ok(())
}

/// The state of the run. The vectors are parallel to `symbols`.
pub(super) struct Run<'a> {
    pub(super) netlist: &'a mut Netlist,
    pub(super) scope: ScopeId,
    pub(super) symbols: &'a [Symbol],
    pub(super) loop_indices: Vec<(String, u64)>,
    values: Vec<Option<Expr>>,
    writes: Vec<usize>,
    total_writes: Option<Vec<usize>>,
}

impl Run<'_> {
    pub(super) fn unsupported<T>(&self, what: impl Into<String>) -> Result<T, Error> {
        Err(self.netlist.unsupported(self.scope, what))
    }

    pub(super) fn read(&self, symbol: usize) -> Result<Expr, Error> {
        let Symbol { leaf, net, access } = &self.symbols[symbol];
        let by_name = Expr::net(leaf.width, *net);
        let is_final = self.total_writes.as_ref().map(|total| total[symbol] == self.writes[symbol]);
        match (access, &self.values[symbol], is_final) {
            (Access::Read, ..) => Ok(by_name),
            (Access::Known, ..) => Ok(Expr::constant(leaf.width, leaf.value.unwrap_or(0))),
            (Access::Write | Access::Ignored, ..) => {
                self.unsupported(format!("reading the input {}", leaf.name()))
            }
            (_, None, _) => Err(Error::ReadTooEarly(self.netlist.net_path(*net))),
            (_, Some(value), Some(false)) => Ok(value.clone()),
            (_, Some(_), _) => Ok(by_name),
        }
    }

    /// These symbols, with the limbs of each field together.
    pub(super) fn by_field<'s>(
        &'s self,
        symbols: &'s [usize],
    ) -> impl Iterator<Item = &'s [usize]> {
        symbols.chunk_by(|_, &next| self.symbols[next].leaf.limb > Some(0))
    }

    fn block(&mut self, statements: &[VerilogStatement]) -> Result<(), Error> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Result<(), Error> {
        match statement {
            VerilogStatement::Assignment(target, value) => {
                let targets = self.targets(target)?;
                self.assign(&targets, value)
            }
            VerilogStatement::SliceAssignment { base, width, offset, replacement } => {
                let (whole, offset) = (self.targets(base)?, self.number(offset)?);
                let widths = whole.iter().map(|&symbol| self.symbols[symbol].leaf.width);
                let field = self.field(widths, offset, *width)?;
                self.assign(&whole[field], replacement)
            }
            VerilogStatement::If(conditional) => {
                let condition = self.sized(&conditional.test, 1)?;
                self.branch(
                    condition,
                    |run| run.block(&conditional.then),
                    |run| match &conditional.otherwise {
                        VerilogBlockOrConditional::Block(block) => run.block(block),
                        VerilogBlockOrConditional::Conditional(next) => run.statement(next),
                        VerilogBlockOrConditional::None => Ok(()),
                    },
                )
            }
            VerilogStatement::Match(choice) => {
                let subject = self.scalar(&choice.test)?;
                self.cases(&subject, &choice.cases)
            }
            VerilogStatement::Loop(repeat) => {
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.loop_indices.push((repeat.index.clone(), index as u64));
                    self.block(&repeat.block)?;
                    self.loop_indices.pop();
                }
                Ok(())
            }
            VerilogStatement::Macro(block) => self.block(block),
            VerilogStatement::Comment(_) => Ok(()),
            VerilogStatement::Link(_) => self.unsupported("join or link (use a struct signal)"),
        }
    }

    fn targets(&self, target: &VerilogExpression) -> Result<Vec<usize>, Error> {
        let VerilogExpression::Signal(name) = target else {
            return self.unsupported("assigning to an expression");
        };
        let targets = self.lookup(&self.path(name)?);
        let is_fixed =
            |&at: &usize| matches!(self.symbols[at].access, Access::Read | Access::Known);
        if targets.is_empty() || targets.iter().any(is_fixed) {
            return self.unsupported(format!("assigning to {}", name.replace('$', ".")));
        }
        Ok(targets)
    }

    fn assign(&mut self, targets: &[usize], value: &VerilogExpression) -> Result<(), Error> {
        let width = |limbs: &[usize]| limbs.iter().map(|&at| self.symbols[at].leaf.width).sum();
        let widths = Vec::from_iter(self.by_field(targets).map(width));
        let fields = self.fields(value, &widths)?;
        for (&target, value) in
            targets.iter().zip(fields.iter().flat_map(|field| field.chunks(LIMB_BITS)))
        {
            self.values[target] = Some(value);
            self.writes[target] += 1;
        }
        Ok(())
    }

    fn branch(
        &mut self,
        condition: Expr,
        then: impl FnOnce(&mut Self) -> Result<(), Error>,
        otherwise: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match condition.as_constant() {
            Some(0) => return otherwise(self),
            Some(_) => return then(self),
            None => {}
        }
        let before = self.values.clone();
        then(self)?;
        let if_true = std::mem::replace(&mut self.values, before);
        otherwise(self)?;
        for (value, if_true) in self.values.iter_mut().zip(if_true) {
            *value = if_true.zip(value.take()).map(|(a, b)| Expr::mux(condition.clone(), a, b));
        }
        Ok(())
    }

    /// Rust has checked that the cases are complete, so the last needs no test.
    fn cases(&mut self, subject: &Expr, cases: &[VerilogCase]) -> Result<(), Error> {
        match cases {
            [] => Ok(()),
            [case, rest @ ..] if rest.is_empty() || case.condition == "default" => {
                self.block(&case.block)
            }
            [case, rest @ ..] => {
                let Some(variant) = self.variant(&case.condition) else {
                    return self.unsupported(format!("the pattern {}", case.condition));
                };
                let condition = Expr::binary(Binary::Eq, subject.clone(), variant);
                self.branch(condition, |run| run.block(&case.block), |run| run.cases(subject, rest))
            }
        }
    }
}
