//! Reads one frame while another core works on the frame before.

use anyhow::Result;

/// Gives each item to `consume`, in order. At most two items exist at once, so memory stays flat.
/// The items are made on this thread, and the first error in their order ends the run.
pub(crate) fn overlapped<T: Send>(
    mut items: impl Iterator<Item = Result<T>>,
    mut consume: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let mut next = items.next();
    while let Some(item) = next.transpose()? {
        let mut consumed = Ok(());
        next = rayon::in_place_scope(|scope| {
            scope.spawn(|_| consumed = consume(item));
            items.next()
        });
        consumed?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use anyhow::{anyhow, ensure};

    use super::*;

    #[test]
    fn items_come_in_order_up_to_the_earliest_error() {
        for (refused, cause, taken) in [(9, "read", 3), (2, "write", 2)] {
            let items = (0..9).map(|item| if item == 3 { Err(anyhow!("read")) } else { Ok(item) });
            let mut seen = Vec::new();
            let error = overlapped(items, |item| {
                ensure!(item != refused, "write");
                seen.push(item);
                Ok(())
            });
            assert_eq!(
                (error.unwrap_err().to_string(), seen),
                (cause.into(), (0..taken).collect())
            );
        }
    }
}
