//! Gives each expression of the syntax tree the width and the meaning that it has in Rust.

use std::ops::Range;

use rust_hdl_core::ast::{VerilogExpression as Ast, VerilogLiteral, VerilogOp, VerilogOpUnary};

use super::statements::Run;
use crate::Error;
use crate::expr::{Binary, Expr, LIMB_BITS, Reduce, mask};
use crate::netlist::{Driver, Net};

enum Value {
    /// A literal or a loop index. It takes the width of what it meets.
    Number(u64),
    Bits(Expr),
    Struct(Vec<Expr>),
}

impl Value {
    fn of_fields(mut fields: Vec<Expr>) -> Self {
        if fields.len() == 1 { Self::Bits(fields.remove(0)) } else { Self::Struct(fields) }
    }
}

impl Run<'_> {
    /// A value to assign to fields of these widths.
    pub(super) fn fields(&mut self, ast: &Ast, widths: &[usize]) -> Result<Vec<Expr>, Error> {
        match (self.value(ast)?, widths) {
            (Value::Struct(fields), _) if fields.iter().map(|f| &f.width).eq(widths) => Ok(fields),
            (value, &[width]) => Ok(vec![self.fit(value, width)?]),
            _ => self.unsupported("assigning one type to another"),
        }
    }

    pub(super) fn sized(&mut self, ast: &Ast, width: usize) -> Result<Expr, Error> {
        let value = self.value(ast)?;
        self.fit(value, width)
    }

    pub(super) fn scalar(&mut self, ast: &Ast) -> Result<Expr, Error> {
        match self.value(ast)? {
            Value::Bits(bits) => Ok(bits),
            _ => self.unsupported("this operation on a struct or a bare literal"),
        }
    }

    pub(super) fn number(&mut self, ast: &Ast) -> Result<usize, Error> {
        match self.value(ast)? {
            Value::Number(number) => Ok(number as usize),
            _ => self.unsupported("a bit position that is a signal (shift instead)"),
        }
    }

    /// Which of a struct's fields make up `width` bits from `offset`.
    pub(super) fn field(
        &self,
        widths: impl Iterator<Item = usize>,
        offset: usize,
        width: usize,
    ) -> Result<Range<usize>, Error> {
        let mut starts = vec![0];
        widths.for_each(|width| starts.push(starts[starts.len() - 1] + width));
        match [offset, offset + width].map(|bit| starts.iter().position(|&start| start == bit)) {
            [Some(first), Some(end)] => Ok(first..end),
            _ => self.unsupported("a part of a struct that is no field"),
        }
    }

    /// The path of a signal as the survey has it, from its spelling in the syntax tree.
    pub(super) fn path(&self, spelling: &str) -> Result<String, Error> {
        let compact: String = spelling.split_whitespace().collect();
        let mut parts = Vec::new();
        for part in compact.split(['$', '[']) {
            match part.strip_suffix(']') {
                Some(index) => parts.push(self.index(index)?.to_string()),
                None if ["self", "next", "val()"].contains(&part) => {}
                None => parts.push(part.to_string()),
            }
        }
        Ok(parts.join("$"))
    }

    /// A sum of numbers and loop indices, or one of those minus another.
    fn index(&self, text: &str) -> Result<u64, Error> {
        self.evaluated(text).map_or_else(|| self.unsupported(format!("[{text}]")), Ok)
    }

    /// The value of an index without brackets. The operators are tried from the one that binds
    /// least.
    fn evaluated(&self, text: &str) -> Option<u64> {
        let split = |operators: &[char]| text.rfind(operators);
        let Some(at) = [&['^'][..], &['&'], &['+', '-'], &['*']].into_iter().find_map(split) else {
            return text.parse().ok().or_else(|| self.loop_index(text));
        };
        let (a, b) = (self.evaluated(&text[..at])?, self.evaluated(&text[at + 1..])?);
        match &text[at..=at] {
            "^" => Some(a ^ b),
            "&" => Some(a & b),
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            _ => a.checked_mul(b),
        }
    }

    fn loop_index(&self, name: &str) -> Option<u64> {
        self.loop_indices.iter().rev().find(|index| index.0 == name).map(|index| index.1)
    }

    pub(super) fn lookup(&self, path: &str) -> Vec<usize> {
        (0..self.symbols.len()).filter(|&at| self.symbols[at].leaf.is_within(path)).collect()
    }

    /// The named constant for `Type$Variant`.
    pub(super) fn variant(&mut self, path: &str) -> Option<Expr> {
        let (width, value) = self.symbols.iter().find_map(|symbol| {
            let value = symbol.leaf.variants.iter().position(|variant| variant == path)?;
            Some((symbol.leaf.width, value as u64))
        })?;
        let (name, scope, nets) = (path.replace('$', "_"), self.scope, &mut self.netlist.nets);
        let known = nets.iter().position(|net| net.scope == scope && net.name == name);
        let net = known.unwrap_or_else(|| {
            nets.push(Net::new(name, width, scope, Driver::Constant(value)));
            nets.len() - 1
        });
        Some(Expr::net(width, net))
    }

    fn fit(&self, value: Value, width: usize) -> Result<Expr, Error> {
        match value {
            Value::Number(number) if number <= mask(width) => Ok(Expr::constant(width, number)),
            Value::Number(number) => self.unsupported(format!("{number} as {width} bits")),
            Value::Bits(bits) if bits.width == width => Ok(bits),
            _ => self.unsupported("mixing widths without bit_cast"),
        }
    }

    fn value(&mut self, ast: &Ast) -> Result<Value, Error> {
        let bits = match ast {
            Ast::Signal(spelling) => return self.signal(spelling),
            Ast::Literal(literal) => return self.literal(literal),
            Ast::Paren(inner) => return self.value(inner),
            Ast::Binary(a, op, b) => return self.binary(a, op, b),
            Ast::Cast(_, width) | Ast::Slice(_, width, _) if *width == 0 => {
                return self.unsupported("a value of no bits");
            }
            Ast::Slice(whole, width, offset) => match (self.value(whole)?, self.number(offset)?) {
                (Value::Struct(fields), offset) => {
                    let field = self.field(fields.iter().map(|f| f.width), offset, *width)?;
                    return Ok(Value::of_fields(fields[field].to_vec()));
                }
                (Value::Bits(bits), offset) => bits.slice(offset, *width),
                _ => return self.unsupported("this slice"),
            },
            Ast::Cast(inner, width) => match self.value(inner)? {
                Value::Bits(bits) => bits.slice(0, *width),
                other => self.fit(other, *width)?,
            },
            Ast::Unary(VerilogOpUnary::Not, inner) => self.scalar(inner)?.not(),
            Ast::Unary(VerilogOpUnary::All, inner) => self.scalar(inner)?.reduce(Reduce::All),
            Ast::Unary(VerilogOpUnary::Any, inner) => self.scalar(inner)?.reduce(Reduce::Any),
            Ast::Unary(VerilogOpUnary::Xor, inner) => self.scalar(inner)?.reduce(Reduce::Parity),
            Ast::Index(whole, index) => {
                let (whole, index) = self.bit_of(whole, index)?;
                whole.slice(index, 1)
            }
            Ast::IndexReplace(whole, index, bit) => {
                let (whole, index) = self.bit_of(whole, index)?;
                whole.with_part(index, self.sized(bit, 1)?)
            }
            Ast::Unary(VerilogOpUnary::Neg, _) | Ast::Signed(_) | Ast::Unsigned(_) => {
                return self.unsupported("signed arithmetic");
            }
        };
        Ok(Value::Bits(bits))
    }

    fn bit_of(&mut self, whole: &Ast, index: &Ast) -> Result<(Expr, usize), Error> {
        let (whole, index) = (self.scalar(whole)?, self.number(index)?);
        if index >= whole.width {
            return self.unsupported(format!("bit {index} of {} bits", whole.width));
        }
        Ok((whole, index))
    }

    fn literal(&self, literal: &VerilogLiteral) -> Result<Value, Error> {
        let text = format!("{literal:x}");
        match text.split_once("'h").map(|(width, hex)| (width, u64::from_str_radix(hex, 16))) {
            Some(("1", Ok(truth))) => Ok(Value::Bits(Expr::constant(1, truth))),
            Some((_, Ok(number))) => Ok(Value::Number(number)),
            _ => self.unsupported(format!("the literal {text}")),
        }
    }

    fn signal(&mut self, spelling: &str) -> Result<Value, Error> {
        let path = self.path(spelling)?;
        let symbols = self.lookup(&path);
        // Both lose their prefix in the syntax tree, so `i` and `self.i` would look alike.
        match (self.loop_index(&path), symbols.is_empty()) {
            (Some(index), true) => return Ok(Value::Number(index)),
            (Some(_), false) => return self.unsupported(format!("a loop index named {path}")),
            (None, true) => {
                let what = format!("the name {} (make it a Constant)", path.replace('$', "::"));
                return self
                    .variant(&path)
                    .map(Value::Bits)
                    .map_or_else(|| self.unsupported(what), Ok);
            }
            (None, false) => {}
        }
        let limb = |&at: &usize| {
            let value = self.read(at)?;
            // The constants of an array are a matrix or a list of taps, which read best in place.
            let known = self.known(&value).filter(|_| spelling.contains('['));
            Ok(known.map_or(value.clone(), |known| Expr::constant(value.width, known)))
        };
        let field = |limbs: &[usize]| {
            limbs.iter().map(limb).collect::<Result<Vec<_>, _>>().map(Expr::concat)
        };
        Ok(Value::of_fields(self.by_field(&symbols).map(field).collect::<Result<_, Error>>()?))
    }

    fn known(&self, value: &Expr) -> Option<u64> {
        match value.as_net().map(|net| &self.netlist.nets[net].driver) {
            Some(Driver::Constant(constant)) => Some(*constant),
            _ => value.as_constant(),
        }
    }

    fn binary(&mut self, a: &Ast, op: &VerilogOp, b: &Ast) -> Result<Value, Error> {
        let (a, b) = (self.value(a)?, self.value(b)?);
        let op = match (op, &a, &b) {
            (_, Value::Number(a), Value::Number(b)) => return self.arithmetic(*a, op, *b),
            // rust-hdl's one product is that of two `Bits<16>`, and has 32 bits.
            (VerilogOp::Mul, Value::Bits(a), Value::Bits(b)) if (a.width, b.width) == (16, 16) => {
                return Ok(Value::Bits(Expr::binary(Binary::Mul, a.slice(0, 32), b.slice(0, 32))));
            }
            (VerilogOp::Mul, ..) => return self.unsupported("this product"),
            (VerilogOp::Add, ..) => Binary::Add,
            (VerilogOp::Sub, ..) => Binary::Sub,
            (VerilogOp::LogicalAnd | VerilogOp::BitAnd, ..) => Binary::And,
            (VerilogOp::LogicalOr | VerilogOp::BitOr, ..) => Binary::Or,
            (VerilogOp::BitXor, ..) => Binary::Xor,
            (VerilogOp::Shl, ..) => return self.shift(a, Binary::Shl, b),
            (VerilogOp::Shr, ..) => return self.shift(a, Binary::Shr, b),
            (VerilogOp::Eq, ..) => Binary::Eq,
            (VerilogOp::Ne, ..) => Binary::Ne,
            (VerilogOp::Lt, ..) => Binary::Lt,
            (VerilogOp::Le, ..) => Binary::Le,
            (VerilogOp::Gt, ..) => Binary::Gt,
            (VerilogOp::Ge, ..) => Binary::Ge,
        };
        let width = match (&a, &b) {
            (Value::Bits(bits), _) | (_, Value::Bits(bits)) => bits.width,
            _ => return self.unsupported("an operator on structs"),
        };
        Ok(Value::Bits(Expr::binary(op, self.fit(a, width)?, self.fit(b, width)?)))
    }

    fn shift(&self, value: Value, op: Binary, by: Value) -> Result<Value, Error> {
        let (value, by) = match (value, by) {
            (Value::Bits(value), Value::Bits(by))
                if by.width <= 32 || value.width.max(by.width) <= LIMB_BITS =>
            {
                (value, by)
            }
            (Value::Bits(value), Value::Number(by)) => (value, Expr::constant(LIMB_BITS, by)),
            _ => {
                return self
                    .unsupported("shifting a struct or a bare literal, or by so wide a count");
            }
        };
        Ok(Value::Bits(match self.known(&by).map(|by| by.min(value.width as u64) as usize) {
            Some(by) if op == Binary::Shl => value.shifted_left(by),
            Some(by) => value.slice(by, value.width),
            None => Expr::binary(op, value, by),
        }))
    }

    /// Arithmetic on loop indices and literals, which is done before there is any hardware.
    fn arithmetic(&self, a: u64, op: &VerilogOp, b: u64) -> Result<Value, Error> {
        let result = match op {
            VerilogOp::Add => a.checked_add(b),
            VerilogOp::Sub => a.checked_sub(b),
            VerilogOp::Mul => a.checked_mul(b),
            VerilogOp::BitXor => Some(a ^ b),
            VerilogOp::BitAnd => Some(a & b),
            _ => None,
        };
        result.map(Value::Number).map_or_else(|| self.unsupported(format!("{a} {op:?} {b}")), Ok)
    }
}
