//! A symmetric model is searched in one part of its domain, and the rest follows as images.
//!
//! A state whose findings have a symmetry is *folded*: of each solution's images, it need only hold
//! those in the part. Only a state that covers the whole domain is folded or unfolded. Its parts
//! inherit the symmetry and keep it, because each counts on the others to mirror what it leaves out.

mod fold;
mod unfold;

pub(crate) use fold::Fold;
pub(crate) use unfold::{Leisure, Unfolder};
