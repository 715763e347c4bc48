//! A symmetric model is searched in one part of its domain, and the rest follows as images.
//!
//! A state whose findings have a symmetry is *folded*: each solution that it answers for is an image
//! of one in its roots, pieces and open nodes. Any state that covers the whole domain may be folded,
//! at any time. Its parts inherit the symmetry, so all of them keep the same images.

mod fold;
mod unfold;

pub(crate) use fold::Fold;
pub(crate) use unfold::Unfolder;
