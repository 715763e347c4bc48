//! Interval arithmetic with outward rounding, reverse operations and vector back ends.
