//! Turns documentation into plain text for a Verilog comment.

use syn::{Attribute, Expr, ExprLit, ItemStruct, Lit};

/// The documentation among `attributes` as one line, without the marks of links and of code.
pub(crate) fn text(attributes: &[Attribute]) -> String {
    let lines = attributes.iter().filter(|own| own.path().is_ident("doc")).filter_map(|own| {
        match &own.meta.require_name_value().ok()?.value {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value()),
            _ => None,
        }
    });
    plain(lines)
}

/// The first sentence of a block's documentation, or else of its file's.
pub(crate) fn summary(block: &ItemStruct) -> String {
    let mut text = text(&block.attrs);
    if text.is_empty() {
        let file = block.ident.span().unwrap().local_file();
        let source = file.and_then(|path| std::fs::read_to_string(path).ok()).unwrap_or_default();
        text = plain(source.lines().map_while(|line| line.strip_prefix("//!")).map(String::from));
    }
    text.split_inclusive(". ").next().unwrap_or_default().trim_end().into()
}

fn plain(lines: impl Iterator<Item = String>) -> String {
    let text = Vec::from_iter(lines.map(|line| line.trim().to_string())).join(" ");
    let mut pieces = text.split("](");
    let start = pieces.next().unwrap_or_default().to_string();
    let text = pieces.fold(start, |text, piece| {
        let (before, label) = text.rsplit_once('[').unwrap_or((&text, ""));
        [before, label, piece.split_once(')').map_or(piece, |parts| parts.1)].concat()
    });
    text.replace("[`", "").replace("`]", "").replace('`', "")
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_and_code_become_plain_words() {
        let lines = [" A [plain](Format::is_plain) [`Reg`], with `bits[9:0]`", " (of ten)."];
        assert_eq!(
            super::plain(lines.map(String::from).into_iter()),
            "A plain Reg, with bits[9:0] (of ten)."
        );
    }
}
