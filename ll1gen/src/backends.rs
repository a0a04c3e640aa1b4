//! The choice of back ends.

/// Which parsers to generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backends {
    rd: bool,
    table: bool,
}

impl Backends {
    /// Both parsers, with `compare` and recovery. This is the default.
    pub const BOTH: Self = Backends { rd: true, table: true };
    /// The recursive-descent parser alone, without recovery.
    pub const RD: Self = Backends { rd: true, table: false };
    /// The table-driven parser alone, with recovery.
    pub const TABLE: Self = Backends { rd: false, table: true };

    pub(crate) fn has_rd(self) -> bool {
        self.rd
    }

    pub(crate) fn has_table(self) -> bool {
        self.table
    }
}

impl Default for Backends {
    fn default() -> Self {
        Self::BOTH
    }
}
