//! The flags that say how the rows of a picture file lie in 525 lines.

use sdi_model::pictures::Shape;
use sdi_spec::FieldOrder;

use super::choice::one_of;

#[derive(clap::Args)]
pub(crate) struct ShapeArgs {
    /// The height of 525-line pictures, where the file does not say: 480, 486 or 487
    #[arg(long, value_name = "N")]
    rows: Option<usize>,
    /// The earlier field of the pictures [default: the file's; else bottom at 486 rows, and top at
    /// 480]
    #[arg(long, value_name = "FIELD", ignore_case = true)]
    #[arg(value_parser = one_of(FieldOrder::ALL, FieldOrder::name))]
    field_order: Option<FieldOrder>,
}

impl ShapeArgs {
    pub(crate) fn shape(&self) -> Shape {
        let mut shape = Shape::default();
        (shape.rows, shape.order) = (self.rows, self.field_order);
        shape
    }
}
