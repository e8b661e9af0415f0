//! A unit-cost distance over graphemes or words.

use std::borrow::Cow;

use crate::engine::{Kernel, Scan};
use crate::{Alphabet, Find, Metric, Unit};

/// A distance over a chosen [`Unit`] instead of characters. It is made by
/// [`Classic::by`](crate::Classic::by), and by the same method of the scaled and Jaro metrics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct By<M> {
    pub(crate) metric: M,
    pub(crate) unit: Unit,
}

impl<M: Metric> Metric for By<M> {
    fn symbols(&self) -> Cow<'_, Alphabet> {
        Cow::Owned(Alphabet::new(self.unit))
    }

    fn kernel(&self) -> &dyn Kernel {
        self.metric.kernel()
    }
}

impl<M: Find> Find for By<M> {
    fn scan(&self) -> &dyn Scan {
        self.metric.scan()
    }
}
