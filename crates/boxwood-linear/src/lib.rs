//! Interval linear systems and safely bounded linear programs.
