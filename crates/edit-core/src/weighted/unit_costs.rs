//! Unit-cost tables, for the operations of the classic distances that have no bit-parallel kernel.

use std::sync::LazyLock;

use super::builder::CostTableBuilder;
use super::pair::WeightedKernel;

fn kernel_of(builder: CostTableBuilder) -> WeightedKernel {
    builder.build().expect("unit costs are valid").kernel
}

/// Returns the kernel of the full Damerau distance.
pub(crate) fn damerau() -> &'static WeightedKernel {
    static KERNEL: LazyLock<WeightedKernel> =
        LazyLock::new(|| kernel_of(CostTableBuilder::new().damerau_transposition(1.0)));
    &KERNEL
}

/// Returns the kernel of the indel distance.
pub(crate) fn indel() -> &'static WeightedKernel {
    static KERNEL: LazyLock<WeightedKernel> =
        LazyLock::new(|| kernel_of(CostTableBuilder::new().substitution(f64::INFINITY)));
    &KERNEL
}
