//! Recovery on damaged files: whether it finds what was meant, and reports no more than that.

pub mod damage;
pub mod judge;
pub mod methods;
